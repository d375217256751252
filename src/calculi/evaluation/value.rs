//! Values, and the scopes that closures hold.
//!
//! Objects are counted, so that a loop which allocates for ever can be stopped.

use std::cell::{Cell, RefCell};
use std::mem;
use std::rc::Rc;

use rpds::HashTrieMap;

use crate::calculi::syntax::{Binding, Kind, Term};
use crate::calculi::types::Type;
use crate::control::{dismantle, interrupt};
use crate::text::Symbol;

/// The values of the names that earlier phrases defined. `pretype` can assign to any variable.
pub type Slots = HashTrieMap<Symbol, Rc<RefCell<Value>>>;

#[derive(Clone)]
pub enum Value {
    Int(i64),
    Bool(bool),
    Unit,
    Nil,
    Object(Rc<Object>),
}

pub struct Object(pub Contents);

#[derive(Default)]
pub enum Contents {
    /// A recursive function finds itself under the name `itself`.
    Closure {
        /// The whole of which `parameter` and `body` are the parts.
        function: Rc<Term>,
        parameter: Symbol,
        body: Rc<Term>,
        itself: Option<Symbol>,
        scope: Scope,
    },
    Record(Vec<(Symbol, Value)>),
    Tuple(Vec<Value>),
    Cons(Value, Value),
    /// The empty list of `system_f`, with the type of its elements and the scope that the variables
    /// in that are from.
    Empty(Type, Scope),
    /// With the type that it was made to hold, in a system that checks types.
    Ref(RefCell<Value>, Option<Type>),
    /// The argument of a function of a type, with the scope that its variables are from.
    Type(Type, Scope),
    Group {
        recursion: Rc<Term>,
        outer: Scope,
    },
    Exception {
        name: Symbol,
        carried: Option<Type>,
        payload: Value,
    },
    Local {
        name: Symbol,
        value: RefCell<Value>,
        outer: Scope,
    },
    /// The scope of a function's body: its parameter, its own name, and what it captured.
    Call {
        function: Value,
        argument: RefCell<Value>,
    },
    Globals(Box<Slots>),
    /// What is left in an object while its contents are dropped.
    #[default]
    Freed,
}

/// A chain of locals that ends in the globals.
#[derive(Clone)]
pub struct Scope(Rc<Object>);

thread_local! {
    static WORDS_IN_USE: Cell<usize> = const { Cell::new(0) };
}

/// Roughly how many words of memory this thread's objects take.
pub fn words_in_use() -> usize {
    WORDS_IN_USE.get()
}

impl Value {
    pub fn new(contents: Contents) -> Value {
        Value::Object(Object::new(contents))
    }

    /// None if `function` is not one.
    pub fn closure(function: &Rc<Term>, itself: Option<Symbol>, scope: Scope) -> Option<Value> {
        let (parameter, body) = function.function()?;
        let (function, body) = (Rc::clone(function), Rc::clone(body));
        Some(Value::new(Contents::Closure { function, parameter, body, itself, scope }))
    }

    /// The elements of a list. Any other value has none.
    pub fn elements(&self) -> impl Iterator<Item = &Value> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Contents::Cons(head, tail) = rest.contents()? else { return None };
            rest = tail;
            Some(head)
        })
    }

    /// The parts of a tuple. Any other value has none.
    pub fn parts(&self) -> &[Value] {
        if let Some(Contents::Tuple(parts)) = self.contents() { parts } else { &[] }
    }

    pub fn is_list(&self) -> bool {
        self.is_empty_list() || matches!(self.contents(), Some(Contents::Cons(..)))
    }

    pub fn is_empty_list(&self) -> bool {
        matches!(self, Value::Nil) || matches!(self.contents(), Some(Contents::Empty(..)))
    }

    pub fn contents(&self) -> Option<&Contents> {
        if let Value::Object(object) = self { Some(&object.0) } else { None }
    }

    /// Structural equality, where a ref equals only itself. None on meeting two functions.
    pub fn equals(&self, other: &Value) -> Option<bool> {
        let mut waiting = vec![(self, other)];
        while let Some(pair) = waiting.pop() {
            interrupt::poll();
            let agree = match pair {
                (Value::Int(left), Value::Int(right)) => left == right,
                (Value::Bool(left), Value::Bool(right)) => left == right,
                (Value::Unit, Value::Unit) => true,
                (left, right) if left.is_empty_list() => right.is_empty_list(),
                (Value::Object(left), Value::Object(right)) => match (&left.0, &right.0) {
                    (Contents::Closure { .. }, Contents::Closure { .. }) => return None,
                    (Contents::Cons(head, tail), Contents::Cons(other_head, other_tail)) => {
                        waiting.extend([(tail, other_tail), (head, other_head)]);
                        true
                    }
                    (Contents::Tuple(left), Contents::Tuple(right)) => {
                        waiting.extend(left.iter().zip(right).rev());
                        left.len() == right.len()
                    }
                    (Contents::Record(left), Contents::Record(right)) => {
                        let pairs = left
                            .iter()
                            .filter_map(|(label, own)| Some((own, field(right, *label)?)));
                        let before = waiting.len();
                        waiting.extend(pairs);
                        left.len() == right.len() && waiting.len() - before == left.len()
                    }
                    (
                        Contents::Exception { name, carried, payload },
                        Contents::Exception {
                            name: other_name,
                            carried: other_type,
                            payload: other,
                        },
                    ) => {
                        waiting.push((payload, other));
                        (name, carried) == (other_name, other_type)
                    }
                    _ => Rc::ptr_eq(left, right),
                },
                _ => false,
            };
            if !agree {
                return Some(false);
            }
        }
        Some(true)
    }
}

