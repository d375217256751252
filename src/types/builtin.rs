//! The types and exceptions that exist before any library is loaded.

use std::rc::Rc;
use std::sync::LazyLock;

use super::{
    Arguments, ConstructorDecl, ExtensionDecl, GENERIC, Ident, Immediacy, Item, ItemKind, Path,
    Recursion, Type, TypeDecl, TypeKind, Types, Variance,
};
use crate::text::{Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Int,
    Char,
    String,
    Bytes,
    Float,
    Bool,
    Unit,
    Exn,
    Array,
    List,
    Option,
    Int32,
    Int64,
    NativeInt,
    Lazy,
    FloatArray,
    ExtensionConstructor,
    Effect,
    Continuation,
}

const BUILTINS: [(Builtin, &str); 19] = [
    (Builtin::Int, "int"),
    (Builtin::Char, "char"),
    (Builtin::String, "string"),
    (Builtin::Bytes, "bytes"),
    (Builtin::Float, "float"),
    (Builtin::Bool, "bool"),
    (Builtin::Unit, "unit"),
    (Builtin::Exn, "exn"),
    (Builtin::Array, "array"),
    (Builtin::List, "list"),
    (Builtin::Option, "option"),
    (Builtin::Int32, "int32"),
    (Builtin::Int64, "int64"),
    (Builtin::NativeInt, "nativeint"),
    (Builtin::Lazy, "lazy_t"),
    (Builtin::FloatArray, "floatarray"),
    (Builtin::ExtensionConstructor, "extension_constructor"),
    (Builtin::Effect, "eff"),
    (Builtin::Continuation, "continuation"),
];

/// Each with the parts of its one argument, if it has one.
pub const PREDEFINED_EXCEPTIONS: [(&str, &[Builtin]); 12] = [
    ("Out_of_memory", &[]),
    ("Sys_error", &[Builtin::String]),
    ("Failure", &[Builtin::String]),
    ("Invalid_argument", &[Builtin::String]),
    ("End_of_file", &[]),
    ("Division_by_zero", &[]),
    ("Not_found", &[]),
    ("Match_failure", LOCATION),
    ("Stack_overflow", &[]),
    ("Sys_blocked_io", &[]),
    ("Assert_failure", LOCATION),
    ("Undefined_recursive_module", LOCATION),
];
const LOCATION: &[Builtin] = &[Builtin::String, Builtin::Int, Builtin::Int];

static PATHS: LazyLock<[Path; BUILTINS.len()]> = LazyLock::new(|| {
    BUILTINS.map(|(builtin, name)| Ident::predefined(name, builtin as usize).into())
});

impl Builtin {
    pub fn path(self) -> Path {
        PATHS[self as usize]
    }
}

impl Path {
    pub fn builtin(self) -> Option<Builtin> {
        BUILTINS.get(self.as_ident()?.predefined_index()?).map(|(builtin, _)| *builtin)
    }
}

/// The place in [`PREDEFINED_EXCEPTIONS`] of the exception that `ident` is.
pub fn predefined_exception(ident: Ident) -> Option<usize> {
    ident.predefined_index()?.checked_sub(BUILTINS.len())
}

impl Types {
    /// A predefined type that takes no argument.
    pub fn builtin(&self, builtin: Builtin) -> Type {
        self.constr(builtin.path(), &[])
    }

    /// `element list`, `element array` and the like.
    pub fn builtin_of(&self, builtin: Builtin, element: Type) -> Type {
        self.constr(builtin.path(), &[element])
    }

    /// What the very first environment holds.
    pub fn predefined_items(&self) -> Vec<Item> {
        let names =
            BUILTINS.iter().map(|it| it.1).chain(PREDEFINED_EXCEPTIONS.iter().map(|it| it.0));
        let item = |(index, name)| {
            self.item(super::Namespace::Type, Ident::predefined(name, index).into())
        };
        names.enumerate().filter_map(item).collect()
    }

    pub(super) fn define_builtins(&self) {
        let define = |name: &str, index: usize, kind: ItemKind| {
            self.define(&Item { ident: Ident::predefined(name, index), kind, span: Span::NONE });
        };
        self.at_level(GENERIC, || {
            for (builtin, name) in BUILTINS {
                let declaration = Rc::new(self.builtin_declaration(builtin));
                define(name, builtin as usize, ItemKind::Type(declaration, Recursion::First));
            }
            for ((name, parts), index) in PREDEFINED_EXCEPTIONS.into_iter().zip(BUILTINS.len()..) {
                let parts: Vec<Type> = parts.iter().map(|&part| self.builtin(part)).collect();
                let extension = ExtensionDecl {
                    extended: Builtin::Exn.path(),
                    parameters: Vec::new(),
                    arguments: Arguments::Tuple(if parts.len() > 1 {
                        vec![self.tuple(&parts)]
                    } else {
                        parts
                    }),
                    result: None,
                    private: false,
                    span: Span::NONE,
                };
                define(name, index, ItemKind::Extension(Rc::new(extension), Recursion::Not));
            }
        });
    }

    fn builtin_declaration(&self, builtin: Builtin) -> TypeDecl {
        let variant = |constructors: &[(&str, &[Type])]| {
            let declare = |&(name, arguments): &(&str, &[Type])| ConstructorDecl {
                name: Symbol::new(name),
                arguments: Arguments::Tuple(arguments.to_vec()),
                result: None,
                span: Span::NONE,
            };
            TypeKind::Variant(constructors.iter().map(declare).collect())
        };
        let element = self.var();
        let covariant = vec![(element, Variance::COVARIANT)];
        let invariant = vec![(element, Variance::INVARIANT)];
        let (parameters, kind) = match builtin {
            Builtin::Bool => (Vec::new(), variant(&[("false", &[]), ("true", &[])])),
            Builtin::Unit => (Vec::new(), variant(&[("()", &[])])),
            Builtin::Exn => (Vec::new(), TypeKind::Extensible),
            Builtin::Effect => (invariant, TypeKind::Extensible),
            Builtin::Array => (invariant, TypeKind::Abstract),
            Builtin::Lazy => (covariant, TypeKind::Abstract),
            Builtin::Option => (covariant, variant(&[("None", &[]), ("Some", &[element])])),
            Builtin::List => {
                let list = self.builtin_of(Builtin::List, element);
                (covariant, variant(&[("[]", &[]), ("::", &[element, list])]))
            }
            Builtin::Continuation => (
                vec![
                    (
                        self.var(),
                        Variance { may_be_positive: false, positive: false, ..Variance::INVARIANT },
                    ),
                    covariant[0],
                ],
                TypeKind::Abstract,
            ),
            _ => (Vec::new(), TypeKind::Abstract),
        };
        let (parameters, variance) = parameters.into_iter().unzip();
        let immediate = match builtin {
            Builtin::Int | Builtin::Char | Builtin::Bool | Builtin::Unit => Immediacy::Always,
            _ => Immediacy::Unknown,
        };
        TypeDecl { kind, variance, immediate, ..TypeDecl::opaque(parameters, Span::NONE) }
    }
}
