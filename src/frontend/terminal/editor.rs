//! Editing one entry, with rustyline.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;
use std::time::Instant;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use rustyline::completion::Completer;
use rustyline::config::{BellStyle, Configurer};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::{History, MemHistory};
use rustyline::line_buffer::LineBuffer;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{
    Changeset, ColorMode, CompletionType, Config, Editor, Event, EventHandler, GraphemeClusterMode,
};

use super::canvas::{self, Canvas, Size};
use super::decoration::Prompt;
use super::keyboard::Keyboard;
use super::keys::{self, Action, Exit, Keys};
use super::menu::Menu;
use super::recall::Recall;
use super::screen::{Echo, Screen};
use super::{Entry, SharedToplevel, external, hints, indentation};
use crate::frontend::completion::{Candidate, Context};
use crate::frontend::history;
use crate::frontend::phrases::Pending;
use crate::frontend::rich::{Cell, Ink, Palette, fill, highlight, inked};
use crate::frontend::streams::{self, Output};
use crate::frontend::unix::input_is_waiting;
use crate::text::Symbol;
use crate::toplevel::Namespace;

/// An Esc that nothing follows within this many milliseconds is a key of its own, as in utop.
const ESCAPE_TIME: u16 = 100;

pub struct LineEditor {
    editor: Editor<Helper, MemHistory>,
    toplevel: SharedToplevel,
    keys: Keys,
    keyboard: Keyboard,
}

impl LineEditor {
    pub fn new(toplevel: SharedToplevel, history: &[String]) -> rustyline::Result<LineEditor> {
        let config = Config::builder()
            .max_history_size(history::RECALLED)?
            .completion_type(CompletionType::List)
            .bell_style(BellStyle::None)
            .tab_stop(canvas::TAB_STOP)
            .grapheme_cluster_mode(GraphemeClusterMode::WcWidth)
            .build();
        let memory = MemHistory::with_config(&config);
        let mut editor = Editor::with_history(config, memory)?;
        // The highlighter does all the drawing, so it must be called even for no colour.
        editor.set_color_mode(ColorMode::Forced);
        for entry in history {
            editor.add_history_entry(entry)?;
        }
        let keys = Keys::default();
        for event in [Event::Any, Event::KeySeq(keys::OPEN_EDITOR.into())] {
            editor.bind_sequence(event, EventHandler::Conditional(Box::new(keys.clone())));
        }
        Ok(LineEditor { editor, toplevel, keys, keyboard: Keyboard::new()? })
    }

    pub fn read(&mut self, prompt: &Prompt, screen: &Screen) -> Entry {
        self.editor.set_edit_mode(screen.edit_mode);
        self.editor.set_keyseq_timeout(Some(ESCAPE_TIME));
        let (mut text, mut cursor) = (String::new(), 0);
        loop {
            text = match self.edit(prompt, screen.palette(), text.split_at(cursor)) {
                Ok(text) => text,
                Err(error) => {
                    Output::Standard.print(canvas::fresh_row(Size::now()));
                    let is_dropped = matches!(error, ReadlineError::Interrupted);
                    return if is_dropped { Entry::Dropped } else { Entry::End };
                }
            };
            let exit = self.keys.state().exit.take();
            match exit.unwrap_or(Exit::Terminate("")) {
                Exit::Drop => return Entry::Dropped,
                Exit::Terminate(ending) => {
                    text.push_str(ending);
                    let _ = self.editor.add_history_entry(text.trim_end());
                    return Entry::Text(text);
                }
                Exit::Suspend(place) => {
                    cursor = place;
                    // To the whole job, as the terminal's driver would send it.
                    let _ = kill(Pid::from_raw(0), Signal::SIGTSTP);
                }
                Exit::OpenEditor => {
                    Output::Standard.print(canvas::up(1));
                    match external::edit(&text) {
                        Ok(edited) => text = edited,
                        Err(error) => screen.note(&format!("The entry is unchanged: {error}.")),
                    }
                    cursor = text.len();
                }
            }
        }
    }

    /// `start` is the text before the cursor, and the text after it.
    fn edit(
        &mut self,
        prompt: &Prompt,
        palette: Palette,
        start: (&str, &str),
    ) -> rustyline::Result<String> {
        let (toplevel, keys) = (Rc::clone(&self.toplevel), self.keys.clone());
        let editing = Editing::new(toplevel, keys, prompt.clone(), palette);
        self.editor.set_helper(Some(Helper(RefCell::new(editing))));
        Output::Standard.print(canvas::fresh_row(Size::now()));
        self.keyboard.lend(|| self.editor.readline_with_initial(&prompt.outline(), start))?
    }

