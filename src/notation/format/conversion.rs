//! One conversion: `%`, `_`, flags, width, precision and a letter.
//!
//! The letter takes the options that it has a use for, and any that are left over are an error.

use super::element::{
    Alignment, Amount, Conversion, Counter, Element, FloatStyle, IntegerStyle, IntegerType, Kind,
    Sign,
};
use super::error::Fault;
use super::parse::{Parsed, Parser, Strictness};

type Padding = Option<(Alignment, Amount)>;

#[derive(Default)]
pub(super) struct Specification {
    start: usize,
    ignored: bool,
    plus: bool,
    hash: bool,
    space: bool,
    dash: bool,
    padding: Padding,
    precision: Option<Amount>,
    /// The first option found not to go with a flag or a letter.
    clash: Option<(&'static str, u8)>,
}

impl Specification {
    /// Reads from after the `%` to before the letter.
    pub fn read(parser: &mut Parser<'_>) -> Parsed<Specification> {
        let start = parser.position - 1;
        let mut this = Specification { start, ignored: parser.eat(b'_'), ..Default::default() };
        let zero = this.read_flags(parser)?;
        if zero && this.dash {
            let fault = Fault::Incompatible { option: "0", with: b'-', end: parser.position };
            forbid(parser, start, fault)?;
        }
        let unaligned = if zero { Alignment::Zeros } else { Alignment::Right };
        let alignment = if this.dash { Alignment::Left } else { unaligned };
        this.padding = read_amount(parser)?.map(|width| (alignment, width));
        if this.padding.is_none() && this.dash {
            forbid(parser, parser.position - 1, Fault::DashWithoutPadding)?;
        } else if this.padding.is_none() && zero {
            this.padding = Some((Alignment::Right, Amount::Fixed(0)));
        }
        if parser.eat(b'.') {
            let dot = parser.position - 1;
            if !matches!(parser.require()?, b'0'..=b'9' | b'*') {
                forbid(parser, dot, Fault::DotWithoutPrecision)?;
                this.dash |= !parser.eat(b'+') && parser.eat(b'-');
            }
            this.precision = read_amount(parser)?.or(Some(Amount::Fixed(0)));
        }
        Ok(this)
    }

    /// Tells whether one of them was `0`.
    fn read_flags(&mut self, parser: &mut Parser<'_>) -> Parsed<bool> {
        let mut zero = false;
        loop {
            let byte = parser.require()?;
            let flag = match byte {
                b'0' => &mut zero,
                b'-' => &mut self.dash,
                b'+' => &mut self.plus,
                b'#' => &mut self.hash,
                b' ' => &mut self.space,
                _ => return Ok(zero),
            };
            if std::mem::replace(flag, true) {
                forbid(parser, parser.position, Fault::DuplicateFlag(byte))?;
            }
            parser.position += 1;
        }
    }

    /// Reads the letter. `%,` is a separator, and gives no element.
    pub fn into_element(mut self, parser: &mut Parser<'_>) -> Parsed<Option<Element>> {
        let mut letter = parser.next()?;
        let mut integer = IntegerType::Int;
        if let Some(sized) = integer_type(letter)
            && parser.peek().is_some_and(|next| b"dixXou".contains(&next))
        {
            (integer, letter) = (sized, parser.next()?);
        }
        let end = parser.position;
        let had_sign = self.plus;
        let element = match letter {
            b',' => None,
            b'!' => Some(Element::Flush),
            b'%' | b'@' => Some(Element::Literal(vec![letter])),
            _ => {
                let conversion = self.conversion(parser, letter, integer)?;
                let sort = if self.ignored { Element::Ignored } else { Element::Conversion };
                Some(sort(conversion))
            }
        };
        self.object_to_leftovers(letter);
        self.object_if(self.ignored && had_sign, "'+'", b'_');
        let never_ignored = self.ignored && b"at".contains(&letter);
        self.object_if(never_ignored || self.ignored && b",!%@".contains(&letter), "'_'", letter);
        if let Some((option, with)) = self.clash {
            let error = || parser.error(self.start, Fault::Incompatible { option, with, end });
            if never_ignored {
                return Err(error());
            } else if parser.strictness == Strictness::Strict {
                parser.objection = Some(error());
            }
        }
        Ok(element)
    }

    fn conversion(
        &mut self,
        parser: &mut Parser<'_>,
        letter: u8,
        integer: IntegerType,
    ) -> Parsed<Conversion> {
        let kind = self.kind(parser, letter, integer)?;
        let (mut padding, mut precision) = (None, None);
        match kind {
            Kind::Integer(..) if self.ignored => padding = self.take_padding(),
            Kind::Integer(..) | Kind::Float(..) => {
                (padding, precision) = (self.take_padding(), self.precision.take());
            }
            Kind::String | Kind::QuotedString | Kind::Bool => {
                // An old spelling gives the width after a dot.
                let alignment = if self.dash { Alignment::Left } else { Alignment::Right };
                padding = self.take_padding().or(self.precision.map(|width| (alignment, width)));
            }
            Kind::FormatType(_) | Kind::Substitution(_) | Kind::CharSet(_) => {
                padding = self.take_limit(letter);
            }
            _ => {}
        }
        if self.ignored && precision == Some(Amount::Argument) {
            self.object_if(true, "'*'", b'_');
            precision = None;
        }
        if let Some((alignment @ Alignment::Zeros, _)) = &mut padding {
            let (option, with, clashes) = match kind {
                Kind::Integer(..) => ("precision", b'0', precision.is_some()),
                _ => ("0", letter, !matches!(kind, Kind::Float(..))),
            };
            if self.object_if(clashes, option, with) {
                *alignment = Alignment::Right;
            }
        }
        Ok(Conversion { kind, padding, precision })
    }

