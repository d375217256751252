//! Declarations of types, exceptions and primitives.

pub(super) mod alignment;
mod cycles;
mod definition;
mod differences;
mod extension;
mod generalized;
mod group;
pub(super) mod inclusion;
mod layout;
pub(super) mod print;
pub(super) mod report;
mod value;
mod variance;

use cycles::Reach;
pub(super) use cycles::check_abbreviations;
pub(super) use group::{check_repetition, infer_variances};
use inclusion::TypeMismatch;
pub(super) use layout::unwrapped;
use variance::BadVariance;

use crate::syntax::ast::LongName;
use crate::text::Symbol;
use crate::types::{Clash, ConstructorDecl, FieldDecl, Immediacy, Item, Path, Type};

pub enum Error {
    RepeatedParameter,
    DuplicateConstructor(Symbol),
    DuplicateField(Symbol),
    TooManyConstructors,
    /// The search from `name` came back to it, or else went round somewhere further on.
    Cycle {
        name: Symbol,
        is_own: bool,
        way: Vec<Reach>,
    },
    Irregular {
        name: Symbol,
        defined: Type,
        used: Type,
        way: Vec<Reach>,
    },
    InconsistentConstraint(Clash),
    UnsatisfiedConstraint {
        used: Type,
        declared: Type,
        clash: Clash,
    },
    UnboundVariable {
        variable: Type,
        holder: Holder,
    },
    /// `type u = t = A` does not repeat the definition of `t`.
    DefinitionMismatch {
        original: Type,
        mismatch: Option<TypeMismatch>,
    },
    BadMarks {
        item: Item,
        fault: BadVariance,
    },
    GeneralizedNotRecursive,
    /// A GADT constructor fixes a parameter that is marked `+` or `-`.
    UncheckableVariance,
    /// `private [< … > … ]` leaves nothing open.
    StaticPrivateRow(Type),
    NotUnboxable(Boxed),
    NotImmediate(Immediacy),
    NotExtensible(Path),
    PrivateExtensible(Path),
    ExtensionMismatch(Path, TypeMismatch),
    RebindType {
        name: LongName,
        clash: Clash,
    },
    RebindPrivate(LongName),
    ValueOutsideSignature,
    PrimitiveNotFunction,
    UnavailablePrimitive(Symbol),
}

/// The part of a declaration that has a variable which is not a parameter.
pub enum Holder {
    Manifest(Type),
    Field(FieldDecl),
    Constructor(ConstructorDecl),
    Extension(Type),
}

/// Why a type may not be `[@@unboxed]`.
#[derive(Clone, Copy)]
pub enum Boxed {
    Abstract,
    Extensible,
    Mutable,
    ManyFields,
    NoConstructor,
    ManyConstructors,
    NoArgument,
    ManyArguments,
    /// Its values could be floats or not, by this variable.
    Existential(Type),
}
