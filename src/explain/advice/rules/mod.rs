//! The rules of the table, by their subject. Each is one small function.

pub mod calls;
pub mod control;
pub mod habits;
pub mod laws;
pub mod lists;
pub mod names;
pub mod numbers;
pub mod polymorphism;
pub mod slips;
pub mod state;
pub mod weak;

use crate::text::Doc;

/// A sentence in which backquotes enclose code, and each `{}` stands for the next of `parts`.
fn say<const N: usize>(sentence: &str, parts: [&str; N]) -> Doc {
    let mut parts = parts.into_iter();
    let piece = |(position, piece): (usize, &str)| {
        let mut stretches = piece.split("{}");
        let first = stretches.next().unwrap_or_default().to_owned();
        let text =
            stretches.fold(first, |text, rest| text + parts.next().unwrap_or_default() + rest);
        if position % 2 == 1 { Doc::code(text) } else { Doc::from(text) }
    };
    sentence.split('`').enumerate().map(piece).collect()
}

/// `1 argument`, `2 arguments`
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
