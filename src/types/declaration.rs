//! What `type` and `exception` declare. Every type in a declaration is generic.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{ClassDecl, Path, Type, Types};
use crate::text::{Span, Symbol};

#[derive(Clone, Debug)]
pub struct TypeDecl {
    pub parameters: Vec<Type>,
    pub kind: TypeKind,
    /// The type after `=` that this one equals.
    pub manifest: Option<Type>,
    pub private: bool,
    /// One for each parameter.
    pub variance: Vec<Variance>,
    /// It could be `[@@unboxed]`, and says neither that nor `[@@boxed]`.
    pub is_boxed_by_default: bool,
    /// This and the next two are how its values are laid out, on which two declarations must agree.
    pub unboxed: bool,
    pub immediate: Immediacy,
    /// A record whose fields were all known to be floats where it was declared.
    pub flat: bool,
    /// The class or class type whose objects have this type.
    pub class: Option<Rc<ClassDecl>>,
    pub span: Span,
}

/// When no value of a type is a pointer, from the weakest promise to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Immediacy {
    Unknown,
    /// `[@@immediate64]`
    On64Bits,
    /// `[@@immediate]`
    Always,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Abstract,
    Record(Vec<FieldDecl>),
    Variant(Vec<ConstructorDecl>),
    /// `type t = ..`
    Extensible,
}

#[derive(Clone, Debug)]
pub struct FieldDecl {
    pub name: Symbol,
    pub mutable: bool,
    /// A `Poly` if the field is polymorphic.
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ConstructorDecl {
    pub name: Symbol,
    pub arguments: Arguments,
    /// What a GADT constructor builds. Its variables are its own, not the type's parameters.
    pub result: Option<Type>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Arguments {
    Tuple(Vec<Type>),
    Record(Vec<FieldDecl>),
}

/// A constructor added to an extensible type. An exception is one of `exn`.
#[derive(Clone, Debug)]
pub struct ExtensionDecl {
    pub extended: Path,
    pub parameters: Vec<Type>,
    pub arguments: Arguments,
    /// As for a [`ConstructorDecl`].
    pub result: Option<Type>,
    pub private: bool,
    pub span: Span,
}

/// How a type depends on one of its parameters. The `may_be` flags are upper bounds, and the
/// others lower bounds, since an abstract type hides the truth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Variance {
    pub may_be_positive: bool,
    pub may_be_negative: bool,
    /// It may occur left of an arrow or in a mutable cell, where the value restriction applies.
    pub may_be_weak: bool,
    pub positive: bool,
    pub negative: bool,
    /// Equal types have equal arguments here.
    pub injective: bool,
}

impl Types {
    /// Whether no `constraint` bears on these parameters.
    pub fn are_distinct_variables(&self, parameters: &[Type]) -> bool {
        let mut seen = FxHashSet::default();
        parameters.iter().all(|&it| self.is_var(it) && seen.insert(self.find(it)))
    }
}

impl TypeDecl {
    /// A type about which nothing is known.
    pub fn opaque(parameters: Vec<Type>, span: Span) -> TypeDecl {
        let variance = vec![Variance::UNKNOWN; parameters.len()];
        TypeDecl {
            parameters,
            kind: TypeKind::Abstract,
            manifest: None,
            private: false,
            unboxed: false,
            immediate: Immediacy::Unknown,
            flat: false,
            is_boxed_by_default: false,
            class: None,
            variance,
            span,
        }
    }

    /// Whether nothing is said of its values: it is abstract or extensible, and equals no other.
    pub fn is_opaque(&self) -> bool {
        self.manifest.is_none() && matches!(self.kind, TypeKind::Abstract | TypeKind::Extensible)
    }

    /// Whether it is a variant whose constructors have no arguments.
    pub fn is_enumeration(&self) -> bool {
        matches!(&self.kind, TypeKind::Variant(all) if all.iter().all(|it| it.arguments.is_empty()))
    }

    /// The same declaration over other types.
    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> TypeDecl {
        let parameters = self.parameters.iter().copied().map(&mut change).collect();
        let kind = match &self.kind {
            TypeKind::Abstract | TypeKind::Extensible => self.kind.clone(),
            TypeKind::Record(fields) => TypeKind::Record(map_fields(fields, &mut change)),
            TypeKind::Variant(constructors) => {
                TypeKind::Variant(constructors.iter().map(|it| it.map(&mut change)).collect())
            }
        };
        let manifest = self.manifest.map(&mut change);
        let class = self.class.as_ref().map(|class| Rc::new(class.map(change)));
        TypeDecl { parameters, kind, manifest, class, variance: self.variance.clone(), ..*self }
    }

