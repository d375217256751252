//! Expressions: sequences, operators, and the forms that start with a keyword.
//!
//! A form like `if` or `fun` is an operand that reaches as far right as it can, which is all that
//! its place in OCaml's table of precedence means: `1 + if a then 2 else 3 + 4`.

use chumsky::pratt::{Associativity, infix, left, postfix, right};

use super::bindings::{self, Bindings, variable};
use super::combinators::*;
use super::declarations::Declarations;
use super::modules::Modules;
use super::operands::{self, apply, with_attributes};
use super::types::Types;
use super::{Knots, names, starts};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned, Symbol};

pub struct Expressions {
    pub sequence: Rule<Expr>,
    pub expr: Rule<Expr>,
    pub simple: Rule<Expr>,
}

pub fn rules(
    knots: &Knots,
    types: &Types,
    bindings: &Bindings,
    declarations: &Declarations,
    modules: &Modules,
) -> Expressions {
    let simple = operands::simple(knots, types);
    let header = header(bindings, declarations, modules);
    let scoped = header
        .clone()
        .then(knots.sequence.clone())
        .build(|(header, body), span| header.around(body, span));
    let unsigned = any_of([
        lookahead(starts::simple_expr)
            .ignore_then(operands::application(knots, types, &simple))
            .boxed(),
        keyword_form(knots, types, bindings, &simple),
        scoped,
        ahead!([K::Underscore, ..])
            .ignore_then(fail(SyntaxErrorKind::NotExpecting("wildcard \"_\"")))
            .boxed(),
        missing(Wanted::Expression).boxed(),
    ]);
    let expr = assignments(knots, binary(signed(unsigned)));
    Expressions { sequence: sequence(header, expr.clone()), expr, simple }
}

/// What stands before an expression and scopes over it.
enum Header {
    Let(RecFlag, Vec<Binding>),
    Operator(Vec<OperatorBinding>),
    Module(Attributes, ModuleName, Box<ModuleExpr>),
    Exception(Attributes, Box<ExtensionConstructor>),
    Open(Attributes, Box<Open<ModuleExpr>>),
    /// `e;`
    Statement(Box<Expr>),
}

impl Header {
    fn around(self, body: Expr, span: Span) -> Expr {
        let body = Box::new(body);
        let (kind, attributes) = match self {
            Header::Let(rec_flag, bindings) => {
                (ExprKind::Let { rec_flag, bindings, body }, Vec::new())
            }
            Header::Operator(bindings) => (ExprKind::LetOperator { bindings, body }, Vec::new()),
            Header::Module(attributes, name, module) => {
                (ExprKind::LetModule(name, module, body), attributes)
            }
            Header::Exception(attributes, exception) => {
                (ExprKind::LetException(exception, body), attributes)
            }
            Header::Open(attributes, open) => (ExprKind::Open(open, body), attributes),
            Header::Statement(first) => (ExprKind::Sequence(first, body), Vec::new()),
        };
        Expr { kind, span, attributes }
    }
}

/// `let … in`
fn header(bindings: &Bindings, declarations: &Declarations, modules: &Modules) -> Rule<Header> {
    let module = names::keyword(K::Module).then(modules.binding.clone());
    let exception = names::keyword(K::Exception).then(declarations.new_exception.clone());
    let local = any_of([
        module
            .map(|(attributes, (name, module))| Header::Module(attributes, name, Box::new(module)))
            .boxed(),
        exception
            .map(|(attributes, exception)| Header::Exception(attributes, Box::new(exception)))
            .boxed(),
        modules
            .open
            .clone()
            .map(|open| Header::Open(open.attributes.clone(), Box::new(open)))
            .boxed(),
    ]);
    let header = any_of([
        lookahead(starts_local_item).then(token(K::Let)).ignore_then(local).boxed(),
        bindings
            .let_group
            .clone()
            .map(|(rec_flag, bindings)| Header::Let(rec_flag, bindings))
            .boxed(),
        bindings.operator_group.clone().map(Header::Operator).boxed(),
    ]);
    header.then_ignore(need(K::In)).boxed()
}

pub fn starts_local_item(upcoming: &[K]) -> bool {
    matches!(upcoming, [K::Let, K::Module | K::Exception | K::Open, ..])
}

