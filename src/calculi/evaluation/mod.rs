//! Running a term, from left to right and by value.
//!
//! This is a CEK machine (Felleisen and Friedman): what remains to be done is a stack of frames on
//! the heap. A call in tail position takes no frame, and endless recursion meets a limit.
//! Plain arithmetic such as `n - 1` takes no frame either: it is worked out on the spot.

mod print;
mod readback;
pub mod step;
mod value;

use std::cell::RefCell;
use std::rc::Rc;

pub use value::{Slots, Value};

use self::value::{Contents, Found, Scope};
use super::syntax::{Binary, Binding, Kind, Pattern, PatternKind, Term, Unary};
use super::system::System;
use super::types::Type;
use crate::control::{descend, interrupt};
use crate::text::Symbol;

/// Enough for a million calls that leave two frames each.
const MOST_FRAMES: usize = 2_100_000;
/// What one phrase may allocate and keep: 512 MB.
const MOST_WORDS: usize = 64 << 20;
/// How many levels of operators are worked out on the spot.
const IMMEDIATE_DEPTH: usize = 2;

pub enum Stop {
    Raised(Value),
    StackOverflow,
    OutOfMemory,
    /// No rule of evaluation applies. Each system's soundness is that this never happens.
    Stuck(Box<Redex>),
}

/// A term that can't go on: its operands, with the words before, between and after them.
pub struct Redex {
    pub words: Vec<String>,
    pub operands: Vec<Value>,
}

pub fn evaluate(binding: &Binding, globals: &Slots) -> Result<Value, Stop> {
    let most_words = value::words_in_use() + MOST_WORDS;
    let mut machine = Machine { frames: Vec::new() };
    let mut state = definition(binding, Scope::of(globals));
    loop {
        state = match state {
            State::Evaluate(..) if machine.frames.len() > MOST_FRAMES => {
                return Err(Stop::StackOverflow);
            }
            State::Evaluate(..) if value::words_in_use() > most_words => {
                return Err(Stop::OutOfMemory);
            }
            State::Evaluate(term, scope) => machine.start(&term, scope),
            State::Return(value) => match machine.frames.pop() {
                Some(frame) => machine.resume(frame, value),
                None => return Ok(value),
            },
            State::Raise(exception) => match machine.frames.pop() {
                Some(frame) => catch(frame, exception),
                None => return Err(Stop::Raised(exception)),
            },
            State::Stuck(redex) => return Err(Stop::Stuck(redex)),
        };
    }
}

struct Machine {
    frames: Vec<Frame>,
}

enum State {
    Evaluate(Rc<Term>, Scope),
    Return(Value),
    Raise(Value),
    Stuck(Box<Redex>),
}

enum Frame {
    /// This term waits for the value of its first part.
    First(Rc<Term>, Scope),
    /// This operator has its left operand, and waits for the right.
    Second(Binary, Value),
    Parts(Box<Unfinished>),
    /// This loop waits for its body to end.
    Again(Rc<Term>, Scope),
}

/// A record, a tuple or a list that has its first few parts.
struct Unfinished {
    term: Rc<Term>,
    scope: Scope,
    done: Vec<Value>,
}

impl Machine {
    /// Goes down `term` as far as its first value or its first call.
    fn start(&mut self, mut term: &Rc<Term>, scope: Scope) -> State {
        interrupt::poll();
        let now = |part: &Term| immediate(part, &scope, IMMEDIATE_DEPTH);
        loop {
            term = match &term.kind {
                Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Variable(_) => {
                    return now(term).map_or_else(|| malformed(term), State::Return);
                }
                Kind::Function(..) | Kind::TypeFunction(..) => return closure(term, None, scope),
                Kind::Record(_) | Kind::Tuple(_) | Kind::List(_) => {
                    let term = Rc::clone(term);
                    return self.next_part(Box::new(Unfinished { term, scope, done: Vec::new() }));
                }
                // An ascription takes no frame, or it would spoil a tail call.
                Kind::Unary(Unary::Ascribe(_), inner) => inner,
                Kind::If { condition, then, otherwise }
                    if let Some(Value::Bool(truth)) = now(condition) =>
                {
                    if truth {
                        then
                    } else {
                        otherwise
                    }
                }
                Kind::Binary(operator, left, right)
                    if !matches!(operator, Binary::And | Binary::Or | Binary::Sequence)
                        && let Some(left) = now(left) =>
                {
                    if let Some(right) = now(right) {
                        return binary(*operator, left, right);
                    }
                    self.frames.push(Frame::Second(*operator, left));
                    right
                }
                Kind::Let(binding, _) => {
                    self.frames.push(Frame::First(Rc::clone(term), scope.clone()));
                    return definition(binding, scope);
                }
                Kind::Recursion(_, body) => {
                    return State::Evaluate(Rc::clone(body), scope.with_group(Rc::clone(term)));
                }
                Kind::Unary(_, first)
                | Kind::Match(first, _)
                | Kind::Unpack { value: first, .. }
                | Kind::Assign(_, first)
                | Kind::While(first, _)
                | Kind::Binary(_, first, _)
                | Kind::Exception(_, first)
                | Kind::If { condition: first, .. }
                | Kind::Try { body: first, .. } => {
                    self.frames.push(Frame::First(Rc::clone(term), scope.clone()));
                    first
                }
            };
        }
    }

