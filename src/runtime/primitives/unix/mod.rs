//! The primitives of `Unix`.
//!
//! Those that can fail answer with a `result`, whose error is a `Unix.error`. The library raises
//! `Unix_error`, since it knows the name of the call. A signal's handler runs in between.

pub mod files;
pub mod processes;
pub mod time;

use std::borrow::Cow;
use std::path::Path;
use std::time::Duration;

use crate::runtime::{Fault, Heap, Runtime, Value};
use crate::system::{self, Error, path_from_bytes};

primitives! {
    "mutop_unix_error_message" => |runtime, error| {
        Ok(runtime.heap.new_string(read_error(&runtime.heap, error).to_string().as_bytes()))
    },
    "mutop_unix_error_name" => |runtime, error| {
        Ok(runtime.heap.new_string(read_error(&runtime.heap, error).code().as_bytes()))
    },
}

fn read_error(heap: &Heap, error: Value) -> Error {
    match error.is_int() {
        true => Error::ALL[error.as_int() as usize],
        false => Error::Other(heap.field(error, 0).as_int() as i32),
    }
}

/// The outcome of `call`, as a `result`.
fn answer(
    runtime: &mut Runtime,
    call: impl FnOnce(&mut Runtime) -> system::Result<Value>,
) -> Result<Value, Fault> {
    // A signal that has come already would not cut short a wait.
    runtime.check_stop()?;
    let (tag, contents) = match call(runtime) {
        Ok(value) => (0, value),
        Err(Error::Other(number)) => (1, runtime.heap.new_block(0, &[Value::int(number.into())])),
        Err(error) => {
            (1, Value::int(Error::ALL.iter().take_while(|it| **it != error).count() as i64))
        }
    };
    Ok(runtime.heap.new_block(tag, &[contents]))
}

/// As [`answer`], for a call that gives nothing.
fn perform(
    runtime: &mut Runtime,
    call: impl FnOnce(&mut Runtime) -> system::Result<()>,
) -> Result<Value, Fault> {
    answer(runtime, |runtime| call(runtime).map(|()| Value::UNIT))
}

fn path(heap: &Heap, name: Value) -> Cow<'_, Path> {
    path_from_bytes(heap.bytes(name))
}

/// A negative time is none, and one too long to count is the longest.
fn duration(seconds: f64) -> Duration {
    Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX)
}

fn seconds(heap: &mut Heap, time: Duration) -> Value {
    heap.new_float(time.as_secs_f64())
}
