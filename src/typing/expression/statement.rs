//! Sequences, loops and assertions, and the warnings about a value that is thrown away.

use super::binding::as_match;
use super::{Expected, Goal};
use crate::control::descend;
use crate::syntax::ast::{self, Direction, ExprKind as Written, PatternKind};
use crate::text::Span;
use crate::types::{Builtin, Ident, Shape, Type};
use crate::typing::error::ExprError;
use crate::typing::pattern::Variable;
use crate::typing::tree::{Constant, Expr, ExprKind};
use crate::typing::usage::{Binder, Watched};
use crate::typing::{Because, Checker, Env, Error, Result, Rule, Warning};

/// How a value is thrown away.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Discard {
    /// By `ignore e` or `let _ = e`.
    Explicit,
    /// By `e; …`, or as the body of a loop.
    Statement,
}

impl Checker<'_> {
    pub(super) fn sequence(
        &mut self,
        goal: Goal<'_>,
        first: &ast::Expr,
        second: &ast::Expr,
    ) -> Result<Expr> {
        let first = self.statement(goal.env, first, Because::Sequence)?;
        let second = Box::new(self.check(goal.env, second, goal.passed_on())?);
        let ty = second.ty;
        Ok(goal.typed(ExprKind::Sequence(first, second), ty))
    }

    pub(super) fn while_loop(
        &mut self,
        goal: Goal<'_>,
        condition: &ast::Expr,
        body: &ast::Expr,
    ) -> Result<Expr> {
        let condition =
            self.check_builtin(goal.env, condition, Builtin::Bool, Because::WhileCondition)?;
        let ty = self.unit_unless(&condition, "true");
        let body = self.statement(goal.env, body, Because::WhileBody)?;
        self.conclude(goal, ExprKind::While { condition, body }, ty, Rule::Statement)
    }

    pub(super) fn for_loop(
        &mut self,
        goal: Goal<'_>,
        index: &ast::Pattern,
        [from, to]: [&ast::Expr; 2],
        direction: Direction,
        body: &ast::Expr,
    ) -> Result<Expr> {
        let (types, mut env) = (self.types, goal.env.clone());
        let from = self.check_builtin(&env, from, Builtin::Int, Because::ForStart)?;
        let to = self.check_builtin(&env, to, Builtin::Int, Because::ForStop)?;
        let ident = Ident::new(match index.kind {
            PatternKind::Variable(name) => name.value,
            PatternKind::Any => "*index*".into(),
            _ => return Err(Error::new(index.span, &env, ExprError::LoopIndex)),
        });
        let variable = Variable {
            ident,
            ty: types.builtin(Builtin::Int),
            span: index.span,
            binder: Binder::Pattern,
        };
        self.bind_variables(&mut env, &[variable]);
        if matches!(index.kind, PatternKind::Variable(_)) {
            self.watch(Watched::LoopIndex, variable.id(), goal.expr.span);
        }
        let body = self.statement(&env, body, Because::ForBody)?;
        let kind = ExprKind::For { index: ident, from, to, direction, body };
        self.conclude(goal, kind, types.builtin(Builtin::Unit), Rule::Statement)
    }

    pub(super) fn assert(
        &mut self,
        goal: Goal<'_>,
        condition: &ast::Expr,
        span: Span,
    ) -> Result<Expr> {
        let mut condition =
            self.check_builtin(goal.env, condition, Builtin::Bool, Because::AssertCondition)?;
        let ty = self.unit_unless(&condition, "false");
        // `assert false` has any type, so it has to raise even under `-noassert`.
        if goal.env.dialect.skips_assertions && !self.types.is_var(ty) {
            condition.kind = ExprKind::Constant(Constant::Int(true.into()));
        }
        self.conclude(goal, ExprKind::Assert(condition, span), ty, Rule::Statement)
    }

    /// Warns if the value of `expr`, which is thrown away, is a function still waiting for
    /// arguments, or in a statement is anything but `()`.
    pub(super) fn check_discarded(&mut self, expr: &ast::Expr, ty: Type, discard: Discard) {
        if self.types.as_builtin(ty) == Some(Builtin::Unit) {
            return;
        }
        let (mut results, whole) = (Vec::new(), last_part(expr).span);
        collect_results(expr, &mut results);
        let check = move |this: &mut Checker<'_>| match this.types.head(ty) {
            Shape::Var(_) => {}
            Shape::Constr(path, _) if path == Builtin::Unit.path() => {}
            Shape::Arrow(_) => {
                for (span, is_application) in results {
                    if is_application {
                        this.warn(span, Warning::IgnoredPartialApplication);
                    } else if discard == Discard::Statement {
                        this.warn(whole, Warning::NonUnitStatement);
                    }
                }
            }
            _ if discard == Discard::Statement => this.warn(whole, Warning::NonUnitStatement),
            _ => {}
        };
        if matches!(self.types.head(ty), Shape::Var(_)) { self.delay(check) } else { check(self) }
    }

    /// A statement may have any type. One that is not `unit` only costs a warning, except under
    /// `-strict-sequence`.
    fn statement(&mut self, env: &Env, expr: &ast::Expr, because: Because) -> Result<Box<Expr>> {
        let types = self.types;
        let typed = self.deeper(|this| this.infer(env, expr))?;
        let (ty, last) = (types.expand_head(typed.ty), first_result(expr));
        if types.is_var(ty)
            && types.level_of(ty) > types.level()
            && !matches!(last.kind, Written::While { .. } | Written::Hole)
        {
            self.warn(last.span, Warning::NonReturningStatement);
        }
        if env.dialect.strict_sequence {
            let expected = Expected::because(types.builtin(Builtin::Unit), because);
            self.meet(Goal { env, expr, expected }, typed.ty, Rule::Statement)?;
        }
        self.check_discarded(expr, ty, Discard::Statement);
        self.keep_at_level(typed.ty);
        Ok(Box::new(typed))
    }

    /// `assert false` and `while true` never return, so they have any type.
    fn unit_unless(&self, condition: &Expr, constant: &str) -> Type {
        match &condition.kind {
            ExprKind::Construct(constructor, _) if constructor.name == constant => self.types.var(),
            _ => self.types.builtin(Builtin::Unit),
        }
    }
}

