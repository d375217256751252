//! What each path stands for.
//!
//! Identifiers are unique, so this needs no scopes: one table holds every type, module and module
//! type ever defined, and an environment only maps names to paths. What a longer path such as
//! `M.N.t` or `F(X).t` stands for is derived from its root on first use.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Deferred, ExtensionDecl, FunctorParameter, Heading, Ident, Item, ItemKind, LocalType, Members,
    ModuleType, Namespace, Path, PathKind, Recursion, Shape, Signature, Subst, Type, TypeDecl,
    TypeKind, Types, ValueDecl, Variance,
};
use crate::control::descend;
use crate::text::{Span, Symbol};

type Table<T> = RefCell<FxHashMap<Path, T>>;

#[derive(Default)]
pub(super) struct Definitions {
    defined: Table<Item>,
    deferred: Table<Rc<dyn Deferred>>,
    /// The modules that are files. One in a library is here before the library's own module is.
    units: Table<ModuleType>,
    has_empty_types: Cell<bool>,
    /// Where each chain of aliases ends.
    alias_targets: Table<Path>,
    parameters: RefCell<FxHashSet<Ident>>,
    declarations: Table<Rc<TypeDecl>>,
    components: Table<Rc<Components>>,
    pub members: Table<Rc<Members>>,
    /// A later name in the chain of abbreviations that starts at each type.
    pub renamings: Table<Path>,
    pub wide_variants: Table<Type>,
    pub local_types: Table<LocalType>,
}

/// The items of a module, as they are seen from outside it.
pub struct Components {
    pub path: Path,
    pub headings: Rc<[Heading]>,
    contents: Contents,
    /// A constructor or field leads to the item that declares it.
    index: FxHashMap<(Namespace, Symbol), usize>,
    slots: Vec<u32>,
    prefixed: Vec<OnceCell<Item>>,
}

enum Contents {
    /// The items as they see each other, and what replaces each one's identifier by its path.
    Known(Signature, Subst),
    Deferred(Rc<dyn Deferred>),
}

impl Path {
    /// Whether this is one of the modules, such as `List`, that OCaml's `Stdlib` has aliases of.
    pub fn is_library_module(self) -> bool {
        self.as_ident().is_some_and(|ident| ident.is_library() && ident.name != "Stdlib")
    }
}

impl Definitions {
    /// What was derived may hold a copy of a weak variable's type, which a rollback outdates.
    pub fn forget_derived(&self) {
        self.declarations.borrow_mut().clear();
        self.components.borrow_mut().clear();
        self.members.borrow_mut().clear();
        self.renamings.borrow_mut().clear();
        self.wide_variants.borrow_mut().clear();
    }
}

impl Types {
    /// Records what an identifier stands for. A recursive type is defined twice: as abstract
    /// while its body is read, and then for good. Values are left to environments.
    pub fn define(&self, item: &Item) {
        if let ItemKind::Type(declaration, _) = &item.kind
            && let TypeKind::Variant(constructors) = &declaration.kind
            && (constructors.is_empty() || constructors.iter().any(|it| it.result.is_some()))
        {
            self.definitions.has_empty_types.set(true);
        }
        if matches!(&item.kind, ItemKind::Extension(extension, _) if extension.result.is_some()) {
            self.definitions.has_empty_types.set(true);
        }
        if !matches!(item.kind, ItemKind::Value(_)) {
            let path = Path::from(item.ident);
            if self.definitions.defined.borrow_mut().insert(path, item.clone()).is_some() {
                self.definitions.members.borrow_mut().remove(&path);
                self.definitions.components.borrow_mut().remove(&path);
            }
        }
    }

    /// Gives an identifier another meaning, after things may have been derived from the first.
    pub fn redefine(&self, item: &Item) {
        self.define(item);
        self.definitions.forget_derived();
    }

    /// Whether a type that may have no value was ever declared: a GADT, or a variant without
    /// constructors.
    pub fn has_empty_types(&self) -> bool {
        self.definitions.has_empty_types.get()
    }

