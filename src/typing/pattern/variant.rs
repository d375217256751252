//! Patterns of polymorphic variants.
//!
//! While its match is checked, each tag is merely possible in an open row. Once all the patterns
//! are known, a row with no catch-all case is closed, giving ``[< `A | `B ]``, and one that stays
//! open requires its tags, giving ``[> `A | `B ]``.

use std::rc::Rc;

use super::{Bound, Goal};
use crate::syntax::ast::{self, LongName, PatternKind as Written};
use crate::text::{Spanned, Symbol};
use crate::types::{Instance, Presence, Row, Shape, Type};
use crate::typing::error::PatternError;
use crate::typing::tree::{Pattern, PatternKind};
use crate::typing::{Checker, Env, Error, Result, Rule};

impl Checker<'_> {
    /// A copy of `inspected` in which each row with a merely possible tag is open, and has only the
    /// tags that it requires. The patterns decide their own rows against that, and only then meet
    /// the true ones. None if there is no such row, or they have no tag.
    pub(in crate::typing) fn hide_undecided_rows(
        &self,
        written: &[&ast::Pattern],
        inspected: Type,
    ) -> Option<Type> {
        let types = self.types;
        let is_tag = |kind: &Written| matches!(kind, Written::Variant(..) | Written::TagsOf(_));
        written.iter().find(|pattern| pattern.contains(is_tag))?;
        let mut rows = Vec::new();
        types.walk(&[inspected], |node, shape| {
            if let Shape::Variant(row) = shape
                && !row.tags.are_all_present()
                && !types.is_fixed(row)
            {
                rows.push((node, Rc::clone(row), types.var()));
            }
            true
        });
        rows.first()?;
        let mut instance = Instance::new(types);
        rows.iter().for_each(|&(node, _, copy)| instance.replace(node, copy));
        for (_, row, copy) in rows {
            let required = row.tags.iter().filter_map(|(tag, presence)| match presence {
                Presence::Present(argument) => Some((
                    tag,
                    Presence::Present(argument.map(|it| instance.copy(types.known_structure(it)))),
                )),
                Presence::Possible { .. } => None,
            });
            types.set_shape(
                copy,
                Shape::Variant(Rc::new(Row::open(required.collect(), types.var()))),
            );
        }
        Some(instance.copy(types.known_structure(inspected)))
    }

    /// Decides the rows of the tags in the patterns of one match, and gives each tag with its row.
    pub(in crate::typing) fn settle_variants(
        &mut self,
        patterns: &[Pattern],
    ) -> Vec<(Spanned<Symbol>, Type)> {
        let mut tags = Vec::new();
        for pattern in patterns {
            pattern.walk(&mut |part| {
                if let PatternKind::Variant(tag, _) = part.kind {
                    tags.push((Spanned::new(tag, part.span), part.ty));
                }
            });
        }
        if !tags.is_empty() {
            self.close_variants(&patterns.iter().collect::<Vec<_>>());
            tags.iter().for_each(|(tag, ty)| self.settle_tag(tag.value, *ty));
        }
        tags
    }

    /// At the end of a definition, rejects a pattern whose tag its type has come to lack for good.
    pub(in crate::typing) fn check_matched_tags(&mut self, env: &Env, since: usize) -> Result<()> {
        for (Spanned { value: tag, span }, ty) in self.matched_tags.split_off(since) {
            if let Shape::Variant(row) = self.types.head(ty)
                && row.closed
                && row.get(tag).is_none()
                && (row.is_static() || self.types.is_fixed(&row))
            {
                let matched = self.open_variant(tag, Presence::Present(None).as_matched());
                self.meet_pattern(env, span, matched, ty, Rule::Tag)?;
            }
        }
        Ok(())
    }

    pub(super) fn variant_pattern(
        &mut self,
        goal: Goal<'_>,
        tag: Symbol,
        argument: Option<&ast::Pattern>,
        bound: &mut Bound,
    ) -> Result<(PatternKind, Type)> {
        let content = argument.map(|_| self.types.var());
        let ty = self.fit(
            goal,
            self.open_variant(tag, Presence::Present(content).as_matched()),
            Rule::Tag,
        )?;
        let argument =
            argument.zip(content).map(|(argument, ty)| self.pattern(goal.env, argument, ty, bound));
        Ok((PatternKind::Variant(tag, argument.transpose()?.map(Box::new)), ty))
    }

    /// `#t` is the alternative of all the tags of `t`.
    pub(super) fn tags_pattern(
        &mut self,
        goal: Goal<'_>,
        name: &Spanned<LongName>,
    ) -> Result<Pattern> {
        let (types, Goal { env, span, .. }) = (self.types, goal);
        let (path, declaration) = self.lookup_type(env, name)?;
        let arguments: Rc<[Type]> = declaration.parameters.iter().map(|_| types.var()).collect();
        let not_a_variant =
            || Error::new(name.span, env, PatternError::NotAVariant(name.value.clone()));
        let row = match types.head(types.constr(path, &arguments)) {
            Shape::Variant(row) if row.is_static() => row,
            _ => return Err(not_a_variant()),
        };
        let tags = row.tags.iter().map(|(tag, presence)| (tag, presence.as_matched())).collect();
        let open = Row { name: Some((path, arguments)), ..Row::open(tags, types.var()) };

        let ty = self.fit(goal, types.make(Shape::Variant(Rc::new(open))), Rule::Tag)?;
        let alternatives = row.tags.iter().map(|(tag, presence)| {
            let any = presence
                .arguments()
                .first()
                .map(|&ty| Box::new(Pattern { kind: PatternKind::Any, ty, span }));
            Pattern { kind: PatternKind::Variant(tag, any), ty, span }
        });
        let or = |left, right| Pattern {
            kind: PatternKind::Or(Box::new(left), Box::new(right)),
            ty,
            span,
        };
        alternatives.reduce(or).ok_or_else(not_a_variant)
    }

    fn settle_tag(&self, tag: Symbol, ty: Type) {
        let (types, ty) = (self.types, self.types.expand_head(ty));
        let Shape::Variant(row) = types.shape(ty) else { return };
        if !row.get(tag).is_some_and(Presence::is_matched) {
            return;
        }
        let settle = |(tag, presence): (Symbol, &Presence)| match presence {
            Presence::Possible { matched: true, arguments, .. } if !row.closed => {
                (tag, Presence::Present(arguments.first().copied()))
            }
            Presence::Possible { .. } => (tag, presence.as_possible()),
            Presence::Present(_) => (tag, presence.clone()),
        };
        let tags = row.tags.iter().map(settle).collect();
        types.set_shape(ty, Shape::Variant(Rc::new(Row { tags, name: row.name.clone(), ..*row })));
    }
}
