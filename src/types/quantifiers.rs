//! Comparing types under quantifiers. `'a. s` equals `'b. t` if `s` equals `t` with `'a` taken for
//! `'b`, and no variable from outside comes to mention either. The order of the variables does not
//! count, so they are paired as they are met.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Mismatch, Shape, Type, Types};

/// The quantifiers that a comparison of two types is under, innermost last. A clone goes on sharing
/// their pairs.
#[derive(Clone, Default)]
pub(super) struct Quantifiers(Vec<Rc<Level>>);

struct Level {
    /// The variables of each side.
    bound: [Rc<[Type]>; 2],
    pairs: RefCell<Vec<[Type; 2]>>,
}

impl Quantifiers {
    /// Goes under two `Poly`s.
    pub fn enter(&mut self, types: &Types, polys: [Type; 2]) -> Result<(), Mismatch> {
        let bound = polys.map(|poly| match types.shape(poly) {
            Shape::Poly(_, bound) => bound,
            _ => Rc::default(),
        });
        // Through a cycle, one side may come back to a quantifier that is already open. Its
        // variables are then new ones, and the other side must not go on using their old partners.
        for (variables, other) in [(&bound[0], polys[1]), (&bound[1], polys[0])] {
            let partners = variables.iter().filter_map(|&it| self.partner(types, it));
            if let Some(stale) = partners.into_iter().find(|&it| types.is_free_in(it, other)) {
                return Err(Mismatch::UniversalEscape(stale));
            }
        }
        self.0.push(Rc::new(Level { bound, pairs: RefCell::default() }));
        Ok(())
    }

    pub fn leave(&mut self) {
        self.0.pop();
    }

    /// Whether two universal variables correspond. They do from now on if neither had a partner.
    pub fn pair(&self, types: &Types, one: Type, other: Type) -> bool {
        let binds = |side: &[Type], ty| side.iter().any(|&it| types.same(it, ty));
        for level in self.0.iter().rev() {
            let [left, right] = &level.bound;
            let pair = match [one, other].map(|ty| [binds(left, ty), binds(right, ty)]) {
                [[false, false], [false, false]] => continue,
                [[true, _], [_, true]] => [one, other],
                [[_, true], [true, _]] => [other, one],
                _ => return false,
            };
            let mut pairs = level.pairs.borrow_mut();
            let agreement =
                |known: &[Type; 2]| [0, 1].map(|side| types.same(known[side], pair[side]));
            return match pairs.iter().map(agreement).find(|sides| sides.contains(&true)) {
                Some(sides) => sides == [true, true],
                None => {
                    pairs.push(pair);
                    true
                }
            };
        }
        false
    }

    /// Checks that a variable from outside may be bound to `ty`.
    pub fn check_escape(&self, types: &Types, ty: Type) -> Result<(), Mismatch> {
        let mut open = self.0.iter().flat_map(|level| &level.bound).flat_map(|side| side.iter());
        match open.find(|&&universal| types.is_free_in(universal, ty)) {
            Some(&universal) => Err(Mismatch::UniversalEscape(universal)),
            None => Ok(()),
        }
    }

    fn partner(&self, types: &Types, universal: Type) -> Option<Type> {
        self.0.iter().rev().find_map(|level| {
            level.pairs.borrow().iter().find_map(|&[left, right]| match universal {
                _ if types.same(left, universal) => Some(right),
                _ => types.same(right, universal).then_some(left),
            })
        })
    }
}

impl Types {
    /// An open variant type is one with its row variable, which therefore can't be older than the
    /// `universals` in its tags, as in ``'a. 'a -> [> `A of 'a ]``. Makes each such variable of
    /// `body` universal too, and puts it before them.
    pub fn with_row_variables(&self, body: Type, universals: Vec<Type>) -> Vec<Type> {
        let mut rests = Vec::new();
        self.walk(&[body], |node, shape| {
            if let Shape::Variant(row) = shape
                && !row.is_static()
                && self.is_var(row.rest)
                && self.level_of(row.rest) > self.level()
                && universals.iter().any(|&universal| self.contains(node, universal))
            {
                self.set_shape(row.rest, Shape::Universal(None));
                rests.push(row.rest);
            }
            true
        });
        [rests, universals].concat()
    }

    /// Whether `ty` mentions `universal` outside any `Poly` that binds it.
    pub(super) fn is_free_in(&self, universal: Type, ty: Type) -> bool {
        let (universal, mut found) = (self.find(universal), false);
        self.walk(&[ty], |node, shape| {
            found |= node == universal;
            let binds = |bound: &[Type]| bound.iter().any(|&it| self.find(it) == universal);
            !found && !matches!(shape, Shape::Poly(_, bound) if binds(bound))
        });
        found
    }
}
