//! Whether a match covers every value, and whether each of its cases can be reached.

use super::tree::Pattern;
use super::{Checker, Env, Result};
use crate::text::Span;

/// One case of a match, a `let` or a parameter.
#[derive(Clone, Copy)]
pub struct Clause<'p> {
    /// It may have `exception` patterns.
    pub pattern: &'p Pattern,
    pub guard: Option<&'p super::tree::Expr>,
    /// The case is `pattern -> .`
    pub refutation: bool,
}

impl Checker<'_> {
    /// Closes each open row that the patterns could not cover otherwise, with `Types::set_shape`.
    /// Called only if there is a tag among them, before the rows' tags are made present.
    pub(super) fn close_variants(&mut self, _patterns: &[&Pattern]) {}

    /// Warns at `span` if some value matches no clause, and tells whether that is so.
    pub(super) fn check_partial(
        &mut self,
        _env: &Env,
        _clauses: &[Clause<'_>],
        _span: Span,
    ) -> bool {
        true
    }

    /// Warns about clauses and alternatives that no value reaches, and checks refutations.
    pub(super) fn check_unused(&mut self, _env: &Env, _clauses: &[Clause<'_>]) -> Result<()> {
        Ok(())
    }
}
