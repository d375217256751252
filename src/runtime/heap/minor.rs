//! Minor collection: Cheney's copying algorithm (*A nonrecursive list compacting algorithm*,
//! 1970), with the end of the old space as its queue.

use super::{Header, Heap, LARGE, NURSERY, distance};
use crate::runtime::{Value, tag};

impl Heap {
    /// Moves the nursery's live blocks to the old space.
    ///
    /// # Safety
    /// As for [`Heap::collect`].
    pub(super) unsafe fn collect_minor(&mut self) {
        let room = distance(self.old_next, self.nursery);
        assert!(
            distance(self.nursery, self.next) + LARGE < room,
            "the heap is far beyond its limit"
        );
        let mut copier = Copier { nursery: self.nursery, next: self.old_next };
        let mut stack_words = 0;
        // SAFETY: by the heap's invariant these are all the words that point into the nursery,
        // and the old space has room for all that it holds.
        unsafe {
            self.stacks.drain_changes(|slot| {
                stack_words += 1;
                copier.promote(slot);
            });
            self.remembered.drain().iter().for_each(|&slot| copier.promote(slot));
            for global in self.recent_globals.drain(..) {
                self.globals[global.0 as usize].iter_mut().for_each(|slot| copier.promote(slot));
            }
            let mut scan = self.scanned;
            while scan < copier.next {
                let block = Value::at(scan);
                let header = block.header();
                if header.holds_values() {
                    (0..header.length()).for_each(|index| copier.promote(block.slot(index)));
                }
                scan = scan.add(header.words());
            }
        }
        self.counts.young += distance(self.nursery, self.next);
        self.counts.promoted += distance(self.old_next, copier.next);
        // A larger nursery gives data longer to die, and deep calls longer to return.
        if distance(self.old_next, copier.next) + stack_words > self.nursery_words / 100 {
            self.nursery_words = NURSERY.min(2 * self.nursery_words);
        }
        self.old_next = copier.next;
        self.scanned = copier.next;
    }
}

struct Copier {
    nursery: *mut i64,
    next: *mut i64,
}

impl Copier {
    /// Makes `slot` point to the old copy of its block, copying the block if this is the first
    /// pointer to it. `slot` must hold a live value.
    #[inline(always)]
    unsafe fn promote(&mut self, slot: *mut Value) {
        // SAFETY: a young block starts with its header, or with the address of its copy.
        unsafe {
            let mut block = *slot;
            while !block.is_int() && block.address() >= self.nursery {
                let header = block.header();
                if header.0 & 1 == 0 {
                    *slot = Value(header.0);
                    return;
                }
                if header.tag() == tag::FORWARD && can_stand_for_its_lazy(block.field(0)) {
                    block = block.field(0);
                    *slot = block;
                    continue;
                }
                let (copy, words) = (self.next, header.words());
                if words <= 4 {
                    // A fixed size is quicker, and both spaces have slack after their last block.
                    copy.cast::<[i64; 4]>().write(block.address().cast::<[i64; 4]>().read());
                } else if words <= 8 {
                    copy.cast::<[i64; 8]>().write(block.address().cast::<[i64; 8]>().read());
                } else {
                    copy.copy_from_nonoverlapping(block.address(), words);
                }
                self.next = copy.add(words);
                block.set_header(Header(copy as i64));
                *slot = Value::at(copy);
                return;
            }
        }
    }
}

/// Whether the result of a lazy value can replace it: not if it would be taken for a lazy value
/// itself, nor if it would make an array of lazy values look like one of floats.
unsafe fn can_stand_for_its_lazy(result: Value) -> bool {
    if result.is_int() {
        return true;
    }
    // SAFETY: the result is live, though it may have been copied already.
    let header = unsafe {
        let header = result.header();
        if header.0 & 1 == 0 { Value(header.0).header() } else { header }
    };
    !matches!(header.tag(), tag::FORWARD | tag::LAZY | tag::FORCING | tag::FLOAT)
}
