//! The typed tree. Names are resolved, annotations are gone, and each node has its type.

mod module;
mod object;
mod query;

use std::mem;
use std::rc::Rc;

pub use module::*;
pub use object::*;

use crate::control::{descend, dismantle};
pub use crate::syntax::ast::{Direction, RecFlag};
use crate::text::{Span, Symbol};
use crate::types::{Constructor, Field, Ident, Path, Primitive, Type};

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Variable(Reference),
    /// A name declared by `external`.
    Primitive(Primitive),
    Constant(Constant),
    Let {
        rec_flag: RecFlag,
        bindings: Vec<Binding>,
        body: Box<Expr>,
    },
    /// `let module`, `let exception`, and `let open` of a module that is not a path.
    LetItem(Box<StructureItem>, Box<Expr>),
    Function(Box<Function>),
    /// The arguments are in the order of the function's parameters, and an optional one is already
    /// a `Some` or a `None`. A gap is a parameter that was skipped, for the result to wait for.
    Apply {
        function: Box<Expr>,
        arguments: Vec<Option<Expr>>,
    },
    /// Cases may have `exception` patterns, at the top or under a top-level `|`.
    Match {
        scrutinee: Box<Expr>,
        cases: Vec<Case>,
    },
    Try {
        body: Box<Expr>,
        handlers: Vec<Case>,
    },
    /// A `Match` or a `Try` that has cases for effects too. Each is for a pair: the effect, and its
    /// continuation.
    Handle {
        handled: Box<Expr>,
        effects: Vec<Case>,
    },
    /// `(module m)`
    Pack(Box<ModuleExpr>),
    /// `[%extension_constructor C]`
    ExtensionConstructor(Path),
    Tuple(Vec<Expr>),
    /// With as many arguments as the constructor has.
    Construct(Rc<Constructor>, Vec<Expr>),
    /// `[a; b]`, never empty.
    List(Vec<Expr>),
    Variant(Symbol, Option<Box<Expr>>),
    /// Every field in the order of the declaration, with no value if it is kept from `base`.
    Record {
        fields: Vec<(Rc<Field>, Option<Expr>)>,
        base: Option<Box<Expr>>,
    },
    Field(Box<Expr>, Rc<Field>),
    SetField(Box<Expr>, Rc<Field>, Box<Expr>),
    Array(Vec<Expr>),
    If {
        condition: Box<Expr>,
        then_branch: Box<Expr>,
        else_branch: Option<Box<Expr>>,
    },
    Sequence(Box<Expr>, Box<Expr>),
    While {
        condition: Box<Expr>,
        body: Box<Expr>,
    },
    For {
        index: Ident,
        from: Box<Expr>,
        to: Box<Expr>,
        direction: Direction,
        body: Box<Expr>,
    },
    /// With the place that `Assert_failure` names, which leaves out brackets and annotations.
    Assert(Box<Expr>, Span),
    Lazy(Box<Expr>),
    Object(Box<ObjectExpr>),
    /// A result of a `[@tail_mod_cons]` function.
    Delivered(Delivery, Box<Expr>),
    /// The dot of a refutation case, or a hole. It is never run.
    Unreachable,
}

/// Where a value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reference {
    /// Bound by a pattern or an `include`, in this phrase or an earlier one.
    Bound(Ident),
    /// In the module at this path: see `Components::slot`.
    Member(Path, Symbol),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Int(i64),
    Char(u8),
    /// With its spelling, which an example of a missing case repeats.
    Float(f64, Symbol),
    String(Rc<[u8]>),
    Int32(i32),
    Int64(i64),
    Nativeint(i64),
    /// An immutable block with this tag. Only format strings make them.
    Block(u32, Vec<Constant>),
}

#[derive(Debug)]
pub struct Binding {
    /// Under `rec`, a variable.
    pub pattern: Pattern,
    pub value: Expr,
    /// The part of `value` that is not a value, if the value restriction applied.
    pub expansive: Option<Span>,
    pub twin: Option<Twin>,
}

