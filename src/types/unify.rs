//! Unification (Robinson, 1965), on a shared graph (Huet, 1976).
//!
//! There are three steps. *Drop* an equation whose sides are the same. *Bind* a variable to the
//! other side, unless it occurs there. *Decompose* two types with the same constructor into
//! equations between their parts. So `'a -> int = bool -> 'b` decomposes, and binds `'a` to `bool`
//! and `'b` to `int`.
//!
//! Two decomposed nodes are then united, so no pair is compared twice. The union comes after the
//! parts: made before, it could close a cycle that no occurs check would see, and a failure would
//! leave the two sides of the message looking the same.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::expand::Expansions;
use super::rows::{self, Merged};
use super::{Arrow, Clash, Mismatch, Row, Shape, TagMismatch, Type, Types};
use crate::control::{descend, interrupt};

/// A step that unification is about to take.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Drop(Type, Type),
    Bind {
        variable: Type,
        to: Type,
    },
    /// The equations between the parts follow, then a `Decomposed`.
    Decompose(Type, Type),
    Decomposed,
    /// An abbreviation is replaced by what it stands for.
    Expand {
        abbreviation: Type,
        to: Type,
    },
    Clash(Type, Type),
    Occurs {
        variable: Type,
        inside: Type,
    },
}

/// Sees each step, while the types are as the step finds them.
pub trait Watcher {
    fn step(&self, types: &Types, step: Step);
}

impl Types {
    /// Makes the two types equal. On failure, what was unified before the clash stays so.
    pub fn unify(&self, found: Type, expected: Type) -> Result<(), Clash> {
        self.unify_watched(found, expected, None)
    }

    pub fn unify_watched(
        &self,
        found: Type,
        expected: Type,
        watcher: Option<&dyn Watcher>,
    ) -> Result<(), Clash> {
        // Most constraints only bind a variable, which either succeeds or changes nothing.
        if self.is_var(expected) || self.is_var(found) {
            return Unifier::new(self, watcher, false).run(found, expected);
        }
        self.commit_if_ok(|| Unifier::new(self, watcher, false).run(found, expected))
            .or_else(|_| Unifier::new(self, None, true).run(found, expected))
    }

    /// Whether the two would unify. Changes neither.
    pub fn unifiable(&self, found: Type, expected: Type) -> bool {
        self.probe(|| Unifier::new(self, None, false).run(found, expected).is_ok())
    }
}

struct Unifier<'t> {
    types: &'t Types,
    watcher: Option<&'t dyn Watcher>,
    /// Run the occurs check on every node, not only on variables. It changes no verdict and is
    /// quadratic, so it is on only in a second run after a failure, to stop where OCaml does.
    diagnose: bool,
    expansions: Expansions,
    /// Under `-rectypes`, the pairs being decomposed, which a cycle may assume to be equal.
    assumed: FxHashSet<(Type, Type)>,
    universals: Vec<(Type, Type)>,
}

type Outcome = Result<(), Clash>;