    fn resume(&mut self, frame: Frame, value: Value) -> State {
        match frame {
            Frame::First(term, scope) => self.after_first(&term, scope, value),
            Frame::Second(operator, left) => binary(operator, left, value),
            Frame::Parts(mut whole) => {
                whole.done.push(value);
                self.next_part(whole)
            }
            Frame::Again(term, scope) => State::Evaluate(term, scope),
        }
    }

    fn after_first(&mut self, term: &Rc<Term>, scope: Scope, first: Value) -> State {
        let next = match (&term.kind, &first) {
            (Kind::Unary(Unary::Ref, _), _) => {
                let cell = Contents::Ref(RefCell::new(first), term.holds.get());
                return State::Return(Value::new(cell));
            }
            (Kind::Unary(Unary::Instantiate(written), _), Value::Nil) => {
                return State::Return(Value::new(Contents::Empty(*written, scope)));
            }
            (Kind::Unary(Unary::Instantiate(written), _), _) => {
                return binary(Binary::Apply, first, Value::new(Contents::Type(*written, scope)));
            }
            (Kind::Unary(operator, _), _) => return unary(*operator, first),
            (Kind::Match(_, cases), _) => {
                return choose(cases.iter().map(|(pattern, body)| (pattern, body)), first, &scope);
            }
            (Kind::Unpack { pattern, body, .. }, _) => {
                return choose([(pattern, body)], first, &scope);
            }
            (Kind::Assign(name, _), _) if let Some(Found::Slot(slot)) = scope.find(*name) => {
                slot.replace(first);
                return State::Return(Value::Unit);
            }
            (Kind::While(..), Value::Bool(false)) => return State::Return(Value::Unit),
            (Kind::While(_, body), Value::Bool(true)) => {
                self.frames.push(Frame::Again(Rc::clone(term), scope.clone()));
                body
            }
            (Kind::While(..), _) => return stuck(&["while ", " ..."], vec![first]),
            (Kind::Binary(operator @ (Binary::And | Binary::Or), ..), other)
                if !matches!(other, Value::Bool(_)) =>
            {
                return stuck(&["", &format!(" {} ...", operator.sign())], vec![first]);
            }
            (Kind::Exception(tag, _), _) => {
                let (name, carried) = (tag.name, tag.carried.get());
                return State::Return(Value::new(Contents::Exception {
                    name,
                    carried,
                    payload: first,
                }));
            }
            (Kind::Let(binding, body), _) => {
                return State::Evaluate(Rc::clone(body), scope.with(binding.name, first));
            }
            (Kind::Try { .. }, _)
            | (Kind::Binary(Binary::And, ..), Value::Bool(false))
            | (Kind::Binary(Binary::Or, ..), Value::Bool(true)) => return State::Return(first),
            (Kind::If { then: next, .. }, Value::Bool(true))
            | (Kind::If { otherwise: next, .. }, Value::Bool(false))
            | (Kind::Binary(Binary::And | Binary::Or, _, next), Value::Bool(_))
            | (Kind::Binary(Binary::Sequence, _, next), _) => next,
            (Kind::Binary(operator, _, right), _) => {
                self.frames.push(Frame::Second(*operator, first));
                right
            }
            (Kind::If { .. }, _) => return stuck(&["if ", " then ..."], vec![first]),
            _ => return malformed(term),
        };
        State::Evaluate(Rc::clone(next), scope)
    }

