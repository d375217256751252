//! Names, paths, literals and attributes.

use std::rc::Rc;

use super::combinators::*;
use super::reader::{Reader, nesting_change};
use super::starts;
use crate::syntax::ast::{Attribute, Attributes, Literal, LongName, Name, Number};
use crate::text::{Span, Spanned, Symbol};

pub type Path = Spanned<LongName>;

pub fn name_of(token: impl Syntax<Span>) -> Rule<Name> {
    token.map_with(|span, matched| matched.state().name(span)).boxed()
}

pub fn lower() -> Rule<Name> {
    name_of(need(K::LowerName))
}

pub fn upper() -> Rule<Name> {
    name_of(need(K::UpperName))
}

pub fn any_case() -> Rule<Name> {
    name_of(token_if(|kind| starts::name(&[kind])))
}

/// `'a` or `` `A ``: the name has no mark, and the span has.
pub fn marked(mark: K) -> Rule<Name> {
    token(mark).ignore_then(any_case()).build(|name, span| Spanned::new(name.value, span))
}

/// The name inside `~name:` or `?name:`.
pub fn label(kind: K) -> Rule<Symbol> {
    token(kind).read(|_, span, reader| reader.name(Span::new(span.start + 1, span.end - 1)).value)
}

/// `x` or `( + )`
pub fn value() -> Rule<Name> {
    any_of([name_of(token(K::LowerName)), parenthesised_operator(), lower()])
}

pub fn parenthesised_operator() -> Rule<Name> {
    let index = |opening, closer| {
        group((token(opening), after(K::Semicolon, need(K::DoubleDot).boxed()), need(closer)))
    };
    let brackets = choice([
        index(K::LeftParen, K::RightParen),
        index(K::LeftBracket, K::RightBracket),
        index(K::LeftBrace, K::RightBrace),
    ]);
    let index_operator = token(K::DotOperator).then(brackets).then(flag(K::LeftArrow));
    let signs = token_if(is_operator).ignored().or(index_operator.ignored());
    let joined = signs.map_with(|(), matched| {
        let tokens = matched.span().into_range();
        let reader = matched.state();
        let text = reader.spans[tokens].iter().flat_map(|&span| reader.text(span));
        Symbol::new(&text.map(|&byte| char::from(byte)).collect::<String>())
    });
    let operator = joined.or(fail(SyntaxErrorKind::Expecting("operator")));
    enclosed(K::LeftParen, operator.boxed(), K::RightParen).located()
}

/// Whether a token can stand alone between the parentheses of a name.
fn is_operator(kind: K) -> bool {
    use K::*;
    matches!(kind, PrefixOperator | LetOperator | AndOperator | HashOperator | Bang | ColonEqual)
        || matches!(kind, ComparisonOperator | AppendOperator | SumOperator | ProductOperator)
        || matches!(kind, PowerOperator | Plus | PlusDot | PlusEqual | Minus | MinusDot | Star)
        || matches!(kind, Percent | Equal | Less | Greater | Or | DoubleBar)
        || matches!(kind, Ampersand | DoubleAmpersand)
}

/// `()`, `[]`, `(::)`, `true` or `false`
pub fn starts_special_constructor(upcoming: &[K]) -> bool {
    matches!(
        upcoming,
        [K::True | K::False, ..]
            | [K::LeftParen, K::RightParen | K::DoubleColon, ..]
            | [K::LeftBracket, K::RightBracket, ..]
    )
}

/// A constructor that isn't a capitalized word.
pub fn special_constructor() -> Rule<Name> {
    let constructor = |input: &mut Input<'_>| {
        let start = position(input);
        let (name, length) = match upcoming(input) {
            [K::True, ..] => ("true", 1),
            [K::False, ..] => ("false", 1),
            [K::LeftParen, K::RightParen, ..] => ("()", 2),
            [K::LeftBracket, K::RightBracket, ..] => ("[]", 2),
            [K::LeftParen, K::DoubleColon, ..] => ("::", 2),
            _ => return Err(Default::default()),
        };
        (0..length).for_each(|_| _ = advance(input));
        if name == "::" {
            input.parse(need(K::RightParen))?;
        }
        Ok(Spanned::new(Symbol::new(name), span_from(input, start)))
    };
    custom(constructor).boxed()
}

pub fn constructor() -> Rule<Name> {
    special_constructor().or(upper()).boxed()
}

pub fn simple(name: Name) -> Path {
    Spanned::new(LongName::Simple(name.value), name.span)
}

pub fn qualified(prefix: Option<Path>, name: Name) -> Path {
    match prefix {
        Some(prefix) => Spanned::new(prefix.value.dot(name.value), prefix.span.to(name.span)),
        None => simple(name),
    }
}

/// `M.N`. It leaves a dot that no capitalized name follows.
pub fn module_path() -> Rule<Path> {
    let step = ahead!([K::Dot, K::UpperName, ..]).then(token(K::Dot)).ignore_then(upper());
    name_of(token(K::UpperName))
        .then(layers(step))
        .map(|(first, rest)| {
            rest.into_iter().fold(simple(first), |path, name| qualified(Some(path), name))
        })
        .boxed()
}

