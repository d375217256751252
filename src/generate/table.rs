//! A table of numbers as an OCaml expression.

use std::fmt::Write;

/// An expression of type `int array`. An array literal would take the checker far longer, so the
/// numbers go in a string: in decimal, each with a blank after it, and `7*` for seven zeros.
pub fn expression(numbers: &[usize]) -> String {
    let mut text = format!("(CamlinternalLexer.table {} \"", numbers.len());
    for run in numbers.chunk_by(|&one, &next| one == 0 && next == 0) {
        let _ = match run[0] {
            0 => write!(text, "{}*", run.len()),
            number => write!(text, "{number} "),
        };
    }
    text + "\")"
}
