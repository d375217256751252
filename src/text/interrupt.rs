//! Giving up on a phrase from anywhere inside a pass.
//!
//! A pass that can run for long calls [`poll`], which unwinds to the toplevel once the user has
//! pressed Ctrl-C. As in rust-analyzer's cancellation, unwinding spares every function on the
//! way an error case that it could only pass on. It skips the panic hook, so it prints nothing.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

/// Why a phrase was given up: the payload of the unwinding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abandoned {
    Interrupted,
    /// The phrase's types outgrew the memory set aside for them.
    TypesTooLarge,
}

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The flag that a signal handler sets. Whoever acts on it clears it.
pub fn flag() -> &'static Arc<AtomicBool> {
    &REQUESTED
}

/// Unwinds if Ctrl-C was pressed.
#[inline]
pub fn poll() {
    if REQUESTED.load(Ordering::Relaxed) {
        REQUESTED.store(false, Ordering::Relaxed);
        abandon(Abandoned::Interrupted);
    }
}

#[cold]
pub fn abandon(reason: Abandoned) -> ! {
    resume_unwind(Box::new(reason))
}
