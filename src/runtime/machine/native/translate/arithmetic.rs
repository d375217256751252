//! Copies, constants, arithmetic and comparison.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I8, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::runtime::Comparison;
use crate::runtime::bytecode::{Instruction, Register};
use crate::runtime::machine::native::helpers::{self, FAILED};
use crate::runtime::machine::native::passage::Reason;

/// `op!(self.iadd(a, b))` adds an instruction, once its operands have been worked out in order.
macro_rules! op {
    ($this:ident.$name:ident($first:expr)) => {{
        let first = $first;
        $this.builder.ins().$name(first)
    }};
    ($this:ident.$name:ident($first:expr, $second:expr)) => {{
        let (first, second) = ($first, $second);
        $this.builder.ins().$name(first, second)
    }};
}

impl Translator<'_, '_> {
    /// None if the instruction is of another kind.
    pub(super) fn arithmetic(&mut self, instruction: &Instruction) -> Option<()> {
        use Instruction::*;
        match *instruction {
            Move { to, from } => self.copy(&[(to, from)]),
            Constant { to, ref value } => {
                let value = self.constant(value);
                self.set(to, value);
            }
            TestWords { comparison, to, left, right } => {
                let holds = self.test(condition(comparison), left, right);
                self.set_bool(to, holds);
            }
            Test { comparison, to, left, right, .. } => {
                let done = self.builder.create_block();
                let holds = self.builder.append_block_param(done, I8);
                self.decide_order(comparison, [left, right], |this, holds| {
                    this.builder.ins().jump(done, &[holds.into()]);
                });
                self.enter_sealed(done);
                self.set_bool(to, holds);
            }
            Compare { to, left, right, .. } => self.compare(to, [left, right]),
            _ => {
                if let Some((to, word)) = self.on_tagged(instruction) {
                    self.set_tagged(to, word);
                } else if let Some((to, integer)) = self.on_untagged(instruction) {
                    self.set_int(to, integer);
                } else {
                    let (to, float) = self.on_floats(instruction)?;
                    self.set(to, float);
                }
            }
        }
        Some(())
    }

    /// Twice the integer in a register.
    fn doubled(&mut self, register: Register) -> Value {
        op!(self.iadd_imm_s(self.get(register), -1))
    }

    /// An operation that gives a tagged word, as the interpreter works it out.
    fn on_tagged(&mut self, instruction: &Instruction) -> Option<(Register, Value)> {
        use Instruction::*;
        Some(match *instruction {
            Add { to, left, right } => {
                (to, op!(self.iadd_imm_s(op!(self.iadd(self.get(left), self.get(right))), -1)))
            }
            Subtract { to, left, right } => {
                (to, op!(self.iadd_imm_s(op!(self.isub(self.get(left), self.get(right))), 1)))
            }
            Multiply { to, left, right } => (
                to,
                op!(self.iadd_imm_s(op!(self.imul(self.doubled(left), self.get_int(right))), 1)),
            ),
            And { to, left, right } => (to, op!(self.band(self.get(left), self.get(right)))),
            Or { to, left, right } => (to, op!(self.bor(self.get(left), self.get(right)))),
            Xor { to, left, right } => {
                (to, op!(self.bor_imm_s(op!(self.bxor(self.get(left), self.get(right))), 1)))
            }
            ShiftLeft { to, left, right } => (
                to,
                op!(self.iadd_imm_s(op!(self.ishl(self.doubled(left), self.get_int(right))), 1)),
            ),
            ShiftRightLogical { to, left, right } => {
                (to, op!(self.bor_imm_s(op!(self.ushr(self.get(left), self.get_int(right))), 1)))
            }
            ShiftRightArithmetic { to, left, right } => {
                (to, op!(self.bor_imm_s(op!(self.sshr(self.get(left), self.get_int(right))), 1)))
            }
            AddInt { to, left, right } => (to, op!(self.iadd_imm_s(self.get(left), right << 1))),
            SubtractFromInt { to, left, right } => {
                (to, op!(self.isub(self.word((left << 1).wrapping_add(2)), self.get(right))))
            }
            MultiplyInt { to, left, right } => (
                to,
                op!(self.iadd_imm_s(
                    op!(self.imul_imm_s(self.get(left), right)),
                    1_i64.wrapping_sub(right)
                )),
            ),
            AndInt { to, left, right } => (to, op!(self.band_imm_s(self.get(left), right.0))),
            ShiftRightLogicalInt { to, left, right } => {
                (to, op!(self.bor_imm_s(op!(self.ushr_imm_s(self.get(left), i64::from(right))), 1)))
            }
            ShiftRightArithmeticInt { to, left, right } => {
                (to, op!(self.bor_imm_s(op!(self.sshr_imm_s(self.get(left), i64::from(right))), 1)))
            }
            _ => return None,
        })
    }

