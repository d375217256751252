//! A phrase as a row of tokens, for the slips that leave no tree, or the wrong one.

use super::Rejected;
use super::attempt::Verdict;
use super::fix::{Edit, Fix, Reach};
use super::table::{Kind, RULES};
use crate::explain::Context;
use crate::syntax::lexer::{Lexer, TokenKind};
use crate::text::Span;

/// The budget: so many runs of the parser and the checker, and fewer if they would read more bytes.
const ATTEMPTS: usize = 16;
const BYTES: usize = 1_000_000;

pub struct Words<'a> {
    pub context: &'a Context<'a>,
    phrase: Span,
    /// Without the comments.
    pub all: Vec<Word>,
    pub error: Span,
    /// The word at which the error starts. It is one past the last if the text ran out.
    pub at: usize,
    /// The definition in which the checker failed, or else the error. None after a syntax error.
    pub rejected: Option<Span>,
}

#[derive(Clone, Copy)]
pub struct Word {
    pub kind: TokenKind,
    pub span: Span,
    /// Its column, if it is the first word of its line.
    pub indentation: Option<usize>,
}

impl<'a> Words<'a> {
    pub fn unparsed(context: &'a Context<'a>, phrase: Span, error: Span) -> Option<Words<'a>> {
        let source = context.sources.source(phrase).filter(|_| phrase.contains(error))?;
        let range = source.range_of(phrase);
        let bytes = &source.bytes()[..range.end];
        // An edit is text, so its offsets hold only in UTF-8.
        std::str::from_utf8(source.slice(phrase)).ok().filter(|text| text.len() <= BYTES)?;
        let (mut all, mut previous) = (Vec::new(), None);
        for token in Lexer::starting_at(bytes, range.start).filter(|it| !it.kind.is_trivia()) {
            let start = token.range.start;
            let gap = &bytes[previous.replace(token.range.end).unwrap_or(0)..start];
            let newline = gap.iter().rposition(|&byte| byte == b'\n');
            let indentation =
                newline.map(|it| gap.len() - it - 1).or(all.is_empty().then_some(gap.len()));
            all.push(Word { kind: token.kind, span: source.span_of(token.range), indentation });
        }
        let at = all.partition_point(|word| word.span.end <= error.start);
        Some(Words { context, phrase, all, error, at, rejected: None })
    }

    pub fn rejected(context: &'a Context<'a>, rejected: Rejected<'_>) -> Option<Words<'a>> {
        let words = Words::unparsed(context, rejected.phrase, rejected.error)?;
        Some(Words {
            rejected: Some(rejected.definition.map_or(rejected.error, |it| it.span)),
            ..words
        })
    }

    /// The first edit with which everything checks, or else the first that gets past this error.
    pub fn slip(&self) -> Option<Fix> {
        let sources = self.context.sources;
        let proposals = |kind| match kind {
            Kind::Slip(propose) => propose(self),
            _ => Vec::new(),
        };
        let attempts = ATTEMPTS.min(BYTES / (self.phrase.end - self.phrase.start).max(1) as usize);
        let mut partial: Option<Edit> = None;
        for edit in RULES.iter().flat_map(|rule| proposals(rule.kind)).take(attempts) {
            let is_past = match self.context.verdict(&edit.rewrite.apply(sources, self.phrase)) {
                Verdict::Checks => return Some(edit.into_fix(sources, "Fix", Reach::Everything)),
                Verdict::Unparsed => false,
                Verdict::Directive => true,
                Verdict::FailsAt(offset) => {
                    let error = edit.rewrite.original(self.phrase, offset..offset).start;
                    self.rejected.is_none_or(|definition| error >= definition.end)
                }
            };
            partial = partial.or(is_past.then_some(edit));
        }
        partial.map(|edit| edit.into_fix(sources, "Fix", Reach::ThisError))
    }

    pub fn is_syntax_error(&self) -> bool {
        self.rejected.is_none()
    }

    /// Past either end there is only the end of the input.
    pub fn kind(&self, index: usize) -> TokenKind {
        self.all.get(index).map_or(TokenKind::EndOfInput, |word| word.kind)
    }

    pub fn text(&self, index: usize) -> String {
        self.all.get(index).map(|word| self.context.sources.text(word.span)).unwrap_or_default()
    }

    /// The text from `start` to the end of its line.
    pub fn rest_of_line(&self, start: u32) -> String {
        let mut text =
            self.context.sources.text(Span::new(start, self.phrase.end.min(start + 400)));
        text.truncate(text.find('\n').unwrap_or(text.len()));
        text
    }

    /// The last word of the name, constant or bracket that starts at `index`.
    pub fn end_of_atom(&self, index: usize) -> Option<usize> {
        use TokenKind::*;
        match self.kind(index) {
            LowerName | UpperName if self.kind(index + 1) == Dot => self.end_of_atom(index + 2),
            LowerName | UpperName | Underscore | Integer | Float | Char | String | True | False => {
                Some(index)
            }
            LeftParen | LeftBracket | LeftBrace | LeftArray => {
                let mut depth = 0;
                (index..self.all.len()).find(|&index| {
                    match self.kind(index) {
                        LeftParen | LeftBracket | LeftBrace | LeftArray => depth += 1,
                        RightParen | RightBracket | RightBrace | RightArray => depth -= 1,
                        _ => {}
                    }
                    depth == 0
                })
            }
            _ => None,
        }
    }
}
