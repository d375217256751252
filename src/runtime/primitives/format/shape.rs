//! Reading the values of `CamlinternalFormatBasics`.

use crate::notation::format::tags::{element, ignored, layout, slot};
use crate::runtime::{Heap, Value, View};

/// A link of a format's elements or of its type's slots, without the rest of the chain.
pub struct Node<'heap> {
    pub tag: u8,
    pub operands: &'heap [Value],
}

pub fn nodes(heap: &Heap, mut chain: Value) -> impl Iterator<Item = Node<'_>> {
    std::iter::from_fn(move || {
        let View::Block(tag, [operands @ .., rest]) = heap.view(chain) else { return None };
        chain = *rest;
        Some(Node { tag, operands })
    })
}

/// How many arguments printing takes.
pub fn arity(heap: &Heap, format: Value) -> i64 {
    let starred_width = |width: Value| i64::from(!width.is_int() && heap.tag(width) == 1);
    let arity_of = |Node { tag, operands }| match tag {
        element::FLUSH | element::TEXT | element::CHARACTER | element::LAYOUT => 0,
        element::STRING | element::QUOTED_STRING | element::BOOL => 1 + starred_width(operands[0]),
        element::INT..=element::FLOAT => {
            1 + starred_width(operands[1]) + i64::from(operands[2] == Value::int(1))
        }
        element::PRINTER => 2,
        element::SUBSTITUTION => 1 + type_arity(heap, operands[1]),
        element::OPENING => arity(heap, heap.field(operands[0], 0)),
        element::IGNORED => match heap.view(operands[0]) {
            View::Block(ignored::SUBSTITUTION, fields) => type_arity(heap, fields[1]),
            _ => 0,
        },
        _ => 1,
    };
    nodes(heap, heap.field(format, 0)).map(arity_of).sum()
}

fn type_arity(heap: &Heap, slots: Value) -> i64 {
    let arity_of = |Node { tag, operands }| match tag {
        slot::PRINTER => 2,
        slot::SUBSTITUTION => 1 + type_arity(heap, operands[0]),
        slot::IGNORED_READER => 0,
        _ => 1,
    };
    nodes(heap, slots).map(arity_of).sum()
}

/// How many reading functions scanning takes.
pub fn readers(heap: &Heap, format: Value) -> i64 {
    let readers_of = |Node { tag, operands }| match tag {
        element::READER => 1,
        element::SUBSTITUTION => type_readers(heap, operands[1]),
        element::OPENING => readers(heap, heap.field(operands[0], 0)),
        element::IGNORED => match heap.view(operands[0]) {
            View::Int(ignored::READER) => 1,
            View::Block(ignored::SUBSTITUTION, fields) => type_readers(heap, fields[1]),
            _ => 0,
        },
        _ => 0,
    };
    nodes(heap, heap.field(format, 0)).map(readers_of).sum()
}

fn type_readers(heap: &Heap, slots: Value) -> i64 {
    let readers_of = |Node { tag, operands }| match tag {
        slot::READER | slot::IGNORED_READER => 1,
        slot::SUBSTITUTION => type_readers(heap, operands[0]),
        _ => 0,
    };
    nodes(heap, slots).map(readers_of).sum()
}

/// Writes the simplest format that has this type.
pub fn write_type(heap: &Heap, slots: Value, out: &mut Vec<u8>) {
    const SPELLINGS: [&str; 14] =
        ["%c", "%s", "%i", "%li", "%ni", "%Li", "%f", "%B", "%{", "%(", "%a", "%t", "%r", "%_r"];
    for Node { tag, operands } in nodes(heap, slots) {
        out.extend(SPELLINGS[usize::from(tag)].bytes());
        if let Some(&inner) = operands.first() {
            write_type(heap, inner, out);
            out.extend(if tag == slot::SUBSTITUTION { b"%)" } else { b"%}" });
        }
    }
}

/// Writes a pretty-printing indication, `@` first.
pub fn write_layout(heap: &Heap, indication: Value, out: &mut Vec<u8>) {
    if indication.is_int() {
        out.extend([b'@', layout::SIGNS[indication.as_int() as usize]]);
    } else if heap.tag(indication) == layout::STOPPER {
        out.extend([b'@', heap.field(indication, 0).as_int() as u8]);
    } else {
        out.extend(heap.bytes(heap.field(indication, 0)));
    }
}
