//! Closing `<:` constraints. Each variable keeps the constructed types that flow into it and those
//! that it flows into, and every pair of one with the other is checked.
//!
//! Constraints between two variables pass these bounds along, but are not composed with each
//! other: a chain of them would make a quadratic number of pairs, none of which can be false.

use rustc_hash::{FxHashMap, FxHashSet};

use super::simplify;
use super::solver::{Solution, Solver, Supply};
use crate::calculi::types::{Shape, Type, field};
use crate::control::interrupt;

#[derive(Default)]
pub struct Bounds {
    known: FxHashSet<(Type, Type)>,
    variables: FxHashMap<Type, Neighbours>,
}

#[derive(Default)]
pub struct Neighbours {
    pub lower_bounds: Vec<Type>,
    pub upper_bounds: Vec<Type>,
    variables_below: Vec<Type>,
    pub variables_above: Vec<Type>,
}

/// What `lower <: upper` says of their parts, if neither is a variable. None if it is false.
pub fn decompose(lower: Type, upper: Type) -> Option<Vec<(Type, Type)>> {
    match (lower.shape(), upper.shape()) {
        (&Shape::Arrow(takes, gives), &Shape::Arrow(given, taken)) => {
            Some(vec![(given, takes), (gives, taken)])
        }
        (Shape::Record(has), Shape::Record(needs)) => {
            needs.iter().map(|&(label, needed)| Some((field(has, label)?, needed))).collect()
        }
        (Shape::Bottom, _) | (_, Shape::Top) => Some(Vec::new()),
        _ => (lower == upper).then(Vec::new),
    }
}

impl Solver for Bounds {
    fn add(&mut self, left: Type, right: Type) -> Result<(), (Type, Type)> {
        let mut waiting = vec![(left, right)];
        while let Some((lower, upper)) = waiting.pop() {
            interrupt::poll();
            if lower == upper || !self.known.insert((lower, upper)) {
                continue;
            }
            let (lower_is_variable, upper_is_variable) =
                (lower.variable().is_some(), upper.variable().is_some());
            if lower_is_variable {
                let own = self.variables.entry(lower).or_default();
                waiting.extend(own.lower_bounds.iter().map(|&below| (below, upper)));
                if upper_is_variable {
                    own.variables_above.push(upper);
                } else {
                    own.upper_bounds.push(upper);
                    waiting.extend(own.variables_below.iter().map(|&below| (below, upper)));
                }
            }
            if upper_is_variable {
                let own = self.variables.entry(upper).or_default();
                waiting.extend(own.upper_bounds.iter().map(|&above| (lower, above)));
                if lower_is_variable {
                    own.variables_below.push(lower);
                } else {
                    own.lower_bounds.push(lower);
                    waiting.extend(own.variables_above.iter().map(|&above| (lower, above)));
                }
            }
            if !lower_is_variable && !upper_is_variable {
                waiting.extend(decompose(lower, upper).ok_or((lower, upper))?.into_iter().rev());
            }
        }
        Ok(())
    }

    fn definitions(&self, variable: Type) -> Vec<(Type, Type)> {
        let Some(own) = self.neighbours(variable) else { return Vec::new() };
        let lower = own.lower_bounds.iter().map(|&bound| (bound, variable));
        lower.chain(own.upper_bounds.iter().map(|&bound| (variable, bound))).collect()
    }

    fn conclude(
        self,
        raw: Type,
        context: &[Type],
        first_own: u32,
        supply: &mut Supply,
    ) -> Solution {
        let scheme = simplify::scheme(&self, raw, context, first_own, supply);
        Solution { left_over: scheme.constraints.clone(), scheme }
    }
}

impl Bounds {
    pub fn neighbours(&self, variable: Type) -> Option<&Neighbours> {
        self.variables.get(&variable)
    }
}
