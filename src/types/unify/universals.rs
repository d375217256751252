//! Unifying under quantifiers. `'a. s` equals `'b. t` if `s` equals `t` with `'a` taken for `'b`,
//! and no variable from outside comes to mention either.

use super::{Outcome, Unifier};
use crate::types::{Mismatch, Type};

impl Unifier<'_> {
    pub(super) fn under_quantifiers(
        &mut self,
        bound: &[Type],
        twins: &[Type],
        unify_bodies: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let outer = self.universals.len();
        self.universals.extend(bound.iter().copied().zip(twins.iter().copied()));
        let outcome = unify_bodies(self);
        self.universals.truncate(outer);
        outcome
    }

    pub(super) fn are_twins(&self, left: Type, right: Type) -> bool {
        let same = |one, other| self.types.same(one, other);
        self.universals.iter().any(|&(one, other)| same(one, left) && same(other, right))
    }

    pub(super) fn check_no_universal_in(&self, ty: Type) -> Outcome {
        let mentions = |universal| self.types.contains(ty, universal);
        match self.universals.iter().find(|&&(one, other)| mentions(one) || mentions(other)) {
            Some(&(universal, _)) => Err(Mismatch::UniversalEscape(universal).into()),
            None => Ok(()),
        }
    }
}
