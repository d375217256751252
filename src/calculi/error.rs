//! Why a phrase is rejected. `wording` puts it into words.

use super::derivation::Rule;
use super::system::Construct;
use super::types::Type;
use crate::text::{Span, Symbol};

#[derive(Clone)]
pub struct Error {
    pub span: Span,
    /// The rule that could not be applied, if it came to that.
    pub rule: Option<Rule>,
    pub fault: Fault,
}

#[derive(Clone)]
pub enum Fault {
    Syntax {
        expected: Option<Expected>,
    },
    OpenComment,
    IntegerTooLarge,
    TooLarge {
        limit: usize,
        of: &'static str,
    },
    RepeatedLabel,
    /// A view is of one definition or term.
    NotOneDefinition,
    RecursiveValue,
    Lacks(Construct),
    Unbound {
        name: Symbol,
        similar: Vec<Symbol>,
    },
    UntypedParameter(Symbol),
    UntypedRecursion(Symbol),
    /// In `simple`, where types must be equal.
    Unequal {
        found: Type,
        needed: Type,
        is_subtype: bool,
    },
    NotSubtype {
        found: Type,
        needed: Type,
        obstacle: Box<Obstacle>,
    },
    NotAFunction(Type),
    NotARef(Type),
    /// A type is given to a term that has this one, which is no `forall`.
    NotPolymorphic(Type),
    UnboundTypeVariable(Type),
    /// A pattern can't match a value of this type.
    WrongPattern(Type),
    /// The variable is generalised, or is the name of a recursive function.
    NotAssignable(Symbol),
    /// A substitution puts a type for this, which is no variable or has one already.
    NotSubstitutable(Type),
    /// `#is_type` found no `term : type`.
    NoClaim,
    /// Solving `raised` leads to `clash`, whose one side is a variable inside the other.
    Occurs {
        raised: (Type, Type),
        clash: (Type, Type),
    },
    NoField(Type, Symbol),
    /// The operands of `=` have only `Top` in common.
    Incomparable(Type, Type),
    /// The closure of the constraints, once `raised` is among them, holds `clash`.
    Inconsistent {
        raised: (Type, Type),
        clash: (Type, Type),
    },
    /// These constraints lead from a variable back to itself.
    Cycle(Vec<(Type, Type)>),
    /// `#assume` relates two names.
    NotAName(Type),
    /// `#assume` would put the first below the second.
    BuiltInsRelated(Symbol, Symbol),
    /// `#assume` would put the first below the second, which is already below it.
    CircularOrder(Symbol, Symbol),
}

/// Where a subtyping fails: at the end of `path`, `lower <: upper` has no rule.
#[derive(Clone)]
pub struct Obstacle {
    /// From the inside out.
    pub path: Vec<Position>,
    pub lower: Type,
    pub upper: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Field(Symbol),
    Argument,
    Result,
    Contents,
}

impl Error {
    pub fn new(span: Span, fault: Fault) -> Error {
        Error { span, rule: None, fault }
    }

    pub fn by(self, rule: Rule) -> Error {
        Error { rule: Some(rule), ..self }
    }
}

/// What would have let a phrase go on.
#[derive(Clone, Copy)]
pub enum Expected {
    Word(&'static str),
    Term,
    Type,
}
