//! Text to tree: the lexer, the grammar and the printer of expressions.

pub mod ast;
mod error;
mod grammar;
pub mod lexer;
pub mod parse;
pub mod print;
mod walk;

pub use error::{Feature, NESTING_LIMIT, SyntaxError, SyntaxErrorKind, SyntaxWarning, Wanted};
