//! The run-time value of a format: a chain of blocks, one for each element.

use super::element::{Amount, Conversion, Element, Kind, Layout, Slot};
use super::tags::{element, ignored, layout, slot};

/// Makes values: constants for a literal, or blocks in the heap for a format read at run time.
pub trait Builder {
    type Value;

    fn int(&mut self, value: i64) -> Self::Value;
    fn string(&mut self, text: &[u8]) -> Self::Value;
    fn block(&mut self, tag: u8, fields: Vec<Self::Value>) -> Self::Value;
}

/// A block that lacks its last field, the rest of the chain.
type Link<B> = (u8, Vec<<B as Builder>::Value>);

/// A value of type `format6`.
pub fn format<B: Builder>(build: &mut B, elements: &[Element], text: &[u8]) -> B::Value {
    let fields = vec![chain(build, elements, element_link), build.string(text)];
    build.block(0, fields)
}

/// A value of type `fmtty`.
pub fn format_type<B: Builder>(build: &mut B, slots: &[Slot]) -> B::Value {
    chain(build, slots, slot_link)
}

fn chain<B: Builder, T>(build: &mut B, items: &[T], link: fn(&mut B, &T) -> Link<B>) -> B::Value {
    let end = build.int(0);
    items.iter().rfold(end, |rest, item| {
        let (tag, mut fields) = link(build, item);
        fields.push(rest);
        build.block(tag, fields)
    })
}

fn element_link<B: Builder>(build: &mut B, part: &Element) -> Link<B> {
    match part {
        Element::Flush => (element::FLUSH, vec![]),
        Element::Literal(text) => match **text {
            [byte] => (element::CHARACTER, vec![build.int(byte.into())]),
            _ => (element::TEXT, vec![build.string(text)]),
        },
        Element::Conversion(conversion) => conversion_link(build, conversion),
        Element::Ignored(conversion) => (element::IGNORED, vec![ignored_value(build, conversion)]),
        Element::Layout(indication) => (element::LAYOUT, vec![layout_value(build, indication)]),
        Element::OpenTag(nested) | Element::OpenBox(nested) => {
            let inside = vec![format(build, &nested.elements, &nested.text)];
            let tag = u8::from(matches!(part, Element::OpenBox(_)));
            (element::OPENING, vec![build.block(tag, inside)])
        }
    }
}

fn conversion_link<B: Builder>(build: &mut B, conversion: &Conversion) -> Link<B> {
    let number = |build: &mut B, style| {
        vec![style, padding(build, conversion), precision(build, conversion)]
    };
    let limit = |build: &mut B| optional(build, conversion.width());
    match &conversion.kind {
        Kind::Char => (element::CHAR, vec![]),
        Kind::QuotedChar => (element::QUOTED_CHAR, vec![]),
        Kind::NextChar => (element::NEXT_CHAR, vec![]),
        Kind::Printer => (element::PRINTER, vec![]),
        Kind::Action => (element::ACTION, vec![]),
        Kind::Reader => (element::READER, vec![]),
        Kind::String => (element::STRING, vec![padding(build, conversion)]),
        Kind::QuotedString => (element::QUOTED_STRING, vec![padding(build, conversion)]),
        Kind::Bool => (element::BOOL, vec![padding(build, conversion)]),
        Kind::Integer(integer, style) => {
            let style = build.int(style.0 as i64);
            (element::INT + *integer as u8, number(build, style))
        }
        Kind::Float(sign, style) => {
            let pair = vec![build.int(*sign as i64), build.int(style.0 as i64)];
            let style = build.block(0, pair);
            (element::FLOAT, number(build, style))
        }
        Kind::FormatType(slots) => {
            (element::FORMAT_TYPE, vec![limit(build), format_type(build, slots)])
        }
        Kind::Substitution(slots) => {
            (element::SUBSTITUTION, vec![limit(build), format_type(build, slots)])
        }
        Kind::CharSet(set) => (element::CHAR_SET, vec![limit(build), build.string(set)]),
        Kind::Counter(counter) => (element::COUNTER, vec![build.int(*counter as i64)]),
    }
}

