//! The calls of a run as a tree, with each line in the notation of its text.

use rustc_hash::FxHashSet;

use super::{Teller, equations, solving};
use crate::calculi::textbook::Algorithm;
use crate::calculi::textbook::environment::{Entry, Environment, Meaning};
use crate::calculi::textbook::run::{Annotation, Call, Constraint, Item};
use crate::calculi::textbook::term::{Kind, Piece, Term};
use crate::calculi::types::{Scheme, Type};
use crate::calculi::wording::{brief, why_unsolvable};
use crate::explain::view::{Excerpt, Hierarchy, Line, Node, Text, code, formula, prose};
use crate::text::Span;

/// A judgement shows this many of the names in scope.
const LONGEST_ENVIRONMENT: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Telling {
    /// Judgements with their constraints.
    Constraints,
    /// `G |- e : t`, with the solution applied.
    Solved,
    /// Calls with their results, and between them each `unify` and `Gen`.
    Calls,
}

pub struct Judgements<'a> {
    teller: &'a Teller<'a>,
    telling: Telling,
    /// What each line is about. Each call has the line of its own number.
    lines: Vec<Item>,
    children: Vec<Vec<usize>>,
    /// Whether the term uses the initial environment, which CS 3110 then calls `I`.
    uses_initial: bool,
}

impl Judgements<'_> {
    pub fn tree(teller: &Teller<'_>, telling: Telling) -> Node {
        let calls = &teller.run.calls;
        let mut lines: Vec<Item> = (0..calls.len()).map(Item::Call).collect();
        let mut line_for = |item: &Item| match *item {
            Item::Call(call) => Some(call),
            Item::Constraint(_) | Item::Generalised(_) if telling == Telling::Calls => {
                lines.push(*item);
                Some(lines.len() - 1)
            }
            _ => None,
        };
        let children = calls.iter().map(|it| it.items.iter().filter_map(&mut line_for).collect());
        let children = children.collect();
        let uses_initial = calls.iter().any(|call| matches!(call.term.kind, Kind::Given(..)));
        Node::folded(&Judgements { teller, telling, lines, children, uses_initial }, 0)
    }

    fn with_constraints(&self, number: usize, call: &Call) -> Text {
        let Teller { run, .. } = *self.teller;
        let (assumptions, term) =
            (self.teller.assumptions(&call.environment, 0), self.teller.quote(&call.term));
        let found = call.ty.map(|ty| (brief(&ty), equations(run.constraints_of(number), |ty| ty)));
        let environment =
            match (self.uses_initial && run.algorithm == Algorithm::Hm, assumptions.is_empty()) {
                (true, true) => "I".into(),
                (true, false) => format!("I, {assumptions}"),
                (false, true) => "{}".into(),
                (false, false) => assumptions,
            };
        let start = formula(format!("{environment} |- "));
        match (run.algorithm, found) {
            (_, None) => start + code(term) + " fails",
            (Algorithm::Annotate, Some((t, q))) => {
                let annotated =
                    Excerpt::shorten(self.teller.annotated(&call.term, |ty| ty).as_bytes());
                start
                    + code(term)
                    + formula(" ==> ")
                    + code(annotated)
                    + formula(format!(" : {t}, {{{q}}}"))
            }
            (Algorithm::Pretype, Some((t, eqns))) => {
                start
                    + formula("preType(")
                    + code(term)
                    + formula(format!(") = {{{t}, {{{eqns}}}}}"))
            }
            (_, Some((t, c))) => {
                start
                    + code(term)
                    + formula(format!(" : {t} -| {}", if c.is_empty() { "{}" } else { &c }))
            }
        }
    }

    fn solved(&self, call: &Call) -> Text {
        let Teller { run, .. } = *self.teller;
        let turnstile = format!("{} |- ", self.teller.assumptions(&call.environment, run.moment()));
        let ty = call.ty.map_or("?".into(), |ty| brief(&run.solved(ty)));
        formula(turnstile.trim_start())
            + code(self.teller.quote(&call.term))
            + formula(format!(" : {ty}"))
    }

    fn call(&self, call: &Call) -> Text {
        let Teller { run, .. } = *self.teller;
        let (sequence, term) = (&run.unifier.substitution, code(self.teller.quote(&call.term)));
        let environment = self.teller.assumptions(&call.environment, call.moments.start);
        let ty = call.ty.map(|ty| brief(&sequence.at(call.moments.end)(ty)));
        let (start, result) = match run.algorithm {
            Algorithm::W => (
                formula(format!("W({{{environment}}}, ")) + term + formula(")"),
                ty.map(|ty| {
                    format!(
                        "({}, {ty})",
                        solving::substitution(run.algorithm, sequence, call.moments.clone())
                    )
                }),
            ),
            _ => (formula("infer (") + term + formula(format!(") {{{environment}}}")), ty),
        };
        start + result.map_or(prose(" fails"), |result| formula(format!(" = {result}")))
    }

    fn unification(&self, constraint: &Constraint) -> Text {
        let Teller { run, .. } = *self.teller;
        let Constraint { equation, steps, moments, .. } = constraint;
        let sequence = &run.unifier.substitution;
        let [left, right] = [equation.left, equation.right].map(sequence.at(moments.start));
        let bindings = solving::substitution(run.algorithm, sequence, moments.clone());
        let (call, result) = match run.algorithm {
            Algorithm::W => (
                format!("unify({}, {})", brief(&left), brief(&right)),
                formula(format!(" = {bindings}")),
            ),
            _ => (
                format!("unify {} {}", solving::operand(left), solving::operand(right)),
                if moments.is_empty() {
                    Text::default()
                } else {
                    prose(" sets ") + formula(bindings)
                },
            ),
        };
        formula(call)
            + match steps.last().filter(|last| last.action.is_failure()) {
                Some(last) => {
                    let sides =
                        [last.equation.left, last.equation.right].map(sequence.at(last.moment));
                    prose(format!(" fails: {}", why_unsolvable(sides.into())))
                }
                None => result,
            }
    }
}