/// The part that `expr` ends with, short of any choice between branches.
fn last_part(mut expr: &ast::Expr) -> &ast::Expr {
    loop {
        expr = match &expr.kind {
            Written::Let { rec_flag, bindings, .. } if as_match(*rec_flag, bindings).is_some() => {
                return expr;
            }
            Written::Let { body, .. }
            | Written::Sequence(_, body)
            | Written::LetException(_, body)
            | Written::LetModule(_, _, body) => body,
            _ => return expr,
        };
    }
}

/// The part that `expr` ends with if it takes the first branch at every choice.
fn first_result(mut expr: &ast::Expr) -> &ast::Expr {
    loop {
        let last = last_part(expr);
        expr = match &last.kind {
            Written::Let { body: first, .. }
            | Written::Try(first, _)
            | Written::If { then_branch: first, .. }
            | Written::Open(_, first) => first,
            Written::Match(_, cases) if !cases.is_empty() => &cases[0].body,
            _ => return last,
        };
    }
}

/// The places that can give `expr` its value, and whether each is an application.
fn collect_results(expr: &ast::Expr, results: &mut Vec<(Span, bool)>) {
    let expr = last_part(expr);
    let branches: Vec<&ast::Expr> = match &expr.kind {
        Written::Match(_, cases) => cases.iter().map(|case| &case.body).collect(),
        Written::Try(body, cases) => {
            [&**body].into_iter().chain(cases.iter().map(|case| &case.body)).collect()
        }
        Written::If { then_branch, else_branch: Some(else_branch), .. } => {
            vec![then_branch, else_branch]
        }
        Written::Open(_, body) | Written::Let { body, .. } => vec![body],
        other => {
            return results.push((
                expr.span,
                matches!(
                    other,
                    Written::Apply { .. }
                        | Written::LetOperator { .. }
                        | Written::Send(..)
                        | Written::New(_)
                ),
            ));
        }
    };
    descend(|| branches.into_iter().for_each(|branch| collect_results(branch, results)));
}
