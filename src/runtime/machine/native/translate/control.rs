//! Jumps, switches, returns and raises.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value};

use super::{Ending, Translator};
use crate::runtime::Comparison;
use crate::runtime::bytecode::{Instruction, Register, Target};
use crate::runtime::machine::native::helpers;
use crate::runtime::machine::native::usage::{destination, members};

/// With more different cases than this, a table is quicker than comparisons.
const MOST_COMPARED: usize = 3;

/// Blocks that are yet to be written, each of which leads to the instruction at an index.
type Edges = Vec<(Block, usize)>;

impl Translator<'_, '_> {
    pub(super) fn control(&mut self, instruction: &Instruction) -> Ending {
        use Instruction::*;
        let (condition, target) = match *instruction {
            JumpIfEqual { target, left, right } => (self.test(IntCC::Equal, left, right), target),
            JumpIfNotEqual { target, left, right } => {
                (self.test(IntCC::NotEqual, left, right), target)
            }
            JumpIfLess { target, left, right } => {
                (self.test(IntCC::SignedLessThan, left, right), target)
            }
            JumpIfLessOrEqual { target, left, right } => {
                (self.test(IntCC::SignedLessThanOrEqual, left, right), target)
            }
            JumpIfEqualInt { target, left, right } => {
                (self.test_against(IntCC::Equal, left, right.0), target)
            }
            JumpIfNotEqualInt { target, left, right } => {
                (self.test_against(IntCC::NotEqual, left, right.0), target)
            }
            JumpIfLessInt { target, left, right } => {
                (self.test_against(IntCC::SignedLessThan, left, right.0), target)
            }
            JumpIfGreaterInt { target, left, right } => {
                (self.test_against(IntCC::SignedGreaterThan, left, right.0), target)
            }
            JumpIfFloats { comparison, when, target, left, right } => {
                let (left, right) = (self.get_float(left), self.get_float(right));
                let holds = self.builder.ins().fcmp(float_condition(comparison), left, right);
                return self.branch(holds, self.ways(when, target));
            }
            JumpIfTest { comparison, when, target, left, right, .. } => {
                return self.branch_on_order(comparison, [left, right], self.ways(when, target));
            }
            JumpIfInt { target, value } | JumpIfBlock { target, value } => {
                let value = self.get(value);
                let is_int = self.is_int(value);
                return self
                    .branch(is_int, self.ways(matches!(instruction, JumpIfInt { .. }), target));
            }
            Next { target, counter, last, step } => {
                let (goes_on, word) =
                    (self.test(IntCC::NotEqual, counter, last), self.get(counter));
                let next = self.builder.ins().iadd_imm_s(word, 2 * i64::from(step));
                self.set_tagged(counter, next);
                (goes_on, target)
            }
            Reserve { .. } | PushTrap { .. } => return Ending::Open,
            _ => {
                self.transfer(instruction);
                return Ending::Closed;
            }
        };
        self.branch(condition, self.ways(true, target))
    }

    /// An instruction that the next does not follow.
    fn transfer(&mut self, instruction: &Instruction) {
        use Instruction::*;
        match *instruction {
            Jump { target } | PopTrap { target, .. } => self.go_to(destination(self.index, target)),
            SwitchInt { target, value, first, ref table } => {
                let value = self.get_int(value);
                let key = self.builder.ins().iadd_imm_s(value, -i64::from(first));
                let mut edges = Edges::new();
                let is_outside = self.builder.ins().icmp_imm_s(
                    IntCC::UnsignedGreaterThanOrEqual,
                    key,
                    table.len() as i64,
                );
                self.take_edge_if(is_outside, destination(self.index, target), &mut edges);
                self.switch(key, table, target, edges);
            }
            SwitchTag { target, value, on_int, ref table } => {
                let (value, mut edges) = (self.get(value), Edges::new());
                let is_int = self.is_int(value);
                self.take_edge_if(is_int, destination(self.index, on_int), &mut edges);
                let tag = self.tag_of(value);
                self.switch(tag, table, target, edges);
            }
            SwitchString { target, value, ref table } => {
                let operands = [self.address(&self.code[self.index]), self.get(value)];
                let found = self.call_helper(helpers::look_up as *const (), &operands);
                let mut cases: Vec<_> =
                    table.values().map(|&case| (i64::from(case), case)).collect();
                cases.sort_unstable();
                cases.dedup();
                self.compare_with_each(found, &cases, target, Edges::new());
            }
            Return { from } => {
                let result = self.get(from);
                self.builder.ins().return_(&[result]);
            }
            ReturnConstant { ref value } => {
                let result = self.constant(value);
                self.builder.ins().return_(&[result]);
            }
            Raise { from, .. } => {
                let exception = self.get(from);
                self.raise(exception);
            }
            _ => self.slow_path(),
        }
    }

    /// Starts the block of the current instruction.
    pub(super) fn start_block(&mut self) {
        self.start_handler();
        let (block, point) = (self.block_at(self.index), &self.flow.points[self.index]);
        self.builder.switch_to_block(block);
        self.unboxed = point.unboxed;
        if point.is_loop_start {
            self.check_stop();
        } else {
            self.builder.seal_block(block);
        }
    }

