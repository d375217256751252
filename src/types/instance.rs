//! Instantiation: a fresh copy of the generic part of a scheme. The rest is shared.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{GENERIC, Level, Row, Shape, Type, Types};
use crate::control::descend;

/// The nodes of a typical scheme.
const TYPICAL_SIZE: usize = 14;
/// A type can be millions of nodes deep, so a copy recurses only this far at one go.
pub(super) const SHALLOW: usize = 100;

/// One instantiation, which may span several types: a constructor's arguments and its result.
pub struct Instance<'t> {
    types: &'t Types,
    level: Level,
    copies: FxHashMap<Type, Type>,
    /// Each quantified variable met so far, and the fresh one that replaced it.
    variables: Vec<(Type, Type)>,
    keep_names: bool,
    /// Copies that have no shape yet, with the shapes of their originals.
    postponed: Vec<(Type, Shape)>,
}

impl<'t> Instance<'t> {
    pub fn new(types: &'t Types) -> Instance<'t> {
        Instance::at(types, types.level())
    }

    pub fn at(types: &'t Types, level: Level) -> Instance<'t> {
        let (copies, variables, postponed) = Default::default();
        Instance { types, level, copies, variables, keep_names: false, postponed }
    }

    /// Makes the fresh variables keep the names that annotations gave the quantified ones.
    pub fn keeping_names(self) -> Instance<'t> {
        Instance { keep_names: true, ..self }
    }

    /// Uses `argument` wherever the generic node `parameter` occurs.
    pub fn replace(&mut self, parameter: Type, argument: Type) {
        self.copies.insert(self.types.find(parameter), argument);
    }

    /// Uses `arguments` for `parameters`. A constrained parameter can't just be replaced, so its
    /// copy is returned with its argument, for the two to be unified.
    pub(super) fn pass(&mut self, parameters: &[Type], arguments: &[Type]) -> Vec<(Type, Type)> {
        let mut constrained = Vec::new();
        for (&parameter, &argument) in parameters.iter().zip(arguments) {
            if self.types.is_var(parameter)
                && !self.copies.contains_key(&self.types.find(parameter))
            {
                self.replace(parameter, argument);
            } else {
                constrained.push((parameter, argument));
            }
        }
        constrained
            .into_iter()
            .map(|(parameter, argument)| (self.copy(parameter), argument))
            .collect()
    }

    pub fn copy(&mut self, ty: Type) -> Type {
        let copy = self.copy_at(ty, 0);
        while let Some((copy, shape)) = self.postponed.pop() {
            self.types.set_shape(copy, shape.map(|child| self.copy_at(child, 0)));
        }
        copy
    }

    fn copy_at(&mut self, ty: Type, depth: usize) -> Type {
        let types = self.types;
        let node = types.node(ty);
        if let Some(&copy) = self.copies.get(&node.id) {
            return copy;
        }
        if node.level != GENERIC {
            return ty;
        }
        let (leaf, shape) = match &node.shape {
            Shape::Var(name) => (true, Shape::Var(name.filter(|_| self.keep_names))),
            Shape::Constr(_, arguments) if arguments.is_empty() => (true, node.shape.clone()),
            _ => (false, Shape::Var(None)),
        };
        // The copy exists before its children do, as one of them may lead back to it.
        let copy = types.make_at(self.level, shape);
        if node.scope > 0 {
            types.set_scope(copy, node.scope);
        }
        if self.copies.is_empty() {
            self.copies.reserve(TYPICAL_SIZE);
        }
        self.copies.insert(node.id, copy);
        if !leaf && depth == SHALLOW {
            self.postponed.push((copy, node.shape));
        } else if !leaf {
            types.set_shape(copy, node.shape.map(|child| self.copy_at(child, depth + 1)));
        } else if matches!(node.shape, Shape::Var(_)) {
            self.variables.push((node.id, copy));
        }
        copy
    }

    pub fn copy_all(&mut self, types: &[Type]) -> Vec<Type> {
        types.iter().map(|&ty| self.copy(ty)).collect()
    }

    /// Each quantified variable, and the fresh one that replaced it.
    pub fn variables(&self) -> &[(Type, Type)] {
        &self.variables
    }
}

/// What becomes of the rows that a `Poly` quantifies, when it is opened.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rows {
    Flexible,
    Rigid,
}

