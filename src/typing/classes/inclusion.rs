//! Whether one class type may stand for another. The second may hide concrete instance variables
//! and concrete private methods, and may make a member virtual, or a variable immutable.

use super::print;
use crate::text::{Doc, Symbol, doc};
use crate::types::{Clash, ClassDecl, ClassKind, ClassType, Relation, Type, Types};
use crate::typing::declarations::report::ordinal;
use crate::typing::objects::MemberSort;
use crate::typing::report::{self, Wording};

#[derive(Clone, Debug)]
pub enum ClassMismatch {
    Virtual,
    Arity,
    /// The two whole types, which other mismatches may go on to explain.
    Types(Box<[ClassType; 2]>),
    Part(Part, Relation, Clash),
    Missing(MemberSort, Symbol),
    HiddenPublic(Symbol),
    HiddenVirtual(MemberSort, Symbol),
    BecomesConcrete(MemberSort, Symbol),
    BecomesPrivate(Symbol),
    BecomesPublic(Symbol),
    BecomesMutable(Symbol),
}

#[derive(Clone, Copy, Debug)]
pub enum Part {
    TypeParameter(usize),
    Parameter(usize),
    Member(MemberSort, Symbol),
    SelfType,
}

type Outcome = Result<(), Vec<ClassMismatch>>;

/// For `(class : expected)`.
pub(super) fn included_class(types: &Types, found: &ClassType, expected: &ClassType) -> Outcome {
    let mut pair = [found.clone(), expected.clone()];
    let mut mismatches = vec![ClassMismatch::Types(Box::new(pair.clone()))];
    let members = member_mismatches(found, expected, Relation::MoreGeneral);
    if !members.is_empty() || !have_same_labels(found, expected) {
        return Err([mismatches, members].concat());
    }
    let parts = arrows(found, expected).chain(shared_members(found, expected)).collect();
    let Err(parts) = relate(types, Relation::MoreGeneral, parts) else { return Ok(()) };
    // The message shows what each name stands for.
    for side in [0, 1] {
        if found.arrows.is_empty() && pair[side].name.take().is_some() {
            mismatches.push(ClassMismatch::Types(Box::new(pair.clone())));
        }
    }
    Err([mismatches, parts].concat())
}

/// For a class or a class type in a signature. The two object types are the same, so the members
/// must be equal, and only a class's parameters may be more general.
pub fn included_declaration(types: &Types, found: &ClassDecl, expected: &ClassDecl) -> Outcome {
    let (Some(one), Some(other)) = (&found.ty, &expected.ty) else { return Ok(()) };
    if found.is_virtual && !expected.is_virtual && expected.kind == ClassKind::Class {
        return Err(vec![ClassMismatch::Virtual]);
    }
    let members = member_mismatches(one, other, Relation::Renaming);
    if !members.is_empty() {
        return Err(members);
    }
    if found.parameters.len() != expected.parameters.len() {
        return Err(vec![ClassMismatch::Arity]);
    }
    let parameters = || {
        let pairs = found.parameters.iter().zip(&expected.parameters).enumerate();
        pairs.map(|(index, (&one, &other))| (Part::TypeParameter(index), one, other))
    };
    relate(types, Relation::Renaming, parameters().chain(shared_members(one, other)).collect())?;
    if expected.kind == ClassKind::ClassType {
        return Ok(());
    }
    if !have_same_labels(one, other) {
        return Err(vec![ClassMismatch::Types(Box::new([one.clone(), other.clone()]))]);
    }
    let parts = parameters().chain(arrows(one, other)).chain(shared_members(one, other));
    relate(types, Relation::MoreGeneral, parts.collect())
}

fn have_same_labels(found: &ClassType, expected: &ClassType) -> bool {
    found.arrows.iter().map(|it| it.0).eq(expected.arrows.iter().map(|it| it.0))
}

fn arrows(found: &ClassType, expected: &ClassType) -> impl Iterator<Item = (Part, Type, Type)> {
    let pairs = found.arrows.iter().zip(&expected.arrows).enumerate();
    pairs.map(|(index, (one, other))| (Part::Parameter(index), one.1, other.1))
}

/// The methods and variables that both have, and last `self`.
fn shared_members(
    found: &ClassType,
    expected: &ClassType,
) -> impl Iterator<Item = (Part, Type, Type)> {
    let methods = expected.methods.iter().filter_map(|(&name, method)| {
        Some((Part::Member(MemberSort::Method, name), found.methods.get(&name)?.ty, method.ty))
    });
    let variables = expected.variables.iter().filter_map(|(&name, variable)| {
        Some((
            Part::Member(MemberSort::Variable, name),
            found.variables.get(&name)?.ty,
            variable.ty,
        ))
    });
    methods.chain(variables).chain([(Part::SelfType, found.self_type, expected.self_type)])
}

