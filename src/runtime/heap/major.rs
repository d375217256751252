//! Major collection: mark the old space, then slide its live blocks together.
//!
//! Marking sets one bit for each live *word*. A block's new address is then the number of set bits
//! before it, which a table of running totals gives in constant time, so a single pass both moves
//! the blocks and corrects their pointers. The idea is from Kermany and Petrank, *The Compressor*
//! (2006). It needs no second space, and keeps blocks in the order in which they were promoted.

use std::sync::atomic::Ordering;

use super::{Exhausted, Heap, LEAST_GROWTH, NURSERY, distance};
use crate::runtime::{Value, tag};
use crate::text::interrupt;

impl Heap {
    /// Reclaims the old space's garbage. Gives up, harmlessly, if Ctrl-C is pressed while it marks.
    ///
    /// # Safety
    /// As for [`Heap::collect`], and the nursery must be empty.
    pub(super) unsafe fn collect_major(&mut self, stack: &mut [Value]) -> Result<(), Exhausted> {
        let used = self.old_words();
        let mut marks = Marks::new(self);
        // Past this size garbage must go, or a stream of interruptions could fill the region.
        let may_give_up = used < self.limit + self.limit / 2;
        let mut finished = true;
        self.for_each_root(stack, |root| {
            if finished && !root.is_int() {
                // SAFETY: roots are live values.
                finished = unsafe { marks.mark_from(*root, may_give_up, |_| {}) };
            }
        });
        if !finished {
            return Ok(());
        }
        let live: usize = marks.bits.iter().map(|bits| bits.count_ones() as usize).sum();
        // Moving everything to win a little is not worth the time.
        if used - live > used / 8 || self.stress {
            // SAFETY: the marks are complete.
            unsafe { self.compact(stack, marks) };
        }
        let growth = (live / 4 * 3 + stack.len() / 2).max(LEAST_GROWTH);
        let ceiling = self.limit.max(self.old_words() + self.limit / 8).min(2 * self.limit);
        self.major_threshold = (self.old_words() + growth).min(ceiling);
        let start = self.region.start();
        self.region
            .release(start.wrapping_add(self.major_threshold + growth), start.wrapping_add(used));
        if live > self.limit {
            // Look again soon: by then the exception has probably freed most of it.
            self.major_threshold = self.limit;
            return Err(Exhausted { is_hopeless: live > 2 * (self.limit + NURSERY) });
        }
        Ok(())
    }

    /// Slides the marked blocks to the start of the old space. `marks` must be complete.
    unsafe fn compact(&mut self, stack: &mut [Value], marks: Marks) {
        let (start, used) = (marks.start, self.old_words());
        let moves = Moves::new(marks);
        self.for_each_root(stack, |root| *root = moves.destination(*root));
        let mut next = start;
        let mut offset = 0;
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
                } else if moved != block {
                    next.copy_from(block.address(), header.words());
                }
                next = next.add(header.words());
                offset = found + header.words();
            }
        }
        self.old_next = next;
        self.scanned = next;
    }
}

/// One bit for each word of the old space.
pub(super) struct Marks {
    start: *mut i64,
    bits: Vec<u64>,
    /// The fields that are yet to be followed.
    pending: Vec<*const [Value]>,
}

impl Marks {
    pub(super) fn new(heap: &Heap) -> Marks {
        Marks {
            start: heap.region.start(),
            bits: vec![0; heap.old_words() / 64 + 2],
            pending: Vec::new(),
        }
    }

    pub(super) fn contains(&self, value: Value) -> bool {
        value.is_int() || self.is_marked(self.offset(value))
    }

    /// Marks all that a live, old value reaches, unless Ctrl-C is pressed and it `may_give_up`.
    pub(super) unsafe fn mark_from(
        &mut self,
        root: Value,
        may_give_up: bool,
        mut on_closure: impl FnMut(Value),
    ) -> bool {
        let interrupted = &**interrupt::flag();
        let mut fields = std::slice::from_ref(&root);
        loop {
            while let [value, rest @ ..] = fields {
                fields = rest;
                if self.contains(*value) {
                    continue;
                }
                // SAFETY: what a live block points to is live.
                let header = unsafe { value.header() };
                self.mark(self.offset(*value), header.words());
                if header.holds_values() {
                    if may_give_up && interrupted.load(Ordering::Relaxed) {
                        return false;
                    }
                    if !rest.is_empty() {
                        self.pending.push(rest);
                    }
                    if header.tag() == tag::CLOSURE {
                        on_closure(*value);
                    }
                    // SAFETY: the block holds values.
                    fields = unsafe { value.contents() };
                }
            }
            match self.pending.pop() {
                // SAFETY: these are fields of a live block.
                Some(rest) => fields = unsafe { &*rest },
                None => return true,
            }
        }
    }

    #[inline(always)]
    fn offset(&self, block: Value) -> usize {
        distance(self.start, block.address())
    }

    #[inline(always)]
    fn is_marked(&self, offset: usize) -> bool {
        self.bits[offset / 64] >> (offset % 64) & 1 == 1
    }

    #[inline(always)]
    fn mark(&mut self, offset: usize, words: usize) {
        let (index, first) = (offset / 64, offset % 64);
        if first + words < 64 {
            self.bits[index] |= ((1 << words) - 1) << first;
        } else {
            let end = offset + words;
            self.bits[index] |= u64::MAX << first;
            self.bits[index + 1..end / 64].fill(u64::MAX);
            self.bits[end / 64] |= (1 << (end % 64)) - 1;
        }
    }

    /// The first marked word from `offset` up to `end`.
    #[inline(always)]
    fn next_marked(&self, mut offset: usize, end: usize) -> Option<usize> {
        while offset < end {
            let bits = self.bits[offset / 64] >> (offset % 64);
            if bits != 0 {
                return Some(offset + bits.trailing_zeros() as usize);
            }
            offset = (offset / 64 + 1) * 64;
        }
        None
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
