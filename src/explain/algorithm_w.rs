//! `#explain_w`: the checker's run as the nested calls of Algorithm W (Damas and Milner, 1982).
//!
//! A call returns the bindings that were made during it, and its own type. W makes no variable to
//! name the type of a part, so the checker's placeholders are replaced by what they stand for. And
//! W's caller unifies the type that comes back, so when the last thing that a part did was to meet
//! the type expected of it, that unification is shown after its call.

use std::ops::Range;

use super::narrator::Narrator;
use super::trace::{Action, Item, Moment, Step};
use super::view::{Hierarchy, Line, Node, Text, abridged, code, formula};

/// A substitution lists this many bindings.
const MOST_BINDINGS: usize = 8;

struct Calls<'n, 'a> {
    narrator: &'n Narrator<'a>,
    /// Each part has the entry of its own number; constraints and generalisations follow.
    entries: Vec<Entry>,
}

struct Entry {
    item: Item,
    children: Vec<usize>,
    size: usize,
}

impl Narrator<'_> {
    pub fn calls(&self, root: usize) -> Node {
        let leaf = |item| Entry { item, children: Vec::new(), size: 1 };
        let parts = 0..self.trace.parts.len();
        let mut entries: Vec<Entry> = parts.clone().map(Item::Part).map(leaf).collect();
        for part in parts.rev() {
            for item in self.lines_inside(part) {
                let child = if let Item::Part(child) = item { child } else { entries.len() };
                entries.extend((child == entries.len()).then(|| leaf(item)));
                entries[part].size += entries[child].size;
                entries[part].children.push(child);
            }
        }
        Node::folded(&Calls { narrator: self, entries }, root)
    }

    fn lines_inside(&self, part: usize) -> impl Iterator<Item = Item> {
        let trace = self.trace;
        let items = &trace.parts[part].items;
        let own = &items[..items.len() - usize::from(self.left_to_caller(part).is_some())];
        let with_sequel = |&item: &Item| {
            let sequel =
                if let Item::Part(child) = item { self.left_to_caller(child) } else { None };
            std::iter::once(item).chain(sequel.map(Item::Constraint))
        };
        own.iter().flat_map(with_sequel).filter(|item| match *item {
            Item::Part(child) => !trace.parts[child].form.is_plain_pattern(),
            Item::Constraint(index) => !trace.constraints[index].is_definition,
            Item::Generalisation(_) => true,
        })
    }

    /// The constraint that `part` ended with, if it is the one about its own type.
    fn left_to_caller(&self, part: usize) -> Option<usize> {
        let part = &self.trace.parts[part];
        part.result.filter(|&result| part.items.last() == Some(&Item::Constraint(result)))
    }
}

impl Hierarchy for Calls<'_, '_> {
    fn children(&self, node: usize) -> &[usize] {
        &self.entries[node].children
    }

    fn size(&self, node: usize) -> usize {
        self.entries[node].size
    }

    fn line(&self, node: usize) -> Line {
        let Narrator { trace, notation, .. } = self.narrator;
        let (text, span) = match self.entries[node].item {
            Item::Part(index) => {
                let part = &trace.parts[index];
                let environment = self.narrator.environment(index, after(part.steps.start));
                let call = formula(format!("W({{{environment}}}, "))
                    + code(self.narrator.quote(index))
                    + formula(")");
                let is_leaf = self.children(node).is_empty();
                (
                    if is_leaf { call + formula(" ") + self.returned(index) } else { call },
                    part.form.span,
                )
            }
            Item::Constraint(index) => {
                let each = &trace.constraints[index];
                let [found, expected] = [each.found, each.expected]
                    .map(|side| notation.ty(side, after(each.steps.start)));
                let result = match trace.failure().filter(|step| each.steps.contains(step)) {
                    Some(step) => Text::from("fails: ") + self.narrator.failure(step, after(step)),
                    None => formula(format!("= {}", self.substitution(each.steps.clone()))),
                };
                (formula(format!("unify({found}, {expected}) ")) + result, each.span)
            }
            Item::Generalisation(index) => {
                let each = &trace.generalisations[index];
                let moment = after(each.steps_before);
                let (ty, scheme) = (
                    notation.ty(each.ty, moment),
                    notation.scheme(&each.quantified, each.ty, moment),
                );
                let name = code(self.narrator.subject.quote(each.pattern.unwrap_or(each.span)));
                (formula("generalise(") + name + formula(format!(" : {ty}) = {scheme}")), each.span)
            }
        };
        Line { text, span, ..Line::default() }
    }

    fn closing(&self, node: usize) -> Option<Text> {
        (!self.children(node).is_empty()).then(|| self.returned(node))
    }
}

impl Calls<'_, '_> {
    fn returned(&self, index: usize) -> Text {
        let Narrator { trace, notation, .. } = self.narrator;
        let part = &trace.parts[index];
        let sequel = self.narrator.left_to_caller(index);
        let end = sequel.map_or(part.steps.end, |sequel| trace.constraints[sequel].steps.start);
        let substitution = self.substitution(part.steps.start..end);
        match index {
            _ if !part.is_finished && sequel.is_none() => "fails".into(),
            0 => formula(format!("= {substitution}")),
            _ => formula(format!(
                "= ({substitution}, {})",
                notation.ty(trace.own_type(index), after(end))
            )),
        }
    }

    /// `[int/'a, 'b list/'c]`
    fn substitution(&self, steps: Range<usize>) -> String {
        let Narrator { trace, notation, .. } = self.narrator;
        let moment = after(steps.end);
        let is_shown =
            |step: &&Step| step.action == Action::Bind && !trace.terms.is_placeholder(step.left);
        let binding = |step: &Step| {
            let to = notation.ty(step.right, moment);
            let to = if to.contains(" -> ") || to.contains(" * ") { format!("({to})") } else { to };
            format!("{to}/{}", notation.ty(step.left, Moment::RAISED))
        };
        format!(
            "[{}]",
            abridged(trace.steps[steps].iter().filter(is_shown).collect(), MOST_BINDINGS, binding)
        )
    }
}

fn after(steps: usize) -> Moment {
    Moment::after(steps).without_placeholders()
}
