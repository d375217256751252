//! Source text short enough to stand in a sentence.

use super::{SourceMap, Span};

/// The most characters that a sentence quotes.
const QUOTED: usize = 44;

impl SourceMap {
    /// The text at `span` on one line, cut short if it is long.
    pub fn brief(&self, span: Span) -> String {
        let bounded = Span::new(span.start, span.end.min(span.start + 16 * QUOTED as u32));
        shortened(&self.text(bounded), QUOTED)
    }
}

/// `text` on one line of at most `room` characters.
pub fn shortened(text: &str, room: usize) -> String {
    let line = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.chars().count() > room {
        true => format!("{}...", line.chars().take(room - 3).collect::<String>()),
        false => line,
    }
}
