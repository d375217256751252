//! The source text that a view is about.

use std::rc::Rc;

use crate::text::{Source, Span};

/// A quotation longer than this many characters loses its middle.
const LONGEST_QUOTE: usize = 56;
/// How many bytes at each end of a long span are enough to fill a quotation.
const SAMPLE: usize = 512;

#[derive(Clone)]
pub struct Excerpt {
    source: Rc<Source>,
    span: Span,
}

impl Excerpt {
    /// `span` of `source`, without the blanks around it.
    pub fn new(source: &Rc<Source>, span: Span) -> Excerpt {
        let bytes = source.slice(span);
        let start = span.start + (bytes.len() - bytes.trim_ascii_start().len()) as u32;
        let span = Span::new(start, start + bytes.trim_ascii().len() as u32);
        Excerpt { source: Rc::clone(source), span }
    }

    pub fn source(&self) -> &Rc<Source> {
        &self.source
    }

    pub fn span(&self) -> Span {
        self.span
    }

    pub fn bytes(&self) -> &[u8] {
        self.source.slice(self.span)
    }

    /// What is written at `span`, on one short line.
    pub fn quote(&self, span: Span) -> String {
        Excerpt::shorten(self.source.slice(span))
    }

    /// Some source text, on one short line.
    pub fn shorten(bytes: &[u8]) -> String {
        let start = one_line(&bytes[..bytes.len().min(SAMPLE)]);
        if bytes.len() <= SAMPLE && start.len() <= LONGEST_QUOTE {
            return start.into_iter().collect();
        }
        let end = one_line(&bytes[bytes.len().saturating_sub(SAMPLE)..]);
        let start: String = start.iter().take(LONGEST_QUOTE * 3 / 5).collect();
        let end: String = end[end.len().saturating_sub(LONGEST_QUOTE / 4)..].iter().collect();
        let start = start.rsplit_once(' ').map_or(start.as_str(), |(words, _)| words);
        let end = end.split_once(' ').map_or(end.as_str(), |(_, words)| words);
        format!("{start} ... {end}")
    }

    pub(super) fn text(&self) -> String {
        String::from_utf8_lossy(self.bytes()).into_owned()
    }

    /// Where `span` starts and ends in [`text`](Self::text), in the UTF-16 units of a browser.
    pub fn browser_range(&self, span: Span) -> Option<(usize, usize)> {
        let units = |end: u32| {
            let before = self.source.slice(Span::new(self.span.start, end));
            String::from_utf8_lossy(before).encode_utf16().count()
        };
        self.span.contains(span).then(|| (units(span.start), units(span.end)))
    }
}

/// Control characters would upset a terminal, so they count as blanks.
fn one_line(bytes: &[u8]) -> Vec<char> {
    let text = String::from_utf8_lossy(bytes);
    let words = text.split(|letter: char| letter.is_whitespace() || letter.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").chars().collect()
}
