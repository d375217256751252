//! Calls, with all their arguments or with some left out.

use super::{Lowering, Prelude};
use crate::compile::ir::{Term, Variable};
use crate::control::descend;
use crate::text::Span;
use crate::types::{Shape, Type};
use crate::typing::tree::{Expr, ExprKind};

impl Lowering<'_> {
    pub(super) fn application(
        &mut self,
        whole: &Expr,
        function: &Expr,
        arguments: &[Option<Expr>],
    ) -> Term {
        let mut leading: Vec<&Expr> = arguments.iter().map_while(Option::as_ref).collect();
        // As in OCaml, a partial application waits if all that it could pass so far is optional.
        if leading.len() < arguments.len() && self.starts_optional(function.ty, leading.len()) {
            leading.clear();
        }
        let later = &arguments[leading.len()..];
        let call = self.call(function, &leading, whole.span);
        if later.is_empty() {
            return call;
        }
        let mut prelude = Prelude::default();
        let mut evaluate = |argument| prelude.evaluate(self.expr(argument));
        let mut later: Vec<_> =
            later.iter().rev().map(|it| it.as_ref().map(&mut evaluate)).collect();
        later.reverse();
        let function = prelude.evaluate(call);
        prelude.before(await_gaps(function, &later))
    }

    pub(super) fn call(&mut self, function: &Expr, arguments: &[&Expr], span: Span) -> Term {
        if let ExprKind::Primitive(primitive) = function.kind
            && let Some(term) = self.primitive_call(primitive, function.ty, arguments, span)
        {
            return term;
        }
        if let ExprKind::Object(callee) = &function.kind {
            let arguments = self.exprs(arguments.iter().copied());
            return self.object_call(callee, arguments, span);
        }
        let call = apply(self.expr(function), self.exprs(arguments.iter().copied()));
        self.at(span, call)
    }

    /// Whether the first `count` parameters of a function are all optional.
    fn starts_optional(&self, function: Type, count: usize) -> bool {
        let optional = |ty| match self.types.head(ty) {
            Shape::Arrow(arrow) if arrow.label.is_optional() => Some(arrow.result),
            _ => None,
        };
        (0..count).try_fold(function, |rest, _| optional(rest)).is_some()
    }
}

/// `(f a) b` is `f a b`, in its effects as in its result.
pub(super) fn apply(mut function: Term, arguments: Vec<Term>) -> Term {
    match &mut function {
        _ if arguments.is_empty() => {}
        Term::Apply(_, earlier) => earlier.extend(arguments),
        _ => return Term::apply(function, arguments),
    }
    function
}

/// The function that takes the first run of missing arguments, and calls `function` with all that
/// it then has, up to the next gap.
fn await_gaps(function: Variable, arguments: &[Option<Variable>]) -> Term {
    let known = |from: usize| arguments[from..].iter().map_while(|argument| *argument);
    let mut given: Vec<_> = known(0).collect();
    let gaps = arguments[given.len()..].iter().take_while(|argument| argument.is_none());
    let parameters: Vec<_> = gaps.map(|_| Variable::fresh()).collect();
    given.extend(&parameters);
    given.extend(known(given.len()));
    let later = &arguments[given.len()..];
    let mut body =
        Term::apply(Term::Variable(function), given.into_iter().map(Term::Variable).collect());
    if !later.is_empty() {
        let next = Variable::fresh();
        body = Term::bind(next, body, descend(|| await_gaps(next, later)));
    }
    Term::function(parameters, body)
}
