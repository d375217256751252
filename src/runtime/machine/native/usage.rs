//! The registers that an instruction reads and writes, and where it goes.

use super::MOST_REGISTERS;
use crate::runtime::bytecode::{Elements, Instruction, Register, Target};
use crate::runtime::machine::forcing::{LAZY, THUNK, TRAP};
use crate::runtime::machine::threading::Threaded;

use super::helpers::FloatFunction;

/// A set of registers, a bit for each.
pub type Registers = u128;

/// Stands for every register that native code can't hold, and marks what it can't do.
pub const BEYOND: Registers = 1 << MOST_REGISTERS;

#[derive(Default)]
pub struct Usage {
    /// Read as values, so a float among them must be boxed.
    pub values: Registers,
    /// Read as floats.
    pub floats: Registers,
    pub written: Registers,
    /// Those of `written` that get an unboxed float.
    pub unboxed: Registers,
    /// Each `(to, from)` is a copy, which keeps a float as it is. They are made all at once.
    pub copies: Vec<(Register, Register)>,
}

/// A call of any kind.
pub struct Call<'code> {
    pub callee: Callee,
    pub operands: &'code [Register],
    /// None for a tail call.
    pub top: Option<Register>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Callee {
    Known,
    /// The last operand.
    Closure,
}

pub fn bit(register: Register) -> Registers {
    1 << register.min(MOST_REGISTERS as Register)
}

pub fn members(mut set: Registers) -> impl Iterator<Item = Register> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros())?;
        set &= set - 1;
        Some(lowest)
    })
}

fn bits(registers: &[Register]) -> Registers {
    registers.iter().fold(0, |set, &register| set | bit(register))
}

/// The index that a jump of the instruction at `index` goes to.
pub fn destination(index: usize, target: Target) -> usize {
    index.wrapping_add_signed(target as isize / size_of::<Threaded>() as isize)
}

pub fn targets(index: usize, instruction: &Instruction) -> Vec<usize> {
    let mut targets = Vec::new();
    instruction.for_each_target(|&target| targets.push(destination(index, target)));
    targets
}

pub fn call(instruction: &Instruction) -> Option<Call<'_>> {
    use Instruction::*;
    let (top, operands): (_, &[Register]) = match instruction {
        Call1 { top, arguments, .. } => (Some(top), arguments),
        Call2 { top, arguments: operands, .. } | Apply1 { top, operands } => (Some(top), operands),
        Call3 { top, arguments: operands, .. } | Apply2 { top, operands } => (Some(top), operands),
        Call4 { top, arguments: operands, .. } | Apply3 { top, operands } => (Some(top), operands),
        Call { top, arguments, .. } => (Some(top), arguments),
        Apply { top, operands, .. } => (Some(top), operands),
        TailCall1 { arguments, .. } => (None, arguments),
        TailCall2 { arguments: operands, .. } | TailApply1 { operands } => (None, operands),
        TailCall3 { arguments: operands, .. } | TailApply2 { operands } => (None, operands),
        TailCall4 { arguments: operands, .. } | TailApply3 { operands } => (None, operands),
        TailCall { arguments, .. } => (None, arguments),
        TailApply { operands, .. } => (None, operands),
        _ => return None,
    };
    let callee = if instruction.callee().is_some() { Callee::Known } else { Callee::Closure };
    Some(self::Call { callee, operands, top: top.copied() })
}

/// The first register that the interpreter takes to be free at an instruction, if it needs to know.
pub fn top(instruction: &Instruction) -> Option<Register> {
    use Instruction::*;
    match *instruction {
        Compare { top, .. }
        | Test { top, .. }
        | JumpIfTest { top, .. }
        | Primitive { top, .. }
        | SmallPrimitive { top, .. }
        | Force { top, .. } => Some(top),
        _ => call(instruction)?.top,
    }
}

