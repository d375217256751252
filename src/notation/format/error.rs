//! Why a string is not a format, and how to say so.

use crate::text::{Doc, doc};

/// The largest width or precision: the length of the longest string.
pub const MAX_AMOUNT: i64 = (1 << 57) - 9;

/// How deep formats may nest. Each `%(` doubles the size of a format's value.
pub const MAX_NESTING: usize = 12;

#[derive(Clone, Debug)]
pub struct FormatError {
    pub text: Vec<u8>,
    pub position: usize,
    pub fault: Fault,
}

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    UnexpectedEnd,
    InvalidConversion(u8),
    DuplicateFlag(u8),
    MisplacedFlag(u8),
    DashWithoutPadding,
    DotWithoutPrecision,
    PaddedChar,
    /// The conversion, which runs up to `end`, has an option that doesn't go with `with`.
    Incompatible {
        option: &'static str,
        with: u8,
        end: usize,
    },
    TooLarge(i64),
    Unclosed(u8),
    WrongCloser {
        expected: u8,
        found: u8,
    },
    LonePercent,
    NestedTooDeeply,
}

impl From<&FormatError> for Doc {
    fn from(FormatError { text, position, fault }: &FormatError) -> Doc {
        let at = |what: Doc| doc!("at character number {}, {}", position, what);
        let explanation = match *fault {
            Fault::UnexpectedEnd => at(doc!("unexpected end of format")),
            Fault::InvalidConversion(byte) => {
                at(doc!("invalid conversion \"%{}\"", Doc::text([byte])))
            }
            Fault::DuplicateFlag(flag) => at(doc!("duplicate flag '{}'", char::from(flag))),
            Fault::MisplacedFlag(flag) => at(doc!(
                "flag '{}' is only allowed after the '%', before padding and precision",
                char::from(flag)
            )),
            Fault::DashWithoutPadding => at(doc!("'-' without padding")),
            Fault::DotWithoutPrecision => at(doc!("'.' without precision")),
            Fault::PaddedChar => at(doc!("non-zero widths are unsupported for %c conversions")),
            Fault::Incompatible { option, with, end } => at(doc!(
                "{} is incompatible with '{}' in sub-format {}",
                option,
                char::from(with),
                quoted(&text[*position..end])
            )),
            Fault::WrongCloser { expected, found } => at(doc!(
                "character '{}' expected, read '{}'",
                char::from(expected),
                char::from(found)
            )),
            Fault::NestedTooDeeply => {
                at(doc!("formats nested more than {} deep are not supported", MAX_NESTING))
            }
            Fault::TooLarge(number) => {
                doc!("integer {} is greater than the limit {}", number, MAX_AMOUNT)
            }
            Fault::Unclosed(closer) => doc!(
                "unclosed sub-format, expected \"%{}\" at character number {}",
                char::from(closer),
                position
            ),
            Fault::LonePercent => doc!(
                "'%' alone is not accepted in character sets, use %% instead at position {}.",
                position
            ),
        };
        doc!("invalid format {}: {}", quoted(text), explanation)
    }
}

impl From<FormatError> for Doc {
    fn from(error: FormatError) -> Doc {
        Doc::from(&error)
    }
}

fn quoted(text: &[u8]) -> Doc {
    Doc::text(crate::notation::escape::string_literal(text))
}
