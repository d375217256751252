//! Arrays. Those of floats are flat, so they must be built and changed through these.

use std::ops::Range;

use super::{Header, Heap};
use crate::runtime::{Fault, Value, View, tag};

impl Heap {
    pub fn new_array(&mut self, elements: &[Value]) -> Value {
        match elements.first() {
            None => self.empty_array(),
            Some(&first) if self.is_float(first) => {
                let floats: Vec<f64> = elements.iter().map(|&float| self.float(float)).collect();
                self.new_floats(&floats)
            }
            Some(_) => self.new_filled(0, elements),
        }
    }

    /// An array of floats, or a record of them.
    pub fn new_floats(&mut self, floats: &[f64]) -> Value {
        if floats.is_empty() {
            self.empty_array()
        } else {
            self.new_filled(tag::FLOAT_ARRAY, floats)
        }
    }

    /// `Array.make`
    pub fn make_array(&mut self, length: usize, element: Value) -> Result<Value, Fault> {
        match self.view(element) {
            View::Float(float) => self.make_floats(length, float),
            _ => self.make_words(0, length, element),
        }
    }

    pub fn make_floats(&mut self, length: usize, float: f64) -> Result<Value, Fault> {
        self.make_words(tag::FLOAT_ARRAY, length, Value(float.to_bits() as i64))
    }

    /// A new array made of these parts of arrays: `Array.sub`, `append` and `concat`.
    pub fn join_arrays(&mut self, parts: &[(Value, Range<usize>)]) -> Result<Value, Fault> {
        let parts = || parts.iter().filter(|(_, range)| !range.is_empty());
        let tag = parts().next().map_or(0, |&(first, _)| self.tag(first));
        assert!(parts().all(|(array, range)| self.is_part(*array, range, tag)));
        self.build_array(tag, parts().map(|(_, range)| range.len()).sum(), |mut next| {
            for (array, range) in parts() {
                // SAFETY: each part was checked, and together they fill the new block.
                unsafe { array.slot(range.start).copy_to(next, range.len()) };
                next = next.wrapping_add(range.len());
            }
        })
    }

    pub fn fill_array(
        &mut self,
        array: Value,
        range: Range<usize>,
        element: Value,
    ) -> Result<(), Fault> {
        let tag = self.tag(array);
        assert!(self.is_part(array, &range, tag));
        // SAFETY: the range was checked.
        unsafe {
            let first = array.slot(range.start);
            if tag == tag::FLOAT_ARRAY {
                fill(first, range.len(), Value(self.float(element).to_bits() as i64));
            } else if self.is_young(element) {
                (0..range.len()).for_each(|index| self.store(first.add(index), element));
            } else {
                fill(first, range.len(), element);
            }
        }
        Ok(())
    }

    /// Copies part of an array into another, or into itself.
    pub fn blit_array(
        &mut self,
        source: Value,
        range: Range<usize>,
        target: Value,
        start: usize,
    ) -> Result<(), Fault> {
        let (tag, count) = (self.tag(source), range.len());
        if count == 0 {
            return Ok(());
        }
        assert!(self.is_part(source, &range, tag));
        assert!(self.is_part(target, &(start..start + count), tag));
        // SAFETY: both ranges were checked, and the arrays are of one kind.
        unsafe {
            let (from, to) = (source.slot(range.start), target.slot(start));
            if tag == tag::FLOAT_ARRAY || self.is_young(target) {
                from.copy_to(to, count);
            } else if to < from {
                (0..count).for_each(|index| self.store(to.add(index), *from.add(index)));
            } else {
                (0..count).rev().for_each(|index| self.store(to.add(index), *from.add(index)));
            }
        }
        Ok(())
    }

    fn make_words(&mut self, tag: u8, length: usize, word: Value) -> Result<Value, Fault> {
        let was_scanned = self.scanned == self.old_next;
        // SAFETY: the block is new, and has this length.
        let array = self.build_array(tag, length, |first| unsafe { fill(first, length, word) })?;
        // The next minor collection would find nothing in it.
        if was_scanned && !self.is_young(word) {
            self.scanned = self.old_next;
        }
        Ok(array)
    }

    /// `write` is given the first field, and must set them all.
    fn build_array(
        &mut self,
        tag: u8,
        length: usize,
        write: impl FnOnce(*mut Value),
    ) -> Result<Value, Fault> {
        if length == 0 {
            return Ok(self.empty_array());
        }
        self.check_room(length)?;
        let array = self.allocate(Header::new(tag, length));
        // SAFETY: the block is new, and has a field.
        write(unsafe { array.slot(0) });
        Ok(array)
    }

    fn is_float(&self, value: Value) -> bool {
        !value.is_int() && self.tag(value) == tag::FLOAT
    }

    fn is_part(&self, array: Value, range: &Range<usize>, tag: u8) -> bool {
        matches!(tag, 0 | tag::FLOAT_ARRAY)
            && self.tag(array) == tag
            && range.end <= self.length(array)
    }
}

/// Writes `word` to `count` valid fields.
unsafe fn fill(first: *mut Value, count: usize, word: Value) {
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts_mut(first, count).fill(word) };
}
