//! Abbreviations. They stay in the graph, so that they are printed as they were written, and are
//! expanded whenever a pass needs to see what a type is.

use rustc_hash::FxHashMap;

use super::definitions::remember;
use super::{Builtin, Instance, Path, Shape, Type, TypeDecl, TypeKind, Types};
use crate::control::interrupt;

/// A polymorphic variant of more tags than this is too costly to copy at each expansion.
const WIDE: usize = 64;

/// The expansions that one pass has made. A recursive abbreviation expands to the same node each
/// time that it is met, so the pass sees a finite graph.
#[derive(Default)]
pub(super) struct Expansions(FxHashMap<(Path, Vec<Type>), Type>);

impl Expansions {
    pub fn head(&mut self, types: &Types, mut ty: Type) -> Type {
        while let Some(expansion) = self.once(types, ty) {
            interrupt::poll();
            ty = types.skip_renamings(expansion);
        }
        types.find(ty)
    }

    pub fn once(&mut self, types: &Types, ty: Type) -> Option<Type> {
        let Shape::Constr(path, arguments) = types.shape(ty) else { return None };
        if path.builtin().is_some()
            || !types.is_abbreviation(&*types.declaration(path)?) && !types.has_equation(path)
        {
            return None;
        }
        self.remembered(types, ty, (path, &arguments))
    }

    /// Like [`Expansions::once`], but sees through `private` too.
    pub fn private_once(&mut self, types: &Types, ty: Type) -> Option<Type> {
        let Shape::Constr(path, arguments) = types.shape(ty) else { return None };
        self.remembered(types, ty, (path, &arguments))
    }

    fn remembered(
        &mut self,
        types: &Types,
        ty: Type,
        (path, arguments): (Path, &[Type]),
    ) -> Option<Type> {
        let key = (path, arguments.iter().map(|&argument| types.find(argument)).collect());
        if let Some(&known) = self.0.get(&key).filter(|&&known| !types.same(known, ty)) {
            // Expanding by an equation also marks the node that is expanded.
            return (!types.has_equation(path) || types.expand_once(ty).is_some()).then_some(known);
        }
        let expansion = types.expand_private_once(ty)?;
        self.0.insert(key, expansion);
        Some(expansion)
    }
}

impl Types {
    /// What `ty` abbreviates, if it is an abbreviation.
    pub fn expand_once(&self, ty: Type) -> Option<Type> {
        self.unfold(ty, |declaration| self.is_abbreviation(declaration))
    }

    /// Like [`Types::expand_once`], but sees through `private` too.
    pub fn expand_private_once(&self, ty: Type) -> Option<Type> {
        self.unfold(ty, |_| true)
    }

    /// `ty`, expanded until it is no abbreviation.
    pub fn expand_head(&self, ty: Type) -> Type {
        let expand = |&ty: &Type| Some(self.skip_renamings(self.expand_once(ty)?));
        self.find(std::iter::successors(Some(ty), expand).last().unwrap_or(ty))
    }

    /// What `ty` is at run time: like [`Types::expand_head`], but sees through `private` too.
    pub fn representation(&self, ty: Type) -> Type {
        let expand = |&ty: &Type| Some(self.skip_renamings(self.expand_private_once(ty)?));
        self.find(std::iter::successors(Some(ty), expand).last().unwrap_or(ty))
    }

    /// The shape of `ty`, seen through abbreviations.
    pub fn head(&self, ty: Type) -> Shape {
        self.shape(self.expand_head(ty))
    }

    /// The predefined type that `ty` is, seen through abbreviations.
    pub fn as_builtin(&self, ty: Type) -> Option<Builtin> {
        match self.head(ty) {
            Shape::Constr(path, _) => path.builtin(),
            _ => None,
        }
    }

    /// The first variant, record or extensible type that `ty` names or abbreviates.
    pub fn concrete_path(&self, mut ty: Type) -> Option<Path> {
        loop {
            let Shape::Constr(path, _) = self.shape(ty) else { return None };
            if !matches!(self.declaration(path)?.kind, TypeKind::Abstract) {
                return Some(path);
            }
            ty = self.expand_once(ty)?;
        }
    }

