//! A library file cut into its top-level definitions, without parsing it.
//!
//! The files keep to a layout that makes this cheap. Each definition starts with its keyword at
//! the margin, as does each `and` that continues it. There is no `open` or `include` at the top. A
//! `let () = …` belongs to the definition above it, and runs whenever that does.
//!
//! A definition is taken to depend on each earlier one that binds a word that it contains. That is
//! sometimes too many, and never too few.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::syntax::lexer::{Lexer, TokenKind};
use crate::text::{Source, Span, Symbol};
use crate::types::{Heading, Namespace};

pub struct Outline {
    pub definitions: Vec<Definition>,
    binders: FxHashMap<&'static str, Vec<usize>>,
    /// Whether this is an implementation rather than an interface.
    has_code: bool,
}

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
    Value,
    External,
    Type,
    Exception,
    ModuleType,
    Module,
}

const KEYWORDS: [(&str, Kind); 8] = [
    ("let rec ", Kind::Value),
    ("let ", Kind::Value),
    ("val ", Kind::Value),
    ("external ", Kind::External),
    ("type ", Kind::Type),
    ("exception ", Kind::Exception),
    ("module type ", Kind::ModuleType),
    ("module ", Kind::Module),
];

impl Outline {
    pub fn new(definitions: Vec<Definition>, has_code: bool) -> Outline {
        let mut binders = FxHashMap::<_, Vec<_>>::default();
        binders.reserve(definitions.len());
        for (index, definition) in definitions.iter().enumerate() {
            definition.names.iter().for_each(|&name| binders.entry(name).or_default().push(index));
        }
        Outline { definitions, binders, has_code }
    }

    /// The indices of the definitions that may bind a name, in order.
    pub fn binders(&self, name: &str) -> &[usize] {
        self.binders.get(name).map_or(&[], Vec::as_slice)
    }

    /// The definitions, earlier or later, that bind a word of this one. Only code can use a value.
    pub fn mentions(&self, index: usize) -> BTreeSet<usize> {
        let definition = &self.definitions[index];
        let has_code = self.has_code
            && matches!(definition.kind, Kind::Value | Kind::Module | Kind::Exception);
        let is_usable = |&other: &usize| {
            has_code || !matches!(self.definitions[other].kind, Kind::Value | Kind::External)
        };
        definition
            .words()
            .into_iter()
            .flat_map(|word| self.binders(word))
            .copied()
            .filter(is_usable)
            .collect()
    }
}

/// The definitions of `source`, whose contents are `text`.
pub fn split(source: &Rc<Source>, text: &'static str) -> Vec<Definition> {
    let mut heads: Vec<(usize, Kind, Vec<&str>)> = Vec::new();
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let start = offset;
        offset += line.len();
        if !line.as_bytes()[0].is_ascii_lowercase() {
            continue;
        }
        let head = KEYWORDS.iter().find_map(|&(word, kind)| Some((kind, line.strip_prefix(word)?)));
        if let Some((kind, rest)) = head.filter(|(_, rest)| !rest.starts_with("() ")) {
            heads.push((start, kind, vec![first_name(rest)]));
        } else if let (Some(rest), Some((.., names))) =
            (line.strip_prefix("and "), heads.last_mut())
        {
            names.push(first_name(rest));
        }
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
    /// What it declares, unless it takes the checker to tell: that is, for all but the plainest types.
    pub fn heading(&self) -> Option<Heading> {
        let (namespace, has_slot) = match self.kind {
            Kind::Value => (Namespace::Value, true),
            Kind::External => (Namespace::Value, false),
            Kind::Exception => (Namespace::Constructor, true),
            Kind::Module => (Namespace::Module, true),
            Kind::ModuleType => (Namespace::ModuleType, false),
            Kind::Type if self.names.len() == 1 => (Namespace::Type, false),
            Kind::Type => return None,
        };
        Some(Heading { namespace, name: Symbol::new(self.names[0]), members: Vec::new(), has_slot })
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
    &text[..text.bytes().position(|byte| byte <= b' ').unwrap_or(text.len())]
}

/// The types, constructors and fields that a type definition binds.
fn type_names(text: &str) -> Vec<&str> {
    let tokens: Vec<_> = tokens(text).chain([(TokenKind::EndOfInput, "")]).collect();
    let mut in_header = false;
    let bound = tokens.array_windows().filter_map(|&[(_, before), (kind, word), (_, after)]| {
        in_header |= before == "type" || before == "and";
        let is_bound = match kind {
            TokenKind::UpperName => after != ".",
            TokenKind::LowerName if before == "'" => false,
            TokenKind::LowerName => std::mem::take(&mut in_header) || after == ":",
            _ => matches!((before, word), ("[", "]") | ("(", ")") | (_, "true" | "false")),
        };
        is_bound.then_some(word)
    });
    bound.collect()
}

fn tokens(text: &str) -> impl Iterator<Item = (TokenKind, &str)> {
    Lexer::new(text.as_bytes())
        .filter(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::DocComment))
        .map(|token| (token.kind, &text[token.range]))
}
