//! Recursion as deep as the input.

const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 16 << 20;

/// Runs one level of a recursive pass, on a new stack segment if this one is nearly full.
#[inline]
pub fn descend<T>(pass: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, pass)
}
