//! Which clauses, and which sides of each `|`, some value gets to.
//!
//! Asking this of each clause in turn is quadratic. Instead the whole matrix is split once, and
//! wherever no test is left, the first row is marked. A matrix is split no further when it has no
//! row of which anything is still to be learnt.

use std::collections::{BTreeMap, BTreeSet};
use std::ptr;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Side;
use super::matrix::{Cells, Row, leaves, strip};
use crate::control::descend;
use crate::text::{Span, Symbol};
use crate::types::{Ident, Types};
use crate::typing::tree::{Pattern, PatternKind};

/// The problem is NP-hard. After looking at this many rows, the search gives up and warns of nothing.
const MOST_ROWS_VISITED: usize = 20_000_000;

#[derive(Default)]
pub(super) struct Reached {
    clauses: Vec<bool>,
    alternatives: FxHashSet<*const Pattern>,
    /// For a clause, the names in its guard that one value can give two meanings to.
    ambiguous: BTreeMap<usize, BTreeSet<Symbol>>,
    visited: usize,
}

pub(super) fn explore(types: &Types, clauses: &[Side<'_>]) -> Reached {
    let reached = Reached { clauses: vec![false; clauses.len()], ..Reached::default() };
    let mut explorer = Explorer { types, clauses, cells: Cells::default(), reached };
    let rows = explorer.cells.rows(clauses.iter().map(|clause| &*clause.pattern));
    explorer.explore(rows);
    explorer.reached
}

impl Reached {
    pub fn is_used(&self, clause: usize) -> bool {
        self.clauses[clause] || self.gave_up()
    }

    /// The largest sides of a `|` that are never taken, in a pattern that is used.
    pub fn unused_alternatives(&self, pattern: &Pattern) -> Vec<Span> {
        let mut unused = Vec::new();
        if !self.gave_up() {
            self.gather_unused(pattern, &mut unused);
        }
        unused
    }

    pub fn ambiguous(self) -> impl Iterator<Item = (usize, Vec<Symbol>)> {
        self.ambiguous.into_iter().map(|(clause, names)| (clause, Vec::from_iter(names)))
    }

    fn gave_up(&self) -> bool {
        self.visited > MOST_ROWS_VISITED
    }

    /// Tells whether the pattern, taken as a side of a `|`, is used.
    fn gather_unused(&self, pattern: &Pattern, unused: &mut Vec<Span>) -> bool {
        descend(|| {
            let Some(PatternKind::Or(left, right)) = strip(pattern).map(|it| &it.kind) else {
                for child in pattern.children() {
                    self.gather_unused(child, unused);
                }
                return self.alternatives.contains(&ptr::from_ref(pattern));
            };
            let used = [left, right].map(|side| {
                let before = unused.len();
                let used = self.gather_unused(side, unused);
                if !used {
                    unused.truncate(before);
                    // The alternatives that `#t` expands to have the span of the whole, and get no
                    // warning, since the user did not write them.
                    unused.extend(
                        Some(side.span).filter(|&span| span != pattern.span && !span.is_none()),
                    );
                }
                used
            });
            used.contains(&true)
        })
    }
}

/// A row is `marked` here when all that it can teach will be learnt in another branch.
struct Explorer<'a, 'p> {
    types: &'a Types,
    clauses: &'p [Side<'p>],
    cells: Cells<'p>,
    reached: Reached,
}

