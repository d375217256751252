//! The phrases typed so far, for `#utop_stash` and `#utop_save`.

use crate::explain::view::View;
use crate::syntax::lexer::{Lexer, Token};
use crate::text::{Doc, Geometry, Report, SourceMap, Span};
use crate::toplevel::phrase::Step;
use crate::toplevel::{Answer, Host, Toplevel};

#[derive(Default)]
pub struct History {
    finished: Vec<Exchange>,
    current: Option<Exchange>,
}

#[derive(Clone, Copy)]
pub enum Layout {
    /// Can be given to `#use`: all but the phrases that succeeded is in comments.
    Program,
    /// As it looked at the prompt.
    Transcript,
}

struct Exchange {
    phrase: Span,
    /// Laid out only if they are ever written.
    answers: Vec<Result<Doc, Report>>,
    succeeded: bool,
}

impl History {
    pub fn begin(&mut self, phrase: Span) {
        self.current = Some(Exchange { phrase, answers: Vec::new(), succeeded: false });
    }

    pub fn note(&mut self, answer: &Answer) {
        let Some(current) = &mut self.current else { return };
        match answer {
            Answer::Result(doc)
            | Answer::Failure(doc)
            | Answer::Shown(doc)
            | Answer::Refusal(doc) => {
                current.answers.push(Ok(doc.clone()));
            }
            Answer::View(view) => current.answers.push(Ok(view.to_text(View::USUAL_WIDTH))),
            Answer::Report(report) => current.answers.push(Err(report.clone())),
            _ => {}
        }
    }

    pub fn end(&mut self, succeeded: bool) {
        let current = self.current.take().filter(|current| !current.phrase.is_none());
        self.finished.extend(current.map(|current| Exchange { succeeded, ..current }));
    }
}

impl Toplevel {
    pub(super) fn save_history(&mut self, layout: Layout, file: &str, host: &mut dyn Host) -> Step {
        // Running the program should not write it again.
        self.history.current = None;
        let written = self
            .history
            .finished
            .iter()
            .map(|exchange| exchange.written(layout, &self.definitions.sources));
        let contents = written.collect::<Vec<_>>().concat();
        self.files.write(file, &contents).map_err(|reason| self.refuse(host, reason))
    }
}

impl Exchange {
    fn written(&self, layout: Layout, sources: &SourceMap) -> Vec<u8> {
        let source = sources.source(self.phrase);
        let phrase =
            [source.as_ref().map_or(&[][..], |source| source.slice(self.phrase)), b";;\n"].concat();
        let mut answers = Vec::new();
        for answer in &self.answers {
            let doc = answer.clone().unwrap_or_else(|report| report.headline());
            answers.extend([doc.render(Geometry::default()).trim_ascii_end(), b"\n"].concat());
        }
        match layout {
            Layout::Transcript => [b"mutop # ", &phrase[..], &answers].concat(),
            Layout::Program if self.succeeded => [phrase, commented(&answers)].concat(),
            Layout::Program => [commented(&phrase), commented(&answers)].concat(),
        }
    }
}

/// Nothing, if a stray quote or `*)` in `text` would keep the comment from ending where it should.
fn commented(text: &[u8]) -> Vec<u8> {
    let comment = [b"(* ", text.trim_ascii_end(), b" *)\n"].concat();
    let is_whole = |token: Token| token.flaw.is_none() && token.range.end + 1 == comment.len();
    if !text.is_empty() && Lexer::new(&comment).next().is_some_and(is_whole) {
        comment
    } else {
        Vec::new()
    }
}
