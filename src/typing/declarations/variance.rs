//! How a declared type varies with its parameters.
//!
//! A walk over the definition gives each node the variance of its place: a parameter of a function
//! flips it, a mutable field makes it invariant, and a type constructor composes it with its own.
//! In `type ('a, 'b) t = ('a -> unit) * 'b list`, `'a` is contravariant and `'b` covariant.
//! Recursive types start as unused in every parameter, and are walked again until nothing changes.

use rustc_hash::FxHashMap;

use crate::control::descend;
use crate::syntax::ast::{TypeParameter, VarianceMark};
use crate::text::Symbol;
use crate::types::{
    Arguments, ConstructorDecl, FieldDecl, Shape, Type, TypeDecl, TypeKind, Types, Variance,
};

/// Which way a parameter is used, or is allowed to be by its marks.
#[derive(Clone, Copy, Debug)]
pub struct Polarity {
    pub positive: bool,
    pub negative: bool,
    pub injective: bool,
}

/// A definition that does not keep the promise of its marks.
#[derive(Clone, Copy, Debug)]
pub struct BadVariance {
    pub fault: VarianceFault,
    pub found: Polarity,
    pub expected: Polarity,
    /// The GADT constructor at fault, if it is one.
    pub constructor: Option<Symbol>,
}

#[derive(Clone, Copy, Debug)]
pub enum VarianceFault {
    /// The parameter at this index.
    Parameter(usize),
    /// The faults of a variable that only a `constraint` ties to the parameters.
    Undetermined(Type),
    NotReflected(Type),
    NotDeducible(Type),
}

impl Polarity {
    pub fn allowed_by(parameter: &TypeParameter) -> Polarity {
        Polarity {
            positive: parameter.variance != Some(VarianceMark::Contravariant),
            negative: parameter.variance != Some(VarianceMark::Covariant),
            injective: parameter.injective,
        }
    }

    pub fn of(variance: Variance) -> Polarity {
        let Variance { may_be_positive, may_be_negative, injective, .. } = variance;
        Polarity { positive: may_be_positive, negative: may_be_negative, injective }
    }

    pub fn is_within(self, allowed: Polarity) -> bool {
        (!self.positive || allowed.positive) && (!self.negative || allowed.negative)
    }

    /// The variance of a type that is only known to obey these marks.
    pub fn at_most(self) -> Variance {
        Variance {
            may_be_positive: self.positive,
            may_be_negative: self.negative,
            may_be_weak: self.negative,
            injective: self.injective,
            ..Variance::default()
        }
    }

    fn exactly(self) -> Variance {
        match (self.positive, self.negative) {
            (true, true) => Variance::INVARIANT,
            (true, false) => Variance::COVARIANT,
            (false, _) => Variance::COVARIANT.flipped(),
        }
    }
}

/// The variance of each parameter, given that of the types that the definition mentions.
pub fn infer(types: &Types, declaration: &TypeDecl, marks: &[Polarity]) -> Vec<Variance> {
    let mut variances = infer_regular(types, declaration, marks);
    for alone in generalized_constructors(types, declaration) {
        let own = infer_regular(types, &alone, marks);
        variances.iter_mut().zip(own).for_each(|(all, own)| *all = all.union(own));
    }
    variances
}

/// Checks the definition against its marks.
pub fn check(types: &Types, declaration: &TypeDecl, marks: &[Polarity]) -> Result<(), BadVariance> {
    check_regular(types, declaration, marks)?;
    let constructors = generalized_constructors(types, declaration);
    constructors.iter().try_for_each(|alone| {
        let constructor = alone.member_names().next().map(|(_, name)| name);
        check_regular(types, alone, marks).map_err(|fault| BadVariance { constructor, ..fault })
    })
}

/// Whether each GADT constructor leaves the marked parameters free: each is a variable there,
/// which no other parameter mentions.
pub fn is_checkable(types: &Types, declaration: &TypeDecl, marks: &[Polarity]) -> bool {
    generalized_constructors(types, declaration).iter().all(|TypeDecl { parameters, .. }| {
        parameters.iter().zip(marks).all(|(&parameter, mark)| {
            let mentions = parameters.iter().filter(|&&other| types.contains(other, parameter));
            mark.positive && mark.negative || types.is_var(parameter) && mentions.count() == 1
        })
    })
}

