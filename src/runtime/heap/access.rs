//! The checked interface through which primitives and printers read and build values.
//!
//! Nothing here collects, so values stay where they are for as long as a primitive runs. Asking a
//! value for what it doesn't have, such as the bytes of a float, is a bug and panics.

use std::ops::Range;

use super::{Header, Heap};
use crate::runtime::{BoxedKind, Fault, Predefined, Value, View, tag};

/// Reading.
impl Heap {
    #[inline]
    pub fn view(&self, value: Value) -> View<'_> {
        if value.is_int() {
            return View::Int(value.as_int());
        }
        // SAFETY: the header says what the block holds, and how much of it.
        unsafe {
            match self.header(value).tag() {
                tag::CLOSURE => View::Closure,
                tag::STRING => View::String(value.contents()),
                tag::FLOAT => View::Float(value.float()),
                tag::FLOAT_ARRAY => View::FloatArray(value.contents()),
                tag::BOXED_INT => {
                    let kinds = [BoxedKind::Int32, BoxedKind::Int64, BoxedKind::Nativeint];
                    View::BoxedInt(kinds[value.field(1).0 as usize], value.field(0).0)
                }
                tag => View::Block(tag, value.contents()),
            }
        }
    }

    #[inline]
    pub fn tag(&self, block: Value) -> u8 {
        self.header(block).tag()
    }

    /// The number of a block's fields, an array's elements or a string's bytes.
    #[inline]
    pub fn length(&self, block: Value) -> usize {
        self.header(block).length()
    }

    #[inline]
    pub fn fields(&self, block: Value) -> &[Value] {
        assert!(self.header(block).holds_values());
        // SAFETY: the block holds values.
        unsafe { block.contents() }
    }

    #[inline]
    pub fn field(&self, block: Value, index: usize) -> Value {
        self.fields(block)[index]
    }

    #[inline]
    pub fn bytes(&self, string: Value) -> &[u8] {
        assert!(self.tag(string) == tag::STRING);
        // SAFETY: the block is a string.
        unsafe { string.contents() }
    }

    #[inline]
    pub fn float(&self, float: Value) -> f64 {
        assert!(self.tag(float) == tag::FLOAT);
        // SAFETY: the block is a float.
        unsafe { float.float() }
    }

    /// An `int32` (sign-extended), `int64` or `nativeint`.
    #[inline]
    pub fn boxed_int(&self, boxed: Value) -> i64 {
        assert!(self.tag(boxed) == tag::BOXED_INT);
        // SAFETY: the block is a boxed integer.
        unsafe { boxed.field(0).0 }
    }

    /// The result of a lazy value, if it has been forced.
    pub fn forced(&self, lazy: Value) -> Option<Value> {
        match self.view(lazy) {
            View::Block(tag::LAZY | tag::FORCING, _) => None,
            View::Block(tag::FORWARD, fields) => Some(fields[0]),
            _ => Some(lazy),
        }
    }

    /// An exception's constructor, whose field 0 is its name, and its arguments.
    pub fn exception_parts(&self, exception: Value) -> (Value, &[Value]) {
        match self.fields(exception) {
            [constructor, arguments @ ..] if self.tag(exception) == 0 => (*constructor, arguments),
            _ => (exception, &[]),
        }
    }

    #[inline]
    fn header(&self, block: Value) -> Header {
        assert!(!block.is_int() && self.contains(block));
        // SAFETY: the address lies in the heap.
        unsafe { block.header() }
    }
}

/// Writing.
impl Heap {
    #[inline]
    pub fn set_field(&mut self, block: Value, index: usize, value: Value) {
        assert!(index < self.fields(block).len() && (index > 0 || self.tag(block) != tag::CLOSURE));
        // SAFETY: the block has this field.
        unsafe { self.store(block.slot(index), value) }
    }

    #[inline]
    pub fn bytes_mut(&mut self, bytes: Value) -> &mut [u8] {
        let length = self.bytes(bytes).len();
        // SAFETY: the block is a string of this length, and the heap is borrowed exclusively.
        unsafe { std::slice::from_raw_parts_mut(bytes.slot(0).cast(), length) }
    }

    /// Copies part of a string into bytes, which may be the same block.
    #[inline]
    pub fn blit_bytes(&mut self, source: Value, range: Range<usize>, target: Value, start: usize) {
        let count = self.bytes(source)[range.clone()].len();
        assert!(count <= self.bytes(target)[start..].len());
        // SAFETY: both ranges were checked.
        unsafe {
            let from = source.slot(0).cast::<u8>().add(range.start);
            from.copy_to(target.slot(0).cast::<u8>().add(start), count);
        }
    }
}