    pub fn define_module(&self, ident: Ident, ty: ModuleType, span: Span) {
        self.define(&Item { ident, kind: ItemKind::Module(ty, Recursion::Not), span });
    }

    pub fn define_deferred(&self, ident: Ident, module: Rc<dyn Deferred>) {
        self.definitions.deferred.borrow_mut().insert(ident.into(), module);
    }

    pub fn define_unit(&self, path: Path, ty: ModuleType) {
        self.definitions.units.borrow_mut().insert(path, ty);
    }

    pub fn is_unit(&self, path: Path) -> bool {
        self.definitions.units.borrow().contains_key(&path)
    }

    fn deferred(&self, path: Path) -> Option<Rc<dyn Deferred>> {
        self.definitions.deferred.borrow().get(&path).cloned()
    }

    /// Defines a new parameter of a functor, in the current scope.
    pub fn new_parameter(&self, name: Symbol, ty: ModuleType) -> Ident {
        self.written_parameter(name, ty, Span::NONE)
    }

    /// The same for one that the program names at `span`.
    pub fn written_parameter(&self, name: Symbol, ty: ModuleType, span: Span) -> Ident {
        let ident = Ident::scoped(name, self.level());
        self.define_module(ident, ty, span);
        self.definitions.parameters.borrow_mut().insert(ident);
        ident
    }

    /// Defines the items, so that what they say of each other can be looked up. They are renamed
    /// first if one of their identifiers already means something else, as it does in a
    /// strengthened or constrained copy of a signature.
    pub fn enter(&self, items: &Signature) -> Signature {
        let conflicts = |item: &Item| {
            !matches!(item.kind, ItemKind::Value(_))
                && self.item(item.namespace(), item.ident.into()).is_some_and(|it| !it.is(item))
        };
        let items = match items.iter().any(conflicts) {
            true => Subst::default().signature(self, items, self.level()),
            false => items.clone(),
        };
        items.iter().for_each(|item| self.define(item));
        items
    }

    /// The parameter of a functor under a new identifier, and the result in terms of that.
    pub fn enter_functor(
        &self,
        parameter: &FunctorParameter,
        result: &ModuleType,
    ) -> (Option<Ident>, ModuleType) {
        let ident = parameter.ident.map(|old| self.new_parameter(old.name, parameter.ty.clone()));
        (
            ident,
            ident.map_or_else(
                || result.clone(),
                |ident| parameter.applied(self, result, ident.into()),
            ),
        )
    }

    /// Whether `module M = path` may be an alias. A functor's argument is coerced on its way in,
    /// and an application makes a new module each time, so neither may.
    pub fn can_alias(&self, path: Path) -> bool {
        match path.kind() {
            PathKind::Ident(ident) => !self.definitions.parameters.borrow().contains(&ident),
            PathKind::Dot(module, _) => self.can_alias(module),
            _ => false,
        }
    }

    /// The item that an identifier or a dotted path names.
    pub fn item(&self, namespace: Namespace, path: Path) -> Option<Item> {
        match path.kind() {
            PathKind::Ident(ident) => {
                let defined = self.definitions.defined.borrow().get(&path).cloned();
                defined.or_else(|| {
                    let ty = ModuleType::Signature(self.deferred(path)?.signature(self));
                    Some(Item {
                        ident,
                        kind: ItemKind::Module(ty, Recursion::Not),
                        span: Span::NONE,
                    })
                })
            }
            PathKind::Dot(module, name) => {
                self.components(module)?.get(self, namespace, name).cloned()
            }
            _ => None,
        }
    }

    pub fn declaration(&self, path: Path) -> Option<Rc<TypeDecl>> {
        match path.kind() {
            PathKind::Ident(_) => self.declared(path),
            PathKind::Inline(..) | PathKind::Payload(_) => self.inline_record(path).map(Rc::new),
            _ => remember(&self.definitions.declarations, path, || self.member_declaration(path)),
        }
    }

    pub fn variance(&self, path: Path, parameter: usize) -> Variance {
        let known = self.declaration(path).and_then(|it| it.variance.get(parameter).copied());
        known.unwrap_or(Variance::UNKNOWN)
    }

