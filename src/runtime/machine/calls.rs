//! Calls: with the right number of arguments, too few or too many, and of a lazy value's thunk.
//!
//! This is the eval/apply model of Marlow and Peyton Jones, *Making a fast curry* (2004): the caller
//! compares its count of arguments with the closure's arity. Each unsafe method has the requirements
//! of [`Machine::interpret`].

use std::hint::cold_path;

use super::cursor::{Cursor, copy_downwards, copy_upwards, reveal};
use super::threading::Flow::{self, Go, Leave};
use super::threading::Threaded;
use super::{Machine, Procedure};
use crate::runtime::bytecode::{Instruction, Register};
use crate::runtime::heap::Header;
use crate::runtime::{Predefined, Value, tag};

/// The registers of the frame in which a lazy value is forced.
const LAZY: Register = 0;
pub(super) const LAZY_TRAP: Register = 1;
const THUNK: Register = 3;

/// The code that forces a lazy value, in a frame that `force` prepares.
pub(super) fn forcing_code() -> Vec<Instruction> {
    vec![
        Instruction::PushTrap { target: 3, trap: LAZY_TRAP },
        Instruction::Apply1 { top: THUNK, operands: [THUNK + 1, THUNK] },
        Instruction::Forced,
        Instruction::ForceFailed,
    ]
}

impl Machine {
    /// Enters code in a frame just pushed.
    #[inline(always)]
    pub(super) unsafe fn call(&mut self, at: Cursor, entry: *const Threaded) -> Flow {
        if !self.has_room(at, 0) {
            // SAFETY: the module's requirement.
            return Leave(unsafe { self.grow_stack(at.at(entry), 0) });
        }
        Go(at.at(entry))
    }

    /// Enters the closure that follows the frame's `count` arguments.
    #[inline(always)]
    pub(super) unsafe fn apply(&mut self, at: Cursor, count: u32) -> Flow {
        // SAFETY: the module's requirement.
        unsafe {
            let procedure = Procedure::of(at.get(count));
            if procedure.arity != count {
                cold_path();
                self.argument_count = count;
                return Go(at.at(self.stubs.inexact.add(usize::from(count > procedure.arity))));
            }
            self.call(at, procedure.entry.get())
        }
    }

    /// Returns a closure that holds the function, and then the arguments that it has so far.
    #[inline(always)]
    pub(super) unsafe fn make_partial(&mut self, at: Cursor) -> Flow {
        let count = self.argument_count;
        // SAFETY: the frame holds the arguments and the closure, and the block is sized for them.
        unsafe {
            let lacking = Procedure::of(at.get(count)).arity - count;
            let Some(&procedure) = self.partials.get(lacking as usize - 1) else {
                return Leave(self.extend_partials(at));
            };
            let Some(partial) = self.bump(tag::CLOSURE, count as usize + 2) else {
                return Leave(self.collect(at, count + 1, count as usize + 2));
            };
            *partial.slot(0) = procedure;
            *partial.slot(1) = at.get(count);
            copy_upwards(at.frame, partial.slot(2), count);
            Go(at.pop_frame(partial))
        }
    }

    /// Makes the procedure for partial applications that lack one more argument than any so far.
    #[cold]
    #[inline(never)]
    fn extend_partials(&mut self, at: Cursor) -> Cursor {
        let lacked = self.partials.len() as u32 + 1;
        let procedure = self.declare(lacked);
        self.define(&procedure, vec![Instruction::CompletePartial { lacked }].into());
        self.partials.push(procedure.as_field());
        at
    }

    /// Calls a partial application's function, now that the frame has the arguments that it lacked.
    #[inline(always)]
    pub(super) unsafe fn complete_partial(&mut self, at: Cursor, lacked: u32) -> Flow {
        // SAFETY: the closure is one that `make_partial` built.
        unsafe {
            let partial = at.get(lacked);
            let held = partial.header().length() as u32 - 2;
            if !self.has_room(at, held + lacked) {
                return Leave(self.grow_stack(at, held + lacked));
            }
            copy_downwards(at.frame, at.slot(held), lacked);
            copy_upwards(partial.slot(2), at.frame, held);
            *at.slot(held + lacked) = partial.field(1);
            self.apply(at, held + lacked)
        }
    }

