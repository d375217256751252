//! Answers as the page takes them: coloured text, places to underline, and views to draw.

use std::ops::Range;
use std::path::Path;

use serde_json::{Value, json};

use super::{worker, workspace};
use crate::explain::Fix;
use crate::frontend::Presenter;
use crate::frontend::rich::{self, Cell, Ink, Palette};
use crate::system::{Native, System};
use crate::text::{ErrorStyle, Origin, SourceMap, Span, Style};
use crate::toplevel::{Answer, Request};

/// An entry of fewer bytes than this is taken in at a glance.
const SHORT_ENTRY: usize = 400;

pub struct Page<'a> {
    columns: usize,
    /// What was entered, and the part of it that is being answered.
    pub entry: &'a str,
    pub phrase: Range<usize>,
}

impl Page<'_> {
    pub fn new(columns: usize) -> Self {
        Page { columns, entry: "", phrase: 0..0 }
    }

    /// Whether `span` is underlined in an entry just above its answer, and so needs no excerpt.
    fn is_in_sight(&self, span: Span, sources: &SourceMap) -> bool {
        let is_in_entry = self.place(span, sources).is_some_and(|place| place["path"].is_null());
        is_in_entry && self.phrase == (0..self.entry.len()) && self.entry.len() < SHORT_ENTRY
    }

    /// Where `span` is, if that is in the entry or in one of the page's files.
    fn place(&self, span: Span, sources: &SourceMap) -> Option<Value> {
        let source = sources.source(span)?;
        let range = source.range_of(span);
        let (path, text, offset) = match source.origin() {
            Origin::Phrase if source.bytes() == self.entry[self.phrase.clone()].as_bytes() => {
                (Value::Null, self.entry.as_bytes(), self.phrase.start)
            }
            Origin::File(name) => {
                let path = Native.canonical_path(Path::new(name.as_str())).ok()?;
                (workspace::name_on_page(&path)?.into(), source.bytes(), 0)
            }
            _ => return None,
        };
        Some(json!({
            "path": path,
            "from": position(&text[..offset + range.start]),
            "to": position(&text[..offset + range.end]),
            "text": sources.text(span),
        }))
    }
}

impl Presenter for Page<'_> {
    fn present(&mut self, mut answer: Answer, sources: &SourceMap) {
        if let Answer::Report(report) = &mut answer
            && report.notes.is_empty()
            && self.is_in_sight(report.span, sources)
        {
            report.error_style = ErrorStyle::Short;
        }
        let cells = rich::lay_out(&answer, sources, self.columns, Palette::Light);
        let mut event = json!({ "kind": "answer", "runs": runs(&cells) });
        match &answer {
            Answer::View(view) => event["view"] = view.to_json(),
            Answer::Report(report) => {
                event["problem"] = json!({
                    "severity": if report.is_error() { "error" } else { "warning" },
                    "message": report.headline().to_string().trim_end(),
                    "place": self.place(report.span, sources),
                });
            }
            Answer::Fix(fix) if let Some(place) = self.place(fix.span, sources) => {
                let phrase = place["path"].is_null().then(|| with_fix(fix, sources));
                event["fix"] = json!({ "place": place, "replacement": fix.text, "phrase": phrase });
            }
            _ if cells.is_empty() => return,
            _ => {}
        }
        worker::send(&event, &[]);
    }

    fn width(&self) -> Option<usize> {
        Some(self.columns)
    }

    /// The page has its own keys and its own look.
    fn request(&mut self, request: Request) {
        let is_help = matches!(request, Request::Help | Request::KeyBindings);
        worker::send(&json!({ "kind": if is_help { "help" } else { "terminalOnly" } }), &[]);
    }
}

/// The whole source that `fix` is about, with the fix made.
fn with_fix(fix: &Fix, sources: &SourceMap) -> Option<String> {
    let source = sources.source(fix.span)?;
    let mut text = source.bytes().to_vec();
    text.splice(source.range_of(fix.span), fix.text.bytes());
    String::from_utf8(text).ok()
}

/// The line and the column that come after `before`. Columns count as JavaScript does.
fn position(before: &[u8]) -> Value {
    let before = String::from_utf8_lossy(before);
    let line = before.rsplit('\n').next().unwrap_or_default();
    json!({ "line": before.matches('\n').count() + 1, "column": line.encode_utf16().count() })
}

/// Each stretch of text, with the CSS classes that give its look.
fn runs(cells: &[Cell]) -> Value {
    let alike =
        |left: &Cell, right: &Cell| (left.ink, left.underlined) == (right.ink, right.underlined);
    let run = |cells: &[Cell]| {
        let underlined = if cells[0].underlined { " underlined" } else { "" };
        let text = String::from_iter(cells.iter().map(|cell| cell.character));
        json!({ "text": text, "classes": format!("{}{underlined}", class_of(cells[0].ink)) })
    };
    cells.chunk_by(alike).map(run).collect()
}

fn class_of(ink: Ink) -> &'static str {
    match ink {
        Ink::Styled(Style::Error) | Ink::Failure => "error",
        Ink::Styled(Style::Warning) => "warning",
        Ink::Styled(Style::Hint) | Ink::Note => "note",
        Ink::Styled(Style::Code | Style::Name) => "strong",
        Ink::Styled(Style::Keyword) => "keyword",
        Ink::Styled(Style::Type) | Ink::Module => "type",
        Ink::Styled(Style::Constructor) => "constructor",
        Ink::Styled(Style::Number) => "number",
        Ink::Styled(Style::String) => "string",
        Ink::Styled(Style::Location | Style::Faint) | Ink::Comment | Ink::Frame => "faint",
        _ => "",
    }
}
