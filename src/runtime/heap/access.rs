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
                tag::ABSTRACT => View::Abstract,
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

    pub fn fill_bytes(&mut self, bytes: Value, range: Range<usize>, byte: u8) {
        self.bytes_mut(bytes)[range].fill(byte);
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
        self.fill_bytes(bytes, 0..length, 0);
        Ok(bytes)
    }

    /// As `new_string`, for text of any length.
    #[inline]
    pub fn new_text(&mut self, text: &[u8]) -> Result<Value, Fault> {
        self.check_room(text.len() / 8)?;
        Ok(self.new_string(text))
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
    pub fn check_room(&self, words: usize) -> Result<(), Fault> {
        if self.has_room_for(words) {
            return Ok(());
        }
        self.has_hit_limit.set(true);
        Err(Fault::Predefined(Predefined::OutOfMemory))
    }
}
