//! What knowing a module's path adds to its type (Leroy, *Manifest Types, Modules, and Separate
//! Compilation*, 1994).
//!
//! If `M : sig type t end`, then `M` also has the type `sig type t = M.t end`, and that is what
//! lets `include M` or `F (M)` share `t` with `M`.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::control::descend;
use crate::text::Symbol;
use crate::types::{
    FunctorParameter, Ident, Item, ItemKind, ModuleType, Path, Recursion, Shape, Signature,
    TypeDecl, TypeKind, Types,
};

/// The type `ty` of the module at `path`, with each abstract part made equal to that module's.
pub fn strengthen(types: &Types, ty: &ModuleType, path: Path) -> ModuleType {
    Strengthening { types, by_alias: types.can_alias(path) }.module_type(ty, path)
}

/// Like [`strengthen`], but a submodule keeps its signature, and does not become an alias.
pub fn strengthen_in_full(types: &Types, ty: &ModuleType, path: Path) -> ModuleType {
    Strengthening { types, by_alias: false }.module_type(ty, path)
}

/// The strengthened type of the module that `path` finally names.
pub fn type_of_path(types: &Types, path: Path) -> Option<ModuleType> {
    let path = types.normalize_module(path);
    Some(strengthen(types, &types.module_type(path)?, path))
}

/// Follows names and aliases to a signature, a functor or an abstract module type, and remembers
/// what the aliases said.
pub fn unfold(types: &Types, ty: &ModuleType) -> ModuleType {
    match types.expand_module_type(ty.clone()) {
        ModuleType::Alias(path) => type_of_path(types, path).unwrap_or(ModuleType::Alias(path)),
        other => other,
    }
}

/// The type of a functor's parameter, without the aliases from one part of it to another: the
/// argument is coerced part by part, after which they would no longer hold.
pub fn without_inner_aliases(types: &Types, ty: &ModuleType) -> ModuleType {
    remove_aliases(types, ty, &mut FxHashSet::default()).unwrap_or_else(|| ty.clone())
}

/// `None` if there is nothing to remove.
fn remove_aliases(
    types: &Types,
    ty: &ModuleType,
    inner: &mut FxHashSet<Ident>,
) -> Option<ModuleType> {
    descend(|| match types.expand_module_type(ty.clone()) {
        ModuleType::Alias(path) if path.mentions(&|ident| inner.contains(&ident)) => {
            let target = type_of_path(types, path)?;
            Some(remove_aliases(types, &target, inner).unwrap_or(target))
        }
        ModuleType::Signature(items)
            if items.iter().any(|it| matches!(it.kind, ItemKind::Module(..))) =>
        {
            let mut items = types.enter(&items).to_vec();
            inner.extend(items.iter().map(|item| item.ident));
            let mut changed = false;
            for item in &mut items {
                if let ItemKind::Module(ty, _) = &mut item.kind
                    && let Some(simpler) = remove_aliases(types, ty, inner)
                {
                    *ty = simpler;
                    changed = true;
                }
            }
            changed.then(|| ModuleType::Signature(items.into()))
        }
        _ => None,
    })
}

#[derive(Clone, Copy)]
struct Strengthening<'t> {
    types: &'t Types,
    by_alias: bool,
}

impl Strengthening<'_> {
    fn module_type(self, ty: &ModuleType, path: Path) -> ModuleType {
        let types = self.types;
        descend(|| match types.expand_module_type(ty.clone()) {
            ModuleType::Signature(items) => ModuleType::Signature(self.signature(&items, path)),
            ModuleType::Functor(Some(parameter), result) => {
                let name = parameter.ident.map_or_else(|| Symbol::new("Arg"), |ident| ident.name);
                let ident = types.new_parameter(name, parameter.ty.clone());
                let result = parameter.applied(types, &result, ident.into());
                let result = strengthen_in_full(types, &result, path.apply(ident.into()));
                let parameter = FunctorParameter { ident: Some(ident), ty: parameter.ty.clone() };
                ModuleType::Functor(Some(Rc::new(parameter)), Rc::new(result))
            }
            other => other,
        })
    }

    fn signature(self, items: &Signature, path: Path) -> Signature {
        let strengthened = |item: &Item| {
            let inner = || path.dot(item.ident.name);
            let kind = match &item.kind {
                ItemKind::Type(declaration, recursion) if !says_enough(declaration) => {
                    ItemKind::Type(Rc::new(equal_to(self.types, declaration, inner())), *recursion)
                }
                ItemKind::Module(ModuleType::Alias(_), _) => item.kind.clone(),
                ItemKind::Module(..) if self.by_alias => {
                    ItemKind::Module(ModuleType::Alias(inner()), Recursion::Not)
                }
                ItemKind::Module(ty, recursion) => {
                    ItemKind::Module(self.module_type(ty, inner()), *recursion)
                }
                ItemKind::ModuleType(definition) if self.by_alias || definition.is_none() => {
                    ItemKind::ModuleType(Some(ModuleType::Named(inner())))
                }
                other => other.clone(),
            };
            Item { kind, ..*item }
        };
        self.types.enter(items).iter().map(strengthened).collect()
    }
}

fn says_enough(declaration: &TypeDecl) -> bool {
    declaration.manifest.is_some()
        && !(declaration.private && matches!(declaration.kind, TypeKind::Abstract))
}

fn equal_to(types: &Types, declaration: &TypeDecl, path: Path) -> TypeDecl {
    let manifest = Some(types.generic(Shape::Constr(path, declaration.parameters[..].into())));
    let private = declaration.private && !matches!(declaration.kind, TypeKind::Abstract);
    TypeDecl { manifest, private, ..declaration.clone() }
}
