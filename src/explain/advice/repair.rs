//! Finding the edits that make a definition check, and choosing one.
//!
//! Edits are tried where a hole would help, within a fixed budget. A slip is often made more than
//! once, as in `3.14 * r * r + 1`, so an edit that gets the checker further may be followed by more.

use std::ops::Range;

use super::attempt::{Attempt, Passed, Verdict};
use super::fix::{Edit, Fix, Reach};
use super::spot::{Spot, call};
use super::table::{Kind, RULES, Recurs, Rule, Trust};
use super::{evidence, score};
use crate::explain::Context;
use crate::explain::blame::{Mended, Outcome, Outline, Search, Site};
use crate::text::{Span, doc};
use crate::typing::Definition;

/// The budget: so many runs of the checker, and fewer if they would exceed so many expressions.
const ATTEMPTS: usize = 400;
const EXPRESSIONS: usize = 200_000;
/// The most edits in one repair.
const STEPS: usize = 6;
/// How many of the best repairs are checked against the rest of the phrase.
const FINALISTS: usize = 4;
/// How many expressions around the error are edited even though no hole was tried for them.
const AROUND: usize = 3;
/// A missing case and an unused one.
const COVERAGE: [u8; 2] = [8, 11];
const IGNORED_ARGUMENT: u8 = 20;

/// The warnings about cases that a repair leaves, its steps, and its rule's row in the table. Of
/// two certain repairs, the one with less of this is better.
pub type Roughness = [usize; 3];

pub struct Repair {
    pub rule: &'static Rule,
    pub trust: Trust,
    pub node: usize,
    pub edit: Edit,
    /// How many edits it is made of.
    pub steps: usize,
    pub passed: Passed,
}

pub struct Repairs<'a> {
    pub search: &'a Search<'a>,
    phrase: Span,
    pub found: Vec<Repair>,
    /// The certain edit that gets the checker furthest, though not to the end.
    first_step: Option<(usize, Edit)>,
    attempts_left: usize,
}