    pub fn extension(&self, path: Path) -> Option<Rc<ExtensionDecl>> {
        match self.item(Namespace::Constructor, path)?.kind {
            ItemKind::Extension(extension, _) => Some(extension),
            _ => None,
        }
    }

    /// The type of the module at `path`, as it was declared: not strengthened.
    pub fn module_type(&self, path: Path) -> Option<ModuleType> {
        if let PathKind::Apply(functor, argument) = path.kind() {
            let ModuleType::Functor(parameter, result) =
                self.unfold_module_type(self.module_type(functor)?)
            else {
                return None;
            };
            return Some(parameter?.applied(self, &result, argument));
        }
        if let Some(ty) = self.definitions.units.borrow().get(&path) {
            return Some(ty.clone());
        }
        match self.item(Namespace::Module, path)?.kind {
            ItemKind::Module(ty, _) => Some(ty),
            _ => None,
        }
    }

    /// What the module type at `path` was defined as, unless it is abstract.
    pub fn module_type_definition(&self, path: Path) -> Option<ModuleType> {
        match self.item(Namespace::ModuleType, path)?.kind {
            ItemKind::ModuleType(definition) => definition,
            _ => None,
        }
    }

    /// Follows names, but not aliases.
    pub fn expand_module_type(&self, mut ty: ModuleType) -> ModuleType {
        while let ModuleType::Named(path) = ty
            && let Some(definition) = self.module_type_definition(path)
        {
            ty = definition;
        }
        ty
    }

    /// Follows names and aliases to a signature, a functor or an abstract module type.
    pub fn unfold_module_type(&self, mut ty: ModuleType) -> ModuleType {
        loop {
            let next = match &ty {
                ModuleType::Named(path) => self.module_type_definition(*path),
                ModuleType::Alias(path) => self.module_type(self.normalize_module(*path)),
                ModuleType::Signature(_) | ModuleType::Functor(..) => None,
            };
            match next {
                Some(next) => ty = next,
                None => return ty,
            }
        }
    }

    /// `None` unless the module at `path` is a structure.
    pub fn components(&self, path: Path) -> Option<Rc<Components>> {
        remember(&self.definitions.components, path, || {
            if let Some(module) = self.deferred(path) {
                return Some(Components::new(
                    path,
                    module.headings(self),
                    Contents::Deferred(module),
                ));
            }
            match descend(|| Some(self.unfold_module_type(self.module_type(path)?)))? {
                ModuleType::Signature(items) => {
                    let (headings, prefix) =
                        (items.iter().map(Heading::from).collect(), prefix(path, &items));
                    Some(Components::new(path, headings, Contents::Known(items, prefix)))
                }
                _ => None,
            }
        })
    }

    /// The path of a module, with every alias in it replaced by what it names.
    pub fn normalize_module(&self, path: Path) -> Path {
        descend(|| {
            let path = match path.kind() {
                PathKind::Apply(functor, argument) => {
                    return self.normalize_module(functor).apply(self.normalize_module(argument));
                }
                PathKind::Ident(ident) if ident.is_library() => return path,
                _ => self.normalize_member(path),
            };
            match self.module_type(path) {
                Some(ModuleType::Alias(target)) => {
                    remember(&self.definitions.alias_targets, path, || {
                        Some(self.normalize_module(target))
                    })
                    .unwrap_or(target)
                }
                _ => path,
            }
        })
    }

    /// The path of any item, with the module that holds it normalised.
    pub fn normalize_member(&self, path: Path) -> Path {
        match path.kind() {
            PathKind::Dot(module, name) => self.normalize_module(module).dot(name),
            _ => path,
        }
    }

    fn declared(&self, path: Path) -> Option<Rc<TypeDecl>> {
        match self.item(Namespace::Type, path)?.kind {
            ItemKind::Type(declaration, _) => Some(declaration),
            _ => None,
        }
    }

