//! Watching the calls of a function, for `#trace`.
//!
//! The function's closure is pointed at a wrapper, written here as a term, which reports around a
//! call of a copy. Calls that were made direct or inlined would miss the wrapper, so all code is
//! compiled anew, without either, for as long as anything is traced.
//!
//! A closure may be called at more types than the traced name has. Then the name is given a
//! *stand-in*, a second wrapper, so that the calls that are known to be at its type can be told
//! from the others.

use std::rc::Rc;

use super::Runner;
use crate::compile::ir::{Global, Raising, Term, Variable};
use crate::runtime::{Procedure, Value};
use crate::types::Type;

/// A step in the application of a traced function.
#[derive(Clone, Copy, Debug)]
pub struct TraceEvent {
    /// What [`Runner::trace`] was given.
    pub id: usize,
    pub route: TraceRoute,
    /// How many arguments the function had before this application.
    pub applied: usize,
    pub kind: TraceKind,
    /// The argument, the result or the exception.
    pub value: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceKind {
    Call,
    Return,
    Raise,
}

/// What a traced function was called through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceRoute {
    Closure,
    StandIn,
}

/// A traced closure, and the procedure to give back to it.
pub(super) struct Traced {
    id: usize,
    closure: Global,
    /// The closure as it was, which does not report.
    copy: Global,
    stand_in: Option<Global>,
    pub(super) procedure: Rc<Procedure>,
}

impl Runner {
    /// The type that the closure's function was checked at, if a program wrote that function.
    pub fn own_type(&self, closure: Value) -> Option<Type> {
        let (procedure, _) = self.machine.open_closure(closure)?;
        self.sources.get(procedure.index())?.function.ty
    }

    /// Reports each application of `closure` to the observer of [`Runner::run_observed`]. Every
    /// type that it is called at must have `arrows` arrows. Does nothing to a value that is not a closure.
    pub fn trace(&mut self, closure: Value, id: usize, arrows: usize) {
        // Specialised, the function reaches itself through this closure rather than the copy.
        self.sources.specialise(&mut self.machine, closure, 0);
        let Some((procedure, captures)) = self.machine.open_closure(closure) else { return };
        let captures = captures.to_vec();
        let copy = self.machine.new_closure(&procedure, &captures);
        let [closure, copy] = [closure, copy].map(|value| self.machine.runtime.heap.keep(value));
        self.sources.are_opaque = true;
        self.sources.forget_code(&self.machine);
        let wrapper = self.wrapper(id, TraceRoute::Closure, arrows).around(Term::Global(copy), 0);
        self.redirect_to_term(closure, &wrapper);
        self.traced.push(Traced { id, closure, copy, stand_in: None, procedure });
    }

    /// A new closure that does what the one traced as `id` does, and reports `arrows` applications.
    pub fn stand_in(&mut self, id: usize, arrows: usize) -> Option<Global> {
        let position = self.traced.iter().rposition(|traced| traced.id == id)?;
        let copy = Term::Global(self.traced[position].copy);
        let wrapper = self.wrapper(id, TraceRoute::StandIn, arrows).around(copy, 0);
        let stand_in = self.run(&wrapper).ok()?;
        self.traced[position].stand_in = Some(self.machine.runtime.heap.keep(stand_in));
        self.traced[position].stand_in
    }

    pub fn untrace(&mut self, id: usize) {
        let Some(position) = self.traced.iter().rposition(|traced| traced.id == id) else { return };
        let traced = self.traced.remove(position);
        self.redirect(traced.closure, &traced.procedure);
        if let Some(stand_in) = traced.stand_in {
            // The program may have stored it, so it lives on as `fun x -> closure x`.
            let argument = Variable::fresh();
            let call = Term::apply(Term::Global(traced.closure), vec![Term::Variable(argument)]);
            self.redirect_to_term(stand_in, &Term::function(vec![argument], call));
        }
        self.sources.are_opaque = !self.traced.is_empty();
        self.sources.forget_code(&self.machine);
    }

    fn wrapper(&mut self, id: usize, route: TraceRoute, arrows: usize) -> Wrapper {
        let reporter = self.machine.new_closure(&self.reporter, &[]);
        Wrapper { id, route, arrows, reporter: self.machine.runtime.heap.keep(reporter) }
    }

    /// `function` must capture no more than `closure` does.
    fn redirect_to_term(&mut self, closure: Global, function: &Term) {
        if let Ok(function) = self.run(function)
            && let Some((procedure, _)) = self.machine.open_closure(function)
        {
            self.redirect(closure, &procedure);
        }
    }

    fn redirect(&mut self, closure: Global, procedure: &Procedure) {
        let closure = self.machine.runtime.heap.global(closure).expect("kept");
        self.machine.redirect(closure, procedure);
    }
}

impl TraceEvent {
    /// The number of arguments with which a wrapper reports.
    pub(super) const ARITY: u32 = 5;

    pub(super) fn from_arguments(arguments: &[Value]) -> TraceEvent {
        let number = |index: usize| arguments[index].as_int() as usize;
        let kind = [TraceKind::Call, TraceKind::Return, TraceKind::Raise][number(3)];
        let route = [TraceRoute::Closure, TraceRoute::StandIn][number(1)];
        TraceEvent { id: number(0), route, applied: number(2), kind, value: arguments[4] }
    }
}

struct Wrapper {
    id: usize,
    route: TraceRoute,
    arrows: usize,
    reporter: Global,
}

impl Wrapper {
    /// `function`, which has had `applied` arguments, made to report those that remain.
    fn around(&self, function: Term, applied: usize) -> Term {
        if applied >= self.arrows {
            return function;
        }
        let [argument, result, exception] = [(); 3].map(|()| Variable::fresh());
        let report = |kind: TraceKind, value: Variable, then: Term| {
            let numbers = [self.id, self.route as usize, applied, kind as usize]
                .map(|number| Term::int(number as i64));
            let arguments = numbers.into_iter().chain([Term::Variable(value)]).collect();
            Term::sequence(Term::apply(Term::Global(self.reporter), arguments), then)
        };
        let call = Term::apply(function, vec![Term::Variable(argument)]);
        let reraise = Term::raise(Raising::Again, Term::Variable(exception));
        let guarded = Term::Try(
            Box::new(call),
            exception,
            Box::new(report(TraceKind::Raise, exception, reraise)),
        );
        let rest =
            report(TraceKind::Return, result, self.around(Term::Variable(result), applied + 1));
        Term::function(
            vec![argument],
            report(TraceKind::Call, argument, Term::bind(result, guarded, rest)),
        )
    }
}
