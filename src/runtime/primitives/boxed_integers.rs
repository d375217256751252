//! `Int32`, `Int64` and `Nativeint`.

use crate::notation::number::{decimal, parse_integer};
use crate::runtime::{BoxedKind, Fault, Predefined, Runtime, Value};

primitives! {
    "%int64_of_int32" => |runtime, n| rebox(runtime, n, BoxedKind::Int64),
    "%nativeint_of_int32" => |runtime, n| rebox(runtime, n, BoxedKind::Nativeint),
    "%nativeint_to_int32" => |runtime, n| rebox(runtime, n, BoxedKind::Int32),
    "%int64_to_int32" => |runtime, n| rebox(runtime, n, BoxedKind::Int32),
    "%int64_of_nativeint" => |runtime, n| rebox(runtime, n, BoxedKind::Int64),
    "%int64_to_nativeint" => |runtime, n| rebox(runtime, n, BoxedKind::Nativeint),
}

/// Declares the primitives of one width, given Rust's signed, unsigned and float types for it.
macro_rules! width {
    ($module:ident, $kind:ident, $signed:ty, $unsigned:ty, $float:ty) => {
        pub(super) mod $module {
            use super::*;

            primitives! {
                name!("%", $module, "neg") => |runtime, n| unary(runtime, n, <$signed>::wrapping_neg),
                name!("%", $module, "add") => |runtime, a, b| binary(runtime, a, b, <$signed>::wrapping_add),
                name!("%", $module, "sub") => |runtime, a, b| binary(runtime, a, b, <$signed>::wrapping_sub),
                name!("%", $module, "mul") => |runtime, a, b| binary(runtime, a, b, <$signed>::wrapping_mul),
                name!("%", $module, "div") => |runtime, a, b| divide(runtime, a, b, <$signed>::wrapping_div),
                name!("%", $module, "mod") => |runtime, a, b| divide(runtime, a, b, <$signed>::wrapping_rem),
                name!("%", $module, "and") => |runtime, a, b| binary(runtime, a, b, |a, b| a & b),
                name!("%", $module, "or") => |runtime, a, b| binary(runtime, a, b, |a, b| a | b),
                name!("%", $module, "xor") => |runtime, a, b| binary(runtime, a, b, |a, b| a ^ b),
                name!("%", $module, "lsl") => |runtime, n, by| {
                    unary(runtime, n, |n| n.wrapping_shl(by.as_int() as u32))
                },
                name!("%", $module, "asr") => |runtime, n, by| {
                    unary(runtime, n, |n| n.wrapping_shr(by.as_int() as u32))
                },
                name!("%", $module, "lsr") => |runtime, n, by| {
                    unary(runtime, n, |n| n.cast_unsigned().wrapping_shr(by.as_int() as u32).cast_signed())
                },
                name!("mutop_", $module, "unsigned_div") => |runtime, a, b| {
                    divide(runtime, a, b, |a, b| (a.cast_unsigned() / b.cast_unsigned()).cast_signed())
                },
                name!("%", $module, "of_int") => |runtime, n| boxed(runtime, n.as_int()),
                name!("%", $module, "to_int") => |runtime, n| Ok(Value::int(runtime.heap.boxed_int(n))),
                name!("caml_", $module, "of_float") => |runtime, x| {
                    // Out of range, the processor that OCaml runs on gives the least integer.
                    let x = runtime.heap.float(x);
                    let fits = x < -(<$signed>::MIN as f64);
                    boxed(runtime, if fits { x as $signed } else { <$signed>::MIN })
                },
                name!("caml_", $module, "to_float") => |runtime, n| {
                    let x = runtime.heap.boxed_int(n) as f64;
                    Ok(runtime.heap.new_float(x))
                },
                name!("caml_", $module, "bits_of_float") => |runtime, x| {
                    let bits = (runtime.heap.float(x) as $float).to_bits();
                    boxed(runtime, bits.cast_signed())
                },
                name!("caml_", $module, "float_of_bits") => |runtime, bits| {
                    let x = <$float>::from_bits(runtime.heap.boxed_int(bits) as $unsigned);
                    Ok(runtime.heap.new_float(x.into()))
                },
                name!("caml_", $module, "of_string") => |runtime, text| {
                    match parse_integer(runtime.heap.bytes(text), <$signed>::BITS) {
                        Some(n) => boxed(runtime, n),
                        None => Err(Fault::failure(concat!(stringify!($kind), ".of_string"))),
                    }
                },
                name!("mutop_", $module, "to_string") => |runtime, n| {
                    let n = runtime.heap.boxed_int(n);
                    Ok(runtime.heap.new_string(decimal(n, &mut Default::default())))
                },
            }

            type Operation = fn($signed, $signed) -> $signed;

            fn boxed(runtime: &mut Runtime, n: impl Into<i64>) -> Result<Value, Fault> {
                Ok(runtime.heap.new_boxed_int(BoxedKind::$kind, n.into()))
            }

            fn unary(runtime: &mut Runtime, n: Value, f: impl Fn($signed) -> $signed) -> Result<Value, Fault> {
                let result = f(runtime.heap.boxed_int(n) as $signed);
                boxed(runtime, result)
            }

            #[inline]
            fn binary(runtime: &mut Runtime, a: Value, b: Value, f: Operation) -> Result<Value, Fault> {
                let b = runtime.heap.boxed_int(b) as $signed;
                unary(runtime, a, |a| f(a, b))
            }

            fn divide(runtime: &mut Runtime, a: Value, b: Value, f: Operation) -> Result<Value, Fault> {
                match runtime.heap.boxed_int(b) {
                    0 => Err(Fault::Predefined(Predefined::DivisionByZero)),
                    _ => binary(runtime, a, b, f),
                }
            }
        }
    };
}

macro_rules! name {
    ($prefix:literal, $module:ident, $operation:literal) => {
        concat!($prefix, stringify!($module), "_", $operation)
    };
}

width!(int32, Int32, i32, u32, f32);
width!(int64, Int64, i64, u64, f64);
width!(nativeint, Nativeint, i64, u64, f64);

fn rebox(runtime: &mut Runtime, number: Value, kind: BoxedKind) -> Result<Value, Fault> {
    let number = runtime.heap.boxed_int(number);
    Ok(runtime.heap.new_boxed_int(kind, number))
}