fn ignored_value<B: Builder>(build: &mut B, conversion: &Conversion) -> B::Value {
    let limit = optional(build, conversion.width());
    let (tag, fields) = match &conversion.kind {
        Kind::Char => return build.int(ignored::CHAR),
        Kind::QuotedChar => return build.int(ignored::QUOTED_CHAR),
        Kind::NextChar => return build.int(ignored::NEXT_CHAR),
        Kind::Reader => return build.int(ignored::READER),
        Kind::Printer | Kind::Action => unreachable!("the parser rejects %_a and %_t"),
        Kind::String => (ignored::STRING, vec![limit]),
        Kind::QuotedString => (ignored::QUOTED_STRING, vec![limit]),
        Kind::Bool => (ignored::BOOL, vec![limit]),
        Kind::Integer(integer, style) => {
            (ignored::INT + *integer as u8, vec![build.int(style.0 as i64), limit])
        }
        Kind::Float(..) => (ignored::FLOAT, vec![limit, optional(build, conversion.precision)]),
        Kind::FormatType(slots) => (ignored::FORMAT_TYPE, vec![limit, format_type(build, slots)]),
        Kind::Substitution(slots) => {
            (ignored::SUBSTITUTION, vec![limit, format_type(build, slots)])
        }
        Kind::CharSet(set) => (ignored::CHAR_SET, vec![limit, build.string(set)]),
        Kind::Counter(counter) => (ignored::COUNTER, vec![build.int(*counter as i64)]),
    };
    build.block(tag, fields)
}

fn layout_value<B: Builder>(build: &mut B, indication: &Layout) -> B::Value {
    let (tag, fields) = match indication {
        Layout::Plain(number) => return build.int(*number as i64),
        Layout::Break { text, spaces, offset } => {
            (layout::BREAK, vec![build.string(text), build.int(*spaces), build.int(*offset)])
        }
        Layout::Size { text, size } => (layout::SIZE, vec![build.string(text), build.int(*size)]),
        Layout::Stopper(byte) => (layout::STOPPER, vec![build.int((*byte).into())]),
    };
    build.block(tag, fields)
}

fn slot_link<B: Builder>(build: &mut B, part: &Slot) -> Link<B> {
    match part {
        Slot::Char => (slot::CHAR, vec![]),
        Slot::String => (slot::STRING, vec![]),
        Slot::Integer(integer) => (slot::INT + *integer as u8, vec![]),
        Slot::Float => (slot::FLOAT, vec![]),
        Slot::Bool => (slot::BOOL, vec![]),
        Slot::Printer => (slot::PRINTER, vec![]),
        Slot::Action => (slot::ACTION, vec![]),
        Slot::Reader => (slot::READER, vec![]),
        Slot::IgnoredReader => (slot::IGNORED_READER, vec![]),
        Slot::FormatType(slots) => (slot::FORMAT_TYPE, vec![format_type(build, slots)]),
        Slot::Substitution(slots) => {
            (slot::SUBSTITUTION, vec![format_type(build, slots), format_type(build, slots)])
        }
    }
}

fn padding<B: Builder>(build: &mut B, conversion: &Conversion) -> B::Value {
    let Some((alignment, width)) = conversion.padding else { return build.int(0) };
    let alignment = build.int(alignment as i64);
    let (tag, fields) = match width {
        Amount::Fixed(width) => (0, vec![alignment, build.int(width)]),
        Amount::Argument => (1, vec![alignment]),
    };
    build.block(tag, fields)
}

fn precision<B: Builder>(build: &mut B, conversion: &Conversion) -> B::Value {
    match conversion.precision {
        Some(Amount::Argument) => build.int(1),
        // `No_precision` and `Lit_precision` are numbered as `None` and `Some` are.
        fixed => optional(build, fixed),
    }
}

fn optional<B: Builder>(build: &mut B, amount: Option<Amount>) -> B::Value {
    let Some(Amount::Fixed(amount)) = amount else { return build.int(0) };
    let fields = vec![build.int(amount)];
    build.block(0, fields)
}
