//! What each instruction does.
//!
//! Integer arithmetic works on tagged words: `(2a + 1) + (2b + 1) - 1` is the word for `a + b`.

use std::hint::unreachable_unchecked;

use super::Machine;
use super::cursor::Cursor;
use super::effects::Outcome;
use super::operations::{character, divide_by_power, element, shift_right_logical, truncate};
use super::threading::Flow::{self, Go, Leave};
use super::threading::{Action, Handler, single};
use crate::runtime::bytecode::Instruction;
use crate::runtime::heap::StackId;
use crate::runtime::primitives::Order;
use crate::runtime::{Value, tag};

/// Makes a type for each instruction, whose `Action` is the given expression, and defines `handler`.
macro_rules! actions {
    ($machine:ident, $at:ident; $($name:ident $operands:tt => $action:expr,)*) => {
        $(
            pub struct $name;

            impl Action for $name {
                #[inline(always)]
                unsafe fn perform($machine: &mut Machine, $at: Cursor) -> Flow {
                    let _ = &$machine;
                    // SAFETY: as for `Machine::interpret`.
                    unsafe {
                        let Instruction::$name $operands = *$at.instruction() else {
                            unreachable_unchecked()
                        };
                        $action
                    }
                }
            }
        )*

        /// # Safety
        /// As for [`Machine::interpret`].
        #[cfg(target_family = "wasm")]
        #[inline(always)]
        pub unsafe fn perform(machine: &mut Machine, at: Cursor) -> Flow {
            // SAFETY: each action is given an instruction of its own kind.
            unsafe {
                match at.instruction() {
                    $(Instruction::$name { .. } => $name::perform(machine, at),)*
                }
            }
        }

        pub fn handler(instruction: &Instruction) -> Handler {
            match instruction {
                $(Instruction::$name { .. } => single::<$name>,)*
            }
        }
    };
}

