//! (Let): the only rule that generalises.
//!
//! The right-hand side is checked one level deeper. What is still that deep afterwards is free
//! nowhere in the environment, and is quantified, unless the value restriction keeps it back.

use std::slice;

use super::cases::Arm;
use super::polymorphic::Opened;
use super::statement::Discard;
use super::{Expected, Goal};
use crate::syntax::ast::{
    self, BindingConstraint, ExprKind as Written, PatternKind as WrittenPattern,
};
use crate::text::Span;
use crate::types::{DeclarationId, Item, ItemKind, Shape, Type, ValueDecl};
use crate::typing::coverage::Clause;
use crate::typing::error::{ExprError, Universal};
use crate::typing::pattern::{Accepts, Bound, Place, Variable};
use crate::typing::tail_calls::Position;
use crate::typing::tree::{Binding, Expr, ExprKind, Pattern, RecFlag};
use crate::typing::usage::{Binder, Watched};
use crate::typing::{Checker, Defined, Env, Error, Event, Result, Rule, Warning, recursion};

/// The left side of a binding, which is checked before any right side.
struct Head {
    pattern: Pattern,
    variables: Vec<Variable>,
    /// What the right side must have: a `Poly` after `: 'a. t` or `: type a. t`.
    ty: Type,
}

/// The right side of a binding, with the instance of its annotation if that is polymorphic.
type Value = (Expr, Option<Opened>);

/// Who can use the names of a `let`. Only a local name is known to be unused.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visibility {
    Local,
    InClass,
    Exported,
}

