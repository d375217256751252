//! Getting from one instruction to the next in WebAssembly.
//!
//! There an indirect call checks its table and its signature, and sets up a frame even in tail
//! position. One loop around one `match` is much faster than the threaded code of other targets.

use super::cursor::Cursor;
use super::threading::Flow;
use super::{Machine, instructions};

impl Machine {
    /// Runs until it has jumped `fuel` times. It has the requirements of [`Machine::interpret`].
    ///
    /// A browser optimises a function between its calls, so it matters that this one returns.
    #[inline(never)]
    pub(super) unsafe fn run_chain(&mut self, mut at: Cursor, mut fuel: u32) -> Cursor {
        loop {
            // SAFETY: the caller's promise.
            match unsafe { instructions::perform(self, at) } {
                Flow::Next => at = at.next(),
                Flow::Go(target) if fuel > 1 => (at, fuel) = (target, fuel - 1),
                Flow::Go(target) | Flow::Leave(target) => return target,
            }
        }
    }
}
