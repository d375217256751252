//! Unifying two polymorphic variants: their rows are merged, and then the arguments of their tags.

use std::rc::Rc;

use super::{Outcome, Unifier};
use crate::types::rows::{self, Merged};
use crate::types::{Mismatch, Row, Shape, TagMismatch, Type};

impl Unifier<'_> {
    /// A row may contain itself, so here the union does come before the parts.
    pub(super) fn unify_rows(
        &mut self,
        one: &Row,
        other: &Row,
        survivor: Type,
        (from, to): (Type, Type),
    ) -> Outcome {
        let types = self.types;
        let fixed = [one, other].map(|row| types.is_fixed(row));
        let Merged { mut row, arguments } = rows::merge(types, one, other, fixed)?;
        if !row.is_static() {
            match fixed {
                [true, true] if self.same_private_rest(one, other) => {}
                [true, true] => self.unify(one.rest, other.rest)?,
                [false, false] => {
                    row.rest = types.make_at(types.level_of(survivor), Shape::Var(None))
                }
                _ => {}
            }
        }
        types.set_shape(survivor, Shape::Variant(Rc::new(row)));
        types.link(from, to);
        arguments.into_iter().try_for_each(|(tag, found, expected)| {
            self.unify(found, expected)
                .map_err(|clash| clash.within(Mismatch::Tags(TagMismatch::Argument(tag))))
        })
    }

    fn same_private_rest(&self, one: &Row, other: &Row) -> bool {
        self.types
            .private_rest(one)
            .is_some_and(|path| Some(path) == self.types.private_rest(other))
    }
}
