//! The type of `x` in `p as x`, which is rebuilt from `p` and can be more general than what is
//! matched: `function (None as x) -> x | Some _ -> None` has the type `'a option -> 'b option`.

use super::Bound;
use crate::control::descend;
use crate::types::{Instance, Presence, Shape, Type};
use crate::typing::tree::{Pattern, PatternKind};
use crate::typing::{Checker, Env, Result, Rule};

impl Checker<'_> {
    pub(super) fn alias_type(&self, env: &Env, pattern: &Pattern, bound: &Bound) -> Result<Type> {
        let Some(own) = bound.own_types.get(&pattern.span).map(|&own| self.types.instance(own))
        else {
            return self.rebuilt_type(env, pattern, bound);
        };
        if !self.types.variables(own).is_empty() {
            self.meet_pattern(
                env,
                pattern.span,
                self.rebuilt_type(env, pattern, bound)?,
                own,
                Rule::Pattern,
            )?;
        }
        Ok(own)
    }

    fn rebuilt_type(&self, env: &Env, pattern: &Pattern, bound: &Bound) -> Result<Type> {
        let types = self.types;
        let rebuild = |part: &Pattern| descend(|| self.alias_type(env, part, bound));
        let equate =
            |found, expected| self.meet_pattern(env, pattern.span, found, expected, Rule::Pattern);
        match &pattern.kind {
            PatternKind::Alias(inner, _) => rebuild(inner),
            PatternKind::Tuple(parts) => {
                Ok(types.tuple(&parts.iter().map(rebuild).collect::<Result<Vec<_>>>()?))
            }
            PatternKind::Construct(constructor, parts)
                if !constructor.private && constructor.existentials.is_empty() =>
            {
                let mut instance = Instance::new(types);
                for (part, &argument) in parts.iter().zip(&constructor.arguments) {
                    equate(rebuild(part)?, instance.copy(argument))?;
                }
                Ok(instance.copy(constructor.result))
            }
            PatternKind::Variant(tag, argument) => Ok(self.open_variant(
                *tag,
                Presence::Present(argument.as_deref().map(rebuild).transpose()?),
            )),
            PatternKind::Record(written) if !written[0].0.private => {
                let (mut old, mut new) = (Instance::new(types), Instance::new(types));
                equate(pattern.ty, old.copy(written[0].0.record))?;
                let all = types.members(written[0].0.owner);
                for field in &all.fields {
                    let can_change =
                        !field.mutable && !matches!(types.shape(field.ty), Shape::Poly(..));
                    let content = match written.binary_search_by_key(&field.index, |it| it.0.index)
                    {
                        Ok(index) if can_change => rebuild(&written[index].1)?,
                        _ => old.copy(field.ty),
                    };
                    equate(content, new.copy(field.ty))?;
                }
                Ok(new.copy(all.fields[0].record))
            }
            PatternKind::Or(left, right) => {
                let ty = rebuild(left)?;
                equate(rebuild(right)?, ty)?;
                Ok(ty)
            }
            _ => Ok(pattern.ty),
        }
    }
}