    /// After `module N = M`, an `N.t` that abbreviates nothing else abbreviates `M.t`.
    fn member_declaration(&self, path: Path) -> Option<Rc<TypeDecl>> {
        let declaration = self.declared(path)?;
        let original = self.normalize_member(path);
        if original == path || self.is_abbreviation(&declaration) && !declaration.private {
            return Some(declaration);
        }
        let manifest = self.generic(Shape::Constr(original, declaration.parameters[..].into()));
        let private = declaration.private && !matches!(declaration.kind, TypeKind::Abstract);
        Some(Rc::new(TypeDecl { manifest: Some(manifest), private, ..(*declaration).clone() }))
    }
}

/// A failure is not kept: the root of the path may be defined later.
pub(super) fn remember<T: Clone>(
    table: &Table<T>,
    path: Path,
    derive: impl FnOnce() -> Option<T>,
) -> Option<T> {
    if let Some(known) = table.borrow().get(&path) {
        return Some(known.clone());
    }
    derive().inspect(|derived| drop(table.borrow_mut().insert(path, derived.clone())))
}

fn prefix(module: Path, items: &[Item]) -> Subst {
    let mut prefix = Subst::default();
    items.iter().for_each(|item| prefix.add_item(item, || module.dot(item.ident.name)));
    prefix
}

impl Components {
    fn new(path: Path, headings: Rc<[Heading]>, contents: Contents) -> Rc<Components> {
        let mut index = FxHashMap::with_capacity_and_hasher(headings.len(), Default::default());
        let mut slots = Vec::with_capacity(headings.len());
        let mut next_slot = 0;
        for (position, heading) in headings.iter().enumerate() {
            index.insert((heading.namespace, heading.name), position);
            index.extend(heading.members.iter().map(|&member| (member, position)));
            slots.push(next_slot);
            next_slot += u32::from(heading.has_slot);
        }
        let prefixed = vec![OnceCell::new(); headings.len()];
        Rc::new(Components { path, headings, contents, index, slots, prefixed })
    }

    /// The item with this name. For a constructor or a field, the item that declares it.
    pub fn get(&self, types: &Types, namespace: Namespace, name: Symbol) -> Option<&Item> {
        Some(self.item_at(types, *self.index.get(&(namespace, name))?))
    }

    /// The items that declare a constructor or a field of this name, the last one first.
    pub fn declarers(
        self: Rc<Self>,
        namespace: Namespace,
        name: Symbol,
    ) -> impl Iterator<Item = Path> {
        let end = self.index.get(&(namespace, name)).map_or(0, |last| last + 1);
        (0..end).rev().filter_map(move |position| {
            let heading = &self.headings[position];
            let declares = position + 1 == end
                || (heading.namespace, heading.name) == (namespace, name)
                || heading.members.contains(&(namespace, name));
            declares.then(|| self.path.dot(heading.name))
        })
    }

    pub fn item_at(&self, types: &Types, position: usize) -> &Item {
        let scope = self.path.scope();
        self.prefixed[position].get_or_init(|| match &self.contents {
            Contents::Known(items, prefix) => prefix.item(types, &items[position], scope),
            Contents::Deferred(module) => {
                let items = module.excerpt(types, position);
                prefix(self.path, &items).item(types, &items[items.len() - 1], scope)
            }
        })
    }

    pub fn value(&self, types: &Types, name: Symbol) -> Option<ValueDecl> {
        match self.get(types, Namespace::Value, name)?.kind {
            ItemKind::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn has(&self, namespace: Namespace, name: Symbol) -> bool {
        self.index.contains_key(&(namespace, name))
    }

    /// The field of the module's block that holds a value, an extension constructor or a module.
    pub fn slot(&self, namespace: Namespace, name: Symbol) -> Option<u32> {
        let position = *self.index.get(&(namespace, name))?;
        self.headings[position].has_slot.then_some(self.slots[position])
    }

    /// In no order.
    pub fn names(&self, namespace: Namespace) -> impl Iterator<Item = Symbol> {
        self.index.keys().filter(move |(space, _)| *space == namespace).map(|(_, name)| *name)
    }
}
