//! Choosing the instruction for an operation.

use super::{Destination, Emitter};
use crate::compile::backend::tree::NodeId;
use crate::compile::ir::{
    Compared, Comparison, FloatOperation, IntegerOperation, Operation, Primitive,
};
use crate::runtime::Value;
use crate::runtime::bytecode::{Instruction, Register, Target};

static NEW_ARRAY: Primitive = Primitive {
    name: "new_array",
    arity: 0,
    run: |runtime, elements| Ok(runtime.heap.new_array(elements)),
};

static NEW_EXCEPTION: Primitive = Primitive {
    name: "new_exception",
    arity: 1,
    run: |runtime, name| Ok(runtime.heap.new_exception(name[0])),
};

impl Emitter<'_> {
    pub(super) fn operation(
        &mut self,
        operation: Operation,
        operands: &[NodeId],
        destination: Destination,
    ) {
        use Instruction as I;
        match operation {
            Operation::Block(tag, _) => self.block(tag, operands, destination),
            Operation::Field(index, _) => {
                self.with(operands, destination, |to, _, [block]| I::Field { to, block, index });
            }
            Operation::SetField(index) => {
                let [block, from] = self.fixed_operands(operands);
                self.act(I::SetField { top: self.top, block, index, from }, destination);
            }
            Operation::FloatRecord => {
                let fields = self.operands(operands);
                self.compute(destination, |to, top| I::FloatBlock { top, to, fields });
            }
            Operation::FloatField(index) => {
                self.with(operands, destination, |to, top, [block]| I::FloatField {
                    top,
                    to,
                    block,
                    index,
                });
            }
            Operation::SetFloatField(index) => {
                let [block, from] = self.fixed_operands(operands);
                self.act(I::SetFloatField { block, index, from }, destination);
            }
            Operation::OffsetRef(amount) => {
                let [reference] = self.fixed_operands(operands);
                self.act(I::OffsetRef { reference, amount }, destination);
            }
            Operation::IsInt => {
                let [value] = self.fixed_operands(operands);
                self.decide(destination, |when, target| match when {
                    true => I::JumpIfInt { target, value },
                    false => I::JumpIfBlock { target, value },
                });
            }
            Operation::Not => match destination {
                Destination::Branch(when, target) => {
                    self.node(operands[0], Destination::Branch(!when, target))
                }
                _ => self.with(operands, destination, |to, _, [right]| I::SubtractFromInt {
                    to,
                    left: 1,
                    right,
                }),
            },
            Operation::Integer(operation) => self.integer(operation, operands, destination),
            Operation::Float(operation) => {
                self.with(operands, destination, |to, top, [left, right]| match operation {
                    FloatOperation::Add => I::AddFloat { top, to, left, right },
                    FloatOperation::Subtract => I::SubtractFloat { top, to, left, right },
                    FloatOperation::Multiply => I::MultiplyFloat { top, to, left, right },
                    FloatOperation::Divide => I::DivideFloat { top, to, left, right },
                })
            }
            Operation::NegateFloat => {
                self.with(operands, destination, |to, top, [from]| I::NegateFloat { top, to, from })
            }
            Operation::FloatOfInt => {
                self.with(operands, destination, |to, top, [from]| I::FloatOfInt { top, to, from })
            }
            Operation::IntOfFloat => {
                self.with(operands, destination, |to, _, [from]| I::IntOfFloat { to, from })
            }
            Operation::Test(comparison, compared) => {
                self.test(comparison, compared, operands, destination)
            }
            Operation::Compare(_) => {
                self.with(operands, destination, |to, top, [left, right]| I::Compare {
                    top,
                    to,
                    left,
                    right,
                });
            }
            Operation::Array => self.primitive(&NEW_ARRAY, operands, destination),
            Operation::ArrayLength | Operation::StringLength => {
                self.with(operands, destination, |to, _, [block]| I::Length { to, block });
            }
            Operation::ArrayGet(elements) => {
                self.with(operands, destination, |to, top, [array, index]| I::ArrayGet {
                    elements,
                    top,
                    to,
                    array,
                    index,
                });
            }
            Operation::ArraySet(elements) => {
                let [array, index, from] = self.fixed_operands(operands);
                self.act(I::ArraySet { elements, top: self.top, array, index, from }, destination);
            }
            Operation::StringGet => {
                self.with(operands, destination, |to, _, [string, index]| I::StringGet {
                    to,
                    string,
                    index,
                });
            }
            Operation::StringSet => {
                let [string, index, from] = self.fixed_operands(operands);
                self.act(I::StringSet { string, index, from }, destination);
            }
            Operation::Force => {
                let (top, [lazy]) = (self.top, self.fixed_operands(operands));
                self.code.push(I::Force { top, lazy });
                self.deliver(top, destination);
            }
            Operation::Raise(raising) => {
                let [from] = self.fixed_operands(operands);
                self.code.push(I::Raise { raising, from });
            }
            Operation::NewException => self.primitive(&NEW_EXCEPTION, operands, destination),
            Operation::Primitive(primitive) => self.primitive(primitive, operands, destination),
        }
    }

    /// Evaluates the operands, and emits what `build` makes of `to`, `top` and their registers.
    fn with<const N: usize>(
        &mut self,
        operands: &[NodeId],
        destination: Destination,
        build: impl FnOnce(Register, Register, [Register; N]) -> Instruction,
    ) {
        let registers = self.fixed_operands(operands);
        self.compute(destination, |to, top| build(to, top, registers));
    }

    fn primitive(
        &mut self,
        primitive: &'static Primitive,
        operands: &[NodeId],
        destination: Destination,
    ) {
        let arguments = self.operands(operands);
        self.compute(destination, |to, top| Instruction::primitive(top, to, primitive, arguments));
    }

    fn block(&mut self, tag: u8, fields: &[NodeId], destination: Destination) {
        let fields = self.operands(fields);
        self.compute(destination, |to, top| match *fields {
            [a] => Instruction::Block1 { tag, top, to, fields: [a] },
            [a, b] => Instruction::Block2 { tag, top, to, fields: [a, b] },
            [a, b, c] => Instruction::Block3 { tag, top, to, fields: [a, b, c] },
            [a, b, c, d] => Instruction::Block4 { tag, top, to, fields: [a, b, c, d] },
            [a, b, c, d, e] => Instruction::Block5 { tag, top, to, fields: [a, b, c, d, e] },
            _ => Instruction::Block { tag, top, to, fields },
        });
    }

    fn integer(
        &mut self,
        operation: IntegerOperation,
        operands: &[NodeId],
        destination: Destination,
    ) {
        use {Instruction as I, IntegerOperation::*};
        let (first, second) = (operands[0], operands[1]);
        let (variable, constant) =
            match (operation, self.tree.integer(first), self.tree.integer(second)) {
                (_, _, Some(constant)) => (first, Some(constant)),
                (Add | Multiply | And, Some(constant), _) => (second, Some(constant)),
                (Subtract, Some(left), _) => {
                    return self.with(&[second], destination, |to, _, [right]| {
                        I::SubtractFromInt { to, left, right }
                    });
                }
                _ => (first, None),
            };
        if let Some(right) = constant
            && with_constant(operation, 0, 0, right).is_some()
        {
            return self.with(&[variable], destination, |to, _, [left]| {
                with_constant(operation, to, left, right).expect("it had an instruction just now")
            });
        }
        self.with(operands, destination, |to, _, [left, right]| match operation {
            Add => I::Add { to, left, right },
            Subtract => I::Subtract { to, left, right },
            Multiply => I::Multiply { to, left, right },
            Divide => I::Divide { to, left, right },
            Modulo => I::Modulo { to, left, right },
            And => I::And { to, left, right },
            Or => I::Or { to, left, right },
            Xor => I::Xor { to, left, right },
            ShiftLeft => I::ShiftLeft { to, left, right },
            ShiftRightLogical => I::ShiftRightLogical { to, left, right },
            ShiftRightArithmetic => I::ShiftRightArithmetic { to, left, right },
        });
    }

    fn test(
        &mut self,
        comparison: Comparison,
        compared: Compared,
        operands: &[NodeId],
        destination: Destination,
    ) {
        use Instruction as I;
        match (compared, destination) {
            (Compared::Integers, Destination::Branch(when, target)) => {
                let comparison = if when { comparison } else { negation(comparison) };
                self.jump_if_integers(comparison, operands[0], operands[1], target);
            }
            (Compared::Integers, _) => {
                self.with(operands, destination, |to, _, [left, right]| I::TestWords {
                    comparison,
                    to,
                    left,
                    right,
                });
            }
            (Compared::Floats, _) => {
                let [left, right] = self.fixed_operands(operands);
                self.decide(destination, |when, target| I::JumpIfFloats {
                    comparison,
                    when,
                    target,
                    left,
                    right,
                });
            }
            (_, Destination::Branch(when, target)) => {
                let [left, right] = self.fixed_operands(operands);
                self.code.push(I::JumpIfTest {
                    comparison,
                    when,
                    top: self.top,
                    target,
                    left,
                    right,
                });
            }
            _ => self.with(operands, destination, |to, top, [left, right]| I::Test {
                top,
                comparison,
                to,
                left,
                right,
            }),
        }
    }

    fn jump_if_integers(
        &mut self,
        comparison: Comparison,
        first: NodeId,
        second: NodeId,
        target: Target,
    ) {
        use {Comparison::*, Instruction as I};
        // The extremes have no neighbour, which turning `<=` into `<` needs.
        let constant = |node| self.tree.integer(node).filter(|value| value.abs() < i64::MAX >> 1);
        let jump = match (constant(first), constant(second)) {
            (Some(_), None) => {
                return self.jump_if_integers(converse(comparison), second, first, target);
            }
            (_, Some(constant)) => {
                let (left, right) = (self.operand(first), Value::int(constant));
                match comparison {
                    Equal => I::JumpIfEqualInt { target, left, right },
                    NotEqual => I::JumpIfNotEqualInt { target, left, right },
                    Less => I::JumpIfLessInt { target, left, right },
                    LessOrEqual => {
                        I::JumpIfLessInt { target, left, right: Value::int(constant + 1) }
                    }
                    Greater => I::JumpIfGreaterInt { target, left, right },
                    GreaterOrEqual => {
                        I::JumpIfGreaterInt { target, left, right: Value::int(constant - 1) }
                    }
                }
            }
            (None, None) => {
                let [left, right] = self.fixed_operands(&[first, second]);
                match comparison {
                    Equal => I::JumpIfEqual { target, left, right },
                    NotEqual => I::JumpIfNotEqual { target, left, right },
                    Less => I::JumpIfLess { target, left, right },
                    LessOrEqual => I::JumpIfLessOrEqual { target, left, right },
                    Greater => I::JumpIfLess { target, left: right, right: left },
                    GreaterOrEqual => I::JumpIfLessOrEqual { target, left: right, right: left },
                }
            }
        };
        self.code.push(jump);
    }

    /// Delivers a boolean, given how to jump when it is true or when it is false.
    fn decide(&mut self, destination: Destination, jump: impl FnOnce(bool, Target) -> Instruction) {
        if let Destination::Branch(when, target) = destination {
            return self.code.push(jump(when, target));
        }
        let (otherwise, end) = (self.code.label(), self.code.label());
        self.code.push(jump(false, otherwise));
        self.deliver_constant(Value::bool(true), destination);
        self.code.jump(end);
        self.code.place(otherwise);
        self.deliver_constant(Value::bool(false), destination);
        self.code.place(end);
    }
}

