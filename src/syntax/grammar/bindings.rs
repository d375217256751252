//! What binds names in an expression: parameters, the bindings of a `let`, and cases.

use super::combinators::*;
use super::patterns::{self, Patterns};
use super::reader::Reader;
use super::types::{self, Types};
use super::{Knots, names, starts};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned};

pub struct Bindings {
    /// `let rec p = e and …`
    pub let_group: Rule<(RecFlag, Vec<Binding>)>,
    /// `let* p = e and* …`
    pub operator_group: Rule<Vec<OperatorBinding>>,
    /// One or more.
    pub parameters: Rule<Vec<Parameter>>,
    pub value_parameter: Rule<Parameter>,
    /// `p q : t = e`
    pub function: Rule<Expr>,
    /// What may come between a name and its `=`.
    pub name_constraint: Rule<BindingConstraint>,
    pub cases: Rule<Vec<Case>>,
}

type Definition = (Pattern, Option<BindingConstraint>, Expr);

pub fn rules(knots: &Knots, patterns: &Patterns, types: &Types) -> Bindings {
    let value_parameter =
        value_parameter(knots, &patterns.simple).build(|kind, span| Parameter { kind, span });
    let parameters = parameters(&value_parameter);
    let value = need(K::Equal).ignore_then(knots.sequence.clone()).boxed();
    let function = group((parameters.clone(), types.constraint.clone().or_not(), value.clone()))
        .build(|(parameters, constraint, body), span| function(parameters, constraint, body, span));
    let sides = Sides {
        pattern: ahead!([K::Exception | K::Effect, ..])
            .ignore_then(missing(Wanted::Pattern))
            .or(knots.pattern.clone())
            .boxed(),
        function,
        name_constraint: name_constraint(knots, types),
        type_expr: after(K::Colon, knots.type_expr.clone()),
        value,
    };
    let (function, name_constraint) = (sides.function.clone(), sides.name_constraint.clone());
    let (let_group, operator_group) = (let_group(sides.clone()), operator_group(sides));
    Bindings {
        let_group,
        operator_group,
        parameters,
        value_parameter,
        function,
        name_constraint,
        cases: cases(knots),
    }
}

/// A `function` right after the parameters becomes their body, and lone types make no function.
pub fn function(
    parameters: Vec<Parameter>,
    constraint: Option<TypeConstraint>,
    mut body: Expr,
    span: Span,
) -> Expr {
    let types_only =
        parameters.iter().all(|parameter| matches!(parameter.kind, ParameterKind::NewType(_)));
    let by_cases = is_bare_cases(&body);
    let body = match body.take_kind() {
        ExprKind::Function(inner) if by_cases => match inner.body {
            FunctionBody::Cases { cases, span, .. } => FunctionBody::Cases {
                cases,
                span,
                attributes: std::mem::take(&mut body.attributes),
            },
            other => other,
        },
        kind => {
            body.kind = kind;
            if types_only {
                return with_new_types(parameters, constraint, body, span);
            }
            FunctionBody::Expr(body)
        }
    };
    Expr::new(ExprKind::Function(Box::new(Function { parameters, constraint, body })), span)
}

pub fn constrained(expr: Expr, constraint: Option<TypeConstraint>, span: Span) -> Expr {
    let kind = match constraint {
        None => return expr,
        Some(TypeConstraint::Type(written)) => {
            ExprKind::Constraint(Box::new(expr), Box::new(written))
        }
        Some(TypeConstraint::Coerce { from, to }) => {
            ExprKind::Coerce { expr: Box::new(expr), from: from.map(Box::new), to: Box::new(to) }
        }
    };
    Expr::new(kind, span)
}

pub fn variable(name: Name) -> Expr {
    Expr::new(ExprKind::Variable(names::simple(name)), name.span)
}

/// `function …`, with no parentheses around it.
pub fn is_bare_cases(expr: &Expr) -> bool {
    let ExprKind::Function(function) = &expr.kind else { return false };
    matches!(function.body, FunctionBody::Cases { span, .. } if span == expr.span)
}

fn with_new_types(
    types: Vec<Parameter>,
    constraint: Option<TypeConstraint>,
    body: Expr,
    span: Span,
) -> Expr {
    let body_span = body.span;
    let mut expr = constrained(body, constraint, body_span);
    for parameter in types.into_iter().rev() {
        if let ParameterKind::NewType(name) = parameter.kind {
            expr = Expr::new(ExprKind::NewType(name, Box::new(expr)), parameter.span.to(span));
        }
    }
    expr.span = span;
    expr
}

/// The parts of a binding, of which its pattern decides which may follow.
#[derive(Clone)]
struct Sides {
    pattern: Rule<Pattern>,
    function: Rule<Expr>,
    name_constraint: Rule<BindingConstraint>,
    type_expr: Rule<Option<TypeExpr>>,
    value: Rule<Expr>,
}

