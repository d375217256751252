//! From bytes to a value.
//!
//! Nothing in the bytes is trusted. Whatever they are, the result is a well-formed value or an
//! error, and the memory that it takes is bounded by their length. Its type is the caller's claim.

use super::{BIG_MAGIC, COMPRESSED_MAGIC, SMALL_MAGIC, code};
use crate::runtime::primitives::raw::is_plain_block;
use crate::runtime::{BoxedKind, Heap, Value, View, tag};

#[derive(Clone, Copy)]
pub enum Malformed {
    Foreign,
    Truncated,
    Compressed,
    Function,
    Custom,
    Inconsistent,
}

pub struct Header {
    /// Its own bytes, and those of the data after it.
    pub length: usize,
    data_length: usize,
    /// Zero if nothing is shared.
    blocks: usize,
    pub words: usize,
}

struct Reader<'a> {
    heap: &'a mut Heap,
    data: Data<'a>,
    /// The blocks made so far, if any may be shared.
    blocks: Option<Vec<Value>>,
    /// The words that the header has promised and are not yet used.
    words: usize,
    /// The items that are still due. Each takes a byte at least.
    due: usize,
}

struct Data<'a>(&'a [u8]);

impl Header {
    /// The first 16 bytes are enough for the lengths.
    pub fn read(bytes: &[u8]) -> Result<Header, Malformed> {
        let mut data = Data(bytes);
        let (length, width) = match data.number(4) {
            Ok(SMALL_MAGIC) => (20, 4),
            Ok(BIG_MAGIC) if data.take(4).is_ok() => (32, 8),
            Ok(COMPRESSED_MAGIC) => return Err(Malformed::Compressed),
            Ok(_) => return Err(Malformed::Foreign),
            Err(_) => return Err(Malformed::Truncated),
        };
        let data_length = data.size(width).map_err(|_| Malformed::Truncated)?;
        let [blocks, first, second] = [width, width, 4].map(|it| data.size(it).unwrap_or(0));
        Ok(Header { length, data_length, blocks, words: if width == 4 { second } else { first } })
    }

    pub fn total_length(&self) -> usize {
        self.length + self.data_length
    }
}

pub fn value(heap: &mut Heap, header: &Header, data: &[u8]) -> Result<Value, Malformed> {
    let root = heap.new_block(0, &[Value::UNIT]);
    let blocks = (header.blocks > 0).then(Vec::new);
    let mut reader = Reader { heap, data: Data(data), blocks, words: header.words, due: 1 };
    // The blocks that are being filled, each with its next field.
    let (mut pending, mut identified) = (vec![(root, 0)], Vec::new());
    while let Some((block, index)) = pending.pop() {
        if index + 1 < reader.heap.length(block) {
            pending.push((block, index + 1));
        }
        reader.due -= 1;
        let due = reader.due;
        let item = reader.item()?;
        reader.heap.set_field(block, index, item);
        if reader.due > due {
            pending.push((item, 0));
            if reader.heap.tag(item) == tag::OBJECT {
                identified.push(item);
            }
        }
    }
    for block in identified {
        identify(heap, block)?;
    }
    Ok(heap.field(root, 0))
}

/// Gives an object or an exception's constructor a new identity, unless it is a predefined one.
fn identify(heap: &mut Heap, block: Value) -> Result<(), Malformed> {
    match heap.view(heap.field(block, 1)) {
        View::Int(..0) => {}
        View::Int(_) => {
            let identity = heap.new_identity();
            heap.set_field(block, 1, identity);
        }
        _ => return Err(Malformed::Inconsistent),
    }
    Ok(())
}

