//! `object … end`, in two passes. The first gives every method a type and checks all else. The
//! second checks the methods' bodies, which can so call each other in any order.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Context;
use crate::syntax::ast::{self, ClassExprKind, FieldSpecification, Name};
use crate::text::{Span, Symbol};
use crate::types::{
    ClassMethod, ClassType, Ident, InstanceVariable, Privacy, SELF_MARK, Type, ValueDecl, same_hash,
};
use crate::typing::objects::{
    Ancestor, ClassSort, Current, Inaccessible, MemberSort, ObjectError, Role, SELF,
};
use crate::typing::pattern::{Bound, Place};
use crate::typing::tree::{ClassBody, ClassField, Expr, ObjectExpr};
use crate::typing::{Checker, Env, Error, Event, Result, Warning, WarningSettings};

/// A body during its first pass.
struct Builder<'w> {
    context: Context<'w>,
    current: Rc<Current>,
    /// What a method sees, and what runs before the object exists.
    inside: Env,
    before: Env,
    /// The members that have a definition, and those that this very body gives one.
    concrete: FxHashSet<(MemberSort, Symbol)>,
    own: FxHashSet<(MemberSort, Symbol)>,
    fields: Vec<Pending<'w>>,
}

enum Pending<'w> {
    Variable(Ident, Expr),
    Inherit(Expr, Option<Rc<Ancestor>>),
    /// A method or an initializer.
    Code(&'w ast::ClassField, Env, WarningSettings),
}