impl Sides {
    fn let_definition(&self, input: &mut Input<'_>) -> Outcome<Definition> {
        let pattern = input.parse(&self.pattern)?;
        let constraint = match bare_name(&pattern) {
            Some(_) if starts::parameter(upcoming(input)) => {
                return Ok((pattern, None, input.parse(&self.function)?));
            }
            Some(_) => input.parse(&self.name_constraint).ok(),
            None => self.pattern_type(&pattern, input)?.map(BindingConstraint::Type),
        };
        Ok((pattern, constraint, input.parse(&self.value)?))
    }

    fn operator_definition(&self, input: &mut Input<'_>) -> Outcome<(Pattern, Expr)> {
        let start = position(input);
        let pattern = input.parse(&self.pattern)?;
        match (bare_name(&pattern), upcoming(input)) {
            (Some(_), next) if starts::parameter(next) => {
                Ok((pattern, input.parse(&self.function)?))
            }
            (Some(name), [K::In | K::AndOperator, ..]) => Ok((pattern, variable(name))),
            _ => {
                let type_expr = self.pattern_type(&pattern, input)?;
                let pattern = patterns::constrained(pattern, type_expr, span_from(input, start));
                Ok((pattern, input.parse(&self.value)?))
            }
        }
    }

    /// `let (x, y) : t` may have its type, but `let x, y : t` may not.
    fn pattern_type(&self, pattern: &Pattern, input: &mut Input<'_>) -> Outcome<Option<TypeExpr>> {
        let first_byte = input.state().text(pattern.span).first().copied();
        let is_simple = match &pattern.kind {
            PatternKind::Construct(name, Some(argument)) => {
                name.span.start.min(argument.span.start) > pattern.span.start
            }
            PatternKind::Variant(_, Some(_)) | PatternKind::Lazy(_) => first_byte == Some(b'('),
            _ => {
                pattern.children().first().is_none_or(|first| first.span.start > pattern.span.start)
            }
        };
        let is_record = matches!(pattern.kind, PatternKind::Record { .. });
        if is_simple || is_record { input.parse(&self.type_expr) } else { Ok(None) }
    }
}

/// The name that a pattern is, if it has no parentheses around it.
fn bare_name(pattern: &Pattern) -> Option<Name> {
    match pattern.kind {
        PatternKind::Variable(name) if name.span == pattern.span => Some(name),
        _ => None,
    }
}

fn name_constraint(knots: &Knots, types: &Types) -> Rule<BindingConstraint> {
    let locally_abstract = ahead!([K::Colon, K::Type, ..])
        .then(token(K::Colon).then(token(K::Type)))
        .ignore_then(at_least_one(names::name_of(token(K::LowerName))))
        .then_ignore(need(K::Dot))
        .then(knots.type_expr.clone())
        .read(|(abstracted, written), _, reader| {
            reject_reserved_variables(&abstracted, &written, reader);
            BindingConstraint::LocallyAbstract(abstracted, written)
        });
    let polymorphic = lookahead(
        |upcoming| matches!(upcoming, [K::Colon, rest @ ..] if types::starts_quantifier(rest)),
    )
    .then(token(K::Colon))
    .ignore_then(types::polymorphic(&knots.type_expr))
    .map(BindingConstraint::Type);
    let plain = types.constraint.clone().map(|constraint| match constraint {
        TypeConstraint::Type(written) => BindingConstraint::Type(written),
        TypeConstraint::Coerce { from, to } => BindingConstraint::Coerce { from, to },
    });
    any_of([locally_abstract, polymorphic.boxed(), plain.boxed()])
}

/// `type a. t` stands for `'a. t` as well, so `t` can't have an `'a` of its own.
fn reject_reserved_variables(abstracted: &[Name], written: &TypeExpr, reader: &mut Reader) {
    let mut unvisited = vec![written];
    while let Some(part) = unvisited.pop() {
        let variable = match &part.kind {
            TypeExprKind::Variable(name) => Some(Spanned::new(*name, part.span)),
            TypeExprKind::Alias(_, name) => Some(*name),
            _ => None,
        };
        if let Some(variable) =
            variable.filter(|found| abstracted.iter().any(|name| name.value == found.value))
        {
            reader.reject(SyntaxErrorKind::ReservedVariable(variable.value), variable.span);
        }
        unvisited.extend(part.children().into_iter().rev());
    }
}

