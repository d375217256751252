//! Structures, signatures and functors.

use super::report::Wording;
use super::{Checker, Env, ErrorKind, Result, tree};
use crate::syntax::ast;
use crate::text::{Report, Spanned};
use crate::types::Path;

pub enum Error {}

impl Error {
    pub(super) fn report(&self, _wording: &mut Wording<'_>) -> Report {
        match *self {}
    }
}

impl Checker<'_> {
    /// `let module M = m in`: adds the module to `env`, in a new scope.
    pub(super) fn local_module(
        &mut self,
        env: &mut Env,
        _name: &ast::ModuleName,
        module: &ast::ModuleExpr,
    ) -> Result<tree::StructureItem> {
        Err(super::Error::new(module.span, env, ErrorKind::Unsupported("Local modules")))
    }

    /// `let open m in`: opens the module in `env`. A path needs no item.
    pub(super) fn local_open(
        &mut self,
        env: &mut Env,
        open: &ast::Open<ast::ModuleExpr>,
    ) -> Result<Option<tree::StructureItem>> {
        Err(super::Error::new(open.span, env, ErrorKind::Unsupported("Local opens")))
    }

    /// Checks that `name`, which is `F(M)`, applies a functor to a module that fits it.
    pub(super) fn check_path_application(
        &mut self,
        env: &Env,
        name: &Spanned<ast::LongName>,
        _functor: Path,
        _argument: Path,
    ) -> Result<()> {
        Err(super::Error::new(
            name.span,
            env,
            ErrorKind::Unsupported("Functor applications in paths"),
        ))
    }
}
