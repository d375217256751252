//! The words of `.mll` and `.mly` files. Their literals, comments and pieces of code are OCaml's, and
//! are read by OCaml's lexer.

use std::ops::Range;

use super::error::{Error, ErrorKind, Result};
use crate::control::interrupt;
use crate::syntax::ast::Name;
use crate::syntax::lexer::{self, Lexer, Token, TokenKind};
use crate::text::{Source, Span, Spanned, Symbol, Writer};

/// Bounds the nesting of brackets, which the generators follow by plain recursion.
const DEEPEST: usize = 200;

pub struct Scanner<'a> {
    source: &'a Source,
    comments: Comments,
    /// Always past any blanks and comments.
    position: usize,
    /// The end of the last word that was taken.
    taken_to: usize,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comments {
    OCaml,
    /// `/* … */` and `// …` too.
    OCamlAndC,
}

/// OCaml between braces. The span includes them.
#[derive(Clone, Copy)]
pub struct Code(pub Span);

impl Code {
    pub fn inside(self) -> Span {
        Span::new(self.0.start + 1, self.0.end - 1)
    }

    /// Writes it as an expression, with parentheses where the braces are.
    pub fn write(self, writer: &mut Writer) {
        self.enclose(writer, |writer| writer.copy(self.inside()));
    }