/// Allocating. What takes its size from the program can fail with `Out_of_memory`.
impl Heap {
    #[inline]
    pub fn new_block(&mut self, tag: u8, fields: &[Value]) -> Value {
        assert!(tag < tag::FIRST_RAW && tag != tag::CLOSURE);
        self.new_filled(tag, fields)
    }

    #[inline]
    pub fn new_string(&mut self, bytes: &[u8]) -> Value {
        self.new_filled(tag::STRING, bytes)
    }

    #[inline]
    pub fn new_float(&mut self, float: f64) -> Value {
        self.new_filled(tag::FLOAT, &[float])
    }

    /// Wraps an `int32` around at 32 bits.
    #[inline]
    pub fn new_boxed_int(&mut self, kind: BoxedKind, value: i64) -> Value {
        let value = if kind == BoxedKind::Int32 { i64::from(value as i32) } else { value };
        self.new_filled(tag::BOXED_INT, &[value, kind as i64])
    }

    pub fn new_list(&mut self, elements: &[Value]) -> Value {
        elements.iter().rfold(Value::UNIT, |tail, &head| self.new_block(0, &[head, tail]))
    }

    /// Bytes that are all zero.
    #[inline]
    pub fn new_bytes(&mut self, length: usize) -> Result<Value, Fault> {
        self.check_room(length / 8)?;
        let bytes = self.allocate(Header::new(tag::STRING, length));
        self.bytes_mut(bytes).fill(0);
        Ok(bytes)
    }

    /// A block whose contents are `items`, which must suit the tag.
    #[inline]
    pub(in crate::runtime) fn new_filled<T: Copy>(&mut self, tag: u8, items: &[T]) -> Value {
        let block = self.allocate(Header::new(tag, items.len()));
        // SAFETY: the block is new, and was sized for these items.
        unsafe { block.slot(0).cast::<T>().copy_from_nonoverlapping(items.as_ptr(), items.len()) };
        block
    }

    #[inline]
    fn check_room(&self, words: usize) -> Result<(), Fault> {
        if self.has_room_for(words) {
            Ok(())
        } else {
            Err(Fault::Predefined(Predefined::OutOfMemory))
        }
    }
}

/// Arrays. Those of floats are flat, so they must be built and changed through these.
impl Heap {
    pub fn new_array(&mut self, elements: &[Value]) -> Value {
        match elements.first() {
            None => self.empty_array(),
            Some(&first) if self.is_float(first) => {
                let floats: Vec<f64> = elements.iter().map(|&float| self.float(float)).collect();
                self.new_filled(tag::FLOAT_ARRAY, &floats)
            }
            Some(_) => self.new_filled(0, elements),
        }
    }

    /// `Array.make`
    pub fn make_array(&mut self, length: usize, element: Value) -> Result<Value, Fault> {
        if length == 0 {
            return Ok(self.empty_array());
        }
        self.check_room(length)?;
        let (tag, word) = match self.view(element) {
            View::Float(float) => (tag::FLOAT_ARRAY, Value(float.to_bits() as i64)),
            _ => (0, element),
        };
        let array = self.allocate(Header::new(tag, length));
        // SAFETY: the block is new, and has this length.
        unsafe { std::slice::from_raw_parts_mut(array.slot(0), length).fill(word) };
        Ok(array)
    }

    /// A new array made of these parts of arrays: `Array.sub`, `append` and `concat`.
    pub fn join_arrays(&mut self, parts: &[(Value, Range<usize>)]) -> Result<Value, Fault> {
        let parts = || parts.iter().filter(|(_, range)| !range.is_empty());
        let Some(&(first, _)) = parts().next() else { return Ok(self.empty_array()) };
        let tag = self.tag(first);
        assert!(parts().all(|(array, range)| self.is_part(*array, range, tag)));
        let length = parts().map(|(_, range)| range.len()).sum();
        self.check_room(length)?;
        let joined = self.allocate(Header::new(tag, length));
        let mut filled = 0;
        for (array, range) in parts() {
            // SAFETY: each part was checked, and together they fill the new block.
            unsafe { array.slot(range.start).copy_to(joined.slot(filled), range.len()) };
            filled += range.len();
        }
        Ok(joined)
    }

    pub fn fill_array(&mut self, array: Value, range: Range<usize>, element: Value) {
        if self.tag(array) == tag::FLOAT_ARRAY {
            assert!(self.is_part(array, &range, tag::FLOAT_ARRAY));
            let float = self.float(element);
            // SAFETY: the range was checked.
            range.for_each(|index| unsafe { *array.slot(index).cast() = float });
        } else {
            range.for_each(|index| self.set_field(array, index, element));
        }
    }

    /// Copies part of an array into another, or into itself.
    pub fn blit_array(&mut self, source: Value, range: Range<usize>, target: Value, start: usize) {
        let (tag, count) = (self.tag(source), range.len());
        if count == 0 {
            return;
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
