//! mutop: an OCaml toplevel that shows its reasoning.
//!
//! Each module imports only from those that `docs/architecture.md` lists above it.

pub mod calculi;
pub mod compile;
pub mod explain;
pub mod frontend;
pub mod library;
pub mod runtime;
pub mod syntax;
pub mod text;
pub mod toplevel;
pub mod types;
pub mod typing;

#[doc(hidden)]
pub use toplevel::candidate_features;
