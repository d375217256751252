//! What is said after OCaml's own message: one hint, and the right one.
//!
//! The hints are the rows of one [`table`]. Most propose an edit of the text, which is shown only
//! if the checker accepts the result ([`attempt`]). The first of these that applies is given:
//!
//! 1. a slip in the spelling of the phrase, which may not even parse ([`words`]);
//! 2. an edit that is certainly what was meant ([`repair`]);
//! 3. the story of a weak variable, or a law of the type system that the message doesn't mention;
//! 4. an edit that students' own corrections make likely enough;
//! 5. a plainer way to put the error;
//! 6. its likeliest [`cause`].

mod attempt;
mod cause;
mod evidence;
mod fix;
mod repair;
mod rules;
mod spot;
mod stale;
mod table;
mod words;

pub use evidence::FixLesson;
pub use fix::Fix;
pub use stale::LoadedFiles;

use self::repair::Repairs;
use self::rules::laws::Failure;
use self::spot::Spot;
use self::table::{Kind, RULES, Trust};
use self::words::Words;
use super::Context;
use super::blame::{Outline, Search, score};
use super::cause::{Past, Provenance, Remark};
use crate::control::interrupt;
use crate::text::{Doc, Span};
use crate::typing::Definition;

#[derive(Default)]
pub struct Advice {
    /// The likeliest first.
    pub suspects: Vec<Span>,
    /// One, or a fix and then the story of a weak variable.
    pub hints: Vec<Hint>,
}

pub enum Hint {
    Fix(Fix),
    /// The rule that was broken.
    Rule(Doc),
    /// Where the mistake may be, for want of anything better.
    Cause(Vec<Remark>),
}

/// A phrase that the checker rejected.
#[derive(Clone, Copy)]
pub struct Rejected<'a> {
    /// All its items. Under `-check`, that is the whole file.
    pub phrase: Span,
    pub error: Span,
    /// The `let` or the expression that the error is in, if it is in one.
    pub definition: Option<&'a Definition>,
}

/// The names of the habits that the user has been told about.
#[derive(Default)]
pub struct Told(Vec<&'static str>);

impl Context<'_> {
    /// The hint for text at `phrase` that does not parse, with its error at `error`.
    pub fn advise_on_syntax(&self, phrase: Span, error: Span) -> Option<Fix> {
        Words::unparsed(self, phrase, error)?.slip()
    }

    /// Call it with the types as they were before the definition that failed.
    pub fn advise(&self, past: Past<'_>, rejected: Rejected<'_>) -> Advice {
        let slip = Words::rejected(self, rejected).and_then(|words| words.slip()).map(Hint::Fix);
        let Some(search) = rejected.definition.and_then(|it| Search::run(self, past, it)) else {
            return Advice { suspects: Vec::new(), hints: Vec::from_iter(slip) };
        };
        let repairs = Repairs::find(&search, rejected.phrase);
        let ranked = search.ranked(&repairs.marks());
        let fix = slip.or_else(|| repairs.best(Trust::Certain).map(Hint::Fix));
        let mut hints: Vec<Hint> =
            fix.into_iter().chain(self.first_law(past, &search, Kind::story)).collect();
        if hints.is_empty() {
            let hint = (self.first_law(past, &search, Kind::law))
                .or_else(|| {
                    repairs.best(Trust::Guess).or_else(|| repairs.first_step()).map(Hint::Fix)
                })
                .or_else(|| self.first_law(past, &search, Kind::rewording));
            hints.push(hint.unwrap_or_else(|| Hint::Cause(cause::in_brief(&search, &ranked))));
        }
        Advice { suspects: search.suspects(&ranked), hints }
    }

    /// What `#why` adds about the suspects of the error in `failed`.
    pub(super) fn all_suspects(&self, past: Past<'_>, failed: &Definition) -> Vec<Doc> {
        let Some(search) = Search::run(self, past, failed) else { return Vec::new() };
        let mended = Repairs::find(&search, failed.span).marks();
        cause::in_full(&search, &search.ranked(&mended))
    }

    /// The hints for a definition that was accepted with these warnings.
    pub fn advise_on_accepted(
        &self,
        definition: &Definition,
        warnings: &[(u8, Span)],
        told: &mut Told,
    ) -> Option<Hint> {
        let outline = Outline::new(self.reparse(definition)?);
        let warnings: Vec<(u8, Span)> =
            warnings.iter().copied().filter(|it| definition.span.contains(it.1)).collect();
        if let Some(fix) = repair::for_warnings(self, definition, &outline, &warnings) {
            return Some(Hint::Fix(fix));
        }
        let habits = RULES.iter().filter(|rule| !told.0.contains(&rule.name));
        let habits: Vec<_> =
            habits.filter_map(|rule| Some((rule.name, rule.kind.habit()?))).collect();
        let (name, line) =
            outline.expressions().into_iter().enumerate().find_map(|(node, expr)| {
                interrupt::poll();
                let spot = Spot::new(self, definition, &outline, node, expr);
                habits.iter().find_map(|&(name, habit)| Some((name, habit(&spot, &warnings)?)))
            })?;
        told.0.push(name);
        Some(Hint::Rule(line))
    }

    /// Checks the definition again, and asks each rule that `pick` gives about its error.
    fn first_law(
        &self,
        past: Past<'_>,
        search: &Search<'_>,
        pick: fn(Kind) -> Option<table::Law>,
    ) -> Option<Hint> {
        let (definition, outline) = (search.sites[0].definition, &search.sites[0].outline);
        let provenance = Provenance::new(definition.span);
        self.before(definition, || {
            let (error, clash) = self.replay_failure(definition, &outline.item, &provenance)?;
            let (error, clash, provenance) = (&*error, clash.as_ref(), &provenance);
            let failure =
                Failure { context: self, past, definition, outline, error, clash, provenance };
            RULES
                .iter()
                .filter_map(|rule| pick(rule.kind))
                .find_map(|law| law(&failure))
                .map(Hint::Rule)
        })
    }
}