impl Checker<'_> {
    /// A `let` of a structure. Its names are added to `env`, and returned.
    pub fn toplevel_let(
        &mut self,
        env: &mut Env,
        rec_flag: RecFlag,
        written: &[ast::Binding],
    ) -> Result<(Vec<Binding>, Vec<Item>)> {
        let span = written[0].span.to(written[written.len() - 1].span);
        let check = |this: &mut Self| this.bindings(env, rec_flag, written, Visibility::Exported);
        let (bindings, groups) =
            self.logged(env, span, check, |(bindings, groups)| defined(bindings, groups))?;
        self.check_recursion(env, rec_flag, &bindings)?;
        let mut items = Vec::new();
        for (variables, binding) in groups.into_iter().zip(written) {
            for Variable { ident, ty, span, .. } in variables {
                self.observe(|| Event::Bind { ident, span, ty });
                let value = ValueDecl {
                    doc: binding.doc.unwrap_or_default(),
                    is_printer: binding.attributes.iter().any(|it| it.is("toplevel_printer")),
                    ..ValueDecl::new(ty, span)
                };
                items.push(Item { ident, kind: ItemKind::Value(value), span });
            }
        }
        items.iter().for_each(|item| env.add_item(self.types, item));
        written.iter().for_each(|binding| self.check_tail_calls(&binding.value, Position::Inner));
        Ok((bindings, items))
    }

    /// An expression on its own. Its type is generalised, as if it were bound.
    pub fn toplevel_expression(&mut self, env: &Env, expr: &ast::Expr) -> Result<Expr> {
        let mut typed =
            self.logged(env, expr.span, |this| this.infer_scheme(env, expr), |_| Vec::new())?;
        self.check_tail_calls(expr, Position::Tail);
        // A lone name shows its scheme with the variable names that it was given.
        if let Written::Variable(name) = &expr.kind {
            typed.ty = self.lookup_value(env, name)?.1.ty;
        }
        Ok(typed)
    }

    pub(super) fn infer_scheme(&mut self, env: &Env, expr: &ast::Expr) -> Result<Expr> {
        let typed = self.deeper(|this| this.infer(env, expr))?;
        self.restrict(&typed, typed.ty);
        self.generalize(typed.span, typed.ty);
        Ok(typed)
    }

    pub(super) fn let_in(
        &mut self,
        goal: Goal<'_>,
        rec_flag: RecFlag,
        written: &[ast::Binding],
        body: &ast::Expr,
    ) -> Result<Expr> {
        if let Some(binding) = as_match(rec_flag, written) {
            let annotated = annotated_sides(binding);
            let (pattern, value) =
                annotated.as_ref().map_or((&binding.pattern, &binding.value), |it| (&it.0, &it.1));
            return self.match_arms(
                goal,
                value,
                &[Arm { pattern, guard: None, body }],
                Accepts::Values,
            );
        }
        if written.iter().any(|binding| unpacks(&binding.pattern)) {
            // The modules are younger than the expected type, which therefore cannot mention them.
            let ty = self.types.instance(goal.expected.ty);
            let goal = Goal { expected: Expected { ty, ..goal.expected }, ..goal };
            let mut typed = self.deeper(|this| this.plain_let(goal, rec_flag, written, body))?;
            typed.ty = ty;
            return Ok(typed);
        }
        self.plain_let(goal, rec_flag, written, body)
    }

    fn plain_let(
        &mut self,
        goal: Goal<'_>,
        rec_flag: RecFlag,
        written: &[ast::Binding],
        body: &ast::Expr,
    ) -> Result<Expr> {
        let (bindings, groups) = self.bindings(goal.env, rec_flag, written, Visibility::Local)?;
        let mut env = goal.env.clone();
        groups.iter().for_each(|variables| self.bind_variables(&mut env, variables));
        groups.iter().try_for_each(|variables| self.bind_modules(&mut env, variables))?;
        let body = Box::new(self.check(&env, body, goal.passed_on())?);
        self.check_recursion(goal.env, rec_flag, &bindings)?;
        let ty = body.ty;
        Ok(goal.typed(ExprKind::Let { rec_flag, bindings, body }, ty))
    }

    /// The typed bindings, and the variables of each.
    pub(super) fn bindings(
        &mut self,
        env: &Env,
        rec_flag: RecFlag,
        written: &[ast::Binding],
        visibility: Visibility,
    ) -> Result<(Vec<Binding>, Vec<Vec<Variable>>)> {
        let place = match (visibility, rec_flag, written) {
            (Visibility::Exported, ..) => Place::Toplevel,
            (Visibility::InClass, ..) => Place::ClassDefinition,
            (_, RecFlag::Recursive, _) => Place::Recursive,
            (_, _, [_]) => Place::WithAttributes,
            _ => Place::Group,
        };
        let (heads, values) = self.deeper(|this| {
            let heads = this.heads(env, rec_flag, written, place)?;
            for (head, binding) in heads.iter().zip(written) {
                this.declared_variables(&head.variables, &binding.attributes, visibility);
                if visibility != Visibility::InClass {
                    this.declare_twin(&head.variables, binding);
                }
            }
            let values = match rec_flag {
                RecFlag::Recursive => this.recursive_values(env, &heads, written),
                RecFlag::Nonrecursive => this.plain_values(env, &heads, written),
            };
            values.map(|values| (heads, values))
        })?;
        let (mut bindings, mut groups, mut annotations) = (Vec::new(), Vec::new(), Vec::new());
        for ((Head { pattern, variables, .. }, (mut value, opened)), binding) in
            heads.into_iter().zip(values).zip(written)
        {
            let clause = [Clause { pattern: &pattern, guard: None, refutation: false }];
            self.with_settings_of(&binding.attributes, |this| {
                this.check_partial(&clause, pattern.span)
            });
            let expansive = self.restrict(&value, pattern.ty);
            opened.iter().for_each(|opened| self.restrict_opened(&value, opened));
            let twin = self.with_settings_of(&binding.attributes, |this| {
                this.mark_results(env, &variables, &mut value)
            })?;
            bindings.push(Binding { pattern, value, expansive, twin });
            groups.push(variables);
            annotations.push(opened);
        }
        for (typed, opened) in bindings.iter().zip(annotations) {
            opened.map_or(Ok(()), |opened| self.check_still_free(env, &typed.value, opened))?;
        }
        for ((typed, variables), binding) in bindings.iter().zip(&groups).zip(written) {
            variables.iter().for_each(|variable| self.types.generalize(variable.ty));
            self.generalize(typed.value.span, typed.pattern.ty);
            if binding.constraint.is_some() {
                // In `'a. 'a -> 'b`, all but `'b` was generic from the start.
                self.types.walk(&[typed.pattern.ty], |node, _| {
                    self.types.generalize(node);
                    true
                });
            }
            if matches!(binding.pattern.kind, WrittenPattern::Any) && binding.constraint.is_none() {
                self.with_settings_of(&binding.attributes, |this| {
                    this.check_discarded(&binding.value, typed.value.ty, Discard::Explicit)
                });
            }
        }
        if let Some(binding) =
            written.iter().find(|it| rec_flag.is_recursive() && !is_variable(&it.pattern))
        {
            return Err(Error::new(binding.pattern.span, env, ExprError::RecursivePattern));
        }
        Ok((bindings, groups))
    }

    fn declared_variables(
        &mut self,
        variables: &[Variable],
        attributes: &[ast::Attribute],
        visibility: Visibility,
    ) {
        self.with_settings_of(attributes, |this| match visibility {
            Visibility::Exported => {
                variables.iter().for_each(|it| this.watch(Watched::Value, it.id(), it.span))
            }
            _ => this.watch_usage(variables, Binder::LetOrAs),
        })
    }

    /// Applies the value restriction to `ty`, and returns the part of `value` that called for it.
    fn restrict(&self, value: &Expr, ty: Type) -> Option<Span> {
        let expansive = value.expansive_part();
        self.observe(|| Event::Generalizing { span: value.span, ty, expansive });
        expansive.inspect(|_| self.types.restrict_to_covariant(ty))
    }

    fn generalize(&self, span: Span, ty: Type) {
        self.types.generalize(ty);
        self.observe(|| Event::Generalized { span, ty });
    }

    fn heads(
        &mut self,
        env: &Env,
        rec_flag: RecFlag,
        written: &[ast::Binding],
        place: Place,
    ) -> Result<Vec<Head>> {
        let has_body = !matches!(place, Place::Toplevel | Place::ClassDefinition);
        let mut bound = Bound::for_let(place, has_body.then(|| self.types.level() - 1));
        let mut heads = Vec::new();
        for binding in written {
            heads.push(self.with_attributes(&binding.attributes, |this| {
                this.head(env, binding, &mut bound)
            })?);
        }
        for (head, binding) in heads.iter().zip(written) {
            if rec_flag.is_recursive() && binding.constraint.is_none() {
                let outline = self.approximate(env, &binding.value)?;
                self.meet_pattern(env, head.pattern.span, head.ty, outline, Rule::Recursion)?;
            }
            self.settle_variants(slice::from_ref(&head.pattern));
        }
        Ok(heads)
    }

    fn head(&mut self, env: &Env, binding: &ast::Binding, bound: &mut Bound) -> Result<Head> {
        let types = self.types;
        let ty = match &binding.constraint {
            None => types.var(),
            Some(BindingConstraint::Type(ty) | BindingConstraint::Coerce { to: ty, .. }) => {
                self.annotation(env, ty)?
            }
            Some(BindingConstraint::LocallyAbstract(names, ty)) => {
                self.universal_annotation(env, names, ty)?
            }
        };
        let is_polymorphic = matches!(types.shape(ty), Shape::Poly(..));
        let expected = if is_polymorphic { types.var() } else { ty };
        let mut pattern = self.pattern(env, &binding.pattern, expected, bound)?;
        let mut variables = bound.take();
        if is_polymorphic {
            // The scheme is known, so even a recursive use may take its own instance.
            pattern.ty = types.deeper(|| types.open_poly(types.instance(ty)).1);
            types.generalize(pattern.ty);
            variables.iter_mut().for_each(|variable| variable.ty = pattern.ty);
        }
        let ty = if binding.constraint.is_some() { ty } else { pattern.ty };
        Ok(Head { pattern, variables, ty })
    }

    fn plain_values(
        &mut self,
        env: &Env,
        heads: &[Head],
        written: &[ast::Binding],
    ) -> Result<Vec<Value>> {
        let outer = self.not_recursive.len();
        if written.iter().all(|binding| is_function(&binding.value)) {
            let names = heads.iter().flat_map(|head| &head.variables).map(|it| it.ident.name);
            self.not_recursive.extend(names.map(|name| (name, written[0].span)));
        }
        let values = heads
            .iter()
            .zip(written)
            .map(|(head, binding)| self.value(env, head, binding))
            .collect();
        self.not_recursive.truncate(outer);
        values
    }

    /// Within its own definition a name is not yet generalised, so it has one type.
    fn recursive_values(
        &mut self,
        env: &Env,
        heads: &[Head],
        written: &[ast::Binding],
    ) -> Result<Vec<Value>> {
        let mut env = env.clone();
        heads.iter().for_each(|head| self.bind_variables(&mut env, &head.variables));
        heads.iter().try_for_each(|head| self.bind_modules(&mut env, &head.variables))?;
        let group: Vec<DeclarationId> =
            heads.iter().flat_map(|head| &head.variables).map(Variable::id).collect();
        let owner = self.usage.open_group(&group);
        let mut values = Vec::new();
        for (head, binding) in heads.iter().zip(written) {
            self.usage.define(owner, head.variables.first().map(Variable::id));
            values.push(self.value(&env, head, binding)?);
        }
        if !self.usage.close_group(&group) {
            self.with_settings_of(&written[0].attributes, |this| {
                this.warn(written[0].pattern.span, Warning::UnusedRec)
            });
        }
        Ok(values)
    }

    fn value(&mut self, env: &Env, head: &Head, binding: &ast::Binding) -> Result<Value> {
        let expr = &binding.value;
        let check = |this: &mut Self, expected: Expected| match &binding.constraint {
            None => this.check(env, expr, expected),
            Some(BindingConstraint::Type(_)) => this.argument(env, expr, expected),
            Some(BindingConstraint::Coerce { from, to }) => {
                this.coerce(Goal { env, expr, expected }, expr, from.as_ref(), to)
            }
            Some(BindingConstraint::LocallyAbstract(names, ty)) => {
                // The annotation is a part of the value, which binds its types.
                let whole = binding.pattern.span.to(expr.span);
                this.with_abstract_types(Goal { env, expr, expected }, whole, names, ty)
            }
        };
        self.with_settings_of(&binding.attributes, |this| match this.types.shape(head.ty) {
            Shape::Poly(..) => {
                let checked =
                    this.check_opened(this.types.instance(head.ty), Universal::Definition, check);
                checked.map(|(value, opened)| (value, Some(opened)))
            }
            _ => check(this, head.ty.into()).map(|value| (value, None)),
        })
    }

    /// Checks the goal against `type a b. ty`.
    pub(super) fn with_abstract_types(
        &mut self,
        goal: Goal<'_>,
        whole: Span,
        names: &[ast::Name],
        ty: &ast::TypeExpr,
    ) -> Result<Expr> {
        let (mut value, found) = self.with_new_types(goal.env, names, |this, env| {
            let ty = this.annotation(env, ty)?;
            this.argument(env, goal.expr, ty.into()).map(|value| (value, this.types.instance(ty)))
        })?;
        value.span = whole;
        self.meet_at(goal, whole, found, Rule::Annotation).map(|()| value)
    }

    pub(super) fn check_recursion(
        &self,
        env: &Env,
        rec_flag: RecFlag,
        bindings: &[Binding],
    ) -> Result<()> {
        match rec_flag
            .is_recursive()
            .then(|| recursion::illegal_definition(self.types, bindings))
            .flatten()
        {
            Some(span) => Err(Error::new(span, env, ExprError::RecursiveValue)),
            None => Ok(()),
        }
    }
}

