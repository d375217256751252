//! `class … and …`: classes or class types that are defined together.
//!
//! As in a `let rec`, each member first has one unknown type, which its uses in the group refine:
//! `c` abbreviates `< .. >`, and `new c` is some function. Each is unified with what its definition
//! turns out to be, and only then is the whole group generalised.

use std::rc::Rc;

use super::Context;
use super::body::public_methods;
use crate::syntax::ast::{self, ClassDeclaration, ClassDefinition, ClassExprKind, ParameterKind};
use crate::text::Span;
use crate::types::{
    Builtin, ClassDecl, ClassKind, ClassType, GENERIC, Ident, Instance, Item, ItemKind, Label,
    Level, Object, Path, Recursion, Shape, Type, TypeDecl, Types,
};
use crate::typing::declarations::infer_variances;
use crate::typing::error::ExprError;
use crate::typing::objects::{ClassSort, ObjectError, TypeForm, Unfinished};
use crate::typing::tree::{Class, Expr, ExprKind};
use crate::typing::{Checker, Env, Error, Result, recursion};

struct Member<'w> {
    written: &'w ClassDeclaration,
    ident: Ident,
    /// The parameters of the object type, and what it abbreviates.
    parameters: Vec<Type>,
    object: Type,
    class: ClassDecl,
}

