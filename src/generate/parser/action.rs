//! The code of an action, and the words in it that start with `$`.

use crate::generate::scanner::Code;
use crate::syntax::lexer::{Lexer, TokenKind};
use crate::text::{Source, Span, Symbol};

pub struct Action {
    pub code: Code,
    /// In the order of the text.
    pub keywords: Vec<(Span, Keyword)>,
}

#[derive(Clone, Copy)]
pub enum Keyword {
    /// `$2`
    Value(usize),
    /// `_2`, which is what the generators turn `$2` into, and so works too.
    Underscored(usize),
    Position(Part, Subject),
    /// `$syntaxerror`
    SyntaxError,
}

/// What is wanted of a subject's place.
#[derive(Clone, Copy)]
pub enum Part {
    Start,
    End,
    StartOffset,
    EndOffset,
    /// The pair of its start and its end.
    Both,
}

#[derive(Clone, Copy)]
pub enum Subject {
    Production,
    /// The production, without any symbols at its start that matched nothing.
    Text,
    Numbered(usize),
    Named(Symbol),
}

const POSITIONS: [(&str, Part, Subject); 8] = [
    ("startpos", Part::Start, Subject::Production),
    ("endpos", Part::End, Subject::Production),
    ("startofs", Part::StartOffset, Subject::Production),
    ("endofs", Part::EndOffset, Subject::Production),
    ("loc", Part::Both, Subject::Production),
    ("symbolstartpos", Part::Start, Subject::Text),
    ("symbolstartofs", Part::StartOffset, Subject::Text),
    ("sloc", Part::Both, Subject::Text),
];

impl Action {
    pub fn new(file: &Source, code: Code) -> Action {
        let range = file.range_of(code.inside());
        let (text, mut position) = (&file.bytes()[..range.end], range.start);
        let mut keywords = Vec::new();
        while let Some(token) = Lexer::starting_at(text, position).next() {
            position = token.range.end;
            // To OCaml's lexer, the `$` of `$1^$2` is the end of an operator.
            if !token.kind.is_trivia()
                && text[..position].ends_with(b"$")
                && let Some((length, keyword)) = keyword(&text[position..])
            {
                keywords.push((file.span_of(position - 1..position + length), keyword));
                position += length;
            } else if let (TokenKind::LowerName, [b'_', rest @ ..]) =
                (token.kind, &text[token.range.clone()])
                && let Ok(number) = word(rest).parse()
            {
                keywords.push((file.span_of(token.range), Keyword::Underscored(number)));
            }
        }
        Action { code, keywords }
    }

    /// The first keyword that ocamlyacc lacks.
    pub fn menhir_keyword(&self) -> Option<Span> {
        let is_menhirs = |keyword| matches!(keyword, Keyword::Position(..) | Keyword::SyntaxError);
        self.keywords.iter().find(|it| is_menhirs(it.1)).map(|it| it.0)
    }
}

/// The keyword at the start of `text`, which follows a `$`, and its length.
fn keyword(text: &[u8]) -> Option<(usize, Keyword)> {
    let name = word(text);
    let digits = name.bytes().take_while(u8::is_ascii_digit).count();
    if digits > 0 {
        return Some((digits, Keyword::Value(name[..digits].parse().unwrap_or(0))));
    }
    if name == "syntaxerror" {
        return Some((name.len(), Keyword::SyntaxError));
    }
    let &(_, part, subject) = POSITIONS.iter().find(|position| position.0 == name)?;
    let argument = argument(&text[name.len()..]).filter(|_| matches!(subject, Subject::Production));
    let (length, subject) = argument.unwrap_or((0, subject));
    Some((name.len() + length, Keyword::Position(part, subject)))
}

/// `(name)` or `($2)`, and its length.
fn argument(text: &[u8]) -> Option<(usize, Subject)> {
    let inside = text.strip_prefix(b"(")?;
    let inside = &inside[..inside.iter().position(|&byte| byte == b')')?];
    let subject = match inside.trim_ascii() {
        [b'$', digits @ ..] => Subject::Numbered(str::from_utf8(digits).ok()?.parse().ok()?),
        name if word(name).len() == name.len() => Subject::Named(Symbol::new(word(name))),
        _ => return None,
    };
    Some((inside.len() + 2, subject))
}

fn word(text: &[u8]) -> &str {
    let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte);
    str::from_utf8(&text[..text.iter().take_while(is_part).count()]).unwrap_or_default()
}