fn let_group(sides: Sides) -> Rule<(RecFlag, Vec<Binding>)> {
    let definition = custom(move |input: &mut Input<'_>| sides.let_definition(input));
    let rest = definition.then(names::item_attributes()).boxed();
    fn binding(
        before: Attributes,
        (definition, after): (Definition, Attributes),
        span: Span,
    ) -> Binding {
        let (pattern, constraint, value) = definition;
        Binding {
            pattern,
            constraint,
            value,
            attributes: names::joined(before, after),
            doc: None,
            span,
        }
    }
    let rec_flag = flag(K::Rec)
        .map(|is_written| if is_written { RecFlag::Recursive } else { RecFlag::Nonrecursive });
    let first = group((names::keyword(K::Let), rec_flag, rest.clone()))
        .build(|(attributes, rec_flag, rest), span| (rec_flag, binding(attributes, rest, span)));
    let other = names::keyword(K::And)
        .then(rest)
        .build(|(attributes, rest), span| binding(attributes, rest, span));
    first.then(many(other)).build(|((rec_flag, first), mut bindings), _| {
        bindings.insert(0, first);
        bindings.shrink_to_fit();
        (rec_flag, bindings)
    })
}

fn operator_group(sides: Sides) -> Rule<Vec<OperatorBinding>> {
    let definition = custom(move |input: &mut Input<'_>| sides.operator_definition(input)).boxed();
    let binding = |keyword| {
        let parts = names::name_of(token(keyword)).then(definition.clone());
        parts.build(|(operator, (pattern, value)), span| OperatorBinding {
            operator,
            pattern,
            value,
            span,
        })
    };
    binding(K::LetOperator).then(many(binding(K::AndOperator))).build(|(first, mut bindings), _| {
        bindings.insert(0, first);
        bindings
    })
}

fn parameters(value: &Rule<Parameter>) -> Rule<Vec<Parameter>> {
    let new_types = ahead!([K::LeftParen, K::Type, ..])
        .then(token(K::LeftParen).then(token(K::Type)))
        .ignore_then(at_least_one(names::name_of(token(K::LowerName))))
        .then_ignore(need(K::RightParen))
        .build(|types, span| {
            types
                .into_iter()
                .map(|name| Parameter { kind: ParameterKind::NewType(name), span })
                .collect()
        });
    let value = value.clone().map(|parameter| vec![parameter]);
    at_least_one(lookahead(starts::parameter).ignore_then(new_types.or(value)))
        .map(|groups| groups.into_iter().flatten().collect())
        .or(missing(Wanted::Pattern))
        .boxed()
}

fn value_parameter(knots: &Knots, simple: &Rule<Pattern>) -> Rule<ParameterKind> {
    fn parameter(label: Label, pattern: Pattern, default: Option<Expr>) -> ParameterKind {
        ParameterKind::Value { label, default: default.map(Box::new), pattern }
    }
    let annotation = after(K::Colon, knots.type_expr.clone());
    let default = after(K::Equal, knots.sequence.clone());
    let punned = names::lower().map(|name| (name.value, patterns::variable(name))).boxed();
    let typed_pun = punned.clone().then(annotation.clone());
    let typed_pun = typed_pun.build(|((name, pattern), written), span| {
        (name, patterns::constrained(pattern, written, span))
    });
    let typed = knots.pattern.clone().then(annotation);
    let typed =
        typed.build(|(pattern, written), span| patterns::constrained(pattern, written, span));
    let plain = ahead!([K::LowerName | K::Underscore, ..]).ignore_then(simple.clone());
    let (opening, closer) = (token(K::LeftParen), need(K::RightParen));

    let labelled_pun = typed_pun.clone().delimited_by(opening, closer).or(punned.clone());
    let labelled =
        token(K::Tilde).ignore_then(labelled_pun).or(names::label(K::Label).then(simple.clone()));
    let optional_pun = typed_pun
        .then(default.clone())
        .delimited_by(opening, closer)
        .or(punned.map(|pun| (pun, None)));
    let optional =
        typed.then(default).delimited_by(opening, closer).or(plain.map(|pattern| (pattern, None)));
    any_of([
        lookahead(starts::simple_pattern)
            .ignore_then(simple.clone())
            .map(|pattern| parameter(Label::None, pattern, None))
            .boxed(),
        labelled.map(|(name, pattern)| parameter(Label::Labelled(name), pattern, None)).boxed(),
        token(K::Question)
            .ignore_then(optional_pun)
            .map(|((name, pattern), default)| parameter(Label::Optional(name), pattern, default))
            .boxed(),
        names::label(K::OptionalLabel)
            .then(optional)
            .map(|(name, (pattern, default))| parameter(Label::Optional(name), pattern, default))
            .boxed(),
    ])
}

fn cases(knots: &Knots) -> Rule<Vec<Case>> {
    let refutation = ahead!([K::Arrow, K::Dot, ..])
        .then(token(K::Arrow))
        .ignore_then(token(K::Dot))
        .map(|dot| (None, Expr::new(ExprKind::Unreachable, dot)));
    let guarded = after(K::When, knots.sequence.clone())
        .then_ignore(need(K::Arrow))
        .then(knots.sequence.clone());
    let case = knots.pattern.clone().then(refutation.or(guarded));
    let case = case.map(|(pattern, (guard, body))| Case { pattern, guard, body });
    flag(K::Bar).ignore_then(separated(case.boxed(), K::Bar)).boxed()
}
