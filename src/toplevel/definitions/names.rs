//! Names that directives and completion make up or show.

use crate::syntax::ast::LongName;
use crate::syntax::lexer::is_operator;
use crate::text::{Doc, Span, Spanned, Symbol};

/// `modules` and then `last`, as a name that is written nowhere.
pub fn unwritten(modules: &[&str], last: &str) -> Spanned<LongName> {
    let mut parts = modules.iter().chain([&last]).map(|part| Symbol::new(part));
    let first = LongName::Simple(parts.next().unwrap_or_else(|| Symbol::new(last)));
    Spanned::new(parts.fold(first, LongName::dot), Span::NONE)
}

/// `M.N.x`, as a name that is written nowhere.
pub fn dotted(name: &str) -> Spanned<LongName> {
    let (mut modules, mut rest) = (Vec::new(), name);
    while let Some((module, after)) =
        rest.split_once('.').filter(|_| rest.starts_with(char::is_uppercase))
    {
        modules.push(module);
        rest = after;
    }
    unwritten(&modules, rest)
}

/// A value's name in a directive's answer.
pub fn shown(name: &LongName) -> Doc {
    let last = name.last();
    let last = match (is_operator(&last), last.starts_with('*') || last.ends_with('*')) {
        (false, _) => last.to_string(),
        (true, false) => format!("({last})"),
        (true, true) => format!("( {last} )"),
    };
    match name {
        LongName::Dot(module, _) => format!("{module}.{last}").into(),
        _ => last.into(),
    }
}
