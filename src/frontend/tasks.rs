//! `-build`, `-test` and `-exec`, and the JSON that a grader gets of the first two.

use serde_json::{Value, json};

use super::options::Options;
use super::printer::Printer;
use super::streams::{self, Input, Output};
use super::{Presenter, start_up};
use crate::text::{Location, SourceMap};
use crate::toplevel::{Answer, Ending, Host, Outcome, Task, TestResult};

/// What dune exits with when anything fails.
const FAILED: i32 = 1;

pub fn run(task: &Task, options: &Options) -> Result<i32, String> {
    let mut results = Vec::new();
    if !options.json {
        return run_with(task, options, &mut results, &mut Printer::for_batch(options));
    }
    let mut findings = Findings::default();
    let status = run_with(task, options, &mut results, &mut findings)?;
    let mut verdict =
        json!({ "ok": status == 0, "errors": findings.errors, "warnings": findings.warnings });
    if matches!(task, Task::Test) {
        verdict["tests"] = results.iter().map(test_as_json).collect();
    }
    Output::Standard.print(format!("{verdict}\n"));
    Ok(status)
}

pub fn run_with(
    task: &Task,
    options: &Options,
    results: &mut Vec<TestResult>,
    host: &mut dyn Host,
) -> Result<i32, String> {
    let root = match start_up::project_root(options) {
        Ok(Some(root)) => root,
        Ok(None) => return Ok(refuse("There is no dune project here, and no source file.", host)),
        Err(complaint) => return Ok(refuse(&complaint, host)),
    };
    let mut settings = options.settings.clone();
    settings.short_paths = settings.short_paths.or(Some(true));
    settings.captures_tests = options.json;
    let toplevel = super::start(settings, Input::default().console())?;
    if matches!(task, Task::Test) {
        streams::catch_interrupts();
    }
    Ok(match toplevel.carry_out(task, root, results, host) {
        Outcome::Done => 0,
        Outcome::Failed | Outcome::Interrupted => FAILED,
        Outcome::Exit(status) => status,
    })
}

fn refuse(complaint: &str, host: &mut dyn Host) -> i32 {
    host.answer(Answer::Refusal(complaint.into()), &SourceMap::new());
    FAILED
}

#[derive(Default)]
struct Findings {
    errors: Vec<Value>,
    warnings: Vec<Value>,
}

impl Presenter for Findings {
    fn present(&mut self, answer: Answer, sources: &SourceMap) {
        let (list, message, place) = match answer {
            Answer::Report(report) => {
                let list = if report.is_error() { &mut self.errors } else { &mut self.warnings };
                (list, report.headline(), sources.locate(report.span))
            }
            Answer::Failure(message) | Answer::Refusal(message) => {
                (&mut self.errors, message, None)
            }
            _ => return,
        };
        let span = |Location { line, column, end_line, end_column, .. }| {
            [line, column, end_line, end_column]
        };
        let file = place.and_then(|place| place.file).map(|file| file.as_str());
        list.push(json!({ "file": file, "span": place.map(span), "message": message.to_string().trim_end() }));
    }
}

fn test_as_json(result: &TestResult) -> Value {
    let (verdict, status) = match result.ending {
        Ending::Passed => ("passed", Some(0)),
        Ending::Exited(status) => ("failed", Some(status)),
        Ending::WrongOutput => ("failed", Some(0)),
        Ending::Killed => ("failed", None),
        Ending::Stopped => ("stopped", None),
        Ending::NotRun => ("not_run", None),
    };
    let cases = result
        .cases
        .iter()
        .map(|case| json!({ "name": case.name, "verdict": case.verdict, "message": case.message }));
    json!({
        "name": result.name,
        "verdict": verdict,
        "exit_code": status,
        "output": String::from_utf8_lossy(&result.output),
        "cases": Value::from_iter(cases),
    })
}
