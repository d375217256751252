//! Building a class type, one method or variable at a time.

use super::Context;
use crate::syntax::ast::{FieldSpecification, TypeExpr};
use crate::text::{Span, Symbol};
use crate::types::{
    Clash, ClassMethod, ClassType, Ident, InstanceVariable, Method, MethodMismatch, Mismatch,
    Privacy, SELF_MARK, Type,
};
use crate::typing::objects::{MemberSort, ObjectError};
use crate::typing::{Checker, Env, Error, Reason, Result, Rule};

impl Checker<'_> {
    /// Runs `check` with a mark of its own, and then takes that mark off every type.
    pub(super) fn marking_self<T>(
        &mut self,
        context: Context<'_>,
        check: impl FnOnce(&mut Self, Context<'_>) -> Result<T>,
    ) -> Result<T> {
        let ident = Ident::scoped(SELF_MARK.into(), context.scope);
        let mark = Method::private(ident.name, self.types.constr(ident.into(), &[]));
        check(self, Context { mark: Some(&mark), ..context })
            .inspect(|_| mark.settle(Privacy::Hidden))
    }

    /// Gives `class` the context's mark, so that its `self` can neither be closed nor escape.
    pub(super) fn marked(&self, class: ClassType, context: Context<'_>) -> ClassType {
        if let Some(mark) = context.mark {
            // This fails only if `self` is closed already, and then there is nothing to protect.
            let _ = self.types.unify(self.types.object_with(mark.clone()), class.self_type);
        }
        class
    }

    /// A type as written in a class.
    pub(super) fn class_annotation(&mut self, env: &Env, written: &TypeExpr) -> Result<Type> {
        Ok(self.types.instance(self.annotation(env, written)?))
    }

    /// The type that the method has so far, or else an unknown one that is not polymorphic.
    pub(in crate::typing) fn method_type(&self, class: &ClassType, name: Symbol) -> Type {
        let in_self = || Some(self.types.object(class.self_type)?.method(name)?.ty);
        let known = class.methods.get(&name).map(|method| method.ty).or_else(in_self);
        known.unwrap_or_else(|| self.types.as_method(self.types.var()))
    }

    /// A method that is added again keeps its type, and is public or concrete if it ever was.
    pub(in crate::typing) fn add_method(
        &self,
        env: &Env,
        span: Span,
        class: &mut ClassType,
        name: Symbol,
        mut method: ClassMethod,
    ) -> Result<()> {
        let types = self.types;
        let in_self = types.object(class.self_type).and_then(|it| it.method(name).cloned());
        let known = class.methods.get(&name).copied();
        if let Some(ty) = known.map(|it| it.ty).or(in_self.as_ref().map(|it| it.ty)) {
            self.meet_member(env, span, (MemberSort::Method, name), method.ty, ty)?;
        }
        if let Some(known) = known {
            method.is_private &= known.is_private;
            method.is_virtual &= known.is_virtual;
        }
        match in_self {
            Some(_) if method.is_private => {}
            Some(entry) => entry.settle(Privacy::Public),
            None => {
                let entry = if method.is_private { Method::private } else { Method::public };
                types.unify(types.object_with(entry(name, method.ty)), class.self_type).map_err(
                    |_| Error::new(span, env, ObjectError::UnexpectedMethod(class.self_type, name)),
                )?;
            }
        }
        class.methods.insert(name, method);
        Ok(())
    }

    pub(super) fn add_variable(
        &self,
        env: &Env,
        span: Span,
        class: &mut ClassType,
        name: Symbol,
        mut variable: InstanceVariable,
    ) -> Result<()> {
        if let Some(known) = class.variables.get(&name) {
            if known.is_mutable != variable.is_mutable {
                return Err(Error::new(
                    span,
                    env,
                    ObjectError::Mutability { was_mutable: known.is_mutable },
                ));
            }
            self.meet_member(env, span, (MemberSort::Variable, name), variable.ty, known.ty)?;
            variable.is_virtual &= known.is_virtual;
        }
        class.variables.insert(name, variable);
        Ok(())
    }

    pub(super) fn meet_member(
        &self,
        env: &Env,
        span: Span,
        (sort, name): (MemberSort, Symbol),
        found: Type,
        expected: Type,
    ) -> Result<()> {
        self.constrain(found, expected, Reason::new(span, Rule::Annotation))
            .map_err(|clash| Error::new(span, env, ObjectError::MemberType(sort, name, clash)))
    }

    pub(super) fn add_specification(
        &mut self,
        env: &Env,
        span: Span,
        class: &mut ClassType,
        written: &FieldSpecification,
    ) -> Result<()> {
        match *written {
            FieldSpecification::Variable { name, is_mutable, is_virtual, ref type_expr } => {
                let ty = self.class_annotation(env, type_expr)?;
                self.add_variable(
                    env,
                    span,
                    class,
                    name.value,
                    InstanceVariable { is_mutable, is_virtual, ty },
                )
            }
            FieldSpecification::Method { name, is_private, is_virtual, ref type_expr } => {
                let ty = self.types.as_method(self.class_annotation(env, type_expr)?);
                self.add_method(
                    env,
                    span,
                    class,
                    name.value,
                    ClassMethod { is_private, is_virtual, ty },
                )
            }
            FieldSpecification::Constraint(ref equation) => {
                let left = self.class_annotation(env, &equation.left)?;
                let right = self.class_annotation(env, &equation.right)?;
                (self.types.unify(left, right))
                    .map_err(|clash| Error::new(span, env, ObjectError::Constraint(clash)))
            }
            FieldSpecification::Attribute(_) => Ok(()),
        }
    }

    /// The parent's `self` is the child's, and its members become the child's too.
    pub(super) fn add_parent(
        &self,
        env: &Env,
        span: Span,
        class: &mut ClassType,
        parent: &ClassType,
    ) -> Result<()> {
        let reason = Reason::new(span, Rule::Object);
        self.constrain(class.self_type, parent.self_type, reason)
            .map_err(|clash| Error::new(span, env, parent_error(clash)))?;
        for (&name, &method) in &parent.methods {
            self.add_method(env, span, class, name, method)?;
        }
        parent
            .variables
            .iter()
            .try_for_each(|(&name, &it)| self.add_variable(env, span, class, name, it))
    }

    /// Checks that a class which is not virtual defines all that it declares.
    pub(super) fn check_concrete(
        &self,
        env: &Env,
        span: Span,
        class: &ClassType,
        context: Context<'_>,
    ) -> Result<()> {
        let methods: Vec<Symbol> =
            class.methods.iter().filter(|it| it.1.is_virtual).map(|it| *it.0).collect();
        let variables: Vec<Symbol> =
            class.variables.iter().filter(|it| it.1.is_virtual).map(|it| *it.0).collect();
        if context.is_virtual || methods.is_empty() && variables.is_empty() {
            return Ok(());
        }
        Err(Error::new(span, env, ObjectError::Virtual { sort: context.sort, methods, variables }))
    }

    /// Takes in what unification has done to `self`: a method that it gained is a virtual one, and
    /// a private one may have become public. Gives the names of the latter.
    pub(super) fn follow_self(
        &self,
        env: &Env,
        span: Span,
        class: &mut ClassType,
        context: Context<'_>,
    ) -> Result<Vec<Symbol>> {
        let (mut undeclared, mut revealed) = (Vec::new(), Vec::new());
        let Some(object) = self.types.object(class.self_type) else { return Ok(revealed) };
        for &Method { name, ty, .. } in object.public_methods() {
            match class.methods.get(&name) {
                None => undeclared.push(name),
                Some(known) if known.is_private => revealed.push(name),
                Some(_) => continue,
            }
            self.add_method(
                env,
                span,
                class,
                name,
                ClassMethod { is_private: false, is_virtual: true, ty },
            )?;
        }
        if !undeclared.is_empty() && !context.is_virtual {
            undeclared.reverse();
            return Err(Error::new(span, env, ObjectError::Undeclared(context.sort, undeclared)));
        }
        Ok(revealed)
    }

    /// Checks a class type that unification may have changed since its body ended.
    pub(super) fn complete(
        &self,
        env: &Env,
        span: Span,
        class: &mut ClassType,
        context: Context<'_>,
    ) -> Result<()> {
        self.check_concrete(env, span, class, context)?;
        self.follow_self(env, span, class, context).map(drop)
    }

    /// Ends a body: the methods that are still private leave the type of `self`.
    pub(super) fn seal(&self, class: &ClassType) {
        let object = self.types.object(class.self_type);
        object
            .iter()
            .flat_map(|it| &it.methods)
            .filter(|it| it.name != SELF_MARK)
            .for_each(|method| method.settle(Privacy::Hidden));
    }
}

/// Two types of `self` most often differ in one method, which is then all that the message shows.
fn parent_error(mut clash: Clash) -> ObjectError {
    match clash.trace[..] {
        [.., Mismatch::Methods(MethodMismatch::Type { name, .. }), _] => {
            clash.trace.truncate(clash.trace.len() - 2);
            ObjectError::MemberType(MemberSort::Method, name, clash)
        }
        _ => ObjectError::ParentSelf(clash),
    }
}
