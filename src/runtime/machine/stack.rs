//! The current stack: making room on it, changing to another, and collecting under it.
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
use crate::runtime::heap::{Exhausted, Stack, StackId, distance};
use crate::runtime::{Predefined, Stop, Value};

/// The words beyond the stack's limit: a small frame, and the start of a call above it.
const SLACK: usize = SMALL_FRAME as usize + 8;

impl Machine {
    #[inline(always)]
    pub(super) fn has_room(&self, at: Cursor, registers: Register) -> bool {
        at.slot(registers) < self.stack_limit
    }

    #[inline(always)]
    pub(super) fn current_stack(&self) -> StackId {
        *self.runtime.heap.stacks.running.last().expect("a run is in progress")
    }

    /// Makes room for registers beyond the stack's limit, to run the same instruction again.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn grow_stack(&mut self, at: Cursor, registers: Register) -> Cursor {
        match self.try_grow_stack(at, registers as usize) {
            Some(at) => at,
            // SAFETY: the module's requirement.
            None => unsafe { self.raise_predefined(at, Predefined::StackOverflow) },
        }
    }

    /// Gives the cursor in a stack that has room for so many registers, unless that is too large.
    pub(super) fn try_grow_stack(&mut self, at: Cursor, registers: usize) -> Option<Cursor> {
        let id = self.save_stack(at.frame, at.frame);
        let stacks = &mut self.runtime.heap.stacks;
        let needed = stacks[id].frame + registers + SLACK + 1;
        let capacity = needed.max(2 * stacks[id].capacity).min(self.largest_stack);
        let has_grown = needed <= capacity && stacks.grow(id, capacity);
        has_grown.then(|| Cursor { frame: self.switch_to(id), ..at })
    }

    /// Brings the current stack's offsets up to date. Its values end at `top`.
    #[inline(always)]
    pub(super) fn save_stack(&mut self, frame: *mut Value, top: *mut Value) -> StackId {
        let id = self.current_stack();
        let stack = self.runtime.heap.stacks.change(id);
        stack.frame = distance(stack.base, frame);
        stack.trap = distance(stack.base, self.trap);
        stack.used = distance(stack.base, top);
        id
    }

    /// Makes a saved stack the current one of the latest run. Gives its innermost frame.
    #[inline(always)]
    pub(super) fn switch_to(&mut self, id: StackId) -> *mut Value {
        let stacks = &mut self.runtime.heap.stacks;
        *stacks.running.last_mut().expect("a run is in progress") = id;
        let stack = &stacks[id];
        (self.trap, self.stack_limit) = (stack.at(stack.trap), stack.at(stack.capacity - SLACK));
        stack.at(stack.frame)
    }

    /// Makes room for a block of `length` fields, to run the same instruction again.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn collect(&mut self, at: Cursor, top: Register, length: usize) -> Cursor {
        // SAFETY: the registers below `top` hold values.
        unsafe { self.collect_below(at, at.slot(top), 1 + length).err().unwrap_or(at) }
    }

    /// Collects, with the stack below `top` as roots. Fails with a handler if the heap is full.
    pub(super) unsafe fn collect_below(
        &mut self,
        at: Cursor,
        top: *mut Value,
        words: usize,
    ) -> Result<(), Cursor> {
        self.save_stack(at.frame, top);
        let heap = &mut self.runtime.heap;
        // SAFETY: the caller's promise, and every stack has been saved.
        unsafe {
            heap.stacks.measure_changes(|stack| unchanged_words(stack));
            heap.collect(words).map_err(|exhausted| match exhausted {
                Exhausted::Once => self.raise_predefined(at, Predefined::OutOfMemory),
                Exhausted::Again => {
                    let exception = self.runtime.heap.predefined(Predefined::OutOfMemory);
                    self.stop(Stop::Exception(exception))
                }
            })
        }
    }
}

/// `frame` and its callers, as far as they lie above `floor`, which must be in their stack.
pub(super) unsafe fn frames(
    frame: *mut Value,
    floor: *mut Value,
) -> impl Iterator<Item = *mut Value> {
    let called = move |frame: *mut Value| (frame > floor).then_some(frame);
    // SAFETY: every frame above a stack's first was pushed by a call.
    std::iter::successors(called(frame), move |&frame| called(unsafe { caller(frame) }))
}

/// The words at the bottom of a saved stack that the last collection saw as they are now.
unsafe fn unchanged_words(stack: &Stack) -> usize {
    // SAFETY: the stack was saved, and the word before a frame is its link.
    unsafe {
        let first_seen = frames(stack.at(stack.frame), stack.base).find(|frame| {
            let link = &mut (*frame.sub(1)).0;
            std::mem::replace(link, *link | SEEN) & SEEN != 0
        });
        first_seen.map_or(0, |frame| distance(stack.base, frame))
    }
}
