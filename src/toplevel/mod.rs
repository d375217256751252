//! The persistent environment: run a phrase, answer a directive, print values.
//!
//! A [`Toplevel`] takes source text and hands each [`Answer`] to a [`Host`] as data. It never
//! touches the terminal, and reaches files only through the `System` that it is given.
//!
//! Its state is with a few owners, none of which knows the host: [`Definitions`] (the names in
//! scope), [`Printing`] (how values are shown), [`Explanations`] (what `#why` and its kin answer
//! from), [`Language`] (the calculus in use) and [`Projects`] (the files that are modules).
//! The methods of `Toplevel` take a phrase from one
//! to the next, and say what came of it.

mod answers;
mod calculi;
mod causes;
mod definitions;
mod directives;
mod evaluate;
mod explanations;
mod files;
mod host;
mod language;
mod later_errors;
mod lessons;
mod modules;
mod phrase;
mod printing;
mod projects;
mod query;
mod settings;
mod values;
mod views;

use std::path::Path;
use std::rc::Rc;

pub use definitions::Description;
pub use host::{Answer, Console, Host, PromptStyle, Request};
pub use lessons::{candidate_features, lesson};
pub use projects::{Ending, Loading, Task, TestResult, archived_package};
pub use query::Namespace;
pub use settings::{Audience, Settings};

use self::definitions::Definitions;
use self::directives::{History, Traced};
use self::explanations::Explanations;
use self::files::Files;
use self::language::{Language, Stretch};
use self::phrase::{Halt, Step};
use self::printing::Printing;
use self::projects::Projects;
use crate::compile::Runner;
use crate::control::StopRequest;
use crate::runtime::primitives::exceptions;
use crate::runtime::{self, Stop};
use crate::syntax::{ast, parse};
use crate::system::System;
use crate::text::{Doc, Origin, SourceMap, Span, Spanned, doc};
use crate::typing::{WarningSet, WarningSettings};

/// How many nodes of a type a person is shown.
const READABLE_TYPE_SIZE: usize = 2_000;

pub struct Toplevel {
    settings: Settings,
    stop: StopRequest,
    system: Rc<dyn System>,
    /// Whether results are shown. They aren't in a script, nor in the files that it uses.
    echoes: bool,
    definitions: Definitions,
    runner: Runner,
    printing: Printing,
    traced: Vec<Traced>,
    explanations: Explanations,
    language: Language,
    files: Files,
    projects: Projects,
    history: History,
}

/// How a run of phrases ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Done,
    /// A phrase was rejected or raised an exception, or a directive failed.
    Failed,
    Interrupted,
    /// `#quit` or `exit` asks to end with this status.
    Exit(i32),
}

impl Toplevel {
    /// Fails with one sentence on a setting that makes no sense: `Ill-formed list of warnings.`
    pub fn new(settings: Settings, console: Console) -> Result<Toplevel, Doc> {
        let mut lists = (settings.warnings.iter().map(|list| (list, WarningSet::Active)))
            .chain(settings.fatal_warnings.iter().map(|list| (list, WarningSet::Fatal)));
        let warnings = lists
            .try_fold(WarningSettings::default(), |warnings, (list, set)| {
                warnings.changed(list, set)
            })
            .ok_or(directives::ILL_FORMED_WARNINGS)?;
        let warnings = (settings.alerts.iter())
            .try_fold(warnings, |warnings, list| warnings.with_alerts(list))
            .ok_or("Ill-formed list of alert settings.")?;
        let calculus = settings.calculus.as_deref().map_or(Ok(None), language::named)?;
        let mut definitions = Definitions::new(warnings);
        definitions.env.dialect = settings.dialect;
        definitions.types.set_rectypes(settings.recursive_types);
        let is_person = settings.audience == Audience::Person;
        definitions.types.set_short_paths(settings.short_paths.unwrap_or(is_person));
        if is_person {
            definitions.types.set_print_limit(Some(READABLE_TYPE_SIZE));
        }
        let system = Rc::clone(&console.system);
        let stop = console.stop.clone();
        let projects = Projects::new(&definitions, console.clone());
        let runner = runner(&settings, console, &definitions.sources);
        Ok(Toplevel {
            stop,
            system: Rc::clone(&system),
            echoes: false,
            definitions,
            runner,
            printing: Printing::default(),
            traced: Vec::new(),
            explanations: Explanations::default(),
            language: Language { calculus, ..Language::default() },
            files: Files::new(&settings, system),
            projects,
            history: History::default(),
            settings,
        })
    }

    /// Answers the phrases of `text`, typed at a prompt: its first line is "Line 1".
    ///
    /// As in `ocaml`, all of `text` is parsed first, and its last phrase needs its `;;`. A type
    /// error drops the later phrases; an exception or a failed directive does not.
    pub fn enter(&mut self, text: &[u8], host: &mut dyn Host) -> Outcome {
        self.echoes = true;
        outcome(self.add_source(Origin::Phrase, text, host).and_then(|source| {
            let (mut rest, mut result) = (source.span(), Ok(()));
            while let Some(stretch) =
                self.language.next_stretch(&self.definitions.types, &source, &mut rest)
            {
                match stretch {
                    Stretch::OCaml(span) => {
                        let parser = || parse::phrases(&source, span, directives::takes_source);
                        for phrase in self.parse(host, parser)? {
                            let run = |this: &mut Self, host: &mut dyn Host| {
                                this.run_phrase(&phrase, host)
                            };
                            result = self.exchange(phrase.span(), host, run)?.and(result);
                        }
                    }
                    Stretch::Calculus(mode, phrase) => {
                        let run = |this: &mut Self, host: &mut dyn Host| {
                            this.run_calculus(mode, &phrase, host)
                        };
                        result = self.exchange(phrase.span(), host, run)?.and(result);
                    }
                }
            }
            result
        }))
    }

