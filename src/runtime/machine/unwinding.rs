//! What interrupts the flow of a program: exceptions, faults and collections.
//!
//! Handlers form a chain through the stack. A `try` takes two registers: the address of its
//! `PushTrap`, and that of the enclosing handler's registers. Every run starts with a handler, so a
//! raise always has somewhere to go. Each unsafe method has the requirements of
//! [`Machine::interpret`].

use std::hint::unreachable_unchecked;

use super::Machine;
use super::calls::LAZY_TRAP;
use super::cursor::{Cursor, disguise, reveal};
use super::threading::{Flow, Threaded};
use crate::runtime::bytecode::{Instruction, Register};
use crate::runtime::heap::{Exhausted, Header, distance};
use crate::runtime::{Fault, Predefined, Stop, Value, tag};

impl Machine {
    /// Links two registers into the chain of handlers: `at` must be a `PushTrap`.
    #[inline(always)]
    pub(super) unsafe fn push_trap(&mut self, at: Cursor, trap: Register) -> Flow {
        let outer = std::mem::replace(&mut self.trap, at.slot(trap));
        // SAFETY: the module's requirement.
        unsafe {
            at.give(trap + 1, disguise(outer));
            at.give(trap, disguise(at.code))
        }
    }

    /// Leaves the innermost `try`, and goes to its handler.
    #[inline(always)]
    pub(super) unsafe fn raise(&mut self, exception: Value) -> Cursor {
        let slot = self.trap;
        // SAFETY: `push_trap` wrote both words.
        unsafe {
            let code: *const Threaded = reveal(slot.replace(exception));
            let Instruction::PushTrap { target, trap } = (*code).instruction else {
                unreachable_unchecked()
            };
            self.trap = reveal(*slot.add(1));
            Cursor { code, frame: slot.sub(trap as usize) }.jump(target)
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) unsafe fn raise_predefined(&mut self, exception: Predefined) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe { self.raise(self.runtime.heap.predefined(exception)) }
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
            Fault::Exit(code) => return self.stop(Stop::Exit(code)),
            // SAFETY: the module's requirement.
            Fault::Interrupted => return unsafe { self.interrupt(at, top) },
        };
        // SAFETY: the handler's registers end with the exception.
        unsafe {
            let top = self.trap.add(1);
            let handler = self.raise(exception);
            // A loop may allocate nothing but exceptions, and they too must be collected.
            if self.runtime.heap.wants_collection() {
                return self.collect_below(handler, top, 0).err().unwrap_or(handler);
            }
            handler
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) unsafe fn divided_by_zero(&mut self) -> Cursor {
        // SAFETY: the caller's promise.
        unsafe { self.raise_predefined(Predefined::DivisionByZero) }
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

    /// Drops the handlers down to `outer` without running them. A lazy value that was being forced
    /// can be forced again.
    pub(super) fn drop_handlers(&mut self, outer: *mut Value) {
        while self.trap != outer {
            // SAFETY: the chain leads to `outer`, and a forcing frame starts with its lazy value.
            unsafe {
                if std::ptr::eq(reveal(*self.trap), self.stubs.forcing) {
                    (*self.trap.sub(LAZY_TRAP as usize)).set_header(Header::new(tag::LAZY, 1));
                }
                self.trap = reveal(*self.trap.add(1));
            }
        }
    }

    /// Makes room for a block of `length` fields, to run the same instruction again.
    #[cold]
    #[inline(never)]
    pub(super) unsafe fn collect(&mut self, at: Cursor, top: Register, length: usize) -> Cursor {
        // SAFETY: the registers below `top` hold values.
        unsafe { self.collect_below(at, at.slot(top), 1 + length).err().unwrap_or(at) }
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
        // SAFETY: the registers below `top` hold values, and now so does `to`.
        unsafe {
            at.give(to, result);
            let top = top.max(to + 1);
            if self.runtime.heap.wants_collection()
                && let Err(handler) = self.collect_below(at, at.slot(top), 0)
            {
                return handler;
            }
            self.interrupt(at.next(), top)
        }
    }

    /// Collects, with the stack below `top` as roots. Fails with a handler if the heap is full.
    pub(super) unsafe fn collect_below(
        &mut self,
        at: Cursor,
        top: *mut Value,
        words: usize,
    ) -> Result<(), Cursor> {
        let bottom = self.stack.start().cast::<Value>();
        // SAFETY: the caller's promise.
        unsafe {
            let stack = std::slice::from_raw_parts_mut(bottom, distance(bottom, top));
            let unchanged = self.unchanged_words(at);
            self.runtime.heap.collect(stack, unchanged, words).map_err(|exhausted| {
                let exception = self.runtime.heap.predefined(Predefined::OutOfMemory);
                match exhausted {
                    Exhausted::Once => self.raise(exception),
                    Exhausted::Again => self.stop(Stop::Exception(exception)),
                }
            })
        }
    }
}
