//! What the names in scope stand for.

use std::rc::Rc;

use rpds::List;

use super::term::Term;
use crate::calculi::types::{Scheme, Type};
use crate::text::Symbol;

/// The innermost entry is first.
#[derive(Clone, Default)]
pub struct Environment(List<Entry>);

#[derive(Clone)]
pub struct Entry {
    /// None for a variable of the surroundings, which no name in the phrase has as its type.
    pub name: Option<Symbol>,
    pub meaning: Meaning,
    /// The variables of its scheme that are not quantified.
    free: Vec<Type>,
}

#[derive(Clone)]
pub enum Meaning {
    Scheme(Rc<Scheme>),
    /// Under `by_substitution`: a term to be typed again at each use, in its own environment.
    Copy(Rc<Term>, Environment),
}

impl Environment {
    pub fn with(&self, name: Option<Symbol>, meaning: Meaning) -> Environment {
        let free = match &meaning {
            Meaning::Scheme(scheme) => scheme.free_variables(),
            Meaning::Copy(..) => Vec::new(),
        };
        Environment(self.0.push_front(Entry { name, meaning, free }))
    }

    /// `self, name : ty`
    pub fn with_type(&self, name: Option<Symbol>, ty: Type) -> Environment {
        self.with(name, Meaning::Scheme(Rc::new(Scheme::monomorphic(ty))))
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.0.iter()
    }

    pub fn get(&self, name: Symbol) -> Option<&Meaning> {
        self.entries().find(|entry| entry.name == Some(name)).map(|entry| &entry.meaning)
    }

    /// With repeats.
    pub fn free_variables(&self) -> impl Iterator<Item = Type> {
        self.entries().flat_map(Entry::free_variables)
    }

    /// Puts `solution(v)` for each free variable `v`.
    pub fn substituted(&self, mut solution: impl FnMut(Type) -> Type) -> Environment {
        if self.free_variables().all(|variable| solution(variable) == variable) {
            return self.clone();
        }
        let entries: Vec<&Entry> = self.entries().collect();
        entries.into_iter().rfold(Environment::default(), |outer, entry| match &entry.meaning {
            Meaning::Scheme(scheme) if !entry.free.is_empty() => {
                let body = scheme.body.replace(entry.free.iter().map(|&it| (it, solution(it))));
                outer.with(
                    entry.name,
                    Meaning::Scheme(Rc::new(Scheme { body, ..Scheme::clone(scheme) })),
                )
            }
            _ => Environment(outer.0.push_front(entry.clone())),
        })
    }
}

impl Entry {
    pub fn free_variables(&self) -> impl Iterator<Item = Type> {
        self.free.iter().copied()
    }
}
