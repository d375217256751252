//! `Gc`, `Weak` and `Ephemeron`.

use crate::runtime::{Fault, Finalising, Runtime, Value, View, tag};

primitives! {
    "mutop_ephemeron_create" => |runtime, keys| runtime.heap.new_ephemeron(keys.as_int() as usize),
    // Slot 0 is the datum, and the keys follow.
    "mutop_ephemeron_get" => |runtime, ephemeron, slot| {
        let found = runtime.heap.weak_slot(ephemeron, slot.as_int() as usize);
        Ok(found.map_or(Value::UNIT, |value| runtime.heap.new_block(0, &[value])))
    },
    "mutop_ephemeron_set" => |runtime, ephemeron, slot, option| {
        let value = (!option.is_int()).then(|| runtime.heap.field(option, 0));
        runtime.heap.set_weak_slot(ephemeron, slot.as_int() as usize, value);
        Ok(Value::UNIT)
    },

    "mutop_gc_finalise" => |runtime, action, value| finalise(runtime, action, value, Finalising::WithValue),
    "mutop_gc_finalise_last" => |runtime, action, value| finalise(runtime, action, value, Finalising::Last),
    "mutop_gc_set_finalising" => |runtime, run_due| {
        runtime.world.finalising = Some(runtime.heap.keep(run_due));
        Ok(Value::UNIT)
    },
    "mutop_gc_take_due" => |runtime, _| Ok(match runtime.heap.take_due_finaliser() {
        Some(call) => runtime.heap.new_block(0, &call),
        None => Value::UNIT,
    }),
    // Mirrors `counts` of `gc.ml`.
    "mutop_gc_counts" => |runtime, _| {
        let it = runtime.heap.statistics();
        let counts = [
            it.young, it.promoted, it.direct, it.minor_collections, it.major_collections,
            it.compactions, it.size, it.peak, it.garbage, it.free_in_nursery,
        ];
        Ok(runtime.heap.new_block(0, &counts.map(|count| Value::int(count as i64))))
    },
}

/// A float or a lazy value has no lasting identity, since the machine may unbox or skip it.
fn finalise(
    Runtime { heap, stop, .. }: &mut Runtime,
    action: Value,
    value: Value,
    how: Finalising,
) -> Result<Value, Fault> {
    if let View::Int(_) | View::Float(_) | View::Block(tag::LAZY | tag::FORCING | tag::FORWARD, _) =
        heap.view(value)
    {
        return Err(Fault::invalid_argument("Gc.finalise"));
    }
    heap.add_finaliser(action, value, how, stop);
    Ok(Value::UNIT)
}
