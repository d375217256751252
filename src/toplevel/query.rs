//! What completion asks about the environment. These run at each keystroke: they print nothing,
//! and change nothing that a phrase could see.

use super::Toplevel;
use crate::text::{Doc, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    Value,
    Constructor,
    Field,
    Module,
    Type,
    ModuleType,
    /// Without its `#`.
    Directive,
    /// Of OCaml, or of the calculus in use.
    Keyword,
}

pub struct Description {
    /// As `#show` would begin: `val length : 'a list -> int`.
    pub signature: Doc,
    /// The first sentence of its doc comment.
    pub summary: Option<String>,
}

impl Toplevel {
    /// The names that start with `prefix` in the module at `path`, or in scope if `path` is
    /// empty. They come in any order, and may repeat.
    pub fn names(&mut self, _namespace: Namespace, _path: &[&str], _prefix: &str) -> Vec<Symbol> {
        Vec::new()
    }

    /// The labels of a function's parameters, as `~name` or `?name`.
    pub fn labels(&mut self, _path: &[&str], _function: &str) -> Vec<String> {
        Vec::new()
    }

    pub fn describe(
        &mut self,
        _namespace: Namespace,
        _path: &[&str],
        _name: &str,
    ) -> Option<Description> {
        None
    }
}
