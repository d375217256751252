//! Text to tree: the lexer, the grammar and the printer of expressions.

pub mod ast;
pub mod lexer;
