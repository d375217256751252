//! Giving up on a phrase from anywhere inside a pass.
//!
//! A pass that can run for long calls [`poll`], which unwinds to the nearest [`catch`] once the user
//! has pressed Ctrl-C. As in rust-analyzer's cancellation, unwinding spares every function on the
//! way an error case that it could only pass on. It skips the panic hook, so it prints nothing.

use std::any::Any;
use std::cell::Cell;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

/// Why a phrase was given up: the payload of the unwinding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abandoned {
    Interrupted,
    /// The phrase's types outgrew the memory set aside for them.
    TypesTooLarge,
}

/// The bytes or words that can be worked through in about a millisecond.
pub const PIECE: usize = 1 << 17;

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// What a poll does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Polling {
    /// Nothing: outside [`catch`], or inside [`shielded`].
    Off,
    /// It unwinds after Ctrl-C.
    Armed,
    /// It unwinds, since the work is already being given up.
    Leaving(Abandoned),
}

thread_local! {
    static POLLING: Cell<Polling> = const { Cell::new(Polling::Off) };
}

/// The flag that a signal handler sets. Whoever acts on it clears it.
pub fn flag() -> &'static Arc<AtomicBool> {
    &REQUESTED
}

/// Runs `work` so that it can be given up. Fails with an [`Abandoned`], or with what a panic threw.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Box<dyn Any + Send>> {
    let outer = POLLING.replace(Polling::Armed);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    if POLLING.replace(outer) == Polling::Leaving(Abandoned::Interrupted) {
        REQUESTED.store(false, Ordering::Relaxed);
    }
    outcome
}

/// Runs brief `work` to its end. Ctrl-C waits for the next poll after it.
pub fn shielded<T>(work: impl FnOnce() -> T) -> T {
    let outer = POLLING.replace(Polling::Off);
    let result = work();
    POLLING.set(outer);
    result
}

/// Whether a poll would unwind.
#[inline]
pub fn is_pending() -> bool {
    pending().is_some()
}

/// Unwinds if Ctrl-C was pressed.
#[inline]
pub fn poll() {
    if let Some(reason) = pending() {
        abandon(reason);
    }
}

#[inline]
fn pending() -> Option<Abandoned> {
    match POLLING.get() {
        Polling::Off => None,
        _ if REQUESTED.load(Ordering::Relaxed) => Some(Abandoned::Interrupted),
        Polling::Armed => None,
        Polling::Leaving(reason) => Some(reason),
    }
}

/// `0..length` in pieces, with a poll between each and the next.
#[inline]
pub fn pieces(length: usize) -> impl DoubleEndedIterator<Item = Range<usize>> + Clone {
    (0..length.div_ceil(PIECE)).map(move |index| {
        if index > 0 {
            poll();
        }
        index * PIECE..length.min((index + 1) * PIECE)
    })
}

/// `items` in [`pieces`].
#[inline]
pub fn chunks<T>(items: &[T]) -> impl Iterator<Item = &[T]> {
    pieces(items.len()).map(|piece| &items[piece])
}

#[cold]
pub fn abandon(reason: Abandoned) -> ! {
    if POLLING.get() != Polling::Off {
        POLLING.set(Polling::Leaving(reason));
    }
    resume_unwind(Box::new(reason))
}