impl Reader<'_> {
    /// A new block's fields are yet to be read.
    fn item(&mut self) -> Result<Value, Malformed> {
        let code = self.data.number(1)? as u8;
        let width = |codes: &[(u8, usize)]| Some(codes.iter().find(|it| it.0 == code)?.1);
        let made = match code {
            code::SMALL_BLOCK.. => return self.block(code & 0xf, usize::from(code >> 4 & 7)),
            code::SMALL_INT.. => return Ok(Value::int((code - code::SMALL_INT).into())),
            code::SMALL_STRING.. => self.string((code - code::SMALL_STRING).into())?,
            code::FLOAT => self.float(f64::from_le_bytes)?,
            code::BIG_ENDIAN_FLOAT => self.float(f64::from_be_bytes)?,
            code::CUSTOM | code::OLD_CUSTOM => self.boxed_int()?,
            code::CODE_POINTER => return Err(Malformed::Function),
            _ if let Some(width) = width(&code::INTS) => {
                return Ok(Value::int(self.data.signed(width)?));
            }
            _ if let Some(width) = width(&code::SHARED) => {
                let (back, blocks) =
                    (self.data.size(width)?, self.blocks.as_deref().unwrap_or(&[]));
                let found = blocks.len().checked_sub(back).and_then(|index| blocks.get(index));
                return found.copied().ok_or(Malformed::Inconsistent);
            }
            _ if let Some(width) = width(&code::BLOCKS) => {
                let header = self.data.number(width)?;
                return self.block(header as u8, (header >> 10).try_into().unwrap_or(usize::MAX));
            }
            _ if let Some(width) = width(&code::STRINGS) => {
                let length = self.data.size(width)?;
                self.string(length)?
            }
            _ if let Some(width) = width(&code::FLOATS) => {
                self.floats(width, f64::from_le_bytes)?
            }
            _ if let Some(width) = width(&code::BIG_ENDIAN_FLOATS) => {
                self.floats(width, f64::from_be_bytes)?
            }
            _ => return Err(Malformed::Inconsistent),
        };
        Ok(self.record(made))
    }

    fn block(&mut self, tag: u8, size: usize) -> Result<Value, Malformed> {
        if tag == tag::CLOSURE {
            return Err(Malformed::Function);
        }
        self.due = self.due.saturating_add(size);
        if self.due > self.data.0.len() || !is_plain_block(tag, size) {
            return Err(Malformed::Inconsistent);
        }
        if size == 0 {
            return Ok(self.heap.new_array(&[]));
        }
        self.claim(size)?;
        let block = self.heap.new_block(tag, &vec![Value::UNIT; size]);
        Ok(self.record(block))
    }

    fn string(&mut self, length: usize) -> Result<Value, Malformed> {
        self.claim(length / 8 + 1)?;
        Ok(self.heap.new_string(self.data.take(length)?))
    }

    fn float(&mut self, read: fn([u8; 8]) -> f64) -> Result<Value, Malformed> {
        self.claim(1)?;
        Ok(self.heap.new_float(read(self.data.number(8)?.to_be_bytes())))
    }

    fn floats(&mut self, width: usize, read: fn([u8; 8]) -> f64) -> Result<Value, Malformed> {
        let count = self.data.size(width)?;
        self.claim(count)?;
        let (floats, _) = self.data.take(count.saturating_mul(8))?.as_chunks();
        Ok(self.heap.new_floats(&floats.iter().copied().map(read).collect::<Vec<_>>()))
    }

    fn boxed_int(&mut self) -> Result<Value, Malformed> {
        let (kind, width) = match self.data.take(3)? {
            b"_i\0" => (BoxedKind::Int32, 4),
            b"_j\0" => (BoxedKind::Int64, 8),
            b"_n\0" => (BoxedKind::Nativeint, if self.data.number(1)? == 1 { 4 } else { 8 }),
            _ => return Err(Malformed::Custom),
        };
        self.claim(2)?;
        Ok(self.heap.new_boxed_int(kind, self.data.signed(width)?))
    }

    fn claim(&mut self, size: usize) -> Result<(), Malformed> {
        self.words =
            self.words.checked_sub(size.saturating_add(1)).ok_or(Malformed::Inconsistent)?;
        Ok(())
    }

    fn record(&mut self, block: Value) -> Value {
        self.blocks.iter_mut().for_each(|blocks| blocks.push(block));
        block
    }
}

impl<'a> Data<'a> {
    fn take(&mut self, count: usize) -> Result<&'a [u8], Malformed> {
        self.0.split_off(..count).ok_or(Malformed::Inconsistent)
    }

    fn number(&mut self, width: usize) -> Result<u64, Malformed> {
        Ok(self.take(width)?.iter().fold(0, |number, &byte| number << 8 | u64::from(byte)))
    }

    fn signed(&mut self, width: usize) -> Result<i64, Malformed> {
        let unused = 64 - 8 * width;
        Ok(self.number(width)?.cast_signed() << unused >> unused)
    }

    /// One too large for any memory stays so, and still leaves room for sums.
    fn size(&mut self, width: usize) -> Result<usize, Malformed> {
        Ok(self.number(width)?.min(usize::MAX as u64 / 8) as usize)
    }
}
