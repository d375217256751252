//! The interpreter's two pointers, and what instructions do with them.
//!
//! The unsafe methods here require that the cursor runs code which the compiler emitted for a
//! well-typed program, so that each register it names lies in the stack and holds what is expected.

use super::threading::{Flow, Threaded};
use crate::runtime::Value;
use crate::runtime::bytecode::{Instruction, Register, Target};

#[derive(Clone, Copy)]
pub struct Cursor {
    /// The instruction being run.
    pub code: *const Threaded,
    /// Its register 0. The two words before are where to return, and the distance to the caller's frame.
    pub frame: *mut Value,
}

/// Makes an aligned address look like an integer, so that the collector leaves it alone.
#[inline(always)]
pub fn disguise<T>(address: *const T) -> Value {
    Value(address as usize as i64 + 1)
}

#[inline(always)]
pub fn reveal<T>(disguised: Value) -> *mut T {
    (disguised.0 - 1) as *mut T
}

/// The distance down to an earlier word of the same stack, which stays true if the stack moves.
#[inline(always)]
pub fn link(from: *mut Value, to: *mut Value) -> Value {
    Value((from.addr() - to.addr()) as i64 + 1)
}

#[inline(always)]
pub fn follow(from: *mut Value, link: Value) -> *mut Value {
    from.wrapping_byte_sub((link.0 & !(SEEN | 1)) as usize)
}

/// A bit of a frame's link to its caller: set once a collection has seen the call.
pub const SEEN: i64 = 2;

/// The frame that called this one, which must not be the first of its stack.
#[inline(always)]
pub unsafe fn caller(frame: *mut Value) -> *mut Value {
    // SAFETY: `push_frame` wrote this word.
    follow(frame, unsafe { *frame.sub(1) })
}

/// Copies a few words, the lowest first. The writes are volatile so that the optimiser keeps a plain
/// loop: vectorised or made a call of `memmove`, so short a copy is slower.
#[inline(always)]
unsafe fn copy_upwards(from: *const Value, to: *mut Value, count: u32) {
    for index in 0..count as usize {
        // SAFETY: the caller's promise.
        unsafe { to.add(index).write_volatile(*from.add(index)) };
    }
}

impl Cursor {
    #[inline(always)]
    pub unsafe fn instruction<'code>(self) -> &'code Instruction {
        // SAFETY: the module's requirement.
        unsafe { &(*self.code).instruction }
    }

    #[inline(always)]
    pub fn branch(self, is_taken: bool, target: Target) -> Flow {
        if is_taken { Flow::Go(self.jump(target)) } else { Flow::Next }
    }

    #[inline(always)]
    pub fn slot(self, register: Register) -> *mut Value {
        self.frame.wrapping_add(register as usize)
    }

    #[inline(always)]
    pub fn next(self) -> Cursor {
        self.at(self.code.wrapping_add(1))
    }

    #[inline(always)]
    pub fn at(self, code: *const Threaded) -> Cursor {
        Cursor { code, ..self }
    }

    #[inline(always)]
    pub fn jump(self, target: Target) -> Cursor {
        self.at(self.code.wrapping_byte_offset(target as isize))
    }

    #[inline(always)]
    pub unsafe fn get(self, register: Register) -> Value {
        // SAFETY: the module's requirement.
        unsafe { *self.slot(register) }
    }

    /// A register's word, for arithmetic on tagged integers.
    #[inline(always)]
    pub unsafe fn word(self, register: Register) -> i64 {
        // SAFETY: the module's requirement.
        unsafe { (*self.slot(register)).0 }
    }

    #[inline(always)]
    pub unsafe fn int(self, register: Register) -> i64 {
        // SAFETY: the module's requirement.
        unsafe { self.word(register) >> 1 }
    }

    #[inline(always)]
    pub unsafe fn float(self, register: Register) -> f64 {
        // SAFETY: the module's requirement.
        unsafe { self.get(register).float() }
    }

    /// Writes an instruction's result.
    #[inline(always)]
    pub unsafe fn give(self, register: Register, value: Value) -> Flow {
        // SAFETY: the module's requirement.
        unsafe { *self.slot(register) = value };
        Flow::Next
    }

    /// Copies registers to consecutive words, which may overlap them.
    #[inline(always)]
    pub unsafe fn gather<const N: usize>(self, registers: &[Register; N], to: *mut Value) {
        let mut values = [Value::UNIT; N];
        let mut index = 0;
        // SAFETY: the module's requirement.
        unsafe {
            while index < N {
                values[index] = self.get(registers[index]);
                index += 1;
            }
            to.cast::<[Value; N]>().write(values);
        }
    }

    /// Copies registers to consecutive words, which must not overlap them.
    #[inline(always)]
    pub unsafe fn gather_list(self, registers: &[Register], to: *mut Value) {
        for (index, &register) in registers.iter().enumerate() {
            // SAFETY: the module's requirement.
            unsafe { to.add(index).write_volatile(self.get(register)) };
        }
    }

    /// Starts a frame above `top` with these registers.
    #[inline(always)]
    pub unsafe fn push<const N: usize>(self, top: Register, registers: &[Register; N]) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe {
            self.gather(registers, self.slot(top).add(2));
            self.push_frame(top)
        }
    }

    /// As `push`, by way of the free registers from `spare` up.
    #[inline(always)]
    pub unsafe fn push_list(
        self,
        top: Register,
        registers: &[Register],
        spare: Register,
    ) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe {
            self.shuffle(registers, self.slot(spare).add(2), self.slot(top).add(2));
            self.push_frame(top)
        }
    }

    /// Starts the current frame afresh with these registers.
    #[inline(always)]
    pub unsafe fn replace<const N: usize>(self, registers: &[Register; N]) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe { self.gather(registers, self.frame) };
        self
    }

    /// As `replace`, by way of the free registers from `spare` up.
    #[inline(always)]
    pub unsafe fn replace_list(self, registers: &[Register], spare: Register) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe { self.shuffle(registers, self.slot(spare), self.frame) };
        self
    }

    /// Copies registers to the words from `to`, by way of free ones from `spare`, which is no lower.
    #[inline(always)]
    unsafe fn shuffle(self, registers: &[Register], spare: *mut Value, to: *mut Value) {
        // SAFETY: the module's requirement.
        unsafe {
            self.gather_list(registers, spare);
            copy_upwards(spare, to, registers.len() as u32);
        }
    }

    /// Notes where to return in `top` and the next register, and moves to the frame above them.
    #[inline(always)]
    pub unsafe fn push_frame(self, top: Register) -> Cursor {
        let (words, frame) = (self.slot(top), self.slot(top).wrapping_add(2));
        // SAFETY: the module's requirement. The writes are volatile so that the optimiser doesn't
        // merge them into one vector store, which is slower.
        unsafe {
            words.write_volatile(disguise(self.next().code));
            words.add(1).write_volatile(link(frame, self.frame));
            Cursor { frame, ..self }
        }
    }

    /// Returns to the instruction after the call, with the result in its `top`.
    #[inline(always)]
    pub unsafe fn pop_frame(self, result: Value) -> Cursor {
        // SAFETY: `push_frame` wrote these two words.
        unsafe {
            Cursor { code: reveal(self.frame.sub(2).replace(result)), frame: caller(self.frame) }
        }
    }
}
