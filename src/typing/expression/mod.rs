//! Expressions, one typing rule at a time.
//!
//! Each rule is given the type that the context expects. One that builds a value (a tuple, a
//! constructor, a function) meets that expectation first and checks its parts against what comes
//! out; one that takes a value apart infers first and meets the expectation last.

mod application;
mod approximate;
mod binding;
mod case_scope;
mod cases;
mod coercion;
mod construct;
mod expansive;
mod for_classes;
mod function;
mod handler;
mod objects;
mod operator;
mod polymorphic;
mod record;
mod statement;

pub(super) use case_scope::KnownTypes;

pub(super) use binding::is_variable;

use super::error::{ExprError, Subject};
use super::tail_calls;
use super::tree::{Constant, Expr, ExprKind, Reference};
use super::{Because, Checker, Env, Error, Event, Reason, Result, Rule, format};
use crate::control::descend;
use crate::syntax::ast::{self, ExprKind as Written, Literal, LongName};
use crate::text::{Span, Spanned};
use crate::types::{Builtin, Clash, Instance, Shape, Type};

/// What the context wants of an expression.
#[derive(Clone, Copy)]
struct Expected {
    ty: Type,
    because: Option<Because>,
    inline_record: InlineRecord,
}

/// Whether a variable may be an inline record, which exists only inside its constructor.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InlineRecord {
    Rejected,
    Allowed,
    Required,
}

impl Expected {
    fn because(ty: Type, because: Because) -> Expected {
        Expected { because: Some(because), ..ty.into() }
    }
}

impl From<Type> for Expected {
    fn from(ty: Type) -> Expected {
        Expected { ty, because: None, inline_record: InlineRecord::Rejected }
    }
}

/// An expression being checked, with its context.
#[derive(Clone, Copy)]
struct Goal<'g> {
    env: &'g Env,
    expr: &'g ast::Expr,
    expected: Expected,
}

impl Goal<'_> {
    fn fail<T>(self, error: ExprError) -> Result<T> {
        Err(Error::new(self.expr.span, self.env, error))
    }

    fn typed(self, kind: ExprKind, ty: Type) -> Expr {
        Expr { kind, ty, span: self.expr.span }
    }

    /// For a part that gives the whole its value, like the body of a `let`.
    fn passed_on(self) -> Expected {
        Expected { inline_record: InlineRecord::Rejected, ..self.expected }
    }
}

