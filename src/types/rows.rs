//! Merging the rows of two polymorphic variants: the tags that either requires are required, and
//! only those that both allow are allowed. ``[> `A ]`` and ``[< `A | `B ]`` give
//! ``[< `A | `B > `A ]``.

use super::{Path, Presence, Row, Shape, Side, TagMismatch, Type, Types, same_hash};
use crate::text::Symbol;

pub(super) struct Merged {
    pub row: Row,
    /// The argument types that must now be equal.
    pub arguments: Vec<(Symbol, Type, Type)>,
}

impl Types {
    /// Whether the row has something undecided that unification may not decide.
    pub fn is_fixed(&self, row: &Row) -> bool {
        !row.is_static() && (row.rigid || !self.is_var(row.rest))
    }

    /// The private row type that `row` is.
    pub(super) fn private_rest(&self, row: &Row) -> Option<Path> {
        match self.shape(row.rest) {
            Shape::Constr(path, _) => Some(self.normalize_member(path)),
            _ => None,
        }
    }
}

/// `fixed` tells which of the two rows may not change.
pub(super) fn merge(
    types: &Types,
    found: &Row,
    expected: &Row,
    fixed: [bool; 2],
) -> Result<Merged, TagMismatch> {
    let sides =
        [(Side::Found, found, expected, fixed[0]), (Side::Expected, expected, found, fixed[1])];
    let closed = found.closed || expected.closed;
    let shared = |(tag, _): &(Symbol, Presence)| expected.get(*tag).is_some();
    if found.closed && expected.closed && !found.tags.iter().any(shared) && !found.tags.is_empty() {
        return Err(TagMismatch::NoIntersection);
    }
    let mut tags = Vec::new();
    for (side, row, other, is_fixed) in sides.into_iter().rev() {
        let extra: Vec<_> = other.tags.iter().filter(|(tag, _)| row.get(*tag).is_none()).collect();
        let other_is_fixed = fixed[usize::from(side == Side::Found)];
        let names = |keep: &dyn Fn(&Presence) -> bool| -> Vec<Symbol> {
            extra.iter().filter(|(_, presence)| keep(presence)).map(|(tag, _)| *tag).collect()
        };
        if row.closed {
            // A match may name a tag that turns out to be impossible, but not one that never was possible.
            let is_settled = is_fixed || row.is_static();
            let required =
                names(&|presence| presence.is_present() || presence.is_matched() && is_settled);
            if !required.is_empty() {
                return Err(TagMismatch::NotAllowed(side, required));
            }
            if other_is_fixed && !extra.is_empty() {
                let tags = names(&|_| true);
                return Err(TagMismatch::Fixed { side: side.other(), rest: other.rest, tags });
            }
        } else if is_fixed && (closed || !extra.is_empty()) {
            let tags = if closed { Vec::new() } else { names(&|_| true) };
            return Err(TagMismatch::Fixed { side, rest: row.rest, tags });
        } else {
            tags.extend(extra.into_iter().cloned());
        }
    }
    if let Some([one, other]) = collision(found, expected) {
        return Err(TagMismatch::SameHash(one, other));
    }
    let mut arguments = Vec::new();
    for (tag, one) in &found.tags {
        let Some(other) = expected.get(*tag) else { continue };
        for ((side, row, _, is_fixed), (this, that)) in
            sides.into_iter().zip([(one, other), (other, one)])
        {
            if is_fixed && !this.is_present() && that.is_present() {
                return Err(TagMismatch::Fixed { side, rest: row.rest, tags: vec![*tag] });
            }
        }
        let equate = |left, right| arguments.push((*tag, left, right));
        let presence = merge_tag(types, one, other, fixed.contains(&true), equate);
        tags.push((*tag, presence.ok_or(TagMismatch::Argument(*tag))?));
    }
    if closed && tags.is_empty() && !(found.tags.is_empty() && expected.tags.is_empty()) {
        return Err(TagMismatch::NoIntersection);
    }
    let name = [found, expected]
        .into_iter()
        .filter(|row| row.tags.len() == tags.len())
        .find_map(|row| row.name.clone());
    let rest = if fixed[1] || found.is_static() { expected.rest } else { found.rest };
    let rigid = found.rigid || expected.rigid;
    Ok(Merged { row: Row { rigid, name, ..Row::new(tags, closed, rest) }, arguments })
}

/// A tag of each row that the running program could not tell apart.
fn collision(found: &Row, expected: &Row) -> Option<[Symbol; 2]> {
    let only = |row: &Row, other: &Row| -> Vec<Symbol> {
        row.tags.iter().map(|(tag, _)| *tag).filter(|&tag| other.get(tag).is_none()).collect()
    };
    let new = Some(only(found, expected)).filter(|tags| !tags.is_empty())?;
    same_hash(only(expected, found).into_iter().chain(new))
}

/// `None` if one has an argument and the other cannot.
fn merge_tag(
    types: &Types,
    one: &Presence,
    other: &Presence,
    fixed: bool,
    mut equate: impl FnMut(Type, Type),
) -> Option<Presence> {
    let constant = one.is_constant() || other.is_constant();
    let (left, right) = (one.arguments(), other.arguments());
    let matched = one.is_matched() || other.is_matched();
    let present = one.is_present() || other.is_present();
    if !(present || matched || fixed) {
        let mut arguments = right.to_vec();
        arguments.extend(left.iter().filter(|&&ty| !right.iter().any(|&it| types.same(it, ty))));
        return Some(Presence::Possible { constant, arguments, matched });
    }
    if constant && !(left.is_empty() && right.is_empty()) {
        return None;
    }
    if fixed && left.len() == right.len() && !present {
        left.iter().zip(right).for_each(|(&left, &right)| equate(left, right));
        return Some(Presence::Possible { constant, arguments: left.to_vec(), matched });
    }
    left.iter().for_each(|&left| right.iter().for_each(|&right| equate(left, right)));
    Some(if present {
        Presence::Present(left.first().copied())
    } else {
        Presence::Possible { constant, arguments: left.iter().take(1).copied().collect(), matched }
    })
}
