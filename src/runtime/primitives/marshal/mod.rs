//! `Marshal`, in OCaml's format, so that each reads what the other wrote.
//!
//! A header gives the length of the data, the number of blocks and their size. The data lists the
//! value depth first: a byte that tells what comes, then its contents, with numbers big-endian. A
//! block that was seen before is written as its distance back, counted in blocks.

mod read;
mod write;

use self::read::{Header, Malformed};
use self::write::Options;
use super::arrays::elements;
use crate::runtime::{Fault, Heap, Runtime, Value};

primitives! {
    "caml_output_value_to_string" => |runtime, value, flags| marshal(runtime, value, flags),
    "caml_output_value_to_bytes" => |runtime, value, flags| marshal(runtime, value, flags),
    // `caller` starts the text of a failure.
    "mutop_marshal_size" => |runtime, caller, bytes, start| {
        let header = Header::read(rest(&runtime.heap, bytes, start));
        let header = header.map_err(|why| failure(&runtime.heap, caller, why))?;
        Ok(Value::int(header.total_length() as i64))
    },
    "mutop_marshal_read" => |runtime, caller, bytes, start| {
        let data = rest(&runtime.heap, bytes, start);
        let header = Header::read(data).map_err(|why| failure(&runtime.heap, caller, why))?;
        let data = data.get(header.length..header.total_length()).map(<[u8]>::to_vec);
        let data = data.ok_or_else(|| failure(&runtime.heap, caller, Malformed::Truncated))?;
        runtime.heap.check_room(header.words.min(WORDS_PER_BYTE * data.len()))?;
        read::value(&mut runtime.heap, &header, &data).map_err(|why| failure(&runtime.heap, caller, why))
    },
}

const SMALL_MAGIC: u64 = 0x8495_a6be;
const BIG_MAGIC: u64 = 0x8495_a6bf;
const COMPRESSED_MAGIC: u64 = 0x8495_a6bd;

/// No data makes more words than this for each of its bytes: an empty string does.
const WORDS_PER_BYTE: usize = 3;

/// The byte that starts an item. The three "small" ones have the item's number or size added.
mod code {
    pub const SMALL_BLOCK: u8 = 0x80;
    pub const SMALL_INT: u8 = 0x40;
    pub const SMALL_STRING: u8 = 0x20;
    /// Each with the bytes of the number that follows.
    pub const INTS: [(u8, usize); 4] = [(0x00, 1), (0x01, 2), (0x02, 4), (0x03, 8)];
    pub const SHARED: [(u8, usize); 4] = [(0x04, 1), (0x05, 2), (0x06, 4), (0x14, 8)];
    pub const BLOCKS: [(u8, usize); 2] = [(0x08, 4), (0x13, 8)];
    pub const STRINGS: [(u8, usize); 3] = [(0x09, 1), (0x0a, 4), (0x15, 8)];
    pub const FLOATS: [(u8, usize); 3] = [(0x0e, 1), (0x07, 4), (0x17, 8)];
    pub const BIG_ENDIAN_FLOATS: [(u8, usize); 3] = [(0x0d, 1), (0x0f, 4), (0x16, 8)];
    pub const FLOAT: u8 = 0x0c;
    pub const BIG_ENDIAN_FLOAT: u8 = 0x0b;
    pub const CODE_POINTER: u8 = 0x10;
    /// A name and a zero follow: `_i` for an `int32`, `_j` for an `int64`, `_n` for a `nativeint`.
    pub const CUSTOM: u8 = 0x19;
    /// What OCaml wrote for that before 4.08.
    pub const OLD_CUSTOM: u8 = 0x12;
}

fn marshal(runtime: &mut Runtime, value: Value, flags: Value) -> Result<Value, Fault> {
    let flags = elements(&runtime.heap, flags)?;
    let [no_sharing, closures, for_32_bits] =
        [0, 1, 2].map(|flag| flags.contains(&Value::int(flag)));
    let bytes = write::value(runtime, value, Options { no_sharing, closures, for_32_bits })?;
    runtime.heap.new_text(&bytes)
}

fn rest(heap: &Heap, bytes: Value, start: Value) -> &[u8] {
    heap.bytes(bytes).get(start.as_int() as usize..).unwrap_or_default()
}

fn failure(heap: &Heap, caller: Value, why: Malformed) -> Fault {
    let reason = match why {
        Malformed::Foreign => "bad object",
        Malformed::Truncated => "truncated object",
        Malformed::Compressed => "compressed object, cannot decompress",
        Malformed::Function => "functional value",
        Malformed::Custom => "unknown custom block identifier",
        Malformed::Inconsistent => "ill-formed message",
    };
    Fault::failure([heap.bytes(caller), b": ", reason.as_bytes()].concat())
}
