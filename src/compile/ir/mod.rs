//! The untyped language between the typed tree and bytecode.
//!
//! It is a lambda calculus with blocks, jumps and primitive operations, in the line of Leroy's
//! *The ZINC experiment* (1990). Patterns, modules and labels are gone. `let f = function [] -> 0
//! | x :: _ -> x + 1` is, roughly,
//!
//! ```text
//! SetGlobal(f, Function([l], If(l, Integer(Add)[Field(0)[l], 1], 0)))
//! ```
//!
//! Whoever builds a term need not be clever: the back end removes aliases, builds constant blocks
//! once, keeps local `ref`s in registers, inlines, and finds the calls whose target is known.
//!
//! Values are laid out as in OCaml (see [`crate::runtime::tag`]).

mod walk;

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::control::descend;
pub use crate::runtime::bytecode::Elements;
pub use crate::runtime::{
    Builtin, Comparison, Global, Predefined, Primitive, Raising, Site, SiteKind,
};
use crate::types::Type;

#[derive(Debug)]
pub enum Term {
    Variable(Variable),
    Constant(Constant),
    /// Reads a global, which must have been set by the time this runs.
    Global(Global),
    /// Sets a global and gives `()`. A global is set at most once, so code compiled later treats
    /// it as a constant.
    SetGlobal(Global, Box<Term>),
    Function(Rc<Function>),
    /// Evaluates the arguments (one or more) from right to left, then the function.
    Apply(Box<Term>, Vec<Term>),
    /// Evaluates the operands from right to left.
    Operation(Operation, Vec<Term>),
    Let(Variable, Box<Term>, Box<Term>),
    /// Binds functions and values that passed the `let rec` check. A definition that mentions the
    /// group must end, after any `Let`, `LetRec` and `Sequence`, in a function, a `Block`, an
    /// `Array`, a constant, or a variable that it bound to one of those.
    LetRec(Vec<(Variable, Term)>, Box<Term>),
    /// Takes the first branch unless the condition is the integer 0. A block counts as true, so
    /// this also tells `_ :: _` from `[]` and `Some _` from `None`.
    If(Box<Term>, Box<Term>, Box<Term>),
    Switch(Box<Switch>),
    /// Chooses by the contents of a string; the last term is the default.
    StringSwitch(Box<Term>, Vec<(Vec<u8>, Term)>, Box<Term>),
    Catch(Box<Catch>),
    /// Jumps to the handler of an enclosing `Catch` of the same function, from any position,
    /// leaving any `Try` on the way.
    Exit(Label, Vec<Term>),
    /// `try body with variable -> handler`
    Try(Box<Term>, Variable, Box<Term>),
    Sequence(Box<Term>, Box<Term>),
    While(Box<Term>, Box<Term>),
    For(Box<For>),
    /// An `Apply` or an `Operation`, and where it is written.
    At(Site, Box<Term>),
}

/// A local name. Each is bound in one place only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(u64);

/// The name of a `Catch`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(u64);

/// A literal. A structured constant is written as an immutable `Block` of constants.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// Also characters, booleans, `()` and constructors without arguments.
    Int(i64),
    Float(f64),
    String(Vec<u8>),
    Int32(i32),
    Int64(i64),
    Nativeint(i64),
    /// The constructor of a predefined exception.
    Exception(Predefined),
    Builtin(Builtin),
}

/// A curried function, whose body runs once it has all of its (one or more) parameters.
#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Variable>,
    pub body: Term,
    /// The type that it was checked at, if a program wrote it. Only `#trace` asks.
    pub ty: Option<Type>,
    free: OnceCell<Vec<Variable>>,
}

/// A choice by the value of an integer or the tag of a block. The back end picks jump tables or
/// comparisons, so the cases may be sparse and in any order.
#[derive(Debug)]
pub struct Switch {
    pub scrutinee: Term,
    pub integers: Vec<(i64, Term)>,
    pub tags: Vec<(u8, Term)>,
    /// `None` promises that the cases are exhaustive.
    pub default: Option<Term>,
}

/// Runs `body`; an `Exit` to `label` inside it binds `parameters` and continues with `handler`.
#[derive(Debug)]
pub struct Catch {
    pub body: Term,
    pub label: Label,
    pub parameters: Vec<Variable>,
    pub handler: Term,
}

