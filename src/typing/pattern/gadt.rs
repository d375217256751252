//! Patterns of GADT constructors, which bring existential types and equations into their case.

use std::rc::Rc;

use super::{Bound, Goal};
use crate::syntax::ast::{self, Name, PatternKind as Written};
use crate::text::Span;
use crate::types::{
    Constructor, Ident, Instance, Item, ItemKind, Level, LocalType, Namespace, Path, Recursion,
    Shape, Type, TypeDecl, Watcher,
};
use crate::typing::error::PatternError;
use crate::typing::{Checker, Env, Error, Event, Reason, Result, Rule};

/// Where a pattern stands. Only a case has a scope for what a GADT constructor brings.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Place {
    Case,
    Toplevel,
    /// `let … and …`
    Group,
    Recursive,
    WithAttributes,
    #[default]
    ClassArguments,
    ClassDefinition,
    SelfPattern,
}

impl Bound {
    /// `env` with the existential types that the pattern has named so far.
    pub(super) fn with_named_types(&self, env: &Env) -> Env {
        let mut env = env.clone();
        self.named_types.iter().for_each(|&it| env.bind(Namespace::Type, it.name, it.into()));
        env
    }
}

impl Checker<'_> {
    /// Meets the expected type with a GADT constructor, and gives the types of its arguments.
    /// `names` are those of `C (type a b) (argument : t)`.
    pub(super) fn fit_generalized(
        &mut self,
        goal: Goal<'_>,
        constructor: &Constructor,
        (names, argument): (&[Name], Option<&ast::Pattern>),
        bound: &mut Bound,
    ) -> Result<Vec<Type>> {
        let (types, Goal { env, span, .. }) = (self.types, goal);
        let Some(scope) = bound.scope.filter(|_| bound.place == Place::Case) else {
            if !constructor.existentials.is_empty() || !names.is_empty() {
                let error = PatternError::Existentials(bound.place, constructor.name);
                return Err(Error::new(span, env, error));
            }
            let (arguments, ty) = self.instantiate_constructor(constructor, span);
            return self.fit(goal, ty, Rule::Constructor).map(|_| arguments);
        };
        // Even a failure must leave the type of what is matched as it was.
        let expected =
            types.instance(types.structure_known_before(goal.expected, bound.first_node));
        let owner = types.declaration(constructor.owner).map(|it| it.parameters.clone());
        let parameters = Instance::new(types).copy_all(&owner.unwrap_or_default());
        let any = types.constr(constructor.owner, &parameters);
        self.meet_pattern(env, span, any, expected, Rule::Constructor)?;
        let (mut instance, before) = (Instance::new(types), Ident::new("".into()));
        let (found, arguments) =
            (instance.copy(constructor.result), instance.copy_all(&constructor.arguments));
        let existentials = instance.copy_all(&constructor.existentials);
        if names.is_empty() {
            constructor.skolemize(types, &existentials, scope);
        }
        let reason = Reason::new(span, Rule::Constructor);
        self.observe(|| Event::Constraint { found, expected, reason });
        let watcher = self.observer.map(|observer| observer as &dyn Watcher);
        types.refine([found, expected], scope, watcher).map_err(|clash| {
            Error::new(span, env, PatternError::Mismatch { clash, literal: None })
        })?;
        bound.is_refined = true;
        if !existentials.is_empty() {
            // Two uses of a polymorphic value may hide different types, so this is one use only.
            let of_case = bound.case_scope().unwrap_or(scope);
            types.variables(expected).into_iter().for_each(|it| drop(types.lower(it, of_case)));
        }
        if let (Some(argument), [_, ..]) = (argument, names) {
            let naming = Naming { env, names, scope, before, existentials: &existentials };
            self.name_existentials(naming, argument, &arguments, bound)?;
        }
        Ok(arguments)
    }

    /// Checks that the pattern at `span` gives `ty` nothing that is local to a deeper level.
    pub(in crate::typing) fn check_escape(
        &self,
        env: &Env,
        span: Span,
        ty: Type,
        level: Level,
    ) -> Result<()> {
        if self.types.fits_level(ty, level) {
            return Ok(());
        }
        let outside = self.types.make_at(level, Shape::Var(None));
        self.meet_pattern(env, span, self.types.instance(ty), outside, Rule::Pattern)
    }

    /// Each name first abbreviates a variable. The annotation then says what it stands for: one of
    /// the constructor's existentials, or a type that matching it has just made.
    fn name_existentials(
        &mut self,
        Naming { env, names, scope, before, existentials }: Naming<'_>,
        argument: &ast::Pattern,
        arguments: &[Type],
        bound: &mut Bound,
    ) -> Result<()> {
        let types = self.types;
        let Written::Constraint(_, written) = &argument.kind else {
            return Err(Error::new(argument.span, env, PatternError::UnannotatedExistentials));
        };
        let abbreviate = |ident: Ident, ty: Type, span: Span| {
            let declaration = TypeDecl { manifest: Some(ty), ..TypeDecl::opaque(Vec::new(), span) };
            let kind = ItemKind::Type(Rc::new(declaration), Recursion::Not);
            types.define(&Item { ident, kind, span });
        };
        let mut unbound: Vec<(Ident, Type, Span)> =
            names.iter().map(|it| (Ident::scoped(it.value, scope), types.var(), it.span)).collect();
        for &(ident, meaning, span) in &unbound {
            abbreviate(ident, meaning, span);
            bound.named_types.push(ident);
        }
        let env = &bound.with_named_types(env);
        let annotation = types.instance(self.annotation(env, written)?);
        let whole = if let [only] = arguments { *only } else { types.tuple(arguments) };
        self.meet_pattern(env, written.span, annotation, whole, Rule::Annotation)?;
        for &existential in existentials {
            let is_it = |&(ident, meaning, _): &(Ident, Type, Span)| {
                matches!(types.shape(existential), Shape::Constr(path, _) if path == ident.into())
                    && types.is_var(meaning)
            };
            let Some(position) = unbound.iter().position(is_it) else {
                let names = names.iter().map(|name| name.value).collect();
                let error = PatternError::UnboundExistentials(names, annotation);
                return Err(Error::new(written.span, env, error));
            };
            let (ident, meaning, span) = unbound.remove(position);
            types.new_local_type(ident, LocalType::Unknown, span);
            types.link(meaning, existential);
        }
        let is_new = |path: Path| path.as_ident().is_some_and(|it| before.is_older_than(it));
        let mut taken = Vec::new();
        for (ident, meaning, span) in unbound {
            match types.shape(meaning) {
                Shape::Constr(path, _)
                    if path.name().starts_with('$') && is_new(path) && !taken.contains(&path) =>
                {
                    taken.push(path);
                    abbreviate(ident, types.known_structure(meaning), span);
                }
                shape => {
                    let is_taken = matches!(shape, Shape::Constr(path, _) if is_new(path));
                    let error =
                        PatternError::NotExistential { name: ident.name, meaning, is_taken };
                    return Err(Error::new(written.span, env, error));
                }
            }
        }
        Ok(())
    }
}

/// The `(type a b)` of a constructor's pattern.
struct Naming<'n> {
    env: &'n Env,
    names: &'n [Name],
    scope: Level,
    /// Older than each type that matching the constructor has made.
    before: Ident,
    existentials: &'n [Type],
}
