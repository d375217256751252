//! A `match` or a `try` with cases for effects. Its expression runs on a stack of its own, and the
//! machine is given a function for each way in which that can stop.

use super::decide::Decider;
use super::emit::Emitter;
use super::{Failure, Subject, by_sort, clauses};
use crate::compile::ir::{Builtin, Term, Variable};
use crate::compile::lower::Lowering;
use crate::typing::tree::{Case, Expr, ExprKind, Pattern};

impl Lowering<'_> {
    pub(in crate::compile::lower) fn handle(&mut self, handled: &Expr, effects: &[Case]) -> Term {
        let [value, exception, effect, continuation] = [(); 4].map(|()| Variable::fresh());
        let reraise = Failure::Reraise(exception);
        let (body, returned, raised) = match &handled.kind {
            ExprKind::Match { scrutinee, cases } => {
                let ([returned, raised], failure) =
                    (by_sort(cases), Failure::Unmatched(handled.span));
                let returned = self.select_among(value, cases, returned, failure);
                (&**scrutinee, returned, self.select_among(exception, cases, raised, reraise))
            }
            ExprKind::Try { body, handlers } => (
                &**body,
                Term::Variable(value),
                self.select_case(Subject::Value(exception), handlers, reraise),
            ),
            _ => unreachable!("only a match or a try has cases for effects"),
        };
        let pair = [effect, continuation];
        let performed =
            self.select_case(Subject::Tuple(pair.into()), effects, Failure::Reperform(pair));
        let functions = vec![
            Term::function(vec![value], returned),
            Term::function(vec![exception], raised),
            Term::function(pair.into(), performed),
            Term::function(vec![Variable::fresh()], self.expr(body)),
            Term::UNIT,
        ];
        Term::builtin(Builtin::Handle, functions)
    }

    /// Matches `value` against some of the patterns of `cases`, each given with its case's index.
    fn select_among(
        &mut self,
        value: Variable,
        cases: &[Case],
        patterns: Vec<(usize, &Pattern)>,
        failure: Failure,
    ) -> Term {
        let clauses = clauses(cases);
        let mut decider = Decider::new(&clauses);
        let root = decider.root(Subject::Value(value), patterns, failure);
        let tree = decider.finish();
        let bodies = &mut |this: &mut Self, index: usize| this.expr(&cases[index].body);
        let mut emitter = Emitter::new(self, &tree, &clauses, bodies);
        let term = emitter.decision(root);
        emitter.with_shared_bodies(term)
    }
}
