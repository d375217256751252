//! The real cause of a type error.
//!
//! Unification fails where the second of two conflicting facts arrives, and the mistake is as
//! likely to be the first. So each subexpression is replaced in turn by a hole, which takes any
//! type, as in Seminal (Lerner et al., *Searching for Type-Error Messages*, 2007). Those that
//! remove or move the error are the candidates ([`search`]). They are ranked by a linear model, after
//! Nate (Seidel et al., *Learning to Blame*, 2017), over [`features`] that use no names, and a few
//! small [`edits`] are tried on each.

mod edits;
mod features;
mod message;
mod outline;
mod search;
mod trial;
mod weights;

use super::Context;
use super::cause::{Past, Remark};
use crate::text::Span;
use crate::typing::Definition;

/// How many suspects are named.
const SUSPECTS: usize = 3;

#[derive(Default)]
pub struct Diagnosis {
    /// The likeliest first.
    pub suspects: Vec<Span>,
    pub remarks: Vec<Remark>,
}

impl Context<'_> {
    /// Explains the error in `failed`, given the types as they were before it.
    pub fn diagnose(&self, past: Past<'_>, failed: &Definition) -> Diagnosis {
        let Some(search) = search::Search::run(self, past, failed) else {
            return Diagnosis::default();
        };
        let mut ranked: Vec<(i32, &search::Candidate)> =
            search.candidates.iter().map(|it| (score(&search.features(it)), it)).collect();
        ranked.sort_by_key(|(score, _)| -score);
        let suspects = ranked.iter().take(SUSPECTS).map(|it| search.node(it.1).span).collect();
        Diagnosis { suspects, remarks: search.remarks(&ranked) }
    }

    /// Each candidate with the names of its features: what the ranker is trained on.
    pub fn candidates(&self, past: Past<'_>, failed: &Definition) -> Vec<(Span, Vec<String>)> {
        let search = search::Search::run(self, past, failed);
        let describe = |search: &search::Search<'_>| -> Vec<_> {
            search.candidates.iter().map(|it| (search.node(it).span, search.features(it))).collect()
        };
        search.as_ref().map(describe).unwrap_or_default()
    }
}

fn score(features: &[String]) -> i32 {
    let weight = |feature: &String| {
        let index =
            weights::WEIGHTS.binary_search_by_key(&feature.as_str(), |(name, _)| name).ok()?;
        Some(weights::WEIGHTS[index].1)
    };
    features.iter().filter_map(weight).sum()
}
