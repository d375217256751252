//! Effect handlers.
//!
//! A handler runs its body on a new stack. To perform an effect is to cut that stack from its
//! parent, and call the handler there; to resume is to join it to the current one. Nothing is
//! copied. Each of these is the body of a [`Builtin`](super::Builtin), so a stack that is not
//! running always ends with an empty frame, from which it goes on by a tail call.
//!
//! Each unsafe method has the requirements of [`Machine::interpret`].

use super::Machine;
use super::cursor::Cursor;
use super::threading::Flow::{self, Leave};
use crate::runtime::heap::StackId;
use crate::runtime::{Fault, Predefined, Value, tag};

/// The index of each of a stack's handlers.
#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Result,
    Exception,
    Effect,
}

impl Machine {
    /// `[on result, on exception, on effect, function, argument]`
    pub(super) unsafe fn handle(&mut self, at: Cursor) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe {
            if self.runtime.heap.has_many_stacks()
                && let Err(handler) = self.collect_below(at, at.slot(5), 0)
            {
                return handler;
            }
            let Some(child) = self.runtime.heap.stacks.take() else {
                return self.raise_predefined(at, Predefined::OutOfMemory);
            };
            let parent = self.save_stack(at.frame, at.frame);
            let stack = &mut self.runtime.heap.stacks[child];
            (stack.parent, stack.handlers) = (Some(parent), [at.get(0), at.get(1), at.get(2)]);
            self.begin_stack(child, self.stubs.handling, at.get(3), &[at.get(4)])
        }
    }

    /// Ends a handler's stack, whose body has returned or raised `value`.
    pub(super) unsafe fn leave_handler(&mut self, outcome: Outcome, value: Value) -> Cursor {
        let child = self.current_stack();
        let stacks = &mut self.runtime.heap.stacks;
        let parent = stacks[child].parent.expect("a handler's stack has a parent while it runs");
        let handler = stacks[child].handlers[outcome as usize];
        stacks.give_back(child);
        // SAFETY: the module's requirement.
        unsafe { self.continue_on(parent, handler, &[value]) }
    }

    /// `[effect]`
    #[inline(always)]
    pub(super) unsafe fn perform(&mut self, at: Cursor) -> Flow {
        // SAFETY: the module's requirement.
        unsafe {
            let Some(continuation) = self.bump(tag::CONTINUATION, 2) else {
                return Leave(self.collect(at, 1, 2));
            };
            *continuation.slot(0) = self.current_stack().as_field();
            *continuation.slot(1) = continuation.field(0);
            Leave(self.suspend_into(at, continuation))
        }
    }

    /// `[effect, continuation]`: passes an effect on to the next handler out.
    pub(super) unsafe fn reperform(&mut self, at: Cursor) -> Cursor {
        // SAFETY: the module's requirement. The continuation is new, and so has not been resumed.
        unsafe {
            let (continuation, current) = (at.get(1), self.current_stack());
            let outermost = StackId::from_field(continuation.field(1)).expect("it has a stack");
            self.runtime.heap.stacks[outermost].parent = Some(current);
            *continuation.slot(1) = current.as_field();
            self.suspend_into(at, continuation)
        }
    }

    /// Calls the handler of the current stack, which is the continuation's outermost. If there is
    /// none, the effect raises `Unhandled` where it was performed.
    unsafe fn suspend_into(&mut self, at: Cursor, continuation: Value) -> Cursor {
        let current = self.save_stack(at.frame, at.frame);
        let heap = &mut self.runtime.heap;
        let handler = heap.stacks[current].handlers[Outcome::Effect as usize];
        // SAFETY: the module's requirement.
        unsafe {
            if let Some(parent) = heap.stacks[current].parent.take() {
                return self.continue_on(parent, handler, &[at.get(0), continuation]);
            }
            let exception = heap.new_block(0, &[heap.predefined(Predefined::Unhandled), at.get(0)]);
            let innermost = take_stacks(continuation).expect("it has not been resumed");
            let at = Cursor { frame: self.switch_to(innermost), ..at };
            self.fault = Some(Fault::Raise(exception));
            self.take_fault(at, 0)
        }
    }

    /// `[continuation, function, argument]`: applies the function where the effect was performed.
    pub(super) unsafe fn resume_continuation(&mut self, at: Cursor) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe {
            let Some(innermost) = take_stacks(at.get(0)) else {
                return self.raise_predefined(at, Predefined::ContinuationAlreadyResumed);
            };
            let outermost = StackId::from_field(at.get(0).field(1)).expect("it has a stack");
            let parent = self.save_stack(at.frame, at.frame);
            self.runtime.heap.stacks[outermost].parent = Some(parent);
            self.continue_on(innermost, at.get(1), &[at.get(2)])
        }
    }

    /// `[continuation, _, _, on result, on exception, on effect]`
    pub(super) unsafe fn replace_handlers(&mut self, at: Cursor) {
        // SAFETY: the module's requirement.
        unsafe {
            let [innermost, outermost] =
                [0, 1].map(|index| StackId::from_field(at.get(0).field(index)));
            if let Some(outermost) = innermost.and(outermost) {
                self.runtime.heap.stacks.change(outermost).handlers =
                    [3, 4, 5].map(|index| at.get(index));
            }
        }
    }

    /// Goes on with a saved stack, by a tail call from its empty frame.
    #[inline(always)]
    unsafe fn continue_on(&mut self, id: StackId, closure: Value, arguments: &[Value]) -> Cursor {
        let at = Cursor { frame: self.switch_to(id), code: self.stubs.stopped };
        // SAFETY: the module's requirement.
        unsafe { self.apply_to(at, closure, arguments) }
    }
}

/// A continuation's innermost stack, if it has not been taken before.
unsafe fn take_stacks(continuation: Value) -> Option<StackId> {
    // SAFETY: the caller's promise.
    StackId::from_field(unsafe { continuation.slot(0).replace(StackId::NONE) })
}
