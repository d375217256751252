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

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Mismatch, Row, Shape, Type, Types};
use crate::text::descend;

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
        if node.shape.is_variable() {
            self.keep_back(ty);
        } else {
            self.set_level(ty, GENERIC);
            descend(|| node.shape.for_each_child(|child| self.generalize_structure(child)));
        }
    }

    /// The relaxed value restriction (Garrigue, 2004): keeps back from generalisation the
    /// variables of `ty` that a mutable cell could hold, which are those not only covariant.
    pub fn restrict_to_covariant(&self, ty: Type) {
        self.restrict(ty, false, &mut FxHashMap::default());
    }

    /// Lowers `ty` to `level`, as it has become reachable from a type of that level.
    pub fn lower(&self, ty: Type, level: Level) -> Result<(), Mismatch> {
        if self.level_of(ty) <= level {
            return Ok(());
        }
        let node = self.node(ty);
        match &node.shape {
            Shape::Constr(path, _) if path.scope() > level => {
                return self.lower_expansion(ty, level).unwrap_or(Err(Mismatch::Escape(*path)));
            }
            Shape::Variant(row) if row.name.as_ref().is_some_and(|(p, _)| p.scope() > level) => {
                self.set_shape(ty, Shape::Variant(Rc::new(Row { name: None, ..(**row).clone() })));
                return self.lower(ty, level);
            }
            _ => self.set_level(ty, level),
        }
        let mut result = Ok(());
        descend(|| {
            node.shape.for_each_child(|child| {
                if result.is_ok() {
                    result = self.lower(child, level);
                }
            });
        });
        // An abbreviation may drop the argument that escapes.
        result.or_else(|escape| self.lower_expansion(ty, level).unwrap_or(Err(escape)))
    }

    fn lower_expansion(&self, ty: Type, level: Level) -> Option<Result<(), Mismatch>> {
        let expansion = self.expand_once(ty)?;
        self.link(ty, expansion);
        Some(descend(|| self.lower(expansion, level)))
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

    fn restrict(&self, ty: Type, dangerous: bool, seen: &mut FxHashMap<Type, bool>) {
        let node = self.node(ty);
        let known = seen.get(&node.id).is_some_and(|&was| was || !dangerous);
        if node.level <= self.level() || known {
            return;
        }
        seen.insert(node.id, dangerous);
        descend(|| match &node.shape {
            shape if dangerous && shape.is_variable() => self.keep_back(ty),
            Shape::Arrow(arrow) => {
                self.restrict(arrow.parameter, true, seen);
                self.restrict(arrow.result, dangerous, seen);
            }
            Shape::Constr(path, arguments) => {
                for (index, &argument) in arguments.iter().enumerate() {
                    let variance = self.variance(*path, index);
                    if variance.is_used() {
                        self.restrict(argument, dangerous || variance.may_be_weak, seen);
                    }
                }
            }
            shape => shape.for_each_child(|child| self.restrict(child, dangerous, seen)),
        });
    }
}
