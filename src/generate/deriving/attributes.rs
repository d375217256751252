//! What the attributes around a type ask for. The tree keeps neither their contents nor those that
//! are on types and fields, so they are read from the source.

use std::path::Path;

use super::{Deriver, Plugin};
use crate::generate::error::{ErrorKind, Result};
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::text::{Source, Span};

/// One of the names in `[@@deriving …]`, with its options.
#[derive(Clone, Copy)]
pub struct Request {
    pub plugin: Plugin,
    pub with_path: bool,
}

/// `[@printer payload]`
pub struct Note {
    /// Without any `deriving.show.` before it.
    name: String,
    pub payload: Span,
    span: Span,
}

#[derive(Default)]
pub struct Notes(Vec<Note>);

impl Notes {
    pub fn find(&self, name: &str) -> Option<&Note> {
        self.0.iter().find(|note| note.name == name)
    }
}

/// A name that ppx_deriving doesn't have is for another preprocessor. `ocaml` ignores those too.
pub fn requests(source: &Source, attribute: Span) -> Result<Vec<Request>> {
    let (mut requests, mut before) = (Vec::<Request>::new(), [b"".as_slice(); 2]);
    for token in tokens(source, attribute.start)
        .take_while(|it| source.span_of(it.range.clone()).end <= attribute.end)
    {
        let word = &source.bytes()[token.range.clone()];
        let mut request = |plugin| requests.push(Request { plugin, with_path: true });
        match (before, word) {
            ([b"with_path", b"="], b"false") => {
                requests.last_mut().into_iter().for_each(|it| it.with_path = false)
            }
            ([_, b"deriving" | b"," | b"("], _) => match word {
                b"show" => request(Plugin::Show),
                b"eq" => request(Plugin::Equal),
                b"ord" => request(Plugin::Order),
                b"enum" => request(Plugin::Enum),
                b"make" => request(Plugin::Make),
                b"iter" | b"map" | b"fold" | b"create" => {
                    let features = "Derivers other than show, eq, ord, enum and make";
                    return Err(ErrorKind::Unsupported(features).at(source.span_of(token.range)));
                }
                _ => {}
            },
            _ => {}
        }
        before = [before[1], word];
    }
    Ok(requests)
}

impl Deriver<'_> {
    /// The attributes that follow what is at `span`, and that nothing around it has taken.
    pub(super) fn notes_after(&mut self, span: Span) -> Notes {
        let before = &self.source.bytes()[..self.source.range_of(span).start];
        let opened =
            before.iter().rev().take_while(|byte| byte.is_ascii_whitespace() || **byte == b'(');
        let mut parentheses = opened.filter(|&&byte| byte == b'(').count();
        let (mut notes, mut rest) = (Vec::new(), tokens(self.source, span.end));
        while let Some(token) = rest.next() {
            match token.kind {
                TokenKind::RightParen if parentheses > 0 => parentheses -= 1,
                // Those of a field may follow its semicolon.
                TokenKind::Semicolon => {}
                TokenKind::Attribute => notes.extend(note(self.source, &token, &mut rest)),
                _ => break,
            }
        }
        notes.retain(|note| self.claimed.insert(note.span));
        Notes(notes)
    }

    /// The attributes that start at these places.
    pub(super) fn notes_at(&mut self, places: impl Iterator<Item = Span>) -> Notes {
        Notes(
            places
                .flat_map(|place| self.notes_after(Span::new(place.start, place.start)).0)
                .collect(),
        )
    }
}

fn note(source: &Source, opening: &Token, rest: &mut impl Iterator<Item = Token>) -> Option<Note> {
    let mut name = rest.next()?;
    let mut next = rest.next()?;
    while next.kind == TokenKind::Dot {
        (name, next) = (rest.next()?, rest.next()?);
    }
    let (text, mut depth) = (source.bytes(), 1);
    let closing = std::iter::once(next).chain(rest).find(|token| {
        depth += i32::from(text[token.range.start] == b'[')
            - i32::from(text[token.range.end - 1] == b']');
        depth == 0
    })?;
    Some(Note {
        payload: source.span_of(name.range.end..closing.range.start),
        name: String::from_utf8_lossy(&text[name.range]).into(),
        span: source.span_of(opening.range.start..closing.range.end),
    })
}

/// The module of the file and those around `span` in it, each with a dot after it.
pub fn module_path(source: &Source, span: Span) -> String {
    use TokenKind::*;
    let file =
        source.locate(span).file.and_then(|file| Path::new(file.as_str()).file_prefix()?.to_str());
    let file = file.filter(|name| name.starts_with(|first: char| first.is_ascii_alphabetic()));
    let capitalised = |name: &str| name[..1].to_uppercase() + &name[1..];
    // For each open block, the module that it is the body of, and the one being defined in it.
    let mut blocks = vec![(file.map(capitalised), None)];
    let (text, mut previous) = (&source.bytes()[..source.range_of(span).start], EndOfInput);
    for token in Lexer::new(text).filter(|token| !token.kind.is_trivia()) {
        let innermost = blocks.len() - 1;
        match (previous, token.kind) {
            (Module | Rec | And, UpperName) => {
                blocks[innermost].1 =
                    Some(std::string::String::from_utf8_lossy(&text[token.range]).into_owned());
            }
            (_, Open | Include) => blocks[innermost].1 = None,
            (_, Struct) => blocks.push((blocks[innermost].1.clone(), None)),
            (_, Sig | Begin | Object) => blocks.push((None, None)),
            (_, End) => blocks.truncate(innermost.max(1)),
            _ => {}
        }
        previous = token.kind;
    }
    blocks.into_iter().filter_map(|(name, _)| name).map(|name| name + ".").collect()
}

fn tokens(source: &Source, from: u32) -> impl Iterator<Item = Token> {
    let start = source.range_of(Span::new(from, from)).start;
    Lexer::starting_at(source.bytes(), start).filter(|token| !token.kind.is_trivia())
}
