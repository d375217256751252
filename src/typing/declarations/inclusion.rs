//! Whether one declaration may stand for another. The first is what was found, the second what a
//! signature expects, and the second may always say less.

use super::differences::{self, Difference};
use super::layout::immediacy;
use super::variance::Polarity;
use crate::text::Symbol;
use crate::types::{
    Arguments, Clash, ConstructorDecl, ExtensionDecl, FieldDecl, GENERIC, Immediacy, Method,
    Object, Path, Presence, Row, Shape, Side, Type, TypeDecl, TypeKind, Types, ValueDecl, Variance,
};

#[derive(Clone, Debug)]
pub enum ValueMismatch {
    Type(Clash),
    NotPrimitive,
    PrimitiveName,
    PrimitiveArity,
}

#[derive(Clone, Debug)]
pub enum TypeMismatch {
    Arity,
    /// The first is private in this way, and the second is not.
    Reveals(Form),
    Forms(Form, Form),
    Parameters(Clash),
    Manifest(Clash),
    PrivateRow(RowMismatch),
    Variance,
    Fields(Vec<Difference<FieldDecl, FieldMismatch>>),
    Constructors(Vec<Difference<ConstructorDecl, ConstructorMismatch>>),
    Unboxed(Side),
    Flat(Side),
    NotImmediate(Immediacy),
}

/// What sort of type a declaration makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Abstract,
    Row,
    Record,
    Variant,
    Extensible,
}

#[derive(Clone, Debug)]
pub enum RowMismatch {
    NotClosed,
    OnlyIn(Side, Symbol),
    NotPresent(Symbol),
    Argument(Symbol),
    MissingMethod(Symbol),
}

#[derive(Clone, Debug)]
pub enum FieldMismatch {
    Type(Clash),
    Mutable(Side),
}

#[derive(Clone, Debug)]
pub enum ConstructorMismatch {
    Type(Clash),
    Arity,
    InlineRecord(Side),
    ExplicitResult(Side),
    Fields(Vec<Difference<FieldDecl, FieldMismatch>>),
}

#[derive(Clone, Debug)]
pub enum ExtensionMismatch {
    Constructor(ConstructorMismatch),
    Private,
}

pub fn value(types: &Types, found: &ValueDecl, expected: &ValueDecl) -> Result<(), ValueMismatch> {
    types.more_general(found.ty, expected.ty).map_err(ValueMismatch::Type)?;
    match (found.primitive, expected.primitive) {
        (None, Some(_)) => Err(ValueMismatch::NotPrimitive),
        (Some(one), Some(other)) if one.name != other.name => Err(ValueMismatch::PrimitiveName),
        (Some(one), Some(other)) if one.arity != other.arity => Err(ValueMismatch::PrimitiveArity),
        _ => Ok(()),
    }
}

/// `path` names the type that `found` declares.
pub fn type_declaration(
    types: &Types,
    path: Path,
    found: &TypeDecl,
    expected: &TypeDecl,
) -> Result<(), TypeMismatch> {
    if found.parameters.len() != expected.parameters.len() {
        return Err(TypeMismatch::Arity);
    }
    let pair = Pair { types, found: &found.parameters, expected: &expected.parameters };
    if let Some(form) = revealed(types, found, expected) {
        return Err(TypeMismatch::Reveals(form));
    }
    pair.manifests(path, found, expected)?;
    pair.representations(found, expected)?;
    let is_promised = expected.is_opaque() && expected.immediate > Immediacy::Unknown;
    if is_promised && immediacy(types, found) < expected.immediate {
        return Err(TypeMismatch::NotImmediate(expected.immediate));
    }
    if variances_agree(types, found, expected) { Ok(()) } else { Err(TypeMismatch::Variance) }
}

pub fn extension(
    types: &Types,
    found: &ExtensionDecl,
    expected: &ExtensionDecl,
) -> Result<(), ExtensionMismatch> {
    let pair = Pair { types, found: &found.parameters, expected: &expected.parameters };
    let [one, other] = [found, expected]
        .map(|it| types.generic(Shape::Constr(it.extended, it.parameters[..].into())));
    (types.equal_renaming(&[one], &[other]).map_err(ConstructorMismatch::Type))
        .and_then(|()| {
            let [found, expected] = [found, expected].map(|it| it.as_constructor("".into()));
            pair.constructors(&found, &expected)
        })
        .map_err(ExtensionMismatch::Constructor)?;
    if found.private && !expected.private { Err(ExtensionMismatch::Private) } else { Ok(()) }
}

