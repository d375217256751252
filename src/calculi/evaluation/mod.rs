//! Running a term, from left to right and by value.
//!
//! This is a CEK machine (Felleisen and Friedman): what remains to be done is a stack of frames on
//! the heap. A call in tail position takes no frame, and endless recursion meets a limit.
//! Plain arithmetic such as `n - 1` takes no frame either: it is worked out on the spot.

mod value;

use std::cell::RefCell;
use std::rc::Rc;

use rpds::HashTrieMap;
pub use value::Value;

use self::value::{Contents, Scope};
use super::syntax::{Binary, Binding, Kind, Term, Unary};
use super::types::Type;
use crate::control::interrupt;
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
    Stuck,
}

pub fn evaluate(binding: &Binding, globals: &HashTrieMap<Symbol, Value>) -> Result<Value, Stop> {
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
            State::Stuck => return Err(Stop::Stuck),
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
    Stuck,
}

enum Frame {
    /// This term waits for the value of its first part.
    First(Rc<Term>, Scope),
    /// This operator has its left operand, and waits for the right.
    Second(Binary, Value),
    Fields(Box<Unfinished>),
}

/// A record that has its first few fields.
struct Unfinished {
    term: Rc<Term>,
    scope: Scope,
    done: Vec<(Symbol, Value)>,
}

impl Machine {
    /// Goes down `term` as far as its first value or its first call.
    fn start(&mut self, mut term: &Rc<Term>, scope: Scope) -> State {
        interrupt::poll();
        let now = |part: &Term| immediate(part, &scope, IMMEDIATE_DEPTH);
        loop {
            term = match &term.kind {
                Kind::Int(_) | Kind::Bool(_) | Kind::Unit | Kind::Variable(_) => {
                    return now(term).map_or(State::Stuck, State::Return);
                }
                Kind::Function(..) => return closure(term, None, scope),
                Kind::Record(_) => {
                    let term = Rc::clone(term);
                    return self.next_field(Box::new(Unfinished { term, scope, done: Vec::new() }));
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
                Kind::Unary(_, first)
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
            Frame::Fields(mut record) => {
                let Unfinished { term, done, .. } = &mut *record;
                let Kind::Record(fields) = &term.kind else { return State::Stuck };
                done.push((fields[done.len()].0, value));
                self.next_field(record)
            }
        }
    }

    fn after_first(&mut self, term: &Term, scope: Scope, first: Value) -> State {
        let next = match (&term.kind, &first) {
            (Kind::Unary(operator, _), _) => return unary(*operator, first),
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
            _ => return State::Stuck,
        };
        State::Evaluate(Rc::clone(next), scope)
    }

    fn next_field(&mut self, record: Box<Unfinished>) -> State {
        let Unfinished { term, scope, done } = &*record;
        let Kind::Record(fields) = &term.kind else { return State::Stuck };
        let Some((_, next)) = fields.get(done.len()) else {
            return State::Return(Value::new(Contents::Record(record.done)));
        };
        let next = State::Evaluate(Rc::clone(next), scope.clone());
        self.frames.push(Frame::Fields(record));
        next
    }
}

/// The value of a constant, a variable, or arithmetic on those that nests at most `depth` deep.
/// None for any other term. These have no effects, so the machine can then start it afresh.
#[inline(always)]
fn immediate(term: &Term, scope: &Scope, depth: usize) -> Option<Value> {
    match &term.kind {
        Kind::Int(number) => Some(Value::Int(*number)),
        Kind::Bool(truth) => Some(Value::Bool(*truth)),
        Kind::Unit => Some(Value::Unit),
        Kind::Variable(name) => scope.get(*name).cloned(),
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

fn closure(term: &Term, itself: Option<Symbol>, scope: Scope) -> State {
    let Some((parameter, body)) = term.function() else { return State::Stuck };
    let (parameter, body) = (parameter.name, Rc::clone(body));
    State::Return(Value::new(Contents::Closure { parameter, body, itself, scope }))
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
        (Unary::Ref, ..) => Value::new(Contents::Ref(RefCell::new(operand))),
        (Unary::Get, _, Some(Contents::Ref(cell))) => cell.borrow().clone(),
        (Unary::Raise, _, Some(Contents::Exception { .. })) => return State::Raise(operand),
        (Unary::Project(label), _, Some(Contents::Record(fields))) => {
            return value::field(fields, label).cloned().map_or(State::Stuck, State::Return);
        }
        _ => return State::Stuck,
    })
}

fn binary(operator: Binary, left: Value, right: Value) -> State {
    State::Return(match (operator, left.contents(), &left, &right) {
        (Binary::Apply, Some(Contents::Closure { body, .. }), ..) => {
            return State::Evaluate(Rc::clone(body), Scope::of_call(left, right));
        }
        (Binary::Set, Some(Contents::Ref(cell)), ..) => {
            cell.replace(right.clone());
            right
        }
        (Binary::Equal | Binary::NotEqual, ..) => match left.equals(&right) {
            Some(are_equal) => Value::Bool(are_equal == (operator == Binary::Equal)),
            None => return fail("Functional_value"),
        },
        (Binary::Divide, _, Value::Int(_), Value::Int(0)) => return fail("Division_by_zero"),
        (_, _, &Value::Int(left), &Value::Int(right)) => {
            return arithmetic(operator, left, right).map_or(State::Stuck, State::Return);
        }
        _ => return State::Stuck,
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
        Binary::And | Binary::Or | Binary::Apply | Binary::Set | Binary::Sequence => return None,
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
