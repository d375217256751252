//! Unifying two object types: the methods that both have are unified, and the row variable of each
//! takes the methods that only the other has.

use std::rc::Rc;

use super::{Outcome, Step, Unifier};
use crate::types::objects::Aligned;
use crate::types::{
    Clash, Level, Method, MethodMismatch, Mismatch, Object, Privacy, SELF_MARK, Shape, Side, Type,
};

impl Unifier<'_> {
    /// An object type may contain itself, so the two are assumed equal while their methods are
    /// compared. The rows change last, which leaves them as they were for the message of a clash.
    pub(super) fn unify_objects(
        &mut self,
        (left, found): (Type, &Object),
        (right, expected): (Type, &Object),
    ) -> Outcome {
        let types = self.types;
        self.announce(Step::Decompose(left, right));
        let (mut one, mut other) = (types.flatten(found), types.flatten(expected));
        loop {
            let aligned = one.align(&other);
            self.check_room(&other, &aligned.only_found, Side::Expected)?;
            self.check_room(&one, &aligned.only_expected, Side::Found)?;
            let rows = one.rest.iter().chain(&other.rest).filter(|&&rest| types.is_var(rest));
            let level = rows.map(|&rest| types.level_of(rest)).min();
            aligned
                .shared
                .iter()
                .try_for_each(|(one, other)| self.unify_methods(one, other, level))?;
            // Unifying the methods may have extended either row.
            let is_unchanged = |rest: &Type| !matches!(types.shape(*rest), Shape::Object(_));
            if one.rest.iter().chain(&other.rest).all(is_unchanged) {
                self.unify_rests([one.rest, other.rest], aligned)?;
                break;
            }
            (one, other) = (types.flatten(&one), types.flatten(&other));
        }
        self.announce(Step::Decomposed);
        self.share_name([left, right]);
        Ok(())
    }

    /// Checks that `object` can take the `extra` methods, or that they can be done without.
    fn check_room(&self, object: &Object, extra: &[Method], side: Side) -> Outcome {
        let is_needed = |it: &&Method| it.name == SELF_MARK || it.privacy() == Privacy::Public;
        match (object.rest, extra.iter().find(is_needed)) {
            (None, Some(method)) if method.name == SELF_MARK => {
                Err(MethodMismatch::ClosedSelf.into())
            }
            (None, Some(method)) => Err(MethodMismatch::Missing(side, method.name).into()),
            (Some(rest), Some(_)) if !self.types.is_var(rest) => Err(Clash::default()),
            _ => Ok(()),
        }
    }

    /// An open object type is as old as its row variable, of this `level`, and so are its methods.
    /// They can therefore rely on no younger equation.
    fn unify_methods(&mut self, one: &Method, other: &Method, level: Option<Level>) -> Outcome {
        let is_one_declaration = match (&one.privacy, &other.privacy) {
            (Some(one), Some(other)) => Rc::ptr_eq(one, other),
            _ => false,
        };
        if one.name == SELF_MARK && !is_one_declaration {
            let mark = self.types.row_path(one.ty).map(Mismatch::Escape);
            return Err(mark.map(Clash::from).unwrap_or_default());
        }
        let (name, found, expected) = (one.name, one.ty, other.ty);
        if let Some(level) =
            level.filter(|_| self.types.has_equations() && !self.types.same(found, expected))
        {
            self.types.lower(found, level)?;
        }
        self.unify(found, expected).map_err(|clash| {
            clash.within(Mismatch::Methods(MethodMismatch::Type { name, found, expected }))
        })?;
        if !is_one_declaration {
            [one, other].iter().for_each(|method| method.settle(Privacy::Public));
        }
        Ok(())
    }

    fn unify_rests(&mut self, rests: [Option<Type>; 2], aligned: Aligned<'_>) -> Outcome {
        let types = self.types;
        let Aligned { only_found, only_expected, .. } = aligned;
        let hide = |methods: &[Method]| methods.iter().for_each(|it| it.settle(Privacy::Hidden));
        match rests.map(|rest| rest.filter(|&rest| types.is_var(rest))) {
            [Some(one), Some(other)] if types.same(one, other) => {
                let agree = only_found.is_empty() && only_expected.is_empty();
                agree.then_some(()).ok_or_else(Clash::default)
            }
            [Some(one), Some(other)] if only_found.is_empty() => {
                self.bind(one, types.row_extension(only_expected, Some(other)))
            }
            [Some(one), Some(other)] if only_expected.is_empty() => {
                self.bind(other, types.row_extension(only_found, Some(one)))
            }
            [Some(one), Some(other)] => {
                let rest = Some(types.make_at(types.level_of(one), Shape::Var(None)));
                self.bind(other, types.row_extension(only_found, rest))?;
                self.bind(one, types.row_extension(only_expected, rest))
            }
            [Some(one), None] => {
                hide(&only_found);
                self.bind(one, types.row_extension(only_expected, rests[1]))
            }
            [None, Some(other)] => {
                hide(&only_expected);
                self.bind(other, types.row_extension(only_found, rests[0]))
            }
            [None, None] => {
                [only_found, only_expected].iter().for_each(|methods| hide(methods));
                self.unify_fixed_rests(rests)
            }
        }
    }

    fn unify_fixed_rests(&mut self, rests: [Option<Type>; 2]) -> Outcome {
        let types = self.types;
        let abstract_row = |side, rest| match types.row_path(rest) {
            Some(_) => Err(MethodMismatch::AbstractRow(side).into()),
            None => Err(Clash::default()),
        };
        match rests {
            [None, None] => Ok(()),
            [Some(rest), None] => abstract_row(Side::Found, rest),
            [None, Some(rest)] => abstract_row(Side::Expected, rest),
            // A private row abbreviates the whole object type, so it must not be expanded here.
            [Some(one), Some(other)] if types.object(one).or(types.object(other)).is_some() => {
                let parts = [one, other].map(|rest| types.shape(rest).children());
                match types.row_path(one) == types.row_path(other) {
                    true => self.unify_parts(Step::Decompose(one, other), &parts[0], &parts[1]),
                    false => Err(Clash::default()),
                }
            }
            [Some(one), Some(other)] => self.unify(one, other),
        }
    }

    /// If either type still has just the public methods of its class, both go by that name.
    fn share_name(&self, objects: [Type; 2]) {
        let types = self.types;
        let [Shape::Object(found), Shape::Object(expected)] = objects.map(|ty| types.shape(ty))
        else {
            return;
        };
        let whole = types.flatten(&expected);
        let is_complete = |head: &&Rc<Object>| {
            head.name.is_some() && head.public_methods().count() == whole.public_methods().count()
        };
        let candidates =
            if whole.name.is_some() { [&expected, &found] } else { [&found, &expected] };
        let Some((path, arguments)) =
            candidates.into_iter().find(is_complete).and_then(|it| it.name.clone())
        else {
            return;
        };
        // Private methods go in a row of their own, so that the name holds once they are hidden.
        let (public, private): (Vec<Method>, Vec<Method>) =
            whole.methods.into_iter().partition(|method| method.privacy() == Privacy::Public);
        for ty in objects {
            let level = types.level_of(ty);
            if path.scope() <= level && arguments.iter().all(|&it| types.level_of(it) <= level) {
                let hidden =
                    || types.make_at(level, Object::new(private.clone(), whole.rest).into());
                let rest = if private.is_empty() { whole.rest } else { Some(hidden()) };
                let name = Some((path, arguments.clone()));
                types.set_shape(ty, Object { methods: public.clone(), rest, name }.into());
            }
        }
    }
}