impl Types {
    pub fn instance(&self, scheme: Type) -> Type {
        if self.is_generic(scheme) { Instance::new(self).copy(scheme) } else { scheme }
    }

    /// The generic type `body` with `arguments` for `parameters`, at the current level.
    /// `None` if a parameter is constrained, and its argument does not fit.
    pub fn apply(&self, parameters: &[Type], body: Type, arguments: &[Type]) -> Option<Type> {
        let mut instance = Instance::new(self);
        for (parameter, argument) in instance.pass(parameters, arguments) {
            self.unify(parameter, argument).ok()?;
        }
        Some(instance.copy(body))
    }

    /// Opens `'a 'b. body` with fresh variables, which it returns with the body. Any other type
    /// is its own body.
    pub fn open_poly(&self, ty: Type) -> (Vec<Type>, Type) {
        self.open_with(ty, Rows::Flexible)
    }

    /// Like [`Types::open_poly`], but the rows that were quantified cannot change.
    pub fn open_poly_rigid(&self, ty: Type) -> (Vec<Type>, Type) {
        self.open_with(ty, Rows::Rigid)
    }

    fn open_with(&self, ty: Type, rows: Rows) -> (Vec<Type>, Type) {
        let Shape::Poly(body, universals) = self.shape(ty) else { return (Vec::new(), ty) };
        if universals.is_empty() {
            return (Vec::new(), body);
        }
        let fresh = |&universal: &Type| match self.shape(universal) {
            Shape::Universal(name) => self.make(Shape::Var(name)),
            _ => self.var(),
        };
        let variables: Vec<Type> = universals.iter().map(fresh).collect();
        let bound = universals.iter().map(|&universal| self.find(universal));
        let mut copies = bound.zip(variables.iter().copied()).collect();
        let body = self.copy_structure(body, (&universals, rows), &mut copies);
        (variables, body)
    }

    /// A use of a polymorphic field: the body of `ty`, over fresh variables without names.
    pub fn fresh_poly(&self, ty: Type) -> Type {
        let (variables, body) = self.open_poly(ty);
        variables.into_iter().for_each(|variable| self.set_shape(variable, Shape::Var(None)));
        body
    }

    /// Copies `ty`, generic or not, down to its variables.
    fn copy_structure(
        &self,
        ty: Type,
        opening: (&[Type], Rows),
        copies: &mut FxHashMap<Type, Type>,
    ) -> Type {
        let node = self.node(ty);
        if let Some(&copy) = copies.get(&node.id) {
            return copy;
        }
        let (universals, rows) = opening;
        // An object type may hold the very method that is being opened, and must stay itself.
        let is_object = match &node.shape {
            Shape::Constr(path, arguments) => !arguments.is_empty() && self.class(*path).is_some(),
            shape => matches!(shape, Shape::Object(_)),
        };
        if is_object && !universals.iter().any(|&it| self.is_free_in(it, ty)) {
            return ty;
        }
        let quantified_row = matches!(&node.shape,
            Shape::Variant(row) if !row.is_static() && copies.contains_key(&self.find(row.rest)));
        if !quantified_row
            && (node.shape.is_variable() || matches!(node.shape, Shape::Universal(_)))
        {
            return ty;
        }
        let copy = self.var();
        copies.insert(node.id, copy);
        let shape = descend(|| node.shape.map(|child| self.copy_structure(child, opening, copies)));
        let shape = match shape {
            Shape::Variant(row) if quantified_row => {
                Shape::Variant(Rc::new(Row { rigid: rows == Rows::Rigid, ..(*row).clone() }))
            }
            other => other,
        };
        self.set_shape(copy, shape);
        copy
    }
}
