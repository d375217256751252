//! Text to tree: the lexer and the grammar.

pub mod ast;
mod error;
mod grammar;
pub mod lexer;
pub mod parse;
pub mod print;
pub mod source_file;
mod walk;
mod walk_classes;
