//! Typed tree to bytecode.

pub mod ir;
