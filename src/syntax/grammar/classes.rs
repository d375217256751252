//! Classes, and the bodies of objects.

use super::bindings::{self, Bindings};
use super::class_types::{self, ClassTypes, flags};
use super::combinators::*;
use super::names::{self, joined};
use super::types::{self, Types};
use super::{Knots, declarations, operands, starts};
use crate::syntax::ast::*;
use crate::text::Span;

pub struct Classes {
    /// What is between `object` and `end`.
    pub body: Rule<ClassBody>,
    /// What starts with `class` in a structure.
    pub in_structure: Rule<Vec<ClassDeclaration>>,
    pub in_signature: Rule<Vec<ClassDeclaration>>,
}

pub fn rules(knots: &Knots, types: &Types, bindings: &Bindings) -> Classes {
    let class_types = class_types::rules(knots, types);
    let mut knot = Recursive::declare();
    let class = nested(knot.clone());
    knot.define(class_expr(knots, types, bindings, &class_types, &class));
    let body_type = class_types.body.clone().map(|body| ClassType { arrows: Vec::new(), body });
    let class_type = ahead!([K::Class, K::Type, ..]).then(token(K::Class)).ignore_then(members(
        K::Type,
        need(K::Equal).ignore_then(body_type).map(ClassDefinition::ClassType).boxed(),
    ));
    let class_type = class_type.build(|mut group, span| {
        group[0].span = span.to(group[0].span);
        group
    });
    let specification = need(K::Colon).ignore_then(class_types.whole.clone());
    let definition = definition(bindings, &class_types, &class);
    Classes {
        body: body(knots, types, bindings, &class),
        in_structure: any_of([class_type.clone(), members(K::Class, definition)]),
        in_signature: any_of([
            class_type,
            members(K::Class, specification.map(ClassDefinition::Specification).boxed()),
        ]),
    }
}

/// `keyword virtual ['a] c definition and …`
fn members(keyword: K, definition: Rule<ClassDefinition>) -> Rule<Vec<ClassDeclaration>> {
    let parameters = separated(declarations::parameter(), K::Comma)
        .delimited_by(token(K::LeftBracket), need(K::RightBracket))
        .or_not();
    let rest =
        group((flag(K::Virtual), parameters, names::lower(), definition, names::item_attributes()))
            .boxed();
    let member = |keyword| {
        names::keyword(keyword).then(rest.clone()).build(
            |(before, (is_virtual, parameters, name, definition, after)), span| ClassDeclaration {
                name,
                is_virtual,
                parameters: parameters.unwrap_or_default(),
                definition,
                attributes: joined(before, after),
                span,
            },
        )
    };
    let member = |keyword| documented(Owner::Item, member(keyword));
    member(keyword).then(many(member(K::And))).build(|(first, mut group), _| {
        group.insert(0, first);
        group
    })
}

/// `x y : t = e`
fn definition(
    bindings: &Bindings,
    class_types: &ClassTypes,
    class: &Rule<ClassExpr>,
) -> Rule<ClassDefinition> {
    let body = group((after(K::Colon, class_types.whole.clone()), need(K::Equal), class.clone()))
        .build(|(written, _, class), span| constrained(class, written, span));
    let function = lookahead(starts::parameter)
        .ignore_then(value_parameters(bindings))
        .then(body.clone())
        .build(|(parameters, body), span| {
            node(ClassExprKind::Function(parameters, Box::new(body)), span)
        });
    function.or(body).map(ClassDefinition::Class).boxed()
}

/// A class can't take a `(type a)`.
fn value_parameters(bindings: &Bindings) -> Rule<Vec<Parameter>> {
    at_least_one(lookahead(starts::parameter).ignore_then(bindings.value_parameter.clone()))
        .or(missing(Wanted::Pattern))
        .boxed()
}

fn node(kind: ClassExprKind, span: Span) -> ClassExpr {
    ClassExpr { kind, span, attributes: Vec::new() }
}

