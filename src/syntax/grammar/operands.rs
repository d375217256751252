//! Simple expressions, which can be arguments without parentheses, and their applications.

use super::bindings::{constrained, variable};
use super::combinators::*;
use super::names::{self, Path};
use super::types::Types;
use super::{Knots, classes, packages, starts};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned, Symbol};

pub fn simple(knots: &Knots, types: &Types) -> Rule<Expr> {
    let atom = atom(knots, types);
    let prefix = names::name_of(token_if(|kind| matches!(kind, K::Bang | K::PrefixOperator)));
    let prefixed = layers(prefix).then(atom.clone()).build(|(operators, atom), span| {
        operators.into_iter().rfold(atom, |operand, operator| {
            apply(variable(operator), vec![operand], Notation::Prefix, operator.span.to(span))
        })
    });
    let operand = ahead!([K::Bang | K::PrefixOperator, ..]).ignore_then(prefixed).or(atom).boxed();
    let suffix = suffix(knots);
    let projection = move |input: &mut Input<'_>| {
        let start = position(input);
        let mut expr = input.parse(&operand)?;
        while let [K::Dot | K::DotOperator | K::Hash, ..] = upcoming(input) {
            expr = input.parse(&suffix)?.on(expr, span_from(input, start));
        }
        Ok(expr)
    };
    let projection = custom(projection).boxed();
    let hashed = names::name_of(token(K::HashOperator)).then(projection.clone());
    let fold = |left, (operator, right), matched: &mut Matched<'_>| {
        apply(variable(operator), vec![left, right], Notation::Infix, span_of(matched))
    };
    projection.foldl_with(hashed.repeated(), fold).boxed()
}

/// A simple expression, with its arguments or with `<- value`.
pub fn application(knots: &Knots, types: &Types, simple: &Rule<Expr>) -> Rule<Expr> {
    let arguments = many(lookahead(starts::argument).ignore_then(argument(types, simple)));
    let (simple, value) = (simple.clone(), knots.expr.clone());
    let application = move |input: &mut Input<'_>| {
        let start = position(input);
        let is_tag = matches!(upcoming(input), [K::Backquote, ..]);
        let mut head = input.parse(&simple)?;
        let next = upcoming(input);
        if matches!(next, [K::LeftArrow, ..]) && is_assignable(&head) {
            advance(input);
            let value = input.parse(&value)?;
            let span = span_from(input, start);
            return assignment(head, value, span).ok_or_else(|| {
                input.state().reject(SyntaxErrorKind::StringAssignment, span);
                Default::default()
            });
        }
        if !starts::argument(next) {
            return Ok(head);
        }
        let takes_one = starts::simple_expr(next);
        let slot = match &mut head.kind {
            ExprKind::Construct(name, slot) if takes_one && name.span == head.span => slot,
            ExprKind::Variant(_, slot) if takes_one && is_tag => slot,
            _ => {
                let (function, arguments) = (Box::new(head), input.parse(&arguments)?);
                let kind = ExprKind::Apply { function, arguments, notation: Notation::Plain };
                return Ok(Expr::new(kind, span_from(input, start)));
            }
        };
        *slot = Some(Box::new(input.parse(&simple)?));
        head.span = span_from(input, start);
        Ok(head)
    };
    custom(application).boxed()
}

pub fn apply(function: Expr, operands: Vec<Expr>, notation: Notation, span: Span) -> Expr {
    let arguments =
        operands.into_iter().map(|value| Argument { label: Label::None, value }).collect();
    Expr::new(ExprKind::Apply { function: Box::new(function), arguments, notation }, span)
}

pub fn with_attributes(mut expr: Expr, attributes: Attributes) -> Expr {
    expr.attributes.splice(0..0, attributes);
    expr
}

