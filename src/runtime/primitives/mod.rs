//! The functions that the library's `external`s name.

use std::cmp::Ordering;

use super::{Fault, Heap, Value};

/// What primitives keep between calls.
#[derive(Default)]
pub struct Host {}

/// Structural order. With `total`, as `compare`; otherwise a NaN makes it `None`.
pub fn compare(_: &Heap, _: Value, _: Value, _total: bool) -> Result<Option<Ordering>, Fault> {
    Err(Fault::invalid_argument("compare: not supported"))
}
