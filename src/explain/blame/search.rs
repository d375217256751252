//! Finding the candidates, within a fixed budget of trials.
//!
//! If a hole for an expression leaves the error where it is, so does a hole for any part of it. The
//! search therefore goes down only where a trial helped, and nearest to the error first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::outline::{Node, Outline};
use super::trial::{Change, Outcome, Site, head};
use crate::explain::Context;
use crate::explain::cause::{Chain, Detail, Origin, Past, Provenance};
use crate::text::{Doc, Span, doc};
use crate::types::{Mismatch, Shape, Side};
use crate::typing::error::ExprError;
use crate::typing::{Definition, Error, ErrorKind, Rule};

/// The budget: so many runs of the checker, and fewer if they would exceed so many expressions.
const TRIALS: usize = 600;
const EXPRESSIONS: usize = 600_000;
/// How many of the expressions around the error are tried.
const AROUND: usize = 12;
/// How many of the earlier definitions that the phrase uses are searched too.
const EARLIER: usize = 2;

pub struct Search<'a> {
    pub context: &'a Context<'a>,
    /// The one that failed comes first.
    pub sites: Vec<Site<'a>>,
    pub facts: Facts,
    pub candidates: Vec<Candidate>,
    trials_left: usize,
}

/// What the failing run itself showed.
pub struct Facts {
    pub span: Span,
    /// The smallest expression around the error.
    pub node: Option<usize>,
    pub kind: &'static str,
    /// The heads of the two types that clashed.
    pub clash: [&'static str; 2],
    /// The type that was found, and the one that was expected.
    pub sides: [Option<Source>; 2],
    /// What those went through.
    pub passed: Vec<Span>,
    /// Each use of a name, with its binder.
    pub uses: Vec<(Span, Span)>,
    /// How many expressions were entered.
    pub progress: usize,
}

/// One of the two types that clashed, and where it entered.
pub struct Source {
    pub ty: Doc,
    /// Its outermost constructor, which is all that is sure to have entered at `origin`.
    pub head: Doc,
    pub origin: Span,
    /// What completes "comes from …".
    pub source: Doc,
    /// Whether it came from there through no variable.
    pub is_direct: bool,
    /// Whether it is the type of what is at `origin`, and not just a part of that.
    pub is_whole: bool,
}

pub struct Candidate {
    pub site: usize,
    pub node: usize,
    pub removed: Outcome,
    pub detached: Outcome,
    /// The share of the definition that is checked once it is removed, in tenths.
    pub progress: usize,
    pub own: &'static str,
    pub wanted: &'static str,
    /// Whether its own type would fit, so that what is wrong is inside it.
    pub fits: bool,
}

impl<'a> Search<'a> {
    /// `None` if `failed` passes on its own.
    pub fn run(
        context: &'a Context<'a>,
        past: Past<'a>,
        failed: &'a Definition,
    ) -> Option<Search<'a>> {
        let site = |definition| {
            Some(Site { definition, outline: Outline::new(context.reparse(definition)?) })
        };
        let mut sites = vec![site(failed)?];
        let facts = Facts::gather(context, &sites[0])?;
        let mut earlier: Vec<&Definition> = Vec::new();
        for definition in
            facts.uses.iter().rev().take(16).filter_map(|&(_, binder)| past.definition_of(binder))
        {
            if earlier.len() < EARLIER && !earlier.iter().any(|known| known.span == definition.span)
            {
                earlier.push(definition);
            }
        }
        sites.extend(earlier.into_iter().filter_map(site));
        let size: usize = sites.iter().map(|site| site.outline.nodes.len()).sum();
        let trials_left = TRIALS.min(EXPRESSIONS / size.max(1));
        let mut search = Search { context, sites, facts, candidates: Vec::new(), trials_left };
        if search.facts.kind != "name" {
            search.descend(0, trials_left / 3);
            (1..search.sites.len()).for_each(|site| search.descend(site, 0));
        }
        Some(search)
    }

    pub fn node(&self, candidate: &Candidate) -> &Node {
        &self.sites[candidate.site].outline.nodes[candidate.node]
    }

    pub fn candidate(&self, site: usize, node: usize) -> Option<&Candidate> {
        self.candidates.iter().find(|it| it.site == site && it.node == node)
    }

