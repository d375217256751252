//! What the ranker knows of a candidate. Each feature is a short phrase, which either holds or
//! doesn't. None has a name from the program in it, so none can learn an assignment.

use super::outline::Outline;
use super::search::{Candidate, Search};
use super::trial::Outcome;
use crate::text::Origin;

/// An expression of the failed definition that some edit repairs.
pub struct Mended {
    pub node: usize,
    /// How far that edit is trusted, in a word.
    pub trust: &'static str,
}

impl Search<'_> {
    pub fn features(&self, candidate: &Candidate, mended: &[Mended]) -> Vec<String> {
        let &Candidate { site, node, own, wanted, .. } = candidate;
        let (outline, facts) = (&self.sites[site].outline, &self.facts);
        let (kind, role, place) =
            (self.kind(candidate), role(outline, node), self.place(candidate));
        let (removed, detached) = (
            self.outcome(candidate, candidate.removed),
            self.outcome(candidate, candidate.detached),
        );
        let children = outline.children(node);
        let helps = |node: usize| {
            self.candidate(site, node).map_or("does nothing", |it| self.outcome(it, it.removed))
        };
        let curing = children.iter().filter(|&&child| helps(child) == "passes").count();
        let fit = if candidate.fits { "fits" } else { "clashes" };
        let (clash, size) = (facts.clash.join(" meets "), bucket(outline.nodes[node].size));
        let mut features = vec![
            kind.to_string(),
            role.to_string(),
            format!("{kind} as {role}"),
            place.to_string(),
            format!("{kind} {place}"),
            format!("{role} {place}"),
            format!("{place} of a {} error", facts.kind),
            format!("{kind} in a {} error", facts.kind),
            format!("hole {removed}"),
            format!("{kind}: hole {removed}"),
            format!("hole {removed}, detached {detached}"),
            format!("{kind}: detached {detached}"),
            format!("{place}: hole {removed}"),
            format!("has {own}"),
            format!("wants {wanted}"),
            format!("has {own}, wants {wanted}"),
            format!("{kind} has {own}"),
            format!("{kind} wants {wanted}"),
            format!("{kind} {fit}"),
            format!("{kind} when {clash}"),
            format!("size {size}"),
            format!("{kind} of size {size}"),
            format!("{kind} has {own}, wants {wanted}"),
            format!("{role} has {own}, wants {wanted}"),
            format!("{kind} as {role} has {own}, wants {wanted}"),
            format!("{kind} as {role} {fit}: hole {removed}"),
            format!("{kind} as {role} {place}"),
            format!("{kind} as {role} when {clash}"),
            format!("{kind} as {role} in a {} error", facts.kind),
            format!("{kind} {place} when {clash}"),
            format!("{kind} {place} {fit}: hole {removed}"),
            format!("{kind}: {} parts pass as holes", curing.min(2)),
        ];
        if candidate.removed != Outcome::Passes {
            features.push(format!("hole gets {}/3 through", candidate.progress.min(9) / 4 + 1));
        }
        for &child in children.iter().take(3).chain(children.iter().skip(3).last()) {
            let role = self::role(outline, child);
            features.push(format!("its {role} is {}", outline.nodes[child].kind));
            features.push(format!("a hole for its {role} {}", helps(child)));
        }
        if let Some(parent) = outline.parent(node).and_then(|parent| self.candidate(site, parent)) {
            features
                .push(format!("{role}: parent's hole {}", self.outcome(parent, parent.removed)));
            features
                .push(format!("{role}: parent {}", if parent.fits { "fits" } else { "clashes" }));
        }
        features.extend(
            self.evidence(candidate, mended)
                .into_iter()
                .flat_map(|it| [it.to_string(), format!("{kind} {it}")]),
        );
        let fixes = mended.iter().filter(|it| site == 0 && it.node == node);
        features.extend(fixes.map(|fix| format!("has a {} fix", fix.trust)));
        features.extend(self.surroundings(candidate, fit, removed));
        features.extend(self.rivals(candidate, removed));
        features.sort();
        features.dedup();
        features
    }

    /// The candidates around it, and the library's functions that it and the nearest of those call.
    fn surroundings(&self, candidate: &Candidate, fit: &str, removed: &str) -> Vec<String> {
        let role_of = |it: &Candidate| role(&self.sites[it.site].outline, it.node);
        let (span, kind, role) =
            (self.node(candidate).span, self.kind(candidate), role_of(candidate));
        let holds_it =
            |it: &&Candidate| self.node(it).span != span && self.node(it).span.contains(span);
        let around: Vec<&Candidate> = self.candidates.iter().filter(holds_it).collect();
        let nearest = around.iter().copied().min_by_key(|it| self.node(it).size);
        let (its_kind, its_role) =
            nearest.map_or(("nothing", "nothing"), |it| (self.kind(it), role_of(it)));
        let mut features = vec![
            format!("{kind} inside {its_kind} as {its_role}"),
            format!("{role} inside {its_role}"),
            format!("{kind} as {role} inside {its_role}"),
            format!("inside {} others", bucket(around.len())),
        ];
        if let Some(name) = self.library_function(candidate) {
            features.extend([
                format!("calls {name}"),
                format!("calls {name} and {fit}: hole {removed}"),
            ]);
        }
        if let Some(name) = nearest.and_then(|it| self.library_function(it)) {
            features.extend([format!("{role} of {name}"), format!("{kind} as {role} of {name}")]);
        }
        features
    }

    /// The name of the library's function that the candidate calls, or is.
    fn library_function(&self, candidate: &Candidate) -> Option<String> {
        let (outline, node) = (&self.sites[candidate.site].outline, self.node(candidate));
        let span = if node.kind == "call" {
            outline.nodes[*node.children.first()?].span
        } else {
            node.span
        };
        let &(_, binder) = self.facts.uses.iter().find(|it| it.0 == span)?;
        let is_library =
            matches!(self.context.sources.source(binder)?.origin(), Origin::Library(_));
        let is_name = node.kind == "call" || node.kind == "variable";
        (is_library && is_name).then(|| self.context.sources.brief(span))
    }

    /// Where the cures are, seen from the candidate. A cure is a hole that makes the phrase check.
    fn rivals(&self, candidate: &Candidate, removed: &str) -> [String; 7] {
        let (span, kind) = (self.node(candidate).span, self.kind(candidate));
        let cures = || {
            self.candidates
                .iter()
                .filter(|it| it.removed == Outcome::Passes)
                .map(|it| self.node(it).span)
        };
        let inside = cures().filter(|&it| it != span && span.contains(it)).count();
        let before = cures().filter(|it| it.end <= span.start).count();
        let after = cures().filter(|it| span.end <= it.start).count();
        [
            format!("{kind} with {} cures inside", bucket(inside)),
            format!("{kind} with {}/4 of the cures inside", 4 * inside / cures().count().max(1)),
            format!("{kind} among {} cures: hole {removed}", bucket(cures().count())),
            format!("{} cures before: hole {removed}", bucket(before)),
            format!("{} cures after: hole {removed}", bucket(after)),
            format!("{kind} with {} or more cures before", before.min(1)),
            format!("{kind} with {} or more cures after", after.min(1)),
        ]
    }

    /// Its part in the failing run, and in the edits that worked.
    fn evidence(&self, candidate: &Candidate, mended: &[Mended]) -> Vec<&'static str> {
        let (outline, facts, span) =
            (&self.sites[candidate.site].outline, &self.facts, self.node(candidate).span);
        let children = outline.children(candidate.node);
        let is_origin = |side: usize, node: usize| {
            facts.sides[side].as_ref().is_some_and(|it| it.origin == outline.nodes[node].span)
        };
        let is_edited =
            |node: usize| candidate.site == 0 && mended.iter().any(|it| it.node == node);
        let binder = facts.uses.iter().find(|it| it.0 == span).map(|it| it.1);
        let twins = self
            .candidates
            .iter()
            .filter(|it| facts.uses.contains(&(self.node(it).span, binder.unwrap_or_default())));
        [
            (is_origin(0, candidate.node), "gave the found type"),
            (is_origin(1, candidate.node), "gave the expected type"),
            (children.iter().any(|&child| is_origin(0, child)), "holds what gave the found type"),
            (
                children.iter().any(|&child| is_origin(1, child)),
                "holds what gave the expected type",
            ),
            (facts.passed.contains(&span), "passed a type on"),
            (is_edited(candidate.node), "has a fix"),
            (children.iter().any(|&child| is_edited(child)), "holds a fix"),
            (outline.parent(candidate.node).is_some_and(is_edited), "is part of a fix"),
            (binder.is_some() && twins.count() > 1, "has a suspect twin"),
        ]
        .into_iter()
        .filter_map(|(holds, evidence)| holds.then_some(evidence))
        .collect()
    }

    /// Variables differ by where they were bound.
    pub fn kind(&self, candidate: &Candidate) -> &'static str {
        let (node, whole) = (self.node(candidate), self.sites[candidate.site].definition.span);
        let binder = self.facts.uses.iter().find(|it| it.0 == node.span).map(|it| it.1);
        let is_library = |binder| {
            self.context
                .sources
                .source(binder)
                .is_none_or(|it| matches!(it.origin(), Origin::Library(_)))
        };
        match binder.filter(|_| node.kind == "variable") {
            Some(binder) if whole.contains(binder) => "local name",
            Some(binder) if is_library(binder) => "library name",
            Some(_) => "global name",
            None if node.kind == "cases" => "function",
            None => node.kind,
        }
    }

    fn outcome(&self, candidate: &Candidate, outcome: Outcome) -> &'static str {
        match outcome {
            Outcome::Passes => "passes",
            Outcome::FailsAt(span) if span == self.facts.span => "fails alike",
            Outcome::FailsAt(span) if self.node(candidate).span.contains(span) => "fails inside",
            Outcome::FailsAt(_) => "fails elsewhere",
        }
    }

    /// Where it is, seen from the error.
    pub fn place(&self, candidate: &Candidate) -> &'static str {
        let (outline, node) = (&self.sites[0].outline, candidate.node);
        let (Some(error), 0) = (self.facts.node, candidate.site) else {
            return "in an earlier phrase";
        };
        let (span, reported) = (outline.nodes[node].span, outline.nodes[error].span);
        let grandparent = outline.parent(error).and_then(|parent| outline.parent(parent));
        match () {
            () if node == error => "at the error",
            () if outline.parent(error) == Some(node) => "just around the error",
            () if grandparent == Some(node) => "around the error",
            () if span.contains(reported) => "far around the error",
            () if outline.parent(node) == Some(error) => "just inside the error",
            () if reported.contains(span) => "inside the error",
            () if outline.parent(node) == outline.parent(error) => "beside the error",
            () if grandparent.is_some_and(|it| outline.nodes[it].span.contains(span)) => {
                "near the error"
            }
            () => "away from the error",
        }
    }
}

