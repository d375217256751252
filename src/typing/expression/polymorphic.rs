//! A value with a polymorphic annotation, `'a 'b. t`. It is checked against `t`, and must then have
//! left `'a` and `'b` free to be anything.

use rustc_hash::FxHashSet;

use super::Expected;
use crate::types::{Shape, Type};
use crate::typing::error::{ExprError, Universal};
use crate::typing::tree::Expr;
use crate::typing::{Checker, Env, Error, Result};

/// The instance of an annotation that a value was checked against.
pub(super) struct Opened {
    what: Universal,
    poly: Type,
    /// What stands for each quantified variable in `body`.
    variables: Vec<Type>,
    body: Type,
}

impl Checker<'_> {
    /// For a field or a method. A `let` takes the two steps apart, since its value may share
    /// variables with the others of its group, which are generalised together.
    pub(super) fn check_polymorphic(
        &mut self,
        env: &Env,
        poly: Type,
        what: Universal,
        check: impl FnOnce(&mut Self, Expected) -> Result<Expr>,
    ) -> Result<Expr> {
        let (value, opened) = self.check_opened(poly, what, check)?;
        self.restrict_opened(&value, &opened);
        self.check_still_free(env, &value, opened).map(|()| value)
    }

    pub(super) fn check_opened(
        &mut self,
        poly: Type,
        what: Universal,
        check: impl FnOnce(&mut Self, Expected) -> Result<Expr>,
    ) -> Result<(Expr, Opened)> {
        let types = self.types;
        self.deeper(|this| {
            let (variables, body) = types.open_poly_rigid(poly);
            if !matches!(what, Universal::Definition) {
                variables.iter().for_each(|&variable| types.set_shape(variable, Shape::Var(None)));
            }
            Ok((check(this, body.into())?, Opened { what, poly, variables, body }))
        })
    }

    /// The value restriction. A method runs anew at each call, so two calls share no cell that it makes.
    pub(super) fn restrict_opened(&self, value: &Expr, opened: &Opened) {
        if value.expansive_part().is_some() && !matches!(opened.what, Universal::Method) {
            self.types.restrict_to_covariant(opened.body);
        }
    }

    /// Each variable must still be one of its own, which the current level could generalise, and
    /// which is not among those that the annotation leaves unquantified.
    pub(super) fn check_still_free(&self, env: &Env, value: &Expr, opened: Opened) -> Result<()> {
        let (types, Opened { what, poly, variables, body }) = (self.types, opened);
        let mut taken: FxHashSet<Type> = types.variables(poly).into_iter().collect();
        let is_free = |&it: &Type| {
            types.is_var(it) && types.level_of(it) > types.level() && taken.insert(types.find(it))
        };
        let free: Vec<Type> = variables.iter().copied().filter(is_free).collect();
        if free.len() == variables.len() {
            return Ok(());
        }
        // The message shows the scheme that the value does have.
        free.iter().for_each(|&variable| types.set_shape(variable, Shape::Universal(None)));
        let found = if free.is_empty() { body } else { types.make(Shape::Poly(body, free.into())) };
        Err(Error::new(value.span, env, ExprError::LessGeneral { what, found, wanted: poly }))
    }
}
