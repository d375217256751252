//! Marking: one bit for each live word of the old space.

use super::stacks::{StackId, Stacks};
use super::{Heap, distance};
use crate::runtime::{Value, tag};

pub(super) struct Marks {
    pub start: *mut i64,
    pub bits: Vec<u64>,
    /// The fields that are yet to be followed.
    pending: Vec<*const [Value]>,
    /// The heap's stacks, which don't change while it is marked.
    stacks: *const Stacks,
    pub reached_stacks: Vec<bool>,
}

impl Marks {
    pub fn new(heap: &Heap) -> Marks {
        let used = heap.old_words();
        Marks {
            start: heap.region.start(),
            bits: vec![0; used / 64 + 2],
            pending: Vec::new(),
            stacks: &heap.stacks,
            reached_stacks: vec![false; heap.stacks.count()],
        }
    }

    pub fn contains(&self, value: Value) -> bool {
        value.is_int() || self.is_marked(self.offset(value))
    }

    pub fn live_words(&self) -> usize {
        self.bits.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    /// Has the next `mark_from` follow all that a chain of stacks holds.
    pub unsafe fn add_stacks(&mut self, innermost: Option<StackId>) {
        // SAFETY: the heap outlives its marks.
        let stacks = unsafe { &*self.stacks };
        for id in stacks.chain(innermost) {
            self.reached_stacks[id.index()] = true;
            self.pending.extend(stacks[id].values().map(std::ptr::from_ref));
        }
    }

    /// Marks all that the roots reach, which must be live and old.
    pub unsafe fn mark_from(&mut self, roots: &[Value], mut on_closure: impl FnMut(Value)) {
        let mut fields = roots;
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
                    if !rest.is_empty() {
                        self.pending.push(rest);
                    }
                    match header.tag() {
                        tag::CLOSURE => on_closure(*value),
                        // SAFETY: a continuation starts with its innermost stack.
                        tag::CONTINUATION => unsafe {
                            self.add_stacks(StackId::from_field(value.field(0)))
                        },
                        _ => {}
                    }
                    // SAFETY: the block holds values.
                    fields = unsafe { value.contents() };
                }
            }
            let Some(rest) = self.pending.pop() else { return };
            // SAFETY: these are roots, or fields of a live block.
            fields = unsafe { &*rest };
        }
    }

    #[inline(always)]
    pub fn offset(&self, block: Value) -> usize {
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
    pub fn next_marked(&self, mut offset: usize, end: usize) -> Option<usize> {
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
