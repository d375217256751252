//! Which language a phrase is in: OCaml, or one of the teaching calculi.

use std::rc::Rc;

use super::{Description, Namespace};
use crate::calculi::{self, Calculi, Cycles, Mode, System};
use crate::explain::view::Excerpt;
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::text::{Doc, Source, Span, Symbol, doc};
use crate::types::Types;

pub const OCAML: &str = "ocaml";

/// The language that phrases are in, and what the calculi have defined.
#[derive(Default)]
pub struct Language {
    /// None while the phrases are OCaml.
    pub calculus: Option<System>,
    pub calculi: Calculi,
}

/// Some phrases in one language.
pub enum Stretch {
    /// In a calculus, only directives are.
    OCaml(Span),
    /// Without its `;;`.
    Calculus(Mode, Excerpt),
}

/// The system called `name`, or None for OCaml.
pub fn named(name: &str) -> Result<Option<System>, Doc> {
    let system = System::named(name);
    if system.is_none() && name != OCAML {
        let names = System::ALL.map(System::name).join(", ");
        return Err(doc!(
            "Unknown calculus {}. Choose from {} and {}.",
            Doc::code(name),
            names,
            OCAML
        ));
    }
    Ok(system)
}

/// What `#rectypes` means for the calculi.
pub fn cycles(types: &Types) -> Cycles {
    if types.rectypes() { Cycles::Allowed } else { Cycles::Forbidden }
}

impl Language {
    /// The calculus in use, if it isn't OCaml.
    pub fn mode(&self, types: &Types) -> Option<Mode> {
        self.calculus.map(|system| Mode { system, cycles: cycles(types) })
    }

    /// Takes from `rest` all that can be parsed now: what follows a `#calculus` can't.
    pub fn next_stretch(
        &self,
        types: &Types,
        source: &Rc<Source>,
        rest: &mut Span,
    ) -> Option<Stretch> {
        if rest.start == rest.end {
            return None;
        }
        let (whole, text) = (*rest, source.slice(*rest));
        let mut tokens = Lexer::new(text).filter(|token| !token.kind.is_trivia()).peekable();
        let mode = self.mode(types);
        let is_directive = match mode {
            None if !text.windows(b"calculus".len()).any(|word| word == b"calculus") => {
                rest.start = rest.end;
                return Some(Stretch::OCaml(whole));
            }
            None => {
                while let Some(token) = tokens.next() {
                    let is_switch = |name: &Token| text[name.range.clone()] == *b"calculus";
                    if token.kind == TokenKind::Hash && tokens.peek().is_some_and(is_switch) {
                        break;
                    }
                }
                true
            }
            // `#Name` is an exception.
            Some(_) => {
                tokens.next_if(|token| token.kind == TokenKind::Hash).is_some()
                    && tokens.peek().is_none_or(|name| name.kind != TokenKind::UpperName)
            }
        };
        let end = tokens.find(|token| token.kind == TokenKind::DoubleSemicolon);
        let end = end.map_or(text.len()..text.len(), |token| token.range);
        let up_to = |offset: usize| Span::new(whole.start, whole.start + offset as u32);
        rest.start = up_to(end.end).end;
        Some(match mode.filter(|_| !is_directive) {
            Some(mode) => Stretch::Calculus(mode, Excerpt::new(source, up_to(end.start))),
            None => Stretch::OCaml(up_to(end.end)),
        })
    }

    /// What completion offers in `system`.
    pub fn names(&self, system: System, namespace: Namespace) -> Vec<Symbol> {
        match namespace {
            Namespace::Value => self.calculi.value_names(system).collect(),
            // A place that looks like a term to OCaml's lexer may want a type here.
            Namespace::Type | Namespace::Constructor => self.calculi.type_names().collect(),
            Namespace::Keyword => calculi::keywords().map(|word| Symbol::new(&word)).collect(),
            _ => Vec::new(),
        }
    }

    pub fn describe(&self, system: System, name: &str) -> Option<Description> {
        let ty = self.calculi.type_of_name(system, Symbol::new(name))?;
        Some(Description { signature: doc!("val {} : {}", name, ty), summary: None })
    }
}
