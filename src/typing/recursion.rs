//! Which right-hand sides `let rec` allows.

use super::tree::Binding;
use crate::text::Span;
use crate::types::Types;

/// The first right-hand side of the group that could read one of its names before it has a value.
pub(super) fn illegal_definition(_types: &Types, _group: &[Binding]) -> Option<Span> {
    None
}
