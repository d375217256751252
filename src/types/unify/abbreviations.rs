//! Unifying through abbreviations. Each side is expanded to see what it is, and whichever of the
//! two had a name keeps it, so that types are printed as the user wrote them.

use super::{Outcome, Step, Unifier};
use crate::types::{Mismatch, Shape, Type};

impl Unifier<'_> {
    pub(super) fn expand_and_decompose(&mut self, found: Type, expected: Type) -> Outcome {
        let types = self.types;
        if types.has_equations()
            && let Some(outcome) = self.unify_local_types(found, expected)
        {
            return outcome;
        }
        let (left, right) = (self.expand(found), self.expand(expected));
        let level = types.level_of(left).min(types.level_of(right));
        types.lower(expected, level)?;
        types.lower(found, level)?;
        let (one, other) = (types.shape(left), types.shape(right));
        let may_be_cyclic = types.rectypes() || matches!(one, Shape::Object(_));
        if types.same(left, right) || may_be_cyclic && !self.assumed.insert((left, right)) {
            return self.drop(left, right);
        }
        self.check_equations_apply(left, right)?;
        // A type that meets an abbreviation goes by that name from then on.
        // It may not if it is one of the arguments, unless an object type guards that cycle.
        let is_object = matches!(one, Shape::Object(_));
        let may_name = |name, ty, own| !types.contains(name, if is_object { own } else { ty });
        let direction = || match (left == found, right == expected) {
            (true, false) if may_name(expected, left, right) => (left, expected),
            (false, true) if may_name(found, right, left) => (right, found),
            (false, true) => (right, left),
            _ => (left, right),
        };
        let (from, to) = direction();
        match (one, other) {
            (Shape::Var(_), _) => self.bind(left, expected),
            (_, Shape::Var(_)) => self.bind(right, found),
            (Shape::Variant(one), Shape::Variant(other)) => {
                self.announce(Step::Decompose(left, right));
                let survivor = if from == left { right } else { left };
                types.commit_if_ok(|| self.unify_rows(&one, &other, survivor, (from, to)))?;
                self.announce(Step::Decomposed);
                Ok(())
            }
            (Shape::Object(one), Shape::Object(other)) => {
                self.unify_objects((left, &one), (right, &other))?;
                // Through a cycle the two may have met again, or come to contain each other.
                if !types.same(left, right) {
                    let (from, to) = direction();
                    types.link(from, to);
                }
                Ok(())
            }
            _ => {
                self.diagnose_cycle(from, to)?;
                self.decompose(left, right)?;
                types.link(from, to);
                Ok(())
            }
        }
    }

    /// Whether `ty` is another name for `variable`, as `'a id` is for `'a`.
    pub(super) fn abbreviates(&mut self, ty: Type, variable: Type) -> bool {
        matches!(self.types.shape(ty), Shape::Constr(_, arguments) if !arguments.is_empty())
            && self.types.same(variable, self.expansions.head(self.types, ty))
    }

    /// None unless both sides are names for types that have equations. Those use as few as they can,
    /// the oldest first, so that an inner case's equation makes nothing ambiguous without need.
    fn unify_local_types(&mut self, found: Type, expected: Type) -> Option<Outcome> {
        let types = self.types;
        let refined = |mut ty| loop {
            match types.shape(ty) {
                Shape::Constr(path, _) if let Some(scope) = types.scope_of_equation(path) => {
                    return Some((path, scope));
                }
                _ => ty = types.expand_once(ty)?,
            }
        };
        let ((one, first), (other, second)) = (refined(found)?, refined(expected)?);
        if one == other {
            return Some(self.drop(found, expected));
        }
        let [older, newer] = if first <= second { [found, expected] } else { [expected, found] };
        let expansion = types.expand_once(older).filter(|&it| refined(it).is_some())?;
        Some(if older == found {
            self.unify(expansion, newer)
        } else {
            self.unify(newer, expansion)
        })
    }

    /// A type that has an equation and was not expanded is from outside the equation's case.
    fn check_equations_apply(&self, left: Type, right: Type) -> Outcome {
        let stuck = |ty| match self.types.shape(ty) {
            Shape::Constr(path, _) if self.types.has_equation(path) => Some(path),
            _ => None,
        };
        match (stuck(left), stuck(right)) {
            (one, other) if one == other => Ok(()),
            _ if self.types.is_var(left) || self.types.is_var(right) => Ok(()),
            (Some(_), _) => Err(Mismatch::Ambiguous(left).into()),
            (None, _) => Err(Mismatch::Ambiguous(right).into()),
        }
    }

    fn expand(&mut self, ty: Type) -> Type {
        let expansion = self.expansions.head(self.types, ty);
        if expansion != ty {
            self.announce(Step::Expand { abbreviation: ty, to: expansion });
        }
        expansion
    }
}
