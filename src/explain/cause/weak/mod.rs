//! The lives of weak variables, from which every story about one is told.
//!
//! A variable is *made* by a definition that is not a value, or is *left open* in the type that
//! another was fixed to. It may be *linked* with others, after which they have one life. It ends by
//! being *fixed*, in part or for good. The checker notes these as they happen
//! ([`WeakFact`]), so nothing here is guessed afterwards.

mod holders;
mod life;
mod remedy;
mod story;
mod timeline;

use std::cell::RefCell;
use std::mem;

use rustc_hash::FxHashMap;

pub use life::{Happening, WeakEvent, WeakLife};
pub(in crate::explain) use remedy::{Eta, eta_expansion};
pub(in crate::explain) use story::listed;

use crate::text::Span;
use crate::types::{Shape, Type, Types};
use crate::typing::{Defined, Frozen, WeakFact, naming_variable};

#[derive(Clone, Default)]
pub struct Lives {
    /// In the order in which they were made. A variable's index is its number below.
    variables: Vec<Variable>,
    /// Those that are not fixed yet, by the key that they have now.
    open: FxHashMap<Type, usize>,
}

#[derive(Clone)]
struct Variable {
    key: Type,
    /// The `weak1` of `'_weak1`. The types forget it once the variable is fixed.
    name: RefCell<Option<String>>,
    /// One, and those of each variable that was linked with it.
    births: Vec<Birth>,
    /// The names whose types had it when they were defined.
    holders: Vec<Defined>,
    links: Vec<Span>,
    /// One at most, unless it is a row.
    fixings: Vec<Fixing>,
    /// The variables that were fixed to a type that has this one in it.
    inside: Vec<usize>,
    /// The older variable that has taken over its life.
    linked_into: Option<usize>,
}

#[derive(Clone)]
struct Birth {
    phrase: Span,
    cause: Cause,
    /// What it was called until it was linked.
    name: Option<String>,
}

#[derive(Clone, Copy)]
enum Cause {
    /// This part of the definition is not a value.
    NotAValue(Span),
    /// It was left open in the type that this variable was fixed to.
    PartOf(usize),
}

#[derive(Clone)]
struct Fixing {
    phrase: Span,
    to: Frozen,
    /// The number of each variable of `to`.
    parts: Vec<usize>,
}

impl Lives {
    pub fn len(&self) -> usize {
        self.variables.len()
    }

    /// Takes in what a phrase did, before anything is printed about it.
    pub fn learn(&mut self, types: &Types, facts: &[WeakFact]) {
        for fact in facts {
            match *fact {
                WeakFact::Held { variable, by, definition } => {
                    let cause = Cause::NotAValue(by.expansive.unwrap_or(definition));
                    let number = self.known_or_born(types, variable, definition, cause);
                    self.variables[number].holders.push(by);
                }
                WeakFact::Joined { variable, with, item } => self.join(types, variable, with, item),
                WeakFact::Fixed { variable, ref to, item } => self.fix(types, variable, to, item),
            }
        }
    }

    fn known_or_born(&mut self, types: &Types, key: Type, phrase: Span, cause: Cause) -> usize {
        *self.open.entry(key).or_insert_with(|| {
            let written = match types.shape(key) {
                Shape::Var(name) => name.map(|name| name.to_string()),
                _ => None,
            };
            let (holders, links, fixings, inside) = Default::default();
            self.variables.push(Variable {
                key,
                name: RefCell::new(written),
                births: vec![Birth { phrase, cause, name: None }],
                holders,
                links,
                fixings,
                inside,
                linked_into: None,
            });
            self.variables.len() - 1
        })
    }

    fn join(&mut self, types: &Types, key: Type, with: Type, phrase: Span) {
        let Some(one) = self.open.remove(&key) else { return };
        self.variables[one].keep_name(types);
        let other = *self.open.entry(with).or_insert(one);
        let (older, younger) = (one.min(other), one.max(other));
        if older != younger {
            for number in [older, younger] {
                let variable = &mut self.variables[number];
                variable.keep_name(types);
                for birth in variable.births.iter_mut().filter(|birth| birth.name.is_none()) {
                    birth.name = variable.name.borrow().clone();
                }
            }
            let Ok([kept, lost]) = self.variables.get_disjoint_mut([older, younger]) else {
                return;
            };
            kept.births.append(&mut lost.births);
            kept.holders.append(&mut lost.holders);
            kept.links.append(&mut lost.links);
            kept.fixings.append(&mut lost.fixings);
            kept.inside.append(&mut lost.inside);
            kept.links.extend((!kept.links.contains(&phrase)).then_some(phrase));
            // Like `ocaml`, the two go on under the younger one's name.
            kept.name = lost.name.take().or(kept.name.take()).into();
            lost.linked_into = Some(older);
        }
        self.variables[older].key = with;
        self.open.insert(with, older);
    }

    fn fix(&mut self, types: &Types, key: Type, to: &Frozen, phrase: Span) {
        let Some(&number) = self.open.get(&key) else { return };
        self.variables[number].keep_name(types);
        let mut part = |&(_, key): &(Type, Type)| {
            let part = self.known_or_born(types, key, phrase, Cause::PartOf(number));
            self.variables[part].inside.extend((part != number).then_some(number));
            part
        };
        let parts: Vec<usize> = to.variables.iter().map(&mut part).collect();
        if !parts.contains(&number) {
            self.open.remove(&key);
        }
        self.variables[number].fixings.push(Fixing { phrase, to: to.clone(), parts });
    }

    /// The variable that stands for `number` after all links.
    fn current(&self, mut number: usize) -> usize {
        while let Some(older) = self.variables[number].linked_into {
            number = older;
        }
        number
    }

    fn is_open(&self, number: usize) -> bool {
        self.open.get(&self.variables[number].key) == Some(&number)
    }

    /// `roots`, and all that can be reached from them by `next`, each with the one that led to it.
    fn reach(
        &self,
        roots: impl IntoIterator<Item = usize>,
        next: impl Fn(&Variable) -> Vec<usize>,
    ) -> Vec<(usize, Option<usize>)> {
        let mut pending: Vec<_> = roots.into_iter().map(|root| (root, None)).collect();
        let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        while !pending.is_empty() {
            for (number, from) in mem::take(&mut pending) {
                let number = self.current(number);
                if seen.insert(number) {
                    found.push((number, from));
                    pending.extend(
                        next(&self.variables[number]).into_iter().map(|it| (it, Some(number))),
                    );
                }
            }
        }
        found
    }

    /// The variables that are or were in the type of the name bound at `binder`.
    fn held_at(&self, binder: Span) -> Vec<(usize, Option<usize>)> {
        let holds =
            |&number: &usize| self.variables[number].holders.iter().any(|it| it.span == binder);
        let parts = |it: &Variable| it.fixings.iter().flat_map(|it| it.parts.clone()).collect();
        self.reach((0..self.len()).filter(holds), parts)
    }
}

impl Variable {
    fn keep_name(&self, types: &Types) {
        let number = types.weak_number(self.key);
        if let Some(number) = number.or_else(|| types.weak_number(naming_variable(types, self.key)))
        {
            self.name.replace(Some(format!("weak{number}")));
        }
    }
}
