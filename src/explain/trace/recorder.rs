//! The observer that turns the checker's events into a [`Trace`].

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::forms::Form;
use super::{
    Action, Binder, Constraint, Generalisation, Instantiation, Moment, Part, Step, Term, Trace,
};
use crate::syntax::ast::{Binding, RecFlag};
use crate::text::{Span, Symbol};
use crate::types::{self, Type, Types, Watcher};
use crate::typing::{Event, Observer, Reason};

pub struct Recorder(RefCell<State>);

/// Which of two variables is bound to the other, and which side of a constraint is shown first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Orientation {
    /// The left, as the user wrote it.
    AsWritten,
    /// The younger, so that a parameter keeps the name that it was given.
    ByAge,
}

struct State {
    trace: Trace,
    orientation: Orientation,
    /// The innermost part that has been entered and not left.
    current: usize,
    /// How many unrecorded parts are open, from the opaque one inwards.
    opaque_depth: usize,
    /// The variables that have been bound inside it.
    bound_unseen: Vec<Term>,
    /// The constraint being solved.
    solving: usize,
    /// By the span of the expression whose type is being generalised.
    candidates: FxHashMap<Span, Candidates>,
}

#[derive(Default)]
struct Candidates {
    /// Each variable of the type, and whether the environment has it.
    variables: Vec<(Type, bool)>,
    expansive: Option<Span>,
}

impl Recorder {
    pub fn new(types: &Types, span: Span, orientation: Orientation) -> Recorder {
        let mut state = State {
            trace: Trace::default(),
            orientation,
            current: 0,
            opaque_depth: 0,
            bound_unseen: Vec::new(),
            solving: 0,
            candidates: FxHashMap::default(),
        };
        state.enter(types, Form { span, ..Form::default() }, types.var());
        Recorder(RefCell::new(state))
    }

    /// Says that the phrase is a `let`.
    pub fn define(&self, rec_flag: RecFlag, bindings: &[Binding]) {
        let form = &mut self.0.borrow_mut().trace.parts[0].form;
        *form = Form::of_definition(form.span, rec_flag, bindings, Span::NONE);
    }

    pub fn term(&self, types: &Types, ty: Type) -> Term {
        self.0.borrow_mut().term(types, ty)
    }

    pub fn finish(self, types: &Types) -> Trace {
        let State { mut trace, .. } = self.0.into_inner();
        trace.terms.refresh_rows(types);
        trace
    }
}

impl Observer for Recorder {
    fn event(&self, types: &Types, event: Event<'_>) {
        let state = &mut *self.0.borrow_mut();
        match event {
            Event::EnterExpr { .. } | Event::EnterPattern { .. } if state.opaque_depth > 0 => {
                state.opaque_depth += 1;
            }
            Event::LeaveExpr { .. } | Event::LeavePattern { .. } if state.opaque_depth > 1 => {
                state.opaque_depth -= 1;
            }
            Event::LeaveExpr { .. } | Event::LeavePattern { .. } => state.leave(types),
            _ if state.opaque_depth > 0 => {}
            Event::EnterExpr { expr, expected } => {
                state.enter(types, Form::of_expression(expr), expected)
            }
            Event::EnterPattern { pattern, expected } => {
                state.enter(types, Form::of_pattern(pattern), expected)
            }
            Event::Constraint { found, expected, reason } => {
                state.constraint(types, found, expected, reason)
            }
            Event::Bind { ident, span, ty } => state.bind(types, ident.name, span, ty),
            Event::Instantiate { name, span, scheme, instance, variables, .. } => {
                state.instantiate(types, (name, span), (scheme, instance), variables);
            }
            Event::Generalizing { span, ty, expansive } => {
                let candidate = |variable| (variable, types.level_of(variable) <= types.level());
                let variables = types.variables(ty).into_iter().map(candidate).collect();
                state.candidates.insert(span, Candidates { variables, expansive });
            }
            Event::Generalized { span, ty } => state.generalised(types, span, ty),
        }
    }
}

