//! Generated text that remembers where each piece of it was written.
//!
//! A generated source is parsed and checked like any other. Only when a span of it is shown to a
//! person is it traced back: a copied piece to the very bytes that it was copied from, and any
//! other piece to the construct that it was made for.

use std::rc::Rc;

use super::{Source, SourceMap, Span};

pub struct Writer {
    sources: SourceMap,
    original: Rc<Source>,
    text: Vec<u8>,
    pieces: Vec<Piece>,
}

/// The pieces of a generated source, in order. Empty for a source that someone wrote.
#[derive(Debug, Default)]
pub(super) struct Provenance(Vec<Piece>);

#[derive(Debug)]
struct Piece {
    /// Its offset in the generated text. It ends where the next begins.
    start: usize,
    source: Rc<Source>,
    span: Span,
    is_copy: bool,
}

impl Writer {
    /// Messages will call the result by the name of `original`.
    pub fn new(sources: &SourceMap, original: &Rc<Source>) -> Writer {
        let (sources, original) = (sources.clone(), Rc::clone(original));
        Writer { sources, original, text: Vec::new(), pieces: Vec::new() }
    }

    /// Appends what is written at `span`.
    pub fn copy(&mut self, span: Span) {
        let source = self.source_of(span);
        let start = self.text.len();
        self.text.extend(source.slice(span));
        self.pieces.push(Piece { start, source, span, is_copy: true });
    }

    /// Appends `text`, which stands for what is written at `span`.
    pub fn write(&mut self, span: Span, text: impl AsRef<str>) {
        let source = self.source_of(span);
        self.pieces.push(Piece { start: self.text.len(), source, span, is_copy: false });
        self.text.extend(text.as_ref().as_bytes());
    }

    pub fn length(&self) -> usize {
        self.text.len()
    }

    pub fn finish(self) -> Rc<Source> {
        self.sources.add_generated(self.original.origin(), self.text, Provenance(self.pieces))
    }

    fn source_of(&self, span: Span) -> Rc<Source> {
        self.sources.source(span).unwrap_or_else(|| Rc::clone(&self.original))
    }
}

impl Provenance {
    /// Where the bytes from `start` to `end` came from.
    pub(super) fn trace(&self, start: usize, end: usize) -> Option<(&Rc<Source>, Span)> {
        let piece_at = |offset| self.0[..self.0.partition_point(|it| it.start <= offset)].last();
        let (first, last) = (piece_at(start)?, piece_at(end.saturating_sub(1).max(start))?);
        let inside =
            |piece: &Piece, offset: usize| piece.span.start + (offset - piece.start) as u32;
        let start = if first.is_copy { inside(first, start) } else { first.span.start };
        let end = if last.is_copy { inside(last, end) } else { last.span.end };
        let is_in_order = Rc::ptr_eq(&first.source, &last.source) && start <= end;
        Some((&first.source, Span::new(start, if is_in_order { end } else { first.span.end })))
    }
}
