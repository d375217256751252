//! `-test`: each test runs as a program of its own, in a copy of what dune would put in `_build`.
//!
//! All tests share one checking of the project. Where the system has processes, each then runs in
//! a fork, so that no `exec`, signal or crash of one can reach the others. Elsewhere each runs here,
//! and the machine is replaced after it. Either way its results come back through files.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use super::scratch::Scratch;
use crate::project::{Project, Run, Test, Trial};
use crate::runtime::primitives::testing::{TestCase, Tests};
use crate::system::{self, File, Posix, ProcessStatus, Signal, Waiting};
use crate::text::{Doc, Report, SourceMap, Span, doc};
use crate::toplevel::phrase::{Halt, Step};
use crate::toplevel::{Answer, Host, Request, Toplevel, runner};
use crate::types;

/// The status with which a test's process says that it was stopped, as a shell has it for Ctrl-C.
const STOPPED: i32 = 130;
/// A second Ctrl-C within this time gives up on all the tests.
const IMPATIENCE: Duration = Duration::from_secs(1);
/// A test that ignores its time limit this often in a row is not going to stop by itself.
const MOST_TIMEOUTS: usize = 2;
/// OUnit and QCheck stop a case at the time limit themselves, and are given this long to do so.
const GRACE: Duration = Duration::from_secs(1);
const KILL: Signal = Signal(-7);

pub struct TestResult {
    pub name: String,
    pub ending: Ending,
    /// What it printed on both of its channels, under `Settings::captures_tests`.
    pub output: Vec<u8>,
    /// What OUnit and QCheck said of each case.
    pub cases: Vec<TestCase>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Passed,
    /// With a status other than 0.
    Exited(i32),
    WrongOutput,
    Killed,
    /// By Ctrl-C, or by its time limit.
    Stopped,
    /// It could not be built.
    NotRun,
}

impl Toplevel {
    pub(super) fn test(
        &mut self,
        project: &Project,
        results: &mut Vec<TestResult>,
        host: &mut dyn Host,
    ) -> Step {
        let tests = project.tests_here();
        if tests.is_empty() && self.projects.workspace.root().is_some_and(|root| root.is_plain) {
            let message = doc!(
                "This folder has no dune file,@ and no source named test.ml, test_*.ml or *_test.ml."
            );
            return Err(self.reject(host, Report::error(Span::NONE, message)));
        }
        for Test { name, span, trial } in tests {
            let mut result =
                TestResult { name, ending: Ending::NotRun, output: Vec::new(), cases: Vec::new() };
            let step = match trial {
                Trial::Impossible(reason) => Err(self.reject(host, *reason)),
                Trial::Compare { expected, found } => {
                    result.ending = self.compare(&result.name, span, &expected, &found, host);
                    Ok(())
                }
                Trial::Run(run) => self.run_test(project, &run, span, &mut result, host),
            };
            results.push(result);
            if step == Err(Halt::Interrupted) {
                return step;
            }
        }
        if results.iter().all(|result| result.ending == Ending::Passed) {
            Ok(())
        } else {
            Err(Halt::Failed)
        }
    }

    fn run_test(
        &mut self,
        project: &Project,
        run: &Run,
        span: Span,
        result: &mut TestResult,
        host: &mut dyn Host,
    ) -> Step {
        let main = self.build_program(run.program, host)?;
        let attempt = Scratch::new(&self.system).and_then(|scratch| {
            let ending = furnish(&scratch, project, run)
                .and_then(|folder| self.run_apart(main, run, &folder, &scratch));
            let printed = scratch.read("output");
            result.output = [&printed[..], &scratch.read("errors")].concat();
            result.cases = read_journal(&scratch.read("cases"));
            scratch.remove();
            Ok((ending?, printed))
        });
        let (step, printed) = attempt.map_err(|error| {
            let message = doc!(
                "Test {} cannot be run in a temporary folder:@ {}.",
                Doc::code(&result.name[..]),
                error.in_plain_words()
            );
            self.reject(host, Report::error(span, message))
        })?;
        result.ending = step.unwrap_or(Ending::Stopped);
        let how = match (result.ending, &run.expected) {
            (Ending::Passed, Some(expected)) => {
                result.ending = self.compare(&result.name, span, expected, &printed, host);
                return Ok(());
            }
            (Ending::Exited(status), _) => format!("exited with code {status}"),
            (Ending::Killed, _) => "was killed by a signal".into(),
            (Ending::Stopped, _) => "was stopped".into(),
            _ => return Ok(()),
        };
        self.reject(
            host,
            Report::error(span, doc!("Test {} {}.", Doc::code(&result.name[..]), how)),
        );
        step.map(drop)
    }

