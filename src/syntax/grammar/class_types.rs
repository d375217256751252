//! Class types, and the types of objects.

use super::combinators::*;
use super::names::{self, Path, joined};
use super::reader::nesting_change;
use super::types::{self, Types};
use super::{Knots, modules};
use crate::syntax::ast::*;

pub struct ClassTypes {
    pub whole: Rule<ClassType>,
    /// With no arrow.
    pub body: Rule<ClassBodyType>,
}

pub fn rules(knots: &Knots, types: &Types) -> ClassTypes {
    let mut knot = Recursive::declare();
    let body = nested(knot.clone());
    knot.define(body_type(knots, &body));
    let (label, tuple, last) = (types.label.clone(), types.tuple.clone(), body.clone());
    // Only the arrow after a name shows that it is a type, and not a class type.
    let whole = move |input: &mut Input<'_>| {
        let mut arrows = Vec::new();
        while !starts_body(upcoming(input)) {
            let label = input.parse(&label).unwrap_or(Label::None);
            let mut written = input.parse(&tuple)?;
            if let (TypeExprKind::Constructor(name, arguments), Label::None) =
                (&mut written.kind, label)
                && arguments.is_empty()
                && !matches!(upcoming(input), [K::Arrow, ..])
            {
                let kind =
                    ClassBodyTypeKind::Name(ClassName { name: name.clone(), arguments: vec![] });
                let attributes = input.parse(names::attributes())?;
                let body = ClassBodyType { kind, span: written.span, attributes };
                return Ok(ClassType { arrows, body });
            }
            input.parse(need(K::Arrow))?;
            arrows.push((label, written));
        }
        Ok(ClassType { arrows, body: input.parse(&last)? })
    };
    ClassTypes { whole: custom(whole).boxed(), body }
}

/// A bracket holds the arguments of a class type, unless it holds a polymorphic variant.
fn starts_body(upcoming: &[K]) -> bool {
    let [K::LeftBracket, inside @ ..] = upcoming else {
        return matches!(upcoming, [K::Object | K::Let | K::Extension, ..]);
    };
    let mut depth = 0;
    let mut inside = inside.iter().map_while(|&kind| {
        depth += nesting_change(kind);
        (depth >= 0).then_some((kind, depth))
    });
    !inside.any(|token| matches!(token, (K::Bar | K::Backquote, 0)))
}

fn body_type(knots: &Knots, body: &Rule<ClassBodyType>) -> Rule<ClassBodyType> {
    let typed = |keyword, mark, type_expr: Rule<TypeExpr>| {
        group((names::keyword(keyword), flags(mark), names::lower(), need(K::Colon), type_expr))
    };
    let variable = typed(K::Val, K::Mutable, knots.type_expr.clone()).map(
        |(attributes, (is_mutable, is_virtual), name, _, type_expr)| {
            (attributes, FieldSpecification::Variable { name, is_mutable, is_virtual, type_expr })
        },
    );
    let method = typed(K::Method, K::Private, types::polymorphic(&knots.type_expr)).map(
        |(attributes, (is_private, is_virtual), name, _, type_expr)| {
            (attributes, FieldSpecification::Method { name, is_private, is_virtual, type_expr })
        },
    );
    let declaration = any_of([method.boxed(), variable.boxed(), constraint_or_attribute(knots)]);
    let inherit = names::keyword(K::Inherit).then(body.clone().map(ClassTypeField::Inherit));
    let fields = fields(any_of([
        declaration.map(|(attributes, it)| (attributes, ClassTypeField::Declaration(it))).boxed(),
        inherit.boxed(),
    ]));
    let self_type = knots.type_expr.clone().delimited_by(token(K::LeftParen), need(K::RightParen));
    let fields = group((names::keyword(K::Object), self_type.or_not(), fields, closing(K::End)));
    let kind = any_of([
        fields
            .map(|(attributes, self_type, fields, _)| {
                (attributes, ClassBodyTypeKind::Fields(self_type, fields))
            })
            .boxed(),
        local_open()
            .then(body.clone())
            .map(|(module, body)| (Vec::new(), ClassBodyTypeKind::Open(module, Box::new(body))))
            .boxed(),
        names::uninterpreted(),
        class_name(knots, names::type_path())
            .map(|name| (Vec::new(), ClassBodyTypeKind::Name(name)))
            .boxed(),
    ]);
    kind.located().then(names::attributes()).build(|(located, after), _| {
        let (before, kind) = located.value;
        ClassBodyType { kind, span: located.span, attributes: joined(before, after) }
    })
}