impl Explorer<'_, '_> {
    fn explore(&mut self, mut rows: Vec<Row>) {
        self.reached.visited += rows.len();
        if let Some(last) =
            rows.iter().position(|row| row.tests == 0 && !self.clauses[row.clause].guarded)
        {
            rows.truncate(last + 1);
        }
        let Some(last) = rows.iter().rfind(|row| self.is_informative(row)).map(|row| row.clause)
        else {
            return;
        };
        rows.truncate(rows.partition_point(|row| row.clause <= last));
        if self.reached.gave_up() {
            return;
        }
        if rows.iter().all(|row| row.tests == 0) {
            return rows
                .chunk_by(|one, other| one.clause == other.clause)
                .for_each(|rows| self.arrive(rows));
        }
        let mut split = self.cells.split(&rows);
        if !split.is_coherent() {
            return;
        }
        let complete = split.is_complete(self.types, None);
        if !complete {
            descend(|| self.explore(split.default_rows()));
            // The default matrix has already shown whether a guarded row is reached, and such a row
            // hides no other. It is kept only if it has a `|`, whose sides can hide each other.
            let clause = |row: &Row| &self.clauses[row.clause];
            split.retain_default(|row| !clause(row).guarded || clause(row).has_choice);
        }
        for branch in split.branches.iter().filter(|branch| !branch.is_absent(self.types)) {
            if self.reached.gave_up() {
                return;
            }
            let mark = self.cells.mark();
            let (mut rows, others) = self.cells.specialise(&split, branch);
            rows.extend(
                others
                    .into_iter()
                    .map(|(rank, row)| (rank, Row { marked: row.marked || !complete, ..row })),
            );
            rows.sort_by_key(|&(rank, _)| rank);
            descend(|| self.explore(rows.into_iter().map(|(_, row)| row).collect()));
            self.cells.release(mark);
        }
    }

    fn is_informative(&self, row: &Row) -> bool {
        if !self.clauses[row.clause].watched.is_empty() {
            return true;
        }
        let is_new = |leaf: &Pattern| !self.reached.alternatives.contains(&ptr::from_ref(leaf));
        let has_new = |pattern| has_leaf(pattern, &is_new);
        !row.marked
            && (!self.reached.clauses[row.clause]
                || self.clauses[row.clause].has_choice
                    && (self.cells.iter(row.choices).flatten().any(is_new)
                        || self.cells.iter(row.columns).flatten().any(has_new)))
    }

    /// Notes that some value matches all these rows of one clause, and no earlier clause for certain.
    fn arrive(&mut self, rows: &[Row]) {
        let clause = rows[0].clause;
        self.reached.clauses[clause] = true;
        self.reached
            .alternatives
            .extend(self.cells.iter(rows[0].choices).flatten().map(ptr::from_ref));
        if rows.len() == 1 || self.clauses[clause].watched.is_empty() {
            return;
        }
        let places: Vec<_> = rows.iter().map(|row| self.places(row)).collect();
        for name in &self.clauses[clause].watched {
            if places.iter().any(|it| it.get(name) != places[0].get(name)) {
                self.reached.ambiguous.entry(clause).or_default().insert(name.name);
            }
        }
    }

    /// The part of the value that each name stands for, given the sides that the row took.
    fn places(&self, row: &Row) -> FxHashMap<Ident, Vec<usize>> {
        let taken: FxHashSet<_> =
            self.cells.iter(row.choices).flatten().map(ptr::from_ref).collect();
        let is_taken = |side: &Pattern| {
            leaves(side).into_iter().any(|leaf| taken.contains(&ptr::from_ref(leaf)))
        };
        let mut places = FxHashMap::default();
        let mut pending = vec![(&*self.clauses[row.clause].pattern, Vec::new())];
        while let Some((pattern, place)) = pending.pop() {
            let below = |index| [&place[..], &[index]].concat();
            match &pattern.kind {
                PatternKind::Variable(name) => drop(places.insert(*name, place)),
                PatternKind::Alias(inner, name) => {
                    places.insert(*name, place.clone());
                    pending.push((inner, place));
                }
                PatternKind::Or(left, right) => {
                    pending.push((if is_taken(right) { right } else { left }, place))
                }
                PatternKind::Record(fields) => {
                    pending.extend(fields.iter().map(|(field, it)| (it, below(field.index))))
                }
                _ => pending.extend(pattern.children().into_iter().zip((0..).map(below))),
            }
        }
        places
    }
}

/// Whether some side of some `|` in the pattern passes `test`.
fn has_leaf(pattern: &Pattern, test: &impl Fn(&Pattern) -> bool) -> bool {
    descend(|| match pattern.kind {
        PatternKind::Or(..) => {
            leaves(pattern).into_iter().any(|leaf| test(leaf) || has_leaf(leaf, test))
        }
        _ => pattern.children().into_iter().any(|child| has_leaf(child, test)),
    })
}
