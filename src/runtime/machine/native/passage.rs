//! Entering native code, and rebuilding the interpreter's frames when it exits.
//!
//! Each unsafe function has the requirements of [`Machine::interpret`].

use std::panic::resume_unwind;

use super::compiler::Trampoline;
use super::heat::{Entry, State};
use super::usage::top;
use super::{IN_REGISTERS, NO_MISS, Native, STACK_BUDGET};
use crate::runtime::bytecode::{Instruction, Register};
use crate::runtime::heap::distance;
use crate::runtime::machine::cursor::Cursor;
use crate::runtime::machine::threading::{FUEL, Threaded};
use crate::runtime::machine::{Machine, Procedure, instructions};
use crate::runtime::{Predefined, Raising, Value};

/// A way out of a native function: all that is needed to rebuild its frame from the words it saved.
pub struct Exit {
    pub reason: Reason,
    pub instruction: *const Threaded,
    /// The register of each word that it saves, in order. The others are dead.
    pub saved: Box<[(u8, Form)]>,
    /// The number of registers that must hold values.
    pub registers: Register,
    /// The number that the rest of the function may use.
    pub frame_size: Register,
    /// The `PushTrap` and the register of each `try` that it lies in, outermost first.
    pub traps: Box<[(*const Threaded, Register)]>,
}

/// What a saved word is.
#[derive(Clone, Copy)]
pub enum Form {
    Value,
    /// The bits of an unboxed float.
    Float,
    /// The box of the float just saved, or 0 if it has none.
    Box,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// The instruction is a call, whose callee has exited; or a `Raise`.
    Unwinding,
    /// The interpreter is to run the instruction, or to finish it if a helper has begun.
    SlowPath,
    OutOfBounds,
    DivisionByZero,
}

/// The size of the log, in words. Only what is written costs memory.
const LOG: usize = 2 << 20;
/// More words than the innermost function can save, or need for its frame.
const MARGIN: usize = 1 << 10;
/// The least that a native call takes of the processor's stack, in bytes.
const SMALLEST_FRAME: usize = 16;
/// What a call that finds no native code costs, as heat.
const MISS: u32 = 2;

impl Exit {
    /// The most words that this exit can take in the log or the stack, if it is a call.
    pub fn call_width(&self) -> usize {
        if self.reason == Reason::Unwinding {
            self.saved.len().max(self.registers as usize) + 2
        } else {
            0
        }
    }
}

/// The handler of a function's first instruction once it is warm, and of any that is compiled.
pub unsafe fn enter(at: Cursor, machine: &mut Machine, fuel: u32) -> Cursor {
    // SAFETY: the module's requirement.
    unsafe {
        let plain = || instructions::handler(at.instruction());
        let spot = machine.native.spot(&*at.code);
        if let State::Compiled(entry) = spot.state {
            if let Some(budget) = machine.stack_budget(at) {
                // The chain ends here, and the sampler must know how long it was.
                machine.native.count(FUEL.saturating_sub(fuel));
                return machine.run_native(at, entry, budget);
            }
        } else {
            spot.calls += 1;
            if spot.calls > 1 {
                (*at.code).handler.set(plain());
            }
        }
        plain()(at, machine, fuel)
    }
}

impl Native {
    pub(super) fn allocate_log(&mut self) -> bool {
        let has_room = self.log.try_reserve_exact(LOG + MARGIN).is_ok();
        self.log_next = self.log.as_mut_ptr();
        has_room
    }

    /// Takes the outermost entry off the log: its exit, and the first of the words that it saved.
    #[inline(always)]
    fn pop_log(&mut self) -> Option<(*const Exit, *const i64)> {
        if self.log_next == self.log.as_mut_ptr() {
            return None;
        }
        // SAFETY: an entry ends with the index of its exit.
        let exit = &self.exits[unsafe { *self.log_next.sub(1) } as usize];
        self.log_next = self.log_next.wrapping_sub(1 + exit.saved.len());
        Some((exit, self.log_next))
    }
}

