//! Module expressions and module types.

use super::combinators::*;
use super::declarations::Declarations;
use super::names::{self, Path};
use super::{Knots, packages, starts};
use crate::syntax::ast::*;
use crate::text::{Span, Spanned};

pub struct Modules {
    /// `M (X : S) : T = m`
    pub binding: Rule<(ModuleName, ModuleExpr)>,
    /// `open! m`
    pub open: Rule<Open<ModuleExpr>>,
    /// Any number of `(X : S)` or `()`.
    pub parameters: Rule<Vec<Spanned<FunctorParameter>>>,
    with_constraint: Rule<WithConstraint>,
}

pub fn parts(knots: &Knots, declarations: &Declarations) -> Modules {
    let named = group((module_name(), need(K::Colon), knots.module_type.clone()))
        .map(|(name, _, module_type)| FunctorParameter::Named(name, Box::new(module_type)));
    let parameter = ahead!([K::RightParen, ..]).to(FunctorParameter::Unit).or(named);
    let parameters =
        layers(parameter.delimited_by(token(K::LeftParen), need(K::RightParen)).located());
    let binding = group((module_name(), parameters.clone(), body(knots)));
    let binding =
        binding.build(|(name, parameters, body), span| (name, functor(parameters, body, span)));
    Modules {
        binding,
        open: open(knots.module_expr.clone()),
        parameters,
        with_constraint: with_constraint(knots, declarations),
    }
}

pub fn module_name() -> Rule<ModuleName> {
    token(K::Underscore).to(None).or(names::upper().map(|name| Some(name.value))).located()
}

pub fn open<Module: 'static>(module: Rule<Module>) -> Rule<Open<Module>> {
    group((token(K::Open), flag(K::Bang), names::keyword_attributes(), module)).build(
        |(_, overrides, attributes, module), span| Open { module, overrides, attributes, span },
    )
}

/// An `open` as an item, which may have attributes after it too.
pub fn open_item<Module: 'static>(open: Rule<Open<Module>>) -> Rule<Open<Module>> {
    open.then(names::item_attributes()).build(|(mut open, attributes), span| {
        open.attributes.extend(attributes);
        Open { span, ..open }
    })
}

/// `S`, `s` or `F(M).S`
pub fn module_type_path() -> Rule<Path> {
    names::path_ending(names::applied_module_path(), names::name_of(token(K::LowerName)))
}

/// `M.N`, where no other name can follow a dot.
pub fn whole(path: Rule<Path>) -> Rule<Path> {
    let dangling_dot = after(K::Dot, need(K::UpperName).boxed());
    path.then_ignore(dangling_dot).or(missing(Wanted::Module)).boxed()
}

/// Blames the next token, as the slip for `intended`.
pub fn mistaken_for<T: 'static>(intended: &'static str) -> impl Syntax<T> {
    fail(SyntaxErrorKind::Expecting(intended))
}

/// Each functor spans from its parameter to the end of `span`.
pub fn functor_type(
    parameters: Vec<Spanned<FunctorParameter>>,
    result: ModuleType,
    span: Span,
) -> ModuleType {
    parameters.into_iter().rfold(result, |result, parameter| {
        let kind = ModuleTypeKind::Functor(parameter.value, Box::new(result));
        ModuleType::new(kind, parameter.span.to(span))
    })
}

fn functor(parameters: Vec<Spanned<FunctorParameter>>, body: ModuleExpr, span: Span) -> ModuleExpr {
    parameters.into_iter().rfold(body, |body, parameter| {
        ModuleExpr::new(
            ModuleExprKind::Functor(parameter.value, Box::new(body)),
            parameter.span.to(span),
        )
    })
}

pub fn marked((mut module, attributes): (ModuleExpr, Attributes)) -> ModuleExpr {
    module.attributes.extend(attributes);
    module
}

fn constrained(module: ModuleExpr, module_type: Option<ModuleType>, span: Span) -> ModuleExpr {
    match module_type {
        Some(module_type) => ModuleExpr::new(
            ModuleExprKind::Constraint(Box::new(module), Box::new(module_type)),
            span,
        ),
        None => module,
    }
}

/// `: S = m`
fn body(knots: &Knots) -> Rule<ModuleExpr> {
    let stray_colon = lookahead(
        |upcoming| matches!(upcoming, [K::Colon, rest @ ..] if !starts::module_type(rest)),
    );
    let body = group((
        after(K::Colon, knots.module_type.clone()),
        need(K::Equal),
        knots.module_expr.clone(),
    ))
    .build(|(module_type, _, module), span| constrained(module, module_type, span));
    stray_colon.ignore_then(mistaken_for("=")).or(body).boxed()
}

/// The parameters of a `functor`, and its arrow.
fn functor_head(modules: &Modules) -> Rule<Vec<Spanned<FunctorParameter>>> {
    let some = ahead!([K::LeftParen, ..]).or(missing(Wanted::Token(K::LeftParen)));
    some.ignore_then(modules.parameters.clone()).then_ignore(need(K::Arrow)).boxed()
}

