//! The items that a structure or a signature shows to the outside.
//!
//! A value may be defined again, and so may anything that came from an `include`. The earlier item
//! is then hidden, and the items that remain must be able to do without it.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Error::{RepeatedName, StillNeeded};
use super::eliminate::Elimination;
use crate::syntax::ast::ClassDeclaration;
use crate::text::{Span, Symbol};
use crate::types::{Ident, Item, ItemKind, Namespace, Recursion, Signature, Subst, Types};
use crate::typing::{Env, Error, Result};

#[derive(Default)]
pub struct Exports {
    entries: Vec<Entry>,
    /// Where each visible name is among the entries.
    visible: FxHashMap<(Namespace, Symbol), usize>,
    /// What the `:=` items of a signature stand for, if there are any.
    substitution: Option<Subst>,
}

/// Why an item is not exported.
#[derive(Clone, Copy)]
pub enum Hiding {
    /// It came from the `open` at this place.
    Opened(Span),
    Shadowed {
        included_at: Span,
        by: Span,
    },
}

struct Entry {
    item: Item,
    included_at: Option<Span>,
    hiding: Option<Hiding>,
}

impl Exports {
    pub fn define(&mut self, env: &Env, item: Item) -> Result<()> {
        let span = item.span;
        self.define_at(env, item, span)
    }

    /// `span` is blamed if the name is taken.
    pub fn define_at(&mut self, env: &Env, item: Item, span: Span) -> Result<()> {
        self.add(env, span, Entry { item, included_at: None, hiding: None })
    }

    pub fn define_classes(
        &mut self,
        env: &Env,
        items: Vec<Item>,
        written: &[ClassDeclaration],
    ) -> Result<()> {
        items
            .into_iter()
            .zip(written)
            .try_for_each(|(item, it)| self.define_at(env, item, it.name.span))
    }

    pub fn include(&mut self, env: &Env, items: &[Item], span: Span) -> Result<()> {
        items.iter().try_for_each(|it| {
            self.add(env, span, Entry { item: it.clone(), included_at: Some(span), hiding: None })
        })
    }

    /// Notes the items of an `open struct … end`, which nothing exported may mention.
    pub fn open(&mut self, items: &[Item], span: Span) {
        let hidden = |item: &Item| Entry {
            item: item.clone(),
            included_at: None,
            hiding: Some(Hiding::Opened(span)),
        };
        self.entries.extend(items.iter().map(hidden));
    }

    pub fn substitution(&mut self) -> &mut Subst {
        self.substitution.get_or_insert_default()
    }

    pub fn finish(self, types: &Types, env: &Env) -> Result<Signature> {
        let hidden = || self.entries.iter().filter(|entry| entry.hiding.is_some());
        let can_be_named = |entry: &&Entry| {
            !matches!(entry.item.kind, ItemKind::Value(_) | ItemKind::Extension(..))
        };
        let leaving: FxHashSet<Ident> =
            hidden().filter(can_be_named).map(|entry| entry.item.ident).collect();
        let mut elimination = Elimination::new(types, &leaving);
        let mut items =
            without(self.entries.iter().map(|entry| (entry.item.clone(), entry.hiding.is_some())));
        for item in &mut items {
            if let Some(substitution) = &self.substitution {
                *item = substitution.item(types, item, types.level());
            }
            if leaving.is_empty() {
                continue;
            }
            match elimination.item(item) {
                Ok(independent) => *item = independent,
                Err(needed) => {
                    let entry = hidden().find(|entry| entry.item.ident == needed);
                    entry.map_or(Ok(()), |entry| entry.still_needed(env, item))?;
                }
            }
        }
        Ok(items.into())
    }

    fn add(&mut self, env: &Env, span: Span, entry: Entry) -> Result<()> {
        let (namespace, name) = (entry.item.namespace(), entry.item.ident.name);
        if let Some(earlier) = self.visible.insert((namespace, name), self.entries.len()) {
            let earlier = &mut self.entries[earlier];
            let shared = entry
                .item
                .namespaces()
                .find(|&it| earlier.item.namespaces().any(|other| other == it));
            let namespace = shared.unwrap_or(namespace);
            let included_at =
                earlier.included_at.or((namespace == Namespace::Value).then_some(Span::NONE));
            let included_at =
                included_at.ok_or_else(|| Error::new(span, env, RepeatedName(namespace, name)))?;
            earlier.hiding = Some(Hiding::Shadowed { included_at, by: span });
        }
        self.entries.push(entry);
        Ok(())
    }
}

impl Entry {
    fn still_needed(&self, env: &Env, user: &Item) -> Result<()> {
        let Some(hiding @ (Hiding::Opened(span) | Hiding::Shadowed { by: span, .. })) = self.hiding
        else {
            return Ok(());
        };
        Err(Error::new(
            span,
            env,
            StillNeeded { hidden: self.item.clone(), hiding, user: user.clone() },
        ))
    }
}

/// Drops the items that are marked. One that opened a group leaves its keyword to the next.
pub fn without(items: impl Iterator<Item = (Item, bool)>) -> Vec<Item> {
    let mut vacant = Recursion::Next;
    let keep = |(mut item, dropped): (Item, bool)| {
        if let ItemKind::Type(_, keyword)
        | ItemKind::Extension(_, keyword)
        | ItemKind::Module(_, keyword) = &mut item.kind
        {
            let inherited = mem::replace(&mut vacant, Recursion::Next);
            if *keyword == Recursion::Next {
                *keyword = inherited;
            }
            if dropped {
                vacant = *keyword;
            }
        }
        (!dropped).then_some(item)
    };
    items.filter_map(keep).collect()
}
