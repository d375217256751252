//! Views of what the type checker did.
//!
//! A phrase is checked under observation and then rolled back. What was seen is a [`trace`], which
//! the other modules tell in their different ways as a [`view`].

mod advice;
mod blame;
mod cause;
mod context;
mod derivation;
mod equations;
mod narrator;
mod phases;
mod phrase;
mod trace;
mod unification;
pub mod view;

pub use advice::{Advice, Fix, FixLesson, Hint, LoadedFiles, Rejected, Told};
pub use cause::{Call, Frame, Memory, Remark, Uncaught};
pub use context::Context;
pub use phrase::{Results, Telling, add_rejection, sentence};
