//! From a format and its arguments to the `piece`s of `CamlinternalFormat`.
//!
//! Everything that needs no OCaml function is converted here in one pass, so a typical `sprintf`
//! allocates little but its result.

use super::number::{write_float, write_integer};
use super::shape::{Node, nodes, write_layout, write_type};
use crate::notation::escape;
use crate::notation::format::tags::element;
use crate::runtime::{Fault, Heap, Predefined, Value, View};

/// What becomes of `@[`, `@ ` and the like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Indications {
    AsText,
    Obeyed,
}

pub fn fill(
    heap: &mut Heap,
    format: Value,
    arguments: Value,
    indications: Indications,
) -> Result<Value, Fault> {
    let text = Vec::with_capacity(128);
    let mut filler = Filler { heap, arguments, indications, text, pieces: Vec::new(), ended: 0 };
    filler.format(format)?;
    filler.end_text();
    let Filler { text, pieces, .. } = filler;
    allocate(heap, &text, pieces)
}

/// The tags of a `piece`.
const TEXT: u8 = 0;
const PRINTER: u8 = 1;
const ACTION: u8 = 2;
const LAYOUT: u8 = 3;
const TAG: u8 = 4;

/// A wider field would only exhaust the memory.
const MAX_WIDTH: u64 = 1 << 28;

enum Piece {
    /// This range of the text.
    Text(usize, usize),
    Printer(Value, Value),
    Action(Value),
    Layout(Value),
    /// 0 for a tag and 1 for a box, and what follows it in angle brackets.
    Opening(u8, Vec<Piece>),
    Flush,
}

struct Filler<'heap> {
    heap: &'heap Heap,
    /// The list of those not yet converted.
    arguments: Value,
    indications: Indications,
    text: Vec<u8>,
    pieces: Vec<Piece>,
    /// How much of `text` is in a piece already.
    ended: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Alignment {
    Left,
    Right,
    Zeros,
}

impl Filler<'_> {
    fn format(&mut self, format: Value) -> Result<(), Fault> {
        nodes(self.heap, self.heap.field(format, 0)).try_for_each(|node| self.element(node))
    }

    fn element(&mut self, node: Node<'_>) -> Result<(), Fault> {
        let obeyed = self.indications == Indications::Obeyed;
        let piece = match node.tag {
            element::FLUSH => Piece::Flush,
            element::PRINTER => Piece::Printer(self.argument(), self.argument()),
            element::ACTION => Piece::Action(self.argument()),
            element::LAYOUT if obeyed => Piece::Layout(node.operands[0]),
            element::OPENING => return self.opening(node.operands[0]),
            element::SUBSTITUTION => {
                let format = self.argument();
                return self.format(format);
            }
            _ => {
                self.convert(node)?;
                if obeyed {
                    self.cut_text();
                }
                return Ok(());
            }
        };
        self.end_text();
        self.pieces.push(piece);
        Ok(())
    }

    fn opening(&mut self, opening: Value) -> Result<(), Fault> {
        let (sort, inside) = (self.heap.tag(opening), self.heap.field(opening, 0));
        if self.indications == Indications::AsText {
            self.text.extend([b'@', b"{["[usize::from(sort)]]);
            return self.format(inside);
        }
        let start = self.pieces.len();
        self.format(inside)?;
        let inside = self.pieces.split_off(start);
        self.pieces.push(Piece::Opening(sort, inside));
        Ok(())
    }

    /// Adds the text of an element that is only text.
    fn convert(&mut self, Node { tag, operands }: Node<'_>) -> Result<(), Fault> {
        let heap = self.heap;
        match tag {
            element::TEXT => self.text.extend_from_slice(heap.bytes(operands[0])),
            element::CHARACTER => self.text.push(operands[0].as_int() as u8),
            element::LAYOUT => write_layout(heap, operands[0], &mut self.text),
            element::STRING | element::QUOTED_STRING | element::BOOL => {
                return self.padded(tag, operands[0], Value::UNIT, Value::UNIT);
            }
            element::INT..=element::FLOAT => {
                return self.padded(tag, operands[1], operands[2], operands[0]);
            }
            element::CHAR_SET => return Err(Fault::invalid_argument("Printf: bad conversion %[")),
            element::IGNORED => return Err(Fault::invalid_argument("Printf: bad conversion %_")),
            element::READER => return Err(Fault::invalid_argument("Printf: bad conversion %r")),
            _ => {
                let argument = self.argument().as_int();
                match tag {
                    element::FORMAT_TYPE => write_type(heap, operands[1], &mut self.text),
                    element::COUNTER => {
                        self.text.extend((argument as u64 & u64::MAX >> 1).to_string().bytes())
                    }
                    element::QUOTED_CHAR => self.text.extend(escape::char_literal(argument as u8)),
                    _ => self.text.push(argument as u8),
                }
            }
        }
        Ok(())
    }

    fn padded(&mut self, tag: u8, width: Value, digits: Value, style: Value) -> Result<(), Fault> {
        let (alignment, width) = self.width(width)?;
        let precision = self.precision(digits)?;
        let argument = self.argument();
        let (heap, start, out) = (self.heap, self.text.len(), &mut self.text);
        match tag {
            element::STRING => out.extend_from_slice(heap.bytes(argument)),
            element::QUOTED_STRING => out.extend(escape::string_literal(heap.bytes(argument))),
            element::BOOL => out.extend(if argument.as_bool() { &b"true"[..] } else { b"false" }),
            element::FLOAT => {
                let [sign, style] = [0, 1].map(|index| heap.field(style, index).as_int() as usize);
                write_float(out, heap.float(argument), sign, style, precision);
            }
            _ => {
                let (value, bits) = match tag {
                    element::INT => (argument.as_int(), 63),
                    element::INT32 => (heap.boxed_int(argument), 32),
                    _ => (heap.boxed_int(argument), 64),
                };
                write_integer(out, value, bits, style.as_int() as usize, precision);
            }
        }
        pad(out, start, alignment, width);
        heap.check_room(out.len() / 8)
    }

    /// A negative width aligns to the left.
    fn width(&mut self, width: Value) -> Result<(Alignment, usize), Fault> {
        let View::Block(_, fields) = self.heap.view(width) else { return Ok((Alignment::Left, 0)) };
        let width = fields.get(1).copied().unwrap_or_else(|| self.argument());
        let alignments = [Alignment::Left, Alignment::Right, Alignment::Zeros];
        let index = if width.as_int() < 0 { 0 } else { fields[0].as_int() as usize };
        Ok((alignments[index], magnitude(width)?))
    }

    fn precision(&mut self, digits: Value) -> Result<Option<usize>, Fault> {
        match self.heap.view(digits) {
            View::Block(_, fields) => magnitude(fields[0]).map(Some),
            View::Int(0) => Ok(None),
            _ => magnitude(self.argument()).map(Some),
        }
    }

    fn argument(&mut self) -> Value {
        let cell = self.heap.fields(self.arguments);
        self.arguments = cell[1];
        cell[0]
    }

    fn end_text(&mut self) {
        if self.ended < self.text.len() {
            self.cut_text();
        }
    }

    fn cut_text(&mut self) {
        self.pieces.push(Piece::Text(self.ended, self.text.len()));
        self.ended = self.text.len();
    }
}

