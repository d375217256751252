//! Tokens to terms and types.
//!
//! `fun`, `let`, `if` and `try` are prefix operators of low precedence, so that a term is a single
//! Pratt parser. The two notations leave two ambiguities:
//!
//! - In `fun f:Int -> Int -> f 1`, an arrow belongs to the type if a type and another arrow follow.
//! - Directly inside braces, `;` ends a field; elsewhere it is a sequence.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use chumsky::error::{RichPattern, RichReason};
use chumsky::input::{MapExtra, MappedInput};
use chumsky::pratt::{Operator as _, infix, left, postfix, prefix, right};
use chumsky::prelude::*;
use rustc_hash::FxHashSet;

use super::lexer::{self, Token};
use super::{Binary, Binding, Kind, Parameter, Tag, Term, Unary};
use crate::calculi::error::{Error, Expected, Fault};
use crate::calculi::system::Construct;
use crate::calculi::types::{BUILT_IN, Shape, Type};
use crate::control::interrupt;
use crate::explain::view::Excerpt;
use crate::text::{Span, Spanned, Symbol};

const DEEPEST_BRACKETS: usize = 10_000;
const MOST_TOKENS: usize = 1_000_000;

/// The definitions of a phrase, or its one term.
pub fn phrase(text: &Excerpt) -> Result<Vec<Binding>, Error> {
    let tokens = tokens(text)?;
    let term = term();
    let definition = binding(term.clone()).then_ignore(word("in").not());
    let lone = term.map(|value| vec![Binding { name: "_".into(), is_recursive: false, value }]);
    let definitions = definition.repeated().collect().then_ignore(end());
    parse(definitions.or(lone).boxed(), &tokens, text)
}

/// `s <: t`
pub fn subtyping(text: &Excerpt) -> Result<Spanned<(Type, Type)>, Error> {
    let tokens = tokens(text)?;
    parse(related(word("<:")), &tokens, text)
}

/// `s = t, …`, perhaps in braces.
pub fn equations(text: &Excerpt) -> Result<Vec<Spanned<(Type, Type)>>, Error> {
    let tokens = tokens(text)?;
    let list = related(operator(Binary::Equal).ignored().boxed()).separated_by(word(","));
    let list = list.at_least(1).collect().boxed();
    parse(list.clone().delimited_by(word("{"), word("}")).or(list).boxed(), &tokens, text)
}

type Tokens<'a> = MappedInput<'a, Token, SimpleSpan, &'a [(Token, SimpleSpan)]>;
type Extra<'a> = extra::Err<Rich<'a, Token>>;
type Production<'a, T> = Boxed<'a, 'a, Tokens<'a>, T, Extra<'a>>;
type Matched<'a, 'b> = MapExtra<'a, 'b, Tokens<'a>, Extra<'a>>;

fn tokens(text: &Excerpt) -> Result<Vec<(Token, SimpleSpan)>, Error> {
    let start = text.span().start as usize;
    let (mut tokens, mut brackets) = (Vec::new(), Vec::new());
    for (mut token, Range { start: from, end: to }) in lexer::tokens(text.bytes()) {
        let place = SimpleSpan::from(start + from..start + to);
        let fail = |fault| Err(Error::new(span(place), fault));
        match (token, brackets.last()) {
            (Token::Comment { is_closed: true }, _) => continue,
            (Token::Comment { is_closed: false }, _) => return fail(Fault::OpenComment),
            (Token::Int(None), _) => return fail(Fault::IntegerTooLarge),
            (Token::Word(bracket @ ("(" | "{")), _) => brackets.push(bracket),
            (Token::Word(")" | "}"), _) => drop(brackets.pop()),
            (Token::Operator(Binary::Sequence), Some(&"{")) => token = Token::Word(","),
            (Token::Word(","), Some(&"(")) => token = Token::Foreign(Construct::Tuples),
            _ => {}
        }
        tokens.push((token, place));
        if brackets.len() > DEEPEST_BRACKETS {
            return fail(Fault::TooLarge { limit: DEEPEST_BRACKETS, of: "nested brackets" });
        } else if tokens.len() > MOST_TOKENS {
            return fail(Fault::TooLarge { limit: MOST_TOKENS, of: "tokens" });
        }
    }
    tokens.pop_if(|(last, _)| *last == Token::Word(";;"));
    Ok(tokens)
}

fn parse<'a, T>(
    production: Production<'a, T>,
    tokens: &'a [(Token, SimpleSpan)],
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
        let closers = [")", "}", "then", "else", "with", "in", "<:", "->"];
        closers.into_iter().find(accepts_word).map(Expected::Word)
    }
}

