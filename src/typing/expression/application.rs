//! (App): what is applied has an arrow type, and each argument has the type of its parameter.
//!
//! Arguments are first paired with parameters, by label, and only then checked, in the order of
//! the parameters. So "too many arguments" comes before any complaint about one of them.

use std::collections::VecDeque;

use super::statement::Discard;
use super::{Expected, Goal};
use crate::syntax::ast::{self, ExprKind as Written};
use crate::text::{Span, Symbol};
use crate::types::{Arrow, Builtin, Ident, Label, Shape, Type};
use crate::typing::error::{ExprError, Subject};
use crate::typing::tree::{
    Binding, Expr, ExprKind, Function, FunctionBody, Parameter, Pattern, PatternKind, RecFlag,
    Reference,
};
use crate::typing::{Checker, Env, Error, Reason, Result, Rule, Warning};

/// An argument as written.
type Given<'e> = (Label, &'e ast::Expr);

/// What a parameter receives.
enum Passed<'e> {
    Argument(&'e ast::Expr),
    /// `~x:e` for the parameter `?x`.
    Wrapped(&'e ast::Expr),
    /// An argument to a function whose type was not known.
    Guessed(&'e ast::Expr),
    /// An optional parameter that a later argument has skipped.
    Default,
    /// The result of the application still takes this parameter.
    Omitted,
}

/// The arguments of one application, paired with the parameters so far.
struct Pairing<'e> {
    function: &'e ast::Expr,
    whole: Type,
    given: VecDeque<Given<'e>>,
    paired: Vec<(Arrow, Passed<'e>)>,
    /// The function's type after the paired parameters.
    rest: Type,
}

impl Checker<'_> {
    pub(super) fn application(
        &mut self,
        goal: Goal<'_>,
        function: &ast::Expr,
        arguments: &[ast::Argument],
    ) -> Result<Expr> {
        let (types, env) = (self.types, goal.env);
        let given = arguments.iter().map(|argument| (argument.label.into(), &argument.value));
        let (function, given) = self.through_pipe(env, function, given.collect());
        // One level deeper, a result that is nothing but a fresh variable stands out.
        let callee = self.deeper(|this| this.infer(env, function))?;
        let mut pairing =
            Pairing { function, whole: callee.ty, given, paired: Vec::new(), rest: callee.ty };
        self.pair_known(&mut pairing);
        if !pairing.given.is_empty()
            && self.never_returns(&pairing)
            && !is_primitive(&callee, "%identity")
        {
            for (_, extra) in &pairing.given {
                self.warn(extra.span, Warning::IgnoredExtraArgument);
            }
        }
        self.keep_at_level(callee.ty);
        self.pair_guessed(env, &mut pairing)?;

        let result = self.result_type(&pairing, |passed| matches!(passed, Passed::Omitted));
        let mut arguments = Vec::with_capacity(pairing.paired.len());
        for (arrow, passed) in &pairing.paired {
            arguments.push(self.pass(env, arrow, passed)?);
        }
        if let ([(arrow, Passed::Argument(ignored))], true) =
            (&pairing.paired[..], is_primitive(&callee, "%ignore"))
        {
            self.check_discarded(ignored, arrow.parameter, Discard::Explicit);
        }
        let ty = types.instance(result);
        self.conclude(
            goal,
            ExprKind::Apply { function: Box::new(callee), arguments },
            ty,
            Rule::Application,
        )
    }

    /// Checks `expr` where a function without labels may be expected. If it has leading optional
    /// parameters, they get their defaults.
    pub(super) fn argument(
        &mut self,
        env: &Env,
        expr: &ast::Expr,
        expected: Expected,
    ) -> Result<Expr> {
        let types = self.types;
        let wanted = match types.head(expected.ty) {
            Shape::Arrow(arrow) if arrow.label == Label::None && is_inferred(expr) => arrow,
            _ => return self.check(env, expr, expected),
        };
        let function = self.infer(env, expr)?;
        let (mut defaults, mut rest) = (Vec::new(), function.ty);
        while let Shape::Arrow(arrow) = types.head(rest)
            && arrow.label.is_optional()
        {
            defaults.push(Some(self.option(None, arrow.parameter, expr.span)));
            rest = arrow.result;
        }
        let erases = !defaults.is_empty()
            && match types.head(rest) {
                Shape::Arrow(arrow) if arrow.label == Label::None => {
                    self.has_no_labels(arrow.result) || self.has_no_labels(wanted.result)
                }
                Shape::Var(_) => self.has_no_labels(wanted.result),
                _ => false,
            };
        let goal = Goal { env, expr, expected };
        self.meet(goal, if erases { rest } else { function.ty }, Rule::Argument)?;
        if erases {
            let mut labels = self.labels(function.ty).0;
            labels.truncate(defaults.len());
            self.warn(expr.span, Warning::EliminatedOptionals(labels));
        }
        Ok(if erases { with_defaults(function, defaults, rest, wanted) } else { function })
    }

    /// The labels of the parameters of `ty`, and whether more could follow.
    pub(super) fn labels(&self, mut ty: Type) -> (Vec<Label>, bool) {
        if self.types.has_equations() {
            // A look at its labels must not make the type ambivalent.
            ty = self.types.known_structure(ty);
        }
        let (mut labels, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        loop {
            match self.types.head(ty) {
                Shape::Arrow(arrow)
                    if !self.types.rectypes()
                        || seen.insert(self.types.find(ty)) && seen.len() < 1000 =>
                {
                    labels.push(arrow.label);
                    ty = arrow.result;
                }
                result => return (labels, matches!(result, Shape::Var(_))),
            }
        }
    }

    /// Brings a type that was inferred one level deeper back to this one, ungeneralised.
    pub(in crate::typing) fn keep_at_level(&self, ty: Type) {
        // This cannot fail. The type was unified with a variable of the deeper level, and that
        // would have refused any type constructor declared further in.
        let _ = self.types.lower(ty, self.types.level());
    }

    fn has_no_labels(&self, ty: Type) -> bool {
        let (labels, open) = self.labels(ty);
        !open && labels.iter().all(|&label| label == Label::None)
    }

    /// `x |> f` and `f @@ x` are checked as `f x`.
    fn through_pipe<'e>(
        &mut self,
        env: &Env,
        function: &'e ast::Expr,
        given: VecDeque<Given<'e>>,
    ) -> (&'e ast::Expr, VecDeque<Given<'e>>) {
        if let Written::Variable(name) = &function.kind
            && matches!(name.value.last().as_str(), "|>" | "@@")
            && let ([(Label::None, left), (Label::None, right)], []) = given.as_slices()
            && let Ok((_, value)) = self.lookup_value(env, name)
        {
            match value.primitive.map(|primitive| primitive.name.as_str()) {
                Some("%revapply") if is_inferred(right) => {
                    return (right, [(Label::None, *left)].into());
                }
                Some("%apply") => return (left, [(Label::None, *right)].into()),
                _ => {}
            }
        }
        (function, given)
    }

    /// A call that gives every argument may leave out all the labels.
    fn omits_labels(&mut self, pairing: &Pairing<'_>) -> bool {
        if pairing.given.iter().any(|(label, _)| *label != Label::None) {
            return false;
        }
        let (mut labels, open) = self.labels(pairing.whole);
        labels.retain(|label| !label.is_optional());
        let names: Vec<Symbol> = labels.iter().filter_map(|label| label.name()).collect();
        let omits = !open && labels.len() == pairing.given.len() && !names.is_empty();
        if omits {
            self.warn(pairing.function.span, Warning::LabelsOmitted(names));
        }
        omits
    }

    /// Pairs arguments with the parameters that the function is known to have.
    fn pair_known(&mut self, pairing: &mut Pairing<'_>) {
        let by_position = self.omits_labels(pairing);
        while !pairing.given.is_empty()
            && let Shape::Arrow(arrow) = self.types.head(pairing.rest)
            && !arrow.guessed
        {
            let optional = arrow.label.is_optional();
            let position = match by_position {
                true => (!optional).then_some(0),
                false => {
                    pairing.given.iter().position(|(label, _)| label.name() == arrow.label.name())
                }
            };
            let passed = match position.and_then(|position| pairing.given.remove(position)) {
                Some((label, value)) if optional && !label.is_optional() => Passed::Wrapped(value),
                Some((label, value)) => {
                    if let (Label::Optional(name), false) = (label, optional) {
                        self.warn(value.span, Warning::NonOptionalLabel(name));
                    }
                    Passed::Argument(value)
                }
                None if optional && pairing.given.iter().any(|it| it.0 == Label::None) => {
                    Passed::Default
                }
                None => Passed::Omitted,
            };
            pairing.paired.push((arrow, passed));
            pairing.rest = arrow.result;
            if self.types.rectypes() && pairing.paired.len() > 10_000 {
                return;
            }
        }
    }

    /// As in `raise Exit 1`: no argument has any say in the result.
    fn never_returns(&self, pairing: &Pairing<'_>) -> bool {
        let (types, result) = (self.types, self.types.expand_head(pairing.rest));
        types.is_var(result)
            && types.level_of(result) > types.level()
            && !pairing.paired.iter().any(|(arrow, _)| types.contains(arrow.parameter, result))
    }

    /// Each remaining argument adds an arrow to the function's type.
    fn pair_guessed(&mut self, env: &Env, pairing: &mut Pairing<'_>) -> Result<()> {
        let types = self.types;
        while let Some((label, value)) = pairing.given.pop_front() {
            let arrow = match types.head(pairing.rest) {
                Shape::Arrow(arrow) if arrow.label == label => arrow,
                Shape::Var(_) => {
                    let arrow = Arrow {
                        label,
                        parameter: self.parameter_type(label),
                        result: types.var(),
                        guessed: true,
                    };
                    let span = pairing.function.span;
                    self.constrain(
                        pairing.rest,
                        types.make(Shape::Arrow(arrow)),
                        Reason::new(span, Rule::Callee),
                    )
                    .map_err(|clash| self.mismatch(env, span, Subject::Expression, clash))?;
                    arrow
                }
                _ => return Err(self.cannot_apply(env, pairing, (label, value))),
            };
            pairing.paired.push((arrow, Passed::Guessed(value)));
            pairing.rest = arrow.result;
        }
        Ok(())
    }

    /// A fresh type for a parameter with this label.
    pub(super) fn parameter_type(&self, label: Label) -> Type {
        let fresh = self.types.var();
        if label.is_optional() { self.types.builtin_of(Builtin::Option, fresh) } else { fresh }
    }

    fn cannot_apply(
        &self,
        env: &Env,
        pairing: &Pairing<'_>,
        (label, extra): Given<'_>,
    ) -> Box<Error> {
        let (types, function) = (self.types, pairing.function);
        let remaining =
            self.result_type(pairing, |passed| matches!(passed, Passed::Omitted | Passed::Default));
        if matches!(types.head(remaining), Shape::Arrow(_)) {
            let (labels, open) = self.labels(pairing.rest);
            return match open || labels.contains(&label) {
                true => Error::new(function.span, env, ExprError::LabelOrder),
                false => Error::new(
                    extra.span,
                    env,
                    ExprError::ArgumentLabel { label, function: remaining },
                ),
            };
        }
        let ty = types.expand_head(pairing.whole);
        if !matches!(types.shape(ty), Shape::Arrow(_)) {
            return Error::new(function.span, env, ExprError::NotApplicable(ty));
        }
        let written = pairing.paired.iter().filter_map(|(_, passed)| match passed {
            Passed::Argument(value) | Passed::Wrapped(value) | Passed::Guessed(value) => {
                Some(value.span)
            }
            Passed::Default | Passed::Omitted => None,
        });
        let error = ExprError::TooManyArguments {
            function: Subject::of(function),
            ty,
            returns_unit: types.as_builtin(pairing.rest) == Some(Builtin::Unit),
            previous: written
                .rev()
                .find(|span| span.end <= extra.span.start)
                .unwrap_or(function.span),
            extra: extra.span,
        };
        Error::new(function.span.to(extra.span), env, error)
    }

    /// The rest of the function's type, behind an arrow for each parameter that `is_awaited`.
    fn result_type(&self, pairing: &Pairing<'_>, is_awaited: fn(&Passed<'_>) -> bool) -> Type {
        let awaited = pairing.paired.iter().filter(|(_, passed)| is_awaited(passed));
        awaited.rfold(pairing.rest, |result, (arrow, _)| {
            self.types.arrow(arrow.label, arrow.parameter, result)
        })
    }

    fn pass(&mut self, env: &Env, arrow: &Arrow, passed: &Passed<'_>) -> Result<Option<Expr>> {
        let ty = arrow.parameter;
        Ok(Some(match *passed {
            Passed::Argument(value) => self.argument(env, value, ty.into())?,
            Passed::Guessed(value) => self.check(env, value, ty.into())?,
            Passed::Wrapped(value) => {
                let content = self.argument(env, value, self.option_content(ty).into())?;
                self.option(Some(content), ty, value.span)
            }
            Passed::Default => self.option(None, ty, Span::NONE),
            Passed::Omitted => return Ok(None),
        }))
    }

    /// What an optional parameter of type `ty` holds.
    pub(super) fn option_content(&self, ty: Type) -> Type {
        match self.types.head(ty) {
            Shape::Constr(_, arguments) if let [content] = arguments[..] => content,
            _ => ty,
        }
    }

    pub(super) fn option(&self, content: Option<Expr>, ty: Type, span: Span) -> Expr {
        let constructors = &self.types.members(Builtin::Option.path()).constructors;
        let constructor = constructors[usize::from(content.is_some())].clone();
        Expr { kind: ExprKind::Construct(constructor, Vec::from_iter(content)), ty, span }
    }
}

