//! `(f [@tailcall]) x` asks for a warning if the call is not the last thing that its function does.

use std::ptr;

use super::{Checker, Warning};
use crate::syntax::ast::{Argument, Case, Expr, ExprKind, FunctionBody, Payload};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Position {
    /// Nothing is left to do with the expression's value.
    Tail,
    Inner,
}

impl Checker<'_> {
    /// Looks through a top-level expression.
    pub(super) fn check_tail_calls(&mut self, expr: &Expr, position: Position) {
        let mut pending = vec![(expr, position == Position::Tail)];
        while let Some((expr, is_last)) = pending.pop() {
            if callee(expr).and_then(expectation) == Some(!is_last)
                && !self.tail_calls.honoured.contains(&expr.span)
            {
                let span = expr.span;
                self.warn_last(span, Warning::TailCallExpected(!is_last));
            }
            let is_body = matches!(
                expr.kind,
                ExprKind::Function(_) | ExprKind::Lazy(_) | ExprKind::LetOperator { .. }
            );
            let mut last = if is_last || is_body { last_parts(expr) } else { Vec::new() };
            let children = match &expr.kind {
                // The items of a local module are top-level in their turn.
                ExprKind::LetModule(.., body) | ExprKind::Open(_, body) => vec![&**body],
                _ => expr.children(),
            };
            for child in children.into_iter().rev() {
                pending.push((child, last.pop_if(|part| ptr::eq(*part, child)).is_some()));
            }
        }
    }
}

/// Whether `[@tailcall]` on a callee asks for a tail call, or with `false`, for none.
pub(super) fn expectation(callee: &Expr) -> Option<bool> {
    match &callee.attributes.iter().find(|it| it.is("tailcall"))?.payload {
        Payload::Empty => Some(true),
        Payload::Name(word, None) => word.value.as_simple()?.parse().ok(),
        _ => None,
    }
}

/// The function that `expr` calls, seen through `|>` and `@@`.
fn callee(expr: &Expr) -> Option<&Expr> {
    let ExprKind::Apply { function, arguments, .. } = &expr.kind else { return None };
    Some(match (operator(function), &arguments[..]) {
        ("|>", [_, Argument { value, .. }]) | ("@@", [Argument { value, .. }, _]) => value,
        _ => function,
    })
}

/// The parts that give `expr`, or the function that it is, its result. They are in order.
fn last_parts(expr: &Expr) -> Vec<&Expr> {
    fn bodies(cases: &[Case]) -> Vec<&Expr> {
        cases.iter().map(|case| &case.body).collect()
    }
    match &expr.kind {
        ExprKind::Let { body, .. }
        | ExprKind::LetOperator { body, .. }
        | ExprKind::LetModule(.., body)
        | ExprKind::LetException(_, body)
        | ExprKind::Open(_, body)
        | ExprKind::Sequence(_, body)
        | ExprKind::NewType(_, body)
        | ExprKind::Constraint(body, _)
        | ExprKind::Coerce { expr: body, .. }
        | ExprKind::Lazy(body) => vec![body],
        ExprKind::Match(_, cases) | ExprKind::Try(_, cases) => bodies(cases),
        ExprKind::If { then_branch, else_branch, .. } => {
            [then_branch].into_iter().chain(else_branch).map(|it| &**it).collect()
        }
        ExprKind::Function(function) => match &function.body {
            FunctionBody::Expr(body) => vec![body],
            FunctionBody::Cases { cases, .. } => bodies(cases),
        },
        ExprKind::Apply { function, arguments, .. }
            if matches!(operator(function), "&&" | "||") =>
        {
            arguments.iter().skip(1).map(|argument| &argument.value).collect()
        }
        _ => Vec::new(),
    }
}

fn operator(function: &Expr) -> &'static str {
    let ExprKind::Variable(name) = &function.kind else { return "" };
    name.value.last().as_str()
}
