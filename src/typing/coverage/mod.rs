//! Whether a match covers every value, and whether each of its cases can be reached.
//!
//! Both are questions about a matrix, with a row for each clause and a column for each part of the
//! value still to be looked at (Maranget, *Warnings for Pattern Matching*, 2007). The first column
//! is [split](matrix) into a smaller matrix for each constructor in it, and one for all the others:
//!
//! ```text
//! [], _                      for [] :  _         for :: :  _  _  []
//! _ , []                               []
//! ```
//!
//! The matrix for `::` has no row for a last column of `_::_`, so `(_::_, _::_)` is [`missing`].
//! [`reach`] finds the rows that some value gets to, and [`variants`] closes open types.

mod example;
mod inhabit;
mod matrix;
mod missing;
mod reach;
mod report;
mod variants;

use std::borrow::Cow;

pub use report::Unrefuted;
use report::{Finding, Missing};

use super::tree::{Expr, Pattern, PatternKind};
use super::{Checker, Env, Error, Result, recursion};
use crate::text::Span;
use crate::types::{Builtin, Ident, Path, Tag};

/// How many layers of tuples and records a `_` is opened to, in search of an empty type.
const DEPTH: usize = 5;

/// Comparing all pairs of rows is quadratic, and beyond this many is left out. That can change which
/// example is shown, or lose a warning about an empty type, but never hides a missing case.
const MOST_ROWS_COMPARED: usize = 400;

/// One case of a match, a `let` or a parameter.
#[derive(Clone, Copy)]
pub struct Clause<'p> {
    /// It may have `exception` patterns.
    pub pattern: &'p Pattern,
    pub guard: Option<&'p Expr>,
    /// The case is `pattern -> .`
    pub refutation: bool,
}

/// A `match` is checked as two: its cases for values, and its cases for exceptions.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Value,
    Exception,
}

/// What a clause says of values, or what it says of exceptions.
struct Side<'p> {
    pattern: Cow<'p, Pattern>,
    guarded: bool,
    refutation: bool,
    /// There is a `|` in the pattern.
    has_choice: bool,
    /// If so, the pattern's names that the guard mentions.
    watched: Vec<Ident>,
}

