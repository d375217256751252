//! Forcing a lazy value, which is a call of one of the machine's own procedures.
//!
//! Each unsafe method has the requirements of [`Machine::interpret`].

use super::Machine;
use super::cursor::Cursor;
use super::threading::Flow::{self, Go, Leave};
use crate::runtime::bytecode::{Instruction, Register};
use crate::runtime::heap::Header;
use crate::runtime::{Predefined, Raising, Value, tag};

/// The registers of that procedure.
pub(super) const LAZY: Register = 0;
pub(super) const TRAP: Register = 1;
/// The thunk, with its argument after it; and then its result.
pub(super) const THUNK: Register = 3;

pub(super) fn code() -> Vec<Instruction> {
    vec![
        Instruction::BeginForcing,
        Instruction::PushTrap { target: 4, trap: TRAP },
        Instruction::Apply1 { top: THUNK, operands: [THUNK + 1, THUNK] },
        Instruction::Forced,
        Instruction::ForceFailed,
    ]
}

impl Machine {
    /// Marks the lazy value as being forced, and fetches its thunk.
    #[inline(always)]
    pub(super) unsafe fn begin_forcing(&mut self, at: Cursor) -> Flow {
        // SAFETY: the block is a lazy value, whose field is its thunk.
        unsafe {
            let lazy = at.get(LAZY);
            if lazy.header().tag() == tag::FORCING {
                return Leave(self.raise_predefined(at, Predefined::LazyUndefined));
            }
            lazy.set_header(Header::new(tag::FORCING, 1));
            at.give(THUNK, lazy.field(0));
            at.give(THUNK + 1, Value::UNIT)
        }
    }

    #[inline(always)]
    pub(super) unsafe fn forced(&mut self, at: Cursor) -> Flow {
        // SAFETY: the thunk's result has replaced it.
        unsafe {
            let (lazy, result) = (at.get(LAZY), at.get(THUNK));
            if let retry @ Leave(_) = self.store(at, THUNK + 1, lazy.slot(0), result) {
                return retry;
            }
            lazy.set_header(Header::new(tag::FORWARD, 1));
            self.pop_trap(at.slot(TRAP));
            Go(at.pop_frame(result))
        }
    }

    /// Gives the lazy value a thunk that raises the same exception, and raises it.
    #[cold]
    pub(super) unsafe fn force_failed(&mut self, at: Cursor) -> Cursor {
        // SAFETY: the trap now holds the exception.
        unsafe {
            let (lazy, exception) = (at.get(LAZY), at.get(TRAP));
            let thunk =
                self.runtime.heap.new_filled(tag::CLOSURE, &[self.stubs.raising, exception]);
            lazy.set_header(Header::new(tag::LAZY, 1));
            self.runtime.heap.store(lazy.slot(0), thunk);
            self.raise(at, exception, Raising::Again)
        }
    }

    /// If `trap` is that of a lazy value that is being forced, lets the value be forced again.
    pub(super) unsafe fn abandon_forcing(&self, trap: *mut Value) {
        // SAFETY: a trap starts with the address of its `PushTrap`.
        unsafe {
            if std::ptr::eq(super::cursor::reveal(*trap), self.stubs.forcing.add(1)) {
                (*trap.sub((TRAP - LAZY) as usize)).set_header(Header::new(tag::LAZY, 1));
            }
        }
    }
}
