//! (Match): every pattern has the type of what is inspected, and every body the type of the whole.

use super::{Expected, Goal};
use crate::syntax::ast;
use crate::text::Span;
use crate::types::{Builtin, Type};
use crate::typing::coverage::Clause;
use crate::typing::error::ExprError;
use crate::typing::pattern::Accepts;
use crate::typing::tree::{Case, Expr, ExprKind, Pattern, PatternKind};
use crate::typing::{Because, Checker, Env, Error, Result};

/// A case as written, which may also stand for a `let`.
#[derive(Clone, Copy)]
pub(super) struct Arm<'e> {
    pub pattern: &'e ast::Pattern,
    pub guard: Option<&'e ast::Expr>,
    pub body: &'e ast::Expr,
}

impl Arm<'_> {
    pub fn all(cases: &[ast::Case]) -> Vec<Arm<'_>> {
        cases
            .iter()
            .map(|it| Arm { pattern: &it.pattern, guard: it.guard.as_ref(), body: &it.body })
            .collect()
    }
}

impl Checker<'_> {
    pub(super) fn match_with(
        &mut self,
        goal: Goal<'_>,
        scrutinee: &ast::Expr,
        cases: &[ast::Case],
    ) -> Result<Expr> {
        self.with_effect_cases(goal, cases, |this, arms| {
            this.match_arms(goal, scrutinee, arms, Accepts::ValuesAndExceptions)
        })
    }

    /// What is inspected is generalised, so the variables of a pattern can be polymorphic.
    pub(super) fn match_arms(
        &mut self,
        goal: Goal<'_>,
        scrutinee: &ast::Expr,
        arms: &[Arm<'_>],
        accepts: Accepts,
    ) -> Result<Expr> {
        let env = goal.env;
        let scrutinee = Box::new(self.infer_scheme(env, scrutinee)?);
        let cases = self.cases(env, arms, scrutinee.ty, goal.passed_on(), accepts)?;
        let mut takes_values = false;
        for case in &cases {
            let (value, exception) = sorts(&case.pattern);
            if value && exception && case.guard.is_some() {
                return Err(Error::new(case.pattern.span, env, ExprError::MixedGuard));
            }
            takes_values |= value;
        }
        if !takes_values {
            return goal.fail(ExprError::NoValueCase);
        }
        self.check_coverage(env, arms, &cases, Some(goal.expr.span))?;
        Ok(goal.typed(ExprKind::Match { scrutinee, cases }, self.types.instance(goal.expected.ty)))
    }

    pub(super) fn try_with(
        &mut self,
        goal: Goal<'_>,
        body: &ast::Expr,
        arms: &[Arm<'_>],
    ) -> Result<Expr> {
        let env = goal.env;
        let body = Box::new(self.check(env, body, goal.passed_on())?);
        let handlers = self.cases(
            env,
            arms,
            self.types.builtin(Builtin::Exn),
            goal.passed_on(),
            Accepts::Values,
        )?;
        self.check_coverage(env, arms, &handlers, None)?;
        let ty = body.ty;
        Ok(goal.typed(ExprKind::Try { body, handlers }, ty))
    }

    /// All the patterns are checked before any body.
    pub(super) fn cases(
        &mut self,
        env: &Env,
        arms: &[Arm<'_>],
        inspected: Type,
        result: Expected,
        accepts: Accepts,
    ) -> Result<Vec<Case>> {
        let written: Vec<&ast::Pattern> = arms.iter().map(|arm| arm.pattern).collect();
        let (patterns, scopes) = self.patterns(env, &written, inspected, accepts)?;
        self.within_match(&scopes, |this| {
            let case = |((arm, pattern), scope): ((&Arm<'_>, Pattern), _)| {
                this.within_case(env, scope, result.ty, |this, env, ty| {
                    let guard = arm
                        .guard
                        .map(|it| this.check_builtin(env, it, Builtin::Bool, Because::Guard));
                    let guard = guard.transpose()?.map(|guard| *guard);
                    let body = this.check(env, arm.body, Expected { ty, ..result })?;
                    Ok(Case { pattern, guard, body })
                })
            };
            arms.iter().zip(patterns).zip(&scopes).map(case).collect()
        })
    }

    /// Warns about missing cases at `whole`, if given, and about unused ones.
    pub(super) fn check_coverage(
        &mut self,
        env: &Env,
        arms: &[Arm<'_>],
        cases: &[Case],
        whole: Option<Span>,
    ) -> Result<()> {
        let clauses: Vec<Clause<'_>> = (arms.iter().zip(cases))
            .map(|(arm, case)| Clause {
                pattern: &case.pattern,
                guard: case.guard.as_ref(),
                refutation: matches!(arm.body.kind, ast::ExprKind::Unreachable),
            })
            .collect();
        if let Some(span) = whole {
            self.check_partial(&clauses, span);
        }
        self.check_unused(env, &clauses)
    }
}

/// Whether a case's pattern can match a value, and whether it can match an exception.
fn sorts(pattern: &Pattern) -> (bool, bool) {
    match &pattern.kind {
        PatternKind::Exception(_) => (false, true),
        PatternKind::Or(left, right) => {
            let (left, right) = crate::control::descend(|| (sorts(left), sorts(right)));
            (left.0 || right.0, left.1 || right.1)
        }
        _ => (true, false),
    }
}
