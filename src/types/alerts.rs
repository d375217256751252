//! What `[@@deprecated]` and `[@@alert]` say of a declaration.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Item, ItemKind, Types};
use crate::text::{Span, Symbol};

/// A declaration as it was written. Signatures are copied and their identifiers renamed, but every
/// copy of an item keeps its name and its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeclarationId {
    pub name: Symbol,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Alert {
    pub kind: Symbol,
    /// May be empty.
    pub message: String,
}

#[derive(Default)]
pub(super) struct Alerts(RefCell<FxHashMap<DeclarationId, Rc<[Alert]>>>);

impl DeclarationId {
    pub fn new(name: Symbol, span: Span) -> DeclarationId {
        DeclarationId { name, span }
    }
}

impl Item {
    pub fn id(&self) -> DeclarationId {
        let span = match &self.kind {
            ItemKind::Value(value) => value.span,
            ItemKind::Type(declaration, _) => declaration.span,
            ItemKind::Extension(declaration, _) => declaration.span,
            ItemKind::Module(..) | ItemKind::ModuleType(_) => self.span,
        };
        DeclarationId::new(self.ident.name, span)
    }
}

impl Types {
    pub fn set_alerts(&self, declaration: DeclarationId, alerts: Vec<Alert>) {
        self.alerts.0.borrow_mut().insert(declaration, alerts.into());
    }

    pub fn alerts(&self, declaration: DeclarationId) -> Option<Rc<[Alert]>> {
        self.alerts.0.borrow().get(&declaration).cloned()
    }
}
