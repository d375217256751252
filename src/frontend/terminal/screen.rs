//! Showing answers at the terminal.

use std::ops::Range;

use rustyline::EditMode;

use super::canvas::{self, Size};
use super::stopwatch::Stopwatch;
use crate::frontend::Presenter;
use crate::frontend::help::help;
use crate::frontend::options::Options;
use crate::frontend::rich::{self, Cell, Ink, Palette};
use crate::frontend::streams::Output;
use crate::frontend::unix::input_is_waiting;
use crate::text::{Doc, Origin, SourceMap, Span, Style};
use crate::toplevel::{Answer, PromptStyle, Request};

pub struct Screen {
    pub prompt_style: PromptStyle,
    pub edit_mode: EditMode,
    pub stopwatch: Stopwatch,
    /// Kept only until something runs, since a program can move the cursor anywhere.
    pub echo: Option<Echo>,
    /// Where the phrase being answered starts in its entry.
    pub phrase_start: usize,
    colors: bool,
}

/// The last entry as the editor left it on the screen.
pub struct Echo {
    pub prompt: Vec<Cell>,
    pub entry: Vec<Cell>,
    pub size: Size,
    /// How many rows have been printed below it.
    pub rows_below: usize,
}

impl Screen {
    pub fn new(options: &Options, stopwatch: Stopwatch) -> Screen {
        let colors = options.colors(Output::Standard);
        let (prompt_style, edit_mode) = (PromptStyle::FancyDark, EditMode::Emacs);
        Screen { prompt_style, edit_mode, stopwatch, echo: None, phrase_start: 0, colors }
    }

    pub fn palette(&self) -> Palette {
        match self.prompt_style {
            _ if !self.colors => Palette::None,
            PromptStyle::FancyLight => Palette::Light,
            _ => Palette::Dark,
        }
    }

    pub fn print(&self, cells: &[Cell]) {
        self.write(&self.palette().paint(cells));
    }

    fn write(&self, text: &str) {
        self.stopwatch.aside(|| Output::Standard.print(text));
    }

    pub fn note(&self, note: &str) {
        self.print(&self.lay_out(&Answer::Note(Doc::text(note)), &SourceMap::new()));
    }

    fn lay_out(&self, answer: &Answer, sources: &SourceMap) -> Vec<Cell> {
        rich::lay_out(answer, sources, Size::now().columns, self.palette())
    }

    /// Draws the entry again where it stands, with `span` underlined.
    fn underline(&mut self, span: Span, sources: &SourceMap) -> Option<()> {
        let palette = self.palette();
        // What is typed ahead has been echoed, and has moved the cursor.
        let echo = self.echo.as_mut().filter(|_| self.colors && !input_is_waiting())?;
        let source = sources.source(span).filter(|source| source.origin() == Origin::Phrase)?;
        let entry: String = echo.entry.iter().map(|cell| cell.character).collect();
        entry.get(self.phrase_start..)?.as_bytes().starts_with(source.bytes()).then_some(())?;
        let Range { start, end } = source.range_of(span);
        let place = self.phrase_start + start..self.phrase_start + end;
        for (cell, (offset, _)) in echo.entry.iter_mut().zip(entry.char_indices()) {
            if place.contains(&offset) {
                (cell.ink, cell.underlined) = (Ink::Styled(Style::Error), true);
            }
        }
        let cells = [&echo.prompt[..], &echo.entry].concat();
        let drawing = canvas::draw_above(&cells, echo.rows_below, echo.size, palette)?;
        (echo.size == Size::now()).then(|| self.write(&drawing))
    }
}

impl Presenter for Screen {
    fn present(&mut self, answer: Answer, sources: &SourceMap) {
        if let Answer::Report(report) = &answer
            && report.is_error()
        {
            self.underline(report.span, sources);
        }
        let cells = self.lay_out(&answer, sources);
        self.print(&cells);
        match (&answer, &mut self.echo) {
            (Answer::Report(_), Some(echo)) => {
                echo.rows_below += canvas::height(&cells, echo.size) - 1;
            }
            _ => self.echo = None,
        }
    }

    fn width(&self) -> Option<usize> {
        Some(Size::now().columns)
    }

    fn request(&mut self, request: Request) {
        match request {
            Request::Prompt(style) => self.prompt_style = style,
            Request::ViKeys => self.edit_mode = EditMode::Vi,
            Request::DefaultKeys => self.edit_mode = EditMode::Emacs,
            _ => {
                if let Some(help) = help(request) {
                    let cells = self.lay_out(&Answer::Shown(help), &SourceMap::new());
                    self.print(&rich::fill(&cells, Size::now().columns));
                }
            }
        }
    }
}