fn defined(bindings: &[Binding], groups: &[Vec<Variable>]) -> Vec<Defined> {
    let variables = bindings
        .iter()
        .zip(groups)
        .flat_map(|(binding, group)| group.iter().map(|it| (it, binding.expansive)));
    variables
        .map(|(it, expansive)| Defined { name: it.ident.name, span: it.span, ty: it.ty, expansive })
        .collect()
}

/// As in OCaml, a `let` whose pattern has a constructor is a `match`: its value is checked first.
pub(super) fn as_match(rec_flag: RecFlag, bindings: &[ast::Binding]) -> Option<&ast::Binding> {
    let ([binding], RecFlag::Nonrecursive) = (bindings, rec_flag) else { return None };
    let is_plain = binding.attributes.is_empty()
        && matches!(binding.constraint, None | Some(BindingConstraint::Type(_)));
    (is_plain && has_constructor(&binding.pattern)).then_some(binding)
}

/// The two sides of `p : t = e`, each under the annotation.
fn annotated_sides(binding: &ast::Binding) -> Option<(ast::Pattern, ast::Expr)> {
    let Some(BindingConstraint::Type(ty)) = &binding.constraint else { return None };
    let (ast::Binding { pattern, value, .. }, ty) = (binding, Box::new(ty.clone()));
    Some((
        ast::Pattern::new(
            WrittenPattern::Constraint(pattern.clone().into(), ty.clone()),
            pattern.span,
        ),
        ast::Expr::new(Written::Constraint(value.clone().into(), ty), value.span),
    ))
}

fn has_constructor(pattern: &ast::Pattern) -> bool {
    pattern.contains(|kind| matches!(kind, WrittenPattern::Construct(..) | WrittenPattern::List(_)))
}

fn unpacks(pattern: &ast::Pattern) -> bool {
    pattern.contains(|kind| matches!(kind, WrittenPattern::Unpack(_)))
}

pub(in crate::typing) fn is_variable(mut pattern: &ast::Pattern) -> bool {
    while let WrittenPattern::Constraint(inner, _) = &pattern.kind {
        pattern = inner;
    }
    matches!(pattern.kind, WrittenPattern::Variable(_) | WrittenPattern::Unpack(_))
}

fn is_function(mut expr: &ast::Expr) -> bool {
    while let Written::Constraint(inner, _) | Written::NewType(_, inner) = &expr.kind {
        expr = inner;
    }
    matches!(expr.kind, Written::Function(_))
}
