//! What the grammars of terms and of types share: running a parser, and its errors.

use chumsky::error::{RichPattern, RichReason};
use chumsky::input::{MapExtra, MappedInput};
use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use super::Binary;
use super::lexer::Token;
use super::tokens::{Placed, SEPARATOR};
use crate::calculi::error::{Error, Expected, Fault};
use crate::explain::view::Excerpt;
use crate::text::{Span, Symbol};

pub type Tokens<'a> = MappedInput<'a, Token, SimpleSpan, &'a [Placed]>;
pub type Extra<'a> = extra::Err<Rich<'a, Token>>;
pub type Production<'a, T> = Boxed<'a, 'a, Tokens<'a>, T, Extra<'a>>;
pub type Matched<'a, 'b> = MapExtra<'a, 'b, Tokens<'a>, Extra<'a>>;

pub fn parse<'a, T>(
    production: Production<'a, T>,
    tokens: &'a [Placed],
    text: &Excerpt,
) -> Result<T, Error> {
    let end = tokens.last().map_or(text.span().end as usize, |(_, last)| last.end);
    let parsed = production.parse(tokens.split_token_span(SimpleSpan::from(end..end)));
    parsed.into_result().map_err(|errors| match errors.first() {
        Some(error) if error.span().start == end => Error::new(ending(text), fault(error)),
        Some(error) => Error::new(span(*error.span()), fault(error)),
        None => Error::new(text.span(), Fault::Syntax { expected: None }),
    })
}

/// The place to underline when `text` ends too soon: its `;;`, if it has one.
fn ending(text: &Excerpt) -> Span {
    let (source, end) = (text.source(), text.span().end);
    let after = source.slice(Span::new(end, source.span().end)).trim_ascii_start();
    let start = source.span().end - after.len() as u32;
    if after.starts_with(b";;") { Span::new(start, start + 2) } else { Span::new(end, end) }
}

fn fault(error: &Rich<'_, Token>) -> Fault {
    match (error.reason(), error.found()) {
        (RichReason::Custom(_), _) => Fault::RepeatedLabel,
        (_, Some(Token::Foreign(construct))) => Fault::Lacks(*construct),
        _ => Fault::Syntax { expected: expected(error) },
    }
}

fn expected(error: &Rich<'_, Token>) -> Option<Expected> {
    let accepts = |wanted: Token| {
        error
            .expected()
            .any(|pattern| matches!(pattern, RichPattern::Token(token) if **token == wanted))
    };
    let accepts_word = |spelling: &&'static str| accepts(Token::Word(spelling));
    if accepts_word(&"fun") {
        Some(Expected::Term)
    } else if ["ref", "{"].iter().all(accepts_word) {
        Some(Expected::Type)
    } else if accepts(Token::Operator(Binary::Equal)) {
        Some(Expected::Word("="))
    } else {
        let closers = [")", "}", "]", "then", "else", "with", "in", "<:", "->"];
        closers.into_iter().find(accepts_word).map(Expected::Word)
    }
}

/// `{label rest, …}`, where no label comes twice.
pub fn fields<'a, T: 'a>(rest: Production<'a, T>) -> Production<'a, Vec<(Symbol, T)>> {
    let label = name().map_with(|label, matched| (label, matched.span()));
    let list = label.then(rest).separated_by(word(SEPARATOR)).allow_trailing().collect::<Vec<_>>();
    let distinct = list.validate(|fields, _, errors| {
        let mut seen = FxHashSet::default();
        if let Some(((_, place), _)) = fields.iter().find(|((label, _), _)| !seen.insert(*label)) {
            errors.emit(Rich::custom(*place, ""));
        }
        fields.into_iter().map(|((label, _), field)| (label, field)).collect()
    });
    distinct.delimited_by(word("{"), word("}")).boxed()
}

pub fn name<'a>() -> Production<'a, Symbol> {
    select! { Token::Name(name) => name }.boxed()
}

pub fn word<'a>(spelling: &'static str) -> Production<'a, ()> {
    just(Token::Word(spelling)).ignored().boxed()
}

pub fn operator<'a>(operator: Binary) -> Production<'a, Token> {
    just(Token::Operator(operator)).boxed()
}

pub fn span(place: SimpleSpan) -> Span {
    Span::new(place.start as u32, place.end as u32)
}
