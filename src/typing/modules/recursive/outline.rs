//! The outline of a module type: its modules, its module types and the arities of its types. That
//! much can be read before any module of a recursive group has a type.

use std::rc::Rc;

use crate::control::descend;
use crate::syntax::ast::{self, ModuleTypeKind, SignatureItemKind, WithConstraintKind};
use crate::text::{Span, Symbol};
use crate::types::{
    FunctorParameter, Item, ItemKind, ModuleType, Namespace, Recursion, Shape, TypeDecl,
};
use crate::typing::classes::outline_of_class;
use crate::typing::{Checker, Env, Result};

impl Checker<'_> {
    pub(super) fn outline(&mut self, env: &Env, written: &ast::ModuleType) -> Result<ModuleType> {
        descend(|| match &written.kind {
            ModuleTypeKind::Signature(written) => {
                let (env, mut items) = (&mut env.clone(), Vec::new());
                written.iter().try_for_each(|item| self.outline_item(env, item, &mut items))?;
                Ok(ModuleType::Signature(items.into()))
            }
            ModuleTypeKind::Functor(ast::FunctorParameter::Unit, result) => {
                Ok(ModuleType::Functor(None, Rc::new(self.outline(env, result)?)))
            }
            ModuleTypeKind::Functor(ast::FunctorParameter::Named(name, ty), result) => {
                let (ty, mut env) = (self.outline(env, ty)?, env.clone());
                let ident = name.value.map(|name| self.types.new_parameter(name, ty.clone()));
                ident.inspect(|&ident| env.bind(Namespace::Module, ident.name, ident.into()));
                let parameter = Rc::new(FunctorParameter { ident, ty });
                Ok(ModuleType::Functor(Some(parameter), Rc::new(self.outline(&env, result)?)))
            }
            ModuleTypeKind::With(base, constraints) => {
                for constraint in constraints {
                    if let WithConstraintKind::Module(name) = &constraint.kind {
                        self.lookup_module(env, name)?;
                    }
                }
                self.outline(env, base)
            }
            _ => self.module_type(env, written),
        })
    }

    fn outline_item(
        &mut self,
        env: &mut Env,
        written: &ast::SignatureItem,
        items: &mut Vec<Item>,
    ) -> Result<()> {
        let span = written.span;
        let module = |ty| ItemKind::Module(ty, Recursion::Not);
        match &written.kind {
            SignatureItemKind::Type { declarations, .. } => {
                for it in declarations {
                    items.push(self.outline_type(env, it.name.value, it.parameters.len(), span));
                }
            }
            SignatureItemKind::Class(classes) => {
                for class in classes {
                    let (declaration, name) =
                        (Rc::new(outline_of_class(self.types, class)), class.name.value);
                    items.push(self.declare(
                        env,
                        name,
                        ItemKind::Type(declaration, Recursion::First),
                        span,
                    ));
                }
            }
            SignatureItemKind::Module { name, module_type, .. } => {
                let ty = self.outline(env, module_type)?;
                items.extend(name.value.map(|name| self.declare(env, name, module(ty), span)));
            }
            SignatureItemKind::RecursiveModules(group) => {
                let outlines = group.iter().map(|it| self.outline(env, &it.module_type));
                for (it, ty) in group.iter().zip(outlines.collect::<Result<Vec<_>>>()?) {
                    items.extend(
                        it.name.value.map(|name| self.declare(env, name, module(ty), span)),
                    );
                }
            }
            SignatureItemKind::ModuleType(it) => {
                let definition =
                    it.definition.as_ref().map(|it| self.outline(env, it)).transpose()?;
                items.push(self.declare(
                    env,
                    it.name.value,
                    ItemKind::ModuleType(definition),
                    span,
                ));
            }
            SignatureItemKind::ModuleTypeSubstitution(name, definition) => {
                let definition = Some(self.outline(env, definition)?);
                self.declare(env, name.value, ItemKind::ModuleType(definition), span);
            }
            SignatureItemKind::ModuleSubstitution(name, target) => {
                let alias = ModuleType::Alias(self.lookup_module(env, target)?);
                self.declare(env, name.value, module(alias), span);
            }
            SignatureItemKind::Open(open) => self.open_path(env, &open.module, open)?,
            SignatureItemKind::Include(included) => {
                let ty = self.outline(env, included)?;
                let included = self.as_signature(env, &ty, included.span)?;
                items.extend(self.adopt(env, &included).iter().cloned());
            }
            _ => {}
        }
        Ok(())
    }

    fn outline_type(&self, env: &mut Env, name: Symbol, arity: usize, span: Span) -> Item {
        let parameters = (0..arity).map(|_| self.types.generic(Shape::Var(None))).collect();
        let declaration = Rc::new(TypeDecl::opaque(parameters, span));
        self.declare(env, name, ItemKind::Type(declaration, Recursion::First), span)
    }
}
