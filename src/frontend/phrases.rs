//! Where phrases and brackets end.

use std::ops::Range;

use crate::syntax::lexer::{FlawKind, Lexer, Token, TokenKind};
use crate::syntax::parse;
use crate::text::{Origin, SourceMap};

/// A module shorter than this is parsed at each `;;` in it, and a longer one each time it doubles.
const SHORT_MODULE: usize = 2000;

/// Text that arrives a line at a time, and costs in proportion to its length.
#[derive(Default)]
pub struct Pending {
    pub text: Vec<u8>,
    /// Those that have their `;;` and aren't empty.
    pub phrases: Vec<Range<usize>>,
    /// Where the next phrase starts, with any comments before it.
    start: Option<usize>,
    has_code: bool,
    has_ended_one: bool,
    /// The words like `struct` and `begin` that wait for their `end`.
    blocks: Vec<TokenKind>,
    /// The length at which the next phrase was last parsed.
    parsed: usize,
    /// The string or comment that is open, and its start.
    open: Option<(FlawKind, usize)>,
    /// A short text that opens the same, so that the long one need not be read at each line.
    reopening: Vec<u8>,
    scanned: usize,
}

impl Pending {
    pub fn of(text: &str) -> Pending {
        let mut pending = Pending { text: text.into(), ..Pending::default() };
        pending.scan();
        pending
    }

    /// Takes account of the lines added to `text`.
    pub fn scan(&mut self) {
        let from = std::mem::replace(&mut self.scanned, self.text.len());
        if self.is_in_code() || self.may_close(from) {
            let text = std::mem::take(&mut self.text);
            let from = self.open.take().map_or(from, |(_, start)| start);
            let mut lexer = Lexer::starting_at(&text, from);
            lexer.by_ref().for_each(|token| self.take(&token, &text));
            self.reopening = lexer.reopening;
            self.text = text;
        }
    }

    /// Whether the text after `from` may end the string or the comment that is open.
    fn may_close(&mut self, from: usize) -> bool {
        // A newline between quotes is a character, which the two halves would not show.
        if self.text[from..].starts_with(b"'") && self.text[..from].trim_ascii_end().ends_with(b"'")
        {
            return true;
        }
        let text = [&self.reopening, &self.text[from..]].concat();
        let mut lexer = Lexer::new(&text);
        let still_open = lexer.next().as_ref().and_then(unterminated);
        self.reopening = lexer.reopening;
        still_open.is_none()
    }

    /// Whether it holds nothing but blanks and whole comments.
    pub fn is_blank(&self) -> bool {
        !self.has_ended_one && !self.has_code && self.is_in_code()
    }

    pub fn is_finished(&self) -> bool {
        self.has_ended_one && !self.has_code && self.is_in_code()
    }

    /// Whether no string and no comment is open.
    pub fn is_in_code(&self) -> bool {
        self.open.is_none()
    }

    pub fn is_in_comment(&self) -> bool {
        self.open.is_some_and(|(flaw, _)| flaw != FlawKind::UnterminatedString)
    }

    /// The `struct` or `sig` that is open. It may hold `;;`, which then ends no phrase.
    pub fn open_module(&self) -> Option<TokenKind> {
        self.blocks.iter().copied().rfind(|kind| matches!(kind, TokenKind::Struct | TokenKind::Sig))
    }

    /// The last phrase too, whether or not it has its `;;`.
    pub fn all_phrases(mut self) -> Vec<Range<usize>> {
        let is_unfinished = self.has_code || !self.is_in_code();
        self.phrases
            .extend(self.start.filter(|_| is_unfinished).map(|start| start..self.text.len()));
        self.phrases
    }

    fn take(&mut self, token: &Token, text: &[u8]) {
        let start = *self.start.get_or_insert_with(|| with_indentation(text, token.range.start));
        let phrase = start..token.range.end;
        match token.kind {
            _ if unterminated(token).is_some() => {
                self.open = unterminated(token).map(|flaw| (flaw, token.range.start));
            }
            TokenKind::DoubleSemicolon if self.ends_phrase(&text[phrase.clone()]) => {
                self.phrases.extend(self.has_code.then_some(phrase));
                (self.start, self.has_code, self.has_ended_one, self.parsed) =
                    (None, false, true, 0);
                self.blocks.clear();
            }
            TokenKind::End => {
                self.blocks.pop();
                self.has_code = true;
            }
            kind => {
                self.blocks.extend((closer_of(kind) == Some(TokenKind::End)).then_some(kind));
                self.has_code |= !kind.is_trivia();
            }
        }
    }

    /// Inside a module, only a syntax error makes `;;` the end.
    fn ends_phrase(&mut self, phrase: &[u8]) -> bool {
        if self.open_module().is_none() {
            return true;
        }
        if phrase.len() > SHORT_MODULE && phrase.len() < 2 * self.parsed {
            return false;
        }
        self.parsed = phrase.len();
        has_syntax_error(phrase)
    }
}

/// Whether `text` has an error that no more text could mend.
pub fn has_syntax_error(text: &[u8]) -> bool {
    let source = SourceMap::new().add(Origin::Phrase, text.to_vec());
    parse::phrases(&source, source.span(), |_| true).result.is_err_and(|error| !error.unfinished)
}

/// What is wrong with `token`, if it is a string or a comment that is still open.
pub fn unterminated(token: &Token) -> Option<FlawKind> {
    token.flaw.as_ref().map(|flaw| flaw.kind).filter(|kind| kind.is_unterminated())
}

/// The token that ends what `opener` starts, if that is a bracket or a word like `begin`.
pub fn closer_of(opener: TokenKind) -> Option<TokenKind> {
    use TokenKind::*;
    match opener {
        LeftParen => Some(RightParen),
        LeftBrace => Some(RightBrace),
        LeftArray => Some(RightArray),
        LeftBracket | BracketLess | BracketGreater | Attribute | ItemAttribute
        | FloatingAttribute | Extension | ItemExtension => Some(RightBracket),
        Begin | Struct | Sig | Object => Some(End),
        Do => Some(Done),
        _ => None,
    }
}

/// A phrase that starts a line keeps its indentation, so that its columns are those on the screen.
fn with_indentation(text: &[u8], offset: usize) -> usize {
    match text[..offset].iter().rposition(|byte| !b" \t".contains(byte)) {
        None => 0,
        Some(last) if text[last] == b'\n' => last + 1,
        Some(_) => offset,
    }
}
