//! The checks of stress mode, which turn a lost root into a panic close to its cause.

use super::{Header, Heap, distance};
use crate::runtime::Value;

/// Neither a header nor the address of anything.
const POISON: i64 = 0x0bad_0bad_0bad_0ba0;

impl Heap {
    /// Panics unless the old space is a run of blocks, and each root and field is an integer or
    /// the start of one of them. The heap must have just been compacted.
    pub(super) fn check(&mut self) {
        let start = self.region.start();
        let mut is_start = vec![false; self.old_words()];
        let mut blocks = Vec::new();
        let mut offset = 0;
        while offset < is_start.len() {
            let block = Value::at(start.wrapping_add(offset));
            // SAFETY: the word lies in the old space.
            let header: Header = unsafe { block.header() };
            assert_eq!(header.0 & 0xff, 1, "word {offset} of the heap is not a header");
            is_start[offset] = true;
            blocks.extend(header.holds_values().then_some(block));
            offset += header.words();
        }
        assert_eq!(offset, is_start.len(), "the last block overruns the heap");
        let check = |value: &Value| {
            let is_block = || is_start.get(distance(start, value.address())) == Some(&true);
            assert!(
                value.is_int() || (value.address() >= start && is_block()),
                "{value:x?} dangles"
            );
        };
        blocks.iter().flat_map(|&block| self.fields(block)).for_each(check);
        self.for_each_root(|root| check(root));
        self.stacks.for_each_value(|value| check(value));
    }

    /// Overwrites what the nursery held, so that a stale pointer into it can't go unnoticed.
    pub(super) fn poison_nursery(&mut self) {
        let used = distance(self.nursery, self.next);
        // SAFETY: these words lie in the nursery, which has been emptied.
        unsafe { std::slice::from_raw_parts_mut(self.nursery, used).fill(POISON) };
    }
}