    /// Searches one site, until only `reserve` trials are left.
    fn descend(&mut self, site: usize, reserve: usize) {
        let (outline, error) = (&self.sites[site].outline, self.facts.span);
        let queued = |&node: &usize| {
            let span = outline.nodes[node].span;
            (
                Reverse(
                    span.start.saturating_sub(error.end).max(error.start.saturating_sub(span.end)),
                ),
                node,
            )
        };
        // Every expression around the error would remove it, so only the nearest few are tried.
        let around: Vec<usize> = self
            .facts
            .node
            .iter()
            .filter(|_| site == 0)
            .flat_map(|&it| outline.ancestors(it))
            .collect();
        let mut pending: BinaryHeap<_> = outline.roots.iter().chain(&around).map(queued).collect();
        let mut seen = vec![false; outline.nodes.len()];
        while let Some((_, node)) = pending.pop().filter(|_| self.trials_left > reserve) {
            if std::mem::replace(&mut seen[node], true) {
                continue;
            }
            let is_distant = around
                .get(AROUND)
                .is_some_and(|&limit| node <= limit && outline.nodes[node].span.contains(error));
            if !outline.is_ghost(node) && !is_distant {
                let (found, trials) = self.examine(site, node);
                self.trials_left = self.trials_left.saturating_sub(trials);
                let Some(candidate) = found else { continue };
                self.candidates.push(candidate);
            }
            pending.extend(outline.nodes[node].children.iter().map(queued));
        }
    }

    /// The candidate, if a hole for `node` helps, and the trials that it took to tell.
    fn examine(&self, site: usize, node: usize) -> (Option<Candidate>, usize) {
        let (context, types, failed) = (self.context, self.context.types, &self.sites[0]);
        let trial = |change| {
            context.trial(failed, &self.sites[site], node, change, |it| {
                let fits = it.own.zip(it.wanted).is_some_and(|(own, wanted)| {
                    types.unifiable(types.instance(own), types.instance(wanted))
                });
                (
                    it.outcome,
                    it.progress,
                    [it.own, it.wanted].map(|ty| head(types, ty)),
                    it.own.map(|_| fits),
                )
            })
        };
        let (removed, progress, [_, wanted], _) = trial(Change::Removed);
        if removed == Outcome::FailsAt(self.facts.span) {
            return (None, 1);
        }
        let (detached, _, [own, _], fits) = trial(Change::Detached);
        let (own, fits, trials) = match fits {
            Some(fits) => (own, fits, 2),
            None => {
                let (_, _, [own, _], fits) = trial(Change::Hollowed);
                (own, fits.unwrap_or(false), 3)
            }
        };
        let progress = 10 * progress / failed.outline.nodes.len().max(1);
        (Some(Candidate { site, node, removed, detached, progress, own, wanted, fits }), trials)
    }
}

impl Facts {
    fn gather(context: &Context<'_>, Site { definition, outline }: &Site<'_>) -> Option<Facts> {
        let (types, provenance) = (context.types, Provenance::new(definition.span));
        context.before(definition, || {
            let (error, clash) = context.replay_failure(definition, &outline.item, &provenance)?;
            let clash = clash.as_ref();
            let sides = [Side::Found, Side::Expected].map(|side| provenance.side(clash?, side));
            let mut printer = context.printer_after(&error, clash);
            let mut source = |(ty, chain): &(_, Chain)| {
                if error.clash().is_none() {
                    printer.reset();
                }
                let source = context.source(*ty, chain, definition, Detail::Short)?;
                let origin = chain.origin?;
                let is_direct = chain.passed.iter().all(|it| it.rule != Rule::Variable);
                let is_whole =
                    matches!(origin, Origin::Rule(_)) || origin.name().is_some_and(|it| it == "[]");
                let head = match types.shape(*ty) {
                    Shape::Arrow(_) => doc!("function"),
                    Shape::Tuple(_) => doc!("tuple"),
                    Shape::Constr(path, arguments) if !arguments.is_empty() => {
                        Doc::code(path.name())
                    }
                    _ => printer.quoted(*ty),
                };
                Some(Source {
                    head,
                    ty: printer.quoted(*ty),
                    origin: origin.span(),
                    source,
                    is_direct,
                    is_whole,
                })
            };
            let innermost = clash.and_then(|clash| clash.innermost());
            Some(Facts {
                span: error.span,
                node: outline.around(error.span),
                kind: kind(&error),
                clash: [innermost.map(|it| it.0), innermost.map(|it| it.1)]
                    .map(|ty| head(types, ty)),
                sides: sides.each_ref().map(|side| source(side.as_ref()?)),
                passed: sides
                    .iter()
                    .flatten()
                    .flat_map(|it| &it.1.passed)
                    .map(|it| it.span)
                    .collect(),
                uses: provenance.uses(),
                progress: provenance.progress(),
            })
        })
    }
}

fn kind(error: &Error) -> &'static str {
    match &error.kind {
        _ if error
            .clash()
            .is_some_and(|it| matches!(it.trace.first(), Some(Mismatch::Occurs { .. }))) =>
        {
            "cycle"
        }
        ErrorKind::Pattern(_) if error.clash().is_some() => "pattern",
        ErrorKind::Expression(ExprError::Mismatch { .. }) => "mismatch",
        ErrorKind::Expression(ExprError::TooManyArguments { .. } | ExprError::NotApplicable(_)) => {
            "arguments"
        }
        ErrorKind::Expression(
            ExprError::NotAFunction { .. } | ExprError::TooManyParameters { .. },
        ) => "parameters",
        ErrorKind::Member(_) => "member",
        _ => "name",
    }
}
