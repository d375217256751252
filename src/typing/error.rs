//! What can be wrong with a program's types. [`report`](super::report) puts it into words.

use super::{Env, declarations, modules};
use crate::syntax::ast::LongName;
use crate::text::{Span, Symbol};
use crate::types::{Clash, Namespace, Presence, Type};

pub type Result<T, E = Box<Error>> = std::result::Result<T, E>;

/// It holds types, so it must be worded before the phrase is rolled back.
pub struct Error {
    pub span: Span,
    /// Where the error arose, which decides how types are named.
    pub env: Env,
    pub kind: ErrorKind,
}

pub enum ErrorKind {
    Lookup(LookupError),
    Annotation(AnnotationError),
    Declaration(declarations::Error),
    Module(modules::Error),
    /// A feature that mutop lacks, in the plural.
    Unsupported(&'static str),
}

pub enum LookupError {
    Unbound {
        namespace: Namespace,
        name: LongName,
        candidates: Vec<Symbol>,
        /// A module was wanted and there is a module type of this name, or the reverse.
        has_twin: bool,
        /// The `let` of a function of this name, which lacks `rec`.
        missing_rec: Option<Span>,
    },
    NoComponents {
        name: LongName,
        is_functor: bool,
    },
    /// A module of OCaml's library that mutop lacks.
    Unsupported(Symbol),
}

/// An error in a type as written.
pub enum AnnotationError {
    UnboundVariable { name: Symbol, candidates: Vec<Symbol> },
    Wildcard,
    ReservedVariable(Symbol),
    Arity { name: LongName, expected: usize, provided: usize },
    Argument(Clash),
    Alias(Clash),
    NotFullyDefined(Type),
    NotAVariant(Type),
    PresentWithConjunction(Symbol),
    PresentWithoutType(Symbol),
    TagConflict { tag: Symbol, found: Presence, earlier: Presence },
    NotUniversal { name: Symbol, ty: Type },
}

impl Error {
    pub fn new(span: Span, env: &Env, kind: impl Into<ErrorKind>) -> Box<Error> {
        Box::new(Error { span, env: env.clone(), kind: kind.into() })
    }
}

macro_rules! error_kinds {
    ($($variant:ident($error:ty)),*) => {$(
        impl From<$error> for ErrorKind {
            fn from(error: $error) -> ErrorKind {
                ErrorKind::$variant(error)
            }
        }
    )*};
}

error_kinds!(
    Lookup(LookupError),
    Annotation(AnnotationError),
    Declaration(declarations::Error),
    Module(modules::Error)
);