impl Checker<'_> {
    /// The error for a constraint raised by the expression at `span`.
    pub(super) fn mismatch(
        &self,
        env: &Env,
        span: Span,
        subject: Subject,
        clash: Clash,
    ) -> Box<Error> {
        Error::new(span, env, ExprError::Mismatch { subject, clash, because: None })
    }

    pub(super) fn infer(&mut self, env: &Env, expr: &ast::Expr) -> Result<Expr> {
        self.check(env, expr, self.types.var().into())
    }

    fn check_builtin(
        &mut self,
        env: &Env,
        expr: &ast::Expr,
        ty: Builtin,
        because: Because,
    ) -> Result<Box<Expr>> {
        self.check(env, expr, Expected::because(self.types.builtin(ty), because)).map(Box::new)
    }

    fn check(&mut self, env: &Env, expr: &ast::Expr, expected: Expected) -> Result<Expr> {
        self.observe(|| Event::EnterExpr { expr, expected: expected.ty });
        let goal = Goal { env, expr, expected };
        let typed = descend(|| self.with_attributes(&expr.attributes, |this| this.rule(goal)))?;
        self.observe(|| Event::LeaveExpr { expr, ty: typed.ty });
        Ok(typed)
    }

    fn rule(&mut self, goal: Goal<'_>) -> Result<Expr> {
        match &goal.expr.kind {
            Written::Variable(name) => self.variable(goal, name),
            Written::Literal(literal) => self.literal(goal, literal),
            Written::Let { rec_flag, bindings, body } => {
                self.let_in(goal, *rec_flag, bindings, body)
            }
            Written::Function(function) => self.function(goal, function),
            Written::NewType(name, body) => self.new_type(goal, *name, body),
            Written::Apply { function, arguments, .. } => {
                self.application(goal, function, arguments)
            }
            Written::Match(scrutinee, cases) => self.match_with(goal, scrutinee, cases),
            Written::Try(body, handlers) => {
                self.with_effect_cases(goal, handlers, |this, arms| this.try_with(goal, body, arms))
            }
            Written::Tuple(parts) => self.tuple(goal, parts),
            Written::Construct(name, argument) => self.construct(goal, name, argument.as_deref()),
            Written::List(elements) => self.list(goal, elements),
            Written::Variant(tag, argument) => self.variant(goal, *tag, argument.as_deref()),
            Written::Record { fields, base } => self.record(goal, fields, base.as_deref()),
            Written::Field(record, name) => self.field(goal, record, name),
            Written::SetField(record, name, value) => self.set_field(goal, record, name, value),
            Written::Array(elements) => self.array(goal, elements),
            Written::If { condition, then_branch, else_branch } => {
                self.conditional(goal, condition, then_branch, else_branch.as_deref())
            }
            Written::Sequence(first, second) => self.sequence(goal, first, second),
            Written::While { condition, body } => self.while_loop(goal, condition, body),
            Written::For { index, from, to, direction, body } => {
                self.for_loop(goal, index, [from, to], *direction, body)
            }
            Written::Constraint(inner, written) => self.constraint(goal, inner, written),
            Written::Coerce { expr, from, to } => self.coerce(goal, expr, from.as_deref(), to),
            Written::Object(body) => self.object(goal, body),
            Written::New(class) => self.new_object(goal, class),
            Written::Send(receiver, name) => self.send(goal, receiver, *name),
            Written::CopySelf(fields) => self.copy_self(goal, fields),
            Written::SetInstanceVariable(name, value) => self.set_variable(goal, *name, value),
            Written::LetModule(name, module, body) => self
                .let_item(goal, body, |this, env| this.local_module(env, name, module).map(Some)),
            Written::LetException(written, body) => {
                self.let_item(goal, body, |this, env| this.local_exception(env, written).map(Some))
            }
            Written::Open(open, body) => {
                self.let_item(goal, body, |this, env| this.local_open(env, open))
            }
            Written::LetOperator { bindings, body } => self.let_operator(goal, bindings, body),
            Written::Assert(condition, span) => self.assert(goal, condition, *span),
            Written::Lazy(suspended) => self.lazy(goal, suspended),
            Written::Pack(module) => {
                let (module, ty) =
                    self.pack(goal.env, (module, goal.expr.span), goal.expected.ty)?;
                self.conclude(goal, ExprKind::Pack(Box::new(module)), ty, Rule::Annotation)
            }
            Written::Extension(node) => self.extension_node(goal, node),
            Written::Unreachable | Written::Hole => {
                Ok(goal.typed(ExprKind::Unreachable, self.types.instance(goal.expected.ty)))
            }
        }
    }

    /// Raises the constraint that the goal's expression, of type `found`, has the expected type.
    fn meet(&self, goal: Goal<'_>, found: Type, rule: Rule) -> Result<()> {
        self.meet_at(goal, goal.expr.span, found, rule)
    }

    fn meet_at(&self, goal: Goal<'_>, span: Span, found: Type, rule: Rule) -> Result<()> {
        let Expected { ty, because, .. } = goal.expected;
        self.constrain(found, ty, Reason { span, rule, because }).map_err(|clash| {
            let subject = Subject::of(goal.expr);
            Error::new(span, goal.env, ExprError::Mismatch { subject, clash, because })
        })
    }

    fn conclude(&self, goal: Goal<'_>, kind: ExprKind, ty: Type, rule: Rule) -> Result<Expr> {
        self.meet(goal, ty, rule)?;
        Ok(goal.typed(kind, ty))
    }

    /// (Var): a name has a fresh instance of its scheme.
    fn variable(&mut self, goal: Goal<'_>, name: &Spanned<LongName>) -> Result<Expr> {
        let is_inline =
            |ty| matches!(self.types.shape(ty), Shape::Constr(path, _) if path.is_inline_record());
        let (kind, scheme, ty) = self.instantiate_value(goal.env, name)?;
        self.tail_calls
            .expected
            .extend(tail_calls::expectation(goal.expr).map(|it| (goal.expr.span, it)));
        let kind = self.in_object(goal, kind)?;
        match (goal.expected.inline_record, is_inline(scheme)) {
            (InlineRecord::Rejected, true) => goal.fail(ExprError::InlineRecordEscapes),
            (InlineRecord::Required, false)
                if !is_inline(self.types.expand_head(goal.expected.ty))
                    || self.types.is_var(ty) =>
            {
                goal.fail(ExprError::InlineRecordEscapes)
            }
            _ => self.conclude(goal, kind, ty, Rule::Variable),
        }
    }

    /// The value, its scheme and an instance.
    fn instantiate_value(
        &mut self,
        env: &Env,
        name: &Spanned<LongName>,
    ) -> Result<(ExprKind, Type, Type)> {
        let (reference, value) = self.lookup_value(env, name)?;
        let mut copier = Instance::new(self.types);
        let scheme = match reference {
            Reference::Bound(ident) => self.known_type(ident, value.ty),
            Reference::Member(..) => value.ty,
        };
        let instance = copier.copy(scheme);
        let (span, binder, variables) = (name.span, value.span, copier.variables());
        self.observe(|| Event::Instantiate {
            name: name.value.last(),
            span,
            binder,
            scheme,
            instance,
            variables,
        });
        Ok((
            value.primitive.map_or(ExprKind::Variable(reference), ExprKind::Primitive),
            scheme,
            instance,
        ))
    }

    /// A string is a format where one is expected.
    fn literal(&mut self, goal: Goal<'_>, literal: &Literal) -> Result<Expr> {
        let (env, span) = (goal.env, goal.expr.span);
        if let Literal::String(text) = literal
            && let ty = self.types.instance(goal.expected.ty)
            && let Some(parameters) = format::parameters(self.types, ty)
        {
            let constant = self.format(env, text, parameters, span)?;
            return Ok(goal.typed(ExprKind::Constant(constant), ty));
        }
        let (constant, ty) = self.constant(env, literal, span)?;
        self.conclude(goal, ExprKind::Constant(constant), ty, Rule::Constant)
    }

    fn format(
        &self,
        env: &Env,
        text: &[u8],
        parameters: [Type; 6],
        span: Span,
    ) -> Result<Constant> {
        let types = self.types;
        let literal = format::Literal::parse(text).map_err(|error| Error::new(span, env, error))?;
        // An observer sees the format's whole type as one constraint.
        if self.observer.is_some() {
            let (own, path) = (parameters.map(|_| types.var()), format::basic_path("format6"));
            let [found, expected] =
                [own, parameters].map(|parameters| types.constr(path, &parameters));
            if literal.fit(types, own).is_ok() {
                // On a clash, the elements are fitted one by one below, to find OCaml's message.
                let _ = types.commit_if_ok(|| {
                    self.constrain(found, expected, Reason::new(span, Rule::Constant))
                });
            }
        }
        literal.fit(types, parameters).map_err(|misfit| {
            self.mismatch(
                env,
                span,
                misfit.name().map_or(Subject::SomeConstructor, Subject::Constructor),
                misfit.clash,
            )
        })?;
        Ok(literal.constant())
    }

    /// (If): the condition is a `bool`, and both branches have the type of the whole.
    fn conditional(
        &mut self,
        goal: Goal<'_>,
        condition: &ast::Expr,
        then_branch: &ast::Expr,
        else_branch: Option<&ast::Expr>,
    ) -> Result<Expr> {
        let env = goal.env;
        let condition = self.check_builtin(env, condition, Builtin::Bool, Because::IfCondition)?;
        let Some(else_branch) = else_branch else {
            let then_branch =
                self.check_builtin(env, then_branch, Builtin::Unit, Because::IfWithoutElse)?;
            let ty = then_branch.ty;
            return self.conclude(
                goal,
                ExprKind::If { condition, then_branch, else_branch: None },
                ty,
                Rule::Branches,
            );
        };
        let then_branch = Box::new(self.check(env, then_branch, goal.passed_on())?);
        let else_branch = Some(Box::new(self.check(env, else_branch, goal.passed_on())?));
        let ty = then_branch.ty;
        Ok(goal.typed(ExprKind::If { condition, then_branch, else_branch }, ty))
    }

    /// What `enter` declares is younger than the expected type, which therefore cannot mention it.
    fn let_item(
        &mut self,
        goal: Goal<'_>,
        body: &ast::Expr,
        enter: impl FnOnce(&mut Self, &mut Env) -> Result<Option<super::tree::StructureItem>>,
    ) -> Result<Expr> {
        let expected = Expected { ty: self.types.instance(goal.expected.ty), ..goal.passed_on() };
        let (item, mut body) = self.deeper(|this| {
            let mut env = goal.env.clone();
            Ok::<_, Box<Error>>((enter(this, &mut env)?, this.check(&env, body, expected)?))
        })?;
        Ok(match item {
            Some(item) => {
                goal.typed(ExprKind::LetItem(Box::new(item), Box::new(body)), expected.ty)
            }
            // `Match_failure` names the place of the match itself.
            None if matches!(body.kind, ExprKind::Match { .. }) => body,
            None => goal.typed(body.take_kind(), expected.ty),
        })
    }
}
