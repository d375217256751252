//! What the checker did to one phrase, kept so that it can be told afterwards.
//!
//! The checker solves each constraint as it raises it, in a graph that forgets what it looked like
//! before. A trace keeps the two apart, as the textbooks do: [`Terms`] are the types as they were
//! first seen, and each binding of a variable is dated. So a constraint can be read as it was
//! raised, or with the substitution of any later moment applied.

mod forms;
mod notation;
mod recorder;
mod terms;

use std::collections::BTreeMap;

pub use forms::Wording;
pub use notation::Notation;
pub use recorder::{Orientation, Recorder};
pub use terms::{Moment, Term, Terms};

use crate::text::{Span, Symbol};
use crate::typing::Reason;

#[derive(Default)]
pub struct Trace {
    pub terms: Terms,
    /// In the order in which they were entered. The first is the phrase itself.
    pub parts: Vec<Part>,
    pub constraints: Vec<Constraint>,
    pub steps: Vec<Step>,
    pub generalisations: Vec<Generalisation>,
    pub instantiations: Vec<Instantiation>,
    /// The variables that patterns bind, by where they start.
    binders: BTreeMap<u32, Binder>,
}

/// An expression or a pattern.
pub struct Part {
    pub form: forms::Form,
    pub parent: Option<usize>,
    pub depth: usize,
    /// The type that its context gave it.
    pub expected: Term,
    pub children: Vec<usize>,
    /// How many steps of unification came before it was entered.
    pub steps_before: usize,
}

pub struct Constraint {
    pub found: Term,
    pub expected: Term,
    pub span: Span,
    /// None if it sums up a construct that is shown as one step.
    pub reason: Option<Reason>,
    pub part: usize,
    /// Whether it only says what a placeholder stands for: a variable that was made to name the
    /// type of a part, and that nothing else has mentioned.
    pub is_definition: bool,
    /// Whether it reads better with `expected` on the left.
    pub is_reversed: bool,
}

pub struct Step {
    pub action: Action,
    pub left: Term,
    pub right: Term,
    pub constraint: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Drop,
    /// The variable on the left gets the type on the right.
    Bind,
    Decompose,
    /// The abbreviation on the left stands for the type on the right.
    Expand,
    Clash,
    /// The variable on the left is inside the type on the right.
    Occurs,
}

pub struct Generalisation {
    /// The expression whose type it is.
    pub span: Span,
    /// The pattern that a `let` binds it to. A `match` and a lone expression have none.
    pub pattern: Option<Span>,
    /// The innermost part around it.
    pub part: usize,
    pub ty: Term,
    pub steps_before: usize,
    pub quantified: Vec<Term>,
    pub in_environment: Vec<Term>,
    /// Kept back by the value restriction.
    pub restricted: Vec<Term>,
    /// The subexpression that is not a value.
    pub expansive: Option<Span>,
}

pub struct Instantiation {
    pub name: Symbol,
    pub span: Span,
    pub scheme: Term,
    pub instance: Term,
    /// Each quantified variable, with its copy.
    pub variables: Vec<(Term, Term)>,
    pub steps_before: usize,
}

#[derive(Clone, Copy)]
pub struct Binder {
    pub name: Symbol,
    pub ty: Term,
}

impl Trace {
    /// What the phrase itself has bound where `part` stands. The innermost is first.
    pub fn environment(&self, part: usize) -> impl Iterator<Item = Binder> {
        let Part { form: forms::Form { span: place, .. }, parent, .. } = self.parts[part];
        let around = std::iter::successors(parent, |&inner| self.parts[inner].parent);
        let scopes = around.flat_map(|part| self.parts[part].form.scopes.iter().rev());
        let visible = scopes.filter(move |scope| scope.extent.contains(place));
        visible.flat_map(|scope| self.binders_in(scope.pattern).rev())
    }

    pub fn binders_in(&self, pattern: Span) -> impl DoubleEndedIterator<Item = Binder> {
        self.binders.range(pattern.start..pattern.end.max(pattern.start)).map(|(_, binder)| *binder)
    }

    /// The step at which unification failed, if it did.
    pub fn failure(&self) -> Option<usize> {
        let last = self.steps.len().checked_sub(1)?;
        matches!(self.steps[last].action, Action::Clash | Action::Occurs).then_some(last)
    }

    /// `constraint`, and those that gave its variables their types, directly or not, in order.
    pub fn causes(&self, constraint: usize) -> Vec<usize> {
        let mut is_cause = vec![false; self.constraints.len()];
        let mut is_visited = vec![false; self.terms.count()];
        let mut causes = vec![constraint];
        while let Some(cause) = causes.pop() {
            if !std::mem::replace(&mut is_cause[cause], true) {
                let Constraint { found, expected, .. } = self.constraints[cause];
                let steps = self.terms.bindings_under(&[found, expected], &mut is_visited);
                causes.extend(steps.into_iter().map(|step| self.steps[step].constraint));
            }
        }
        (0..is_cause.len()).filter(|&index| is_cause[index]).collect()
    }
}
