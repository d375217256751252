//! Calls, with all their arguments or with some left out.

use super::{Lowering, Prelude};
use crate::compile::ir::{Term, Variable};
use crate::text::{Span, descend};
use crate::typing::tree::{Expr, ExprKind};

impl Lowering<'_> {
    pub(super) fn application(
        &mut self,
        whole: &Expr,
        function: &Expr,
        arguments: &[Option<Expr>],
    ) -> Term {
        let leading: Vec<&Expr> = arguments.iter().map_while(Option::as_ref).collect();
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
        apply(self.expr(function), self.exprs(arguments.iter().copied()))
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

/// The function that takes the arguments missing from the start of `arguments`, and calls
/// `function` with those and with the ones that follow, up to the next gap.
fn await_gaps(function: Variable, arguments: &[Option<Variable>]) -> Term {
    let gaps = arguments.iter().take_while(|argument| argument.is_none());
    let parameters: Vec<_> = gaps.map(|_| Variable::fresh()).collect();
    let known = arguments[parameters.len()..].iter().map_while(|argument| *argument);
    let given: Vec<_> = parameters.iter().copied().chain(known).map(Term::Variable).collect();
    let later = &arguments[given.len()..];
    let mut body = Term::apply(Term::Variable(function), given);
    if !later.is_empty() {
        let next = Variable::fresh();
        body = Term::bind(next, body, descend(|| await_gaps(next, later)));
    }
    Term::function(parameters, body)
}