/// The form of a `[@tail_mod_cons]` function that stores its result, and does not return it.
#[derive(Clone, Copy, Debug)]
pub struct Twin {
    pub ident: Ident,
    /// Not counting the block and the index that it takes first.
    pub arity: usize,
}

/// How a [`Twin`] gets a result to where it is wanted.
#[derive(Debug)]
pub enum Delivery {
    Store,
    /// The result is a call, and this twin of the callee is left to store it.
    Call(Ident),
    /// The result is a block with a hole at this slot, which the expression then fills.
    Fill(u32, Box<Expr>),
}

/// No pattern is matched and no default is evaluated until every parameter has its argument.
#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Parameter>,
    pub body: FunctionBody,
}

#[derive(Debug)]
pub struct Parameter {
    /// With a default, the argument is an option and the pattern matches its content.
    pub default: Option<Expr>,
    pub pattern: Pattern,
    pub span: Span,
}

#[derive(Debug)]
pub enum FunctionBody {
    Expr(Expr),
    /// One more parameter, which is matched against the cases.
    Cases {
        cases: Vec<Case>,
        span: Span,
    },
}

#[derive(Debug)]
pub struct Case {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum PatternKind {
    Any,
    Variable(Ident),
    Alias(Box<Pattern>, Ident),
    Constant(Constant),
    /// Characters from the first to the second, which is not below it.
    Range(u8, u8),
    Tuple(Vec<Pattern>),
    /// With as many arguments as the constructor has.
    Construct(Rc<Constructor>, Vec<Pattern>),
    /// Its row is the head of the pattern's type.
    Variant(Symbol, Option<Box<Pattern>>),
    /// The fields that are written, in the order of the declaration.
    Record(Vec<(Rc<Field>, Pattern)>),
    Array(Vec<Pattern>),
    /// Both sides bind the same identifiers.
    Or(Box<Pattern>, Box<Pattern>),
    Lazy(Box<Pattern>),
    Exception(Box<Pattern>),
}

impl Expr {
    pub fn take_kind(&mut self) -> ExprKind {
        mem::replace(&mut self.kind, ExprKind::Unreachable)
    }
}

impl Pattern {
    pub fn children(&self) -> Vec<&Pattern> {
        match &self.kind {
            PatternKind::Any
            | PatternKind::Variable(_)
            | PatternKind::Constant(_)
            | PatternKind::Range(..) => Vec::new(),
            PatternKind::Alias(inner, _)
            | PatternKind::Lazy(inner)
            | PatternKind::Exception(inner) => {
                vec![inner]
            }
            PatternKind::Tuple(parts)
            | PatternKind::Construct(_, parts)
            | PatternKind::Array(parts) => parts.iter().collect(),
            PatternKind::Variant(_, argument) => argument.as_deref().into_iter().collect(),
            PatternKind::Record(fields) => fields.iter().map(|(_, pattern)| pattern).collect(),
            PatternKind::Or(left, right) => vec![left, right],
        }
    }

    /// Visits the pattern and all its parts, parents first.
    pub fn walk<'p>(&'p self, visit: &mut impl FnMut(&'p Pattern)) {
        visit(self);
        descend(|| self.children().into_iter().for_each(|child| child.walk(visit)));
    }
}

// A tree is as deep as a chain of `let` or `::` is long, so a derived `Clone` or `Drop` would
// overflow the stack.
impl Drop for Expr {
    fn drop(&mut self) {
        if !matches!(
            self.kind,
            ExprKind::Variable(_) | ExprKind::Constant(_) | ExprKind::Unreachable
        ) {
            dismantle(self.take_kind());
        }
    }
}

impl Clone for Pattern {
    fn clone(&self) -> Pattern {
        Pattern { kind: descend(|| self.kind.clone()), ty: self.ty, span: self.span }
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        if !matches!(self.kind, PatternKind::Any | PatternKind::Variable(_)) {
            dismantle(mem::replace(&mut self.kind, PatternKind::Any));
        }
    }
}
