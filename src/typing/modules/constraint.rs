//! `S with type t = u`, and its kin.
//!
//! The named item gets a new definition, which must be at least as precise as its old one. With
//! `:=` the item is then removed, and its definition put wherever it was mentioned.

use std::rc::Rc;

use super::Error::*;
use super::exports::without;
use super::inclusion::{Inclusion, Mismatch};
use super::package::{PackageError, packs};
use super::strengthen::{strengthen, strengthen_in_full};
use crate::control::descend;
use crate::syntax::ast::{LongName, TypeDeclaration, WithConstraint, WithConstraintKind};
use crate::text::{Span, Spanned, Symbol};
use crate::types::{
    Ident, Item, ItemKind, ModuleType, Namespace, Path, PathKind, Recursion, Replacement, Shape,
    Signature, Subst, TypeDecl, Types,
};
use crate::typing::declarations::check_repetition;
use crate::typing::{Checker, Env, Error, Result};

/// One constraint on its way down to the item that it names.
struct Constraining<'c, 'a> {
    checker: &'c mut Checker<'a>,
    env: &'c Env,
    written: &'c WithConstraint,
    span: Span,
    /// Each path by which the item is known: `t` inside `M`, and `M.t` outside.
    paths: Vec<Vec<Ident>>,
    target: Option<Target>,
}

/// What a `:=` puts in the item's place.
enum Target {
    Type(Replacement),
    Module(Path),
    ModuleType(ModuleType),
}

impl Checker<'_> {
    /// `span` is that of the whole module type.
    pub(super) fn with_constraint(
        &mut self,
        env: &Env,
        items: &Signature,
        written: &WithConstraint,
        span: Span,
    ) -> Result<Signature> {
        let types = self.types;
        let mut this =
            Constraining { checker: self, env, written, span, paths: Vec::new(), target: None };
        let mut names = Vec::new();
        let mut rest = Some(&written.name.value);
        while let Some(name) = rest {
            names.push(name.last());
            rest = if let LongName::Dot(prefix, _) = name { Some(prefix) } else { None };
        }
        let items = this.signature(items, &names)?;
        let Some(target) = &this.target else { return Ok(items) };
        let mut subst = Subst::default();
        for path in this.paths.iter().filter_map(|idents| dotted(idents)) {
            match target {
                Target::Type(replacement) => subst.add_type(path, replacement.clone()),
                Target::Module(module) => subst.add_module(path, *module),
                Target::ModuleType(ty) => subst.add_module_type(path, ty.clone()),
            }
        }
        this.check_aliases(&items)?;
        if let Target::ModuleType(ty) = target
            && !matches!(ty, ModuleType::Named(_))
            && packs(types, &items, |path| this.paths.iter().any(|it| dotted(it) == Some(path)))
        {
            let name = Symbol::new(&written.name.value.to_string());
            return Err(
                this.error(Package(PackageError::SubstitutedByConstraint(name, ty.clone())))
            );
        }
        let items = subst.signature(types, &items, types.new_scope());
        if names.len() > 1 {
            check_applications(types, &ModuleType::Signature(items.clone())).map_err(
                |(path, mismatch)| {
                    this.error(BreaksApplication {
                        name: written.name.value.clone(),
                        path,
                        mismatch,
                    })
                },
            )?;
        }
        Ok(items)
    }
}

impl Constraining<'_, '_> {
    /// `names` leads to the item, and starts with the item's own.
    fn signature(&mut self, items: &Signature, names: &[Symbol]) -> Result<Signature> {
        let entered = self.checker.types.enter(items);
        let missing = || self.error(NoSuchComponent(self.written.name.value.clone()));
        let (&name, inner) = names.split_last().ok_or_else(missing)?;
        let namespace = match self.written.kind {
            WithConstraintKind::Type(_) if inner.is_empty() => Namespace::Type,
            WithConstraintKind::ModuleType(_) if inner.is_empty() => Namespace::ModuleType,
            _ => Namespace::Module,
        };
        let position = entered
            .iter()
            .position(|it| {
                (it.namespace(), it.ident.name) == (namespace, name) && it.class().is_none()
            })
            .ok_or_else(missing)?;
        let item = &entered[position];
        let kind = match (&item.kind, inner) {
            (ItemKind::Module(ty, recursion), [_, ..]) => {
                let items = self.checker.as_signature(self.env, ty, self.span)?;
                let items = descend(|| self.signature(&items, inner))?;
                let stays_alias = matches!(ty, ModuleType::Alias(_)) && !self.written.destructive;
                ItemKind::Module(
                    if stays_alias { ty.clone() } else { ModuleType::Signature(items) },
                    *recursion,
                )
            }
            _ => self.redefine(&entered, item)?,
        };
        let outer = self.paths.last().map_or(&[][..], Vec::as_slice);
        self.paths.push([&[item.ident], outer].concat());
        let mut items = entered.to_vec();
        items[position].kind = kind;
        let removed = (inner.is_empty() && self.written.destructive).then_some(position);
        Ok(without(
            items.into_iter().enumerate().map(|(index, item)| (item, Some(index) == removed)),
        )
        .into())
    }

