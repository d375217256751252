//! The cheapest way to turn one list into another, which is how a mismatch between two lists of
//! fields, constructors or functor parameters is explained.
//!
//! This is the edit distance of Wagner and Fischer (1974). Each cell of the table holds a state,
//! because a functor's later parameters depend on what the earlier ones were matched with.

use crate::control::interrupt;

/// Beyond this many cells nobody would read the explanation.
const LARGEST_TABLE: usize = 100_000;

/// A place in two lists. Each step gives an edit, its cost and the place after it, or nothing if a
/// list that it needs is at its end.
pub trait Cursor: Sized {
    type Edit: Clone;

    /// Takes one from each list.
    fn pair(&self) -> Option<(Self::Edit, u32, Self)>;
    /// Takes one from the first list.
    fn extra(&self) -> Option<(Self::Edit, u32, Self)>;
    /// Takes one from the second list.
    fn missing(&self) -> Option<(Self::Edit, u32, Self)>;
}

/// The edits that reach the end of both lists at the least cost, unless the lists are too long.
/// Of two equal ways, the one whose gaps come later is taken.
pub fn align<C: Cursor>(start: C) -> Option<Vec<C::Edit>> {
    let mut trail: Vec<(Option<usize>, C::Edit)> = Vec::new();
    let mut best: Option<(u32, Option<usize>)> = None;
    let mut row = vec![Some(Cell { cost: 0, last: None, cursor: start })];
    while row.iter().any(Option::is_some) {
        let mut below: Vec<Option<Cell<C>>> = Vec::new();
        let mut column = 0;
        while let Some(cell) = row.get_mut(column).map(Option::take) {
            column += 1;
            let Some(Cell { cost, last, cursor }) = cell else { continue };
            interrupt::poll();
            if trail.len() > 3 * LARGEST_TABLE {
                return None;
            }
            let mut offer = |row: &mut Vec<Option<Cell<C>>>, column: usize, step: Option<_>| {
                let Some((edit, price, cursor)) = step else { return false };
                row.resize_with(row.len().max(column + 1), || None);
                if row[column].as_ref().is_none_or(|known| cost + price <= known.cost) {
                    trail.push((last, edit));
                    let last = Some(trail.len() - 1);
                    row[column] = Some(Cell { cost: cost + price, last, cursor });
                }
                true
            };
            offer(&mut below, column, cursor.pair());
            let goes_on = offer(&mut below, column - 1, cursor.extra())
                | offer(&mut row, column, cursor.missing());
            if !goes_on && best.is_none_or(|(least, _)| cost < least) {
                best = Some((cost, last));
            }
        }
        row = below;
    }
    let backwards = std::iter::successors(best?.1, |&index| trail[index].0);
    let mut edits: Vec<C::Edit> = backwards.map(|index| trail[index].1.clone()).collect();
    edits.reverse();
    Some(edits)
}

struct Cell<C> {
    cost: u32,
    /// The last edit on the way here, in the trail.
    last: Option<usize>,
    cursor: C,
}
