//! Sliding the live blocks of the old space together.
//!
//! A block's new address is the number of marked words before it, which a table of running totals
//! gives in constant time, so a single pass both moves the blocks and corrects their pointers. The
//! idea is from Kermany and Petrank, *The Compressor* (2006). It needs no second space, and keeps
//! blocks in the order in which they were promoted.
//!
//! The pass can't be undone, but it can wait. Ctrl-C leaves it where it stands, with the roots
//! corrected and the heap unreadable, and [`Heap::finish_compaction`] takes it up again.

use super::marks::Marks;
use super::{Header, Heap};
use crate::control::interrupt::{self, PIECE};
use crate::runtime::{Value, tag};

pub(super) struct Compaction {
    moves: Moves,
    /// The offset of the next word to read, and of the end of the old space as it was.
    offset: usize,
    used: usize,
    /// The next word to write.
    next: *mut i64,
    /// The words of the current block that are yet to be moved, and whether they are values.
    rest: (usize, bool),
    /// Lazy values whose forcing was abandoned while the heap was unreadable.
    abandoned: Vec<Value>,
}

impl Heap {
    /// Corrects the roots, and leaves the heap unreadable. `marks` must be complete.
    pub(super) unsafe fn start_compaction(&mut self, stack: &mut [Value], marks: Marks) {
        let (next, used, live) = (marks.start, self.old_words(), marks.live_words());
        let moves = Moves::new(marks);
        self.for_each_root(stack, |root| *root = moves.destination(*root));
        let (rest, abandoned) = Default::default();
        self.compaction = Some(Compaction { moves, offset: 0, used, next, rest, abandoned });
        self.old_next = next.wrapping_add(live);
        self.scanned = self.old_next;
        self.readable = next..next;
    }

    /// Makes the heap readable again, if Ctrl-C cut a compaction short. Ctrl-C can do so again.
    pub fn finish_compaction(&mut self) {
        let Some(compaction) = &mut self.compaction else { return };
        // SAFETY: nothing has touched the old space since the marks were made.
        while unsafe { compaction.advance() } {
            interrupt::poll();
        }
        let (used, abandoned) = (compaction.used, std::mem::take(&mut compaction.abandoned));
        self.compaction = None;
        self.readable = self.region.start()..self.region.end();
        // SAFETY: these are lazy values, at the addresses that they have now.
        abandoned.into_iter().for_each(|lazy| unsafe { self.abandon_forcing(lazy) });
        self.release_up_to(used);
    }

    /// Lets a lazy value that was being forced be forced again.
    ///
    /// # Safety
    /// It must have been read from a root.
    pub(in crate::runtime) unsafe fn abandon_forcing(&mut self, lazy: Value) {
        match &mut self.compaction {
            Some(compaction) => compaction.abandoned.push(lazy),
            // SAFETY: the caller's promise.
            None => unsafe { lazy.set_header(Header::new(tag::LAZY, 1)) },
        }
    }
}

impl Compaction {
    /// Moves a piece of the heap. Tells whether there is more.
    unsafe fn advance(&mut self) -> bool {
        let (moves, start) = (&self.moves, self.moves.marks.start);
        let (mut offset, mut next, (mut rest, mut holds_values)) =
            (self.offset, self.next, self.rest);
        let pause = offset + PIECE;
        while offset < pause {
            // SAFETY: a marked word that follows a block or a gap starts a live block, and blocks
            // only move down, so copying upwards from the header overwrites nothing unread.
            unsafe {
                if rest == 0 {
                    let Some(found) = moves.marks.next_marked(offset, self.used) else {
                        return false;
                    };
                    let header = Value::at(start.add(found)).header();
                    Value::at(next).set_header(header);
                    (rest, holds_values) = (header.words() - 1, header.holds_values());
                    (offset, next) = (found + 1, next.add(1));
                }
                let (from, count) = (start.add(offset), rest.min(PIECE));
                if holds_values {
                    for index in 0..count {
                        *next.add(index) = moves.destination(Value(*from.add(index))).0;
                    }
                } else if from != next {
                    next.copy_from(from, count);
                }
                (offset, next, rest) = (offset + count, next.add(count), rest - count);
            }
        }
        (self.offset, self.next, self.rest) = (offset, next, (rest, holds_values));
        true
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
