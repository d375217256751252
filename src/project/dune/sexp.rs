//! The S-expressions in which dune's files are written.

use std::mem;

use crate::project::error::{Problem, Result};
use crate::text::{Source, Span, Spanned};

/// No dune file comes near this, and whatever walks an expression may recurse freely.
const DEEPEST: usize = 100;

#[derive(Clone, Debug)]
pub struct Sexp {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Atom(String),
    /// With its escapes resolved. An escaped `%` is the variable `%{%}`.
    Quoted(String),
    List(Vec<Sexp>),
}

impl Sexp {
    /// That of an atom or a string.
    pub fn text(&self) -> Option<&str> {
        match &self.kind {
            Kind::Atom(text) | Kind::Quoted(text) => Some(text),
            Kind::List(_) => None,
        }
    }

    pub fn word(&self) -> Result<Spanned<String>> {
        let text = self.text().ok_or_else(|| Problem::Expected("a word").at(self.span))?;
        Ok(Spanned::new(text.to_owned(), self.span))
    }

    /// `(head arguments…)`
    pub fn form(&self) -> Option<(&str, &[Sexp])> {
        let Kind::List(items) = &self.kind else { return None };
        let (head, arguments) = items.split_first()?;
        Some((head.text()?, arguments))
    }

    /// The first item of a list.
    pub fn first(&self) -> Option<&Sexp> {
        if let Kind::List(items) = &self.kind { items.first() } else { None }
    }

    /// The span of a form's head.
    pub fn head_span(&self) -> Span {
        self.first().unwrap_or(self).span
    }
}

pub fn parse(source: &Source) -> Result<Vec<Sexp>> {
    Reader { source, bytes: source.bytes(), at: 0 }.all()
}

struct Reader<'a> {
    source: &'a Source,
    bytes: &'a [u8],
    at: usize,
}

impl Reader<'_> {
    fn all(&mut self) -> Result<Vec<Sexp>> {
        // Each open list, with where it starts and what came before it.
        let mut open: Vec<(usize, Vec<Sexp>)> = Vec::new();
        let mut items = Vec::new();
        while let Some(&byte) = self.bytes.get(self.at) {
            let mut start = self.at;
            self.at += 1;
            let kind = match byte {
                b';' => {
                    self.at += self.bytes[self.at..]
                        .iter()
                        .take_while(|byte| !b"\r\n".contains(byte))
                        .count();
                    continue;
                }
                b'(' if open.len() == DEEPEST => {
                    return Err(Problem::NestedTooDeep.at(self.since(start)));
                }
                b'(' => {
                    open.push((start, mem::take(&mut items)));
                    continue;
                }
                b')' => {
                    let outer;
                    (start, outer) = open
                        .pop()
                        .ok_or_else(|| Problem::StrayParenthesis.at(self.since(start)))?;
                    Kind::List(mem::replace(&mut items, outer))
                }
                b'"' => Kind::Quoted(String::from_utf8_lossy(&self.string(start)?).into_owned()),
                _ if byte.is_ascii_whitespace() => continue,
                _ => {
                    let ends = |byte: &u8| byte.is_ascii_whitespace() || b"();\"".contains(byte);
                    self.at += self.bytes[self.at..].iter().take_while(|byte| !ends(byte)).count();
                    Kind::Atom(String::from_utf8_lossy(&self.bytes[start..self.at]).into_owned())
                }
            };
            items.push(Sexp { kind, span: self.since(start) });
        }
        match open.last() {
            Some(&(start, _)) => {
                Err(Problem::Unclosed("parenthesis").at(self.source.span_of(start..start + 1)))
            }
            None => Ok(items),
        }
    }

    /// The rest of a string whose quote is at `start`.
    fn string(&mut self, start: usize) -> Result<Vec<u8>> {
        if matches!(self.bytes[self.at..], [b'\\', b'|' | b'>', ..]) {
            self.at = start;
            return self.block();
        }
        let mut text = Vec::new();
        loop {
            let unclosed = || Problem::Unclosed("string").at(self.source.span_of(start..start + 1));
            let byte = *self.bytes.get(self.at).ok_or_else(unclosed)?;
            self.at += 1;
            match byte {
                b'"' => return Ok(text),
                b'\\' => self.escape(&mut text)?,
                _ => text.push(byte),
            }
        }
    }

    /// Lines that each start with `"\|`, or with `"\>` if their backslashes are plain.
    fn block(&mut self) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        let mut next = self.at;
        while let [b'"', b'\\', mark @ (b'|' | b'>'), rest @ ..] = &self.bytes[next..] {
            self.at = next + 3 + usize::from(rest.starts_with(b" "));
            while let Some(&byte) = self.bytes.get(self.at).filter(|&&byte| byte != b'\n') {
                self.at += 1;
                match (byte, mark) {
                    (b'\\', b'|') => self.escape(&mut text)?,
                    (b'%', b'>') => text.extend(b"%{%}"),
                    (b'\r', _) => {}
                    _ => text.push(byte),
                }
            }
            text.push(b'\n');
            next = self.bytes.len() - self.bytes[self.at..].trim_ascii_start().len();
        }
        Ok(text)
    }

    /// What follows a backslash.
    fn escape(&mut self, text: &mut Vec<u8>) -> Result<()> {
        let rest = &self.bytes[self.at..];
        let number =
            |digits: &[u8], radix| u8::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
        let (length, byte) = match rest {
            [b'\n', ..] | [b'\r', b'\n', ..] => {
                self.at += if rest[0] == b'\r' { 2 } else { 1 };
                self.at +=
                    self.bytes[self.at..].iter().take_while(|byte| b" \t".contains(byte)).count();
                return Ok(());
            }
            [b'%', ..] => {
                text.extend(b"%{%");
                (1, Some(b'}'))
            }
            [b'n', ..] => (1, Some(b'\n')),
            [b'r', ..] => (1, Some(b'\r')),
            [b't', ..] => (1, Some(b'\t')),
            [b'b', ..] => (1, Some(8)),
            [byte @ (b'\\' | b'"'), ..] => (1, Some(*byte)),
            [b'x', _, _, ..] => (3, number(&rest[1..3], 16)),
            [_, _, _, ..] => (3, number(&rest[..3], 10)),
            _ => (0, None),
        };
        text.push(byte.ok_or_else(|| Problem::UnknownEscape.at(self.since(self.at - 1)))?);
        self.at += length;
        Ok(())
    }

    fn since(&self, start: usize) -> Span {
        self.source.span_of(start..self.at)
    }
}
