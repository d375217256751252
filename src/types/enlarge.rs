//! Where the coercion `(e :> t)` starts from, when the type of `e` is not known.
//!
//! No one type has all the subtypes of `t` for instances, so OCaml takes an approximation: it opens
//! the objects and bounds the variants that `t` produces, through at most two abbreviations.
//! `< m : [ `A | `B ] >` gives `< m : [< `A | `B ]; .. >`.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::expand::Expansions;
use super::{Arrow, Method, Object, Path, Row, Shape, Type, Types};
use crate::control::{descend, interrupt};

/// A type whose instances are subtypes of another.
pub struct Enlarged {
    pub ty: Type,
    /// Some subtypes are known to be missing.
    pub is_partial: bool,
}

impl Types {
    /// As in OCaml, a class gives its `#c` only if it `is_in_scope`.
    pub fn enlarge(&self, ty: Type, is_in_scope: &dyn Fn(Path) -> bool) -> Enlarged {
        let (expansions, visiting, unchanged, selves) = Default::default();
        let mut enlarger = Enlarger {
            types: self,
            is_in_scope,
            expansions,
            visiting,
            unchanged,
            selves,
            is_partial: false,
        };
        let (ty, _) = enlarger.enlarge(ty, Place { side: Polarity::Positive, budget: BUDGET });
        Enlarged { ty, is_partial: enlarger.is_partial }
    }
}

/// An abbreviation costs one step, and the first object or variant under it another.
const BUDGET: u8 = 4;

/// Whether a part of a type is produced, or is consumed as the parameter of a function is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Polarity {
    Positive,
    Negative,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    side: Polarity,
    budget: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    None,
    /// Only `self` was replaced, by the enlarged type of its class.
    SelfType,
    Enlarged,
}

struct Enlarger<'t> {
    types: &'t Types,
    is_in_scope: &'t dyn Fn(Path) -> bool,
    expansions: Expansions,
    /// The nodes around the current one, each with the budget that it was entered with.
    visiting: FxHashSet<(Type, u8)>,
    /// The nodes that were found to have nothing to enlarge.
    unchanged: FxHashSet<(Type, Place)>,
    /// For each class around it, the variable that stands for `self`, and the enlarged type.
    selves: Vec<(Type, Type)>,
    is_partial: bool,
}

impl Place {
    fn opposite(self) -> Place {
        let is_positive = self.side == Polarity::Positive;
        Place { side: if is_positive { Polarity::Negative } else { Polarity::Positive }, ..self }
    }

    fn under_abbreviation(self) -> Place {
        Place { budget: (self.budget - 1) | 1, ..self }
    }

    fn under_row(self) -> Place {
        Place { budget: self.budget & !1, ..self }
    }
}

