//! The parts of a class that are checked as they are in an expression.

use std::slice;

use super::binding::Visibility;
use crate::syntax::ast::{self, BindingConstraint, ParameterKind};
use crate::text::Span;
use crate::types::{Builtin, Ident, Label, Level, Type};
use crate::typing::coverage::Clause;
use crate::typing::pattern::{Bound, Place};
use crate::typing::tree::{
    Binding, Expr, ExprKind, Function, FunctionBody, Parameter, Pattern, PatternKind, RecFlag,
};
use crate::typing::{Checker, Env, Result};

impl Checker<'_> {
    /// The value of an instance variable.
    pub(in crate::typing) fn initial_value(&mut self, env: &Env, expr: &ast::Expr) -> Result<Expr> {
        self.infer(env, expr)
    }

    pub(in crate::typing) fn initializer(&mut self, env: &Env, expr: &ast::Expr) -> Result<Expr> {
        self.check(env, expr, self.types.builtin(Builtin::Unit).into())
    }

    /// The type that a method is declared with.
    pub(in crate::typing) fn method_annotation(
        &mut self,
        env: &Env,
        annotation: &BindingConstraint,
    ) -> Result<Type> {
        let ty = match annotation {
            BindingConstraint::Type(ty) | BindingConstraint::Coerce { to: ty, .. } => {
                self.annotation(env, ty)?
            }
            BindingConstraint::LocallyAbstract(names, ty) => {
                self.universal_annotation(env, names, ty)?
            }
        };
        Ok(self.types.as_method(self.types.instance(ty)))
    }

    /// The outline of a method's type, so that the methods before it can pass it labels.
    pub(in crate::typing) fn method_outline(
        &mut self,
        env: &Env,
        body: &ast::Expr,
    ) -> Result<Type> {
        self.approximate(env, body)
    }

    /// Adds the parameter's variables to `env`, and gives its label and type.
    pub(in crate::typing) fn class_parameter(
        &mut self,
        env: &mut Env,
        written: &ast::Parameter,
    ) -> Result<Option<(Parameter, (Label, Type))>> {
        let ParameterKind::Value { label, default, pattern } = &written.kind else {
            return Ok(None);
        };
        let label = Label::from(*label);
        let ty = self.parameter_type(label);
        let content = if default.is_some() { self.option_content(ty) } else { ty };
        let mut bound = Bound::for_let(Place::ClassArguments, None);
        let pattern = self.pattern(env, pattern, content, &mut bound)?;
        let tags = self.settle_variants(slice::from_ref(&pattern));
        self.matched_tags.extend(tags);
        let default = default.as_ref().map(|it| self.check(env, it, content.into())).transpose()?;
        self.check_partial(
            &[Clause { pattern: &pattern, guard: None, refutation: false }],
            pattern.span,
        );
        for variable in bound.take() {
            self.bind_variables(env, &[variable]);
            self.watch_usage(&[variable], variable.binder);
        }
        Ok(Some((Parameter { default, pattern, span: written.span }, (label, ty))))
    }

    /// What is passed for a parameter of a class: `given` with its label, or else a default.
    pub(in crate::typing) fn class_argument(
        &mut self,
        env: &Env,
        (label, ty): (Label, Type),
        given: Option<(Label, &ast::Expr)>,
    ) -> Result<Expr> {
        match given {
            None => Ok(self.option(None, ty, Span::NONE)),
            Some((written, value)) if label.is_optional() && !written.is_optional() => {
                let content = self.argument(env, value, self.option_content(ty).into())?;
                Ok(self.option(Some(content), ty, value.span))
            }
            Some((_, value)) => self.argument(env, value, ty.into()),
        }
    }

    /// Adds the names of a `let` in a class to `env`. One that all the class's objects share is
    /// outside the class's type parameters, at the level `shared`.
    pub(in crate::typing) fn class_bindings(
        &mut self,
        env: &mut Env,
        rec_flag: RecFlag,
        written: &[ast::Binding],
        shared: Option<Level>,
    ) -> Result<Vec<Binding>> {
        let types = self.types;
        let (bindings, groups) = self.bindings(env, rec_flag, written, Visibility::InClass)?;
        self.check_recursion(env, rec_flag, &bindings)?;
        for binding in bindings.iter().filter(|binding| binding.expansive.is_some()) {
            shared.inspect(|&level| {
                types.at_level(level, || types.restrict_to_covariant(binding.pattern.ty))
            });
        }
        groups.iter().for_each(|variables| self.bind_variables(env, variables));
        Ok(bindings)
    }

    /// `fun first -> body`, where `first` has the type `ty`. A body that is a function takes all
    /// its parameters at once with that one.
    pub(in crate::typing) fn taking(&self, first: Ident, ty: Type, mut body: Expr) -> Expr {
        let (span, whole) = (body.span, self.types.arrow(Label::None, ty, body.ty));
        let pattern = Pattern { kind: PatternKind::Variable(first), ty, span };
        let mut function = match body.take_kind() {
            ExprKind::Function(function) => function,
            kind => {
                body.kind = kind;
                Box::new(Function { parameters: Vec::new(), body: FunctionBody::Expr(body) })
            }
        };
        function.parameters.insert(0, Parameter { default: None, pattern, span });
        Expr { kind: ExprKind::Function(function), ty: whole, span }
    }
}