    /// Fails within if the user has given up on all the tests.
    fn run_apart(
        &mut self,
        main: types::Path,
        run: &Run,
        folder: &Path,
        scratch: &Scratch,
    ) -> system::Result<Step<Ending>> {
        let system = Rc::clone(&self.system);
        let Ok(posix) = system.posix() else {
            let before = system.current_folder()?;
            let status = self.run_here(main, run, folder, scratch);
            self.runner =
                runner(&self.settings, self.projects.console.clone(), &self.definitions.sources);
            self.definitions.forget_runs();
            system.set_current_folder(&before)?;
            return Ok(Ok(ending(status?)));
        };
        match posix.fork_dependent()? {
            Some((process, _lifeline)) => self.attend(posix, process, scratch),
            None => posix.exit_at_once(self.run_here(main, run, folder, scratch).unwrap_or(1)),
        }
    }

    /// Gives the status that a process would exit with.
    fn run_here(
        &mut self,
        main: types::Path,
        run: &Run,
        folder: &Path,
        scratch: &Scratch,
    ) -> system::Result<i32> {
        let console = &self.projects.console;
        let is_captured = self.settings.captures_tests;
        let output = match is_captured || run.expected.is_some() {
            true => scratch.create(Path::new("output"))?,
            false => Rc::clone(&console.output),
        };
        let errors = if is_captured {
            scratch.create(Path::new("errors"))?
        } else {
            Rc::clone(&console.errors)
        };
        self.system.set_current_folder(folder)?;
        for (name, value) in &run.environment {
            self.system.set_variable(name.as_bytes(), value.as_bytes())?;
        }
        let world = &mut self.runner.runtime_mut().world;
        let listener = Some(journal(scratch.create(Path::new("cases"))?));
        world.tests = Tests { listener, time_limit: self.settings.test_time_limit };
        world.connect(scratch.open("input")?, output, Rc::clone(&errors));
        world.set_arguments(run.arguments.iter().map(|word| word.clone().into_bytes()).collect());
        let status =
            self.guarded(&mut TestErrors(errors), |this, host| this.run_program(main, host));
        Ok(status.unwrap_or_else(|halt| if halt == Halt::Interrupted { STOPPED } else { 2 }))
    }

    /// Waits for a test's process, and passes Ctrl-C on to it. So it does when the time limit has
    /// passed without a case ending.
    fn attend(
        &self,
        posix: &dyn Posix,
        process: i32,
        scratch: &Scratch,
    ) -> system::Result<Step<Ending>> {
        let system = &self.system;
        let (mut since, mut timeouts) = (system.now(), 0);
        let (mut last_interrupt, mut progress) = (None, 0);
        let mut pause = Duration::from_micros(200);
        loop {
            match posix.wait(process, Waiting { returns_at_once: true, reports_stops: false })? {
                Some((_, ProcessStatus::Exited(status))) => return Ok(Ok(ending(status))),
                Some(_) if timeouts > 0 || last_interrupt.is_some() => {
                    return Ok(Ok(Ending::Stopped));
                }
                Some(_) => return Ok(Ok(Ending::Killed)),
                None => {}
            }
            let now = system.now();
            let size = scratch.size("cases");
            if std::mem::replace(&mut progress, size) != size {
                (since, timeouts) = (now, 0);
            }
            // The signals go to the test's group, which has whatever it has started.
            if self.stop.take_interrupt() {
                if last_interrupt
                    .replace(now)
                    .is_some_and(|last| now.saturating_sub(last) < IMPATIENCE)
                {
                    posix.send_signal(-process, KILL)?;
                    return Ok(Err(Halt::Interrupted));
                }
                posix.send_signal(-process, Signal::INTERRUPT)?;
            } else if self
                .settings
                .test_time_limit
                .is_some_and(|limit| now.saturating_sub(since) > limit + GRACE)
            {
                (since, timeouts) = (now, timeouts + 1);
                posix.send_signal(
                    -process,
                    if timeouts > MOST_TIMEOUTS { KILL } else { Signal::INTERRUPT },
                )?;
            }
            // A signal only cuts the pause short.
            system.sleep(pause).ok();
            pause = (pause + pause / 8).min(Duration::from_millis(20));
        }
    }

