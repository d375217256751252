//! An item is used when a signature asks for it.

use super::{Usage, Use};
use crate::text::Span;
use crate::types::{DeclarationId, Item, ItemKind, ModuleType, TypeDecl, TypeKind};
use crate::typing::Checker;
use crate::typing::modules::{Inclusion, Match};

impl Checker<'_> {
    /// Notes what an inclusion has matched, for the module at `span`.
    pub(in crate::typing) fn note_matches(&mut self, matches: &[Match], span: Span) {
        for Match { found, expected, .. } in matches {
            self.export(found, expected);
            if !matches!(found.kind, ItemKind::Extension(..)) {
                self.raise_lost_alerts([found.id(), expected.id()], span);
            }
            if let (ItemKind::Type(found, _), ItemKind::Type(expected, _)) =
                (&found.kind, &expected.kind)
            {
                for (found, expected) in member_ids(found).into_iter().zip(member_ids(expected)) {
                    self.raise_lost_alerts([found, expected], span);
                }
            }
        }
    }

    /// Notes that all of a phrase or a file can be used from outside. What its functors ask of
    /// their arguments is not thereby used.
    pub(in crate::typing) fn export_all(&mut self, ty: &ModuleType) {
        self.export_matching(ty, |it| !it.is_argument);
    }

    /// An interface has no code that could use anything, so all that it says counts as used.
    pub(in crate::typing) fn export_interface(&mut self, ty: &ModuleType) {
        self.export_matching(ty, |_| true);
    }

    fn export_matching(&mut self, ty: &ModuleType, counts: impl Fn(&&Match) -> bool) {
        if self.usage.watches_items {
            let mut inclusion = Inclusion::new(self.types);
            _ = inclusion.module_type(ty, ty);
            inclusion
                .matches
                .iter()
                .filter(counts)
                .for_each(|it| self.export(&it.found, &it.expected));
        }
    }

    pub(in crate::typing) fn export(&mut self, found: &Item, expected: &Item) {
        if !self.usage.watches_items {
            return;
        }
        match (&found.kind, &expected.kind) {
            (ItemKind::Extension(..), ItemKind::Extension(seen, _)) if seen.private => {
                return self.usage.mark_as(found.id(), Use::ShownPrivate);
            }
            (ItemKind::Type(own, _), ItemKind::Type(seen, _)) => {
                self.usage.export_members(own, seen)
            }
            _ => {}
        }
        self.usage.mark(found.id());
    }
}

impl Usage {
    /// Notes that the constructors or fields of `own` can be reached through `seen`.
    pub(super) fn export_members(&mut self, own: &TypeDecl, seen: &TypeDecl) {
        let uses: &[Use] = match (&seen.kind, seen.private) {
            (TypeKind::Abstract | TypeKind::Extensible, _) => &[],
            (TypeKind::Variant(_), true) => &[Use::ShownPrivate],
            (TypeKind::Record(_), true) => &[Use::Proper],
            (_, false) => &[Use::Proper, Use::Mutated],
        };
        for member in member_ids(own) {
            uses.iter().for_each(|&how| self.mark_as(member, how));
        }
    }
}

fn member_ids(declaration: &TypeDecl) -> Vec<DeclarationId> {
    match &declaration.kind {
        TypeKind::Abstract | TypeKind::Extensible => Vec::new(),
        TypeKind::Record(all) => {
            all.iter().map(|it| DeclarationId::new(it.name, it.span)).collect()
        }
        TypeKind::Variant(all) => {
            all.iter().map(|it| DeclarationId::new(it.name, it.span)).collect()
        }
    }
}
