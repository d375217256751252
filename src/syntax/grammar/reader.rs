//! The state of one parse: the tokens, how far they are consumed, and the first error.

use std::rc::Rc;

use chumsky::span::SimpleSpan;

use super::doc_comments::DocComments;
use crate::control::interrupt;
use crate::syntax::ast::{Literal, Name, Number};
use crate::syntax::error::{SyntaxError, SyntaxErrorKind, SyntaxWarning, Wanted};
use crate::syntax::lexer::{self, Flaw, FlawKind, Lexer, TokenKind};
use crate::syntax::parse::{Parsed, TakesSource};
use crate::text::{Source, Span, Spanned, Symbol};

pub struct Reader {
    source: Rc<Source>,
    /// Where the text that is read starts.
    pub start: u32,
    /// Without trivia, and up to an `EndOfInput`. A token with a flaw is `Invalid`.
    pub kinds: Vec<TokenKind>,
    pub spans: Vec<Span>,
    /// By index of token.
    flaws: Vec<(usize, Flaw)>,
    pub docs: DocComments,
    warnings: Vec<SyntaxWarning>,
    /// The index of the first token that no rule has consumed.
    pub frontier: usize,
    pub depth: usize,
    pub takes_source: TakesSource,
    error: Option<SyntaxError>,
}

/// How much more is read after an error.
#[derive(Clone, Copy)]
pub enum Recovery {
    Stop,
    /// Up to the next `;;`, as at a prompt.
    SkipPhrase,
}

impl Reader {
    pub fn new(source: &Rc<Source>, span: Span, takes_source: TakesSource) -> Reader {
        let mut reader = Reader {
            source: Rc::clone(source),
            kinds: Vec::new(),
            spans: Vec::new(),
            flaws: Vec::new(),
            start: span.start,
            docs: DocComments::default(),
            warnings: Vec::new(),
            frontier: 0,
            depth: 0,
            takes_source,
            error: None,
        };
        let range = source.range_of(span);
        let mut lexer = Lexer::starting_at(&source.bytes()[..range.end], range.start);
        lexer.by_ref().for_each(|token| reader.push(token));
        reader.kinds.push(TokenKind::EndOfInput);
        reader.spans.push(source.span_of(range.end..range.end));
        let warning = |(oddity, range)| SyntaxWarning { oddity, span: source.span_of(range) };
        reader.warnings = lexer.oddities.into_iter().map(warning).collect();
        reader
    }

    pub fn conclude<Tree>(mut self, tree: Option<Tree>, recovery: Recovery) -> Parsed<Tree> {
        let mut result = match (self.error.take(), tree) {
            (Some(error), _) => Err(error),
            (None, Some(tree)) => Ok(tree),
            (None, None) => Err(self.error_at(self.frontier, self.unexpected(self.frontier, None))),
        };
        if let Err(error) = &mut result {
            let read_to = match recovery {
                Recovery::Stop => error.span.end,
                Recovery::SkipPhrase => self.skip_phrase(error),
            };
            self.warnings.retain(|warning| warning.span.start < read_to);
        } else {
            self.warnings.extend(self.stray_doc_comments());
        }
        Parsed { result, warnings: self.warnings }
    }

    /// The tokens from `index` on; none if an alternative has consumed that one, or has failed.
    #[inline]
    pub fn upcoming(&self, index: usize) -> &[TokenKind] {
        if index < self.frontier { &[] } else { &self.kinds[index..] }
    }

    /// Ends the parse, blaming the token at `index` unless the parse has got beyond it.
    pub fn fail_at(&mut self, index: usize, kind: impl FnOnce(&Reader) -> SyntaxErrorKind) {
        if !self.upcoming(index).is_empty() {
            let error = self.error_at(index, kind(self));
            self.end_with(error);
        }
    }

    /// Ends the parse, blaming something that was parsed.
    pub fn reject(&mut self, kind: SyntaxErrorKind, span: Span) {
        self.end_with(SyntaxError { kind, span, unfinished: false });
    }

    pub fn unexpected(&self, index: usize, wanted: Option<Wanted>) -> SyntaxErrorKind {
        SyntaxErrorKind::Unexpected { found: self.kinds[index], wanted }
    }

    /// Blames the innermost bracket that is still open at `index`.
    pub fn unclosed(&self, index: usize, closing: TokenKind) -> SyntaxErrorKind {
        let mut depth = 0;
        let opening = self.kinds[..index].iter().rposition(|&kind| {
            depth += nesting_change(kind);
            depth > 0
        });
        let opening = opening.unwrap_or(index);
        let (opening, opening_span) = (self.kinds[opening], self.spans[opening]);
        SyntaxErrorKind::Unclosed { opening, opening_span, closing }
    }

