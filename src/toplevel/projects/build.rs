//! `-build` and `-exec`.

use std::rc::Rc;

use super::TestResult;
use crate::compile::ir::Term;
use crate::library::Health;
use crate::project::{ComponentId, Program, Project, Reuse, Root};
use crate::runtime::primitives::exceptions;
use crate::runtime::{Stop, Value};
use crate::text::{Doc, Report, Span, doc};
use crate::toplevel::phrase::{Halt, Step};
use crate::toplevel::{Answer, Host, Outcome, Toplevel, outcome};
use crate::types::{Ident, Path};
use crate::typing::tree::Reference;

/// The status of a program that an exception ends.
const UNCAUGHT: i32 = 2;

/// What the command line asks of a project.
#[derive(Clone)]
pub enum Task {
    Build,
    Test,
    /// The program with this path or public name.
    Execute(String),
}

impl Toplevel {
    /// Fails as dune does, but that a program which has run gives its own status. The result of
    /// each test is added to `results`.
    pub fn carry_out(
        &mut self,
        task: &Task,
        root: Root,
        results: &mut Vec<TestResult>,
        host: &mut dyn Host,
    ) -> Outcome {
        outcome(self.guarded(host, |this, host| {
            let project = this.projects.workspace.read(root, Reuse::IfSound);
            let read = this.warn(host, project.errors());
            match task {
                Task::Build => this.build(&project, host).and(read),
                Task::Test => this.test(&project, results, host).and(read),
                Task::Execute(name) => {
                    let main = this.build_named(&project, name, host)?;
                    Err(Halt::Exit(this.run_program(main, host)?))
                }
            }
        }))
    }

    fn build(&mut self, project: &Rc<Project>, host: &mut dyn Host) -> Step {
        let mut step = self.warn(host, project.try_rules());
        for (library, _) in project.libraries_here() {
            step = self.build_component(library, None, host).map(drop).and(step);
        }
        for program in project.programs_here() {
            step = self.build_program(program, host).map(drop).and(step);
        }
        step
    }

    fn build_named(&mut self, project: &Project, name: &str, host: &mut dyn Host) -> Step<Path> {
        let Some(program) = project.program_named(name) else {
            let report =
                Report::error(Span::NONE, doc!("This project has no program {}.", Doc::code(name)));
            let names = project.program_names();
            let listing = Doc::join(names.iter().map(String::as_str), doc!(",@ "));
            let report = if names.is_empty() {
                report
            } else {
                report.hint(doc!("@[<hov 2>It has@ {}.@]", listing))
            };
            return Err(self.reject(host, report));
        };
        self.build_program(program, host)
    }

    /// Gives the path of its main module.
    pub(super) fn build_program(&mut self, program: Program, host: &mut dyn Host) -> Step<Path> {
        self.build_component(program.component, Some(program), host)?.ok_or(Halt::Rejected)
    }

    /// Checks the libraries that a component uses, and then `program` or else all its modules.
    fn build_component(
        &mut self,
        component: ComponentId,
        program: Option<Program>,
        host: &mut dyn Host,
    ) -> Step<Option<Path>> {
        let uses = self.projects.workspace.component(component);
        self.say_all(|this| this.projects.workspace.take_errors(), host);
        let uses = uses.ok_or(Halt::Rejected)?;
        let Some((own, libraries)) = uses.collections.split_last() else { return Ok(None) };
        let main =
            program.and_then(|program| own.members.iter().find(|(name, _)| *name == program.main));
        let (loader, types) = (&self.definitions.library, &self.definitions.types);
        let mut health = libraries.iter().map(|library| loader.check_all(types, library)).max();
        health = health.max(Some(match main {
            Some(&(_, main)) => loader.check_unit(types, main),
            None => loader.check_all(types, own),
        }));
        self.say_all(|this| this.definitions.library.take_reports(), host);
        (health == Some(Health::Sound)).then_some(main.map(|&(_, path)| path)).ok_or(Halt::Rejected)
    }

    /// Runs a program to its end as if it had been compiled, and gives its status.
    pub(super) fn run_program(&mut self, main: Path, host: &mut dyn Host) -> Step<i32> {
        self.definitions.accept_phrase();
        let ran = self.definitions.run_units(&mut self.runner, &[main]);
        let mut fatal = None;
        let mut status_of = |this: &mut Self, ran| match ran {
            Ok(()) => Ok(None),
            Err(Stop::Exit(status)) => Ok(Some(status)),
            Err(Stop::Interrupted) => Err(Halt::Interrupted),
            Err(Stop::Exception(exception)) => {
                fatal.get_or_insert_with(|| this.fatal_error(exception));
                Ok(Some(UNCAUGHT))
            }
        };
        let status = status_of(self, ran).and_then(|status| {
            let ran = self.definitions.run_at_exit(&mut self.runner);
            Ok(status_of(self, ran)?.or(status).unwrap_or(0))
        });
        let flushed = self.runner.runtime_mut().flush_at_exit();
        match fatal.or(flushed.err().map(Doc::text)) {
            Some(text) => {
                self.say(host, Answer::Failure(doc!("Fatal error: exception {}", text)));
                status.map(|_| UNCAUGHT)
            }
            None => status,
        }
    }

    /// The exception in words, and its backtrace if the program asked for one. As in OCaml, it is
    /// `Printexc` that words it only in a program that uses that module.
    fn fatal_error(&mut self, exception: Value) -> Doc {
        let runtime = self.runner.runtime();
        let backtrace: Doc =
            runtime.backtrace.lines().into_iter().map(|line| doc!("@.{}", line)).collect();
        let plain = exceptions::describe(&runtime.heap, exception);
        let library = &self.definitions.library;
        let has_printexc = ["register_printer", "to_string"]
            .iter()
            .any(|name| library.has_defined("Printexc", name));
        let worded = has_printexc.then(|| {
            let exception = Term::Global(self.runner.runtime_mut().heap.keep(exception));
            let to_string =
                Reference::Member(Ident::library("Printexc".into()).into(), "to_string".into());
            let to_string = self
                .definitions
                .link(&mut self.runner, |lowering| lowering.value(to_string))
                .ok()?;
            let text = self.runner.run(&Term::apply(to_string, vec![exception])).ok()?;
            Some(self.runner.runtime().heap.bytes(text).to_vec())
        });
        doc!("{}{}", Doc::text(worded.flatten().unwrap_or(plain)), backtrace)
    }
}
