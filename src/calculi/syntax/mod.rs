//! The one language of the four systems, in the notation of either Micro-OCaml or D.

mod grammar;
mod lexer;
mod term;

pub use grammar::{equations, phrase, subtyping};
pub use lexer::keywords;
pub use term::{Binary, Binding, Kind, Parameter, Tag, Term, Unary};
