//! Major collection: mark the old space, slide its live blocks together if that is worth it, and
//! decide when to look again.

use super::marks::Marks;
use super::region::CHUNK;
use super::{Exhausted, Heap, LEAST_GROWTH, NURSERY};
use crate::control::interrupt;
use crate::runtime::Value;

/// From this many words, a heap that was nearly all live may triple before the next collection.
const VAST: usize = 8 << 20;

impl Heap {
    /// Reclaims the old space's garbage. Ctrl-C unwinds out of it.
    ///
    /// # Safety
    /// As for [`Heap::collect`], and the nursery must be empty.
    pub(super) unsafe fn collect_major(&mut self, stack: &mut [Value]) -> Result<(), Exhausted> {
        let used = self.old_words();
        let mut marks = Marks::new(self);
        // SAFETY: roots are live values.
        unsafe {
            marks.mark_from(stack, |_| {});
            self.for_each_root(&mut [], |root| marks.mark_from(&[*root], |_| {}));
        }
        let live = marks.live_words();
        // Moving everything to win a little is not worth the time.
        let is_dense = used - live <= used / 8 && !self.stress;
        if !is_dense {
            // SAFETY: the marks are complete.
            unsafe { self.start_compaction(stack, marks) };
        }
        let growth = if is_dense && live >= VAST { 2 * live } else { live / 4 * 3 };
        let growth = (growth + stack.len() / 2).max(LEAST_GROWTH);
        let ceiling = self.limit.max(self.old_words() + self.limit / 8).min(2 * self.limit);
        self.major_threshold = match live > self.limit {
            // Look again soon: by then the exception has probably freed most of it.
            true => self.limit,
            false => (self.old_words() + growth).min(ceiling),
        };
        self.finish_compaction();
        if live > self.limit {
            return Err(Exhausted { is_hopeless: live > 2 * (self.limit + NURSERY) });
        }
        Ok(())
    }

    /// Gives back the memory of the first `used` words that won't be needed again soon.
    pub(super) fn release_up_to(&mut self, used: usize) {
        let kept = self.major_threshold + self.major_threshold.saturating_sub(self.old_words());
        let (start, kept) = (self.region.start(), kept.max(self.old_words()));
        for from in (kept.next_multiple_of(CHUNK)..used).step_by(CHUNK) {
            self.region.release(start.wrapping_add(from), start.wrapping_add(from + CHUNK));
            interrupt::poll();
        }
    }
}
