//! (Match): every pattern has the type of what is inspected, and every body the type of the whole.

use super::{Expected, Goal};
use crate::syntax::ast;
use crate::text::Span;
use crate::types::{Builtin, Type};
use crate::typing::coverage::Clause;
use crate::typing::error::ExprError;
use crate::typing::pattern::{self, Accepts, Bound, Variable};
use crate::typing::tree::{Case, Expr, ExprKind, Pattern, PatternKind};
use crate::typing::{Because, Checker, Env, Error, Result, Rule};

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
        self.match_arms(goal, scrutinee, &Arm::all(cases), Accepts::ValuesAndExceptions)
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
        handlers: &[ast::Case],
    ) -> Result<Expr> {
        let (env, arms) = (goal.env, Arm::all(handlers));
        let body = Box::new(self.check(env, body, goal.passed_on())?);
        let handlers = self.cases(
            env,
            &arms,
            self.types.builtin(Builtin::Exn),
            goal.passed_on(),
            Accepts::Values,
        )?;
        self.check_coverage(env, &arms, &handlers, None)?;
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
        let patterns = self.patterns(env, &written, inspected, accepts)?;
        let case = |(arm, (pattern, variables)): (&Arm<'_>, (Pattern, Vec<Variable>))| {
            let env = self.enter_case(env, &variables);
            let guard = arm
                .guard
                .map(|guard| self.check_builtin(&env, guard, Builtin::Bool, Because::Guard));
            let guard = guard.transpose()?.map(|guard| *guard);
            Ok(Case { pattern, guard, body: self.check(&env, arm.body, result)? })
        };
        arms.iter().zip(patterns).map(case).collect()
    }

    /// Patterns for one value of type `inspected`, each with its variables.
    pub(super) fn patterns(
        &mut self,
        env: &Env,
        written: &[&ast::Pattern],
        inspected: Type,
        accepts: Accepts,
    ) -> Result<Vec<(Pattern, Vec<Variable>)>> {
        let types = self.types;
        let (patterns, variables) = self.deeper(|this| {
            let (mut patterns, mut variables, mut instances) = (Vec::new(), Vec::new(), Vec::new());
            for written in written {
                let (mut bound, ty) = (Bound::default(), types.instance(inspected));
                let goal = pattern::Goal { env, span: written.span, expected: ty, accepts };
                patterns.push(this.check_pattern(goal, written, &mut bound)?);
                variables.push(bound.take());
                instances.push(ty);
            }
            for (pattern, &ty) in
                patterns.iter().zip(&instances).skip(1).filter(|_| types.is_generic(inspected))
            {
                this.meet_pattern(env, pattern.span, ty, instances[0], Rule::Pattern)?;
            }
            this.settle_variants(&patterns);
            Ok::<_, Box<Error>>((patterns, variables))
        })?;
        variables.iter().flatten().for_each(|variable| types.generalize(variable.ty));
        Ok(patterns.into_iter().zip(variables).collect())
    }

    /// The environment of a case's guard and body.
    pub(super) fn enter_case(&mut self, env: &Env, variables: &[Variable]) -> Env {
        let mut env = env.clone();
        self.bind_variables(&mut env, variables);
        for variable in variables {
            self.watch_usage(std::slice::from_ref(variable), variable.binder);
        }
        env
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
