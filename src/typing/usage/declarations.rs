//! Watching a declaration, and judging it by the uses that it got.

use super::Use;
use crate::syntax::ast::{self, Attribute, TypeDeclarationKind};
use crate::text::{Span, Symbol};
use crate::types::{DeclarationId, Shape, TypeDecl};
use crate::typing::{Checker, Warning};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Watched {
    Value,
    Type,
    LoopIndex,
    /// `is_private` if it can't build values anyway, or is another name for one that can.
    Constructor {
        is_private: bool,
    },
    Extension {
        is_private: bool,
        is_exception: bool,
    },
    Module,
    FunctorParameter,
    Field {
        is_private: bool,
        is_mutable: bool,
    },
}

pub struct Unused {
    pub(in crate::typing) kind: Watched,
    pub name: Symbol,
    pub fault: UnusedFault,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum UnusedFault {
    NeverUsed,
    OnlyMatched,
    OnlyShownPrivate,
    NeverRead,
    NeverMutated,
}

impl Watched {
    pub fn warning_number(self) -> u8 {
        match self {
            Watched::Value => 32,
            Watched::Type => 34,
            Watched::LoopIndex => 35,
            Watched::Constructor { .. } => 37,
            Watched::Extension { .. } => 38,
            Watched::Module => 60,
            Watched::FunctorParameter => 67,
            Watched::Field { .. } => 69,
        }
    }
}

impl Checker<'_> {
    /// Notes a new declaration's alerts, and watches it under its own attributes.
    pub(in crate::typing) fn declared(
        &mut self,
        kind: Watched,
        id: DeclarationId,
        attributes: &[Attribute],
    ) {
        self.record_alerts(id, attributes);
        self.with_settings_of(attributes, |this| this.watch(kind, id, id.span));
    }

    /// Warns at `span` if the declaration turns out unused.
    pub(in crate::typing) fn watch(&mut self, kind: Watched, id: DeclarationId, span: Span) {
        if !self.settings.is_active(kind.warning_number()) || id.name.starts_with('_') {
            return;
        }
        self.usage.watches_items = true;
        self.delay(move |this| {
            if let Some(fault) = this.fault(kind, id) {
                this.warn(span, Warning::Unused(Unused { kind, name: id.name, fault }));
            }
        });
    }

    /// Does the same for the constructors or fields of a type.
    pub(in crate::typing) fn declared_members(
        &mut self,
        written: &ast::TypeDeclaration,
        declaration: &TypeDecl,
    ) {
        let is_private = written.private;
        let members: Vec<(Watched, Symbol, Span, &[Attribute])> = match &written.kind {
            TypeDeclarationKind::Abstract | TypeDeclarationKind::Extensible => return,
            TypeDeclarationKind::Variant(all) => Vec::from_iter(all.iter().map(|it| {
                (Watched::Constructor { is_private }, it.name.value, it.span, &it.attributes[..])
            })),
            TypeDeclarationKind::Record(all) => Vec::from_iter(all.iter().map(|it| {
                let kind = Watched::Field { is_private, is_mutable: it.mutable };
                (kind, it.name.value, it.span, &it.attributes[..])
            })),
        };
        // `type u = t = A | B` has to repeat them all, and gives those of `t` a second name.
        let repeated = declaration.manifest.and_then(|ty| match self.types.shape(ty) {
            Shape::Constr(path, _) => self.types.declaration(path),
            _ => None,
        });
        repeated.iter().for_each(|original| self.usage.export_members(original, declaration));
        let is_exempt =
            repeated.is_some() || self.usage.in_signature || written.name.value.starts_with('_');
        self.with_settings_of(&written.attributes, |this| {
            for (kind, name, span, attributes) in members {
                match is_exempt {
                    true => this.record_alerts(DeclarationId::new(name, span), attributes),
                    false => this.declared(kind, DeclarationId::new(name, span), attributes),
                }
            }
        });
    }

    fn fault(&self, kind: Watched, id: DeclarationId) -> Option<UnusedFault> {
        let has = |how| self.usage.has(id, how);
        match kind {
            Watched::Field { is_private: false, is_mutable: true } if has(Use::Proper) => {
                (!has(Use::Mutated)).then_some(UnusedFault::NeverMutated)
            }
            _ if has(Use::Proper) => None,
            Watched::Constructor { is_private } | Watched::Extension { is_private, .. }
                if has(Use::Matched) || has(Use::ShownPrivate) =>
            {
                let fault = match has(Use::Matched) {
                    true => UnusedFault::OnlyMatched,
                    false => UnusedFault::OnlyShownPrivate,
                };
                (!is_private).then_some(fault)
            }
            Watched::Field { is_private: false, .. }
                if has(Use::Initialized) || has(Use::Mutated) =>
            {
                Some(UnusedFault::NeverRead)
            }
            _ => Some(UnusedFault::NeverUsed),
        }
    }
}