impl Checker<'_> {
    /// Adds the classes or class types to `env`. Only those of a structure have code.
    pub(in crate::typing) fn classes(
        &mut self,
        env: &mut Env,
        written: &[ClassDeclaration],
    ) -> Result<(Vec<Item>, Vec<Class>)> {
        let span = written[0].span.to(written[written.len() - 1].span);
        let (items, classes) =
            self.logged(env, span, |this| this.class_group(env, written), |_| Vec::new())?;
        items.iter().for_each(|item| env.add_item(self.types, item));
        Ok((items, classes))
    }

    fn class_group(
        &mut self,
        env: &Env,
        written: &[ClassDeclaration],
    ) -> Result<(Vec<Item>, Vec<Class>)> {
        let types = self.types;
        let (scope, mut env) = (types.new_scope(), env.clone());
        let (members, exprs) = self.deeper(|this| {
            let mut members: Vec<Member> =
                written.iter().map(|it| this.unknown_class(it, scope)).collect();
            members.iter().for_each(|it| {
                env.add_item(types, &it.item(it.declaration(it.object), Recursion::First))
            });
            let exprs = members.iter_mut().map(|member| {
                let written = member.written;
                this.with_attributes(&written.attributes, |this| {
                    this.define_class(&env, member, scope)
                })
            });
            exprs.collect::<Result<Vec<_>>>().map(|exprs| (members, exprs))
        })?;
        let mut finish =
            |member: &Member| self.objects.unfinished.remove(&member.ident.into())?.self_coercion;
        let coercions: Vec<Option<Span>> = members.iter().map(&mut finish).collect();
        let items = generalize(types, &env, &members)?;
        for (member, span) in members.iter().zip(coercions) {
            span.map_or(Ok(()), |span| self.check_self_coercion(&env, span, member))?;
        }
        let idents: Vec<Ident> = members.iter().map(|member| member.ident).collect();
        let classes = members.iter().zip(exprs).filter_map(|(member, expr)| Some((member, expr?)));
        let classes = classes.map(|(member, expr)| self.class_code(&env, member, expr, &idents));
        Ok((items, classes.collect::<Result<_>>()?))
    }

    fn unknown_class<'w>(&mut self, written: &'w ClassDeclaration, scope: Level) -> Member<'w> {
        let types = self.types;
        let variables = || written.parameters.iter().map(|_| types.var()).collect::<Vec<_>>();
        let any_object = || ClassType::empty(types).self_type;
        let ident = Ident::scoped(written.name.value, scope);
        let unfinished = Unfinished {
            open_type: any_object(),
            open_parameters: variables(),
            self_coercion: None,
        };
        self.objects.unfinished.insert(ident.into(), unfinished);
        let (kind, labels) = match &written.definition {
            ClassDefinition::Class(class) => (ClassKind::Class, parameter_labels(class)),
            ClassDefinition::Specification(_) => (ClassKind::Class, Vec::new()),
            ClassDefinition::ClassType(_) => (ClassKind::ClassType, Vec::new()),
        };
        let outline = labels.into_iter().rfold(types.var(), |result, label| {
            let ty = if label.is_optional() {
                types.builtin_of(Builtin::Option, types.var())
            } else {
                types.var()
            };
            types.arrow(label, ty, result)
        });
        let constructor = (kind == ClassKind::Class && !written.is_virtual).then_some(outline);
        let class = ClassDecl {
            kind,
            is_virtual: written.is_virtual,
            parameters: Vec::new(),
            ty: None,
            constructor,
        };
        Member { written, ident, parameters: variables(), object: any_object(), class }
    }

    /// `outside` is the level around the group.
    fn define_class(
        &mut self,
        env: &Env,
        member: &mut Member<'_>,
        outside: Level,
    ) -> Result<Option<Expr>> {
        let (types, written) = (self.types, member.written);
        let (parameters, ty, expr) = self.deeper(|this| {
            let (parameters, variables) = this.parameters(env, &written.parameters)?;
            this.annotation_variables = variables;
            this.annotation_variables.new_at = Some(types.level());
            let (class, is_virtual) = (Some(member.ident.into()), written.is_virtual);
            let mut context = Context {
                sort: ClassSort::Class,
                class,
                is_virtual,
                scope: types.level(),
                mark: None,
                shared: Some(outside),
            };
            let (expr, mut ty, span) = match &written.definition {
                ClassDefinition::Class(class) => this
                    .marking_self(context, |this, context| this.class_expr(env, class, context))
                    .map(|(expr, ty)| (Some(expr), ty, class.span))?,
                ClassDefinition::Specification(ty) | ClassDefinition::ClassType(ty) => {
                    context.sort = ClassSort::ClassType;
                    (
                        None,
                        this.marking_self(context, |this, context| {
                            this.class_type(env, ty, context)
                        })?,
                        ty.body.span,
                    )
                }
            };
            this.complete(env, span, &mut ty, context).map(|()| (parameters, ty, expr))
        })?;
        types.name_object(ty.self_type, member.ident.into(), &parameters);
        types.generalize_self(ty.self_type, &[&parameters[..], &ty.types()].concat());
        (member.class.parameters, member.class.ty) = (parameters, Some(ty));
        self.reconcile(member).map_err(|error| Error::new(written.span, env, error))?;
        types.define(&member.item(member.declaration(member.object), Recursion::First));
        Ok(expr)
    }

    /// Unifies what the uses of `c`, `#c` and `new c` have assumed with what the class defines.
    fn reconcile(&self, member: &Member<'_>) -> Result<(), ObjectError> {
        let (types, name, path) = (self.types, member.ident.name, Path::from(member.ident));
        let instances = member.class.instance(types).zip(member.class.instance(types));
        let Some(((parameters, closed), (open_parameters, open))) = instances else {
            return Ok(());
        };
        let same_parameters = |form, used: &[Type], declared: &[Type]| {
            let agree =
                used.iter().zip(declared).all(|(&one, &other)| types.unify(one, other).is_ok());
            let error = || ObjectError::Irregular {
                name,
                form,
                used: used.to_vec(),
                declared: declared.to_vec(),
            };
            agree.then_some(()).ok_or_else(error)
        };
        let itself = types.constr(path, &member.parameters);
        types.close_object(closed.self_type);
        types.unname_object(closed.self_type);
        same_parameters(TypeForm::Closed, &member.parameters, &parameters)?;
        types.unify(closed.self_type, itself).map_err(|_| ObjectError::Abbreviation {
            name: itself,
            defined: closed.self_type,
            used: member.object,
        })?;
        if let Some(Unfinished { open_type, open_parameters: used, .. }) =
            self.objects.unfinished.get(&path)
        {
            same_parameters(TypeForm::Open, used, &open_parameters)?;
            types.unify(open.self_type, *open_type).map_err(|_| {
                let name = types.make(
                    Object {
                        name: Some((path, open_parameters[..].into())),
                        ..Object::new(Vec::new(), Some(types.var()))
                    }
                    .into(),
                );
                types.unname_object(open.self_type);
                ObjectError::Abbreviation { name, defined: open.self_type, used: *open_type }
            })?;
        }
        let Some(used) = member.class.constructor else { return Ok(()) };
        types
            .unify(closed.function_to(types, itself), used)
            .map_err(|clash| ObjectError::Constructor(name, clash))
    }

    /// `(self :> c)` needs every subclass of `c` to be a subtype of it.
    fn check_self_coercion(&self, env: &Env, span: Span, member: &Member<'_>) -> Result<()> {
        let types = self.types;
        let Some((parameters, class)) = member.class.instance(types) else { return Ok(()) };
        let mut instance = Instance::new(types);
        let own = instance.copy_all(&member.parameters);
        let target = types.expand_head(types.constr(member.ident.into(), &own));
        let agree = own.iter().zip(parameters).all(|(&one, other)| types.unify(one, other).is_ok());
        types
            .subtype(class.self_type, target)
            .map_err(|it| Error::new(span, env, ExprError::NotSubtype(it)))?;
        match agree && types.object(class.self_type).is_some_and(|object| object.rest.is_some()) {
            true => Ok(()),
            false => {
                Err(Error::new(span, env, ObjectError::SelfCoercion(types.expand_head(target))))
            }
        }
    }

    fn class_code(
        &self,
        env: &Env,
        member: &Member<'_>,
        mut expr: Expr,
        group: &[Ident],
    ) -> Result<Class> {
        let (mut shared, span) = (Vec::new(), expr.span);
        if recursion::needs_classes(self.types, &expr, group) {
            return Err(Error::new(span, env, ObjectError::Recursive));
        }
        while let ExprKind::Let { .. } = expr.kind
            && let ExprKind::Let { rec_flag, bindings, body } = expr.take_kind()
        {
            shared.push((rec_flag, bindings));
            expr = *body;
        }
        let ty = member.class.ty.as_ref().filter(|_| !member.class.is_virtual);
        let public = ty.map(|ty| public_methods(env, span, ty)).transpose()?;
        let existing = Ident::new("*existing*".into());
        let constructor = self.taking(existing, self.types.var(), expr);
        Ok(Class { ident: member.ident, shared, public, existing, constructor })
    }
}

