//! Subtyping, for the coercion `(e : s :> t)`. It follows the structure of the two types by
//! variance, and leaves to unification whatever it cannot decide that way.

use rustc_hash::FxHashSet;

use super::expand::Expansions;
use super::objects::Aligned;
use super::quantifiers::Quantifiers;
use super::{Clash, Object, Presence, Row, Shape, Type, Types};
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
        let (expansions, seen, needed, quantifiers, equations) = Default::default();
        let mut subtyping =
            Subtyping { types: self, expansions, seen, needed, quantifiers, equations };
        subtyping.require(sub, sup);
        subtyping.equations.into_iter().try_for_each(|(needed, quantifiers, (left, right))| {
            self.unify_under(quantifiers, left, right).map_err(|clash| NotSubtype { needed, clash })
        })
    }
}

struct Subtyping<'t> {
    types: &'t Types,
    expansions: Expansions,
    seen: FxHashSet<Pair>,
    needed: Vec<Pair>,
    quantifiers: Quantifiers,
    /// What is left to unification, each with the subtypings that led to it.
    equations: Vec<(Vec<Pair>, Quantifiers, Pair)>,
}

impl Subtyping<'_> {
    fn require(&mut self, sub: Type, sup: Type) {
        interrupt::poll();
        self.needed.push((sub, sup));
        descend(|| self.compare(sub, sup));
        self.needed.pop();
    }

    fn equate(&mut self, left: Type, right: Type) {
        self.equations.push((self.needed.clone(), self.quantifiers.clone(), (left, right)));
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
            (Shape::Package(one), Shape::Package(other)) => {
                let forget = || {
                    let pairs = types.required_of(&one, &other).ok_or(())?;
                    let agree = pairs.into_iter().all(|(sub, sup)| types.unify(sub, sup).is_ok());
                    (agree && types.package_fits(&one, &other)).then_some(()).ok_or(())
                };
                if types.commit_if_ok(forget).is_err() {
                    self.equate(sub, sup);
                }
            }
            (Shape::Variant(one), Shape::Variant(other)) => {
                match self.included_tags(&one, &other) {
                    Some(pairs) => pairs.into_iter().for_each(|(sub, sup)| self.require(sub, sup)),
                    None => self.equate(sub, sup),
                }
            }
            (Shape::Object(one), Shape::Object(other)) => {
                self.compare_objects((sub, types.flatten(&one)), (sup, types.flatten(&other)))
            }
            (Shape::Poly(..), Shape::Poly(body, bound)) if bound.is_empty() => {
                self.compare(types.open_poly(sub).1, body)
            }
            (Shape::Poly(one, _), Shape::Poly(other, _))
                if self.quantifiers.enter(types, [sub, sup]).is_ok() =>
            {
                self.compare(one, other);
                self.quantifiers.leave();
            }
            _ => match self.expansions.private_once(types, sub) {
                Some(revealed) => self.compare(revealed, sup),
                None => self.equate(sub, sup),
            },
        }
    }

    /// A closed supertype may have fewer methods. Either way, each has a supertype of its type.
    fn compare_objects(&mut self, (sub, one): (Type, Object), (sup, other): (Type, Object)) {
        let types = self.types;
        if [one.rest, other.rest].iter().all(|rest| rest.is_some_and(|it| types.is_var(it))) {
            return self.equate(sub, sup);
        }
        let Aligned { shared, only_found, only_expected } = one.align(&other);
        let row = |methods, rest| types.make(Object::new(methods, rest).into());
        if other.rest.is_some() {
            self.equate(row(only_found, one.rest), row(only_expected, other.rest));
        } else if !only_expected.is_empty() {
            self.equate(row(Vec::new(), one.rest), row(only_expected, Some(types.var())));
        }
        for (one, other) in shared {
            // A private method of `self` that the supertype shows is no longer private.
            one.settle(super::Privacy::Public);
            self.require(one.ty, other.ty);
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
