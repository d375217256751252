//! Patterns. Each meets the type of what it matches, and then checks its parts.

mod alias;
mod construct;
mod gadt;
mod variant;

use rustc_hash::{FxHashMap, FxHashSet};

pub use gadt::Place;

use super::error::PatternError;
use super::modules::{self, PackageError};
use super::tree::{Pattern, PatternKind};
use super::usage::Binder;
use super::{Checker, Env, Error, Event, Reason, Result, Rule};
use crate::control::descend;
use crate::syntax::ast::{self, Literal, Name, PatternKind as Written};
use crate::text::{Span, Symbol};
use crate::types::{Builtin, DeclarationId, Ident, Level, Type, Types, ValueDecl};

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub ident: Ident,
    pub ty: Type,
    pub span: Span,
    pub binder: Binder,
}

impl Variable {
    pub fn id(&self) -> DeclarationId {
        DeclarationId::new(self.ident.name, self.span)
    }
}

/// The variables of one pattern, or of all the patterns of one `let`.
#[derive(Default)]
pub(super) struct Bound {
    variables: Vec<Variable>,
    taken: FxHashSet<Symbol>,
    /// A name has the same identifier on both sides of a `|`.
    idents: FxHashMap<Symbol, Ident>,
    /// The type that `as` gives to the pattern at a span, where an annotation says so.
    own_types: FxHashMap<Span, Type>,
    /// How many `as` the current pattern is under.
    aliases: usize,
    pub place: Place,
    /// The level of the types and modules that the pattern brings, if it may bring any.
    pub scope: Option<Level>,
    /// Whether it has brought any, or has matched a GADT constructor.
    pub is_refined: bool,
    /// The `a` and `b` of `C (type a b) p`.
    pub named_types: Vec<Ident>,
    is_in_choice: bool,
    /// Older than every type that the pattern itself has made.
    first_node: Option<Type>,
}

impl Bound {
    pub fn for_case(types: &Types, scope: Level) -> Bound {
        Bound {
            place: Place::Case,
            scope: Some(scope),
            first_node: Some(types.var()),
            ..Bound::default()
        }
    }

    pub fn for_let(place: Place, scope: Option<Level>) -> Bound {
        Bound { place, scope, ..Bound::default() }
    }

    /// The variables bound since the last call. Their names stay taken.
    pub fn take(&mut self) -> Vec<Variable> {
        std::mem::take(&mut self.variables)
    }

    fn add(
        &mut self,
        env: &Env,
        name: Name,
        whole: Span,
        ty: Type,
        binder: Binder,
    ) -> Result<Ident> {
        if !self.taken.insert(name.value) {
            return Err(Error::new(whole, env, PatternError::BoundTwice(name.value)));
        }
        let scope = self.case_scope().filter(|_| binder == Binder::Unpack).unwrap_or_default();
        let ident =
            *self.idents.entry(name.value).or_insert_with(|| Ident::scoped(name.value, scope));
        self.variables.push(Variable { ident, ty, span: whole, binder });
        Ok(ident)
    }

    /// The scope of the whole pattern, which is that of its modules even within a `|`.
    fn case_scope(&self) -> Option<Level> {
        self.scope.map(|scope| scope - Level::from(self.is_in_choice))
    }

    /// Takes back the variables after the first `kept`, and frees their names.
    fn split_off(&mut self, kept: usize) -> Vec<Variable> {
        let variables = self.variables.split_off(kept);
        variables.iter().for_each(|variable| _ = self.taken.remove(&variable.ident.name));
        variables
    }
}

/// A pattern being checked, with its context.
#[derive(Clone, Copy)]
pub(super) struct Goal<'g> {
    pub env: &'g Env,
    pub span: Span,
    pub expected: Type,
    pub accepts: Accepts,
}

/// Whether `exception p` may stand here, as it may at the top of a case of `match`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Accepts {
    Values,
    ValuesAndExceptions,
}

