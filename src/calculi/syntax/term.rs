//! The tree of a term.

use std::cell::Cell;
use std::mem;
use std::rc::Rc;

use crate::calculi::types::Type;
use crate::control::dismantle;
use crate::text::{Span, Symbol};

pub struct Term {
    pub kind: Kind,
    pub span: Span,
    /// Whether it was made from the parameters or the result type before a `=` or a `->`, so that
    /// its span is no term by itself.
    pub is_implied: bool,
}

pub enum Kind {
    Int(i64),
    Bool(bool),
    Unit,
    Variable(Symbol),
    Unary(Unary, Rc<Term>),
    Binary(Binary, Rc<Term>, Rc<Term>),
    If { condition: Rc<Term>, then: Rc<Term>, otherwise: Rc<Term> },
    Function(Parameter, Rc<Term>),
    Let(Binding, Rc<Term>),
    Record(Vec<(Symbol, Rc<Term>)>),
    Exception(Tag, Rc<Term>),
    Try { body: Rc<Term>, tag: Tag, parameter: Parameter, handler: Rc<Term> },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unary {
    Not,
    IsZero,
    Negate,
    Ref,
    Get,
    Raise,
    Project(Symbol),
    Ascribe(Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Apply,
    Set,
    Sequence,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: Symbol,
    pub annotation: Option<Type>,
    pub span: Span,
}

/// `let name = value`. At the prompt, a term on its own is a binding of `_`.
pub struct Binding {
    pub name: Symbol,
    pub is_recursive: bool,
    pub value: Rc<Term>,
}

/// `#Name@Type`. Two exceptions are the same only if they agree in both.
#[derive(Clone)]
pub struct Tag {
    pub name: Symbol,
    pub annotation: Option<Type>,
    /// The type that it carries, written or not, in canonical form. The checker fills it in.
    pub carried: Cell<Option<Type>>,
}

impl Term {
    pub fn new(kind: Kind, span: Span) -> Rc<Term> {
        Rc::new(Term { kind, span, is_implied: false })
    }

    pub fn implied(kind: Kind, span: Span) -> Rc<Term> {
        Rc::new(Term { kind, span, is_implied: true })
    }

    /// In reading order.
    pub fn children(&self) -> Vec<&Rc<Term>> {
        match &self.kind {
            Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Variable(_) => Vec::new(),
            Kind::Unary(_, only) | Kind::Function(_, only) | Kind::Exception(_, only) => vec![only],
            Kind::Binary(_, first, second)
            | Kind::Let(Binding { value: first, .. }, second)
            | Kind::Try { body: first, handler: second, .. } => vec![first, second],
            Kind::If { condition, then, otherwise } => vec![condition, then, otherwise],
            Kind::Record(fields) => fields.iter().map(|(_, field)| field).collect(),
        }
    }

    /// The parameter and the body, if it is a function under any ascriptions.
    pub fn function(&self) -> Option<(&Parameter, &Rc<Term>)> {
        let mut term = self;
        while let Kind::Unary(Unary::Ascribe(_), inner) = &term.kind {
            term = inner;
        }
        if let Kind::Function(parameter, body) = &term.kind {
            Some((parameter, body))
        } else {
            None
        }
    }
}

impl Drop for Term {
    fn drop(&mut self) {
        dismantle(mem::replace(&mut self.kind, Kind::Unit));
    }
}

impl Binding {
    pub fn is_anonymous(&self) -> bool {
        self.name == "_"
    }
}

impl Binary {
    /// As OCaml spells it.
    pub fn sign(self) -> &'static str {
        match self {
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::Divide => "/",
            Binary::Less => "<",
            Binary::LessOrEqual => "<=",
            Binary::Greater => ">",
            Binary::GreaterOrEqual => ">=",
            Binary::Equal => "=",
            Binary::NotEqual => "<>",
            Binary::And => "&&",
            Binary::Or => "||",
            Binary::Apply => "",
            Binary::Set => ":=",
            Binary::Sequence => ";",
        }
    }

    /// The type of both operands, and that of the result, where the operator fixes them.
    pub fn signature(self) -> Option<(Type, Type)> {
        use Binary::*;
        match self {
            Add | Subtract | Multiply | Divide => Some((Type::int(), Type::int())),
            Less | LessOrEqual | Greater | GreaterOrEqual | Equal | NotEqual => {
                Some((Type::int(), Type::bool()))
            }
            And | Or => Some((Type::bool(), Type::bool())),
            Apply | Set | Sequence => None,
        }
    }
}

impl Unary {
    /// The type of the operand, and that of the result, where the operator fixes them.
    pub fn signature(self) -> Option<(Type, Type)> {
        match self {
            Unary::Not => Some((Type::bool(), Type::bool())),
            Unary::IsZero => Some((Type::int(), Type::bool())),
            Unary::Negate => Some((Type::int(), Type::int())),
            Unary::Ascribe(written) => Some((written, written)),
            Unary::Ref | Unary::Get | Unary::Raise | Unary::Project(_) => None,
        }
    }
}
