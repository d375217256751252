//! Class expressions. Each is checked into an expression that makes an object, with a
//! [`ClassCore`] where the object's own body goes.

use std::collections::VecDeque;

use super::Context;
use super::inclusion::included_class;
use crate::control::descend;
use crate::syntax::ast::{self, ClassExpr, ClassExprKind};
use crate::text::{Span, Symbol};
use crate::types::{ClassType, Instance, Label, Namespace};
use crate::typing::objects::{ClassSort, ObjectError};
use crate::typing::tree::{ClassCore, Expr, ExprKind, Function, FunctionBody, ObjectExpr};
use crate::typing::{Checker, Env, Error, Result, Warning};

type Checked = (Expr, ClassType);

impl Checker<'_> {
    pub(super) fn class_expr(
        &mut self,
        env: &Env,
        written: &ClassExpr,
        context: Context<'_>,
    ) -> Result<Checked> {
        descend(|| {
            self.with_attributes(&written.attributes, |this| this.class_rule(env, written, context))
        })
    }

    fn class_rule(
        &mut self,
        env: &Env,
        written: &ClassExpr,
        context: Context<'_>,
    ) -> Result<Checked> {
        let span = written.span;
        match &written.kind {
            ClassExprKind::Name(name) => {
                let (path, ty) = self.named_class(env, Namespace::Class, name, span, context)?;
                self.check_concrete(env, span, &ty, context)?;
                let class =
                    self.class_node(ObjectExpr::Class(ClassCore::Named(path)).into(), &ty, span);
                Ok((self.narrowed(class, &ty), ty))
            }
            ClassExprKind::Body(body) => {
                let (body, ty) = self.class_body(env, body, span, context)?;
                Ok((
                    self.class_node(ObjectExpr::Class(ClassCore::Body(body)).into(), &ty, span),
                    ty,
                ))
            }
            ClassExprKind::Function(parameters, body) => {
                self.class_function(env, parameters, body, span, context)
            }
            ClassExprKind::Apply(class, arguments) => {
                let function = self.class_expr(env, class, context)?;
                self.class_application(env, function, arguments, span)
            }
            ClassExprKind::Let(rec_flag, bindings, body) => {
                let mut env = env.clone();
                let bindings =
                    self.class_bindings(&mut env, *rec_flag, bindings, context.shared)?;
                let (body, ty) = self.class_expr(&env, body, context)?;
                let kind = ExprKind::Let { rec_flag: *rec_flag, bindings, body: Box::new(body) };
                Ok((self.class_node(kind, &ty, span), ty))
            }
            ClassExprKind::Constraint(class, expected) => {
                let (mut class, ty) = self.class_constraint(env, class, expected, context)?;
                class.span = span;
                Ok((class, ty))
            }
            ClassExprKind::Open(module, body) => {
                let mut env = env.clone();
                self.open_path(&mut env, &module.module, module)?;
                self.class_expr(&env, body, context)
            }
        }
    }

    fn class_node(&self, kind: ExprKind, ty: &ClassType, span: Span) -> Expr {
        Expr { kind, ty: ty.function_to(self.types, ty.self_type), span }
    }

    /// What `ty` does not list is hidden: a subclass that uses its name gets a member of its own.
    fn narrowed(&self, class: Expr, ty: &ClassType) -> Expr {
        let (methods, variables) =
            (ty.methods.keys().copied().collect(), ty.variables.keys().copied().collect());
        let span = class.span;
        self.class_node(
            ObjectExpr::Class(ClassCore::Narrowed { methods, variables, class }).into(),
            ty,
            span,
        )
    }

    fn class_function(
        &mut self,
        env: &Env,
        written: &[ast::Parameter],
        body: &ClassExpr,
        span: Span,
        context: Context<'_>,
    ) -> Result<Checked> {
        let mut env = env.clone();
        let typed = written.iter().filter_map(|it| self.class_parameter(&mut env, it).transpose());
        let (parameters, arrows): (Vec<_>, Vec<_>) =
            typed.collect::<Result<Vec<_>>>()?.into_iter().unzip();
        let (body, mut ty) = self.class_expr(&env, body, Context { shared: None, ..context })?;
        for (parameter, arrow) in parameters.iter().zip(arrows).rev() {
            if arrow.0.is_optional() && ty.arrows.is_empty() {
                self.warn(parameter.pattern.span, Warning::UnerasableOptionalArgument);
            }
            ty.arrows.insert(0, arrow);
        }
        let function = Function { parameters, body: FunctionBody::Expr(body) };
        Ok((self.class_node(ExprKind::Function(Box::new(function)), &ty, span), ty))
    }

    /// Arguments find their parameters as those of a function whose type is known do.
    fn class_application(
        &mut self,
        env: &Env,
        (function, mut ty): Checked,
        written: &[ast::Argument],
        span: Span,
    ) -> Result<Checked> {
        let mut given: VecDeque<(Label, &ast::Expr)> =
            written.iter().map(|it| (it.label.into(), &it.value)).collect();
        let required =
            || ty.arrows.iter().map(|arrow| arrow.0).filter(|label| !label.is_optional());
        let names: Vec<Symbol> = required().filter_map(Label::name).collect();
        let by_position = required().count() == given.len()
            && given.iter().all(|it| it.0 == Label::None)
            && !names.is_empty();
        if by_position {
            self.warn(function.span, Warning::LabelsOmitted(names));
        }
        let mut arguments = Vec::new();
        for (label, parameter) in std::mem::take(&mut ty.arrows) {
            let is_awaited = !given.is_empty();
            let position = match by_position {
                true => (!label.is_optional()).then_some(0),
                false => given.iter().position(|it| it.0.name() == label.name()),
            };
            let argument = position.and_then(|position| given.remove(position));
            if argument.is_some()
                || label.is_optional() && given.iter().any(|it| it.0 == Label::None)
            {
                arguments.push(Some(self.class_argument(env, (label, parameter), argument)?));
            } else {
                ty.arrows.push((label, parameter));
                arguments.extend(is_awaited.then_some(None));
            }
        }
        match given.front() {
            Some(_) if ty.arrows.is_empty() => {
                Err(Error::new(function.span, env, ObjectError::NotAFunction))
            }
            Some(&(label, extra)) => {
                Err(Error::new(extra.span, env, ObjectError::ArgumentLabel(label)))
            }
            None => Ok((
                self.class_node(
                    ExprKind::Apply { function: Box::new(function), arguments },
                    &ty,
                    span,
                ),
                ty,
            )),
        }
    }

    /// Each side has a `self` of its own, and the class must work for every `self` of the type.
    fn class_constraint(
        &mut self,
        env: &Env,
        written: &ClassExpr,
        expected: &ast::ClassType,
        context: Context<'_>,
    ) -> Result<Checked> {
        let types = self.types;
        let (class, found) = self.with_own_variables(|this| {
            let (class, mut ty) =
                this.marking_self(context, |this, context| this.class_expr(env, written, context))?;
            this.complete(env, written.span, &mut ty, context).map(|()| (class, ty))
        })?;
        let expected = self.with_own_variables(|this| {
            let (context, span) =
                (Context { sort: ClassSort::ClassType, ..context }, expected.body.span);
            let mut ty = this
                .marking_self(context, |this, context| this.class_type(env, expected, context))?;
            this.complete(env, span, &mut ty, context).map(|()| ty)
        })?;
        [&found, &expected].iter().for_each(|ty| types.generalize_self(ty.self_type, &ty.types()));
        included_class(types, &found, &expected).map_err(|mismatches| {
            Error::new(written.span, env, ObjectError::NotIncluded(mismatches))
        })?;
        let mut instance = Instance::new(types);
        let ty = expected.map(|ty| instance.copy(ty));
        Ok((self.narrowed(class, &ty), self.marked(ty, context)))
    }

    /// Runs `check` one level deeper. A `'a` that it is the first to mention ends with it.
    pub(super) fn with_own_variables<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.annotation_variables.clone();
        self.annotation_variables.new_at = Some(self.types.level() + 1);
        let result = self.deeper(check);
        self.annotation_variables = outer;
        result
    }
}
