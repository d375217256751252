//! Leaving native code, and catching an exception inside it.
//!
//! An exception takes the same way out as anything else, with the machine's `exception` set. A
//! function that finds it set on its way, at a call inside a `try`, empties the log and goes to the
//! handler instead. So entering a `try` costs nothing.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

use super::Translator;
use super::registers::TRUSTED;
use crate::runtime::bytecode::Register;
use crate::runtime::machine::native::helpers;
use crate::runtime::machine::native::passage::{Exit, Form, Reason};
use crate::runtime::machine::native::usage::{Registers, bit, members};

impl Translator<'_, '_> {
    /// Has `rare` write a block that is taken if the condition holds, and goes on in another.
    pub(super) fn rarely(&mut self, condition: Value, rare: impl FnOnce(&mut Self)) {
        let (taken, onward, unboxed) =
            (self.cold_block(), self.builder.create_block(), self.unboxed);
        self.builder.ins().brif(condition, taken, &[], onward, &[]);
        self.enter_sealed(taken);
        rare(self);
        self.enter_sealed(onward);
        self.unboxed = unboxed;
    }

    pub(super) fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on in a block, all of whose predecessors have been written.
    pub(super) fn enter_sealed(&mut self, block: Block) {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
    }

    pub(super) fn slow_path_if(&mut self, condition: Value) {
        self.rarely(condition, Self::slow_path);
    }

    /// Hands the current instruction to the interpreter.
    pub(super) fn slow_path(&mut self) {
        self.save(Reason::SlowPath, self.flow.points[self.index].live, self.frame_size());
        self.leave();
    }

    /// Has the interpreter raise an exception if the condition holds.
    pub(super) fn fail_if(&mut self, condition: Value, reason: Reason) {
        self.rarely(condition, |this| {
            this.save(reason, this.flow.live_in_handler(this.index), this.frame_size());
            this.leave();
        });
    }

    /// Follows a call whose frame starts at `top`, and which gave `result`.
    pub(super) fn unwind_unless_returned(&mut self, result: Value, top: Register) {
        let has_exited = self.builder.ins().icmp_imm_s(IntCC::Equal, result, 0);
        self.rarely(has_exited, |this| {
            let live =
                this.flow.points[this.index + 1].live | this.flow.live_in_handler(this.index);
            this.save(Reason::Unwinding, live & (bit(top) - 1), top);
            if this.flow.points[this.index].trap.is_none() {
                return this.leave();
            }
            let exception = this.load_field(field!(native.exception));
            let is_other = this.builder.ins().icmp_imm_s(IntCC::Equal, exception, 0);
            this.rarely(is_other, Self::leave);
            this.catch();
        });
    }

    pub(super) fn raise(&mut self, exception: Value) {
        self.store_field(field!(native.exception), exception);
        self.save(Reason::Unwinding, 0, 0);
        match self.flow.points[self.index].trap {
            Some(_) => self.catch(),
            None => self.leave(),
        }
    }

    /// Goes to the handler of the innermost `try`.
    fn catch(&mut self) {
        for register in members(self.unboxed & self.flow.live_in_handler(self.index)) {
            // The exception is on its way, so a full nursery is no reason to exit.
            self.give_box(register, |this, float| {
                let bits = this.builder.ins().bitcast(I64, MemFlagsData::new(), float);
                this.call_helper(helpers::box_float as *const (), &[bits])
            });
        }
        let trap = self.flow.points[self.index].trap.expect("it is in a try");
        let catcher =
            *self.catchers.entry(trap.handler).or_insert_with(|| self.builder.create_block());
        self.builder.ins().jump(catcher, &[]);
    }

