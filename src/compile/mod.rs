//! Typed tree to bytecode.

mod backend;
pub mod ir;
mod lower;

pub use backend::{Runner, TraceEvent, TraceKind, TraceRoute};
pub use lower::{Globals, LibraryItem, Lowered, Lowering, is_primitive};
