//! From the text of a format to its elements.

use super::conversion::Specification;
use super::element::{Element, Layout, Nested, Slot, slots};
use super::error::{Fault, FormatError, MAX_AMOUNT, MAX_NESTING};
use super::tags::layout;

/// What becomes of an option that means nothing where it stands, like the `+` of `%+s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    /// It is an error, as in a literal.
    Strict,
    /// It is dropped, as in a format that a program reads while it runs.
    Lenient,
}

pub fn parse(text: &[u8], strictness: Strictness) -> Result<Vec<Element>, FormatError> {
    let mut parser =
        Parser { text, position: 0, end: text.len(), nesting: 0, strictness, objection: None };
    let elements = parser.elements()?;
    parser.objection.map_or(Ok(elements), Err)
}

pub(super) struct Parser<'a> {
    text: &'a [u8],
    pub position: usize,
    /// The end of the innermost format.
    end: usize,
    nesting: usize,
    pub strictness: Strictness,
    /// The last conversion with a meaningless option. Any other fault is reported before it.
    pub objection: Option<FormatError>,
}

pub(super) type Parsed<T> = Result<T, FormatError>;

impl Parser<'_> {
    fn elements(&mut self) -> Parsed<Vec<Element>> {
        let mut elements = Vec::new();
        while self.position < self.end {
            let start = self.position;
            if self.eat(b'%') {
                let specification = Specification::read(self)?;
                elements.extend(specification.into_element(self)?);
            } else if self.eat(b'@') {
                elements.push(self.annotation(start)?);
            } else {
                while self.peek().is_some_and(|byte| !b"%@".contains(&byte)) {
                    self.position += 1;
                }
                elements.push(Element::Literal(self.since(start)));
            }
        }
        Ok(elements)
    }

    /// What follows an `@`.
    fn annotation(&mut self, start: usize) -> Parsed<Element> {
        if self.rest().is_empty() || self.peek() == Some(b'%') && !self.rest().starts_with(b"%%") {
            return Ok(Element::Literal(self.since(start)));
        }
        let layout = match self.next()? {
            b'[' => return self.bracketed().map(Element::OpenBox),
            b'{' => return self.bracketed().map(Element::OpenTag),
            b',' => Layout::Break { text: self.since(start), spaces: 0, offset: 0 },
            b' ' => Layout::Break { text: self.since(start), spaces: 1, offset: 0 },
            b';' => {
                let (spaces, offset) = self.attempt(Self::break_parameters).unwrap_or((1, 0));
                Layout::Break { text: self.since(start), spaces, offset }
            }
            b'<' => match self.attempt(|this| this.signed().filter(|_| this.eat(b'>'))) {
                Some(size) => Layout::Size { text: self.since(start), size },
                None => Layout::Stopper(b'<'),
            },
            sign => {
                self.position += usize::from(sign == b'%');
                let plain = layout::SIGNS.iter().position(|&known| known == sign);
                plain.map_or(Layout::Stopper(sign), Layout::Plain)
            }
        };
        Ok(Element::Layout(layout))
    }

    fn break_parameters(&mut self) -> Option<(i64, i64)> {
        let spaces = self.eat(b'<').then(|| self.signed())??;
        let offset = self.attempt(Self::signed).unwrap_or(0);
        self.eat(b'>').then_some((spaces, offset))
    }

    /// An integer with any blanks around it.
    fn signed(&mut self) -> Option<i64> {
        while self.eat(b' ') {}
        let sign = if self.eat(b'-') { -1 } else { 1 };
        let magnitude = self.natural().ok()??;
        while self.eat(b' ') {}
        Some(sign * magnitude)
    }

    /// The `<...>` after `@[` or `@{`, which is a format too.
    fn bracketed(&mut self) -> Parsed<Nested> {
        let start = self.position;
        let inside = self.rest().strip_prefix(b"<").unwrap_or_default();
        let Some(length) = inside.iter().position(|&byte| byte == b'>') else {
            return Ok(Nested::default());
        };
        let elements = self.nested(start + length + 2)?;
        Ok(Nested { elements, text: self.since(start) })
    }

    /// The type written between `%(` and `%)`, or between `%{` and `%}`.
    pub fn format_type(&mut self, closer: u8) -> Parsed<Vec<Slot>> {
        let start = self.position;
        self.skip_past(closer)?;
        let after = self.position;
        self.position = start;
        let elements = self.nested(after - 2)?;
        self.position = after;
        Ok(slots(&elements))
    }

    fn skip_past(&mut self, closer: u8) -> Parsed<()> {
        let mut awaited = vec![closer];
        while let Some(&expected) = awaited.last() {
            if self.rest().is_empty() {
                return Err(self.error(self.end, Fault::Unclosed(expected)));
            }
            if self.next()? != b'%' {
                continue;
            }
            self.eat(b'_');
            match self.next()? {
                b'(' => awaited.push(b')'),
                b'{' => awaited.push(b'}'),
                found if found == expected => drop(awaited.pop()),
                found @ (b')' | b'}') => {
                    return Err(
                        self.error(self.position - 1, Fault::WrongCloser { expected, found })
                    );
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn nested(&mut self, end: usize) -> Parsed<Vec<Element>> {
        if self.nesting == MAX_NESTING {
            return Err(self.error(self.position, Fault::NestedTooDeeply));
        }
        let outer = (self.end, self.nesting);
        (self.end, self.nesting) = (end, self.nesting + 1);
        let elements = self.elements()?;
        (self.end, self.nesting) = outer;
        Ok(elements)
    }

    /// What follows `%[`. The first member may be a `]`.
    pub fn char_set(&mut self) -> Parsed<[u8; 32]> {
        let complemented = self.eat(b'^');
        let mut set = [0; 32];
        loop {
            let start = self.position;
            let low = self.set_member(b"]-")?;
            let is_escaped = self.position > start + 1;
            let is_range = !is_escaped && !self.rest().starts_with(b"-]") && self.eat(b'-');
            let high = if is_range { self.set_member(b"")? } else { low };
            (low..=high).for_each(|byte| set[usize::from(byte / 8)] |= 1 << (byte % 8));
            while self.eat(b'-') {
                set[usize::from(b'-' / 8)] |= 1 << (b'-' % 8);
            }
            if self.eat(b']') {
                return Ok(set.map(|bits| if complemented { !bits } else { bits }));
            }
        }
    }

    /// A `%` escapes `%` or `@`, and stands for itself only before one of `followers`.
    fn set_member(&mut self, followers: &[u8]) -> Parsed<u8> {
        let byte = self.next()?;
        match self.peek() {
            Some(b'%' | b'@') if byte == b'%' => self.next(),
            Some(next) if byte == b'%' && !followers.contains(&next) => {
                let position = self.position - usize::from(followers.is_empty());
                Err(self.error(position, Fault::LonePercent))
            }
            _ => Ok(byte),
        }
    }

    pub fn natural(&mut self) -> Parsed<Option<i64>> {
        let mut number = None;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            let longer = number.unwrap_or(0) * 10 + i64::from(digit - b'0');
            if longer > MAX_AMOUNT {
                return Err(self.error(self.position, Fault::TooLarge(longer)));
            }
            number = Some(longer);
            self.position += 1;
        }
        Ok(number)
    }

    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.position;
        let found = read(self);
        if found.is_none() {
            self.position = start;
        }
        found
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    /// The next byte, which must exist. It stays unread.
    pub fn require(&self) -> Parsed<u8> {
        self.peek().ok_or_else(|| self.error(self.end, Fault::UnexpectedEnd))
    }

    pub fn next(&mut self) -> Parsed<u8> {
        self.require().inspect(|_| self.position += 1)
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.position += usize::from(found);
        found
    }

    pub fn error(&self, position: usize, fault: Fault) -> FormatError {
        FormatError { text: self.text.to_vec(), position, fault }
    }

    fn rest(&self) -> &[u8] {
        &self.text[self.position..self.end]
    }

    fn since(&self, start: usize) -> Vec<u8> {
        self.text[start..self.position].to_vec()
    }
}
