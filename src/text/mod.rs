//! Sources, spans, interned names, diagnostics and layout. Nothing here knows OCaml.

mod brief;
pub mod escape;
pub mod format;
pub mod interrupt;
pub mod layout;
pub mod number;
mod report;
mod source;
mod span;
mod stack;
mod symbol;

pub use crate::doc;
pub use brief::shortened;
pub use layout::{Doc, Geometry, Style};
pub use report::{Report, Severity, closest_names, did_you_mean};
pub use source::{Location, Origin, Source, SourceMap};
pub use span::{Span, Spanned};
pub use stack::{clear_debris, descend, dismantle, try_descend};
pub use symbol::Symbol;