impl Usage {
    pub fn of(instruction: &Instruction) -> Usage {
        use Instruction::*;
        let reads = |registers: &[Register]| Usage { values: bits(registers), ..Usage::default() };
        let floats = |registers: &[Register]| Usage { floats: bits(registers), ..Usage::default() };
        let primitive = |name, arguments: &[Register], to| match FloatFunction::named(name) {
            Some(_) => floats(arguments).unboxes(to),
            None => reads(arguments).writes(to),
        };
        match *instruction {
            Move { to, from } => Usage::copying(vec![(to, from)]),
            Constant { to, .. } | GetGlobal { to, .. } => reads(&[]).writes(to),
            Add { to, left, right }
            | Subtract { to, left, right }
            | Multiply { to, left, right }
            | Divide { to, left, right }
            | Modulo { to, left, right }
            | And { to, left, right }
            | Or { to, left, right }
            | Xor { to, left, right }
            | ShiftLeft { to, left, right }
            | ShiftRightLogical { to, left, right }
            | ShiftRightArithmetic { to, left, right }
            | Compare { to, left, right, .. }
            | Test { to, left, right, .. }
            | TestWords { to, left, right, .. }
            | StringGet { to, string: left, index: right } => reads(&[left, right]).writes(to),
            AddInt { to, left, .. }
            | SubtractFromInt { to, right: left, .. }
            | MultiplyInt { to, left, .. }
            | DivideInt { to, left, .. }
            | ModuloInt { to, left, .. }
            | DivideByPower { to, left, .. }
            | ModuloByPower { to, left, .. }
            | AndInt { to, left, .. }
            | ShiftRightLogicalInt { to, left, .. }
            | ShiftRightArithmeticInt { to, left, .. }
            | Field { to, block: left, .. }
            | Length { to, block: left }
            | Force { top: to, lazy: left } => reads(&[left]).writes(to),
            AddFloat { to, left, right, .. }
            | SubtractFloat { to, left, right, .. }
            | MultiplyFloat { to, left, right, .. }
            | DivideFloat { to, left, right, .. } => floats(&[left, right]).unboxes(to),
            NegateFloat { to, from, .. } => floats(&[from]).unboxes(to),
            FloatOfInt { to, from, .. } | FloatField { to, block: from, .. } => {
                reads(&[from]).unboxes(to)
            }
            IntOfFloat { to, from } => floats(&[from]).writes(to),
            Block1 { to, ref fields, .. } => reads(fields).writes(to),
            Block2 { to, ref fields, .. } => reads(fields).writes(to),
            Block3 { to, ref fields, .. } => reads(fields).writes(to),
            Block4 { to, ref fields, .. } => reads(fields).writes(to),
            Block5 { to, ref fields, .. } => reads(fields).writes(to),
            Block { to, ref fields, .. } => reads(fields).writes(to),
            Closure { to, ref captures, .. } => reads(captures).writes(to),
            SmallClosure { count, to, ref captures, .. } => {
                reads(&captures[..count.into()]).writes(to)
            }
            FloatBlock { to, ref fields, .. } => floats(fields).writes(to),
            Field2 { to, block, .. } => {
                let values = bit(block[0]) | bit(block[1]) & !bit(to[0]);
                Usage { values, written: bits(&to), ..Usage::default() }
            }
            SetFloatField { block, from, .. } => Usage { floats: bit(from), ..reads(&[block]) },
            ArrayGet { elements: Elements::Floats, to, array, index, .. } => {
                reads(&[array, index]).unboxes(to)
            }
            ArrayGet { to, array, index, .. } => reads(&[array, index]).writes(to),
            ArraySet { elements: Elements::Floats, array, index, from, .. } => {
                Usage { floats: bit(from), ..reads(&[array, index]) }
            }
            ArraySet { array, index, from, .. } | StringSet { string: array, index, from } => {
                reads(&[array, index, from])
            }
            JumpIfEqual { left, right, .. }
            | JumpIfNotEqual { left, right, .. }
            | JumpIfLess { left, right, .. }
            | JumpIfLessOrEqual { left, right, .. }
            | JumpIfTest { left, right, .. }
            | SetField { block: left, from: right, .. } => reads(&[left, right]),
            JumpIfEqualInt { left: value, .. }
            | JumpIfNotEqualInt { left: value, .. }
            | JumpIfLessInt { left: value, .. }
            | JumpIfGreaterInt { left: value, .. }
            | JumpIfInt { value, .. }
            | JumpIfBlock { value, .. }
            | SwitchInt { value, .. }
            | SwitchTag { value, .. }
            | SwitchString { value, .. }
            | OffsetRef { reference: value, .. }
            | SetGlobal { from: value, .. }
            | Return { from: value }
            | Raise { from: value, .. } => reads(&[value]),
            JumpIfFloats { left, right, .. } => floats(&[left, right]),
            Next { counter, last, .. } => reads(&[counter, last]).writes(counter),
            Primitive { to, primitive: called, ref arguments, .. } => {
                primitive(called.name, arguments, to)
            }
            SmallPrimitive { count, to, ref arguments, primitive: called, .. } => {
                primitive(called.name, &arguments[..count.into()], to)
            }
            Jump { .. } | ReturnConstant { .. } | Reserve { .. } | PopTrap { .. } => reads(&[]),
            PushTrap { trap, .. } => reads(&[]).writes(trap).writes(trap + 1),
            BeginForcing => reads(&[LAZY]).writes(THUNK).writes(THUNK + 1),
            Forced => reads(&[LAZY, THUNK]),
            ForceFailed => reads(&[LAZY, TRAP]),
            _ => match call(instruction) {
                Some(self::Call { operands, top, .. }) => {
                    Usage { written: top.map_or(0, bit), ..reads(operands) }
                }
                None => Usage { values: BEYOND, ..Usage::default() },
            },
        }
    }

    pub fn copying(copies: Vec<(Register, Register)>) -> Usage {
        let written = copies.iter().fold(0, |set, &(to, _)| set | bit(to));
        Usage { written, copies, ..Usage::default() }
    }

    pub fn read(&self) -> Registers {
        self.copies.iter().fold(self.values | self.floats, |set, &(_, from)| set | bit(from))
    }

    /// The registers that hold unboxed floats afterwards, given those that do before.
    pub fn unboxed_after(&self, before: Registers) -> Registers {
        let copied = self.copies.iter().filter(|&&(_, from)| before & bit(from) != 0);
        copied.fold(before & !self.values & !self.written | self.unboxed, |set, &(to, _)| {
            set | bit(to)
        })
    }

    /// The registers that may come to be read as floats, given those that may afterwards.
    pub fn wanted_before(&self, after: Registers) -> Registers {
        let copied = self.copies.iter().filter(|&&(to, _)| after & bit(to) != 0);
        copied.fold(after & !self.written | self.floats, |set, &(_, from)| set | bit(from))
    }

    fn writes(self, to: Register) -> Usage {
        Usage { written: self.written | bit(to), ..self }
    }

    fn unboxes(self, to: Register) -> Usage {
        Usage { unboxed: bit(to), ..self.writes(to) }
    }
}
