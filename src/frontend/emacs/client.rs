//! What goes to Emacs: replies, answers, and the output of programs, each as whole lines.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::rc::Rc;
use std::{mem, process};

use crate::frontend::streams::{Output, STOP};
use crate::frontend::{FAILURE, Presenter, rich};
use crate::system::{self, Unix};
use crate::text::{Origin, Report, SourceMap};
use crate::toplevel::{Answer, Console};

#[derive(Clone, Default)]
pub struct Client(Rc<RefCell<Conversation>>);

#[derive(Default)]
struct Conversation {
    diversion: Option<Diversion>,
    /// Output must follow `accept:`, which waits so that it can tell where an error is.
    owes_acceptance: bool,
    /// The phrase being run, and how many characters of the input come before it.
    phrase: (String, usize),
    /// What has been written of the current line, for each [`Output`].
    unfinished: [Vec<u8>; 2],
}

/// What a command run by `Sys.command` prints would break the protocol. So the process's standard
/// output and error go to a file, from which they are passed on.
struct Diversion {
    emacs: File,
    printed: File,
}

struct Channel(Client, Output);

/// The standard input of programs, which is always at its end.
struct NoInput;

impl Client {
    pub fn console(&self) -> Console {
        let channel = |output| Rc::new(Channel(self.clone(), output));
        let (output, errors) = (channel(Output::Standard), channel(Output::Errors));
        Console {
            system: Rc::new(Unix),
            input: Rc::new(NoInput),
            output,
            errors,
            stop: STOP.clone(),
        }
    }

    pub fn divert_subprocesses(&self) -> io::Result<()> {
        let emacs = io::stdout().as_fd().try_clone_to_owned()?.into();
        let file = tempfile::Builder::new().append(true).tempfile()?;
        self.0.borrow_mut().diversion = Some(Diversion { emacs, printed: file.reopen()? });
        nix::unistd::dup2_stdout(&file)?;
        Ok(nix::unistd::dup2_stderr(&file)?)
    }

    pub fn send(&self, command: &str, argument: impl AsRef<[u8]>) {
        self.0.borrow_mut().send(command, argument.as_ref());
    }

    pub fn begin_input(&self) {
        self.0.borrow_mut().owes_acceptance = true;
    }

    pub fn begin_phrase(&self, phrase: &str, characters_before: usize) {
        self.0.borrow_mut().phrase = (phrase.into(), characters_before);
    }

    /// Sends all that is owed, even lines that have no end.
    pub fn flush(&self) {
        let mut conversation = self.0.borrow_mut();
        conversation.catch_up();
        for output in [Output::Standard, Output::Errors] {
            if !conversation.unfinished[output as usize].is_empty() {
                conversation.write(output, b"\n");
            }
        }
    }
}

impl Conversation {
    fn send(&mut self, command: &str, argument: &[u8]) {
        let line = [command.as_bytes(), b":", argument, b"\n"].concat();
        match &mut self.diversion {
            Some(Diversion { emacs, .. }) => {
                emacs.write_all(&line).unwrap_or_else(|_| process::exit(FAILURE));
            }
            None => Output::Standard.print(line),
        }
    }

    /// Sends what must come before any new output.
    fn catch_up(&mut self) {
        if mem::take(&mut self.owes_acceptance) {
            self.send("accept", b"");
        }
        let mut printed = Vec::new();
        if let Some(diversion) = &mut self.diversion {
            let _ = diversion.printed.read_to_end(&mut printed);
        }
        self.write(Output::Standard, &printed);
    }

    /// Has Emacs underline the place of `report`, if that is in the input.
    fn mark(&mut self, report: &Report, sources: &SourceMap) {
        let (phrase, before) = &self.phrase;
        if let Some(source) = sources.source(report.span)
            && source.origin() == Origin::Phrase
            && source.bytes() == phrase.as_bytes()
        {
            let characters =
                |bytes| before + phrase.char_indices().take_while(|(at, _)| *at < bytes).count();
            let range = source.range_of(report.span);
            let place = format!("{},{}", characters(range.start), characters(range.end));
            self.send("accept", place.as_bytes());
            self.owes_acceptance = false;
        }
    }

    fn write(&mut self, output: Output, bytes: &[u8]) {
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            let line = &mut self.unfinished[output as usize];
            line.extend(piece);
            if line.pop_if(|last| *last == b'\n').is_some() {
                let line = mem::take(line);
                self.send(if output == Output::Standard { "stdout" } else { "stderr" }, &line);
            }
        }
    }
}

impl system::File for NoInput {
    fn read(&self, _: &mut [u8]) -> system::Result<usize> {
        Ok(0)
    }
}

impl system::File for Channel {
    fn write(&self, bytes: &[u8]) -> system::Result<usize> {
        let Channel(Client(conversation), output) = self;
        conversation.borrow_mut().catch_up();
        conversation.borrow_mut().write(*output, bytes);
        Ok(bytes.len())
    }
}

impl Presenter for Client {
    fn present(&mut self, answer: Answer, sources: &SourceMap) {
        let mut conversation = self.0.borrow_mut();
        let output = match &answer {
            Answer::Report(report) if report.is_error() => {
                conversation.mark(report, sources);
                Output::Errors
            }
            Answer::Report(_) => Output::Errors,
            _ => Output::Standard,
        };
        conversation.catch_up();
        conversation.write(output, rich::plain(&answer, sources).as_bytes());
    }
}
