//! Strings and bytes, which are laid out alike.

use std::ops::Range;

use super::{arrays, range_within};
use crate::notation::escape::string_literal;
use crate::notation::number::{decimal, parse_integer};
use crate::runtime::{BoxedKind, Fault, Heap, Value};

/// `Sys.max_string_length`
const MAX_LENGTH: i64 = 8 * arrays::MAX_LENGTH - 1;

primitives! {
    "caml_create_bytes" => |runtime, length| {
        runtime.heap.new_bytes(arrays::length_up_to(MAX_LENGTH, length, "Bytes.create")?)
    },
    "caml_fill_bytes" => |runtime, bytes, start, count, byte| {
        let range = part(&runtime.heap, bytes, start, count)?;
        runtime.heap.fill_bytes(bytes, range, byte.as_int() as u8);
        Ok(Value::UNIT)
    },
    "caml_blit_bytes" => |runtime, source, start, target, at, count| {
        blit(&mut runtime.heap, (source, start), (target, at), count)
    },
    "caml_blit_string" => |runtime, source, start, target, at, count| {
        blit(&mut runtime.heap, (source, start), (target, at), count)
    },
    "mutop_string_sub" => |runtime, string, start, count| {
        let range = part(&runtime.heap, string, start, count)
            .map_err(|_| Fault::invalid_argument("String.sub / Bytes.sub"))?;
        let copy = runtime.heap.new_bytes(range.len())?;
        runtime.heap.blit_bytes(string, range, copy, 0);
        Ok(copy)
    },
    "mutop_string_append" => |runtime, left, right| join(&mut runtime.heap, [left, right].into_iter()),
    "mutop_string_concat" => |runtime, separator, list| {
        let strings = arrays::elements(&runtime.heap, list)?;
        join(&mut runtime.heap, strings.iter().flat_map(|&string| [separator, string]).skip(1))
    },
    "mutop_string_escaped" => |runtime, string| {
        let literal = string_literal(runtime.heap.bytes(string));
        let escaped = &literal[1..literal.len() - 1];
        let unchanged = escaped.len() == runtime.heap.length(string);
        if unchanged { Ok(string) } else { runtime.heap.new_text(escaped) }
    },
    "mutop_string_of_int" => |runtime, number| {
        Ok(runtime.heap.new_string(decimal(number.as_int(), &mut Default::default())))
    },
    "caml_int_of_string" => |runtime, text| {
        let number = parse_integer(runtime.heap.bytes(text), 63);
        number.map(Value::int).ok_or_else(|| Fault::failure("int_of_string"))
    },
    "mutop_read_integer" => |runtime, string, start, size, big_endian| {
        let range = part(&runtime.heap, string, start, size)?;
        let mut word = [0; 8];
        let used = &mut word[..range.len()];
        used.copy_from_slice(&runtime.heap.bytes(string)[range]);
        if big_endian.as_bool() {
            used.reverse();
        }
        Ok(runtime.heap.new_boxed_int(BoxedKind::Int64, i64::from_le_bytes(word)))
    },
    "mutop_write_integer" => |runtime, bytes, start, size, big_endian, number| {
        let range = part(&runtime.heap, bytes, start, size)?;
        let word = runtime.heap.boxed_int(number).to_le_bytes();
        let target = &mut runtime.heap.bytes_mut(bytes)[range];
        target.copy_from_slice(&word[..target.len()]);
        if big_endian.as_bool() {
            target.reverse();
        }
        Ok(Value::UNIT)
    },
}

pub(super) fn part(
    heap: &Heap,
    string: Value,
    start: Value,
    count: Value,
) -> Result<Range<usize>, Fault> {
    range_within(start, count, heap.length(string)).ok_or_else(Fault::out_of_bounds)
}

fn blit(
    heap: &mut Heap,
    (source, start): (Value, Value),
    (target, at): (Value, Value),
    count: Value,
) -> Result<Value, Fault> {
    let (from, to) = (part(heap, source, start, count)?, part(heap, target, at, count)?);
    heap.blit_bytes(source, from, target, to.start);
    Ok(Value::UNIT)
}

fn join(heap: &mut Heap, strings: impl Iterator<Item = Value> + Clone) -> Result<Value, Fault> {
    let joined = heap.new_bytes(strings.clone().map(|string| heap.length(string)).sum())?;
    let mut filled = 0;
    for string in strings {
        let length = heap.length(string);
        heap.blit_bytes(string, 0..length, joined, filled);
        filled += length;
    }
    Ok(joined)
}