impl<'a> Repairs<'a> {
    pub fn find(search: &'a Search<'a>, phrase: Span) -> Repairs<'a> {
        let outline = &search.sites[0].outline;
        let attempts_left = ATTEMPTS.min(EXPRESSIONS / outline.nodes.len().max(1));
        let mut repairs =
            Repairs { search, phrase, found: Vec::new(), first_step: None, attempts_left };
        let around =
            search.facts.node.iter().flat_map(|&node| outline.ancestors(node).take(AROUND));
        let suspects = search.candidates.iter().filter(|it| it.site == 0).map(|it| it.node);
        let mut nodes: Vec<usize> =
            suspects.chain(around).filter(|&it| !outline.is_ghost(it)).collect();
        nodes
            .sort_by_key(|&node| (Some(node) != search.facts.node, outline.nodes[node].size, node));
        nodes.dedup();
        let spots: Vec<Spot<'_>> = nodes.into_iter().map(|node| repairs.spot(node)).collect();
        for trust in [Trust::Certain, Trust::Likely, Trust::Guess] {
            for spot in &spots {
                RULES.iter().for_each(|rule| repairs.try_rule(rule, trust, spot));
            }
            // Nothing less certain could be chosen now.
            if trust == Trust::Certain && !repairs.found.is_empty() {
                break;
            }
        }
        repairs
    }

    /// That an expression has a repair is evidence against it.
    pub fn marks(&self) -> Vec<Mended> {
        self.found
            .iter()
            .map(|repair| Mended { node: repair.node, trust: repair.trust.name() })
            .collect()
    }

    /// The best of those that are trusted at least so much, and are likely enough to be right.
    pub fn best(&self, least: Trust) -> Option<Fix> {
        let context = self.search.context;
        let mut ranked: Vec<(i32, &Repair)> = (self.found.iter().filter(|it| it.trust <= least))
            .map(|repair| (score(&evidence::features(self, repair)), repair))
            .filter(|&(score, repair)| repair.trust.accepts(score))
            .collect();
        ranked.sort_by_key(|&(score, repair)| repair.trust.order(score, repair.roughness()));
        let mends_all = |repair: &Repair| {
            self.phrase == self.search.sites[0].definition.span
                || context.verdict(&self.whole_text(repair)) == Verdict::Checks
        };
        let (repair, reach) = match ranked.iter().take(FINALISTS).find(|it| mends_all(it.1)) {
            Some(complete) => (complete.1, Reach::Everything),
            None => (ranked.first()?.1, Reach::ThisError),
        };
        let title = if repair.trust == Trust::Certain { "Fix" } else { "Possible fix" };
        Some(repair.edit.clone().into_fix(context.sources, title, reach))
    }

    /// A fix for this error, where no repair mends the whole definition.
    pub fn first_step(&self) -> Option<Fix> {
        let (_, edit) = self.first_step.clone()?;
        Some(edit.into_fix(self.search.context.sources, "Fix", Reach::ThisError))
    }

    /// The whole phrase, as `repair` leaves it.
    pub fn whole_text(&self, repair: &Repair) -> String {
        repair.edit.rewrite.apply(self.search.context.sources, self.phrase)
    }

    fn spot(&self, node: usize) -> Spot<'a> {
        let Site { definition, outline } = &self.search.sites[0];
        let mut spot =
            Spot::new(self.search.context, definition, outline, node, outline.expr(node));
        if spot.expr.span.contains(self.search.facts.span) {
            spot.found_inside = self.search.facts.clash[0];
        }
        match self.search.candidate(0, node) {
            Some(candidate) => Spot { own: candidate.own, wanted: candidate.wanted, ..spot },
            None => spot,
        }
    }

    fn try_rule(&mut self, rule: &'static Rule, trust: Trust, spot: &Spot<'_>) {
        let Kind::Edit(its_trust, recurs, edits) = rule.kind else { return };
        // If even a hole leaves an error, then one edit of this expression would too.
        let is_enough =
            self.search.candidate(0, spot.node).is_none_or(|it| it.removed == Outcome::Passes);
        if its_trust != trust
            || self.attempts_left == 0
            || !is_enough && recurs == Recurs::No && trust != Trust::Certain
        {
            return;
        }
        let has_one_cause = self.search.candidate(0, spot.node).is_some() && is_enough;
        for edit in edits(spot) {
            let outcome = match self.attempt(&edit) {
                Attempt::Passed(passed) => Some((edit, 1, passed)),
                Attempt::Failed { at, progress } => {
                    if trust == Trust::Certain && !has_one_cause {
                        self.note_first_step(spot, &edit, at.clone(), progress);
                    }
                    (recurs == Recurs::Often)
                        .then(|| self.go_on(rule, edit, at, progress))
                        .flatten()
                }
                _ => None,
            };
            if let Some((edit, steps, passed)) = outcome {
                let repair = Repair { rule, trust, node: spot.node, edit, steps, passed };
                self.add(repair);
            }
        }
    }

    /// Of two repairs that give the same text, the one with fewer steps has the better words.
    fn add(&mut self, repair: Repair) {
        let (sources, whole) = (self.search.context.sources, self.search.sites[0].definition.span);
        let text = |repair: &Repair| repair.edit.rewrite.apply(sources, whole);
        match self.found.iter().position(|known| text(known) == text(&repair)) {
            _ if self.leaves_partial_call(&repair)
                || repair.passed.warnings.contains(&IGNORED_ARGUMENT) => {}
            Some(twin) if repair.steps < self.found[twin].steps => self.found[twin] = repair,
            Some(_) => {}
            None => self.found.push(repair),
        }
    }

    /// Keeps a certain edit at the error, in a definition that has another error further on.
    fn note_first_step(&mut self, spot: &Spot<'_>, edit: &Edit, at: Range<usize>, progress: usize) {
        let (facts, next) = (&self.search.facts, edit.rewrite.original(spot.definition.span, at));
        let is_at_error = facts
            .node
            .is_some_and(|node| node == spot.node || spot.outline.parent(node) == Some(spot.node));
        // An error in the expression around it may be the same one, moved.
        let around = spot.parent().map_or(spot.expr.span, |it| it.span);
        let is_another = facts.kind == "name" || !around.contains(next) && !next.contains(around);
        let best = self.first_step.as_ref().map_or(facts.progress, |it| it.0);
        if is_at_error && is_another && progress > best {
            self.first_step = Some((progress, edit.clone()));
        }
    }

    fn attempt(&mut self, edit: &Edit) -> Attempt {
        let (context, definition) = (self.search.context, self.search.sites[0].definition);
        match self.attempts_left.checked_sub(1).filter(|_| !edit.rewrite.is_empty()) {
            Some(left) => self.attempts_left = left,
            None => return Attempt::Unparsed,
        }
        context.attempt(definition, &edit.rewrite.apply(context.sources, definition.span))
    }

    /// Follows `edit`, which left an error at `at`, with edits there by the same rule or by a
    /// certain one, for as long as each gets the checker further.
    fn go_on(
        &mut self,
        first: &Rule,
        mut edit: Edit,
        mut at: Range<usize>,
        mut progress: usize,
    ) -> Option<(Edit, usize, Passed)> {
        let (Site { definition, outline }, mut used) = (&self.search.sites[0], vec![first.name]);
        let follows = |rule: &&Rule| {
            rule.name == first.name
                || matches!(rule.kind, Kind::Edit(Trust::Certain, Recurs::Often, _))
        };
        'steps: for steps in 2..=STEPS {
            let error = edit.rewrite.original(definition.span, at.clone());
            let is_same = error == self.search.facts.span && progress <= self.search.facts.progress;
            let node = outline.around(error).filter(|_| !is_same)?;
            let spots = outline.ancestors(node).take(AROUND).filter(|&it| !outline.is_ghost(it));
            let spots: Vec<Spot<'_>> = spots
                .map(|node| Spot { own: "unknown", wanted: "unknown", ..self.spot(node) })
                .collect();
            for (rule, spot) in RULES
                .iter()
                .filter(follows)
                .flat_map(|rule| spots.iter().map(move |spot| (rule, spot)))
            {
                let Kind::Edit(_, _, edits) = rule.kind else { continue };
                for next in edits(spot) {
                    let Some(rewrite) = edit.rewrite.merged(&next.rewrite) else { continue };
                    let advice = match used.contains(&rule.name) {
                        true => edit.advice.clone(),
                        false => doc!("{};@ {}", &edit.advice, next.advice),
                    };
                    let both = Edit { advice, rewrite, ..edit };
                    match self.attempt(&both) {
                        Attempt::Passed(passed) => return Some((both, steps, passed)),
                        Attempt::Failed { at: later, progress: further }
                            if further >= progress
                                && !spot.expr.span.contains(
                                    both.rewrite.original(definition.span, later.clone()),
                                ) =>
                        {
                            used.push(rule.name);
                            (edit, at, progress) = (both, later, further);
                            continue 'steps;
                        }
                        _ => {}
                    }
                }
            }
            return None;
        }
        None
    }

    /// `max (0 -1)` checks, but only as a function that still waits for an argument.
    fn leaves_partial_call(&self, repair: &Repair) -> bool {
        let Site { definition, outline } = &self.search.sites[0];
        let (edited, expr) = (outline.nodes[repair.node].span, outline.expr(repair.node));
        repair.passed.partial_calls.iter().any(|(range, count)| {
            let place = repair.edit.rewrite.original(definition.span, range.clone());
            let is_as_it_was = call(expr).is_some_and(|(_, arguments)| arguments.len() <= *count);
            let hull = repair.edit.rewrite.hull();
            edited.contains(place)
                && place.start <= hull.end
                && hull.start <= place.end
                && !is_as_it_was
        })
    }
}