/// A `for` loop, which evaluates `first` and then `last`.
#[derive(Debug)]
pub struct For {
    pub counter: Variable,
    pub first: Term,
    pub last: Term,
    pub direction: Direction,
    pub body: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mutability {
    Immutable,
    Mutable,
}

/// An operation, always given exactly the operands shown. Those that only act give `()`.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    /// `[fields..]`: a block with this tag, `Mutable` if any field is. `ref x` is
    /// `Block(0, Mutable)[x]`, and `lazy e` is `Block(tag::LAZY, Mutable)[fun _ -> e]`.
    Block(u8, Mutability),
    /// `[block]`. `Immutable` promises that the field never changes.
    Field(u32, Mutability),
    /// `[block, value]`
    SetField(u32),
    /// `[floats..]`: a flat block of one or more floats.
    FloatRecord,
    /// `[flat block]`
    FloatField(u32),
    /// `[flat block, float]`
    SetFloatField(u32),
    /// `[reference]`: adds to the integer in a `ref`, as `incr` and `decr` do.
    OffsetRef(i32),
    /// `[value]`: whether it is an integer rather than a block.
    IsInt,
    /// `[boolean]`. `&&` and `||` are written with `If`.
    Not,
    /// `[left, right]`. Negation is `0 - x`.
    Integer(IntegerOperation),
    /// `[left, right]`
    Float(FloatOperation),
    /// `[float]`
    NegateFloat,
    /// `[integer]`
    FloatOfInt,
    /// `[float]`
    IntOfFloat,
    /// `[left, right]`: a boolean. `==` and `!=` are comparisons of `Compared::Integers`.
    Test(Comparison, Compared),
    /// `[left, right]`: -1, 0 or 1, as `compare` gives.
    Compare(Compared),
    /// `[elements..]`
    Array,
    /// `[array]`
    ArrayLength,
    /// `[array, index]`. Every access is checked.
    ArrayGet(Elements),
    /// `[array, index, value]`
    ArraySet(Elements),
    /// `[string]`. Strings and bytes are alike.
    StringLength,
    /// `[string, index]`
    StringGet,
    /// `[bytes, index, character]`
    StringSet,
    /// `[lazy value]`
    Force,
    /// `[exception]`. Raising anew what a `Try` of the same function caught is raising it again.
    Raise(Raising),
    /// `[name]`: a new exception constructor. It is the exception itself if that has no argument,
    /// and otherwise field 0 of `Block(0, _)[constructor, arguments..]`. Match it with `==`.
    NewException,
    /// `[arguments..]`, as many as the primitive's arity.
    Primitive(&'static Primitive),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntegerOperation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRightLogical,
    ShiftRightArithmetic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatOperation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// What the types say of a comparison's operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compared {
    Integers,
    Floats,
    Strings,
    /// Values of a type that has several constructors.
    Variants,
    Anything,
}

impl Operation {
    /// How a backtrace shows the operation, if an exception can come from it.
    pub fn site_kind(self) -> Option<SiteKind> {
        use Operation::*;
        match self {
            Raise(_) => Some(SiteKind::Raise),
            Force => Some(SiteKind::Call),
            Integer(IntegerOperation::Divide | IntegerOperation::Modulo)
            | Test(_, Compared::Variants | Compared::Anything)
            | Compare(Compared::Variants | Compared::Anything)
            | ArrayGet(_)
            | ArraySet(_)
            | StringGet
            | StringSet
            | Primitive(_) => Some(SiteKind::Operation),
            _ => None,
        }
    }
}

impl Term {
    pub const UNIT: Term = Term::int(0);

    pub const fn int(value: i64) -> Term {
        Term::Constant(Constant::Int(value))
    }

    pub fn string(text: impl Into<Vec<u8>>) -> Term {
        Term::Constant(Constant::String(text.into()))
    }

    pub fn function(parameters: Vec<Variable>, body: Term) -> Term {
        Term::Function(Function::new(parameters, body))
    }

    pub fn apply(function: Term, arguments: Vec<Term>) -> Term {
        Term::Apply(Box::new(function), arguments)
    }

    pub fn builtin(builtin: Builtin, arguments: Vec<Term>) -> Term {
        Term::apply(Term::Constant(Constant::Builtin(builtin)), arguments)
    }

    pub fn raise(raising: Raising, exception: Term) -> Term {
        Term::Operation(Operation::Raise(raising), vec![exception])
    }

    pub fn bind(variable: Variable, value: Term, body: Term) -> Term {
        Term::Let(variable, Box::new(value), Box::new(body))
    }

    pub fn branch(condition: Term, then: Term, otherwise: Term) -> Term {
        Term::If(Box::new(condition), Box::new(then), Box::new(otherwise))
    }

    pub fn sequence(first: Term, second: Term) -> Term {
        Term::Sequence(Box::new(first), Box::new(second))
    }
}

impl Function {
    pub fn new(parameters: Vec<Variable>, body: Term) -> Rc<Function> {
        Rc::new(Function {
            parameters,
            body: body.with_tail_calls(),
            ty: None,
            free: OnceCell::new(),
        })
    }

    pub fn of_type(ty: Type, parameters: Vec<Variable>, body: Term) -> Rc<Function> {
        Rc::new(Function {
            parameters,
            body: body.with_tail_calls(),
            ty: Some(ty),
            free: OnceCell::new(),
        })
    }

    /// The variables that the function takes from its surroundings.
    pub fn free(&self) -> &[Variable] {
        self.free.get_or_init(|| descend(|| self.body.free_apart_from(&self.parameters)))
    }
}

impl Variable {
    /// Older than, and so ordered before, every fresh one.
    pub const OLDEST: Variable = Variable(0);

    pub fn fresh() -> Variable {
        Variable(fresh_stamp())
    }
}

impl Label {
    pub fn fresh() -> Label {
        Label(fresh_stamp())
    }
}

fn fresh_stamp() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