impl Machine {
    /// The bytes of the processor's stack that native calls may fill. They must be too few to
    /// overflow the machine's stack, so that the interpreter is the one to find it full.
    #[inline(always)]
    fn stack_budget(&self, at: Cursor) -> Option<usize> {
        let depth = distance(self.runtime.heap.stacks[self.current_stack()].base, at.frame);
        let words = self.largest_stack.checked_sub(depth + 4 * MARGIN)?.min(LOG);
        let calls = words >> self.native.widest_call.next_power_of_two().ilog2();
        Some((calls * SMALLEST_FRAME).min(STACK_BUDGET))
    }

    #[inline(never)]
    unsafe fn run_native(&mut self, at: Cursor, entry: Entry, budget: usize) -> Cursor {
        let stack_pointer = std::ptr::from_ref(&at).addr();
        self.native.stack_floor = stack_pointer - budget;
        let trampoline = self.native.compiler.as_ref().expect("it compiled this").trampoline;
        // SAFETY: the module's requirement. The code was compiled to start from such a frame.
        unsafe {
            if entry.operands > IN_REGISTERS {
                self.native
                    .operands
                    .as_mut_ptr()
                    .copy_from_nonoverlapping(at.frame, entry.operands);
            }
            // Native code has its own way with a `try`, and links it again if it exits inside it.
            entry.trap.inspect(|&trap| self.pop_trap(at.slot(trap)));
            match std::mem::transmute::<usize, Trampoline>(trampoline)(
                self,
                entry.address,
                at.frame,
            ) {
                0 => self.take_over(at),
                result => at.pop_frame(Value(result)),
            }
        }
    }

    /// Goes on after native code has exited, which was entered in the frame of `at`.
    #[inline(never)]
    unsafe fn take_over(&mut self, mut at: Cursor) -> Cursor {
        if let Some(payload) = self.native.panic.take() {
            self.native.log_next = self.native.log.as_mut_ptr();
            resume_unwind(payload);
        }
        // SAFETY: the module's requirement. Nothing is compiled while the log is read.
        unsafe {
            if self.native.exception != 0 {
                if self.runtime.backtrace.is_recorded() && self.note_native_raise() {
                    self.note_calls(at.frame);
                }
                self.native.log_next = self.native.log.as_mut_ptr();
                let exception = Value(std::mem::take(&mut self.native.exception));
                return self.unwind(exception);
            }
            let (entered, mut calls) = (at.code, 0);
            while let Some((exit, words)) = self.native.pop_log() {
                let exit = &*exit;
                at = match self.with_room(at.at(exit.instruction), exit.frame_size) {
                    Ok(at) => at,
                    Err(handler) => return handler,
                };
                self.rebuild(at, exit, words);
                at = match exit.reason {
                    Reason::Unwinding => at.push_frame(exit.registers),
                    Reason::SlowPath => return self.take_slow_path(at),
                    Reason::OutOfBounds => return self.out_of_bounds(at),
                    Reason::DivisionByZero => return self.divided_by_zero(at),
                };
                calls += 1;
            }
            self.make_missed_call(at, entered, MISS + calls / 4)
        }
    }

    /// Fails with a handler only if the system has no more memory.
    #[inline(always)]
    unsafe fn with_room(&mut self, at: Cursor, registers: Register) -> Result<Cursor, Cursor> {
        if self.has_room(at, registers) {
            return Ok(at);
        }
        self.try_grow_stack(at, registers as usize).ok_or_else(|| {
            (self.native.log_next, self.native.missed) = (self.native.log.as_mut_ptr(), NO_MISS);
            (self.native.result, self.fault) = (0, None);
            // SAFETY: the module's requirement.
            unsafe { self.raise_predefined(at, Predefined::StackOverflow) }
        })
    }

