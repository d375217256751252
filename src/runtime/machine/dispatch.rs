//! The interpreter's loop. Whatever is rare is done out of line, in `calls` and `unwinding`, so that
//! the loop's few variables stay in the processor's registers.
//!
//! Integer arithmetic works on tagged words: `(2a + 1) + (2b + 1) - 1` is the word for `a + b`.

use std::cmp::Ordering;
use std::hint::cold_path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::cursor::{Cursor, disguise, reveal};
use super::{Machine, Pause, Procedure};
use crate::runtime::bytecode::{Instruction, Register, Step, Target};
use crate::runtime::heap::Header;
use crate::runtime::{Comparison, Fault, Primitive, Value, primitives, tag};
use crate::text::interrupt;

impl Machine {
    /// Runs until there is a reason to pause.
    ///
    /// # Safety
    /// The code must have been compiled from a well-typed program, and `at` must be where it left
    /// off. The unsafe methods below require the same.
    #[inline(never)]
    #[rustfmt::skip]
    pub(super) unsafe fn interpret(&mut self, mut at: Cursor) -> Pause {
        use Instruction as I;
        let stop: &AtomicBool = interrupt::flag();
        // SAFETY: types promise that each operand is what its instruction takes it for, indices
        // that types say nothing of are checked, and every call checks for room on the stack.
        unsafe { loop { at = match *at.code {
            I::Move { to, from } => at.give(to, at.get(from)),
            I::Constant { to, value } => at.give(to, value),
            I::GetGlobal { to, global } => {
                at.give(to, self.runtime.heap.global(global).expect("a global is set before use"))
            }
            I::SetGlobal { global, from } => {
                self.runtime.heap.set_global(global, at.get(from));
                at.next()
            }

            I::Add { to, left, right } => at.give(to, Value(at.word(left).wrapping_add(at.word(right) - 1))),
            I::Subtract { to, left, right } => at.give(to, Value(at.word(left).wrapping_sub(at.word(right) - 1))),
            I::Multiply { to, left, right } => at.give(to, Value((at.word(left) - 1).wrapping_mul(at.int(right)) + 1)),
            I::Divide { to, left, right } => match at.int(right) {
                0 => self.divided_by_zero(),
                right => at.give(to, Value::int(at.int(left) / right)),
            },
            I::Modulo { to, left, right } => match at.int(right) {
                0 => self.divided_by_zero(),
                right => at.give(to, Value::int(at.int(left) % right)),
            },
            I::And { to, left, right } => at.give(to, Value(at.word(left) & at.word(right))),
            I::Or { to, left, right } => at.give(to, Value(at.word(left) | at.word(right))),
            I::Xor { to, left, right } => at.give(to, Value((at.word(left) ^ at.word(right)) | 1)),
            I::ShiftLeft { to, left, right } => at.give(to, Value((at.word(left) - 1).wrapping_shl(at.int(right) as u32) + 1)),
            I::ShiftRightLogical { to, left, right } => at.give(to, shift_right_logical(at.word(left), at.int(right) as u32)),
            I::ShiftRightArithmetic { to, left, right } => at.give(to, Value(at.word(left).wrapping_shr(at.int(right) as u32) | 1)),
            I::AddInt { to, left, right } => at.give(to, Value(at.word(left).wrapping_add(right << 1))),
            I::SubtractFromInt { to, left, right } => at.give(to, Value::int(left.wrapping_sub(at.int(right)))),
            I::MultiplyInt { to, left, right } => at.give(to, Value((at.word(left) - 1).wrapping_mul(right) + 1)),
            I::DivideInt { to, left, right } => at.give(to, Value::int(at.int(left).checked_div(right).unwrap_unchecked())),
            I::ModuloInt { to, left, right } => at.give(to, Value::int(at.int(left).checked_rem(right).unwrap_unchecked())),
            I::DivideByPower { to, left, power } => at.give(to, Value::int(divide_by_power(at.int(left), power))),
            I::ModuloByPower { to, left, power } => {
                at.give(to, Value::int(at.int(left) - (divide_by_power(at.int(left), power) << power)))
            }
            I::AndInt { to, left, right } => at.give(to, Value(at.word(left) & right.0)),
            I::ShiftRightLogicalInt { to, left, right } => at.give(to, shift_right_logical(at.word(left), right)),
            I::ShiftRightArithmeticInt { to, left, right } => at.give(to, Value(at.word(left).wrapping_shr(right) | 1)),

            I::AddFloat { top, to, left, right } => self.give_float(at, top, to, at.float(left) + at.float(right)),
            I::SubtractFloat { top, to, left, right } => self.give_float(at, top, to, at.float(left) - at.float(right)),
            I::MultiplyFloat { top, to, left, right } => self.give_float(at, top, to, at.float(left) * at.float(right)),
            I::DivideFloat { top, to, left, right } => self.give_float(at, top, to, at.float(left) / at.float(right)),
            I::NegateFloat { top, to, from } => self.give_float(at, top, to, -at.float(from)),
            I::FloatOfInt { top, to, from } => self.give_float(at, top, to, at.int(from) as f64),
            I::IntOfFloat { to, from } => at.give(to, Value::int(truncate(at.float(from)))),

            I::Compare { to, left, right } => match self.order(at.get(left), at.get(right), true) {
                Ok(order) => at.give(to, Value::int(order.map_or(0, |order| order as i64))),
                Err(handler) => handler,
            },
            I::Test { comparison, to, left, right } => match self.test(comparison, at.get(left), at.get(right)) {
                Ok(holds) => at.give(to, Value::bool(holds)),
                Err(handler) => handler,
            },
            I::TestWords { comparison, to, left, right } => {
                at.give(to, Value::bool(comparison.holds(Some(at.word(left).cmp(&at.word(right))))))
            }

            I::Block1 { tag, top, to, ref fields } => self.give_block(at, top, to, tag, fields),
            I::Block2 { tag, top, to, ref fields } => self.give_block(at, top, to, tag, fields),
            I::Block3 { tag, top, to, ref fields } => self.give_block(at, top, to, tag, fields),
            I::Block4 { tag, top, to, ref fields } => self.give_block(at, top, to, tag, fields),
            I::Block5 { tag, top, to, ref fields } => self.give_block(at, top, to, tag, fields),
            I::Block { tag, top, to, ref fields } => {
                let block = self.runtime.heap.allocate(Header::new(tag, fields.len()));
                at.gather_list(fields, block.slot(0));
                self.give_allocated(at, top, to, block)
            }
            I::Closure { top, to, ref procedure, ref captures } => {
                let closure = self.runtime.heap.allocate(Header::new(tag::CLOSURE, 1 + captures.len()));
                *closure.slot(0) = procedure.as_field();
                at.gather_list(captures, closure.slot(1));
                self.give_allocated(at, top, to, closure)
            }
            I::Field { to, block, index } => at.give(to, at.get(block).field(index as usize)),
            I::Field2 { ref to, ref block, ref index } => {
                at.give(to[0], at.get(block[0]).field(index[0] as usize));
                at.give(to[1], at.get(block[1]).field(index[1] as usize))
            }
            I::SetField { block, index, from } => {
                self.runtime.heap.store(at.get(block).slot(index as usize), at.get(from));
                at.next()
            }
            I::OffsetRef { reference, amount } => {
                let contents = &mut *at.get(reference).slot(0);
                contents.0 = contents.0.wrapping_add(2 * i64::from(amount));
                at.next()
            }
            I::Length { to, block } => at.give(to, Value::int(at.get(block).header().length() as i64)),
            I::ArrayGet { top, to, array, index } => match element(at.get(array), at.int(index)) {
                None => self.out_of_bounds(),
                Some((slot, tag::FLOAT_ARRAY)) => self.give_float(at, top, to, *slot.cast()),
                Some((slot, _)) => at.give(to, *slot),
            },
            I::ArraySet { array, index, from } => match element(at.get(array), at.int(index)) {
                None => self.out_of_bounds(),
                Some((slot, tag::FLOAT_ARRAY)) => {
                    *slot.cast() = at.float(from);
                    at.next()
                }
                Some((slot, _)) => {
                    self.runtime.heap.store(slot, at.get(from));
                    at.next()
                }
            },
            I::StringGet { to, string, index } => match character(at.get(string), at.int(index)) {
                None => self.out_of_bounds(),
                Some(byte) => at.give(to, Value::int(i64::from(*byte))),
            },
            I::StringSet { string, index, from } => match character(at.get(string), at.int(index)) {
                None => self.out_of_bounds(),
                Some(byte) => {
                    *byte = at.int(from) as u8;
                    at.next()
                }
            },

            I::Jump { target } => self.poll(at.jump(target), stop),
            I::JumpIfEqual { target, left, right } => self.branch(at, at.word(left) == at.word(right), target, stop),
            I::JumpIfNotEqual { target, left, right } => self.branch(at, at.word(left) != at.word(right), target, stop),
            I::JumpIfLess { target, left, right } => self.branch(at, at.word(left) < at.word(right), target, stop),
            I::JumpIfLessOrEqual { target, left, right } => self.branch(at, at.word(left) <= at.word(right), target, stop),
            I::JumpIfEqualInt { target, left, right } => self.branch(at, at.word(left) == right.0, target, stop),
            I::JumpIfNotEqualInt { target, left, right } => self.branch(at, at.word(left) != right.0, target, stop),
            I::JumpIfLessInt { target, left, right } => self.branch(at, at.word(left) < right.0, target, stop),
            I::JumpIfGreaterInt { target, left, right } => self.branch(at, at.word(left) > right.0, target, stop),
            I::JumpIfFloats { comparison, when, target, left, right } => {
                let holds = comparison.holds(at.float(left).partial_cmp(&at.float(right)));
                self.branch(at, holds == when, target, stop)
            }
            I::JumpIfTest { comparison, when, target, left, right } => {
                match self.test(comparison, at.get(left), at.get(right)) {
                    Ok(holds) => self.branch(at, holds == when, target, stop),
                    Err(handler) => handler,
                }
            }
            I::JumpIfInt { target, value } => self.branch(at, at.get(value).is_int(), target, stop),
            I::JumpIfBlock { target, value } => self.branch(at, !at.get(value).is_int(), target, stop),
            I::SwitchInt { target, value, first, ref table } => {
                at.jump(*table.get((at.int(value) - i64::from(first)) as usize).unwrap_or(&target))
            }
            I::SwitchTag { target, value, on_int, ref table } => match at.get(value) {
                value if value.is_int() => at.jump(on_int),
                block => at.jump(*table.get(usize::from(block.header().tag())).unwrap_or(&target)),
            },
            I::SwitchString { target, value, ref table } => {
                at.jump(*table.get(at.get(value).contents::<u8>()).unwrap_or(&target))
            }
            I::Next { target, counter, last, step } => match at.word(counter) {
                word if word == at.word(last) => at.next(),
                word => {
                    at.give(counter, Value(word + 2 * i64::from(step)));
                    self.poll(at.jump(target), stop)
                }
            },

            I::Call1 { top, ref arguments, ref procedure } => self.call(push(at, top, arguments), procedure, stop),
            I::Call2 { top, ref arguments, ref procedure } => self.call(push(at, top, arguments), procedure, stop),
            I::Call3 { top, ref arguments, ref procedure } => self.call(push(at, top, arguments), procedure, stop),
            I::Call4 { top, ref arguments, ref procedure } => self.call(push(at, top, arguments), procedure, stop),
            I::Call { top, spare, ref arguments, ref procedure } => {
                at.shuffle(arguments, spare, at.slot(top + 1));
                self.call(at.push_frame(top), procedure, stop)
            }
            I::TailCall1 { ref arguments, ref procedure } => self.enter(replace(at, arguments), procedure, stop),
            I::TailCall2 { ref arguments, ref procedure } => self.enter(replace(at, arguments), procedure, stop),
            I::TailCall3 { ref arguments, ref procedure } => self.enter(replace(at, arguments), procedure, stop),
            I::TailCall4 { ref arguments, ref procedure } => self.enter(replace(at, arguments), procedure, stop),
            I::TailCall { spare, ref arguments, ref procedure } => {
                at.shuffle(arguments, spare, at.frame);
                self.enter(at, procedure, stop)
            }
            I::Apply1 { top, ref operands } => self.apply(push(at, top, operands), 1, stop),
            I::Apply2 { top, ref operands } => self.apply(push(at, top, operands), 2, stop),
            I::Apply3 { top, ref operands } => self.apply(push(at, top, operands), 3, stop),
            I::Apply { top, spare, ref operands } => {
                at.shuffle(operands, spare, at.slot(top + 1));
                self.apply(at.push_frame(top), operands.len() as u32 - 1, stop)
            }
            I::TailApply1 { ref operands } => self.apply(replace(at, operands), 1, stop),
            I::TailApply2 { ref operands } => self.apply(replace(at, operands), 2, stop),
            I::TailApply3 { ref operands } => self.apply(replace(at, operands), 3, stop),
            I::TailApply { spare, ref operands } => {
                at.shuffle(operands, spare, at.frame);
                self.apply(at, operands.len() as u32 - 1, stop)
            }
            I::Primitive { top, to, primitive, ref arguments } => self.primitive(at, top, to, primitive, arguments),
            I::Force { top, lazy } => match at.get(lazy) {
                lazy if lazy.is_int() => at.give(top, lazy),
                lazy => match lazy.header().tag() {
                    tag::FORWARD => at.give(top, lazy.field(0)),
                    tag::LAZY | tag::FORCING => self.force(at.push_frame(top), lazy),
                    _ => at.give(top, lazy),
                },
            },
            I::Return { from } => at.pop_frame(at.get(from)),
            I::ReturnConstant { value } => at.pop_frame(value),

            I::PushTrap { trap, .. } => self.push_trap(at, trap),
            I::PopTrap { target, trap } => {
                self.trap = reveal(at.get(trap + 1));
                self.poll(at.jump(target), stop)
            }
            I::Raise { from } => self.raise(at.get(from)),

            I::Internal { step, .. } => match step {
                Step::CompletePartial(lacked) => self.complete_partial(at, lacked),
                Step::ApplyRest => self.apply_rest(at),
                Step::Forced => self.forced(at),
                Step::ForceFailed => self.force_failed(at),
                Step::Enter(procedure) => at.at(self.procedures[procedure as usize].entry.get()),
                Step::Undefined(procedure) => return self.suspend(at, procedure),
                Step::Finished | Step::Uncaught | Step::Stopped => return self.finish(at, step),
            },
        }}}
    }

