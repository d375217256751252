//! How two lists of fields or of constructors differ.

use super::alignment::{Cursor, align};
use crate::text::Symbol;

/// Positions count from 1.
#[derive(Clone, Debug)]
pub enum Difference<Member, Reason> {
    Changed { position: usize, found: Member, expected: Member, reason: Reason },
    Renamed { position: usize, found: Symbol, expected: Symbol },
    Extra { position: usize, name: Symbol },
    Missing { position: usize, name: Symbol },
    Swapped { positions: (usize, usize), names: (Symbol, Symbol) },
    Moved { name: Symbol, found: usize, expected: usize },
}

/// Checks that the lists have the same names in the same order, and that each pair `agrees`.
pub fn compare<Member: Clone, Reason: Clone>(
    found: &[Member],
    expected: &[Member],
    name: fn(&Member) -> Symbol,
    agrees: impl Fn(&Member, &Member) -> Result<(), Reason>,
) -> Result<(), Vec<Difference<Member, Reason>>> {
    let is_same =
        |(one, other): &(&Member, &Member)| name(one) == name(other) && agrees(one, other).is_ok();
    let common = found.iter().zip(expected).take_while(is_same).count();
    if common == found.len() && common == expected.len() {
        return Ok(());
    }
    let start = Place {
        lists: &Lists { found, expected, name, agrees: &agrees },
        found: common,
        expected: common,
    };
    let first =
        start.pair().or_else(|| start.extra()).or_else(|| start.missing()).map(|(edit, ..)| edit);
    let edits = align(start).unwrap_or(Vec::from_iter(first));
    let is_kept = |moved: Symbol| {
        let [one, other] = [found, expected].map(|list| list.iter().find(|it| name(it) == moved));
        one.zip(other).is_some_and(|(one, other)| agrees(one, other).is_ok())
    };
    Err(with_moves(edits.into_iter().flatten().collect(), is_kept))
}

/// Reads two renamings that undo each other as a swap, and a loss and a gain of one name as a move,
/// if what goes by those names `is_kept` as it was.
fn with_moves<Member: Clone, Reason: Clone>(
    edits: Vec<Difference<Member, Reason>>,
    is_kept: impl Fn(Symbol) -> bool,
) -> Vec<Difference<Member, Reason>> {
    use Difference::{Extra, Missing, Moved, Renamed, Swapped};
    let refine = |edit: &Difference<Member, Reason>| {
        let merged = edits.iter().find_map(|other| match (edit, other) {
            (
                &Renamed { position, found, expected },
                &Renamed { position: later, found: one, expected: other },
            ) if (found, expected) == (other, one) && is_kept(one) && is_kept(other) => Some(
                (found < expected)
                    .then_some(Swapped { positions: (position, later), names: (found, expected) }),
            ),
            (&Missing { position: expected, name }, &Extra { position: found, name: same })
                if name == same && is_kept(name) =>
            {
                Some(Some(Moved { name, found, expected }))
            }
            (Extra { name, .. }, Missing { name: same, .. }) if name == same && is_kept(*name) => {
                Some(None)
            }
            _ => None,
        });
        merged.unwrap_or_else(|| Some(edit.clone()))
    };
    edits.iter().filter_map(refine).collect()
}

struct Lists<'l, Member, Reason> {
    found: &'l [Member],
    expected: &'l [Member],
    name: fn(&Member) -> Symbol,
    agrees: &'l dyn Fn(&Member, &Member) -> Result<(), Reason>,
}

struct Place<'l, Member, Reason> {
    lists: &'l Lists<'l, Member, Reason>,
    found: usize,
    expected: usize,
}

const CHANGE: u32 = 50;
const PURE_RENAMING: u32 = 98;
const RENAMING: u32 = 99;
const GAP: u32 = 100;

impl<Member: Clone, Reason: Clone> Cursor for Place<'_, Member, Reason> {
    type Edit = Option<Difference<Member, Reason>>;

    fn pair(&self) -> Option<(Self::Edit, u32, Self)> {
        let Lists { name, agrees, .. } = self.lists;
        let (found, expected) =
            (self.lists.found.get(self.found)?, self.lists.expected.get(self.expected)?);
        let position = self.found + 1;
        let (edit, cost) = match agrees(found, expected) {
            outcome if name(found) != name(expected) => {
                let edit =
                    Difference::Renamed { position, found: name(found), expected: name(expected) };
                (Some(edit), if outcome.is_ok() { PURE_RENAMING } else { RENAMING })
            }
            Ok(()) => (None, 0),
            Err(reason) => {
                let (found, expected) = (found.clone(), expected.clone());
                (Some(Difference::Changed { position, found, expected, reason }), CHANGE)
            }
        };
        Some((edit, cost, Place { found: self.found + 1, expected: self.expected + 1, ..*self }))
    }

    fn extra(&self) -> Option<(Self::Edit, u32, Self)> {
        let (name, position) =
            ((self.lists.name)(self.lists.found.get(self.found)?), self.found + 1);
        Some((Some(Difference::Extra { position, name }), GAP, Place { found: position, ..*self }))
    }

    fn missing(&self) -> Option<(Self::Edit, u32, Self)> {
        let (name, position) =
            ((self.lists.name)(self.lists.expected.get(self.expected)?), self.expected + 1);
        Some((
            Some(Difference::Missing { position, name }),
            GAP,
            Place { expected: position, ..*self },
        ))
    }
}