impl Watcher for Recorder {
    fn step(&self, types: &Types, step: types::Step) {
        let state = &mut *self.0.borrow_mut();
        let (action, left, right) = match step {
            types::Step::Bind { variable, .. } if state.opaque_depth > 0 => {
                return state.bound_unseen.extend(state.trace.terms.known_copy(variable));
            }
            _ if state.opaque_depth > 0 => return,
            types::Step::Decomposed => return,
            types::Step::Drop(left, right) => (Action::Drop, left, right),
            types::Step::Bind { variable, to } => (Action::Bind, variable, to),
            types::Step::Decompose(left, right) => (Action::Decompose, left, right),
            types::Step::Expand { abbreviation, to } => (Action::Expand, abbreviation, to),
            types::Step::Clash(left, right) => (Action::Clash, left, right),
            types::Step::Occurs { variable, inside } => (Action::Occurs, variable, inside),
        };
        let (left, right) = (state.term(types, left), state.term(types, right));
        state.step(state.solving, action, left, right);
    }
}

impl State {
    fn enter(&mut self, types: &Types, form: Form, expected: Type) {
        let expected = self.term(types, expected);
        let Trace { parts, steps, .. } = &mut self.trace;
        let (index, parent) = (parts.len(), (!parts.is_empty()).then_some(self.current));
        let depth = parent.map_or(0, |parent| parts[parent].depth + 1);
        self.opaque_depth = usize::from(form.is_opaque);
        parts.push(Part {
            form,
            parent,
            depth,
            expected,
            children: Vec::new(),
            steps_before: steps.len(),
        });
        parent.into_iter().for_each(|parent| parts[parent].children.push(index));
        self.current = index;
    }

    fn leave(&mut self, types: &Types) {
        self.opaque_depth = 0;
        let Part { expected, parent, .. } = self.trace.parts[self.current];
        for term in std::iter::once(expected).chain(std::mem::take(&mut self.bound_unseen)) {
            self.catch_up(types, term);
        }
        self.current = parent.unwrap_or(0);
    }

    fn constraint(&mut self, types: &Types, found: Type, expected: Type, reason: Reason) {
        let (found, expected) = (self.term(types, found), self.term(types, expected));
        self.solving = self.raise(found, expected, Some(reason));
    }

    fn raise(&mut self, found: Term, expected: Term, reason: Option<Reason>) -> usize {
        let Trace { terms, parts, constraints, .. } = &mut self.trace;
        let (index, part) = (constraints.len(), &parts[self.current]);
        let by_age = self.orientation == Orientation::ByAge;
        let is_definition = by_age && found != expected && terms.could_be_placeholder(expected);
        if !is_definition {
            terms.mention(found);
            terms.mention(expected);
        }
        constraints.push(Constraint {
            found,
            expected,
            span: reason.map_or(part.form.span, |reason| reason.span),
            reason,
            part: self.current,
            is_definition,
            is_reversed: by_age && terms.is_variable(expected),
        });
        index
    }

    fn step(&mut self, constraint: usize, action: Action, mut left: Term, mut right: Term) {
        let Trace { terms, constraints, steps, .. } = &mut self.trace;
        let Some(solved) = constraints.get(constraint) else { return };
        if action == Action::Bind {
            let (variable, other) =
                (terms.resolve(left, Moment::END), terms.resolve(right, Moment::END));
            if variable == other || !terms.is_variable(variable) {
                return;
            }
            let is_placeholder = |term| solved.is_definition && term == solved.expected;
            // The greater of two variables is the one that gets bound.
            let rank = |term| (is_placeholder(term), !terms.is_weak(term), term);
            let by_age = self.orientation == Orientation::ByAge;
            (left, right) = match by_age && terms.is_variable(other) && rank(other) > rank(variable)
            {
                true => (other, left),
                false => (variable, right),
            };
            terms.bind(left, right, steps.len());
        } else if solved.is_reversed
            && matches!(action, Action::Drop | Action::Decompose | Action::Clash)
        {
            (left, right) = (right, left);
        }
        steps.push(Step { action, left, right, constraint });
    }

