//! Allocating, reading and changing blocks, arrays and strings.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::registers::TRUSTED;
use crate::runtime::bytecode::{Elements, Instruction, Register};
use crate::runtime::heap::Header;
use crate::runtime::machine::Procedure;
use crate::runtime::machine::native::passage::Reason;
use crate::runtime::{View, tag};

/// The offset in bytes of a block's field.
fn field_offset(index: u32) -> i32 {
    8 + 8 * index as i32
}

impl Translator<'_, '_> {
    /// None if the instruction is of another kind.
    pub(super) fn on_blocks(&mut self, instruction: &Instruction) -> Option<()> {
        use Instruction::*;
        match *instruction {
            Block1 { tag, to, ref fields, .. } => self.give_block(to, tag, fields),
            Block2 { tag, to, ref fields, .. } => self.give_block(to, tag, fields),
            Block3 { tag, to, ref fields, .. } => self.give_block(to, tag, fields),
            Block4 { tag, to, ref fields, .. } => self.give_block(to, tag, fields),
            Block5 { tag, to, ref fields, .. } => self.give_block(to, tag, fields),
            Block { tag, to, ref fields, .. } => self.give_block(to, tag, fields),
            Closure { to, ref procedure, ref captures, .. } => {
                self.give_closure(to, procedure, captures)
            }
            SmallClosure { count, to, ref captures, ref procedure, .. } => {
                self.give_closure(to, procedure, &captures[..count.into()]);
            }
            FloatBlock { to, ref fields, .. } => {
                let floats: Vec<Value> =
                    fields.iter().map(|&field| self.get_float(field)).collect();
                let block = self.new_block(tag::FLOAT_ARRAY, &floats);
                self.set(to, block);
            }
            Field { to, block, index } => self.give_field(to, block, index),
            Field2 { to, block, index } => {
                (0..2).for_each(|it| self.give_field(to[it], block[it], index[it]))
            }
            FloatField { to, block, index, .. } => {
                let block = self.get(block);
                let float = self.builder.ins().load(F64, TRUSTED, block, field_offset(index));
                self.set(to, float);
            }
            SetField { block, index, from, .. } => {
                let (block, value) = (self.get(block), self.get(from));
                self.store_with_barrier(block, field_offset(index), value);
            }
            SetFloatField { block, index, from } => {
                let (block, float) = (self.get(block), self.get_float(from));
                self.store(block, field_offset(index), float);
            }
            OffsetRef { reference, amount } => {
                let reference = self.get(reference);
                let contents = self.load(reference, 8);
                let contents = self.builder.ins().iadd_imm_s(contents, 2 * i64::from(amount));
                self.store(reference, 8, contents);
            }
            Length { to, block } => {
                let block = self.get(block);
                let length = self.length(block);
                self.set_int(to, length);
            }
            ArrayGet { elements, to, array, index, .. } => {
                self.array_get(elements, to, [array, index])
            }
            ArraySet { elements, array, index, from, .. } => {
                self.array_set(elements, [array, index], from)
            }
            StringGet { to, string, index } => {
                let (_, address) = self.element([string, index], 0);
                let byte = self.builder.ins().uload8(I64, TRUSTED, address, 8);
                self.set_int(to, byte);
            }
            StringSet { string, index, from } => {
                let ((_, address), byte) = (self.element([string, index], 0), self.get_int(from));
                self.builder.ins().istore8(TRUSTED, byte, address, 8);
            }
            _ => return None,
        }
        Some(())
    }

