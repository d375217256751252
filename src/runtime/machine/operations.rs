//! The parts of instructions that allocate, store, compare and call primitives.
//!
//! Each unsafe function has the requirements of [`Machine::interpret`].

use std::cmp::Ordering;
use std::hint::cold_path;

use super::Machine;
use super::cursor::Cursor;
use super::threading::Flow::{self, Leave};
use crate::runtime::bytecode::Register;
use crate::runtime::heap::Header;
use crate::runtime::primitives::Order;
use crate::runtime::{Primitive, Value, tag};

impl Machine {
    /// A block in the nursery. When that is full, the caller collects and runs its instruction again.
    #[inline(always)]
    pub(super) unsafe fn bump(&mut self, tag: u8, length: usize) -> Option<Value> {
        let heap = &mut self.runtime.heap;
        let (block, next) = (Value::at(heap.next), heap.next.wrapping_add(1 + length));
        if next > heap.end {
            cold_path();
            return None;
        }
        heap.next = next;
        // SAFETY: the word was free.
        unsafe { block.set_header(Header::new(tag, length)) };
        Some(block)
    }

    #[inline(always)]
    pub(super) unsafe fn give_float(
        &mut self,
        at: Cursor,
        top: Register,
        to: Register,
        float: f64,
    ) -> Flow {
        // SAFETY: the module's requirement.
        unsafe {
            let Some(block) = self.bump(tag::FLOAT, 1) else {
                return Leave(self.collect(at, top, 1));
            };
            *block.slot(0).cast() = float;
            at.give(to, block)
        }
    }

    #[inline(always)]
    pub(super) unsafe fn give_block<const N: usize>(
        &mut self,
        at: Cursor,
        top: Register,
        to: Register,
        tag: u8,
        fields: &[Register; N],
    ) -> Flow {
        // SAFETY: the module's requirement.
        unsafe {
            let Some(block) = self.bump(tag, N) else { return Leave(self.collect(at, top, N)) };
            at.gather(fields, block.slot(0));
            at.give(to, block)
        }
    }

    /// Gives a block of `first`, if there is one, and then the registers.
    #[inline(always)]
    pub(super) unsafe fn give_list(
        &mut self,
        at: Cursor,
        top: Register,
        to: Register,
        tag: u8,
        first: Option<Value>,
        fields: &[Register],
    ) -> Flow {
        let start = usize::from(first.is_some());
        // SAFETY: the module's requirement.
        unsafe {
            let Some(block) = self.bump(tag, start + fields.len()) else {
                return Leave(self.collect(at, top, start + fields.len()));
            };
            if let Some(first) = first {
                *block.slot(0) = first;
            }
            at.gather_list(fields, block.slot(start));
            at.give(to, block)
        }
    }

    /// Stores into a field, as an instruction's last act.
    #[inline(always)]
    pub(super) unsafe fn store(
        &mut self,
        at: Cursor,
        top: Register,
        slot: *mut Value,
        value: Value,
    ) -> Flow {
        // SAFETY: the module's requirement.
        unsafe {
            match self.runtime.heap.try_store(slot, value) {
                true => Flow::Next,
                false => Leave(self.make_room_to_store(at, top)),
            }
        }
    }

    #[cold]
    #[inline(never)]
    unsafe fn make_room_to_store(&mut self, at: Cursor, top: Register) -> Cursor {
        self.runtime.heap.grow_remembered();
        // SAFETY: the module's requirement.
        if self.runtime.heap.wants_collection() { unsafe { self.collect(at, top, 0) } } else { at }
    }

    /// Calls a primitive on the `count` registers from `top`.
    #[inline(always)]
    pub(super) unsafe fn primitive(
        &mut self,
        at: Cursor,
        top: Register,
        to: Register,
        primitive: &Primitive,
        count: usize,
    ) -> Flow {
        // SAFETY: the module's requirement.
        unsafe {
            let arguments = std::slice::from_raw_parts(at.slot(top), count);
            let Some(result) = self.run_primitive(primitive, arguments) else {
                return Leave(self.take_fault(at, top));
            };
            // A primitive can take long, so Ctrl-C must not wait for the fuel to run out.
            if self.runtime.heap.wants_collection() || self.runtime.stop.is_raised() {
                return Leave(self.pause_and_give(at, top, to, result));
            }
            at.give(to, result)
        }
    }

    /// `None` leaves a fault. The result of a primitive comes back in memory, and a handler with
    /// such a local could not end in a jump, so this stays out of line.
    #[inline(never)]
    fn run_primitive(&mut self, primitive: &Primitive, arguments: &[Value]) -> Option<Value> {
        (primitive.run)(&mut self.runtime, arguments).map_err(|fault| self.fault = Some(fault)).ok()
    }

    /// Goes on with the order of two values.
    #[inline(always)]
    pub(super) unsafe fn compare(
        &mut self,
        at: Cursor,
        top: Register,
        [left, right]: [Register; 2],
        sort: Order,
        then: impl FnOnce(Option<Ordering>) -> Flow,
    ) -> Flow {
        // SAFETY: the module's requirement.
        unsafe {
            let (left, right) = (at.get(left), at.get(right));
            if Value(left.0 & right.0).is_int() {
                return then(Some(left.0.cmp(&right.0)));
            }
            match self.order_blocks(left, right, sort) {
                Some(order) => then(order),
                None => Leave(self.take_fault(at, top)),
            }
        }
    }
}

/// An array's element and the array's tag, if the index is in bounds.
#[inline(always)]
pub unsafe fn element(array: Value, index: i64) -> Option<(*mut Value, u8)> {
    // SAFETY: the module's requirement.
    unsafe {
        let header = array.header();
        let is_inside = (index as u64) < header.length() as u64;
        if is_inside { Some((array.slot(index as usize), header.tag())) } else { None }
    }
}

#[inline(always)]
pub unsafe fn character(string: Value, index: i64) -> Option<*mut u8> {
    // SAFETY: the module's requirement.
    unsafe {
        if (index as u64) < string.header().length() as u64 {
            Some(string.slot(0).cast::<u8>().add(index as usize))
        } else {
            None
        }
    }
}

#[inline(always)]
pub fn shift_right_logical(word: i64, count: u32) -> Value {
    Value((word as u64).wrapping_shr(count) as i64 | 1)
}

/// Rounds towards zero, as division does and a plain shift doesn't.
#[inline(always)]
pub fn divide_by_power(dividend: i64, power: u32) -> i64 {
    (dividend + ((dividend >> 63) & ((1 << power) - 1))) >> power
}

/// As OCaml on x86-64, where whatever doesn't fit in 64 bits comes out as zero.
#[inline(always)]
pub fn truncate(float: f64) -> i64 {
    if float.abs() < i64::MAX as f64 { float as i64 } else { 0 }
}
