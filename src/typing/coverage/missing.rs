//! The search for a value that no row matches.
//!
//! Which of many such values is found first is part of OCaml's messages: the heads that the rows
//! name are tried in their order, and those that they leave out last.

use super::MOST_ROWS_COMPARED;
use super::example::{self, Step};
use super::inhabit::inhabit;
use super::matrix::{Cells, Key, Row, Split, field_pattern, keys, leaves, strip};
use crate::control::descend;
use crate::types::{Path, Type, Types};
use crate::typing::tree::{Pattern, PatternKind};

/// A value that none of the patterns matches. Wildcards in it are opened to `depth`.
pub(super) fn unmatched(types: &Types, patterns: &[&Pattern], depth: usize) -> Option<Pattern> {
    if patterns.iter().any(|pattern| strip(pattern).is_none()) {
        return None;
    }
    let mut search = Search::new(types, patterns.first()?.ty, Some(depth));
    let rows = search.cells.rows(most_general(types, patterns));
    search.unmatched(&rows)
}

/// A value that matches `pattern` and none of the `earlier` ones.
pub(super) fn reaching(
    types: &Types,
    earlier: &[&Pattern],
    pattern: &Pattern,
    depth: Option<usize>,
) -> Option<Pattern> {
    let mut search = Search::new(types, pattern.ty, depth);
    let (rows, wanted) = (search.cells.rows(earlier.iter().copied()), search.cells.row(0, pattern));
    search.reaching(&rows, wanted)
}

/// Whether the patterns would still cover everything if the type `owner` had another constructor.
pub(super) fn survives_extension(types: &Types, patterns: &[&Pattern], owner: Path) -> bool {
    let mut search = Search { extended: Some(owner), ..Search::new(types, patterns[0].ty, None) };
    let rows = search.cells.rows(patterns.iter().copied());
    search.unmatched(&rows).is_none()
}

/// Whether some value matches both patterns.
pub(super) fn overlap(one: &Pattern, other: &Pattern) -> bool {
    let (Some(one), Some(other)) = (strip(one), strip(other)) else { return true };
    descend(|| match (&one.kind, &other.kind) {
        (PatternKind::Or(..), _) => leaves(one).into_iter().any(|one| overlap(one, other)),
        (_, PatternKind::Or(..)) => overlap(other, one),
        (PatternKind::Record(fields), PatternKind::Record(others)) => {
            (others.iter()).all(|(field, other)| {
                fields.iter().all(|(it, one)| it.index != field.index || overlap(one, other))
            })
        }
        _ => {
            keys(one).any(|key| keys(other).any(|it| it == key))
                && one
                    .children()
                    .into_iter()
                    .zip(other.children())
                    .all(|(one, other)| overlap(one, other))
        }
    })
}

/// Whether `general` matches every value that `special` does.
fn subsumes(types: &Types, general: &Pattern, special: &Pattern) -> bool {
    let Some(general) = strip(general) else { return true };
    let is_choice = |it: &Pattern| matches!(it.kind, PatternKind::Or(..) | PatternKind::Range(..));
    let Some(special) = strip(special).filter(|special| !is_choice(general) && !is_choice(special))
    else {
        return reaching(types, &[general], special, None).is_none();
    };
    descend(|| match (&general.kind, &special.kind) {
        (PatternKind::Record(fields), PatternKind::Record(others)) => {
            fields.iter().all(|(field, general)| {
                subsumes(
                    types,
                    general,
                    field_pattern(others, field).unwrap_or(&example::any(general.ty)),
                )
            })
        }
        _ => {
            keys(general).eq(keys(special))
                && general
                    .children()
                    .into_iter()
                    .zip(special.children())
                    .all(|(general, special)| subsumes(types, general, special))
        }
    })
}

/// Drops the patterns that another subsumes.
fn most_general<'p>(types: &Types, patterns: &[&'p Pattern]) -> Vec<&'p Pattern> {
    let mut kept = patterns.to_vec();
    if kept.len() <= MOST_ROWS_COMPARED {
        for _ in ["by a later one", "by an earlier one"] {
            let is_needed = |&index: &usize| {
                !kept[index + 1..].iter().any(|it| subsumes(types, it, kept[index]))
            };
            kept = (0..kept.len()).rev().filter(is_needed).map(|index| kept[index]).collect();
        }
    }
    kept
}

struct Search<'a, 'p> {
    types: &'a Types,
    cells: Cells<'p>,
    /// What was decided about the value on the way here.
    steps: Vec<Step<'p>>,
    ty: Type,
    /// How far the wildcards of an example are opened. With `None`, types rule no example out.
    depth: Option<usize>,
    extended: Option<Path>,
}

