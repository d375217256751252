//! A library file cut into its top-level definitions, without parsing it.
//!
//! The files keep to a layout that makes this cheap. Each definition starts with its keyword at
//! the margin, as does each `and` that continues it. There is no `open` or `include` at the top. A
//! `let () = …` belongs to the definition above it, and runs whenever that does.
//!
//! A definition is taken to depend on each earlier one that binds a word that it contains. That is
//! sometimes too many, and never too few.

use std::rc::Rc;

use crate::syntax::lexer::{Lexer, TokenKind};
use crate::text::{Source, Span};

#[derive(Clone)]
pub struct Definition {
    pub source: Rc<Source>,
    pub span: Span,
    pub kind: Kind,
    text: &'static str,
    /// For a type, its constructors and fields too.
    names: Vec<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Let,
    Val,
    External,
    Type,
    Exception,
    ModuleType,
    Module,
}

const KEYWORDS: [(&str, Kind); 8] = [
    ("let rec ", Kind::Let),
    ("let ", Kind::Let),
    ("val ", Kind::Val),
    ("external ", Kind::External),
    ("type ", Kind::Type),
    ("exception ", Kind::Exception),
    ("module type ", Kind::ModuleType),
    ("module ", Kind::Module),
];

/// The definitions of `source`, whose contents are `text`.
pub fn outline(source: &Rc<Source>, text: &'static str) -> Vec<Definition> {
    let mut heads: Vec<(usize, Kind, Vec<&str>)> = Vec::new();
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let head = KEYWORDS.iter().find_map(|&(word, kind)| Some((kind, line.strip_prefix(word)?)));
        if let Some((kind, rest)) = head.filter(|(_, rest)| !rest.starts_with("() ")) {
            heads.push((offset, kind, vec![first_name(rest)]));
        } else if let (Some(rest), Some((.., names))) =
            (line.strip_prefix("and "), heads.last_mut())
        {
            names.push(first_name(rest));
        }
        offset += line.len();
    }
    let ends: Vec<usize> = heads.iter().skip(1).map(|head| head.0).chain([text.len()]).collect();
    let define = |((start, kind, names), end)| {
        let text = &text[start..end];
        let names = if kind == Kind::Type { type_names(text) } else { names };
        Definition { source: source.clone(), span: source.span_of(start..end), kind, text, names }
    };
    heads.into_iter().zip(ends).map(define).collect()
}

impl Definition {
    pub fn binds(&self, name: &str) -> bool {
        self.names.contains(&name)
    }

    /// The indices of those of `candidates` that this definition may need.
    pub fn needs<'a>(
        &self,
        candidates: impl Iterator<Item = (usize, &'a Definition)>,
    ) -> Vec<usize> {
        let mut words = self.words();
        words.sort_unstable();
        let has_code = matches!(self.kind, Kind::Let | Kind::Module);
        candidates
            .filter(|(_, other)| has_code || !matches!(other.kind, Kind::Let | Kind::External))
            .filter(|(_, other)| other.kind != Kind::Val)
            .filter(|(_, other)| other.names.iter().any(|name| words.binary_search(name).is_ok()))
            .map(|(index, _)| index)
            .collect()
    }

    /// Its tokens, apart from those that a module qualifies. `-` may stand for `~-`.
    fn words(&self) -> Vec<&'static str> {
        let mut words = Vec::new();
        let mut before = [TokenKind::EndOfInput; 2];
        for (kind, word) in tokens(self.text) {
            match word {
                _ if before == [TokenKind::UpperName, TokenKind::Dot] => {}
                "-" => words.extend(["-", "~-"]),
                "-." => words.extend(["-.", "~-."]),
                _ => words.push(word),
            }
            before = [before[1], kind];
        }
        words
    }
}

/// The name or the bracketed operator at the start of `text`.
fn first_name(text: &str) -> &str {
    let text = text.strip_prefix("( ").unwrap_or(text);
    text.split([' ', '\n']).next().unwrap_or(text)
}

/// The types, constructors and fields that a type definition may bind.
fn type_names(text: &str) -> Vec<&str> {
    let tokens: Vec<_> = tokens(text).collect();
    let following = tokens.iter().skip(1).map(|&(_, word)| word).chain([""]);
    let is_bound = |&(&(kind, _), next): &(&(TokenKind, &str), &str)| match kind {
        TokenKind::UpperName => next != ".",
        TokenKind::LowerName => matches!(next, "=" | ":" | "and" | "[@@" | ""),
        _ => false,
    };
    tokens.iter().zip(following).filter(is_bound).map(|(&(_, word), _)| word).collect()
}

fn tokens(text: &str) -> impl Iterator<Item = (TokenKind, &str)> {
    Lexer::new(text.as_bytes())
        .filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::DocComment))
        .map(|token| (token.kind, &text[token.range]))
}
