//! Constructors that state their own result type, as in `Int : int t`. Each has variables of its
//! own, and those that its result lacks are existential.

use super::Boxed;
use super::Error::{NotUnboxable, UnsatisfiedConstraint};
use super::layout::unwrapped;
use crate::syntax::ast::{self, ConstructorArguments, GeneralizedResult};
use crate::types::{Arguments, Clash, Path, Shape, Type, TypeDecl, TypeKind, Types};
use crate::typing::error::AnnotationError;
use crate::typing::{Checker, Env, Error, Result, TypeVariables};

impl Checker<'_> {
    /// The arguments of a constructor of the type at `owner`, and its result if it states one.
    /// Otherwise `parameters` are all the variables that it may name.
    pub(super) fn constructor_type(
        &mut self,
        env: &Env,
        owner: Path,
        (arguments, result): (&ConstructorArguments, Option<&GeneralizedResult>),
        parameters: &mut TypeVariables,
    ) -> Result<(Arguments, Option<Type>)> {
        let Some(ast::GeneralizedResult { variables: listed, type_expr }) = result else {
            return Ok((self.constructor_arguments(env, arguments, parameters)?, None));
        };
        let types = self.types;
        let mut variables = TypeVariables::open(types.level());
        if !listed.is_empty() {
            variables.new_at = None;
            variables.named.extend(listed.iter().map(|it| (it.value, types.named_var(it.value))));
        }
        let arguments = self.constructor_arguments(env, arguments, &mut variables)?;
        let result = self.translate(env, type_expr, &mut variables)?;
        for &ast::Name { value: name, span } in listed {
            let ty = variables.named[&name];
            if !types.shape(ty).is_variable() {
                return Err(Error::new(span, env, AnnotationError::NotUniversal { name, ty }));
            }
        }
        if !matches!(types.shape(result), Shape::Constr(path, _) if path == owner) {
            let parameters = types.declaration(owner).map_or(0, |it| it.parameters.len());
            let parameters: Vec<Type> = (0..parameters).map(|_| types.var()).collect();
            let (declared, clash) = (types.constr(owner, &parameters), Clash::default());
            let error = UnsatisfiedConstraint { used: result, declared, clash };
            return Err(Error::new(type_expr.span, env, error));
        }
        Ok((arguments, Some(result)))
    }
}

/// An array tells from its first element whether it holds floats, so all the values of one type
/// must agree on that. An unboxed existential would not.
pub(super) fn check_separable(types: &Types, declaration: &TypeDecl) -> Result<(), super::Error> {
    if declaration.unboxed
        && let TypeKind::Variant(constructors) = &declaration.kind
        && let [only] = &constructors[..]
        && let (Some(result), [argument]) = (only.result, &only.arguments.types()[..])
    {
        let inside = unwrapped(types, *argument);
        let suspects = match types.shape(inside) {
            Shape::Var(_) => vec![inside],
            // An abstract type may be any part of its arguments.
            Shape::Constr(path, _)
                if path.builtin().is_none()
                    && types.declaration(path).is_some_and(|it| it.is_opaque()) =>
            {
                types.variables(inside)
            }
            _ => Vec::new(),
        };
        if let Some(hidden) = suspects.into_iter().find(|&it| !types.contains(result, it)) {
            return Err(NotUnboxable(Boxed::Existential(hidden)));
        }
    }
    Ok(())
}
