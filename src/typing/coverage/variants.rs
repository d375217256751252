//! Closing the type of a polymorphic variant that a match would not cover if it stayed open
//! (Garrigue, *Typing Deep Pattern-Matching in Presence of Polymorphic Variants*, 2004).
//!
//! In ``function `A, _ -> 1 | _, true -> 2``, any other tag with `false` would be unmatched, so the
//! first component gets the type ``[< `A ]``.

use std::rc::Rc;

use super::matrix::{Cells, Row, Split};
use crate::control::descend;
use crate::types::{self, Presence, Shape, Type, Types};
use crate::typing::tree::{Pattern, PatternKind};

pub(super) fn close<'p>(types: &Types, patterns: impl Iterator<Item = &'p Pattern>) {
    let mut closer = Closer { types, cells: Cells::default() };
    let rows = closer.cells.rows(patterns);
    closer.close(&rows);
}

/// A row is `marked` here when it is under a head whose siblings are not all matched, and so
/// cannot help to make the match exhaustive.
struct Closer<'a, 'p> {
    types: &'a Types,
    cells: Cells<'p>,
}

impl<'p> Closer<'_, 'p> {
    fn close(&mut self, rows: &[Row]) {
        if rows.iter().all(|row| row.tests == 0) {
            return;
        }
        let split = self.cells.split(rows);
        if split.branches.is_empty() {
            return descend(|| self.close(&split.default_rows()));
        }
        let could_be_complete = self.is_complete_once_closed(&split);
        for branch in &split.branches {
            let mark = self.cells.mark();
            let (own, others) = self.cells.specialise(&split, branch);
            let own = own
                .into_iter()
                .map(|(_, row)| Row { marked: row.marked || !could_be_complete, ..row });
            let rows: Vec<_> = own.chain(others.into_iter().map(|(_, row)| row)).collect();
            descend(|| self.close(&rows));
            self.cells.release(mark);
        }
        if let Some((ty, row)) = self.flexible_row(&split)
            && !split.is_complete(self.types, None)
            && !self.covers_once_closed(&split.default_rows())
        {
            let kept = row.tags.iter().filter(|(_, presence)| is_kept(presence));
            let tags: types::Tags = kept.map(|(tag, presence)| (tag, presence.clone())).collect();
            let name = row.name.clone().filter(|_| tags.len() == row.tags.len());
            self.types.set_shape(
                ty,
                Shape::Variant(Rc::new(types::Row { tags, closed: true, name, ..*row })),
            );
        }
    }

    /// Whether the rows would match everything if every variant in them were closed.
    fn covers_once_closed(&mut self, rows: &[Row]) -> bool {
        if rows.iter().all(|row| row.marked) {
            return false;
        }
        if rows.iter().any(|row| row.tests == 0 && !row.marked) {
            return true;
        }
        let split = self.cells.split(rows);
        if !self.is_complete_once_closed(&split) {
            return descend(|| self.covers_once_closed(&split.default_rows()));
        }
        split.branches.iter().all(|branch| {
            let mark = self.cells.mark();
            let rows = self.cells.branch_rows(&split, branch);
            let covers = descend(|| self.covers_once_closed(&rows));
            self.cells.release(mark);
            covers
        })
    }

    fn is_complete_once_closed(&self, split: &Split<'p>) -> bool {
        match self.flexible_row(split) {
            Some((_, row)) => split.has_tags(&row.tags, is_kept),
            None => split.is_complete(self.types, None),
        }
    }

    /// The type of the column, if it is a variant that may be closed.
    fn flexible_row(&self, split: &Split<'p>) -> Option<(Type, Rc<types::Row>)> {
        let first = split
            .branches
            .first()
            .filter(|it| matches!(it.pattern.kind, PatternKind::Variant(..)))?;
        let ty = self.types.expand_head(first.pattern.ty);
        match self.types.shape(ty) {
            Shape::Variant(row) if !row.is_static() && !self.types.is_fixed(&row) => {
                Some((ty, row))
            }
            _ => None,
        }
    }
}

/// Closing a row drops the tags that are neither required nor matched.
fn is_kept(presence: &Presence) -> bool {
    !matches!(presence, Presence::Possible { matched: false, .. })
}
