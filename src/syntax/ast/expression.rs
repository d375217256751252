//! Expressions.

use std::mem;

use super::{
    Attribute, Attributes, ClassBody, ExtensionConstructor, Label, Literal, LongName, ModuleExpr,
    ModuleName, Name, Open, Pattern, RecFlag, TypeExpr,
};
use crate::control::{descend, dismantle};
use crate::text::{Span, Spanned, Symbol};

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    pub attributes: Attributes,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `x`, `M.x`, `(+)`. The name's span leaves out parentheses around the expression.
    Variable(Spanned<LongName>),
    /// A sign before a number is part of the literal.
    Literal(Literal),
    /// `let rec p = e and … in body`
    Let {
        rec_flag: RecFlag,
        bindings: Vec<Binding>,
        body: Box<Expr>,
    },
    /// `fun p q -> e`, `function …`, and the right side of `let f p q = e`.
    Function(Box<Function>),
    /// `fun (type a) -> e`, when no value parameter stands beside the types.
    NewType(Name, Box<Expr>),
    Apply {
        function: Box<Expr>,
        arguments: Vec<Argument>,
        notation: Notation,
    },
    Match(Box<Expr>, Vec<Case>),
    Try(Box<Expr>, Vec<Case>),
    /// Two or more.
    Tuple(Vec<Expr>),
    /// `C`, `C e`, and `()`, `true`, `false` and `[]`. `a :: b` is `(::)` applied to a tuple.
    Construct(Spanned<LongName>, Option<Box<Expr>>),
    /// `[a; b]`, never empty.
    List(Vec<Expr>),
    /// `` `Tag e ``
    Variant(Symbol, Option<Box<Expr>>),
    /// `{ base with f = e; g }`. A punned field holds the variable it stands for.
    Record {
        fields: Vec<(Spanned<LongName>, Expr)>,
        base: Option<Box<Expr>>,
    },
    /// `e.f`
    Field(Box<Expr>, Spanned<LongName>),
    /// `e.f <- v`
    SetField(Box<Expr>, Spanned<LongName>, Box<Expr>),
    Array(Vec<Expr>),
    If {
        condition: Box<Expr>,
        then_branch: Box<Expr>,
        else_branch: Option<Box<Expr>>,
    },
    /// `a; b`, nested to the right.
    Sequence(Box<Expr>, Box<Expr>),
    While {
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    For {
        index: Box<Pattern>,
        from: Box<Expr>,
        to: Box<Expr>,
        direction: Direction,
        body: Box<Expr>,
    },
    /// `(e : t)`
    Constraint(Box<Expr>, Box<TypeExpr>),
    /// `(e : from :> to)`
    Coerce {
        expr: Box<Expr>,
        from: Option<Box<TypeExpr>>,
        to: Box<TypeExpr>,
    },
    /// `object … end`
    Object(Box<ClassBody>),
    /// `new c`
    New(Spanned<LongName>),
    /// `e#m`
    Send(Box<Expr>, Name),
    /// `{< x = e >}`. A punned field holds the variable it stands for.
    CopySelf(Vec<(Name, Expr)>),
    /// `x <- e`
    SetInstanceVariable(Name, Box<Expr>),
    /// `let module M = m in e`
    LetModule(ModuleName, Box<ModuleExpr>, Box<Expr>),
    /// `let exception E in e`
    LetException(Box<ExtensionConstructor>, Box<Expr>),
    /// `let open M in e` and `M.(e)`
    Open(Box<Open<ModuleExpr>>, Box<Expr>),
    /// `let* p = e and* q = f in body`: the `let*` first, then each `and*`.
    LetOperator {
        bindings: Vec<OperatorBinding>,
        body: Box<Expr>,
    },
    /// The span is the place that `Assert_failure` gives: with `begin`, without parentheses.
    Assert(Box<Expr>, Span),
    Lazy(Box<Expr>),
    /// `(module m)`
    Pack(Box<ModuleExpr>),
    /// `[%name payload]`
    Extension(Box<Attribute>),
    /// The dot of a refutation case, `| p -> .`
    Unreachable,
    /// Takes any type. No source produces it: explanations put it in place of a suspect.
    Hole,
}

/// How an application was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `f a b`
    Plain,
    /// `a + b`
    Infix,
    /// `!r`, and `-x`, whose function is `~-`.
    Prefix,
    /// `a.(i)` is `Array.get a i`, `s.[i] <- c` is `String.set s i c`, `t.%(k)` is `(.%()) t k`.
    Index,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub label: Label,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

/// `pattern when guard -> body`
#[derive(Clone, Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

/// `fun parameters : constraint -> body`. Unless the body is cases, a parameter takes a value.
#[derive(Clone, Debug)]
pub struct Function {
    pub parameters: Vec<Parameter>,
    pub constraint: Option<TypeConstraint>,
    pub body: FunctionBody,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub kind: ParameterKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ParameterKind {
    /// `p`, `~l:p`, `?l:(p = default)`
    Value { label: Label, default: Option<Box<Expr>>, pattern: Pattern },
    /// `(type a)`
    NewType(Name),
}

#[derive(Clone, Debug)]
pub enum FunctionBody {
    Expr(Expr),
    /// `function cases`. The span starts at that keyword.
    Cases {
        cases: Vec<Case>,
        span: Span,
        attributes: Attributes,
    },
}

#[derive(Clone, Debug)]
pub enum TypeConstraint {
    /// `: t`
    Type(TypeExpr),
    /// `: from :> to`
    Coerce { from: Option<TypeExpr>, to: TypeExpr },
}

/// `pattern : constraint = value`. In `let f x : t = e`, `x` and `t` belong to the value.
#[derive(Clone, Debug)]
pub struct Binding {
    pub pattern: Pattern,
    pub constraint: Option<BindingConstraint>,
    pub value: Expr,
    pub attributes: Attributes,
    /// The `(** comment *)` beside a top-level binding, delimiters included.
    pub doc: Option<Span>,
    /// From its `let` or `and`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum BindingConstraint {
    /// `: t`, or `: 'a. t` with a [`TypeExprKind::Poly`](super::TypeExprKind::Poly).
    Type(TypeExpr),
    /// `: type a b. t`
    LocallyAbstract(Vec<Name>, TypeExpr),
    /// `: from :> to`
    Coerce { from: Option<TypeExpr>, to: TypeExpr },
}

/// `let* pattern = value`, or the same with `and*`.
#[derive(Clone, Debug)]
pub struct OperatorBinding {
    pub operator: Name,
    pub pattern: Pattern,
    pub value: Expr,
    pub span: Span,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Expr {
        Expr { kind, span, attributes: Vec::new() }
    }

    /// Leaves a hole behind.
    pub fn take_kind(&mut self) -> ExprKind {
        mem::replace(&mut self.kind, ExprKind::Hole)
    }
}

// A chain of `let … in` is as deep as it is long, so a derived `Clone` or `Drop` would overflow the
// stack.
impl Clone for Expr {
    fn clone(&self) -> Expr {
        let kind = descend(|| self.kind.clone());
        Expr { kind, span: self.span, attributes: self.attributes.clone() }
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        if !matches!(self.kind, ExprKind::Variable(_) | ExprKind::Literal(_) | ExprKind::Hole) {
            dismantle(self.take_kind());
        }
    }
}
