//! Patterns of constructors, lists and records.

use super::{Bound, Goal};
use crate::control::descend;
use crate::syntax::ast::{self, LongName, OtherFields, PatternKind as Written};
use crate::text::{Span, Spanned};
use crate::types::{Constructor, DeclarationId, Tag, Type};
use crate::typing::error::{ExprError, MemberError, Site};
use crate::typing::members::{Mention, check_arity};
use crate::typing::tree::{Pattern, PatternKind};
use crate::typing::{Checker, Error, Result, Rule, Warning};

type Name = Spanned<LongName>;

impl Checker<'_> {
    pub(super) fn construct_pattern(
        &mut self,
        goal: Goal<'_>,
        name: &Name,
        argument: Option<&ast::Pattern>,
        bound: &mut Bound,
    ) -> Result<(PatternKind, Type)> {
        let Goal { env, span, expected, .. } = goal;
        let constructor = self.choose_constructor(env, name, expected, Site::Pattern, span)?;
        let arity = constructor.arguments.len();
        let (names, argument) = match argument.map(|it| &it.kind) {
            Some(Written::Existentials(names, inner)) => (&names[..], Some(&**inner)),
            _ => (&[][..], argument),
        };
        // One annotation may cover all the arguments.
        let (bare, annotation) = match argument.map(|it| &it.kind) {
            Some(Written::Constraint(inner, written)) if arity > 1 => {
                (Some(&**inner), Some(written))
            }
            _ => (argument, None),
        };
        let written: Vec<&ast::Pattern> = match bare {
            Some(ast::Pattern { kind: Written::Tuple(parts), .. }) if arity > 1 => {
                parts.iter().collect()
            }
            Some(any @ ast::Pattern { kind: Written::Any, .. }) => {
                if arity == 0 {
                    self.warn(any.span, Warning::WildcardArgumentToConstant);
                }
                vec![any; arity]
            }
            other => Vec::from_iter(other),
        };
        let id = DeclarationId::new(constructor.name, constructor.span);
        let is_fragile = carries_message(&constructor) || self.warns_of_literals(id);
        if let Some(argument) = argument.filter(|it| is_fragile && has_literal(it)) {
            self.warn(argument.span, Warning::FragileLiteralPattern);
        }
        check_arity(env, name, &constructor, written.len(), span)?;
        let (argument_types, ty) = if constructor.is_generalized || !names.is_empty() {
            let arguments = self.fit_generalized(goal, &constructor, (names, argument), bound)?;
            (arguments, self.types.instance(expected))
        } else {
            let (arguments, ty) = self.instantiate_constructor(&constructor, name.span);
            (arguments, self.fit(goal, ty, Rule::Constructor)?)
        };
        if let Some(written) = annotation {
            let found =
                self.types.instance(self.annotation(&bound.with_named_types(env), written)?);
            let whole = self.types.tuple(&argument_types);
            self.meet_pattern(env, written.span, found, whole, Rule::Annotation)?;
        }
        if let Some(annotated) =
            argument.filter(|_| constructor.inline_record).and_then(annotated_part)
        {
            return Err(Error::new(annotated, env, ExprError::InlineRecordEscapes));
        }
        let arguments = self.subpatterns(env, written.into_iter().zip(argument_types), bound)?;
        Ok((PatternKind::Construct(constructor, arguments), ty))
    }

    /// `[a; b]` is `a :: b :: []`.
    pub(super) fn list_pattern(
        &mut self,
        goal: Goal<'_>,
        elements: &[ast::Pattern],
        bound: &mut Bound,
    ) -> Result<(PatternKind, Type)> {
        let Some((head, tail)) = elements.split_first() else {
            return self.construct_pattern(
                goal,
                &Spanned::new(LongName::simple("[]"), goal.span),
                None,
                bound,
            );
        };
        let Goal { env, span, expected, .. } = goal;
        let name = Spanned::new(LongName::simple("::"), head.span.to(span));
        let cons = self.choose_constructor(env, &name, expected, Site::Pattern, span)?;
        if cons.is_generalized {
            let rest = ast::Pattern::new(Written::List(tail.to_vec()), rest_span(span, tail));
            let pair = ast::Pattern::new(Written::Tuple(vec![head.clone(), rest]), span);
            return descend(|| self.construct_pattern(goal, &name, Some(&pair), bound));
        }
        let (argument_types, ty) = self.instantiate_constructor(&cons, name.span);
        let [head_type, tail_type] = argument_types[..] else {
            let error = MemberError::Arity {
                name: name.value,
                expected: argument_types.len(),
                provided: 2,
            };
            return Err(Error::new(span, env, error));
        };
        self.fit(goal, ty, Rule::List)?;
        let head = self.pattern(env, head, head_type, bound)?;
        let span = rest_span(span, tail);
        let (kind, _) =
            descend(|| self.list_pattern(Goal { span, expected: tail_type, ..goal }, tail, bound))?;
        Ok((PatternKind::Construct(cons, vec![head, Pattern { kind, ty: tail_type, span }]), ty))
    }

    pub(super) fn record_pattern(
        &mut self,
        goal: Goal<'_>,
        written: &[(Name, ast::Pattern)],
        others: OtherFields,
        bound: &mut Bound,
    ) -> Result<(PatternKind, Type)> {
        let (types, Goal { env, span, expected, .. }) = (self.types, goal);
        let owner = self.expected_record(env, expected, Site::Pattern, span)?;
        let ty = if owner.is_some() { types.instance(expected) } else { types.var() };
        let names: Vec<&Name> = written.iter().map(|(name, _)| name).collect();
        let mut fields = Vec::new();
        for (index, field) in self.choose_fields(env, &names, owner, Mention::Pattern(span))? {
            let (name, pattern) = &written[index];
            // A polymorphic field gets fresh variables that nothing else mentions, so the names
            // bound here are generalised over them again.
            let content = types.fresh_poly(self.instantiate_field_of(env, &field, name, ty)?);
            fields.push((field, self.pattern(env, pattern, content, bound)?));
        }
        self.check_distinct_fields(env, fields.iter().map(|it| &it.0), span)?;
        if others == OtherFields::Unmentioned && self.settings.is_active(9) {
            let all = types.members(fields[0].0.owner);
            let is_missing =
                |index: &usize| fields.binary_search_by_key(index, |it| it.0.index).is_err();
            let missing: Vec<_> = (0..all.fields.len())
                .filter(is_missing)
                .map(|index| all.fields[index].name)
                .collect();
            if !missing.is_empty() {
                self.warn(span, Warning::MissingRecordFields(missing));
            }
        }
        Ok((PatternKind::Record(fields), self.fit(goal, ty, Rule::Record)?))
    }
}

/// The span of what remains of a list, which for `[]` is the closing bracket.
fn rest_span(list: Span, tail: &[ast::Pattern]) -> Span {
    tail.first().map_or(Span::new(list.end - 1, list.end), |next| next.span.to(list))
}

/// The standard exceptions whose argument is only there to be read by people.
fn carries_message(constructor: &Constructor) -> bool {
    matches!(constructor.tag, Tag::Extension(path) if path.scope() == 0)
        && matches!(
            constructor.name.as_str(),
            "Failure" | "Invalid_argument" | "Sys_error" | "Match_failure" | "Assert_failure"
        )
}

fn has_literal(pattern: &ast::Pattern) -> bool {
    pattern.contains(|kind| matches!(kind, Written::Literal(_) | Written::Range(..)))
}

/// An annotation on an inline record, which would give its type a name.
fn annotated_part(pattern: &ast::Pattern) -> Option<Span> {
    match &pattern.kind {
        Written::Constraint(..) => Some(pattern.span),
        Written::Or(..) | Written::Alias(..) => {
            descend(|| pattern.children().into_iter().find_map(annotated_part))
        }
        _ => None,
    }
}
