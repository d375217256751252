//! A fix, shown as the lines that it changes.

use super::{Cell, Ink, excerpt};
use crate::explain::Fix;
use crate::text::{SourceMap, Span};

/// The most lines of a fix that are shown.
const LINES: usize = 3;

/// Each changed line as it becomes, underlined from its first change to its last.
pub fn changed_lines(fix: &Fix, sources: &SourceMap, width: usize) -> Vec<Cell> {
    let Some(source) = sources.source(fix.span) else { return Vec::new() };
    let (range, bytes) = (source.range_of(fix.span), source.bytes());
    let text = [&bytes[..range.start], fix.text.as_bytes(), &bytes[range.end..]].concat();
    let fixed = SourceMap::new().add(source.origin(), text);
    let changes =
        fix.changes.iter().map(|it| fixed.span_of(range.start + it.start..range.start + it.end));
    let changes: Vec<Span> = changes.collect();
    let lines =
        changes.chunk_by(|one, next| fixed.locate(*one).end_line == fixed.locate(*next).line);
    let shown = |line: &[Span]| {
        excerpt::excerpt(&fixed, line[0].to(line[line.len() - 1]), Ink::Note, width)
    };
    lines.take(LINES).flat_map(shown).collect()
}