impl<'t> Unifier<'t> {
    fn new(types: &'t Types, watcher: Option<&'t dyn Watcher>, diagnose: bool) -> Unifier<'t> {
        let (expansions, assumed, universals) = Default::default();
        Unifier { types, watcher, diagnose, expansions, assumed, universals }
    }

    fn run(mut self, found: Type, expected: Type) -> Outcome {
        let outcome = self.unify(found, expected);
        // The checker must not go on as if a unification that was cut short had succeeded.
        interrupt::poll();
        outcome
    }

    fn announce(&self, step: Step) {
        if let Some(watcher) = self.watcher {
            watcher.step(self.types, step);
        }
    }

    fn unify(&mut self, found: Type, expected: Type) -> Outcome {
        let (left, right) = (self.types.node(found), self.types.node(expected));
        let outcome = match (&left.shape, &right.shape) {
            _ if left.id == right.id => {
                self.announce(Step::Drop(found, expected));
                Ok(())
            }
            (Shape::Var(_), _) => self.bind(found, expected),
            (_, Shape::Var(_)) => self.bind(expected, found),
            (Shape::Constr(one, none), Shape::Constr(other, _))
                if one == other && none.is_empty() =>
            {
                self.announce(Step::Drop(found, expected));
                self.unite(found, expected)
            }
            _ => descend(|| self.unify_expansions(left.id, right.id)),
        };
        outcome.map_err(|clash| clash.within(Mismatch::Types { found, expected }))
    }

    fn bind(&mut self, variable: Type, to: Type) -> Outcome {
        let types = self.types;
        if matches!(types.shape(to), Shape::Constr(_, arguments) if !arguments.is_empty())
            && types.same(variable, self.expansions.head(types, to))
        {
            self.announce(Step::Drop(variable, to));
            return Ok(());
        }
        if types.occurs(variable, to) {
            self.announce(Step::Occurs { variable, inside: to });
            return Err(Mismatch::Occurs { inner: variable, outer: to }.into());
        }
        if let Some(&(universal, _)) = (self.universals.iter())
            .find(|(one, other)| types.contains(to, *one) || types.contains(to, *other))
        {
            return Err(Mismatch::UniversalEscape(universal).into());
        }
        self.announce(Step::Bind { variable, to });
        self.pass_name(variable, to);
        self.unite(variable, to)
    }

    /// Of two variables with names from annotations, the outer one's name is kept.
    fn pass_name(&self, from: Type, to: Type) {
        let (from, to) = (self.types.node(from), self.types.node(to));
        if let (Shape::Var(Some(_)), Shape::Var(name)) = (&from.shape, &to.shape)
            && (name.is_none() || from.level < to.level)
        {
            self.types.set_shape(to.id, from.shape);
        }
    }

    fn unite(&self, from: Type, to: Type) -> Outcome {
        self.types.lower(to, self.types.level_of(from))?;
        self.types.link(from, to);
        Ok(())
    }

    fn expand(&mut self, ty: Type) -> Type {
        let expansion = self.expansions.head(self.types, ty);
        if expansion != ty {
            self.announce(Step::Expand { abbreviation: ty, to: expansion });
        }
        expansion
    }

    fn unify_expansions(&mut self, found: Type, expected: Type) -> Outcome {
        let types = self.types;
        let (left, right) = (self.expand(found), self.expand(expected));
        let level = types.level_of(left).min(types.level_of(right));
        types.lower(expected, level)?;
        types.lower(found, level)?;
        if types.same(left, right) || types.rectypes() && !self.assumed.insert((left, right)) {
            self.announce(Step::Drop(left, right));
            return Ok(());
        }
        // A type that meets an abbreviation goes by that name from then on.
        let (from, to) = match (left == found, right == expected) {
            (true, false) if !types.contains(expected, left) => (left, expected),
            (false, true) if !types.contains(found, right) => (right, found),
            (false, true) => (right, left),
            _ => (left, right),
        };
        match (types.shape(left), types.shape(right)) {
            (Shape::Var(_), _) => self.bind(left, expected),
            (_, Shape::Var(_)) => self.bind(right, found),
            (Shape::Variant(one), Shape::Variant(other)) => {
                self.announce(Step::Decompose(left, right));
                let survivor = if from == left { right } else { left };
                types.commit_if_ok(|| self.unify_rows(&one, &other, survivor, (from, to)))?;
                self.announce(Step::Decomposed);
                Ok(())
            }
            _ if self.diagnose && types.occurs(from, to) => {
                Err(Mismatch::Occurs { inner: from, outer: to }.into())
            }
            (one, other) => {
                self.decompose((left, &one), (right, &other))?;
                types.link(from, to);
                Ok(())
            }
        }
    }

    fn decompose(
        &mut self,
        (left, one): (Type, &Shape),
        (right, other): (Type, &Shape),
    ) -> Outcome {
        let step = Step::Decompose(left, right);
        match (one, other) {
            (Shape::Arrow(one), Shape::Arrow(other)) if one.label == other.label => {
                self.unify_parts(
                    step,
                    &[one.parameter, one.result],
                    &[other.parameter, other.result],
                )?;
                if one.guessed != other.guessed {
                    let (ty, guess) = if one.guessed { (left, one) } else { (right, other) };
                    self.types.set_shape(ty, Shape::Arrow(Arrow { guessed: false, ..*guess }));
                }
                Ok(())
            }
            (Shape::Tuple(one), Shape::Tuple(other)) if one.len() == other.len() => {
                self.unify_parts(step, one, other)
            }
            (Shape::Constr(path, one), Shape::Constr(same, other)) if path == same => {
                self.unify_parts(step, one, other)
            }
            (Shape::Poly(one, bound), Shape::Poly(other, twins)) if bound.len() == twins.len() => {
                let outer = self.universals.len();
                self.universals.extend(bound.iter().copied().zip(twins.iter().copied()));
                let outcome = self.unify_parts(step, &[*one], &[*other]);
                self.universals.truncate(outer);
                outcome
            }
            (Shape::Universal(_), Shape::Universal(_)) if self.are_twins(left, right) => Ok(()),
            _ => {
                self.announce(Step::Clash(left, right));
                Err(match (one, other) {
                    (Shape::Arrow(one), Shape::Arrow(other)) => {
                        Mismatch::Labels { found: one.label, expected: other.label }.into()
                    }
                    _ => Clash::default(),
                })
            }
        }
    }

    fn are_twins(&self, left: Type, right: Type) -> bool {
        let same = |one, other| self.types.same(one, other);
        self.universals.iter().any(|&(one, other)| same(one, left) && same(other, right))
    }

    fn unify_parts(&mut self, step: Step, found: &[Type], expected: &[Type]) -> Outcome {
        self.announce(step);
        found
            .iter()
            .zip(expected)
            .try_for_each(|(&found, &expected)| self.unify(found, expected))?;
        self.announce(Step::Decomposed);
        Ok(())
    }

    /// A row may contain itself, so here the union does come before the parts.
    fn unify_rows(
        &mut self,
        one: &Row,
        other: &Row,
        survivor: Type,
        (from, to): (Type, Type),
    ) -> Outcome {
        let types = self.types;
        let fixed = [one, other].map(|row| types.is_fixed(row));
        let Merged { mut row, arguments } = rows::merge(types, one, other, fixed)?;
        if !row.is_static() {
            match fixed {
                [true, true] if self.same_private_rest(one, other) => {}
                [true, true] => self.unify(one.rest, other.rest)?,
                [false, false] => {
                    row.rest = types.make_at(types.level_of(survivor), Shape::Var(None))
                }
                _ => {}
            }
        }
        types.set_shape(survivor, Shape::Variant(Rc::new(row)));
        types.link(from, to);
        arguments.into_iter().try_for_each(|(tag, found, expected)| {
            self.unify(found, expected)
                .map_err(|clash| clash.within(Mismatch::Tags(TagMismatch::Argument(tag))))
        })
    }

    fn same_private_rest(&self, one: &Row, other: &Row) -> bool {
        self.types
            .private_rest(one)
            .is_some_and(|path| Some(path) == self.types.private_rest(other))
    }
}
