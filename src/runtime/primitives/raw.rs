//! `Obj`: values as blocks with a tag and fields, in OCaml's terms.
//!
//! Types promise nothing here, so these check what they are given. What they return can still
//! break the machine, once `Obj.obj` has given it the wrong type.

use rustc_hash::FxHashSet;

use crate::runtime::{BoxedKind, Fault, Heap, Runtime, Value, View, tag};

primitives! {
    "caml_obj_tag" => |runtime, value| {
        Ok(Value::int(if value.is_int() { INT_TAG } else { runtime.heap.tag(value).into() }))
    },
    "%obj_size" => |runtime, value| Ok(Value::int(size(&runtime.heap, value) as i64)),
    "%obj_field" => |runtime, block, index| field(&mut runtime.heap, block, index.as_int() as usize),
    "%obj_set_field" => |runtime, block, index, value| {
        set_field(&mut runtime.heap, block, index.as_int() as usize, value)
    },
    "caml_obj_raw_field" => |runtime, block, index| {
        let word = raw_field(&runtime.heap, block, index.as_int() as usize);
        Ok(runtime.heap.new_boxed_int(BoxedKind::Nativeint, word.ok_or_else(Fault::out_of_bounds)?))
    },
    "caml_obj_block" => |runtime, tag, size| new_block(&mut runtime.heap, tag.as_int(), size.as_int()),
    "caml_obj_dup" => |runtime, value| copy(&mut runtime.heap, value, None),
    "caml_obj_with_tag" => |runtime, tag, value| copy(&mut runtime.heap, value, Some(tag.as_int())),
    "caml_obj_reachable_words" => |runtime, value| reachable_words(runtime, value),
}

/// `Obj.int_tag`
const INT_TAG: i64 = 1000;

/// The words after its header that OCaml would give the block.
pub(super) fn size(heap: &Heap, value: Value) -> usize {
    match heap.view(value) {
        View::Int(_) => 0,
        View::String(text) => text.len() / 8 + 1,
        _ => heap.length(value),
    }
}

fn field(heap: &mut Heap, block: Value, index: usize) -> Result<Value, Fault> {
    let found = match heap.view(block) {
        View::Block(tag::CONTINUATION, _) => None,
        View::Block(_, fields) => fields.get(index).copied(),
        View::FloatArray(floats) => floats.get(index).copied().map(|float| heap.new_float(float)),
        _ => None,
    };
    found.ok_or_else(Fault::out_of_bounds)
}

fn set_field(heap: &mut Heap, block: Value, index: usize, value: Value) -> Result<Value, Fault> {
    match (heap.view(block), heap.view(value)) {
        (View::Block(tag, fields), _) if index < fields.len() && tag != tag::CONTINUATION => {
            heap.set_field(block, index, value);
        }
        (View::FloatArray(floats), View::Float(_)) if index < floats.len() => {
            heap.fill_array(block, index..index + 1, value)?;
        }
        _ => return Err(Fault::out_of_bounds()),
    }
    Ok(Value::UNIT)
}

/// Only words that hold no address can be read.
fn raw_field(heap: &Heap, block: Value, index: usize) -> Option<i64> {
    match heap.view(block) {
        View::Block(_, fields) => {
            fields.get(index).filter(|it| it.is_int()).map(|it| 2 * it.as_int() + 1)
        }
        View::Float(float) if index == 0 => Some(float.to_bits().cast_signed()),
        View::FloatArray(floats) => Some(floats.get(index)?.to_bits().cast_signed()),
        View::BoxedInt(_, number) if index == 1 => Some(number),
        _ => None,
    }
}

/// Whether a block of values with this tag and size is one that the collector can take.
pub(super) fn is_plain_block(tag: u8, size: usize) -> bool {
    match tag {
        ..tag::FORCING => true,
        tag::OBJECT => size >= 2,
        tag::FORWARD => size == 1,
        _ => false,
    }
}

fn new_block(heap: &mut Heap, tag: i64, size: i64) -> Result<Value, Fault> {
    let refusal = || Fault::invalid_argument("Obj.new_block");
    let (tag, size) = u8::try_from(tag).ok().zip(usize::try_from(size).ok()).ok_or_else(refusal)?;
    heap.check_room(size)?;
    match (tag, size) {
        (tag::STRING, 1..) => heap.new_bytes(8 * size - 1),
        (tag::FLOAT, 1) => Ok(heap.new_float(0.0)),
        (tag::FLOAT_ARRAY, _) => heap.make_floats(size, 0.0),
        _ if is_plain_block(tag, size) => Ok(heap.new_block(tag, &vec![Value::UNIT; size])),
        _ => Err(refusal()),
    }
}

/// What can't be changed is its own copy.
fn copy(heap: &mut Heap, value: Value, new_tag: Option<i64>) -> Result<Value, Fault> {
    match (heap.view(value), new_tag) {
        (View::Block(tag, fields), _)
            if let Ok(tag) = new_tag.map_or(Ok(tag), u8::try_from)
                && is_plain_block(tag, fields.len()) =>
        {
            let fields = fields.to_vec();
            heap.check_room(fields.len())?;
            Ok(heap.new_block(tag, &fields))
        }
        (_, Some(_)) => Err(Fault::invalid_argument("Obj.with_tag")),
        (View::String(text), None) => {
            let text = text.to_vec();
            heap.new_text(&text)
        }
        (View::FloatArray(floats), None) => heap.join_arrays(&[(value, 0..floats.len())]),
        (View::Float(float), None) => Ok(heap.new_float(float)),
        _ => Ok(value),
    }
}

fn reachable_words(runtime: &Runtime, root: Value) -> Result<Value, Fault> {
    let (mut pending, mut seen, mut words) = (vec![root], FxHashSet::default(), 0);
    while let Some(value) = pending.pop() {
        runtime.check_stop()?;
        if !value.is_int() && seen.insert(value) {
            words += 1 + size(&runtime.heap, value);
            pending.extend(runtime.heap.values_in(value));
        }
    }
    Ok(Value::int(words as i64))
}
