//! The one language of the systems, in the notation of any of their texts.

mod grammar;
mod lexer;
mod names;
mod parsing;
mod print;
mod term;
mod tokens;
mod type_grammar;

pub use grammar::phrase;
pub use lexer::{capitalised, keywords};
pub use names::primed;
pub use term::{
    Binary, Binding, Definition, Kind, Parameter, Pattern, PatternKind, Tag, Term, Unary,
    type_parameter,
};
pub use type_grammar::{Problem, Substitutions, equations, lone_type, subtyping, unifier_claim};
