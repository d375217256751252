//! Views of what the type checker did.

pub mod view;
