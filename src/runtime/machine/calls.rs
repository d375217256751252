//! Calls that need more than a jump: too few arguments, too many, and forcing a lazy value.
//!
//! This is the eval/apply model of Marlow and Peyton Jones, *Making a fast curry* (2004): the caller
//! compares its count of arguments with the closure's arity. Each unsafe method has the requirements
//! of [`Machine::interpret`].

use std::slice::from_raw_parts_mut;

use super::cursor::{Cursor, disguise, reveal};
use super::{Machine, Procedure};
use crate::runtime::bytecode::{Instruction, Register, Step};
use crate::runtime::heap::Header;
use crate::runtime::{Predefined, Value, tag};
use crate::text::interrupt;

/// The registers of the frame in which a lazy value is forced.
const LAZY: Register = 0;
pub(super) const LAZY_TRAP: Register = 1;
const THUNK: Register = 3;

/// The code that forces a lazy value, in a frame that `force` prepares.
pub(super) fn forcing_code() -> Vec<Instruction> {
    vec![
        Instruction::PushTrap { target: 3, trap: LAZY_TRAP },
        Instruction::Apply1 { top: THUNK, operands: [THUNK + 1, THUNK] },
        Instruction::Internal { top: 0, step: Step::Forced },
        Instruction::Internal { top: 0, step: Step::ForceFailed },
    ]
}

impl Machine {
    /// Applies the closure after the frame's `count` arguments, whose arity is not `count`.
    #[inline(never)]
    pub(super) unsafe fn apply_inexactly(&mut self, at: Cursor, count: u32) -> Cursor {
        // SAFETY: the frame holds the arguments and the closure, and the stack has room after them.
        unsafe {
            let closure = at.get(count);
            let arity = Procedure::of(closure).arity;
            if count < arity {
                return self.make_partial(at, count, arity - count);
            }
            // Leave the extra arguments and their number in this frame, and call from there.
            let rest = count - arity;
            let callee = Cursor { frame: at.slot(rest + 2), ..at };
            from_raw_parts_mut(at.frame, count as usize).rotate_left(arity as usize);
            at.slot(rest).copy_to(callee.frame, arity as usize + 1);
            *at.slot(rest) = Value::int(rest.into());
            *at.slot(rest + 1) = disguise(self.stubs.apply_rest);
            self.apply(callee, arity, interrupt::flag())
        }
    }

    /// Continues `apply_inexactly`: register 0 is the function's result.
    #[inline(never)]
    pub(super) unsafe fn apply_rest(&mut self, at: Cursor) -> Cursor {
        // SAFETY: `apply_inexactly` left the arguments and their number just below.
        unsafe {
            let rest = at.frame.sub(1).replace(at.get(0)).as_int() as u32;
            let frame = at.frame.sub(rest as usize + 1);
            self.apply(Cursor { frame, ..at }, rest, interrupt::flag())
        }
    }

    /// Returns a closure that holds the function, and then the arguments that it has so far.
    unsafe fn make_partial(&mut self, at: Cursor, count: u32, lacking: u32) -> Cursor {
        let procedure = self.partial_procedure(lacking);
        // SAFETY: the frame holds the arguments and the closure, and the block is sized for them.
        unsafe {
            let partial = self.runtime.heap.allocate(Header::new(tag::CLOSURE, count as usize + 2));
            *partial.slot(0) = procedure;
            *partial.slot(1) = at.get(count);
            (0..count)
                .for_each(|index| partial.slot(2 + index as usize).write_volatile(at.get(index)));
            let caller = at.pop_frame(partial);
            if self.runtime.heap.wants_collection()
                && let Err(handler) = self.collect_below(at.frame, 0)
            {
                return handler;
            }
            caller
        }
    }

    fn partial_procedure(&mut self, lacking: u32) -> Value {
        while self.partials.len() < lacking as usize {
            let arity = self.partials.len() as u32 + 1;
            let procedure = self.declare(arity);
            self.define(
                &procedure,
                vec![Instruction::Internal { top: 0, step: Step::CompletePartial(arity) }],
            );
            self.partials.push(procedure.as_field());
        }
        self.partials[lacking as usize - 1]
    }

    /// Calls a partial application's function, now that the frame has the arguments that it lacked.
    #[inline(never)]
    pub(super) unsafe fn complete_partial(&mut self, at: Cursor, lacked: u32) -> Cursor {
        // SAFETY: the closure is one that `make_partial` built.
        unsafe {
            let partial = at.get(lacked);
            let held = partial.header().length() as u32 - 2;
            (0..lacked).rev().for_each(|index| at.slot(held + index).write_volatile(at.get(index)));
            (0..held)
                .for_each(|index| at.slot(index).write_volatile(partial.field(2 + index as usize)));
            *at.slot(held + lacked) = partial.field(1);
            self.apply(at, held + lacked, interrupt::flag())
        }
    }

    /// Starts the thunk of a lazy value, in a frame just pushed.
    #[inline(never)]
    pub(super) unsafe fn force(&mut self, at: Cursor, lazy: Value) -> Cursor {
        // SAFETY: the block is a lazy value, whose field is its thunk.
        unsafe {
            if lazy.header().tag() == tag::FORCING {
                return self.raise(self.runtime.heap.predefined(Predefined::LazyUndefined));
            }
            lazy.set_header(Header::new(tag::FORCING, 1));
            *at.slot(LAZY) = lazy;
            *at.slot(THUNK) = lazy.field(0);
            *at.slot(THUNK + 1) = Value::UNIT;
            self.push_trap(at.at(self.stubs.forcing), LAZY_TRAP)
        }
    }

    #[inline(never)]
    pub(super) unsafe fn forced(&mut self, at: Cursor) -> Cursor {
        // SAFETY: this is the frame that `force` prepared, and the thunk's result has replaced it.
        unsafe {
            self.trap = reveal(at.get(LAZY_TRAP + 1));
            self.settle(at.get(LAZY), tag::FORWARD, at.get(THUNK));
            at.pop_frame(at.get(THUNK))
        }
    }

    /// Gives the lazy value a thunk that raises the same exception, and raises it.
    #[cold]
    pub(super) unsafe fn force_failed(&mut self, at: Cursor) -> Cursor {
        // SAFETY: this is the frame that `force` prepared, and the trap now holds the exception.
        unsafe {
            let exception = at.get(LAZY_TRAP);
            let thunk =
                self.runtime.heap.new_filled(tag::CLOSURE, &[self.stubs.raising, exception]);
            self.settle(at.get(LAZY), tag::LAZY, thunk);
            self.raise(exception)
        }
    }

    unsafe fn settle(&mut self, lazy: Value, tag: u8, contents: Value) {
        // SAFETY: a lazy value has one field.
        unsafe {
            lazy.set_header(Header::new(tag, 1));
            self.runtime.heap.store(lazy.slot(0), contents);
        }
    }
}
