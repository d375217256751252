//! Ctrl-C and signals.
//!
//! A signal's handler is called like any function, above the registers in use. Their number is
//! known only at a safe point: the start of a function or of a loop, a primitive or a comparison. So
//! once the request to stop is raised, the machine goes on one instruction at a time until it comes
//! to one. Each unsafe method has the requirements of [`Machine::interpret`].

use super::Machine;
use super::cursor::Cursor;
use crate::runtime::bytecode::Register;
use crate::runtime::{Interruption, Stop};

impl Machine {
    /// Acts on the request to stop if `at` is a safe point, and otherwise runs one instruction.
    #[cold]
    pub(super) unsafe fn step_towards_safety(&mut self, at: Cursor) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe {
            match self.safe_point(at.code) {
                Some(top) => self.interrupt(at, top),
                None => self.run_chain(at, 1),
            }
        }
    }

    /// Acts on the request to stop, and then continues with `at`, whose registers end at `top`.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn interrupt(&mut self, at: Cursor, top: Register) -> Cursor {
        let interruption = self.runtime.stop.take().then(|| self.runtime.next_interruption());
        match interruption.flatten() {
            None => at,
            Some(Interruption::Stop) => self.stop(Stop::Interrupted),
            // SAFETY: the registers from `top` are free, and a handler takes a signal's number.
            Some(Interruption::Handle { handler, signal }) => unsafe {
                let callee = at.at(at.code.wrapping_sub(1)).push_frame(top);
                self.apply_to(callee, handler, &[signal])
            },
        }
    }
}