impl Hierarchy for Judgements<'_> {
    fn children(&self, node: usize) -> &[usize] {
        self.children.get(node).map_or(&[], Vec::as_slice)
    }

    fn size(&self, node: usize) -> usize {
        self.teller.run.calls.get(node).map_or(1, |call| call.size)
    }

    fn line(&self, node: usize) -> Line {
        let Teller { run, .. } = *self.teller;
        let plain = |text, span| Line { text, span, ..Line::default() };
        match self.lines[node] {
            Item::Call(number) => {
                let call = &run.calls[number];
                let text = match self.telling {
                    Telling::Calls => return plain(self.call(call), call.term.span),
                    Telling::Constraints => self.with_constraints(number, call),
                    Telling::Solved => self.solved(call),
                };
                Line { text, rule: format!("({})", call.rule), span: call.term.span }
            }
            Item::Constraint(number) => {
                plain(self.unification(&run.constraints[number]), run.constraints[number].span)
            }
            Item::Generalised(number) => {
                let each = &run.generalisations[number];
                plain(self.teller.generalisation(each), each.span)
            }
            Item::Assumed(..) => Line::default(),
        }
    }
}

impl Teller<'_> {
    /// `x : 'a, f : 'b . 'b -> 'a`, as the environment stood at `moment`.
    pub(super) fn assumptions(&self, environment: &Environment, moment: usize) -> String {
        let colon = if self.run.algorithm == Algorithm::W { ":" } else { " : " };
        let mut then = self.run.unifier.substitution.at(moment);
        let assumption = |entry: &Entry| {
            let name = entry.name?;
            Some(match &entry.meaning {
                Meaning::Copy(term, _) => format!("{name} = {}", self.quote(term)),
                Meaning::Scheme(scheme) => {
                    let body = scheme.body.replace(entry.free_variables().map(|it| (it, then(it))));
                    format!(
                        "{name}{colon}{}",
                        self.scheme(&Scheme { body, ..Scheme::clone(scheme) })
                    )
                }
            })
        };
        let mut shown: Vec<String> =
            environment.entries().filter_map(assumption).take(LONGEST_ENVIRONMENT + 1).collect();
        if let Some(oldest) = shown.get_mut(LONGEST_ENVIRONMENT) {
            *oldest = "...".into();
        }
        shown.reverse();
        shown.join(", ")
    }

    /// The words of `term` with the run's annotations written in, and `solve` applied to them.
    pub(super) fn annotated(&self, term: &Term, solve: impl Fn(Type) -> Type) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => text.clone(),
            Piece::Source(span) => self.annotated_source(*span, &solve),
        };
        term.words.iter().map(piece).collect()
    }

    fn annotated_source(&self, span: Span, solve: &impl Fn(Type) -> Type) -> String {
        // Each insertion has its offset, and its order among those at that offset.
        let mut insertions: Vec<(u32, u8, String)> = Vec::new();
        // A definition that is copied at each use is annotated several times.
        let mut seen = FxHashSet::default();
        for annotation in &self.run.annotations {
            match *annotation {
                Annotation::Around(place, ty)
                    if span.contains(place) && seen.insert((place, 0)) =>
                {
                    insertions.push((place.start, 2, "(".into()));
                    insertions.push((place.end, 0, format!(" : {})", brief(&solve(ty)))));
                }
                Annotation::After(place, ty) if span.contains(place) && seen.insert((place, 1)) => {
                    insertions.push((place.end, 1, format!(" : {}", brief(&solve(ty)))));
                }
                _ => {}
            }
        }
        insertions.sort();
        insertions.push((span.end, 0, String::new()));
        let (mut text, mut copied) = (String::new(), span.start);
        for (offset, _, inserted) in insertions {
            text +=
                &String::from_utf8_lossy(self.subject.source().slice(Span::new(copied, offset)));
            text += &inserted;
            copied = offset;
        }
        text
    }
}