/// `[t, u] path`
pub fn class_name(knots: &Knots, path: Rule<Path>) -> Rule<ClassName> {
    let arguments = separated(knots.type_expr.clone(), K::Comma)
        .delimited_by(token(K::LeftBracket), need(K::RightBracket));
    let parts = arguments.or_not().then(path);
    parts.map(|(all, name)| ClassName { name, arguments: all.unwrap_or_default() }).boxed()
}

/// `let open M in`
pub fn local_open() -> Rule<Open<Path>> {
    let open = modules::open(modules::whole(names::module_path()));
    let parts = ahead!([K::Let, K::Open, ..]).then(token(K::Let)).ignore_then(open);
    parts.then_ignore(need(K::In)).boxed()
}

/// Whether `mark` is there, and whether `virtual` is, in either order.
pub fn flags(mark: K) -> Rule<(bool, bool)> {
    let flags = move |input: &mut Input<'_>| {
        let is_first = accept(input, mark).is_some();
        let is_virtual = accept(input, K::Virtual).is_some();
        Ok((is_first || is_virtual && accept(input, mark).is_some(), is_virtual))
    };
    custom(flags).boxed()
}

/// Any number. `kind` comes with the attributes of its keyword.
pub fn fields<Kind: 'static>(kind: Rule<(Attributes, Kind)>) -> Rule<Vec<Field<Kind>>> {
    let field = kind.then(names::item_attributes()).build(|((before, kind), after), span| Field {
        kind,
        attributes: joined(before, after),
        span,
    });
    documented(Owner::Sequence, many(documented(Owner::Item, field)))
}

pub fn constraint_or_attribute(knots: &Knots) -> Rule<(Attributes, FieldSpecification)> {
    let equation = group((knots.type_expr.clone(), need(K::Equal), knots.type_expr.clone()))
        .build(|(left, _, right), span| TypeEquation { left, right, span });
    let attribute = names::attribute(K::FloatingAttribute).map(FieldSpecification::Attribute);
    any_of([
        names::keyword(K::Constraint).then(equation.map(FieldSpecification::Constraint)).boxed(),
        attribute.map(|attribute| (Vec::new(), attribute)).boxed(),
        names::uninterpreted(),
    ])
}

/// `< m : t; u; .. >`
pub fn object_type(knots: &Knots) -> Rule<TypeExpr> {
    let method = group((names::lower(), need(K::Colon), types::polymorphic(&knots.type_expr)))
        .map(|(name, _, written)| ObjectField::Method(name, written));
    let field = ahead!([K::LowerName, K::Colon, ..])
        .ignore_then(method)
        .or(knots.atomic_type.clone().map(ObjectField::Inherit))
        .boxed();
    let attributes = names::attributes();
    let inside = move |input: &mut Input<'_>| {
        let mut fields = Vec::new();
        while !matches!(upcoming(input), [K::Greater, ..]) {
            if accept(input, K::DoubleDot).is_some() {
                return Ok(TypeExprKind::Object { fields, others: OtherFields::Ignored });
            }
            let (start, field) = (position(input), input.parse(&field)?);
            let goes_on = accept(input, K::Semicolon).is_some();
            if goes_on {
                input.parse(&attributes)?;
            }
            if let ObjectField::Method(..) = fields.push_mut(field) {
                note(input, Owner::Part, start);
            }
            if !goes_on {
                break;
            }
        }
        Ok(TypeExprKind::Object { fields, others: OtherFields::Unmentioned })
    };
    custom(inside).delimited_by(token(K::Less), need(K::Greater)).build(TypeExpr::new)
}