    /// The parameters, then every type in the body.
    pub fn types(&self) -> Vec<Type> {
        let mut all = Vec::new();
        self.map(|ty| {
            all.push(ty);
            ty
        });
        all
    }
}

impl ConstructorDecl {
    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> ConstructorDecl {
        let arguments = self.arguments.map(&mut change);
        ConstructorDecl { arguments, result: self.result.map(change), ..*self }
    }

    /// Those of its arguments, and then its result if it states one.
    pub fn types(&self) -> Vec<Type> {
        self.arguments.types().into_iter().chain(self.result).collect()
    }
}

impl ExtensionDecl {
    pub fn map(&self, mut change: impl FnMut(Type) -> Type) -> ExtensionDecl {
        let parameters = self.parameters.iter().copied().map(&mut change).collect();
        let arguments = self.arguments.map(&mut change);
        ExtensionDecl { parameters, arguments, result: self.result.map(change), ..*self }
    }

    /// The same constructor, as a variant would declare it.
    pub fn as_constructor(&self, name: Symbol) -> ConstructorDecl {
        let ExtensionDecl { result, span, .. } = *self;
        ConstructorDecl { name, arguments: self.arguments.clone(), result, span }
    }
}

impl Arguments {
    pub fn map(&self, change: impl FnMut(Type) -> Type) -> Arguments {
        match self {
            Arguments::Tuple(parts) => {
                Arguments::Tuple(parts.iter().copied().map(change).collect())
            }
            Arguments::Record(fields) => Arguments::Record(map_fields(fields, change)),
        }
    }

    pub fn types(&self) -> Vec<Type> {
        match self {
            Arguments::Tuple(parts) => parts.clone(),
            Arguments::Record(fields) => fields.iter().map(|field| field.ty).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Arguments::Tuple(parts) if parts.is_empty())
    }
}

fn map_fields(fields: &[FieldDecl], mut change: impl FnMut(Type) -> Type) -> Vec<FieldDecl> {
    fields.iter().map(|field| FieldDecl { ty: change(field.ty), ..*field }).collect()
}

impl Variance {
    pub const UNKNOWN: Variance =
        Variance { positive: false, negative: false, injective: false, ..Variance::INVARIANT };
    pub const COVARIANT: Variance = Variance {
        may_be_negative: false,
        may_be_weak: false,
        negative: false,
        ..Variance::INVARIANT
    };
    pub const INVARIANT: Variance = Variance {
        may_be_positive: true,
        may_be_negative: true,
        may_be_weak: true,
        positive: true,
        negative: true,
        injective: true,
    };

    pub fn is_used(self) -> bool {
        self != Variance::default()
    }

    /// The variance of something that occurs in both places.
    pub fn union(self, other: Variance) -> Variance {
        Variance {
            may_be_positive: self.may_be_positive || other.may_be_positive,
            may_be_negative: self.may_be_negative || other.may_be_negative,
            may_be_weak: self.may_be_weak || other.may_be_weak,
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
            injective: self.injective || other.injective,
        }
    }

    /// The variance left of an arrow that is in this place.
    pub fn flipped(self) -> Variance {
        Variance {
            may_be_positive: self.may_be_negative,
            may_be_negative: self.may_be_positive,
            may_be_weak: self.may_be_weak || self.may_be_positive,
            positive: self.negative,
            negative: self.positive,
            injective: self.injective,
        }
    }

    /// The variance of a parameter of variance `inner`, of a type that is in this place.
    pub fn compose(self, inner: Variance) -> Variance {
        if self == Variance::INVARIANT && inner.injective {
            return self;
        }
        let multiply = |(plus, minus): (bool, bool), (with, against): (bool, bool)| {
            (plus && with || minus && against, plus && against || minus && with)
        };
        let upper = |it: Variance| (it.may_be_positive, it.may_be_negative);
        let (may_be_positive, may_be_negative) = multiply(upper(self), upper(inner));
        let (positive, negative) =
            multiply((self.positive, self.negative), (inner.positive, inner.negative));
        Variance {
            may_be_positive,
            may_be_negative,
            may_be_weak: self.may_be_weak && inner.is_used() || self.is_used() && inner.may_be_weak,
            positive,
            negative,
            injective: self.injective && inner.injective,
        }
    }
}
