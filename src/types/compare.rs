//! The two relations that signature matching needs besides unification: one scheme is *more
//! general* than another, and two types are *equal* up to the names of their parameters.

use rustc_hash::FxHashSet;

use super::expand::Expansions;
use super::levels::RIGID;
use super::quantifiers::Quantifiers;
use super::rows;
use super::{
    Clash, GENERIC, Instance, MethodMismatch, Mismatch, Object, Row, Shape, Side, TagMismatch,
    Type, Types,
};
use crate::control::{descend, interrupt};

impl Types {
    /// Checks that every instance of `specific` is one of `general`. This may fix weak variables
    /// of `general`, as `val r : int list ref` does for `let r = ref []`.
    pub fn more_general(&self, general: Type, specific: Type) -> Result<(), Clash> {
        let specific = Instance::at(self, RIGID).copy(specific);
        let general = Instance::at(self, GENERIC).copy(general);
        Comparison::new(self, Relation::MoreGeneral).relate(general, specific)
    }

    /// Like [`Types::more_general`], but also tells what these `parts` of `general` become. The
    /// variables of `specific` keep their names.
    pub fn instantiation(
        &self,
        general: Type,
        parts: &[Type],
        specific: Type,
    ) -> Result<Vec<Type>, Clash> {
        let specific = Instance::at(self, RIGID).keeping_names().copy(specific);
        let mut instance = Instance::at(self, GENERIC);
        let (general, images) = (instance.copy(general), instance.copy_all(parts));
        Comparison::new(self, Relation::MoreGeneral).relate(general, specific).map(|()| images)
    }

    /// Checks that the lists are equal, with their variables in one-to-one correspondence.
    /// To compare two declarations, put the parameters of each before its body.
    pub fn equal_renaming(&self, left: &[Type], right: &[Type]) -> Result<(), Clash> {
        if left.len() != right.len() {
            return Err(Clash::default());
        }
        Comparison::new(self, Relation::Renaming).relate_all(left, right)
    }

    /// Relates the parts of two class types in turn, and tells at which they differ. The last of
    /// each is the type of `self`, and the others may take those two to be related.
    pub fn relate_classes(
        &self,
        relation: Relation,
        found: &[Type],
        expected: &[Type],
    ) -> Result<(), (usize, Clash)> {
        let [found, expected] =
            [(found, GENERIC), (expected, RIGID)].map(|(parts, level)| match relation {
                Relation::MoreGeneral => Instance::at(self, level).copy_all(parts),
                Relation::Renaming | Relation::Identical => parts.to_vec(),
            });
        let mut comparison = Comparison::new(self, relation);
        let selves = found.last().zip(expected.last());
        let selves = selves.map(|(&one, &other)| (self.find(one), self.find(other)));
        comparison.seen.extend(selves);
        for (index, (&one, &other)) in found.iter().zip(&expected).enumerate() {
            if let Some(selves) = selves.filter(|_| index + 1 == found.len()) {
                comparison.seen.remove(&selves);
            }
            comparison.relate(one, other).map_err(|clash| (index, clash))?;
        }
        Ok(())
    }

    /// Whether the two are equal as they stand, abbreviations aside.
    pub fn equal(&self, left: Type, right: Type) -> bool {
        Comparison::new(self, Relation::Identical).relate(left, right).is_ok()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    MoreGeneral,
    Renaming,
    Identical,
}

struct Comparison<'t> {
    types: &'t Types,
    relation: Relation,
    expansions: Expansions,
    seen: FxHashSet<(Type, Type)>,
    /// The variables that were found to correspond.
    twins: Vec<(Type, Type)>,
    quantifiers: Quantifiers,
}

type Outcome = Result<(), Clash>;