pub fn argument(types: &Types, simple: &Rule<Expr>) -> Rule<Argument> {
    let punned = names::lower().map(|name| (name.value, variable(name))).boxed();
    let typed =
        group((token(K::LeftParen), names::lower(), types.constraint.clone(), need(K::RightParen)))
            .build(|(_, name, constraint, _), span| {
                (name.value, constrained(variable(name), Some(constraint), span))
            });
    let labelled = token(K::Tilde)
        .ignore_then(typed.or(punned.clone()))
        .or(names::label(K::Label).then(simple.clone()));
    let optional = token(K::Question)
        .ignore_then(punned)
        .or(names::label(K::OptionalLabel).then(simple.clone()));
    any_of([
        lookahead(starts::simple_expr)
            .ignore_then(simple.clone())
            .map(|value| Argument { label: Label::None, value })
            .boxed(),
        labelled.map(|(name, value)| Argument { label: Label::Labelled(name), value }).boxed(),
        optional.map(|(name, value)| Argument { label: Label::Optional(name), value }).boxed(),
    ])
}

/// Parentheses around a place make it a mere value.
fn is_assignable(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Variable(name) => {
            name.span == expr.span
                && name
                    .value
                    .as_simple()
                    .is_some_and(|name| !crate::syntax::lexer::is_operator(&name))
        }
        ExprKind::Field(_, field) => field.span.end == expr.span.end,
        ExprKind::Apply { function, notation: Notation::Index, .. } => function.span == expr.span,
        _ => false,
    }
}

/// None for a string, which can't be assigned to.
fn assignment(mut place: Expr, value: Expr, span: Span) -> Option<Expr> {
    let kind = match place.take_kind() {
        ExprKind::Field(record, field) => ExprKind::SetField(record, field, Box::new(value)),
        ExprKind::Variable(name) => ExprKind::SetInstanceVariable(
            Spanned::new(name.value.last(), name.span),
            Box::new(value),
        ),
        ExprKind::Apply { mut function, mut arguments, notation } => {
            if let ExprKind::Variable(getter) = &function.kind {
                *function =
                    Expr::new(ExprKind::Variable(Spanned::new(setter(&getter.value)?, span)), span);
            }
            arguments.push(Argument { label: Label::None, value });
            ExprKind::Apply { function, arguments, notation }
        }
        other => other,
    };
    Some(Expr::new(kind, span))
}

fn setter(getter: &LongName) -> Option<LongName> {
    let is_builtin = getter.last() == "get";
    let name = Symbol::new(&if is_builtin { "set".into() } else { format!("{}<-", getter.last()) });
    match getter {
        LongName::Dot(module, _) if is_builtin && module.last() == "String" => None,
        LongName::Dot(module, _) => Some(LongName::Dot(module.clone(), name)),
        _ => Some(LongName::Simple(name)),
    }
}

enum Suffix {
    Field(Path),
    Method(Name),
    /// The function that reads at an index, and the index.
    Index(LongName, Expr),
}

impl Suffix {
    fn on(self, target: Expr, span: Span) -> Expr {
        match self {
            Suffix::Field(field) => Expr::new(ExprKind::Field(Box::new(target), field), span),
            Suffix::Method(name) => Expr::new(ExprKind::Send(Box::new(target), name), span),
            Suffix::Index(getter, index) => {
                let getter = Expr::new(ExprKind::Variable(Spanned::new(getter, span)), span);
                apply(getter, vec![target, index], Notation::Index, span)
            }
        }
    }
}

fn suffix(knots: &Knots) -> Rule<Suffix> {
    let builtin = |opening, closer, module: fn() -> LongName| {
        let index = enclosed(opening, knots.sequence.clone(), closer);
        index.map(move |index| Suffix::Index(module().dot(Symbol::new("get")), index)).boxed()
    };
    let custom_index = custom_index(knots);
    let qualified = names::module_path()
        .then(custom_index.clone().map(Err).or(need(K::Dot).ignore_then(names::lower()).map(Ok)))
        .map(|(module, last)| match last {
            Ok(field) => Suffix::Field(names::qualified(Some(module), field)),
            Err((name, index)) => Suffix::Index(module.value.dot(name), index),
        });
    let dotted = any_of([
        builtin(K::LeftParen, K::RightParen, || LongName::simple("Array")),
        builtin(K::LeftBracket, K::RightBracket, || LongName::simple("String")),
        builtin(K::LeftBrace, K::RightBrace, || {
            LongName::simple("Bigarray").dot(Symbol::new("Array1"))
        }),
        qualified.boxed(),
        names::lower().map(|field| Suffix::Field(names::simple(field))).boxed(),
    ]);
    let unqualified =
        custom_index.map(|(name, index)| Suffix::Index(LongName::Simple(name), index));
    let method = token(K::Hash).ignore_then(names::lower()).map(Suffix::Method);
    token(K::Dot).ignore_then(dotted).or(method).or(unqualified).boxed()
}

