//! The protocol of `utop.el`: lines of `command:argument`, both ways.
//!
//! A command that carries text is followed by a `data:` line for each line of it, and by `end:`.

use std::cell::RefCell;
use std::io::{self, ErrorKind, Write};
use std::rc::Rc;

use super::completion::{Context, common_prefix};
use super::history::History;
use super::options::Options;
use super::phrases::Pending;
use super::streams::{self, Input, Output};
use super::{OCAML_VERSION, Presenter, rich, start_up};
use crate::text::{Origin, Report, SourceMap};
use crate::toplevel::{Answer, Audience, Console, Outcome, Settings, Toplevel};

pub fn run(options: &Options) -> Result<i32, String> {
    let client = Client::default();
    let console = Console {
        input: Box::new(io::empty()),
        output: Box::new(client.channel(Output::Standard)),
        errors: Box::new(client.channel(Output::Errors)),
    };
    let settings =
        Settings { audience: Audience::Person, explain_errors: true, ..options.settings.clone() };
    let toplevel = super::start(settings, console)?;
    streams::catch_interrupts();
    let (input, history) = (Input::default(), History::load());
    let mut server = Server { toplevel, client, input, history, skipped: Vec::new() };
    let outcome = server.serve(options);
    let status = super::finish(server.toplevel, outcome, &mut server.client);
    server.client.end_lines();
    Ok(status)
}

struct Server {
    toplevel: &'static mut Toplevel,
    client: Client,
    input: Input,
    history: History,
    /// The text that each step back through the history replaced, as it was edited.
    skipped: Vec<String>,
}

impl Server {
    fn serve(&mut self, options: &Options) -> Outcome {
        send("protocol-version", "1");
        send("phrase-terminator", ";;");
        if !options.no_version {
            let version = env!("CARGO_PKG_VERSION");
            send("stdout", format!("Welcome to mutop {version} (OCaml {OCAML_VERSION})"));
            send("stdout", "");
        }
        let mut outcome = start_up::run(options, self.toplevel, &mut self.client);
        self.prompt();
        while !matches!(outcome, Outcome::Exit(_)) {
            outcome = self.obey().unwrap_or(Outcome::Exit(0));
        }
        outcome
    }

    /// Reads and obeys one command. None at the end of the input.
    fn obey(&mut self) -> Option<Outcome> {
        let (command, argument) = self.receive()?;
        match command.as_str() {
            "input" | "input-multi" => {
                let text = self.receive_text()?;
                let has = |flag: &str| argument.split(',').any(|given| given == flag);
                if has("allow-incomplete") && !Pending::of(&text).is_finished() {
                    send("continue", "");
                    return Some(Outcome::Done);
                }
                if has("add-to-history") && !text.trim().is_empty() {
                    self.history.add(text.trim_end());
                }
                return Some(self.answer(text));
            }
            "complete" | "complete-company" => {
                let text = self.receive_text()?;
                self.complete(&text, command == "complete");
            }
            "history-prev" | "history-next" => {
                let text = self.receive_text()?;
                self.recall(text, command == "history-prev");
            }
            // Each entry is saved as it is entered.
            "save-history" => {}
            "require" => {
                send("stderr", format!("mutop has no packages: {argument} is not loaded."))
            }
            "exit" => return Some(Outcome::Exit(argument.parse().unwrap_or(0))),
            _ => send("stderr", format!("mutop does not know the command \"{command}\".")),
        }
        Some(Outcome::Done)
    }

    fn answer(&mut self, mut text: String) -> Outcome {
        if !Pending::of(&text).is_finished() {
            text.push_str(";;");
        }
        self.client.0.borrow_mut().owes_acceptance = true;
        let mut outcome = Outcome::Done;
        for range in Pending::of(&text).all_phrases() {
            self.client.0.borrow_mut().phrase =
                (text[..range.start].chars().count(), text[range.clone()].into());
            outcome = self.toplevel.enter(text[range].as_bytes(), &mut self.client);
            if matches!(outcome, Outcome::Exit(_) | Outcome::Interrupted) {
                break;
            }
        }
        self.client.0.borrow_mut().accept();
        if !matches!(outcome, Outcome::Exit(_)) {
            self.prompt();
        }
        outcome
    }

    fn prompt(&mut self) {
        self.skipped.clear();
        self.client.end_lines();
        self.history.take_warning().iter().for_each(|warning| send("stderr", warning));
        send("prompt", "");
    }

