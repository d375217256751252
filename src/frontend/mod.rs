//! The terminal, the pipe, scripts and editors.
//!
//! Each is a loop that reads text, gives it to the toplevel, and has a [`Presenter`] show the
//! answers in its own way.

mod completion;
mod emacs;
mod files;
mod history;
mod options;
mod phrases;
mod pipe;
mod printer;
mod rich;
mod script;
mod start_up;
mod streams;
mod terminal;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use self::options::{Command, Mode};
use self::streams::Output;
use crate::system::{System, Unix};
use crate::text::SourceMap;
use crate::toplevel::{Answer, Console, Host, Outcome, Request, Settings, Toplevel};

/// The release of OCaml whose language and messages these are.
const OCAML_VERSION: &str = "5.3.0";

/// The status after a mistake on the command line or in a script.
const FAILURE: i32 = 2;

/// Dropping a tree recurses as deep as the tree, and can't grow the stack as the passes do.
/// Only the pages that are touched cost memory.
const STACK: usize = 512 << 20;

/// Runs mutop as the process's command line asks.
pub fn main() -> ExitCode {
    streams::survive_oversized_files();
    // Under `ulimit -v`, most of the address space is for the running program.
    let share = Unix.address_space_limit().and_then(|space| usize::try_from(space / 8).ok());
    // Not a new thread, which a signal would not wake from its read.
    let status = stacker::grow(share.map_or(STACK, |share| share.min(STACK)), || {
        let command = options::parse(std::env::args_os().collect());
        command.and_then(obey).unwrap_or_else(|complaint| {
            Output::Errors.print(format!("mutop: {complaint}\n{}", options::USAGE));
            FAILURE
        })
    });
    ExitCode::from(status as u8)
}

/// The part of a [`Host`] in which the front ends differ.
trait Presenter {
    fn present(&mut self, answer: Answer, sources: &SourceMap);

    fn end_phrase(&mut self) {}

    fn width(&self) -> Option<usize> {
        None
    }

    fn request(&mut self, request: Request) {
        if let Some(help) = terminal::help(request) {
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
    let at_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    match &options.mode {
        Mode::Interactive if at_terminal && !options.wants_plain_prompts() => {
            terminal::run(&options)
        }
        Mode::Interactive => pipe::run(&options),
        Mode::Emacs => emacs::run(&options),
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