fn relate(types: &Types, relation: Relation, parts: Vec<(Part, Type, Type)>) -> Outcome {
    let (found, expected): (Vec<Type>, Vec<Type>) = parts.iter().map(|it| (it.1, it.2)).unzip();
    (types.relate_classes(relation, &found, &expected))
        .map_err(|(index, clash)| vec![ClassMismatch::Part(parts[index].0, relation, clash)])
}

/// What is wrong whatever the types are, in the order in which OCaml lists it.
fn member_mismatches(
    found: &ClassType,
    expected: &ClassType,
    relation: Relation,
) -> Vec<ClassMismatch> {
    use ClassMismatch::*;
    let mut all = Vec::new();
    for (&name, wanted) in &expected.methods {
        let Some(own) = found.methods.get(&name) else {
            all.push(Missing(MemberSort::Method, name));
            continue;
        };
        match (own.is_private, wanted.is_private) {
            (false, true) => all.push(BecomesPrivate(name)),
            (true, false) if relation != Relation::MoreGeneral => all.push(BecomesPublic(name)),
            _ => {}
        }
        all.extend(
            (own.is_virtual && !wanted.is_virtual)
                .then_some(BecomesConcrete(MemberSort::Method, name)),
        );
    }
    for (&name, own) in found.methods.iter().filter(|it| !expected.methods.contains_key(it.0)) {
        all.extend((!own.is_private).then_some(HiddenPublic(name)));
        all.extend(own.is_virtual.then_some(HiddenVirtual(MemberSort::Method, name)));
    }
    for (&name, wanted) in &expected.variables {
        let Some(own) = found.variables.get(&name) else {
            all.push(Missing(MemberSort::Variable, name));
            continue;
        };
        all.extend((wanted.is_mutable && !own.is_mutable).then_some(BecomesMutable(name)));
        all.extend(
            (own.is_virtual && !wanted.is_virtual)
                .then_some(BecomesConcrete(MemberSort::Variable, name)),
        );
    }
    let hidden = found
        .variables
        .iter()
        .filter(|it| it.1.is_virtual && !expected.variables.contains_key(it.0));
    all.extend(hidden.map(|(&name, _)| HiddenVirtual(MemberSort::Variable, name)));
    all.reverse();
    all
}

impl Wording<'_> {
    pub(in crate::typing) fn class_mismatches(&mut self, mismatches: &[ClassMismatch]) -> Doc {
        doc!(
            "@[<v>{}@]",
            Doc::join(mismatches.iter().map(|it| self.class_mismatch(it)), doc!("@ "))
        )
    }

    fn class_mismatch(&mut self, mismatch: &ClassMismatch) -> Doc {
        use ClassMismatch::*;
        match *mismatch {
            Virtual => "A class cannot be changed from virtual to concrete".into(),
            Arity => "The classes do not have the same number of type parameters".into(),
            Types(ref pair) => {
                let [found, expected] =
                    pair.each_ref().map(|ty| print::class_type(&mut self.printer, ty));
                doc!(
                    "@[The class type@;<1 2>{}@ is not matched by the class type@;<1 2>{}@]",
                    found,
                    expected
                )
            }
            Part(part, relation, ref clash) => {
                let subject = match part {
                    self::Part::TypeParameter(index) => {
                        doc!("The {} type parameter has type", ordinal(index + 1))
                    }
                    self::Part::Parameter(index) => {
                        doc!("The {} parameter has type", ordinal(index + 1))
                    }
                    self::Part::Member(sort, name) => {
                        doc!("The {} {}@ has type", sort.noun(), name)
                    }
                    self::Part::SelfType => "Self has type".into(),
                };
                let relation = match relation {
                    Relation::MoreGeneral => report::Relation::Unifiable,
                    Relation::Renaming | Relation::Identical => report::Relation::Equal,
                };
                self.printer.reset();
                self.clash_because(
                    clash,
                    relation,
                    [subject, "but is expected to have type".into(), Doc::new()],
                )
            }
            Missing(sort, name) => doc!("The first class type has no {} {}", sort.noun(), name),
            HiddenPublic(name) => doc!("The public method {} cannot be hidden", name),
            HiddenVirtual(sort, name) => {
                doc!("The virtual {} {} cannot be hidden", sort.noun(), name)
            }
            BecomesConcrete(sort, name) => {
                doc!("The virtual {} {} cannot become concrete", sort.noun(), name)
            }
            BecomesPrivate(name) => doc!("The public method {} cannot become private", name),
            BecomesPublic(name) => doc!("The private method {} cannot become public", name),
            BecomesMutable(name) => {
                doc!("The non-mutable instance variable {} cannot become mutable", name)
            }
        }
    }
}