    /// Answers `text` as `#use` would answer a file that held it.
    pub fn enter_as_file(&mut self, text: &[u8], host: &mut dyn Host) -> Outcome {
        self.echoes = true;
        outcome(self.add_source(Origin::Phrase, text, host).and_then(|source| {
            let run = |this: &mut Self, host: &mut dyn Host| {
                this.run_stretches(&source, source.span(), host)
            };
            self.exchange(source.span(), host, run)?
        }))
    }

    /// Obeys `-open name`.
    pub fn open_module(&mut self, name: &str, host: &mut dyn Host) -> Outcome {
        self.echoes = false;
        let origin = Origin::File("command line".into());
        outcome(self.add_source(origin, name.as_bytes(), host).and_then(|source| {
            let span = source.span().whole_source();
            let name = Spanned::new(definitions::dotted(name).value, span);
            let module = ast::ModuleExpr::new(ast::ModuleExprKind::Name(name), span);
            let kind = ast::StructureItemKind::Open(ast::Open::implied(module, span));
            self.run_definitions(&[ast::StructureItem { kind, span }], host)
        }))
    }

    /// Runs a whole program with no echo of its results, and stops at its first failure.
    pub fn run_script(&mut self, name: &str, text: &[u8], host: &mut dyn Host) -> Outcome {
        self.echoes = false;
        self.files.add_script_folder(Path::new(name));
        outcome(self.run_file(Path::new(name), text, host))
    }

    /// Runs a start-up file as a script, except that what only utop understands is skipped, with
    /// one notice for the whole file.
    pub fn run_start_up(&mut self, path: &Path, text: &[u8], host: &mut dyn Host) -> Outcome {
        self.echoes = false;
        outcome(self.run_start_up_file(path, text, host))
    }

    /// Types a program without running it, and answers with its signature.
    pub fn check(&mut self, name: &str, text: &[u8], host: &mut dyn Host) -> Outcome {
        outcome(self.check_file(Path::new(name), text, host))
    }

    /// Runs the functions given to `at_exit`, and flushes every open channel.
    pub fn finish(&mut self, host: &mut dyn Host) -> Outcome {
        let step = self.guarded(host, |this, host| {
            this.definitions.run_at_exit(&mut this.runner).map_err(|stop| match stop {
                Stop::Exception(exception) => {
                    let text = exceptions::describe(&this.runner.runtime().heap, exception);
                    this.refuse(host, doc!("Fatal error: exception {}", Doc::text(text)))
                }
                other => this.stopped(other, host),
            })
        });
        let flushed = self.runner.runtime_mut().flush_at_exit();
        outcome(step.and_then(|()| {
            flushed.map_err(|text| self.refuse(host, doc!("Fatal error: exception {}", text)))
        }))
    }

    /// Runs one typed phrase. The outer error is one that drops the phrases after it.
    fn exchange(
        &mut self,
        phrase: Span,
        host: &mut dyn Host,
        run: impl FnOnce(&mut Toplevel, &mut dyn Host) -> Step,
    ) -> Step<Step> {
        self.history.begin(phrase);
        let step = run(self, host);
        self.history.end(step.is_ok());
        host.end_phrase();
        match step {
            Ok(()) | Err(Halt::Failed | Halt::Refused) => Ok(step),
            Err(halt @ (Halt::Rejected | Halt::Interrupted | Halt::Exit(_))) => Err(halt),
        }
    }

    /// Passes on an answer, after what the program has printed so far. A script's complaints go to
    /// another stream than its output, which they leave as it is.
    fn say(&mut self, host: &mut dyn Host, mut answer: Answer) {
        if let Answer::Report(report) = &mut answer {
            report.error_style = self.settings.error_style;
        }
        if self.settings.interactive && matches!(answer, Answer::Report(_) | Answer::Refusal(_)) {
            values::settle_standard_formatter(&mut self.runner);
        }
        if self.settings.interactive || matches!(answer, Answer::Shown(_) | Answer::View(_)) {
            self.runner.runtime_mut().world.flush_output();
        }
        self.history.note(&answer);
        host.answer(answer, &self.definitions.sources);
    }

    /// Makes a remark that `ocaml` would not make, if a person is there to read it.
    fn remark(&mut self, host: &mut dyn Host, remark: Doc) {
        if self.settings.audience == Audience::Person {
            self.say(host, Answer::Note(remark));
        }
    }
}

fn runner(settings: &Settings, console: Console, sources: &SourceMap) -> Runner {
    let mut machine = runtime::Settings::new(console.system);
    machine.heap_limit = settings.heap_limit;
    let mut runner = Runner::new(machine, console.stop);
    let backtrace = &mut runner.runtime_mut().backtrace;
    backtrace.sources = sources.clone();
    backtrace.is_wanted_by_toplevel = settings.explain_errors;
    let world = &mut runner.runtime_mut().world;
    world.connect(console.input, console.output, console.errors);
    world.set_arguments(settings.arguments.clone());
    world.interactive = settings.interactive;
    runner
}

fn outcome(step: Step) -> Outcome {
    match step {
        Ok(()) => Outcome::Done,
        Err(Halt::Rejected | Halt::Failed | Halt::Refused) => Outcome::Failed,
        Err(Halt::Interrupted) => Outcome::Interrupted,
        Err(Halt::Exit(status)) => Outcome::Exit(status),
    }
}
