//! Unwinding and stack growth, where the platform has them.

use std::any::Any;
pub use std::panic::resume_unwind as throw;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::StopRequest;

/// A new segment is started when less than this is left of the current one.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 16 << 20;

/// Fails with what `work` has thrown.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Box<dyn Any + Send>> {
    catch_unwind(AssertUnwindSafe(work))
}

/// Runs `work` on a new stack segment if this one is nearly full.
#[inline]
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

/// There is nothing to do: a signal handler raises the request.
#[inline]
pub fn listen_for_stop(_: &StopRequest) {}
