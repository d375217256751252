//! The few parsers that touch the [`Reader`]. Every rule is made of these.
//!
//! A parser fails in one of two ways. [`token`] and [`lookahead`] fail softly, and let another
//! alternative try. [`need`], [`closing`] and [`fail`] end the parse, and say why.

use chumsky::error::EmptyErr;
use chumsky::input::{InputRef, MapExtra, Stream};
use chumsky::inspector::SimpleState;
pub use chumsky::prelude::{IterParser, Parser, Recursive, choice, custom, group};
use chumsky::{Boxed, extra};

pub use super::doc_comments::Owner;
use super::reader::Reader;
use crate::control::{descend, interrupt};
use crate::syntax::error::NESTING_LIMIT;
pub use crate::syntax::error::{SyntaxErrorKind, Wanted};
pub use crate::syntax::lexer::TokenKind as K;
use crate::text::{Span, Spanned};

type Tokens = Stream<std::vec::IntoIter<K>>;
type Extra = extra::Full<EmptyErr, SimpleState<Reader>, ()>;
pub type Input<'parse> = InputRef<'static, 'parse, Tokens, Extra>;
pub type Matched<'parse> = MapExtra<'static, 'parse, Tokens, Extra>;
pub type Outcome<T> = Result<T, EmptyErr>;

/// Every rule is boxed: the types of nested combinators are what makes chumsky slow to compile.
pub type Rule<T> = Boxed<'static, 'static, Tokens, T, Extra>;

/// Succeeds, consuming nothing, if the next tokens match a slice pattern.
macro_rules! ahead {
    ($($tokens:tt)*) => { lookahead(|upcoming| matches!(upcoming, $($tokens)*)) };
}

pub trait Syntax<T: 'static>: Parser<'static, Tokens, T, Extra> + Clone + 'static {
    /// Makes a node from what was matched and its span.
    fn build<Node: 'static>(self, make: fn(T, Span) -> Node) -> Rule<Node> {
        self.map_with(move |value, matched| make(value, span_of(matched))).boxed()
    }

    /// Like [`build`](Syntax::build), with access to the text, and the power to reject it.
    fn read<Node: 'static>(self, make: fn(T, Span, &mut Reader) -> Node) -> Rule<Node> {
        self.map_with(move |value, matched| make(value, span_of(matched), matched.state())).boxed()
    }

    fn located(self) -> Rule<Spanned<T>> {
        self.build(Spanned::new)
    }
}

impl<T: 'static, P: Parser<'static, Tokens, T, Extra> + Clone + 'static> Syntax<T> for P {}

pub fn span_of(matched: &mut Matched<'_>) -> Span {
    let tokens = matched.span();
    matched.state().span(tokens)
}

pub fn position(input: &Input<'_>) -> usize {
    *input.cursor().inner()
}

pub fn upcoming<'input>(input: &'input mut Input<'_>) -> &'input [K] {
    let index = position(input);
    input.state().upcoming(index)
}

/// Consumes the next token, and gives its span.
pub fn advance(input: &mut Input<'_>) -> Span {
    let index = position(input);
    input.skip();
    input.state().frontier = index + 1;
    input.state().spans[index]
}

/// Consumes the next token if it is of this kind.
pub fn accept(input: &mut Input<'_>, kind: K) -> Option<Span> {
    (upcoming(input).first() == Some(&kind)).then(|| advance(input))
}

/// From the token at `start` to the last one consumed.
pub fn span_from(input: &mut Input<'_>, start: usize) -> Span {
    let end = position(input);
    input.state().span((start..end).into())
}

pub fn token(kind: K) -> impl Syntax<Span> + Copy {
    custom(move |input: &mut Input<'_>| accept(input, kind).ok_or_else(EmptyErr::default))
}

pub fn token_if(accepts: fn(K) -> bool) -> impl Syntax<Span> + Copy {
    custom(move |input: &mut Input<'_>| match upcoming(input) {
        [next, ..] if accepts(*next) => Ok(advance(input)),
        _ => Err(EmptyErr::default()),
    })
}

/// Whether an optional token is there.
pub fn flag(kind: K) -> impl Syntax<bool> + Copy {
    custom(move |input: &mut Input<'_>| Ok(accept(input, kind).is_some()))
}

/// An infix operator. The Pratt parser takes one before it checks that it binds tightly enough,
/// so it counts as consumed only once its right operand starts.
pub fn operator(accepts: fn(K) -> bool) -> impl Syntax<Span> + Copy {
    custom(move |input: &mut Input<'_>| match upcoming(input) {
        [next, ..] if accepts(*next) => {
            let index = position(input);
            input.skip();
            Ok(input.state().spans[index])
        }
        _ => Err(EmptyErr::default()),
    })
}

pub fn lookahead(accepts: fn(&[K]) -> bool) -> impl Syntax<()> + Copy {
    custom(move |input: &mut Input<'_>| {
        accepts(upcoming(input)).then_some(()).ok_or_else(EmptyErr::default)
    })
}

/// A token that nothing else could stand in for.
pub fn need(kind: K) -> impl Syntax<Span> + Copy {
    custom(move |input: &mut Input<'_>| {
        accept(input, kind).ok_or_else(|| want(input, Wanted::Token(kind)))
    })
}