/// The instruction for an operation whose right operand is a constant, if there is one.
fn with_constant(
    operation: IntegerOperation,
    to: Register,
    left: Register,
    right: i64,
) -> Option<Instruction> {
    use {Instruction as I, IntegerOperation::*};
    let is_power = right > 0 && right.count_ones() == 1;
    Some(match (operation, right) {
        (Add, _) => I::AddInt { to, left, right },
        (Subtract, _) => I::AddInt { to, left, right: -right },
        (Multiply, _) => I::MultiplyInt { to, left, right },
        (Divide, _) if is_power => I::DivideByPower { to, left, power: right.ilog2() },
        (Modulo, _) if is_power => I::ModuloByPower { to, left, power: right.ilog2() },
        (Divide, 1..) => I::DivideInt { to, left, right },
        (Modulo, 1..) => I::ModuloInt { to, left, right },
        (And, _) => I::AndInt { to, left, right: Value::int(right) },
        (ShiftLeft, 0..63) => I::MultiplyInt { to, left, right: 1 << right },
        (ShiftRightLogical, 0..64) => I::ShiftRightLogicalInt { to, left, right: right as u32 },
        (ShiftRightArithmetic, 0..64) => {
            I::ShiftRightArithmeticInt { to, left, right: right as u32 }
        }
        _ => return None,
    })
}

/// What holds of two integers exactly when `comparison` doesn't.
fn negation(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal => Comparison::NotEqual,
        Comparison::NotEqual => Comparison::Equal,
        Comparison::Less => Comparison::GreaterOrEqual,
        Comparison::LessOrEqual => Comparison::Greater,
        Comparison::Greater => Comparison::LessOrEqual,
        Comparison::GreaterOrEqual => Comparison::Less,
    }
}

/// The same comparison, with its operands exchanged.
fn converse(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Equal | Comparison::NotEqual => comparison,
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
    }
}