fn form(kind: &TypeKind) -> Form {
    match kind {
        TypeKind::Abstract => Form::Abstract,
        TypeKind::Record(_) => Form::Record,
        TypeKind::Variant(_) => Form::Variant,
        TypeKind::Extensible => Form::Extensible,
    }
}

fn revealed(types: &Types, found: &TypeDecl, expected: &TypeDecl) -> Option<Form> {
    if !found.private || expected.private || form(&found.kind) != form(&expected.kind) {
        return None;
    }
    match form(&found.kind) {
        Form::Abstract if found.manifest.is_none() || expected.manifest.is_none() => None,
        Form::Abstract if types.is_private_row(found) => Some(Form::Row),
        form => Some(form),
    }
}

fn variances_agree(types: &Types, found: &TypeDecl, expected: &TypeDecl) -> bool {
    let is_abstract = expected.is_opaque() && matches!(expected.kind, TypeKind::Abstract);
    if !(is_abstract || found.private || matches!(found.kind, TypeKind::Extensible)) {
        return true;
    }
    let agree = |(&parameter, (&one, &other)): (&Type, (&Variance, &Variance))| {
        let (used, allowed) = (Polarity::of(one), Polarity::of(other));
        if is_abstract || expected.private {
            used.is_within(allowed)
                && (one.positive || !other.positive)
                && (one.negative || !other.negative)
                && (one.injective || !other.injective)
        } else if expected.is_opaque() || !types.is_var(parameter) {
            used.is_within(allowed) && allowed.is_within(used)
        } else {
            true
        }
    };
    expected.parameters.iter().zip(found.variance.iter().zip(&expected.variance)).all(agree)
}

/// The parameters of two declarations, under which their parts are compared.
struct Pair<'t> {
    types: &'t Types,
    found: &'t [Type],
    expected: &'t [Type],
}

