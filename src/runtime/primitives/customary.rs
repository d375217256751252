//! Primitives that the library doesn't need, but that programs and packages customarily declare.
//! `camlinternalPrimitives.mli` gives their types.

use super::strings::part;
use crate::notation::number::format_float;
use crate::runtime::{BoxedKind, Fault, Runtime, Value};

primitives! {
    "mutop_get16" => |runtime, text, at| Ok(Value::int(read(runtime, text, at, 2)?)),
    "mutop_get32" => |runtime, text, at| {
        read(runtime, text, at, 4).map(|n| runtime.heap.new_boxed_int(BoxedKind::Int32, n))
    },
    "mutop_get64" => |runtime, text, at| {
        read(runtime, text, at, 8).map(|n| runtime.heap.new_boxed_int(BoxedKind::Int64, n))
    },
    "mutop_set16" => |runtime, bytes, at, n| write(runtime, bytes, at, 2, n.as_int()),
    "mutop_set32" => |runtime, bytes, at, n| write(runtime, bytes, at, 4, runtime.heap.boxed_int(n)),
    "mutop_set64" => |runtime, bytes, at, n| write(runtime, bytes, at, 8, runtime.heap.boxed_int(n)),
    "%bswap16" => |_, n| Ok(Value::int((n.as_int() as u16).swap_bytes().into())),
    "%bswap_int32" => |runtime, n| swap(runtime, n, BoxedKind::Int32),
    "%bswap_int64" => |runtime, n| swap(runtime, n, BoxedKind::Int64),
    "%bswap_native" => |runtime, n| swap(runtime, n, BoxedKind::Nativeint),
    "%word_size" => |_, _| Ok(Value::int(64)),
    "%int_size" => |_, _| Ok(Value::int(63)),
    "caml_format_float" => |runtime, format, float| {
        let text = formatted(runtime.heap.bytes(format), runtime.heap.float(float));
        let refusal = || Fault::invalid_argument("format_float: only a precision is supported");
        runtime.heap.new_text(text.ok_or_else(refusal)?.as_bytes())
    },
}

/// The name by which this runtime knows a primitive that has several.
pub fn usual_name(name: &str) -> &str {
    let access = ["%caml_string_", "%caml_bytes_"].iter().find_map(|it| name.strip_prefix(it));
    match access.map_or(name, |access| access.trim_end_matches('u')) {
        "get16" if access.is_some() => "mutop_get16",
        "get32" if access.is_some() => "mutop_get32",
        "get64" if access.is_some() => "mutop_get64",
        "set16" if access.is_some() => "mutop_set16",
        "set32" if access.is_some() => "mutop_set32",
        "set64" if access.is_some() => "mutop_set64",
        "%big_endian" => "mutop_sys_big_endian",
        "caml_make_vect" => "caml_array_make",
        "caml_make_float_vect" => "caml_array_create_float",
        "caml_ml_string_length" | "caml_ml_bytes_length" => "%string_length",
        "caml_equal" | "caml_string_equal" | "caml_bytes_equal" => "%equal",
        "caml_notequal" | "caml_string_notequal" => "%notequal",
        "caml_compare"
        | "caml_int_compare"
        | "caml_float_compare"
        | "caml_string_compare"
        | "caml_bytes_compare"
        | "caml_int32_compare"
        | "caml_int64_compare" => "%compare",
        _ => name,
    }
}

fn read(runtime: &Runtime, text: Value, at: Value, size: i64) -> Result<i64, Fault> {
    let bytes = &runtime.heap.bytes(text)[part(&runtime.heap, text, at, Value::int(size))?];
    Ok(bytes.iter().rfold(0, |number, &byte| number << 8 | i64::from(byte)))
}

fn write(
    runtime: &mut Runtime,
    bytes: Value,
    at: Value,
    size: i64,
    n: i64,
) -> Result<Value, Fault> {
    let range = part(&runtime.heap, bytes, at, Value::int(size))?;
    runtime.heap.bytes_mut(bytes)[range].copy_from_slice(&n.to_le_bytes()[..size as usize]);
    Ok(Value::UNIT)
}

fn swap(runtime: &mut Runtime, number: Value, kind: BoxedKind) -> Result<Value, Fault> {
    let swapped = runtime.heap.boxed_int(number).swap_bytes();
    let swapped = if kind == BoxedKind::Int32 { swapped >> 32 } else { swapped };
    Ok(runtime.heap.new_boxed_int(kind, swapped))
}

/// For a format of C's such as `%g` or `%.17g`.
fn formatted(format: &[u8], float: f64) -> Option<String> {
    let (precision, letter) = match format {
        [b'%', letter] => (6, letter),
        [b'%', b'.', digits @ .., letter] => {
            (str::from_utf8(digits).ok()?.parse::<u16>().ok()?, letter)
        }
        _ => return None,
    };
    b"efgEFG".contains(letter).then(|| format_float(float, *letter, precision.into()))
}
