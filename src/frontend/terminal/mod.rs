//! The prompt, for a person at a terminal.

mod canvas;
mod decoration;
mod editor;
mod external;
mod hints;
mod indentation;
mod keyboard;
mod keys;
mod menu;
mod recall;
mod screen;
mod stopwatch;

use std::cell::RefCell;
use std::io::ErrorKind;
use std::rc::Rc;

use nix::sys::signal::SigSet;

use self::decoration::Prompt;
use self::editor::LineEditor;
use self::screen::Screen;
use self::stopwatch::Stopwatch;
use super::history::History;
use super::options::{self, Options};
use super::phrases::Pending;
use super::start_up;
use super::streams::{self, Input, Output};
use crate::syntax::source_file;
use crate::toplevel::{Outcome, Toplevel};

pub fn run(options: &Options) -> Result<i32, String> {
    let input = Input::default();
    let stopwatch = Stopwatch::default();
    let mut console = input.console();
    console.input = stopwatch.watch(console.input);
    console.output = stopwatch.watch(console.output);
    console.errors = stopwatch.watch(console.errors);
    let toplevel = Rc::new(RefCell::new(super::start(options.settings_for_person(), console)?));
    let screen = Screen::new(options, stopwatch);
    if !options.no_version {
        screen.print(&decoration::banner(canvas::Size::now().columns));
    }
    streams::catch_interrupts();
    let history = History::load();
    let editor = match options::terminal_is_dumb() {
        true => None,
        false => LineEditor::new(Rc::clone(&toplevel), &history.entries).ok(),
    };
    if editor.is_some() {
        screen.stopwatch.start_drawing();
    }
    let mut terminal = Terminal { toplevel, screen, history, editor, input, command: 0 };
    let outcome = terminal.converse(options);
    Ok(super::finish(&mut terminal.toplevel.borrow_mut(), outcome, &mut terminal.screen))
}

/// The loop runs phrases in it, and the editor completes names from it.
type SharedToplevel = Rc<RefCell<&'static mut Toplevel>>;

/// What came of a prompt.
enum Entry {
    Text(String),
    Dropped,
    End,
}

struct Terminal {
    toplevel: SharedToplevel,
    screen: Screen,
    history: History,
    /// None on a terminal that can't move its cursor.
    editor: Option<LineEditor>,
    input: Input,
    command: usize,
}

impl Terminal {
    fn converse(&mut self, options: &Options) -> Outcome {
        let mut outcome = self.attend(|toplevel, screen| start_up::run(options, toplevel, screen));
        while !matches!(outcome, Outcome::Exit(_)) {
            if let Some(warning) = self.history.take_warning() {
                self.screen.note(&warning);
            }
            match self.read() {
                Entry::Text(text) if text.trim().is_empty() => {}
                Entry::Text(text) => outcome = self.answer(&text),
                Entry::Dropped => self.screen.note("Interrupted."),
                Entry::End => outcome = Outcome::Exit(0),
            }
        }
        outcome
    }

    /// Runs the user's code, under the stopwatch.
    fn attend(&mut self, run: impl FnOnce(&mut Toplevel, &mut Screen) -> Outcome) -> Outcome {
        let stopwatch = self.screen.stopwatch.clone();
        stopwatch
            .time(self.screen.palette(), || run(&mut self.toplevel.borrow_mut(), &mut self.screen))
    }

    fn read(&mut self) -> Entry {
        let prompt =
            Prompt::new(self.screen.prompt_style, self.command, self.toplevel.borrow().calculus());
        let Some(editor) = &mut self.editor else { return self.read_plainly(&prompt) };
        let entry = editor.read(&prompt, &self.screen);
        self.screen.echo = editor.take_echo();
        entry
    }

    /// Leaves the editing of each line to the terminal's driver.
    fn read_plainly(&self, prompt: &Prompt) -> Entry {
        let mut lines = Vec::new();
        Output::Standard.print(prompt.text());
        loop {
            let before = lines.len();
            match self.input.read_line(&mut lines) {
                Ok(()) if lines.len() > before => {}
                Err(error) if error.kind() == ErrorKind::Interrupted => {
                    streams::take_interrupt();
                    return Entry::Dropped;
                }
                _ => {
                    Output::Standard.print("\n");
                    return Entry::End;
                }
            }
            let text = source_file::latin1_to_utf8(lines.clone());
            let text = String::from_utf8_lossy(&text);
            if hints::is_entry(&text) {
                return Entry::Text(text.into());
            }
            hints::on_open_text(&text).iter().for_each(|hint| self.screen.note(hint));
            Output::Standard.print("  ");
        }
    }

    /// Runs each phrase on its own, so that one mistake in a paste doesn't cost the rest.
    fn answer(&mut self, text: &str) -> Outcome {
        self.history.add(text.trim_end());
        self.command += 1;
        streams::take_interrupt();
        let mut outcome = Outcome::Done;
        for range in Pending::of(text).phrases {
            self.screen.phrase_start = range.start;
            outcome =
                self.attend(|toplevel, screen| toplevel.enter(text[range].as_bytes(), screen));
            self.screen.echo = None;
            if streams::take_interrupt()
                && !matches!(outcome, Outcome::Exit(_) | Outcome::Interrupted)
            {
                self.screen.note("Interrupted.");
                outcome = Outcome::Interrupted;
            }
            if matches!(outcome, Outcome::Exit(_) | Outcome::Interrupted) {
                return outcome;
            }
        }
        hints::on_stray_command(text).iter().for_each(|hint| self.screen.note(hint));
        outcome
    }
}

/// A signal must wake the main thread from whatever it waits for, so other threads take none.
fn leave_signals_to_main_thread() {
    let _ = SigSet::all().thread_block();
}
