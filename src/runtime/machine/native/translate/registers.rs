//! Reading and writing registers, memory and the machine's fields.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Type, Value};
use cranelift_frontend::Variable;

use super::Translator;
use crate::runtime::bytecode::Register;
use crate::runtime::heap::Header;
use crate::runtime::machine::native::usage::bit;
use crate::runtime::{self, View, tag};

pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();

impl Translator<'_, '_> {
    fn variable(&mut self, register: Register, ty: Type) -> Variable {
        let variable = &mut self.variables[register as usize][usize::from(ty == F64)];
        *variable.get_or_insert_with(|| self.builder.declare_var(ty))
    }

    pub(super) fn is_unboxed(&self, register: Register) -> bool {
        self.unboxed & bit(register) != 0
    }

    /// What a register holds, be it a value or an unboxed float.
    pub(super) fn get(&mut self, register: Register) -> Value {
        let variable = self.variable(register, if self.is_unboxed(register) { F64 } else { I64 });
        self.builder.use_var(variable)
    }

    pub(super) fn get_all(&mut self, registers: &[Register]) -> Vec<Value> {
        registers.iter().map(|&register| self.get(register)).collect()
    }

    /// The integer in a register, without its tag.
    pub(super) fn get_int(&mut self, register: Register) -> Value {
        let word = self.get(register);
        self.builder.ins().sshr_imm_s(word, 1)
    }

    pub(super) fn get_float(&mut self, register: Register) -> Value {
        let contents = self.get(register);
        match self.constant_view(contents) {
            _ if self.is_unboxed(register) => contents,
            Some(View::Float(float)) => self.builder.ins().f64const(float),
            _ => self.builder.ins().load(F64, TRUSTED, contents, 8),
        }
    }

    /// Gives a register a value, or an unboxed float that has no box.
    pub(super) fn set(&mut self, register: Register, contents: Value) {
        let ty = self.builder.func.dfg.value_type(contents);
        self.unboxed = self.unboxed & !bit(register) | if ty == F64 { bit(register) } else { 0 };
        let variable = self.variable(register, ty);
        self.builder.def_var(variable, contents);
        if ty == F64 {
            self.set_box(register, self.no_box);
        }
    }

    /// Makes each copy `(to, from)`, all at once.
    pub(super) fn copy(&mut self, copies: &[(Register, Register)]) {
        let read =
            |&(to, from): &(Register, Register)| (to, self.get(from), self.possible_box(from));
        for (to, contents, possible_box) in copies.iter().map(read).collect::<Vec<_>>() {
            self.set(to, contents);
            possible_box.into_iter().for_each(|block| self.set_box(to, block));
        }
    }

    /// If a register holds an unboxed float that may have a box, that box or 0.
    pub(super) fn possible_box(&mut self, register: Register) -> Option<Value> {
        self.is_unboxed(register).then_some(())?;
        let variable = self.variable(register, I64);
        let block = self.builder.use_var(variable);
        (self.builder.func.dfg.resolve_aliases(block) != self.no_box).then_some(block)
    }

    fn set_box(&mut self, register: Register, block: Value) {
        let variable = self.variable(register, I64);
        self.builder.def_var(variable, block);
    }

    /// Gives a register a word that is known to be a tagged integer.
    pub(super) fn set_tagged(&mut self, register: Register, word: Value) {
        self.integers.insert(word);
        self.set(register, word);
    }

    pub(super) fn set_int(&mut self, register: Register, integer: Value) {
        let doubled = self.builder.ins().iadd(integer, integer);
        let word = self.builder.ins().iadd_imm_s(doubled, 1);
        self.set_tagged(register, word);
    }

    pub(super) fn set_bool(&mut self, register: Register, condition: Value) {
        let integer = self.builder.ins().uextend(I64, condition);
        self.set_int(register, integer);
    }

    /// A block may move, so it is read from the instruction, where the collector keeps it right.
    pub(super) fn constant(&mut self, constant: &runtime::Value) -> Value {
        if constant.is_int() {
            let word = self.word(constant.0);
            self.integers.insert(word);
            return word;
        }
        let slot = self.address(constant);
        let block = self.load(slot, 0);
        self.constants.insert(block, *constant);
        block
    }

    pub(super) fn constant_view(&self, value: Value) -> Option<View<'_>> {
        Some(self.unit.machine.runtime.heap.view(*self.constants.get(&value)?))
    }

    pub(super) fn box_float(&mut self, float: Value) -> Value {
        self.new_block(tag::FLOAT, &[float])
    }

    /// Has `allocate` make a box for the unboxed float in a register, unless it has one.
    pub(super) fn give_box(&mut self, register: Register, allocate: fn(&mut Self, Value) -> Value) {
        let (float, done) = (self.get(register), self.builder.create_block());
        if let Some(block) = self.possible_box(register) {
            let lacking = self.builder.create_block();
            self.builder.ins().brif(block, done, &[], lacking, &[]);
            self.enter_sealed(lacking);
        }
        let block = allocate(self, float);
        self.set_box(register, block);
        self.builder.ins().jump(done, &[]);
        self.enter_sealed(done);
    }

    /// Makes the unboxed float in a register a value.
    pub(super) fn box_register(&mut self, register: Register) {
        self.give_box(register, Self::box_float);
        self.unboxed &= !bit(register);
    }

    /// Another path has left a float in the register. This one need not have, given GADTs.
    pub(super) fn unbox_register(&mut self, register: Register) {
        let value = self.get(register);
        if !matches!(self.constant_view(value), Some(View::Float(_))) {
            let is_int = self.is_int(value);
            self.slow_path_if(is_int);
            let header = self.load(value, 0);
            let is_other = self.builder.ins().icmp_imm_s(
                IntCC::NotEqual,
                header,
                Header::new(tag::FLOAT, 1).0,
            );
            self.slow_path_if(is_other);
        }
        let float = self.get_float(register);
        self.set(register, float);
        self.set_box(register, value);
    }

    pub(super) fn is_int(&mut self, value: Value) -> Value {
        self.builder.ins().band_imm_s(value, 1)
    }

    pub(super) fn tag_of(&mut self, block: Value) -> Value {
        self.builder.ins().uload8(I64, TRUSTED, block, 1)
    }

    pub(super) fn load(&mut self, address: Value, offset: i32) -> Value {
        self.builder.ins().load(I64, TRUSTED, address, offset)
    }

    pub(super) fn store(&mut self, address: Value, offset: i32, contents: Value) {
        self.builder.ins().store(TRUSTED, contents, address, offset);
    }

    pub(super) fn machine(&mut self) -> Value {
        self.builder.ins().get_pinned_reg(I64)
    }

    pub(super) fn load_field(&mut self, offset: i32) -> Value {
        let machine = self.machine();
        self.load(machine, offset)
    }

    pub(super) fn store_field(&mut self, offset: i32, contents: Value) {
        let machine = self.machine();
        self.store(machine, offset, contents);
    }
}
