//! Exceptions, and the faults that become exceptions.
//!
//! Handlers form a chain through a stack. A `try` takes two registers: the address of its
//! `PushTrap`, and the distance to the enclosing handler's registers. Every stack starts with a
//! handler, so a raise always has somewhere to go. Each unsafe method has the requirements of
//! [`Machine::interpret`].

use std::hint::unreachable_unchecked;

use super::Machine;
use super::cursor::{Cursor, disguise, follow, link, reveal};
use super::stack::frames;
use super::threading::{Flow, Threaded};
use crate::runtime::bytecode::{Instruction, Register};
use crate::runtime::{Fault, Place, Predefined, Raising, Stop, Value};

impl Machine {
    /// Links two registers into the chain of handlers: `at` must be a `PushTrap`.
    #[inline(always)]
    pub(super) unsafe fn push_trap(&mut self, at: Cursor, trap: Register) -> Flow {
        let outer = std::mem::replace(&mut self.trap, at.slot(trap));
        // SAFETY: the module's requirement.
        unsafe {
            at.give(trap + 1, link(at.slot(trap), outer));
            at.give(trap, disguise(at.code))
        }
    }

    /// Leaves the `try` that has these registers, and any inside it.
    #[inline(always)]
    pub(super) unsafe fn pop_trap(&mut self, trap: *mut Value) {
        // SAFETY: `push_trap` wrote the link.
        self.trap = follow(trap, unsafe { *trap.add(1) });
    }

    /// Leaves the innermost `try`, and goes to its handler.
    #[inline(always)]
    pub(super) unsafe fn unwind(&mut self, exception: Value) -> Cursor {
        let slot = self.trap;
        // SAFETY: `push_trap` wrote both words.
        unsafe {
            let code: *const Threaded = reveal(slot.replace(exception));
            let Instruction::PushTrap { target, trap } = (*code).instruction else {
                unreachable_unchecked()
            };
            self.pop_trap(slot);
            Cursor { code, frame: slot.sub(trap as usize) }.jump(target)
        }
    }

    /// As `unwind`, noting the way from `at` if backtraces are being recorded.
    #[inline(never)]
    pub(super) unsafe fn raise(
        &mut self,
        at: Cursor,
        exception: Value,
        raising: Raising,
    ) -> Cursor {
        let (backtrace, heap) = (&mut self.runtime.backtrace, &mut self.runtime.heap);
        // SAFETY: the module's requirement.
        unsafe {
            if backtrace.is_recorded() && backtrace.begin(heap, exception, raising) {
                backtrace.note((*at.code).place);
                self.note_calls(at.frame);
            }
            self.unwind(exception)
        }
    }

    /// Ends a backtrace with the calls that lead from the innermost `try` to `frame`.
    pub(super) unsafe fn note_calls(&mut self, frame: *mut Value) {
        let backtrace = &mut self.runtime.backtrace;
        // SAFETY: the module's requirement.
        unsafe {
            places(frame, self.trap).for_each(|place| backtrace.note(place));
            backtrace.end((*reveal::<Threaded>(*self.trap)).place);
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) unsafe fn raise_predefined(&mut self, at: Cursor, exception: Predefined) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe { self.raise(at, self.runtime.heap.predefined(exception), Raising::Anew) }
    }

    /// Acts on the fault that was left in the machine. `top` matters only for an interruption.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn take_fault(&mut self, at: Cursor, top: Register) -> Cursor {
        let heap = &mut self.runtime.heap;
        let exception = match self.fault.take().expect("a fault was left") {
            Fault::Predefined(exception) => heap.predefined(exception),
            Fault::Message(exception, message) => {
                let fields = [heap.predefined(exception), heap.new_string(&message)];
                heap.new_block(0, &fields)
            }
            Fault::Raise(exception) => exception,
            Fault::Exit(code) => return self.stop(Stop::Exit(code)),
            // SAFETY: the module's requirement.
            Fault::Interrupted => return unsafe { self.interrupt(at, top) },
        };
        // SAFETY: the handler's registers end with the exception.
        unsafe {
            let top = self.trap.add(1);
            let handler = self.raise(at, exception, Raising::Anew);
            // A loop may allocate nothing but exceptions, and they too must be collected. The
            // bottom of a stack has no handler left, which a full heap would need.
            if self.runtime.heap.wants_collection() && self.trap.add(1) != top {
                return self.collect_below(handler, top, 0).err().unwrap_or(handler);
            }
            handler
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) unsafe fn divided_by_zero(&mut self, at: Cursor) -> Cursor {
        // SAFETY: the caller's promise.
        unsafe { self.raise_predefined(at, Predefined::DivisionByZero) }
    }

    #[cold]
    #[inline(never)]
    pub(super) unsafe fn out_of_bounds(&mut self, at: Cursor) -> Cursor {
        self.fault = Some(Fault::out_of_bounds());
        // SAFETY: the caller's promise.
        unsafe { self.take_fault(at, 0) }
    }

    pub(super) fn stop(&mut self, reason: Stop) -> Cursor {
        self.stopped = reason;
        Cursor { code: self.stubs.stopped, frame: self.trap }
    }

    /// Frees the stacks of the latest run, without running their handlers.
    pub(super) fn drop_stacks(&mut self) {
        let mut next = Some(self.current_stack());
        while let Some(id) = next {
            let (base, parent) =
                (self.runtime.heap.stacks[id].base, self.runtime.heap.stacks[id].parent);
            while self.trap != base {
                // SAFETY: the chain of handlers leads to the one at the stack's base.
                unsafe {
                    self.abandon_forcing(self.trap);
                    self.pop_trap(self.trap);
                }
            }
            self.runtime.heap.stacks.give_back(id);
            next = parent.inspect(|&parent| _ = self.switch_to(parent));
        }
    }

    /// Gives the result of a primitive, after which a collection or an interruption is due.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn pause_and_give(
        &mut self,
        at: Cursor,
        top: Register,
        to: Register,
        result: Value,
    ) -> Cursor {
        // SAFETY: the registers below `top` hold values, and now so does `top`.
        unsafe {
            at.give(top, result);
            if self.runtime.heap.wants_collection()
                && let Err(handler) = self.collect_below(at, at.slot(top + 1), 0)
            {
                return handler;
            }
            at.give(to, at.get(top));
            // The result of a `try` can overwrite its trap, and then nothing may raise until it ends.
            let is_last_act = at.slot(to) <= self.trap;
            if is_last_act { at.next() } else { self.interrupt(at.next(), top.max(to + 1)) }
        }
    }
}

/// The place of each call that led to `frame`, as far back as `floor`.
pub(super) unsafe fn places(frame: *mut Value, floor: *mut Value) -> impl Iterator<Item = Place> {
    // SAFETY: the caller's promise. A frame returns to the instruction after its call.
    unsafe { frames(frame, floor).map(|frame| (*reveal::<Threaded>(*frame.sub(2)).sub(1)).place) }
}
