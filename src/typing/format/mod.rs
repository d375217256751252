//! Format strings.
//!
//! Where a `format6` is expected, a string literal is parsed into elements, which give it both
//! its type and its value. `"%d: %s"` has the type `(int -> string -> 'f, 'b, 'c, 'e, 'e, 'f)
//! format6`, after Danvy's "Functional Unparsing" (JFP, 1998), and the value
//! `Format (Int (_, _, _, String_literal (": ", String (_, End_of_format))), "%d: %s")`.

mod check;
mod conversion;
mod element;
mod error;
mod parse;
pub mod tags;
mod value;

pub use check::{Misfit, basic_path};
pub use element::{FloatStyle, IntegerStyle};
pub use error::FormatError;
pub use value::Builder;

use super::tree::Constant;
use crate::types::{Shape, Type, Types};
use element::Element;
use parse::{Strictness, parse};

/// A string literal read as a format.
pub struct Literal<'a> {
    text: &'a [u8],
    elements: Vec<Element>,
}

/// The parameters of `expected`, if that is a format type.
pub fn parameters(types: &Types, expected: Type) -> Option<[Type; 6]> {
    let Shape::Constr(path, arguments) = types.head(expected) else { return None };
    (*arguments).try_into().ok().filter(|_| path == check::basic_path("format6"))
}

impl Literal<'_> {
    pub fn parse(text: &[u8]) -> Result<Literal<'_>, FormatError> {
        Ok(Literal { text, elements: parse(text, Strictness::Strict)? })
    }

    /// Unifies the format's type with the `format6` that has these parameters.
    pub fn fit(&self, types: &Types, parameters: [Type; 6]) -> Result<(), Misfit> {
        check::fit(types, &self.elements, parameters)
    }

    pub fn constant(&self) -> Constant {
        value::format(&mut Constants, &self.elements, self.text)
    }
}

/// Makes a format from text that a running program supplies, and a value that stands for its type.
pub fn read<B: Builder>(build: &mut B, text: &[u8]) -> Result<(B::Value, B::Value), FormatError> {
    let elements = parse(text, Strictness::Lenient)?;
    Ok((
        value::format(build, &elements, text),
        value::format_type(build, &element::slots(&elements)),
    ))
}

struct Constants;

impl Builder for Constants {
    type Value = Constant;

    fn int(&mut self, value: i64) -> Constant {
        Constant::Int(value)
    }

    fn string(&mut self, text: &[u8]) -> Constant {
        Constant::String(text.into())
    }

    fn block(&mut self, tag: u8, fields: Vec<Constant>) -> Constant {
        Constant::Block(tag.into(), fields)
    }
}
