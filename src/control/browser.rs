//! Unwinding, stack growth and Stop in WebAssembly, which has none of them of its own.
//!
//! The worker (`web/src/worker/`) lends all three. It runs a piece of work on a new call stack,
//! where the browser can do that, and leaves it by a JavaScript exception. That skips destructors:
//! what the work had allocated is leaked, and a `RefCell` that it had borrowed stays so. Hence no
//! pass polls while it has borrowed a cell that outlives the phrase.

use std::any::Any;
use std::cell::Cell;
use std::ffi::c_void;

use super::StopRequest;

/// A browser's call stack has about a megabyte, and doesn't tell how much is left. This many levels
/// of the hungriest pass, the parser, fit it with room to spare.
const LEVELS_PER_STACK: u32 = 48;

/// A call to the worker costs more than a poll, so only one poll in this many makes it.
const POLLS_PER_CALL: u32 = 64;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Calls [`resume`] with `work`, and returns when that returns or calls [`leave_stack`].
    fn on_new_stack(work: *mut c_void);
    safe fn leave_stack() -> !;
    /// Whether it is time to give the worker a turn.
    safe fn is_turn_due() -> bool;
    /// Lets the worker send and receive its messages.
    safe fn take_turn() -> News;
}

/// What has happened outside the engine since the worker last told it.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct News(u32);

impl News {
    pub const NONE: News = News(0);
    const STOP: News = News(1);
    const ALARM: News = News(2);

    pub fn pass_to(self, request: &StopRequest) {
        match self {
            News::STOP => request.interrupt(),
            News::ALARM => request.wake(),
            _ => {}
        }
    }
}

thread_local! {
    static THROWN: Cell<Option<Box<dyn Any + Send>>> = const { Cell::new(None) };
    /// The levels of recursion on the current call stack.
    static LEVELS: Cell<u32> = const { Cell::new(0) };
    static POLLS: Cell<u32> = const { Cell::new(0) };
}

/// Fails with what `work` has thrown. A panic is not caught: it ends the engine.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Box<dyn Any + Send>> {
    let (mut work, mut result) = (Some(work), None);
    isolate(&mut || result = work.take().map(|work| work()));
    result.ok_or_else(|| THROWN.take().expect("work that is cut short has thrown something"))
}

pub fn throw(payload: Box<dyn Any + Send>) -> ! {
    THROWN.set(Some(payload));
    leave_stack()
}

/// Runs `work` on a new call stack if this one may be nearly full.
#[inline]
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    let levels = LEVELS.get();
    if levels >= LEVELS_PER_STACK {
        return attempt(work).unwrap_or_else(|payload| throw(payload));
    }
    LEVELS.set(levels + 1);
    let result = work();
    LEVELS.set(levels);
    result
}

/// Raises `request` if the user has pressed Stop, or the alarm is due. Nothing else can, while the
/// engine has the thread.
#[inline]
pub fn listen_for_stop(request: &StopRequest) {
    let polls = POLLS.get().wrapping_add(1);
    POLLS.set(polls);
    if polls.is_multiple_of(POLLS_PER_CALL) && is_turn_due() {
        take_turn().pass_to(request);
    }
}

/// Has a frame of its own, since leaving that puts back the pointer to Rust's stack in memory,
/// which an exception leaves where it was thrown.
#[inline(never)]
fn isolate(mut work: &mut dyn FnMut()) {
    let levels = LEVELS.replace(0);
    // SAFETY: the worker passes the pointer to `resume`, once, before this call returns.
    unsafe { on_new_stack((&raw mut work).cast()) };
    LEVELS.set(levels);
}

/// # Safety
/// `work` must be what a call of [`on_new_stack`] that has not returned was given.
#[unsafe(no_mangle)]
unsafe extern "C" fn resume(work: *mut c_void) {
    // SAFETY: the caller's promise.
    unsafe { (*work.cast::<&mut dyn FnMut()>())() }
}
