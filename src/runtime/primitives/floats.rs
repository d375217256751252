//! Mathematical functions, and conversions of floats.

use std::num::FpCategory;

use crate::notation::number::{parse_float, string_of_float};
use crate::runtime::{Fault, Runtime, Value};

primitives! {
    "caml_sqrt_float" => |runtime, x| unary(runtime, x, f64::sqrt),
    "caml_cbrt_float" => |runtime, x| unary(runtime, x, f64::cbrt),
    "caml_exp_float" => |runtime, x| unary(runtime, x, f64::exp),
    "caml_exp2_float" => |runtime, x| unary(runtime, x, f64::exp2),
    "caml_log_float" => |runtime, x| unary(runtime, x, f64::ln),
    "caml_log10_float" => |runtime, x| unary(runtime, x, f64::log10),
    "caml_log2_float" => |runtime, x| unary(runtime, x, f64::log2),
    "caml_expm1_float" => |runtime, x| unary(runtime, x, f64::exp_m1),
    "caml_log1p_float" => |runtime, x| unary(runtime, x, f64::ln_1p),
    "caml_cos_float" => |runtime, x| unary(runtime, x, f64::cos),
    "caml_sin_float" => |runtime, x| unary(runtime, x, f64::sin),
    "caml_tan_float" => |runtime, x| unary(runtime, x, f64::tan),
    "caml_acos_float" => |runtime, x| unary(runtime, x, f64::acos),
    "caml_asin_float" => |runtime, x| unary(runtime, x, f64::asin),
    "caml_atan_float" => |runtime, x| unary(runtime, x, f64::atan),
    "caml_cosh_float" => |runtime, x| unary(runtime, x, f64::cosh),
    "caml_sinh_float" => |runtime, x| unary(runtime, x, f64::sinh),
    "caml_tanh_float" => |runtime, x| unary(runtime, x, f64::tanh),
    "caml_acosh_float" => |runtime, x| unary(runtime, x, libm::acosh),
    "caml_asinh_float" => |runtime, x| unary(runtime, x, libm::asinh),
    "caml_atanh_float" => |runtime, x| unary(runtime, x, libm::atanh),
    "caml_erf_float" => |runtime, x| unary(runtime, x, libm::erf),
    "caml_erfc_float" => |runtime, x| unary(runtime, x, libm::erfc),
    "caml_ceil_float" => |runtime, x| unary(runtime, x, f64::ceil),
    "caml_floor_float" => |runtime, x| unary(runtime, x, f64::floor),
    "caml_trunc_float" => |runtime, x| unary(runtime, x, f64::trunc),
    "caml_round_float" => |runtime, x| unary(runtime, x, f64::round),
    "caml_power_float" => |runtime, x, y| binary(runtime, x, y, f64::powf),
    "caml_atan2_float" => |runtime, x, y| binary(runtime, x, y, f64::atan2),
    "caml_hypot_float" => |runtime, x, y| binary(runtime, x, y, f64::hypot),
    "caml_copysign_float" => |runtime, x, y| binary(runtime, x, y, f64::copysign),
    "caml_fmod_float" => |runtime, x, y| binary(runtime, x, y, libm::fmod),
    "caml_nextafter_float" => |runtime, x, y| binary(runtime, x, y, libm::nextafter),
    "%absfloat" => |runtime, x| unary(runtime, x, f64::abs),
    "caml_fma_float" => |runtime, x, y, z| {
        let addend = runtime.heap.float(z);
        binary(runtime, x, y, |x, y| x.mul_add(y, addend))
    },
    "caml_ldexp_float" => |runtime, x, power| unary(runtime, x, |x| libm::ldexp(x, power.as_int() as i32)),
    "caml_frexp_float" => |runtime, x| {
        let (fraction, power) = libm::frexp(runtime.heap.float(x));
        let pair = [runtime.heap.new_float(fraction), Value::int(power.into())];
        Ok(runtime.heap.new_block(0, &pair))
    },
    "caml_modf_float" => |runtime, x| {
        let (fraction, whole) = libm::modf(runtime.heap.float(x));
        let pair = [fraction, whole].map(|part| runtime.heap.new_float(part));
        Ok(runtime.heap.new_block(0, &pair))
    },
    "caml_signbit_float" => |runtime, x| Ok(Value::bool(runtime.heap.float(x).is_sign_negative())),
    "caml_classify_float" => |runtime, x| Ok(Value::int(match runtime.heap.float(x).classify() {
        FpCategory::Normal => 0,
        FpCategory::Subnormal => 1,
        FpCategory::Zero => 2,
        FpCategory::Infinite => 3,
        FpCategory::Nan => 4,
    })),
    "caml_float_of_string" => |runtime, text| match parse_float(runtime.heap.bytes(text)) {
        Some(float) => Ok(runtime.heap.new_float(float)),
        None => Err(Fault::failure("float_of_string")),
    },
    "mutop_string_of_float" => |runtime, x| {
        let text = string_of_float(runtime.heap.float(x));
        Ok(runtime.heap.new_string(text.as_bytes()))
    },
}

fn unary(runtime: &mut Runtime, x: Value, function: impl Fn(f64) -> f64) -> Result<Value, Fault> {
    let result = function(runtime.heap.float(x));
    Ok(runtime.heap.new_float(result))
}

fn binary(
    runtime: &mut Runtime,
    x: Value,
    y: Value,
    function: impl Fn(f64, f64) -> f64,
) -> Result<Value, Fault> {
    let y = runtime.heap.float(y);
    unary(runtime, x, |x| function(x, y))
}
