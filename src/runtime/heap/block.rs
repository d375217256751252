//! The layout of a block: a header word, then its contents.

use crate::runtime::{Value, tag};

/// A block's first word: from the top, 48 bits of length, 8 of tag, and a byte that is 1.
///
/// A string's length counts bytes, and any other block's counts words. The low bit tells a header
/// from the forwarding address that replaces it when the block is moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Header(pub i64);

impl Header {
    #[inline(always)]
    pub const fn new(tag: u8, length: usize) -> Header {
        Header(((length as i64) << 16) | ((tag as i64) << 8) | 1)
    }

    #[inline(always)]
    pub const fn tag(self) -> u8 {
        (self.0 >> 8) as u8
    }

    #[inline(always)]
    pub const fn length(self) -> usize {
        (self.0 as u64 >> 16) as usize
    }

    #[inline(always)]
    pub const fn holds_values(self) -> bool {
        self.tag() < tag::FIRST_RAW
    }

    /// The words that the block takes up, the header included.
    #[inline(always)]
    pub const fn words(self) -> usize {
        1 + if self.tag() == tag::STRING { self.length().div_ceil(8) } else { self.length() }
    }
}

/// Unchecked access, for the collector and the interpreter. Each unsafe method requires a live
/// block of the right kind, and an index inside it.
impl Value {
    #[inline(always)]
    pub(in crate::runtime) fn at(address: *mut i64) -> Value {
        Value(address as usize as i64)
    }

    #[inline(always)]
    pub(in crate::runtime) fn address(self) -> *mut i64 {
        self.0 as *mut i64
    }

    #[inline(always)]
    pub(in crate::runtime) unsafe fn slot(self, index: usize) -> *mut Value {
        // SAFETY: the caller's promise.
        unsafe { self.address().add(1 + index).cast() }
    }

    #[inline(always)]
    pub(in crate::runtime) unsafe fn header(self) -> Header {
        // SAFETY: the caller's promise.
        Header(unsafe { *self.address() })
    }

    #[inline(always)]
    pub(in crate::runtime) unsafe fn set_header(self, header: Header) {
        // SAFETY: the caller's promise.
        unsafe { *self.address() = header.0 }
    }

    #[inline(always)]
    pub(in crate::runtime) unsafe fn field(self, index: usize) -> Value {
        // SAFETY: the caller's promise.
        unsafe { *self.slot(index) }
    }

    #[inline(always)]
    pub(in crate::runtime) unsafe fn float(self) -> f64 {
        // SAFETY: the caller's promise.
        unsafe { *self.slot(0).cast() }
    }

    /// The contents, as `length` items of type `T`.
    #[inline(always)]
    pub(in crate::runtime) unsafe fn contents<'a, T>(self) -> &'a [T] {
        // SAFETY: the caller's promise.
        unsafe { std::slice::from_raw_parts(self.slot(0).cast(), self.header().length()) }
    }
}
