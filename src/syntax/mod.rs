//! Text to tree: the lexer and the grammar.

pub mod ast;
mod error;
mod grammar;
pub mod lexer;
pub mod parse;
pub mod print;
mod walk;
