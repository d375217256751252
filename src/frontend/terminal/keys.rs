//! What each key means, beyond rustyline's own bindings.
//!
//! A key handler can only answer with one of rustyline's commands, and must be `Send`, which the
//! toplevel is not. So it leaves an [`Action`] behind and answers "complete": the completer may
//! edit the text as it likes.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustyline::{
    Cmd, ConditionalEventHandler, Event, EventContext, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use super::{hints, indentation};
use crate::frontend::streams;

/// Keys that follow a redraw faster than this weren't typed. They are a paste, from a terminal or
/// an editor that doesn't mark its pastes.
const PASTE_PACE: Duration = Duration::from_millis(10);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Complete, or go this many candidates on.
    Cycle(isize),
    Select(isize),
    InsertSelected,
    /// Line up the word that starts this line, and add this character.
    Align(char),
    /// Align, add a line and indent it.
    NewLine,
    /// Put this character in place of the indentation just added.
    Unindent(char),
}

#[derive(Clone, Default)]
pub struct Keys(Arc<Mutex<State>>);

#[derive(Default)]
pub struct State {
    pub action: Option<Action>,
    pub is_searching: bool,
    /// Ctrl-C was pressed.
    pub is_dropped: bool,
    /// When the last key had been dealt with.
    pub idle_since: Option<Instant>,
    last_key: Option<KeyEvent>,
    has_just_indented: bool,
    /// The paste that is coming in has had a newline.
    pastes_lines: bool,
}

impl Keys {
    pub fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ConditionalEventHandler for Keys {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        let mut state = self.state();
        let command = state.command(*event.get(0)?, context.line(), context.pos());
        state.idle_since = Some(Instant::now());
        command
    }
}

impl State {
    fn command(&mut self, key: KeyEvent, text: &str, cursor: usize) -> Option<Cmd> {
        use KeyCode::{BackTab, Char, Down, Enter, Left, Right, Tab};
        const NONE: Modifiers = Modifiers::NONE;
        const ALT: Modifiers = Modifiers::ALT;
        const CTRL: Modifiers = Modifiers::CTRL;
        let is_pasted = self.idle_since.is_some_and(|since| since.elapsed() < PASTE_PACE)
            || streams::input_is_waiting();
        let follows_return = self.last_key.replace(key) == Some(KeyEvent(Enter, NONE));
        let line = text[..cursor].rsplit('\n').next().unwrap_or_default().trim_start();
        if (key.0, key.1) == (Char('J'), CTRL) && follows_return && is_pasted {
            return Some(Cmd::Noop);
        }
        // A paste brings its own indentation.
        let unindents = std::mem::take(&mut self.has_just_indented) && is_pasted;
        self.pastes_lines = (self.pastes_lines || unindents) && is_pasted && !text.is_empty();
        self.action = Some(match (key.0, key.1) {
            (Char('C'), CTRL) => {
                self.is_dropped = true;
                return Some(Cmd::AcceptLine);
            }
            _ if self.is_searching => return None,
            (Enter, NONE) | (Char('J'), CTRL) if hints::is_entry(text) => {
                return Some(Cmd::AcceptLine);
            }
            (Enter, NONE) | (Char('J'), CTRL) if unindents => Action::Unindent('\n'),
            (Enter, NONE) | (Char('J'), CTRL) if self.pastes_lines => {
                return Some(Cmd::Insert(1, "\n".into()));
            }
            (Enter, NONE | ALT) | (Char('J'), CTRL) => {
                self.has_just_indented = true;
                Action::NewLine
            }
            (Char(character), NONE) if unindents => Action::Unindent(character),
            (Tab, NONE) if unindents => Action::Unindent('\t'),
            (Tab, NONE)
                if line.is_empty() || self.pastes_lines || (is_pasted && !invites_name(line)) =>
            {
                return Some(Cmd::Insert(1, "\t".into()));
            }
            (Tab, NONE) => Action::Cycle(1),
            (BackTab, _) => Action::Cycle(-1),
            (Left, ALT) => Action::Select(-1),
            (Right, ALT) => Action::Select(1),
            (Down | Tab, ALT) => Action::InsertSelected,
            (Char(character), NONE)
                if !self.pastes_lines && ends_aligning_word(line, character) =>
            {
                Action::Align(character)
            }
            (Char('P'), CTRL) => return Some(Cmd::LineUpOrPreviousHistory(1)),
            (Char('N'), CTRL) => return Some(Cmd::LineDownOrNextHistory(1)),
            (Char('p' | 'P'), ALT) => return Some(Cmd::PreviousHistory),
            (Char('n' | 'N'), ALT) => return Some(Cmd::NextHistory),
            _ => return None,
        });
        Some(Cmd::Complete)
    }
}

/// Whether a Tab after `line` could be meant to complete.
fn invites_name(line: &str) -> bool {
    line.ends_with(|last: char| last.is_alphanumeric() || "_'.#~?\"/".contains(last))
}

/// `in` may still become `index`, so a word is lined up only when `next` has ended it.
fn ends_aligning_word(line: &str, next: char) -> bool {
    indentation::aligning(line).is_some() && " ;()".contains(next)
}
