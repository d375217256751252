//! What a declaration tells of how a type's values are laid out.

use rustc_hash::FxHashSet;

use crate::control::descend;
use crate::types::{Builtin, Immediacy, Shape, Type, TypeDecl, TypeKind, Types};

/// The most that a declaration could promise. An abbreviation is as immediate as the type
/// constructor that it applies, whatever the arguments.
pub fn immediacy(types: &Types, declaration: &TypeDecl) -> Immediacy {
    match (&declaration.kind, declaration.manifest, wrapped(declaration)) {
        (TypeKind::Abstract, Some(manifest), _) => {
            head_immediacy(types, manifest, |it| descend(|| immediacy(types, it)))
        }
        (.., Some(inside)) => head_immediacy(types, unwrapped(types, inside), own_immediacy),
        _ => own_immediacy(declaration),
    }
}

/// `ty` without its abbreviations and `[@@unboxed]` wrappers, as far as they do not repeat.
pub fn unwrapped(types: &Types, ty: Type) -> Type {
    let mut seen = FxHashSet::default();
    let mut ty = types.representation(ty);
    while let Shape::Constr(path, arguments) = types.shape(ty)
        && let Some(declaration) = types.declaration(path)
        && let Some(inside) = wrapped(&declaration)
        && seen.insert(path)
        && let Some(inside) = types.apply(&declaration.parameters, inside, &arguments)
    {
        ty = types.representation(inside);
    }
    ty
}

/// Whether this is `t -> int`, where each value of `t` is an integer at run time.
pub fn gives_number(types: &Types, function: Type) -> bool {
    let Shape::Arrow(arrow) = types.head(function) else { return false };
    types.as_builtin(arrow.result) == Some(Builtin::Int)
        && head_immediacy(types, unwrapped(types, arrow.parameter), own_immediacy)
            == Immediacy::Always
}

fn wrapped(declaration: &TypeDecl) -> Option<Type> {
    let part = || match &declaration.kind {
        TypeKind::Record(fields) => Some(fields.first()?.ty),
        TypeKind::Variant(constructors) => constructors.first()?.arguments.types().pop(),
        TypeKind::Abstract | TypeKind::Extensible => None,
    };
    declaration.unboxed.then(part)?
}

fn own_immediacy(declaration: &TypeDecl) -> Immediacy {
    match declaration.kind {
        TypeKind::Abstract => declaration.immediate,
        _ if declaration.is_enumeration() => Immediacy::Always,
        _ => Immediacy::Unknown,
    }
}

fn head_immediacy(types: &Types, ty: Type, of: impl Fn(&TypeDecl) -> Immediacy) -> Immediacy {
    match types.shape(ty) {
        Shape::Constr(path, _) => types.declaration(path).map_or(Immediacy::Unknown, |it| of(&it)),
        Shape::Variant(row)
            if row.closed && row.tags.iter().all(|(_, tag)| tag.arguments().is_empty()) =>
        {
            Immediacy::Always
        }
        _ => Immediacy::Unknown,
    }
}
