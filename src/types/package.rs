//! The types of first-class modules: `(module S with type t = int)`.
//!
//! A packed module is passed as it is, with no coercion. So two package types are equal when their
//! constraints are, and each module type is included in the other with the same layout.

use std::rc::Rc;

use super::{
    Ident, Item, ItemKind, ModuleType, Namespace, Path, Shape, Signature, Type, TypeDecl, Types,
};
use crate::control::descend;
use crate::text::{Span, Symbol};

#[derive(Clone, Debug)]
pub struct Package {
    /// Of the module type.
    pub path: Path,
    /// Each type's name, as `t` or `M.t`, with what it is. Those with no dot come first, and each
    /// kind is in alphabetical order.
    pub constraints: Vec<(Symbol, Type)>,
}

/// Signature matching, which lives above this layer.
pub trait ModuleInclusion {
    /// Whether a module of type `found` is, as it stands, one of type `expected`.
    fn needs_no_coercion(&self, types: &Types, found: &ModuleType, expected: &ModuleType) -> bool;
}

impl Package {
    pub fn new(path: Path, mut constraints: Vec<(Symbol, Type)>) -> Package {
        constraints.sort_by_key(|(name, _)| (name.contains('.'), name.as_str()));
        Package { path, constraints }
    }

    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> Package {
        let constraints = self.constraints.iter().map(|&(name, ty)| (name, change(ty))).collect();
        Package { path: self.path, constraints }
    }

    /// The type of the module inside.
    pub fn module_type(&self, types: &Types) -> ModuleType {
        let constrain = |ty, &(name, manifest): &(Symbol, Type)| {
            let names: Vec<&str> = name.split('.').collect();
            with_manifest(types, ty, &names, types.known_structure(manifest))
        };
        self.constraints.iter().fold(ModuleType::Named(self.path), constrain)
    }

    /// The same package under the module type that its own merely renames.
    pub fn renamed(&self, types: &Types) -> Option<Package> {
        let original = types.normalize_member(self.path);
        let path = match types.module_type_definition(self.path) {
            Some(ModuleType::Named(path)) => path,
            _ => (original != self.path).then_some(original)?,
        };
        Some(Package { path, ..self.clone() })
    }

    /// What the type `name` is, by a constraint or else by the module type itself.
    fn constraint(&self, types: &Types, name: Symbol) -> Option<Type> {
        if let Some(&(_, ty)) = self.constraints.iter().find(|(own, _)| *own == name) {
            return Some(ty);
        }
        let module = types.anonymous_module(ModuleType::Named(self.path));
        let path = member(module.into(), name);
        types.declaration(path).filter(|it| it.parameters.is_empty())?;
        let ty = types.at_level(module.scope, || types.constr(path, &[]));
        types.lower(ty, types.level()).ok().map(|()| ty)
    }
}

/// The path of the type that a constraint calls `name`, in `module`.
pub fn member(module: Path, name: Symbol) -> Path {
    name.split('.').fold(module, |path, name| path.dot(Symbol::new(name)))
}

impl Types {
    /// A module of this type that no type of the current level may mention.
    pub fn anonymous_module(&self, ty: ModuleType) -> Ident {
        let ident = Ident::scoped(Symbol::new("Pkg"), self.level() + 1);
        self.define_module(ident, ty, Span::NONE);
        ident
    }

    /// The types that must be equal for `found` to be seen as `expected`, which may leave out some of
    /// its constraints. `None` if `found` does not say what one of them is.
    pub(super) fn required_of(
        &self,
        found: &Package,
        expected: &Package,
    ) -> Option<Vec<(Type, Type)>> {
        let pair = |&(name, ty): &(Symbol, Type)| Some((found.constraint(self, name)?, ty));
        expected.constraints.iter().map(pair).collect()
    }

    /// The types that must be equal for the two packages to be.
    pub(super) fn paired_constraints(
        &self,
        one: &Package,
        other: &Package,
    ) -> Option<Vec<(Type, Type)>> {
        let mut pairs = self.required_of(one, other)?;
        pairs.extend(self.required_of(other, one)?.into_iter().map(|(other, one)| (one, other)));
        Some(pairs)
    }

    /// Whether a module packed as `found` can be unpacked as `expected`, given that their constraints
    /// agree.
    pub(super) fn package_fits(&self, found: &Package, expected: &Package) -> bool {
        let last_name = |package: &Package| {
            std::iter::successors(Some(package.clone()), |it| it.renamed(self))
                .last()
                .map(|it| it.path)
        };
        last_name(found) == last_name(expected) || {
            let [found, expected] = [found, expected].map(|it| it.module_type(self));
            self.inclusion.needs_no_coercion(self, &found, &expected)
        }
    }

    pub fn as_package(&self, ty: Type) -> Option<Rc<Package>> {
        match self.head(ty) {
            Shape::Package(package) => Some(package),
            _ => None,
        }
    }
}

/// `ty`, with `manifest` for the type that `names` lead to.
fn with_manifest(types: &Types, ty: ModuleType, names: &[&str], manifest: Type) -> ModuleType {
    let (ModuleType::Signature(items), [name, inner @ ..]) =
        (types.expand_module_type(ty.clone()), names)
    else {
        return ty;
    };
    let namespace = if inner.is_empty() { Namespace::Type } else { Namespace::Module };
    let constrain = |item: &Item| {
        let kind = match &item.kind {
            kind if item.namespace() != namespace || item.ident.name != *name => kind.clone(),
            ItemKind::Type(declaration, recursion) => {
                let declaration = TypeDecl { manifest: Some(manifest), ..(**declaration).clone() };
                ItemKind::Type(Rc::new(declaration), *recursion)
            }
            ItemKind::Module(ty, recursion) => {
                let ty = descend(|| with_manifest(types, ty.clone(), inner, manifest));
                ItemKind::Module(ty, *recursion)
            }
            kind => kind.clone(),
        };
        Item { kind, ..*item }
    };
    ModuleType::Signature(types.enter(&items).iter().map(constrain).collect::<Signature>())
}
