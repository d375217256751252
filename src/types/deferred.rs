//! Modules whose items are checked only when they are looked at. The library's are such.

use std::rc::Rc;

use super::{Item, ItemKind, Namespace, Signature, Types};
use crate::text::Symbol;

pub trait Deferred {
    /// Those of all its items, in order.
    fn headings(&self, types: &Types) -> Rc<[Heading]>;

    /// The item at `position`, preceded by the items that it mentions.
    fn excerpt(&self, types: &Types, position: usize) -> Signature;

    fn signature(&self, types: &Types) -> Signature;
}

/// What can be told of an item without its type.
#[derive(Clone, Debug)]
pub struct Heading {
    pub namespace: Namespace,
    pub name: Symbol,
    /// A type's constructors or fields, or its class and class type.
    pub members: Vec<(Namespace, Symbol)>,
    pub has_slot: bool,
}

impl From<&Item> for Heading {
    fn from(item: &Item) -> Heading {
        let members = match &item.kind {
            _ if let Some(class) = item.class() => {
                class.namespaces().iter().map(|&namespace| (namespace, item.ident.name)).collect()
            }
            ItemKind::Type(declaration, _) => declaration.member_names().collect(),
            _ => Vec::new(),
        };
        Heading {
            namespace: item.namespace(),
            name: item.ident.name,
            members,
            has_slot: item.has_slot(),
        }
    }
}
