//! The stack: making room on it, and collecting under it.
//!
//! A call checks that its frame starts below the stack's limit, and there is slack beyond that for
//! a small frame. A function whose frame is larger starts by reserving it.
//!
//! A minor collection flags each call that it sees. A frame can't change while its callee runs, so
//! the next collection stops at the first flagged call, and costs no more for the stack being deep
//! (Cheng, Harper and Lee, *Generational stack collection*, 1998).
//!
//! Each unsafe method has the requirements of [`Machine::interpret`].

use super::Machine;
use super::cursor::{Cursor, SEEN, caller};
use crate::runtime::bytecode::{Register, SMALL_FRAME};
use crate::runtime::heap::distance;
use crate::runtime::{Predefined, Value};

/// The words beyond the stack's limit: a small frame, and the machine's own frames above it.
pub(super) const SLACK: usize = 4 * SMALL_FRAME as usize;
/// The part of the stack, in words, that keeps its memory between runs.
pub(super) const SHALLOW: usize = 256 << 10;

impl Machine {
    #[inline(always)]
    pub(super) fn has_room(&self, at: Cursor, registers: Register) -> bool {
        at.slot(registers) < self.stack_limit
    }

    /// Deals with registers beyond the stack's limit, to run the same instruction again. The first
    /// limit only notes that the stack got deep, so that its memory can be given back afterwards.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn grow_stack(&mut self, at: Cursor, registers: Register) -> Cursor {
        self.stack_limit = self.stack.end().wrapping_sub(SLACK).cast();
        if self.has_room(at, registers) {
            return at;
        }
        // SAFETY: the module's requirement.
        unsafe { self.raise_predefined(Predefined::StackOverflow) }
    }

    /// Gives back the memory of a stack that got deep. No run may be in progress.
    pub(super) fn shrink_stack(&mut self) {
        let shallow = self.stack.start().wrapping_add(SHALLOW).cast();
        if self.stack_limit > shallow {
            self.stack.release(SHALLOW..usize::MAX);
            self.stack_limit = shallow;
        }
    }

    /// The words at the bottom of the stack that the last collection saw as they are now.
    pub(super) unsafe fn unchanged_words(&mut self, at: Cursor) -> usize {
        let bottom = self.stack.start().cast::<Value>();
        // SAFETY: the module's requirement.
        unsafe {
            let first_seen = self.frames(at).find(|frame| {
                let link = &mut (*frame.sub(1)).0;
                std::mem::replace(link, *link | SEEN) & SEEN != 0
            });
            first_seen.map_or(0, |frame| distance(bottom, frame))
        }
    }

    /// The frames of the current run that have a caller, innermost first.
    unsafe fn frames(&self, at: Cursor) -> impl Iterator<Item = *mut Value> {
        let first = self.runs.last().expect("a run is in progress").first_frame;
        let called = move |frame: *mut Value| (frame > first).then_some(frame);
        // SAFETY: every frame above the run's first was pushed by a call.
        std::iter::successors(called(at.frame), move |&frame| called(unsafe { caller(frame) }))
    }
}