impl Checker<'_> {
    pub(super) fn pattern(
        &mut self,
        env: &Env,
        written: &ast::Pattern,
        expected: Type,
        bound: &mut Bound,
    ) -> Result<Pattern> {
        self.check_pattern(
            Goal { env, span: written.span, expected, accepts: Accepts::Values },
            written,
            bound,
        )
    }

    pub(super) fn bind_variables(&self, env: &mut Env, variables: &[Variable]) {
        for &Variable { ident, ty, span, .. } in
            variables.iter().filter(|it| it.binder != Binder::Unpack)
        {
            self.observe(|| Event::Bind { ident, span, ty });
            env.add_local(ident, ValueDecl::new(ty, span));
        }
    }

    /// Binds the modules among `variables`, which [`Checker::bind_variables`] leaves out.
    pub(super) fn bind_modules(&self, env: &mut Env, variables: &[Variable]) -> Result<()> {
        let mut modules = variables.iter().filter(|it| it.binder == Binder::Unpack);
        modules.try_for_each(|module| self.bind_unpacked(env, module))
    }

    /// Raises the constraint that the pattern at `span`, of type `found`, has the expected type.
    pub(super) fn meet_pattern(
        &self,
        env: &Env,
        span: Span,
        found: Type,
        expected: Type,
        rule: Rule,
    ) -> Result<()> {
        self.constrain(found, expected, Reason::new(span, rule))
            .map_err(|clash| Error::new(span, env, PatternError::Mismatch { clash, literal: None }))
    }

    fn fit(&self, goal: Goal<'_>, found: Type, rule: Rule) -> Result<Type> {
        self.meet_pattern(goal.env, goal.span, found, goal.expected, rule).map(|()| found)
    }

    pub(super) fn check_pattern(
        &mut self,
        goal: Goal<'_>,
        pattern: &ast::Pattern,
        bound: &mut Bound,
    ) -> Result<Pattern> {
        self.observe(|| Event::EnterPattern { pattern, expected: goal.expected });
        let mut goal = Goal { span: pattern.span, ..goal };
        if self.types.has_equations() {
            goal.expected = self.types.structure_known_before(goal.expected, bound.first_node);
        }
        let typed = descend(|| {
            self.with_attributes(&pattern.attributes, |this| {
                this.pattern_rule(goal, pattern, bound)
            })
        })?;
        self.observe(|| Event::LeavePattern);
        Ok(typed)
    }

    fn pattern_rule(
        &mut self,
        goal: Goal<'_>,
        written: &ast::Pattern,
        bound: &mut Bound,
    ) -> Result<Pattern> {
        let (types, Goal { env, span, expected, .. }) = (self.types, goal);
        let (kind, ty) = match &written.kind {
            Written::Any => (PatternKind::Any, types.instance(expected)),
            Written::Variable(name) => {
                let ty = types.instance(expected);
                self.record_alerts(DeclarationId::new(name.value, span), &written.attributes);
                (PatternKind::Variable(bound.add(env, *name, span, ty, Binder::Pattern)?), ty)
            }
            Written::Alias(inner, name) => {
                bound.aliases += 1;
                let inner = Box::new(self.pattern(env, inner, expected, bound)?);
                bound.aliases -= 1;
                let (ty, own) = (inner.ty, self.alias_type(env, &inner, bound)?);
                (
                    PatternKind::Alias(
                        inner,
                        bound.add(env, *name, name.span, own, Binder::LetOrAs)?,
                    ),
                    ty,
                )
            }
            Written::Literal(literal) => {
                let (constant, ty) = self.constant(env, literal, span)?;
                self.constrain(ty, expected, Reason::new(span, Rule::Constant)).map_err(
                    |clash| {
                        Error::new(
                            span,
                            env,
                            PatternError::Mismatch { clash, literal: Some(literal.clone()) },
                        )
                    },
                )?;
                (PatternKind::Constant(constant), ty)
            }
            Written::Range(first, last) => {
                let (&Literal::Char(first), &Literal::Char(last)) = (&first.value, &last.value)
                else {
                    let culprit =
                        if matches!(first.value, Literal::Char(_)) { last } else { first };
                    return Err(Error::new(culprit.span, env, PatternError::Range));
                };
                let ty = self.fit(goal, types.builtin(Builtin::Char), Rule::Constant)?;
                (PatternKind::Range(first.min(last), first.max(last)), ty)
            }
            Written::Tuple(parts) => {
                let part_types: Vec<Type> = parts.iter().map(|_| types.var()).collect();
                let ty = self.fit(goal, types.tuple(&part_types), Rule::Tuple)?;
                (
                    PatternKind::Tuple(self.subpatterns(
                        env,
                        parts.iter().zip(part_types),
                        bound,
                    )?),
                    ty,
                )
            }
            Written::Construct(name, argument) => {
                self.construct_pattern(goal, name, argument.as_deref(), bound)?
            }
            Written::Effect(..) => return Err(Error::new(span, env, PatternError::Effect)),
            Written::Unpack(name) => {
                let ty = types.instance(expected);
                let Some(value) = name.value else {
                    return Ok(Pattern { kind: PatternKind::Any, ty, span });
                };
                if bound.scope.is_none() {
                    return Err(Error::new(
                        span,
                        env,
                        modules::Error::Package(PackageError::NotAllowed),
                    ));
                }
                bound.is_refined = true;
                let name = Name { value, span: name.span };
                (PatternKind::Variable(bound.add(env, name, span, ty, Binder::Unpack)?), ty)
            }
            Written::Existentials(_, inner) => return self.check_pattern(goal, inner, bound),
            Written::List(elements) => self.list_pattern(goal, elements, bound)?,
            Written::Variant(tag, argument) => {
                self.variant_pattern(goal, *tag, argument.as_deref(), bound)?
            }
            Written::TagsOf(name) => return self.tags_pattern(goal, name),
            Written::Record { fields, others } => {
                self.record_pattern(goal, fields, *others, bound)?
            }
            Written::Array(elements) => {
                let element = types.var();
                let ty = self.fit(goal, types.builtin_of(Builtin::Array, element), Rule::Array)?;
                (
                    PatternKind::Array(self.subpatterns(
                        env,
                        elements.iter().map(|it| (it, element)),
                        bound,
                    )?),
                    ty,
                )
            }
            Written::Or(left, right) => {
                (self.alternatives(goal, left, right, bound)?, types.instance(expected))
            }
            Written::Constraint(inner, written) => {
                let env = &bound.with_named_types(env);
                let annotation = self.annotation(env, written)?;
                let ty = self.fit(goal, types.instance(annotation), Rule::Annotation)?;
                let mut inner =
                    self.check_pattern(Goal { expected: annotation, ..goal }, inner, bound)?;
                // Each `_` in the annotation is a new variable for `as`.
                let own =
                    if bound.aliases > 0 { self.annotation(env, written)? } else { annotation };
                bound.own_types.insert(inner.span, own);
                inner.ty = ty;
                return Ok(inner);
            }
            Written::Lazy(inner) => {
                let content = types.var();
                let ty = self.fit(goal, types.builtin_of(Builtin::Lazy, content), Rule::Lazy)?;
                (PatternKind::Lazy(Box::new(self.pattern(env, inner, content, bound)?)), ty)
            }
            Written::Exception(_) if goal.accepts == Accepts::Values => {
                return Err(Error::new(span, env, PatternError::Exception));
            }
            Written::Exception(inner) => {
                let inner = self.pattern(env, inner, types.builtin(Builtin::Exn), bound)?;
                (PatternKind::Exception(Box::new(inner)), types.instance(expected))
            }
            Written::Open(module, inner) => {
                let mut opened = env.clone();
                let components = self.lookup_structure(env, module)?;
                self.open_components(&mut opened, &components, &ast::Open::implied((), span));
                return self.check_pattern(Goal { env: &opened, ..goal }, inner, bound);
            }
        };
        Ok(Pattern { kind, ty, span })
    }

    fn subpatterns<'p>(
        &mut self,
        env: &Env,
        parts: impl Iterator<Item = (&'p ast::Pattern, Type)>,
        bound: &mut Bound,
    ) -> Result<Vec<Pattern>> {
        parts.map(|(part, ty)| self.pattern(env, part, ty, bound)).collect()
    }

    /// One side of a `|`. What it learns from a GADT holds only within it.
    fn alternative(
        &mut self,
        goal: Goal<'_>,
        side: &ast::Pattern,
        bound: &mut Bound,
    ) -> Result<Pattern> {
        let (types, outer) = (self.types, self.types.assumptions());
        let (scope, variables, named) =
            (bound.scope, bound.variables.len(), bound.named_types.len());
        let was_in_choice = std::mem::replace(&mut bound.is_in_choice, true);
        bound.scope = scope.map(|scope| scope + Level::from(!was_in_choice));
        let side = self.assuming(outer.clone(), |this| {
            let side = this.check_pattern(goal, side, bound)?;
            if let Some(inner) = bound.scope
                && (types.assumptions().extend(&outer) || bound.named_types.len() > named)
            {
                for variable in &bound.variables[variables..] {
                    this.check_escape(goal.env, variable.span, variable.ty, inner - 1)?;
                }
            }
            Ok(side)
        });
        bound.named_types.truncate(named);
        (bound.scope, bound.is_in_choice) = (scope, was_in_choice);
        side
    }

    /// Both sides of a `|` must bind the same variables, at the same types.
    fn alternatives(
        &mut self,
        goal: Goal<'_>,
        left: &ast::Pattern,
        right: &ast::Pattern,
        bound: &mut Bound,
    ) -> Result<PatternKind> {
        let (Goal { env, span, .. }, outer) = (goal, bound.variables.len());
        let left = Box::new(self.alternative(goal, left, bound)?);
        let variables = bound.split_off(outer);
        let right = Box::new(self.alternative(goal, right, bound)?);
        let mut sides = [variables.clone(), bound.split_off(outer)];
        sides.iter_mut().for_each(|side| side.sort_by_key(|variable| variable.ident.name));
        for index in 0..sides[0].len().max(sides[1].len()) {
            let (one, other) = (sides[0].get(index), sides[1].get(index));
            if let (Some(one), Some(other)) = (one, other)
                && one.ident == other.ident
            {
                self.constrain(one.ty, other.ty, Reason::new(span, Rule::OrPattern)).map_err(
                    |clash| Error::new(span, env, PatternError::SidesDiffer(one.ident.name, clash)),
                )?;
                continue;
            }
            let names = [one, other]
                .into_iter()
                .zip([1, 0])
                .filter_map(|(it, side)| Some((it?.ident.name, side)));
            if let Some((name, side)) = names.min() {
                let others =
                    sides[side].iter().skip(index).map(|variable| variable.ident.name).collect();
                return Err(Error::new(span, env, PatternError::OneSided { name, others }));
            }
        }
        bound.taken.extend(variables.iter().map(|variable| variable.ident.name));
        bound.variables.extend(variables);
        Ok(PatternKind::Or(left, right))
    }
}
