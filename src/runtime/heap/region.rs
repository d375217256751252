//! Address space reserved up front, which costs nothing until it is touched.

use std::ops::Range;

use crate::system::{Reservation, System};

/// A zero-filled range of words that never moves.
pub struct Region {
    start: *mut i64,
    words: usize,
    reservation: Box<dyn Reservation>,
}

/// The unit in which memory is reserved and given back, in words.
const CHUNK: usize = 1 << 16;

impl Region {
    /// Reserves `size(limit)` words, halving `limit` until the system agrees. Gives the limit that
    /// it settled on.
    pub fn reserve_up_to(
        system: &dyn System,
        mut limit: usize,
        size: impl Fn(usize) -> usize,
    ) -> (Region, usize) {
        loop {
            let words = size(limit).next_multiple_of(CHUNK);
            match words.checked_mul(8).and_then(|bytes| system.reserve(bytes)) {
                Some(reservation) => {
                    let start = reservation.start().cast::<i64>().as_ptr();
                    start.expose_provenance();
                    return (Region { start, words, reservation }, limit);
                }
                None if limit > CHUNK => limit /= 2,
                None => std::alloc::handle_alloc_error(std::alloc::Layout::new::<i64>()),
            }
        }
    }

    #[inline(always)]
    pub fn start(&self) -> *mut i64 {
        self.start
    }

    #[inline(always)]
    pub fn end(&self) -> *mut i64 {
        self.start.wrapping_add(self.words)
    }

    /// Says that the words at these offsets will be filled from the first up, if at all.
    pub fn expect_use(&mut self, words: Range<usize>) {
        self.reservation.expect_use(words.start * 8..words.end / CHUNK * CHUNK * 8);
    }

    /// Gives the memory of the words at these offsets back to the system. Their contents are lost.
    pub fn release(&mut self, words: Range<usize>) {
        let (from, to) = (words.start.div_ceil(CHUNK), words.end.min(self.words) / CHUNK);
        if from < to {
            self.reservation.release(from * CHUNK * 8..to * CHUNK * 8);
        }
    }
}
