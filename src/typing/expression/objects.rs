//! Making objects, calling their methods, and what only a method can do.

use super::{Expected, Goal};
use crate::syntax::ast::{self, BindingConstraint, ExprKind as Written, LongName, Name};
use crate::text::{Spanned, Symbol};
use crate::types::{Builtin, ClassMethod, Method, Namespace, Shape, Type};
use crate::typing::error::{ExprError, Universal};
use crate::typing::objects::{Current, ObjectError, Role, SELF};
use crate::typing::tree::{Expr, ExprKind, Member, ObjectExpr, Reference};
use crate::typing::{Checker, Env, Error, Reason, Result, Rule, Warning};

impl Goal<'_> {
    fn refuse<T>(self, error: ObjectError) -> Result<T> {
        Err(Error::new(self.expr.span, self.env, error))
    }
}

impl Checker<'_> {
    pub(super) fn object(&mut self, goal: Goal<'_>, body: &ast::ClassBody) -> Result<Expr> {
        let (object, ty) = self.object_literal(goal.env, body, goal.expr.span)?;
        self.conclude(goal, object.into(), ty, Rule::Object)
    }

    pub(super) fn new_object(&mut self, goal: Goal<'_>, name: &Spanned<LongName>) -> Result<Expr> {
        let types = self.types;
        let class = self.lookup_path(goal.env, Namespace::Class, name)?;
        let Some(constructor) = types.class(class).and_then(|class| class.constructor) else {
            return goal.refuse(ObjectError::VirtualClass(name.value.clone()));
        };
        let takes_arguments = matches!(types.shape(constructor), Shape::Arrow(_));
        let kind = ObjectExpr::New { class, takes_arguments }.into();
        self.conclude(goal, kind, types.instance(constructor), Rule::Object)
    }

    /// (Send): if `e` has the type `< m : t; .. >`, then `e#m` has an instance of `t`.
    pub(super) fn send(
        &mut self,
        goal: Goal<'_>,
        receiver: &ast::Expr,
        name: Name,
    ) -> Result<Expr> {
        let (call, method) = match self.send_to_ancestor(goal.env, receiver, name.value)? {
            Some(found) => found,
            None => {
                let receiver = self.infer(goal.env, receiver)?;
                match self.as_self(&receiver) {
                    Some(current) => self.send_to_self(goal, &current, &receiver, name.value)?,
                    None => self.send_to_object(goal.env, receiver, name.value)?,
                }
            }
        };
        let ty = self.types.fresh_poly(method);
        self.conclude(goal, call.into(), ty, Rule::Method)
    }

    /// `{< x = e >}` has the type of `self`.
    pub(super) fn copy_self(
        &mut self,
        goal: Goal<'_>,
        fields: &[(Name, ast::Expr)],
    ) -> Result<Expr> {
        let mut seen = rustc_hash::FxHashSet::default();
        if let Some((name, _)) = fields.iter().find(|(name, _)| !seen.insert(name.value)) {
            return goal.refuse(ObjectError::OverriddenTwice(name.value));
        }
        let Some((_, Role::SelfObject(current))) = self.role_of(goal.env, SELF.into()) else {
            return goal.refuse(ObjectError::CopyOutsideMethod);
        };
        let class = current.ty.borrow().clone();
        let mut typed = Vec::new();
        for (Spanned { value: name, .. }, value) in fields {
            let Some(variable) = class.variables.get(name) else {
                return goal
                    .refuse(ObjectError::NoVariable(*name, class.variables.into_keys().collect()));
            };
            typed.push((
                current.variables.of(*name),
                self.check(goal.env, value, variable.ty.into())?,
            ));
        }
        self.conclude(
            goal,
            ObjectExpr::CopySelf(current.object, typed).into(),
            class.self_type,
            Rule::Object,
        )
    }

    pub(super) fn set_variable(
        &mut self,
        goal: Goal<'_>,
        name: Name,
        value: &ast::Expr,
    ) -> Result<Expr> {
        let (env, written) = (goal.env, Spanned::new(LongName::Simple(name.value), name.span));
        let member = match self.role_of(env, name.value) {
            Some((slot, Role::Variable { object, is_mutable: true })) => Member { object, slot },
            Some((_, Role::Variable { .. })) => {
                return goal.refuse(ObjectError::NotMutable(name.value));
            }
            Some((_, Role::Inaccessible(what))) => {
                return goal.refuse(ObjectError::Inaccessible(what, name.value));
            }
            _ if env.value(self.types, name.value).is_some() => {
                return goal.fail(ExprError::NotAnInstanceVariable(name.value));
            }
            _ => {
                let is_variable =
                    |it| matches!(self.role_of(env, it), Some((_, Role::Variable { .. })));
                let others = env.names_like(Namespace::Value, name.value, is_variable);
                return goal.refuse(ObjectError::NoVariable(name.value, others));
            }
        };
        let (_, _, ty) = self.instantiate_value(env, &written)?;
        let kind = ObjectExpr::Set(member, self.check(env, value, ty.into())?).into();
        self.conclude(goal, kind, self.types.builtin(Builtin::Unit), Rule::Statement)
    }

    /// What a variable means, if it is one of those that an object binds.
    pub(super) fn in_object(&self, goal: Goal<'_>, variable: ExprKind) -> Result<ExprKind> {
        let ExprKind::Variable(Reference::Bound(ident)) = variable else { return Ok(variable) };
        match self.objects.roles.get(&ident) {
            None => Ok(variable),
            Some(Role::SelfObject(current)) => {
                Ok(ExprKind::Variable(Reference::Bound(current.object)))
            }
            Some(&Role::Variable { object, .. }) => {
                Ok(ObjectExpr::Get(Member { object, slot: ident }).into())
            }
            Some(Role::Ancestor(_)) => goal.refuse(ObjectError::LoneAncestor),
            Some(&Role::Inaccessible(what)) => {
                goal.refuse(ObjectError::Inaccessible(what, ident.name))
            }
        }
    }

    /// Whether this is `(self :> c)` in the class `c`, which can be checked only once `c` is known.
    pub(super) fn defers_coercion(&mut self, goal: Goal<'_>, inner: &Expr, to: Type) -> bool {
        let class = self.as_self(inner).and_then(|current| current.class);
        let class = class.filter(
            |&class| matches!(self.types.shape(to), Shape::Constr(path, _) if path == class),
        );
        let unfinished = class.and_then(|class| self.objects.unfinished.get_mut(&class));
        unfinished.map(|class| class.self_coercion.get_or_insert(goal.expr.span)).is_some()
    }

    /// The body of a method of type `method`, which is a `Poly`.
    pub(in crate::typing) fn method_body(
        &mut self,
        env: &Env,
        annotation: Option<&BindingConstraint>,
        expr: &ast::Expr,
        method: Type,
    ) -> Result<Expr> {
        let check = |this: &mut Self, expected: Expected| match annotation {
            Some(BindingConstraint::LocallyAbstract(names, ty)) => {
                this.with_abstract_types(Goal { env, expr, expected }, expr.span, names, ty)
            }
            _ => this.check(env, expr, expected),
        };
        match self.types.shape(method) {
            Shape::Poly(ty, bound) if bound.is_empty() => check(self, ty.into()),
            _ => self.check_polymorphic(env, method, Universal::Method, check),
        }
    }

    fn as_self(&self, expr: &Expr) -> Option<std::rc::Rc<Current>> {
        let ExprKind::Variable(Reference::Bound(ident)) = expr.kind else { return None };
        match self.objects.roles.get(&ident)? {
            Role::SelfObject(current) => Some(current.clone()),
            _ => None,
        }
    }

    fn send_to_ancestor(
        &mut self,
        env: &Env,
        receiver: &ast::Expr,
        name: Symbol,
    ) -> Result<Option<(ObjectExpr, Type)>> {
        let Written::Variable(variable) = &receiver.kind else { return Ok(None) };
        let role = variable.value.as_simple().and_then(|variable| self.role_of(env, variable));
        let Some((_, Role::Ancestor(ancestor))) = role else { return Ok(None) };
        let Some(&method) = ancestor.methods.get(&name) else {
            let error = ObjectError::NoOwnMethod(name, ancestor.methods.keys().copied().collect());
            return Err(Error::new(receiver.span, env, error));
        };
        ancestor.is_used.set(true);
        let member = Member { object: ancestor.object, slot: ancestor.called.of(name) };
        Ok(Some((ObjectExpr::SendToAncestor(member), method)))
    }

    /// In a virtual class, a method that was never declared becomes a private virtual one.
    fn send_to_self(
        &mut self,
        goal: Goal<'_>,
        current: &Current,
        receiver: &Expr,
        name: Symbol,
    ) -> Result<(ObjectExpr, Type)> {
        let (env, class) = (goal.env, &mut *current.ty.borrow_mut());
        if !class.methods.contains_key(&name) {
            if !current.is_virtual {
                let error = ObjectError::NoOwnMethod(name, class.methods.keys().copied().collect());
                return Err(Error::new(receiver.span, env, error));
            }
            let method = ClassMethod {
                is_private: true,
                is_virtual: true,
                ty: self.method_type(class, name),
            };
            self.add_method(env, goal.expr.span, class, name, method)?;
            self.warn(goal.expr.span, Warning::UndeclaredVirtualMethod(name));
        }
        let member = Member { object: current.object, slot: current.methods.of(name) };
        Ok((ObjectExpr::SendToSelf(member), class.methods[&name].ty))
    }

    /// A method is polymorphic only if the type of the object is already known to say so.
    fn send_to_object(
        &mut self,
        env: &Env,
        receiver: Expr,
        name: Symbol,
    ) -> Result<(ObjectExpr, Type)> {
        let (types, ty, span) = (self.types, receiver.ty, receiver.span);
        let object = types.object(ty);
        if object.is_none() && !matches!(types.head(ty), Shape::Var(_)) {
            return Err(Error::new(span, env, ObjectError::NotAnObject(ty)));
        }
        let known = object.and_then(|object| Some(object.method(name)?.ty));
        // Under an equation, a new variable would become as old as the object's row.
        let method = known
            .filter(|&known| {
                types.has_equations() || types.without_empty_quantifier(known) == known
            })
            .unwrap_or_else(|| types.as_method(types.var()));
        let wanted = types.object_with(Method::public(name, method));
        self.constrain(wanted, ty, Reason::new(span, Rule::Receiver))
            .map_err(|_| Error::new(span, env, ObjectError::NoMethod { ty, name }))?;
        Ok((ObjectExpr::Send(receiver, name), method))
    }
}
