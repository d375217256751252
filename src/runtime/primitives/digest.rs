//! The hash functions of `Digest`.

primitives! {
    "mutop_md5" => |runtime, text| {
        let digest = md5::compute(runtime.heap.bytes(text));
        Ok(runtime.heap.new_string(&digest.0))
    },
    "mutop_blake2b" => |runtime, length, text| {
        let mut parameters = blake2b_simd::Params::new();
        let digest = parameters.hash_length(length.as_int() as usize).hash(runtime.heap.bytes(text));
        Ok(runtime.heap.new_string(digest.as_bytes()))
    },
}
