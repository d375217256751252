//! The values of earlier phrases as terms, so that [`step`](super::step) can use them. Their cells
//! are copied into its store, and so stay as they were.

use std::cell::{Cell, RefCell};
use std::collections::hash_map::Entry;
use std::ptr;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::step::{Configuration, MOST_NODES, list, made};
use super::value::{Contents, Found, Scope, Slots, Value};
use crate::calculi::syntax::{Binding, Kind, Tag, Term, Unary, type_parameter};
use crate::calculi::types::{Shape, Type};
use crate::control::descend;
use crate::text::Symbol;

/// The values that a term uses have too many parts to show.
pub struct TooLarge;

type Read = Result<Rc<Term>, TooLarge>;

/// Makes `configuration` hold all that its term uses of `globals`.
pub fn import(configuration: &mut Configuration, globals: &Slots) -> Result<(), TooLarge> {
    let term = Rc::clone(&configuration.term);
    let mut reader = Reader {
        configuration,
        globals,
        locations: FxHashMap::default(),
        unread: Vec::new(),
        budget: MOST_NODES,
    };
    reader.configuration.term = reader.closed(&term, &Scope::of(globals), None)?;
    while let Some(name) = reader.unread.pop() {
        let meaning = reader.global(name, &globals[&name].borrow())?;
        reader.configuration.meanings.insert(name, meaning);
    }
    Ok(())
}

struct Reader<'a> {
    configuration: &'a mut Configuration,
    globals: &'a Slots,
    /// The location of each cell or variable that has been copied.
    locations: FxHashMap<*const RefCell<Value>, Symbol>,
    /// The globals that have been mentioned, and have no meaning yet.
    unread: Vec<Symbol>,
    budget: usize,
}

impl Reader<'_> {
    /// A recursive function goes on calling itself by its global name.
    fn global(&mut self, name: Symbol, value: &Value) -> Read {
        match value.contents() {
            Some(Contents::Closure { function, itself, scope, .. }) if *itself == Some(name) => {
                self.closed(function, scope, *itself)
            }
            _ => self.value(value),
        }
    }

    fn value(&mut self, value: &Value) -> Read {
        self.budget = self.budget.checked_sub(1).ok_or(TooLarge)?;
        descend(|| {
            Ok(made(match (value, value.contents()) {
                (Value::Int(number), _) => Kind::Int(*number),
                (Value::Bool(truth), _) => Kind::Bool(*truth),
                (_, Some(Contents::Empty(element, scope))) => {
                    return Ok(list(&[], Some(closed_type(*element, scope))));
                }
                _ if value.is_list() => Kind::List(self.values(value.elements())?),
                (_, Some(Contents::Tuple(parts))) => Kind::Tuple(self.values(parts)?),
                (_, Some(Contents::Record(fields))) => {
                    let values = self.values(fields.iter().map(|(_, field)| field))?;
                    Kind::Record(fields.iter().map(|(label, _)| *label).zip(values).collect())
                }
                (_, Some(Contents::Ref(cell, holds))) => return self.location(cell, *holds),
                (_, Some(Contents::Exception { name, carried, payload })) => {
                    let tag =
                        Tag { name: *name, annotation: *carried, carried: Cell::new(*carried) };
                    Kind::Exception(tag, self.value(payload)?)
                }
                (_, Some(Contents::Closure { function, itself, scope, .. })) => {
                    let value = self.closed(function, scope, *itself)?;
                    let Some(name) = *itself else { return Ok(value) };
                    Kind::Let(
                        Binding { name, is_recursive: true, value },
                        made(Kind::Variable(name)),
                    )
                }
                _ => Kind::Unit,
            }))
        })
    }

    fn values<'v>(
        &mut self,
        values: impl IntoIterator<Item = &'v Value>,
    ) -> Result<Vec<Rc<Term>>, TooLarge> {
        values.into_iter().map(|value| self.value(value)).collect()
    }

    /// `term` with what `scope` has for its free names and type variables, apart from `kept`.
    fn closed(&mut self, term: &Rc<Term>, scope: &Scope, kept: Option<Symbol>) -> Read {
        let mut terms = FxHashMap::default();
        for name in term.free_names().into_iter().filter(|&name| Some(name) != kept) {
            if let Some(found) = scope.find(name) {
                terms.insert(name, self.name(name, found)?);
            }
        }
        let with_type = |term: Rc<Term>, variable| match type_argument(variable, scope) {
            Some(argument) => term.substitute_type(variable, argument),
            None => term,
        };
        Ok(type_variables(term).into_iter().fold(Rc::clone(term), with_type).substitute(&terms))
    }

    fn name(&mut self, name: Symbol, found: Found<'_>) -> Read {
        let slot = match found {
            Found::Slot(slot) => slot,
            Found::Itself(function) => return self.value(function),
            Found::Member(_, scope) => {
                let Contents::Group { recursion, outer } = scope.contents() else {
                    return Err(TooLarge);
                };
                let mut children: Vec<_> = recursion.children().into_iter().cloned().collect();
                children.pop();
                children.push(made(Kind::Variable(name)));
                return descend(|| self.closed(&recursion.with_children(children), outer, None));
            }
        };
        if self.configuration.assigned.contains(&name) {
            return Ok(made(Kind::Unary(Unary::Get, self.location(slot, None)?)));
        } else if !self.globals.get(&name).is_some_and(|global| ptr::eq(&**global, slot)) {
            return self.value(&slot.borrow());
        }
        // A name that still means the same keeps its name until it is needed.
        if let Entry::Vacant(unknown) = self.configuration.meanings.entry(name) {
            unknown.insert(made(Kind::Unit));
            self.unread.push(name);
        }
        Ok(made(Kind::Variable(name)))
    }

    fn location(&mut self, cell: &RefCell<Value>, holds: Option<Type>) -> Read {
        if let Some(&known) = self.locations.get(&ptr::from_ref(cell)) {
            return Ok(made(Kind::Variable(known)));
        }
        let index = self.configuration.store.len();
        let name = self.configuration.allocate(made(Kind::Unit), holds);
        self.locations.insert(cell, name);
        self.configuration.store[index].contents = self.value(&cell.borrow())?;
        Ok(made(Kind::Variable(name)))
    }
}

/// The variables that the annotations of `term` mention.
fn type_variables(term: &Term) -> Vec<Symbol> {
    let (mut waiting, mut types) = (vec![term], Vec::new());
    while let Some(term) = waiting.pop() {
        match term.kind {
            Kind::Function(parameter, _) => types.extend(parameter.annotation),
            Kind::Unary(Unary::Ascribe(written) | Unary::Instantiate(written), _) => {
                types.push(written)
            }
            _ => {}
        }
        waiting.extend(term.children().into_iter().map(Rc::as_ref));
    }
    Type::variables(types).into_iter().filter_map(name_of).collect()
}

/// The closed type that was passed for `variable`.
fn type_argument(variable: Symbol, scope: &Scope) -> Option<Type> {
    let argument = scope.get(type_parameter(variable))?;
    let Contents::Type(written, scope) = argument.contents()? else { return None };
    Some(closed_type(*written, scope))
}

/// `written`, with the types that were passed for its variables.
fn closed_type(written: Type, scope: &Scope) -> Type {
    let passed = |letter| Some((letter, descend(|| type_argument(name_of(letter)?, scope))?));
    written.substitute(&written.free_letters().into_iter().filter_map(passed).collect::<Vec<_>>())
}

fn name_of(variable: Type) -> Option<Symbol> {
    if let Shape::Letter(name) = variable.shape() { Some(*name) } else { None }
}