fn constrained(class: ClassExpr, written: Option<ClassType>, span: Span) -> ClassExpr {
    match written {
        Some(written) => node(ClassExprKind::Constraint(Box::new(class), Box::new(written)), span),
        None => class,
    }
}

fn class_expr(
    knots: &Knots,
    types: &Types,
    bindings: &Bindings,
    class_types: &ClassTypes,
    class: &Rule<ClassExpr>,
) -> Rule<ClassExpr> {
    let typed = class.clone().then(after(K::Colon, class_types.whole.clone())).boxed();
    let simple = any_of([
        enclosed(K::LeftParen, typed, K::RightParen)
            .build(|(class, written), span| constrained(class, written, span)),
        object(knots).build(|(attributes, body), span| ClassExpr {
            kind: ClassExprKind::Body(Box::new(body)),
            span,
            attributes,
        }),
        names::uninterpreted(),
        class_types::class_name(knots, names::field_path())
            .build(|name, span| node(ClassExprKind::Name(name), span)),
    ]);
    let argument = operands::argument(types, &knots.simple);
    let applied = simple.then(many(lookahead(starts::argument).ignore_then(argument))).build(
        |(class, arguments), span| match arguments.is_empty() {
            true => class,
            false => node(ClassExprKind::Apply(Box::new(class), arguments), span),
        },
    );
    let inner = class.clone().map(Box::new).boxed();
    let function =
        group((names::keyword(K::Fun), value_parameters(bindings), need(K::Arrow), inner.clone()));
    let with_let = group((bindings.let_group.clone(), need(K::In), inner.clone()));
    any_of([
        function.build(|(attributes, parameters, _, body), span| ClassExpr {
            span: Span::new(parameters[0].span.start, span.end),
            kind: ClassExprKind::Function(parameters, body),
            attributes,
        }),
        class_types::local_open()
            .then(inner)
            .build(|(module, body), span| node(ClassExprKind::Open(module, body), span)),
        with_let.build(|((rec_flag, bindings), _, body), span| {
            node(ClassExprKind::Let(rec_flag, bindings, body), span)
        }),
        applied.then(names::attributes()).build(|(mut class, attributes), _| {
            class.attributes.extend(attributes);
            class
        }),
    ])
}

/// `object … end`, with the attributes of its keyword.
pub fn object(knots: &Knots) -> Rule<(Attributes, ClassBody)> {
    names::keyword(K::Object).then(knots.class_body.clone()).then_ignore(closing(K::End)).boxed()
}

/// `{< x = e; y >}`
pub fn copy(knots: &Knots) -> Rule<Expr> {
    let field = names::lower().then(after(K::Equal, knots.expr.clone()));
    let field =
        field.map(|(name, value)| (name, value.unwrap_or_else(|| bindings::variable(name))));
    let fields = ahead!([K::GreaterBrace, ..])
        .map(|()| Vec::new())
        .or(semicolon_list(starts::name, field.boxed()));
    enclosed(K::BraceLess, fields.boxed(), K::GreaterBrace)
        .build(|fields, span| Expr::new(ExprKind::CopySelf(fields), span))
}

fn body(
    knots: &Knots,
    types: &Types,
    bindings: &Bindings,
    class: &Rule<ClassExpr>,
) -> Rule<ClassBody> {
    let self_pattern = knots.pattern.clone().then(after(K::Colon, knots.type_expr.clone()));
    let self_pattern = self_pattern.delimited_by(token(K::LeftParen), need(K::RightParen)).build(
        |(pattern, written), span| {
            let mut pattern = super::patterns::constrained(pattern, written, span);
            pattern.span = span;
            pattern
        },
    );
    let inherit = group((keyword(K::Inherit), class.clone(), after(K::As, names::lower()))).map(
        |((overrides, attributes), parent, ancestor)| {
            (attributes, ClassField::Inherit { overrides, parent, ancestor })
        },
    );
    let initializer = names::keyword(K::Initializer).then(knots.sequence.clone());
    let fields = class_types::fields(any_of([
        method(knots, bindings),
        variable(knots, types),
        inherit.boxed(),
        initializer.map(|(attributes, expr)| (attributes, ClassField::Initializer(expr))).boxed(),
        class_types::constraint_or_attribute(knots)
            .map(|(attributes, field)| (attributes, ClassField::Declaration(field)))
            .boxed(),
    ]));
    let parts = self_pattern.or_not().then(fields);
    parts.map(|(self_pattern, fields)| ClassBody { self_pattern, fields }).boxed()
}

