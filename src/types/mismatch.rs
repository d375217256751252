//! Why two types are not related. Only what clashed: the caller adds the place.

use super::{Label, Path, Type};
use crate::text::Symbol;

/// The way from two whole types down to the parts that differ.
#[derive(Clone, Debug, Default)]
pub struct Clash {
    /// Innermost first.
    pub trace: Vec<Mismatch>,
}

#[derive(Clone, Debug)]
pub enum Mismatch {
    Types {
        found: Type,
        expected: Type,
    },
    /// `inner` would have to equal a type that contains it.
    Occurs {
        inner: Type,
        outer: Type,
    },
    /// A type would be mentioned by a variable that is older than it.
    Escape(Path),
    /// Likewise a module type, in the type of a first-class module.
    ModuleTypeEscape(Path),
    /// The module types of these two package types differ.
    Packages {
        found: Type,
        expected: Type,
    },
    /// This node relies on an equation, and would be reachable from outside its case.
    Ambiguous(Type),
    /// A universal variable would be mentioned outside its quantifier.
    UniversalEscape(Type),
    Labels {
        found: Label,
        expected: Label,
    },
    Tags(TagMismatch),
    Methods(MethodMismatch),
}

#[derive(Clone, Copy, Debug)]
pub enum MethodMismatch {
    Type {
        name: Symbol,
        found: Type,
        expected: Type,
    },
    /// The object type on this side lacks the method, and can't get it.
    Missing(Side, Symbol),
    /// The other methods of this side are those of a private type, and the other side has none.
    AbstractRow(Side),
    /// The type of `self` met a closed one, which would leave no room for a subclass.
    ClosedSelf,
}

#[derive(Clone, Debug)]
pub enum TagMismatch {
    /// The two disagree on the argument of this tag.
    Argument(Symbol),
    NoIntersection,
    SameHash(Symbol, Symbol),
    /// The row on this side is closed, and lacks these tags.
    NotAllowed(Side, Vec<Symbol>),
    /// The row on this side may not change, because of its `rest`, yet would have to gain or
    /// settle these tags, or else be closed.
    Fixed {
        side: Side,
        rest: Type,
        tags: Vec<Symbol>,
    },
    /// The tag is present on the other side, and only possible on this one.
    NotGuaranteed(Side, Symbol),
    /// The row on this side is open, and the other is closed.
    Open(Side),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Found,
    Expected,
}

impl Clash {
    pub fn within(mut self, outer: Mismatch) -> Clash {
        self.trace.push(outer);
        self
    }

    /// The same clash, with what was found and what was expected exchanged.
    pub fn swapped(mut self) -> Clash {
        for mismatch in &mut self.trace {
            match mismatch {
                Mismatch::Types { found, expected }
                | Mismatch::Packages { found, expected }
                | Mismatch::Methods(MethodMismatch::Type { found, expected, .. }) => {
                    std::mem::swap(found, expected)
                }
                Mismatch::Labels { found, expected } => std::mem::swap(found, expected),
                Mismatch::Tags(
                    TagMismatch::NotAllowed(side, _)
                    | TagMismatch::Fixed { side, .. }
                    | TagMismatch::NotGuaranteed(side, _)
                    | TagMismatch::Open(side),
                )
                | Mismatch::Methods(
                    MethodMismatch::Missing(side, _) | MethodMismatch::AbstractRow(side),
                ) => *side = side.other(),
                _ => {}
            }
        }
        self
    }

    /// The innermost two types that differ.
    pub fn innermost(&self) -> Option<(Type, Type)> {
        self.trace.iter().find_map(Mismatch::types)
    }

    /// The two whole types.
    pub fn outermost(&self) -> Option<(Type, Type)> {
        self.trace.iter().rev().find_map(Mismatch::types)
    }
}

impl Mismatch {
    pub fn types(&self) -> Option<(Type, Type)> {
        match *self {
            Mismatch::Types { found, expected } => Some((found, expected)),
            _ => None,
        }
    }
}

impl From<Mismatch> for Clash {
    fn from(mismatch: Mismatch) -> Clash {
        Clash { trace: vec![mismatch] }
    }
}

impl From<TagMismatch> for Clash {
    fn from(mismatch: TagMismatch) -> Clash {
        Mismatch::Tags(mismatch).into()
    }
}

impl From<MethodMismatch> for Clash {
    fn from(mismatch: MethodMismatch) -> Clash {
        Mismatch::Methods(mismatch).into()
    }
}

impl Side {
    pub fn other(self) -> Side {
        match self {
            Side::Found => Side::Expected,
            Side::Expected => Side::Found,
        }
    }
}