impl Member<'_> {
    fn declaration(&self, manifest: Type) -> TypeDecl {
        let (manifest, class) = (Some(manifest), Some(Rc::new(self.class.clone())));
        TypeDecl { manifest, class, ..TypeDecl::opaque(self.parameters.clone(), self.written.span) }
    }

    fn item(&self, declaration: TypeDecl, keyword: Recursion) -> Item {
        Item {
            ident: self.ident,
            kind: ItemKind::Type(Rc::new(declaration), keyword),
            span: self.written.span,
        }
    }

    /// A tag in a constraint can't go on having several types, as in `` [< `A of int & 'a ] ``.
    fn collapse_conjunctions(&self, types: &Types) -> Result<(), ObjectError> {
        let mut equations = Vec::new();
        types.walk(&self.class.parameters, |_, shape| {
            if let Shape::Variant(row) = shape {
                let conjunctions = row.tags.iter().map(|(_, presence)| presence.arguments());
                equations
                    .extend(conjunctions.flat_map(|all| all.windows(2)).map(|it| (it[0], it[1])));
            }
            true
        });
        equations.into_iter().try_for_each(|(one, other)| types.unify(one, other)).map_err(
            |clash| ObjectError::Conjunction {
                name: self.ident.name,
                class: Rc::new(self.class.clone()),
                clash,
            },
        )
    }

    /// Every variable of a class must be generic, and in a public method come from a parameter.
    fn check_variables(&self, types: &Types) -> Result<(), ObjectError> {
        let Some(ty) = &self.class.ty else { return Ok(()) };
        let (name, class) = (self.ident.name, || Rc::new(self.class.clone()));
        let all = types.tuple(&[&self.class.parameters[..], &ty.types()].concat());
        let variables = types.weak_variables(all);
        if !variables.is_empty() {
            return Err(ObjectError::Weak { name, class: class(), variables });
        }
        let mut bound = types.variables(types.tuple(&self.class.parameters));
        bound.extend(types.object(ty.self_type).and_then(|object| object.rest));
        // All methods may lead to `self`, so each node is looked at only for the first that does.
        let mut seen = rustc_hash::FxHashSet::default();
        for (&method, declared) in ty.methods.iter().filter(|(_, method)| !method.is_private) {
            let mut unbound = None;
            types.walk(&[declared.ty], |node, _| {
                unbound =
                    unbound.or((types.is_var(node) && !bound.contains(&node)).then_some(node));
                seen.insert(node)
            });
            if let Some(variable) = unbound {
                return Err(ObjectError::UnboundVariable {
                    name,
                    class: class(),
                    method,
                    variable,
                });
            }
        }
        Ok(())
    }
}