impl Checker<'_> {
    /// Closes each open row that the patterns could not cover otherwise, with `Types::set_shape`.
    /// Called only if there is a tag among them, before the rows' tags are made present.
    pub(super) fn close_variants(&mut self, patterns: &[&Pattern]) {
        for sort in [Sort::Value, Sort::Exception] {
            let sides: Vec<_> = patterns.iter().filter_map(|it| side(it, sort)).collect();
            variants::close(self.types, sides.iter().map(|pattern| &**pattern));
        }
    }

    /// Warns at `span` if some value matches no clause.
    pub(super) fn check_partial(&mut self, clauses: &[Clause<'_>], span: Span) {
        let cases = self.sides(clauses, Sort::Value);
        let with_guard = |guarded| -> Vec<&Pattern> {
            cases.iter().filter(|it| it.guarded == guarded).map(|it| &*it.pattern).collect()
        };
        let (certain, guarded) = (with_guard(false), with_guard(true));
        if certain.is_empty() {
            return self.found(span, Finding::AllGuarded);
        }
        let depth = if cases.len() == 1 { DEPTH } else { 0 };
        let Some(example) = missing::unmatched(self.types, &certain, depth) else {
            return self.check_fragile(&certain, span);
        };
        let may_be_guarded = guarded.iter().any(|pattern| missing::overlap(pattern, &example));
        self.found(span, Finding::Partial(Missing { example, may_be_guarded }));
    }

    /// Warns about clauses and alternatives that no value reaches, and checks refutations.
    pub(super) fn check_unused(&mut self, env: &Env, clauses: &[Clause<'_>]) -> Result<()> {
        let is_tag = |kind: &PatternKind| matches!(kind, PatternKind::Variant(..));
        // A case for a tag is unused if the final type lacks that tag, which only the end of the
        // phrase can tell.
        let must_wait = clauses.iter().any(|clause| contains(clause.pattern, is_tag))
            && clauses.iter().all(|clause| !clause.refutation);
        for sort in [Sort::Value, Sort::Exception] {
            let cases = self.sides(clauses, sort);
            if must_wait {
                let owned =
                    |case: Side| Side { pattern: Cow::Owned(case.pattern.into_owned()), ..case };
                let cases: Vec<_> = cases.into_iter().map(owned).collect();
                self.delay(move |this| drop(this.check_reach(&cases)));
            } else if let Some((span, example)) = self.check_reach(&cases) {
                return Err(Error::new(span, env, example));
            }
        }
        Ok(())
    }

    /// Stops at the first refutation that does not hold.
    fn check_reach(&mut self, cases: &[Side<'_>]) -> Option<(Span, Unrefuted)> {
        let is_plain = |case: &Side| {
            !case.refutation
                && !case.has_choice
                && !matches!(case.pattern.kind, PatternKind::Variant(..))
        };
        if cases.len() <= 1 && cases.iter().all(is_plain) {
            return None;
        }
        let reached = reach::explore(self.types, cases);
        let mut earlier = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            let (pattern, span) = (&*case.pattern, case.pattern.span);
            let example = || missing::reaching(self.types, &earlier, pattern, Some(DEPTH));
            let may_be_empty =
                self.types.has_empty_types() && (1..MOST_ROWS_COMPARED).contains(&earlier.len());
            if case.refutation {
                if let Some(example) = example() {
                    return Some((span, Unrefuted(example)));
                }
            } else if !reached.is_used(index) {
                self.found(span, Finding::UnusedCase);
            } else if may_be_empty && example().is_none() {
                self.found(span, Finding::Unreachable);
            } else {
                for span in reached.unused_alternatives(pattern) {
                    self.found(span, Finding::UnusedAlternative);
                }
            }
            earlier.extend((!case.guarded).then_some(pattern));
        }
        for (index, names) in reached.ambiguous() {
            self.found(cases[index].pattern.span, Finding::Ambiguous(names));
        }
        None
    }

    /// The clauses that take values, or those that take exceptions.
    fn sides<'p>(&self, clauses: &[Clause<'p>], sort: Sort) -> Vec<Side<'p>> {
        let case = |&Clause { pattern, guard, refutation }: &Clause<'p>| {
            let pattern = side(pattern, sort)?;
            let has_choice = contains(&pattern, |kind| matches!(kind, PatternKind::Or(..)));
            let mut watched =
                if has_choice && guard.is_some() { pattern.variables() } else { Vec::new() };
            if let Some(guard) = guard.filter(|_| !watched.is_empty()) {
                let mentioned = recursion::mentioned(self.types, guard);
                watched.retain(|name| mentioned.contains(name));
            }
            Some(Side { pattern, guarded: guard.is_some(), refutation, has_choice, watched })
        };
        clauses.iter().filter_map(case).collect()
    }

    /// Warns about each type that could gain a constructor without this match noticing.
    fn check_fragile(&mut self, patterns: &[&Pattern], span: Span) {
        if !self.settings.is_active(report::FRAGILE) {
            return;
        }
        let mut owners: Vec<Path> = Vec::new();
        for pattern in patterns {
            pattern.walk(&mut |part| {
                if let PatternKind::Construct(constructor, _) = &part.kind
                    && !matches!(constructor.tag, Tag::Extension(_))
                    && !matches!(
                        constructor.owner.builtin(),
                        Some(Builtin::Bool | Builtin::Unit | Builtin::List | Builtin::Option)
                    )
                    && !owners.contains(&constructor.owner)
                {
                    owners.push(constructor.owner);
                }
            });
        }
        for owner in owners {
            if missing::survives_extension(self.types, patterns, owner) {
                self.found(span, Finding::Fragile(owner));
            }
        }
    }

    fn found(&mut self, span: Span, finding: Finding) {
        self.report_warning(finding.report(self.types, span));
    }
}

fn contains(pattern: &Pattern, test: impl Fn(&PatternKind) -> bool) -> bool {
    let mut found = false;
    pattern.walk(&mut |part| found |= test(&part.kind));
    found
}

fn side(pattern: &Pattern, sort: Sort) -> Option<Cow<'_, Pattern>> {
    let alternatives = pattern.alternatives();
    if !alternatives.iter().any(|it| it.is_exception()) {
        return (sort == Sort::Value).then_some(Cow::Borrowed(pattern));
    }
    let kept = alternatives.into_iter().filter_map(|alternative| match &alternative.kind {
        PatternKind::Exception(inner) => (sort == Sort::Exception).then_some(&**inner),
        _ => (sort == Sort::Value).then_some(alternative),
    });
    example::any_of(kept.cloned(), pattern.span).map(Cow::Owned)
}
