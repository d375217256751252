//! What is said under OCaml's message.

use super::SUSPECTS;
use super::edits::Fix;
use super::search::{Candidate, Search};
use super::trial::{Change, Outcome};
use crate::explain::cause::Remark;
use crate::text::{Doc, doc, shortened};
use crate::types::print::Printer;

/// The most characters of a fix that are shown.
const FIX_WIDTH: usize = 70;

impl Search<'_> {
    /// `ranked` has the likeliest candidate first.
    pub fn remarks(&self, ranked: &[&Candidate]) -> Vec<Remark> {
        let (context, failed) = (self.context, &self.sites[0]);
        // When the cause is a rule of the type system, no part of the phrase is to blame.
        if let Some(remarks) = context.parameter_at_two_types(
            failed.definition,
            &failed.outline.item,
            &self.facts.uses,
        ) && self.fixes.is_empty()
        {
            return remarks;
        }
        let mut remarks = Vec::from_iter(self.facts.pitfall.clone());
        if remarks.iter().any(|remark| remark.place.is_some()) {
            return remarks;
        }
        if let Some((first, others)) = ranked.split_first() {
            remarks
                .push(Remark { place: Some(self.node(first).span), text: self.accusation(first) });
            remarks.extend(self.alternatives(first, others).map(Remark::from));
        }
        remarks.extend(self.facts.sources.iter().cloned().map(Remark::from));
        if let Some(fix) = self.best_fix(ranked) {
            let text = shortened(&fix.rewrite.apply(context.sources, fix.shown), FIX_WIDTH);
            remarks.push(
                doc!("@{<hint>Fix@}: {}.@ This type-checks:@ {}", fix.advice, Doc::code(text))
                    .into(),
            );
        }
        remarks
    }

    fn accusation(&self, candidate: &Candidate) -> Doc {
        let (context, types, site) =
            (self.context, self.context.types, &self.sites[candidate.site]);
        let describe = |change| {
            context.trial(&self.sites[0], site, candidate.node, change, |trial| {
                let (own, wanted) = trial.own.zip(trial.wanted)?;
                let mut printer = Printer::new(types, &site.definition.env);
                let verb = if candidate.removed == Outcome::Passes {
                    "the phrase would check with"
                } else {
                    "its place calls for"
                };
                (!types.unifiable(types.instance(own), types.instance(wanted))).then(|| {
                    doc!(
                        "this has type@ {},@ but {}@ {}.",
                        printer.quoted(own),
                        verb,
                        printer.quoted(wanted)
                    )
                })
            })
        };
        let wanted = || {
            context.trial(&self.sites[0], site, candidate.node, Change::Removed, |trial| {
                let wanted = trial.wanted.filter(|&ty| !types.is_var(ty));
                let wanted = wanted.map(|ty| {
                    doc!(
                        "@ Its place calls for@ {}.",
                        Printer::new(types, &site.definition.env).quoted(ty)
                    )
                });
                doc!("the types inside this@ conflict with each other@ or with the rest.{}", wanted)
            })
        };
        let earlier = if candidate.site == 0 { "" } else { ", in an earlier phrase" };
        let reason = describe(Change::Detached)
            .or_else(|| describe(Change::Hollowed))
            .unwrap_or_else(wanted);
        doc!("@{<hint>Likely cause@}{}: {}", earlier, reason)
    }

    /// One clear suspect beats three vague ones, so those that overlap the first are left out.
    fn alternatives(&self, first: &Candidate, others: &[&Candidate]) -> Option<Doc> {
        let accused = self.node(first).span;
        let is_apart = |it: &&&Candidate| {
            !accused.contains(self.node(it).span) && !self.node(it).span.contains(accused)
        };
        let cite = |it: &&Candidate| {
            let cited = self.context.cite(self.node(it).span, self.sites[it.site].definition.span);
            let name = self.sites[it.site].definition.names.first().filter(|_| it.site != 0);
            doc!(
                "{}{}",
                cited,
                name.map(|it| doc!("@ in the earlier definition of {}", Doc::code(it.name)))
            )
        };
        let cited =
            Doc::join(others.iter().take(SUSPECTS - 1).filter(is_apart).map(cite), doc!(",@ or "));
        (!cited.is_empty()).then(|| doc!("Less likely:@ {}.", cited))
    }

    /// The fix at the likeliest candidate, or else the smallest.
    fn best_fix(&self, ranked: &[&Candidate]) -> Option<&Fix> {
        let rank = |node: usize| {
            ranked.iter().position(|it| it.site == 0 && it.node == node).unwrap_or(ranked.len())
        };
        self.fixes.iter().min_by_key(|(node, _)| rank(*node)).map(|(_, fix)| fix)
    }
}
