//! What a polymorphic variant's tag is at run time.

use rustc_hash::FxHashMap;

use crate::text::Symbol;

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
