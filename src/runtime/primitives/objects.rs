//! Making objects. One starts with its methods and its identity, and its instance variables follow.

use crate::runtime::{Value, tag};

primitives! {
    "mutop_object_make" => |runtime, methods, size| {
        let mut fields = vec![Value::UNIT; size.as_int() as usize];
        (fields[0], fields[1]) = (methods, runtime.heap.new_identity());
        Ok(runtime.heap.new_block(tag::OBJECT, &fields))
    },
    "mutop_object_copy" => |runtime, original| {
        let mut fields = runtime.heap.fields(original).to_vec();
        fields[1] = runtime.heap.new_identity();
        Ok(runtime.heap.new_block(tag::OBJECT, &fields))
    },
}
