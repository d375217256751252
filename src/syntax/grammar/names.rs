//! Names, paths, literals and attributes.

use std::rc::Rc;

use super::combinators::*;
use super::reader::{Reader, nesting_change};
use super::starts;
use crate::syntax::ast::{Attribute, Attributes, Literal, LongName, Name, Number, Payload};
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
    let name = token(K::Percent).ignore_then(attribute_name());
    let extension = name.map(|name| Attribute { name, payload: Payload::Empty, span: name.span });
    rejected(extension).or(attributes()).boxed()
}

/// `[%name payload]`, `[%%name payload]` or `{%name|text|}`
pub fn extension_node() -> Rule<Attribute> {
    let quoted = token(K::QuotedExtension).read(|_, span, reader| {
        let text = reader.text(span);
        let start = 1 + text[1..].iter().take_while(|&&byte| byte == b'%').count();
        let length = text[start..].iter().take_while(|it| !b" 	|".contains(it)).count();
        let name = Symbol::new(&String::from_utf8_lossy(&text[start..start + length]));
        let start = span.start + start as u32;
        let name = Spanned::new(name, Span::new(start, start + length as u32));
        Attribute { name, payload: Payload::Other, span }
    });
    any_of([attribute(K::Extension).boxed(), attribute(K::ItemExtension).boxed(), quoted])
}

/// Ends the parse at an extension node.
pub fn uninterpreted<T: 'static>() -> Rule<T> {
    rejected(extension_node())
}

fn rejected<T: 'static>(node: impl Syntax<Attribute>) -> Rule<T> {
    let reject = move |input: &mut Input<'_>| {
        let node = input.parse(&node)?;
        let span = node.name.span;
        input.state().reject(SyntaxErrorKind::Extension(node), span);
        Err(want(input, Wanted::End))
    };
    custom(reject).boxed()
}

/// Words with dots between them, keywords included.
fn attribute_name() -> impl Syntax<Name> + Copy {
    let is_word = |kind: K| kind.is_keyword() || starts::name(&[kind]);
    custom(move |input: &mut Input<'_>| {
        let start = position(input);
        input.parse(token_if(is_word).separated_by(token(K::Dot)).at_least(1))?;
        let span = span_from(input, start);
        Ok(input.state().name(span))
    })
}

/// Only a payload's brackets are checked, since it may be written for a tool that mutop lacks.
pub fn attribute(opening: K) -> impl Syntax<Attribute> + Copy {
    custom(move |input: &mut Input<'_>| {
        let start = position(input);
        let name = input.parse(token(opening).ignore_then(attribute_name()))?;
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
        input.state().docs.forget(&payload);
        input.parse(need(K::RightBracket))?;
        let span = span_from(input, start);
        Ok(Attribute { name, payload: read_payload(input.state(), payload), span })
    })
}

fn read_payload(reader: &Reader, payload: std::ops::Range<usize>) -> Payload {
    let is_parenthesis =
        |&index: &usize| matches!(reader.kinds[index], K::LeftParen | K::RightParen);
    let mut tokens: Vec<usize> = payload.filter(|index| !is_parenthesis(index)).collect();
    let text = tokens.pop_if(|last| reader.kinds[*last] == K::String);
    let text = text.map(|it| Spanned::new(as_text(&reader.literal(it)).into(), reader.spans[it]));
    let mut name: Option<Spanned<LongName>> = None;
    for (position, &index) in tokens.iter().enumerate() {
        match reader.kinds[index] {
            K::Dot if position % 2 == 1 => {}
            K::LowerName | K::UpperName | K::True | K::False if position % 2 == 0 => {
                name = Some(qualified(name, reader.name(reader.spans[index])));
            }
            _ => return Payload::Other,
        }
    }
    match (name, text) {
        (Some(name), text) => Payload::Name(name, text.map(|it| it.value)),
        (None, text) => text.map_or(Payload::Empty, Payload::Text),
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