    fn bind(&mut self, types: &Types, name: Symbol, span: Span, ty: Type) {
        let term = self.mentioned(types, ty);
        self.trace.binders.insert(span.start, Binder { name, ty: term });
        // The variables of a case, and those with a polymorphic annotation, are generalised unseen.
        if types.is_generic(ty) {
            for variable in types.variables(ty).into_iter().filter(|&it| types.is_generic(it)) {
                self.mark_generalised(types, variable);
            }
        }
    }

    fn mark_generalised(&mut self, types: &Types, variable: Type) -> Term {
        let variable = self.representative(types, variable);
        self.trace.terms.generalise(variable, self.trace.parts.len());
        variable
    }

    fn representative(&mut self, types: &Types, variable: Type) -> Term {
        let term = self.term(types, variable);
        self.trace.terms.resolve(term, Moment::END)
    }

    fn instantiate(
        &mut self,
        types: &Types,
        (name, span): (Symbol, Span),
        (scheme, instance): (Type, Type),
        variables: &[(Type, Type)],
    ) {
        let instance = self.mentioned(types, instance);
        let variables = variables.iter().filter(|&&(variable, _)| types.is_var(variable));
        let pair =
            |&(variable, copy): &(Type, Type)| (self.term(types, variable), self.term(types, copy));
        let variables: Vec<_> = variables.map(pair).collect();
        if !variables.is_empty() {
            let (scheme, steps_before) = (self.term(types, scheme), self.trace.steps.len());
            let instantiation =
                Instantiation { name, span, scheme, instance, variables, steps_before };
            self.trace.instantiations.push(instantiation);
        }
    }

    fn generalised(&mut self, types: &Types, span: Span, ty: Type) {
        let ty = self.term(types, ty);
        let (mut quantified, mut in_environment, mut restricted) =
            (Vec::new(), Vec::new(), Vec::new());
        let Candidates { variables, expansive } = self.candidates.remove(&span).unwrap_or_default();
        for (variable, is_in_environment) in variables {
            if types.is_generic(variable) {
                quantified.push(self.mark_generalised(types, variable));
            } else if is_in_environment {
                in_environment.push(self.representative(types, variable));
            } else {
                restricted.push(self.representative(types, variable));
            }
        }
        let Trace { parts, generalisations, steps, .. } = &mut self.trace;
        let part = &parts[self.current];
        let scope = part
            .form
            .scopes
            .iter()
            .find(|scope| scope.value.is_some_and(|value| value.contains(span)));
        let pattern = scope.map(|scope| scope.pattern);
        // A `match` or a lone expression is only worth a word if it had something to generalise.
        if pattern.is_some() || !quantified.is_empty() || !restricted.is_empty() {
            generalisations.push(Generalisation {
                span,
                pattern,
                part: self.current,
                ty,
                steps_before: steps.len(),
                quantified,
                in_environment,
                restricted,
                expansive,
            });
        }
    }

    fn mentioned(&mut self, types: &Types, ty: Type) -> Term {
        let term = self.term(types, ty);
        self.trace.terms.mention(term);
        term
    }

    fn term(&mut self, types: &Types, ty: Type) -> Term {
        let term = self.trace.terms.copy(types, ty);
        self.catch_up(types, term);
        term
    }

    /// Makes one constraint of whatever has become of `term` where no step was recorded.
    fn catch_up(&mut self, types: &Types, term: Term) {
        if let Some((variable, to)) = self.trace.terms.unnoticed_binding(types, term) {
            let constraint = self.raise(to, variable, None);
            self.step(constraint, Action::Bind, variable, to);
        }
    }
}
