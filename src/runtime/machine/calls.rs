//! Calls: with the right number of arguments, too few or too many.
//!
//! This is the eval/apply model of Marlow and Peyton Jones, *Making a fast curry* (2004): the caller
//! compares its count of arguments with the closure's arity. If they differ it enters an *adapter*,
//! a procedure that is written for that pair of numbers when they first meet. Each unsafe method has
//! the requirements of [`Machine::interpret`].

use std::hint::cold_path;
use std::rc::Rc;

use super::cursor::Cursor;
use super::threading::Flow::{self, Go, Leave};
use super::threading::Threaded;
use super::{Machine, Procedure};
use crate::runtime::Value;
use crate::runtime::bytecode::{Bytecode, Instruction, Register, SMALL_FRAME};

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
            let mut procedure = Procedure::of(at.get(count));
            if procedure.arity != count {
                cold_path();
                let row = self.adapters.get(count as usize);
                match row.and_then(|row| row.get(procedure.arity as usize)) {
                    Some(Some(adapter)) => procedure = adapter,
                    _ => return Leave(self.apply_new_adapter(at, count)),
                }
            }
            self.call(at, procedure.entry.get())
        }
    }

    /// Fills a frame with a closure and a few arguments, and enters the closure.
    #[inline(always)]
    pub(super) unsafe fn apply_to(
        &mut self,
        at: Cursor,
        closure: Value,
        arguments: &[Value],
    ) -> Cursor {
        let count = arguments.len() as u32;
        // SAFETY: the stack has slack for a few arguments.
        unsafe {
            at.frame.copy_from_nonoverlapping(arguments.as_ptr(), arguments.len());
            *at.slot(count) = closure;
            let (Go(at) | Leave(at)) = self.apply(at, count) else { unreachable!("a call jumps") };
            at
        }
    }

    #[cold]
    #[inline(never)]
    unsafe fn apply_new_adapter(&mut self, at: Cursor, count: u32) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe {
            let entry = self.adapter(count, Procedure::of(at.get(count)).arity).entry.get();
            if self.has_room(at, 0) { at.at(entry) } else { self.grow_stack(at.at(entry), 0) }
        }
    }

    /// What applies a closure of this arity to another number of arguments, which it follows.
    pub(super) fn adapter(&mut self, count: u32, arity: u32) -> Rc<Procedure> {
        let (row, column) = (count as usize, arity as usize);
        if let Some(Some(adapter)) = self.adapters.get(row).and_then(|row| row.get(column)) {
            return Rc::clone(adapter);
        }
        let (closure, top) = (count, count + 1);
        let code = if count < arity {
            // A partial application holds the function, and then the arguments that it has so far.
            let procedure = self.completion(count, arity - count);
            let captures = [closure].into_iter().chain(0..count).collect();
            vec![Instruction::closure(top, 0, procedure, captures), Instruction::Return { from: 0 }]
        } else {
            let first = Instruction::apply(top, top, (0..arity).chain([closure]).collect());
            vec![first, Instruction::tail_apply(top + 1, (arity..count).chain([top]).collect())]
        };
        let adapter = self.declare(count);
        self.define(&adapter, with_room(2 * top, code));
        self.adapters.resize_with(self.adapters.len().max(row + 1), Vec::new);
        let row = &mut self.adapters[row];
        row.resize(row.len().max(column + 1), None);
        Rc::clone(row[column].insert(adapter))
    }

    /// The procedure of a partial application that holds so many arguments, and lacks so many.
    fn completion(&mut self, held: u32, lacked: u32) -> Rc<Procedure> {
        let (partial, function) = (lacked, lacked + 1);
        let field = |index| Instruction::Field { to: partial + index, block: partial, index };
        let mut code: Vec<Instruction> = (1..held + 2).map(field).collect();
        let spare = function + held + 1;
        let operands = (function + 1..spare).chain(0..lacked).chain([function]).collect();
        code.push(Instruction::tail_apply(spare, operands));
        let procedure = self.declare(lacked);
        self.define(&procedure, with_room(2 * spare, code));
        procedure
    }
}

/// Code without jumps that uses so many registers.
fn with_room(registers: Register, mut code: Vec<Instruction>) -> Bytecode {
    if registers > SMALL_FRAME {
        code.insert(0, Instruction::Reserve { registers });
    }
    code.into()
}
