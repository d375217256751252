//! Structural comparison of small values, which most are, without the general traversal.
//!
//! Each unsafe function requires live values.

use std::cmp::Ordering;

use super::Machine;
use crate::runtime::primitives::{self, Order};
use crate::runtime::{Fault, Value, tag};

/// The most blocks that are looked into before the general traversal starts afresh.
const MOST_BLOCKS: u32 = 200;
/// The most bytes or fields in each.
const MOST_LENGTH: usize = 256;

impl Machine {
    /// The order of two values. `None` leaves a fault.
    #[inline(never)]
    pub(super) unsafe fn order_blocks(
        &mut self,
        left: Value,
        right: Value,
        sort: Order,
    ) -> Option<Option<Ordering>> {
        // SAFETY: the module's requirement.
        match unsafe { order_quickly(left, right, sort, &mut { MOST_BLOCKS }) } {
            Some(order) => Some(Some(order)),
            None => self.order_anything(left, right, sort),
        }
    }

    #[inline(never)]
    fn order_anything(
        &mut self,
        left: Value,
        right: Value,
        sort: Order,
    ) -> Option<Option<Ordering>> {
        // It can take long, so Ctrl-C must not wait for the interpreter's fuel to run out.
        let order = match self.runtime.stop.is_raised() {
            true => Err(Fault::Interrupted),
            false => primitives::compare(&self.runtime, left, right, sort),
        };
        order.map_err(|fault| self.fault = Some(fault)).ok()
    }
}

/// None at anything rare: a NaN, a lazy value, a function, an exception, or great size.
#[inline(always)]
unsafe fn order_quickly(
    left: Value,
    right: Value,
    sort: Order,
    fuel: &mut u32,
) -> Option<Ordering> {
    if Value(left.0 & right.0).is_int() {
        return Some(left.0.cmp(&right.0));
    }
    // SAFETY: the tags say what the blocks hold.
    unsafe {
        if left.is_int() || right.is_int() {
            let block = if left.is_int() { right } else { left };
            return (block.header().tag() != tag::FORWARD)
                .then(|| right.is_int().cmp(&left.is_int()));
        }
        if left == right && sort == Order::Total {
            return Some(Ordering::Equal);
        }
        match (left.header().tag(), right.header().tag()) {
            (tag::STRING, tag::STRING) => order_strings(left, right),
            (tag::FLOAT, tag::FLOAT) => left.float().partial_cmp(&right.float()),
            (..tag::FORCING, ..tag::FORCING) => order_fields(left, right, sort, fuel),
            _ => None,
        }
    }
}

unsafe fn order_fields(left: Value, right: Value, sort: Order, fuel: &mut u32) -> Option<Ordering> {
    // SAFETY: both are blocks of values, and fields are read only if they have as many.
    unsafe {
        let (ours, theirs) = (left.header(), right.header());
        if ours != theirs {
            return Some((ours.tag(), ours.length()).cmp(&(theirs.tag(), theirs.length())));
        }
        *fuel = fuel.checked_sub(1).filter(|_| ours.length() <= MOST_LENGTH)?;
        for index in 0..ours.length() {
            let order = order_quickly(left.field(index), right.field(index), sort, fuel)?;
            if order.is_ne() {
                return Some(order);
            }
        }
        Some(Ordering::Equal)
    }
}

/// Compares eight bytes at a time.
#[inline(always)]
unsafe fn order_strings(left: Value, right: Value) -> Option<Ordering> {
    // SAFETY: a string takes up whole words. What follows its last byte is never looked at.
    unsafe {
        let lengths = [left.header().length(), right.header().length()];
        let common = lengths[0].min(lengths[1]);
        for index in 0..common.min(MOST_LENGTH).div_ceil(8) {
            let word = |string: Value| u64::from_be(string.field(index).0 as u64);
            let (ours, theirs) = (word(left), word(right));
            if ours != theirs {
                let first_different = 8 * index + (ours ^ theirs).leading_zeros() as usize / 8;
                if first_different < common {
                    return Some(ours.cmp(&theirs));
                }
            }
        }
        (common <= MOST_LENGTH).then(|| lengths[0].cmp(&lengths[1]))
    }
}
