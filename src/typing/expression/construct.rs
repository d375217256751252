//! Tuples, constructors, lists, tags, arrays and suspensions.

use std::rc::Rc;

use super::{Expected, Goal, InlineRecord};
use crate::syntax::ast::{self, ExprKind as Written, LongName};
use crate::text::{Span, Spanned, Symbol};
use crate::types::{Builtin, Constructor, Presence, Row, Shape, Tag, Type};
use crate::typing::error::{ExprError, Site};
use crate::typing::members::check_arity;
use crate::typing::tree::{Expr, ExprKind};
use crate::typing::{Checker, Env, Error, ErrorKind, Result, Rule};

impl Checker<'_> {
    pub(super) fn tuple(&mut self, goal: Goal<'_>, parts: &[ast::Expr]) -> Result<Expr> {
        let part_types: Vec<Type> = parts.iter().map(|_| self.types.var()).collect();
        let ty = self.types.tuple(&part_types);
        self.meet(goal, ty, Rule::Tuple)?;
        let parts =
            parts.iter().zip(part_types).map(|(part, ty)| self.check(goal.env, part, ty.into()));
        Ok(goal.typed(ExprKind::Tuple(parts.collect::<Result<_>>()?), ty))
    }

    pub(super) fn construct(
        &mut self,
        goal: Goal<'_>,
        name: &Spanned<LongName>,
        argument: Option<&ast::Expr>,
    ) -> Result<Expr> {
        let (env, span) = (goal.env, goal.expr.span);
        let constructor = self.constructor_for(goal, name)?;
        let arity = constructor.arguments.len();
        let written = match argument {
            Some(ast::Expr { kind: Written::Tuple(parts), .. }) if arity > 1 => {
                parts.iter().collect()
            }
            other => Vec::from_iter(other),
        };
        check_arity(env, name, &constructor, written.len(), span)?;
        let (argument_types, ty) = self.instantiate_constructor(&constructor, name.span);
        self.meet(goal, ty, Rule::Constructor)?;
        let inline_record = match constructor.inline_record {
            true if !is_inline_record(written[0]) => {
                return goal.fail(ExprError::InlineRecordExpected);
            }
            true => InlineRecord::Required,
            false => InlineRecord::Rejected,
        };
        let check = |(argument, ty)| {
            self.argument(env, argument, Expected { ty, because: None, inline_record })
        };
        let arguments =
            written.into_iter().zip(argument_types).map(check).collect::<Result<_>>()?;
        if constructor.private {
            let extension =
                matches!(constructor.tag, Tag::Extension(_)).then_some(constructor.name);
            return goal.fail(ExprError::Private { ty, extension });
        }
        Ok(goal.typed(ExprKind::Construct(constructor, arguments), ty))
    }

    /// `[%extension_constructor C]` is the one extension node that needs no preprocessor.
    pub(super) fn extension_node(&mut self, goal: Goal<'_>, node: &ast::Attribute) -> Result<Expr> {
        if let Some(derived) = self.derived_expression(goal.env, node)? {
            return self.check(goal.env, &derived, goal.expected);
        }
        if !node.is("extension_constructor") {
            return Err(Error::new(node.name.span, goal.env, ErrorKind::Extension(node.clone())));
        }
        let ast::Payload::Name(name, None) = &node.payload else {
            return goal.fail(ExprError::NoConstructorPayload);
        };
        let Tag::Extension(path) = self.lookup_constructor(goal.env, name)?.tag else {
            return Err(Error::new(name.span, goal.env, ExprError::NotAnExtensionConstructor));
        };
        let ty = self.types.builtin(Builtin::ExtensionConstructor);
        self.conclude(goal, ExprKind::ExtensionConstructor(path), ty, Rule::Constant)
    }

    pub(super) fn list(&mut self, goal: Goal<'_>, elements: &[ast::Expr]) -> Result<Expr> {
        let (env, span) = (goal.env, goal.expr.span);
        let first = elements.first().map_or(span, |first| first.span.to(span));
        let cons = self.constructor_for(goal, &Spanned::new(LongName::simple("::"), first))?;
        if cons.owner != Builtin::List.path() {
            return self.check(env, &as_constructors(elements, span), goal.expected);
        }
        let element = self.types.var();
        let ty = self.types.builtin_of(Builtin::List, element);
        self.meet(goal, ty, Rule::List)?;
        let elements = elements.iter().map(|written| self.argument(env, written, element.into()));
        Ok(goal.typed(ExprKind::List(elements.collect::<Result<_>>()?), ty))
    }

    /// `` `A e `` has the type ``[> `A of t ]``.
    pub(super) fn variant(
        &mut self,
        goal: Goal<'_>,
        tag: Symbol,
        argument: Option<&ast::Expr>,
    ) -> Result<Expr> {
        let types = self.types;
        let known = types.instance(goal.expected.ty);
        if let (Some(argument), Shape::Variant(row)) = (argument, types.head(known))
            && let Some(&Presence::Present(Some(ty))) = row.get(tag)
        {
            let argument = self.argument(goal.env, argument, ty.into())?;
            return Ok(goal.typed(ExprKind::Variant(tag, Some(Box::new(argument))), known));
        }
        let argument =
            argument.map(|argument| self.infer(goal.env, argument).map(Box::new)).transpose()?;
        let ty = self.open_variant(tag, Presence::Present(argument.as_ref().map(|it| it.ty)));
        self.conclude(goal, ExprKind::Variant(tag, argument), ty, Rule::Tag)
    }

    pub(in crate::typing) fn open_variant(&self, tag: Symbol, presence: Presence) -> Type {
        let row = Row::open([(tag, presence)].into_iter().collect(), self.types.var());
        self.types.make(Shape::Variant(Rc::new(row)))
    }

    pub(super) fn array(&mut self, goal: Goal<'_>, elements: &[ast::Expr]) -> Result<Expr> {
        let (ty, elements) = self.container(goal, Builtin::Array, Rule::Array, elements)?;
        Ok(goal.typed(ExprKind::Array(elements), ty))
    }

    pub(super) fn lazy(&mut self, goal: Goal<'_>, suspended: &ast::Expr) -> Result<Expr> {
        let (ty, mut content) =
            self.container(goal, Builtin::Lazy, Rule::Lazy, std::slice::from_ref(suspended))?;
        Ok(goal.typed(ExprKind::Lazy(Box::new(content.swap_remove(0))), ty))
    }

    fn container(
        &mut self,
        goal: Goal<'_>,
        builtin: Builtin,
        rule: Rule,
        contents: &[ast::Expr],
    ) -> Result<(Type, Vec<Expr>)> {
        let (env, element): (&Env, Type) = (goal.env, self.types.var());
        let ty = self.types.builtin_of(builtin, element);
        self.meet(goal, ty, rule)?;
        let contents = contents.iter().map(|written| self.check(env, written, element.into()));
        Ok((ty, contents.collect::<Result<_>>()?))
    }

    fn constructor_for(
        &mut self,
        goal: Goal<'_>,
        name: &Spanned<LongName>,
    ) -> Result<Rc<Constructor>> {
        let site = Site::Expression(goal.expected.because);
        self.choose_constructor(goal.env, name, goal.expected.ty, site, goal.expr.span)
    }
}

fn is_inline_record(argument: &ast::Expr) -> bool {
    let is_variable = |expr: &ast::Expr| matches!(expr.kind, Written::Variable(_));
    match &argument.kind {
        Written::Record { base, .. } => base.as_deref().is_none_or(is_variable),
        _ => is_variable(argument),
    }
}

/// `[a; b]` as `a :: b :: []`, for a type that has its own `[]` and `::`.
fn as_constructors(elements: &[ast::Expr], span: Span) -> ast::Expr {
    let construct = |name, argument, span| {
        ast::Expr::new(
            Written::Construct(Spanned::new(LongName::simple(name), span), argument),
            span,
        )
    };
    let nil = construct("[]", None, Span::new(span.end - 1, span.end));
    let mut list = elements.iter().rev().fold(nil, |tail, head| {
        let span = head.span.to(span);
        construct(
            "::",
            Some(Box::new(ast::Expr::new(Written::Tuple(vec![head.clone(), tail]), span))),
            span,
        )
    });
    list.span = span;
    list
}
