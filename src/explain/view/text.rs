//! A run of words, source code and formulas.

use std::fmt;
use std::ops::{Add, AddAssign};

/// In bytes. A longer formula would swamp the row or the sentence that it is in.
pub const LONGEST_FORMULA: usize = 400;

/// Built with `+`: `prose("The type is ") + formula("int") + "."`.
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub(super) pieces: Vec<(Face, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Face {
    Prose,
    Code,
    Formula,
}

pub fn prose(words: impl Into<String>) -> Text {
    Text { pieces: vec![(Face::Prose, words.into())] }
}

/// What the user wrote, which every rendering shows as it stands.
pub fn code(source: impl Into<String>) -> Text {
    Text { pieces: vec![(Face::Code, source.into())] }
}

/// Types and judgements. An export typesets the signs `->`, `|-`, `-|` and `forall` in them.
pub fn formula(notation: impl Into<String>) -> Text {
    Text { pieces: vec![(Face::Formula, notation.into())] }
}

/// `1 step`, `2 steps`.
pub fn count(number: usize, noun: &str) -> String {
    let ending = if number == 1 { "" } else { "s" };
    format!("{number} {noun}{ending}")
}

pub fn clipped(formula: String) -> String {
    clipped_to(formula, LONGEST_FORMULA)
}

pub fn clipped_to(mut formula: String, bytes: usize) -> String {
    if formula.len() > bytes {
        formula.truncate(formula.floor_char_boundary(bytes));
        formula += " ...";
    }
    formula
}

/// The first `most` of `items` between commas, and a count of the others.
pub fn abridged<T>(items: Vec<T>, most: usize, show: impl FnMut(T) -> String) -> String {
    let others = (items.len() > most).then(|| format!("... {} more", items.len() - most));
    items.into_iter().take(most).map(show).chain(others).collect::<Vec<_>>().join(", ")
}

/// `'a` for 0, up to `'z`, then `'a1`.
pub fn variable_name(number: usize) -> String {
    let letter = char::from(b'a' + (number % 26) as u8);
    if number < 26 { format!("'{letter}") } else { format!("'{letter}{}", number / 26) }
}

impl Text {
    /// Rewrites each sign of `signs` that is a word of a formula, and escapes the other words.
    pub(super) fn typeset(
        formula: &str,
        signs: &[(&str, &str)],
        escape: fn(&str) -> String,
    ) -> String {
        let word = |word| match signs.iter().find(|(sign, _)| *sign == word) {
            Some((_, typeset)) => typeset.to_string(),
            None => escape(word),
        };
        formula.split(' ').map(word).collect::<Vec<_>>().join(&escape(" "))
    }
}

impl From<&str> for Text {
    fn from(words: &str) -> Text {
        prose(words)
    }
}

impl From<String> for Text {
    fn from(words: String) -> Text {
        prose(words)
    }
}

impl<T: Into<Text>> AddAssign<T> for Text {
    fn add_assign(&mut self, rest: T) {
        self.pieces.extend(rest.into().pieces);
    }
}

impl<T: Into<Text>> Add<T> for Text {
    type Output = Text;

    fn add(mut self, rest: T) -> Text {
        self += rest;
        self
    }
}

impl fmt::Display for Text {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.iter().try_for_each(|(_, piece)| out.write_str(piece))
    }
}
