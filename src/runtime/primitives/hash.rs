//! `Hashtbl.hash`: Appleby's MurmurHash3 over the first parts of a value, breadth first.
//!
//! The words fed to it are those that OCaml feeds, since the order of a table's bindings shows.

use super::compare::forwarded;
use crate::runtime::{BoxedKind, Fault, Runtime, Value, View, tag};

primitives! {
    "caml_hash" => |runtime, meaningful, total, seed, value| {
        let mut hasher = Murmur(seed.as_int() as u32);
        match runtime.heap.view(value) {
            View::Int(number) if meaningful.as_int() > 0 => hasher.word(2 * number + 1),
            View::String(bytes) if meaningful.as_int() > 0 => hasher.string(bytes),
            _ => hasher.walk(runtime, value, meaningful.as_int(), total.as_int())?,
        }
        Ok(Value::int(hasher.finish().into()))
    },
}

/// The most values that are ever looked at.
const QUEUE_LIMIT: usize = 256;

/// The blocks that can be queued without allocating.
const FEW: usize = 12;

struct Murmur(u32);

impl Murmur {
    /// Stops after `meaningful` numbers and strings, or `total` values of any kind.
    #[inline(never)]
    fn walk(
        &mut self,
        runtime: &Runtime,
        root: Value,
        mut meaningful: i64,
        total: i64,
    ) -> Result<(), Fault> {
        let room = usize::try_from(total).unwrap_or(QUEUE_LIMIT).clamp(1, QUEUE_LIMIT) - 1;
        // The queue is a list of blocks' fields, which seldom outgrows its array.
        let (mut first, mut later): ([&[Value]; FEW], Vec<&[Value]>) = Default::default();
        let (mut blocks, mut queued, mut taken) = (0, 0, 0);
        let (mut current, mut rest): (_, &[Value]) = (Some(root), &[]);
        while let Some(value) = current.filter(|_| meaningful > 0) {
            meaningful -= 1;
            match forwarded(runtime, value)? {
                View::Int(number) => self.word(2 * number + 1),
                View::String(bytes) => self.string(bytes),
                View::Float(float) => self.float(float),
                View::FloatArray(floats) => {
                    floats
                        .iter()
                        .take(meaningful as usize + 1)
                        .for_each(|&float| self.float(float));
                    meaningful -= floats.len() as i64 - 1;
                }
                View::BoxedInt(BoxedKind::Int64, number) => {
                    self.mix((number ^ (number >> 32)) as u32)
                }
                View::BoxedInt(_, number) => self.word(number),
                View::Closure => self.mix(tag::CLOSURE.into()),
                View::Block(tag::OBJECT, fields) => self.word(fields[1].as_int()),
                View::Abstract | View::Block(tag::CONTINUATION, _) => meaningful += 1,
                View::Block(tag, fields) => {
                    meaningful += 1;
                    self.mix((fields.len() << 10) as u32 | u32::from(tag));
                    let fields = &fields[..fields.len().min(room - queued)];
                    if !fields.is_empty() {
                        match first.get_mut(blocks) {
                            Some(place) => *place = fields,
                            None => later.push(fields),
                        }
                        (blocks, queued) = (blocks + 1, queued + fields.len());
                    }
                }
            }
            if rest.is_empty() && taken < blocks {
                rest = first.get(taken).unwrap_or_else(|| &later[taken - FEW]);
                taken += 1;
            }
            current = rest.split_off_first().copied();
        }
        Ok(())
    }

    fn mix(&mut self, block: u32) {
        let block = block.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        self.0 = (self.0 ^ block).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64);
    }

    /// Folds a word in half so that one that fits in 32 bits is unchanged.
    fn word(&mut self, word: i64) {
        self.mix((word ^ (word >> 32) ^ (word >> 63)) as u32);
    }

    /// Floats that `compare` finds equal hash alike: both zeros, and all NaNs.
    fn float(&mut self, float: f64) {
        let bits = if float.is_nan() { 0x7ff0_0000_0000_0001 } else { (float + 0.0).to_bits() };
        self.mix(bits as u32);
        self.mix((bits >> 32) as u32);
    }

    fn string(&mut self, bytes: &[u8]) {
        let (blocks, tail) = bytes.as_chunks();
        blocks.iter().for_each(|&block| self.mix(u32::from_le_bytes(block)));
        if !tail.is_empty() {
            self.mix(tail.iter().rfold(0, |block, &byte| block << 8 | u32::from(byte)));
        }
        self.0 ^= bytes.len() as u32;
    }

    fn finish(self) -> u32 {
        let hash = (self.0 ^ (self.0 >> 16)).wrapping_mul(0x85eb_ca6b);
        let hash = (hash ^ (hash >> 13)).wrapping_mul(0xc2b2_ae35);
        (hash ^ (hash >> 16)) & 0x3fff_ffff
    }
}