impl Checker<'_> {
    /// An object outside any class has no subclass, so the type of its `self` is closed.
    pub(in crate::typing) fn object_literal(
        &mut self,
        env: &Env,
        written: &ast::ClassBody,
        span: Span,
    ) -> Result<(ObjectExpr, Type)> {
        let context = Context {
            sort: ClassSort::Object,
            class: None,
            is_virtual: false,
            scope: 0,
            mark: None,
            shared: None,
        };
        let (body, class) = self.class_body(env, written, span, context)?;
        let has_state = class.variables.values().any(|variable| variable.is_mutable)
            || body.fields.iter().any(|field| matches!(field, ClassField::Inherit(..)));
        let public = public_methods(env, span, &class)?;
        Ok((ObjectExpr::Literal { public, has_state, body }, class.self_type))
    }

    pub(super) fn class_body(
        &mut self,
        env: &Env,
        written: &ast::ClassBody,
        span: Span,
        context: Context<'_>,
    ) -> Result<(ClassBody, ClassType)> {
        let mut builder = self.start_body(env, written, context)?;
        self.with_attributes(&[], |this| {
            written.fields.iter().try_for_each(|field| match &field.kind {
                ast::ClassField::Declaration(FieldSpecification::Attribute(it)) => {
                    this.obey(it);
                    Ok(())
                }
                _ => this.with_attributes(&field.attributes, |this| {
                    this.declare_field(&mut builder, field)
                }),
            })
        })?;
        let Builder { current, fields, .. } = builder;
        self.complete(env, span, &mut current.ty.borrow_mut(), context)?;
        if context.sort == ClassSort::Object {
            self.close_self(env, span, current.ty.borrow().self_type)?;
        }
        let fields = self.define_fields(&current, fields)?;
        let mut class = current.ty.borrow().clone();
        let revealed = self.follow_self(env, span, &mut class, context)?;
        if !revealed.is_empty() {
            self.warn(span, Warning::ImplicitPublicMethods(revealed));
        }
        self.seal(&class);
        let methods = class.methods.keys().map(|&name| current.methods.of(name)).collect();
        Ok((
            ClassBody {
                object: current.object,
                methods,
                variables: current.variables.all(),
                fields,
            },
            class,
        ))
    }

    fn start_body<'w>(
        &mut self,
        env: &Env,
        written: &ast::ClassBody,
        context: Context<'w>,
    ) -> Result<Builder<'w>> {
        let types = self.types;
        let class = self.marked(ClassType::empty(types), context);
        let (self_type, object) = (class.self_type, Ident::new(SELF.into()));
        let (methods, variables, concrete, own, fields) = Default::default();
        let Context { class: path, is_virtual, .. } = context;
        let current = Rc::new(Current {
            object,
            class: path,
            is_virtual,
            ty: RefCell::new(class),
            methods,
            variables,
        });
        let (inside, before) = (env.clone(), env.clone());
        let mut builder =
            Builder { context, current: current.clone(), inside, before, concrete, own, fields };
        builder.inside.add_local(object, ValueDecl::new(self_type, Span::NONE));
        self.objects.roles.insert(object, Role::SelfObject(current.clone()));
        let Some(written) = &written.self_pattern else { return Ok(builder) };
        let mut bound = Bound::for_let(Place::SelfPattern, None);
        let pattern = self.pattern(env, written, types.var(), &mut bound)?;
        (types.unify(pattern.ty, self_type))
            .map_err(|_| Error::new(written.span, env, ObjectError::SelfPattern(pattern.ty)))?;
        for variable in bound.take() {
            let role = (Role::SelfObject(current.clone()), Inaccessible::SelfObject);
            self.bind_in_body(
                &mut builder,
                variable.ident,
                ValueDecl::new(self_type, variable.span),
                role,
            );
            self.watch_usage(&[variable], variable.binder);
        }
        Ok(builder)
    }

    /// Binds a name for the methods that follow, and hides it from all else that follows.
    fn bind_in_body(
        &mut self,
        builder: &mut Builder<'_>,
        ident: Ident,
        value: ValueDecl,
        (role, hidden): (Role, Inaccessible),
    ) {
        self.observe(|| Event::Bind { ident, span: value.span, ty: value.ty });
        let stand_in = Ident::new(ident.name);
        self.objects.roles.extend([(ident, role), (stand_in, Role::Inaccessible(hidden))]);
        builder.inside.add_local(ident, value);
        builder.before.add_local(stand_in, value);
    }

    fn bind_instance_variable(&mut self, builder: &mut Builder<'_>, name: Name) {
        let current = builder.current.clone();
        let InstanceVariable { is_mutable, ty, .. } = current.ty.borrow().variables[&name.value];
        let role = (Role::Variable { object: current.object, is_mutable }, Inaccessible::Variable);
        self.bind_in_body(
            builder,
            current.variables.of(name.value),
            ValueDecl::new(ty, name.span),
            role,
        );
    }

    fn declare_field<'w>(
        &mut self,
        builder: &mut Builder<'w>,
        field: &'w ast::Field<ast::ClassField>,
    ) -> Result<()> {
        let (current, env, span) = (builder.current.clone(), &builder.before.clone(), field.span);
        match field.kind {
            ast::ClassField::Inherit { ref parent, ancestor, .. } => {
                return self.declare_parent(builder, field, parent, ancestor);
            }
            ast::ClassField::Declaration(ref written) => {
                self.add_specification(env, span, &mut current.ty.borrow_mut(), written)?;
                if let FieldSpecification::Variable { name, .. } = *written {
                    self.bind_instance_variable(builder, name);
                }
                return Ok(());
            }
            ast::ClassField::Variable { name, is_mutable, ref value, .. } => {
                self.note_definition(builder, field, MemberSort::Variable, name)?;
                let value = self.initial_value(env, value)?;
                let variable = InstanceVariable { is_mutable, is_virtual: false, ty: value.ty };
                self.add_variable(env, span, &mut current.ty.borrow_mut(), name.value, variable)?;
                self.bind_instance_variable(builder, name);
                builder.fields.push(Pending::Variable(current.variables.of(name.value), value));
                return Ok(());
            }
            ast::ClassField::Method { name, is_private, ref annotation, ref body, .. } => {
                self.note_definition(builder, field, MemberSort::Method, name)?;
                let ty = match annotation {
                    Some(annotation) => self.method_annotation(env, annotation)?,
                    None => self.method_type(&current.ty.borrow(), name.value),
                };
                let method = ClassMethod { is_private, is_virtual: false, ty };
                self.add_method(env, span, &mut current.ty.borrow_mut(), name.value, method)?;
                let outline = self.method_outline(env, body)?;
                self.meet_member(
                    env,
                    span,
                    (MemberSort::Method, name.value),
                    outline,
                    self.types.fresh_poly(ty),
                )?;
            }
            ast::ClassField::Initializer(_) => {}
        }
        builder.fields.push(Pending::Code(&field.kind, builder.inside.clone(), self.settings));
        Ok(())
    }

    /// A definition must be the only one of its name in the body, and say `!` just if it overrides.
    fn note_definition(
        &mut self,
        builder: &mut Builder<'_>,
        field: &ast::Field<ast::ClassField>,
        sort: MemberSort,
        name: Name,
    ) -> Result<()> {
        let fail = |error| Err(Error::new(field.span, &builder.before, error));
        if !builder.own.insert((sort, name.value)) {
            return fail(ObjectError::Repeated(sort, name.value));
        }
        match (builder.concrete.insert((sort, name.value)), field.kind.overrides()) {
            (true, true) => return fail(ObjectError::NothingToOverride(Some((sort, name.value)))),
            (false, false) => {
                let span = if sort == MemberSort::Method { field.span } else { name.span };
                self.warn(span, Warning::Overridden { sort, by: None, names: vec![name.value] });
            }
            _ => {}
        }
        Ok(())
    }

    fn declare_parent(
        &mut self,
        builder: &mut Builder<'_>,
        field: &ast::Field<ast::ClassField>,
        written: &ast::ClassExpr,
        ancestor: Option<Name>,
    ) -> Result<()> {
        let (current, env, span) = (builder.current.clone(), &builder.before.clone(), field.span);
        let context =
            Context { sort: ClassSort::Class, is_virtual: true, shared: None, ..builder.context };
        let (expr, mut parent) =
            self.marking_self(context, |this, context| this.class_expr(env, written, context))?;
        self.complete(env, written.span, &mut parent, context)?;
        if !parent.arrows.is_empty() {
            return Err(Error::new(span, env, ObjectError::NotAStructure(parent)));
        }
        self.add_parent(env, span, &mut current.ty.borrow_mut(), &parent)?;
        let methods = || parent.methods.iter().filter(|(_, method)| !method.is_virtual);
        let variables = parent.variables.iter().filter(|(_, variable)| !variable.is_virtual);
        let defined: [(MemberSort, Vec<Symbol>); 2] = [
            (MemberSort::Method, methods().map(|(name, _)| *name).collect()),
            (MemberSort::Variable, variables.map(|(name, _)| *name).collect()),
        ];
        let mut overrides = false;
        for (sort, mut names) in defined {
            names.retain(|&name| !builder.concrete.insert((sort, name)));
            overrides |= !names.is_empty();
            if !names.is_empty() && !field.kind.overrides() {
                self.warn(
                    span,
                    Warning::Overridden { sort, by: Some(parent_name(written)), names },
                );
            }
        }
        if field.kind.overrides() && !overrides {
            return Err(Error::new(span, env, ObjectError::NothingToOverride(None)));
        }
        parent
            .variables
            .keys()
            .for_each(|&name| self.bind_instance_variable(builder, Name::new(name, span)));
        let ancestor = ancestor.map(|name| {
            let (methods, (called, is_used)) =
                (methods().map(|(name, it)| (*name, it.ty)).collect(), Default::default());
            let ancestor = Rc::new(Ancestor { object: current.object, methods, called, is_used });
            let role = (Role::Ancestor(ancestor.clone()), Inaccessible::Ancestor);
            self.bind_in_body(
                builder,
                Ident::new(name.value),
                ValueDecl::new(parent.self_type, name.span),
                role,
            );
            let watched = ancestor.clone();
            self.delay(move |this| {
                if !watched.is_used.get() && !name.value.starts_with('_') {
                    this.warn(span, Warning::UnusedAncestor(name.value));
                }
            });
            ancestor
        });
        builder.fields.push(Pending::Inherit(expr, ancestor));
        Ok(())
    }

    fn close_self(&self, env: &Env, span: Span, self_type: Type) -> Result<()> {
        let types = self.types;
        let is_stuck = types.object(self_type).is_some_and(|object| {
            object.rest.is_some_and(|rest| !types.is_var(rest))
                || object
                    .method(SELF_MARK.into())
                    .is_some_and(|it| it.privacy() == Privacy::Private)
        });
        if is_stuck {
            return Err(Error::new(span, env, ObjectError::CannotClose(self_type)));
        }
        types.close_object(self_type);
        Ok(())
    }

    fn define_fields(
        &mut self,
        current: &Current,
        pending: Vec<Pending<'_>>,
    ) -> Result<Vec<ClassField>> {
        let (outer, mut ancestors) = (self.settings, Vec::new());
        let mut fields = Vec::new();
        for field in pending {
            fields.push(match field {
                Pending::Variable(slot, value) => ClassField::Variable(slot, value),
                Pending::Inherit(parent, ancestor) => {
                    ancestors.push((fields.len(), ancestor));
                    ClassField::Inherit(parent, Vec::new())
                }
                Pending::Code(written, env, settings) => {
                    self.settings = settings;
                    let field = self.define_code(current, &env, written);
                    self.settings = outer;
                    field?
                }
            });
        }
        for (index, ancestor) in ancestors {
            if let (ClassField::Inherit(_, called), Some(ancestor)) = (&mut fields[index], ancestor)
            {
                *called = ancestor.called.all();
            }
        }
        Ok(fields)
    }

    fn define_code(
        &mut self,
        current: &Current,
        env: &Env,
        written: &ast::ClassField,
    ) -> Result<ClassField> {
        let self_type = current.ty.borrow().self_type;
        match written {
            ast::ClassField::Method { name, annotation, body, .. } => {
                let ty = current.ty.borrow().methods[&name.value].ty;
                let body = self.method_body(env, annotation.as_ref(), body, ty)?;
                Ok(ClassField::Method(
                    current.methods.of(name.value),
                    self.taking(current.object, self_type, body),
                ))
            }
            ast::ClassField::Initializer(body) => {
                let body = self.initializer(env, body)?;
                Ok(ClassField::Initializer(self.taking(current.object, self_type, body)))
            }
            _ => unreachable!("only methods and initializers wait for the second pass"),
        }
    }
}

/// The methods that can be called from outside, which must differ in their hashes.
pub(super) fn public_methods(env: &Env, span: Span, class: &ClassType) -> Result<Vec<Symbol>> {
    let names: Vec<Symbol> =
        class.methods.iter().filter(|it| !it.1.is_private).map(|it| *it.0).collect();
    match same_hash(names.iter().copied()) {
        Some(twins) => Err(Error::new(span, env, ObjectError::SameHash(twins))),
        None => Ok(names),
    }
}

/// How a warning names a parent.
fn parent_name(mut parent: &ast::ClassExpr) -> String {
    loop {
        parent = match &parent.kind {
            ClassExprKind::Name(class) => return class.name.value.to_string(),
            ClassExprKind::Apply(inner, _)
            | ClassExprKind::Let(_, _, inner)
            | ClassExprKind::Open(_, inner) => inner,
            _ => return "inherited".into(),
        };
    }
}
