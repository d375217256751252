//! Unifying the types of two first-class modules.

use super::{Outcome, Step, Unifier};
use crate::types::{Clash, Mismatch, Package, Type};

impl Unifier<'_> {
    pub(super) fn unify_packages(
        &mut self,
        (found, one): (Type, &Package),
        (expected, other): (Type, &Package),
    ) -> Outcome {
        let types = self.types;
        let pairs = types.paired_constraints(one, other).ok_or_else(Clash::default)?;
        let (left, right): (Vec<Type>, Vec<Type>) = pairs.into_iter().unzip();
        self.unify_parts(Step::Decompose(found, expected), &left, &right)?;
        match types.package_fits(one, other) && types.package_fits(other, one) {
            true => Ok(()),
            false => Err(Mismatch::Packages { found, expected }.into()),
        }
    }
}
