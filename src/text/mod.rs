//! Sources, spans, interned names, diagnostics and layout. Nothing here knows OCaml.

mod brief;
pub mod layout;
mod report;
mod source;
mod span;
mod symbol;
mod writer;

pub use crate::doc;
pub use brief::shortened;
pub use layout::{Doc, Geometry, Style};
pub use report::{ErrorStyle, Report, Severity, closest_names, did_you_mean, tolerated_edits};
pub use source::{Location, Origin, Source, SourceMap};
pub use span::{Span, Spanned};
pub use symbol::Symbol;
pub use writer::Writer;
