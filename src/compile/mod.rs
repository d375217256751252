//! Typed tree to bytecode.

mod backend;
pub mod ir;

pub use backend::{Engine, Observer, TraceEvent, TraceKind};
