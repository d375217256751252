//! The tags of a polymorphic variant, and what each is at run time.

use archery::RcK;
use rpds::RedBlackTreeMap;
use rustc_hash::FxHashMap;

use super::{Presence, Type};
use crate::control::interrupt;
use crate::text::Symbol;

/// Sorted by name. It is persistent, so a row can grow a tag at a time without being copied.
#[derive(Clone, Debug, Default)]
pub struct Tags {
    by_name: RedBlackTreeMap<Symbol, Presence, RcK>,
    by_hash: RedBlackTreeMap<i64, Symbol, RcK>,
    /// How many are not present for certain.
    undecided: usize,
}

impl Tags {
    pub fn get(&self, tag: Symbol) -> Option<&Presence> {
        self.by_name.get(&tag)
    }

    pub fn with_hash(&self, hash: i64) -> Option<Symbol> {
        self.by_hash.get(&hash).copied()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Symbol, &Presence)> {
        self.by_name.iter().map(|(tag, presence)| (*tag, presence))
    }

    pub fn len(&self) -> usize {
        self.by_name.size()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn are_all_present(&self) -> bool {
        self.undecided == 0
    }

    pub fn insert(&mut self, tag: Symbol, presence: Presence) {
        match self.get(tag) {
            Some(old) => self.undecided -= usize::from(!old.is_present()),
            None => self.by_hash.insert_mut(tag_hash(&tag), tag),
        }
        self.undecided += usize::from(!presence.is_present());
        self.by_name.insert_mut(tag, presence);
    }

    /// The same tags over other arguments.
    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> Tags {
        let mut tags = self.clone();
        for (tag, presence) in self.iter().filter(|(_, it)| !it.arguments().is_empty()) {
            tags.by_name.insert_mut(tag, presence.map(&mut change));
        }
        tags
    }
}

impl FromIterator<(Symbol, Presence)> for Tags {
    fn from_iter<I: IntoIterator<Item = (Symbol, Presence)>>(items: I) -> Tags {
        let mut tags = Tags::default();
        for (tag, presence) in items {
            interrupt::poll();
            tags.insert(tag, presence);
        }
        tags
    }
}

/// OCaml's hash of a tag's name: a signed integer of 31 bits.
pub fn tag_hash(name: &str) -> i64 {
    let hash =
        name.bytes().fold(0_i32, |hash, byte| hash.wrapping_mul(223).wrapping_add(byte.into()));
    i64::from(hash << 1 >> 1)
}

/// Two of the distinct `tags` that have the same hash.
pub fn same_hash(tags: impl IntoIterator<Item = Symbol>) -> Option<[Symbol; 2]> {
    let mut seen = FxHashMap::default();
    tags.into_iter().find_map(|tag| Some([seen.insert(tag_hash(&tag), tag)?, tag]))
}
