//! `Printexc`'s backtraces, each of which is an array of places.

use crate::runtime::{Heap, Place, Runtime, SiteKind, Value};
use crate::text::Location;

primitives! {
    "caml_record_backtrace" => |runtime, is_wanted| {
        runtime.backtrace.is_wanted_by_program = is_wanted.as_bool();
        Ok(Value::UNIT)
    },
    "caml_backtrace_status" => |runtime, _| Ok(Value::bool(runtime.backtrace.is_wanted_by_program)),
    "caml_get_exception_raw_backtrace" => |runtime, _| {
        let entries: Vec<Value> = runtime.backtrace.entries().into_iter().map(Place::to_value).collect();
        Ok(runtime.heap.new_array(&entries))
    },
    "caml_restore_raw_backtrace" => |runtime, exception, entries| {
        let entries = runtime.heap.fields(entries).iter().copied().map(Place::from_value).collect();
        runtime.backtrace.restore(&mut runtime.heap, exception, entries);
        Ok(Value::UNIT)
    },
    "mutop_place_is_raise" => |runtime, place| {
        let site = runtime.backtrace.site(Place::from_value(place));
        Ok(Value::bool(site.is_some_and(|site| site.kind == SiteKind::Raise)))
    },
    "mutop_place_name" => |runtime, place| {
        let site = runtime.backtrace.site(Place::from_value(place));
        let name = site.and_then(|site| site.function);
        Ok(optional_text(&mut runtime.heap, name.as_deref()))
    },
    "mutop_place_line" => |runtime, position, place| {
        let line = runtime.backtrace.line(position.as_int() as usize, Place::from_value(place));
        Ok(optional_text(&mut runtime.heap, line.as_deref()))
    },
    "mutop_place_location" => |runtime, place| {
        Ok(location(runtime, Place::from_value(place)).unwrap_or(Value::UNIT))
    },
}

fn optional_text(heap: &mut Heap, text: Option<&str>) -> Value {
    text.map_or(Value::UNIT, |text| {
        let text = heap.new_string(text.as_bytes());
        heap.new_block(0, &[text])
    })
}

/// `Some` of a `Printexc.location`.
fn location(Runtime { heap, backtrace, .. }: &mut Runtime, place: Place) -> Option<Value> {
    let site = backtrace.site(place)?;
    let (file, Location { line, column, end_line, end_column, .. }) = backtrace.locate(site)?;
    let end = column + (site.span.end - site.span.start) as usize;
    let numbers = [line, column, end, end_line, end_column].map(|number| Value::int(number as i64));
    let fields = [&[heap.new_string(file.as_bytes())][..], &numbers].concat();
    let location = heap.new_block(0, &fields);
    Some(heap.new_block(0, &[location]))
}