    /// Whether the declaration is `type t = private [> … ]`, or `private < …; .. >`.
    pub fn is_private_row(&self, declaration: &TypeDecl) -> bool {
        let rest = match declaration.manifest.map(|ty| self.shape(ty)) {
            Some(Shape::Variant(row)) if !row.is_static() => Some(row.rest),
            shape => shape.and_then(|shape| self.object_rest(&shape)),
        };
        rest.is_some_and(|rest| matches!(self.shape(rest), Shape::Constr(..)))
    }

    pub(super) fn is_abbreviation(&self, declaration: &TypeDecl) -> bool {
        declaration.manifest.is_some()
            && (!declaration.private
                || !matches!(declaration.kind, TypeKind::Abstract)
                || self.is_private_row(declaration))
    }

    fn unfold(&self, ty: Type, wanted: impl FnOnce(&TypeDecl) -> bool) -> Option<Type> {
        let node = self.node(ty);
        let Shape::Constr(path, arguments) = &node.shape else { return None };
        if path.builtin().is_some() {
            return None;
        }
        if self.has_equation(*path) {
            return self.expand_by_equation(ty, *path);
        }
        let declaration = self.declaration(*path).filter(|declaration| wanted(declaration))?;
        let manifest = declaration.manifest?;
        match self.shape(manifest) {
            Shape::Variant(row)
                if row.tags.len() > WIDE && row.is_static() && arguments.is_empty() =>
            {
                Some(self.make_at(node.level, self.wide_variant(*path, manifest)))
            }
            _ => {
                let parameters = &declaration.parameters;
                let apply = || match parameters.iter().all(|&parameter| self.is_var(parameter)) {
                    true => self.apply(parameters, manifest, arguments),
                    false => self.expand_constrained(*path, parameters, manifest, arguments),
                };
                let expansion = self.at_level(node.level, apply)?;
                if node.scope > 0 && !self.is_var(expansion) {
                    self.raise_scope(expansion, node.scope).ok()?;
                }
                Some(expansion)
            }
        }
    }

    /// Each case of a match expands the type again, so the expansions of a wide variant share their
    /// tags. Those hold no variable, and are as old as the type, so no `let` generalises them.
    fn wide_variant(&self, path: Path, manifest: Type) -> Shape {
        let copy = || Some(Instance::at(self, path.scope()).copy(manifest));
        match remember(&self.definitions.wide_variants, path, copy) {
            Some(ty)
                if !self.is_generic(ty)
                    && let shape @ Shape::Variant(_) = self.shape(ty) =>
            {
                shape
            }
            _ => self.shape(Instance::at(self, path.scope()).copy(manifest)),
        }
    }

    /// Goes from `t` to the last name in `type t = u`, `type u = v` and so on. Each application
    /// of a functor can make such a chain longer.
    fn skip_renamings(&self, ty: Type) -> Type {
        let Some(first) = self.bare_name(ty) else { return ty };
        let known = |path| self.definitions.renamings.borrow().get(&path).copied();
        let next = |&path: &Path| {
            known(path).or_else(|| {
                self.bare_name(
                    self.declaration(path).filter(|it| self.is_abbreviation(it))?.manifest?,
                )
            })
        };
        let mut chain: Vec<Path> = std::iter::successors(next(&first), next).collect();
        let Some(last) = chain.pop() else { return ty };
        let skipped = chain.into_iter().chain([first]);
        self.definitions.renamings.borrow_mut().extend(skipped.map(|path| (path, last)));
        let renamed = self.at_level(self.level_of(ty), || self.constr(last, &[]));
        self.set_scope(renamed, self.node(ty).scope);
        renamed
    }

    fn bare_name(&self, ty: Type) -> Option<Path> {
        match self.shape(ty) {
            Shape::Constr(path, arguments) if arguments.is_empty() => Some(path),
            _ => None,
        }
    }
}
