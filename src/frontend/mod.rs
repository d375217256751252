//! The terminal, the pipe, scripts and editors.
//!
//! Each is a loop that reads text, gives it to the toplevel, and has a [`Presenter`] show the
//! answers in its own way.

#[cfg(target_family = "wasm")]
mod browser;
mod completion;
#[cfg(unix)]
mod emacs;
mod files;
mod help;
#[cfg(unix)]
mod history;
mod options;
mod phrases;
mod pipe;
mod printer;
mod rich;
mod script;
mod start_up;
mod streams;
mod tasks;
#[cfg(unix)]
mod terminal;
#[cfg(unix)]
mod unix;

use std::ffi::OsString;

#[cfg(unix)]
pub use unix::main;

#[cfg(target_family = "wasm")]
use self::browser as platform;
use self::options::{Command, Mode};
use self::streams::Output;
#[cfg(unix)]
use self::unix as platform;
use crate::text::SourceMap;
use crate::toplevel::{Answer, Console, Host, Outcome, Request, Settings, Toplevel};

/// The release of OCaml whose language and messages these are.
const OCAML_VERSION: &str = "5.3.0";

/// The status after a mistake on the command line or in a script.
const FAILURE: i32 = 2;

/// Obeys a command line, and gives the status to exit with.
fn run(arguments: Vec<OsString>) -> i32 {
    options::parse(arguments).and_then(obey).unwrap_or_else(|complaint| {
        Output::Errors.print(format!(
            "mutop: {complaint}
{}",
            options::USAGE
        ));
        FAILURE
    })
}

/// The part of a [`Host`] in which the front ends differ.
trait Presenter {
    fn present(&mut self, answer: Answer, sources: &SourceMap);

    fn end_phrase(&mut self) {}

    fn width(&self) -> Option<usize> {
        None
    }

    fn request(&mut self, request: Request) {
        if let Some(help) = help::help(request) {
            self.present(Answer::Shown(help), &SourceMap::new());
        }
    }
}

impl<P: Presenter> Host for P {
    fn answer(&mut self, answer: Answer, sources: &SourceMap) {
        self.present(answer, sources);
    }

    fn end_phrase(&mut self) {
        Presenter::end_phrase(self);
    }

    fn width(&self) -> Option<usize> {
        Presenter::width(self)
    }

    fn request(&mut self, request: Request) {
        Presenter::request(self, request);
    }
}

fn welcome() -> String {
    format!("Welcome to mutop {} (OCaml {OCAML_VERSION})", env!("CARGO_PKG_VERSION"))
}

/// Fails with a complaint about the command line.
fn obey(command: Command) -> Result<i32, String> {
    let options = match command {
        Command::Print(text) => {
            Output::Standard.print(text);
            return Ok(0);
        }
        Command::Run(options) => options,
    };
    match &options.mode {
        Mode::Interactive => platform::converse(&options),
        Mode::Emacs => platform::serve_emacs(&options),
        Mode::Project(task) => tasks::run(task, &options),
        Mode::Script(script) => script::run(script, &options),
    }
}

/// The toplevel is never dropped: that would visit every node, and the system frees it at once.
fn start(settings: Settings, console: Console) -> Result<&'static mut Toplevel, String> {
    let toplevel = Toplevel::new(settings, console).map_err(|complaint| complaint.to_line())?;
    Ok(Box::leak(Box::new(toplevel)))
}

/// Ends a toplevel whose last run had `outcome`, and gives the status to exit with.
fn finish(toplevel: &mut Toplevel, outcome: Outcome, host: &mut dyn Host) -> i32 {
    let status = |outcome| match outcome {
        Outcome::Done => None,
        Outcome::Failed | Outcome::Interrupted => Some(FAILURE),
        Outcome::Exit(status) => Some(status),
    };
    status(toplevel.finish(host)).or(status(outcome)).unwrap_or(0)
}
