//! `#derive`: the parts of a phrase as a proof tree, with the checker's solution applied.

use super::narrator::Narrator;
use super::trace::Moment;
use super::view::{Hierarchy, Line, Node, Text, abridged, code, formula};

/// The judgement of a `let` lists this many of its names.
const MOST_NAMES: usize = 12;

struct Derivation<'n, 'a> {
    narrator: &'n Narrator<'a>,
    premises: Vec<Vec<usize>>,
    sizes: Vec<usize>,
}

impl Narrator<'_> {
    pub fn derivation(&self, root: usize) -> Node {
        let parts = &self.trace.parts;
        let is_premise = |&part: &usize| !parts[part].form.is_plain_pattern();
        let mut premises: Vec<Vec<usize>> = parts
            .iter()
            .map(|part| part.children.iter().copied().filter(is_premise).collect())
            .collect();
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
        Node::folded(&Derivation { narrator: self, premises, sizes }, root)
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
        let (moment, ty) = (Moment::END, trace.parts[node].expected);
        let form = &trace.parts[node].form;
        let environment = self.narrator.environment(node, moment);
        let mut text =
            formula(format!("{environment} |- ").trim_start()) + code(self.narrator.quote(node));
        text += match node {
            0 => self.definitions(moment),
            _ => formula(" : ") + self.narrator.ty(ty, moment),
        };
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
        let assumptions = abridged(binders.collect(), MOST_NAMES, assumption);
        formula(format!(" => {}", if assumptions.is_empty() { "{}" } else { &assumptions }))
    }
}
