//! Where a walk writes, and how an ellipsis swallows what follows it.
//!
//! OCaml stops printing at the first part that is over a limit, and resumes, with `...`, at the
//! end of the nearest brackets or record field: `(1, Some 2, 3)` may show as `(1, Some ...)`.

use std::mem;

use super::installed::Call;
use crate::runtime::Value;
use crate::text::layout::BoxKind;
use crate::text::{Doc, Style};

/// What an installed printer is to print.
#[derive(Clone, Copy)]
pub enum Subject {
    Boxed(Value),
    /// An element of a flat array.
    Float(f64),
}

#[derive(Default)]
pub struct Output {
    /// Each call of an installed printer, with the text before it.
    pub calls: Vec<(Doc, Call, Subject)>,
    /// The text after the last call.
    pub doc: Doc,
    /// An ellipsis is owed, and nothing is written until then.
    pub skipping: bool,
    pub was_cut: bool,
}

impl Output {
    pub fn text(&mut self, text: impl AsRef<[u8]>) {
        self.write(|doc| doc.push_text(text));
    }

    pub fn styled(&mut self, style: Style, text: impl AsRef<[u8]>) {
        self.write(|doc| doc.push(Doc::styled(style, Doc::text(text))));
    }

    pub fn space(&mut self) {
        self.write(Doc::space);
    }

    pub fn open(&mut self, indent: i32) {
        self.write(|doc| doc.open(BoxKind::Structural, indent));
    }

    pub fn close(&mut self) {
        self.write(Doc::close);
    }

    pub fn custom(&mut self, call: Call, subject: Subject) {
        if !self.skipping {
            self.calls.push((mem::take(&mut self.doc), call, subject));
        }
    }

    pub fn elide(&mut self) {
        (self.skipping, self.was_cut) = (true, true);
    }

    /// Writes the ellipsis, if one is owed.
    pub fn resume(&mut self) {
        if mem::take(&mut self.skipping) {
            self.styled(Style::Faint, "...");
        }
    }

    fn write(&mut self, write: impl FnOnce(&mut Doc)) {
        if !self.skipping {
            write(&mut self.doc);
        }
    }
}
