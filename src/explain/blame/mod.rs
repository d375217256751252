//! The real cause of a type error.
//!
//! Unification fails where the second of two conflicting facts arrives, and the mistake is as
//! likely to be the first. So each subexpression is replaced in turn by a hole, which takes any
//! type, as in Seminal (Lerner et al., *Searching for Type-Error Messages*, 2007). Those that
//! remove or move the error are the candidates ([`search`]). They are ranked by a linear model,
//! after Nate (Seidel et al., *Learning to Blame*, 2017), over [`features`] that use no names.

mod features;
mod outline;
mod search;
mod trial;
mod weights;

pub use features::{Mended, role};
pub use outline::Outline;
pub use search::{Candidate, Search, Source};
pub use trial::{Change, Outcome, Site, head};

use crate::text::Span;

/// How many suspects are named.
pub const SUSPECTS: usize = 3;

impl Search<'_> {
    /// Each candidate with its score, the likeliest first.
    pub fn ranked(&self, mended: &[Mended]) -> Vec<(i32, &Candidate)> {
        let scored = |candidate| (score(&self.features(candidate, mended)), candidate);
        let mut ranked: Vec<_> = self.candidates.iter().map(scored).collect();
        ranked.sort_by_key(|(score, _)| -score);
        ranked
    }

    pub fn suspects(&self, ranked: &[(i32, &Candidate)]) -> Vec<Span> {
        ranked.iter().take(SUSPECTS).map(|it| self.node(it.1).span).collect()
    }
}

/// The sum of the weights of these features: the log of some odds, in hundredths.
pub fn score(features: &[String]) -> i32 {
    let weight = |feature: &String| {
        let index =
            weights::WEIGHTS.binary_search_by_key(&feature.as_str(), |(name, _)| name).ok()?;
        Some(weights::WEIGHTS[index].1)
    };
    features.iter().filter_map(weight).sum()
}
