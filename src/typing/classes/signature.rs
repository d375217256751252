//! Class types, as they are written.

use super::Context;
use crate::control::descend;
use crate::syntax::ast::{
    self, ClassBodyType, ClassBodyTypeKind, ClassTypeField, FieldSpecification,
};
use crate::text::Span;
use crate::types::{Builtin, ClassType, Label, Namespace, Path};
use crate::typing::objects::{ClassSort, ObjectError};
use crate::typing::{Checker, Env, Error, Result};

impl Checker<'_> {
    pub(super) fn class_type(
        &mut self,
        env: &Env,
        written: &ast::ClassType,
        context: Context,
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
    ) -> Result<(Path, ClassType)> {
        let (types, name) = (self.types, || written.name.value.clone());
        let path = self.lookup_path(env, namespace, &written.name)?;
        let Some((parameters, ty)) = types.class(path).and_then(|class| class.instance(types))
        else {
            return Err(Error::new(span, env, ObjectError::Unfinished(namespace, name())));
        };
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
        context: Context,
    ) -> Result<ClassType> {
        let check = |this: &mut Self| match &written.kind {
            ClassBodyTypeKind::Name(name) => {
                let (_, ty) = this.named_class(env, Namespace::ClassType, name, written.span)?;
                Ok(ClassType { arrows: Vec::new(), ..ty })
            }
            ClassBodyTypeKind::Open(module, inner) => {
                let mut env = env.clone();
                this.open_path(&mut env, &module.module, module)?;
                this.class_body_type(&env, inner, context)
            }
            ClassBodyTypeKind::Fields(self_type, fields) => {
                let mut class = this.open_class_type(context);
                if let Some(written) = self_type {
                    let ty = this.class_annotation(env, written)?;
                    (this.types.unify(ty, class.self_type))
                        .map_err(|_| Error::new(written.span, env, ObjectError::SelfPattern(ty)))?;
                }
                fields
                    .iter()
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

    fn class_type_field(
        &mut self,
        env: &Env,
        class: &mut ClassType,
        field: &ast::Field<ClassTypeField>,
        context: Context,
    ) -> Result<()> {
        if let ClassTypeField::Declaration(FieldSpecification::Attribute(attribute)) = &field.kind {
            self.obey(attribute);
        }
        self.with_attributes(&field.attributes, |this| match &field.kind {
            ClassTypeField::Declaration(written) => {
                this.add_specification(env, field.span, class, written)
            }
            ClassTypeField::Inherit(written) => {
                let context = Context { is_virtual: true, ..context };
                let mut parent = this.class_body_type(env, written, context)?;
                this.complete(env, written.span, &mut parent, context)?;
                this.add_parent(env, field.span, class, &parent)
            }
        })
    }
}