/// What a node is to its parent.
pub fn role(outline: &Outline, node: usize) -> &'static str {
    let Some(parent) = outline.parent(node) else { return "definition" };
    let (position, is_last) =
        (outline.nodes[node].position, outline.children(parent).last() == Some(&node));
    let is_operator = outline.nodes[node].kind == "variable" && position == 1;
    match (outline.nodes[parent].kind, position) {
        ("call", 0) => "callee",
        ("call", _) if is_last => "last argument",
        ("call", _) => "argument",
        ("infix", _) if is_operator => "operator",
        ("infix", _) if is_last => "right operand",
        ("infix", _) => "left operand",
        ("cons", 0) => "head",
        ("cons", _) => "tail",
        ("let", _) if is_last => "let body",
        ("let", _) => "let value",
        ("function", _) => "function body",
        ("match", 0) => "scrutinee",
        ("match", 1) | ("cases", 0) => "first case",
        ("match" | "cases", _) => "later case",
        ("if" | "if without else", 0) => "condition",
        ("if", 1) => "then branch",
        ("if", _) => "else branch",
        ("if without else", _) => "lone branch",
        ("tuple", _) => "component",
        ("list", _) => "element",
        _ => "part",
    }
}

fn bucket(size: usize) -> &'static str {
    match size {
        0 => "0",
        1 => "1",
        2..=4 => "2-4",
        5..=9 => "5-9",
        10..=24 => "10-24",
        _ => "25+",
    }
}
