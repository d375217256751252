//! Stands in for the checker of expressions.

use crate::syntax::ast;
use crate::types::Item;
use crate::typing::{Checker, Env, Error, ErrorKind, Result, tree};

impl Checker<'_> {
    pub(super) fn toplevel_let(
        &mut self,
        env: &mut Env,
        _: bool,
        bindings: &[ast::Binding],
    ) -> Result<(Vec<tree::Binding>, Vec<Item>)> {
        Err(Error::new(bindings[0].span, env, ErrorKind::Unsupported("Expressions")))
    }

    pub(super) fn toplevel_expression(
        &mut self,
        env: &Env,
        written: &ast::Expr,
    ) -> Result<tree::Expr> {
        Err(Error::new(written.span, env, ErrorKind::Unsupported("Expressions")))
    }
}
