//! Giving up on a phrase from anywhere inside a pass.
//!
//! A pass that can run for long calls [`poll`], which unwinds to the nearest [`catch`] once the user
//! has pressed Ctrl-C. As in rust-analyzer's cancellation, unwinding spares every function on the
//! way an error case that it could only pass on. It skips the panic hook, so it prints nothing.
//! In a browser it skips destructors too, so never poll while a lasting `RefCell` is borrowed.

use std::any::Any;
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::platform;

/// Why a phrase was given up: the payload of the unwinding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Abandoned {
    Interrupted,
    /// The phrase's types outgrew the memory set aside for them.
    TypesTooLarge,
}

/// A request that one toplevel stop what it is doing. Its clones are one request.
///
/// Ctrl-C interrupts whatever is going on. A signal or a finaliser only wakes a running program,
/// which stops to call its handler. Both are safe in a signal handler.
#[derive(Clone, Debug, Default)]
pub struct StopRequest(Arc<Flags>);

#[derive(Debug, Default)]
struct Flags {
    /// For either reason. It is all that the machine looks at while it runs.
    raised: AtomicBool,
    interrupted: AtomicBool,
}

impl StopRequest {
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Ordering::Relaxed);
        self.wake();
    }

    pub fn wake(&self) {
        self.0.raised.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_raised(&self) -> bool {
        platform::listen_for_stop(self);
        self.0.raised.load(Ordering::Relaxed)
    }

    /// What `is_raised` reads, for native code to read too.
    #[cfg(native)]
    pub fn flag(&self) -> &AtomicBool {
        &self.0.raised
    }

    /// Lowers the request, and tells whether it was raised. The machine then looks for the reason.
    pub fn take(&self) -> bool {
        self.0.raised.swap(false, Ordering::Relaxed)
    }

    #[inline]
    pub fn is_interrupted(&self) -> bool {
        self.is_raised() && self.0.interrupted.load(Ordering::Relaxed)
    }

    /// Forgets Ctrl-C, and tells whether it was pressed. Whoever acts on it calls this.
    pub fn take_interrupt(&self) -> bool {
        self.0.interrupted.swap(false, Ordering::Relaxed)
    }
}

thread_local! {
    /// The request that a poll obeys. None outside [`catch`], and inside [`shielded`].
    static OBEYED: RefCell<Option<StopRequest>> = const { RefCell::new(None) };
}

/// Runs `work` until it ends or `request` is raised. Fails with an [`Abandoned`], or with what a
/// panic threw.
pub fn catch<T>(request: &StopRequest, work: impl FnOnce() -> T) -> Result<T, Box<dyn Any + Send>> {
    let outer = OBEYED.replace(Some(request.clone()));
    let outcome = platform::attempt(work);
    OBEYED.set(outer);
    outcome
}

/// Runs brief `work` to its end. Ctrl-C waits for the next poll after it.
pub fn shielded<T>(work: impl FnOnce() -> T) -> T {
    let outer = OBEYED.take();
    let result = work();
    OBEYED.set(outer);
    result
}

/// Unwinds if Ctrl-C was pressed.
#[inline]
pub fn poll() {
    if OBEYED
        .with_borrow(|it| it.as_ref().is_some_and(|it| it.is_interrupted() && it.take_interrupt()))
    {
        abandon(Abandoned::Interrupted);
    }
}

#[cold]
pub fn abandon(reason: Abandoned) -> ! {
    platform::throw(Box::new(reason))
}