impl Enlarger<'_> {
    fn enlarge(&mut self, ty: Type, place: Place) -> (Type, Change) {
        interrupt::poll();
        let ty = self.types.find(ty);
        if self.unchanged.contains(&(ty, place)) {
            return (ty, Change::None);
        }
        if !self.visiting.insert((ty, place.budget)) {
            self.is_partial = true;
            return (ty, Change::None);
        }
        let enlarged = descend(|| self.enlarge_node(ty, place));
        self.visiting.remove(&(ty, place.budget));
        enlarged.filter(|&(_, change)| change > Change::None).unwrap_or_else(|| {
            self.unchanged.insert((ty, place));
            (ty, Change::None)
        })
    }

    fn enlarge_node(&mut self, ty: Type, place: Place) -> Option<(Type, Change)> {
        let types = self.types;
        let mut change = Change::None;
        let shape = match types.shape(ty) {
            Shape::Var(_) if place.side == Polarity::Positive => {
                let &(_, enlarged) = self.selves.iter().find(|(it, _)| types.same(*it, ty))?;
                self.is_partial = true;
                return Some((enlarged, Change::SelfType));
            }
            Shape::Arrow(arrow) => Shape::Arrow(Arrow {
                parameter: self.part(arrow.parameter, place.opposite(), &mut change),
                result: self.part(arrow.result, place, &mut change),
                ..arrow
            }),
            tuple @ Shape::Tuple(_) => tuple.map(|part| self.part(part, place, &mut change)),
            Shape::Poly(body, bound) => Shape::Poly(self.part(body, place, &mut change), bound),
            Shape::Constr(path, arguments) => {
                if self.is_expandable(ty, path) && self.can_afford(place) {
                    return self.abbreviation(ty, path, &arguments, place.under_abbreviation());
                }
                Shape::Constr(path, self.arguments(path, &arguments, place, &mut change))
            }
            Shape::Variant(row) if row.is_static() && self.can_afford(place) => {
                return Some((self.variant(&row, None, place), Change::Enlarged));
            }
            Shape::Object(object) => {
                let object = Some(types.flatten(&object)).filter(|it| it.rest.is_none())?;
                self.can_afford(place).then_some(())?;
                let methods = self.methods(&object, place, &mut change);
                let rest = (place.side == Polarity::Positive).then(|| types.var());
                match rest {
                    Some(_) => change = Change::Enlarged,
                    None => self.is_partial = true,
                }
                Object::new(methods, rest).into()
            }
            _ => return None,
        };
        (change > Change::None).then(|| (types.make(shape), change))
    }

    fn part(&mut self, ty: Type, place: Place, change: &mut Change) -> Type {
        let (ty, own) = self.enlarge(ty, place);
        *change = own.max(*change);
        ty
    }

    fn can_afford(&mut self, place: Place) -> bool {
        self.is_partial |= place.budget == 0;
        place.budget > 0
    }

    /// Not so a private row, or a class that is still being defined.
    fn is_expandable(&self, ty: Type, path: Path) -> bool {
        let types = self.types;
        let is_complete = types.declaration(path).is_some_and(|declaration| {
            !types.is_private_row(&declaration)
                && declaration.manifest.is_some_and(|manifest| types.is_generic(manifest))
        });
        is_complete && types.expand_once(ty).is_some()
    }

    fn arguments(
        &mut self,
        path: Path,
        arguments: &[Type],
        place: Place,
        change: &mut Change,
    ) -> Rc<[Type]> {
        let enlarge = |(index, &argument): (usize, &Type)| {
            let variance = self.types.variance(path, index);
            match (variance.may_be_positive, variance.may_be_negative) {
                (true, true) => argument,
                (true, false) => self.part(argument, place, change),
                (false, true) => self.part(argument, place.opposite(), change),
                (false, false) => {
                    *change = Change::Enlarged;
                    self.types.var()
                }
            }
        };
        arguments.iter().enumerate().map(enlarge).collect()
    }

    fn abbreviation(
        &mut self,
        ty: Type,
        path: Path,
        arguments: &Rc<[Type]>,
        place: Place,
    ) -> Option<(Type, Change)> {
        if place.side == Polarity::Positive
            && (self.is_in_scope)(path)
            && let Some(enlarged) = self.class(ty, path, arguments, place)
        {
            return Some((enlarged, Change::Enlarged));
        }
        let expansion = self.expansions.once(self.types, ty)?;
        Some(match self.types.shape(expansion) {
            // OCaml prints `[< M.t ]`, but spells out a type that is in no module.
            Shape::Variant(row) if row.is_static() && path.as_ident().is_none() => {
                (self.variant(&row, Some((path, arguments.clone())), place), Change::Enlarged)
            }
            _ => self.enlarge(expansion, place),
        })
    }

    /// The class `c` gives `#c`, but where a method consumes `self` it takes exactly a `c`.
    fn class(
        &mut self,
        ty: Type,
        path: Path,
        arguments: &Rc<[Type]>,
        place: Place,
    ) -> Option<Type> {
        let types = self.types;
        let class = types.class(path)?;
        let self_type = types.apply(&class.parameters, class.ty.as_ref()?.self_type, arguments)?;
        let object = types
            .object(self_type)
            .filter(|_| types.object(ty).is_some_and(|it| it.rest.is_none()))?;
        let rest = object.rest.filter(|&rest| types.is_var(rest))?;
        // A parameter that is `self` makes this the caller's own type, which must not be changed.
        if arguments.iter().any(|&argument| types.contains(argument, rest)) {
            return None;
        }
        let (stand_in, enlarged) = (types.var(), types.var());
        let mut occurrences = Vec::new();
        types.walk(&[self_type], |node, shape| {
            occurrences.extend((types.object_rest(shape) == Some(rest)).then_some(node));
            true
        });
        occurrences.into_iter().for_each(|node| types.link(node, stand_in));
        self.selves.push((stand_in, enlarged));
        let mut change = Change::None;
        let methods = self.methods(&object, place, &mut change);
        self.selves.pop();
        let is_same = change < Change::Enlarged
            && !methods.iter().any(|method| types.contains(method.ty, stand_in));
        let name = is_same.then(|| (path, arguments.clone()));
        types
            .set_shape(enlarged, Object { name, ..Object::new(methods, Some(types.var())) }.into());
        types.link(stand_in, ty);
        Some(enlarged)
    }

    fn methods(&mut self, object: &Object, place: Place, change: &mut Change) -> Vec<Method> {
        let enlarge =
            |it: &Method| Method::public(it.name, self.part(it.ty, place.under_row(), change));
        object.public_methods().map(enlarge).collect()
    }

    fn variant(&mut self, row: &Row, name: Option<(Path, Rc<[Type]>)>, place: Place) -> Type {
        let (mut change, closed) = (Change::None, place.side == Polarity::Positive);
        let tags = row.tags.iter().map(|(tag, presence)| {
            let presence = presence.map(|ty| self.part(ty, place.under_row(), &mut change));
            (tag, if closed { presence.as_possible() } else { presence })
        });
        let open = Row::open(tags.collect(), self.types.var());
        let name = name.filter(|_| change == Change::None);
        self.types.make(Shape::Variant(Rc::new(Row { closed, name, ..open })))
    }
}