    fn redefine(&mut self, scope: &Signature, item: &Item) -> Result<ItemKind> {
        let (types, env) = (self.checker.types, self.env);
        self.checker.export(item, item);
        let (kind, target) = match (&self.written.kind, &item.kind) {
            (WithConstraintKind::Type(written), ItemKind::Type(original, keyword)) => {
                let declaration = self.redefine_type(scope, item, original, written)?;
                let target = Replacement::of(types, &declaration).map(Target::Type);
                (ItemKind::Type(Rc::new(declaration), *keyword), target)
            }
            (WithConstraintKind::Module(name), ItemKind::Module(original, recursion)) => {
                let path = self
                    .checker
                    .lookup_module(env, &Spanned::new(name.value.clone(), self.span))?;
                let ty = match self.written.destructive {
                    true if types.can_alias(path) => ModuleType::Alias(path),
                    true => strengthen(types, &self.checker.declared_type(path), path),
                    false => {
                        strengthen_in_full(types, &self.checker.type_through_aliases(path), path)
                    }
                };
                self.checker.include(name.span, &ty, original).map_err(|it| self.mismatch(it))?;
                (ItemKind::Module(ty, *recursion), Some(Target::Module(path)))
            }
            (WithConstraintKind::ModuleType(written), ItemKind::ModuleType(original)) => {
                let ty = self.checker.module_type(env, written)?;
                if let Some(original) = original {
                    Inclusion::new(types)
                        .redefinition(item.ident, original, &ty)
                        .map_err(|it| self.mismatch(it))?;
                }
                (ItemKind::ModuleType(Some(ty.clone())), Some(Target::ModuleType(ty)))
            }
            (_, other) => (other.clone(), None),
        };
        if self.written.destructive {
            self.target = Some(target.ok_or_else(|| self.error(ConstrainedSubstitution))?);
        }
        Ok(kind)
    }

    fn redefine_type(
        &mut self,
        scope: &Signature,
        item: &Item,
        original: &TypeDecl,
        written: &TypeDeclaration,
    ) -> Result<TypeDecl> {
        let types = self.checker.types;
        let declaration = self.checker.constrained_type(self.env, item.ident, original, written)?;
        // The old definition may mention the type itself. So that both sides mean the same by that
        // name, it is replaced in both by a fresh type that has the new definition.
        let ident = Ident::scoped(item.ident.name, types.level());
        let mut subst = Subst::default();
        subst.add_type(item.ident.into(), Replacement::Path(ident.into()));
        let renamed = Rc::new(subst.type_decl(types, &declaration));
        let expected = subst.item(types, item, types.level());
        let keyword =
            if let ItemKind::Type(_, keyword) = item.kind { keyword } else { Recursion::First };
        let found =
            Item { ident, kind: ItemKind::Type(renamed.clone(), keyword), span: written.span };
        types.define(&found);
        let scope = scope
            .iter()
            .map(|it| if it.ident == item.ident { &found } else { it })
            .cloned()
            .collect();
        Inclusion::new(types)
            .lone_item(&scope, &found, &expected)
            .map_err(|it| self.mismatch(it))?;
        check_repetition(types, self.env, ident.into(), &renamed)?;
        Ok(declaration)
    }

    /// An alias of a module that loses an item would no longer have the type that it had.
    fn check_aliases(&self, items: &Signature) -> Result<()> {
        let changed: Vec<Path> = self
            .paths
            .iter()
            .flat_map(|path| (1..path.len()).filter_map(|end| dotted(&path[..end])))
            .collect();
        let mut outcome = Ok(());
        ModuleType::Signature(items.clone()).for_each_item(&mut |item| {
            if let ItemKind::Module(ModuleType::Alias(module), _) = item.kind
                && changed.contains(&module)
                && outcome.is_ok()
            {
                outcome = Err(self.error(ChangesAliased {
                    name: self.written.name.value.clone(),
                    module,
                    alias: item.ident.name,
                }));
            }
        });
        outcome
    }

    fn mismatch(&self, mismatch: Mismatch) -> Box<Error> {
        self.error(ConstraintMismatch(self.written.name.value.clone(), mismatch))
    }

    fn error(&self, error: super::Error) -> Box<Error> {
        Error::new(self.span, self.env, error)
    }
}

fn dotted(idents: &[Ident]) -> Option<Path> {
    let (&root, names) = idents.split_first()?;
    Some(names.iter().fold(root.into(), |path: Path, it| path.dot(it.name)))
}

/// Finds a path such as `F(M).t` whose `M` no longer fits `F`.
fn check_applications(types: &Types, ty: &ModuleType) -> Result<(), (Path, Mismatch)> {
    let check = |path: Path| check_application(types, path).map_err(|mismatch| (path, mismatch));
    descend(|| match ty {
        ModuleType::Named(path) | ModuleType::Alias(path) => check(*path),
        ModuleType::Functor(None, result) => check_applications(types, result),
        ModuleType::Functor(Some(parameter), result) => {
            check_applications(types, &parameter.ty)?;
            check_applications(types, &types.enter_functor(parameter, result).1)
        }
        ModuleType::Signature(items) => types.enter(items).iter().try_for_each(|item| {
            let mut paths = Vec::new();
            types.walk(&item.types(), |_, shape| {
                paths.extend(if let Shape::Constr(path, _) = shape { Some(*path) } else { None });
                true
            });
            paths.into_iter().try_for_each(check)?;
            item.module_type().map_or(Ok(()), |ty| check_applications(types, ty))
        }),
    })
}

fn check_application(types: &Types, path: Path) -> Result<(), Mismatch> {
    match path.kind() {
        PathKind::Ident(_) => Ok(()),
        PathKind::Dot(inner, _) | PathKind::Inline(inner, _) | PathKind::Payload(inner) => {
            check_application(types, inner)
        }
        PathKind::Apply(functor, argument) => {
            check_application(types, functor)?;
            check_application(types, argument)?;
            match types.unfold_module_type(ModuleType::Alias(functor)) {
                ModuleType::Functor(Some(parameter), _) => Inclusion::new(types)
                    .module_type(&ModuleType::Alias(argument), &parameter.ty)
                    .map(drop),
                _ => Ok(()),
            }
        }
    }
}
