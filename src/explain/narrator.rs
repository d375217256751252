//! The words that all the views of a trace share.

use rustc_hash::FxHashSet;

use super::trace::{Action, Binder, Constraint, Moment, Notation, Term, Trace, Wording};
use super::view::{Excerpt, Text, code, formula, prose};
use crate::typing::Because;

/// A judgement shows this many of the names in scope.
const LONGEST_ENVIRONMENT: usize = 6;

pub struct Narrator<'a> {
    pub trace: &'a Trace,
    pub subject: &'a Excerpt,
    pub notation: Notation<'a>,
}

impl Narrator<'_> {
    pub fn ty(&self, term: Term, moment: Moment) -> Text {
        formula(self.notation.ty(term, moment))
    }

    pub fn equation(&self, left: Term, right: Term, moment: Moment) -> String {
        format!("{} = {}", self.notation.ty(left, moment), self.notation.ty(right, moment))
    }

    /// As it was raised.
    pub fn constraint(&self, constraint: &Constraint) -> Text {
        let Constraint { found, expected, is_reversed, .. } = *constraint;
        let (left, right) = if is_reversed { (expected, found) } else { (found, expected) };
        formula(self.equation(left, right, Moment::RAISED))
    }

    pub fn quote(&self, part: usize) -> String {
        let form = &self.trace.parts[part].form;
        match &form.wording {
            Wording::AsWritten => self.subject.quote(form.span),
            Wording::Name(name) => name.clone(),
            Wording::Function { parameters, body } => {
                format!("fun {} -> {}", self.subject.quote(*parameters), self.subject.quote(*body))
            }
        }
    }

    /// The source of a constraint, and the place of that source in what is around it.
    pub fn origin(&self, constraint: &Constraint) -> Text {
        let part = &self.trace.parts[constraint.part];
        let is_whole = constraint.span == part.form.span;
        let source = code(if is_whole {
            self.quote(constraint.part)
        } else {
            self.subject.quote(constraint.span)
        });
        let application = if is_whole { part.parent } else { Some(constraint.part) };
        let callee = application.and_then(|application| self.trace.parts[application].form.callee);
        let callee = callee.filter(|&callee| callee != constraint.span);
        match (constraint.reason.and_then(|reason| reason.because), callee) {
            (Some(because), _) => source + ", " + role(because),
            (None, Some(callee)) => source + ", an argument of " + code(self.subject.quote(callee)),
            (None, None) => source,
        }
    }

    pub fn rule(&self, constraint: &Constraint) -> &'static str {
        self.trace.parts[constraint.part].form.rule
    }

    /// `x : 'a, f : 'b. 'b -> 'a`: what the phrase has bound where `part` stands.
    pub fn environment(&self, part: usize, moment: Moment) -> String {
        let mut seen = FxHashSet::default();
        let binders = self.trace.environment(part);
        let mut binders: Vec<Binder> = binders
            .filter(|binder| seen.insert(binder.name))
            .take(LONGEST_ENVIRONMENT + 1)
            .collect();
        let rest = (binders.len() > LONGEST_ENVIRONMENT).then(|| "...".to_string());
        binders.truncate(LONGEST_ENVIRONMENT);
        let entries = binders.iter().rev().map(|binder| self.assumption(binder, part, moment));
        rest.into_iter().chain(entries).collect::<Vec<_>>().join(", ")
    }

    /// `f : 'a. 'a -> 'a`, with the variables that were generalised before `part` was entered.
    pub fn assumption(&self, binder: &Binder, part: usize, mut moment: Moment) -> String {
        let terms = &self.trace.terms;
        let entered = self.trace.parts.get(part).map_or(usize::MAX, |part| part.steps_before);
        let mut quantified = terms.variables(binder.ty, Moment::after(entered));
        quantified.retain(|&variable| {
            terms.node(variable).generalised_before.is_some_and(|next| next <= part)
        });
        if !quantified.is_empty() {
            moment.steps = moment.steps.max(entered);
        }
        format!("{} : {}", binder.name, self.notation.scheme(&quantified, binder.ty, moment))
    }

    /// Why unification stopped at `step`.
    pub fn failure(&self, step: usize, moment: Moment) -> Text {
        let step = &self.trace.steps[step];
        let (left, right) = (self.ty(step.left, moment), self.ty(step.right, moment));
        match step.action {
            Action::Occurs => {
                left + " occurs in " + right + ", so no finite type makes the two equal"
            }
            _ => prose("no substitution makes ") + left + " equal to " + right,
        }
    }
}

fn role(because: Because) -> &'static str {
    match because {
        Because::IfCondition => "the condition of an if",
        Because::IfWithoutElse => "in an if with no else",
        Because::WhileCondition => "the condition of a while",
        Because::ForStart | Because::ForStop => "a bound of a for",
        Because::AssertCondition => "what is asserted",
        Because::Sequence | Because::WhileBody | Because::ForBody => "a statement",
        Because::Guard => "a guard",
    }
}
