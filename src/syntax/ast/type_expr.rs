//! Types as they are written.

use std::mem;

use super::{Attributes, Label, LongName, Name, ObjectField, OtherFields};
use crate::control::{descend, dismantle};
use crate::text::{Span, Spanned, Symbol};

/// Unlike an expression's, a type's span leaves out the parentheses around it.
#[derive(Debug)]
pub struct TypeExpr {
    pub kind: TypeExprKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum TypeExprKind {
    /// `_`
    Any,
    /// `'a`, without its quote.
    Variable(Symbol),
    /// `l:a -> b`. An optional argument's type is as written, without `option`.
    Arrow(Label, Box<TypeExpr>, Box<TypeExpr>),
    /// Two or more.
    Tuple(Vec<TypeExpr>),
    /// `(a, b) M.t`
    Constructor(Spanned<LongName>, Vec<TypeExpr>),
    /// `t as 'a`
    Alias(Box<TypeExpr>, Name),
    /// `` [ `A | `B of t ] ``
    Variant { fields: Vec<RowField>, bound: RowBound },
    /// `'a 'b. t`, with at least one variable: in a `let`, a `val`, a record field or a method.
    Poly(Vec<Name>, Box<TypeExpr>),
    /// `< m : t; .. >`
    Object { fields: Vec<ObjectField>, others: OtherFields },
    /// `(a, b) #c`
    Class(Spanned<LongName>, Vec<TypeExpr>),
    /// `(module S with type t = u)`
    Package(PackageType),
    /// `M.(t)`
    Open(Spanned<LongName>, Box<TypeExpr>),
}

#[derive(Clone, Debug)]
pub struct PackageType {
    pub name: Spanned<LongName>,
    pub constraints: Vec<(Spanned<LongName>, TypeExpr)>,
}

#[derive(Clone, Debug)]
pub enum RowField {
    /// `` `A of t & u ``. It is `constant` when written `` `A `` or `` `A of & t ``.
    Tag { name: Name, constant: bool, arguments: Vec<TypeExpr> },
    /// The tags of another type.
    Inherit(TypeExpr),
}

#[derive(Clone, Debug)]
pub enum RowBound {
    /// `[ … ]`
    Exactly,
    /// `[> … ]`
    AtLeast,
    /// `` [< … > `A `B ] ``
    AtMost { present: Vec<Symbol> },
}

impl TypeExpr {
    pub fn new(kind: TypeExprKind, span: Span) -> TypeExpr {
        TypeExpr { kind, span, attributes: Vec::new() }
    }

    /// Adds attributes that are written after it.
    pub fn marked(mut self, attributes: Attributes) -> TypeExpr {
        self.attributes.extend(attributes);
        self
    }

    /// Leaves a wildcard behind.
    pub fn take_kind(&mut self) -> TypeExprKind {
        mem::replace(&mut self.kind, TypeExprKind::Any)
    }
}

// A chain of arrows is as deep as it is long, so a derived `Clone` or `Drop` would overflow the
// stack.
impl Clone for TypeExpr {
    fn clone(&self) -> TypeExpr {
        TypeExpr::new(descend(|| self.kind.clone()), self.span).marked(self.attributes.clone())
    }
}

impl Drop for TypeExpr {
    fn drop(&mut self) {
        if !matches!(self.kind, TypeExprKind::Any | TypeExprKind::Variable(_)) {
            dismantle(self.take_kind());
        }
    }
}
