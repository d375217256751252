//! Applying a functor.
//!
//! An argument that has a path takes the place of the parameter in the result, so `F (A)` has the
//! same types wherever it is written (Leroy, *Applicative Functors and Fully Transparent
//! Higher-Order Modules*, 1995). Any other argument has to be eliminated from the result.

use rustc_hash::FxHashSet;

use super::Callee;
use super::Error::*;
use super::eliminate::Elimination;
use super::expression::Context;
use super::functors::{Argument, ArgumentKind};
use super::strengthen::{strengthen, unfold};
use crate::control::descend;
use crate::syntax::ast::{self, LongName};
use crate::text::{Doc, Report, Span, Spanned};
use crate::types::{FunctorParameter, ItemKind, ModuleType, Path, TypeKind, Types};
use crate::typing::tree::{ModuleExpr, ModuleExprKind};
use crate::typing::{Checker, Env, Error, Result};

/// One pair of parentheses after a functor.
struct Call<'w> {
    span: Span,
    argument: Argument,
    module: Option<ModuleExpr>,
    /// Those of the argument.
    attributes: &'w [ast::Attribute],
}

impl Checker<'_> {
    /// The arguments are checked from the last to the first, and then the functor.
    pub(super) fn functor_application(
        &mut self,
        env: &Env,
        written: &ast::ModuleExpr,
        context: Context,
    ) -> Result<ModuleExpr> {
        let mut calls = Vec::new();
        let mut head = written;
        while let ast::ModuleExprKind::Apply(functor, argument) = &head.kind {
            let module = argument
                .as_ref()
                .map(|it| self.module_expr(env, it, context.inner()))
                .transpose()?;
            calls.push(Call {
                span: head.span,
                argument: describe(argument.as_deref().zip(module.as_ref())),
                module,
                attributes: argument.as_ref().map_or(&[], |it| &it.attributes),
            });
            head = functor;
        }
        calls.reverse();
        let strengthens = context.strengthens
            && calls.iter().all(|it| matches!(it.argument.kind, ArgumentKind::Named(_)));
        let mut applied =
            self.module_expr(env, head, Context { strengthens, ..context.inner() })?;
        let (functor, arguments) =
            (applied.ty.clone(), calls.iter().map(|it| it.argument.clone()).collect());
        for call in calls {
            let Some(next) = self.call(env, applied, call, context)? else {
                let callee = match &head.kind {
                    ast::ModuleExprKind::Name(name) => Callee::Named(name.value.clone()),
                    _ => Callee::Anonymous,
                };
                return Err(Error::new(
                    written.span,
                    env,
                    Application { callee, functor, arguments },
                ));
            };
            applied = next;
        }
        Ok(applied)
    }

    /// Checks that `name`, which is `F(A)(B)`, applies a functor to modules that fit it.
    pub(in crate::typing) fn applied_path(
        &mut self,
        env: &Env,
        name: &Spanned<LongName>,
    ) -> Result<Path> {
        let types = self.types;
        let mut lookup = |part: &LongName| {
            descend(|| self.lookup_module(env, &Spanned::new(part.clone(), name.span)))
        };
        let mut calls = Vec::new();
        let mut head = &name.value;
        while let LongName::Apply(functor, argument) = head {
            calls.push((functor, lookup(argument)?));
            head = functor;
        }
        let first = lookup(head)?;
        let argument = |&(_, path): &(_, Path)| Argument {
            kind: ArgumentKind::Named(path),
            ty: if path.is_library_module() {
                ModuleType::Alias(path)
            } else {
                strengthen(types, &self.declared_type(path), path)
            },
        };
        let arguments: Vec<Argument> = calls.iter().rev().map(argument).collect();
        let mut applied = first;
        for (&(functor, path), argument) in calls.iter().rev().zip(&arguments) {
            let error = match types.unfold_module_type(self.declared_type(applied)) {
                ModuleType::Functor(Some(parameter), _)
                    if self.include(name.span, &argument.ty, &parameter.ty).is_ok() =>
                {
                    applied = applied.apply(path);
                    continue;
                }
                ModuleType::Functor(Some(_), _) => Application {
                    callee: Callee::Path(name.value.clone()),
                    functor: self.declared_type(first),
                    arguments: arguments.clone(),
                },
                ty => NotApplicable { name: (**functor).clone(), ty },
            };
            return Err(Error::new(name.span, env, error));
        }
        Ok(applied)
    }

    /// `None` if the argument does not fit, which is explained for the whole application.
    fn call(
        &mut self,
        env: &Env,
        functor: ModuleExpr,
        call: Call,
        context: Context,
    ) -> Result<Option<ModuleExpr>> {
        let (types, mut span) = (self.types, call.span);
        let whole = unfold(types, &functor.ty);
        let (argument, ty) = match (&whole, call.module) {
            (ModuleType::Functor(None, result), module) => {
                match (call.argument.kind, module) {
                    (_, None) => {}
                    (ArgumentKind::Empty, Some(module)) => self
                        .with_attributes(call.attributes, |this| {
                            this.report_warning(expects_unit(module.span))
                        }),
                    _ => return Err(Error::new(functor.span, env, GenerativeArgument)),
                }
                if context.in_applicative && makes_types(types, result) {
                    return Err(Error::new(span, env, FreshTypesInApplicative));
                }
                // That is where OCaml reports a mismatch of the result.
                span = functor.span;
                (None, (**result).clone())
            }
            (ModuleType::Functor(Some(parameter), result), Some(module)) => {
                let Ok(coercion) = self.include(module.span, &module.ty, &parameter.ty) else {
                    return Ok(None);
                };
                let ty = result_type(types, parameter, result, &call.argument);
                let ty =
                    ty.ok_or_else(|| Error::new(span, env, ArgumentStillNeeded(whole.clone())))?;
                let (place, seen_as) = (module.span, parameter.ty.clone());
                (
                    Some(Box::new(ModuleExpr {
                        kind: ModuleExprKind::Coerce(Box::new(module), coercion),
                        ty: seen_as,
                        span: place,
                    })),
                    ty,
                )
            }
            _ => return Ok(None),
        };
        Ok(Some(ModuleExpr { kind: ModuleExprKind::Apply(Box::new(functor), argument), ty, span }))
    }
}

