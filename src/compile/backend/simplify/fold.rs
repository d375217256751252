//! Operations on what is already known.

use super::Simplifier;
use crate::compile::backend::tree::{Node, NodeId};
use crate::compile::ir::{Compared, IntegerOperation, Mutability, Operation};
use crate::runtime::{Value, View};

impl Simplifier<'_> {
    pub(super) fn fold(&mut self, mut operation: Operation, operands: Vec<NodeId>) -> NodeId {
        // Only a block written as a constant is shared, since `==` could tell.
        if let Operation::Block(tag, Mutability::Immutable) = operation
            && let Some(fields) =
                operands.iter().map(|&field| self.tree.literal(field)).collect::<Option<Vec<_>>>()
        {
            let block = self.machine.runtime.heap.new_block(tag, &fields);
            return self.tree.add_literal(block);
        }
        // Against a constructor, words compare as values do, since an address exceeds it. That is
        // not so of every integer: one may stand for a forced lazy value, and equal a block.
        if let Operation::Test(_, compared @ Compared::Variants) = &mut operation
            && operands.iter().any(|&operand| self.tree.integer(operand).is_some())
        {
            *compared = Compared::Integers;
        }
        match self.evaluate(operation, &operands) {
            Some(value) => self.constant(value),
            None => self.tree.add(Node::Operation(operation, operands)),
        }
    }

    fn evaluate(&self, operation: Operation, operands: &[NodeId]) -> Option<Value> {
        let first = self.tree.constant(*operands.first()?)?;
        let integers = || self.tree.integer(operands[0]).zip(self.tree.integer(operands[1]));
        match (operation, self.machine.runtime.heap.view(first)) {
            (Operation::Field(index, Mutability::Immutable), View::Block(_, fields)) => {
                fields.get(index as usize).copied()
            }
            (Operation::ArrayLength, View::Block(_, elements)) => {
                Some(Value::int(elements.len() as i64))
            }
            (Operation::StringLength, View::String(bytes)) => Some(Value::int(bytes.len() as i64)),
            (Operation::IsInt, _) => Some(Value::bool(first.is_int())),
            (Operation::Not, _) => Some(Value::bool(!first.as_bool())),
            (Operation::Test(comparison, Compared::Integers), _) => integers()
                .map(|(left, right)| Value::bool(comparison.holds(Some(left.cmp(&right))))),
            (Operation::Compare(Compared::Integers), _) => {
                integers().map(|(left, right)| Value::int(left.cmp(&right) as i64))
            }
            (Operation::Integer(operation), _) => integers()
                .and_then(|(left, right)| arithmetic(operation, left, right))
                .map(Value::int),
            _ => None,
        }
    }
}

fn arithmetic(operation: IntegerOperation, left: i64, right: i64) -> Option<i64> {
    let shift = u32::try_from(right).ok().filter(|&shift| shift < 63);
    match operation {
        IntegerOperation::Add => Some(left + right),
        IntegerOperation::Subtract => Some(left - right),
        IntegerOperation::Multiply => Some(left.wrapping_mul(right)),
        IntegerOperation::Divide => left.checked_div(right),
        IntegerOperation::Modulo => left.checked_rem(right),
        IntegerOperation::And => Some(left & right),
        IntegerOperation::Or => Some(left | right),
        IntegerOperation::Xor => Some(left ^ right),
        IntegerOperation::ShiftLeft => Some(left << shift?),
        IntegerOperation::ShiftRightLogical => Some((left & i64::MAX) >> shift?),
        IntegerOperation::ShiftRightArithmetic => Some(left >> shift?),
    }
}
