//! Comparing a value with another, and with a pattern.

use std::rc::Rc;

use super::{Configuration, Obstacle, failure, is_same_tag, list};
use crate::calculi::syntax::{Kind, Pattern, PatternKind, Term};
use crate::control::descend;
use crate::text::Symbol;

impl Configuration {
    pub(super) fn are_equal(&self, left: &Term, right: &Term) -> Result<bool, Obstacle> {
        let pairs: Option<Vec<(&Rc<Term>, &Rc<Term>)>> = match (&left.kind, &right.kind) {
            _ if self.function(left).and(self.function(right)).is_some() => {
                return Err(failure("Functional_value"));
            }
            (Kind::Int(left), Kind::Int(right)) => return Ok(left == right),
            (Kind::Bool(left), Kind::Bool(right)) => return Ok(left == right),
            (Kind::Variable(left), Kind::Variable(right)) => return Ok(left == right),
            (Kind::Unit, Kind::Unit) => return Ok(true),
            (Kind::Tuple(left), Kind::Tuple(right)) | (Kind::List(left), Kind::List(right)) => {
                let common = left.iter().zip(right).collect();
                return Ok(self.are_all_equal(common)? && left.len() == right.len());
            }
            (Kind::Record(left), Kind::Record(right)) if left.len() == right.len() => {
                let other = |label| right.iter().find(|(name, _)| *name == label).map(|it| &it.1);
                left.iter().map(|(label, field)| Some((field, other(*label)?))).collect()
            }
            (Kind::Exception(tag, left), Kind::Exception(other, right)) => {
                is_same_tag(tag, other).then(|| vec![(left, right)])
            }
            _ => None,
        };
        pairs.map_or(Ok(false), |pairs| self.are_all_equal(pairs))
    }

    fn are_all_equal(&self, pairs: Vec<(&Rc<Term>, &Rc<Term>)>) -> Result<bool, Obstacle> {
        let both = |so_far, (left, right): (&Rc<Term>, &Rc<Term>)| {
            Ok(so_far && self.are_equal(left, right)?)
        };
        descend(|| pairs.into_iter().try_fold(true, both))
    }
}

/// Whether `value` matches, with the names of `pattern` added to `values`.
pub(super) fn fits(
    pattern: &Pattern,
    value: &Rc<Term>,
    values: &mut Vec<(Symbol, Rc<Term>)>,
) -> Result<bool, Obstacle> {
    let parts = match (&pattern.kind, &value.kind) {
        (PatternKind::Name(name), _) => {
            values.push((*name, Rc::clone(value)));
            return Ok(true);
        }
        (PatternKind::Int(wanted), Kind::Int(number)) => return Ok(wanted == number),
        (PatternKind::Bool(wanted), Kind::Bool(truth)) => return Ok(wanted == truth),
        (PatternKind::Tuple(wanted), Kind::Tuple(parts)) if wanted.len() == parts.len() => {
            parts.clone()
        }
        (PatternKind::List(_), Kind::List(elements)) => elements.clone(),
        (PatternKind::Cons(_), Kind::List(elements)) => match elements.split_first() {
            Some((head, tail)) => vec![Rc::clone(head), list(tail, value.holds.get())],
            None => return Ok(false),
        },
        _ => return Err(Obstacle::Stuck),
    };
    let mut pairs = pattern.parts().iter().zip(&parts);
    let is_as_long = pattern.parts().len() == parts.len();
    descend(|| {
        pairs.try_fold(is_as_long, |so_far, (part, value)| Ok(so_far && fits(part, value, values)?))
    })
}
