//! Type expressions.

use super::combinators::*;
use super::names::{self, Path};
use super::{Knots, class_types, packages};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned};

pub struct Types {
    pub type_expr: Rule<TypeExpr>,
    /// With no attribute after it.
    pub aliased: Rule<TypeExpr>,
    /// With no `*`, `->` or `as` at its top.
    pub atomic: Rule<TypeExpr>,
    /// With no `->` or `as` at its top.
    pub tuple: Rule<TypeExpr>,
    /// The `l:` before a parameter.
    pub label: Rule<Label>,
    /// `: t`, `:> t` or `: t :> u`
    pub constraint: Rule<TypeConstraint>,
}

pub fn rules(knots: &Knots) -> Types {
    let atomic = atomic(knots);
    let alias = token(K::As).ignore_then(names::marked(K::Quote));
    let (tuple, label) = (tuple(&atomic), label());
    let aliased =
        arrow(label.clone(), tuple.clone()).then(many(alias)).build(|(aliased, aliases), span| {
            aliases.into_iter().fold(aliased, |aliased, name| {
                TypeExpr::new(TypeExprKind::Alias(Box::new(aliased), name), span.to(name.span))
            })
        });
    let type_expr =
        aliased.clone().then(names::attributes()).map(|(ty, all)| ty.marked(all)).boxed();
    let constraint = ahead!([K::Colon | K::ColonGreater, ..])
        .ignore_then(after(K::Colon, knots.type_expr.clone()))
        .then(after(K::ColonGreater, knots.type_expr.clone()))
        .try_map(|constraint, _| match constraint {
            (from, Some(to)) => Ok(TypeConstraint::Coerce { from, to }),
            (written, None) => written.map(TypeConstraint::Type).ok_or_else(Default::default),
        })
        .boxed();
    Types { type_expr, aliased, atomic, tuple, label, constraint }
}

/// `body`, perhaps after `'a 'b.`
pub fn polymorphic(body: &Rule<TypeExpr>) -> Rule<TypeExpr> {
    let quantified = quantifier().then(body.clone()).build(|(variables, body), span| {
        TypeExpr::new(TypeExprKind::Poly(variables, Box::new(body)), span)
    });
    quantified.or(body.clone()).boxed()
}

/// `'a 'b.`
pub fn quantifier() -> Rule<Vec<Name>> {
    let variables = lookahead(starts_quantifier).ignore_then(many(names::marked(K::Quote)));
    variables.then_ignore(need(K::Dot)).boxed()
}

pub fn starts_quantifier(upcoming: &[K]) -> bool {
    matches!(upcoming, [K::Quote, _, K::Quote | K::Dot, ..])
}

fn tuple(atomic: &Rule<TypeExpr>) -> Rule<TypeExpr> {
    separated(atomic.clone(), K::Star).build(|mut items, span| match items.len() {
        1 => items.remove(0),
        _ => TypeExpr::new(TypeExprKind::Tuple(items), span),
    })
}

fn label() -> Rule<Label> {
    let named = names::lower().then_ignore(need(K::Colon)).map(|name| name.value).boxed();
    any_of([
        ahead!([K::LowerName, K::Colon, ..])
            .ignore_then(named.clone())
            .map(Label::Labelled)
            .boxed(),
        token(K::Question)
            .ignore_then(named)
            .or(names::label(K::OptionalLabel))
            .map(Label::Optional)
            .boxed(),
    ])
}

fn arrow(label: Rule<Label>, tuple: Rule<TypeExpr>) -> Rule<TypeExpr> {
    let arrows = move |input: &mut Input<'_>| {
        let mut domains = Vec::new();
        let range = loop {
            let start = position(input);
            let label = input.parse(&label).unwrap_or(Label::None);
            let operand = input.parse(&tuple)?;
            if let [K::Arrow, ..] = upcoming(input) {
                note(input, Owner::Part, start);
            }
            if label != Label::None {
                input.parse(need(K::Arrow))?;
            } else if accept(input, K::Arrow).is_none() {
                break operand;
            }
            domains.push((start, label, operand));
        };
        Ok(domains.into_iter().rfold(range, |range, (start, label, domain)| {
            let arrow = TypeExprKind::Arrow(label, Box::new(domain), Box::new(range));
            TypeExpr::new(arrow, span_from(input, start))
        }))
    };
    custom(arrows).boxed()
}

