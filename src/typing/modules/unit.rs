//! A compilation unit: the structure in a file, seen through its interface if it has one.

use super::Error::{NotImplemented, WeakModule, WeakValue};
use crate::syntax::ast;
use crate::text::Span;
use crate::types::{Item, ItemKind, ModuleType, Signature};
use crate::typing::tree::{ModuleExpr, ModuleExprKind, Structure, StructureItem};
use crate::typing::{Checker, Env, Error, Result};

pub struct UnitInterface {
    pub signature: Signature,
    /// Its whole file. An empty interface that nobody wrote is nowhere.
    pub span: Span,
}

impl Checker<'_> {
    /// Gives the items of the file at `span`, and the module to build once they have run.
    pub fn compilation_unit(
        &mut self,
        env: &Env,
        written: &[ast::StructureItem],
        span: Span,
        interface: Option<&UnitInterface>,
    ) -> Result<(Vec<StructureItem>, ModuleExpr)> {
        let Structure { items, signature } = self.implementation(env, written)?;
        let inside = ModuleExpr {
            ty: ModuleType::Signature(signature.clone()),
            kind: ModuleExprKind::Structure(Structure {
                items: Vec::new(),
                signature: signature.clone(),
            }),
            span,
        };
        let Some(interface) = interface else {
            signature.iter().try_for_each(|item| self.check_generalized(env, item))?;
            self.export_all(&inside.ty);
            return Ok((items, inside));
        };
        let ty = ModuleType::Signature(interface.signature.clone());
        let coercion = self.include(span.whole_source(), &inside.ty, &ty).map_err(|mismatch| {
            Error::new(
                span.whole_source(),
                env,
                NotImplemented { interface: interface.span, mismatch },
            )
        })?;
        Ok((
            items,
            ModuleExpr { kind: ModuleExprKind::Coerce(Box::new(inside), coercion), ty, span },
        ))
    }

    /// The contents of an interface file.
    pub fn interface(&mut self, env: &Env, written: &[ast::SignatureItem]) -> Result<Signature> {
        let signature = self.signature(env, written)?;
        self.export_interface(&ModuleType::Signature(signature.clone()));
        Ok(signature)
    }

    /// Other files are checked apart from this one, so none of them could fix a weak variable.
    fn check_generalized(&self, env: &Env, item: &Item) -> Result<()> {
        let is_weak = |item: &Item| matches!(&item.kind, ItemKind::Value(value) if !self.types.weak_variables(value.ty).is_empty());
        match &item.kind {
            ItemKind::Value(value) if is_weak(item) => {
                Err(Error::new(item.span, env, WeakValue(value.ty)))
            }
            ItemKind::Module(ty, _) => {
                let mut weak = None;
                ty.for_each_item(&mut |inner| {
                    if weak.is_none() && is_weak(inner) {
                        weak = Some(inner.clone());
                    }
                });
                weak.map_or(Ok(()), |value| {
                    Err(Error::new(item.span, env, WeakModule { ty: ty.clone(), value }))
                })
            }
            _ => Ok(()),
        }
    }
}