    pub fn take_echo(&mut self) -> Option<Echo> {
        self.editor.helper()?.0.borrow_mut().echo.take()
    }
}

/// What is known about the entry that is being edited, apart from its text and cursor.
struct Editing {
    toplevel: SharedToplevel,
    keys: Keys,
    prompt: Prompt,
    /// Stands in for the prompt during a search of the history.
    other_prompt: Option<String>,
    palette: Palette,
    keywords: Vec<Symbol>,
    menu: Option<Menu>,
    recall: Option<Recall>,
    /// What the completer has been asked to replace.
    replaced: Range<usize>,
    /// Nothing is defined while an entry is edited, so each widened context is listed and sorted
    /// once, and a keystroke costs a binary search.
    candidates: BTreeMap<Context, Rc<[Candidate]>>,
    canvas: Canvas,
    redraw: Redraw,
    echo: Option<Echo>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Redraw {
    Whole,
    /// More keys are waiting, so nobody would see it.
    Hurried,
    Last,
}

impl Editing {
    fn new(toplevel: SharedToplevel, keys: Keys, prompt: Prompt, palette: Palette) -> Editing {
        streams::take_interrupt();
        let keywords = toplevel.borrow_mut().names(Namespace::Keyword, &[], "");
        let (other_prompt, menu, recall, replaced, candidates, canvas, echo) = Default::default();
        let redraw = Redraw::Whole;
        Editing {
            toplevel,
            keys,
            prompt,
            other_prompt,
            palette,
            keywords,
            menu,
            recall,
            replaced,
            candidates,
            canvas,
            redraw,
            echo,
        }
    }

    fn draw(&mut self, text: &str, cursor: usize) -> String {
        let size = Size::now();
        let prompt = match &self.other_prompt {
            Some(prompt) => inked(prompt, Ink::Prompt).collect(),
            None => self.prompt.cells(size.columns),
        };
        let is_watched = self.redraw == Redraw::Whole;
        let entry = highlight(text, &self.keywords, is_watched.then_some(cursor));
        let cells = [&prompt[..], &entry].concat();
        if self.redraw == Redraw::Last && cursor == text.len() {
            let entry = match self.keys.state().exit {
                Some(Exit::OpenEditor) => {
                    return self.canvas.finish(&cells, &[], size, self.palette);
                }
                Some(Exit::Terminate(end)) => {
                    highlight(&[text, end].concat(), &self.keywords, None)
                }
                _ => entry,
            };
            let shown = [&prompt[..], &entry].concat();
            self.echo = Some(Echo { prompt, entry, size, rows_below: 0 });
            return self.canvas.finish(&cells, &shown, size, self.palette);
        }
        let has_bar = is_watched && self.other_prompt.is_none();
        let below = if has_bar { self.rows_below(text, cursor, size.columns) } else { Vec::new() };
        let index = prompt.len() + text[..cursor].chars().count();
        self.canvas.draw(&cells, index, &below, size, self.palette)
    }

    fn rows_below(&mut self, text: &str, cursor: usize, columns: usize) -> Vec<Vec<Cell>> {
        if let Some(hint) = hints::on_open_text(text) {
            let cells = fill(&Vec::from_iter(inked(&hint, Ink::Note)), columns);
            return cells.split(|cell| cell.character == '\n').map(Vec::from).collect();
        }
        let (toplevel, palette) = (Rc::clone(&self.toplevel), self.palette);
        let menu = self.menu(&text[..cursor]);
        [menu.bar(columns, palette), menu.description(&mut toplevel.borrow_mut(), columns)].concat()
    }

    fn menu(&mut self, before_cursor: &str) -> &mut Menu {
        // A signal from outside must not abandon a lookup, which no phrase is around.
        streams::take_interrupt();
        self.menu.take_if(|menu| menu.text != before_cursor);
        self.menu.get_or_insert_with(|| {
            let context = Context::at_end_of(before_cursor);
            let found =
                |widened: &Context| widened.candidates(&mut self.toplevel.borrow_mut()).into();
            let wider = self.candidates.entry(context.widened()).or_insert_with_key(found);
            Menu::new(before_cursor, context, Rc::clone(wider))
        })
    }