impl Repair {
    pub fn roughness(&self) -> Roughness {
        let row = RULES.iter().position(|rule| rule.name == self.rule.name).unwrap_or_default();
        [coverage_warnings(&self.passed.warnings), self.steps, row]
    }
}

/// A fix for a definition that checks, with warnings about its cases that an edit would remove.
pub fn for_warnings(
    context: &Context<'_>,
    definition: &Definition,
    outline: &Outline,
    warnings: &[(u8, Span)],
) -> Option<Fix> {
    let before = coverage_warnings(&warnings.iter().map(|it| it.0).collect::<Vec<_>>());
    let nodes =
        warnings.iter().filter(|it| COVERAGE.contains(&it.0)).filter_map(|it| outline.around(it.1));
    let mut edits = Vec::new();
    for node in nodes.take(FINALISTS) {
        let spot = Spot::new(context, definition, outline, node, outline.expr(node));
        for rule in RULES {
            if let Kind::Warning(propose) = rule.kind {
                edits.extend(propose(&spot));
            }
        }
    }
    let attempts = ATTEMPTS.min(EXPRESSIONS / outline.nodes.len().max(1));
    let tried = edits.into_iter().take(attempts).filter_map(|edit| {
        match context.attempt(definition, &edit.rewrite.apply(context.sources, definition.span)) {
            Attempt::Passed(passed) => Some((coverage_warnings(&passed.warnings), edit)),
            _ => None,
        }
    });
    let (_, edit) = tried.min_by_key(|it| it.0).filter(|it| it.0 < before)?;
    Some(edit.into_fix(context.sources, "Fix", Reach::Everything))
}

fn coverage_warnings(numbers: &[u8]) -> usize {
    numbers.iter().filter(|number| COVERAGE.contains(number)).count()
}