    #[inline(always)]
    fn poll(&mut self, at: Cursor, stop: &AtomicBool) -> Cursor {
        if stop.load(Relaxed) { self.interrupted() } else { at }
    }

    #[inline(always)]
    fn branch(&mut self, at: Cursor, taken: bool, target: Target, stop: &AtomicBool) -> Cursor {
        if taken { self.poll(at.jump(target), stop) } else { at.next() }
    }

    #[inline(always)]
    fn enter(&mut self, at: Cursor, procedure: &Procedure, stop: &AtomicBool) -> Cursor {
        self.poll(at.at(procedure.entry.get()), stop)
    }

    /// Enters a procedure in a frame just pushed.
    #[inline(always)]
    unsafe fn call(&mut self, at: Cursor, procedure: &Procedure, stop: &AtomicBool) -> Cursor {
        if at.frame >= self.stack_limit {
            // SAFETY: as for `interpret`.
            return unsafe { self.grow_stack(at.at(procedure.entry.get())) };
        }
        self.enter(at, procedure, stop)
    }

    /// Enters the closure that follows the frame's `count` arguments.
    #[inline(always)]
    pub(super) unsafe fn apply(&mut self, at: Cursor, count: u32, stop: &AtomicBool) -> Cursor {
        // SAFETY: as for `interpret`.
        unsafe {
            let procedure = Procedure::of(at.get(count));
            if procedure.arity != count {
                cold_path();
                return self.apply_inexactly(at, count);
            }
            self.call(at, procedure, stop)
        }
    }

