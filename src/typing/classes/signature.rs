//! Class types, as they are written.

use super::Context;
use crate::control::descend;
use crate::syntax::ast::{
    self, ClassBodyType, ClassBodyTypeKind, ClassTypeField, FieldSpecification, TypeExpr,
    TypeExprKind,
};
use crate::text::{Span, Spanned, Symbol};
use crate::types::{
    Builtin, ClassMethod, ClassType, InstanceVariable, Label, Namespace, Path, Shape, Type,
};
use crate::typing::objects::{ClassSort, ObjectError};
use crate::typing::{Checker, Env, Error, Result};

impl Checker<'_> {
    pub(super) fn class_type(
        &mut self,
        env: &Env,
        written: &ast::ClassType,
        context: Context<'_>,
    ) -> Result<ClassType> {
        let mut arrows = Vec::new();
        for (label, parameter) in &written.arrows {
            let (label, ty) = (Label::from(*label), self.class_annotation(env, parameter)?);
            arrows.push((
                label,
                if label.is_optional() { self.types.builtin_of(Builtin::Option, ty) } else { ty },
            ));
        }
        Ok(ClassType { arrows, ..self.class_body_type(env, &written.body, context)? })
    }

    /// A class or a class type, at these type arguments.
    pub(super) fn named_class(
        &mut self,
        env: &Env,
        namespace: Namespace,
        written: &ast::ClassName,
        span: Span,
        context: Context<'_>,
    ) -> Result<(Path, ClassType)> {
        let (types, name) = (self.types, || written.name.value.clone());
        let path = self.lookup_path(env, namespace, &Spanned::new(name(), span))?;
        let Some((parameters, ty)) = types.class(path).and_then(|class| class.instance(types))
        else {
            return Err(Error::new(span, env, ObjectError::Unfinished(namespace, name())));
        };
        let ty = self.marked(ty, context);
        let (expected, provided) = (parameters.len(), written.arguments.len());
        if expected != provided {
            return Err(Error::new(
                span,
                env,
                ObjectError::Arity { name: name(), expected, provided },
            ));
        }
        for (&parameter, written) in parameters.iter().zip(&written.arguments) {
            let argument = self.class_annotation(env, written)?;
            (types.unify(argument, parameter))
                .map_err(|clash| Error::new(written.span, env, ObjectError::TypeArgument(clash)))?;
        }
        Ok((path, ClassType { name: Some(types.constr(path, &parameters)), ..ty }))
    }

    fn class_body_type(
        &mut self,
        env: &Env,
        written: &ClassBodyType,
        context: Context<'_>,
    ) -> Result<ClassType> {
        let check = |this: &mut Self| match &written.kind {
            ClassBodyTypeKind::Name(name) => {
                let (_, ty) =
                    this.named_class(env, Namespace::ClassType, name, written.span, context)?;
                Ok(ClassType { arrows: Vec::new(), ..ty })
            }
            ClassBodyTypeKind::Open(module, inner) => {
                let mut env = env.clone();
                this.open_path(&mut env, &module.module, module)?;
                this.class_body_type(&env, inner, context)
            }
            ClassBodyTypeKind::Fields(self_type, fields) => {
                let mut class = this.marked(ClassType::empty(this.types), context);
                if let Some(written) = self_type {
                    let ty = this.class_annotation(env, written)?;
                    (this.types.unify(ty, class.self_type))
                        .map_err(|_| Error::new(written.span, env, ObjectError::SelfPattern(ty)))?;
                }
                // Which variables a method quantifies is known only after all the other fields.
                let (implicit, others): (Vec<_>, Vec<_>) =
                    fields.iter().partition(|it| implicit_method(it).is_some());
                others
                    .into_iter()
                    .chain(implicit)
                    .try_for_each(|field| this.class_type_field(env, &mut class, field, context))?;
                this.check_concrete(
                    env,
                    written.span,
                    &class,
                    Context { sort: ClassSort::ClassType, ..context },
                )?;
                this.seal(&class);
                Ok(class)
            }
        };
        descend(|| self.with_attributes(&written.attributes, check))
    }

    /// `method id : 'a -> 'a` is polymorphic in the variables that the class has not named elsewhere.
    fn quantified_method(&mut self, env: &Env, written: &TypeExpr) -> Result<Type> {
        let types = self.types;
        let body = self.with_own_variables(|this| this.class_annotation(env, written))?;
        let mut bound = types.variables(body);
        bound.retain(|&variable| types.level_of(variable) > types.level());
        for &variable in &bound {
            if let Shape::Var(name) = types.shape(variable) {
                types.set_shape(variable, Shape::Universal(name));
            }
        }
        let method = types.deeper(|| types.make(Shape::Poly(body, bound.into())));
        self.keep_at_level(method);
        Ok(method)
    }

    fn class_type_field(
        &mut self,
        env: &Env,
        class: &mut ClassType,
        field: &ast::Field<ClassTypeField>,
        context: Context<'_>,
    ) -> Result<()> {
        if let ClassTypeField::Declaration(FieldSpecification::Attribute(attribute)) = &field.kind {
            self.obey(attribute);
        }
        // In a class type a variable replaces an earlier one of its name, and need not agree with it.
        let mut variables = std::mem::take(&mut class.variables);
        self.with_attributes(&field.attributes, |this| match &field.kind {
            _ if let Some((name, is_virtual, written)) = implicit_method(field) => {
                let method = ClassMethod {
                    is_private: false,
                    is_virtual,
                    ty: this.quantified_method(env, written)?,
                };
                this.add_method(env, field.span, class, name, method)
            }
            ClassTypeField::Declaration(written) => {
                this.add_specification(env, field.span, class, written)
            }
            ClassTypeField::Inherit(written) => {
                let context = Context { is_virtual: true, ..context };
                let mut parent = this.marking_self(context, |this, context| {
                    this.class_body_type(env, written, context)
                })?;
                this.complete(env, written.span, &mut parent, context)?;
                this.add_parent(env, field.span, class, &parent)
            }
        })?;
        for (&name, &new) in &class.variables {
            let is_virtual = new.is_virtual && variables.get(&name).is_none_or(|it| it.is_virtual);
            variables.insert(name, InstanceVariable { is_virtual, ..new });
        }
        class.variables = variables;
        Ok(())
    }
}

/// A public method that is written without a quantifier, and whether it is virtual.
fn implicit_method(field: &ast::Field<ClassTypeField>) -> Option<(Symbol, bool, &TypeExpr)> {
    match field.kind {
        ClassTypeField::Declaration(FieldSpecification::Method {
            name,
            is_private: false,
            is_virtual,
            ref type_expr,
        }) if !matches!(type_expr.kind, TypeExprKind::Poly(..)) => {
            Some((name.value, is_virtual, type_expr))
        }
        _ => None,
    }
}
