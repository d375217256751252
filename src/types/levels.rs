//! Generalisation by levels (Rémy, *Extension of ML Type System with a Sorted Equational Theory on
//! Types*, 1992).
//!
//! The current level counts the `let`s whose right-hand side is being checked.
//!
//! **Invariant:** a node's level is that of the outermost binding whose type can reach it.
//! Unification keeps this true by lowering levels. So when a `let` is left, the nodes still deeper
//! than the current level are exactly those not free in the environment. In
//! `fun x -> let f = fun y -> (x, y) in f`, `x` has level 1 and `y` level 2, and only `y` is
//! generalised.
//!
//! Declaring a type also raises the level, for good. A variable that is older than the type has a
//! lower level, and may not mention it: the type "would escape its scope".

use std::iter;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Mismatch, Object, Path, Row, Shape, Type, Types};
use crate::control::{descend, interrupt};

pub type Level = u32;

/// The level of the nodes of a scheme, which each use copies.
pub const GENERIC: Level = Level::MAX;
/// The level of a scheme's variables while they stand for any type at all, and may not be bound.
pub(super) const RIGID: Level = GENERIC - 1;
pub(super) const OUTERMOST: Level = 1;

impl Types {
    pub fn level(&self) -> Level {
        self.level.get()
    }

    pub fn is_generic(&self, ty: Type) -> bool {
        self.level_of(ty) == GENERIC
    }

    /// Whether `ty` is a variable that no scheme quantifies.
    pub fn is_weak(&self, ty: Type) -> bool {
        self.is_var(ty) && self.level_of(ty) < RIGID
    }

    /// Runs `check` one level deeper.
    pub fn deeper<T>(&self, check: impl FnOnce() -> T) -> T {
        self.at_level(self.level() + 1, check)
    }

    pub fn at_level<T>(&self, level: Level, check: impl FnOnce() -> T) -> T {
        let outer = self.level.replace(level);
        let result = check();
        self.level.set(outer);
        result
    }

    /// The scope for a new type or module: a level above that of every existing variable.
    /// It stays the current level until the enclosing [`Types::deeper`] ends.
    pub fn new_scope(&self) -> Level {
        self.level.set(self.level() + 1);
        self.level()
    }

    /// Turns `ty` into a scheme, by quantifying all that is deeper than the current level.
    pub fn generalize(&self, ty: Type) {
        self.move_deeper_part(ty, GENERIC);
    }

    /// Generalises all of `ty` but its variables. Each use of an annotation then gets its own
    /// copy, and what happens to one copy does not change how the others are printed.
    pub fn generalize_structure(&self, ty: Type) {
        let node = self.node(ty);
        if node.level <= self.level() || node.level == GENERIC {
            return;
        }
        // A quantified row is a part of its `Poly`, and is copied with that.
        let is_quantified = match &node.shape {
            Shape::Variant(row) => matches!(self.shape(row.rest), Shape::Universal(_)),
            _ => false,
        };
        if node.shape.is_variable() && !is_quantified {
            self.keep_back(ty);
        } else {
            self.set_level(ty, GENERIC);
            descend(|| node.shape.for_each_child(|child| self.generalize_structure(child)));
        }
    }

    /// The relaxed value restriction (Garrigue, 2004): keeps back from generalisation the
    /// variables of `ty` that a mutable cell could hold, which are those not only covariant.
    pub fn restrict_to_covariant(&self, ty: Type) {
        // Each node comes with whether a mutable cell could hold it.
        let (mut pending, mut seen) = (vec![(ty, false)], FxHashMap::default());
        while let Some((ty, dangerous)) = pending.pop() {
            let node = self.node(ty);
            let known = seen.get(&node.id).is_some_and(|&was| was || !dangerous);
            if node.level <= self.level() || known {
                continue;
            }
            interrupt::poll();
            seen.insert(node.id, dangerous);
            match &node.shape {
                shape if dangerous && shape.is_variable() => self.keep_back(ty),
                Shape::Arrow(arrow) => {
                    pending.extend([(arrow.result, dangerous), (arrow.parameter, true)]);
                }
                Shape::Constr(path, arguments) => {
                    for (index, &argument) in arguments.iter().enumerate() {
                        let variance = self.variance(*path, index);
                        if variance.is_used() {
                            pending.push((argument, dangerous || variance.may_be_weak));
                        }
                    }
                }
                // A module's signature may use its types in any way.
                shape @ Shape::Package(_) => {
                    shape.for_each_child(|child| pending.push((child, true)))
                }
                shape => shape.for_each_child(|child| pending.push((child, dangerous))),
            }
        }
    }