/// `.%(i)` or `.%{i; j}`, as the name of its operator and its index.
fn custom_index(knots: &Knots) -> Rule<(Symbol, Expr)> {
    let indices = semicolon_list(starts::expr, knots.expr.clone()).located();
    let brackets = |opening: K, closer: K| {
        enclosed(opening, indices.clone(), closer)
            .map(move |indices| (opening, indices, closer))
            .boxed()
    };
    let brackets = any_of([
        brackets(K::LeftParen, K::RightParen),
        brackets(K::LeftBracket, K::RightBracket),
        brackets(K::LeftBrace, K::RightBrace),
    ]);
    let index = names::name_of(token(K::DotOperator)).then(brackets);
    index.build(|(operator, (opening, mut indices, closer)), _| {
        let (several, index) = match indices.value.len() {
            1 => ("", indices.value.remove(0)),
            _ => (";..", Expr::new(ExprKind::Array(indices.value), indices.span)),
        };
        let [opening, closer] = [opening, closer].map(|bracket| bracket.text().unwrap_or_default());
        (Symbol::new(&format!("{}{opening}{several}{closer}", operator.value)), index)
    })
}

fn atom(knots: &Knots, types: &Types) -> Rule<Expr> {
    let delimited = delimited(knots, types);
    let typed = knots.sequence.clone().then(
        types
            .constraint
            .clone()
            .then_ignore(need(K::RightParen))
            .map(Some)
            .or(closing(K::RightParen).to(None)),
    );
    let parenthesised = lookahead(parenthesises_expr).then(token(K::LeftParen)).ignore_then(typed);
    let block = ahead!([K::End, ..]).to(None).or(knots.sequence.clone().map(Some));
    any_of([
        names::name_of(token(K::LowerName)).map(variable).boxed(),
        names::literal().build(|literal, span| Expr::new(ExprKind::Literal(literal), span)),
        parenthesised.build(|(inner, constraint), span| {
            relocated(constrained(inner, constraint, span), span)
        }),
        qualified(knots, &delimited),
        names::special_constructor().map(|name| constructor(names::simple(name))).boxed(),
        packages::expr(knots),
        names::extension_node().map(|node| ExprKind::Extension(Box::new(node))).build(Expr::new),
        delimited,
        names::parenthesised_operator().map(variable).boxed(),
        names::marked(K::Backquote)
            .build(|tag, span| Expr::new(ExprKind::Variant(tag.value, None), span)),
        group((names::keyword(K::Begin), block, closing(K::End))).build(
            |(attributes, inner, _), span| {
                let mut inner = inner
                    .unwrap_or_else(|| constructor(Spanned::new(LongName::simple("()"), span)));
                if let ExprKind::Assert(_, place) = &mut inner.kind {
                    *place = span;
                }
                with_attributes(relocated(inner, span), attributes)
            },
        ),
        classes::object(knots).build(|(attributes, body), span| Expr {
            kind: ExprKind::Object(Box::new(body)),
            span,
            attributes,
        }),
        names::keyword(K::New).then(names::field_path()).build(|(attributes, class), span| Expr {
            kind: ExprKind::New(class),
            span,
            attributes,
        }),
        missing(Wanted::Expression).boxed(),
    ])
}