actions! {
    machine, at;

    Move { to, from } => at.give(to, at.get(from)),
    Constant { to, value } => at.give(to, value),
    GetGlobal { to, global } => {
        at.give(to, machine.runtime.heap.global(global).expect("a global is set before use"))
    },
    SetGlobal { global, from } => {
        machine.runtime.heap.set_global(global, at.get(from));
        Flow::Next
    },

    Add { to, left, right } => at.give(to, Value(at.word(left).wrapping_add(at.word(right) - 1))),
    Subtract { to, left, right } => {
        at.give(to, Value(at.word(left).wrapping_sub(at.word(right) - 1)))
    },
    Multiply { to, left, right } => {
        at.give(to, Value((at.word(left) - 1).wrapping_mul(at.int(right)) + 1))
    },
    Divide { to, left, right } => match at.int(right) {
        0 => Leave(machine.divided_by_zero(at)),
        right => at.give(to, Value::int(at.int(left) / right)),
    },
    Modulo { to, left, right } => match at.int(right) {
        0 => Leave(machine.divided_by_zero(at)),
        right => at.give(to, Value::int(at.int(left) % right)),
    },
    And { to, left, right } => at.give(to, Value(at.word(left) & at.word(right))),
    Or { to, left, right } => at.give(to, Value(at.word(left) | at.word(right))),
    Xor { to, left, right } => at.give(to, Value((at.word(left) ^ at.word(right)) | 1)),
    ShiftLeft { to, left, right } => {
        at.give(to, Value((at.word(left) - 1).wrapping_shl(at.int(right) as u32) + 1))
    },
    ShiftRightLogical { to, left, right } => {
        at.give(to, shift_right_logical(at.word(left), at.int(right) as u32))
    },
    ShiftRightArithmetic { to, left, right } => {
        at.give(to, Value(at.word(left).wrapping_shr(at.int(right) as u32) | 1))
    },
    AddInt { to, left, right } => at.give(to, Value(at.word(left).wrapping_add(right << 1))),
    SubtractFromInt { to, left, right } => at.give(to, Value::int(left - at.int(right))),
    MultiplyInt { to, left, right } => {
        at.give(to, Value((at.word(left) - 1).wrapping_mul(right) + 1))
    },
    DivideInt { to, left, right } => at.give(to, Value::int(at.int(left) / right)),
    ModuloInt { to, left, right } => at.give(to, Value::int(at.int(left) % right)),
    DivideByPower { to, left, power } => {
        at.give(to, Value::int(divide_by_power(at.int(left), power)))
    },
    ModuloByPower { to, left, power } => {
        at.give(to, Value::int(at.int(left) - (divide_by_power(at.int(left), power) << power)))
    },
    AndInt { to, left, right } => at.give(to, Value(at.word(left) & right.0)),
    ShiftRightLogicalInt { to, left, right } => {
        at.give(to, shift_right_logical(at.word(left), right))
    },
    ShiftRightArithmeticInt { to, left, right } => {
        at.give(to, Value(at.word(left).wrapping_shr(right) | 1))
    },

    AddFloat { top, to, left, right } => {
        machine.give_float(at, top, to, at.float(left) + at.float(right))
    },
    SubtractFloat { top, to, left, right } => {
        machine.give_float(at, top, to, at.float(left) - at.float(right))
    },
    MultiplyFloat { top, to, left, right } => {
        machine.give_float(at, top, to, at.float(left) * at.float(right))
    },
    DivideFloat { top, to, left, right } => {
        machine.give_float(at, top, to, at.float(left) / at.float(right))
    },
    NegateFloat { top, to, from } => machine.give_float(at, top, to, -at.float(from)),
    FloatOfInt { top, to, from } => machine.give_float(at, top, to, at.int(from) as f64),
    IntOfFloat { to, from } => at.give(to, Value::int(truncate(at.float(from)))),

    Compare { top, to, left, right } => machine.compare(at, top, [left, right], Order::Total, |order| {
        at.give(to, Value::int(order.map_or(0, |order| order as i64)))
    }),
    Test { comparison, top, to, left, right } => machine.compare(at, top, [left, right], Order::Partial, |order| {
        at.give(to, Value::bool(comparison.holds(order)))
    }),
    TestWords { comparison, to, left, right } => {
        at.give(to, Value::bool(comparison.holds(Some(at.word(left).cmp(&at.word(right))))))
    },

    Block1 { tag, top, to, ref fields } => machine.give_block(at, top, to, tag, fields),
    Block2 { tag, top, to, ref fields } => machine.give_block(at, top, to, tag, fields),
    Block3 { tag, top, to, ref fields } => machine.give_block(at, top, to, tag, fields),
    Block4 { tag, top, to, ref fields } => machine.give_block(at, top, to, tag, fields),
    Block5 { tag, top, to, ref fields } => machine.give_block(at, top, to, tag, fields),
    Block { tag, top, to, ref fields } => machine.give_list(at, top, to, tag, None, fields),
    Closure { top, to, ref procedure, ref captures } => {
        machine.give_list(at, top, to, tag::CLOSURE, Some(procedure.as_field()), captures)
    },
    SmallClosure { count, top, to, ref captures, ref procedure } => {
        let length = 1 + usize::from(count);
        match machine.bump(tag::CLOSURE, length) {
            None => Leave(machine.collect(at, top, length)),
            Some(closure) => {
                // Any captures too many land in free words, which is quicker than counting.
                *closure.slot(0) = procedure.as_field();
                at.gather(captures, closure.slot(1));
                at.give(to, closure)
            }
        }
    },
    Field { to, block, index } => at.give(to, at.get(block).field(index as usize)),
    Field2 { ref to, ref block, ref index } => {
        at.give(to[0], at.get(block[0]).field(index[0] as usize));
        at.give(to[1], at.get(block[1]).field(index[1] as usize))
    },
    SetField { top, block, index, from } => {
        machine.store(at, top, at.get(block).slot(index as usize), at.get(from))
    },
    FloatBlock { top, to, ref fields } => match machine.bump(tag::FLOAT_ARRAY, fields.len()) {
        None => Leave(machine.collect(at, top, fields.len())),
        Some(block) => {
            for (index, &field) in fields.iter().enumerate() {
                *block.slot(index).cast() = at.float(field);
            }
            at.give(to, block)
        }
    },
    FloatField { top, to, block, index } => {
        machine.give_float(at, top, to, *at.get(block).slot(index as usize).cast())
    },
    SetFloatField { block, index, from } => {
        *at.get(block).slot(index as usize).cast() = at.float(from);
        Flow::Next
    },
    OffsetRef { reference, amount } => {
        let contents = &mut *at.get(reference).slot(0);
        contents.0 = contents.0.wrapping_add(2 * i64::from(amount));
        Flow::Next
    },
    Length { to, block } => at.give(to, Value::int(at.get(block).header().length() as i64)),
    ArrayGet { top, to, array, index, .. } => match element(at.get(array), at.int(index)) {
        None => Leave(machine.out_of_bounds(at)),
        Some((slot, tag::FLOAT_ARRAY)) => machine.give_float(at, top, to, *slot.cast()),
        Some((slot, _)) => at.give(to, *slot),
    },
    ArraySet { top, array, index, from, .. } => match element(at.get(array), at.int(index)) {
        None => Leave(machine.out_of_bounds(at)),
        Some((slot, tag::FLOAT_ARRAY)) => {
            *slot.cast() = at.float(from);
            Flow::Next
        }
        Some((slot, _)) => machine.store(at, top, slot, at.get(from)),
    },
    StringGet { to, string, index } => match character(at.get(string), at.int(index)) {
        None => Leave(machine.out_of_bounds(at)),
        Some(byte) => at.give(to, Value::int(i64::from(*byte))),
    },
    StringSet { string, index, from } => match character(at.get(string), at.int(index)) {
        None => Leave(machine.out_of_bounds(at)),
        Some(byte) => {
            *byte = at.int(from) as u8;
            Flow::Next
        }
    },

    Jump { target } => Go(at.jump(target)),
    JumpIfEqual { target, left, right } => at.branch(at.word(left) == at.word(right), target),
    JumpIfNotEqual { target, left, right } => at.branch(at.word(left) != at.word(right), target),
    JumpIfLess { target, left, right } => at.branch(at.word(left) < at.word(right), target),
    JumpIfLessOrEqual { target, left, right } => at.branch(at.word(left) <= at.word(right), target),
    JumpIfEqualInt { target, left, right } => at.branch(at.word(left) == right.0, target),
    JumpIfNotEqualInt { target, left, right } => at.branch(at.word(left) != right.0, target),
    JumpIfLessInt { target, left, right } => at.branch(at.word(left) < right.0, target),
    JumpIfGreaterInt { target, left, right } => at.branch(at.word(left) > right.0, target),
    JumpIfFloats { comparison, when, target, left, right } => {
        at.branch(comparison.holds(at.float(left).partial_cmp(&at.float(right))) == when, target)
    },
    JumpIfTest { comparison, when, top, target, left, right } => {
        let decide = |order| at.branch(comparison.holds(order) == when, target);
        machine.compare(at, top, [left, right], Order::Partial, decide)
    },
    JumpIfInt { target, value } => at.branch(at.get(value).is_int(), target),
    JumpIfBlock { target, value } => at.branch(!at.get(value).is_int(), target),
    SwitchInt { target, value, first, ref table } => {
        let index = usize::try_from(at.int(value) - i64::from(first)).ok();
        Go(at.jump(*index.and_then(|index| table.get(index)).unwrap_or(&target)))
    },
    SwitchTag { target, value, on_int, ref table } => match at.get(value) {
        value if value.is_int() => Go(at.jump(on_int)),
        block => Go(at.jump(*table.get(usize::from(block.header().tag())).unwrap_or(&target))),
    },
    SwitchString { target, value, ref table } => {
        Go(at.jump(*table.get(at.get(value).contents::<u8>()).unwrap_or(&target)))
    },
    Next { target, counter, last, step } => match at.word(counter) {
        word if word == at.word(last) => Flow::Next,
        word => {
            at.give(counter, Value(word + 2 * i64::from(step)));
            Go(at.jump(target))
        }
    },

    Reserve { registers } => match machine.has_room(at, registers) {
        true => Flow::Next,
        false => Leave(machine.grow_stack(at, registers)),
    },
    Call1 { top, ref arguments, ref callee } => machine.call(at.push(top, arguments), callee.0.get()),
    Call2 { top, ref arguments, ref callee } => machine.call(at.push(top, arguments), callee.0.get()),
    Call3 { top, ref arguments, ref callee } => machine.call(at.push(top, arguments), callee.0.get()),
    Call4 { top, ref arguments, ref callee } => machine.call(at.push(top, arguments), callee.0.get()),
    Call { top, spare, ref arguments, ref callee } => {
        machine.call(at.push_list(top, arguments, spare), callee.0.get())
    },
    TailCall1 { ref arguments, ref callee } => Go(at.replace(arguments).at(callee.0.get())),
    TailCall2 { ref arguments, ref callee } => Go(at.replace(arguments).at(callee.0.get())),
    TailCall3 { ref arguments, ref callee } => Go(at.replace(arguments).at(callee.0.get())),
    TailCall4 { ref arguments, ref callee } => Go(at.replace(arguments).at(callee.0.get())),
    TailCall { spare, ref arguments, ref callee } => {
        Go(at.replace_list(arguments, spare).at(callee.0.get()))
    },
    Apply1 { top, ref operands } => machine.apply(at.push(top, operands), 1),
    Apply2 { top, ref operands } => machine.apply(at.push(top, operands), 2),
    Apply3 { top, ref operands } => machine.apply(at.push(top, operands), 3),
    Apply { top, spare, ref operands } => {
        machine.apply(at.push_list(top, operands, spare), operands.len() as u32 - 1)
    },
    TailApply1 { ref operands } => machine.apply(at.replace(operands), 1),
    TailApply2 { ref operands } => machine.apply(at.replace(operands), 2),
    TailApply3 { ref operands } => machine.apply(at.replace(operands), 3),
    TailApply { spare, ref operands } => {
        machine.apply(at.replace_list(operands, spare), operands.len() as u32 - 1)
    },
    Primitive { top, to, primitive, ref arguments } => {
        at.gather_list(arguments, at.slot(top));
        machine.primitive(at, top, to, primitive, arguments.len())
    },
    SmallPrimitive { count, top, to, ref arguments, primitive } => {
        at.gather(arguments, at.slot(top));
        machine.primitive(at, top, to, primitive, count.into())
    },
    Force { top, lazy: register } => match at.get(register) {
        lazy if lazy.is_int() => at.give(top, lazy),
        lazy => match lazy.header().tag() {
            tag::FORWARD => at.give(top, lazy.field(0)),
            tag::LAZY | tag::FORCING => machine.call(at.push(top, &[register]), machine.stubs.forcing),
            _ => at.give(top, lazy),
        },
    },
    Return { from } => Go(at.pop_frame(at.get(from))),
    ReturnConstant { value } => Go(at.pop_frame(value)),

    PushTrap { trap, .. } => machine.push_trap(at, trap),
    PopTrap { target, trap } => {
        machine.pop_trap(at.slot(trap));
        Go(at.jump(target))
    },
    Raise { raising, from } => match machine.runtime.backtrace.is_recorded() {
        true => Leave(machine.raise(at, at.get(from), raising)),
        false => Go(machine.unwind(at.get(from))),
    },

    Undefined { .. } => Leave(at),
    Enter { procedure } => Go(at.at(machine.procedures[procedure as usize].entry.get())),
    BeginForcing {} => machine.begin_forcing(at),
    Forced {} => machine.forced(at),
    ForceFailed {} => Leave(machine.force_failed(at)),
    Handle {} => Leave(machine.handle(at)),
    Returned {} => Leave(machine.leave_handler(Outcome::Result, at.get(2))),
    Escaped {} => Leave(machine.leave_handler(Outcome::Exception, at.get(0))),
    Perform {} => machine.perform(at),
    Reperform {} => Leave(machine.reperform(at)),
    Resume {} => Leave(machine.resume_continuation(at)),
    ReplaceHandlers {} => {
        machine.replace_handlers(at);
        Flow::Next
    },
    CallStack {} => Leave(machine.call_stack(at, Some(machine.current_stack()), at.int(0))),
    ContinuationCallStack {} => {
        Leave(machine.call_stack(at, StackId::from_field(at.get(0).field(0)), at.int(1)))
    },
    RequestMajor {} => {
        machine.runtime.heap.request_major();
        Flow::Next
    },
    Collect {} => Leave(machine.collect_below(at, at.slot(1), 0).err().unwrap_or(at.next())),
    Finished {} => Leave(at),
    Uncaught {} => Leave(at),
    Stopped {} => Leave(at),
}