    /// Calls a closure with as many arguments as it takes, from a frame that keeps the number of
    /// the rest, and then the rest.
    #[inline(always)]
    pub(super) unsafe fn split_arguments(&mut self, at: Cursor) -> Flow {
        let count = self.argument_count;
        // SAFETY: the frame holds the arguments and the closure, and the stack has room after them.
        unsafe {
            if !self.has_room(at, 2 * count) {
                return Leave(self.grow_stack(at, 2 * count));
            }
            let closure = at.get(count);
            let arity = Procedure::of(closure).arity;
            let (rest, spare) = (count - arity, at.slot(count + 3));
            copy_upwards(at.frame, spare, arity);
            copy_upwards(at.slot(arity), at.slot(1), rest);
            *at.slot(0) = Value::int(rest.into());
            let callee = at.at(self.stubs.apply_rest.wrapping_sub(1)).push_frame(rest + 1);
            copy_upwards(spare, callee.frame, arity);
            *callee.slot(arity) = closure;
            self.apply(callee, arity)
        }
    }

    /// Continues `split_arguments`: the function's result follows the arguments that remain.
    #[inline(always)]
    pub(super) unsafe fn apply_rest(&mut self, at: Cursor) -> Flow {
        // SAFETY: this is the frame that `split_arguments` left.
        unsafe {
            let rest = at.int(0) as u32;
            copy_upwards(at.slot(1), at.frame, rest + 1);
            self.apply(at, rest)
        }
    }

    /// Fills a frame just pushed so that it applies `closure` to a few arguments, as if the closure
    /// had been returned by a function that was given those too many.
    pub(super) unsafe fn prepare_application(
        &self,
        at: Cursor,
        closure: Value,
        arguments: &[Value],
    ) -> Cursor {
        // SAFETY: the stack has slack for a few arguments.
        unsafe {
            *at.slot(0) = Value::int(arguments.len() as i64);
            at.slot(1).copy_from(arguments.as_ptr(), arguments.len());
            *at.slot(1 + arguments.len() as u32) = closure;
        }
        at.at(self.stubs.apply_rest)
    }

    /// Starts the thunk of a lazy value, in a frame just pushed.
    #[inline(always)]
    pub(super) unsafe fn force(&mut self, at: Cursor, lazy: Value) -> Flow {
        // SAFETY: the block is a lazy value, whose field is its thunk.
        unsafe {
            if lazy.header().tag() == tag::FORCING {
                return Leave(self.raise_predefined(Predefined::LazyUndefined));
            }
            lazy.set_header(Header::new(tag::FORCING, 1));
            *at.slot(LAZY) = lazy;
            *at.slot(THUNK) = lazy.field(0);
            *at.slot(THUNK + 1) = Value::UNIT;
            let at = at.at(self.stubs.forcing);
            self.push_trap(at, LAZY_TRAP);
            Go(at.next())
        }
    }

    #[inline(always)]
    pub(super) unsafe fn forced(&mut self, at: Cursor) -> Flow {
        // SAFETY: this is the frame that `force` prepared, and the thunk's result has replaced it.
        unsafe {
            let (lazy, result) = (at.get(LAZY), at.get(THUNK));
            if let retry @ Leave(_) = self.store(at, THUNK + 1, lazy.slot(0), result) {
                return retry;
            }
            lazy.set_header(Header::new(tag::FORWARD, 1));
            self.trap = reveal(at.get(LAZY_TRAP + 1));
            Go(at.pop_frame(result))
        }
    }

    /// Gives the lazy value a thunk that raises the same exception, and raises it.
    #[cold]
    pub(super) unsafe fn force_failed(&mut self, at: Cursor) -> Cursor {
        // SAFETY: this is the frame that `force` prepared, and the trap now holds the exception.
        unsafe {
            let (lazy, exception) = (at.get(LAZY), at.get(LAZY_TRAP));
            let thunk =
                self.runtime.heap.new_filled(tag::CLOSURE, &[self.stubs.raising, exception]);
            lazy.set_header(Header::new(tag::LAZY, 1));
            self.runtime.heap.store(lazy.slot(0), thunk);
            self.raise(exception)
        }
    }
}
