//! The ways into the grammar. Each takes a source and the span of it to read.

use std::rc::Rc;

use super::ast::{Phrase, Signature, Structure, TypeExpr};
use super::error::{SyntaxError, SyntaxWarning};
use super::grammar::{self, Recovery};
use crate::text::{Source, Span};

pub struct Parsed<T> {
    pub result: Result<T, SyntaxError>,
    /// Those of the tokens up to the error, if there is one.
    pub warnings: Vec<SyntaxWarning>,
}

/// Tells, by its name, whether a directive takes source text as its argument.
pub type TakesSource = fn(&str) -> bool;

/// What is typed at the prompt: any number of phrases, each ending in `;;`.
pub fn phrases(source: &Rc<Source>, span: Span, takes_source: TakesSource) -> Parsed<Vec<Phrase>> {
    grammar::run(|rules| &rules.phrases, source, span, takes_source, Recovery::SkipPhrase)
}

/// A file for `#use`: each definition is a phrase of its own, and needs no `;;`.
pub fn script(source: &Rc<Source>, span: Span, takes_source: TakesSource) -> Parsed<Vec<Phrase>> {
    grammar::run(|rules| &rules.script, source, span, takes_source, Recovery::Stop)
}

/// The contents of an `.ml` file.
pub fn implementation(source: &Rc<Source>, span: Span) -> Parsed<Structure> {
    grammar::run(|rules| &rules.structure, source, span, |_| false, Recovery::Stop)
}

/// The contents of an `.mli` file.
pub fn interface(source: &Rc<Source>, span: Span) -> Parsed<Signature> {
    grammar::run(|rules| &rules.signature, source, span, |_| false, Recovery::Stop)
}

pub fn type_expr(source: &Rc<Source>, span: Span) -> Parsed<TypeExpr> {
    grammar::run(|rules| &rules.type_expr, source, span, |_| false, Recovery::Stop)
}
