//! `#derive` and `#derive_constraints`: the parts of a phrase as a proof tree.
//!
//! The checker hands each part the type that is expected of it, and the part itself raises the
//! constraint that the two agree. Rules are written the other way round: a premise has its own
//! type, and the conclusion constrains it. So here that constraint belongs to the part's parent.

use rustc_hash::FxHashSet;

use super::narrator::Narrator;
use super::trace::{Item, Moment};
use super::view::{Hierarchy, Line, Node, Text, abridged, code, formula};

/// A judgement lists this many constraints.
const MOST_CONSTRAINTS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Judgement {
    /// `env |- e : t`, with the solution applied.
    Solved,
    /// `env |- e : t -| C`
    WithConstraints,
}

struct Derivation<'n, 'a> {
    narrator: &'n Narrator<'a>,
    judgement: Judgement,
    premises: Vec<Vec<usize>>,
    sizes: Vec<usize>,
}

impl Narrator<'_> {
    pub fn derivation(&self, root: usize, judgement: Judgement) -> Node {
        let parts = &self.trace.parts;
        let premise = |item: &Item| match *item {
            Item::Part(part) if !parts[part].form.is_plain_pattern() => Some(part),
            _ => None,
        };
        let mut premises: Vec<Vec<usize>> =
            parts.iter().map(|part| part.items.iter().filter_map(premise).collect()).collect();
        // The checker takes all the patterns of a `match` before its bodies.
        for (part, premises) in parts.iter().zip(&mut premises) {
            premises.sort_by_key(|&premise| {
                let span = parts[premise].form.span;
                (Some(span) != part.form.callee, span.start)
            });
        }
        let mut sizes = vec![1; parts.len()];
        for part in (0..parts.len()).rev() {
            sizes[part] += premises[part].iter().map(|&premise| sizes[premise]).sum::<usize>();
        }
        Node::folded(&Derivation { narrator: self, judgement, premises, sizes }, root)
    }
}

impl Hierarchy for Derivation<'_, '_> {
    fn children(&self, node: usize) -> &[usize] {
        &self.premises[node]
    }

    fn size(&self, node: usize) -> usize {
        self.sizes[node]
    }

    fn line(&self, node: usize) -> Line {
        let Narrator { trace, .. } = self.narrator;
        let (moment, ty) = match self.judgement {
            Judgement::Solved => (Moment::END, trace.parts[node].expected),
            Judgement::WithConstraints => {
                (Moment::RAISED.without_placeholders(), trace.own_type(node))
            }
        };
        let form = &trace.parts[node].form;
        let environment = self.narrator.environment(node, moment);
        let mut text =
            formula(format!("{environment} |- ").trim_start()) + code(self.narrator.quote(node));
        text += match node {
            0 => self.definitions(moment),
            _ => formula(" : ") + self.narrator.ty(ty, moment),
        };
        if self.judgement == Judgement::WithConstraints {
            text += formula(format!(" -| {}", self.constraints(node, moment)));
        }
        Line { text, rule: format!("({})", form.rule), span: form.span }
    }
}

impl Derivation<'_, '_> {
    /// What a `let` at the prompt adds to the environment.
    fn definitions(&self, moment: Moment) -> Text {
        let trace = self.narrator.trace;
        let binders =
            trace.parts[0].form.scopes.iter().flat_map(|scope| trace.binders_in(scope.pattern));
        let assumption = |binder| self.narrator.assumption(&binder, trace.parts.len(), moment);
        let assumptions = abridged(binders.collect(), MOST_CONSTRAINTS, assumption);
        formula(format!(" => {}", if assumptions.is_empty() { "{}" } else { &assumptions }))
    }

    fn constraints(&self, node: usize, moment: Moment) -> String {
        let trace = self.narrator.trace;
        let part = &trace.parts[node];
        let own = part.constraints.clone().filter(|&index| Some(index) != part.result);
        let real = own.map(|index| &trace.constraints[index]).filter(|each| !each.is_definition);
        let mut seen = FxHashSet::default();
        let pairs = real.map(|each| (each.found, each.expected)).filter(|&pair| seen.insert(pair));
        let equation = |(found, expected)| self.narrator.equation(found, expected, moment);
        let list = abridged(pairs.collect(), MOST_CONSTRAINTS, equation);
        if list.is_empty() { "{}".into() } else { list }
    }
}
