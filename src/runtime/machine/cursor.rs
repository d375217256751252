//! The interpreter's two pointers, and what instructions do with them.
//!
//! The unsafe methods here require that the cursor runs code which the compiler emitted for a
//! well-typed program, so that each register it names lies in the stack and holds what is expected.

use crate::runtime::Value;
use crate::runtime::bytecode::{Instruction, Register, Target};

#[derive(Clone, Copy)]
pub struct Cursor {
    /// The instruction being run.
    pub code: *const Instruction,
    /// Its register 0. The return address is in the word before.
    pub frame: *mut Value,
}

/// Makes an aligned address look like an integer, so that the collector leaves it alone.
#[inline(always)]
pub fn disguise<T>(address: *const T) -> Value {
    Value(address as i64 + 1)
}

#[inline(always)]
pub fn reveal<T>(disguised: Value) -> *mut T {
    (disguised.0 - 1) as *mut T
}

impl Cursor {
    #[inline(always)]
    pub fn slot(self, register: Register) -> *mut Value {
        self.frame.wrapping_add(register as usize)
    }

    #[inline(always)]
    pub fn next(self) -> Cursor {
        self.at(self.code.wrapping_add(1))
    }

    #[inline(always)]
    pub fn at(self, code: *const Instruction) -> Cursor {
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

    /// Writes an instruction's result, and moves to the next one.
    #[inline(always)]
    pub unsafe fn give(self, register: Register, value: Value) -> Cursor {
        // SAFETY: the module's requirement.
        unsafe { *self.slot(register) = value };
        self.next()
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
            // SAFETY: the module's requirement. A volatile write keeps this short loop a plain one.
            unsafe { to.add(index).write_volatile(self.get(register)) };
        }
    }

    /// Copies registers to consecutive words from `to`, by way of those from `spare`.
    #[inline(always)]
    pub unsafe fn shuffle(self, registers: &[Register], spare: Register, to: *mut Value) {
        // SAFETY: the module's requirement. `to` is at most one word above `spare`.
        unsafe {
            let scratch = self.slot(spare + 1);
            self.gather_list(registers, scratch);
            (0..registers.len())
                .for_each(|index| to.add(index).write_volatile(*scratch.add(index)));
        }
    }

    /// Pushes the return address, and moves to the frame above it.
    #[inline(always)]
    pub unsafe fn push_frame(self, top: Register) -> Cursor {
        let slot = self.slot(top);
        // SAFETY: the module's requirement.
        unsafe { *slot = disguise(self.code) };
        Cursor { frame: slot.wrapping_add(1), ..self }
    }

    /// Returns to the instruction after the call, with the result in its `top`.
    #[inline(always)]
    pub unsafe fn pop_frame(self, result: Value) -> Cursor {
        // SAFETY: the word before a frame points to a call, and `Instruction` is `repr(u8)`, so
        // the call's first field, `top`, is its second `u32`.
        unsafe {
            let slot = self.frame.sub(1);
            let call: *const Instruction = reveal(slot.replace(result));
            let top = *call.cast::<Register>().add(1);
            Cursor { code: call.add(1), frame: slot.sub(top as usize) }
        }
    }
}
