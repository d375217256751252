//! Format strings at run time: filling in their arguments, joining them and reading them.

mod fill;
mod number;
mod shape;

use crate::control::interrupt::shielded;
use crate::notation::format::{self, Builder};
use crate::runtime::{Fault, Heap, Value};
use crate::text::Doc;
use fill::{Indications, fill};
use shape::{Node, nodes};

primitives! {
    "mutop_format_text" => |runtime, format| Ok(runtime.heap.field(format, 1)),
    "mutop_format_concat" => |runtime, first, second| Ok(concat(&mut runtime.heap, first, second)),
    "mutop_format_arity" => |runtime, format| Ok(Value::int(shape::arity(&runtime.heap, format))),
    "mutop_format_readers" => |runtime, format| {
        Ok(Value::int(shape::readers(&runtime.heap, format)))
    },
    "mutop_format_fill" => |runtime, format, arguments| {
        fill(&mut runtime.heap, format, arguments, Indications::AsText)
    },
    "mutop_format_fill_pretty" => |runtime, format, arguments| {
        fill(&mut runtime.heap, format, arguments, Indications::Obeyed)
    },
    "mutop_format_parse" => |runtime, text| parse(&mut runtime.heap, text),
    "mutop_format_type_text" => |runtime, slots| {
        let mut text = Vec::new();
        shape::write_type(&runtime.heap, slots, &mut text);
        Ok(runtime.heap.new_string(&text))
    },
    "mutop_format_layout_text" => |runtime, layout| {
        let mut text = Vec::new();
        shape::write_layout(&runtime.heap, layout, &mut text);
        Ok(runtime.heap.new_string(&text))
    },
}

fn concat(heap: &mut Heap, first: Value, second: Value) -> Value {
    let copied: Vec<(u8, Vec<Value>)> = nodes(heap, heap.field(first, 0))
        .map(|Node { tag, operands }| (tag, operands.to_vec()))
        .collect();
    let elements = copied.into_iter().rfold(heap.field(second, 0), |rest, (tag, mut fields)| {
        fields.push(rest);
        heap.new_block(tag, &fields)
    });
    let text_of = |format| heap.bytes(heap.field(format, 1));
    let text = [text_of(first), b"%,", text_of(second)].concat();
    let text = heap.new_string(&text);
    heap.new_block(0, &[elements, text])
}

/// The format that `text` spells, paired with its type.
fn parse(heap: &mut Heap, text: Value) -> Result<Value, Fault> {
    let text = heap.bytes(text).to_vec();
    // Laying out a message polls, and a primitive must not unwind.
    let failure = |error| Fault::failure(shielded(|| Doc::from(error).to_line()));
    let (format, slots) = format::read(heap, &text).map_err(failure)?;
    Ok(heap.new_block(0, &[format, slots]))
}

impl Builder for Heap {
    type Value = Value;

    fn int(&mut self, value: i64) -> Value {
        Value::int(value)
    }

    fn string(&mut self, text: &[u8]) -> Value {
        self.new_string(text)
    }

    fn block(&mut self, tag: u8, fields: Vec<Value>) -> Value {
        self.new_block(tag, &fields)
    }
}
