//! A value is one word: a 63-bit integer, or the address of a block.

use std::cmp::Ordering;

/// An OCaml value. The integer `n` is the word `2n + 1`; an even word is the address of a block.
///
/// `==` is physical equality. The collector moves blocks, so a value held by Rust is good only
/// until the machine next runs; to keep one for longer, put it in a [`Global`](super::Global).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(pub(super) i64);

impl Value {
    /// Also `false`, `[]` and `None`.
    pub const UNIT: Value = Value::int(0);

    /// Wraps around at 63 bits.
    #[inline(always)]
    pub const fn int(value: i64) -> Value {
        Value((value << 1) | 1)
    }

    #[inline(always)]
    pub const fn bool(value: bool) -> Value {
        Value::int(value as i64)
    }

    #[inline(always)]
    pub const fn is_int(self) -> bool {
        self.0 & 1 == 1
    }

    /// The integer, character code or constant constructor. Meaningless for a block.
    #[inline(always)]
    pub const fn as_int(self) -> i64 {
        self.0 >> 1
    }

    #[inline(always)]
    pub const fn as_bool(self) -> bool {
        self.0 != Value::UNIT.0
    }
}

/// What a block holds. Tags below [`FORCING`](tag::FORCING) number the constructors that have
/// arguments; tuples, records, arrays and modules have tag 0.
pub mod tag {
    /// A lazy value whose thunk is running.
    pub const FORCING: u8 = 244;
    /// The rest of a computation that performed an effect: two integers, which name its stacks.
    pub const CONTINUATION: u8 = 245;
    /// A lazy value not yet forced: its field is the thunk.
    pub const LAZY: u8 = 246;
    pub const CLOSURE: u8 = 247;
    /// An exception's constructor: its name, and an integer that identifies it.
    pub const OBJECT: u8 = 248;
    /// A forced lazy value: its field is the result. The collector may put the result in its place.
    pub const FORWARD: u8 = 250;
    /// Blocks with this tag or a greater one hold raw data, not values.
    pub const FIRST_RAW: u8 = 251;
    /// An ephemeron or a weak array.
    pub const ABSTRACT: u8 = 251;
    /// A string or bytes.
    pub const STRING: u8 = 252;
    pub const FLOAT: u8 = 253;
    /// A non-empty array of floats, stored flat.
    pub const FLOAT_ARRAY: u8 = 254;
    /// An `int32`, `int64` or `nativeint`.
    pub const BOXED_INT: u8 = 255;
}

/// A value as seen from outside the heap.
#[derive(Clone, Copy, Debug)]
pub enum View<'heap> {
    Int(i64),
    /// Any block of values except a closure: its tag and its fields.
    Block(u8, &'heap [Value]),
    Closure,
    /// A block that only the heap can look into.
    Abstract,
    String(&'heap [u8]),
    Float(f64),
    FloatArray(&'heap [f64]),
    BoxedInt(BoxedKind, i64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoxedKind {
    Int32,
    Int64,
    Nativeint,
}

/// One of OCaml's six comparison operators. Its bits say which outcomes it accepts: from the
/// lowest, less, equal, greater and unordered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Comparison {
    Equal = 0b0010,
    NotEqual = 0b1101,
    Less = 0b0001,
    LessOrEqual = 0b0011,
    Greater = 0b0100,
    GreaterOrEqual = 0b0110,
}

impl Comparison {
    /// Whether it is true of operands in this order; `None` is the order of a NaN.
    #[inline(always)]
    pub fn holds(self, order: Option<Ordering>) -> bool {
        let outcome = order.map_or(3, |order| order as i8 + 1);
        (self as u8 >> outcome) & 1 == 1
    }
}
