//! Rows in aligned columns. A long table keeps its two ends, and counts the rest.

use unicode_width::UnicodeWidthStr;

use super::{Text, count};
use crate::text::Span;

const LONGEST: usize = 100;
const KEPT_AT_START: usize = 60;
const KEPT_AT_END: usize = 20;
/// No column is squeezed to less than this.
const NARROWEST: usize = 14;

pub struct Table {
    pub(super) headings: Vec<&'static str>,
    pub(super) rows: Vec<Row>,
    length: usize,
    offered: usize,
}

pub struct Row {
    /// The source that the row is about.
    pub span: Span,
    pub cells: Vec<Text>,
}

impl Table {
    /// A table that will be offered `length` rows. Its headings are shown unless all are empty.
    pub fn new(headings: &[&'static str], length: usize) -> Table {
        Table { headings: headings.to_vec(), rows: Vec::new(), length, offered: 0 }
    }

    /// A row for each of `items`, made from its position (from 1) and itself.
    pub fn of<T>(
        headings: &[&'static str],
        items: &[T],
        mut row: impl FnMut(usize, &T) -> Row,
    ) -> Table {
        let mut table = Table::new(headings, items.len());
        for (item, number) in items.iter().zip(1..) {
            table.offer(|| row(number, item));
        }
        table
    }

    /// Adds the next row, which is not even made if it falls in the fold.
    pub fn offer(&mut self, row: impl FnOnce() -> Row) {
        if !(KEPT_AT_START..KEPT_AT_START + self.omitted()).contains(&self.offered) {
            self.rows.push(row());
        }
        self.offered += 1;
    }

    pub(super) fn has_headings(&self) -> bool {
        self.headings.iter().any(|heading| !heading.is_empty())
    }

    /// What stands before row `index` for the rows that were left out, if any were.
    pub(super) fn fold_before(&self, index: usize) -> Option<String> {
        let folded = index == KEPT_AT_START && self.omitted() > 0;
        folded.then(|| format!("... {} ...", count(self.omitted(), "more row")))
    }

    /// The width of each column, with the widest ones squeezed until they sum to `room`.
    pub(super) fn widths(&self, room: usize) -> Vec<usize> {
        let mut widths: Vec<usize> = self.headings.iter().map(|heading| heading.width()).collect();
        for row in &self.rows {
            for (width, cell) in widths.iter_mut().zip(&row.cells) {
                *width = cell.to_string().width().max(*width);
            }
        }
        let total = |cap: usize| widths.iter().map(|&width| width.min(cap)).sum::<usize>();
        let cap = (NARROWEST..=room).rfind(|&cap| total(cap) <= room).unwrap_or(NARROWEST);
        widths.iter().map(|&width| width.min(cap)).collect()
    }

    fn omitted(&self) -> usize {
        if self.length > LONGEST { self.length - KEPT_AT_START - KEPT_AT_END } else { 0 }
    }
}

impl Row {
    pub fn new<const N: usize>(span: Span, cells: [Text; N]) -> Row {
        Row { span, cells: cells.into() }
    }
}