fn magnitude(amount: Value) -> Result<usize, Fault> {
    match amount.as_int().unsigned_abs() {
        amount @ ..=MAX_WIDTH => Ok(amount as usize),
        _ => Err(Fault::Predefined(Predefined::OutOfMemory)),
    }
}

/// Widens what was written from `start` on. Zeros go after a sign, or else after `0x`.
fn pad(out: &mut Vec<u8>, start: usize, alignment: Alignment, width: usize) {
    let missing = width.saturating_sub(out.len() - start);
    let (place, filler) = match (alignment, &out[start..]) {
        _ if missing == 0 => return,
        (Alignment::Left, _) => (out.len(), b' '),
        (Alignment::Right, _) => (start, b' '),
        (Alignment::Zeros, [b'+' | b'-' | b' ', ..]) => (start + 1, b'0'),
        (Alignment::Zeros, [b'0', b'x' | b'X', ..]) => (start + 2, b'0'),
        (Alignment::Zeros, _) => (start, b'0'),
    };
    out.splice(place..place, std::iter::repeat_n(filler, missing));
}

fn allocate(heap: &mut Heap, text: &[u8], pieces: Vec<Piece>) -> Result<Value, Fault> {
    pieces.into_iter().try_rfold(Value::UNIT, |rest, piece| {
        let piece = match piece {
            Piece::Flush => Value::int(0),
            Piece::Printer(print, value) => heap.new_block(PRINTER, &[print, value]),
            Piece::Action(act) => heap.new_block(ACTION, &[act]),
            Piece::Layout(layout) => heap.new_block(LAYOUT, &[layout]),
            Piece::Text(start, end) => {
                let text = heap.new_text(&text[start..end])?;
                heap.new_block(TEXT, &[text])
            }
            Piece::Opening(sort, inside) => {
                let inside = allocate(heap, text, inside)?;
                heap.new_block(TAG + sort, &[inside])
            }
        };
        Ok(heap.new_block(0, &[piece, rest]))
    })
}