/// `F(M).N`. It leaves a dot that no capitalized name follows.
pub fn applied_module_path() -> Rule<Path> {
    let mut path = Recursive::declare();
    let argument = expecting(|upcoming| matches!(upcoming, [K::UpperName, ..]), "module path")
        .ignore_then(nested(path.clone()))
        .delimited_by(token(K::LeftParen), need(K::RightParen));
    let dot = ahead!([K::Dot, K::UpperName, ..]).then(token(K::Dot)).ignore_then(upper());
    let step = dot.map(Ok).or(argument.map(Err));
    let extend = |prefix, step: Result<Name, Path>| match step {
        Ok(name) => LongName::dot(prefix, name.value),
        Err(argument) => LongName::Apply(Rc::new(prefix), Rc::new(argument.value)),
    };
    let steps = name_of(token(K::UpperName)).then(layers(step));
    path.define(
        steps
            .map(move |(first, steps)| {
                steps.into_iter().fold(LongName::Simple(first.value), extend)
            })
            .located(),
    );
    path.boxed()
}

/// `last`, after any `prefix.`
pub fn path_to(prefix: Rule<Path>, last: Rule<Name>) -> Rule<Path> {
    let prefix = prefix.then_ignore(need(K::Dot)).or_not();
    prefix.then(last).map(|(prefix, last)| qualified(prefix, last)).boxed()
}

/// A path that may end in a capitalized name, or else in `other`.
pub fn path_ending(prefix: Rule<Path>, other: Rule<Name>) -> Rule<Path> {
    let qualified = prefix.then(after(K::Dot, other.clone())).map(|(path, last)| match last {
        Some(last) => qualified(Some(path), last),
        None => path,
    });
    qualified.or(other.map(simple)).boxed()
}

pub fn field_path() -> Rule<Path> {
    path_to(module_path(), lower())
}

pub fn type_path() -> Rule<Path> {
    path_to(applied_module_path(), lower())
}

pub fn literal() -> Rule<Literal> {
    let literal = token_if(starts::literal).map_with(|_, matched| {
        let index = matched.span().start;
        matched.state().literal(index)
    });
    literal.boxed()
}

pub fn string() -> Rule<Symbol> {
    ahead!([K::String, ..]).ignore_then(literal()).map(|text| Symbol::new(&as_text(&text))).boxed()
}

pub fn negated(number: Number) -> Number {
    let text = match number.text.strip_prefix('-') {
        Some(digits) => Symbol::new(digits),
        None => Symbol::new(&format!("-{}", number.text)),
    };
    Number { text, ..number }
}

/// Any number of `[@name payload]`.
pub fn attributes() -> Rule<Attributes> {
    many(attribute(K::Attribute))
}

/// Any number of `[@@name payload]`.
pub fn item_attributes() -> Rule<Attributes> {
    many(attribute(K::ItemAttribute))
}

/// A keyword, and the attributes that may follow it.
pub fn keyword(kind: K) -> Rule<Attributes> {
    token(kind).ignore_then(keyword_attributes()).boxed()
}

pub fn keyword_attributes() -> Rule<Attributes> {
    let extension =
        |upcoming: &[K]| matches!(upcoming, [K::Percent, ..]).then_some(Feature::Extensions);
    unsupported(extension).or(attributes()).boxed()
}

/// Only a payload's brackets are checked, since it may be written for a tool that mutop lacks.
pub fn attribute(opening: K) -> impl Syntax<Attribute> + Copy {
    let is_word = |kind: K| kind.is_keyword() || starts::name(&[kind]);
    custom(move |input: &mut Input<'_>| {
        let start = position(input);
        input.parse(token(opening))?;
        input.parse(token_if(is_word).separated_by(token(K::Dot)).at_least(1))?;
        let name = span_from(input, start + 1);
        let payload = position(input);
        let mut depth = 0;
        while let [next, ..] = *upcoming(input) {
            depth += nesting_change(next);
            if depth < 0 || matches!(next, K::EndOfInput | K::Invalid) {
                break;
            }
            advance(input);
        }
        let payload = payload..position(input);
        input.parse(need(K::RightBracket))?;
        let span = span_from(input, start);
        let reader = input.state();
        Ok(Attribute { name: reader.name(name), text: only_string(reader, payload), span })
    })
}

fn only_string(reader: &Reader, payload: std::ops::Range<usize>) -> Option<Rc<str>> {
    let mut tokens =
        payload.filter(|&index| !matches!(reader.kinds[index], K::LeftParen | K::RightParen));
    match (tokens.next(), tokens.next()) {
        (Some(only), None) if reader.kinds[only] == K::String => {
            Some(as_text(&reader.literal(only)).into())
        }
        _ => None,
    }
}

fn as_text(literal: &Literal) -> String {
    match literal {
        Literal::String(bytes) => String::from_utf8_lossy(bytes).into_owned(),
        _ => String::new(),
    }
}

pub fn joined(mut first: Attributes, second: Attributes) -> Attributes {
    first.extend(second);
    first
}
