//! Bytes to tokens.
//!
//! The lexer never fails: a bad token is a token with a [`Flaw`], and comments are tokens too.
//! So the parser, the highlighter and the check for a finished phrase all read text the same way.

mod name;
mod quoted;
mod token;

use std::ops::Range;

pub use name::{is_operator, spelling};
pub use quoted::{char_value, string_value};
pub use token::{Flaw, FlawKind, KEYWORDS, Oddity, Token, TokenKind};

pub struct Lexer<'text> {
    text: &'text [u8],
    position: usize,
    flaw: Option<Flaw>,
    /// What deserves a warning in the tokens so far.
    pub oddities: Vec<(Oddity, Range<usize>)>,
    /// If the text ends inside comments or a string, a short text that opens the same ones.
    pub reopening: Vec<u8>,
}

impl<'text> Lexer<'text> {
    pub fn new(text: &'text [u8]) -> Lexer<'text> {
        Lexer::starting_at(text, 0)
    }

    /// Skips `text[..position]`. Ranges still count from the start of `text`.
    pub fn starting_at(text: &'text [u8], position: usize) -> Lexer<'text> {
        Lexer { text, position, flaw: None, oddities: Vec::new(), reopening: Vec::new() }
    }
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        loop {
            self.eat_while(|byte| matches!(byte, b' ' | b'\t' | b'\x0c' | b'\n'));
            if !self.skip_newline() {
                break;
            }
        }
        let start = self.position;
        let kind = self.token(*self.text.get(start)?);
        Some(Token { kind, range: start..self.position, flaw: self.flaw.take() })
    }
}

/// The line number and the file name of a [`TokenKind::LineDirective`] at the start of `text`.
pub fn line_directive(text: &[u8]) -> Option<(usize, &[u8])> {
    let is_blank = |byte| matches!(byte, b' ' | b'\t');
    let mut lexer = Lexer::starting_at(text, 1);
    lexer.eat_while(is_blank);
    let line: u32 = ascii(lexer.eat_while(|byte| byte.is_ascii_digit())).parse().ok()?;
    lexer.eat_while(is_blank);
    lexer.eat("\"").then_some(())?;
    let file = lexer.eat_while(|byte| !b"\"\r\n".contains(&byte));
    lexer.eat("\"").then_some((line as usize, file))
}

impl<'text> Lexer<'text> {
    fn token(&mut self, first: u8) -> TokenKind {
        match first {
            _ if name::is_start(first) => self.word(),
            b'0'..=b'9' => self.number(),
            b'"' => self.string(),
            b'\'' => self.character(),
            b'(' if self.peek(1) == b'*' => self.comment(),
            b'{' => self.quoted_string().unwrap_or_else(|| self.longest_sign()),
            b'\\' if self.at_raw_name() => self.word(),
            b'~' | b'?' => self.label().unwrap_or_else(|| self.prefixed(TokenKind::PrefixOperator)),
            b'!' => self.prefixed(TokenKind::PrefixOperator),
            b'#' if self.skip_line_directive() => TokenKind::LineDirective,
            b'#' => self.prefixed(TokenKind::HashOperator),
            b'.' => self.dot(),
            b'|' | b'>' if matches!(self.rest(), [_, b']', ..] | [b'>', b'}', ..]) => {
                self.longest_sign()
            }
            b'=' | b'<' | b'>' | b'|' | b'&' | b'$' => self.infix(TokenKind::ComparisonOperator),
            b'@' | b'^' => self.infix(TokenKind::AppendOperator),
            b'+' | b'-' => self.infix(TokenKind::SumOperator),
            b'*' if self.peek(1) == b'*' => self.infix(TokenKind::PowerOperator),
            b'*' | b'/' | b'%' => {
                if self.rest().starts_with(b"*)") {
                    self.oddities.push((Oddity::CommentEnd, self.position..self.position + 2));
                }
                self.infix(TokenKind::ProductOperator)
            }
            _ => self.longest_sign(),
        }
    }

    /// An operator of `class`, unless the same signs are a token of their own, like `->`.
    fn infix(&mut self, class: TokenKind) -> TokenKind {
        TokenKind::of_sign(ascii(self.eat_while(is_sign))).unwrap_or(class)
    }

