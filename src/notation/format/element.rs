//! The parts of a format string.
//!
//! Variants that carry no data are in the order of their constructors in the library's
//! `CamlinternalFormatBasics`, so that `as` gives their run-time value.

#[derive(Clone, Debug)]
pub enum Element {
    Literal(Vec<u8>),
    /// `%!`
    Flush,
    /// `%d` and the like: something to print, or to scan and pass on.
    Conversion(Conversion),
    /// `%_d` and the like: something to scan and drop.
    Ignored(Conversion),
    /// `@]`, `@ ` and the like.
    Layout(Layout),
    /// `@{<...>`
    OpenTag(Nested),
    /// `@[<...>`
    OpenBox(Nested),
}

/// A format inside a format, with its text.
#[derive(Clone, Debug, Default)]
pub struct Nested {
    pub elements: Vec<Element>,
    pub text: Vec<u8>,
}

#[derive(Clone, Debug)]
pub struct Conversion {
    pub kind: Kind,
    pub padding: Option<(Alignment, Amount)>,
    pub precision: Option<Amount>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Char,
    QuotedChar,
    /// `%0c`
    NextChar,
    String,
    QuotedString,
    Integer(IntegerType, IntegerStyle),
    Float(Sign, FloatStyle),
    Bool,
    /// `%{...%}`
    FormatType(Vec<Slot>),
    /// `%(...%)`
    Substitution(Vec<Slot>),
    /// `%a`
    Printer,
    /// `%t`
    Action,
    /// `%r`
    Reader,
    /// `%[...]`, with a bit for each byte.
    CharSet([u8; 32]),
    Counter(Counter),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Right,
    Zeros,
}

/// A width or a precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Fixed(i64),
    /// `*`
    Argument,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntegerType {
    Int,
    Int32,
    Nativeint,
    Int64,
}

/// The position of a flag and a letter in [`IntegerStyle::ALL`].
#[derive(Clone, Copy, Debug)]
pub struct IntegerStyle(pub usize);

impl IntegerStyle {
    pub const ALL: [&str; 16] =
        ["d", "+d", " d", "i", "+i", " i", "x", "#x", "X", "#X", "o", "#o", "u", "#d", "#i", "#u"];
}

/// The position of a flag and a letter in [`FloatStyle::ALL`].
#[derive(Clone, Copy, Debug)]
pub struct FloatStyle(pub usize);

impl FloatStyle {
    pub const ALL: [&str; 9] = ["f", "e", "E", "g", "G", "F", "h", "H", "#F"];
}

/// What stands before a float that is not negative.
#[derive(Clone, Copy, Debug)]
pub enum Sign {
    Nothing,
    Plus,
    Space,
}

#[derive(Clone, Copy, Debug)]
pub enum Counter {
    Lines,
    Chars,
    Tokens,
}

#[derive(Clone, Debug)]
pub enum Layout {
    /// `@]`, `@.` and the like, by position in [`SIGNS`](super::tags::layout::SIGNS).
    Plain(usize),
    Break {
        text: Vec<u8>,
        spaces: i64,
        offset: i64,
    },
    /// `@<n>`: the next item counts for this many columns.
    Size {
        text: Vec<u8>,
        size: i64,
    },
    /// `@c`: where a scanned string ends.
    Stopper(u8),
}

/// What one conversion adds to the type of its format.
#[derive(Clone, Debug)]
pub enum Slot {
    Char,
    String,
    Integer(IntegerType),
    Float,
    Bool,
    FormatType(Vec<Slot>),
    Substitution(Vec<Slot>),
    Printer,
    Action,
    Reader,
    IgnoredReader,
}

impl Kind {
    pub fn slot(&self) -> Slot {
        match self {
            Kind::Char | Kind::QuotedChar | Kind::NextChar => Slot::Char,
            Kind::String | Kind::QuotedString | Kind::CharSet(_) => Slot::String,
            Kind::Integer(integer, _) => Slot::Integer(*integer),
            Kind::Counter(_) => Slot::Integer(IntegerType::Int),
            Kind::Float(..) => Slot::Float,
            Kind::Bool => Slot::Bool,
            Kind::FormatType(slots) => Slot::FormatType(slots.clone()),
            Kind::Substitution(slots) => Slot::Substitution(slots.clone()),
            Kind::Printer => Slot::Printer,
            Kind::Action => Slot::Action,
            Kind::Reader => Slot::Reader,
        }
    }
}

impl Conversion {
    pub fn width(&self) -> Option<Amount> {
        self.padding.map(|(_, width)| width)
    }
}

/// The type of a format, one slot for each argument or reader.
pub fn slots(elements: &[Element]) -> Vec<Slot> {
    let mut found = Vec::new();
    for element in elements {
        match element {
            Element::Literal(_) | Element::Flush | Element::Layout(_) => {}
            Element::OpenTag(nested) | Element::OpenBox(nested) => {
                found.extend(slots(&nested.elements));
            }
            Element::Conversion(conversion) => {
                let amounts = [conversion.width(), conversion.precision];
                let starred = amounts.iter().filter(|&&amount| amount == Some(Amount::Argument));
                found.extend(starred.map(|_| Slot::Integer(IntegerType::Int)));
                found.push(conversion.kind.slot());
            }
            Element::Ignored(conversion) => match &conversion.kind {
                Kind::Reader => found.push(Slot::IgnoredReader),
                Kind::Substitution(slots) => found.extend_from_slice(slots),
                _ => {}
            },
        }
    }
    found
}
