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
mod matrix;
mod missing;
mod reach;
mod report;
mod variants;

use std::borrow::Cow;

pub use report::Unrefuted;
use report::{Finding, Missing};

use super::tree::{Expr, Pattern, PatternKind};
use super::{Checker, Env, Error, Result};
use crate::text::Span;
use crate::types::{Builtin, Path, Tag};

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

impl Checker<'_> {
    /// Closes each open row that the patterns could not cover otherwise, with `Types::set_shape`.
    /// Called only if there is a tag among them, before the rows' tags are made present.
    pub(super) fn close_variants(&mut self, patterns: &[&Pattern]) {
        for exceptions in [false, true] {
            let sides: Vec<_> = patterns.iter().filter_map(|it| side(it, exceptions)).collect();
            variants::close(self.types, sides.iter().map(|pattern| &**pattern));
        }
    }

    /// Warns at `span` if some value matches no clause, and tells whether that is so.
    pub(super) fn check_partial(&mut self, _env: &Env, clauses: &[Clause<'_>], span: Span) -> bool {
        let sides = sides(clauses, false);
        let with_guard = |guarded| -> Vec<&Pattern> {
            sides.iter().filter(|it| it.1.guard.is_some() == guarded).map(|it| &*it.0).collect()
        };
        let (certain, guarded) = (with_guard(false), with_guard(true));
        if certain.is_empty() {
            self.found(span, Finding::AllGuarded);
            return true;
        }
        let depth = if sides.len() == 1 { DEPTH } else { 0 };
        let Some(example) = missing::unmatched(self.types, &certain, depth) else {
            self.check_fragile(&certain, span);
            return false;
        };
        let may_be_guarded = guarded.iter().any(|pattern| missing::overlap(pattern, &example));
        self.found(span, Finding::Partial(Missing { example, may_be_guarded }));
        true
    }

    /// Warns about clauses and alternatives that no value reaches, and checks refutations.
    pub(super) fn check_unused(&mut self, env: &Env, clauses: &[Clause<'_>]) -> Result<()> {
        for exceptions in [false, true] {
            let sides = sides(clauses, exceptions);
            let clauses: Vec<_> =
                sides.iter().map(|(pattern, clause)| Clause { pattern, ..*clause }).collect();
            self.check_reach(env, &clauses)?;
        }
        Ok(())
    }

    fn check_reach(&mut self, env: &Env, clauses: &[Clause<'_>]) -> Result<()> {
        if matches!(clauses, [] | [Clause { refutation: false, .. }])
            && !clauses.iter().any(|it| reach::has_choice(it.pattern))
        {
            return Ok(());
        }
        let reached = reach::explore(self.types, clauses);
        let mut earlier = Vec::new();
        for (index, clause) in clauses.iter().enumerate() {
            let span = clause.pattern.span;
            let example = || missing::reaching(self.types, &earlier, clause.pattern, DEPTH);
            if !reached.is_used(index) {
                if !clause.refutation {
                    self.found(span, Finding::UnusedCase);
                }
            } else if clause.refutation {
                if let Some(example) = example() {
                    return Err(Error::new(span, env, Unrefuted(example)));
                }
            } else if self.types.has_empty_types()
                && (1..MOST_ROWS_COMPARED).contains(&earlier.len())
                && example().is_none()
            {
                self.found(span, Finding::Unreachable);
            } else {
                for span in reached.unused_alternatives(clause.pattern) {
                    self.found(span, Finding::UnusedAlternative);
                }
            }
            earlier.extend(clause.guard.is_none().then_some(clause.pattern));
        }
        for (clause, names) in reached.ambiguous() {
            self.found(clauses[clause].pattern.span, Finding::Ambiguous(names));
        }
        Ok(())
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

/// The clauses that take values, or those that take exceptions, each with that side of its pattern.
fn sides<'p>(clauses: &[Clause<'p>], exceptions: bool) -> Vec<(Cow<'p, Pattern>, Clause<'p>)> {
    clauses.iter().filter_map(|&clause| Some((side(clause.pattern, exceptions)?, clause))).collect()
}

fn side(pattern: &Pattern, exceptions: bool) -> Option<Cow<'_, Pattern>> {
    let alternatives = pattern.alternatives();
    if !alternatives.iter().any(|it| it.is_exception()) {
        return (!exceptions).then_some(Cow::Borrowed(pattern));
    }
    let kept = alternatives.into_iter().filter_map(|alternative| match &alternative.kind {
        PatternKind::Exception(inner) => exceptions.then_some(&**inner),
        _ => (!exceptions).then_some(alternative),
    });
    example::any_of(kept.cloned(), pattern.span).map(Cow::Owned)
}