    /// The part of `text` to replace, and what replaces it.
    fn edit(
        &mut self,
        action: Action,
        text: &str,
        cursor: usize,
        history: &dyn History,
    ) -> Option<(Range<usize>, String)> {
        let before_cursor = &text[..cursor];
        let line_start = before_cursor.rfind('\n').map_or(0, |newline| newline + 1);
        let (earlier, line) = before_cursor.split_at(line_start);
        let aligned = || match indentation::aligning(line.trim()) {
            Some(first) if line_start > 0 && Pending::of(earlier).is_in_code() => {
                " ".repeat(indentation::after(earlier, Some(first))) + line.trim_start()
            }
            _ => line.into(),
        };
        let replacement = match action {
            Action::Align(character) => format!("{}{character}", aligned()),
            Action::Unindent(character) => format!("{}{character}", line.trim_start()),
            Action::NewLine => {
                let line = aligned();
                let blanks = indentation::after(&format!("{earlier}{line}"), None);
                format!("{line}\n{}", " ".repeat(blanks))
            }
            Action::Cycle(step) => {
                let menu = self.menu(before_cursor);
                return Some((menu.start()..cursor, menu.cycle(step)?));
            }
            Action::InsertSelected => {
                let menu = self.menu(before_cursor);
                return Some((menu.start()..cursor, menu.selection()?));
            }
            Action::Select(step) => {
                self.menu(before_cursor).select(step);
                return None;
            }
            Action::Recall(direction, filter) => {
                self.recall.take_if(|recall| recall.shown != text);
                let recall = self.recall.get_or_insert_with(|| Recall::new(text, filter, history));
                return Some((0..text.len(), recall.step(direction, history)?.into()));
            }
        };
        Some((line_start..cursor, replacement))
    }
}

/// rustyline's callbacks have only a shared reference.
struct Helper(RefCell<Editing>);

impl rustyline::Helper for Helper {}

impl Hinter for Helper {
    type Hint = String;
}

impl Validator for Helper {
    /// A message, even an empty one, makes rustyline draw what a hurry left undrawn.
    fn validate(&self, _: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(ValidationResult::Valid((self.0.borrow().redraw != Redraw::Last).then(String::new)))
    }
}

impl Completer for Helper {
    type Candidate = String;

    /// A sole candidate is put in and drawn at once, so every edit passes for one.
    fn complete(
        &self,
        text: &str,
        cursor: usize,
        context: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let mut editing = self.0.borrow_mut();
        let action = editing.keys.state().action.take();
        let edit = action.and_then(|action| editing.edit(action, text, cursor, context.history()));
        let (replaced, replacement) = edit.unwrap_or((cursor..cursor, String::new()));
        editing.replaced = replaced;
        Ok((editing.replaced.start, vec![replacement]))
    }

    fn update(&self, text: &mut LineBuffer, _: usize, replacement: &str, undo: &mut Changeset) {
        let replaced = self.0.borrow().replaced.clone();
        if text[replaced.clone()] != *replacement {
            text.replace(replaced, replacement, undo);
        }
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, text: &'l str, cursor: usize) -> Cow<'l, str> {
        let mut editing = self.0.borrow_mut();
        let drawing = editing.draw(text, cursor);
        editing.keys.state().idle_since = Some(Instant::now());
        drawing.into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(
        &'s self,
        prompt: &'p str,
        is_own: bool,
    ) -> Cow<'b, str> {
        let mut editing = self.0.borrow_mut();
        editing.other_prompt = (!is_own).then(|| prompt.into());
        editing.keys.state().is_searching = !is_own;
        "".into()
    }

    /// Whether to draw everything again, where rustyline would only echo a character.
    fn highlight_char(&self, text: &str, _: usize, kind: CmdKind) -> bool {
        let redraw = match kind {
            CmdKind::ForcedRefresh => Redraw::Last,
            CmdKind::Other if input_is_waiting() => Redraw::Hurried,
            CmdKind::Other | CmdKind::MoveCursor => Redraw::Whole,
        };
        self.0.borrow_mut().redraw = redraw;
        // The validator's message would add a row to a text that ends with a newline.
        redraw != Redraw::Hurried || text.ends_with('\n')
    }
}