    /// Links two registers into the chain of handlers: `at` must be a `PushTrap`.
    #[inline(always)]
    pub(super) unsafe fn push_trap(&mut self, at: Cursor, trap: Register) -> Cursor {
        let outer = std::mem::replace(&mut self.trap, at.slot(trap));
        // SAFETY: as for `interpret`.
        unsafe {
            at.give(trap + 1, disguise(outer));
            at.give(trap, disguise(at.code))
        }
    }

    /// A block in the nursery. When that is full, the caller collects and runs its instruction again.
    #[inline(always)]
    unsafe fn bump(&mut self, header: Header, length: usize) -> Option<Value> {
        let heap = &mut self.runtime.heap;
        let (block, next) = (Value::at(heap.next), heap.next.wrapping_add(1 + length));
        if next > heap.end {
            cold_path();
            return None;
        }
        heap.next = next;
        // SAFETY: the word was free.
        unsafe { block.set_header(header) };
        Some(block)
    }

    #[inline(always)]
    unsafe fn give_float(&mut self, at: Cursor, top: Register, to: Register, float: f64) -> Cursor {
        // SAFETY: as for `interpret`.
        unsafe {
            let Some(block) = self.bump(Header::FLOAT, 1) else { return self.collect(at, top, 2) };
            *block.slot(0).cast() = float;
            at.give(to, block)
        }
    }

