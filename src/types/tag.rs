//! What a polymorphic variant's tag is at run time.

/// OCaml's hash of a tag's name: a signed integer of 31 bits.
pub fn tag_hash(name: &str) -> i64 {
    let hash =
        name.bytes().fold(0_i32, |hash, byte| hash.wrapping_mul(223).wrapping_add(byte.into()));
    i64::from(hash << 1 >> 1)
}
