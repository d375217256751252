//! `val` and `external`.

use rustc_hash::FxHashSet;

use super::Error::{PrimitiveNotFunction, UnavailablePrimitive, ValueOutsideSignature};
use super::layout::gives_number;
use crate::syntax::ast::{self, TypeExpr, TypeExprKind};
use crate::text::{Span, Symbol};
use crate::types::{Ident, Item, ItemKind, Primitive, Shape, Type, ValueDecl};
use crate::typing::usage::Watched;
use crate::typing::{Checker, Env, Error, Result, TypeVariables, Warning};

impl Checker<'_> {
    /// A `val` or an `external` of a signature.
    pub(in crate::typing) fn value_description(
        &mut self,
        env: &Env,
        written: &ast::ValueDescription,
    ) -> Result<Item> {
        let value =
            self.with_attributes(&written.attributes, |this| this.value_declaration(env, written))?;
        if value.primitive.is_some() {
            self.check_boxing(value.ty, written.span);
        }
        let item = item(written, value);
        self.declared(Watched::Value, item.id(), &written.attributes);
        Ok(item)
    }

    /// An `external` of a structure. Adds it to `env`.
    pub(in crate::typing) fn external(
        &mut self,
        env: &mut Env,
        written: &ast::ValueDescription,
    ) -> Result<Item> {
        let item = self.value_description(env, written)?;
        if let ItemKind::Value(value) = &item.kind {
            value.primitive.ok_or_else(|| Error::new(written.span, env, ValueOutsideSignature))?;
            self.check_primitive(env, value)?;
        }
        env.add_item(self.types, &item);
        Ok(item)
    }

    /// Checks that the program may declare `value`, if it is an `external`.
    pub(in crate::typing) fn check_primitive(&self, env: &Env, value: &ValueDecl) -> Result<()> {
        let is_allowed = |primitive: &Primitive| {
            primitive.name == "%identity" && gives_number(self.types, value.ty)
                || self.library.allows_external(self.types, *primitive, value.ty)
        };
        match value.primitive.filter(|it| !is_allowed(it)) {
            Some(primitive) => {
                Err(Error::new(value.span, env, UnavailablePrimitive(primitive.name)))
            }
            None => Ok(()),
        }
    }

    /// A primitive depends on the layout of what it takes and gives, so that should be stated.
    fn check_boxing(&mut self, mut ty: Type, span: Span) {
        let (types, mut parts) = (self.types, Vec::new());
        while let Shape::Arrow(arrow) = types.shape(ty) {
            parts.push(arrow.parameter);
            ty = arrow.result;
        }
        let mut told = FxHashSet::default();
        for part in parts.into_iter().chain([ty]) {
            if let Shape::Constr(path, _) = types.head(part)
                && types
                    .declaration(path)
                    .is_some_and(|it| it.is_boxed_by_default && !it.is_opaque())
                && told.insert(path)
            {
                self.warn(span, Warning::BoxedByDefault(path));
            }
        }
    }

    fn value_declaration(
        &mut self,
        env: &Env,
        written: &ast::ValueDescription,
    ) -> Result<ValueDecl> {
        if matches!(written.type_expr.kind, TypeExprKind::Poly(..)) {
            // In `val f : 'a. t`, every variable of `t` must be quantified. This reading, which
            // allows no others, is only there to check that.
            self.translate(env, &written.type_expr, &mut TypeVariables::default())?;
        }
        let ty = self.translate_scheme(env, &written.type_expr)?;
        let primitive = written.primitive.first().map(|&name| Primitive {
            name,
            arity: arity(&written.type_expr),
            spelling: spelling(written),
        });
        if primitive.is_some_and(|it| it.arity == 0 && !it.name.starts_with('%')) {
            return Err(Error::new(written.type_expr.span, env, PrimitiveNotFunction));
        }
        Ok(ValueDecl {
            primitive,
            doc: written.doc.unwrap_or(Span::NONE),
            is_printer: written.attributes.iter().any(|it| it.is("toplevel_printer")),
            ..ValueDecl::new(ty, written.span)
        })
    }
}

fn item(written: &ast::ValueDescription, value: ValueDecl) -> Item {
    Item { ident: Ident::new(written.name.value), kind: ItemKind::Value(value), span: written.span }
}

/// Only the arrows that are written count.
fn arity(mut ty: &TypeExpr) -> usize {
    let mut arrows = 0;
    while let TypeExprKind::Arrow(_, _, inner) | TypeExprKind::Poly(_, inner) = &ty.kind {
        arrows += usize::from(matches!(ty.kind, TypeExprKind::Arrow(..)));
        ty = inner;
    }
    arrows
}

fn spelling(written: &ast::ValueDescription) -> Option<Symbol> {
    let shown = ["unboxed", "untagged", "noalloc"].into_iter();
    let attributes = shown.filter(|name| written.attributes.iter().any(|it| it.is(name)));
    let names = written.primitive.iter().map(|name| format!("\"{name}\""));
    let words: Vec<String> = names.chain(attributes.map(|name| format!("[@@{name}]"))).collect();
    (words.len() > 1).then(|| Symbol::new(&words.join("\n")))
}