    fn next_part(&mut self, whole: Box<Unfinished>) -> State {
        let next = match &whole.term.kind {
            Kind::Record(fields) => fields.get(whole.done.len()).map(|(_, field)| field),
            Kind::Tuple(parts) | Kind::List(parts) => parts.get(whole.done.len()),
            _ => None,
        };
        if let Some(next) = next {
            let next = State::Evaluate(Rc::clone(next), whole.scope.clone());
            self.frames.push(Frame::Parts(whole));
            return next;
        }
        let Unfinished { term, scope, done } = *whole;
        let cons = |tail, head| Value::new(Contents::Cons(head, tail));
        State::Return(match &term.kind {
            Kind::Record(fields) => Value::new(Contents::Record(
                fields.iter().map(|(label, _)| *label).zip(done).collect(),
            )),
            Kind::List(_) => {
                let typed = term.holds.get().map(|ty| Value::new(Contents::Empty(ty, scope)));
                done.into_iter().rfold(typed.unwrap_or(Value::Nil), cons)
            }
            _ => Value::new(Contents::Tuple(done)),
        })
    }
}

/// Goes on with the first case that matches `subject`.
fn choose<'a>(
    cases: impl IntoIterator<Item = (&'a Pattern, &'a Rc<Term>)>,
    subject: Value,
    scope: &Scope,
) -> State {
    for (pattern, body) in cases {
        let mut inner = scope.clone();
        match fits(pattern, &subject, &mut inner) {
            Some(true) => return State::Evaluate(Rc::clone(body), inner),
            Some(false) => {}
            None => return stuck(&["match ", &format!(" with {pattern} -> ...")], vec![subject]),
        }
    }
    fail("Match_failure")
}

/// Whether `value` matches, with the names of `pattern` added to `scope`. None if it is the wrong
/// kind of value.
fn fits(pattern: &Pattern, value: &Value, scope: &mut Scope) -> Option<bool> {
    let parts: Vec<&Value> = match (&pattern.kind, value, value.contents()) {
        (PatternKind::Name(name), ..) => {
            *scope = scope.clone().with(*name, value.clone());
            return Some(true);
        }
        (PatternKind::Int(wanted), Value::Int(number), _) => return Some(wanted == number),
        (PatternKind::Bool(wanted), Value::Bool(truth), _) => return Some(wanted == truth),
        (PatternKind::Tuple(wanted), _, Some(Contents::Tuple(parts)))
            if wanted.len() == parts.len() =>
        {
            parts.iter().collect()
        }
        (PatternKind::Cons(_), _, Some(Contents::Cons(head, tail))) => vec![head, tail],
        (PatternKind::Cons(_), ..) if value.is_empty_list() => return Some(false),
        (PatternKind::List(wanted), ..) if value.is_list() => {
            value.elements().take(wanted.len() + 1).collect()
        }
        _ => return None,
    };
    let mut pairs = pattern.parts().iter().zip(&parts);
    let is_as_long = pattern.parts().len() == parts.len();
    descend(|| {
        pairs
            .try_fold(is_as_long, |so_far, (part, value)| Some(so_far && fits(part, value, scope)?))
    })
}

#[cold]
fn stuck(words: &[&str], operands: Vec<Value>) -> State {
    State::Stuck(Box::new(Redex {
        words: words.iter().map(ToString::to_string).collect(),
        operands,
    }))
}

/// For a term that no system admits, such as an unbound name.
fn malformed(term: &Term) -> State {
    stuck(&[&term.text(System::Hm)], Vec::new())
}

/// The value of a constant, a variable, or arithmetic on those that nests at most `depth` deep.
/// None for any other term. These have no effects, so the machine can then start it afresh.
#[inline(always)]
fn immediate(term: &Term, scope: &Scope, depth: usize) -> Option<Value> {
    match &term.kind {
        Kind::Int(number) => Some(Value::Int(*number)),
        Kind::Bool(truth) => Some(Value::Bool(*truth)),
        Kind::Unit => Some(Value::Unit),
        Kind::Variable(name) => scope.get(*name),
        Kind::Binary(operator, left, right) if *operator != Binary::Apply => {
            let operand = |part| immediate_integer(part, scope, depth);
            arithmetic(*operator, operand(left)?, operand(right)?)
        }
        _ => None,
    }
}

fn immediate_integer(term: &Term, scope: &Scope, depth: usize) -> Option<i64> {
    match immediate(term, scope, depth.checked_sub(1)?)? {
        Value::Int(number) => Some(number),
        _ => None,
    }
}

fn definition(binding: &Binding, scope: Scope) -> State {
    match binding.is_recursive {
        true => closure(&binding.value, Some(binding.name), scope),
        false => State::Evaluate(Rc::clone(&binding.value), scope),
    }
}