    #[inline(always)]
    unsafe fn give_block<const N: usize>(
        &mut self,
        at: Cursor,
        top: Register,
        to: Register,
        tag: u8,
        fields: &[Register; N],
    ) -> Cursor {
        // SAFETY: as for `interpret`.
        unsafe {
            let Some(block) = self.bump(Header::new(tag, N), N) else {
                return self.collect(at, top, 1 + N);
            };
            at.gather(fields, block.slot(0));
            at.give(to, block)
        }
    }

    /// Gives a result that was allocated without collecting, and collects now if that is due.
    #[inline(always)]
    unsafe fn give_allocated(
        &mut self,
        at: Cursor,
        top: Register,
        to: Register,
        result: Value,
    ) -> Cursor {
        // SAFETY: as for `interpret`.
        unsafe {
            if self.runtime.heap.wants_collection() {
                return self.collect_and_give(at, top, to, result);
            }
            at.give(to, result)
        }
    }

    #[inline(always)]
    unsafe fn primitive(
        &mut self,
        at: Cursor,
        top: Register,
        to: Register,
        primitive: &Primitive,
        arguments: &[Register],
    ) -> Cursor {
        // SAFETY: as for `interpret`.
        unsafe {
            at.gather_list(arguments, at.slot(top));
            let arguments = std::slice::from_raw_parts(at.slot(top), arguments.len());
            match (primitive.run)(&mut self.runtime, arguments) {
                Ok(result) => self.give_allocated(at, top, to, result),
                Err(fault) => self.fail(fault),
            }
        }
    }