/// Tells `(-x)` from `(-)`.
fn parenthesises_expr(upcoming: &[K]) -> bool {
    match upcoming {
        [K::LeftParen, K::Minus | K::MinusDot | K::Plus | K::PlusDot, rest @ ..] => {
            starts::expr(rest)
        }
        [K::LeftParen, K::Bang | K::PrefixOperator, rest @ ..] => starts::simple_expr(rest),
        [K::LeftParen, K::LetOperator, rest @ ..] => starts::pattern(rest),
        [K::LeftParen, rest @ ..] => starts::expr(rest),
        _ => false,
    }
}

fn relocated(mut expr: Expr, span: Span) -> Expr {
    expr.span = span;
    expr
}

fn constructor(name: Path) -> Expr {
    let span = name.span;
    Expr::new(ExprKind::Construct(name, None), span)
}

/// What follows the dot of a module.
enum Member {
    Value(Name),
    Cons(Name),
    Opened(Expr),
}

/// `M.C`, `M.x`, or an expression with `M` open in it.
fn qualified(knots: &Knots, delimited: &Rule<Expr>) -> Rule<Expr> {
    let special = names::special_constructor();
    let opened = any_of([
        lookahead(parenthesises_expr)
            .ignore_then(enclosed(K::LeftParen, knots.sequence.clone(), K::RightParen))
            .boxed(),
        ahead!([K::LeftParen | K::LeftBracket, ..])
            .ignore_then(special.clone())
            .map(|name| constructor(names::simple(name)))
            .boxed(),
        packages::expr(knots),
        delimited.clone(),
    ]);
    let member = any_of([
        names::name_of(token(K::LowerName)).map(Member::Value).boxed(),
        ahead!([K::LeftParen, K::DoubleColon, ..]).ignore_then(special).map(Member::Cons).boxed(),
        opened.map(Member::Opened).boxed(),
        names::value().map(Member::Value).boxed(),
    ]);
    names::module_path().then(after(K::Dot, member)).build(|(path, member), span| match member {
        None => constructor(path),
        Some(Member::Cons(name)) => constructor(names::qualified(Some(path), name)),
        Some(Member::Value(name)) => {
            Expr::new(ExprKind::Variable(names::qualified(Some(path), name)), span)
        }
        Some(Member::Opened(inner)) => {
            let name_span = path.span;
            let module = ModuleExpr::new(ModuleExprKind::Name(path), name_span);
            let open = Open::implied(module, name_span);
            Expr::new(ExprKind::Open(Box::new(open), Box::new(inner)), span)
        }
    })
}

/// A list, an array, a record or a copy of `self`.
fn delimited(knots: &Knots, types: &Types) -> Rule<Expr> {
    let items = semicolon_list(starts::expr, knots.expr.clone());
    let elements = ahead!([K::RightArray, ..]).map(|()| Vec::new()).or(items.clone());
    let kind = any_of([
        enclosed(K::LeftBracket, items.map(ExprKind::List).boxed(), K::RightBracket),
        enclosed(K::LeftArray, elements.map(ExprKind::Array).boxed(), K::RightArray),
        enclosed(K::LeftBrace, record(knots, types), K::RightBrace),
    ]);
    kind.build(Expr::new).or(classes::copy(knots)).boxed()
}

fn record(knots: &Knots, types: &Types) -> Rule<ExprKind> {
    let constraint = types.constraint.clone().or_not().located();
    let field = group((names::field_path(), constraint, after(K::Equal, knots.expr.clone())));
    let field = field.build(|(label, constraint, value), span| {
        let (value, span) = match value {
            Some(value) => (value, constraint.span.to(span)),
            None => (variable(Spanned::new(label.value.last(), label.span)), span),
        };
        (label, constrained(value, constraint.value, span))
    });
    let has_base = lookahead(|upcoming| match starts::after_qualifier(upcoming) {
        [K::LowerName, next, ..] => {
            matches!(next, K::With | K::Dot | K::DotOperator | K::Hash | K::HashOperator)
        }
        _ => starts::simple_expr(upcoming),
    });
    let base = has_base.ignore_then(knots.simple.clone()).then_ignore(need(K::With)).or_not();
    let record = base.then(semicolon_list(starts::name, field));
    record.map(|(base, fields)| ExprKind::Record { fields, base: base.map(Box::new) }).boxed()
}
