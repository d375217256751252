//! Structures, signatures and functors, after Leroy's *A Modular Module System* (2000).
//!
//! A module's type is a list of items, whose types may be abstract or equal to others. Three
//! operations do the work: [`strengthen`] records that a module's types are those of its path,
//! [`inclusion`] decides whether a module can be seen at a poorer type, and [`eliminate`] removes
//! from a type what is going out of scope.

mod application;
mod constraint;
mod eliminate;
mod exports;
mod expression;
mod functors;
mod inclusion;
mod package;
pub mod print;
mod recursive;
mod report;
mod signature;
pub mod strengthen;
mod structure;
mod unit;

use exports::Hiding;
use functors::Argument;
use inclusion::Mismatch;
pub(super) use inclusion::{Inclusion, Match};
pub use package::{PackageError, SignatureMatching};
pub use recursive::RecursiveError;
pub use unit::UnitInterface;

use crate::syntax::ast::LongName;
use crate::text::{Span, Symbol};
use crate::types::{Item, ModuleType, Namespace, Path, Type};

pub enum Error {
    NotIncluded(Mismatch),
    Package(PackageError),
    Recursive(RecursiveError),
    /// A file does not match its interface, which is at this place.
    NotImplemented {
        interface: Span,
        mismatch: Mismatch,
    },
    /// A file without an interface exports a value of this type, which has weak variables.
    WeakValue(Type),
    RepeatedName(Namespace, Symbol),
    /// `user` cannot do without `hidden`.
    StillNeeded {
        hidden: Item,
        hiding: Hiding,
        user: Item,
    },
    NotAStructure(ModuleType),
    NotASignature,
    AliasOfParameter(Path),
    CannotAlias(Path),
    NotASynonym,
    /// A `module type of`, or a file without an interface, meets weak variables in this value.
    WeakModule {
        ty: ModuleType,
        value: Item,
    },
    Application {
        callee: Callee,
        functor: ModuleType,
        arguments: Vec<Argument>,
    },
    /// In a path `F(M)`, `F` is not a functor with a parameter.
    NotApplicable {
        name: LongName,
        ty: ModuleType,
    },
    GenerativeArgument,
    FreshTypesInApplicative,
    ArgumentStillNeeded(ModuleType),
    NoSuchComponent(LongName),
    ConstraintMismatch(LongName, Mismatch),
    ConstrainedSubstitution,
    ChangesAliased {
        name: LongName,
        module: Path,
        alias: Symbol,
    },
    BreaksApplication {
        name: LongName,
        path: Path,
        mismatch: Mismatch,
    },
}

/// How a message refers to a functor application.
pub enum Callee {
    Anonymous,
    Named(LongName),
    /// All of an application in a path.
    Path(LongName),
}
