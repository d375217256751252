//! The step and the seeding of `Random`'s generator: L64X128, from Steele and Vigna's *LXM: better
//! splittable pseudorandom number generators* (2021).

use crate::runtime::{BoxedKind, Value};

primitives! {
    "caml_lxm_next" => |runtime, state| {
        let (words, _) = runtime.heap.bytes_mut(state).as_chunks_mut();
        let mut state = std::array::from_fn(|index| u64::from_le_bytes(words[index]));
        let drawn = step(&mut state);
        words.copy_from_slice(&state.map(u64::to_le_bytes));
        Ok(runtime.heap.new_boxed_int(BoxedKind::Int64, drawn.cast_signed()))
    },
    "caml_sys_random_seed" => |runtime, _| {
        let seed = [(); 2].map(|()| Value::int(runtime.world.system.entropy().cast_signed()));
        Ok(runtime.heap.new_array(&seed))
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