fn describe(module: Option<(&ast::ModuleExpr, &ModuleExpr)>) -> Argument {
    let Some((written, module)) = module else {
        return Argument { kind: ArgumentKind::Unit, ty: ModuleType::Signature([].into()) };
    };
    let kind = match &written.kind {
        ast::ModuleExprKind::Structure(items) if items.is_empty() => ArgumentKind::Empty,
        _ => path_of(module).map_or(ArgumentKind::Anonymous, ArgumentKind::Named),
    };
    Argument { kind, ty: module.ty.clone() }
}

fn path_of(module: &ModuleExpr) -> Option<Path> {
    descend(|| match &module.kind {
        ModuleExprKind::Path(path) => Some(*path),
        ModuleExprKind::Coerce(inner, _) => path_of(inner),
        ModuleExprKind::Apply(functor, argument) => {
            Some(path_of(functor)?.apply(path_of(argument.as_ref()?)?))
        }
        ModuleExprKind::Structure(_) | ModuleExprKind::Functor(..) | ModuleExprKind::Unpack(_) => {
            None
        }
    })
}

/// `None` if the result cannot do without an argument that has no path.
fn result_type(
    types: &Types,
    parameter: &FunctorParameter,
    result: &ModuleType,
    argument: &Argument,
) -> Option<ModuleType> {
    match (argument.kind, parameter.ident) {
        (_, None) => Some(result.clone()),
        (ArgumentKind::Named(path), _) => Some(parameter.applied(types, result, path)),
        (_, Some(ident)) => {
            let ident = types.new_parameter(ident.name, argument.ty.clone());
            let result = parameter.applied(types, result, ident.into());
            Elimination::new(types, &FxHashSet::from_iter([ident])).module_type(&result).ok()
        }
    }
}

/// Whether a module of this type may hold a type that is equal to no other.
pub(super) fn makes_types(types: &Types, ty: &ModuleType) -> bool {
    descend(|| match types.expand_module_type(ty.clone()) {
        ModuleType::Named(_) => true,
        ModuleType::Alias(_) => false,
        ModuleType::Functor(_, result) => makes_types(types, &result),
        ModuleType::Signature(items) => types.enter(&items).iter().any(|item| match &item.kind {
            ItemKind::Type(it, _) => {
                it.manifest.is_none() || it.private && matches!(it.kind, TypeKind::Abstract)
            }
            ItemKind::Module(ty, _) => makes_types(types, ty),
            ItemKind::ModuleType(_) => true,
            ItemKind::Value(_) | ItemKind::Extension(..) => false,
        }),
    })
}

fn expects_unit(span: Span) -> Report {
    let message =
        "A generative functor\nshould be applied to '()'; using '(struct end)' is deprecated.";
    Report::warning(span, 73, "generative-application-expects-unit", Doc::text(message))
}
