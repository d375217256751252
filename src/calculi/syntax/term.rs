//! The tree of a term.

use std::cell::Cell;
use std::mem;
use std::rc::Rc;

use crate::calculi::types::Type;
use crate::control::{descend, dismantle};
use crate::text::{Span, Symbol};

pub struct Term {
    pub kind: Kind,
    pub span: Span,
    /// Whether it was made from the parameters or the result type before a `=` or a `->`, so that
    /// its span is no term by itself.
    pub is_implied: bool,
    /// What a `ref`, an exception or a list was found to hold. `#step` checks the term again after
    /// each reduction, which may give the operand a smaller type, and this one must not change.
    pub holds: Cell<Option<Type>>,
}

#[derive(Clone)]
pub enum Kind {
    Int(i64),
    Bool(bool),
    Unit,
    Variable(Symbol),
    Unary(Unary, Rc<Term>),
    Binary(Binary, Rc<Term>, Rc<Term>),
    If {
        condition: Rc<Term>,
        then: Rc<Term>,
        otherwise: Rc<Term>,
    },
    Function(Parameter, Rc<Term>),
    Let(Binding, Rc<Term>),
    Record(Vec<(Symbol, Rc<Term>)>),
    Exception(Tag, Rc<Term>),
    Try {
        body: Rc<Term>,
        tag: Tag,
        parameter: Parameter,
        handler: Rc<Term>,
    },
    /// Two or more.
    Tuple(Vec<Rc<Term>>),
    List(Vec<Rc<Term>>),
    Match(Rc<Term>, Vec<(Pattern, Rc<Term>)>),
    /// `let (x, y) = value in body`
    Unpack {
        pattern: Pattern,
        value: Rc<Term>,
        body: Rc<Term>,
    },
    /// `let rec f = … and g = … in body`
    Recursion(Vec<Binding>, Rc<Term>),
    /// `x := e`, where `x` is a variable and no cell.
    Assign(Symbol, Rc<Term>),
    While(Rc<Term>, Rc<Term>),
    /// `fun [a] -> e`
    TypeFunction(Symbol, Rc<Term>),
}

#[derive(Clone)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum PatternKind {
    /// `_` is a name that no term can mention.
    Name(Symbol),
    Int(i64),
    Bool(bool),
    Tuple(Vec<Pattern>),
    List(Vec<Pattern>),
    Cons(Box<[Pattern; 2]>),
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
    /// `car`
    Head,
    /// `cdr`
    Tail,
    /// `null?`
    IsEmpty,
    /// `e [t]`
    Instantiate(Type),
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
    /// `r := e`, which gives the value of `e`, as in D.
    Set,
    /// `r := e`, which gives `()`, as in OCaml.
    Store,
    Cons,
    Sequence,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: Symbol,
    pub annotation: Option<Type>,
    pub span: Span,
}

/// `let name = value`. At the prompt, a term on its own is a binding of `_`.
#[derive(Clone)]
pub struct Binding {
    pub name: Symbol,
    pub is_recursive: bool,
    pub value: Rc<Term>,
}

/// What one `let` at the prompt defines, or a term on its own.
#[derive(Clone)]
pub struct Definition {
    pub binding: Binding,
    /// The names of `let x = a and y = b`, or of `let (x, y) = e`. The binding is then anonymous,
    /// and its value is the tuple of theirs, or that of the only one.
    pub several: Vec<Symbol>,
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
        Rc::new(Term { kind, span, is_implied: false, holds: Cell::new(None) })
    }

    pub fn implied(kind: Kind, span: Span) -> Rc<Term> {
        Rc::new(Term { kind, span, is_implied: true, holds: Cell::new(None) })
    }

    /// In reading order.
    pub fn children(&self) -> Vec<&Rc<Term>> {
        match &self.kind {
            Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Variable(_) => Vec::new(),
            Kind::Unary(_, only)
            | Kind::Function(_, only)
            | Kind::Exception(_, only)
            | Kind::Assign(_, only)
            | Kind::TypeFunction(_, only) => vec![only],
            Kind::Binary(_, first, second)
            | Kind::Let(Binding { value: first, .. }, second)
            | Kind::While(first, second)
            | Kind::Unpack { value: first, body: second, .. }
            | Kind::Try { body: first, handler: second, .. } => vec![first, second],
            Kind::If { condition, then, otherwise } => vec![condition, then, otherwise],
            Kind::Record(fields) => fields.iter().map(|(_, field)| field).collect(),
            Kind::Tuple(parts) | Kind::List(parts) => parts.iter().collect(),
            Kind::Match(subject, cases) => {
                std::iter::once(subject).chain(cases.iter().map(|(_, body)| body)).collect()
            }
            Kind::Recursion(bindings, body) => {
                bindings.iter().map(|binding| &binding.value).chain([body]).collect()
            }
        }
    }

    /// The parameter and the body, if it is a function under any ascriptions. The parameter of a
    /// function of a type is called `[a]`, which keeps it apart from the names of values.
    pub fn function(&self) -> Option<(Symbol, &Rc<Term>)> {
        let mut term = self;
        while let Kind::Unary(Unary::Ascribe(_), inner) = &term.kind {
            term = inner;
        }
        match &term.kind {
            Kind::Function(parameter, body) => Some((parameter.name, body)),
            Kind::TypeFunction(variable, body) => Some((type_parameter(*variable), body)),
            _ => None,
        }
    }

    /// The pattern and the body of `fun (x, y) -> e`, which is parsed as a function that unpacks
    /// its argument.
    pub fn function_of_pattern(&self) -> Option<(&Pattern, &Rc<Term>)> {
        match &self.kind {
            Kind::Function(_, inner)
                if inner.is_implied
                    && let Kind::Unpack { pattern, body, .. } = &inner.kind =>
            {
                Some((pattern, body))
            }
            _ => None,
        }
    }
}

pub fn type_parameter(variable: Symbol) -> Symbol {
    Symbol::new(&format!("[{variable}]"))
}

impl Pattern {
    pub fn parts(&self) -> &[Pattern] {
        match &self.kind {
            PatternKind::Name(_) | PatternKind::Int(_) | PatternKind::Bool(_) => &[],
            PatternKind::Tuple(parts) | PatternKind::List(parts) => parts,
            PatternKind::Cons(parts) => &parts[..],
        }
    }

    /// From left to right.
    pub fn names(&self) -> Vec<Symbol> {
        match self.kind {
            PatternKind::Name(name) => vec![name],
            _ => descend(|| self.parts().iter().flat_map(Pattern::names).collect()),
        }
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        dismantle(mem::replace(&mut self.kind, PatternKind::Int(0)));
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
            Binary::Set | Binary::Store => ":=",
            Binary::Cons => "::",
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
            Apply | Set | Store | Cons | Sequence => None,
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
            _ => None,
        }
    }
}
