//! Why one declaration does not match another.

use crate::text::{Doc, doc};
use crate::types::{Clash, ConstructorDecl, FieldDecl, Immediacy, Side};
use crate::typing::declarations::differences::Difference;
use crate::typing::declarations::inclusion::{
    ConstructorMismatch, FieldMismatch, Form, RowMismatch, TypeMismatch, ValueMismatch,
};
use crate::typing::declarations::print;
use crate::typing::report::{Relation, Wording};

/// What the two declarations are called.
#[derive(Clone, Copy)]
pub struct Roles {
    found: &'static str,
    expected: &'static str,
    noun: &'static str,
}

impl Roles {
    pub const SIGNATURE: Roles =
        Roles { found: "the first", expected: "the second", noun: "declaration" };
    pub const REPETITION: Roles =
        Roles { found: "the original", expected: "this", noun: "definition" };

    fn of(self, side: Side) -> &'static str {
        if side == Side::Found { self.found } else { self.expected }
    }

    /// The name of `side` to start a sentence with, and that of the other.
    fn opposing(self, side: Side) -> (String, &'static str) {
        (capitalized(self.of(side)), self.of(side.other()))
    }
}

impl Wording<'_> {
    pub(in crate::typing) fn value_mismatch(&mut self, mismatch: &ValueMismatch) -> Doc {
        match mismatch {
            ValueMismatch::Type(clash) => self.fresh_comparison(clash, Relation::MoreGeneral),
            ValueMismatch::NotPrimitive => "The implementation is not a primitive.".into(),
            ValueMismatch::PrimitiveName => "The names of the primitives are not the same".into(),
            ValueMismatch::PrimitiveArity => doc!(
                "The syntactic arities of these primitives were not the same.@ \
                 (They must have the same number of -> arrows present in the source.)"
            ),
        }
    }

    pub(in crate::typing) fn type_mismatch(
        &mut self,
        mismatch: &TypeMismatch,
        roles: Roles,
    ) -> Doc {
        let first = capitalized(roles.found);
        match mismatch {
            TypeMismatch::Arity => "They have different arities.".into(),
            TypeMismatch::Reveals(form) => doc!("{} would be revealed.", private_part(*form)),
            TypeMismatch::Forms(one, other) => {
                doc!("{} is {}, but {} is {}.", first, form(*one), roles.expected, form(*other))
            }
            TypeMismatch::Parameters(clash) => {
                doc!("Their parameters differ@,{}", self.fresh_comparison(clash, Relation::Equal))
            }
            TypeMismatch::Manifest(clash) => self.fresh_comparison(clash, Relation::Equal),
            TypeMismatch::PrivateRow(mismatch) => private_row(mismatch, roles),
            TypeMismatch::Variance => "Their variances do not agree.".into(),
            TypeMismatch::Fields(differences) => {
                self.differences(differences, "field", roles, Self::changed_field)
            }
            TypeMismatch::Constructors(differences) => {
                self.differences(differences, "constructor", roles, Self::constructor_mismatch)
            }
            TypeMismatch::Unboxed(side) | TypeMismatch::Flat(side) => {
                doc!(
                    "Their internal representations differ:@ {} {} uses unboxed {}representation.",
                    roles.of(*side),
                    roles.noun,
                    matches!(mismatch, TypeMismatch::Flat(_)).then_some("float ")
                )
            }
            TypeMismatch::NotImmediate(Immediacy::On64Bits) => {
                doc!("{} is not a type that is always immediate on 64 bit platforms.", first)
            }
            TypeMismatch::NotImmediate(_) => doc!("{} is not an immediate type.", first),
        }
    }

    pub(in crate::typing) fn constructor_mismatch(
        &mut self,
        constructors: [&ConstructorDecl; 2],
        reason: &ConstructorMismatch,
        roles: Roles,
    ) -> Doc {
        let shown = constructors.map(|it| print::lone_constructor(&mut self.printer, it));
        let reason = match reason {
            ConstructorMismatch::Type(clash) => self.fresh_comparison(clash, Relation::Equal),
            ConstructorMismatch::Arity => "They have different arities.".into(),
            ConstructorMismatch::Fields(differences) => {
                self.differences(differences, "field", roles, Self::changed_field)
            }
            ConstructorMismatch::ExplicitResult(side) => {
                let (one, other) = roles.opposing(*side);
                doc!("{} has explicit return type and {} doesn't.", one, other)
            }
            ConstructorMismatch::InlineRecord(side) => {
                let (one, other) = roles.opposing(*side);
                doc!("{} uses inline records and {} doesn't.", one, other)
            }
        };
        not_the_same("Constructors", shown, reason)
    }

    fn fresh_comparison(&mut self, clash: &Clash, relation: Relation) -> Doc {
        self.printer.reset();
        self.comparison(clash, relation)
    }

    fn changed_field(
        &mut self,
        fields: [&FieldDecl; 2],
        reason: &FieldMismatch,
        roles: Roles,
    ) -> Doc {
        let shown = fields.map(|field| print::lone_field(&mut self.printer, field));
        let reason = match reason {
            FieldMismatch::Type(clash) => self.fresh_comparison(clash, Relation::Equal),
            FieldMismatch::Mutable(side) => {
                let (one, other) = roles.opposing(*side);
                doc!("{} is mutable and {} is not.", one, other)
            }
        };
        not_the_same("Fields", shown, reason)
    }

    /// Several differences are numbered by their positions.
    fn differences<Member, Reason>(
        &mut self,
        differences: &[Difference<Member, Reason>],
        noun: &str,
        roles: Roles,
        changed: fn(&mut Self, [&Member; 2], &Reason, Roles) -> Doc,
    ) -> Doc {
        let (title, first) = (capitalized(noun), format!("{} {}", roles.found, roles.noun));
        let describe = |difference: &Difference<Member, Reason>| {
            let (place, sentence) = match difference {
                Difference::Changed { position, found, expected, reason } => {
                    let sentence = changed(self, [found, expected], reason, roles);
                    let place = (differences.len() > 1).then(|| doc!("{}. ", position));
                    return doc!("@[<hv>{}{}@]", place, sentence);
                }
                Difference::Renamed { position, found, expected } => (
                    doc!("{}", position),
                    doc!(
                        "{}s have different names, {} and {}.",
                        &title,
                        Doc::code(found),
                        Doc::code(expected)
                    ),
                ),
                Difference::Extra { position, name } => (
                    doc!("{}", position),
                    doc!("An extra {}, {}, is provided in {}.", noun, Doc::code(name), &first),
                ),
                Difference::Missing { position, name } => (
                    doc!("{}", position),
                    doc!("A {}, {}, is missing in {}.", noun, Doc::code(name), &first),
                ),
                Difference::Swapped { positions, names } => (
                    doc!("{}<->{}", positions.0, positions.1),
                    doc!(
                        "{}s {} and {} have been swapped.",
                        &title,
                        Doc::code(names.0),
                        Doc::code(names.1)
                    ),
                ),
                Difference::Moved { name, found, expected } => (
                    doc!("{}->{}", expected, found),
                    doc!(
                        "@[<2>{} {} has been moved@ from@ position {} to {}.@]",
                        &title,
                        Doc::code(name),
                        expected,
                        found
                    ),
                ),
            };
            if differences.len() > 1 { doc!("{}. {}", place, sentence) } else { sentence }
        };
        doc!("@[<hv>{}@]", Doc::join(differences.iter().map(describe), doc!("@ ")))
    }
}

