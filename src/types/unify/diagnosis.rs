//! Failing where OCaml does.
//!
//! OCaml runs the occurs check on every node, not only on variables. That changes no verdict and
//! is quadratic, but it decides what a message shows. So a unification that fails is undone, and is
//! run a second time with that check.

use super::{Outcome, Unifier};
use crate::types::{Clash, Mismatch, Shape, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Run {
    First,
    Diagnostic,
}

impl Unifier<'_> {
    pub(super) fn solve(&mut self, found: Type, expected: Type) -> Outcome {
        let types = self.types;
        // Most constraints only bind a variable, which either succeeds or changes nothing.
        if types.is_var(expected) || types.is_var(found) {
            return self.unify(found, expected);
        }
        types.commit_if_ok(|| self.unify(found, expected)).or_else(|_| {
            let quantifiers = self.quantifiers.clone();
            Unifier { run: Run::Diagnostic, quantifiers, ..Unifier::new(types) }
                .unify(found, expected)
        })
    }

    pub(super) fn diagnose_cycle(&self, inner: Type, outer: Type) -> Outcome {
        match self.run == Run::Diagnostic && self.types.occurs(inner, outer) {
            true => Err(Mismatch::Occurs { inner, outer }.into()),
            false => Ok(()),
        }
    }
}

/// What more there is to say of two shapes that can't be decomposed.
pub(super) fn clash_of(found: &Shape, expected: &Shape) -> Clash {
    match (found, expected) {
        (Shape::Arrow(one), Shape::Arrow(other)) => {
            Mismatch::Labels { found: one.label, expected: other.label }.into()
        }
        _ => Clash::default(),
    }
}
