//! The outline of a recursive definition's type, read off its syntax before it is checked.
//!
//! `let rec f x y = …` starts with `f : 'a -> 'b -> 'c` rather than `f : 'a`, so a recursive call
//! with too few arguments is reported at the call, and labels can commute in it.

use crate::control::descend;
use crate::syntax::ast::{
    self, ExprKind, FunctionBody, ParameterKind, PatternKind, TypeConstraint, TypeExprKind,
};
use crate::text::Span;
use crate::types::{Label, Type};
use crate::typing::error::Subject;
use crate::typing::{Checker, Env, Result};

impl Checker<'_> {
    pub(super) fn approximate(&mut self, env: &Env, expr: &ast::Expr) -> Result<Type> {
        descend(|| match &expr.kind {
            ExprKind::Let { body: first, .. }
            | ExprKind::Try(first, _)
            | ExprKind::If { then_branch: first, .. }
            | ExprKind::Sequence(_, first) => self.approximate(env, first),
            ExprKind::Match(_, cases) => self.approximate_cases(env, cases),
            ExprKind::Function(function) => self.approximate_function(env, function, expr.span),
            ExprKind::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.approximate(env, part));
                parts.collect::<Result<Vec<_>>>().map(|parts| self.types.tuple(&parts))
            }
            ExprKind::Constraint(inner, written) => {
                let found = self.approximate(env, inner)?;
                self.approximate_annotated(env, found, written, expr.span)
            }
            ExprKind::Coerce { expr: inner, from, to } => {
                if let Some(from) = from {
                    let found = self.approximate(env, inner)?;
                    self.approximate_annotated(env, found, from, expr.span)?;
                }
                self.approximate_type(env, to)
            }
            _ => Ok(self.types.var()),
        })
    }

    fn approximate_cases(&mut self, env: &Env, cases: &[ast::Case]) -> Result<Type> {
        cases.first().map_or(Ok(self.types.var()), |case| self.approximate(env, &case.body))
    }

    fn approximate_function(
        &mut self,
        env: &Env,
        function: &ast::Function,
        span: Span,
    ) -> Result<Type> {
        let types = self.types;
        let is_new_type = |it: &ast::Parameter| matches!(it.kind, ParameterKind::NewType(_));
        let known = function.parameters.iter().position(is_new_type);
        let mut ty = match &function.body {
            _ if known.is_some() => types.var(),
            FunctionBody::Expr(body) => self.approximate(env, body)?,
            FunctionBody::Cases { cases, .. } => {
                types.arrow(Label::None, types.var(), self.approximate_cases(env, cases)?)
            }
        };
        match &function.constraint {
            Some(_) if known.is_some() => {}
            Some(TypeConstraint::Type(written)) => {
                ty = self.approximate_annotated(env, ty, written, span)?
            }
            Some(TypeConstraint::Coerce { to, .. }) => ty = self.approximate_type(env, to)?,
            None => {}
        }
        for parameter in
            function.parameters[..known.unwrap_or(function.parameters.len())].iter().rev()
        {
            let ParameterKind::Value { label, pattern, default } = &parameter.kind else {
                continue;
            };
            let label = Label::from(*label);
            let parameter = match &pattern.kind {
                PatternKind::Constraint(_, written) => {
                    let (ty, found) =
                        (self.parameter_type(label), self.approximate_type(env, written)?);
                    // A clash is reported when the pattern itself is checked.
                    let _ = types.commit_if_ok(|| {
                        types.unify(
                            if default.is_some() { self.option_content(ty) } else { ty },
                            found,
                        )
                    });
                    ty
                }
                _ => self.parameter_type(label),
            };
            ty = types.arrow(label, parameter, ty);
        }
        Ok(ty)
    }

    fn approximate_annotated(
        &mut self,
        env: &Env,
        found: Type,
        written: &ast::TypeExpr,
        span: Span,
    ) -> Result<Type> {
        let ty = self.approximate_type(env, written)?;
        self.types
            .unify(found, ty)
            .map_err(|clash| self.mismatch(env, span, Subject::Expression, clash))?;
        Ok(ty)
    }

    fn approximate_type(&mut self, env: &Env, written: &ast::TypeExpr) -> Result<Type> {
        let types = self.types;
        let all = |this: &mut Self, parts: &[ast::TypeExpr]| -> Result<Vec<Type>> {
            parts.iter().map(|part| this.approximate_type(env, part)).collect()
        };
        descend(|| match &written.kind {
            TypeExprKind::Arrow(label, _, result) => {
                let label = Label::from(*label);
                Ok(types.arrow(
                    label,
                    self.parameter_type(label),
                    self.approximate_type(env, result)?,
                ))
            }
            TypeExprKind::Tuple(parts) => Ok(types.tuple(&all(self, parts)?)),
            TypeExprKind::Constructor(name, arguments) => {
                let (path, declaration) = self.lookup_type(env, name)?;
                let fits = declaration.parameters.len() == arguments.len()
                    && declaration.parameters.iter().all(|&parameter| types.is_var(parameter));
                Ok(if fits { types.constr(path, &all(self, arguments)?) } else { types.var() })
            }
            _ => Ok(types.var()),
        })
    }
}