pub fn module_expr(
    knots: &Knots,
    modules: &Modules,
    structure: &Rule<Structure>,
) -> Rule<ModuleExpr> {
    let unpacked = packages::module_expr(knots).or(names::uninterpreted());
    let inner = knots.module_expr.clone().then(after(K::Colon, knots.module_type.clone()));
    let parenthesised = enclosed(K::LeftParen, inner.boxed(), K::RightParen)
        .build(|(module, module_type), span| constrained(module, module_type, span));
    let parenthesised = unpacked.or(parenthesised).boxed();
    let structure = group((names::keyword(K::Struct), structure.clone(), closing(K::End)));
    let head = any_of([
        structure.build(|(attributes, items, _), span| ModuleExpr {
            kind: ModuleExprKind::Structure(items),
            span,
            attributes,
        }),
        group((names::keyword(K::Functor), functor_head(modules), knots.module_expr.clone()))
            .build(|(attributes, parameters, body), span| {
                marked((functor(parameters, body, span), attributes))
            }),
        parenthesised.clone(),
        ahead!([K::Sig, ..]).ignore_then(mistaken_for("struct")).boxed(),
        whole(names::module_path()).map(ModuleExprKind::Name).build(ModuleExpr::new),
    ]);
    let unit =
        ahead!([K::LeftParen, K::RightParen, ..]).then(names::special_constructor()).to(None);
    let argument =
        ahead!([K::LeftParen, ..]).ignore_then(unit.or(parenthesised.map(Some))).located();
    let arguments = layers(argument.then(names::attributes()));
    head.then(names::attributes()).map(marked).then(arguments).build(|(head, arguments), span| {
        arguments.into_iter().fold(head, |functor, (argument, attributes)| ModuleExpr {
            kind: ModuleExprKind::Apply(Box::new(functor), argument.value.map(Box::new)),
            span: span.to(argument.span),
            attributes,
        })
    })
}

pub fn module_type(
    knots: &Knots,
    modules: &Modules,
    signature: &Rule<Signature>,
) -> Rule<ModuleType> {
    let node = |kind: Rule<ModuleTypeKind>| kind.build(ModuleType::new);
    let signature = signature.clone().delimited_by(names::keyword(K::Sig), closing(K::End));
    let starts_parameter = ahead!(
        [K::LeftParen, K::RightParen | K::Underscore, ..]
            | [K::LeftParen, K::UpperName, K::Colon, ..]
    );
    let functor_start = names::keyword(K::Functor).ignored().or(starts_parameter);
    let type_of = group((token(K::Module), need(K::Type), need(K::Of), names::attributes()));
    let head = any_of([
        node(signature.map(ModuleTypeKind::Signature).boxed()),
        node(module_type_path().map(ModuleTypeKind::Name).boxed()),
        group((functor_start, functor_head(modules), knots.module_type.clone()))
            .build(|((), parameters, result), span| functor_type(parameters, result, span)),
        enclosed(K::LeftParen, knots.module_type.clone(), K::RightParen),
        node(
            type_of
                .ignore_then(knots.module_expr.clone())
                .map(|module| ModuleTypeKind::TypeOf(Box::new(module)))
                .boxed(),
        ),
        ahead!([K::Struct, ..]).ignore_then(mistaken_for("sig")).boxed(),
        names::uninterpreted(),
        missing(Wanted::ModuleType).boxed(),
    ]);
    let with =
        token(K::With).ignore_then(separated(modules.with_constraint.clone(), K::And)).located();
    let refinements = layers(with.then(names::attributes()));
    let refined = head
        .then(names::attributes())
        .map(|(ty, all)| ty.marked(all))
        .then(refinements)
        .build(|(head, refinements), span| {
            refinements.into_iter().fold(head, |refined, (constraints, attributes)| ModuleType {
                attributes,
                kind: ModuleTypeKind::With(Box::new(refined), constraints.value),
                span: span.to(constraints.span),
            })
        });
    refined.then(after(K::Arrow, knots.module_type.clone())).build(|(domain, result), span| {
        let Some(result) = result else { return domain };
        let parameter = FunctorParameter::Named(Spanned::new(None, Span::NONE), Box::new(domain));
        ModuleType::new(ModuleTypeKind::Functor(parameter, Box::new(result)), span)
    })
}

fn with_constraint(knots: &Knots, declarations: &Declarations) -> Rule<WithConstraint> {
    let destructive = token(K::ColonEqual).to(true).or(need(K::Equal).to(false)).boxed();
    let module_type = knots.module_type.clone().map(WithConstraintKind::ModuleType);
    let module_type =
        group((token(K::Type).ignore_then(module_type_path()), destructive.clone(), module_type));
    let module = whole(names::applied_module_path()).map(WithConstraintKind::Module);
    let module = group((whole(names::module_path()), destructive, module));
    let either = token(K::Module).ignore_then(module_type.or(module));
    let either = either.map(|(name, destructive, kind)| WithConstraint { name, destructive, kind });
    any_of([
        declarations.with_type.clone(),
        either.boxed(),
        missing(Wanted::Token(K::Type)).boxed(),
    ])
}
