//! The values and types of literals.

use super::error::ExprError;
use super::tree::Constant;
use super::{Checker, Env, Error, Result};
use crate::notation::number;
use crate::syntax::ast::{Literal, Number};
use crate::text::Span;
use crate::types::{Builtin, Type};

impl Checker<'_> {
    pub(super) fn constant(
        &self,
        env: &Env,
        literal: &Literal,
        span: Span,
    ) -> Result<(Constant, Type)> {
        let (constant, builtin) = match literal {
            Literal::Char(byte) => Ok((Constant::Char(*byte), Builtin::Char)),
            Literal::String(text) => Ok((Constant::String(text.clone()), Builtin::String)),
            Literal::Integer(written) => integer(*written).map_err(|overflow| {
                overflow.map_or(ExprError::Suffix(*written), ExprError::Overflow)
            }),
            Literal::Float(written) => (number::parse_float(written.text.as_bytes()))
                .filter(|_| written.suffix.is_none())
                .map(|value| (Constant::Float(value, written.text), Builtin::Float))
                .ok_or(ExprError::Suffix(*written)),
        }
        .map_err(|error| Error::new(span, env, error))?;
        Ok((constant, self.types.builtin(builtin)))
    }
}

/// Fails with the type that the number overflows, or with none if its suffix is unknown.
fn integer(written: Number) -> Result<(Constant, Builtin), Option<Builtin>> {
    let (builtin, bits, constant): (_, _, fn(i64) -> Constant) = match written.suffix {
        None => (Builtin::Int, 63, Constant::Int),
        Some('l') => (Builtin::Int32, 32, |value| Constant::Int32(value as i32)),
        Some('L') => (Builtin::Int64, 64, Constant::Int64),
        Some('n') => (Builtin::NativeInt, 64, Constant::Nativeint),
        Some(_) => return Err(None),
    };
    // Read as a negative number, so that the digits of `min_int` are in range too.
    let digits = written.text.trim_start_matches('-');
    let negative = number::parse_integer(format!("-{digits}").as_bytes(), bits);
    let negative = negative.ok_or(builtin)?;
    let value = if written.text.starts_with('-') { negative } else { negative.wrapping_neg() };
    Ok((constant(value << (64 - bits) >> (64 - bits)), builtin))
}
