//! What each key means, beyond rustyline's own bindings.
//!
//! A key handler can only answer with one of rustyline's commands, and must be `Send`, which the
//! toplevel is not. So it leaves an [`Action`] behind and answers "complete": the completer may
//! edit the text as it likes.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustyline::KeyCode::{BackTab, Char, Down, Enter, Left, Right, Tab, Up};
use rustyline::history::SearchDirection::{self, Forward, Reverse};
use rustyline::{
    Cmd, ConditionalEventHandler, EditMode, Event, EventContext, InputMode, KeyEvent, Modifiers,
    Movement, RepeatCount,
};

use super::recall::Filter;
use super::{canvas, hints, indentation};
use crate::frontend::streams::Output;
use crate::frontend::unix::input_is_waiting;

/// Keys that follow a redraw faster than this weren't typed. They are a paste, from a terminal or
/// an editor that doesn't mark its pastes.
const PASTE_PACE: Duration = Duration::from_millis(10);

const NONE: Modifiers = Modifiers::NONE;
const ALT: Modifiers = Modifiers::ALT;
const CTRL: Modifiers = Modifiers::CTRL;
const RETURN: KeyEvent = KeyEvent(Enter, NONE);
const LINE_FEED: KeyEvent = KeyEvent(Char('J'), CTRL);

/// The one command of two keys: Ctrl-X Ctrl-E.
pub const OPEN_EDITOR: [KeyEvent; 2] = [KeyEvent(Char('X'), CTRL), KeyEvent(Char('E'), CTRL)];

/// Why a key other than Enter has ended the editing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    Drop,
    /// Add this to the entry, and run it.
    Terminate(&'static str),
    /// Stop the process, and go on later with the cursor at this offset.
    Suspend(usize),
    OpenEditor,
}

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
    Recall(SearchDirection, Filter),
}

#[derive(Clone, Default)]
pub struct Keys(Arc<Mutex<State>>);

#[derive(Default)]
pub struct State {
    pub action: Option<Action>,
    pub is_searching: bool,
    pub exit: Option<Exit>,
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
        let command = match event {
            Event::KeySeq(keys) if *keys == OPEN_EDITOR => state.leave(Exit::OpenEditor),
            _ => state.command(*event.get(0)?, context),
        };
        state.idle_since = Some(Instant::now());
        command
    }
}

impl State {
    /// None leaves the key to rustyline.
    fn command(&mut self, key: KeyEvent, context: &EventContext) -> Option<Cmd> {
        let (text, cursor) = (context.line(), context.pos());
        let is_vi = context.mode() == EditMode::Vi;
        let is_pasted =
            self.idle_since.is_some_and(|since| since.elapsed() < PASTE_PACE) || input_is_waiting();
        let follows_return = self.last_key.replace(key) == Some(RETURN);
        if key == LINE_FEED && follows_return && is_pasted {
            return Some(Cmd::Noop);
        }
        let key = if key == LINE_FEED { RETURN } else { key };
        // A paste brings its own indentation, in place of what its first newline was given.
        let unindents = mem::take(&mut self.has_just_indented) && is_pasted;
        self.pastes_lines = (self.pastes_lines || unindents) && is_pasted && !text.is_empty();
        let line = text[..cursor].rsplit('\n').next().unwrap_or_default().trim_start();
        match (key, character_of(key)) {
            (KeyEvent(Char('C'), CTRL), _) => self.leave(Exit::Drop),
            (KeyEvent(Char('Z'), CTRL), _) => self.leave(Exit::Suspend(cursor)),
            (KeyEvent(Char('O'), CTRL), _) => match hints::missing_terminator(text) {
                Some(terminator) => self.leave(Exit::Terminate(terminator)),
                None => Some(Cmd::Noop),
            },
            // Some terminals copy a cleared screen to their scrollback, where the bar is litter.
            (KeyEvent(Char('L'), CTRL), _) => {
                Output::Standard.print(canvas::CLEAR_AFTER_CURSOR);
                Some(Cmd::ClearScreen)
            }
            // In vi, rustyline would hand over an unfinished entry.
            (KeyEvent(Char('D'), CTRL), _) if is_vi && !text.is_empty() => Some(Cmd::Noop),
            (_, Some('\n')) if hints::is_entry(text) => Some(Cmd::AcceptLine),
            (_, Some('\n' | '\t')) if self.is_searching => Some(Cmd::Repaint),
            _ if self.is_searching => None,
            (KeyEvent(Up, NONE) | KeyEvent(Char('P'), CTRL), _) => self.go_up(&text[..cursor]),
            (KeyEvent(Down, NONE) | KeyEvent(Char('N'), CTRL), _) => self.go_down(&text[cursor..]),
            (_, character) if is_vi && context.input_mode() == InputMode::Command => {
                match character? {
                    'k' | '-' => self.go_up(&text[..cursor]),
                    'j' | '+' | '\n' => self.go_down(&text[cursor..]),
                    _ => None,
                }
            }
            // Esc and a vi command, in quick succession.
            (KeyEvent(Char(_), ALT), _) if is_vi => None,
            (_, Some(character)) if unindents => self.act(Action::Unindent(character)),
            (_, Some(blank @ ('\n' | '\t'))) if self.pastes_lines => insert(blank),
            (_, Some(_)) if self.pastes_lines => None,
            (_, Some('\t')) if line.is_empty() || is_pasted && !invites_name(line) => insert('\t'),
            _ => self.typed(key, line),
        }
    }