    /// Whether a comparison holds, or the handler of the exception that it raises.
    #[inline(always)]
    unsafe fn test(
        &mut self,
        comparison: Comparison,
        left: Value,
        right: Value,
    ) -> Result<bool, Cursor> {
        // SAFETY: as for `interpret`.
        unsafe { self.order(left, right, false).map(|order| comparison.holds(order)) }
    }

    #[inline(always)]
    unsafe fn order(
        &mut self,
        left: Value,
        right: Value,
        total: bool,
    ) -> Result<Option<Ordering>, Cursor> {
        if Value(left.0 & right.0).is_int() {
            return Ok(Some(left.0.cmp(&right.0)));
        }
        // SAFETY: as for `interpret`.
        unsafe { self.order_blocks(left, right, total).map_err(|fault| self.fail(*fault)) }
    }

    /// Settles the commonest cases without the general traversal.
    #[inline(never)]
    unsafe fn order_blocks(
        &self,
        left: Value,
        right: Value,
        total: bool,
    ) -> Result<Option<Ordering>, Box<Fault>> {
        // SAFETY: the tags say what the blocks hold.
        unsafe {
            if !Value(left.0 | right.0).is_int() {
                match (left.header().tag(), right.header().tag()) {
                    (tag::STRING, tag::STRING) => {
                        return Ok(Some(order_bytes(left.contents(), right.contents())));
                    }
                    (tag::FLOAT, tag::FLOAT)
                        if let Some(order) = left.float().partial_cmp(&right.float()) =>
                    {
                        return Ok(Some(order));
                    }
                    _ => {}
                }
            }
        }
        primitives::compare(&self.runtime.heap, left, right, total).map_err(Box::new)
    }
}