impl<'t> Comparison<'t> {
    fn new(types: &'t Types, relation: Relation) -> Comparison<'t> {
        let (expansions, seen, twins, quantifiers) = Default::default();
        Comparison { types, relation, expansions, seen, twins, quantifiers }
    }

    fn relate_all(&mut self, found: &[Type], expected: &[Type]) -> Outcome {
        found.iter().zip(expected).try_for_each(|(&found, &expected)| self.relate(found, expected))
    }

    fn relate(&mut self, found: Type, expected: Type) -> Outcome {
        interrupt::poll();
        descend(|| self.relate_heads(found, expected))
            .map_err(|clash| clash.within(Mismatch::Types { found, expected }))
    }

    fn relate_heads(&mut self, found: Type, expected: Type) -> Outcome {
        let types = self.types;
        let left = self.expansions.head(types, found);
        let right = self.expansions.head(types, expected);
        if left == right && self.relation != Relation::Renaming || !self.seen.insert((left, right))
        {
            return Ok(());
        }
        match (types.shape(left), types.shape(right)) {
            (Shape::Var(_), _) if self.is_flexible(left) => self.instantiate(left, expected),
            (Shape::Var(_), Shape::Var(_)) if self.relation == Relation::Renaming => {
                self.pair(left, right)
            }
            (Shape::Universal(_), Shape::Universal(_))
                if self.quantifiers.pair(types, left, right) =>
            {
                Ok(())
            }
            (Shape::Arrow(one), Shape::Arrow(other)) if one.label == other.label => {
                self.relate_all(&[one.parameter, one.result], &[other.parameter, other.result])
            }
            (Shape::Arrow(one), Shape::Arrow(other)) => {
                Err(Mismatch::Labels { found: one.label, expected: other.label }.into())
            }
            (Shape::Tuple(one), Shape::Tuple(other)) if one.len() == other.len() => {
                self.relate_all(&one, &other)
            }
            (Shape::Constr(path, one), Shape::Constr(same, other)) if path == same => {
                self.relate_all(&one, &other)
            }
            (Shape::Poly(one, _), Shape::Poly(other, _)) => {
                self.quantifiers.enter(types, [left, right])?;
                let outcome = self.relate(one, other);
                self.quantifiers.leave();
                outcome
            }
            (Shape::Package(one), Shape::Package(other)) => {
                let pairs = types.paired_constraints(&one, &other).ok_or_else(Clash::default)?;
                pairs.into_iter().try_for_each(|(found, expected)| self.relate(found, expected))?;
                match types.package_fits(&one, &other) && types.package_fits(&other, &one) {
                    true => Ok(()),
                    false => Err(Mismatch::Packages { found: left, expected: right }.into()),
                }
            }
            (Shape::Object(one), Shape::Object(other)) => {
                self.relate_objects(&types.flatten(&one), &types.flatten(&other))
            }
            (Shape::Variant(one), Shape::Variant(other)) => {
                types.commit_if_ok(|| self.relate_rows((left, &one), (expected, &other)))
            }
            _ => Err(Clash::default()),
        }
    }

    fn is_flexible(&self, variable: Type) -> bool {
        self.relation == Relation::MoreGeneral && self.types.level_of(variable) != RIGID
    }

    fn pair(&mut self, left: Type, right: Type) -> Outcome {
        match self.twins.iter().find(|&&(one, other)| one == left || other == right) {
            None => self.twins.push((left, right)),
            Some(&twins) if twins == (left, right) => {}
            Some(_) => return Err(Clash::default()),
        }
        Ok(())
    }

    fn instantiate(&self, variable: Type, to: Type) -> Outcome {
        let types = self.types;
        self.quantifiers.check_escape(types, to)?;
        let level = types.level_of(variable);
        if level != GENERIC {
            // A weak variable is one type, and cannot stand for all.
            if types.variables(to).into_iter().any(|inner| types.level_of(inner) == RIGID)
                || types.occurs(variable, to)
            {
                return Err(Clash::default());
            }
            types.lower(to, level)?;
        }
        types.link(variable, to);
        Ok(())
    }

    fn relate_objects(&mut self, one: &Object, other: &Object) -> Outcome {
        let (types, aligned) = (self.types, one.align(other));
        let flexible = one.rest.filter(|&rest| types.is_var(rest) && self.is_flexible(rest));
        if let Some(lost) = aligned.only_found.first() {
            return Err(MethodMismatch::Missing(Side::Expected, lost.name).into());
        }
        match (flexible, aligned.only_expected.first(), one.rest, other.rest) {
            (Some(rest), None, _, Some(same)) if types.same(rest, same) => {}
            (Some(rest), ..) => {
                self.instantiate(rest, types.row_extension(aligned.only_expected, other.rest))?
            }
            (None, Some(new), ..) => {
                return Err(MethodMismatch::Missing(Side::Found, new.name).into());
            }
            (None, None, None, None) => {}
            (None, None, Some(one), Some(other)) => {
                match [one, other].map(|it| types.row_path(it)) {
                    [None, None] => self.relate(one, other)?,
                    // A private row abbreviates the whole object type, so it must not be expanded here.
                    [path, same] if path == same => self
                        .relate_all(&types.shape(one).children(), &types.shape(other).children())?,
                    _ => return Err(Clash::default()),
                }
            }
            (None, None, ..) => return Err(Clash::default()),
        }
        aligned.shared.iter().try_for_each(|(one, other)| {
            let (name, found, expected) = (one.name, one.ty, other.ty);
            self.relate(found, expected).map_err(|clash| {
                clash.within(Mismatch::Methods(MethodMismatch::Type { name, found, expected }))
            })
        })
    }

    fn relate_rows(
        &mut self,
        (left, one): (Type, &Row),
        (expected, other): (Type, &Row),
    ) -> Outcome {
        let types = self.types;
        let flexible = !one.is_static() && !types.is_fixed(one) && self.is_flexible(one.rest);
        check_tags(one, other, if flexible { Found::Flexible } else { Found::Fixed })?;
        let merged = rows::merge(types, one, other, [!flexible, true])?;
        if flexible {
            self.instantiate(left, expected)?;
        } else if !one.is_static() {
            match (types.private_rest(one), types.private_rest(other)) {
                (None, None) => self.relate(one.rest, other.rest)?,
                (one, other) if one == other => {}
                _ => return Err(Clash::default()),
            }
        }
        merged.arguments.into_iter().try_for_each(|(tag, found, expected)| {
            self.relate(found, expected)
                .map_err(|clash| clash.within(Mismatch::Tags(TagMismatch::Argument(tag))))
        })
    }
}

/// Whether the row that was found may be given other tags.
#[derive(PartialEq, Eq)]
enum Found {
    Flexible,
    Fixed,
}

/// Checks that `found` has the tags of `expected`, or can be given them.
fn check_tags(found: &Row, expected: &Row, freedom: Found) -> Result<(), TagMismatch> {
    let flexible = freedom == Found::Flexible;
    let missing = |from: &Row, of: &Row, all: bool| -> Vec<_> {
        let lacks =
            of.tags.iter().filter(|(tag, is)| from.get(*tag).is_none() && (all || is.is_present()));
        lacks.map(|(tag, _)| tag).collect()
    };
    if found.closed != expected.closed && (found.closed || !flexible) {
        return Err(TagMismatch::Open(if found.closed { Side::Expected } else { Side::Found }));
    }
    let lost = missing(expected, found, !flexible || !expected.closed);
    if !lost.is_empty() {
        return Err(TagMismatch::NotAllowed(Side::Expected, lost));
    }
    let gained = missing(found, expected, true);
    if !gained.is_empty() && (found.closed || !flexible) {
        return Err(TagMismatch::NotAllowed(Side::Found, gained));
    }
    for (tag, presence) in found.tags.iter().rev() {
        match (presence.is_present(), expected.get(tag).map(|other| other.is_present())) {
            (true, Some(false)) => return Err(TagMismatch::NotGuaranteed(Side::Expected, tag)),
            (false, Some(true)) if !flexible => {
                return Err(TagMismatch::NotGuaranteed(Side::Found, tag));
            }
            _ => {}
        }
    }
    Ok(())
}
