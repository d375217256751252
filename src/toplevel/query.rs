//! What completion asks about the environment. These run at each keystroke: they print nothing,
//! and change nothing that a phrase could see.

use super::definitions::{Definitions, Description, unwritten};
use super::{Toplevel, directives};
use crate::calculi::System;
use crate::control::interrupt;
use crate::syntax::lexer::KEYWORDS;
use crate::text::Symbol;
use crate::types;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Namespace {
    Value,
    Constructor,
    Field,
    Module,
    Type,
    ModuleType,
    Class,
    ClassType,
    /// Without its `#`.
    Directive,
    /// Of OCaml, or of the calculus in use.
    Keyword,
}

impl Toplevel {
    /// The calculus in use, if it isn't OCaml.
    pub fn calculus(&self) -> Option<System> {
        self.language.calculus
    }

    /// The names that start with `prefix` in the module at `path`, or in scope if `path` is
    /// empty. They come in any order, and may repeat.
    pub fn names(&mut self, namespace: Namespace, path: &[&str], prefix: &str) -> Vec<Symbol> {
        let calculus = self.calculus().filter(|_| namespace != Namespace::Directive);
        let mut names = match (namespace.in_types(), namespace) {
            _ if let Some(system) = calculus => self.language.names(system, namespace),
            (Some(namespace), _) => self
                .quietly(|definitions| definitions.bound_names(namespace, path))
                .unwrap_or_default(),
            (None, Namespace::Directive) => directives::names().map(Symbol::new).collect(),
            (None, _) => KEYWORDS.iter().copied().map(Symbol::new).collect(),
        };
        names.retain(|name| name.starts_with(prefix));
        names
    }

    /// The labels of a function's parameters, as `~name` or `?name`.
    pub fn labels(&mut self, path: &[&str], function: &str) -> Vec<String> {
        self.quietly(|definitions| definitions.labels(path, function)).unwrap_or_default()
    }

    /// The methods of a value, or of an object of a class, after these `calls` on it.
    pub fn methods(
        &mut self,
        namespace: Namespace,
        path: &[&str],
        name: &str,
        calls: &[&str],
    ) -> Vec<(Symbol, Description)> {
        let methods = |definitions: &Definitions| {
            let receiver =
                definitions.find_item(namespace.in_types()?, &unwritten(path, name)).ok()?;
            definitions.methods(&receiver, calls)
        };
        self.quietly(methods).unwrap_or_default()
    }

    pub fn describe(
        &mut self,
        namespace: Namespace,
        path: &[&str],
        name: &str,
    ) -> Option<Description> {
        match namespace.in_types() {
            None if namespace == Namespace::Directive => directives::describe(name),
            _ if let Some(system) = self.calculus() => self.language.describe(system, name),
            None => None,
            // To look inside a library module would load it.
            Some(types::Namespace::Module) => {
                self.quietly(|definitions| Some(definitions.describe_module(path, name)))
            }
            Some(namespace) => self.quietly(|definitions| {
                let item = definitions.find_item(namespace, &unwritten(path, name)).ok()?;
                Some(definitions.describe_item(&item))
            }),
        }
    }

    /// Ctrl-C may cut a query short, which then finds nothing.
    fn quietly<T>(&self, query: impl FnOnce(&Definitions) -> Option<T>) -> Option<T> {
        let snapshot = self.definitions.types.snapshot();
        let found = interrupt::catch(&self.stop, || query(&self.definitions));
        self.definitions.types.rollback(snapshot);
        self.definitions.types.take_was_cut();
        found.ok().flatten()
    }
}

impl Namespace {
    fn in_types(self) -> Option<types::Namespace> {
        match self {
            Namespace::Value => Some(types::Namespace::Value),
            Namespace::Constructor => Some(types::Namespace::Constructor),
            Namespace::Field => Some(types::Namespace::Field),
            Namespace::Module => Some(types::Namespace::Module),
            Namespace::Type => Some(types::Namespace::Type),
            Namespace::ModuleType => Some(types::Namespace::ModuleType),
            Namespace::Class => Some(types::Namespace::Class),
            Namespace::ClassType => Some(types::Namespace::ClassType),
            Namespace::Directive | Namespace::Keyword => None,
        }
    }
}
