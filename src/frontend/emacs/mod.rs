//! The protocol of `utop.el`: lines of `command:argument`, both ways.
//!
//! A command that carries text is followed by a `data:` line for each line of it, and by `end:`.

mod client;

use std::io::ErrorKind;

use self::client::Client;
use super::completion::{Candidate, Context, common_prefix};
use super::history::History;
use super::options::Options;
use super::phrases::Pending;
use super::streams::{self, Input};
use super::{start_up, welcome};
use crate::toplevel::{Outcome, Toplevel};

pub fn run(options: &Options) -> Result<i32, String> {
    let client = Client::default();
    let toplevel = super::start(options.settings_for_person(), client.console())?;
    // Without a folder for temporary files, all else still works.
    let _ = client.divert_subprocesses();
    streams::catch_interrupts();
    let (input, history) = (Input::default(), History::load());
    let mut server = Server { toplevel, client, input, history, skipped: Vec::new() };
    let outcome = server.serve(options);
    let status = super::finish(server.toplevel, outcome, &mut server.client);
    server.client.flush();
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
        self.client.send("protocol-version", "1");
        self.client.send("phrase-terminator", ";;");
        if !options.no_version {
            self.client.send("stdout", welcome());
            self.client.send("stdout", "");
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
                    self.client.send("continue", "");
                    return Some(Outcome::Done);
                }
                if has("add-to-history") && !text.trim().is_empty() {
                    self.history.add(text.trim_end());
                }
                self.client.begin_input();
                let outcome = match command.as_str() {
                    "input" => self.answer_phrases(text),
                    _ => self.answer_buffer(&text),
                };
                if !matches!(outcome, Outcome::Exit(_)) {
                    self.prompt();
                }
                return Some(outcome);
            }
            "complete" => {
                let text = self.receive_text()?;
                self.complete(&text);
            }
            "complete-company" => {
                let context = Context::at_end_of(&self.receive_text()?);
                let candidates = context.candidates(self.toplevel);
                self.list(&candidates);
            }
            "history-prev" => {
                let current = self.receive_text()?;
                let entry = self.history.entries.iter().rev().nth(self.skipped.len()).cloned();
                self.skipped.extend(entry.is_some().then_some(current));
                self.recall(entry);
            }
            "history-next" => {
                self.receive_text()?;
                let entry = self.skipped.pop();
                self.recall(entry);
            }
            // Each entry is saved as it is entered.
            "save-history" => {}
            "require" => return Some(self.toplevel.require_packages(&argument, &mut self.client)),
            "exit" => return Some(Outcome::Exit(argument.parse().unwrap_or(0))),
            _ => self
                .client
                .send("stderr", format!("mutop does not know the command \"{command}\".")),
        }
        Some(Outcome::Done)
    }

    /// What was typed at the prompt. As at the terminal, one mistake doesn't cost the other phrases.
    fn answer_phrases(&mut self, mut text: String) -> Outcome {
        if !Pending::of(&text).is_finished() {
            text.push_str(";;");
        }
        let mut outcome = Outcome::Done;
        for range in Pending::of(&text).all_phrases() {
            self.client.begin_phrase(&text[range.clone()], text[..range.start].chars().count());
            outcome = self.toplevel.enter(text[range].as_bytes(), &mut self.client);
            if matches!(outcome, Outcome::Exit(_) | Outcome::Interrupted) {
                break;
            }
        }
        outcome
    }

    /// What was sent from a file's buffer runs as that file would.
    fn answer_buffer(&mut self, text: &str) -> Outcome {
        self.client.begin_phrase(text, 0);
        self.toplevel.enter_as_file(text.as_bytes(), &mut self.client)
    }

    fn prompt(&mut self) {
        self.skipped.clear();
        self.client.flush();
        self.history.take_warning().iter().for_each(|warning| self.client.send("stderr", warning));
        self.client.send("prompt", "");
    }

    fn complete(&mut self, text: &str) {
        let context = Context::at_end_of(text);
        let candidates = context.candidates(self.toplevel);
        let extension = common_prefix(&candidates).get(context.prefix.len()..).unwrap_or_default();
        match extension {
            "" => self.list(&candidates),
            _ => self.client.send("completion-word", extension),
        }
    }

    fn list(&self, candidates: &[Candidate]) {
        self.client.send("completion-start", "");
        candidates.iter().for_each(|candidate| self.client.send("completion", &*candidate.text));
        self.client.send("completion-stop", "");
    }

    fn recall(&self, entry: Option<String>) {
        let Some(entry) = entry else { return self.client.send("history-bound", "") };
        entry.split('\n').for_each(|line| self.client.send("history-data", line));
        self.client.send("history-end", "");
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
