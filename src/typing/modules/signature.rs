//! Signatures and the other module types, as they are written.

use std::rc::Rc;

use super::Error::*;
use super::exports::Exports;
use super::expression::Context;
use super::strengthen::{strengthen_in_full, unfold};
use crate::control::{descend, interrupt};
use crate::syntax::ast::{
    self, Container, ModuleTypeKind, RecFlag, SignatureItemKind, TypeDeclarationKind,
};
use crate::text::{Span, Symbol};
use crate::types::{Ident, Item, ItemKind, ModuleType, Path, Recursion, Replacement, Signature};
use crate::typing::usage::Watched;
use crate::typing::{Checker, Env, Error, Result};

impl Checker<'_> {
    /// The contents of `sig … end`, or of an interface file.
    pub fn signature(&mut self, env: &Env, written: &[ast::SignatureItem]) -> Result<Signature> {
        let (env, mut exports) = (&mut env.clone(), Exports::default());
        let outer = std::mem::replace(&mut self.usage.in_signature, true);
        let outcome = self.with_attributes(&[], |this| {
            written.iter().try_for_each(|item| {
                interrupt::poll();
                [item].into_iter().chain(&this.derived_declarations(env, item)?).try_for_each(
                    |item| {
                        this.signature_item(env, item, &mut exports)?.into_iter().try_for_each(
                            |it| {
                                this.check_packable(env, &it).and_then(|()| exports.define(env, it))
                            },
                        )
                    },
                )
            })
        });
        self.usage.in_signature = outer;
        outcome.and_then(|()| exports.finish(self.types, env))
    }

    pub(super) fn module_type(
        &mut self,
        env: &Env,
        written: &ast::ModuleType,
    ) -> Result<ModuleType> {
        self.with_attributes(&written.attributes, |this| this.bare_module_type(env, written))
    }

    fn bare_module_type(&mut self, env: &Env, written: &ast::ModuleType) -> Result<ModuleType> {
        descend(|| match &written.kind {
            ModuleTypeKind::Name(name) => self.lookup_module_type(env, name).map(ModuleType::Named),
            ModuleTypeKind::Alias(name) => self.lookup_module(env, name).map(ModuleType::Alias),
            ModuleTypeKind::Signature(items) => {
                self.signature(env, items).map(ModuleType::Signature)
            }
            ModuleTypeKind::Functor(parameter, result) => {
                let mut env = env.clone();
                let parameter =
                    self.functor_parameter(&mut env, parameter, Watched::FunctorParameter)?;
                Ok(ModuleType::Functor(parameter, Rc::new(self.module_type(&env, result)?)))
            }
            ModuleTypeKind::With(base, constraints) => {
                let ty = self.module_type(env, base)?;
                let items = self.as_signature(env, &ty, base.span)?;
                let constrain =
                    |items, constraint| self.with_constraint(env, &items, constraint, written.span);
                constraints.iter().try_fold(items, constrain).map(ModuleType::Signature)
            }
            ModuleTypeKind::TypeOf(module) => self.module_type_of(env, module),
        })
    }

    /// Adds the module type to `env`.
    pub(super) fn module_type_declaration(
        &mut self,
        env: &mut Env,
        written: &ast::ModuleTypeDeclaration,
    ) -> Result<Item> {
        let translate = |this: &mut Self| {
            written.definition.as_ref().map(|it| this.module_type(env, it)).transpose()
        };
        let definition = self.with_attributes(&written.attributes, translate)?;
        let item =
            self.declare(env, written.name.value, ItemKind::ModuleType(definition), written.span);
        self.record_alerts(item.id(), &written.attributes);
        Ok(item)
    }

    pub(super) fn as_signature(&self, env: &Env, ty: &ModuleType, span: Span) -> Result<Signature> {
        match unfold(self.types, ty) {
            ModuleType::Signature(items) => Ok(items),
            _ => Err(Error::new(span, env, NotASignature)),
        }
    }

    /// The type of the module at `path`. That of an alias says which module it is an alias of,
    /// and the library's modules count as aliases, as they are in OCaml's `Stdlib`.
    pub(super) fn type_through_aliases(&self, path: Path) -> ModuleType {
        match self.declared_type(path) {
            ModuleType::Alias(target) if target != path => {
                let ty = descend(|| self.type_through_aliases(target));
                strengthen_in_full(self.types, &ty, target)
            }
            ty if let original = self.types.normalize_member(path)
                && original != path =>
            {
                strengthen_in_full(self.types, &ty, original)
            }
            ty if path.is_library_module() => strengthen_in_full(self.types, &ty, path),
            ty => ty,
        }
    }

    /// Returns what the item declares, unless it has added that to `exports` itself.
    fn signature_item(
        &mut self,
        env: &mut Env,
        written: &ast::SignatureItem,
        exports: &mut Exports,
    ) -> Result<Vec<Item>> {
        let span = written.span;
        match &written.kind {
            SignatureItemKind::Value(description) => {
                return Ok(vec![self.value_description(env, description)?]);
            }
            SignatureItemKind::Type { rec_flag, declarations } => {
                return self.type_declarations(env, *rec_flag, declarations);
            }
            SignatureItemKind::TypeExtension(extension) => {
                return Ok(self
                    .type_extension(env, extension, Container::Signature)?
                    .into_iter()
                    .map(|it| it.0)
                    .collect());
            }
            SignatureItemKind::Exception(exception) => {
                return Ok(vec![self.exception(env, exception)?.0]);
            }
            SignatureItemKind::Module { name, module_type, attributes } => {
                let ty =
                    self.with_attributes(attributes, |this| this.module_type(env, module_type))?;
                if let ModuleType::Alias(path) = ty
                    && !self.types.can_alias(path)
                {
                    return Err(Error::new(span, env, AliasOfParameter(path)));
                }
                if let Some(bound) = name.value {
                    let item = self.declare(env, bound, ItemKind::Module(ty, Recursion::Not), span);
                    self.declared(Watched::Module, item.id(), attributes);
                    self.check_packable(env, &item)?;
                    exports.define_at(env, item, name.span)?;
                }
            }
            SignatureItemKind::RecursiveModules(group) => {
                return self.recursive_declarations(env, group);
            }
            SignatureItemKind::ModuleType(declaration) => {
                return Ok(vec![self.module_type_declaration(env, declaration)?]);
            }
            SignatureItemKind::TypeSubstitution(declarations) => {
                self.substitute_types(env, declarations, exports)?
            }
            SignatureItemKind::ModuleSubstitution(name, target) => {
                let path = self.lookup_module(env, target)?;
                let item = self.declare(
                    env,
                    name.value,
                    ItemKind::Module(ModuleType::Alias(path), Recursion::Not),
                    span,
                );
                let target = exports.substitution().module_path(path);
                exports.substitution().add_module(item.ident.into(), target);
            }
            SignatureItemKind::ModuleTypeSubstitution(name, definition) => {
                let ty = self.module_type(env, definition)?;
                let target =
                    exports.substitution().module_type(self.types, &ty, self.types.level());
                let item = self.declare(env, name.value, ItemKind::ModuleType(Some(ty)), span);
                if !matches!(target, ModuleType::Named(_)) {
                    self.substituted_module_types.push(item.ident.into());
                }
                exports.substitution().add_module_type(item.ident.into(), target);
            }
            SignatureItemKind::Class(written) => {
                let (declared, _) = self.classes(env, written)?;
                exports.define_classes(env, declared, written)?;
            }
            SignatureItemKind::Open(open) => self.open_path(env, &open.module, open)?,
            SignatureItemKind::Include(included) => {
                let ty = self.module_type(env, included)?;
                let items = self.as_signature(env, &ty, included.span)?;
                let items = self.adopt(env, &items);
                exports.include(env, &items, span)?;
            }
            SignatureItemKind::Attribute(attribute) => self.obey(attribute),
        }
        Ok(Vec::new())
    }

    pub(super) fn declare(&self, env: &mut Env, name: Symbol, kind: ItemKind, span: Span) -> Item {
        let item = Item { ident: Ident::scoped(name, self.types.new_scope()), kind, span };
        env.add_item(self.types, &item);
        item
    }

    /// `type t := u` is an abbreviation until the signature ends, and is then expanded away.
    fn substitute_types(
        &mut self,
        env: &mut Env,
        written: &[ast::TypeDeclaration],
        exports: &mut Exports,
    ) -> Result<()> {
        let is_synonym = |it: &&ast::TypeDeclaration| {
            it.manifest.is_some() && !it.private && matches!(it.kind, TypeDeclarationKind::Abstract)
        };
        if let Some(other) = written.iter().find(|it| !is_synonym(it)) {
            return Err(Error::new(other.span, env, NotASynonym));
        }
        for item in self.type_declarations(env, RecFlag::Nonrecursive, written)? {
            if let ItemKind::Type(declaration, _) = &item.kind {
                let declaration = exports.substitution().type_decl(self.types, declaration);
                let replacement = Replacement::of(self.types, &declaration)
                    .filter(|_| self.types.are_distinct_variables(&declaration.parameters));
                let replacement = replacement
                    .ok_or_else(|| Error::new(item.span, env, ConstrainedSubstitution))?;
                exports.substitution().add_type(item.ident.into(), replacement);
            }
        }
        Ok(())
    }

    fn module_type_of(&mut self, env: &Env, written: &ast::ModuleExpr) -> Result<ModuleType> {
        let ty = match &written.kind {
            ast::ModuleExprKind::Name(name) => {
                self.lookup_module(env, name).map(|path| self.type_through_aliases(path))?
            }
            _ => self.module_expr(env, written, Context::OUTERMOST)?.ty,
        };
        let mut weak = None;
        ty.for_each_item(&mut |item| {
            if weak.is_none() && matches!(item.kind, ItemKind::Value(value) if !self.types.weak_variables(value.ty).is_empty()) {
                weak = Some(item.clone());
            }
        });
        match weak {
            Some(value) => Err(Error::new(written.span, env, WeakModule { ty, value })),
            None => Ok(ty),
        }
    }
}
