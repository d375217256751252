//! The regular expressions of `Str`.
//!
//! A `Str.regexp` is only its text, so it can be compared and marshalled. Its program is compiled
//! when it is first needed, and kept for the next use of the same text.

mod compile;
mod search;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::compile::{Case, Program};
use self::search::{Extent, Search};
use crate::runtime::{Fault, Runtime, Value};

primitives! {
    "mutop_regexp_check" => |runtime, regexp| program(runtime, regexp).map(|_| Value::UNIT),
    // Tries each start from `first` to `last`, in either direction. Gives where each group of the
    // first match begins and ends, with -1 for one that took no part, or no numbers at all.
    "mutop_regexp_search" => |runtime, regexp, text, first, last, is_partial| {
        let program = program(runtime, regexp)?;
        let extent = if is_partial.as_bool() { Extent::Prefix } else { Extent::Whole };
        let mut search = Search::new(&program, runtime, runtime.heap.bytes(text), extent);
        let (first, last) = (first.as_int() as usize, last.as_int() as usize);
        let mut starts = (0..=first.abs_diff(last)).map(|n| if first <= last { first + n } else { first - n });
        let found = starts.find_map(|start| search.at(start).transpose()).transpose()?;
        let place = |place: &Option<usize>| Value::int(place.map_or(-1, |it| it as i64));
        let places: Vec<Value> = found.unwrap_or_default().iter().map(place).collect();
        Ok(runtime.heap.new_array(&places))
    },
}

/// The programs of each [`Case`], by their text.
pub type Cache = [FxHashMap<Box<[u8]>, Rc<Program>>; 2];

/// A cache that has grown to this size is emptied.
const CACHE_SIZE: usize = 512;

/// `regexp` is a pair of the text and whether case is ignored.
fn program(runtime: &mut Runtime, regexp: Value) -> Result<Rc<Program>, Fault> {
    let text = runtime.heap.bytes(runtime.heap.field(regexp, 0));
    let case = if runtime.heap.field(regexp, 1).as_bool() { Case::Ignored } else { Case::Matters };
    let cache = &mut runtime.world.regexps[case as usize];
    if let Some(known) = cache.get(text) {
        return Ok(Rc::clone(known));
    }
    if cache.len() == CACHE_SIZE {
        cache.clear();
    }
    let program = Rc::new(compile::compile(text, case).map_err(Fault::failure)?);
    cache.insert(text.into(), Rc::clone(&program));
    Ok(program)
}