fn atomic(knots: &Knots) -> Rule<TypeExpr> {
    let variant = variant(knots);
    let parenthesised =
        knots.type_expr.clone().delimited_by(token(K::LeftParen), need(K::RightParen));
    let opened = parenthesised.or(variant.clone()).boxed();
    let qualified = names::applied_module_path()
        .then_ignore(need(K::Dot))
        .then(opened.map(Err).or(names::lower().map(Ok)))
        .build(|(module, last), span| match last {
            Ok(name) => applied(names::qualified(Some(module), name), Vec::new(), span),
            Err(inner) => TypeExpr::new(TypeExprKind::Open(module, Box::new(inner)), span),
        });
    let head = any_of([
        names::name_of(token(K::LowerName))
            .build(|name, span| applied(names::simple(name), Vec::new(), span)),
        names::marked(K::Quote)
            .build(|name, span| TypeExpr::new(TypeExprKind::Variable(name.value), span)),
        packages::type_expr(knots),
        names::uninterpreted(),
        arguments_or_parentheses(knots),
        qualified,
        token(K::Underscore).build(|_, span| TypeExpr::new(TypeExprKind::Any, span)),
        variant,
        class_types::object_type(knots),
        ahead!([K::Hash, ..])
            .ignore_then(constructor())
            .build(|constructor, span| constructor.applied(Vec::new(), span)),
        missing(Wanted::Type).boxed(),
    ]);
    let constructors =
        layers(ahead!([K::LowerName | K::UpperName | K::Hash, ..]).ignore_then(constructor()));
    head.then(constructors).build(|(head, constructors), span| {
        constructors.into_iter().fold(head, |argument, constructor| {
            let span = span.to(constructor.name.span);
            constructor.applied(vec![argument], span)
        })
    })
}

/// `(t)` or `(t, u) name`
fn arguments_or_parentheses(knots: &Knots) -> Rule<TypeExpr> {
    let list = separated(knots.type_expr.clone(), K::Comma)
        .delimited_by(token(K::LeftParen), need(K::RightParen));
    let constructor = constructor();
    let either = move |input: &mut Input<'_>| {
        let start = position(input);
        let mut arguments = input.parse(&list)?;
        if arguments.len() == 1 {
            return Ok(arguments.remove(0));
        }
        Ok(input.parse(&constructor)?.applied(arguments, span_from(input, start)))
    };
    custom(either).boxed()
}

/// `t` or `#c`, without its arguments.
struct Constructor {
    name: Path,
    kind: fn(Path, Vec<TypeExpr>) -> TypeExprKind,
}

impl Constructor {
    fn applied(self, arguments: Vec<TypeExpr>, span: Span) -> TypeExpr {
        TypeExpr::new((self.kind)(self.name, arguments), span)
    }
}

fn constructor() -> Rule<Constructor> {
    flag(K::Hash).then(names::type_path()).build(|(is_class, name), _| Constructor {
        name,
        kind: if is_class { TypeExprKind::Class } else { TypeExprKind::Constructor },
    })
}

fn applied(constructor: Path, arguments: Vec<TypeExpr>, span: Span) -> TypeExpr {
    TypeExpr::new(TypeExprKind::Constructor(constructor, arguments), span)
}

fn variant(knots: &Knots) -> Rule<TypeExpr> {
    let arguments = flag(K::Ampersand).then(separated(knots.type_expr.clone(), K::Ampersand));
    let tag = names::marked(K::Backquote)
        .then(after(K::Of, arguments.boxed()))
        .then(names::attributes())
        .build(|((name, arguments), attributes), _| {
            let (constant, arguments) = arguments.unwrap_or((true, Vec::new()));
            let arguments = arguments.into_iter().map(|it| it.marked(attributes.clone())).collect();
            RowField::Tag { name, constant, arguments }
        });
    // `[ t ]` is no type: an inherited field needs a bar on one side.
    let inherited = knots.type_expr.clone().map(RowField::Inherit).boxed();
    let fields = separated(documented(Owner::Part, tag).or(inherited.clone()).boxed(), K::Bar);
    let barred = flag(K::Bar).ignore_then(fields.clone()).boxed();
    let exact = any_of([
        ahead!([K::Bar | K::Backquote, ..]).ignore_then(barred.clone()).boxed(),
        group((inherited, need(K::Bar), fields)).build(|(first, _, mut fields), _| {
            fields.insert(0, first);
            fields
        }),
    ]);
    let at_least = ahead!([K::RightBracket, ..]).map(|()| Vec::new()).or(barred.clone());
    let present = after(
        K::Greater,
        at_least_one(names::marked(K::Backquote).map(|tag: Spanned<_>| tag.value)),
    );
    let at_most = present.map(|present| RowBound::AtMost { present: present.unwrap_or_default() });
    let row = any_of([
        token(K::LeftBracket).ignore_then(exact).map(|fields| (fields, RowBound::Exactly)).boxed(),
        token(K::BracketGreater)
            .ignore_then(at_least)
            .map(|fields| (fields, RowBound::AtLeast))
            .boxed(),
        token(K::BracketLess).ignore_then(barred).then(at_most).boxed(),
    ]);
    row.then_ignore(need(K::RightBracket))
        .build(|(fields, bound), span| TypeExpr::new(TypeExprKind::Variant { fields, bound }, span))
}
