//! `< m : t; .. >` and `#c`.

use std::collections::BTreeMap;

use super::Translator;
use crate::syntax::ast::{LongName, ObjectField, OtherFields, TypeExpr, TypeExprKind};
use crate::text::{Span, Spanned, Symbol};
use crate::types::{Instance, Method, Namespace, Object, Shape, Type};
use crate::typing::error::AnnotationError;
use crate::typing::objects::ObjectError;
use crate::typing::{Env, Error, Result};

impl Translator<'_, '_> {
    pub(super) fn object(
        &mut self,
        env: &Env,
        fields: &[ObjectField],
        others: OtherFields,
    ) -> Result<Type> {
        let types = self.checker.types;
        let mut methods: BTreeMap<Symbol, Type> = BTreeMap::new();
        for field in fields {
            let (written, span) = (field.type_expr(), field.type_expr().span);
            let ty = self.translate(env, written)?;
            let added = match field {
                ObjectField::Method(name, _) => {
                    vec![Method::public(name.value, types.as_method(ty))]
                }
                ObjectField::Inherit(_) => self.inherited_methods(env, ty, span)?,
            };
            for Method { name, ty: found, .. } in added {
                let earlier = *methods.entry(name).or_insert(found);
                if !types.equal(found, earlier) && types.unify(found, earlier).is_err() {
                    return Err(Error::new(
                        span,
                        env,
                        ObjectError::MethodConflict { name, found, earlier },
                    ));
                }
            }
        }
        let methods = methods.into_iter().map(|(name, ty)| Method::public(name, ty)).collect();
        let rest = (others == OtherFields::Ignored).then(|| types.var());
        Ok(types.make(Object::new(methods, rest).into()))
    }

    /// `#c` is the type of `self` in the class type `c`.
    pub(super) fn class(
        &mut self,
        env: &Env,
        name: &Spanned<LongName>,
        written: &[TypeExpr],
        span: Span,
    ) -> Result<Type> {
        let types = self.checker.types;
        let path = self.checker.lookup_path(env, Namespace::ClassType, name)?;
        let unfinished = self.checker.objects.unfinished.get(&path);
        let (parameters, ty) = match (unfinished, &types.class(path)) {
            (Some(class), _) => (class.open_parameters.clone(), class.open_type),
            (None, Some(class)) if let Some(ty) = &class.ty => {
                let mut instance = Instance::new(types);
                let (parameters, ty) =
                    (instance.copy_all(&class.parameters), instance.copy(ty.self_type));
                types.name_object(ty, path, &parameters);
                (parameters, ty)
            }
            _ => {
                return Err(Error::new(
                    span,
                    env,
                    ObjectError::Unfinished(Namespace::ClassType, name.value.clone()),
                ));
            }
        };
        let (expected, provided) = (parameters.len(), written.len());
        if matches!(written, [any] if matches!(any.kind, TypeExprKind::Any) && expected > 1) {
            return Ok(ty);
        } else if provided != expected {
            let error = AnnotationError::Arity { name: name.value.clone(), expected, provided };
            return Err(Error::new(span, env, error));
        }
        for (parameter, part) in parameters.into_iter().zip(written) {
            let argument = self.translate(env, part)?;
            types.unify(parameter, argument).map_err(|clash| {
                Error::new(part.span, env, AnnotationError::Argument(clash.swapped()))
            })?;
        }
        Ok(ty)
    }

    fn inherited_methods(&self, env: &Env, ty: Type, span: Span) -> Result<Vec<Method>> {
        let types = self.checker.types;
        match (types.object(ty), types.head(ty)) {
            (Some(Object { methods, rest: None, .. }), _) => Ok(methods),
            (Some(_), _) => Err(Error::new(span, env, ObjectError::InheritsOpenType)),
            (None, Shape::Constr(path, _)) if self.is_being_defined(path, span) => {
                Err(Error::new(span, env, AnnotationError::NotFullyDefined(ty)))
            }
            (None, _) => Err(Error::new(span, env, ObjectError::NotAnObjectType(ty))),
        }
    }
}
