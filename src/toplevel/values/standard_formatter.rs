//! OCaml's toplevel answers on `Format.std_formatter`, which a program may be using too.

use crate::compile::Runner;
use crate::runtime::Value;
use crate::text::{Doc, Geometry};

/// Sends what the program left in the standard formatter to its channel. The result goes before
/// the next answer, so that this starts at the right column and keeps to the program's margin.
pub fn settle_standard_formatter(runner: &mut Runner) -> Doc {
    let runtime = runner.runtime();
    let Some((geometry, drain)) = runtime.world.formatters.standard(&runtime.heap) else {
        return Doc::new();
    };
    let mut prefix =
        if geometry == Geometry::default() { Doc::new() } else { Doc::limits(geometry) };
    if runner.apply(drain, &[Value::UNIT]).is_ok() {
        match runner.runtime().world.formatters.flushed_column {
            0 => {}
            column => prefix.push_sized(b"", column as i32),
        }
    }
    prefix
}
