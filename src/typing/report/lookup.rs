//! Names that mean nothing.

use super::Wording;
use crate::syntax::ast::LongName;
use crate::syntax::print::value_name;
use crate::text::{Doc, Report, doc};
use crate::types::Namespace;
use crate::typing::error::LookupError;

impl Wording<'_> {
    pub(super) fn lookup(&mut self, error: &LookupError) -> Report {
        match error {
            // Operators with a `#` inside are reserved for preprocessors.
            LookupError::Unbound { name: LongName::Simple(name), .. }
                if name.bytes().skip(1).any(|it| it == b'#') =>
            {
                self.error(doc!("{} is not a valid value identifier.", Doc::code(name)))
            }
            LookupError::Unbound { namespace, name, candidates, has_twin, missing_rec } => {
                let noun = match namespace {
                    Namespace::Type => "type constructor",
                    Namespace::Field => "record field",
                    other => super::noun(*other),
                };
                let report = self.error(doc!("Unbound {} {}", noun, quoted_name(name)));
                if *has_twin {
                    return report.hint(twin_hint(*namespace, name));
                }
                let report = report.did_you_mean(&name.last(), candidates);
                match missing_rec.and_then(|span| Some(self.sources.source(span)?.locate(span))) {
                    Some(location) => report.hint(doc!(
                        "@{<hint>Hint@}: If this is a recursive definition,@ you should add the {} keyword on line {}",
                        Doc::code("rec"),
                        location.line
                    )),
                    None => report,
                }
            }
            LookupError::NoComponents { name, is_functor } => {
                let what = if *is_functor { "a functor" } else { "abstract" };
                self.error(doc!(
                    "@[The module {} is {}, it cannot have any components@]",
                    quoted_name(name),
                    what
                ))
            }
            LookupError::Broken(name) => self.error(doc!(
                "The module {} could not be built.@ Once its errors are fixed, {} tries again.",
                Doc::code(name),
                Doc::code("#reload;;")
            )),
            LookupError::Unsupported(name) if name.contains('.') => {
                self.error(doc!("{} is not supported by mutop.", Doc::code(name)))
            }
            LookupError::Unsupported(name) => self
                .error(doc!("The library module {} is not supported by mutop.", Doc::code(name))),
        }
    }
}

fn twin_hint(wanted: Namespace, name: &LongName) -> Doc {
    let (found, wanted) = match wanted {
        Namespace::Module => ("module type", "module"),
        _ => ("module", "module type"),
    };
    doc!(
        "@{<hint>Hint@}: There is a {} named {}, but {}s are not {}s",
        found,
        quoted_name(name),
        found,
        wanted
    )
}

/// A name as code. An operator gets its parentheses.
pub fn quoted_name(name: &LongName) -> Doc {
    Doc::code(spelling(name))
}

pub fn spelling(name: &LongName) -> String {
    let last = match name.last().as_str() {
        constructor @ ("true" | "false" | "()" | "[]") => constructor.to_string(),
        other if other.contains('*') && (other.starts_with('*') || other.ends_with('*')) => {
            format!("( {other} )")
        }
        word @ ("or" | "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr") => {
            format!("\\#{word}")
        }
        other => value_name(other).replace(' ', ""),
    };
    match name {
        LongName::Simple(_) => last,
        LongName::Dot(module, _) => format!("{module}.{last}"),
        LongName::Apply(..) => name.to_string(),
    }
}
