//! Tree to typed tree.

pub mod format;