/// A closing bracket, for whose absence the opening one takes part of the blame.
pub fn closing(kind: K) -> impl Syntax<Span> + Copy {
    custom(move |input: &mut Input<'_>| {
        accept(input, kind).ok_or_else(|| {
            let index = position(input);
            input.state().fail_at(index, |reader| reader.unclosed(index, kind));
            EmptyErr::default()
        })
    })
}

/// Ends the parse at the next token.
pub fn fail<T: 'static>(kind: SyntaxErrorKind) -> impl Syntax<T> {
    custom(move |input: &mut Input<'_>| Err(stop(input, kind.clone())))
}

/// Ends the parse at the next token, which should have started something else.
pub fn missing<T: 'static>(wanted: Wanted) -> impl Syntax<T> {
    custom(move |input: &mut Input<'_>| Err(want(input, wanted)))
}

/// Ends the parse, in OCaml's words, unless the next tokens can start `what`.
pub fn expecting(starts: fn(&[K]) -> bool, what: &'static str) -> Rule<()> {
    lookahead(starts).or(fail(SyntaxErrorKind::Expecting(what))).boxed()
}

/// One level of nesting, which may need more stack, or be one too many.
pub fn nested<T: 'static>(rule: impl Syntax<T>) -> Rule<T> {
    let level = move |input: &mut Input<'_>| {
        if input.state().depth > NESTING_LIMIT {
            return Err(stop(input, SyntaxErrorKind::TooDeep));
        }
        input.state().depth += 1;
        let outcome = descend(|| input.parse(&rule));
        input.state().depth -= 1;
        outcome
    };
    custom(level).boxed()
}

/// Any number of `item`s, each of which puts the tree one level deeper.
pub fn layers<T: 'static>(item: impl Syntax<T>) -> Rule<Vec<T>> {
    let check = |items: Vec<T>, span: Span, reader: &mut Reader| {
        if items.len() > NESTING_LIMIT {
            reader.reject(SyntaxErrorKind::TooDeep, Span::new(span.start, span.start));
            return Vec::new();
        }
        items
    };
    many(item).read(check)
}

/// An item of a list, after which Ctrl-C is noticed.
fn polling<T: 'static>(item: impl Syntax<T>) -> impl Syntax<T> {
    item.map(|parsed| {
        interrupt::poll();
        parsed
    })
}

pub fn many<T: 'static>(item: impl Syntax<T>) -> Rule<Vec<T>> {
    polling(item).repeated().collect().boxed()
}

pub fn at_least_one<T: 'static>(item: impl Syntax<T>) -> Rule<Vec<T>> {
    polling(item).repeated().at_least(1).collect().boxed()
}

/// One or more.
pub fn separated<T: 'static>(item: Rule<T>, separator: K) -> Rule<Vec<T>> {
    polling(item).separated_by(token(separator)).at_least(1).collect().boxed()
}

/// One or more, with semicolons between them and perhaps after them.
pub fn semicolon_list<T: 'static>(starts: fn(&[K]) -> bool, item: Rule<T>) -> Rule<Vec<T>> {
    let list = move |input: &mut Input<'_>| {
        let mut items = vec![input.parse(&item)?];
        while accept(input, K::Semicolon).is_some() && starts(upcoming(input)) {
            interrupt::poll();
            items.push(input.parse(&item)?);
        }
        Ok(items)
    };
    custom(list).boxed()
}

/// `rule`, as something that doc comments can stand beside.
pub fn documented<T: 'static>(owner: Owner, rule: Rule<T>) -> Rule<T> {
    let noted = move |input: &mut Input<'_>| {
        let start = position(input);
        input.parse(&rule).inspect(|_| note(input, owner, start))
    };
    custom(noted).boxed()
}

/// Notes that the tokens from `start` to the last one consumed are such an `owner`.
pub fn note(input: &mut Input<'_>, owner: Owner, start: usize) {
    let span = span_from(input, start);
    input.state().may_be_documented(owner, span);
}

/// `item`, if this token comes before it.
pub fn after<T: 'static>(kind: K, item: Rule<T>) -> Rule<Option<T>> {
    token(kind).ignore_then(item).or_not().boxed()
}

pub fn enclosed<T: 'static>(opening: K, inner: Rule<T>, closer: K) -> Rule<T> {
    inner.delimited_by(token(opening), closing(closer)).boxed()
}

/// The first of `rules` to match. They are all of one type, which keeps compile times short.
pub fn any_of<T: 'static, const N: usize>(rules: [Rule<T>; N]) -> Rule<T> {
    choice(Vec::from(rules)).boxed()
}

pub fn stop(input: &mut Input<'_>, kind: SyntaxErrorKind) -> EmptyErr {
    let index = position(input);
    input.state().fail_at(index, |_| kind);
    EmptyErr::default()
}

pub fn want(input: &mut Input<'_>, wanted: Wanted) -> EmptyErr {
    let index = position(input);
    input.state().fail_at(index, |reader| reader.unexpected(index, Some(wanted)));
    EmptyErr::default()
}
