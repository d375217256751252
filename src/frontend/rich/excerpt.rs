//! The lines around a place, with carets that line up whatever the width of each character.

use std::ops::Range;

use super::{Cell, Ink, clip, inked, width_of};
use crate::text::{Origin, Source, Span};

/// Of a longer place, only this many lines are shown at each end.
const LINES_AT_AN_END: usize = 3;

pub fn excerpt(source: &Source, span: Span, ink: Ink, width: usize) -> Vec<Cell> {
    let mut cells = Vec::new();
    if matches!(source.origin(), Origin::Library(_)) {
        return cells;
    }
    let lines: Vec<Range<usize>> = source.lines(span).collect();
    let first = source.locate(span).line;
    let digits = (first + lines.len() - 1).to_string().len();
    let hidden = LINES_AT_AN_END..lines.len().saturating_sub(LINES_AT_AN_END);
    for (index, line) in lines.iter().enumerate() {
        if hidden.len() > 1 && hidden.contains(&index) {
            cells.extend(inked(if index == hidden.start { "...\n" } else { "" }, Ink::Frame));
            continue;
        }
        let margin = format!("{:digits$} | ", first + index);
        let text = marked(source, line.clone(), source.range_of(span), ink);
        let text = window(text, width.saturating_sub(margin.len()));
        cells.extend(inked(&margin, Ink::Frame).chain(text.iter().copied()));
        cells.extend(inked("\n", Ink::Plain));
        let before = text.iter().position(|cell| cell.underlined).unwrap_or(text.len());
        let carets: usize =
            text.iter().filter(|cell| cell.underlined).map(|cell| cell.width()).sum();
        if carets > 0 {
            cells.extend(inked(&" ".repeat(margin.len() + width_of(&text[..before])), Ink::Plain));
            cells.extend(inked(&("^".repeat(carets) + "\n"), ink));
        }
    }
    cells
}

/// One line, with what it has of `place` underlined, apart from its indentation.
fn marked(source: &Source, line: Range<usize>, place: Range<usize>, ink: Ink) -> Vec<Cell> {
    let bytes = source.bytes();
    let indented = line.end - bytes[line.clone()].trim_ascii_start().len();
    let start = place.start.clamp(indented, line.end);
    let end = place.end.clamp(start, line.end);
    // A place may start or end inside a character, which it then covers.
    let is_inside = |offset: &usize| bytes.get(*offset).is_some_and(|byte| byte & 0xc0 == 0x80);
    let start = (line.start..=start).rfind(|offset| !is_inside(offset)).unwrap_or(start);
    let end = (end..=line.end).find(|offset| !is_inside(offset)).unwrap_or(end);
    let text = |range: Range<usize>| String::from_utf8_lossy(&bytes[range]).replace('\t', " ");
    let mut cells = Vec::from_iter(inked(&text(line.start..start), Ink::Plain));
    cells.extend(inked(&text(start..end), ink).map(|cell| Cell { underlined: true, ..cell }));
    cells.extend(inked(&text(end..line.end), Ink::Plain));
    cells
}

/// As much of `line` as fits in `width`, and shows where the underlining starts.
fn window(mut line: Vec<Cell>, width: usize) -> Vec<Cell> {
    let start = line.iter().position(|cell| cell.underlined).unwrap_or(0);
    let end = line.iter().rposition(|cell| cell.underlined).map_or(0, |last| last + 1);
    if width_of(&line) > width && width_of(&line[..end]) >= width && start > width / 4 {
        line.splice(..start - width / 4, inked("…", Ink::Frame));
    }
    clip(line, width)
}