    /// A block in the nursery. If that is full, the interpreter runs the instruction, and collects.
    pub(super) fn new_block(&mut self, tag: u8, fields: &[Value]) -> Value {
        let machine = self.machine();
        let block = self.load(machine, field!(runtime.heap.next));
        let next =
            self.builder.ins().iadd_imm_s(block, i64::from(field_offset(fields.len() as u32)));
        let end = self.load(machine, field!(runtime.heap.end));
        let is_full = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, next, end);
        self.slow_path_if(is_full);
        self.store(machine, field!(runtime.heap.next), next);
        self.set_header(block, Header::new(tag, fields.len()));
        (0..).zip(fields).for_each(|(index, &field)| self.store(block, field_offset(index), field));
        block
    }

    pub(super) fn set_header(&mut self, block: Value, header: Header) {
        let header = self.word(header.0);
        self.store(block, 0, header);
    }

    fn give_block(&mut self, to: Register, tag: u8, fields: &[Register]) {
        let fields = self.get_all(fields);
        let block = self.new_block(tag, &fields);
        self.set(to, block);
    }

    fn give_closure(&mut self, to: Register, procedure: &Procedure, captures: &[Register]) {
        let mut fields = self.get_all(captures);
        fields.insert(0, self.word(procedure.as_field().0));
        let closure = self.new_block(tag::CLOSURE, &fields);
        self.set(to, closure);
    }

    fn give_field(&mut self, to: Register, block: Register, index: u32) {
        let block = self.get(block);
        let field = self.load(block, field_offset(index));
        self.set(to, field);
    }

    /// As `Heap::try_store`, on the word at an offset from `address`.
    pub(super) fn store_with_barrier(&mut self, address: Value, offset: i32, value: Value) {
        if !self.integers.contains(&value) {
            let done = self.builder.create_block();
            let skip_if = |this: &mut Self, condition: Value| {
                let onward = this.builder.create_block();
                this.builder.ins().brif(condition, done, &[], onward, &[]);
                this.enter_sealed(onward);
            };
            let is_int = self.is_int(value);
            skip_if(self, is_int);
            let nursery = self.address(self.unit.machine.runtime.heap.nursery());
            let is_in_young =
                self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, address, nursery);
            skip_if(self, is_in_young);
            let is_old = self.builder.ins().icmp(IntCC::UnsignedLessThan, value, nursery);
            skip_if(self, is_old);
            // Rotated, an integer is negative, and so below the nursery.
            let previous = self.load(address, offset);
            let [previous, bound] =
                [previous, nursery].map(|word| self.builder.ins().rotr_imm_s(word, 1));
            let is_remembered =
                self.builder.ins().icmp(IntCC::SignedGreaterThanOrEqual, previous, bound);
            skip_if(self, is_remembered);
            let next = self.load_field(field!(runtime.heap.remembered.next));
            let end = self.load_field(field!(runtime.heap.remembered.end));
            let is_full = self.builder.ins().icmp(IntCC::Equal, next, end);
            self.slow_path_if(is_full);
            let slot = self.builder.ins().iadd_imm_s(address, i64::from(offset));
            self.store(next, 0, slot);
            let next = self.builder.ins().iadd_imm_s(next, 8);
            self.store_field(field!(runtime.heap.remembered.next), next);
            self.builder.ins().jump(done, &[]);
            self.enter_sealed(done);
        }
        self.store(address, offset, value);
    }

    fn length(&mut self, block: Value) -> Value {
        if let Some(&constant) = self.constants.get(&block) {
            return self.word(self.unit.machine.runtime.heap.length(constant) as i64);
        }
        let header = self.load(block, 0);
        self.builder.ins().ushr_imm_s(header, 16)
    }

    /// Checks an index into a block whose elements take `1 << shift` bytes. Gives the block, and
    /// the address one word before the element.
    fn element(&mut self, [block, index]: [Register; 2], shift: i64) -> (Value, Value) {
        let (block, index) = (self.get(block), self.get_int(index));
        let length = self.length(block);
        let is_outside = self.builder.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, index, length);
        self.fail_if(is_outside, Reason::OutOfBounds);
        let offset = self.builder.ins().ishl_imm_s(index, shift);
        (block, self.builder.ins().iadd(block, offset))
    }

    /// Whether the array is flat, unless it is known not to be.
    fn may_be_flat(&mut self, elements: Elements, array: Value) -> Option<Value> {
        if elements != Elements::Unknown
            || matches!(self.constant_view(array), Some(View::Block(..)))
        {
            return None;
        }
        let tag = self.tag_of(array);
        Some(self.builder.ins().icmp_imm_s(IntCC::Equal, tag, i64::from(tag::FLOAT_ARRAY)))
    }

    fn array_get(&mut self, elements: Elements, to: Register, operands: [Register; 2]) {
        let (array, address) = self.element(operands, 3);
        let ty = if elements == Elements::Floats { F64 } else { I64 };
        let mut element = self.builder.ins().load(ty, TRUSTED, address, 8);
        if let Some(is_flat) = self.may_be_flat(elements, array) {
            let done = self.builder.create_block();
            self.rarely(is_flat, |this| {
                let float = this.box_float(element);
                this.builder.ins().jump(done, &[float.into()]);
            });
            self.builder.ins().jump(done, &[element.into()]);
            element = self.builder.append_block_param(done, I64);
            self.enter_sealed(done);
        }
        match elements {
            Elements::Integers => self.set_tagged(to, element),
            _ => self.set(to, element),
        }
    }

    fn array_set(&mut self, elements: Elements, operands: [Register; 2], from: Register) {
        let (array, address) = self.element(operands, 3);
        let element =
            if elements == Elements::Floats { self.get_float(from) } else { self.get(from) };
        if matches!(elements, Elements::Floats | Elements::Integers)
            || self.integers.contains(&element)
        {
            return self.store(address, 8, element);
        }
        let done = self.builder.create_block();
        if let Some(is_flat) = self.may_be_flat(elements, array) {
            self.rarely(is_flat, |this| {
                let float = this.load(element, 8);
                this.store(address, 8, float);
                this.builder.ins().jump(done, &[]);
            });
        }
        self.store_with_barrier(address, 8, element);
        self.builder.ins().jump(done, &[]);
        self.enter_sealed(done);
    }
}
