//! Format strings, which both the checker and the running program have to read.
//!
//! A format is parsed into elements. They give it its type, and its value: that of `"%d: %s"` is
//! `Format (Int (_, _, _, String_literal (": ", String (_, End_of_format))), "%d: %s")`.

mod conversion;
pub mod element;
mod error;
mod parse;
pub mod tags;
mod value;

pub use element::{FloatStyle, IntegerStyle};
pub use error::FormatError;
pub use parse::{Strictness, parse};
pub use value::{Builder, format as build};

/// Makes a format from text that a running program supplies, and a value that stands for its type.
pub fn read<B: Builder>(build: &mut B, text: &[u8]) -> Result<(B::Value, B::Value), FormatError> {
    let elements = parse(text, Strictness::Lenient)?;
    Ok((
        value::format(build, &elements, text),
        value::format_type(build, &element::slots(&elements)),
    ))
}
