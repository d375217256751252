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
/// A suspect that scores this much below the first is a seventh as likely, and not worth a mention.
const MARGIN: i32 = 200;

impl Search<'_> {
    /// `ranked` has the likeliest candidate first, and the score of each.
    pub fn remarks(&self, ranked: &[(i32, &Candidate)]) -> Vec<Remark> {
        let (context, failed) = (self.context, &self.sites[0]);
        // When the cause is a rule of the type system, no part of the phrase is to blame.
        let mut remarks = Vec::new();
        match &self.facts.pitfall {
            Some(pitfall) if pitfall.is_whole_story => return vec![pitfall.remark.clone()],
            Some(pitfall) => remarks.push(pitfall.remark.clone()),
            None => {}
        }
        if self.fixes.is_empty()
            && let Some(remarks) = context.parameter_at_two_types(
                failed.definition,
                &failed.outline.item,
                &self.facts.uses,
            )
        {
            return remarks;
        }
        if let Some(&(_, first)) = ranked.first() {
            let earlier = if first.site == 0 { "" } else { ", in an earlier phrase" };
            let text =
                doc!("@{<hint>Likely cause@}{}: {}", earlier, self.accusation(first, ranked));
            remarks.push(Remark { place: Some(self.node(first).span), text });
            let earlier = self.earlier_suspect(ranked).filter(|_| first.site == 0);
            let room = SUSPECTS - 1 - usize::from(earlier.is_some());
            remarks.extend(
                self.alternatives(ranked, room).map(Remark::from).into_iter().chain(earlier),
            );
        }
        let sources = self.facts.sides.iter().flatten();
        remarks
            .extend(sources.map(|side| doc!("{} comes from@ {}.", &side.ty, &side.source).into()));
        if let Some(fix) = self.best_fix(ranked) {
            let text = shortened(&fix.rewrite.apply(context.sources, fix.shown), FIX_WIDTH);
            remarks.push(
                doc!("@{<hint>Fix@}: {}.@ This type-checks:@ {}", fix.advice, Doc::code(text))
                    .into(),
            );
        }
        remarks
    }

    /// The suspect's type and the one that it needs. If those agree, the same for a part of it.
    fn accusation(&self, suspect: &Candidate, ranked: &[(i32, &Candidate)]) -> Doc {
        let (outline, node) = (&self.sites[suspect.site].outline, self.node(suspect));
        if node.kind == "if without else" {
            return doc!(
                "this {} has no {},@ so its type can only be {}.",
                Doc::code("if"),
                Doc::code("else"),
                Doc::code("unit")
            );
        }
        if let Some(types) = self.contrast(suspect).or_else(|| self.contrast_at_use(suspect)) {
            return doc!("this {}", types);
        }
        if self.facts.kind == "cycle" {
            return doc!("this is what makes the type contain itself.");
        }
        let mut parts: Vec<&Candidate> = ranked
            .iter()
            .map(|it| it.1)
            .filter(|it| node.span.contains(self.node(it).span))
            .collect();
        parts.sort_by_key(|part| outline.callee(suspect.node) != Some(part.node));
        let describe = |part: &&Candidate| {
            let types = self.contrast(part).or_else(|| self.contrast_at_use(part))?;
            Some(doc!("here,@ {} {}", self.context.quote(self.node(part).span), types))
        };
        parts.iter().take(2 * SUSPECTS).find_map(describe).unwrap_or_else(|| {
            match self.facts.node == Some(suspect.node) && self.facts.span != node.span {
                true => doc!("a pattern in this cannot match the value that it is given."),
                false => doc!("the types inside this do not agree."),
            }
        })
    }

    fn contrast(&self, candidate: &Candidate) -> Option<Doc> {
        let (types, site) = (self.context.types, &self.sites[candidate.site]);
        let verb = match candidate.removed {
            Outcome::Passes => "the phrase would check with",
            Outcome::FailsAt(_) => "its place calls for",
        };
        [Change::Detached, Change::Hollowed].into_iter().find_map(|change| {
            self.context.trial(&self.sites[0], site, candidate.node, change, |trial| {
                let (own, wanted) = trial.own.zip(trial.wanted)?;
                let mut printer = Printer::new(types, &site.definition.env);
                (!types.unifiable(types.instance(own), types.instance(wanted))).then(|| {
                    doc!(
                        "has type@ {},@ but {}@ {}.",
                        printer.quoted(own),
                        verb,
                        printer.quoted(wanted)
                    )
                })
            })
        })
    }

    /// A hole under `let` is generalised and so wants no type. Then the clash itself tells.
    fn contrast_at_use(&self, candidate: &Candidate) -> Option<Doc> {
        let [Some(found), Some(expected)] = &self.facts.sides else { return None };
        let (own, other) = [(found, expected), (expected, found)]
            .into_iter()
            .find(|(own, _)| own.origin == self.node(candidate).span)?;
        candidate.fits.then(|| doc!("has type@ {},@ but is used as@ {}.", &own.ty, &other.ty))
    }

    /// One clear suspect beats three vague ones: the unlikely, those that overlap the first, and
    /// the library's own functions are left out.
    fn alternatives(&self, ranked: &[(i32, &Candidate)], room: usize) -> Option<Doc> {
        let (&(best, first), others) = ranked.split_first()?;
        let accused = self.node(first).span;
        let is_worth_it = |&&(score, other): &&(i32, &Candidate)| {
            let span = self.node(other).span;
            score > best - MARGIN
                && !accused.contains(span)
                && !span.contains(accused)
                && self.kind(other) != "library name"
        };
        let cited = others
            .iter()
            .filter(|it| it.1.site == first.site)
            .take(room)
            .filter(is_worth_it)
            .map(|it| self.cite(it.1));
        let cited = Doc::join(cited, doc!(",@ or "));
        (!cited.is_empty()).then(|| doc!("Less likely:@ {}.", cited))
    }

    /// The ranker learnt from programs whose earlier definitions were mostly right. But when the
    /// type that was found comes from one, and no edit mends the first suspect, it deserves a look.
    fn earlier_suspect(&self, ranked: &[(i32, &Candidate)]) -> Option<Remark> {
        let is_mended =
            ranked.first().is_some_and(|(_, first)| self.fixes.iter().any(|it| it.0 == first.node));
        let found = self.facts.sides[0].as_ref().filter(|_| !is_mended)?;
        let &(_, binder) = self.facts.uses.iter().find(|it| it.0 == found.origin)?;
        let mut earlier: Vec<&Candidate> = (ranked.iter().map(|it| it.1))
            .filter(|it| it.site != 0 && it.removed == Outcome::Passes && !it.fits)
            .filter(|it| self.sites[it.site].definition.span.contains(binder))
            .collect();
        earlier.sort_by_key(|it| self.kind(it) == "function");
        earlier.into_iter().take(SUSPECTS).find_map(|candidate| {
            let text = doc!("Or in an earlier phrase:@ this {}", self.contrast(candidate)?);
            Some(Remark { place: Some(self.node(candidate).span), text })
        })
    }

    /// A variable could be one of several, so it comes with what is around it.
    fn cite(&self, candidate: &Candidate) -> Doc {
        let (context, site, node) =
            (self.context, &self.sites[candidate.site], self.node(candidate));
        let whole = site.definition.span;
        match site.outline.parent(candidate.node).filter(|_| node.kind == "variable") {
            Some(parent) => doc!(
                "{}@ in {}",
                context.quote(node.span),
                context.cite(site.outline.nodes[parent].span, whole)
            ),
            None => context.cite(node.span, whole),
        }
    }

    /// An edit can check by luck, so it must be at one of the suspects or around the first.
    fn best_fix(&self, ranked: &[(i32, &Candidate)]) -> Option<&Fix> {
        let suspects: Vec<_> =
            ranked.iter().take(SUSPECTS).map(|it| self.node(it.1).span).collect();
        let rank = |(node, fix): &(usize, Fix)| {
            let span = self.sites[0].outline.nodes[*node].span;
            let is_near = suspects
                .first()
                .is_none_or(|&first| fix.shown.contains(first) || first.contains(span));
            suspects.iter().position(|&suspect| suspect == span).or(is_near.then_some(SUSPECTS))
        };
        self.fixes
            .iter()
            .filter_map(|it| Some((rank(it)?, &it.1)))
            .min_by_key(|it| it.0)
            .map(|it| it.1)
    }
}
