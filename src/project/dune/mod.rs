//! Dune's files: from S-expressions to the stanzas of a project.

mod context;
mod fields;
mod rule;
mod sexp;
mod stanzas;
mod variables;
mod walk;

pub use context::{Context, interpret_flags};
pub use fields::{Fields, Word, ordered_set};
pub use rule::{RUNNING, Rule, WRAPPING};
pub use sexp::{Sexp, parse};
pub use variables::Variables;
pub use walk::read;