fn is_primitive(function: &Expr, name: &str) -> bool {
    matches!(function.kind, ExprKind::Primitive(primitive) if primitive.name == name)
}

/// Whether the type of `expr` comes from within it, so that nothing is lost by inferring it.
fn is_inferred(mut expr: &ast::Expr) -> bool {
    loop {
        expr = match &expr.kind {
            Written::Variable(_)
            | Written::Apply { .. }
            | Written::Field(..)
            | Written::Send(..)
            | Written::New(_) => return true,
            Written::Constraint(..) | Written::Coerce { .. } => return true,
            Written::Sequence(_, last) | Written::Open(_, last) => last,
            Written::If { then_branch, else_branch: Some(else_branch), .. }
                if crate::control::descend(|| is_inferred(then_branch)) =>
            {
                else_branch
            }
            _ => return false,
        };
    }
}

/// `let f = function in fun x -> f None … None x`, of type `ty`.
fn with_defaults(function: Expr, mut arguments: Vec<Option<Expr>>, ty: Type, arrow: Arrow) -> Expr {
    let span = function.span;
    let (binding, callee) = Binding::of(function);
    let (pattern, argument) = Pattern::fresh(arrow.parameter, span);
    arguments.push(Some(argument));
    let call = Expr {
        kind: ExprKind::Apply { function: Box::new(callee), arguments },
        ty: arrow.result,
        span,
    };
    let parameter = Parameter { default: None, pattern, span };
    let wrapper = Function { parameters: vec![parameter], body: FunctionBody::Expr(call) };
    binding.around(Expr { kind: ExprKind::Function(Box::new(wrapper)), ty, span })
}

impl Pattern {
    /// A variable that the program cannot name, and a use of it.
    fn fresh(ty: Type, span: Span) -> (Pattern, Expr) {
        let ident = Ident::new("*value*".into());
        let variable = Expr { kind: ExprKind::Variable(Reference::Bound(ident)), ty, span };
        (Pattern { kind: PatternKind::Variable(ident), ty, span }, variable)
    }
}

impl Binding {
    /// A binding of `value` to a fresh variable, and a use of that.
    pub(super) fn of(value: Expr) -> (Binding, Expr) {
        let (pattern, variable) = Pattern::fresh(value.ty, value.span);
        let expansive = value.expansive_part();
        (Binding { pattern, value, expansive, twin: None }, variable)
    }

    pub(super) fn around(self, body: Expr) -> Expr {
        let (ty, span) = (body.ty, body.span);
        Expr {
            kind: ExprKind::Let {
                rec_flag: RecFlag::Nonrecursive,
                bindings: vec![self],
                body: Box::new(body),
            },
            ty,
            span,
        }
    }
}