    fn on_untagged(&mut self, instruction: &Instruction) -> Option<(Register, Value)> {
        use Instruction::*;
        Some(match *instruction {
            Divide { to, left, right } => {
                (to, op!(self.sdiv(self.get_int(left), self.divisor(right))))
            }
            Modulo { to, left, right } => {
                (to, op!(self.srem(self.get_int(left), self.divisor(right))))
            }
            DivideInt { to, left, right } => (to, op!(self.sdiv_imm_s(self.get_int(left), right))),
            ModuloInt { to, left, right } => (to, op!(self.srem_imm_s(self.get_int(left), right))),
            DivideByPower { to, left, power } => {
                (to, op!(self.sdiv_imm_s(self.get_int(left), 1_i64 << power)))
            }
            ModuloByPower { to, left, power } => {
                (to, op!(self.srem_imm_s(self.get_int(left), 1_i64 << power)))
            }
            IntOfFloat { to, from } => {
                let float = self.get_float(from);
                let (size, limit) = (op!(self.fabs(float)), op!(self.f64const(i64::MAX as f64)));
                let is_too_large =
                    self.builder.ins().fcmp(FloatCC::UnorderedOrGreaterThanOrEqual, size, limit);
                self.slow_path_if(is_too_large);
                (to, op!(self.fcvt_to_sint_sat(I64, float)))
            }
            _ => return None,
        })
    }

    fn divisor(&mut self, register: Register) -> Value {
        let divisor = self.get_int(register);
        let is_zero = self.builder.ins().icmp_imm_s(IntCC::Equal, divisor, 0);
        self.fail_if(is_zero, Reason::DivisionByZero);
        divisor
    }

    fn on_floats(&mut self, instruction: &Instruction) -> Option<(Register, Value)> {
        use Instruction::*;
        Some(match *instruction {
            AddFloat { to, left, right, .. } => {
                (to, op!(self.fadd(self.get_float(left), self.get_float(right))))
            }
            SubtractFloat { to, left, right, .. } => {
                (to, op!(self.fsub(self.get_float(left), self.get_float(right))))
            }
            MultiplyFloat { to, left, right, .. } => {
                (to, op!(self.fmul(self.get_float(left), self.get_float(right))))
            }
            DivideFloat { to, left, right, .. } => {
                (to, op!(self.fdiv(self.get_float(left), self.get_float(right))))
            }
            NegateFloat { to, from, .. } => (to, op!(self.fneg(self.get_float(from)))),
            FloatOfInt { to, from, .. } => (to, op!(self.fcvt_from_sint(F64, self.get_int(from)))),
            _ => return None,
        })
    }

    /// Has `then` end a block, given whether the comparison holds: for integers, and for the rest.
    pub(super) fn decide_order(
        &mut self,
        comparison: Comparison,
        operands: [Register; 2],
        then: impl Fn(&mut Self, Value),
    ) {
        let on_integers = |this: &mut Self, left, right| {
            let holds = this.builder.ins().icmp(condition(comparison), left, right);
            then(this, holds);
        };
        if let Some(order) = self.order(operands, helpers::order::<false> as *const (), on_integers)
        {
            // The comparison has a bit for each order, from -1 up.
            let bits = op!(self.ushr(self.word(comparison as i64), op!(self.iadd_imm_s(order, 1))));
            let holds = op!(self.ireduce(I8, op!(self.band_imm_s(bits, 1))));
            then(self, holds);
        }
    }

    fn compare(&mut self, to: Register, operands: [Register; 2]) {
        let done = self.builder.create_block();
        let order = self.builder.append_block_param(done, I64);
        let on_integers = |this: &mut Self, left, right| {
            let [above, below] = [IntCC::SignedGreaterThan, IntCC::SignedLessThan]
                .map(|condition| this.builder.ins().icmp(condition, left, right));
            let order = op!(this.sextend(I64, op!(this.isub(above, below))));
            this.builder.ins().jump(done, &[order.into()]);
        };
        if let Some(order) = self.order(operands, helpers::order::<true> as *const (), on_integers)
        {
            self.builder.ins().jump(done, &[order.into()]);
        }
        self.enter_sealed(done);
        self.set_int(to, order);
    }

    /// Has `on_integers` write the case of two integers. If there is another case, goes on in a
    /// block where the helper has given the order.
    fn order(
        &mut self,
        operands: [Register; 2],
        helper: *const (),
        on_integers: impl FnOnce(&mut Self, Value, Value),
    ) -> Option<Value> {
        let [left, right] = operands.map(|register| self.get(register));
        if self.integers.contains(&left) && self.integers.contains(&right) {
            on_integers(self, left, right);
            return None;
        }
        let (integers, others) = (self.builder.create_block(), self.builder.create_block());
        let both = op!(self.band(left, right));
        let are_integers = self.is_int(both);
        self.builder.ins().brif(are_integers, integers, &[], others, &[]);
        self.enter_sealed(integers);
        on_integers(self, left, right);
        self.enter_sealed(others);
        let order = self.call_helper(helper, &[left, right]);
        let has_failed = self.builder.ins().icmp_imm_s(IntCC::Equal, order, FAILED);
        self.slow_path_if(has_failed);
        Some(order)
    }
}

fn condition(comparison: Comparison) -> IntCC {
    match comparison {
        Comparison::Equal => IntCC::Equal,
        Comparison::NotEqual => IntCC::NotEqual,
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Comparison::Greater => IntCC::SignedGreaterThan,
        Comparison::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}
