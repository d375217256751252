//! Using a scheme: its variables are renamed, and its unions, intersections and cycles turn back
//! into constraints. `'a | Int` becomes a fresh `'c` with `'b <: 'c` and `Int <: 'c`.

use rustc_hash::FxHashMap;

use super::solver::Supply;
use crate::calculi::types::{Scheme, Shape, Type};
use crate::control::descend;

/// Whether a part of a type describes a value that the term gives, or one that it takes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Polarity {
    Given,
    Taken,
}

impl Polarity {
    pub fn opposite(self) -> Polarity {
        if self == Polarity::Given { Polarity::Taken } else { Polarity::Given }
    }
}

/// A fresh copy of `scheme`, and the constraints that come with it.
pub fn of(scheme: &Scheme, supply: &mut Supply) -> (Type, Vec<(Type, Type)>) {
    let renaming = scheme.variables.iter().map(|&variable| (variable, supply.fresh())).collect();
    let mut copier = Copier::new(renaming, supply);
    let instance = copier.copy(scheme.body, Polarity::Given);
    (instance, copier.finish(&scheme.constraints))
}

/// The same constraints, between plain types.
pub fn expand(constraints: &[(Type, Type)], supply: &mut Supply) -> Vec<(Type, Type)> {
    Copier::new(FxHashMap::default(), supply).finish(constraints)
}

struct Copier<'a> {
    renaming: FxHashMap<Type, Type>,
    supply: &'a mut Supply,
    copies: FxHashMap<(Type, Polarity), Type>,
    constraints: Vec<(Type, Type)>,
}

impl Copier<'_> {
    fn new(renaming: FxHashMap<Type, Type>, supply: &mut Supply) -> Copier<'_> {
        Copier { renaming, supply, copies: FxHashMap::default(), constraints: Vec::new() }
    }

    fn finish(mut self, constraints: &[(Type, Type)]) -> Vec<(Type, Type)> {
        for &(lower, upper) in constraints {
            let copy = (self.copy(lower, Polarity::Given), self.copy(upper, Polarity::Taken));
            self.constraints.push(copy);
        }
        self.constraints
    }

    fn copy(&mut self, original: Type, polarity: Polarity) -> Type {
        if let Some(&known) = self.copies.get(&(original, polarity)) {
            return known;
        }
        let copy = descend(|| match original.shape() {
            Shape::Variable(_) => self.renaming.get(&original).copied().unwrap_or(original),
            &Shape::Arrow(argument, result) => {
                Type::arrow(self.copy(argument, polarity.opposite()), self.copy(result, polarity))
            }
            Shape::Union(parts) | Shape::Intersection(parts) => {
                let variable = self.supply.fresh();
                self.bound(variable, parts, polarity)
            }
            &Shape::Recursive { variable, body } => {
                let variable = self.copy(variable, polarity);
                self.bound(variable, &[body], polarity)
            }
            shape => Type::new(shape.map(|part| self.copy(part, polarity))),
        });
        if copy != original {
            self.supply.spend();
        }
        self.copies.insert((original, polarity), copy);
        copy
    }

    fn bound(&mut self, variable: Type, bounds: &[Type], polarity: Polarity) -> Type {
        for &bound in bounds {
            let bound = self.copy(bound, polarity);
            let is_given = polarity == Polarity::Given;
            self.constraints.push(if is_given { (bound, variable) } else { (variable, bound) });
        }
        variable
    }
}
