//! What solving has in common for equations and for `<:`: closure, consistency, then cycles.

use rustc_hash::FxHashMap;

use super::Constraint;
use crate::calculi::error::{Error, Fault};
use crate::calculi::system::Cycles;
use crate::calculi::types::{Scheme, Shape, Type};
use crate::control::interrupt::{self, Abandoned};

/// Nested `Let`s can make types of doubly exponential size. A phrase may build this many nodes.
const MOST_NODES: usize = 1_000_000;

/// A closed set of constraints.
pub trait Solver: Default {
    /// Adds a constraint and all that follows from it, or finds a consequence that is false.
    fn add(&mut self, left: Type, right: Type) -> Result<(), (Type, Type)>;

    /// The constraints that say what `variable` is made of.
    fn definitions(&self, variable: Type) -> Vec<(Type, Type)>;

    /// The most general reading of `raw`. `context` has those variables of the constraints that
    /// are older than `first_own`.
    fn conclude(self, raw: Type, context: &[Type], first_own: u32, supply: &mut Supply)
    -> Solution;
}

pub struct Solution {
    pub scheme: Scheme,
    /// What the constraints say about the variables of the context.
    pub left_over: Vec<(Type, Type)>,
}

/// The source of a phrase's variables, and the count of the memory that its types take.
#[derive(Default)]
pub struct Supply {
    next: u32,
    nodes: usize,
}

impl Supply {
    pub fn starting_at(next: u32) -> Supply {
        Supply { next, nodes: 0 }
    }

    pub fn next(&self) -> u32 {
        self.next
    }

    pub fn fresh(&mut self) -> Type {
        self.next += 1;
        Type::new(Shape::Variable(self.next - 1))
    }

    /// Accounts for one more node that has a variable in it.
    pub fn spend(&mut self) {
        self.nodes += 1;
        if self.nodes == MOST_NODES {
            interrupt::abandon(Abandoned::TypesTooLarge);
        }
    }
}

pub fn solve<S: Solver>(
    constraints: &[Constraint],
    cycles: Cycles,
    raw: Type,
    first_own: u32,
    supply: &mut Supply,
) -> Result<Solution, Error> {
    let solver = close::<S>(constraints, cycles)?;
    let mut context = variables(constraints);
    context.retain(|variable| variable.variable() < Some(first_own));
    Ok(solver.conclude(raw, &context, first_own, supply))
}

pub fn close<S: Solver>(constraints: &[Constraint], cycles: Cycles) -> Result<S, Error> {
    let solver = consistent::<S>(constraints)?;
    if cycles == Cycles::Allowed || cycle(&solver, constraints).is_none() {
        return Ok(solver);
    }
    // The blame goes to the first constraint without which there is no cycle.
    let cycle_up_to = |last: usize| {
        let first = &constraints[..=last];
        cycle(&consistent::<S>(first).ok()?, first)
    };
    let indices: Vec<usize> = (0..constraints.len() - 1).collect();
    let last = indices.partition_point(|&last| cycle_up_to(last).is_none());
    let Constraint { span, rule, .. } = constraints[last];
    Err(Error::new(span, Fault::Cycle(cycle_up_to(last).unwrap_or_default())).by(rule))
}

pub fn variables(constraints: &[Constraint]) -> Vec<Type> {
    Type::variables(constraints.iter().flat_map(|constraint| [constraint.left, constraint.right]))
}

fn consistent<S: Solver>(constraints: &[Constraint]) -> Result<S, Error> {
    let mut solver = S::default();
    for &Constraint { left, right, rule, span } in constraints {
        let fail = |clash| Error::new(span, Fault::Inconsistent { raised: (left, right), clash });
        solver.add(left, right).map_err(|clash| fail(clash).by(rule))?;
    }
    Ok(solver)
}

/// Definitions that lead from a variable back to itself, by a depth-first search.
fn cycle(solver: &impl Solver, constraints: &[Constraint]) -> Option<Vec<(Type, Type)>> {
    let successors = |node: Type| -> Vec<Type> {
        let other = |(left, right)| if left == node { right } else { left };
        match node.variable() {
            Some(_) => solver.definitions(node).into_iter().map(other).collect(),
            None => node.shape().parts(),
        }
    };
    // For each node seen: its place on `path`, or None once all that it leads to is searched.
    let mut places: FxHashMap<Type, Option<usize>> = FxHashMap::default();
    let mut path: Vec<Type> = Vec::new();
    let mut untried = vec![variables(constraints).into_iter()];
    while let Some(choices) = untried.last_mut() {
        let Some(node) = choices.next() else {
            untried.pop();
            places.extend(path.pop().map(|finished| (finished, None)));
            continue;
        };
        match places.get(&node) {
            Some(None) => {}
            Some(&Some(start)) => {
                path.push(node);
                let link = |pair: &[Type]| {
                    let mut definitions = solver.definitions(pair[0]).into_iter();
                    definitions.find(|&(left, right)| left == pair[1] || right == pair[1])
                };
                let links = path[start..].windows(2).filter(|pair| pair[0].variable().is_some());
                return Some(links.filter_map(link).collect());
            }
            None => {
                places.insert(node, Some(path.len()));
                path.push(node);
                untried.push(successors(node).into_iter());
            }
        }
    }
    None
}

/// Builds a type from a graph that may have cycles, which become `body as 'a`.
pub struct Knots<Key> {
    /// None while a node is being built. If it is met again meanwhile, it is on a cycle, and gets
    /// the variable that stands for it.
    built: FxHashMap<Key, Option<Type>>,
}

impl<Key: Copy + Eq + std::hash::Hash> Knots<Key> {
    pub fn new() -> Knots<Key> {
        Knots { built: FxHashMap::default() }
    }

    /// The type of `node` if it has been met. If not, the caller builds one and [ties](Self::tie) it.
    pub fn meet(&mut self, node: Key, supply: &mut Supply) -> Option<Type> {
        match self.built.get_mut(&node) {
            Some(known) => Some(*known.get_or_insert_with(|| supply.fresh())),
            None => self.built.insert(node, None).flatten(),
        }
    }

    pub fn tie(&mut self, node: Key, body: Type) -> Type {
        let known = self.built.entry(node).or_default();
        *known.insert(known.map_or(body, |variable| Type::new(Shape::Recursive { variable, body })))
    }
}
