//! Names back to text. Anything larger is shown by quoting its source.

use super::lexer::is_operator;

/// A value's name as a declaration shows it: `x`, `( + )`.
pub fn value_name(name: &str) -> String {
    if is_operator(name) { format!("( {name} )") } else { name.into() }
}
