//! What can be told of an exception or a lazy value without knowing its type.

use crate::notation::escape::string_literal;
use crate::notation::number::string_of_float;
use crate::runtime::{Heap, Predefined, Value, View};

primitives! {
    "mutop_exception_name" => |runtime, exception| {
        Ok(runtime.heap.field(runtime.heap.exception_parts(exception).0, 0))
    },
    "mutop_exception_id" => |runtime, exception| {
        Ok(runtime.heap.field(runtime.heap.exception_parts(exception).0, 1))
    },
    "mutop_exception_text" => |runtime, exception| {
        let text = describe(&runtime.heap, exception);
        Ok(runtime.heap.new_string(&text))
    },
    "mutop_lazy_is_val" => |runtime, lazy| Ok(Value::bool(runtime.heap.forced(lazy).is_some())),
}

/// `Failure("text")`, with `_` for an argument that is no number or string.
pub fn describe(heap: &Heap, exception: Value) -> Vec<u8> {
    let (constructor, arguments) = heap.exception_parts(exception);
    let name = heap.bytes(heap.field(constructor, 0));
    let show = |&argument: &Value| match heap.view(argument) {
        // An effect is made like an exception.
        _ if constructor == heap.predefined(Predefined::Unhandled) => describe(heap, argument),
        View::Int(number) => number.to_string().into_bytes(),
        View::Float(float) => string_of_float(float).into_bytes(),
        View::String(text) => string_literal(text),
        _ => b"_".to_vec(),
    };
    if arguments.is_empty() {
        return name.to_vec();
    }
    let shown: Vec<Vec<u8>> = arguments.iter().map(show).collect();
    [name, b"(", &shown.join(&b", "[..]), b")"].concat()
}
