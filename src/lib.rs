//! mutop: an OCaml toplevel that shows its reasoning.
//!
//! Each module imports only from those that `docs/architecture.md` lists above it.

// The browser's engine leaves out the terminal and Emacs, and so some of what they use.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

mod calculi;
mod compile;
mod control;
mod explain;
mod frontend;
mod generate;
mod library;
mod notation;
mod project;
mod runtime;
mod syntax;
mod system;
mod text;
mod toplevel;
mod types;
mod typing;

#[cfg(unix)]
pub use frontend::main;
/// For `examples/train_blame`. The features themselves change with the ranker.
#[doc(hidden)]
pub use {explain::FixLesson, toplevel::candidate_features, toplevel::lesson};
