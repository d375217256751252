//! How numbers and names are spelt in a value.

use crate::notation::number::format_float;
use crate::syntax::lexer::TokenKind;
use crate::text::Symbol;
use crate::types::{Path, PathKind};

/// With 12, 15 or 18 significant digits: the fewest that read back as the same float.
pub fn float(value: f64) -> String {
    if !value.is_finite() {
        let infinity = if value < 0.0 { "neg_infinity" } else { "infinity" };
        return if value.is_nan() { "nan" } else { infinity }.to_owned();
    }
    let mut short = [12, 15].into_iter().map(|digits| format_float(value, b'g', digits));
    let text = short.find(|text| text.parse() == Ok(value));
    let text = text.unwrap_or_else(|| format_float(value, b'g', 18));
    if text.contains(['.', 'e']) { text } else { text + "." }
}

/// A constructor or field of the type `owner`, under the name of that type's module unless it is
/// `in_scope`.
pub fn member(owner: Path, name: Symbol, in_scope: bool) -> String {
    match (module_of(owner).filter(|_| !in_scope), name.as_str()) {
        (None, "::") => "(::)".to_owned(),
        (None, "true" | "false") => name.to_string(),
        (None, _) => identifier(name),
        (Some(module), "::" | "true" | "false") => format!("{module}.({name})"),
        (Some(module), _) => format!("{module}.{}", identifier(name)),
    }
}

/// A keyword is marked as being a plain name.
pub fn identifier(name: Symbol) -> String {
    if TokenKind::of_reserved_word(&name).is_some() {
        format!("\\#{name}")
    } else {
        name.to_string()
    }
}

fn module_of(owner: Path) -> Option<Path> {
    match owner.kind() {
        PathKind::Dot(module, _) => Some(module),
        PathKind::Inline(variant, _) => module_of(variant),
        PathKind::Ident(_) | PathKind::Apply(..) | PathKind::Payload(_) => None,
    }
}
