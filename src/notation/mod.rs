//! OCaml's notations for numbers, escapes and formats, which a program's text and a running
//! program both use.

pub mod escape;
pub mod format;
pub mod number;
