//! Module expressions.

use std::rc::Rc;

use super::Error::NotIncluded;
use super::inclusion::{Inclusion, Mismatch};
use super::strengthen::{strengthen, without_inner_aliases};
use crate::control::descend;
use crate::syntax::ast;
use crate::text::Span;
use crate::types::{DeclarationId, FunctorParameter, ModuleType, Namespace, Path};
use crate::typing::tree::{Coercion, ModuleExpr, ModuleExprKind};
use crate::typing::usage::Watched;
use crate::typing::{Checker, Env, Error, Result};

/// Where a module expression stands.
#[derive(Clone, Copy)]
pub struct Context {
    /// A path here is an alias, as after `module M =`.
    pub may_alias: bool,
    /// A path here passes on the identity of its types. A functor does not, if one of its
    /// arguments has no path.
    pub strengthens: bool,
    /// Every run of an applicative functor's body must give the same types.
    pub in_applicative: bool,
    /// The recursive module, or the part of one, that this is the body of.
    pub anchor: Option<Path>,
}

impl Context {
    pub const OUTERMOST: Context =
        Context { may_alias: false, strengthens: true, in_applicative: false, anchor: None };

    /// The context of a part of this expression.
    pub fn inner(self) -> Context {
        Context { in_applicative: self.in_applicative, ..Context::OUTERMOST }
    }
}

impl Checker<'_> {
    /// How to see a module of type `found` at the type `expected`.
    pub fn coercion(
        &mut self,
        env: &Env,
        span: Span,
        found: &ModuleType,
        expected: &ModuleType,
    ) -> Result<Coercion> {
        self.include(span, found, expected).map_err(|it| Error::new(span, env, NotIncluded(it)))
    }

    /// The same, for a caller that words a mismatch itself.
    pub(super) fn include(
        &mut self,
        span: Span,
        found: &ModuleType,
        expected: &ModuleType,
    ) -> Result<Coercion, Mismatch> {
        let mut inclusion = Inclusion::new(self.types);
        let coercion = inclusion.module_type(found, expected)?;
        self.note_matches(&inclusion.matches, span);
        Ok(coercion)
    }

    pub(super) fn module_expr(
        &mut self,
        env: &Env,
        written: &ast::ModuleExpr,
        context: Context,
    ) -> Result<ModuleExpr> {
        self.with_attributes(&written.attributes, |this| this.bare_module(env, written, context))
    }

    fn bare_module(
        &mut self,
        env: &Env,
        written: &ast::ModuleExpr,
        context: Context,
    ) -> Result<ModuleExpr> {
        let span = written.span;
        descend(|| match &written.kind {
            ast::ModuleExprKind::Name(name) => {
                let path = self.lookup_module(env, name)?;
                Ok(ModuleExpr {
                    kind: ModuleExprKind::Path(path),
                    ty: self.type_of_name(path, context),
                    span,
                })
            }
            ast::ModuleExprKind::Structure(items) => {
                let structure = self.nested_structure(
                    env,
                    items,
                    Context { anchor: context.anchor, ..context.inner() },
                )?;
                let ty = ModuleType::Signature(structure.signature.clone());
                Ok(ModuleExpr { kind: ModuleExprKind::Structure(structure), ty, span })
            }
            ast::ModuleExprKind::Functor(parameter, body) => {
                let mut env = env.clone();
                let parameter = self.functor_parameter(&mut env, parameter, Watched::Module)?;
                let body = self.module_expr(
                    &env,
                    body,
                    Context { in_applicative: parameter.is_some(), ..Context::OUTERMOST },
                )?;
                let ident = parameter.as_ref().and_then(|parameter| parameter.ident);
                let ty = ModuleType::Functor(parameter, Rc::new(body.ty.clone()));
                Ok(ModuleExpr { kind: ModuleExprKind::Functor(ident, Box::new(body)), ty, span })
            }
            ast::ModuleExprKind::Unpack(expr) => self.unpack(env, (expr, span), context),
            ast::ModuleExprKind::Apply(..) => self.functor_application(env, written, context),
            ast::ModuleExprKind::Constraint(module, expected) => {
                let module =
                    self.module_expr(env, module, Context { strengthens: true, ..context })?;
                let ty = self.module_type(env, expected)?;
                let coercion = self.coercion(env, module.span, &module.ty, &ty)?;
                Ok(ModuleExpr {
                    kind: ModuleExprKind::Coerce(Box::new(module), coercion),
                    ty,
                    span,
                })
            }
        })
    }

    /// Adds the parameter to `env`.
    pub(super) fn functor_parameter(
        &mut self,
        env: &mut Env,
        written: &ast::FunctorParameter,
        kind: Watched,
    ) -> Result<Option<Rc<FunctorParameter>>> {
        let ast::FunctorParameter::Named(name, ty) = written else { return Ok(None) };
        let ty = without_inner_aliases(self.types, &self.module_type(env, ty)?);
        self.types.new_scope();
        let ident = name.value.map(|it| self.types.written_parameter(it, ty.clone(), name.span));
        if let Some(ident) = ident {
            env.bind(Namespace::Module, ident.name, ident.into());
            self.declared(kind, DeclarationId::new(ident.name, name.span), &[]);
        }
        Ok(Some(Rc::new(FunctorParameter { ident, ty })))
    }

    /// The type of a module that a lookup has found.
    pub(super) fn declared_type(&self, path: Path) -> ModuleType {
        self.types.module_type(path).unwrap_or(ModuleType::Alias(path))
    }

    fn type_of_name(&self, path: Path, context: Context) -> ModuleType {
        let types = self.types;
        if context.may_alias && types.can_alias(path) {
            return ModuleType::Alias(path);
        }
        let is_alias = matches!(self.declared_type(path), ModuleType::Alias(_));
        let path = if is_alias && !context.may_alias { types.normalize_module(path) } else { path };
        let ty = self.declared_type(path);
        if context.strengthens { strengthen(types, &ty, path) } else { ty }
    }
}
