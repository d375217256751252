//! Making and copying arrays.

use std::ops::Range;

use super::range_within;
use crate::runtime::{Fault, Heap, Predefined, Value};

/// `Sys.max_array_length`
pub(super) const MAX_LENGTH: i64 = (1 << 54) - 1;

primitives! {
    "caml_array_make" => |runtime, length, element| {
        runtime.heap.make_array(checked_length(length, "Array.make")?, element)
    },
    "caml_array_create_float" => |runtime, length| zeros(&mut runtime.heap, length),
    "caml_floatarray_create" => |runtime, length| zeros(&mut runtime.heap, length),
    "caml_array_append" => |runtime, left, right| join_whole(&mut runtime.heap, &[left, right]),
    "caml_array_concat" => |runtime, list| {
        let arrays = elements(&runtime.heap, list)?;
        join_whole(&mut runtime.heap, &arrays)
    },
    "caml_array_sub" => |runtime, array, start, count| {
        let range = part(&runtime.heap, array, start, count, "Array.sub")?;
        runtime.heap.join_arrays(&[(array, range)])
    },
    "caml_array_fill" => |runtime, array, start, count, element| {
        let range = part(&runtime.heap, array, start, count, "Array.fill")?;
        runtime.heap.fill_array(array, range, element)?;
        Ok(Value::UNIT)
    },
    "caml_array_blit" => |runtime, source, start, target, at, count| {
        let from = part(&runtime.heap, source, start, count, "Array.blit")?;
        let to = part(&runtime.heap, target, at, count, "Array.blit")?;
        runtime.heap.blit_array(source, from, target, to.start)?;
        Ok(Value::UNIT)
    },
    "mutop_array_of_list" => |runtime, list| of_list(&mut runtime.heap, list),
}

/// The elements of a list. A cyclic one is endless, and so exhausts the memory.
pub(super) fn elements(heap: &Heap, list: Value) -> Result<Vec<Value>, Fault> {
    let mut elements = Vec::new();
    // Brent's method: a cycle comes back to the cell marked at the last power of two.
    let (mut cell, mut marked) = (list, Value::UNIT);
    while !cell.is_int() {
        if cell == marked {
            return Err(Fault::Predefined(Predefined::OutOfMemory));
        }
        if elements.len().is_power_of_two() {
            marked = cell;
        }
        let fields = heap.fields(cell);
        elements.push(fields[0]);
        cell = fields[1];
    }
    Ok(elements)
}

fn checked_length(length: Value, caller: &str) -> Result<usize, Fault> {
    length_up_to(MAX_LENGTH, length, caller)
}

/// A length that is allowed but that no address can span is given as one that no heap has room for.
pub(super) fn length_up_to(most: i64, length: Value, caller: &str) -> Result<usize, Fault> {
    match (0..=most).contains(&length.as_int()) {
        true => Ok(usize::try_from(length.as_int()).unwrap_or(usize::MAX)),
        false => Err(Fault::invalid_argument(caller)),
    }
}

fn zeros(heap: &mut Heap, length: Value) -> Result<Value, Fault> {
    heap.make_floats(checked_length(length, "Float.Array.create")?, 0.0)
}

fn of_list(heap: &mut Heap, list: Value) -> Result<Value, Fault> {
    let elements = elements(heap, list)?;
    heap.check_room(elements.len())?;
    Ok(heap.new_array(&elements))
}

fn join_whole(heap: &mut Heap, arrays: &[Value]) -> Result<Value, Fault> {
    let parts: Vec<_> = arrays.iter().map(|&array| (array, 0..heap.length(array))).collect();
    heap.join_arrays(&parts)
}

fn part(
    heap: &Heap,
    array: Value,
    start: Value,
    count: Value,
    caller: &str,
) -> Result<Range<usize>, Fault> {
    range_within(start, count, heap.length(array)).ok_or_else(|| Fault::invalid_argument(caller))
}
