//! What a case knows by having matched a GADT constructor.
//!
//! In `match (x : a t) with Int -> …`, the case assumes the equation `a = int`. While it is checked
//! `a` expands like an abbreviation, and afterwards it is abstract again.
//!
//! A node that was expanded that way is both `a` and `int`, and outside the case it would be
//! neither (Garrigue and Rémy, *Ambivalent Types for Principal Type Inference with GADTs*, 2013).
//! So it gets the *scope* of the equation, which is the level of the case.
//!
//! **Invariant:** no node's level is below its scope. Lowering one that far is the error "this
//! instance is ambiguous".

mod compatible;
mod refine;

use std::rc::Rc;

use rpds::List;
use rustc_hash::FxHashMap;

use super::{
    GENERIC, Ident, Instance, Item, ItemKind, Level, Mismatch, Path, Recursion, Shape, Type,
    TypeDecl, Types,
};
use crate::control::descend;
use crate::text::{Span, Symbol};

/// What the enclosing cases assume. A clone is cheap.
#[derive(Clone, Default)]
pub struct Assumptions {
    equations: List<Equation>,
    /// Those of the existential types in scope, which a new one avoids.
    names: List<Symbol>,
}

#[derive(Clone, Copy)]
struct Equation {
    path: Path,
    /// Generic.
    ty: Type,
    scope: Level,
}

/// How a type came to be that exists only within an expression, and could stand for any other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LocalType {
    /// `(type a)`, or a variable that an equation would have had to mention.
    Unknown,
    /// Hidden by this constructor.
    Existential(Symbol),
}

impl Assumptions {
    /// Whether these hold more than `outer`, from which they grew.
    pub fn extend(&self, outer: &Assumptions) -> bool {
        self.equations.len() > outer.equations.len() || self.names.len() > outer.names.len()
    }

    /// The same equations, usable on a node of any level, as a message needs them.
    pub fn unscoped(&self) -> Assumptions {
        let equations = self.equations.iter().map(|&it| Equation { scope: 0, ..it }).collect();
        Assumptions { equations, names: self.names.clone() }
    }
}

impl Types {
    pub fn assumptions(&self) -> Assumptions {
        self.assumptions.borrow().clone()
    }

    /// Runs `check` under `assumptions`. Whatever it assumes besides ends with it.
    pub fn assuming<T>(&self, assumptions: Assumptions, check: impl FnOnce() -> T) -> T {
        let outer = self.assumptions.replace(assumptions);
        let result = check();
        self.assumptions.replace(outer);
        result
    }

    pub fn has_equations(&self) -> bool {
        !self.assumptions.borrow().equations.is_empty()
    }

    /// Defines a new abstract type without parameters, which an equation may refine.
    pub fn new_local_type(&self, ident: Ident, origin: LocalType, span: Span) -> Item {
        let kind = ItemKind::Type(Rc::new(TypeDecl::opaque(Vec::new(), span)), Recursion::Not);
        let item = Item { ident, kind, span };
        self.define(&item);
        self.definitions.local_types.borrow_mut().insert(ident.into(), origin);
        item
    }

    pub fn local_type(&self, path: Path) -> Option<LocalType> {
        self.definitions.local_types.borrow().get(&path).copied()
    }

    /// Turns `variable` into a new local type, named `stem` with a number if that is needed.
    pub fn skolemize(&self, variable: Type, stem: &str, origin: LocalType, scope: Level) -> Path {
        let assumptions = &mut *self.assumptions.borrow_mut();
        let spell = |number: usize| match number {
            0 if stem != "$" => Symbol::new(stem),
            _ => Symbol::new(&format!("{stem}{number}")),
        };
        let mut name = spell(0);
        for number in 1.. {
            if assumptions.names.iter().all(|&taken| taken != name) {
                break;
            }
            name = spell(number);
        }
        assumptions.names.push_front_mut(name);
        let path = self.new_local_type(Ident::scoped(name, scope), origin, Span::NONE).ident.into();
        self.set_shape(variable, Shape::Constr(path, self.no_arguments.clone()));
        path
    }

    /// A generic copy of all of `ty` but its variables. What is already known of a type from outside
    /// a case may meet the case's equations freely, since each use is then an instance of its own.
    pub fn known_structure(&self, ty: Type) -> Type {
        self.structure_known_before(ty, None)
    }

    /// Like [`Types::known_structure`], but shares the nodes that were made after `first_unknown`.
    pub fn structure_known_before(&self, ty: Type, first_unknown: Option<Type>) -> Type {
        self.copy_known(ty, first_unknown, &mut FxHashMap::default())
    }

    /// Checks that `ty` could be given to a variable of `level`, and changes nothing.
    pub fn fits_level(&self, ty: Type, level: Level) -> bool {
        self.probe(|| self.lower(self.instance(ty), level).is_ok())
    }

    pub(super) fn has_equation(&self, path: Path) -> bool {
        self.equation(path).is_some()
    }

    pub(super) fn scope_of_equation(&self, path: Path) -> Option<Level> {
        self.equation(path).map(|it| it.scope)
    }

    /// What an equation says of `ty`, which names `path`. `None` if `ty` is from outside its case.
    pub(super) fn expand_by_equation(&self, ty: Type, path: Path) -> Option<Type> {
        let (equation, level) = (self.equation(path)?, self.level_of(ty));
        // A scheme stays as it is, and each instance that needs the equation is marked by itself.
        if level != GENERIC {
            self.raise_scope(ty, equation.scope).ok()?;
        }
        let expansion = Instance::at(self, level).copy(equation.ty);
        self.raise_scope(expansion, self.node(ty).scope.max(equation.scope)).ok()?;
        Some(expansion)
    }

    /// Notes that `ty` makes sense only at `scope` and deeper.
    pub(super) fn raise_scope(&self, ty: Type, scope: Level) -> Result<(), Mismatch> {
        let node = self.node(ty);
        if node.level < scope {
            return Err(Mismatch::Ambiguous(ty));
        }
        if node.scope < scope {
            self.set_scope(ty, scope);
        }
        Ok(())
    }

    fn equation(&self, path: Path) -> Option<Equation> {
        self.assumptions.borrow().equations.iter().find(|it| it.path == path).copied()
    }

    fn assume(&self, path: Path, ty: Type, scope: Level) {
        let equation = Equation { path, ty: self.known_structure(ty), scope };
        self.assumptions.borrow_mut().equations.push_front_mut(equation);
    }

    fn copy_known(
        &self,
        ty: Type,
        limit: Option<Type>,
        copies: &mut FxHashMap<Type, Type>,
    ) -> Type {
        let node = self.node(ty);
        let is_open = match &node.shape {
            Shape::Variant(row) => {
                !row.is_static() && !matches!(self.shape(row.rest), Shape::Constr(..))
            }
            shape => shape.is_variable() || matches!(shape, Shape::Universal(_)),
        };
        if is_open || limit.is_some_and(|limit| node.id >= limit) {
            return ty;
        }
        if let Some(&copy) = copies.get(&node.id) {
            return copy;
        }
        let copy = self.make_at(GENERIC, Shape::Var(None));
        copies.insert(node.id, copy);
        self.set_scope(copy, node.scope);
        self.set_shape(
            copy,
            descend(|| node.shape.map(|child| self.copy_known(child, limit, copies))),
        );
        copy
    }
}
