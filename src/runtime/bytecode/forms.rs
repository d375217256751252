//! Choosing among the forms of an instruction, and asking what any instruction holds.

use std::rc::Rc;

use super::{Instruction, Register, Target};
use crate::runtime::{Callee, Primitive, Procedure, Value};

/// Lists the targets of an instruction, by shared or mutable reference.
macro_rules! visit_targets {
    ($instruction:expr, $visit:ident, $each:ident, $values:ident) => {{
        use Instruction::*;
        match $instruction {
            Jump { target }
            | JumpIfEqual { target, .. }
            | JumpIfNotEqual { target, .. }
            | JumpIfLess { target, .. }
            | JumpIfLessOrEqual { target, .. }
            | JumpIfEqualInt { target, .. }
            | JumpIfNotEqualInt { target, .. }
            | JumpIfLessInt { target, .. }
            | JumpIfGreaterInt { target, .. }
            | JumpIfFloats { target, .. }
            | JumpIfTest { target, .. }
            | JumpIfInt { target, .. }
            | JumpIfBlock { target, .. }
            | Next { target, .. }
            | PushTrap { target, .. }
            | PopTrap { target, .. } => $visit(target),
            SwitchInt { target, table, .. } => table.$each().chain([target]).for_each($visit),
            SwitchTag { target, on_int, table, .. } => {
                table.$each().chain([target, on_int]).for_each($visit);
            }
            SwitchString { target, table, .. } => table.$values().chain([target]).for_each($visit),
            _ => {}
        }
    }};
}

/// Short lists of operands have forms of their own, which are quicker.
impl Instruction {
    pub fn call(
        top: Register,
        spare: Register,
        callee: Callee,
        arguments: Box<[Register]>,
    ) -> Instruction {
        match *arguments {
            [a] => Instruction::Call1 { top, arguments: [a], callee },
            [a, b] => Instruction::Call2 { top, arguments: [a, b], callee },
            [a, b, c] => Instruction::Call3 { top, arguments: [a, b, c], callee },
            [a, b, c, d] => Instruction::Call4 { top, arguments: [a, b, c, d], callee },
            _ => Instruction::Call { top, spare, arguments: Box::new(arguments), callee },
        }
    }

    pub fn tail_call(spare: Register, callee: Callee, arguments: Box<[Register]>) -> Instruction {
        match *arguments {
            [a] => Instruction::TailCall1 { arguments: [a], callee },
            [a, b] => Instruction::TailCall2 { arguments: [a, b], callee },
            [a, b, c] => Instruction::TailCall3 { arguments: [a, b, c], callee },
            [a, b, c, d] => Instruction::TailCall4 { arguments: [a, b, c, d], callee },
            _ => Instruction::TailCall { spare, arguments: Box::new(arguments), callee },
        }
    }

    pub fn apply(top: Register, spare: Register, operands: Box<[Register]>) -> Instruction {
        match *operands {
            [a, f] => Instruction::Apply1 { top, operands: [a, f] },
            [a, b, f] => Instruction::Apply2 { top, operands: [a, b, f] },
            [a, b, c, f] => Instruction::Apply3 { top, operands: [a, b, c, f] },
            _ => Instruction::Apply { top, spare, operands },
        }
    }

    pub fn tail_apply(spare: Register, operands: Box<[Register]>) -> Instruction {
        match *operands {
            [a, f] => Instruction::TailApply1 { operands: [a, f] },
            [a, b, f] => Instruction::TailApply2 { operands: [a, b, f] },
            [a, b, c, f] => Instruction::TailApply3 { operands: [a, b, c, f] },
            _ => Instruction::TailApply { spare, operands },
        }
    }

    pub fn closure(
        top: Register,
        to: Register,
        procedure: Rc<Procedure>,
        captures: Box<[Register]>,
    ) -> Instruction {
        match up_to_three(&captures) {
            Some((count, captures)) => {
                Instruction::SmallClosure { count, top, to, captures, procedure }
            }
            None => Instruction::Closure { top, to, procedure, captures: Box::new(captures) },
        }
    }

    pub fn primitive(
        top: Register,
        to: Register,
        primitive: &'static Primitive,
        arguments: Box<[Register]>,
    ) -> Instruction {
        match up_to_three(&arguments) {
            Some((count, arguments)) => {
                Instruction::SmallPrimitive { count, top, to, arguments, primitive }
            }
            None => Instruction::Primitive { top, to, primitive, arguments: Box::new(arguments) },
        }
    }
}

impl Instruction {
    /// Applies `visit` to each place that the instruction can jump to.
    #[cfg(native)]
    pub fn for_each_target(&self, mut visit: impl FnMut(&Target)) {
        visit_targets!(self, visit, iter, values);
    }

    pub fn change_each_target(&mut self, mut visit: impl FnMut(&mut Target)) {
        visit_targets!(self, visit, iter_mut, values_mut);
    }

    /// Whether the next instruction can run after this one.
    pub fn falls_through(&self) -> bool {
        use Instruction::*;
        !matches!(
            self,
            Jump { .. }
                | SwitchInt { .. }
                | SwitchTag { .. }
                | SwitchString { .. }
                | TailCall1 { .. }
                | TailCall2 { .. }
                | TailCall3 { .. }
                | TailCall4 { .. }
                | TailCall { .. }
                | TailApply1 { .. }
                | TailApply2 { .. }
                | TailApply3 { .. }
                | TailApply { .. }
                | Return { .. }
                | ReturnConstant { .. }
                | PopTrap { .. }
                | Raise { .. }
                | Forced
                | ForceFailed
        )
    }

    pub(in crate::runtime) fn callee(&self) -> Option<&Callee> {
        use Instruction::*;
        match self {
            Call1 { callee, .. }
            | Call2 { callee, .. }
            | Call3 { callee, .. }
            | Call4 { callee, .. }
            | Call { callee, .. }
            | TailCall1 { callee, .. }
            | TailCall2 { callee, .. }
            | TailCall3 { callee, .. }
            | TailCall4 { callee, .. }
            | TailCall { callee, .. } => Some(callee),
            _ => None,
        }
    }

    /// The value that the instruction holds, if that may be a block.
    pub(in crate::runtime) fn constant_mut(&mut self) -> Option<&mut Value> {
        match self {
            Instruction::Constant { value, .. } | Instruction::ReturnConstant { value } => {
                Some(value)
            }
            _ => None,
        }
    }
}

/// The number of registers and the registers padded to three, unless there are more.
fn up_to_three(registers: &[Register]) -> Option<(u8, [Register; 3])> {
    let mut padded = [0; 3];
    padded.get_mut(..registers.len())?.copy_from_slice(registers);
    Some((registers.len() as u8, padded))
}