fn closure(term: &Rc<Term>, itself: Option<Symbol>, scope: Scope) -> State {
    Value::closure(term, itself, scope).map_or_else(|| malformed(term), State::Return)
}

fn catch(frame: Frame, exception: Value) -> State {
    if let Frame::First(term, scope) = frame
        && let Kind::Try { tag, parameter, handler, .. } = &term.kind
        && let Some(Contents::Exception { name, carried, payload }) = exception.contents()
        && (*name, *carried) == (tag.name, tag.carried.get())
    {
        return State::Evaluate(Rc::clone(handler), scope.with(parameter.name, payload.clone()));
    }
    State::Raise(exception)
}

fn unary(operator: Unary, operand: Value) -> State {
    State::Return(match (operator, &operand, operand.contents()) {
        (Unary::Not, Value::Bool(truth), _) => Value::Bool(!truth),
        (Unary::IsZero, Value::Int(number), _) => Value::Bool(*number == 0),
        (Unary::Negate, Value::Int(number), _) => integer(-number),
        (Unary::Head, _, Some(Contents::Cons(part, _)))
        | (Unary::Tail, _, Some(Contents::Cons(_, part))) => part.clone(),
        (Unary::Head | Unary::Tail, list, _) if list.is_empty_list() => {
            return fail("Match_failure");
        }
        (Unary::IsEmpty, list, _) if list.is_list() => Value::Bool(list.is_empty_list()),
        (Unary::Get, _, Some(Contents::Ref(cell, _))) => cell.borrow().clone(),
        (Unary::Raise, _, Some(Contents::Exception { .. })) => return State::Raise(operand),
        (Unary::Project(label), _, Some(Contents::Record(fields)))
            if let Some(field) = value::field(fields, label) =>
        {
            field.clone()
        }
        (Unary::Project(label), ..) => return stuck(&["", &format!(".{label}")], vec![operand]),
        _ => return stuck(&[&format!("{} ", operator.word()), ""], vec![operand]),
    })
}

fn binary(operator: Binary, left: Value, right: Value) -> State {
    State::Return(match (operator, left.contents(), &left, &right) {
        (Binary::Apply, Some(Contents::Closure { body, .. }), ..) => {
            return State::Evaluate(Rc::clone(body), Scope::of_call(left, right));
        }
        (Binary::Set, Some(Contents::Ref(cell, _)), ..) => {
            cell.replace(right.clone());
            right
        }
        (Binary::Store, Some(Contents::Ref(cell, _)), ..) => {
            cell.replace(right);
            Value::Unit
        }
        (Binary::Cons, ..) if right.is_list() => Value::new(Contents::Cons(left, right)),
        (Binary::Equal | Binary::NotEqual, ..) => match left.equals(&right) {
            Some(are_equal) => Value::Bool(are_equal == (operator == Binary::Equal)),
            None => return fail("Functional_value"),
        },
        (Binary::Divide, _, Value::Int(_), Value::Int(0)) => return fail("Division_by_zero"),
        (_, _, &Value::Int(left), &Value::Int(right))
            if let Some(result) = arithmetic(operator, left, right) =>
        {
            result
        }
        (Binary::Apply, ..) => return stuck(&["", " ", ""], vec![left, right]),
        _ => return stuck(&["", &format!(" {} ", operator.sign()), ""], vec![left, right]),
    })
}

#[inline(always)]
fn arithmetic(operator: Binary, left: i64, right: i64) -> Option<Value> {
    Some(match operator {
        Binary::Add => integer(left + right),
        Binary::Subtract => integer(left - right),
        Binary::Multiply => integer(left.wrapping_mul(right)),
        Binary::Divide => integer(left.checked_div(right)?),
        Binary::Less => Value::Bool(left < right),
        Binary::LessOrEqual => Value::Bool(left <= right),
        Binary::Greater => Value::Bool(left > right),
        Binary::GreaterOrEqual => Value::Bool(left >= right),
        Binary::Equal => Value::Bool(left == right),
        Binary::NotEqual => Value::Bool(left != right),
        _ => return None,
    })
}

/// Wraps round at 63 bits, as OCaml does.
fn integer(number: i64) -> Value {
    Value::Int(number << 1 >> 1)
}

fn fail(name: &str) -> State {
    let (name, carried) = (Symbol::new(name), Some(Type::base("Unit")));
    State::Raise(Value::new(Contents::Exception { name, carried, payload: Value::Unit }))
}
