//! Sliding the live blocks of the old space together.
//!
//! A block's new address is the number of marked words before it, which a table of running totals
//! gives in constant time, so a single pass both moves the blocks and corrects their pointers. The
//! idea is from Kermany and Petrank, *The Compressor* (2006). It needs no second space, and keeps
//! blocks in the order in which they were promoted.

use super::Heap;
use super::marks::Marks;
use crate::runtime::Value;

impl Heap {
    /// # Safety
    /// `marks` must be complete, and the nursery empty.
    pub(super) unsafe fn compact(&mut self, marks: Marks) {
        let (start, used) = (marks.start, self.old_words());
        let moves = Moves::new(marks);
        self.for_each_root(|root| *root = moves.destination(*root));
        self.stacks.for_each_value(|value| *value = moves.destination(*value));
        // SAFETY: the cells that are left are live, and have not moved yet.
        unsafe { self.cells.for_each_value(|value| *value = moves.destination(*value)) };
        let (mut offset, mut next) = (0, start);
        while let Some(found) = moves.marks.next_marked(offset, used) {
            // SAFETY: a marked word that follows a block or a gap starts a live block, and blocks
            // only move down, so copying upwards from the header overwrites nothing unread.
            unsafe {
                let (block, moved) = (Value::at(start.add(found)), Value::at(next));
                let header = block.header();
                if header.holds_values() {
                    moved.set_header(header);
                    for index in 0..header.length() {
                        *moved.slot(index) = moves.destination(block.field(index));
                    }
                } else if block != moved {
                    next.copy_from(block.address(), header.words());
                }
                (offset, next) = (found + header.words(), next.add(header.words()));
            }
        }
        (self.old_next, self.scanned) = (next, next);
    }
}

/// Where each live block is going.
struct Moves {
    marks: Marks,
    /// For each word of `marks.bits`, the number of bits set before it.
    totals: Vec<usize>,
    /// Everything below this address is live, and stays where it is.
    settled: *mut i64,
}

impl Moves {
    fn new(marks: Marks) -> Moves {
        let running = |total: &mut usize, bits: &u64| {
            Some(std::mem::replace(total, *total + bits.count_ones() as usize))
        };
        let totals = marks.bits.iter().scan(0, running).collect();
        let full = marks.bits.iter().take_while(|&&bits| bits == u64::MAX).count();
        Moves { settled: marks.start.wrapping_add(full * 64), marks, totals }
    }

    #[inline(always)]
    fn destination(&self, value: Value) -> Value {
        if value.is_int() || value.address() < self.settled {
            return value;
        }
        let offset = self.marks.offset(value);
        let before = self.marks.bits[offset / 64] & ((1 << (offset % 64)) - 1);
        let moved = self.totals[offset / 64] + before.count_ones() as usize;
        Value::at(self.marks.start.wrapping_add(moved))
    }
}
