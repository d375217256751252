//! Merging the rows of two polymorphic variants: the tags that either requires are required, and
//! only those that both allow are allowed. ``[> `A ]`` and ``[< `A | `B ]`` give
//! ``[< `A | `B > `A ]``.

use super::{Path, Presence, Row, Shape, Side, TagMismatch, Tags, Type, Types, tag_hash};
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

/// `fixed` tells which of the two rows may not change. A merge that loses no tag takes time in
/// proportion to the narrower row.
pub(super) fn merge(
    types: &Types,
    found: &Row,
    expected: &Row,
    fixed: [bool; 2],
) -> Result<Merged, TagMismatch> {
    let mut rows = [
        Merging { row: found, side: Side::Found, is_fixed: fixed[0] },
        Merging { row: expected, side: Side::Expected, is_fixed: fixed[1] },
    ];
    let [one, other] = rows;
    rows.sort_by_key(|it| it.row.tags.len());
    let [narrow, wide] = rows;
    let closed = found.closed || expected.closed;
    let shared: Vec<_> = (narrow.row.tags.iter())
        .filter_map(|(tag, _)| Some((tag, found.get(tag)?, expected.get(tag)?)))
        .collect();
    if found.closed && expected.closed && shared.is_empty() && !found.tags.is_empty() {
        return Err(TagMismatch::NoIntersection);
    }
    other.check_extra_tags(one)?;
    one.check_extra_tags(other)?;
    if let Some((tag, twin)) = collision(narrow.row, wide.row) {
        let (one, other) = if narrow.side == Side::Found { (twin, tag) } else { (tag, twin) };
        return Err(TagMismatch::SameHash(one, other));
    }
    let mut tags = if narrow.can_grow() { wide.row.tags.clone() } else { Tags::default() };
    for (tag, presence) in wide.lacked(narrow).filter(|_| wide.can_grow()) {
        tags.insert(tag, presence.clone());
    }
    let mut arguments = Vec::new();
    for (tag, left, right) in shared {
        for (Merging { row, side, is_fixed }, this, that) in
            [(one, left, right), (other, right, left)]
        {
            if is_fixed && !this.is_present() && that.is_present() {
                return Err(TagMismatch::Fixed { side, rest: row.rest, tags: vec![tag] });
            }
        }
        let equate = |left, right| arguments.push((tag, left, right));
        let presence = merge_tag(types, left, right, fixed, equate);
        tags.insert(tag, presence.ok_or(TagMismatch::Argument(tag))?);
    }
    if closed && tags.is_empty() && !wide.row.tags.is_empty() {
        return Err(TagMismatch::NoIntersection);
    }
    let name = [found, expected]
        .into_iter()
        .filter(|row| row.tags.len() == tags.len())
        .find_map(|row| row.name.clone());
    let rest = if fixed[1] || found.is_static() { expected.rest } else { found.rest };
    let rigid = found.rigid || expected.rigid;
    Ok(Merged { row: Row { tags, closed, rest, rigid, name }, arguments })
}

/// One of the two rows.
#[derive(Clone, Copy)]
struct Merging<'r> {
    row: &'r Row,
    side: Side,
    is_fixed: bool,
}

impl<'r> Merging<'r> {
    fn can_grow(self) -> bool {
        !self.row.closed && !self.is_fixed
    }

    /// The tags that only `other` has.
    fn lacked(self, other: Merging<'r>) -> impl Iterator<Item = (Symbol, &'r Presence)> {
        other.row.tags.iter().filter(move |&(tag, _)| self.row.get(tag).is_none())
    }

    /// Checks that this row can take the tags that only `other` has, or that `other` can lose them.
    fn check_extra_tags(self, other: Merging<'r>) -> Result<(), TagMismatch> {
        if self.can_grow() {
            return Ok(());
        }
        let Merging { row, side, .. } = self;
        let tags: Vec<Symbol> = self.lacked(other).map(|(tag, _)| tag).collect();
        if !row.closed {
            return match other.row.closed {
                true => Err(TagMismatch::Fixed { side, rest: row.rest, tags: Vec::new() }),
                false if tags.is_empty() => Ok(()),
                false => Err(TagMismatch::Fixed { side, rest: row.rest, tags }),
            };
        }
        let required: Vec<Symbol> = (self.lacked(other))
            .filter(|(_, presence)| presence.is_present() || presence.is_matched())
            .map(|(tag, _)| tag)
            .collect();
        if !required.is_empty() {
            Err(TagMismatch::NotAllowed(side, required))
        } else if other.is_fixed && !tags.is_empty() {
            Err(TagMismatch::Fixed { side: other.side, rest: other.row.rest, tags })
        } else {
            Ok(())
        }
    }
}

/// A tag of each row that the running program could not tell apart.
fn collision(narrow: &Row, wide: &Row) -> Option<(Symbol, Symbol)> {
    narrow.tags.iter().find_map(|(tag, _)| {
        Some((tag, wide.tags.with_hash(tag_hash(&tag)).filter(|&twin| twin != tag)?))
    })
}

/// `None` if one has an argument and the other cannot.
fn merge_tag(
    types: &Types,
    one: &Presence,
    other: &Presence,
    fixed: [bool; 2],
    mut equate: impl FnMut(Type, Type),
) -> Option<Presence> {
    let fixed = fixed.contains(&true);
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