    fn kind(&mut self, parser: &mut Parser<'_>, letter: u8, integer: IntegerType) -> Parsed<Kind> {
        Ok(match letter {
            b'c' => match self.take_limit(letter) {
                None => Kind::Char,
                Some((_, Amount::Fixed(0))) => Kind::NextChar,
                Some(_) => {
                    forbid(parser, parser.position, Fault::PaddedChar).map(|()| Kind::Char)?
                }
            },
            b'C' => Kind::QuotedChar,
            b's' => Kind::String,
            b'S' => Kind::QuotedString,
            b'b' | b'B' => Kind::Bool,
            b'd' | b'i' | b'x' | b'X' | b'o' | b'u' => {
                Kind::Integer(integer, self.take_integer_style(letter))
            }
            b'f' | b'e' | b'E' | b'g' | b'G' | b'F' | b'h' | b'H' => {
                let hash = std::mem::take(&mut self.hash).then_some(b'#');
                let style = FloatStyle(style_index(&FloatStyle::ALL, hash, letter));
                Kind::Float(self.take_sign(), style)
            }
            b'l' => Kind::Counter(Counter::Lines),
            b'n' => Kind::Counter(Counter::Chars),
            b'L' | b'N' => Kind::Counter(Counter::Tokens),
            b'a' => Kind::Printer,
            b't' => Kind::Action,
            b'r' => Kind::Reader,
            b'{' => Kind::FormatType(parser.format_type(b'}')?),
            b'(' => Kind::Substitution(parser.format_type(b')')?),
            b'[' => Kind::CharSet(parser.char_set()?),
            b'-' | b'+' | b'#' | b' ' | b'_' => {
                return Err(parser.error(self.start, Fault::MisplacedFlag(letter)));
            }
            _ => return Err(parser.error(parser.position - 1, Fault::InvalidConversion(letter))),
        })
    }

    fn take_integer_style(&mut self, letter: u8) -> IntegerStyle {
        let hash = std::mem::take(&mut self.hash);
        let is_decimal = b"diu".contains(&letter);
        self.object_if(hash && is_decimal && (self.plus || self.space), "'#'", letter);
        self.object_if(self.plus && self.space, "'+'", b' ');
        let flag = match b"di".contains(&letter).then(|| self.take_sign()) {
            Some(Sign::Plus) => Some(b'+'),
            Some(Sign::Space) => Some(b' '),
            Some(Sign::Nothing) | None => hash.then_some(b'#'),
        };
        IntegerStyle(style_index(&IntegerStyle::ALL, flag, letter))
    }

    fn take_sign(&mut self) -> Sign {
        self.object_if(self.plus && self.space, "'+'", b' ');
        match (std::mem::take(&mut self.plus), std::mem::take(&mut self.space)) {
            (true, _) => Sign::Plus,
            (false, true) => Sign::Space,
            (false, false) => Sign::Nothing,
        }
    }

    fn take_padding(&mut self) -> Padding {
        if self.ignored { self.take_limit(b'_') } else { self.padding.take() }
    }

    /// The width as a bound on what is scanned, which must be a plain number.
    fn take_limit(&mut self, with: u8) -> Padding {
        let (alignment, width) = self.padding.take()?;
        let starred = self.object_if(width == Amount::Argument, "'*'", with);
        self.object_if(alignment == Alignment::Left, "'-'", with);
        self.object_if(alignment == Alignment::Zeros, "'0'", with);
        (!starred).then_some((Alignment::Right, width))
    }

    fn object_to_leftovers(&mut self, letter: u8) {
        self.object_if(self.plus, "'+'", letter);
        self.object_if(self.hash, "'#'", letter);
        self.object_if(self.space, "' '", letter);
        self.object_if(self.padding.is_some(), "`padding'", letter);
        let with = if self.ignored { b'_' } else { letter };
        self.object_if(self.precision.is_some(), "`precision'", with);
    }

    fn object_if(&mut self, clashes: bool, option: &'static str, with: u8) -> bool {
        if clashes {
            self.clash.get_or_insert((option, with));
        }
        clashes
    }
}

fn read_amount(parser: &mut Parser<'_>) -> Parsed<Option<Amount>> {
    if parser.eat(b'*') {
        return Ok(Some(Amount::Argument));
    }
    Ok(parser.natural()?.map(Amount::Fixed))
}

/// Fails unless the parser is lenient.
fn forbid(parser: &Parser<'_>, position: usize, fault: Fault) -> Parsed<()> {
    match parser.strictness {
        Strictness::Strict => Err(parser.error(position, fault)),
        Strictness::Lenient => Ok(()),
    }
}

fn integer_type(prefix: u8) -> Option<IntegerType> {
    match prefix {
        b'l' => Some(IntegerType::Int32),
        b'n' => Some(IntegerType::Nativeint),
        b'L' => Some(IntegerType::Int64),
        _ => None,
    }
}

/// Where the letter is among `styles`: with its flag if that is there, or else without.
fn style_index(styles: &[&str], flag: Option<u8>, letter: u8) -> usize {
    let find = |wanted: &[u8]| styles.iter().position(|style| style.as_bytes() == wanted);
    flag.and_then(|flag| find(&[flag, letter])).or_else(|| find(&[letter])).unwrap_or(0)
}
