//! Subtyping, for the coercion `(e : s :> t)`. It follows the structure of the two types by
//! variance, and leaves to unification whatever it cannot decide that way.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expand::Expansions;
use super::{Arrow, Clash, Presence, Row, Shape, Type, Types};
use crate::control::{descend, interrupt};

type Pair = (Type, Type);

#[derive(Clone, Debug)]
pub struct NotSubtype {
    /// The subtypings that were needed, outermost first.
    pub needed: Vec<Pair>,
    /// Why the last pair is not even equal.
    pub clash: Clash,
}

impl Types {
    pub fn subtype(&self, sub: Type, sup: Type) -> Result<(), NotSubtype> {
        let (expansions, seen, needed, equations) = Default::default();
        let mut subtyping = Subtyping { types: self, expansions, seen, needed, equations };
        subtyping.require(sub, sup);
        subtyping.equations.into_iter().try_for_each(|(needed, (left, right))| {
            self.unify(left, right).map_err(|clash| NotSubtype { needed, clash })
        })
    }

    /// A type whose instances are subtypes of `ty`: where `(e :> ty)` starts from when the type
    /// of `e` is not known. ``[ `A | `B ]`` gives ``[< `A | `B ]``.
    pub fn enlarge(&self, ty: Type) -> Type {
        let (expansions, open) = Default::default();
        Enlarger { types: self, expansions, open }.enlarge(ty, Polarity::Positive).unwrap_or(ty)
    }
}

struct Subtyping<'t> {
    types: &'t Types,
    expansions: Expansions,
    seen: FxHashSet<Pair>,
    needed: Vec<Pair>,
    /// What is left to unification, each with the subtypings that led to it.
    equations: Vec<(Vec<Pair>, Pair)>,
}

impl Subtyping<'_> {
    fn require(&mut self, sub: Type, sup: Type) {
        interrupt::poll();
        self.needed.push((sub, sup));
        descend(|| self.compare(sub, sup));
        self.needed.pop();
    }

    fn equate(&mut self, left: Type, right: Type) {
        self.equations.push((self.needed.clone(), (left, right)));
    }

    fn compare(&mut self, sub: Type, sup: Type) {
        let types = self.types;
        if types.is_var(sub) || types.is_var(sup) {
            return self.equate(sub, sup);
        }
        let (sub, sup) = (self.expansions.head(types, sub), self.expansions.head(types, sup));
        if sub == sup || !self.seen.insert((sub, sup)) {
            return;
        }
        match (types.shape(sub), types.shape(sup)) {
            (_, Shape::Var(_)) => self.equate(sub, sup),
            (Shape::Arrow(one), Shape::Arrow(other)) if one.label == other.label => {
                self.require(other.parameter, one.parameter);
                self.require(one.result, other.result);
            }
            (Shape::Tuple(one), Shape::Tuple(other)) if one.len() == other.len() => {
                one.iter().zip(other.iter()).for_each(|(&sub, &sup)| self.require(sub, sup));
            }
            (Shape::Constr(path, one), Shape::Constr(same, other)) if path == same => {
                for (index, (&left, &right)) in one.iter().zip(other.iter()).enumerate() {
                    let variance = types.variance(path, index);
                    match (variance.may_be_positive, variance.may_be_negative) {
                        (true, true) => self.equate(left, right),
                        (true, false) => self.require(left, right),
                        (false, true) => self.require(right, left),
                        (false, false) => {}
                    }
                }
            }
            (Shape::Variant(one), Shape::Variant(other)) => {
                match self.included_tags(&one, &other) {
                    Some(pairs) => pairs.into_iter().for_each(|(sub, sup)| self.require(sub, sup)),
                    None => self.equate(sub, sup),
                }
            }
            _ => match types.expand_private_once(sub) {
                Some(revealed) => self.compare(revealed, sup),
                None => self.equate(sub, sup),
            },
        }
    }

    /// The argument types to compare, if each tag that `sub` may have is one that `sup` has.
    fn included_tags(&self, sub: &Row, sup: &Row) -> Option<Vec<Pair>> {
        let mut pairs = Vec::new();
        for (tag, presence) in sub.closed.then_some(&sub.tags)?.iter() {
            match (presence.arguments().first(), sup.get(tag)?) {
                (_, Presence::Present(None)) if presence.is_constant() => {}
                (Some(&sub), Presence::Present(Some(sup))) if !presence.is_constant() => {
                    pairs.push((sub, *sup));
                }
                _ => return None,
            }
        }
        Some(pairs)
    }
}

/// Whether a part of a type is produced, or is consumed as the parameter of a function is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Polarity {
    Positive,
    Negative,
}

impl Polarity {
    fn opposite(self) -> Polarity {
        if self == Polarity::Positive { Polarity::Negative } else { Polarity::Positive }
    }
}

struct Enlarger<'t> {
    types: &'t Types,
    expansions: Expansions,
    /// What each node became. A node that is being visited stays as it is.
    open: FxHashMap<(Type, Polarity), Option<Type>>,
}

impl Enlarger<'_> {
    /// `None` if there is nothing to enlarge.
    fn enlarge(&mut self, ty: Type, side: Polarity) -> Option<Type> {
        let head = self.expansions.head(self.types, ty);
        if let Some(&known) = self.open.get(&(head, side)) {
            return known;
        }
        self.open.insert((head, side), None);
        let enlarged = descend(|| self.enlarge_shape(ty, head, side)).map(|it| self.types.make(it));
        if !matches!(self.types.shape(head), Shape::Variant(_)) {
            self.open.insert((head, side), enlarged);
        } else {
            self.open.remove(&(head, side));
        }
        enlarged
    }

    fn enlarge_shape(&mut self, written: Type, ty: Type, side: Polarity) -> Option<Shape> {
        let types = self.types;
        let mut changed = false;
        let mut part = |ty: Type, side: Polarity| {
            self.enlarge(ty, side).inspect(|_| changed = true).unwrap_or(ty)
        };
        let shape = match types.shape(ty) {
            Shape::Arrow(arrow) => Shape::Arrow(Arrow {
                parameter: part(arrow.parameter, side.opposite()),
                result: part(arrow.result, side),
                ..arrow
            }),
            tuple @ Shape::Tuple(_) => tuple.map(|ty| part(ty, side)),
            Shape::Constr(path, arguments) => {
                let arguments = arguments.iter().enumerate().map(|(index, &argument)| {
                    let variance = types.variance(path, index);
                    match (variance.may_be_positive, variance.may_be_negative) {
                        (true, false) => part(argument, side),
                        (false, true) => part(argument, side.opposite()),
                        _ => argument,
                    }
                });
                Shape::Constr(path, arguments.collect())
            }
            Shape::Variant(row) if row.is_static() => {
                let tags = row.tags.iter().map(|(tag, presence)| {
                    let presence = presence.map(|ty| part(ty, side));
                    (
                        tag,
                        if side == Polarity::Positive { presence.as_possible() } else { presence },
                    )
                });
                let mut enlarged = Row {
                    closed: side == Polarity::Positive,
                    ..Row::open(tags.collect(), types.var())
                };
                // OCaml prints `[< M.t ]`, but spells out a type that is in no module.
                if let (Shape::Constr(path, arguments), false) = (types.shape(written), changed)
                    && path.as_ident().is_none()
                {
                    enlarged.name = Some((path, arguments));
                }
                return Some(Shape::Variant(Rc::new(enlarged)));
            }
            _ => return None,
        };
        changed.then_some(shape)
    }
}
