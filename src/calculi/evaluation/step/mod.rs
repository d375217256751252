//! Evaluation one reduction at a time, by substitution, as in Pierce's *Types and Programming
//! Languages*. It takes the same steps as the machine beside it, slowly enough to be watched.
//!
//! A cell is a name such as `l1`, and the store has its contents. A recursive function keeps its
//! name until it is applied, which reads better than a copy of it at each call.

mod comparison;

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::comparison::fits;
use super::readback::{self, TooLarge};
use super::{Slots, Value, arithmetic};
use crate::calculi::syntax::{Binary, Binding, Kind, Pattern, Tag, Term, Unary, primed};
use crate::calculi::types::Type;
use crate::control::descend;
use crate::text::{Span, Symbol};

/// A term of more nodes than this is not shown.
pub const MOST_NODES: usize = 2_000;

/// A term, and all that its free names stand for.
#[derive(Clone)]
pub struct Configuration {
    pub term: Rc<Term>,
    pub store: Vec<Location>,
    /// The recursive definitions that have been reached, each a group that call one another.
    pub recursions: Vec<Vec<Binding>>,
    /// The functions of `recursions`, and the names from earlier phrases.
    pub(super) meanings: FxHashMap<Symbol, Rc<Term>>,
    /// The variables that something assigns to. Each is given a cell when it is bound.
    pub(super) assigned: FxHashSet<Symbol>,
    /// All the names of earlier phrases, which no new name may hide.
    reserved: Rc<FxHashSet<Symbol>>,
}

#[derive(Clone)]
pub struct Location {
    pub name: Symbol,
    pub contents: Rc<Term>,
    /// The type of what it holds, in a system that checks types.
    pub holds: Option<Type>,
}

