//! A hint that can be applied.

use std::ops::Range;

use crate::explain::cause::Rewrite;
use crate::text::{Doc, SourceMap, Span, doc};

#[derive(Clone)]
pub struct Fix {
    /// A sentence that says what is changed, and why.
    pub advice: Doc,
    /// What is replaced.
    pub span: Span,
    /// What replaces it.
    pub text: String,
    /// The parts of `text` that are new. The rest only lies between them.
    pub changes: Vec<Range<usize>>,
    /// Whether the whole phrase or file then checks. If not, it has some other error too.
    pub mends_all: bool,
}

/// What a rule proposes, before it is checked.
#[derive(Clone)]
pub struct Edit {
    /// A clause, which starts with a small letter and has no full stop.
    pub advice: Doc,
    pub rewrite: Rewrite,
    /// Tells the different edits of one rule apart, for the ranker. Never a name of the program.
    pub variant: &'static str,
}

#[derive(Clone, Copy)]
pub enum Reach {
    Everything,
    /// The error is gone, and there is another further on.
    ThisError,
}

impl Edit {
    pub fn new(advice: impl Into<Doc>, rewrite: Rewrite) -> Edit {
        Edit { advice: advice.into(), rewrite, variant: "" }
    }

    pub fn variant(self, variant: &'static str) -> Edit {
        Edit { variant, ..self }
    }

    /// `title` is `Fix` or the like.
    pub fn into_fix(self, sources: &SourceMap, title: &str, reach: Reach) -> Fix {
        let span = self.rewrite.hull();
        Fix {
            advice: doc!("@{<hint>{}@}: {}.", title, self.advice),
            span,
            text: self.rewrite.apply(sources, span),
            changes: self.rewrite.changes(span),
            mends_all: matches!(reach, Reach::Everything),
        }
    }
}
