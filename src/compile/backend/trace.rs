//! Watching the calls of a function, for `#trace`.
//!
//! The function's closure is pointed at a wrapper, written here as a term, which reports around a
//! call of a copy. Calls that were made direct or inlined would miss the wrapper, so all code is
//! compiled anew, without either, for as long as anything is traced.

use std::rc::Rc;

use super::Runner;
use crate::compile::ir::{Global, Operation, Term, Variable};
use crate::runtime::{Procedure, Value};

/// A step in the application of a traced function.
#[derive(Clone, Copy, Debug)]
pub struct TraceEvent {
    /// What [`Runner::trace`] was given.
    pub id: usize,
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

/// A traced closure, and the procedure to give back to it.
pub(super) struct Traced {
    id: usize,
    closure: Global,
    pub(super) procedure: Rc<Procedure>,
}

impl Runner {
    /// Reports each application of `closure`, whose type has `arrows` arrows, to the observer of
    /// [`Runner::run_observed`]. Does nothing to a value that is not a closure.
    pub fn trace(&mut self, closure: Value, id: usize, arrows: usize) {
        // Specialised, the function reaches itself through this closure rather than the copy.
        self.sources.specialise(&mut self.machine, closure, 0);
        let Some((procedure, captures)) = self.machine.open_closure(closure) else { return };
        let captures = captures.to_vec();
        let copy = self.machine.new_closure(&procedure, &captures);
        let reporter = self.machine.new_closure(&self.reporter, &[]);
        let [closure, copy, reporter] =
            [closure, copy, reporter].map(|value| self.machine.runtime.heap.keep(value));
        self.sources.are_opaque = true;
        self.sources.forget_code();
        let wrapper = Wrapper { id, arrows, reporter }.around(Term::Global(copy), 0);
        if let Ok(wrapper) = self.run(&wrapper)
            && let Some((wrapping, _)) = self.machine.open_closure(wrapper)
        {
            self.redirect(closure, &wrapping);
        }
        self.traced.push(Traced { id, closure, procedure });
    }

    pub fn untrace(&mut self, id: usize) {
        let Some(position) = self.traced.iter().rposition(|traced| traced.id == id) else { return };
        let traced = self.traced.remove(position);
        self.redirect(traced.closure, &traced.procedure);
        self.sources.are_opaque = !self.traced.is_empty();
        self.sources.forget_code();
    }

    fn redirect(&mut self, closure: Global, procedure: &Procedure) {
        let closure = self.machine.runtime.heap.global(closure).expect("kept");
        self.machine.redirect(closure, procedure);
    }
}

impl TraceEvent {
    /// The number of arguments with which a wrapper reports.
    pub(super) const ARITY: u32 = 4;

    pub(super) fn from_arguments(arguments: &[Value]) -> TraceEvent {
        let number = |index: usize| arguments[index].as_int() as usize;
        let kind = [TraceKind::Call, TraceKind::Return, TraceKind::Raise][number(2)];
        TraceEvent { id: number(0), applied: number(1), kind, value: arguments[3] }
    }
}

struct Wrapper {
    id: usize,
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
            let numbers = [self.id, applied, kind as usize].map(|number| Term::int(number as i64));
            let arguments = numbers.into_iter().chain([Term::Variable(value)]).collect();
            Term::sequence(Term::apply(Term::Global(self.reporter), arguments), then)
        };
        let call = Term::apply(function, vec![Term::Variable(argument)]);
        let reraise = Term::Operation(Operation::Raise, vec![Term::Variable(exception)]);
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
