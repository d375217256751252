//! The order that `#assume` puts on base types.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::calculi::error::Fault;
use crate::calculi::types::{BUILT_IN, Shape, Type};
use crate::text::Symbol;

/// A partial order, in which no built-in type is below another.
#[derive(Default)]
pub struct Order {
    above: FxHashMap<Symbol, Vec<Symbol>>,
    below: FxHashMap<Symbol, Vec<Symbol>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    pub fn reversed(self) -> Direction {
        if self == Direction::Up { Direction::Down } else { Direction::Up }
    }
}

impl Order {
    pub fn assume(&mut self, lower: Type, upper: Type) -> Result<(), Fault> {
        let name = |written: Type| match written.shape() {
            Shape::Base(name) => Ok(*name),
            _ => Err(Fault::NotAName(written)),
        };
        let (lower, upper) = (name(lower)?, name(upper)?);
        if self.chain(lower, upper).is_some() {
            return Ok(());
        } else if self.chain(upper, lower).is_some() {
            return Err(Fault::CircularOrder(lower, upper));
        }
        // A value of one built-in type would get stuck where another is needed.
        let built_in = |start, direction| {
            let reached = self.reach(start, direction);
            BUILT_IN.map(Symbol::new).into_iter().find(|name| reached.contains_key(name))
        };
        if let Some((low, high)) =
            built_in(lower, Direction::Down).zip(built_in(upper, Direction::Up))
        {
            return Err(Fault::BuiltInsRelated(low, high));
        }
        self.above.entry(lower).or_default().push(upper);
        self.below.entry(upper).or_default().push(lower);
        Ok(())
    }

    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.above.keys().chain(self.below.keys()).copied()
    }

    /// The fewest assumptions that lead from `lower` up to `upper`, as the names on the way.
    pub fn chain(&self, lower: Symbol, upper: Symbol) -> Option<Vec<Symbol>> {
        let reached = self.reach(upper, Direction::Down);
        let chain = std::iter::successors(Some(lower), |name| reached[name]);
        reached.contains_key(&lower).then(|| chain.collect())
    }

    /// The nearest name that lies in `direction` from both, if one is nearer than all the others.
    pub fn bound(&self, left: Symbol, right: Symbol, direction: Direction) -> Option<Symbol> {
        let mut common = self.reach(left, direction);
        let from_right = self.reach(right, direction);
        common.retain(|name, _| from_right.contains_key(name));
        let is_nearest = |name: &Symbol| {
            self.neighbours(*name, direction.reversed())
                .iter()
                .all(|near| !common.contains_key(near))
        };
        let mut nearest = common.keys().copied().filter(is_nearest);
        nearest.next().filter(|_| nearest.next().is_none())
    }

    /// Each name that lies in `direction` from `start`, with the one that it was reached from.
    fn reach(&self, start: Symbol, direction: Direction) -> FxHashMap<Symbol, Option<Symbol>> {
        let mut reached = FxHashMap::from_iter([(start, None)]);
        let mut waiting = VecDeque::from([start]);
        while let Some(name) = waiting.pop_front() {
            for &next in self.neighbours(name, direction) {
                reached.entry(next).or_insert_with(|| {
                    waiting.push_back(next);
                    Some(name)
                });
            }
        }
        reached
    }

    fn neighbours(&self, name: Symbol, direction: Direction) -> &[Symbol] {
        let edges = if direction == Direction::Up { &self.above } else { &self.below };
        edges.get(&name).map_or(&[], Vec::as_slice)
    }
}
