//! The closure of a set of constraints, spelt out pair by pair as one does on paper.
//!
//! The solvers keep the same facts in a form that grows less quickly. This one is for reading.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Constraint;
use super::bounds::decompose;
use crate::calculi::system::System;
use crate::calculi::types::{Shape, Type};
use crate::text::Span;

/// The closure is cut short after this many consequences.
const MOST_DERIVED: usize = 20_000;

pub struct Closure {
    /// The constraints that were given, then their consequences. It stops at one that is false.
    pub facts: Vec<Fact>,
    pub is_cut_short: bool,
    is_symmetric: bool,
    known: FxHashSet<(Type, Type)>,
}

#[derive(Clone, Copy)]
pub struct Fact {
    pub left: Type,
    pub right: Type,
    pub reason: Reason,
    /// The span of the latest constraint that it follows from.
    pub span: Span,
    /// Whether its two sides can't be related, whatever their variables are.
    pub is_false: bool,
}

/// The numbers are places in [`Closure::facts`].
#[derive(Clone, Copy)]
pub enum Reason {
    Given,
    Parts(usize),
    /// They meet at a variable.
    Transitivity(usize, usize),
}

impl Closure {
    pub fn of(constraints: &[Constraint], system: System) -> Closure {
        let is_symmetric = system != System::Constrained;
        let mut closure = Closure {
            facts: Vec::new(),
            is_cut_short: false,
            is_symmetric,
            known: FxHashSet::default(),
        };
        for &Constraint { left, right, span, .. } in constraints {
            closure.known.insert((left, right));
            closure.push(left, right, Reason::Given, span);
        }
        if !closure.facts.iter().any(|fact| fact.is_false) {
            closure.saturate();
        }
        closure
    }

    fn saturate(&mut self) {
        let mut meetings = Meetings::default();
        let (mut index, limit) = (0, self.facts.len() + MOST_DERIVED);
        while let Some(&Fact { left, right, span, .. }) = self.facts.get(index) {
            let parts = self.parts(left, right).unwrap_or_default().into_iter();
            let mut found: Vec<_> = parts.map(|pair| (pair, Reason::Parts(index))).collect();
            meetings.add(left, right, index, &mut found);
            if self.is_symmetric {
                meetings.add(right, left, index, &mut found);
            }
            for ((left, right), reason) in found {
                let is_mirror = self.is_symmetric && self.known.contains(&(right, left));
                let is_new = !is_mirror && self.known.insert((left, right));
                if is_new && self.push(left, right, reason, span) {
                    return;
                }
            }
            index += 1;
            self.is_cut_short = self.facts.len() > limit;
            if self.is_cut_short {
                return;
            }
        }
    }

    /// Says whether the new fact is false.
    fn push(&mut self, left: Type, right: Type, reason: Reason, span: Span) -> bool {
        let is_false = self.parts(left, right).is_none();
        self.facts.push(Fact { left, right, reason, span, is_false });
        is_false
    }

    fn parts(&self, left: Type, right: Type) -> Option<Vec<(Type, Type)>> {
        match (left.shape(), right.shape()) {
            (Shape::Variable(_), _) | (_, Shape::Variable(_)) => Some(Vec::new()),
            (&Shape::Arrow(takes, gives), &Shape::Arrow(given, taken)) if self.is_symmetric => {
                Some(vec![(takes, given), (gives, taken)])
            }
            _ if self.is_symmetric => (left == right).then(Vec::new),
            _ => decompose(left, right),
        }
    }
}

/// What lies below and above each variable, and by which fact.
#[derive(Default)]
struct Meetings {
    below: FxHashMap<Type, Vec<(Type, usize)>>,
    above: FxHashMap<Type, Vec<(Type, usize)>>,
}

impl Meetings {
    /// Adds fact `index`, and gives `found` what follows from it by transitivity.
    fn add(
        &mut self,
        lower: Type,
        upper: Type,
        index: usize,
        found: &mut Vec<((Type, Type), Reason)>,
    ) {
        let below =
            self.below.get(&lower).into_iter().flatten().map(|&(end, by)| ((end, upper), by));
        let above =
            self.above.get(&upper).into_iter().flatten().map(|&(end, by)| ((lower, end), by));
        let new = below.chain(above).filter(|((left, right), _)| left != right);
        found.extend(new.map(|(pair, other)| (pair, Reason::Transitivity(other, index))));
        if upper.variable().is_some() {
            self.below.entry(upper).or_default().push((lower, index));
        }
        if lower.variable().is_some() {
            self.above.entry(lower).or_default().push((upper, index));
        }
    }
}
