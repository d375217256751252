//! Patterns.

use std::mem;

use super::{Attributes, Literal, LongName, ModuleName, Name, TypeExpr};
use crate::control::{descend, dismantle};
use crate::text::{Span, Spanned, Symbol};

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    /// `_`
    Any,
    Variable(Name),
    /// `p as x`
    Alias(Box<Pattern>, Name),
    Literal(Literal),
    /// `'a' .. 'z'`. Bounds that aren't characters are a type error.
    Range(Spanned<Literal>, Spanned<Literal>),
    /// Two or more.
    Tuple(Vec<Pattern>),
    /// `C`, `C p`, and `()`, `true`, `false` and `[]`. `a :: b` is `(::)` applied to a tuple.
    Construct(Spanned<LongName>, Option<Box<Pattern>>),
    /// `(type a b) p`, which can only be the argument of a constructor.
    Existentials(Vec<Name>, Box<Pattern>),
    /// `[a; b]`, never empty.
    List(Vec<Pattern>),
    /// `` `Tag p ``
    Variant(Symbol, Option<Box<Pattern>>),
    /// `{ f = p; g; _ }`. A punned field holds its variable.
    Record {
        fields: Vec<(Spanned<LongName>, Pattern)>,
        others: OtherFields,
    },
    Array(Vec<Pattern>),
    /// `p | q`, nested to the left.
    Or(Box<Pattern>, Box<Pattern>),
    /// `(p : t)`
    Constraint(Box<Pattern>, Box<TypeExpr>),
    /// `#t`: every tag of a polymorphic variant type.
    TagsOf(Spanned<LongName>),
    Lazy(Box<Pattern>),
    Exception(Box<Pattern>),
    /// `effect p, k`
    Effect(Box<Pattern>, Box<Pattern>),
    /// `(module M)`
    Unpack(ModuleName),
    /// `M.(p)`
    Open(Spanned<LongName>, Box<Pattern>),
}

/// What a record pattern or an object type says of the fields that it does not name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OtherFields {
    /// It ends in `; _`, or in `; ..`.
    Ignored,
    Unmentioned,
}

impl Pattern {
    pub fn new(kind: PatternKind, span: Span) -> Pattern {
        Pattern { kind, span, attributes: Vec::new() }
    }

    /// Leaves a wildcard behind.
    pub fn take_kind(&mut self) -> PatternKind {
        mem::replace(&mut self.kind, PatternKind::Any)
    }
}

// A chain of `::` or `|` is as deep as it is long, so a derived `Clone` or `Drop` would overflow the
// stack.
impl Clone for Pattern {
    fn clone(&self) -> Pattern {
        let kind = descend(|| self.kind.clone());
        Pattern { kind, span: self.span, attributes: self.attributes.clone() }
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        if !matches!(self.kind, PatternKind::Any | PatternKind::Variable(_)) {
            dismantle(self.take_kind());
        }
    }
}
