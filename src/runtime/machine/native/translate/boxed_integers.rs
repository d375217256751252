//! Arithmetic on `int32`, `int64` and `nativeint`, done in place rather than by a primitive.

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::runtime::bytecode::Register;
use crate::runtime::{BoxedKind, tag};

impl Translator<'_, '_> {
    /// None if the primitive of this name is left to Rust.
    pub(super) fn on_boxed_integers(
        &mut self,
        name: &str,
        to: Register,
        arguments: &[Register],
    ) -> Option<()> {
        let (kind, operation) = match name.split_once('_')? {
            ("%int32", operation) => (BoxedKind::Int32, operation),
            ("%int64", operation) => (BoxedKind::Int64, operation),
            ("%nativeint", operation) => (BoxedKind::Nativeint, operation),
            _ => return None,
        };
        let ty = if kind == BoxedKind::Int32 { I32 } else { I64 };
        let narrow = |this: &mut Self, word| {
            if ty == I64 { word } else { this.builder.ins().ireduce(ty, word) }
        };
        let result = match (operation, arguments) {
            ("to_int", &[from]) => {
                let number = self.get_boxed_integer(from);
                self.set_int(to, number);
                return Some(());
            }
            ("of_int", &[from]) => {
                let number = self.get_int(from);
                narrow(self, number)
            }
            ("lsl" | "lsr" | "asr", &[from, count]) => {
                let (number, count) = (self.get_boxed_integer(from), self.get_int(count));
                let number = narrow(self, number);
                match operation {
                    "lsl" => self.builder.ins().ishl(number, count),
                    "lsr" => self.builder.ins().ushr(number, count),
                    _ => self.builder.ins().sshr(number, count),
                }
            }
            ("add" | "sub" | "mul" | "and" | "or" | "xor", &[left, right]) => {
                let [left, right] = [left, right].map(|register| {
                    let number = self.get_boxed_integer(register);
                    narrow(self, number)
                });
                match operation {
                    "add" => self.builder.ins().iadd(left, right),
                    "sub" => self.builder.ins().isub(left, right),
                    "mul" => self.builder.ins().imul(left, right),
                    "and" => self.builder.ins().band(left, right),
                    "or" => self.builder.ins().bor(left, right),
                    _ => self.builder.ins().bxor(left, right),
                }
            }
            _ => return None,
        };
        let number = if ty == I64 { result } else { self.builder.ins().sextend(I64, result) };
        let fields = [number, self.word(kind as i64)];
        let boxed = self.new_block(tag::BOXED_INT, &fields);
        self.set(to, boxed);
        Some(())
    }

    fn get_boxed_integer(&mut self, register: Register) -> Value {
        let boxed = self.get(register);
        self.load(boxed, 8)
    }
}
