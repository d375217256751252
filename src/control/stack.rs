//! Recursion as deep as the input.

use super::{interrupt, platform};

/// Runs one level of a recursive pass, on a new stack segment if this one is nearly full. Ctrl-C
/// unwinds from here.
#[inline]
pub fn descend<T>(pass: impl FnOnce() -> T) -> T {
    interrupt::poll();
    platform::with_room(pass)
}

/// Drops a part of a tree, however deep.
#[inline]
pub fn dismantle<T>(part: T) {
    platform::with_room(|| drop(part));
}
