//! Answers as `ocaml` prints them, byte for byte.

use std::io::{self, IsTerminal};

use super::options::Options;
use super::streams::Output;
use super::{Presenter, rich};
use crate::explain::view::View;
use crate::text::{Doc, Geometry, SourceMap, Style};
use crate::toplevel::Answer;

pub struct Printer {
    /// Where errors and warnings go.
    complaints: Output,
    colors: bool,
    advises: bool,
    /// Since the last typed phrase, something was printed that a blank line must set off.
    separates: bool,
    sets_reports_apart: bool,
}

impl Printer {
    pub fn new(options: &Options, complaints: Output) -> Printer {
        // `ocaml` asks this of the error stream, wherever it prints.
        let watched = io::stderr().is_terminal();
        Printer {
            complaints,
            colors: options.colors(Output::Errors),
            advises: options.settings.explain_errors || (watched && complaints == Output::Errors),
            separates: false,
            sets_reports_apart: true,
        }
    }

    /// For a compiler's messages, which follow each other with no blank line.
    pub fn for_batch(options: &Options) -> Printer {
        Printer { sets_reports_apart: false, ..Printer::new(options, Output::Errors) }
    }

    /// Ends the prompt's line, where the input has ended.
    pub fn echo_end_of_input(&mut self) {
        Output::Standard.print("\n");
        self.separates = true;
    }

    pub fn render(&self, doc: &Doc) -> Vec<u8> {
        if !self.colors {
            return doc.render(Geometry::default());
        }
        let mut bytes = Vec::new();
        for piece in doc.pieces(Geometry::default()) {
            match piece.style.and_then(escape_code) {
                Some(code) => {
                    bytes.extend([b"\x1b[", code, b"m", &piece.text, b"\x1b[0m"].concat())
                }
                None => bytes.extend(piece.text),
            }
        }
        bytes
    }

    /// Prints `doc` after a blank line, if a warning came before it.
    fn print_apart(&self, output: Output, doc: &Doc) {
        if self.separates {
            output.print("\n");
        }
        self.print(output, doc);
    }

    fn print(&self, output: Output, doc: &Doc) {
        let mut bytes = self.render(doc);
        if !bytes.ends_with(b"\n") {
            bytes.push(b'\n');
        }
        output.print(bytes);
    }
}

impl Presenter for Printer {
    fn present(&mut self, answer: Answer, sources: &SourceMap) {
        match answer {
            Answer::Result(doc) => self.print_apart(Output::Standard, &doc),
            Answer::Failure(doc) => self.print_apart(self.complaints, &doc),
            Answer::Shown(doc) => self.print(Output::Standard, &doc),
            Answer::View(view) => self.print(Output::Standard, &view.to_text(View::USUAL_WIDTH)),
            Answer::Refusal(doc) => self.print(self.complaints, &doc),
            Answer::Report(report) => {
                self.print_apart(self.complaints, &report.to_doc(sources));
                self.separates = self.sets_reports_apart;
                for advice in if self.advises { report.advice } else { Vec::new() } {
                    self.present(Answer::Note(advice), sources);
                }
            }
            Answer::Suspects(_) | Answer::Fix(_) | Answer::Note(_) | Answer::NoteAt(..) => {
                self.complaints.print(rich::plain(&answer, sources));
            }
        }
    }

    fn end_phrase(&mut self) {
        self.separates = false;
    }
}

fn escape_code(style: Style) -> Option<&'static [u8]> {
    match style {
        Style::Error => Some(b"1;31"),
        Style::Warning => Some(b"1;35"),
        Style::Hint => Some(b"1;34"),
        Style::Location | Style::Code => Some(b"1"),
        _ => None,
    }
}