fn term<'a>() -> Production<'a, Rc<Term>> {
    recursive(|term| {
        let term = term.boxed();
        let apply = |function, argument, matched: &mut Matched<'a, '_>| {
            node(Kind::Binary(Binary::Apply, function, argument), matched)
        };
        let atom = atom(term.clone());
        let application = atom.clone().foldl_with(atom.repeated(), apply);
        let binary = |associativity, operators: &'static [Binary]| {
            let sign = select! { Token::Operator(sign) if operators.contains(&sign) => sign };
            let build = |left, sign, right, matched: &mut Matched<'a, '_>| {
                node(Kind::Binary(sign, left, right), matched)
            };
            infix(associativity, sign, build).boxed()
        };
        let ascribe = |operand, written, matched: &mut Matched<'a, '_>| {
            node(Kind::Unary(Unary::Ascribe(written), operand), matched)
        };
        use Binary::*;
        let mut operators = prefixes(term);
        operators.extend([
            binary(right(1), &[Sequence]),
            postfix(2, word(":").ignore_then(type_expression()), ascribe).boxed(),
            binary(right(4), &[Set]),
            binary(right(5), &[Or]),
            binary(right(6), &[And]),
            binary(left(7), &[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]),
            binary(left(8), &[Add, Subtract]),
            binary(left(9), &[Multiply, Divide]),
        ]);
        application.boxed().pratt(operators)
    })
    .boxed()
}

type Operator<'a> = chumsky::pratt::Boxed<'a, 'a, Tokens<'a>, Rc<Term>, Extra<'a>>;

/// The forms that end in a term.
fn prefixes<'a>(term: Production<'a, Rc<Term>>) -> Vec<Operator<'a>> {
    fn form<'a, Head: 'a>(
        precedence: u16,
        head: impl Parser<'a, Tokens<'a>, Head, Extra<'a>> + 'a,
        build: fn(Head, Rc<Term>) -> Kind,
    ) -> Operator<'a> {
        let build =
            move |head, last, matched: &mut Matched<'a, '_>| node(build(head, last), matched);
        prefix(precedence, head.boxed(), build).boxed()
    }
    let arrow = word("->").or(word("."));
    let parameter = parameter(type_before_arrow());
    let parameters = parameter.clone().then(parameter.clone().repeated().collect());
    let between = |first, last| term.clone().delimited_by(word(first), word(last));
    let condition = between("if", "then").then(term.clone()).then_ignore(word("else"));
    let handler = between("try", "with").then(tag()).then(parameter).then_ignore(word("->"));
    let unary = select! {
        Token::Word("not") => Unary::Not,
        Token::Word("eq0") => Unary::IsZero,
        Token::Word("ref") => Unary::Ref,
        Token::Word("raise") => Unary::Raise,
        Token::Operator(Binary::Subtract) => Unary::Negate,
    };
    vec![
        form(0, parameters.delimited_by(word("fun"), arrow), |(first, others), body| {
            Kind::Function(first, curried(others, body))
        }),
        form(0, binding(term.clone()).then_ignore(word("in")), Kind::Let),
        form(0, handler, |((body, tag), parameter), handler| Kind::Try {
            body,
            tag,
            parameter,
            handler,
        }),
        form(3, condition, |(condition, then), otherwise| Kind::If { condition, then, otherwise }),
        form(10, unary, |unary, operand| match (unary, &operand.kind) {
            (Unary::Negate, Kind::Int(number)) => Kind::Int(-number),
            _ => Kind::Unary(unary, operand),
        }),
        form(10, tag(), Kind::Exception),
    ]
}

fn atom<'a>(term: Production<'a, Rc<Term>>) -> Production<'a, Rc<Term>> {
    let leaf = select! {
        Token::Int(Some(number)) => Kind::Int(number),
        Token::Word("true") => Kind::Bool(true),
        Token::Word("false") => Kind::Bool(false),
        Token::Name(name) if name != "_" => Kind::Variable(name),
    };
    let record =
        fields(operator(Binary::Equal).ignore_then(term.clone()).boxed()).map(Kind::Record);
    let unit = word("(").then(word(")")).map(|_| Kind::Unit);
    let closed =
        choice((leaf, record, unit)).map_with(node).or(term.delimited_by(word("("), word(")")));
    let read = word("!").repeated().foldr_with(closed.boxed(), |(), cell, matched| {
        node(Kind::Unary(Unary::Get, cell), matched)
    });
    let project = |record, label, matched: &mut Matched<'a, '_>| {
        node(Kind::Unary(Unary::Project(label), record), matched)
    };
    read.foldl_with(word(".").ignore_then(name()).repeated(), project).boxed()
}

/// `let rec f x : t = e`
fn binding<'a>(term: Production<'a, Rc<Term>>) -> Production<'a, Binding> {
    let recursive = word("let").ignore_then(word("rec").or_not().map(|rec| rec.is_some()));
    let head = recursive.or(word("letrec").to(true)).then(name());
    let parameters = parameter(type_expression()).repeated().collect();
    let result = word(":").ignore_then(type_expression()).or_not();
    let value = result.then_ignore(operator(Binary::Equal)).then(term).map(|(result, value)| {
        let Some(result) = result else { return value };
        let span = value.span;
        Term::implied(Kind::Unary(Unary::Ascribe(result), value), span)
    });
    let value = parameters.then(value).map(|(parameters, body)| curried(parameters, body));
    head.then(value)
        .map(|((is_recursive, name), value)| Binding { name, is_recursive, value })
        .boxed()
}

