//! Patterns.

use chumsky::pratt::{infix, left, postfix, right};

use super::combinators::*;
use super::names::{self, Path};
use super::{Knots, packages, starts};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned};

pub struct Patterns {
    pub pattern: Rule<Pattern>,
    /// What can be a parameter without parentheses.
    pub simple: Rule<Pattern>,
}

pub fn rules(knots: &Knots) -> Patterns {
    let simple = simple(knots);
    let operand = operand(&simple);
    let before_pattern = expecting(starts::pattern, "pattern");
    let between = |accepts| operator(accepts).then_ignore(before_pattern.clone());
    let cons = operand.pratt((
        infix(right(2), between(|kind| kind == K::DoubleColon), cons_cell),
        postfix(1, names::attribute(K::Attribute), with_attribute),
    ));
    let cons = cons.boxed();
    let components =
        token(K::Comma).then(before_pattern.clone()).ignore_then(separated(cons.clone(), K::Comma));
    let alias = token(K::As)
        .then(expecting(
            |upcoming| matches!(upcoming, [K::LowerName | K::LeftParen, ..]),
            "identifier",
        ))
        .ignore_then(names::value());
    let pattern = cons.pratt((
        // `as` binds loosest, yet `p as x` can be the left operand of any of these operators.
        infix(right(5), between(|kind| kind == K::DoubleColon), cons_cell),
        postfix(4, names::attribute(K::Attribute), with_attribute),
        postfix(3, components, |first, mut items: Vec<Pattern>, matched| {
            items.insert(0, first);
            Pattern::new(PatternKind::Tuple(items), span_of(matched))
        }),
        infix(left(2), between(|kind| kind == K::Bar), |left, _, right, matched| {
            Pattern::new(PatternKind::Or(Box::new(left), Box::new(right)), span_of(matched))
        }),
        postfix(1, alias, |aliased, name, matched| {
            Pattern::new(PatternKind::Alias(Box::new(aliased), name), span_of(matched))
        }),
    ));
    Patterns { pattern: pattern.boxed(), simple }
}

pub fn variable(name: Name) -> Pattern {
    Pattern::new(PatternKind::Variable(name), name.span)
}

pub fn constrained(pattern: Pattern, type_expr: Option<TypeExpr>, span: Span) -> Pattern {
    match type_expr {
        Some(type_expr) => {
            Pattern::new(PatternKind::Constraint(Box::new(pattern), Box::new(type_expr)), span)
        }
        None => pattern,
    }
}

fn cons_cell(head: Pattern, sign: Span, tail: Pattern, matched: &mut Matched<'_>) -> Pattern {
    let span = span_of(matched);
    let pair = Pattern::new(PatternKind::Tuple(vec![head, tail]), span);
    let name = Spanned::new(LongName::simple("::"), sign);
    Pattern::new(PatternKind::Construct(name, Some(Box::new(pair))), span)
}

fn with_attribute(mut pattern: Pattern, attribute: Attribute, _: &mut Matched<'_>) -> Pattern {
    pattern.attributes.push(attribute);
    pattern
}

/// A simple pattern, perhaps under constructors, `lazy` or `exception`.
fn operand(simple: &Rule<Pattern>) -> Rule<Pattern> {
    let mut operand = Recursive::declare();
    let argument = nested(operand.clone());
    let prefixed = |keyword, inner: Rule<Pattern>, make: fn(Box<Pattern>) -> PatternKind| {
        let parts = names::keyword(keyword).then(inner);
        let build = move |(attributes, inner), matched: &mut Matched<'_>| Pattern {
            kind: make(Box::new(inner)),
            span: span_of(matched),
            attributes,
        };
        parts.map_with(build).boxed()
    };
    let (head, inner) = (simple.clone(), argument.clone());
    let named = token(K::Type).ignore_then(at_least_one(names::name_of(token(K::LowerName))));
    let named = named.or(missing(Wanted::Token(K::LowerName)));
    let existentials = (named.delimited_by(token(K::LeftParen), need(K::RightParen)))
        .then(simple.clone())
        .map(|(names, argument)| PatternKind::Existentials(names, Box::new(argument)))
        .build(Pattern::new);
    let applied = move |input: &mut Input<'_>| {
        let start = position(input);
        let parenthesised = matches!(upcoming(input), [K::LeftParen, ..]);
        let mut pattern = input.parse(&head)?;
        let is_constructor = matches!(pattern.kind, PatternKind::Construct(..));
        let slot = match &mut pattern.kind {
            PatternKind::Construct(name, slot) if name.span == pattern.span => slot,
            PatternKind::Variant(_, slot) if !parenthesised => slot,
            _ => return Ok(pattern),
        };
        if is_constructor && matches!(upcoming(input), [K::LeftParen, K::Type, ..]) {
            *slot = Some(Box::new(input.parse(&existentials)?));
            pattern.span = span_from(input, start);
        } else if starts::pattern(upcoming(input)) {
            *slot = Some(Box::new(input.parse(&inner)?));
            pattern.span = span_from(input, start);
        }
        Ok(pattern)
    };
    operand.define(any_of([
        lookahead(starts::simple_pattern).ignore_then(custom(applied)).boxed(),
        prefixed(K::Lazy, simple.clone(), PatternKind::Lazy),
        prefixed(K::Exception, argument.clone(), PatternKind::Exception),
        group((names::keyword(K::Effect), argument, need(K::Comma), simple.clone())).build(
            |(attributes, effect, _, continuation), span| Pattern {
                kind: PatternKind::Effect(Box::new(effect), Box::new(continuation)),
                span,
                attributes,
            },
        ),
        missing(Wanted::Pattern).boxed(),
    ]));
    operand.boxed()
}