impl Pair<'_> {
    fn equal(&self, found: &[Type], expected: &[Type]) -> Result<(), Clash> {
        let types = self.types;
        let clash = match types
            .equal_renaming(&[self.found, found].concat(), &[self.expected, expected].concat())
        {
            Err(clash) if self.expected.iter().chain(self.found).all(|&it| types.is_var(it)) => {
                clash
            }
            outcome => return outcome,
        };
        // The message is clearer if a parameter has one name on both sides.
        let renamed =
            |&ty: &Type| types.at_level(GENERIC, || types.apply(self.expected, ty, self.found));
        let expected: Vec<Type> = expected.iter().filter_map(renamed).collect();
        types
            .equal_renaming(&[self.found, found].concat(), &[self.found, &expected].concat())
            .and(Err(clash))
    }

    fn manifests(
        &self,
        path: Path,
        found: &TypeDecl,
        expected: &TypeDecl,
    ) -> Result<(), TypeMismatch> {
        let types = self.types;
        let itself = types.generic(Shape::Constr(path, self.found.into()));
        let (Some(one), Some(other)) = (found.manifest, expected.manifest) else {
            self.equal(&[], &[]).map_err(TypeMismatch::Parameters)?;
            let compare = |other| self.equal(&[itself], &[other]).map_err(TypeMismatch::Manifest);
            return expected.manifest.map_or(Ok(()), compare);
        };
        if types.is_private_row(expected)
            && let (Shape::Variant(one), Shape::Variant(other)) =
                (types.head(itself), types.shape(other))
        {
            return self.private_row(&one, &other);
        }
        if types.is_private_row(expected)
            && let (Some(one), Some(other)) = (types.object(itself), types.object(other))
        {
            return self.private_object(&one, &other);
        }
        let may_look_inside = expected.private && matches!(expected.kind, TypeKind::Abstract);
        let mut one = one;
        while let Err(clash) = self.equal(&[one], &[other]) {
            let inside =
                types.expand_private_once(types.expand_head(one)).filter(|_| may_look_inside);
            one = inside.ok_or(TypeMismatch::Manifest(clash))?;
        }
        Ok(())
    }

    /// A private row hides which of the rows between its two bounds it is.
    fn private_row(&self, found: &Row, expected: &Row) -> Result<(), TypeMismatch> {
        let fail = |mismatch| Err(TypeMismatch::PrivateRow(mismatch));
        if expected.closed && !found.closed {
            return fail(RowMismatch::NotClosed);
        }
        if let Some((tag, _)) =
            found.tags.iter().find(|(tag, _)| expected.closed && expected.get(*tag).is_none())
        {
            return fail(RowMismatch::OnlyIn(Side::Expected, tag));
        }
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (tag, other) in expected.tags.iter() {
            match found.get(tag) {
                None if other.is_present() => return fail(RowMismatch::OnlyIn(Side::Found, tag)),
                None => {}
                Some(Presence::Possible { .. }) if other.is_present() => {
                    return fail(RowMismatch::NotPresent(tag));
                }
                Some(one)
                    if one.is_constant() != other.is_constant()
                        || one.arguments().len() != other.arguments().len() =>
                {
                    return fail(RowMismatch::Argument(tag));
                }
                Some(one) => {
                    left.extend(one.arguments());
                    right.extend(other.arguments());
                }
            }
        }
        self.equal(&left, &right).map_err(TypeMismatch::Manifest)
    }

    /// A private object type hides which other methods it has.
    fn private_object(&self, found: &Object, expected: &Object) -> Result<(), TypeMismatch> {
        let own = |method: &Method| {
            let missing = TypeMismatch::PrivateRow(RowMismatch::MissingMethod(method.name));
            found.method(method.name).map(|own| (own.ty, method.ty)).ok_or(missing)
        };
        let pairs = expected.methods.iter().map(own).collect::<Result<Vec<_>, _>>()?;
        let (left, right): (Vec<Type>, Vec<Type>) = pairs.into_iter().unzip();
        self.equal(&left, &right).map_err(TypeMismatch::Manifest)
    }

    fn representations(&self, found: &TypeDecl, expected: &TypeDecl) -> Result<(), TypeMismatch> {
        match (&found.kind, &expected.kind) {
            (_, TypeKind::Abstract) | (TypeKind::Extensible, TypeKind::Extensible) => return Ok(()),
            (TypeKind::Record(one), TypeKind::Record(other)) => {
                self.fields(one, other).map_err(TypeMismatch::Fields)?
            }
            (TypeKind::Variant(one), TypeKind::Variant(other)) => {
                differences::compare(
                    one,
                    other,
                    |it| it.name,
                    |one, other| self.constructors(one, other),
                )
                .map_err(TypeMismatch::Constructors)?;
            }
            (one, other) => return Err(TypeMismatch::Forms(form(one), form(other))),
        }
        only_side([found, expected], |it| it.unboxed).map_err(TypeMismatch::Unboxed)?;
        only_side([found, expected], |it| it.flat).map_err(TypeMismatch::Flat)
    }

    fn fields(
        &self,
        found: &[FieldDecl],
        expected: &[FieldDecl],
    ) -> Result<(), Vec<Difference<FieldDecl, FieldMismatch>>> {
        let field = |one: &FieldDecl, other: &FieldDecl| {
            only_side([one, other], |it| it.mutable).map_err(FieldMismatch::Mutable)?;
            self.equal(&[one.ty], &[other.ty]).map_err(FieldMismatch::Type)
        };
        differences::compare(found, expected, |it| it.name, field)
    }

    fn constructors(
        &self,
        found: &ConstructorDecl,
        expected: &ConstructorDecl,
    ) -> Result<(), ConstructorMismatch> {
        only_side([found, expected], |it| it.result.is_some())
            .map_err(ConstructorMismatch::ExplicitResult)?;
        let (Some(one), Some(other)) = (found.result, expected.result) else {
            return self.arguments(&found.arguments, &expected.arguments);
        };
        let pair = Pair { found: &[one], expected: &[other], ..*self };
        pair.equal(&[], &[]).map_err(ConstructorMismatch::Type)?;
        pair.arguments(&found.arguments, &expected.arguments)?;
        // Fields are compared one by one, which leaves open that they share their existentials.
        let [one, other] = [found, expected].map(|it| it.arguments.types());
        pair.equal(&one, &other).map_err(ConstructorMismatch::Type)
    }

    fn arguments(
        &self,
        found: &Arguments,
        expected: &Arguments,
    ) -> Result<(), ConstructorMismatch> {
        match (found, expected) {
            (Arguments::Tuple(one), Arguments::Tuple(other)) if one.len() != other.len() => {
                Err(ConstructorMismatch::Arity)
            }
            (Arguments::Tuple(one), Arguments::Tuple(other)) => {
                self.equal(one, other).map_err(ConstructorMismatch::Type)
            }
            (Arguments::Record(one), Arguments::Record(other)) => {
                self.fields(one, other).map_err(ConstructorMismatch::Fields)
            }
            (Arguments::Record(_), _) => Err(ConstructorMismatch::InlineRecord(Side::Found)),
            (_, Arguments::Record(_)) => Err(ConstructorMismatch::InlineRecord(Side::Expected)),
        }
    }
}

/// Fails with the side that has a property which the other lacks.
fn only_side<T>([found, expected]: [&T; 2], has: fn(&T) -> bool) -> Result<(), Side> {
    match (has(found), has(expected)) {
        (true, false) => Err(Side::Found),
        (false, true) => Err(Side::Expected),
        _ => Ok(()),
    }
}
