//! Declarations of types, exceptions and primitives.

use super::report::Wording;
use super::{Checker, Env, ErrorKind, Result, tree};
use crate::syntax::ast;
use crate::text::Report;

pub enum Error {}

impl Error {
    pub(super) fn report(&self, _wording: &mut Wording<'_>) -> Report {
        match *self {}
    }
}

impl Checker<'_> {
    /// `let exception E in`: adds the exception to `env`.
    pub(super) fn local_exception(
        &mut self,
        env: &mut Env,
        written: &ast::ExtensionConstructor,
    ) -> Result<tree::StructureItem> {
        Err(super::Error::new(written.span, env, ErrorKind::Unsupported("Local exceptions")))
    }
}
