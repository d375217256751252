//! The Rust functions that native code calls. None of them collects, runs OCaml code or unwinds.
//!
//! Each requires that native code passes it the machine, and live values of the right kinds.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::runtime::bytecode::Instruction;
use crate::runtime::machine::Machine;
use crate::runtime::machine::threading::Threaded;
use crate::runtime::primitives::Order;
use crate::runtime::{Primitive, Value};

/// What `order` gives, beside -1, 0 and 1.
pub const UNORDERED: i64 = 2;
pub const FAILED: i64 = 3;

/// A primitive on floats that native code performs without boxing them.
#[derive(Clone, Copy)]
pub enum FloatFunction {
    SquareRoot,
    Absolute,
    Unary(extern "C" fn(f64) -> f64),
    Binary(extern "C" fn(f64, f64) -> f64),
}

impl FloatFunction {
    pub fn named(name: &str) -> Option<FloatFunction> {
        macro_rules! method {
            ($arity:ident, $method:ident $(, $other:ident)?) => {{
                extern "C" fn function(x: f64 $(, $other: f64)?) -> f64 {
                    x.$method($($other)?)
                }
                FloatFunction::$arity(function)
            }};
        }
        Some(match name {
            "caml_sqrt_float" => FloatFunction::SquareRoot,
            "%absfloat" => FloatFunction::Absolute,
            "caml_exp_float" => method!(Unary, exp),
            "caml_log_float" => method!(Unary, ln),
            "caml_sin_float" => method!(Unary, sin),
            "caml_cos_float" => method!(Unary, cos),
            "caml_tan_float" => method!(Unary, tan),
            "caml_atan_float" => method!(Unary, atan),
            "caml_tanh_float" => method!(Unary, tanh),
            "caml_floor_float" => method!(Unary, floor),
            "caml_ceil_float" => method!(Unary, ceil),
            "caml_power_float" => method!(Binary, powf, y),
            "caml_atan2_float" => method!(Binary, atan2, y),
            "caml_hypot_float" => method!(Binary, hypot, y),
            _ => return None,
        })
    }
}

/// Does `work`, or gives `failure` and keeps its panic for when the native frames have gone.
#[inline(always)]
fn guarded(machine: &mut Machine, failure: i64, work: impl FnOnce(&mut Machine) -> i64) -> i64 {
    catch_unwind(AssertUnwindSafe(|| work(machine))).unwrap_or_else(|payload| {
        machine.native.panic = Some(payload);
        failure
    })
}

/// Calls a primitive on the machine's `operands`. Gives 0 if the interpreter must take over: to act
/// on a fault, or to deliver the result and then collect or handle a signal.
pub extern "C" fn primitive(machine: &mut Machine, primitive: &Primitive, count: usize) -> i64 {
    guarded(machine, 0, |machine| {
        let runtime = &mut machine.runtime;
        match (primitive.run)(runtime, &machine.native.operands[..count]) {
            Ok(result) if !runtime.heap.wants_collection() && !runtime.stop.is_raised() => {
                return result.0;
            }
            Ok(result) => machine.native.result = result.0,
            Err(fault) => machine.fault = Some(fault),
        }
        0
    })
}

/// The order of two values that are not both integers.
pub unsafe extern "C" fn order<const IS_TOTAL: bool>(
    machine: &mut Machine,
    left: Value,
    right: Value,
) -> i64 {
    let sort = if IS_TOTAL { Order::Total } else { Order::Partial };
    // SAFETY: the module's requirement.
    guarded(machine, FAILED, |machine| match unsafe { machine.order_blocks(left, right, sort) } {
        Some(Some(order)) => order as i64,
        Some(None) => UNORDERED,
        None => FAILED,
    })
}

pub extern "C" fn box_float(machine: &mut Machine, bits: u64) -> Value {
    machine.runtime.heap.new_float(f64::from_bits(bits))
}

/// Does the work of `GetGlobal`, `SetGlobal` or `SwitchString`, which gives its target.
pub unsafe extern "C" fn look_up(
    machine: &mut Machine,
    threaded: &Threaded,
    operand: Value,
) -> i64 {
    let heap = &mut machine.runtime.heap;
    match threaded.instruction {
        Instruction::GetGlobal { global, .. } => heap.global(global).unwrap_or(Value::UNIT).0,
        Instruction::SetGlobal { global, .. } => {
            heap.set_global(global, operand);
            Value::UNIT.0
        }
        Instruction::SwitchString { target, ref table, .. } => {
            // SAFETY: the module's requirement.
            i64::from(*table.get(unsafe { operand.contents::<u8>() }).unwrap_or(&target))
        }
        _ => unreachable!("native code does the others itself"),
    }
}

/// Adds to the backtrace of the exception that the `try` of this `PushTrap` is catching.
pub extern "C" fn note_caught(machine: &mut Machine, trap: &Threaded) -> i64 {
    if machine.note_native_raise() {
        machine.runtime.backtrace.end(trap.place);
    }
    0
}
