//! Answers for a person: coloured, fitted to a width, and with the places they name underlined.

mod cells;
mod excerpt;
mod fix;
mod highlight;

pub use cells::{Cell, Ink, Palette, clip, fill, inked, width_of};
pub use highlight::highlight;

use crate::text::{Doc, ErrorStyle, Geometry, Report, SourceMap, Span, Style, doc};
use crate::toplevel::Answer;

/// The width to assume where there is no terminal.
pub const USUAL_WIDTH: usize = 80;

/// Below this width, the boxes of a message would leave a word or two on each line.
const NARROW: usize = 50;

/// The lines of `answer`, each with its newline. With no colour, code is put in quotes.
pub fn lay_out(answer: &Answer, sources: &SourceMap, width: usize, palette: Palette) -> Vec<Cell> {
    let quotes = palette == Palette::None;
    let mut page = Page { cells: Vec::new(), sources, width, quotes };
    match answer {
        Answer::Result(doc) | Answer::Shown(doc) => page.add(page.inked(doc, page.geometry())),
        Answer::View(view) => page.add(page.inked(&view.to_text(width), page.geometry())),
        Answer::Failure(doc) => page.add(tinted(page.inked(doc, page.geometry()), Ink::Failure)),
        Answer::Refusal(doc) => page.prose(doc, Ink::Failure),
        Answer::Report(report) => page.report(report),
        Answer::Suspects(_) => {}
        Answer::Fix(fix) => {
            // The advice quotes signs, which colour alone would not set off from the sentence.
            page.quotes = true;
            page.remark(&fix.advice);
            page.cells.extend(fix::changed_lines(fix, sources, width));
        }
        Answer::Note(doc) => page.remark(doc),
        Answer::NoteAt(span, doc) => {
            page.remark(doc);
            page.excerpt(*span, Ink::Note);
        }
    }
    page.cells
}

/// The same with no colour, at the usual width.
pub fn plain(answer: &Answer, sources: &SourceMap) -> String {
    Palette::None.paint(&lay_out(answer, sources, USUAL_WIDTH, Palette::None))
}

struct Page<'a> {
    cells: Vec<Cell>,
    sources: &'a SourceMap,
    width: usize,
    quotes: bool,
}

impl Page<'_> {
    fn report(&mut self, report: &Report) {
        let ink = Ink::Styled(if report.is_error() { Style::Error } else { Style::Warning });
        self.place(report.span, ink, report.error_style);
        self.prose(&report.headline(), Ink::Plain);
        for note in &report.notes {
            self.place(note.span, ink, report.error_style);
            self.prose(&doc!("  @[{}@]", &note.message), Ink::Plain);
        }

        // Advice quotes keywords, which colour alone would not set off from the sentence.
        self.quotes = true;
        report.advice.iter().for_each(|advice| self.remark(advice));
    }

    fn place(&mut self, span: Span, ink: Ink, style: ErrorStyle) {
        if let Some(location) = self.sources.locate(span) {
            self.prose(&doc!("{}:", location.to_doc()), Ink::Plain);
            if style == ErrorStyle::Contextual {
                self.excerpt(span, ink);
            }
        }
    }

    fn excerpt(&mut self, span: Span, ink: Ink) {
        let span = self.sources.written(span);
        if let Some(source) = self.sources.source(span) {
            self.cells.extend(excerpt::excerpt(&source, span, ink, self.width));
        }
    }

    /// Adds sentences, which may be broken at any blank.
    fn prose(&mut self, doc: &Doc, ink: Ink) {
        let geometry = if self.width < NARROW { Geometry::UNBOUNDED } else { self.geometry() };
        let cells = tinted(self.inked(&doc!("@[<hov>{}@]", doc), geometry), ink);
        self.add(fill(&cells, self.width));
    }

    /// Adds mutop's own sentences, which have no layout of `ocaml`'s to keep.
    fn remark(&mut self, doc: &Doc) {
        let cells = self.inked(&doc!("@[<hov>{}@]", doc), Geometry::UNBOUNDED);
        self.add(fill(&tinted(cells, Ink::Note), self.width));
    }

    fn add(&mut self, mut cells: Vec<Cell>) {
        if cells.last().is_none_or(|last| last.character != '\n') {
            cells.extend(inked("\n", Ink::Plain));
        }
        self.cells.append(&mut cells);
    }

    /// Wider lines than `ocaml`'s are no easier to read.
    fn geometry(&self) -> Geometry {
        Geometry::with_margin(Geometry::default().margin.min(self.width as i64))
    }

    fn inked(&self, doc: &Doc, geometry: Geometry) -> Vec<Cell> {
        let mut cells = Vec::new();
        for piece in doc.pieces(geometry) {
            let quote = if self.quotes && piece.style == Some(Style::Code) { "\"" } else { "" };
            let text = format!("{quote}{}{quote}", String::from_utf8_lossy(&piece.text));
            cells.extend(inked(&text, piece.style.map_or(Ink::Plain, Ink::Styled)));
        }
        cells
    }
}

fn tinted(mut cells: Vec<Cell>, ink: Ink) -> Vec<Cell> {
    cells.iter_mut().filter(|cell| cell.ink == Ink::Plain).for_each(|cell| cell.ink = ink);
    cells
}
