//! Unification (Robinson, 1965), on a shared graph (Huet, 1976).
//!
//! There are three steps. *Drop* an equation whose sides are the same. *Bind* a variable to the
//! other side, unless it occurs there. *Decompose* two types with the same constructor into
//! equations between their parts. So `'a -> int = bool -> 'b` decomposes, and binds `'a` to `bool`
//! and `'b` to `int`.
//!
//! Two decomposed nodes are then united, so no pair is compared twice. The union comes after the
//! parts: made before, it could close a cycle that no occurs check would see, and a failure would
//! leave the two sides of the message looking the same.
//!
//! What OCaml adds to those three steps is in the files beside this one.

mod abbreviations;
mod diagnosis;
mod names;
mod objects;
mod packages;
mod variants;
mod watcher;

use rustc_hash::FxHashSet;

pub use watcher::{Step, Watcher};

use self::diagnosis::Run;
use super::expand::Expansions;
use super::quantifiers::Quantifiers;
use super::{Arrow, Clash, Mismatch, Shape, Type, Types};
use crate::control::descend;

impl Types {
    /// Makes the two types equal. On failure, what was unified before the clash stays so.
    pub fn unify(&self, found: Type, expected: Type) -> Outcome {
        self.unify_watched(found, expected, None)
    }

    pub fn unify_watched(
        &self,
        found: Type,
        expected: Type,
        watcher: Option<&dyn Watcher>,
    ) -> Outcome {
        Unifier { watcher, ..Unifier::new(self) }.solve(found, expected)
    }

    /// Unifies two parts of types whose quantifiers are already open.
    pub(super) fn unify_under(
        &self,
        quantifiers: Quantifiers,
        found: Type,
        expected: Type,
    ) -> Outcome {
        Unifier { quantifiers, ..Unifier::new(self) }.solve(found, expected)
    }

    /// Whether the two would unify. Changes neither.
    pub fn unifiable(&self, found: Type, expected: Type) -> bool {
        self.probe(|| Unifier::new(self).unify(found, expected).is_ok())
    }
}

struct Unifier<'t> {
    types: &'t Types,
    watcher: Option<&'t dyn Watcher>,
    run: Run,
    expansions: Expansions,
    /// The pairs being decomposed that a cycle may assume to be equal: object types, and under
    /// `-rectypes` all others.
    assumed: FxHashSet<(Type, Type)>,
    quantifiers: Quantifiers,
}

type Outcome = Result<(), Clash>;

impl<'t> Unifier<'t> {
    fn new(types: &'t Types) -> Unifier<'t> {
        let (expansions, assumed, quantifiers) = Default::default();
        Unifier { types, watcher: None, run: Run::First, expansions, assumed, quantifiers }
    }

    fn unify(&mut self, found: Type, expected: Type) -> Outcome {
        let (left, right) = (self.types.node(found), self.types.node(expected));
        let outcome = match (&left.shape, &right.shape) {
            _ if left.id == right.id => self.drop(found, expected),
            (Shape::Var(_), _) => self.bind(found, expected),
            (_, Shape::Var(_)) => self.bind(expected, found),
            (Shape::Constr(one, arguments), Shape::Constr(other, _))
                if one == other && arguments.is_empty() =>
            {
                self.drop(found, expected).and_then(|()| self.unite(found, expected))
            }
            _ => descend(|| self.expand_and_decompose(left.id, right.id)),
        };
        outcome.map_err(|clash| clash.within(Mismatch::Types { found, expected }))
    }

    fn drop(&self, left: Type, right: Type) -> Outcome {
        self.announce(Step::Drop(left, right));
        Ok(())
    }

    fn bind(&mut self, variable: Type, to: Type) -> Outcome {
        if self.abbreviates(to, variable) {
            return self.drop(variable, to);
        }
        if self.types.occurs(variable, to) {
            self.announce(Step::Occurs { variable, inside: to });
            return Err(Mismatch::Occurs { inner: variable, outer: to }.into());
        }
        self.quantifiers.check_escape(self.types, to)?;
        self.announce(Step::Bind { variable, to });
        names::pass_on(self.types, variable, to);
        self.unite(variable, to)
    }

    /// Neither side is a variable or an abbreviation.
    fn decompose(&mut self, left: Type, right: Type) -> Outcome {
        let step = Step::Decompose(left, right);
        match (self.types.shape(left), self.types.shape(right)) {
            (Shape::Arrow(one), Shape::Arrow(other)) if one.label == other.label => {
                let parts = |arrow: Arrow| [arrow.parameter, arrow.result];
                self.unify_parts(step, &parts(one), &parts(other))?;
                names::confirm_guess(self.types, (left, one), (right, other));
                Ok(())
            }
            (Shape::Tuple(one), Shape::Tuple(other)) if one.len() == other.len() => {
                self.unify_parts(step, &one, &other)
            }
            (Shape::Constr(path, one), Shape::Constr(same, other)) if path == same => {
                self.unify_parts(step, &one, &other)
            }
            (Shape::Poly(one, _), Shape::Poly(other, _)) => {
                self.quantifiers.enter(self.types, [left, right])?;
                let outcome = self.unify_parts(step, &[one], &[other]);
                self.quantifiers.leave();
                outcome
            }
            (Shape::Universal(_), Shape::Universal(_))
                if self.quantifiers.pair(self.types, left, right) =>
            {
                Ok(())
            }
            (Shape::Package(one), Shape::Package(other)) => {
                self.unify_packages((left, &one), (right, &other))
            }
            (one, other) => {
                self.announce(Step::Clash(left, right));
                Err(diagnosis::clash_of(&one, &other))
            }
        }
    }

    fn unify_parts(&mut self, step: Step, found: &[Type], expected: &[Type]) -> Outcome {
        self.announce(step);
        for (&found, &expected) in found.iter().zip(expected) {
            self.unify(found, expected)?;
        }
        self.announce(Step::Decomposed);
        Ok(())
    }

    /// Makes `from` another key for `to`, which thereby becomes reachable from wherever `from` is.
    fn unite(&self, from: Type, to: Type) -> Outcome {
        let from_node = self.types.node(from);
        self.types.lower(to, from_node.level)?;
        if from_node.scope > 0 {
            self.types.raise_scope(to, from_node.scope)?;
        }
        self.types.link(from, to);
        Ok(())
    }

    fn announce(&self, step: Step) {
        if let Some(watcher) = self.watcher {
            watcher.step(self.types, step);
        }
    }
}
