//! OCaml's toplevel answers on `Format.std_formatter`, which a program may be using too.

use crate::compile::Engine;
use crate::runtime::Value;
use crate::text::{Doc, Geometry};

/// Sends what the program left in the standard formatter to its channel. The result goes before
/// the next answer, so that this starts at the right column and keeps to the program's margin.
pub fn settle_standard_formatter(engine: &mut Engine) -> Doc {
    let runtime = engine.runtime();
    let Some((geometry, drain)) = runtime.host.formatters.standard(&runtime.heap) else {
        return Doc::new();
    };
    let mut prefix =
        if geometry == Geometry::default() { Doc::new() } else { Doc::limits(geometry) };
    if engine.apply(drain, &[Value::UNIT]).is_ok() {
        match engine.runtime().host.formatters.flushed_column {
            0 => {}
            column => prefix.push_sized(b"", column as i32),
        }
    }
    prefix
}
