//! Format strings.
//!
//! Where a `format6` is expected, a string literal is parsed into elements, which give it both
//! its type and its value. `"%d: %s"` has the type `(int -> string -> 'f, 'b, 'c, 'e, 'e, 'f)
//! format6`, after Danvy's "Functional Unparsing" (JFP, 1998), and the value
//! `Format (Int (_, _, _, String_literal (": ", String (_, End_of_format))), "%d: %s")`.

mod conversion;
mod element;
mod error;
mod parse;
pub mod tags;
mod value;

pub use element::{FloatStyle, IntegerStyle};
pub use error::FormatError;
pub use value::Builder;

use parse::{Strictness, parse};

/// Makes a format from text that a running program supplies, and a value that stands for its type.
pub fn read<B: Builder>(build: &mut B, text: &[u8]) -> Result<(B::Value, B::Value), FormatError> {
    let elements = parse(text, Strictness::Lenient)?;
    Ok((
        value::format(build, &elements, text),
        value::format_type(build, &element::slots(&elements)),
    ))
}
