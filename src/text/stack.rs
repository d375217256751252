//! Recursion as deep as the input.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::interrupt::{self, Abandoned};

const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 16 << 20;

thread_local! {
    /// Whether a [`try_descend`] is in progress.
    static NESTED: Cell<bool> = const { Cell::new(false) };
    /// How many levels of [`try_descend`] have returned.
    static RETURNS: Cell<u32> = const { Cell::new(0) };
    /// What [`dismantle`] has put off.
    static DEBRIS: RefCell<Vec<Box<dyn Any>>> = RefCell::default();
}

/// Runs one level of a recursive pass, on a new stack segment if this one is nearly full. Ctrl-C
/// unwinds from here.
#[inline]
pub fn descend<T>(pass: impl FnOnce() -> T) -> T {
    interrupt::poll();
    stacker::maybe_grow(RED_ZONE, SEGMENT, pass)
}

/// As [`descend`], for a pass that goes as deep as a program is long. Unwinding takes microseconds
/// a level, so once the phrase is given up this gives `None`, and the pass returns with any
/// stand-in. Its outermost level then unwinds, so no stand-in gets out.
#[inline]
pub fn try_descend<T>(pass: impl FnOnce() -> T) -> Option<T> {
    let is_nested = NESTED.replace(true);
    if is_nested && interrupt::is_pending() {
        return None;
    }
    let outcome = catch_unwind(AssertUnwindSafe(|| descend(pass)));
    NESTED.set(is_nested);
    pace_allocator();
    if !is_nested {
        interrupt::poll();
    }
    match outcome {
        Ok(result) => Some(result),
        Err(payload) if payload.is::<Abandoned>() && interrupt::is_pending() => None,
        Err(payload) => resume_unwind(payload),
    }
}

/// The GNU allocator merges its small free blocks only at the next large request. After a long way
/// back up, that is one pause that Ctrl-C can't cut short, so a large request is made now and then.
#[inline]
fn pace_allocator() {
    if RETURNS.replace(RETURNS.get().wrapping_add(1)).is_multiple_of(1024) {
        black_box(Vec::<u8>::with_capacity(4096));
    }
}

/// Drops a part of a tree, however deep. In a phrase given up, that waits for [`clear_debris`].
#[inline]
pub fn dismantle<T: 'static>(part: T) {
    if interrupt::is_pending() {
        DEBRIS.with_borrow_mut(|debris| debris.push(Box::new(part)));
    } else {
        stacker::maybe_grow(RED_ZONE, SEGMENT, || drop(part));
    }
}

/// Frees what an interrupted phrase has left.
pub fn clear_debris() {
    while let Some(part) = DEBRIS.with_borrow_mut(Vec::pop) {
        drop(part);
        interrupt::poll();
    }
}
