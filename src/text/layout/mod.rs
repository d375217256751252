//! Laying out text with boxes and breaks.
//!
//! A [`Doc`] records what to print, a template being the short way to write one, and the
//! [`Engine`] decides where its lines end:
//!
//! ```text
//! doc!("@[<hov 2>This has type@ {}@]", Doc::code("int")).render(Geometry::with_margin(16))
//!
//! This has type
//!   "int"
//! ```

mod doc;
mod engine;
mod render;
mod rope;
mod template;

pub use doc::{Doc, Style};
pub use engine::{BoxKind, Break, Engine, Event, Geometry, Spacing};
