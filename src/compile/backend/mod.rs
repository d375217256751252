//! From the intermediate language to running code.
//!
//! A function is compiled when it is first called: `simplify` turns its term into a `tree`, and
//! `emit` turns that into bytecode. One that is never called costs a record in `sources`.

mod emit;
mod simplify;
mod sources;
mod trace;
mod tree;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

pub use trace::{TraceEvent, TraceKind, TraceRoute};

use super::ir::{Global, Term};
use crate::control::{StopRequest, interrupt};
use crate::runtime::{Machine, Needs, Pause, Procedure, Runtime, Settings, Stop, Value};
use sources::Sources;

/// A machine together with the compiler that feeds it.
pub struct Runner {
    machine: Machine,
    sources: Sources,
    /// A procedure that is never defined: calling it is how a traced function reports.
    reporter: Rc<Procedure>,
    traced: Vec<trace::Traced>,
}

/// Is told of the calls of traced functions. It may run code of its own on the runner.
pub type Observer<'a> = &'a mut dyn FnMut(&mut Runner, TraceEvent);

impl Runner {
    pub fn new(settings: Settings, stop: StopRequest) -> Runner {
        let mut machine = Machine::new(&settings, stop);
        let reporter = machine.declare(TraceEvent::ARITY);
        Runner { machine, sources: Sources::default(), reporter, traced: Vec::new() }
    }

    pub fn runtime(&self) -> &Runtime {
        &self.machine.runtime
    }

    pub fn runtime_mut(&mut self) -> &mut Runtime {
        &mut self.machine.runtime
    }

    /// Evaluates a closed term, which must come from a well-typed program.
    pub fn run(&mut self, term: &Term) -> Result<Value, Stop> {
        self.run_observed(term, &mut |_, _| {})
    }

    pub fn run_observed(&mut self, term: &Term, observer: Observer) -> Result<Value, Stop> {
        let phrase = simplify::simplify_phrase(&mut self.machine, &mut self.sources, term);
        let procedure = self.machine.declare(1);
        self.machine.define(&procedure, emit::emit(&phrase));
        drop(phrase);
        let closure = self.machine.new_closure(&procedure, &[]);
        self.execute(closure, &[Value::UNIT], observer)
    }

    /// Says that no term will mention these globals again, so that their values can be freed once
    /// no function uses them. Like running code, this may move values.
    pub fn retire(&mut self, globals: &[Global]) {
        let heap = &mut self.machine.runtime.heap;
        globals.iter().for_each(|&global| heap.weaken(global));
        if globals.is_empty() || !heap.is_survey_due() {
            return;
        }
        let procedures = self.traced.iter().map(|traced| traced.procedure.index()).collect();
        self.machine.drop_unused_roots(
            Needs { procedures, globals: Vec::new() },
            |procedure, needs| {
                self.sources.get(procedure).inspect(|source| source.add_needs(needs));
            },
        );
    }

    /// Applies a closure to one or more arguments of the types that it expects.
    pub fn apply(&mut self, closure: Value, arguments: &[Value]) -> Result<Value, Stop> {
        self.execute(closure, arguments, &mut |_, _| {})
    }

    fn execute(
        &mut self,
        closure: Value,
        arguments: &[Value],
        observer: Observer,
    ) -> Result<Value, Stop> {
        self.machine.start(closure, arguments);
        // Ctrl-C unwinds out of the observer, and a bug out of anything,
        // and the machine must be fit to run afterwards.
        catch_unwind(AssertUnwindSafe(|| self.drive(observer))).unwrap_or_else(|payload| {
            self.machine.abandon();
            resume_unwind(payload)
        })
    }

    fn drive(&mut self, observer: Observer) -> Result<Value, Stop> {
        loop {
            match interrupt::shielded(|| self.machine.resume()) {
                Pause::Finished(outcome) => return outcome,
                Pause::Undefined(procedure) if procedure == self.reporter.index() => {
                    observer(self, TraceEvent::from_arguments(self.machine.arguments()));
                    self.machine.skip_call();
                }
                // While a program runs, Ctrl-C is the machine's to act on: the program may catch it.
                Pause::Undefined(procedure) => interrupt::shielded(|| self.compile(procedure)),
            }
        }
    }

    fn compile(&mut self, procedure: usize) {
        let source = self.sources.get(procedure).expect("a procedure has a source");
        let function = simplify::simplify_function(&mut self.machine, &mut self.sources, &source);
        self.machine.define(&source.procedure, emit::emit(&function));
    }
}