fn not_the_same(members: &str, [found, expected]: [Doc; 2], reason: Doc) -> Doc {
    doc!(
        "{} do not match:@;<1 2>{}@ is not the same as:@;<1 2>{}@ {}",
        members,
        Doc::code(found),
        Doc::code(expected),
        reason
    )
}

fn private_row(mismatch: &RowMismatch, Roles { found, expected, noun }: Roles) -> Doc {
    match mismatch {
        RowMismatch::NotClosed => {
            doc!("{} is private and closed, but {} is not closed", capitalized(expected), found)
        }
        RowMismatch::OnlyIn(side, tag) => {
            let holder = if *side == Side::Found { found } else { expected };
            doc!("The constructor {} is only present in {} {}.", Doc::code(tag), holder, noun)
        }
        RowMismatch::NotPresent(tag) => {
            doc!(
                "The tag {} is present in the {} {},@ but might not be in the {}",
                Doc::code(doc!("`{}", tag)),
                expected,
                noun,
                found
            )
        }
        RowMismatch::MissingMethod(name) => {
            doc!("The implementation is missing the method {}", Doc::code(name))
        }
        RowMismatch::Argument(tag) => doc!("Types for tag `{} are incompatible", tag),
    }
}

fn form(form: Form) -> &'static str {
    match form {
        Form::Abstract | Form::Row => "abstract",
        Form::Record => "a record",
        Form::Variant => "a variant",
        Form::Extensible => "an extensible variant",
    }
}

fn private_part(form: Form) -> &'static str {
    match form {
        Form::Abstract => "A private type abbreviation",
        Form::Row => "A private row type",
        Form::Record => "A private record constructor",
        Form::Variant => "Private variant constructor(s)",
        Form::Extensible => "A private extensible variant",
    }
}

pub fn capitalized(words: &str) -> String {
    let (first, rest) = words.split_at(words.len().min(1));
    first.to_uppercase() + rest
}
