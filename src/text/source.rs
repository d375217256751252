//! The texts that spans point into.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::writer::Provenance;
use super::{Span, Symbol};

/// Every source read so far, end to end in one space of offsets. A clone is the same map.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    sources: Rc<RefCell<Vec<Rc<Source>>>>,
}

/// One text. It is bytes, since strings and comments may be in any encoding.
#[derive(Debug)]
pub struct Source {
    origin: Origin,
    start: u32,
    text: Cow<'static, [u8]>,
    line_starts: OnceCell<Vec<usize>>,
    renumberings: RefCell<Vec<Renumbering>>,
    provenance: Provenance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Typed at the prompt.
    Phrase,
    /// The name is the one that messages show.
    File(Symbol),
    /// A file inside the binary, which messages name but don't quote.
    Library(Symbol),
}

/// A span as people count it: lines from 1, and bytes into a line from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// None for a typed phrase.
    pub file: Option<Symbol>,
    pub line: usize,
    pub column: usize,
    pub end_line: usize,
    pub end_column: usize,
}

/// Generated text may say which line of which file it stands for.
#[derive(Clone, Copy, Debug)]
struct Renumbering {
    from_index: usize,
    file: Symbol,
    line: usize,
}

impl SourceMap {
    pub fn new() -> SourceMap {
        SourceMap::default()
    }

    /// Whether `length` more bytes fit in the space of offsets.
    pub fn has_room_for(&self, length: usize) -> bool {
        // The user's text may take half of the offsets. The rest are kept for the library's files,
        // which are added without this check.
        self.next_start() as usize + length < u32::MAX as usize / 2
    }

    pub fn add(&self, origin: Origin, text: impl Into<Cow<'static, [u8]>>) -> Rc<Source> {
        self.add_generated(origin, text, Provenance::default())
    }

    pub(super) fn add_generated(
        &self,
        origin: Origin,
        text: impl Into<Cow<'static, [u8]>>,
        provenance: Provenance,
    ) -> Rc<Source> {
        let source = Rc::new(Source {
            origin,
            start: self.next_start(),
            text: text.into(),
            line_starts: OnceCell::new(),
            renumberings: RefCell::default(),
            provenance,
        });
        self.sources.borrow_mut().push(Rc::clone(&source));
        source
    }

    /// The source in which `span` starts.
    pub fn source(&self, span: Span) -> Option<Rc<Source>> {
        let sources = self.sources.borrow();
        let after = sources.partition_point(|source| source.start <= span.start);
        sources.get(after.checked_sub(1)?).cloned()
    }

    /// The place that a person wrote, if `span` is in generated text. Otherwise `span` itself.
    pub fn written(&self, span: Span) -> Span {
        let traced = self.source(span).and_then(|source| Some(source.trace(span)?.1));
        traced.map_or(span, |traced| self.written(traced))
    }

    pub fn locate(&self, span: Span) -> Option<Location> {
        Some(self.source(span)?.locate(span))
    }

    /// The span of the last phrase or file that was read.
    pub fn latest(&self) -> Span {
        let sources = self.sources.borrow();
        let latest = sources.iter().rfind(|source| !matches!(source.origin, Origin::Library(_)));
        latest.map_or(Span::NONE, |source| source.span())
    }

    /// What is written at `span`; nothing if it is nowhere.
    pub fn text(&self, span: Span) -> String {
        let Some(source) = self.source(span) else { return String::new() };
        String::from_utf8_lossy(source.slice(span)).into_owned()
    }

    /// One offset is skipped, so that an empty span at the end of a source is not in the next one.
    fn next_start(&self) -> u32 {
        self.sources.borrow().last().map_or(0, |last| last.span().end) + 1
    }
}

impl Source {
    pub fn origin(&self) -> Origin {
        self.origin
    }

    pub fn bytes(&self) -> &[u8] {
        &self.text
    }

    /// The whole source.
    pub fn span(&self) -> Span {
        self.span_of(0..self.text.len())
    }

    /// The span of a range of [`bytes`](Source::bytes).
    pub fn span_of(&self, range: Range<usize>) -> Span {
        Span::new(self.start + range.start as u32, self.start + range.end as u32)
    }

    /// The range of [`bytes`](Source::bytes) that `span` covers.
    pub fn range_of(&self, span: Span) -> Range<usize> {
        let index = |offset: u32| (offset.saturating_sub(self.start) as usize).min(self.text.len());
        index(span.start)..index(span.end.max(span.start))
    }

    pub fn slice(&self, span: Span) -> &[u8] {
        &self.text[self.range_of(span)]
    }

    pub fn locate(&self, span: Span) -> Location {
        if let Some((original, span)) = self.trace(span) {
            return original.locate(span);
        }
        let range = self.range_of(span);
        let (file, line, column) = self.position(range.start);
        let last = self.last_offset(&range);
        let (_, end_line, last_column) = self.position(last);
        Location { file, line, column, end_line, end_column: last_column + range.end - last }
    }

    /// The range of each line that `span` touches, without its newline.
    pub fn lines(&self, span: Span) -> impl Iterator<Item = Range<usize>> {
        let range = self.range_of(span);
        let starts = self.line_starts();
        (self.line_index(range.start)..=self.line_index(self.last_offset(&range))).map(|index| {
            starts[index]..starts.get(index + 1).map_or(self.text.len(), |next| next - 1)
        })
    }

    /// From now on, the line after the one holding `offset` is line `line` of `file`.
    pub fn renumber(&self, offset: usize, file: Symbol, line: usize) {
        let from_index = self.line_index(offset) + 1;
        let mut renumberings = self.renumberings.borrow_mut();
        if renumberings.last().is_none_or(|last| last.from_index < from_index) {
            renumberings.push(Renumbering { from_index, file, line });
        }
    }

    fn trace(&self, span: Span) -> Option<(&Rc<Source>, Span)> {
        let range = self.range_of(span);
        self.provenance.trace(range.start, range.end)
    }

    /// A range that ends with a newline doesn't reach into the next line.
    fn last_offset(&self, range: &Range<usize>) -> usize {
        range.end - usize::from(!range.is_empty())
    }

    fn position(&self, offset: usize) -> (Option<Symbol>, usize, usize) {
        let index = self.line_index(offset);
        let column = offset - self.line_starts()[index];
        let renumberings = self.renumberings.borrow();
        let earlier = renumberings.partition_point(|change| change.from_index <= index);
        match (renumberings[..earlier].last(), self.origin) {
            (Some(change), _) => {
                (Some(change.file), change.line + index - change.from_index, column)
            }
            (None, Origin::Phrase) => (None, index + 1, column),
            (None, Origin::File(name) | Origin::Library(name)) => (Some(name), index + 1, column),
        }
    }

    fn line_index(&self, offset: usize) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let newlines = self.text.iter().enumerate().filter(|&(_, &byte)| byte == b'\n');
            std::iter::once(0).chain(newlines.map(|(index, _)| index + 1)).collect()
        })
    }
}
