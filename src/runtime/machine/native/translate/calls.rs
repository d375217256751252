//! Calls of procedures, closures, primitives and lazy values.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    AbiParam, ExtFuncData, ExternalName, InstBuilder, Signature, UserExternalName, Value,
};

use super::{Ending, Translator};
use crate::runtime::bytecode::{Instruction, Register};
use crate::runtime::heap::Header;
use crate::runtime::machine::Procedure;
use crate::runtime::machine::forcing::{LAZY, THUNK};
use crate::runtime::machine::native::compiler::{signature, words};
use crate::runtime::machine::native::heat::State;
use crate::runtime::machine::native::helpers::{self, FloatFunction};
use crate::runtime::machine::native::usage::{self, Call, Callee};
use crate::runtime::machine::native::{IN_REGISTERS, MOST_APPLIED, MOST_REGISTERS};
use crate::runtime::{self, Primitive, tag};

/// Where a call goes.
#[derive(Clone, Copy)]
enum Target {
    /// An offset in the space for code.
    Near(usize),
    Address(Value),
}

impl Translator<'_, '_> {
    /// None if the instruction is of another kind.
    pub(super) fn calling(&mut self, instruction: &Instruction) -> Option<Ending> {
        use Instruction::*;
        match *instruction {
            Primitive { to, primitive, ref arguments, .. } => {
                return Some(self.primitive(to, primitive, arguments));
            }
            SmallPrimitive { count, to, ref arguments, primitive, .. } => {
                return Some(self.primitive(to, primitive, &arguments[..count.into()]));
            }
            GetGlobal { to, .. } => {
                let operands = [self.address(&self.code[self.index]), self.word(1)];
                let value = self.call_helper(helpers::look_up as *const (), &operands);
                self.set(to, value);
            }
            SetGlobal { from, .. } => {
                let operands = [self.address(&self.code[self.index]), self.get(from)];
                self.call_helper(helpers::look_up as *const (), &operands);
            }
            Force { top, lazy } => self.force(top, lazy),
            BeginForcing => {
                let lazy = self.get(LAZY);
                let found = self.tag_of(lazy);
                let is_circular =
                    self.builder.ins().icmp_imm_s(IntCC::Equal, found, i64::from(tag::FORCING));
                self.slow_path_if(is_circular);
                self.set_header(lazy, Header::new(tag::FORCING, 1));
                let (thunk, unit) = (self.load(lazy, 8), self.constant(&runtime::Value::UNIT));
                self.set(THUNK, thunk);
                self.set(THUNK + 1, unit);
            }
            Forced => {
                let (lazy, result) = (self.get(LAZY), self.get(THUNK));
                self.store_with_barrier(lazy, 8, result);
                self.set_header(lazy, Header::new(tag::FORWARD, 1));
                self.builder.ins().return_(&[result]);
                return Some(Ending::Closed);
            }
            _ => return Some(self.call(usage::call(instruction)?, instruction)),
        }
        Some(Ending::Open)
    }

    fn call(&mut self, call: Call, instruction: &Instruction) -> Ending {
        if self.flow.restarts(self.index, instruction) {
            self.copy(&self.flow.points[self.index].usage.copies);
            self.go_to(0);
            return Ending::Closed;
        }
        let operands = self.get_all(call.operands);
        let target = match (call.callee, operands.split_last()) {
            (Callee::Known, _) if operands.len() < MOST_REGISTERS => {
                self.direct(self.callees[&self.index])
            }
            (Callee::Closure, Some((&closure, arguments))) if arguments.len() <= MOST_APPLIED => {
                // A closure's first field is the address of its procedure, plus one.
                let procedure = self.load(closure, 8);
                let entry = offset_of!(Procedure, native) + 8 * arguments.len() - 1;
                Target::Address(self.load(procedure, entry as i32))
            }
            _ => return self.always_slow(),
        };
        let Some(top) = call.top else {
            self.tail_call(target, &operands);
            return Ending::Closed;
        };
        let result = self.plain_call(target, &operands, top);
        self.set(top, result);
        Ending::Open
    }

    /// Hands an instruction to the interpreter, and goes on in a block that nothing reaches.
    fn always_slow(&mut self) -> Ending {
        let (point, instruction) =
            (&self.flow.points[self.index], &self.code[self.index].instruction);
        if !instruction.falls_through() {
            self.slow_path();
            return Ending::Closed;
        }
        let (always, unit) = (self.word(1), self.constant(&runtime::Value::UNIT));
        self.slow_path_if(always);
        usage::members(point.usage.written).for_each(|register| self.set(register, unit));
        Ending::Open
    }

    fn direct(&mut self, callee: &Procedure) -> Target {
        // SAFETY: a procedure's entry is an instruction that lasts as long as the machine.
        let entry = unsafe { &*callee.entry.get() };
        match self.unit.machine.native.state(entry) {
            State::Compiled(entry) => Target::Near(entry.address - self.layout.base),
            _ if std::ptr::eq(entry, &self.code[self.unit.entry]) => Target::Near(self.layout.own),
            _ => {
                let procedure = self.address(callee);
                self.store_field(field!(native.callee), procedure);
                Target::Address(self.load(procedure, offset_of!(Procedure, native) as i32))
            }
        }
    }

