//! Values, and the scopes that closures hold.
//!
//! Objects are counted, so that a loop which allocates for ever can be stopped.

use std::cell::{Cell, RefCell};
use std::fmt::{self, Display, Formatter};
use std::mem;
use std::rc::Rc;

use rpds::HashTrieMap;

use crate::calculi::syntax::Term;
use crate::calculi::types::{Shape, Type};
use crate::control::{dismantle, interrupt};
use crate::text::Symbol;

/// Refs can make a value cyclic, so printing stops at this depth, and after this many parts.
const DEEPEST_PRINTED: usize = 40;
const MOST_PRINTED: usize = 300;

#[derive(Clone)]
pub enum Value {
    Int(i64),
    Bool(bool),
    Unit,
    Object(Rc<Object>),
}

pub struct Object(pub Contents);

#[derive(Default)]
pub enum Contents {
    /// A recursive function finds itself under the name `itself`.
    Closure {
        parameter: Symbol,
        body: Rc<Term>,
        itself: Option<Symbol>,
        scope: Scope,
    },
    Record(Vec<(Symbol, Value)>),
    Ref(RefCell<Value>),
    Exception {
        name: Symbol,
        carried: Option<Type>,
        payload: Value,
    },
    Local {
        name: Symbol,
        value: Value,
        outer: Scope,
    },
    /// The scope of a function's body: its parameter, its own name, and what it captured.
    Call {
        function: Value,
        argument: Value,
    },
    Globals(Box<HashTrieMap<Symbol, Value>>),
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
                (Value::Object(left), Value::Object(right)) => match (&left.0, &right.0) {
                    (Contents::Closure { .. }, Contents::Closure { .. }) => return None,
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

    fn print(&self, depth: usize, budget: &mut usize, out: &mut Formatter<'_>) -> fmt::Result {
        if depth > DEEPEST_PRINTED || *budget == 0 {
            return out.write_str("...");
        }
        *budget -= 1;
        let object = match self {
            Value::Int(number) => return write!(out, "{number}"),
            Value::Bool(truth) => return out.write_str(if *truth { "True" } else { "False" }),
            Value::Unit => return out.write_str("()"),
            Value::Object(object) => object,
        };
        match &object.0 {
            Contents::Record(fields) => {
                out.write_str("{")?;
                for (index, (label, field)) in fields.iter().enumerate() {
                    out.write_str(if index > 0 { "; " } else { "" })?;
                    if *budget == 0 {
                        return out.write_str("...}");
                    }
                    write!(out, "{label} = ")?;
                    field.print(depth + 1, budget, out)?;
                }
                out.write_str("}")
            }
            Contents::Ref(cell) => {
                out.write_str("Ref ")?;
                cell.borrow().print_operand(depth, budget, out)
            }
            Contents::Exception { name, carried, payload } => {
                match carried {
                    Some(arrow) if matches!(arrow.shape(), Shape::Arrow(..)) => {
                        write!(out, "#{name}@({arrow}) ")?
                    }
                    Some(carried) => write!(out, "#{name}@{carried} ")?,
                    None => write!(out, "#{name} ")?,
                }
                payload.print_operand(depth, budget, out)
            }
            _ => out.write_str("<fun>"),
        }
    }

    fn print_operand(
        &self,
        depth: usize,
        budget: &mut usize,
        out: &mut Formatter<'_>,
    ) -> fmt::Result {
        let is_compound = matches!(self, Value::Int(..0))
            || matches!(self.contents(), Some(Contents::Ref(_) | Contents::Exception { .. }));
        out.write_str(if is_compound { "(" } else { "" })?;
        self.print(depth + 1, budget, out)?;
        out.write_str(if is_compound { ")" } else { "" })
    }
}

impl Display for Value {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.print(0, &mut { MOST_PRINTED }, out)
    }
}

pub fn field(fields: &[(Symbol, Value)], label: Symbol) -> Option<&Value> {
    fields.iter().find(|(name, _)| *name == label).map(|(_, field)| field)
}

impl Scope {
    pub fn of(globals: &HashTrieMap<Symbol, Value>) -> Scope {
        Scope(Object::new(Contents::Globals(Box::new(globals.clone()))))
    }

    pub fn of_call(function: Value, argument: Value) -> Scope {
        Scope(Object::new(Contents::Call { function, argument }))
    }

    pub fn with(self, name: Symbol, value: Value) -> Scope {
        Scope(Object::new(Contents::Local { name, value, outer: self }))
    }

    pub fn get(&self, wanted: Symbol) -> Option<&Value> {
        let mut scope = self;
        loop {
            match &scope.0.0 {
                Contents::Local { name, value, .. } if *name == wanted => return Some(value),
                Contents::Local { outer, .. } => scope = outer,
                Contents::Call { function, argument } => match function.contents()? {
                    Contents::Closure { parameter, .. } if *parameter == wanted => {
                        return Some(argument);
                    }
                    Contents::Closure { itself, .. } if *itself == Some(wanted) => {
                        return Some(function);
                    }
                    Contents::Closure { scope: captured, .. } => scope = captured,
                    _ => return None,
                },
                Contents::Globals(globals) => return globals.get(&wanted),
                _ => return None,
            }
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
        let fields = if let Contents::Record(fields) = self { size_of_val(&fields[..]) } else { 0 };
        (size_of::<Object>() + fields) / size_of::<usize>() + 2
    }
}

impl Drop for Object {
    fn drop(&mut self) {
        WORDS_IN_USE.set(words_in_use() - self.0.words());
        dismantle(mem::take(&mut self.0));
    }
}