/// Starts a frame above `top` with these registers.
#[inline(always)]
unsafe fn push<const N: usize>(at: Cursor, top: Register, registers: &[Register; N]) -> Cursor {
    // SAFETY: as for `interpret`.
    unsafe {
        at.gather(registers, at.slot(top).add(1));
        at.push_frame(top)
    }
}

/// Starts the current frame afresh with these registers.
#[inline(always)]
unsafe fn replace<const N: usize>(at: Cursor, registers: &[Register; N]) -> Cursor {
    // SAFETY: as for `interpret`.
    unsafe { at.gather(registers, at.frame) };
    at
}

/// An array's element and the array's tag, if the index is in bounds.
#[inline(always)]
unsafe fn element(array: Value, index: i64) -> Option<(*mut Value, u8)> {
    // SAFETY: as for `interpret`.
    unsafe {
        let (header, index) = (array.header(), index as usize);
        if index < header.length() { Some((array.slot(index), header.tag())) } else { None }
    }
}

#[inline(always)]
unsafe fn character(string: Value, index: i64) -> Option<*mut u8> {
    // SAFETY: as for `interpret`.
    unsafe {
        let index = index as usize;
        if index < string.header().length() {
            Some(string.slot(0).cast::<u8>().add(index))
        } else {
            None
        }
    }
}

/// Most strings that differ do so at once, and most others are short: neither is worth a call.
#[inline(always)]
fn order_bytes(left: &[u8], right: &[u8]) -> Ordering {
    for (left, right) in left.iter().zip(right).take(8) {
        if left != right {
            return left.cmp(right);
        }
    }
    if left.len().min(right.len()) <= 8 { left.len().cmp(&right.len()) } else { left.cmp(right) }
}

#[inline(always)]
fn shift_right_logical(word: i64, count: u32) -> Value {
    Value((word as u64).wrapping_shr(count) as i64 | 1)
}

/// Rounds towards zero, as division does and a plain shift doesn't.
#[inline(always)]
fn divide_by_power(dividend: i64, power: u32) -> i64 {
    (dividend + ((dividend >> 63) & ((1 << power) - 1))) >> power
}

/// As OCaml on x86-64, where whatever doesn't fit in 64 bits comes out as zero.
#[inline(always)]
fn truncate(float: f64) -> i64 {
    if float.abs() < i64::MAX as f64 { float as i64 } else { 0 }
}
