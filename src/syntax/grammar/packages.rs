//! First-class modules: `(module …)` as a type, an expression and a pattern, and `(val …)`.

use super::combinators::*;
use super::reader::Reader;
use super::{Knots, modules, names, patterns};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned};

/// `(module S with type t = u)`
pub fn type_expr(knots: &Knots) -> Rule<TypeExpr> {
    let inner = opening().ignore_then(package_type(knots)).then_ignore(need(K::RightParen));
    inner.build(|mut package, span| TypeExpr::new(package.take_kind(), span))
}

/// `(module m : S)`
pub fn expr(knots: &Knots) -> Rule<Expr> {
    let annotation = after(K::Colon, package_type(knots));
    let parts = group((opening(), knots.module_expr.clone(), annotation, closing(K::RightParen)));
    parts.build(|(attributes, module, annotation, _), span| {
        let packed = Expr { kind: ExprKind::Pack(Box::new(module)), span, attributes };
        annotated(packed, annotation, span)
    })
}

/// `(module M : S)`
pub fn pattern(knots: &Knots) -> Rule<Pattern> {
    let annotation = after(K::Colon, package_type(knots));
    let parts = group((opening(), modules::module_name(), annotation, closing(K::RightParen)));
    parts.build(|(attributes, name, annotation, _), span| {
        let own = if annotation.is_some() { name.span } else { span };
        let unpacked = Pattern { kind: PatternKind::Unpack(name), span: own, attributes };
        patterns::constrained(unpacked, annotation, span)
    })
}

/// `(val e : S)`, and `(val e : S :> T)`
pub fn module_expr(knots: &Knots) -> Rule<ModuleExpr> {
    let opening = ahead!([K::LeftParen, K::Val, ..]).then(token(K::LeftParen));
    let [from, to] = [K::Colon, K::ColonGreater].map(|sign| after(sign, package_type(knots)));
    let inner = group((knots.expr.clone(), from, to)).build(|(expr, from, to), span| match to {
        Some(to) => {
            let (expr, from, to) = (Box::new(expr), from.map(Box::new), Box::new(to));
            Expr::new(ExprKind::Coerce { expr, from, to }, span)
        }
        None => annotated(expr, from, span),
    });
    let parts = group((opening, names::keyword(K::Val), inner, closing(K::RightParen)));
    parts.build(|(_, attributes, expr, _), span| ModuleExpr {
        kind: ModuleExprKind::Unpack(Box::new(expr)),
        span,
        attributes,
    })
}

fn opening() -> Rule<Attributes> {
    let parenthesis = ahead!([K::LeftParen, K::Module, ..]).then(token(K::LeftParen));
    parenthesis.ignore_then(names::keyword(K::Module)).boxed()
}

fn annotated(expr: Expr, annotation: Option<TypeExpr>, span: Span) -> Expr {
    match annotation {
        Some(ty) => Expr::new(ExprKind::Constraint(Box::new(expr), Box::new(ty)), span),
        None => expr,
    }
}

/// It is read as any module type, of which only a few make a package.
fn package_type(knots: &Knots) -> Rule<TypeExpr> {
    knots.module_type.clone().read(|written, span, reader: &mut Reader| {
        let kind = as_package(written).unwrap_or_else(|Spanned { value: reason, span }| {
            reader.reject(SyntaxErrorKind::InvalidPackage(reason), span);
            TypeExprKind::Any
        });
        TypeExpr::new(kind, span)
    })
}

fn as_package(written: ModuleType) -> Result<TypeExprKind, Spanned<&'static str>> {
    let span = written.span;
    let (base, constraints) = match written.kind {
        ModuleTypeKind::With(base, constraints) => (base.kind, constraints),
        other => (other, Vec::new()),
    };
    let ModuleTypeKind::Name(name) = base else {
        let reason = "only module type identifier and \"with type\" constraints are supported";
        return Err(Spanned::new(reason, span));
    };
    let constraint = |WithConstraint { name, destructive, kind }| {
        let (WithConstraintKind::Type(declaration), false) = (kind, destructive) else {
            return Err(Spanned::new("only \"with type t =\" constraints are supported", span));
        };
        let reason = match declaration.manifest {
            _ if !declaration.parameters.is_empty() => "parametrized types are not supported",
            _ if !declaration.constraints.is_empty() => "constrained types are not supported",
            Some(manifest) if !declaration.private => return Ok((name, manifest)),
            _ => "private types are not supported",
        };
        Err(Spanned::new(reason, declaration.span))
    };
    let constraints = constraints.into_iter().map(constraint).collect::<Result<_, _>>()?;
    Ok(TypeExprKind::Package(PackageType { name, constraints }))
}
