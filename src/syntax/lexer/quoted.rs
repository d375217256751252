//! Characters, strings and comments.

use std::ops::Range;

use super::{Flaw, FlawKind, Lexer, Oddity, TokenKind, ascii, name};

/// The contents of a flawless [`TokenKind::String`].
pub fn string_value(token: &[u8]) -> Vec<u8> {
    let mut value = Vec::with_capacity(token.len());
    if token.starts_with(b"\"") {
        Lexer::new(token).string_contents(&mut |bytes| value.extend_from_slice(bytes));
    } else {
        let delimiter = token.iter().position(|&byte| byte == b'|').unwrap_or(0) + 1;
        let contents = token.get(delimiter..token.len().saturating_sub(delimiter));
        push_text(contents.unwrap_or_default(), &mut |bytes| value.extend_from_slice(bytes));
    }
    value
}

/// The contents of a flawless [`TokenKind::Char`].
pub fn char_value(token: &[u8]) -> u8 {
    match Lexer::starting_at(token, 1).byte_escape() {
        Some(code) => code as u8,
        None => token.iter().rev().nth(1).copied().unwrap_or_default(),
    }
}

impl Lexer<'_> {
    /// A character, or else the quote of a type variable.
    pub(super) fn character(&mut self) -> TokenKind {
        let start = self.position;
        if let Some(code) = self.skip_character() {
            self.check_byte(code, start);
        } else if self.eat("''") {
            self.blame(FlawKind::EmptyCharacter, start);
        } else if let [_, b'\\', escaped, ..] = self.rest()
            && *escaped != b'#'
        {
            self.position += 3;
            self.blame(FlawKind::UnknownEscape, start);
        } else {
            self.position += 1;
            return TokenKind::Quote;
        }
        TokenKind::Char
    }

    pub(super) fn string(&mut self) -> TokenKind {
        let start = self.position;
        if !self.string_contents(&mut |_| {}) {
            self.blame_opening(FlawKind::UnterminatedString, start..start + 1);
        }
        TokenKind::String
    }

    /// `{id|text|id}`, if one starts here.
    pub(super) fn quoted_string(&mut self) -> Option<TokenKind> {
        let start = self.position;
        let kind =
            if self.peek(1) == b'%' { TokenKind::QuotedExtension } else { TokenKind::String };
        let delimiter = self.skip_quoted_opening()?;
        let opening = start..self.position;
        if self.check_name(&self.text[delimiter.clone()], start) {
            self.blame(FlawKind::CapitalizedDelimiter, start);
        }
        if !self.skip_quoted_contents(delimiter) {
            self.blame_opening(FlawKind::UnterminatedString, opening);
        }
        Some(kind)
    }

    /// Strings and characters count inside a comment, so that any code can be commented out.
    pub(super) fn comment(&mut self) -> TokenKind {
        let start = self.position;
        let kind = match self.rest() {
            [_, _, b'*', next, ..] if !matches!(next, b'*' | b')') => TokenKind::DocComment,
            _ => TokenKind::Comment,
        };
        if self.peek(2) == b')' {
            self.oddities.push((Oddity::CommentStart, start..start + 3));
        }
        let oddities = self.oddities.len();
        let unterminated = self.skip_comment().err();
        self.oddities.truncate(oddities);
        self.flaw = unterminated;
        kind
    }

    fn skip_comment(&mut self) -> Result<(), Flaw> {
        // An unterminated comment is reported at its opening. As in OCaml, that of the outermost
        // one includes any further stars, or the `)` of `(*)`.
        let stars = self.rest()[1..].iter().take_while(|&&byte| byte == b'*').count();
        let length = if self.peek(2) == b')' { 3 } else { 1 + stars };
        let mut open = vec![(self.position, length)];
        self.position += 2;
        while let Some(&(innermost, length)) = open.last() {
            let here = self.position;
            let depth = open.len();
            let flaw = |this: &mut Self, kind, opening: usize| {
                this.reopening = [&b"(* ".repeat(depth), &this.text[here..here + opening]].concat();
                Flaw { kind, range: innermost..innermost + length }
            };
            if here == self.text.len() {
                return Err(flaw(self, FlawKind::UnterminatedComment, 0));
            } else if self.eat("(*") {
                open.push((here, 2));
            } else if self.eat("*)") {
                open.pop();
            } else if self.peek(0) == b'"' {
                if !self.string_contents(&mut |_| {}) {
                    return Err(flaw(self, FlawKind::UnterminatedStringInComment(here, 1), 1));
                }
            } else if let Some(delimiter) = self.skip_quoted_opening() {
                let length = self.position - here;
                if !self.skip_quoted_contents(delimiter) {
                    return Err(flaw(
                        self,
                        FlawKind::UnterminatedStringInComment(here, length),
                        length,
                    ));
                }
            } else if name::is_start(self.peek(0)) {
                self.skip_name();
            } else if !self.eat("''") && self.skip_character().is_none() {
                self.position += 1;
            }
        }
        Ok(())
    }

    /// Hands over the value piece by piece, and tells whether the closing quote came.
    fn string_contents(&mut self, push: &mut dyn FnMut(&[u8])) -> bool {
        self.position += 1;
        loop {
            push_text(self.eat_while(|byte| !matches!(byte, b'"' | b'\\')), push);
            if self.eat("\"") {
                return true;
            } else if self.rest().len() < 2 {
                self.position = self.text.len();
                return false;
            }
            self.string_escape(push);
        }
    }

    fn string_escape(&mut self, push: &mut dyn FnMut(&[u8])) {
        let start = self.position;
        if let Some(code) = self.byte_escape() {
            self.check_byte(code, start);
            return push(&[code as u8]);
        }
        if let Some(character) = self.unicode_escape() {
            return push(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        self.position += 1;
        if self.skip_newline() {
            self.eat_while(|byte| matches!(byte, b' ' | b'\t'));
        } else {
            self.position += 1;
            self.oddities.push((Oddity::UnknownEscape, start..self.position));
            push(&self.text[start..self.position]);
        }
    }

    /// `\n`, `\065`, `\x41` or `\o101`. The code may be too large for a byte.
    fn byte_escape(&mut self) -> Option<u32> {
        let rest = self.rest().strip_prefix(b"\\")?;
        let digits = |range: Range<usize>, radix| {
            let digit = |code, &byte| Some(code * radix + char::from(byte).to_digit(radix)?);
            Some((rest.get(range.clone())?.iter().try_fold(0, digit)?, range.end))
        };
        let (code, length) = match *rest.first()? {
            same @ (b'\\' | b'\'' | b'"' | b' ') => (same.into(), 1),
            b'n' => (10, 1),
            b't' => (9, 1),
            b'b' => (8, 1),
            b'r' => (13, 1),
            b'x' => digits(1..3, 16)?,
            b'o' => digits(1..4, 8)?,
            _ => digits(0..3, 10)?,
        };
        self.position += 1 + length;
        Some(code)
    }

    /// `\u{3bb}`
    fn unicode_escape(&mut self) -> Option<char> {
        let start = self.position;
        self.eat("\\u{").then_some(())?;
        let digits = ascii(self.eat_while(|byte| byte.is_ascii_hexdigit()));
        if digits.is_empty() || !self.eat("}") {
            self.position = start;
            return None;
        }
        let code = u32::from_str_radix(digits, 16).unwrap_or_default();
        if digits.len() > 6 {
            self.blame(FlawKind::TooManyDigits, start);
        } else if char::from_u32(code).is_none() {
            self.blame(FlawKind::NotAScalarValue(code), start);
        }
        Some(char::from_u32(code).unwrap_or_default())
    }

    /// A whole character literal, if one starts here.
    fn skip_character(&mut self) -> Option<u32> {
        let start = self.position;
        self.eat("'").then_some(())?;
        let code = match self.rest().first() {
            Some(b'\\') => self.byte_escape(),
            Some(b'\r' | b'\n') => self.skip_newline().then_some(10),
            Some(b'\'') | None => None,
            Some(&byte) => {
                self.position += 1;
                Some(byte.into())
            }
        };
        let code = code.filter(|_| self.eat("'"));
        if code.is_none() {
            self.position = start;
        }
        code
    }

    /// `{id|` or `{%extension id|`, if that is what starts here. Gives the range of the `id`.
    fn skip_quoted_opening(&mut self) -> Option<Range<usize>> {
        let start = self.position;
        self.eat("{").then_some(())?;
        if self.eat("%%") || self.eat("%") {
            self.eat_while(|byte| name::is_part(byte) || byte == b'.');
            self.eat_while(|byte| matches!(byte, b' ' | b'\t'));
        }
        let from = self.position;
        self.eat_while(|byte| byte.is_ascii_lowercase() || byte == b'_' || !byte.is_ascii());
        let delimiter = from..self.position;
        if !self.eat("|") {
            self.position = start;
            return None;
        }
        Some(delimiter)
    }

    fn skip_quoted_contents(&mut self, delimiter: Range<usize>) -> bool {
        let closing = [b"|", &self.text[delimiter], b"}"].concat();
        let found = self.rest().windows(closing.len()).position(|window| window == closing);
        self.position = found.map_or(self.text.len(), |at| self.position + at + closing.len());
        found.is_some()
    }

    fn check_byte(&mut self, code: u32, start: usize) {
        if code > 255 {
            self.blame(FlawKind::ByteOutOfRange(code), start);
        }
    }

    fn blame_opening(&mut self, kind: FlawKind, range: Range<usize>) {
        self.reopening = self.text[range.clone()].to_vec();
        self.flaw.get_or_insert(Flaw { kind, range });
    }
}

/// A string's value doesn't depend on which line ends its file was saved with.
fn push_text(text: &[u8], push: &mut dyn FnMut(&[u8])) {
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(line) => [line, b"\n"].into_iter().for_each(&mut *push),
            None => push(line),
        }
    }
}