/// Each GADT constructor as a type of its own, whose parameters are the arguments of its result.
/// It is private, since it varies no more freely than its marks say.
fn generalized_constructors(types: &Types, declaration: &TypeDecl) -> Vec<TypeDecl> {
    let TypeKind::Variant(constructors) = &declaration.kind else { return Vec::new() };
    let alone = |constructor: &ConstructorDecl| {
        let Shape::Constr(_, parameters) = types.shape(constructor.result?) else { return None };
        let kind = TypeKind::Variant(vec![ConstructorDecl { result: None, ..constructor.clone() }]);
        Some(TypeDecl {
            kind,
            private: true,
            ..TypeDecl::opaque(parameters.to_vec(), declaration.span)
        })
    };
    constructors.iter().filter_map(alone).collect()
}

/// Leaves out GADT constructors, as does [`check_regular`].
fn infer_regular(types: &Types, declaration: &TypeDecl, marks: &[Polarity]) -> Vec<Variance> {
    let is_abstract = matches!(declaration.kind, TypeKind::Abstract);
    if declaration.is_opaque() {
        let promised =
            |mark: &Polarity| Polarity { injective: mark.injective || !is_abstract, ..*mark };
        return marks.iter().map(promised).map(Polarity::at_most).collect();
    }
    let uses = Uses::in_definition(types, declaration);
    let infer = |(&parameter, &mark): (&Type, &Polarity)| {
        let constrained = !types.is_var(parameter);
        let by_marks = declaration.private || constrained;
        let promised = Polarity {
            positive: by_marks && mark.positive,
            negative: by_marks && mark.negative,
            injective: !is_abstract || mark.injective && declaration.private,
        };
        let variance = uses.of(parameter).union(promised.at_most());
        match (is_abstract, constrained) {
            (true, _) => variance,
            (false, true) => variance.union(mark.exactly()),
            // The definition of a datatype is in full view, so the value restriction keeps back only
            // a parameter that it uses contravariantly, as a mutable field does.
            (false, false) => Variance { may_be_weak: variance.may_be_negative, ..variance },
        }
    };
    declaration.parameters.iter().zip(marks).map(infer).collect()
}

fn check_regular(
    types: &Types,
    declaration: &TypeDecl,
    marks: &[Polarity],
) -> Result<(), BadVariance> {
    if declaration.is_opaque() || marks.is_empty() {
        return Ok(());
    }
    let uses = Uses::in_definition(types, declaration);
    let is_abstract = matches!(declaration.kind, TypeKind::Abstract);
    let mut promised = Uses::new(types);
    for (index, (&parameter, &mark)) in declaration.parameters.iter().zip(marks).enumerate() {
        let expected = Polarity { injective: mark.injective && is_abstract, ..mark };
        let found = Polarity::of(uses.of(parameter));
        let constrained = !types.is_var(parameter);
        if !constrained && !found.is_within(expected) || expected.injective && !found.injective {
            return Err(BadVariance {
                fault: VarianceFault::Parameter(index),
                found,
                expected,
                constructor: None,
            });
        }
        if constrained {
            promised.add(parameter, mark.exactly());
        }
    }
    check_constrained(declaration, &uses, &promised)
}

/// A variable inside a constrained parameter may only be used as that parameter's marks allow.
fn check_constrained(
    declaration: &TypeDecl,
    uses: &Uses,
    promised: &Uses,
) -> Result<(), BadVariance> {
    let types = uses.types;
    let is_parameter = |ty| declaration.parameters.iter().any(|&it| types.same(it, ty));
    let inner = declaration.parameters.iter().flat_map(|&parameter| types.variables(parameter));
    let inner: Vec<Type> = inner.filter(|&variable| !is_parameter(variable)).collect();
    if inner.is_empty() {
        return Ok(());
    }
    let body: Vec<Type> = parts(declaration).into_iter().map(|(ty, _)| ty).collect();
    let mut result = Ok(());
    types.walk(&body, |node, _| {
        let twins = promised.variances.iter().filter(|(other, _)| types.equal(node, **other));
        let Variance { positive, negative, injective, .. } =
            twins.fold(Variance::default(), |all, (_, variance)| all.union(*variance));
        let (found, expected) =
            (Polarity::of(uses.of(node)), Polarity { positive, negative, injective });
        if result.is_err() || found.is_within(expected) {
            return false;
        }
        if inner.contains(&node) {
            let fault = match (injective, positive || negative) {
                (false, _) => VarianceFault::Undetermined(node),
                (true, true) => VarianceFault::NotReflected(node),
                (true, false) => VarianceFault::NotDeducible(node),
            };
            let [found, expected] = [found, expected].map(|it| Polarity { injective: false, ..it });
            result = Err(BadVariance { fault, found, expected, constructor: None });
        }
        true
    });
    result
}