    /// Starts the handler at the current index, if it is one, with the exception in its register.
    pub(super) fn start_handler(&mut self) -> bool {
        let Some(catcher) = self.catchers.remove(&self.index) else { return false };
        let trap =
            self.flow.points.iter().find_map(|it| it.trap.filter(|it| it.handler == self.index));
        let trap = trap.expect("a handler has a try");
        self.enter_sealed(catcher);
        self.unboxed = 0;
        let machine = self.machine();
        let wishes = [
            field!(runtime.backtrace.is_wanted_by_program),
            field!(runtime.backtrace.is_wanted_by_toplevel),
        ];
        let [program, toplevel] =
            wishes.map(|wish| self.builder.ins().load(I8, TRUSTED, machine, wish));
        let is_recorded = self.builder.ins().bor(program, toplevel);
        let noted = self.builder.create_block();
        self.rarely(is_recorded, |this| {
            let pushed = this.address(&this.code[trap.pushed_at]);
            this.call_helper(helpers::note_caught as *const (), &[pushed]);
            this.builder.ins().jump(noted, &[]);
        });
        self.builder.ins().jump(noted, &[]);
        self.enter_sealed(noted);
        let (log, nothing) = (self.address(self.unit.machine.native.log.as_ptr()), self.word(0));
        let exception = self.load_field(field!(native.exception));
        self.store_field(field!(native.log_next), log);
        self.store_field(field!(native.exception), nothing);
        self.set(trap.register, exception);
        self.go_to(self.index);
        true
    }

    /// Exits if a signal has come, as every loop must.
    pub(super) fn check_stop(&mut self) {
        let is_raised = self.stop_flag();
        self.slow_path_if(is_raised);
    }

    /// Exits if a signal has come or the stack is deep, as every function that calls must.
    pub(super) fn check_stack_and_stop(&mut self) {
        let is_raised = self.stop_flag();
        let is_raised = self.builder.ins().uextend(I64, is_raised);
        // One comparison serves for both, since this is above any address.
        let above_all = self.builder.ins().ishl_imm_s(is_raised, 63);
        let floor = self.load_field(field!(native.stack_floor));
        let floor = self.builder.ins().bor(above_all, floor);
        let pointer = self.builder.ins().get_stack_pointer(I64);
        let must_exit = self.builder.ins().icmp(IntCC::UnsignedLessThan, pointer, floor);
        self.slow_path_if(must_exit);
    }

    fn stop_flag(&mut self) -> Value {
        let flag = self.address(self.unit.machine.runtime.stop.flag());
        self.builder.ins().atomic_load(I8, TRUSTED, flag)
    }

    /// Adds these registers and a new exit to the log.
    fn save(&mut self, reason: Reason, saved: Registers, registers: Register) {
        let log = self.load_field(field!(native.log_next));
        let mut words = Vec::new();
        for register in members(saved) {
            let form = if self.is_unboxed(register) { Form::Float } else { Form::Value };
            words.push((register as u8, form, self.get(register)));
            words.extend(self.possible_box(register).map(|it| (register as u8, Form::Box, it)));
        }
        let mut offset = 0;
        for &(.., contents) in &words {
            self.store(log, offset, contents);
            offset += 8;
        }
        let number = self.word(self.exits.len() as i64);
        self.store(log, offset, number);
        let next = self.builder.ins().iadd_imm_s(log, i64::from(offset) + 8);
        self.store_field(field!(native.log_next), next);
        let traps = self
            .flow
            .traps(self.index)
            .map(|trap| (&raw const self.code[trap.pushed_at], trap.register));
        let mut traps: Box<[_]> = traps.collect();
        traps.reverse();
        self.exits.push(Exit {
            reason,
            instruction: &self.code[self.index],
            saved: words.into_iter().map(|(register, form, _)| (register, form)).collect(),
            registers,
            frame_size: self.frame_size(),
            traps,
        });
    }

    fn leave(&mut self) {
        let way_out = self.way_out.unwrap_or_else(|| self.cold_block());
        self.way_out = Some(way_out);
        self.builder.ins().jump(way_out, &[]);
    }

    pub(super) fn write_way_out(&mut self) {
        if let Some(way_out) = self.way_out {
            self.enter_sealed(way_out);
            let nothing = self.word(0);
            self.builder.ins().return_(&[nothing]);
        }
    }
}
