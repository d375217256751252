//! Text as coloured characters, which can be measured and cut before any escape code is added.

use std::fmt::Write;

use owo_colors::{AnsiColors, Style as Look};
use unicode_width::UnicodeWidthChar;

use crate::text::Style;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    pub character: char,
    pub ink: Ink,
    pub underlined: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ink {
    Plain,
    Styled(Style),
    Comment,
    Module,
    MatchedBracket,
    Failure,
    Note,
    Frame,
    Prompt,
    Selected,
}

/// Only the terminal's own sixteen colours are used, so its theme decides how they look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Palette {
    None,
    Dark,
    Light,
}

impl Cell {
    pub fn width(self) -> usize {
        self.character.width().unwrap_or(0)
    }
}

impl Palette {
    pub fn paint(self, cells: &[Cell]) -> String {
        let mut text = String::new();
        let alike = |left: &Cell, right: &Cell| {
            (left.ink, left.underlined) == (right.ink, right.underlined)
                && (left.character == '\n') == (right.character == '\n')
        };
        for run in cells.chunk_by(alike) {
            // A control character in the source must not become a command to the terminal.
            let shown = |character: &char| !character.is_control() || "\n\t".contains(*character);
            let characters: String = run.iter().map(|cell| cell.character).filter(shown).collect();
            let _ = write!(text, "{}", self.look(run[0]).style(characters));
        }
        text
    }

    fn look(self, cell: Cell) -> Look {
        use AnsiColors::*;
        let plain = Look::new();
        if self == Palette::None || cell.character == '\n' {
            return plain;
        }
        let either = |dark, light| plain.color(if self == Palette::Dark { dark } else { light });
        let look = match cell.ink {
            Ink::Plain => plain,
            Ink::Styled(Style::Error) => plain.red().bold(),
            Ink::Styled(Style::Warning) => plain.magenta().bold(),
            Ink::Styled(Style::Hint) | Ink::Prompt => either(Cyan, Blue).bold(),
            Ink::Styled(Style::Location | Style::Code | Style::Name) => plain.bold(),
            Ink::Styled(Style::Keyword) => plain.magenta(),
            Ink::Styled(Style::Type) | Ink::Module | Ink::Note => either(Cyan, Blue),
            Ink::Styled(Style::Constructor | Style::Number) => either(Yellow, Red),
            Ink::Styled(Style::String) => plain.green(),
            Ink::Styled(Style::Faint) | Ink::Comment | Ink::Frame => plain.dimmed(),
            Ink::MatchedBracket | Ink::Selected => plain.reversed(),
            Ink::Failure => plain.red(),
        };
        if cell.underlined { look.underline() } else { look }
    }
}

pub fn inked(text: &str, ink: Ink) -> impl Iterator<Item = Cell> {
    text.chars().map(move |character| Cell { character, ink, underlined: false })
}

pub fn width_of(cells: &[Cell]) -> usize {
    cells.iter().map(|cell| cell.width()).sum()
}

/// One line cut to `width`, with an ellipsis if anything is lost.
pub fn clip(mut line: Vec<Cell>, width: usize) -> Vec<Cell> {
    if width_of(&line) > width {
        line.truncate(fitting(&line, width.saturating_sub(1)));
        line.extend(inked("…", Ink::Frame));
    }
    line
}

/// Breaks at a blank each line that is wider than `width`, keeping a modest indentation.
pub fn fill(cells: &[Cell], width: usize) -> Vec<Cell> {
    let is_blank = |cell: &Cell| cell.character == ' ';
    let mut filled = Vec::new();
    for (index, line) in cells.split(|cell| cell.character == '\n').enumerate() {
        filled.extend(inked(if index > 0 { "\n" } else { "" }, Ink::Plain));
        let blanks = line.iter().take_while(|cell| is_blank(cell)).count();
        let indentation = &line[..blanks.min(width / 8)];
        let (mut rest, room) = (&line[blanks..], width - indentation.len());
        if width_of(line) <= width {
            filled.extend(line);
            continue;
        }
        loop {
            let fits = fitting(rest, room);
            let last_blank = rest.get(..=fits).and_then(|start| start.iter().rposition(is_blank));
            let next_blank = || Some(fits + rest[fits..].iter().position(is_blank)?);
            let end = last_blank.or_else(next_blank).unwrap_or(rest.len());
            filled.extend(indentation.iter().chain(&rest[..end]));
            rest = &rest[end + rest[end..].iter().take_while(|cell| is_blank(cell)).count()..];
            if rest.is_empty() {
                break;
            }
            filled.extend(inked("\n", Ink::Plain));
        }
    }
    filled
}

/// How many of `cells` fit in `width`.
fn fitting(cells: &[Cell], width: usize) -> usize {
    let mut used = 0;
    let fits = |cell: &&Cell| {
        used += cell.width();
        used <= width
    };
    cells.iter().take_while(fits).count()
}