fn curried(parameters: Vec<Parameter>, body: Rc<Term>) -> Rc<Term> {
    parameters.into_iter().rfold(body, |body, parameter| {
        let span = parameter.span.to(body.span);
        Term::implied(Kind::Function(parameter, body), span)
    })
}

/// `x`, `x:t` where `t` is a `bare_type`, `(x : t)` or `()`.
fn parameter<'a>(bare_type: Production<'a, Type>) -> Production<'a, Parameter> {
    let annotated =
        |written: Production<'a, Type>| name().then(word(":").ignore_then(written).or_not());
    let unit = empty().map(|()| (Symbol::new("_"), Some(Type::base("Unit"))));
    let bracketed = annotated(type_expression()).or(unit).delimited_by(word("("), word(")"));
    let build = |(name, annotation), matched: &mut Matched<'a, '_>| Parameter {
        name,
        annotation,
        span: span(matched.span()),
    };
    annotated(bare_type).or(bracketed).map_with(build).boxed()
}

fn tag<'a>() -> Production<'a, Tag> {
    let annotation = word("@").ignore_then(type_operand(type_expression())).or_not();
    let build = |(name, annotation)| Tag { name, annotation, carried: Cell::new(None) };
    select! { Token::Tag(name) => name }.then(annotation).map(build).boxed()
}

fn type_expression<'a>() -> Production<'a, Type> {
    recursive(|whole| {
        let operand = type_operand(whole.boxed());
        let rest = word("->").ignore_then(operand.clone());
        operand.then(rest.repeated().collect()).map(arrows)
    })
    .boxed()
}

/// A type that leaves the last arrow to the function that it annotates.
fn type_before_arrow<'a>() -> Production<'a, Type> {
    let operand = type_operand(type_expression());
    let rest = word("->").ignore_then(operand.clone()).then_ignore(word("->").rewind());
    operand.then(rest.repeated().collect()).map(arrows).boxed()
}

fn arrows((first, rest): (Type, Vec<Type>)) -> Type {
    let result = rest.into_iter().rev().reduce(|result, argument| Type::arrow(argument, result));
    result.map_or(first, |result| Type::arrow(first, result))
}

fn type_operand<'a>(whole: Production<'a, Type>) -> Production<'a, Type> {
    let named = name().filter_map(|name| match lexer::capitalised(&name).as_str() {
        "Top" => Some(Shape::Top),
        "Bottom" => Some(Shape::Bottom),
        capital if capital == name.as_str() || BUILT_IN.contains(&capital) => {
            Some(Shape::Base(Symbol::new(capital)))
        }
        _ => None,
    });
    let variable = select! { Token::TypeVariable(number) => Shape::Variable(number) };
    let record = fields(word(":").ignore_then(whole.clone()).boxed()).map(Shape::Record);
    let closed = choice((named, variable, record))
        .map(Type::new)
        .or(whole.delimited_by(word("("), word(")")));
    let cell = |contents| Type::new(Shape::Ref(contents));
    let before = word("ref").repeated().foldr(closed.boxed(), move |(), contents| cell(contents));
    before.foldl(word("ref").repeated(), move |contents, ()| cell(contents)).boxed()
}

fn related<'a>(sign: Production<'a, ()>) -> Production<'a, Spanned<(Type, Type)>> {
    let pair = type_expression().then_ignore(sign).then(type_expression());
    pair.map_with(|pair, matched| Spanned::new(pair, span(matched.span()))).boxed()
}

/// `{label rest, …}`, where no label comes twice.
fn fields<'a, T: 'a>(rest: Production<'a, T>) -> Production<'a, Vec<(Symbol, T)>> {
    let label = name().map_with(|label, matched| (label, matched.span()));
    let list = label.then(rest).separated_by(word(",")).allow_trailing().collect::<Vec<_>>();
    let distinct = list.validate(|fields, _, errors| {
        let mut seen = FxHashSet::default();
        if let Some(((_, place), _)) = fields.iter().find(|((label, _), _)| !seen.insert(*label)) {
            errors.emit(Rich::custom(*place, ""));
        }
        fields.into_iter().map(|((label, _), field)| (label, field)).collect()
    });
    distinct.delimited_by(word("{"), word("}")).boxed()
}

fn name<'a>() -> Production<'a, Symbol> {
    select! { Token::Name(name) => name }.boxed()
}

fn word<'a>(spelling: &'static str) -> Production<'a, ()> {
    just(Token::Word(spelling)).ignored().boxed()
}

fn operator<'a>(operator: Binary) -> Production<'a, Token> {
    just(Token::Operator(operator)).boxed()
}

fn node(kind: Kind, matched: &mut Matched<'_, '_>) -> Rc<Term> {
    interrupt::poll();
    Term::new(kind, span(matched.span()))
}

fn span(place: SimpleSpan) -> Span {
    Span::new(place.start as u32, place.end as u32)
}