    /// Jumps to an instruction, with floats boxed or not as it expects.
    pub(super) fn go_to(&mut self, index: usize) {
        let (point, from) = (&self.flow.points[index], std::mem::replace(&mut self.index, index));
        self.unboxed &= point.live;
        members(self.unboxed & !point.unboxed).for_each(|register| self.box_register(register));
        members(point.unboxed & !self.unboxed).for_each(|register| self.unbox_register(register));
        let block = self.block_at(index);
        self.builder.ins().jump(block, &[]);
        self.index = from;
    }

    fn block_at(&mut self, index: usize) -> Block {
        *self.blocks.entry(index).or_insert_with(|| self.builder.create_block())
    }

    /// A block that leads to an instruction. If that takes code, it joins `edges`.
    fn edge(&mut self, index: usize, edges: &mut Edges) -> Block {
        let point = &self.flow.points[index];
        if self.unboxed & point.live == point.unboxed {
            return self.block_at(index);
        }
        let known = edges.iter().find(|&&(_, to)| to == index).copied();
        known.unwrap_or_else(|| *edges.push_mut((self.builder.create_block(), index))).0
    }

    fn write_edges(&mut self, edges: Edges) {
        let unboxed = self.unboxed;
        for (block, index) in edges {
            self.enter_sealed(block);
            self.unboxed = unboxed;
            self.go_to(index);
        }
    }

    fn take_edge_if(&mut self, condition: Value, index: usize, edges: &mut Edges) {
        let (taken, onward) = (self.edge(index, edges), self.builder.create_block());
        self.builder.ins().brif(condition, taken, &[], onward, &[]);
        self.enter_sealed(onward);
    }

    /// Where a jump goes if its condition holds and if not, when it is taken if that is `when`.
    fn ways(&self, when: bool, target: Target) -> [usize; 2] {
        let (taken, next) = (destination(self.index, target), self.index + 1);
        if when { [taken, next] } else { [next, taken] }
    }

    fn branch(&mut self, condition: Value, ways: [usize; 2]) -> Ending {
        let mut edges = Edges::new();
        let [then, otherwise] = ways.map(|index| self.edge(index, &mut edges));
        self.builder.ins().brif(condition, then, &[], otherwise, &[]);
        self.write_edges(edges);
        Ending::Closed
    }

    fn branch_on_order(
        &mut self,
        comparison: Comparison,
        operands: [Register; 2],
        ways: [usize; 2],
    ) -> Ending {
        let mut edges = Edges::new();
        let [then, otherwise] = ways.map(|index| self.edge(index, &mut edges));
        self.decide_order(comparison, operands, |this, holds| {
            this.builder.ins().brif(holds, then, &[], otherwise, &[]);
        });
        self.write_edges(edges);
        Ending::Closed
    }

    /// Jumps to the entry of `table` for a small key, or to `default`.
    fn switch(&mut self, key: Value, table: &[Target], default: Target, mut edges: Edges) {
        let cases: Vec<_> =
            (0..).zip(table.iter().copied()).filter(|&(_, case)| case != default).collect();
        if cases.len() <= MOST_COMPARED {
            return self.compare_with_each(key, &cases, default, edges);
        }
        let mut entry = |target: Target| {
            let block = self.edge(destination(self.index, target), &mut edges);
            self.builder.func.dfg.block_call(block, &[])
        };
        let entries: Vec<_> = table.iter().copied().map(&mut entry).collect();
        let default = entry(default);
        let table = self.builder.create_jump_table(JumpTableData::new(default, &entries));
        let key = self.builder.ins().ireduce(I32, key);
        self.builder.ins().br_table(key, table);
        self.write_edges(edges);
    }

    fn compare_with_each(
        &mut self,
        key: Value,
        cases: &[(i64, Target)],
        default: Target,
        mut edges: Edges,
    ) {
        for &(case, target) in cases {
            let is_equal = self.builder.ins().icmp_imm_s(IntCC::Equal, key, case);
            self.take_edge_if(is_equal, destination(self.index, target), &mut edges);
        }
        let default = self.edge(destination(self.index, default), &mut edges);
        self.builder.ins().jump(default, &[]);
        self.write_edges(edges);
    }

    pub(super) fn test(&mut self, condition: IntCC, left: Register, right: Register) -> Value {
        let (left, right) = (self.get(left), self.get(right));
        self.builder.ins().icmp(condition, left, right)
    }

    fn test_against(&mut self, condition: IntCC, left: Register, word: i64) -> Value {
        let left = self.get(left);
        self.builder.ins().icmp_imm_s(condition, left, word)
    }
}

fn float_condition(comparison: Comparison) -> FloatCC {
    match comparison {
        Comparison::Equal => FloatCC::Equal,
        Comparison::NotEqual => FloatCC::NotEqual,
        Comparison::Less => FloatCC::LessThan,
        Comparison::LessOrEqual => FloatCC::LessThanOrEqual,
        Comparison::Greater => FloatCC::GreaterThan,
        Comparison::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
    }
}
