//! What `Gc.stat` tells. All sizes are in words.

use super::{Heap, NURSERY, distance};

#[derive(Clone, Copy, Default)]
pub struct Statistics {
    /// Allocated in the nursery.
    pub young: usize,
    /// Moved from there to the old space.
    pub promoted: usize,
    /// Allocated in the old space from the start.
    pub direct: usize,
    pub minor_collections: usize,
    pub major_collections: usize,
    pub compactions: usize,
    /// The size of the old space, now and at its largest.
    pub size: usize,
    pub peak: usize,
    /// The part of that which the last major collection found dead, and left where it was.
    pub garbage: usize,
    pub free_in_nursery: usize,
}

impl Heap {
    pub fn statistics(&self) -> Statistics {
        let (young, size) = (distance(self.nursery, self.next), self.old_words());
        Statistics {
            young: self.counts.young + young,
            minor_collections: self.collections as usize,
            size,
            peak: self.counts.peak.max(size),
            free_in_nursery: NURSERY.saturating_sub(young),
            ..self.counts
        }
    }
}