    pub fn enclose(self, writer: &mut Writer, contents: impl FnOnce(&mut Writer)) {
        writer.write(Span::new(self.0.start, self.0.start + 1), "( ");
        contents(writer);
        writer.write(Span::new(self.0.end - 1, self.0.end), " )");
    }
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source, comments: Comments) -> Scanner<'a> {
        let mut scanner = Scanner { source, comments, position: 0, taken_to: 0, depth: 0 };
        scanner.take(0);
        scanner
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    /// Whether `sign` comes next.
    pub fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign.as_bytes())
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.sees(sign).then(|| self.take(sign.len())).is_some()
    }

    pub fn expect(&mut self, sign: &'static str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.error(ErrorKind::ExpectedSign(sign))) }
    }

    /// The name or keyword that comes next, with its `%` if it has one.
    pub fn word(&self) -> Option<&'a str> {
        let rest = self.rest();
        let start = usize::from(self.sees("%"));
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte);
        let length = rest[start..].iter().take_while(is_part).count();
        rest.get(start).filter(|&&first| first.is_ascii_alphabetic() || first == b'_')?;
        str::from_utf8(&rest[..start + length]).ok()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word() == Some(word) && self.eat(word)
    }

    pub fn name(&mut self) -> Option<Name> {
        let word = self.word().filter(|word| !word.starts_with('%'))?;
        Some(Spanned::new(Symbol::new(word), self.take(word.len())))
    }

    /// Runs `read`, and goes back to where it started if that finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = (self.position, self.taken_to);
        let found = read(self);
        if found.is_none() {
            (self.position, self.taken_to) = before;
        }
        found
    }

    /// To be called after an opening bracket.
    pub fn enter(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST { Err(self.error(ErrorKind::TooLarge("nesting"))) } else { Ok(()) }
    }

    pub fn leave(&mut self, closing: &'static str) -> Result<()> {
        self.depth -= 1;
        self.expect(closing)
    }

    pub fn character(&mut self) -> Result<u8> {
        self.literal(TokenKind::Char, "a character").map(|it| lexer::char_value(it.value))
    }

    pub fn string(&mut self) -> Result<Spanned<Vec<u8>>> {
        let Spanned { value, span } = self.literal(TokenKind::String, "a string")?;
        Ok(Spanned::new(lexer::string_value(value), span))
    }

    /// `{ … }`
    pub fn code(&mut self) -> Result<Code> {
        use TokenKind::{BraceLess, GreaterBrace, LeftBrace, RightBrace};
        if !self.sees("{") {
            return Err(self.expected("an action in braces"));
        }
        let mut depth = 1;
        let closes = |token: &Token| {
            depth += i32::from(matches!(token.kind, LeftBrace | BraceLess));
            depth -= i32::from(matches!(token.kind, RightBrace | GreaterBrace));
            depth == 0
        };
        self.up_to("{", closes).map(Code)
    }

    /// The inside of `%{ … %}`.
    pub fn header(&mut self) -> Result<Span> {
        let text = self.source.bytes();
        let closes = |token: &Token| {
            token.kind == TokenKind::RightBrace && text[..token.range.end].ends_with(b"%}")
        };
        self.up_to("%{", closes).map(|span| Span::new(span.start + 2, span.end - 2))
    }

    /// `[@ … ]`
    pub fn attribute(&mut self) -> Result<Span> {
        let (text, mut depth) = (self.source.bytes(), 1);
        self.up_to("[@", |token| {
            depth += i32::from(text[token.range.start] == b'[');
            depth -= i32::from(text[token.range.end - 1] == b']');
            depth == 0
        })
    }

    /// The inside of `< … >`, if that comes next.
    pub fn angled(&mut self) -> Result<Option<Span>> {
        if !self.sees("<") {
            return Ok(None);
        }
        let closes = |pair: &[u8]| pair[1] == b'>' && !b"-[".contains(&pair[0]);
        let length = self.rest().windows(2).position(closes).ok_or_else(|| self.unclosed("<"))?;
        let span = self.take(length + 2);
        Ok(Some(Span::new(span.start + 1, span.end - 1)))
    }

    /// Everything after the last word, with its comments.
    pub fn remainder(&self) -> Span {
        self.source.span_of(self.taken_to..self.source.bytes().len())
    }

    /// The next word or character.
    pub fn here(&self) -> Span {
        let length = self.word().map_or(self.rest().len().min(1), str::len);
        self.source.span_of(self.position..self.position + length)
    }

    /// From `start` to the last word that was taken.
    pub fn since(&self, start: Span) -> Span {
        let end = self.source.span_of(self.taken_to..self.taken_to).end;
        Span::new(start.start, end.max(start.start))
    }

    pub fn expected(&self, what: &'static str) -> Error {
        self.error(ErrorKind::Expected(what))
    }

    /// Scanning stops at a comment that has no end, which is then the real fault.
    fn error(&self, kind: ErrorKind) -> Error {
        let comment = ["(*", "/*"].into_iter().find(|opening| self.sees(opening));
        comment.map_or_else(|| kind.at(self.here()), |opening| self.unclosed(opening))
    }

    fn unclosed(&self, opening: &'static str) -> Error {
        let span = self.source.span_of(self.position..self.position + opening.len());
        ErrorKind::Unclosed(opening).at(span)
    }

    /// Takes `opening`, and OCaml's tokens up to the one that `closes` it.
    fn up_to(
        &mut self,
        opening: &'static str,
        mut closes: impl FnMut(&Token) -> bool,
    ) -> Result<Span> {
        for token in Lexer::starting_at(self.source.bytes(), self.position + opening.len()) {
            if let Some(flaw) = token.flaw.as_ref().filter(|flaw| flaw.kind.is_unterminated()) {
                return Err(self.unterminated(flaw.range.clone()));
            }
            if closes(&token) {
                return Ok(self.take(token.range.end - self.position));
            }
        }
        Err(self.unclosed(opening))
    }

    fn literal(&mut self, kind: TokenKind, what: &'static str) -> Result<Spanned<&'a [u8]>> {
        let token = self.ocaml_token().filter(|token| token.kind == kind);
        let token = token.ok_or_else(|| self.expected(what))?;
        match token.flaw {
            Some(flaw) if flaw.kind.is_unterminated() => Err(self.unterminated(flaw.range)),
            Some(flaw) => Err(ErrorKind::BadLiteral.at(self.source.span_of(flaw.range))),
            None => {
                Ok(Spanned::new(&self.rest()[..token.range.len()], self.take(token.range.len())))
            }
        }
    }

    fn unterminated(&self, opening: Range<usize>) -> Error {
        let is_comment = self.source.bytes().get(opening.start) == Some(&b'(');
        ErrorKind::Unclosed(if is_comment { "(*" } else { "\"" }).at(self.source.span_of(opening))
    }

    fn take(&mut self, length: usize) -> Span {
        interrupt::poll();
        let span = self.source.span_of(self.position..self.position + length);
        self.position += length;
        self.taken_to = self.position;
        while let Some(length) = self.trivia() {
            self.position += length;
        }
        span
    }

    /// The length of the blank, comment or line directive that comes next.
    fn trivia(&self) -> Option<usize> {
        let rest = self.rest();
        match rest {
            [blank, ..] if blank.is_ascii_whitespace() => Some(1),
            [b'(', b'*', ..] | [b'#', ..] => {
                let is_whole = |token: &Token| token.kind.is_trivia() && token.flaw.is_none();
                self.ocaml_token().filter(is_whole).map(|token| token.range.len())
            }
            _ if self.comments == Comments::OCaml => None,
            [b'/', b'/', ..] => Some(rest.iter().take_while(|&&byte| byte != b'\n').count()),
            [b'/', b'*', after @ ..] => {
                after.windows(2).position(|it| it == b"*/").map(|end| end + 4)
            }
            _ => None,
        }
    }

    fn ocaml_token(&self) -> Option<Token> {
        Lexer::starting_at(self.source.bytes(), self.position).next()
    }

    fn rest(&self) -> &'a [u8] {
        &self.source.bytes()[self.position..]
    }
}
