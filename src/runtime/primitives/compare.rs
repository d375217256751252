//! Structural comparison, on an explicit stack.

use std::cmp::Ordering;

use crate::runtime::{Fault, Predefined, Runtime, Value, View, tag};

/// The nesting at which values are taken to be cyclic, as in OCaml.
const DEPTH_LIMIT: usize = 1 << 20;

/// What becomes of a NaN.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// That of `compare`: a NaN equals itself, and comes before every other float.
    Total,
    /// That of `=` and `<`: a NaN leaves the values unordered.
    Partial,
}

/// Structural order, which is `None` for values that are unordered.
pub fn compare(
    runtime: &Runtime,
    left: Value,
    right: Value,
    sort: Order,
) -> Result<Option<Ordering>, Fault> {
    // The fields still to compare: those of the current blocks, and of the blocks around them.
    let (mut lefts, mut rights): (&[Value], &[Value]) = (&[left], &[right]);
    let mut pending = Vec::new();
    loop {
        let ([left, more_lefts @ ..], [right, more_rights @ ..]) = (lefts, rights) else {
            let Some(outer) = pending.pop() else { return Ok(Some(Ordering::Equal)) };
            (lefts, rights) = outer;
            continue;
        };
        (lefts, rights) = (more_lefts, more_rights);
        if left == right && (sort == Order::Total || left.is_int()) {
            continue;
        }
        let order = match (forwarded(runtime, *left)?, forwarded(runtime, *right)?) {
            (View::Block(tag::OBJECT, left), View::Block(tag::OBJECT, right)) => {
                Some(left[1].as_int().cmp(&right[1].as_int()))
            }
            (View::Block(tag::CONTINUATION, _), View::Block(tag::CONTINUATION, _)) => {
                return Err(Fault::invalid_argument("compare: continuation value"));
            }
            (View::Block(left_tag, left), View::Block(right_tag, right)) => {
                let order = (left_tag, left.len()).cmp(&(right_tag, right.len()));
                if order.is_eq() {
                    runtime.check_stop()?;
                    if !lefts.is_empty() {
                        pending.push((lefts, rights));
                    }
                    if pending.len() >= DEPTH_LIMIT {
                        return Err(Fault::Predefined(Predefined::OutOfMemory));
                    }
                    (lefts, rights) = (left, right);
                }
                Some(order)
            }
            (View::Closure, View::Closure) => {
                return Err(Fault::invalid_argument("compare: functional value"));
            }
            (View::Abstract, View::Abstract) => {
                return Err(Fault::invalid_argument("compare: abstract value"));
            }
            (left, right) => compare_flat(left, right, sort),
        };
        if order != Some(Ordering::Equal) {
            return Ok(order);
        }
    }
}

/// A value as it would be if the collector had replaced forced lazy values by their results.
#[inline(always)]
pub(super) fn forwarded(runtime: &Runtime, value: Value) -> Result<View<'_>, Fault> {
    let mut view = runtime.heap.view(value);
    while let View::Block(tag::FORWARD, &[result]) = view {
        runtime.check_stop()?;
        view = runtime.heap.view(result);
    }
    Ok(view)
}

/// The order of two values that don't both have fields.
#[inline]
fn compare_flat(left: View, right: View, sort: Order) -> Option<Ordering> {
    match (left, right) {
        (View::Int(left), View::Int(right))
        | (View::BoxedInt(_, left), View::BoxedInt(_, right)) => Some(left.cmp(&right)),
        (View::String(left), View::String(right)) => Some(left.cmp(right)),
        (View::Float(left), View::Float(right)) => compare_floats(left, right, sort),
        (View::FloatArray(left), View::FloatArray(right)) => {
            let elements = left.iter().zip(right).map(|(&x, &y)| compare_floats(x, y, sort));
            std::iter::once(Some(left.len().cmp(&right.len())))
                .chain(elements)
                .find(|&order| order != Some(Ordering::Equal))
                .unwrap_or(Some(Ordering::Equal))
        }
        _ => Some(rank(left).cmp(&rank(right))),
    }
}

fn compare_floats(left: f64, right: f64, sort: Order) -> Option<Ordering> {
    left.partial_cmp(&right)
        .or_else(|| (sort == Order::Total).then(|| right.is_nan().cmp(&left.is_nan())))
}

/// Integers come before blocks, and blocks in the order of their tags.
fn rank(view: View) -> Option<u8> {
    match view {
        View::Int(_) => None,
        View::Block(tag, _) => Some(tag),
        View::Closure => Some(tag::CLOSURE),
        View::Abstract => Some(tag::ABSTRACT),
        View::String(_) => Some(tag::STRING),
        View::Float(_) => Some(tag::FLOAT),
        View::FloatArray(_) => Some(tag::FLOAT_ARRAY),
        View::BoxedInt(..) => Some(tag::BOXED_INT),
    }
}
