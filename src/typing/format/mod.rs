//! A string literal where a `format6` is expected.
//!
//! `"%d: %s"` has the type `(int -> string -> 'f, 'b, 'c, 'e, 'e, 'f) format6`, after Danvy's
//! "Functional Unparsing" (JFP, 1998).

mod check;

pub use check::{Misfit, basic_path};

use super::tree::Constant;
use crate::notation::format::element::Element;
use crate::notation::format::{Builder, FormatError, Strictness, build, parse};
use crate::types::{Shape, Type, Types};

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
        build(&mut Constants, &self.elements, self.text)
    }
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
