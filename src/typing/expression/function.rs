//! (Abs): a function has an arrow type. Its parameter has one type throughout the body.

use super::cases::Arm;
use super::{Expected, Goal};
use crate::control::descend;
use crate::syntax::ast::{self, Name, ParameterKind, TypeConstraint};
use crate::text::Span;
use crate::types::{Arrow, DeclarationId, Ident, Label, LocalType, Path, Shape, Type};
use crate::typing::coverage::Clause;
use crate::typing::error::ExprError;
use crate::typing::pattern::Accepts;
use crate::typing::tree::{Expr, ExprKind, Function, FunctionBody, Parameter};
use crate::typing::usage::Watched;
use crate::typing::{Checker, Env, Result, Rule, Warning};

/// The part of a function that is still to be checked.
#[derive(Clone, Copy)]
struct Rest<'g> {
    /// The whole function, which is what an error about its arrows points at.
    whole: Goal<'g>,
    function: &'g ast::Function,
    parameters: &'g [ast::Parameter],
    is_first: bool,
}

impl Checker<'_> {
    pub(super) fn function(&mut self, goal: Goal<'_>, function: &ast::Function) -> Result<Expr> {
        let ty = self.types.instance(goal.expected.ty);
        let rest = Rest { whole: goal, function, parameters: &function.parameters, is_first: true };
        let mut typed = self.function_rest(goal.env, rest, goal.expected.ty)?;
        typed.parameters.reverse();
        self.check_arity(goal, &typed, ty)?;
        Ok(goal.typed(ExprKind::Function(Box::new(typed)), ty))
    }

    /// No pattern is matched until a function has all its arguments, so an equation that one of
    /// them brings must not be what makes the function take more.
    fn check_arity(&self, goal: Goal<'_>, function: &Function, ty: Type) -> Result<()> {
        if !function.parameters.iter().any(|it| it.pattern.has_generalized_constructor()) {
            return Ok(());
        }
        let has_cases = matches!(function.body, FunctionBody::Cases { .. });
        let (arity, mut end) = (function.parameters.len() + usize::from(has_cases), ty);
        for _ in 0..arity {
            match self.types.head(end) {
                Shape::Arrow(arrow) => end = arrow.result,
                _ => return goal.fail(ExprError::ArityByEquation { arity, ty, end }),
            }
        }
        Ok(())
    }

    pub(super) fn new_type(
        &mut self,
        goal: Goal<'_>,
        name: Name,
        body: &ast::Expr,
    ) -> Result<Expr> {
        let (mut body, ty) = self.with_new_types(goal.env, &[name], |this, env| {
            let body = this.infer(env, body)?;
            let ty = body.ty;
            Ok((body, ty))
        })?;
        self.meet(goal, ty, Rule::Annotation)?;
        (body.ty, body.span) = (ty, goal.expr.span);
        Ok(body)
    }

    /// Runs `check` with a new abstract type for each name, and then turns those into variables
    /// in the type that it returns. They are younger than any variable outside, so cannot escape.
    pub(in crate::typing) fn with_new_types<T>(
        &mut self,
        env: &Env,
        names: &[Name],
        check: impl FnOnce(&mut Self, &Env) -> Result<(T, Type)>,
    ) -> Result<(T, Type)> {
        for name in names {
            self.declared(Watched::Type, DeclarationId::new(name.value, name.span), &[]);
        }
        self.abstracting(env, names, check, |name| {
            Shape::Var(Some(name.value).filter(|name| !name.starts_with('_')))
        })
        .map(|(result, ty, _)| (result, ty))
        .inspect(|&(_, ty)| self.keep_at_level(ty))
    }

    /// The `'a 'b. t` that `type a b. t` stands for.
    pub(super) fn universal_annotation(
        &mut self,
        env: &Env,
        names: &[Name],
        written: &ast::TypeExpr,
    ) -> Result<Type> {
        let translate = |this: &mut Self, env: &Env| {
            Ok(((), this.types.instance(this.annotation(env, written)?)))
        };
        let ((), body, bound) =
            self.abstracting(env, names, translate, |name| Shape::Universal(Some(name.value)))?;
        let bound = self.types.with_row_variables(body, bound);
        self.keep_at_level(body);
        Ok(self.types.make(Shape::Poly(body, bound.into())))
    }

    fn abstracting<T>(
        &mut self,
        env: &Env,
        names: &[Name],
        check: impl FnOnce(&mut Self, &Env) -> Result<(T, Type)>,
        replacement: impl Fn(&Name) -> Shape,
    ) -> Result<(T, Type, Vec<Type>)> {
        let (types, mut env) = (self.types, env.clone());
        let mut paths: Vec<Path> = Vec::new();
        let (result, ty) = self.deeper(|this| {
            for name in names {
                let ident = Ident::scoped(name.value, types.new_scope());
                env.add_item(types, &types.new_local_type(ident, LocalType::Unknown, name.span));
                paths.push(ident.into());
            }
            check(this, &env)
        })?;
        let replacements: Vec<Type> =
            names.iter().map(|name| types.make(replacement(name))).collect();
        let youngest = |path: Path| path.scope() > types.level();
        let mut pending = vec![ty];
        while let Some(root) = pending.pop() {
            types.walk(&[root], |node, shape| {
                let Shape::Constr(path, _) = shape else { return true };
                let by = paths.iter().position(|it| it == path).map(|index| replacements[index]);
                // A local abbreviation may hide one of the types.
                let expansion = || types.expand_once(node).inspect(|&it| pending.push(it));
                let by = by.or_else(|| youngest(*path).then(expansion)?);
                by.inspect(|&by| types.link(node, by)).is_none()
            });
        }
        Ok((result, ty, replacements))
    }

    /// The parameters come out last first.
    fn function_rest(&mut self, env: &Env, rest: Rest<'_>, expected: Type) -> Result<Function> {
        let Some((parameter, parameters)) = rest.parameters.split_first() else {
            return Ok(Function {
                parameters: Vec::new(),
                body: self.function_body(env, rest, expected)?,
            });
        };
        let (label, default, written) = match &parameter.kind {
            ParameterKind::Value { label, default, pattern } => {
                (Label::from(*label), default, pattern)
            }
            ParameterKind::NewType(name) => {
                let (function, found) = self.with_new_types(env, &[*name], |this, env| {
                    let ty = this.types.var();
                    descend(|| this.function_rest(env, Rest { parameters, ..rest }, ty))
                        .map(|it| (it, ty))
                })?;
                let span = if rest.is_first {
                    rest.whole.expr.span
                } else {
                    parameter.span.to(rest.whole.expr.span)
                };
                self.meet_at(
                    Goal { expected: expected.into(), ..rest.whole },
                    span,
                    found,
                    Rule::Function,
                )?;
                return Ok(function);
            }
        };
        let arrow = self.split_arrow(rest, label, expected)?;
        let ty =
            if default.is_some() { self.option_content(arrow.parameter) } else { arrow.parameter };
        if let (Some(_), ast::PatternKind::Constraint(_, annotation)) = (default, &written.kind) {
            // The default is checked first, and may need the annotation to choose a constructor.
            let annotation = self.annotation(env, annotation)?;
            self.meet_pattern(
                env,
                written.span,
                self.types.instance(annotation),
                ty,
                Rule::Annotation,
            )?;
        }
        let default =
            default.as_ref().map(|default| self.check(env, default, ty.into())).transpose()?;
        let (mut patterns, scopes) = self.patterns(env, &[written], ty, Accepts::Values)?;
        let (pattern, rest) =
            (patterns.swap_remove(0), Rest { parameters, is_first: false, ..rest });
        let mut function = self.within_match(&scopes, |this| {
            this.within_case(env, &scopes[0], arrow.result, |this, env, result| {
                descend(|| this.function_rest(env, rest, result))
            })
        })?;

        let clause = [Clause { pattern: &pattern, guard: None, refutation: false }];
        self.check_partial(&clause, written.span);
        self.check_unused(env, &clause)?;
        if label.is_optional()
            && matches!(self.labels(arrow.result), (labels, false) if !labels.contains(&Label::None))
        {
            self.warn(written.span, Warning::UnerasableOptionalArgument);
        }
        function.parameters.push(Parameter { default, pattern, span: parameter.span });
        Ok(function)
    }

    fn function_body(&mut self, env: &Env, rest: Rest<'_>, expected: Type) -> Result<FunctionBody> {
        let (cases, span, attributes) = match (&rest.function.body, &rest.function.constraint) {
            (ast::FunctionBody::Cases { cases, span, attributes }, _) => (cases, *span, attributes),
            (ast::FunctionBody::Expr(expr), constraint) => {
                let goal = Goal { env, expr, expected: expected.into() };
                return Ok(FunctionBody::Expr(match constraint {
                    None => self.check(env, expr, goal.expected)?,
                    Some(TypeConstraint::Type(written)) => self.constraint(goal, expr, written)?,
                    Some(TypeConstraint::Coerce { from, to }) => {
                        self.coerce(goal, expr, from.as_ref(), to)?
                    }
                }));
            }
        };
        let check = |this: &mut Self, expected: Type| {
            let (arrow, arms) = (this.split_arrow(rest, Label::None, expected)?, Arm::all(cases));
            this.with_attributes(attributes, |this| {
                let cases =
                    this.cases(env, &arms, arrow.parameter, arrow.result.into(), Accepts::Values)?;

                this.check_coverage(env, &arms, &cases, Some(span))?;
                Ok(FunctionBody::Cases { cases, span })
            })
        };
        let (body, found) = match &rest.function.constraint {
            None => return check(self, expected),
            Some(TypeConstraint::Type(written)) => {
                let ty = self.annotation(env, written)?;
                (check(self, ty)?, self.types.instance(ty))
            }
            Some(TypeConstraint::Coerce { from, to }) => {
                let from = from
                    .as_ref()
                    .map_or(Ok(self.types.var()), |from| self.annotation(env, from))?;
                let (to, body) = (self.annotation(env, to)?, check(self, from)?);
                self.check_subtype(env, span, from, to)?;
                (body, self.types.instance(to))
            }
        };
        self.meet_at(
            Goal { expected: expected.into(), ..rest.whole },
            span,
            found,
            Rule::Annotation,
        )?;
        Ok(body)
    }

    /// Sees `expected` as an arrow with this label.
    fn split_arrow(&mut self, rest: Rest<'_>, label: Label, expected: Type) -> Result<Arrow> {
        let (types, whole) = (self.types, rest.whole);
        let Expected { ty, because, .. } = whole.expected;
        match types.head(expected) {
            Shape::Arrow(arrow) if arrow.label == label => Ok(arrow),
            Shape::Arrow(arrow) => whole.fail(ExprError::ParameterLabel {
                found: label,
                wanted: arrow.label,
                ty: expected,
                because,
            }),
            Shape::Var(_) => {
                let arrow = Arrow {
                    label,
                    parameter: self.parameter_type(label),
                    result: types.var(),
                    guessed: false,
                };
                let span: Span = whole.expr.span;
                self.meet_at(
                    Goal { expected: expected.into(), ..whole },
                    span,
                    types.make(Shape::Arrow(arrow)),
                    Rule::Function,
                )?;
                Ok(arrow)
            }
            _ if rest.is_first => whole.fail(ExprError::NotAFunction { expected: ty, because }),
            _ => whole.fail(ExprError::TooManyParameters { expected: ty, because }),
        }
    }
}
