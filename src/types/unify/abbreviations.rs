//! Unifying through abbreviations. Each side is expanded to see what it is, and whichever of the
//! two had a name keeps it, so that types are printed as the user wrote them.

use super::{Outcome, Step, Unifier};
use crate::types::{Shape, Type};

impl Unifier<'_> {
    pub(super) fn expand_and_decompose(&mut self, found: Type, expected: Type) -> Outcome {
        let types = self.types;
        let (left, right) = (self.expand(found), self.expand(expected));
        let level = types.level_of(left).min(types.level_of(right));
        types.lower(expected, level)?;
        types.lower(found, level)?;
        if types.same(left, right) || types.rectypes() && !self.assumed.insert((left, right)) {
            return self.drop(left, right);
        }
        // A type that meets an abbreviation goes by that name from then on.
        let (from, to) = match (left == found, right == expected) {
            (true, false) if !types.contains(expected, left) => (left, expected),
            (false, true) if !types.contains(found, right) => (right, found),
            (false, true) => (right, left),
            _ => (left, right),
        };
        match (types.shape(left), types.shape(right)) {
            (Shape::Var(_), _) => self.bind(left, expected),
            (_, Shape::Var(_)) => self.bind(right, found),
            (Shape::Variant(one), Shape::Variant(other)) => {
                self.announce(Step::Decompose(left, right));
                let survivor = if from == left { right } else { left };
                types.commit_if_ok(|| self.unify_rows(&one, &other, survivor, (from, to)))?;
                self.announce(Step::Decomposed);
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

    fn expand(&mut self, ty: Type) -> Type {
        let expansion = self.expansions.head(self.types, ty);
        if expansion != ty {
            self.announce(Step::Expand { abbreviation: ty, to: expansion });
        }
        expansion
    }
}
