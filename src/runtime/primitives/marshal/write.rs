//! From a value to its bytes.

use rustc_hash::FxHashMap;

use super::{BIG_MAGIC, SMALL_MAGIC, code};
use crate::runtime::{BoxedKind, Fault, Heap, Runtime, Value, View, tag};

/// The flags of `Marshal.extern_flags`.
#[derive(Clone, Copy)]
pub struct Options {
    pub no_sharing: bool,
    pub closures: bool,
    pub for_32_bits: bool,
}

struct Writer<'heap> {
    heap: &'heap Heap,
    options: Options,
    data: Vec<u8>,
    /// The blocks written so far, each with its number.
    seen: FxHashMap<Value, usize>,
    /// What the reader will need, with words of 32 bits and of 64.
    words: [usize; 2],
}

pub fn value(runtime: &Runtime, root: Value, options: Options) -> Result<Vec<u8>, Fault> {
    let (heap, seen) = (&runtime.heap, FxHashMap::default());
    let mut writer = Writer { heap, options, data: Vec::new(), seen, words: [0; 2] };
    let mut pending = vec![std::slice::from_ref(&root)];
    while let Some(fields) = pending.pop() {
        let [first, rest @ ..] = fields else { continue };
        pending.extend((!rest.is_empty()).then_some(rest));
        pending.push(writer.item(*first)?);
        // Without sharing, a cyclic value has no end.
        runtime.check_stop()?;
        heap.check_room(writer.data.len() / 8 + 2 * pending.len())?;
    }
    let [length, blocks, words32, words64] =
        [writer.data.len(), writer.seen.len(), writer.words[0], writer.words[1]]
            .map(|it| it as u64);
    let mut bytes = Vec::with_capacity(32 + writer.data.len());
    if length.max(words32) >> 32 == 0 {
        [SMALL_MAGIC, length, blocks, words32, words64]
            .iter()
            .for_each(|&it| put(&mut bytes, it, 4));
    } else {
        [BIG_MAGIC << 32, length, blocks, words64].iter().for_each(|&it| put(&mut bytes, it, 8));
    }
    bytes.append(&mut writer.data);
    Ok(bytes)
}

impl<'heap> Writer<'heap> {
    /// Writes all of a value but its fields, which it gives.
    fn item(&mut self, mut value: Value) -> Result<&'heap [Value], Fault> {
        // The collector may skip a forced lazy value at any time, so this always does.
        if let View::Block(tag::FORWARD, &[result]) = self.heap.view(value)
            && !matches!(
                self.heap.view(result),
                View::Float(_) | View::Block(tag::FORWARD | tag::LAZY | tag::FORCING, _)
            )
        {
            value = result;
        }
        let view = self.heap.view(value);
        if !matches!(view, View::Int(_) | View::Block(_, [])) && !self.options.no_sharing {
            let count = self.seen.len();
            let number = *self.seen.entry(value).or_insert(count);
            if number < count {
                self.sized(&code::SHARED, (count - number) as u64);
                return Ok(&[]);
            }
        }
        let refusal = |what| Err(Fault::invalid_argument(format!("output_value: {what}")));
        match view {
            View::Int(number) => self.int(number)?,
            View::Block(tag::CONTINUATION, _) => return refusal("continuation value"),
            View::Abstract => return refusal("abstract value (Abstract)"),
            View::Closure if self.options.closures => {
                return Err(Fault::failure("output_value: Marshal.Closures is not supported"));
            }
            View::Closure => return refusal("functional value"),
            View::Block(tag, fields) => {
                self.block(tag, fields.len());
                return Ok(fields);
            }
            View::String(text) => {
                match text.len() {
                    length @ ..0x20 => self.data.push(code::SMALL_STRING + length as u8),
                    length => self.sized(&code::STRINGS, length as u64),
                }
                self.data.extend_from_slice(text);
                self.count(text.len() / 4 + 1, text.len() / 8 + 1);
            }
            View::Float(float) => {
                self.data.push(code::FLOAT);
                self.floats(&[float]);
            }
            View::FloatArray(floats) => {
                self.sized(&code::FLOATS, floats.len() as u64);
                self.floats(floats);
            }
            View::BoxedInt(kind, number) => self.boxed_int(kind, number),
        }
        Ok(&[])
    }

    fn int(&mut self, number: i64) -> Result<(), Fault> {
        let fits = |bits: u32| matches!(number >> (bits - 1), 0 | -1);
        if (0..0x40).contains(&number) {
            self.data.push(code::SMALL_INT + number as u8);
        } else if self.options.for_32_bits && !fits(31) {
            return Err(Fault::failure(
                "output_value: integer cannot be read back on 32-bit platform",
            ));
        } else {
            let (code, bytes) = code::INTS[[8, 16, 31].into_iter().filter(|&it| !fits(it)).count()];
            self.data.push(code);
            put(&mut self.data, number.cast_unsigned(), bytes);
        }
        Ok(())
    }

    fn block(&mut self, tag: u8, size: usize) {
        /// The two bits of a header that are the collector's, as OCaml 5 writes them.
        const COLOUR: u64 = 3 << 8;
        if tag < 16 && size < 8 {
            self.data.push(code::SMALL_BLOCK + tag + 16 * size as u8);
        } else {
            self.sized(&code::BLOCKS, (size as u64) << 10 | COLOUR | u64::from(tag));
        }
        if size > 0 {
            self.count(size, size);
        }
    }

    fn floats(&mut self, floats: &[f64]) {
        self.data.extend(floats.iter().flat_map(|float| float.to_le_bytes()));
        self.count(2 * floats.len(), floats.len());
    }

    fn boxed_int(&mut self, kind: BoxedKind, number: i64) {
        let (name, bytes): (&[u8], _) = match kind {
            BoxedKind::Int32 => (b"_i\0", 4),
            BoxedKind::Int64 => (b"_j\0", 8),
            BoxedKind::Nativeint if i32::try_from(number).is_ok() => (b"_n\0\x01", 4),
            BoxedKind::Nativeint => (b"_n\0\x02", 8),
        };
        self.data.push(code::CUSTOM);
        self.data.extend_from_slice(name);
        put(&mut self.data, number.cast_unsigned(), bytes);
        self.count(if kind == BoxedKind::Int64 { 3 } else { 2 }, 2);
    }

    /// Writes a number after the first of `codes` that has room for it.
    fn sized(&mut self, codes: &[(u8, usize)], number: u64) {
        let needed = (u64::BITS - number.leading_zeros()).div_ceil(8) as usize;
        let &(code, bytes) = codes.iter().find(|it| it.1 >= needed).expect("the last has 8 bytes");
        self.data.push(code);
        put(&mut self.data, number, bytes);
    }

    /// Counts a block and its header.
    fn count(&mut self, words32: usize, words64: usize) {
        self.words[0] += 1 + words32;
        self.words[1] += 1 + words64;
    }
}

fn put(data: &mut Vec<u8>, number: u64, bytes: usize) {
    data.extend_from_slice(&number.to_be_bytes()[8 - bytes..]);
}
