//! The step and the seeding of `Random`'s generator: L64X128, from Steele and Vigna's *LXM: better
//! splittable pseudorandom number generators* (2021).

use std::hash::{BuildHasher, RandomState};

use crate::control::interrupt;
use crate::runtime::{BoxedKind, Value};

primitives! {
    "caml_lxm_next" => |runtime, state| {
        let (words, _) = runtime.heap.bytes_mut(state).as_chunks_mut();
        let mut state = std::array::from_fn(|index| u64::from_le_bytes(words[index]));
        let drawn = step(&mut state);
        words.copy_from_slice(&state.map(u64::to_le_bytes));
        Ok(runtime.heap.new_boxed_int(BoxedKind::Int64, drawn.cast_signed()))
    },
    "mutop_md5" => |runtime, text| {
        let mut digest = md5::Context::new();
        interrupt::chunks(runtime.heap.bytes(text)).for_each(|chunk| digest.consume(chunk));
        Ok(runtime.heap.new_string(&digest.finalize().0))
    },
    // Rust keys each `RandomState` from the operating system's entropy.
    "caml_sys_random_seed" => |runtime, _| {
        let keyed = RandomState::new();
        Ok(runtime.heap.new_array(&[0, 1].map(|n| Value::int(keyed.hash_one(n).cast_signed()))))
    },
}

/// Mixes the sum of a linear congruential and a xoroshiro generator, and advances both.
fn step([addend, linear, x0, x1]: &mut [u64; 4]) -> u64 {
    let mix = |word: u64| (word ^ (word >> 32)).wrapping_mul(0xdaba_0b6e_b093_22e3);
    let mixed = mix(mix(linear.wrapping_add(*x0)));
    *linear = linear.wrapping_mul(0xd134_2543_de82_ef95).wrapping_add(*addend);
    let both = *x0 ^ *x1;
    (*x0, *x1) = (x0.rotate_left(24) ^ both ^ (both << 16), both.rotate_left(37));
    mixed ^ (mixed >> 32)
}
