//! Annotations, `(e : t)`, and coercions, `(e :> t)`.

use super::Goal;
use crate::syntax::ast::{self, TypeExpr};
use crate::text::Span;
use crate::types::{Enlarged, Namespace, Path, Type};
use crate::typing::error::{ExprError, Subject};
use crate::typing::tree::Expr;
use crate::typing::{Checker, Env, Error, Reason, Result, Rule};

impl Checker<'_> {
    pub(super) fn constraint(
        &mut self,
        goal: Goal<'_>,
        inner: &ast::Expr,
        written: &TypeExpr,
    ) -> Result<Expr> {
        let ty = self.annotation(goal.env, written)?;
        let typed = self.argument(goal.env, inner, ty.into())?;
        self.retype(goal, typed, ty, Rule::Annotation)
    }

    pub(super) fn coerce(
        &mut self,
        goal: Goal<'_>,
        inner: &ast::Expr,
        from: Option<&TypeExpr>,
        to: &TypeExpr,
    ) -> Result<Expr> {
        let (types, env, span) = (self.types, goal.env, goal.expr.span);
        if let Some(from) = from {
            let (from, to) = (self.annotation(env, from)?, self.annotation(env, to)?);
            self.check_subtype(env, span, from, to)?;
            let typed = self.argument(env, inner, from.into())?;
            return self.retype(goal, typed, to, Rule::Coercion);
        }
        let to = types.instance(self.annotation(env, to)?);
        let typed = self.infer(env, inner)?;
        if self.defers_coercion(goal, &typed, to) {
            return self.retype(goal, typed, to, Rule::Coercion);
        }
        if [typed.ty, to].iter().all(|&ty| types.variables(ty).is_empty()) {
            self.check_subtype(env, span, typed.ty, to)?;
        } else {
            let is_in_scope = |class: Path| {
                class.as_ident().is_none()
                    || env.path(Namespace::ClassType, class.name()) == Some(class)
            };
            let Enlarged { ty: found, is_partial } = types.enlarge(to, &is_in_scope);
            self.constrain(typed.ty, found, Reason::new(inner.span, Rule::Coercion)).map_err(
                |clash| {
                    Error::new(
                        inner.span,
                        env,
                        ExprError::Coercion { target: to, clash, is_partial },
                    )
                },
            )?;
        }
        self.retype(goal, typed, to, Rule::Coercion)
    }

    pub(super) fn check_subtype(&self, env: &Env, span: Span, from: Type, to: Type) -> Result<()> {
        let (from, to) = (self.types.instance(from), self.types.instance(to));
        self.types
            .subtype(from, to)
            .map_err(|failure| Error::new(span, env, ExprError::NotSubtype(failure)))
    }

    fn retype(&self, goal: Goal<'_>, mut typed: Expr, ty: Type, rule: Rule) -> Result<Expr> {
        let (span, because) = (goal.expr.span, goal.expected.because);
        typed.ty = self.types.instance(ty);
        self.constrain(typed.ty, goal.expected.ty, Reason { span, rule, because }).map_err(
            |clash| {
                Error::new(
                    span,
                    goal.env,
                    ExprError::Mismatch { subject: Subject::Expression, clash, because },
                )
            },
        )?;
        Ok(typed)
    }
}
