//! Watching the checker at work. Every explanation is a record of these events.

use crate::syntax::ast;
use crate::text::{Span, Symbol};
use crate::types::{Ident, Type, Types, Watcher};

/// Sees each event while the types are as they were then. As a [`Watcher`], it also sees the
/// steps that solve each constraint.
pub trait Observer: Watcher {
    fn event(&self, types: &Types, event: Event<'_>);
}

/// After an error there are no more events, so some `Enter` may lack its `Leave`.
#[derive(Clone, Copy, Debug)]
pub enum Event<'e> {
    /// The expression will get the type `expected`, or an instance if that is an annotation's.
    EnterExpr {
        expr: &'e ast::Expr,
        expected: Type,
    },
    LeaveExpr {
        expr: &'e ast::Expr,
        ty: Type,
    },
    EnterPattern {
        pattern: &'e ast::Pattern,
        expected: Type,
    },
    LeavePattern,
    /// About to be solved.
    Constraint {
        found: Type,
        expected: Type,
        reason: Reason,
    },
    /// A variable comes into scope. For a `let` without `rec`, that is after its generalisation.
    Bind {
        ident: Ident,
        span: Span,
        ty: Type,
    },
    /// A value, constructor or field is used at `span`. `variables` pairs each quantified variable
    /// of `scheme` with its fresh copy. A constructor or a field is shown as a function.
    Instantiate {
        name: Symbol,
        span: Span,
        /// Where the name was bound.
        binder: Span,
        scheme: Type,
        instance: Type,
        variables: &'e [(Type, Type)],
    },
    /// The type of the expression at `span`, bound by `let` or inspected by `match`, is about to be
    /// generalised. Its variables at `Types::level` or below are free in the environment.
    /// `expansive` is the part that is not a value, which brings in the value restriction.
    Generalizing {
        span: Span,
        ty: Type,
        expansive: Option<Span>,
    },
    /// The variables that were generalised are now generic.
    Generalized {
        span: Span,
        ty: Type,
    },
}

/// Why a constraint was raised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason {
    pub span: Span,
    pub rule: Rule,
    pub because: Option<Because>,
}

/// The typing rule of the expression or pattern at a constraint's span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Variable,
    Constant,
    /// A `fun` or `function` has an arrow type.
    Function,
    /// What is applied has an arrow type.
    Callee,
    /// An application has its function's result type.
    Application,
    /// An argument whose type was inferred on its own has the type of its parameter.
    Argument,
    /// A name defined by `let rec` has the outline of its definition: an arrow for each parameter.
    Recursion,
    Tuple,
    List,
    Constructor,
    Tag,
    Record,
    /// The left of `.f` has the field's record type.
    FieldOwner,
    Field,
    Array,
    /// The branches of an `if` have one type.
    Branches,
    /// A loop, an assignment or an `assert` has type `unit`.
    Statement,
    Lazy,
    Annotation,
    Coercion,
    /// Both sides of `|` give a variable the same type.
    OrPattern,
    /// A pattern has the type of what it matches.
    Pattern,
    BindingOperator,
    /// An `object … end`, a `new` or a copy of `self` has its object type.
    Object,
    /// The left of `#m` has that method.
    Receiver,
    /// `e#m` has the type of the method.
    Method,
}

/// Where a construct itself demands a type, OCaml's message says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Because {
    IfCondition,
    IfWithoutElse,
    WhileCondition,
    ForStart,
    ForStop,
    AssertCondition,
    /// This and the bodies of loops demand `unit` under `-strict-sequence` only.
    Sequence,
    WhileBody,
    ForBody,
    Guard,
}

impl Reason {
    pub fn new(span: Span, rule: Rule) -> Reason {
        Reason { span, rule, because: None }
    }
}
