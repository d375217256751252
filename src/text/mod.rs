//! Sources, spans, interned names, diagnostics and layout. Nothing here knows OCaml.

pub mod interrupt;
pub mod layout;
mod span;
mod stack;
mod symbol;

pub use crate::doc;
pub use layout::{Doc, Geometry, Style};
pub use span::{Span, Spanned};
pub use stack::descend;
pub use symbol::Symbol;
