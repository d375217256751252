//! Sources, spans, interned names, diagnostics and layout. Nothing here knows OCaml.

pub mod interrupt;
mod span;
mod stack;
mod symbol;

pub use span::{Span, Spanned};
pub use stack::descend;
pub use symbol::Symbol;