/// Gives the group its final declarations.
fn generalize(types: &Types, env: &Env, members: &[Member<'_>]) -> Result<Vec<Item>> {
    let declare = |member: &Member| {
        // By now the object type may be a mere name, even of another member.
        let object = types.object(member.object).map(|object| Object { name: None, ..object });
        member.declaration(
            object.map_or(member.object, |object| types.deeper(|| types.make(object.into()))),
        )
    };
    for member in members {
        member
            .collapse_conjunctions(types)
            .map_err(|error| Error::new(member.written.span, env, error))?;
    }
    let declarations: Vec<TypeDecl> = members.iter().map(declare).collect();
    for (member, declaration) in members.iter().zip(&declarations) {
        // `self` is generic already, so the walk can't stop at what is.
        types.walk(&declaration.types(), |node, _| {
            types.generalize(node);
            true
        });
        types.define(&member.item(declaration.clone(), Recursion::First));
    }
    for member in members {
        member
            .check_variables(types)
            .map_err(|error| Error::new(member.written.span, env, error))?;
    }
    let as_types: Vec<ast::TypeDeclaration> =
        members.iter().map(|it| as_type(it.written)).collect();
    let group = as_types
        .iter()
        .zip(members)
        .zip(declarations)
        .map(|((written, it), ty)| (written, it.ident, ty));
    let declarations = infer_variances(types, env, group)?;
    let keywords = std::iter::once(Recursion::First).chain(std::iter::repeat(Recursion::Next));
    Ok(members
        .iter()
        .zip(declarations)
        .zip(keywords)
        .map(|((it, ty), keyword)| it.item(ty, keyword))
        .collect())
}

/// What the signatures of a group of recursive modules first know of a class in one of them: it
/// has no members.
pub(in crate::typing) fn outline_of_class(types: &Types, written: &ClassDeclaration) -> TypeDecl {
    types.at_level(GENERIC, || {
        let parameters: Vec<Type> = written.parameters.iter().map(|_| types.var()).collect();
        let kind = match written.definition {
            ClassDefinition::ClassType(_) => ClassKind::ClassType,
            ClassDefinition::Class(_) | ClassDefinition::Specification(_) => ClassKind::Class,
        };
        let (is_virtual, ty) = (written.is_virtual, Some(ClassType::empty(types)));
        let class =
            ClassDecl { kind, is_virtual, parameters: parameters.clone(), ty, constructor: None };
        TypeDecl { class: Some(Rc::new(class)), ..TypeDecl::opaque(parameters, written.span) }
    })
}

/// The left side of the type that a class defines.
fn as_type(class: &ClassDeclaration) -> ast::TypeDeclaration {
    ast::TypeDeclaration {
        name: class.name,
        parameters: class.parameters.clone(),
        manifest: None,
        private: false,
        kind: ast::TypeDeclarationKind::Abstract,
        constraints: Vec::new(),
        attributes: Vec::new(),
        span: class.span,
    }
}

/// The labels of the parameters that a class is seen to take, before it is checked.
fn parameter_labels(mut class: &ast::ClassExpr) -> Vec<Label> {
    let mut labels = Vec::new();
    loop {
        class = match &class.kind {
            ClassExprKind::Function(parameters, body) => {
                labels.extend(parameters.iter().filter_map(|parameter| match parameter.kind {
                    ParameterKind::Value { label, .. } => Some(Label::from(label)),
                    ParameterKind::NewType(_) => None,
                }));
                body
            }
            ClassExprKind::Let(_, _, inner) | ClassExprKind::Constraint(inner, _) => inner,
            _ => return labels,
        };
    }
}