    fn complete(&mut self, text: &str, may_extend: bool) {
        let context = Context::at_end_of(text);
        let candidates = context.candidates(self.toplevel);
        let extension = common_prefix(&candidates).get(context.prefix.len()..).unwrap_or_default();
        if may_extend && !extension.is_empty() {
            return send("completion-word", extension);
        }
        send("completion-start", "");
        candidates.iter().for_each(|candidate| send("completion", &*candidate.text));
        send("completion-stop", "");
    }

    fn recall(&mut self, current: String, goes_back: bool) {
        let entry = match goes_back {
            true => self.history.entries.iter().rev().nth(self.skipped.len()).cloned(),
            false => self.skipped.pop(),
        };
        let Some(entry) = entry else { return send("history-bound", "") };
        self.skipped.extend(goes_back.then_some(current));
        entry.split('\n').for_each(|line| send("history-data", line));
        send("history-end", "");
    }

    fn receive(&self) -> Option<(String, String)> {
        let mut line = Vec::new();
        // An interrupt that comes between phrases has nothing to stop.
        while let Err(error) = self.input.read_line(&mut line) {
            (error.kind() == ErrorKind::Interrupted).then(streams::take_interrupt)?;
        }
        streams::take_interrupt();
        let line = String::from_utf8_lossy(line.strip_suffix(b"\n")?);
        let (command, argument) = line.split_once(':').unwrap_or((&line, ""));
        Some((command.into(), argument.into()))
    }

    fn receive_text(&self) -> Option<String> {
        let mut lines = Vec::new();
        loop {
            match self.receive()? {
                (command, line) if command == "data" => lines.push(line),
                _ => return Some(lines.join("\n")),
            }
        }
    }
}

/// The way to Emacs, for both answers and the output of programs.
#[derive(Clone, Default)]
struct Client(Rc<RefCell<Conversation>>);

#[derive(Default)]
struct Conversation {
    /// Output must follow `accept:`, which waits so that it can tell where an error is.
    owes_acceptance: bool,
    /// How many characters of the input come before the phrase being run, and its text.
    phrase: (usize, String),
    /// What has been written of the current line, to standard output and to standard error.
    unfinished: [Vec<u8>; 2],
}

struct Channel(Client, Output);

impl Client {
    fn channel(&self, output: Output) -> Channel {
        Channel(self.clone(), output)
    }

    fn end_lines(&self) {
        let mut conversation = self.0.borrow_mut();
        for output in [Output::Standard, Output::Errors] {
            if !conversation.unfinished[output as usize].is_empty() {
                conversation.write(output, b"\n");
            }
        }
    }
}

impl Conversation {
    fn accept(&mut self) {
        if std::mem::take(&mut self.owes_acceptance) {
            send("accept", "");
        }
    }

    /// Has Emacs underline the place of `report`, if that is in the input.
    fn mark(&mut self, report: &Report, sources: &SourceMap) -> Option<()> {
        let (before, phrase) = &self.phrase;
        let source = sources.source(report.span)?;
        (source.origin() == Origin::Phrase && source.bytes() == phrase.as_bytes()).then_some(())?;
        let characters =
            |bytes: usize| before + phrase.char_indices().take_while(|(at, _)| *at < bytes).count();
        let range = source.range_of(report.span);
        send("accept", format!("{},{}", characters(range.start), characters(range.end)));
        self.owes_acceptance = false;
        Some(())
    }

    fn write(&mut self, output: Output, bytes: &[u8]) {
        self.accept();
        let line = &mut self.unfinished[output as usize];
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            line.extend(piece);
            if line.pop_if(|last| *last == b'\n').is_some() {
                send(
                    if output == Output::Standard { "stdout" } else { "stderr" },
                    std::mem::take(line),
                );
            }
        }
    }
}

impl Write for Channel {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.0.borrow_mut().write(self.1, bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Presenter for Client {
    fn present(&mut self, answer: Answer, sources: &SourceMap) {
        let mut conversation = self.0.borrow_mut();
        let output = match &answer {
            Answer::Report(report) => {
                report.is_error().then(|| conversation.mark(report, sources));
                Output::Errors
            }
            _ => Output::Standard,
        };
        conversation.write(output, rich::plain(&answer, sources).as_bytes());
    }

    fn shows_unicode(&self) -> bool {
        true
    }
}

fn send(command: &str, argument: impl AsRef<[u8]>) {
    Output::Standard.print([command.as_bytes(), b":", argument.as_ref(), b"\n"].concat());
}