impl<'a, 'p> Search<'a, 'p> {
    fn new(types: &'a Types, ty: Type, depth: Option<usize>) -> Self {
        Search { types, cells: Cells::default(), steps: Vec::new(), ty, depth, extended: None }
    }

    fn unmatched(&mut self, rows: &[Row]) -> Option<Pattern> {
        match *rows {
            [] => self.example(),
            _ if rows.iter().any(|row| row.tests == 0) => None,
            // A value escapes a single row by its later columns or by its first. Asking the two
            // questions apart saves searching the later columns once for each side of a `|`.
            [row] => {
                let (first, rest) = self.cells.pop(row);
                self.after(Step::Whole(self.cells.first(row)), |this| this.unmatched(&[rest]))
                    .or_else(|| {
                        let alone = self.cells.row(0, first?);
                        self.unmatched_by_head(&[alone])
                    })
            }
            _ => self.unmatched_by_head(rows),
        }
    }

    fn unmatched_by_head(&mut self, rows: &[Row]) -> Option<Pattern> {
        let split = Some(self.cells.split(rows)).filter(Split::is_coherent)?;
        let named = (0..split.branches.len())
            .find_map(|branch| self.within(&split, branch, Self::unmatched));
        named.or_else(|| {
            let default = split.default_rows();
            if split.is_complete(self.types, self.extended)
                || default.iter().any(|row| row.tests == 0)
            {
                return None;
            }
            self.after(example::other(self.types, &split), |this| this.unmatched(&default))
        })
    }

    fn reaching(&mut self, rows: &[Row], wanted: Row) -> Option<Pattern> {
        if rows.iter().any(|row| row.tests == 0) {
            return None;
        }
        if wanted.columns.is_none() || rows.is_empty() && wanted.tests == 0 {
            return self.example();
        }
        let mut split = Some(self.cells.split(rows)).filter(Split::is_coherent)?;
        let (first, rest) = self.cells.pop(wanted);
        let Some(first) = first else { return self.reaching_any(&split, rest) };
        leaves(first).into_iter().find_map(|leaf| {
            let Some(pattern) = strip(leaf) else { return self.reaching_any(&split, rest) };
            keys(pattern).find_map(|key| {
                split.admits(pattern).then_some(())?;
                let branch = split.branch_for(key, pattern);
                let wanted = self.cells.push_all(rest, &split.arguments(pattern));
                self.within(&split, branch, |this, rows| this.reaching(rows, wanted))
            })
        })
    }

    /// Goes on with `rest`, for a first column of which nothing is asked.
    fn reaching_any(&mut self, split: &Split<'p>, rest: Row) -> Option<Pattern> {
        if !split.is_complete(self.types, None) {
            let is_variant = matches!(split.branches.first(), Some(first) if matches!(first.key, Key::Constructor(_)));
            let other =
                if is_variant { example::other(self.types, split) } else { Step::Whole(None) };
            let found = self.after(other, |this| this.reaching(&split.default_rows(), rest));
            if found.is_some() || !is_variant || self.depth.is_none() {
                return found;
            }
        }
        (0..split.branches.len()).find_map(|branch| {
            let wildcards = vec![None; split.arguments(split.branches[branch].pattern).len()];
            let wanted = self.cells.push_all(rest, &wildcards);
            self.within(split, branch, |this, rows| this.reaching(rows, wanted))
        })
    }

    /// Searches the rows of a branch.
    fn within(
        &mut self,
        split: &Split<'p>,
        branch: usize,
        search: impl FnOnce(&mut Self, &[Row]) -> Option<Pattern>,
    ) -> Option<Pattern> {
        let branch =
            Some(&split.branches[branch]).filter(|branch| !branch.is_absent(self.types))?;
        self.after(Step::Head(branch.key.clone(), branch.pattern, split.fields.clone()), |this| {
            let rows = this.cells.branch_rows(split, branch);
            search(this, &rows)
        })
    }

    fn after(
        &mut self,
        step: Step<'p>,
        search: impl FnOnce(&mut Self) -> Option<Pattern>,
    ) -> Option<Pattern> {
        let mark = self.cells.mark();
        self.steps.push(step);
        let found = descend(|| search(self));
        self.steps.pop();
        self.cells.release(mark);
        found
    }

    /// The value that the steps describe, unless its type shows that there is none.
    fn example(&self) -> Option<Pattern> {
        let example = example::assemble(&mut self.steps.iter(), self.ty);
        match self.depth {
            Some(depth) if depth > 0 || example.has_generalized_constructor() => {
                inhabit(self.types, &example, self.ty, depth)
            }
            _ => Some(example),
        }
    }
}