/// The types that make up the definition, each with whether it is in a mutable field.
fn parts(declaration: &TypeDecl) -> Vec<(Type, bool)> {
    let field = |field: &FieldDecl| (field.ty, field.mutable);
    let mut parts = Vec::from_iter(declaration.manifest.map(|ty| (ty, false)));
    match &declaration.kind {
        TypeKind::Abstract | TypeKind::Extensible => {}
        TypeKind::Record(fields) => parts.extend(fields.iter().map(field)),
        TypeKind::Variant(constructors) => {
            for constructor in constructors.iter().filter(|it| it.result.is_none()) {
                match &constructor.arguments {
                    Arguments::Tuple(types) => parts.extend(types.iter().map(|&ty| (ty, false))),
                    Arguments::Record(fields) => parts.extend(fields.iter().map(field)),
                }
            }
        }
    }
    parts
}

/// The variance of all the places where each node occurs.
struct Uses<'t> {
    types: &'t Types,
    variances: FxHashMap<Type, Variance>,
}

impl<'t> Uses<'t> {
    fn new(types: &'t Types) -> Uses<'t> {
        Uses { types, variances: FxHashMap::default() }
    }

    fn in_definition(types: &'t Types, declaration: &TypeDecl) -> Uses<'t> {
        let mut uses = Uses::new(types);
        for (ty, mutable) in parts(declaration) {
            uses.add(ty, if mutable { Variance::INVARIANT } else { Variance::COVARIANT });
        }
        for &parameter in declaration.parameters.iter().filter(|&&it| !types.is_var(it)) {
            if types.variables(parameter).into_iter().all(|variable| uses.of(variable).injective) {
                uses.add(parameter, Variance { injective: true, ..Variance::default() });
            }
        }
        uses
    }

    fn of(&self, ty: Type) -> Variance {
        self.variances.get(&self.types.find(ty)).copied().unwrap_or_default()
    }

    fn add(&mut self, ty: Type, variance: Variance) {
        let (types, known) = (self.types, self.of(ty));
        let variance = variance.union(known);
        if variance == known {
            return;
        }
        self.variances.insert(types.find(ty), variance);
        descend(|| match types.shape(ty) {
            Shape::Arrow(arrow) => {
                self.add(arrow.parameter, variance.flipped());
                self.add(arrow.result, variance);
            }
            Shape::Constr(path, arguments) => {
                for (index, &argument) in arguments.iter().enumerate() {
                    self.add(argument, variance.compose(types.variance(path, index)));
                }
            }
            Shape::Variant(row) => {
                let perhaps =
                    Variance { positive: false, negative: false, injective: false, ..variance };
                for (_, presence) in row.tags.iter() {
                    let variance = if presence.is_present() { variance } else { perhaps };
                    presence.arguments().iter().for_each(|&argument| self.add(argument, variance));
                }
                if !row.is_static() && types.is_var(row.rest) {
                    self.add(row.rest, variance);
                }
            }
            Shape::Object(object) => {
                let whole = types.flatten(&object);
                let parts = whole.methods.iter().map(|method| method.ty);
                parts
                    .chain(whole.rest.filter(|&rest| types.is_var(rest)))
                    .for_each(|part| self.add(part, variance));
            }
            // A module's signature may use its types in any way.
            shape @ Shape::Package(_) => {
                shape.for_each_child(|child| self.add(child, variance.compose(Variance::INVARIANT)))
            }
            shape => shape.for_each_child(|child| self.add(child, variance)),
        });
    }
}