pub fn field(fields: &[(Symbol, Value)], label: Symbol) -> Option<&Value> {
    fields.iter().find(|(name, _)| *name == label).map(|(_, field)| field)
}

/// Where a scope keeps the value of a name.
pub enum Found<'a> {
    Slot(&'a RefCell<Value>),
    /// The name of the recursive function that is running.
    Itself(&'a Value),
    /// One of the functions of a `let rec … and`, and the scope that has them all.
    Member(&'a Binding, &'a Scope),
}

impl Scope {
    pub fn of(globals: &Slots) -> Scope {
        Scope(Object::new(Contents::Globals(Box::new(globals.clone()))))
    }

    pub fn of_call(function: Value, argument: Value) -> Scope {
        Scope(Object::new(Contents::Call { function, argument: RefCell::new(argument) }))
    }

    pub fn with(self, name: Symbol, value: Value) -> Scope {
        Scope(Object::new(Contents::Local { name, value: RefCell::new(value), outer: self }))
    }

    /// Adds the functions of `recursion`, which is a `let rec … and`.
    pub fn with_group(self, recursion: Rc<Term>) -> Scope {
        Scope(Object::new(Contents::Group { recursion, outer: self }))
    }

    pub fn contents(&self) -> &Contents {
        &self.0.0
    }

    #[inline]
    pub fn get(&self, name: Symbol) -> Option<Value> {
        match self.find(name)? {
            Found::Slot(slot) => Some(slot.borrow().clone()),
            Found::Itself(function) => Some(function.clone()),
            Found::Member(binding, scope) => Value::closure(&binding.value, None, scope.clone()),
        }
    }

    pub fn find(&self, wanted: Symbol) -> Option<Found<'_>> {
        let mut scope = self;
        loop {
            scope = match scope.contents() {
                Contents::Local { name, value, .. } if *name == wanted => {
                    return Some(Found::Slot(value));
                }
                Contents::Local { outer, .. } => outer,
                Contents::Call { function, argument } => match function.contents()? {
                    Contents::Closure { parameter, .. } if *parameter == wanted => {
                        return Some(Found::Slot(argument));
                    }
                    Contents::Closure { itself, .. } if *itself == Some(wanted) => {
                        return Some(Found::Itself(function));
                    }
                    Contents::Closure { scope: captured, .. } => captured,
                    _ => return None,
                },
                Contents::Group { recursion, outer } => {
                    let Kind::Recursion(bindings, _) = &recursion.kind else { return None };
                    match bindings.iter().rfind(|binding| binding.name == wanted) {
                        Some(binding) => return Some(Found::Member(binding, scope)),
                        None => outer,
                    }
                }
                Contents::Globals(globals) => {
                    return globals.get(&wanted).map(|it| Found::Slot(it));
                }
                _ => return None,
            };
        }
    }
}

impl Object {
    fn new(contents: Contents) -> Rc<Object> {
        WORDS_IN_USE.set(words_in_use() + contents.words());
        Rc::new(Object(contents))
    }
}

impl Contents {
    fn words(&self) -> usize {
        let fields = match self {
            Contents::Record(fields) => size_of_val(&fields[..]),
            Contents::Tuple(parts) => size_of_val(&parts[..]),
            _ => 0,
        };
        (size_of::<Object>() + fields) / size_of::<usize>() + 2
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        WORDS_IN_USE.set(words_in_use() - self.0.words());
        dismantle(mem::take(&mut self.0));
    }
}
