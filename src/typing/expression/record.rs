//! Building, reading and changing records.

use std::rc::Rc;

use super::{Expected, Goal, InlineRecord};
use crate::syntax::ast::{self, LongName};
use crate::text::Spanned;
use crate::types::{Builtin, Field, Instance, Shape, Type};
use crate::typing::error::{ExprError, MemberError, Site, Universal};
use crate::typing::members::{Known, Mention, Owner};
use crate::typing::tree::{Expr, ExprKind};
use crate::typing::{Checker, Env, Error, Result, Rule, Warning};

type Name = Spanned<LongName>;

impl Checker<'_> {
    pub(super) fn record(
        &mut self,
        goal: Goal<'_>,
        written: &[(Name, ast::Expr)],
        base: Option<&ast::Expr>,
    ) -> Result<Expr> {
        let (types, env, span) = (self.types, goal.env, goal.expr.span);
        let as_base = Expected { inline_record: goal.expected.inline_record, ..types.var().into() };
        let base = base.map(|base| self.check(env, base, as_base)).transpose()?;
        let site = Site::Expression(goal.expected.because);
        let expected = self.expected_record(env, goal.expected.ty, site, span)?;
        let of_base =
            base.as_ref().map(|base| self.owner_of(env, base, site)).transpose()?.flatten();
        let ty = if expected.is_some() { types.instance(goal.expected.ty) } else { types.var() };

        let names: Vec<&Name> = written.iter().map(|(name, _)| name).collect();
        let owner = expected.or_else(|| of_base.map(|owner| owner.updated(types)));
        let mention = if base.is_some() { Mention::Update(span) } else { Mention::Record(span) };
        let chosen = self.choose_fields(env, &names, owner, mention)?;
        let mut given = Vec::new();
        for (index, field) in chosen {
            let (name, value) = &written[index];
            let content = self.instantiate_field_of(env, &field, name, ty)?;
            if field.private {
                return goal.fail(ExprError::Private { ty, extension: None });
            }
            given.push((self.field_value(env, value, content)?, field));
        }
        self.meet(goal, ty, Rule::Record)?;
        self.check_distinct_fields(env, given.iter().map(|it| &it.1), span)?;

        let all = types.members(given[0].1.owner);
        let mut fields: Vec<(Rc<Field>, Option<Expr>)> =
            all.fields.iter().map(|it| (it.clone(), None)).collect();
        given.into_iter().for_each(|(value, field)| fields[field.index].1 = Some(value));
        let kept: Vec<&Field> =
            fields.iter().filter(|it| it.1.is_none()).map(|it| &*it.0).collect();
        match &base {
            None if kept.is_empty() => {}
            None => {
                return Err(Error::new(
                    span,
                    env,
                    MemberError::Missing(kept.iter().map(|it| it.name).collect()),
                ));
            }
            Some(base) => {
                self.keep_fields(goal, base, &all.fields[0], &kept, ty)?;
                if kept.is_empty() {
                    self.warn(span, Warning::UselessRecordWith);
                }
            }
        }
        Ok(goal.typed(ExprKind::Record { fields, base: base.map(Box::new) }, ty))
    }

    pub(super) fn field(
        &mut self,
        goal: Goal<'_>,
        record: &ast::Expr,
        name: &Name,
    ) -> Result<Expr> {
        let (record, field) = self.access(goal.env, record, name, Mention::Read)?;
        let (owner, content) = self.instantiate_field(&field, name.span);
        self.meet_at(
            Goal { expected: owner.into(), ..goal },
            record.span,
            record.ty,
            Rule::FieldOwner,
        )?;
        let ty = self.types.fresh_poly(content);
        self.conclude(goal, ExprKind::Field(record, field), ty, Rule::Field)
    }

    pub(super) fn set_field(
        &mut self,
        goal: Goal<'_>,
        record: &ast::Expr,
        name: &Name,
        value: &ast::Expr,
    ) -> Result<Expr> {
        let (types, env) = (self.types, goal.env);
        let (record, field) = self.access(env, record, name, Mention::Assignment)?;
        let owner = if types.concrete_path(record.ty).is_some() { record.ty } else { types.var() };
        let content = self.instantiate_field_of(env, &field, name, owner)?;
        if field.private {
            let error = ExprError::PrivateField { name: name.value.clone(), ty: owner };
            return Err(Error::new(name.span, env, error));
        }
        let value = Box::new(self.field_value(env, value, content)?);
        self.meet_at(
            Goal { expected: owner.into(), ..goal },
            record.span,
            record.ty,
            Rule::FieldOwner,
        )?;
        if !field.mutable {
            return goal.fail(ExprError::NotMutable(name.value.clone()));
        }
        self.conclude(
            goal,
            ExprKind::SetField(record, field, value),
            types.builtin(Builtin::Unit),
            Rule::Statement,
        )
    }

    /// The left of `record.name`, and the field that its type selects.
    fn access(
        &mut self,
        env: &Env,
        record: &ast::Expr,
        name: &Name,
        mention: Mention,
    ) -> Result<(Box<Expr>, Rc<Field>)> {
        let expected = Expected { inline_record: InlineRecord::Allowed, ..self.types.var().into() };
        let record = Box::new(self.check(env, record, expected)?);
        let owner = self.owner_of(env, &record, Site::Access)?;
        let (_, field) = self.choose_fields(env, &[name], owner, mention)?.swap_remove(0);
        Ok((record, field))
    }

    fn owner_of(&self, env: &Env, record: &Expr, site: Site) -> Result<Option<Owner>> {
        match self.known_record(record.ty, site) {
            Known::Owner(owner) => Ok(Some(owner)),
            Known::Nothing => Ok(None),
            Known::OtherKind => Err(Error::new(record.span, env, ExprError::NotARecord(record.ty))),
        }
    }

    fn field_value(&mut self, env: &Env, value: &ast::Expr, ty: Type) -> Result<Expr> {
        let check = |this: &mut Self, expected| this.argument(env, value, expected);
        match self.types.shape(ty) {
            Shape::Poly(..) => self.check_polymorphic(env, ty, Universal::Field, check),
            _ => check(self, ty.into()),
        }
    }

    /// In `{ base with … }`, the two records may differ in what the `kept` fields do not mention.
    /// `any` is some field of the type.
    fn keep_fields(
        &self,
        goal: Goal<'_>,
        base: &Expr,
        any: &Field,
        kept: &[&Field],
        result: Type,
    ) -> Result<()> {
        let (mut old, mut new) = (Instance::new(self.types), Instance::new(self.types));
        let fits = |span, found, ty: Type| {
            self.meet_at(Goal { expected: ty.into(), ..goal }, span, found, Rule::Record)
        };
        fits(base.span, base.ty, old.copy(any.record))?;
        kept.iter()
            .try_for_each(|field| fits(base.span, old.copy(field.ty), new.copy(field.ty)))?;
        fits(goal.expr.span, result, new.copy(any.record))
    }
}