pub enum Outcome {
    /// The rule of this name was applied to this subterm.
    Reduced(&'static str, Rc<Term>),
    Value,
    /// The term is `raise` of a value.
    Raised,
    /// This subterm raises the built-in exception of this name, which nothing catches.
    Failed(&'static str, Rc<Term>),
    /// This subterm is no value, and no rule applies to it.
    Stuck(Rc<Term>),
}

/// What became of a subterm that is not a value.
enum Progress {
    Reduced {
        rule: &'static str,
        redex: Rc<Term>,
        result: Rc<Term>,
    },
    /// `redex` raises `exception`, and the search for a handler goes outwards.
    Raising {
        redex: Rc<Term>,
        exception: Rc<Term>,
    },
    Stuck(Rc<Term>),
}

type Contractum = (&'static str, Rc<Term>);

/// Why a redex has no contractum.
enum Obstacle {
    Raises(Rc<Term>),
    Stuck,
}

impl Configuration {
    pub fn new(
        term: Rc<Term>,
        globals: &Slots,
        assigned: &FxHashSet<Symbol>,
    ) -> Option<Configuration> {
        let assigned = assigned.iter().copied().chain(term.assigned_names()).collect();
        let reserved = Rc::new(globals.keys().copied().collect());
        let (store, recursions, meanings) = Default::default();
        let mut configuration =
            Configuration { term, store, recursions, meanings, assigned, reserved };
        match readback::import(&mut configuration, globals) {
            Ok(()) if !configuration.is_too_large() => Some(configuration),
            Ok(()) | Err(TooLarge) => None,
        }
    }

    pub fn is_too_large(&self) -> bool {
        let contents = self.store.iter().map(|location| &location.contents);
        let mut waiting: Vec<&Rc<Term>> = contents.chain([&self.term]).collect();
        let mut visit = || waiting.pop().map(|term| waiting.extend(term.children()));
        std::iter::from_fn(&mut visit).nth(MOST_NODES).is_some()
    }

    /// Takes one step, if there is one to take.
    pub fn step(&mut self) -> Outcome {
        let whole = Rc::clone(&self.term);
        match self.progress(&whole) {
            None => Outcome::Value,
            Some(Progress::Stuck(redex)) => Outcome::Stuck(redex),
            Some(Progress::Reduced { rule, redex, result }) => {
                self.term = result;
                Outcome::Reduced(rule, redex)
            }
            Some(Progress::Raising { redex, exception }) => match (&redex.kind, &exception.kind) {
                (Kind::Unary(Unary::Raise, _), _) if Rc::ptr_eq(&redex, &whole) => Outcome::Raised,
                (Kind::Unary(Unary::Raise, _), _) => {
                    self.term = Rc::clone(&redex);
                    Outcome::Reduced("raise", redex)
                }
                (_, Kind::Exception(tag, _)) => Outcome::Failed(tag.name.as_str(), redex),
                _ => Outcome::Stuck(redex),
            },
        }
    }

    pub(super) fn allocate(&mut self, contents: Rc<Term>, holds: Option<Type>) -> Symbol {
        let name = self.unused(Symbol::new(&format!("l{}", self.store.len() + 1)));
        self.store.push(Location { name, contents, holds });
        name
    }

    fn unused(&self, name: Symbol) -> Symbol {
        primed(name, |name| {
            self.reserved.contains(&name)
                || self.meanings.contains_key(&name)
                || self.store.iter().any(|location| location.name == name)
        })
    }

    /// Finds the leftmost redex and contracts it. None if `term` is a value.
    fn progress(&mut self, term: &Rc<Term>) -> Option<Progress> {
        if self.function(term).is_some() {
            return None;
        }
        let mut children: Vec<Rc<Term>> = term.children().into_iter().cloned().collect();
        for index in 0..operands(term) {
            match descend(|| self.progress(&children[index])) {
                None => {}
                Some(Progress::Reduced { rule, redex, result }) => {
                    children[index] = result;
                    return Some(Progress::Reduced {
                        rule,
                        redex,
                        result: term.with_children(children),
                    });
                }
                Some(Progress::Raising { redex, exception })
                    if let Some(result) = self.catch(term, &exception) =>
                {
                    return Some(Progress::Reduced { rule: "catch", redex, result });
                }
                stopped => return stopped,
            }
        }
        let redex = Rc::clone(term);
        Some(match self.contract(term)? {
            Ok((rule, result)) => Progress::Reduced { rule, redex, result },
            Err(Obstacle::Raises(exception)) => Progress::Raising { redex, exception },
            Err(Obstacle::Stuck) => Progress::Stuck(redex),
        })
    }

    /// The operands of `term` are values. None if it is one itself.
    fn contract(&mut self, term: &Rc<Term>) -> Option<Result<Contractum, Obstacle>> {
        Some(Ok(match &term.kind {
            Kind::Variable(name) => ("name", Rc::clone(self.meanings.get(name)?)),
            Kind::Unary(operator, operand) => return Some(self.unary(term, *operator, operand)),
            Kind::Binary(operator, left, right) => {
                return Some(self.binary(*operator, left, right));
            }
            Kind::If { condition, then, otherwise } => match condition.kind {
                Kind::Bool(truth) => ("if", Rc::clone(if truth { then } else { otherwise })),
                _ => return Some(Err(Obstacle::Stuck)),
            },
            Kind::Let(binding, body) if binding.is_recursive => {
                ("let rec", self.define(std::slice::from_ref(binding), body))
            }
            Kind::Recursion(bindings, body) => ("let rec", self.define(bindings, body)),
            Kind::Let(binding, body) => {
                ("let", self.bind(vec![(binding.name, Rc::clone(&binding.value))], body))
            }
            Kind::Unpack { pattern, value, body } => {
                return Some(self.choose([(pattern, body)], value));
            }
            Kind::Match(subject, cases) => {
                return Some(
                    self.choose(cases.iter().map(|(pattern, body)| (pattern, body)), subject),
                );
            }
            Kind::Try { body, .. } => ("try", Rc::clone(body)),
            Kind::While(condition, body) => {
                let then = made(Kind::Binary(Binary::Sequence, Rc::clone(body), Rc::clone(term)));
                (
                    "while",
                    made(Kind::If {
                        condition: Rc::clone(condition),
                        then,
                        otherwise: made(Kind::Unit),
                    }),
                )
            }
            Kind::Assign(..) => return Some(Err(Obstacle::Stuck)),
            _ => return None,
        }))
    }

    fn unary(
        &mut self,
        term: &Term,
        operator: Unary,
        operand: &Rc<Term>,
    ) -> Result<Contractum, Obstacle> {
        let (word, same) = (operator.word(), || Rc::clone(operand));
        Ok(match (operator, &operand.kind) {
            (Unary::Ascribe(_), _) => ("ascription", same()),
            (Unary::Not, Kind::Bool(truth)) => (word, made(Kind::Bool(!truth))),
            (Unary::IsZero, Kind::Int(number)) => (word, made(Kind::Bool(*number == 0))),
            (Unary::Negate, Kind::Int(number)) => (word, calculate(Binary::Subtract, 0, *number)?),
            (Unary::Ref, _) => {
                (word, made(Kind::Variable(self.allocate(same(), term.holds.get()))))
            }
            (Unary::Get, _) => (word, Rc::clone(self.cell(operand)?)),
            (Unary::Raise, Kind::Exception(..)) => return Err(Obstacle::Raises(same())),
            (Unary::Project(label), Kind::Record(fields)) => {
                let field = fields.iter().find(|(name, _)| *name == label);
                ("field", Rc::clone(&field.ok_or(Obstacle::Stuck)?.1))
            }
            (Unary::IsEmpty, Kind::List(elements)) => (word, made(Kind::Bool(elements.is_empty()))),
            (Unary::Head | Unary::Tail, Kind::List(elements)) => {
                let (head, tail) =
                    elements.split_first().ok_or_else(|| failure("Match_failure"))?;
                (
                    word,
                    if operator == Unary::Head {
                        Rc::clone(head)
                    } else {
                        made(Kind::List(tail.to_vec()))
                    },
                )
            }
            (Unary::Instantiate(argument), Kind::List(_)) => {
                ("type application", list(&[], Some(argument)))
            }
            (Unary::Instantiate(argument), _) => match self.function(operand).map(|it| &it.kind) {
                Some(Kind::TypeFunction(variable, body)) => {
                    ("type application", body.substitute_type(*variable, argument))
                }
                _ => return Err(Obstacle::Stuck),
            },
            _ => return Err(Obstacle::Stuck),
        })
    }

    fn binary(
        &mut self,
        operator: Binary,
        left: &Rc<Term>,
        right: &Rc<Term>,
    ) -> Result<Contractum, Obstacle> {
        let (sign, second) = (operator.sign(), Rc::clone(right));
        Ok(match (operator, &left.kind, &right.kind) {
            (Binary::Apply, ..) => match self.function(left).map(|it| it.kind.clone()) {
                Some(Kind::Function(parameter, body)) => {
                    ("application", self.bind(vec![(parameter.name, second)], &body))
                }
                _ => return Err(Obstacle::Stuck),
            },
            (Binary::Sequence, ..)
            | (Binary::And, Kind::Bool(true), _)
            | (Binary::Or, Kind::Bool(false), _) => (sign, second),
            (Binary::And | Binary::Or, Kind::Bool(_), _) => (sign, Rc::clone(left)),
            (Binary::Set | Binary::Store, ..) => {
                *self.cell(left)? = Rc::clone(right);
                (sign, if operator == Binary::Set { second } else { made(Kind::Unit) })
            }
            (Binary::Cons, _, Kind::List(tail)) => {
                (sign, made(Kind::List([left].into_iter().chain(tail).cloned().collect())))
            }
            (Binary::Equal | Binary::NotEqual, ..) => (
                sign,
                made(Kind::Bool(self.are_equal(left, right)? == (operator == Binary::Equal))),
            ),
            (Binary::Divide, Kind::Int(_), Kind::Int(0)) => {
                return Err(failure("Division_by_zero"));
            }
            (_, Kind::Int(left), Kind::Int(right)) => (sign, calculate(operator, *left, *right)?),
            _ => return Err(Obstacle::Stuck),
        })
    }

    /// The function that `term` is or names, without its ascriptions.
    fn function<'a>(&'a self, mut term: &'a Term) -> Option<&'a Term> {
        loop {
            term = match &term.kind {
                Kind::Function(..) | Kind::TypeFunction(..) => return Some(term),
                Kind::Unary(Unary::Ascribe(_), inner) => inner,
                Kind::Variable(name) => self.meanings.get(name)?,
                _ => return None,
            };
        }
    }

    fn cell(&mut self, term: &Term) -> Result<&mut Rc<Term>, Obstacle> {
        let Kind::Variable(name) = term.kind else { return Err(Obstacle::Stuck) };
        let location = self.store.iter_mut().find(|location| location.name == name);
        location.map(|location| &mut location.contents).ok_or(Obstacle::Stuck)
    }

    fn bind(&mut self, values: Vec<(Symbol, Rc<Term>)>, body: &Rc<Term>) -> Rc<Term> {
        let entry = |(name, value)| match self.assigned.contains(&name) {
            true => {
                let cell = made(Kind::Variable(self.allocate(value, None)));
                (name, made(Kind::Unary(Unary::Get, cell)))
            }
            false => (name, value),
        };
        body.substitute(&values.into_iter().map(entry).collect())
    }

    /// Sets recursive functions aside under names that are not in use.
    fn define(&mut self, bindings: &[Binding], body: &Rc<Term>) -> Rc<Term> {
        let (mut group, mut renaming) = (bindings.to_vec(), FxHashMap::default());
        for binding in &mut group {
            let name = self.unused(binding.name);
            renaming.insert(binding.name, made(Kind::Variable(name)));
            self.meanings.insert(name, made(Kind::Unit));
            binding.name = name;
        }
        for binding in &mut group {
            binding.value = binding.value.substitute(&renaming);
            self.meanings.insert(binding.name, Rc::clone(&binding.value));
        }
        self.recursions.push(group);
        body.substitute(&renaming)
    }

    fn choose<'a>(
        &mut self,
        cases: impl IntoIterator<Item = (&'a Pattern, &'a Rc<Term>)>,
        subject: &Rc<Term>,
    ) -> Result<Contractum, Obstacle> {
        for (pattern, body) in cases {
            let mut values = Vec::new();
            if fits(pattern, subject, &mut values)? {
                return Ok(("match", self.bind(values, body)));
            }
        }
        Err(failure("Match_failure"))
    }

    /// The handler of `term` with its parameter bound, if it is a `try` that catches `exception`.
    fn catch(&mut self, term: &Term, exception: &Term) -> Option<Rc<Term>> {
        let Kind::Try { tag, parameter, handler, .. } = &term.kind else { return None };
        let Kind::Exception(raised, payload) = &exception.kind else { return None };
        is_same_tag(tag, raised)
            .then(|| self.bind(vec![(parameter.name, Rc::clone(payload))], handler))
    }
}

pub fn made(kind: Kind) -> Rc<Term> {
    Term::new(kind, Span::NONE)
}

/// In `system_f`, an empty list must remember the type of its elements.
pub(super) fn list(elements: &[Rc<Term>], holds: Option<Type>) -> Rc<Term> {
    let list = made(Kind::List(elements.to_vec()));
    list.holds.set(holds);
    list
}

/// How many of its first children a term evaluates before it is reduced itself.
fn operands(term: &Term) -> usize {
    match &term.kind {
        Kind::Let(binding, _) => usize::from(!binding.is_recursive),
        Kind::Recursion(..) | Kind::While(..) => 0,
        Kind::Binary(Binary::And | Binary::Or | Binary::Sequence, ..)
        | Kind::If { .. }
        | Kind::Try { .. }
        | Kind::Match(..)
        | Kind::Unpack { .. } => 1,
        _ => term.children().len(),
    }
}

fn calculate(operator: Binary, left: i64, right: i64) -> Result<Rc<Term>, Obstacle> {
    match arithmetic(operator, left, right) {
        Some(Value::Int(number)) => Ok(made(Kind::Int(number))),
        Some(Value::Bool(truth)) => Ok(made(Kind::Bool(truth))),
        _ => Err(Obstacle::Stuck),
    }
}

fn is_same_tag(left: &Tag, right: &Tag) -> bool {
    (left.name, left.carried.get()) == (right.name, right.carried.get())
}

fn failure(name: &str) -> Obstacle {
    let annotation = Some(Type::base("Unit"));
    let tag = Tag { name: Symbol::new(name), annotation, carried: Cell::new(annotation) };
    Obstacle::Raises(made(Kind::Exception(tag, made(Kind::Unit))))
}
