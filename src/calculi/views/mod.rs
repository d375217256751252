//! What `#explain`, `#derive`, `#subtype` and `#unify` show in a calculus.

mod checking;
mod inference;
mod steps;

pub use checking::{explain_checking, subtyping};
pub use inference::{explain_inference, unification};
use rustc_hash::FxHashSet;
pub use steps::steps;

use super::derivation::{Assumption, Derivation, Judgement, Typing};
use super::error::Error;
use super::inference::Constraint;
use super::syntax::{Binding, Kind, Term, Unary};
use super::system::System;
use super::types::Type;
use super::wording::{brief, constraint, grading};
use crate::explain::view::{
    Block, Excerpt, Hierarchy, Line, Node, Row, Table, View, abridged, clipped_to, code, formula,
    prose,
};
use crate::text::Span;

/// A judgement shows no more than this many assumptions, and twice as many constraints.
const LONGEST_CONTEXT: usize = 6;

/// A derivation, and all that it takes to put its judgements into words.
pub struct Proof<'a> {
    pub system: System,
    pub subject: &'a Excerpt,
    pub derivation: &'a Derivation,
    pub constraints: &'a [Constraint],
}

impl<'a> Proof<'a> {
    /// That of a system which checks types, and so raises no constraints.
    pub fn checked(system: System, subject: &'a Excerpt, derivation: &'a Derivation) -> Self {
        Proof { system, subject, derivation, constraints: &[] }
    }

    /// The tree that ends in step `root`.
    pub fn view(&self, root: usize, ty: Type) -> View {
        let mut view = self.start("Derivation");
        view.push(Block::Proof(Node::folded(self, root)));
        if let Judgement::Typing(raw) = &self.derivation.steps[root].judgement {
            self.grade(&mut view, Some(raw.ty), Some(ty));
        }
        if self.system.infers() {
            view.push(prose("Once solved, the type is ") + formula(ty.to_string()));
        }
        view
    }

    /// A view that opens with the earlier definitions that the term uses.
    fn start(&self, title: &str) -> View {
        let mut view = View::new(
            format!("{title} in the calculus {}", self.system.name()),
            self.subject.clone(),
        );
        let mut seen = FxHashSet::default();
        let used: Vec<_> =
            self.derivation.globals_used.iter().filter(|(name, _)| seen.insert(*name)).collect();
        if !used.is_empty() {
            view.push(Table::of(&["", ""], &used, |number, (name, scheme)| {
                let given = prose(if number == 1 { "Given" } else { "" });
                Row::new(Span::NONE, [given, formula(format!("{name} : {}", brief(scheme)))])
            }));
        }
        view
    }

    /// Each part of the term with its type, in the order that they were found.
    fn parts(&self) -> Table {
        let typings = self.derivation.steps.iter().filter_map(|step| match &step.judgement {
            Judgement::Typing(typing) => Some((step.rule, typing)),
            Judgement::Subtype(..) => None,
        });
        Table::of(&["term", "type", "rule"], &typings.collect::<Vec<_>>(), |_, (rule, typing)| {
            let Typing { term, ty, .. } = typing;
            Row::new(term.span, [code(self.quote(term)), formula(brief(ty)), prose(*rule)])
        })
    }

    fn quote(&self, term: &Term) -> String {
        let (mut words, mut rest) = (String::new(), term);
        while rest.is_implied {
            let (parameter, body) = match &rest.kind {
                Kind::Function(parameter, body) => (self.subject.quote(parameter.span), body),
                Kind::TypeFunction(variable, body) => (format!("[{variable}]"), body),
                Kind::Unary(Unary::Ascribe(_), _) => break,
                _ => return words + &clipped_to(rest.text(self.system), 60),
            };
            if words.len() > 60 {
                return words + "...";
            }
            words += &format!("fun {parameter} -> ");
            rest = body;
        }
        let quoted = self.subject.quote(rest.span);
        match &rest.kind {
            Kind::Unary(Unary::Ascribe(written), _) if rest.is_implied => {
                format!("{words}({quoted} : {})", brief(written))
            }
            _ => words + &quoted,
        }
    }

    fn context(&self, context: Option<usize>) -> String {
        let entries = self.derivation.assumptions_of(context).take(LONGEST_CONTEXT + 1);
        let text = |entry: &Assumption| match &entry.scheme {
            Some(scheme) => format!("{} : {}", entry.name, brief(scheme)),
            None => entry.name.to_string(),
        };
        let mut entries: Vec<_> = entries.map(text).collect();
        if let Some(oldest) = entries.get_mut(LONGEST_CONTEXT) {
            *oldest = "...".into();
        }
        entries.reverse();
        entries.join(", ")
    }

    /// `{'a = Int, …}`, without repeats.
    fn set(&self, constraints: &[Constraint]) -> String {
        let mut seen = FxHashSet::default();
        let pairs = constraints.iter().map(|each| (each.left, each.right));
        let distinct = pairs.filter(|&pair| seen.insert(pair)).collect();
        let show = |(left, right)| constraint(self.system, left, right);
        format!("{{{}}}", abridged(distinct, 2 * LONGEST_CONTEXT, show))
    }

    fn grade(&self, view: &mut View, raw: Option<Type>, solved: Option<Type>) {
        let sides = self.constraints.iter().map(|each| (each.left, each.right));
        view.grading = Some(grading(raw, sides, solved));
    }

    fn finish(
        &self,
        view: &mut View,
        binding: &Binding,
        raw: Option<Type>,
        result: Result<Type, &Error>,
    ) {
        self.grade(view, raw, result.ok());
        view.section("Result");
        match result {
            Ok(ty) => view.push(formula(format!("{} : {ty}", subject_of(binding)))),
            Err(error) => {
                view.push(prose("Rejected at ") + code(self.subject.quote(error.span)));
                view.push(prose(error.sentence(self.system)));
            }
        }
    }
}

impl Hierarchy for Proof<'_> {
    fn children(&self, node: usize) -> &[usize] {
        &self.derivation.steps[node].premises
    }

    fn size(&self, node: usize) -> usize {
        self.derivation.steps[node].size
    }

    fn line(&self, node: usize) -> Line {
        let step = &self.derivation.steps[node];
        let (text, span) = match &step.judgement {
            Judgement::Subtype(lower, upper) => {
                (formula(constraint(System::Subtyping, *lower, *upper)), Span::NONE)
            }
            Judgement::Typing(Typing { context, term, ty, constraints }) => {
                let turnstile = format!("{} |- ", self.context(*context));
                let mut text = formula(turnstile.trim_start()) + code(self.quote(term));
                text += formula(format!(" : {}", brief(ty)));
                if self.system.infers() {
                    text += formula(format!(
                        " \\ {}",
                        self.set(&self.constraints[constraints.clone()])
                    ));
                }
                (text, term.span)
            }
        };
        Line { text, rule: format!("({})", step.rule), span }
    }
}

/// `val x`, or `-` for a lone term.
pub fn subject_of(binding: &Binding) -> String {
    if binding.is_anonymous() { "-".into() } else { format!("val {}", binding.name) }
}