    /// Lowers `ty` to `level`, as it has become reachable from a type of that level.
    pub fn lower(&self, ty: Type, level: Level) -> Result<(), Mismatch> {
        // The nodes still to be lowered, and the applications that the current node is inside,
        // each with the number of nodes that were pending when it was entered.
        let (mut pending, mut enclosing) = (Vec::new(), Vec::<(Type, usize)>::new());
        let mut next = Some(ty);
        while let Some(ty) = next.take().or_else(|| pending.pop()) {
            if self.level_of(ty) <= level {
                continue;
            }
            interrupt::poll();
            while enclosing.pop_if(|(_, height)| *height > pending.len()).is_some() {}
            let node = self.node(ty);
            match &node.shape {
                _ if node.scope > level => return Err(Mismatch::Ambiguous(ty)),
                Shape::Constr(path, _) if path.scope() > level => {
                    // An abbreviation may stand for an older type, or drop the argument that escapes.
                    enclosing.push((ty, pending.len()));
                    let (abbreviation, expansion, height) = iter::from_fn(|| enclosing.pop())
                        .find_map(|(ty, height)| Some((ty, self.expand_for_good(ty)?, height)))
                        .ok_or(Mismatch::Escape(*path))?;
                    self.link(abbreviation, expansion);
                    pending.truncate(height);
                    next = Some(expansion);
                }
                // An argument that an abbreviation drops need not become older with it.
                Shape::Constr(path, arguments)
                    if self.drops_deeper_argument(*path, arguments, level)
                        && let Some(expansion) = self.expand_for_good(ty) =>
                {
                    self.link(ty, expansion);
                    next = Some(expansion);
                }
                Shape::Variant(row) if row.name.as_ref().is_some_and(|it| it.0.scope() > level) => {
                    let nameless = Row { name: None, ..(**row).clone() };
                    self.set_shape(ty, Shape::Variant(Rc::new(nameless)));
                    next = Some(ty);
                }
                Shape::Package(package) if package.path.scope() > level => {
                    let older =
                        package.renamed(self).ok_or(Mismatch::ModuleTypeEscape(package.path))?;
                    self.set_shape(ty, Shape::Package(Rc::new(older)));
                    next = Some(ty);
                }
                Shape::Object(object)
                    if object.name.as_ref().is_some_and(|it| it.0.scope() > level) =>
                {
                    self.set_shape(ty, Object { name: None, ..(**object).clone() }.into());
                    next = Some(ty);
                }
                shape => {
                    self.set_level(ty, level);
                    let height = pending.len();
                    shape.for_each_child(|child| pending.push(child));
                    pending[height..].reverse();
                    if matches!(shape, Shape::Constr(..)) && pending.len() > height {
                        enclosing.push((ty, height));
                    }
                }
            }
        }
        Ok(())
    }

    /// An expansion that no longer mentions the abbreviation. That of a private row always does.
    fn expand_for_good(&self, ty: Type) -> Option<Type> {
        let Shape::Constr(path, _) = self.shape(ty) else { return None };
        let is_private_row = self.declaration(path).is_some_and(|it| self.is_private_row(&it));
        self.expand_once(ty).filter(|_| !is_private_row)
    }

    fn drops_deeper_argument(&self, path: Path, arguments: &[Type], level: Level) -> bool {
        let is_dropped = |(index, &argument): (usize, &Type)| {
            self.level_of(argument) > level && !self.variance(path, index).is_used()
        };
        path.builtin().is_none() && arguments.iter().enumerate().any(is_dropped)
    }

    /// Brings all of `ty` to the current level.
    fn keep_back(&self, ty: Type) {
        self.move_deeper_part(ty, self.level());
    }

    /// Gives `level` to all of `ty` that is deeper than the current level, and not generic.
    fn move_deeper_part(&self, ty: Type, level: Level) {
        self.spread(ty, |node| {
            let is_deeper = node.level > self.level() && node.level != GENERIC;
            if is_deeper {
                self.set_level(node.id, level);
            }
            is_deeper
        });
    }
}