    /// From a range of tokens to the bytes that they cover.
    pub fn span(&self, tokens: SimpleSpan) -> Span {
        let start = self.spans[tokens.start].start;
        let end = if tokens.end > tokens.start { self.spans[tokens.end - 1].end } else { start };
        Span::new(start, end)
    }

    pub fn text(&self, span: Span) -> &[u8] {
        self.source.slice(span)
    }

    pub fn name(&self, span: Span) -> Name {
        Spanned::new(Symbol::new(&lexer::spelling(self.text(span))), span)
    }

    pub fn literal(&self, index: usize) -> Literal {
        let text = self.text(self.spans[index]);
        let number = || {
            let suffix = text.last().filter(|last| matches!(last, b'g'..=b'z' | b'G'..=b'Z'));
            let digits = &text[..text.len() - usize::from(suffix.is_some())];
            let text = Symbol::new(&String::from_utf8_lossy(digits));
            Number { text, suffix: suffix.map(|&suffix| suffix.into()) }
        };
        match self.kinds[index] {
            TokenKind::Integer => Literal::Integer(number()),
            TokenKind::Float => Literal::Float(number()),
            TokenKind::Char => Literal::Char(lexer::char_value(text)),
            _ => Literal::String(lexer::string_value(text).into()),
        }
    }

    fn push(&mut self, token: lexer::Token) {
        interrupt::poll();
        let span = self.source.span_of(token.range.clone());
        let kind = match (token.flaw, token.kind) {
            (Some(flaw), _) => {
                self.flaws.push((self.kinds.len(), flaw));
                TokenKind::Invalid
            }
            (None, TokenKind::Comment) => return,
            (None, TokenKind::DocComment) => return self.docs.push(self.kinds.len(), span),
            (None, TokenKind::LineDirective) => {
                if let Some((line, file)) = lexer::line_directive(self.text(span)) {
                    let file = Symbol::new(&String::from_utf8_lossy(file));
                    self.source.renumber(token.range.start, file, line);
                }
                return;
            }
            (None, kind) => kind,
        };
        self.kinds.push(kind);
        self.spans.push(span);
    }

    /// Gives the offset at which reading stops. A malformed token on the way replaces `error`.
    fn skip_phrase(&self, error: &mut SyntaxError) -> u32 {
        let from = self.spans.partition_point(|span| span.end < error.span.end);
        let skipped =
            self.kinds[from..].iter().position(|&kind| kind == TokenKind::DoubleSemicolon);
        let end = skipped.map_or(self.kinds.len() - 1, |skipped| from + skipped);
        let malformed = self.flaws.iter().find(|(index, flaw)| {
            (from..end).contains(index)
                && flaw.kind != FlawKind::IllegalCharacter
                && !flaw.kind.is_unterminated()
        });
        let Some(&(index, _)) = malformed else { return self.spans[end].end };
        *error = self.error_at(index, self.unexpected(index, None));
        error.span.end
    }

    fn end_with(&mut self, error: SyntaxError) {
        self.error.get_or_insert(error);
        self.frontier = usize::MAX;
    }

    /// A token's own flaw comes before whatever the grammar holds against it.
    fn error_at(&self, index: usize, kind: SyntaxErrorKind) -> SyntaxError {
        let Some((_, flaw)) = self.flaws.iter().find(|&&(flawed, _)| flawed == index) else {
            let unfinished = self.kinds[index] == TokenKind::EndOfInput;
            return SyntaxError { kind, span: self.spans[index], unfinished };
        };
        let span = self.source.span_of(flaw.range.clone());
        let kind = match flaw.kind {
            FlawKind::UnterminatedStringInComment(start, length) => {
                SyntaxErrorKind::StringInComment(self.source.span_of(start..start + length))
            }
            other => SyntaxErrorKind::Flaw(other, self.text(span).to_vec()),
        };
        SyntaxError { kind, span, unfinished: flaw.kind.is_unterminated() }
    }
}

/// One for a token that opens a bracket, and minus one for a token that closes one.
pub fn nesting_change(kind: TokenKind) -> isize {
    use TokenKind::*;
    match kind {
        LeftParen | LeftBracket | LeftBrace | LeftArray | BracketLess | BracketGreater
        | BraceLess | Attribute | ItemAttribute | FloatingAttribute | Extension | ItemExtension
        | Begin | Struct | Sig | Object | Do => 1,
        RightParen | RightBracket | RightBrace | RightArray | GreaterBracket | GreaterBrace
        | End | Done => -1,
        _ => 0,
    }
}
