//! The least common supertype of two types and, for the arguments of functions, the greatest
//! common subtype.

use rustc_hash::FxHashMap;

use super::order::Direction;
use super::subtype::{Relation, same_labels};
use crate::calculi::system::System;
use crate::calculi::types::{Shape, Type};
use crate::control::descend;
use crate::text::Symbol;

impl Relation<'_> {
    /// `simple` has no join for two parts that differ. It takes the left one, so that the error is
    /// reported at the right.
    pub fn join(&mut self, left: Type, right: Type) -> Type {
        self.bound(left, right, Direction::Up)
    }

    fn bound(&mut self, left: Type, right: Type, direction: Direction) -> Type {
        if let Some(&known) = self.bounds.get(&(left, right, direction)) {
            return known;
        }
        let bound = descend(|| self.bound_by_shape(left, right, direction));
        self.bounds.insert((left, right, direction), bound);
        bound
    }

    fn bound_by_shape(&mut self, left: Type, right: Type, direction: Direction) -> Type {
        let is_simple = !self.system().has_subtyping();
        // `std` has no `Top`, so there it stands for "no join", and is never a part of a type.
        let lacks_top = self.system() == System::Std;
        let (nearest, farthest) = match direction {
            Direction::Up => (Shape::Bottom, Shape::Top),
            Direction::Down => (Shape::Top, Shape::Bottom),
        };
        Type::new(match (left.shape(), right.shape()) {
            (_, shape) if left == right || *shape == nearest => return left,
            (shape, _) if *shape == nearest => return right,
            (&Shape::Arrow(left_takes, left_gives), &Shape::Arrow(right_takes, right_gives)) => {
                let takes = self.bound(left_takes, right_takes, direction.reversed());
                let gives = self.bound(left_gives, right_gives, direction);
                let is_missing = *takes.shape() == nearest || *gives.shape() == farthest;
                if lacks_top && is_missing { farthest } else { Shape::Arrow(takes, gives) }
            }
            (Shape::Record(first), Shape::Record(second))
                if !is_simple || same_labels(first, second) =>
            {
                let mut fields = self.fields(first, second, direction);
                fields.retain(|(_, field)| !lacks_top || *field.shape() != Shape::Top);
                Shape::Record(fields)
            }
            _ if is_simple => return left,
            (Shape::Ref(_), Shape::Ref(_)) if left.canonical() == right.canonical() => return left,
            (Shape::Base(first), Shape::Base(second)) => {
                self.order.bound(*first, *second, direction).map_or(farthest, Shape::Base)
            }
            _ => farthest,
        })
    }

    /// Going up keeps the fields that both have; going down, those that either has.
    fn fields(
        &mut self,
        first: &[(Symbol, Type)],
        second: &[(Symbol, Type)],
        direction: Direction,
    ) -> Vec<(Symbol, Type)> {
        let mut unmatched: FxHashMap<Symbol, Type> = second.iter().copied().collect();
        let mut fields = Vec::new();
        for &(label, field) in first {
            match unmatched.remove(&label) {
                Some(other) => fields.push((label, self.bound(field, other, direction))),
                None if direction == Direction::Down => fields.push((label, field)),
                None => {}
            }
        }
        if direction == Direction::Down {
            fields.extend(second.iter().filter(|(label, _)| unmatched.contains_key(label)));
        }
        fields
    }
}