    /// Leaves in the machine the operands that don't fit in registers, and gives the others.
    fn pass<'v>(&mut self, operands: &'v [Value]) -> &'v [Value] {
        for (index, &operand) in operands.iter().enumerate().skip(IN_REGISTERS) {
            self.store_field(field!(native.operands) + 8 * index as i32, operand);
        }
        &operands[..operands.len().min(IN_REGISTERS)]
    }

    fn near(&mut self, offset: usize, operands: usize) -> cranelift_codegen::ir::FuncRef {
        let name = self
            .builder
            .func
            .declare_imported_user_function(UserExternalName::new(0, offset as u32));
        let signature = self.builder.import_signature(signature(operands));
        self.builder.import_function(ExtFuncData {
            name: ExternalName::user(name),
            signature,
            colocated: true,
            patchable: false,
        })
    }

    fn plain_call(&mut self, target: Target, operands: &[Value], top: Register) -> Value {
        let operands = self.pass(operands);
        let call = match target {
            Target::Near(offset) => {
                let function = self.near(offset, operands.len());
                self.builder.ins().call(function, operands)
            }
            Target::Address(address) => {
                let signature = self.builder.import_signature(signature(operands.len()));
                self.builder.ins().call_indirect(signature, address, operands)
            }
        };
        let result = self.builder.inst_results(call)[0];
        self.unwind_unless_returned(result, top);
        result
    }

    fn tail_call(&mut self, target: Target, operands: &[Value]) {
        let operands = self.pass(operands);
        match target {
            Target::Near(offset) => {
                let function = self.near(offset, operands.len());
                self.builder.ins().return_call(function, operands)
            }
            Target::Address(address) => {
                let signature = self.builder.import_signature(signature(operands.len()));
                self.builder.ins().return_call_indirect(signature, address, operands)
            }
        };
    }

    fn force(&mut self, top: Register, lazy: Register) {
        let (lazy, done) = (self.get(lazy), self.builder.create_block());
        let result = self.builder.append_block_param(done, I64);
        let give_if = |this: &mut Self, condition: Value, result: fn(&mut Self, Value) -> Value| {
            let (taken, onward) = (this.builder.create_block(), this.builder.create_block());
            this.builder.ins().brif(condition, taken, &[], onward, &[]);
            this.enter_sealed(taken);
            let result = result(this, lazy);
            this.builder.ins().jump(done, &[result.into()]);
            this.enter_sealed(onward);
        };
        let is_int = self.is_int(lazy);
        give_if(self, is_int, |_, lazy| lazy);
        let found = self.tag_of(lazy);
        let is_forced = self.builder.ins().icmp_imm_s(IntCC::Equal, found, i64::from(tag::FORWARD));
        give_if(self, is_forced, |this, lazy| this.load(lazy, 8));
        // `LAZY` and `FORCING` differ in one bit.
        let either = self.builder.ins().bor_imm_s(found, i64::from(tag::LAZY ^ tag::FORCING));
        let is_result = self.builder.ins().icmp_imm_s(
            IntCC::NotEqual,
            either,
            i64::from(tag::LAZY | tag::FORCING),
        );
        give_if(self, is_result, |_, lazy| lazy);
        let machine = self.unit.machine;
        let target =
            self.direct(&machine.procedures[machine.code[&machine.stubs.forcing].procedure]);
        let forced = self.plain_call(target, &[lazy], top);
        self.builder.ins().jump(done, &[forced.into()]);
        self.enter_sealed(done);
        self.set(top, result);
    }

    fn primitive(
        &mut self,
        to: Register,
        primitive: &'static Primitive,
        arguments: &[Register],
    ) -> Ending {
        if arguments.len() > MOST_REGISTERS {
            return self.always_slow();
        }
        if self.on_boxed_integers(primitive.name, to, arguments).is_some() {
            return Ending::Open;
        }
        let result = match FloatFunction::named(primitive.name) {
            Some(function) => self.float_function(function, arguments),
            None => {
                for (index, argument) in (0..).zip(self.get_all(arguments)) {
                    self.store_field(field!(native.operands) + 8 * index, argument);
                }
                let operands = [self.address(primitive), self.word(arguments.len() as i64)];
                let result = self.call_helper(helpers::primitive as *const (), &operands);
                let has_exited = self.builder.ins().icmp_imm_s(IntCC::Equal, result, 0);
                self.slow_path_if(has_exited);
                result
            }
        };
        self.set(to, result);
        Ending::Open
    }

    fn float_function(&mut self, function: FloatFunction, arguments: &[Register]) -> Value {
        let floats: Vec<Value> =
            arguments.iter().map(|&argument| self.get_float(argument)).collect();
        let address = match function {
            FloatFunction::SquareRoot => return self.builder.ins().sqrt(floats[0]),
            FloatFunction::Absolute => return self.builder.ins().fabs(floats[0]),
            FloatFunction::Unary(function) => function as *const (),
            FloatFunction::Binary(function) => function as *const (),
        };
        let mut signature = Signature::new(self.layout.host);
        signature.params.resize(floats.len(), AbiParam::new(F64));
        signature.returns.push(AbiParam::new(F64));
        self.call_host(signature, address, &floats)
    }

    /// Calls one of the `helpers` on the machine and these words.
    pub(super) fn call_helper(&mut self, helper: *const (), operands: &[Value]) -> Value {
        let operands = [&[self.machine()], operands].concat();
        self.call_host(words(self.layout.host, operands.len()), helper, &operands)
    }

    fn call_host(
        &mut self,
        signature: Signature,
        function: *const (),
        operands: &[Value],
    ) -> Value {
        let (signature, address) =
            (self.builder.import_signature(signature), self.address(function));
        let call = self.builder.ins().call_indirect(signature, address, operands);
        self.builder.inst_results(call)[0]
    }
}
