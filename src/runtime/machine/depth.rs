//! Deep stacks: collecting under them, and telling when a recursion has run away.
//!
//! A minor collection flags each call that it sees. A frame can't change while its callee runs, so
//! the next collection stops at the first flagged call, and costs no more for the stack being deep
//! (Cheng, Harper and Lee, *Generational stack collection*, 1998).
//!
//! A bare recursion fills the stack in a fraction of a second, but one that works at each call
//! would take many seconds. So past [`HONEST_CALLS`], a recursion also overflows once it has spent
//! too much on its way down. That is counted in instructions and in words kept, never in time, so
//! a program ends the same way on every machine.
//!
//! Each unsafe method has the requirements of [`Machine::interpret`].

use super::Machine;
use super::cursor::{Cursor, SEEN, caller};
use crate::runtime::heap::distance;
use crate::runtime::{Predefined, Value};

/// The depth that any recursion may reach, if its frames fit in the stack.
pub(super) const HONEST_CALLS: usize = 1_100_000;
/// What a recursion may spend on going deeper, in instructions.
const ALLOWANCE: usize = 150_000_000;
/// Keeping a word alive costs about as much as this many instructions.
const WORD_COST: usize = 8;
/// The instructions between two looks at the stack's depth.
pub(super) const WATCH: usize = 1 << 18;

/// What the current recursion has spent on reaching its depth.
#[derive(Default)]
pub(super) struct Descent {
    /// The greatest depth seen, in words.
    deepest: usize,
    spent: usize,
    /// The instructions run since the last look.
    pub instructions: usize,
    /// The heap's toil at the last look.
    toil: usize,
}

impl Descent {
    pub fn restart(&mut self) {
        (self.deepest, self.spent) = (0, 0);
    }
}

impl Machine {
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

    /// The calls in progress in the current run, counting no further than [`HONEST_CALLS`].
    pub(super) unsafe fn calls(&self, at: Cursor) -> usize {
        // SAFETY: the module's requirement.
        unsafe { self.frames(at).take(HONEST_CALLS).count() }
    }

    /// Charges the work since the last look to the recursion, if it is still on its way down. Once
    /// it has spent too much, its next call takes the slow path.
    #[cold]
    pub(super) fn watch_depth(&mut self, at: Cursor) {
        let depth = distance(self.stack.start().cast(), at.frame);
        let (descent, toil) = (&mut self.descent, self.runtime.heap.toil());
        let words = toil - std::mem::replace(&mut descent.toil, toil);
        let cost = std::mem::take(&mut descent.instructions) + WORD_COST * words;
        if depth < descent.deepest / 2 {
            descent.restart();
        } else if depth > descent.deepest {
            (descent.deepest, descent.spent) = (depth, descent.spent + cost);
            // A frame takes three words at least.
            if descent.spent > ALLOWANCE && depth >= 3 * HONEST_CALLS {
                self.stack_limit = self.stack_limit.min(at.frame);
            }
        }
    }

    /// Deals with a frame beyond the stack's limit. The first limit only notes that the stack got
    /// deep, so that its memory can be given back afterwards.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn grow_stack(&mut self, at: Cursor) -> Cursor {
        self.stack_limit = self.stack_end;
        // SAFETY: the module's requirement.
        unsafe {
            let is_spent = self.descent.spent > ALLOWANCE;
            if at.frame >= self.stack_end || is_spent && self.calls(at) == HONEST_CALLS {
                self.descent.restart();
                return self.raise_predefined(Predefined::StackOverflow);
            }
        }
        // Counting the calls takes time too, so it is not done again at once.
        self.descent.spent = self.descent.spent.min(ALLOWANCE - ALLOWANCE / 4);
        at
    }

    /// The frames of the current run that have a caller, innermost first.
    unsafe fn frames(&self, at: Cursor) -> impl Iterator<Item = *mut Value> {
        let first = self.runs.last().expect("a run is in progress").first_frame;
        let called = move |frame: *mut Value| (frame > first).then_some(frame);
        // SAFETY: every frame above the run's first was pushed by a call.
        std::iter::successors(called(at.frame), move |&frame| called(unsafe { caller(frame) }))
    }
}
