//! What lowering tells the back end beyond the program's meaning: where things are written, for
//! backtraces, and what arrays hold, for speed.

use super::Lowering;
use crate::compile::ir::{Elements, Site, SiteKind, Term};
use crate::text::{Span, Symbol};
use crate::types::{Builtin, Shape, Type};

impl Lowering<'_> {
    /// Gives a term the place that a backtrace will show, if it is a call or can fail.
    pub(super) fn at(&self, span: Span, term: Term) -> Term {
        let kind = match &term {
            Term::Apply(..) => Some(SiteKind::Call),
            Term::Operation(operation, _) => operation.site_kind(),
            _ => None,
        };
        match kind {
            Some(kind) => {
                Term::At(Site { span, function: self.function_name(), kind }, Box::new(term))
            }
            None => term,
        }
    }

    /// The modules and functions around this point, as in `M.f.(fun)`.
    pub(super) fn function_name(&self) -> Option<Symbol> {
        *self.function_name.get_or_init(|| {
            let mut names: Vec<_> = self.definitions.iter().copied().map(Symbol::as_str).collect();
            names.dedup_by(|inner, outer| inner == outer && *inner == "(fun)");
            (!names.is_empty()).then(|| Symbol::new(&names.join(".")))
        })
    }

    /// What the array holds that is the first parameter of a function of this type.
    pub(super) fn elements(&self, function: Type) -> Elements {
        let Some(Shape::Constr(array, arguments)) = self.first_parameter(function) else {
            return Elements::Unknown;
        };
        let element = match (array.builtin(), &arguments[..]) {
            (Some(Builtin::FloatArray), _) => return Elements::Floats,
            (Some(Builtin::Array), &[element]) => self.types.representation(element),
            _ => return Elements::Unknown,
        };
        match self.types.shape(element) {
            Shape::Arrow(_) | Shape::Tuple(_) => Elements::Values,
            Shape::Constr(path, _) => match path.builtin() {
                Some(Builtin::Int | Builtin::Char | Builtin::Bool) => Elements::Integers,
                Some(Builtin::Float) => Elements::Floats,
                Some(Builtin::String | Builtin::Bytes | Builtin::Array) => Elements::Values,
                _ => {
                    // A type with a single constructor or field may be unboxed.
                    let members = self.types.members(path);
                    let is_block = members.constructors.len() > 1 || members.fields.len() > 1;
                    if is_block { Elements::Values } else { Elements::Unknown }
                }
            },
            _ => Elements::Unknown,
        }
    }
}