    /// Shows the first line that differs. As for dune, the kind of line ending is no difference.
    fn compare(
        &mut self,
        name: &str,
        span: Span,
        expected: &[u8],
        found: &[u8],
        host: &mut dyn Host,
    ) -> Ending {
        let lines = |text: &[u8]| -> Vec<Vec<u8>> {
            let lines = text.split(|&byte| byte == b'\n');
            lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line).to_vec()).collect()
        };
        let (expected, found) = (lines(expected), lines(found));
        if expected == found {
            return Ending::Passed;
        }
        let index = expected.iter().zip(&found).take_while(|(one, other)| one == other).count();
        let shown = |lines: &[Vec<u8>]| match lines.get(index) {
            Some(line) if !line.is_empty() || index + 1 < lines.len() => Doc::code(Doc::text(line)),
            Some(_) => doc!("the end"),
            None => doc!("the end, without a newline"),
        };
        let report = Report::error(
            span,
            doc!(
                "Test {} differs from what is expected at line {}.",
                Doc::code(name),
                (index + 1).to_string()
            ),
        );
        self.reject(
            host,
            report
                .hint(doc!("Expected: {}", shown(&expected)))
                .hint(doc!("Found:    {}", shown(&found))),
        );
        Ending::WrongOutput
    }
}

/// Lays out a test's files, and gives the folder that it starts in.
fn furnish(scratch: &Scratch, project: &Project, run: &Run) -> system::Result<PathBuf> {
    let root = Path::new("project");
    let build = root.join("_build/default");
    // A file outside the project is not copied, by dune either.
    let is_inside = |file: &Path| file.is_relative() && !file.starts_with("..");
    run.files
        .iter()
        .filter(|(file, _)| is_inside(file))
        .try_for_each(|(file, contents)| scratch.write(&build.join(file), contents))?;
    // From `_build/default`, two folders up are the sources. They are many, so only a test that
    // could be going there gets them.
    if run.files.iter().any(|(_, contents)| contents.windows(5).any(|text| text == b"../..")) {
        project
            .all_sources()
            .into_iter()
            .try_for_each(|(file, contents)| scratch.write(&root.join(file), &contents))?;
    }
    scratch.write(Path::new("input"), &run.input)?;
    scratch.make_folder(&build.join(&run.folder))
}

/// A line for each case is written as it ends, so that a test that is killed loses none.
fn journal(file: Rc<dyn File>) -> Box<dyn Fn(TestCase)> {
    Box::new(move |TestCase { name, verdict, message }| {
        file.write(format!("{}\n", serde_json::json!([name, verdict, message])).as_bytes()).ok();
    })
}

fn read_journal(lines: &[u8]) -> Vec<TestCase> {
    let cases = serde_json::Deserializer::from_slice(lines)
        .into_iter::<[String; 3]>()
        .map_while(Result::ok);
    cases.map(|[name, verdict, message]| TestCase { name, verdict, message }).collect()
}

fn ending(status: i32) -> Ending {
    match status & 0xff {
        0 => Ending::Passed,
        STOPPED => Ending::Stopped,
        status => Ending::Exited(status),
    }
}

/// Puts what is said of a running test, which is how it died, on the test's own error channel.
struct TestErrors(Rc<dyn File>);

impl Host for TestErrors {
    fn answer(&mut self, answer: Answer, sources: &SourceMap) {
        let text = match answer {
            Answer::Failure(text) => format!("{text}\n"),
            Answer::Report(report) => report.to_doc(sources).to_string(),
            _ => return,
        };
        self.0.write(text.as_bytes()).ok();
    }

    fn end_phrase(&mut self) {}

    fn width(&self) -> Option<usize> {
        None
    }

    fn request(&mut self, _: Request) {}
}
