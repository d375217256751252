//! Warnings about constructors and fields that share a name. All are off by default.

use rustc_hash::FxHashMap;

use super::{Checker, Warning};
use crate::syntax::ast::{TypeDeclaration, TypeDeclarationKind};
use crate::text::{Span, Spanned, Symbol};
use crate::types::{Namespace, Path};

pub(super) struct Choice {
    pub name: Spanned<Symbol>,
    pub ground: Ground,
}

/// Why a name was taken to mean one constructor or field.
pub(super) enum Ground {
    /// It is the visible one, and nothing spoke for another.
    Scope,
    /// Each of these types would have done, and the first was defined last.
    Latest(Vec<Path>),
    /// The expected type has it, though another of its name is the visible one.
    Type,
    /// The expected type, which is at this path, has it, and it is not in scope at all.
    TypeAlone(Path),
}

impl Checker<'_> {
    pub(super) fn warns_of_choices(&self) -> bool {
        (40..=42).any(|number| self.settings.is_active(number))
    }

    /// The fields of one `record` get one warning between them.
    pub(super) fn warn_of_choices(&mut self, choices: Vec<Choice>, record: Option<Span>) {
        let (mut ambiguous, mut hidden) = (None, None);
        for Choice { name: Spanned { value: name, span }, ground } in choices {
            let is_by_type = matches!(ground, Ground::Type | Ground::TypeAlone(_));
            match (ground, record) {
                (Ground::Scope | Ground::Type, _) => {}
                (Ground::Latest(types), None) => {
                    self.warn(span, Warning::Ambiguous(Some(name), types))
                }
                (Ground::Latest(types), Some(_)) => ambiguous = Some(types),
                (Ground::TypeAlone(ty), None) => self.warn(span, Warning::OutOfScope(name, ty)),
                (Ground::TypeAlone(ty), Some(_)) => {
                    hidden.get_or_insert((Vec::new(), ty)).0.push(name)
                }
            }
            if is_by_type {
                self.warn(span, Warning::Disambiguated(name));
            }
        }
        let ambiguous = ambiguous.map(|types| Warning::Ambiguous(None, types));
        let hidden = hidden.map(|(names, ty)| Warning::FieldsOutOfScope(names, ty));
        for (warning, span) in ambiguous.into_iter().chain(hidden).zip(record.into_iter().cycle()) {
            self.warn(span, warning);
        }
    }

    /// Warns if types that are defined together have a constructor or a field in common.
    pub(super) fn check_shared_members(&mut self, group: &[TypeDeclaration]) {
        if group.len() < 2 || !self.settings.is_active(30) {
            return;
        }
        let mut owners = FxHashMap::default();
        for declaration in group {
            let (namespace, members) = match &declaration.kind {
                TypeDeclarationKind::Variant(all) => (
                    Namespace::Constructor,
                    Vec::from_iter(all.iter().map(|it| (it.name.value, it.span))),
                ),
                TypeDeclarationKind::Record(all) => (
                    Namespace::Field,
                    Vec::from_iter(all.iter().map(|it| (it.name.value, it.span))),
                ),
                TypeDeclarationKind::Abstract | TypeDeclarationKind::Extensible => continue,
            };
            let second = declaration.name.value;
            for (name, span) in members {
                let first = *owners.entry((namespace, name)).or_insert(second);
                if first != second {
                    self.warn(
                        span,
                        Warning::SharedMember { namespace, name, types: [first, second] },
                    );
                }
            }
        }
    }
}
