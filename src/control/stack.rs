//! Recursion as deep as the input.

use super::interrupt;

/// A new segment is started when less than this is left of the current one.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 16 << 20;

/// Runs one level of a recursive pass, on a new stack segment if this one is nearly full. Ctrl-C
/// unwinds from here.
#[inline]
pub fn descend<T>(pass: impl FnOnce() -> T) -> T {
    interrupt::poll();
    stacker::maybe_grow(RED_ZONE, SEGMENT, pass)
}

/// Drops a part of a tree, however deep.
#[inline]
pub fn dismantle<T>(part: T) {
    stacker::maybe_grow(RED_ZONE, SEGMENT, || drop(part));
}
