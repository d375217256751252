//! Numbers to and from text, for literals and for the running program alike.

mod float;
mod integer;

pub use float::{format_float, parse_float, string_of_float};
pub use integer::{decimal, parse_integer};