/// A chain of `let … in` and `e;` is read in a loop, so that its length costs no stack.
fn sequence(header: Rule<Header>, expr: Rule<Expr>) -> Rule<Expr> {
    let chain = move |input: &mut Input<'_>| {
        let mut headers = Vec::new();
        loop {
            let mut start = position(input);
            if let [K::Let | K::LetOperator, ..] = upcoming(input) {
                headers.push((start, input.parse(&header)?));
                continue;
            }
            let mut last = input.parse(&expr)?;
            let is_open = !bindings::is_bare_cases(&last);
            let mut continues = is_open && accept(input, K::Semicolon).is_some();
            // A `;` with nothing after it ends the innermost `let`, which another `;` may follow.
            while continues && !starts::expr(upcoming(input)) {
                let innermost =
                    headers.iter().rposition(|(_, header)| !matches!(header, Header::Statement(_)));
                let Some(innermost) = innermost else { return Ok(close(headers, last, input)) };
                start = headers[innermost].0;
                last = close(headers.split_off(innermost), last, input);
                continues = accept(input, K::Semicolon).is_some();
            }
            if !continues {
                return Ok(close(headers, last, input));
            }
            headers.push((start, Header::Statement(Box::new(last))));
        }
    };
    custom(chain).boxed()
}

/// Each header comes with the index of its first token, and reaches to the last one consumed.
fn close(headers: Vec<(usize, Header)>, last: Expr, input: &mut Input<'_>) -> Expr {
    headers
        .into_iter()
        .rfold(last, |body, (start, header)| header.around(body, span_from(input, start)))
}

/// The two loosest operators: `,` and then `:=`.
fn assignments(knots: &Knots, binary: Rule<Expr>) -> Rule<Expr> {
    let value = knots.expr.clone();
    let assignment = move |input: &mut Input<'_>| {
        let start = position(input);
        let mut expr = input.parse(&binary)?;
        if let [K::Comma, ..] = upcoming(input) {
            let mut items = vec![expr];
            while accept(input, K::Comma).is_some() {
                items.push(input.parse(&binary)?);
            }
            expr = Expr::new(ExprKind::Tuple(items), span_from(input, start));
        }
        let Some(sign) = accept(input, K::ColonEqual) else { return Ok(expr) };
        let (operator, value) = (variable(input.state().name(sign)), input.parse(&value)?);
        Ok(apply(operator, vec![expr, value], Notation::Infix, span_from(input, start)))
    };
    custom(assignment).boxed()
}

fn binary(operand: Rule<Expr>) -> Rule<Expr> {
    let level =
        |associativity: Associativity, accepts| infix(associativity, operator(accepts), operation);
    let levels = vec![
        level(right(1), |kind| matches!(kind, K::DoubleBar | K::Or)),
        level(right(2), |kind| matches!(kind, K::DoubleAmpersand | K::Ampersand)),
        level(left(3), |kind| {
            matches!(kind, K::ComparisonOperator | K::Equal | K::Less | K::Greater)
        }),
        level(right(4), |kind| kind == K::AppendOperator),
        level(right(6), |kind| kind == K::DoubleColon),
        level(left(7), |kind| is_sign(kind) || matches!(kind, K::SumOperator | K::PlusEqual)),
        level(left(8), |kind| matches!(kind, K::ProductOperator | K::Star | K::Percent)),
        level(right(9), |kind| kind == K::PowerOperator),
    ];
    let attribute = postfix(5, names::attribute(K::Attribute), |mut expr: Expr, attribute, _| {
        expr.attributes.push(attribute);
        expr
    });
    operand.pratt((levels, attribute)).boxed()
}

fn operation(left: Expr, sign: Span, right: Expr, matched: &mut Matched<'_>) -> Expr {
    let (span, operator) = (span_of(matched), matched.state().name(sign));
    if operator.value != "::" {
        return apply(variable(operator), vec![left, right], Notation::Infix, span);
    }
    let pair = Expr::new(ExprKind::Tuple(vec![left, right]), span);
    Expr::new(ExprKind::Construct(names::simple(operator), Some(Box::new(pair))), span)
}

fn is_sign(kind: K) -> bool {
    matches!(kind, K::Minus | K::MinusDot | K::Plus | K::PlusDot)
}

/// A sign binds tighter than any infix operator, and looser than application.
fn signed(unsigned: Rule<Expr>) -> Rule<Expr> {
    let signs = layers(names::name_of(token_if(is_sign)));
    let signed = signs.then(unsigned.clone()).build(|(signs, operand), span| {
        signs
            .into_iter()
            .rfold(operand, |operand, sign| with_sign(sign, operand, sign.span.to(span)))
    });
    lookahead(|upcoming| upcoming.first().copied().is_some_and(is_sign))
        .ignore_then(signed)
        .or(unsigned)
        .boxed()
}