/// A keyword, whether a `!` follows it, and its attributes.
fn keyword(kind: K) -> Rule<(bool, Attributes)> {
    token(kind).ignore_then(flag(K::Bang)).then(names::attributes()).boxed()
}

/// What comes before the sign of a `val` or a `method`.
struct Head {
    overrides: bool,
    attributes: Attributes,
    /// It says `mutable`, or `private`.
    is_marked: bool,
    is_virtual: bool,
    name: Name,
}

/// What overrides can't be virtual.
fn head(kind: K, mark: K) -> Rule<Head> {
    let (keyword, flags, name) = (keyword(kind), flags(mark), names::lower());
    let head = move |input: &mut Input<'_>| {
        let (overrides, attributes) = input.parse(&keyword)?;
        let (is_marked, is_virtual) =
            if overrides { (accept(input, mark).is_some(), false) } else { input.parse(&flags)? };
        Ok(Head { overrides, attributes, is_marked, is_virtual, name: input.parse(&name)? })
    };
    custom(head).boxed()
}

fn variable(knots: &Knots, types: &Types) -> Rule<(Attributes, ClassField)> {
    let head = head(K::Val, K::Mutable);
    let declared = need(K::Colon).ignore_then(knots.type_expr.clone()).boxed();
    let value = group((types.constraint.clone().or_not(), need(K::Equal), knots.sequence.clone()));
    let value = value.boxed();
    let variable = move |input: &mut Input<'_>| {
        let Head { overrides, attributes, is_marked: is_mutable, is_virtual, name } =
            input.parse(&head)?;
        if is_virtual {
            let type_expr = input.parse(&declared)?;
            let field = FieldSpecification::Variable { name, is_mutable, is_virtual, type_expr };
            return Ok((attributes, ClassField::Declaration(field)));
        }
        let (constraint, _, value) = input.parse(&value)?;
        let span = name.span.to(value.span);
        let value = bindings::constrained(value, constraint, span);
        Ok((attributes, ClassField::Variable { name, overrides, is_mutable, value }))
    };
    custom(variable).boxed()
}

fn method(knots: &Knots, bindings: &Bindings) -> Rule<(Attributes, ClassField)> {
    let head = head(K::Method, K::Private);
    let declared = need(K::Colon).ignore_then(types::polymorphic(&knots.type_expr)).boxed();
    let annotation = ahead!([K::Colon, K::Type, ..])
        .ignore_then(bindings.name_constraint.clone())
        .or(ahead!([K::Colon, ..]).ignore_then(declared.clone()).map(BindingConstraint::Type));
    let function = lookahead(starts::parameter).ignore_then(bindings.function.clone());
    let plain = annotation.or_not().then_ignore(need(K::Equal)).then(knots.sequence.clone());
    let definition = function.map(|body| (None, body)).or(plain).boxed();
    let method = move |input: &mut Input<'_>| {
        let Head { overrides, attributes, is_marked: is_private, is_virtual, name } =
            input.parse(&head)?;
        if is_virtual {
            let type_expr = input.parse(&declared)?;
            let field = FieldSpecification::Method { name, is_private, is_virtual, type_expr };
            return Ok((attributes, ClassField::Declaration(field)));
        }
        let (annotation, body) = input.parse(&definition)?;
        Ok((attributes, ClassField::Method { name, overrides, is_private, annotation, body }))
    };
    custom(method).boxed()
}
