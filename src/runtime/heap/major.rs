//! Major collection: mark the old space, slide its live blocks together if that is worth it, and
//! decide when to look again.

use super::marks::Marks;
use super::{Exhausted, Heap, LEAST_GROWTH};

/// From this many words, a heap that was nearly all live may triple before the next collection.
const VAST: usize = 8 << 20;
/// How many collections in a row may find too much data before the program is stopped. A loop that
/// catches `Out_of_memory` and keeps its data would otherwise never end.
const CHANCES: u32 = 3;

impl Heap {
    /// Reclaims the old space's garbage.
    ///
    /// # Safety
    /// As for [`Heap::collect`], and the nursery must be empty.
    pub(super) unsafe fn collect_major(&mut self) -> Result<(), Exhausted> {
        let used = self.old_words();
        let mut marks = Marks::new(self);
        // SAFETY: roots are live values.
        unsafe {
            self.stacks.running.iter().for_each(|&stack| marks.add_stacks(Some(stack)));
            self.for_each_root(|root| marks.mark_from(&[*root], |_| {}));
            self.cells.settle(&mut marks);
        }
        self.stacks.sweep(&marks.reached_stacks);
        let live = marks.live_words();
        // Moving everything to win a little is not worth the time.
        let is_dense = used - live <= used / 8 && used <= self.limit && !self.stress;
        if !is_dense {
            // SAFETY: the marks are complete.
            unsafe { self.compact(marks) };
            self.counts.compactions += 1;
        }
        self.counts.major_collections += 1;
        (self.counts.peak, self.counts.garbage) =
            (self.counts.peak.max(used), self.old_words() - live);
        let (stacks, charged) = (self.stacks.words, live + self.stacks.charged_words());
        let room = self.limit.saturating_sub(charged).max(self.limit / 8);
        self.stacks_threshold = stacks + (stacks + live).max(LEAST_GROWTH).min(room);
        if charged > self.limit {
            // Look again at once: by then the exception has probably freed most of it.
            self.major_threshold = self.limit;
            self.overruns += 1;
            self.has_hit_limit.set(true);
            return Err(if self.overruns > CHANCES { Exhausted::Again } else { Exhausted::Once });
        }
        self.overruns = 0;
        let growth = if is_dense && live >= VAST { 2 * live } else { live / 4 * 3 };
        let growth = (growth + stacks / 4).max(LEAST_GROWTH);
        let ceiling = self.limit.max(self.old_words() + self.limit / 8);
        self.major_threshold = (self.old_words() + growth).min(ceiling);
        // Keep the memory that the next two collections are likely to need.
        self.region.release(2 * self.major_threshold - self.old_words()..used);
        Ok(())
    }
}
