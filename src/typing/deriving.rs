//! The items that `[@@deriving]` adds after a type. They are checked as if they had been written.

use super::{Checker, Env, Error, ErrorKind, Result};
use crate::generate::{self, deriving};
use crate::syntax::ast::{
    Attribute, Expr, Signature, SignatureItem, SignatureItemKind, Structure, StructureItem,
    StructureItemKind,
};

impl Checker<'_> {
    pub(super) fn derived_definitions(&self, env: &Env, item: &StructureItem) -> Result<Structure> {
        let StructureItemKind::Type { rec_flag, declarations } = &item.kind else {
            return Ok(Vec::new());
        };
        if !env.dialect.derives {
            return Ok(Vec::new());
        }
        deriving::structure(self.library.sources(), *rec_flag, declarations)
            .map_err(|it| failure(env, it))
    }

    /// What an extension node such as `[%show: int list]` stands for.
    pub(super) fn derived_expression(&self, env: &Env, node: &Attribute) -> Result<Option<Expr>> {
        if !env.dialect.derives {
            return Ok(None);
        }
        deriving::expression(self.library.sources(), node).map_err(|it| failure(env, it))
    }

    pub(super) fn derived_declarations(
        &self,
        env: &Env,
        item: &SignatureItem,
    ) -> Result<Signature> {
        let SignatureItemKind::Type { declarations, .. } = &item.kind else {
            return Ok(Vec::new());
        };
        if !env.dialect.derives {
            return Ok(Vec::new());
        }
        deriving::signature(self.library.sources(), declarations).map_err(|it| failure(env, it))
    }
}

fn failure(env: &Env, error: generate::Error) -> Box<Error> {
    Error::new(error.span, env, ErrorKind::Deriving(error))
}