fn simple(knots: &Knots) -> Rule<Pattern> {
    let node = |kind: Rule<PatternKind>| kind.build(Pattern::new);
    let delimited = delimited(knots);
    any_of([
        names::name_of(token(K::LowerName)).map(variable).boxed(),
        token(K::Underscore).build(|_, span| Pattern::new(PatternKind::Any, span)),
        node(qualified(knots, &delimited)),
        names::special_constructor().build(|name, span| constructor(names::simple(name), span)),
        packages::pattern(knots),
        names::uninterpreted(),
        parenthesised(knots),
        delimited,
        node(literal_or_range()),
        node(names::marked(K::Backquote).map(|tag| PatternKind::Variant(tag.value, None)).boxed()),
        node(token(K::Hash).ignore_then(names::type_path()).map(PatternKind::TagsOf).boxed()),
        missing(Wanted::Pattern).boxed(),
    ])
}

fn constructor(name: Path, span: Span) -> Pattern {
    Pattern::new(PatternKind::Construct(name, None), span)
}

/// `M.C`, or a pattern with `M` open in it.
fn qualified(knots: &Knots, delimited: &Rule<Pattern>) -> Rule<PatternKind> {
    let inner = expecting(starts::pattern, "pattern").ignore_then(knots.pattern.clone());
    let cons = ahead!([K::LeftParen, K::DoubleColon, ..]).ignore_then(names::special_constructor());
    let empty =
        ahead!([K::LeftParen | K::LeftBracket, ..]).ignore_then(names::special_constructor());
    let opened = any_of([
        empty.build(|name, span| constructor(names::simple(name), span)),
        enclosed(K::LeftParen, inner.boxed(), K::RightParen),
        delimited.clone(),
    ]);
    names::module_path()
        .then(after(K::Dot, cons.map(Ok).or(opened.map(Err)).boxed()))
        .map(|(path, last)| match last {
            None => PatternKind::Construct(path, None),
            Some(Ok(cons)) => PatternKind::Construct(names::qualified(Some(path), cons), None),
            Some(Err(opened)) => PatternKind::Open(path, Box::new(opened)),
        })
        .boxed()
}

fn parenthesised(knots: &Knots) -> Rule<Pattern> {
    let holds_pattern = lookahead(|upcoming| match upcoming {
        [K::LeftParen, K::Minus | K::Plus, next, ..] => matches!(next, K::Integer | K::Float),
        [K::LeftParen, inside @ ..] => starts::pattern(inside),
        _ => false,
    });
    let type_expr = expecting(starts::type_expr, "type").ignore_then(knots.type_expr.clone());
    let inner = knots.pattern.clone().then(after(K::Colon, type_expr.boxed()));
    let pattern =
        enclosed(K::LeftParen, inner.boxed(), K::RightParen).build(|(inner, type_expr), span| {
            let mut pattern = constrained(inner, type_expr, span);
            pattern.span = span;
            pattern
        });
    holds_pattern.ignore_then(pattern).or(names::parenthesised_operator().map(variable)).boxed()
}

/// A list, an array or a record.
fn delimited(knots: &Knots) -> Rule<Pattern> {
    let items = semicolon_list(starts::pattern, knots.pattern.clone());
    let elements = ahead!([K::RightArray, ..]).map(|()| Vec::new()).or(items.clone());
    let kind = any_of([
        enclosed(K::LeftBracket, items.map(PatternKind::List).boxed(), K::RightBracket),
        enclosed(K::LeftArray, elements.map(PatternKind::Array).boxed(), K::RightArray),
        enclosed(K::LeftBrace, record(knots), K::RightBrace),
    ]);
    kind.build(Pattern::new)
}

fn record(knots: &Knots) -> Rule<PatternKind> {
    let type_expr = after(K::Colon, knots.type_expr.clone()).located();
    let field = group((names::field_path(), type_expr, after(K::Equal, knots.pattern.clone())));
    let field = field.build(|(label, type_expr, pattern), span| {
        let (pattern, span) = match pattern {
            Some(pattern) => (pattern, type_expr.span.to(span)),
            None => (variable(Spanned::new(label.value.last(), label.span)), span),
        };
        (label, constrained(pattern, type_expr.value, span))
    });
    let fields = semicolon_list(starts::name, field);
    let record = move |input: &mut Input<'_>| {
        let fields = input.parse(&fields)?;
        let last = position(input) - 1;
        let mut others = OtherFields::Unmentioned;
        if input.state().kinds[last] == K::Semicolon && accept(input, K::Underscore).is_some() {
            others = OtherFields::Ignored;
            accept(input, K::Semicolon);
        }
        Ok(PatternKind::Record { fields, others })
    };
    custom(record).boxed()
}

fn literal_or_range() -> Rule<PatternKind> {
    let number = ahead!([K::Integer | K::Float, ..]).ignore_then(names::literal()).boxed();
    let negative = token(K::Minus).ignore_then(number.clone()).map(|literal| match literal {
        Literal::Integer(number) => Literal::Integer(names::negated(number)),
        Literal::Float(number) => Literal::Float(names::negated(number)),
        other => other,
    });
    let signed =
        any_of([names::literal(), negative.boxed(), token(K::Plus).ignore_then(number).boxed()])
            .located();
    signed
        .clone()
        .then(after(K::DoubleDot, signed))
        .map(|(first, last)| match last {
            Some(last) => PatternKind::Range(first, last),
            None => PatternKind::Literal(first.value),
        })
        .boxed()
}