    /// `line` is what comes before the cursor, without its indentation.
    fn typed(&mut self, key: KeyEvent, line: &str) -> Option<Cmd> {
        match (key.0, key.1) {
            (Enter, NONE | ALT) => {
                self.has_just_indented = true;
                self.act(Action::NewLine)
            }
            (Tab, NONE) => self.act(Action::Cycle(1)),
            (BackTab, _) => self.act(Action::Cycle(-1)),
            (Left, ALT) => self.act(Action::Select(-1)),
            (Right, ALT) => self.act(Action::Select(1)),
            (Down | Tab, ALT) => self.act(Action::InsertSelected),
            (Char(next), NONE) if ends_aligning_word(line, next) => self.act(Action::Align(next)),
            (Char('p' | 'P'), ALT) => self.act(Action::Recall(Reverse, Filter::None)),
            (Char('n' | 'N'), ALT) => self.act(Action::Recall(Forward, Filter::None)),
            _ => None,
        }
    }

    fn go_up(&mut self, before_cursor: &str) -> Option<Cmd> {
        match before_cursor.contains('\n') {
            true => Some(Cmd::Move(Movement::LineUp(1))),
            false => self.act(Action::Recall(Reverse, Filter::StartsAsTyped)),
        }
    }

    fn go_down(&mut self, after_cursor: &str) -> Option<Cmd> {
        match after_cursor.contains('\n') {
            true => Some(Cmd::Move(Movement::LineDown(1))),
            false => self.act(Action::Recall(Forward, Filter::StartsAsTyped)),
        }
    }

    fn leave(&mut self, exit: Exit) -> Option<Cmd> {
        self.exit = Some(exit);
        Some(Cmd::AcceptLine)
    }

    fn act(&mut self, action: Action) -> Option<Cmd> {
        self.action = Some(action);
        Some(Cmd::Complete)
    }
}

/// The character that `key` stands for in a paste.
fn character_of(key: KeyEvent) -> Option<char> {
    match (key.0, key.1) {
        (Enter, NONE) => Some('\n'),
        (Tab, NONE) => Some('\t'),
        (Char(character), NONE) => Some(character),
        _ => None,
    }
}

/// Not `SelfInsert`, which a handler can use only to repeat the last insertion.
fn insert(character: char) -> Option<Cmd> {
    Some(Cmd::Insert(1, character.into()))
}

/// Whether a Tab after `line` could be meant to complete.
fn invites_name(line: &str) -> bool {
    line.ends_with(|last: char| last.is_alphanumeric() || "_'.#~?\"/".contains(last))
}

/// `in` may still become `index`, so a word is lined up only when `next` has ended it.
fn ends_aligning_word(line: &str, next: char) -> bool {
    indentation::aligning(line).is_some() && " ;()".contains(next)
}
