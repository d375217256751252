//! Solving equations. Their closure is an equivalence, so it is kept as classes of equal types
//! rather than as pairs. A class with a constructed type in it is represented by one, and any
//! other by its oldest variable.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Constraint;
use super::solver::{self, Knots, Solution, Solver, Supply};
use crate::calculi::error::Error;
use crate::calculi::system::Cycles;
use crate::calculi::types::{Scheme, Shape, Type};
use crate::control::descend;

/// The type that `equations` give to each of their variables, where that is another type.
pub fn solve_equations(
    equations: &[Constraint],
    cycles: Cycles,
) -> Result<Vec<(Type, Type)>, Error> {
    let classes = solver::close::<Classes>(equations, cycles)?;
    let mut variables = solver::variables(equations);
    variables.sort_by_key(|variable| variable.variable());
    let unused = variables.last().and_then(|last| last.variable()).map_or(0, |last| last + 1);
    let mut supply = Supply::starting_at(unused);
    Ok(classes.conclude(Type::int(), &variables, unused, &mut supply).left_over)
}

#[derive(Default)]
pub struct Classes {
    parents: FxHashMap<Type, Type>,
}

impl Solver for Classes {
    fn add(&mut self, left: Type, right: Type) -> Result<(), (Type, Type)> {
        let mut waiting = vec![(left, right)];
        while let Some((left, right)) = waiting.pop() {
            let (left, right) = (self.representative(left), self.representative(right));
            let (child, parent) = match (left.shape(), right.shape()) {
                _ if left == right => continue,
                (Shape::Variable(first), Shape::Variable(second)) if first < second => {
                    (right, left)
                }
                (Shape::Variable(_), _) => (left, right),
                (_, Shape::Variable(_)) => (right, left),
                (&Shape::Arrow(takes, gives), &Shape::Arrow(given, taken)) => {
                    waiting.extend([(gives, taken), (takes, given)]);
                    (right, left)
                }
                _ => return Err((left, right)),
            };
            self.parents.insert(child, parent);
        }
        Ok(())
    }

    fn definitions(&self, variable: Type) -> Vec<(Type, Type)> {
        self.parents.get(&variable).map(|&parent| (variable, parent)).into_iter().collect()
    }

    fn conclude(
        mut self,
        raw: Type,
        context: &[Type],
        first_own: u32,
        supply: &mut Supply,
    ) -> Solution {
        let mut knots = Knots::new();
        let mut solved = |unsolved| self.substitute(unsolved, &mut knots, supply);
        let body = solved(raw);
        let mut left_over: Vec<_> =
            context.iter().map(|&variable| (variable, solved(variable))).collect();
        left_over.retain(|(variable, solution)| variable != solution);
        let in_context = Type::variables(left_over.iter().map(|&(_, solution)| solution));
        let in_context: FxHashSet<Type> = in_context.into_iter().collect();
        let mut variables = Type::variables([body]);
        variables.retain(|own| own.variable() >= Some(first_own) && !in_context.contains(own));
        Solution { scheme: Scheme { variables, ..Scheme::monomorphic(body) }, left_over }
    }
}

impl Classes {
    fn representative(&mut self, mut member: Type) -> Type {
        while let Some(&parent) = self.parents.get(&member) {
            let Some(&grandparent) = self.parents.get(&parent) else { return parent };
            self.parents.insert(member, grandparent);
            member = grandparent;
        }
        member
    }

    fn substitute(&mut self, unsolved: Type, knots: &mut Knots<Type>, supply: &mut Supply) -> Type {
        let class = self.representative(unsolved);
        knots.meet(class, supply).unwrap_or_else(|| {
            let shape = descend(|| class.shape().map(|part| self.substitute(part, knots, supply)));
            knots.tie(class, Type::new(shape))
        })
    }
}