    #[inline(always)]
    unsafe fn rebuild(&mut self, at: Cursor, exit: &Exit, words: *const i64) {
        // SAFETY: the frame has room for its registers, and `words` has one for each that was saved.
        unsafe {
            (0..exit.registers).for_each(|register| at.slot(register).write_volatile(Value::UNIT));
            // Traps come first: the result of a `try` may have overwritten its first register.
            for &(code, register) in &exit.traps {
                self.push_trap(at.at(code), register);
            }
            for (index, &(register, form)) in exit.saved.iter().enumerate() {
                *at.slot(register.into()) = match (form, *words.add(index)) {
                    (Form::Float, bits) => self.runtime.heap.new_float(f64::from_bits(bits as u64)),
                    (Form::Box, 0) => continue,
                    (Form::Value | Form::Box, word) => Value(word),
                };
            }
        }
    }

    unsafe fn take_slow_path(&mut self, at: Cursor) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe {
            let instruction = at.instruction();
            if self.fault.is_some() {
                return self.take_fault(at, top(instruction).unwrap_or(0));
            }
            match (std::mem::take(&mut self.native.result), instruction) {
                (0, _) if self.runtime.stop.is_raised() && self.safe_point(at.code).is_some() => at,
                // Its own handler may be the one that enters native code.
                (0, _) => instructions::handler(instruction)(at, self, 1),
                (result, &Instruction::Primitive { top, to, .. })
                | (result, &Instruction::SmallPrimitive { top, to, .. }) => {
                    self.pause_and_give(at, top, to, Value(result))
                }
                _ => unreachable!("only a primitive leaves a result"),
            }
        }
    }

    /// Makes a call that found no native code, in the frame of `at`, and warms its callee. Native
    /// code had been `entered` at that instruction.
    unsafe fn make_missed_call(
        &mut self,
        at: Cursor,
        entered: *const Threaded,
        heat: u32,
    ) -> Cursor {
        let count = std::mem::replace(&mut self.native.missed, NO_MISS) as usize;
        // SAFETY: a direct call left its procedure, and any other ends with its closure.
        unsafe {
            let (called, operands) = match count {
                0 => (&*self.native.callee, (*self.native.callee).arity() + 1),
                _ => (Procedure::of(self.native.operands[count]), count + 1),
            };
            let adapter = (count != 0 && count != called.arity())
                .then(|| self.adapter(count as u32, called.arity));
            let entry = adapter.as_deref().unwrap_or(called).entry.get();
            let at = match self.with_room(at.at(entry), operands as Register) {
                Ok(at) => at,
                Err(handler) => return handler,
            };
            let passed = operands.min(self.native.operands.len());
            at.frame.copy_from_nonoverlapping(self.native.operands.as_ptr(), passed);
            match self.native.state(&*entry) {
                State::Interpreted => self.warm(entry, 0, heat),
                State::Refused => self.native.note_futile_exit(&*entered),
                State::Compiled(_) => {}
            }
            if let State::Compiled(entry) = self.native.state(&*entry) {
                called.native.0[count].set(entry.address);
            }
            at
        }
    }

    /// Starts or continues a backtrace with the places in the log, which an exception has unwound.
    /// Tells whether the raise is one that is traced.
    pub(super) fn note_native_raise(&mut self) -> bool {
        // SAFETY: exits and their code last as long as the machine.
        let unwound =
            std::iter::from_fn(|| Some(unsafe { &*(*self.native.pop_log()?.0).instruction }));
        let unwound: Vec<&Threaded> = unwound.collect();
        let raising = match unwound.last().map(|innermost| &innermost.instruction) {
            Some(&Instruction::Raise { raising, .. }) => raising,
            _ => Raising::Anew,
        };
        let (backtrace, heap) = (&mut self.runtime.backtrace, &mut self.runtime.heap);
        let is_traced = backtrace.begin(heap, Value(self.native.exception), raising);
        if is_traced {
            unwound.iter().rev().for_each(|threaded| backtrace.note(threaded.place));
        }
        is_traced
    }
}