fn with_sign(sign: Name, operand: Expr, span: Span) -> Expr {
    let signed = |number: &Number| {
        if sign.value.starts_with('-') { names::negated(*number) } else { *number }
    };
    let literal = match &operand.kind {
        ExprKind::Literal(Literal::Integer(number)) if !sign.value.ends_with('.') => {
            Literal::Integer(signed(number))
        }
        ExprKind::Literal(Literal::Float(number)) => Literal::Float(signed(number)),
        _ => {
            let function = Spanned::new(Symbol::new(&format!("~{}", sign.value)), sign.span);
            return apply(variable(function), vec![operand], Notation::Prefix, span);
        }
    };
    Expr::new(ExprKind::Literal(literal), span)
}

fn keyword_form(
    knots: &Knots,
    types: &Types,
    bindings: &Bindings,
    simple: &Rule<Expr>,
) -> Rule<Expr> {
    let form = |keyword, rest: Rule<ExprKind>| {
        names::keyword(keyword).then(rest).build(|(attributes, kind), span| Expr {
            kind,
            span,
            attributes,
        })
    };
    let sequence = knots.sequence.clone().map(Box::new).boxed();
    let branch = knots.expr.clone().map(Box::new).boxed();
    let handled = sequence.clone().then_ignore(need(K::With)).then(bindings.cases.clone()).boxed();
    let conditional =
        group((sequence.clone(), need(K::Then), branch.clone(), after(K::Else, branch))).map(
            |(condition, _, then_branch, else_branch)| ExprKind::If {
                condition,
                then_branch,
                else_branch,
            },
        );
    let body = loop_body(knots);
    let repeated = sequence
        .clone()
        .then(body.clone())
        .map(|(condition, body)| ExprKind::While { condition, body });
    let direction = token(K::Downto).to(Direction::Down).or(need(K::To).to(Direction::Up));
    let counted =
        group((knots.pattern.clone(), need(K::Equal), sequence.clone(), direction, sequence, body))
            .map(|(index, _, from, direction, to, body)| ExprKind::For {
                index: Box::new(index),
                from,
                to,
                direction,
                body,
            });
    let argument = simple.clone().map(Box::new).boxed();
    any_of([
        form(K::If, conditional.boxed()),
        form(
            K::Match,
            handled.clone().map(|(subject, cases)| ExprKind::Match(subject, cases)).boxed(),
        ),
        functions(knots, types, bindings),
        form(K::Try, handled.map(|(body, cases)| ExprKind::Try(body, cases)).boxed()),
        form(K::While, repeated.boxed()),
        form(K::For, counted.boxed()),
        names::keyword(K::Assert).then(argument.clone()).build(|(attributes, condition), span| {
            Expr { kind: ExprKind::Assert(condition, span), span, attributes }
        }),
        form(K::Lazy, argument.map(ExprKind::Lazy).boxed()),
    ])
}

/// For a missing `done`, OCaml blames the whole body.
fn loop_body(knots: &Knots) -> Rule<Box<Expr>> {
    let body = knots.sequence.clone().located();
    let whole = move |input: &mut Input<'_>| {
        let opening_span = input.parse(need(K::Do))?;
        let body = input.parse(&body)?;
        if !matches!(upcoming(input), [] | [K::Done | K::Invalid, ..]) {
            let kind = SyntaxErrorKind::Unclosed { opening: K::Do, opening_span, closing: K::Done };
            input.state().reject(kind, body.span);
        }
        input.parse(need(K::Done)).map(|_| Box::new(body.value))
    };
    custom(whole).boxed()
}

fn functions(knots: &Knots, types: &Types, bindings: &Bindings) -> Rule<Expr> {
    let result = after(K::Colon, types.atomic.clone().map(TypeConstraint::Type).boxed());
    let with_parameters = group((
        names::keyword(K::Fun),
        bindings.parameters.clone(),
        result,
        need(K::Arrow),
        knots.sequence.clone(),
    ))
    .build(|(attributes, parameters, constraint, _, body), span| {
        with_attributes(bindings::function(parameters, constraint, body, span), attributes)
    });
    let by_cases = names::keyword(K::Function).then(bindings.cases.clone()).build(
        |(attributes, cases), span| {
            let body = FunctionBody::Cases { cases, span, attributes: Vec::new() };
            let function = Function { parameters: Vec::new(), constraint: None, body };
            Expr { kind: ExprKind::Function(Box::new(function)), span, attributes }
        },
    );
    any_of([with_parameters, by_cases])
}
