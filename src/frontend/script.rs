//! Running or checking one whole program.

use std::path::{Component, Path};

use serde_json::{Value, json};

use super::options::{Options, Script};
use super::printer::Printer;
use super::streams::{Input, Output};
use super::{Presenter, files, start_up};
use crate::syntax::source_file::{self, Unreadable};
use crate::system::Native;
use crate::text::{Doc, Location, SourceMap, Span};
use crate::toplevel::{Answer, Host, Outcome};

pub fn run(script: &Script, options: &Options) -> Result<i32, String> {
    if !options.json {
        return run_with(script, options, &mut Printer::new(options, Output::Errors));
    }
    let mut verdict = Verdict::default();
    let status = run_with(script, options, &mut verdict)?;
    let later = match verdict.later_errors.is_empty() {
        true => String::new(),
        false => format!(", \"later_errors\": {}", json!(verdict.later_errors)),
    };
    Output::Standard.print(format!("{{\"error\": {}{later}}}\n", verdict.error));
    Ok(status)
}

pub fn run_with(script: &Script, options: &Options, host: &mut dyn Host) -> Result<i32, String> {
    let input = Input::default();
    let toplevel = super::start(options.settings.clone(), input.console())?;
    let (name, text) = match script {
        Script::File(path) => (shown_name(path, options), source_file::read(&Native, path)),
        Script::StandardInput => ("(stdin)".into(), files::read_text(input)),
        Script::Text(text) => ("(command-line input)".into(), Ok(text.clone())),
    };
    let opened = start_up::open_modules(options, toplevel, host);
    let outcome = match text {
        _ if opened != Outcome::Done => opened,
        Ok(text) if options.check => toplevel.check(&name, &text, host),
        Ok(text) => toplevel.run_script(&name, &text, host),
        Err(error) => {
            host.answer(Answer::Refusal(unreadable(&name, error)), &SourceMap::new());
            Outcome::Failed
        }
    };
    Ok(super::finish(toplevel, outcome, host))
}

/// `ocaml` calls the script `a.ml` `./a.ml`, while `ocamlc` leaves the name alone.
fn shown_name(path: &Path, options: &Options) -> String {
    let is_bare = matches!(path.components().next(), Some(Component::Normal(_)));
    format!("{}{}", if is_bare && !options.check { "./" } else { "" }, path.display())
}

fn unreadable(name: &str, error: Unreadable) -> Doc {
    Doc::text(match error.is_missing() {
        true => format!("Cannot find file {name}."),
        false => format!("Cannot read {name}: {error}."),
    })
}

/// The errors of a check, as JSON.
#[derive(Default)]
struct Verdict {
    error: Value,
    later_errors: Vec<Value>,
}

impl Presenter for Verdict {
    fn present(&mut self, answer: Answer, sources: &SourceMap) {
        let place = |span: Span| {
            let Location { line, column, end_line, end_column, .. } = sources.locate(span)?;
            Some([line, column, end_line, end_column])
        };
        let error = |message: Doc, span: Span| {
            // Until better ones come, the place of the error is its only suspect.
            let suspects = Vec::from_iter(place(span));
            let message = message.to_string();
            json!({ "message": message.trim_end(), "span": place(span), "suspects": suspects, "fix": null })
        };
        match answer {
            Answer::Report(report) if report.is_error() && self.error.is_null() => {
                self.error = error(report.headline(), report.span);
            }
            Answer::Report(report) if report.is_error() => {
                self.later_errors.push(error(report.headline(), report.span));
            }
            Answer::Failure(message) | Answer::Refusal(message) if self.error.is_null() => {
                self.error = error(message, Span::NONE);
            }
            Answer::Suspects(spans) if self.error.is_object() && !spans.is_empty() => {
                self.error["suspects"] = json!(Vec::from_iter(spans.into_iter().filter_map(place)));
            }
            Answer::Fix(fix) if self.error.is_object() && fix.mends_all => {
                self.error["fix"] = json!({ "span": place(fix.span), "text": fix.text });
            }
            _ => {}
        }
    }
}
