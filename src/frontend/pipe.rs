//! The loop of `ocaml` itself, for input or output that isn't a terminal, and for editors that
//! look for its prompts.
//!
//! Lines are read until one ends a phrase, and are then answered together, numbered from 1.

use std::io::{self, ErrorKind};

use super::options::Options;
use super::phrases::{Pending, has_syntax_error};
use super::printer::Printer;
use super::start_up::Model;
use super::streams::{self, Input, Output};
use super::{FAILURE, OCAML_VERSION, Presenter, files, start_up};
use crate::text::{Doc, doc};
use crate::toplevel::{Outcome, Toplevel};

pub fn run(options: &Options) -> Result<i32, String> {
    let input = Input::default();
    let toplevel = super::start(options.settings.clone(), input.console())?;
    let printer = Printer::new(options, Output::Standard);
    let mut pipe = Pipe { options, input, toplevel, printer, has_read: false };
    let outcome = pipe.converse();
    Ok(super::finish(pipe.toplevel, outcome, &mut pipe.printer))
}

struct Pipe<'a> {
    options: &'a Options,
    input: Input,
    toplevel: &'a mut Toplevel,
    printer: Printer,
    has_read: bool,
}

enum Lines {
    Some(Pending),
    /// The input ended with these.
    Last(Pending),
}

impl Pipe<'_> {
    fn converse(&mut self) -> Outcome {
        let mut complainer = Printer::new(self.options, Output::Errors);
        if let exit @ Outcome::Exit(_) =
            start_up::open_modules(self.options, self.toplevel, &mut complainer)
        {
            return exit;
        }
        if !self.options.no_version {
            let help = Doc::code("#help;;");
            let banner = doc!("OCaml version {}@.Enter {} for help.@.@.", OCAML_VERSION, help);
            Output::Standard.print(self.printer.render(&banner));
        }
        streams::catch_interrupts();
        let mut outcome =
            start_up::run_file(Model::OCaml, self.options, self.toplevel, &mut self.printer);
        while !matches!(outcome, Outcome::Exit(_)) {
            self.printer.end_phrase();
            outcome = match self.read() {
                Ok(Lines::Some(pending)) => self.toplevel.enter(&pending.text, &mut self.printer),
                Ok(Lines::Last(pending)) => self.answer_last(&pending),
                Err(error) if error.kind() == ErrorKind::Interrupted => {
                    streams::take_interrupt();
                    Output::Standard.print("Interrupted.\n");
                    Outcome::Interrupted
                }
                Err(error) => {
                    let reason = files::worded(error);
                    Output::Errors.print(format!("Cannot read standard input: {reason}.\n"));
                    Outcome::Exit(FAILURE)
                }
            };
        }
        outcome
    }

    /// Reads up to a line that ends a phrase, or to the end of the input.
    fn read(&mut self) -> io::Result<Lines> {
        let mut pending = Pending::default();
        loop {
            Output::Standard.print(self.prompt(&pending));
            if !std::mem::replace(&mut self.has_read, true) {
                self.input.decode()?;
            }
            let (before, known) = (pending.text.len(), pending.phrases.len());
            self.input.read_line(&mut pending.text)?;
            pending.scan();
            if !pending.text[before..].ends_with(b"\n") {
                self.printer.echo_end_of_input();
                return Ok(Lines::Last(pending));
            }
            // A syntax error is answered at the next `;;`, even if more follows on its line.
            let mut ended =
                pending.phrases[known..].iter().map(|range| &pending.text[range.clone()]);
            if pending.is_finished() || ended.any(has_syntax_error) {
                return Ok(Lines::Some(pending));
            }
        }
    }

    fn prompt(&self, pending: &Pending) -> &'static str {
        match pending.text.is_empty() {
            _ if self.options.no_prompt => "",
            true => "# ",
            false if self.options.no_continuation_prompt => "",
            false if pending.is_in_comment() => "* ",
            false => "  ",
        }
    }

    /// After a syntax error `ocaml` prompts once more, and only then sees that the input is over.
    fn answer_last(&mut self, pending: &Pending) -> Outcome {
        if pending.is_blank() {
            return Outcome::Exit(0);
        }
        match self.toplevel.enter(&pending.text, &mut self.printer) {
            Outcome::Exit(status) => Outcome::Exit(status),
            _ if pending.is_finished() && !has_syntax_error(&pending.text) => Outcome::Exit(0),
            outcome => outcome,
        }
    }
}