    fn prefixed(&mut self, class: TokenKind) -> TokenKind {
        match ascii(self.eat_while(|byte| is_sign(byte) || byte == b'#')) {
            "!=" => TokenKind::ComparisonOperator,
            signs => TokenKind::of_sign(signs).unwrap_or(class),
        }
    }

    fn dot(&mut self) -> TokenKind {
        let start = self.position;
        if self.eat(".~") {
            self.blame(FlawKind::ReservedSequence, start);
            TokenKind::Invalid
        } else if is_dot_sign(self.peek(1)) {
            self.eat_while(is_sign);
            TokenKind::DotOperator
        } else {
            self.longest_sign()
        }
    }

    fn longest_sign(&mut self) -> TokenKind {
        let (start, rest) = (self.position, self.rest());
        let longest = match rest[0] {
            b'[' => 4,
            b'(' | b')' | b']' | b'}' | b',' => 1,
            _ => 2,
        };
        for length in (1..=longest.min(rest.len())).rev() {
            if let Some(kind) = TokenKind::of_sign(ascii(&rest[..length])) {
                self.position += length;
                return kind;
            }
        }
        self.position += 1;
        self.blame(FlawKind::IllegalCharacter, start);
        if rest[0] == b'\r' {
            self.eat_while(|byte| byte == b'\r');
        }
        TokenKind::Invalid
    }

    fn number(&mut self) -> TokenKind {
        let start = self.position;
        let radix = match self.rest() {
            [b'0', b'x' | b'X', b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F', ..] => 16,
            [b'0', b'o' | b'O', b'0'..=b'7', ..] => 8,
            [b'0', b'b' | b'B', b'0' | b'1', ..] => 2,
            _ => 10,
        };
        self.position += if radix == 10 { 0 } else { 2 };
        self.skip_digits(radix);
        let integer_end = self.position;
        if radix >= 10 {
            if self.eat(".") {
                self.skip_digits(radix);
            }
            self.skip_exponent(if radix == 10 { b'e' } else { b'p' });
        }
        let kind = if self.position == integer_end { TokenKind::Integer } else { TokenKind::Float };
        let suffix = self.eat_while(|byte| byte.is_ascii() && name::is_part(byte));
        if !matches!(suffix, [] | [b'g'..=b'z' | b'G'..=b'Z']) {
            self.blame(FlawKind::InvalidNumber, start);
        }
        kind
    }

    fn skip_digits(&mut self, radix: u32) {
        self.eat_while(|byte| byte == b'_' || char::from(byte).is_digit(radix));
    }

    fn skip_exponent(&mut self, letter: u8) {
        let digits_at = if matches!(self.peek(1), b'+' | b'-') { 2 } else { 1 };
        if self.peek(0).eq_ignore_ascii_case(&letter) && self.peek(digits_at).is_ascii_digit() {
            self.position += digits_at;
            self.skip_digits(10);
        }
    }

    fn skip_line_directive(&mut self) -> bool {
        let starts_line = self.text[..self.position].last().is_none_or(|&byte| byte == b'\n');
        let found = starts_line && line_directive(self.rest()).is_some();
        if found {
            self.eat_while(|byte| !matches!(byte, b'\r' | b'\n'));
        }
        found
    }

    fn rest(&self) -> &'text [u8] {
        &self.text[self.position..]
    }

    /// Zero past the end, which no token but a faulty one holds.
    fn peek(&self, ahead: usize) -> u8 {
        self.text.get(self.position + ahead).copied().unwrap_or(0)
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected.as_bytes());
        self.position += if found { expected.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, accepts: impl Fn(u8) -> bool) -> &'text [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !accepts(byte)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// A line feed, after any number of carriage returns.
    fn skip_newline(&mut self) -> bool {
        let start = self.position;
        self.eat_while(|byte| byte == b'\r');
        let found = self.eat("\n");
        if !found {
            self.position = start;
        }
        found
    }

    /// Blames the text from `start` to here, unless the token has a flaw already.
    fn blame(&mut self, kind: FlawKind, start: usize) {
        self.flaw.get_or_insert(Flaw { kind, range: start..self.position });
    }
}

fn is_sign(byte: u8) -> bool {
    is_dot_sign(byte) || matches!(byte, b'.' | b'<' | b'~')
}

/// The signs that may follow the dot of an index operator.
fn is_dot_sign(byte: u8) -> bool {
    b"!$%&*+-/:=>?@^|".contains(&byte)
}

fn ascii(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or_default()
}
