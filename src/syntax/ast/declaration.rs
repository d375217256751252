//! Declarations of types, exceptions and values.

use super::{Attributes, LongName, Name, TypeExpr};
use crate::text::{Span, Spanned, Symbol};

/// `type parameters name = manifest = private kind constraint a = b`
#[derive(Clone, Debug)]
pub struct TypeDeclaration {
    pub name: Name,
    pub parameters: Vec<TypeParameter>,
    pub manifest: Option<TypeExpr>,
    pub private: bool,
    pub kind: TypeDeclarationKind,
    pub constraints: Vec<TypeEquation>,
    pub attributes: Attributes,
    /// From its `type` or `and`.
    pub span: Span,
}

/// `+!'a`
#[derive(Clone, Copy, Debug)]
pub struct TypeParameter {
    /// Without its quote; none for `_`.
    pub name: Option<Symbol>,
    pub variance: Option<VarianceMark>,
    pub injective: bool,
    /// Of the variable, without its marks.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VarianceMark {
    Covariant,
    Contravariant,
}

#[derive(Clone, Debug)]
pub enum TypeDeclarationKind {
    /// An abstract type or an abbreviation.
    Abstract,
    Variant(Vec<ConstructorDeclaration>),
    Record(Vec<FieldDeclaration>),
    /// `..`
    Extensible,
}

/// `constraint left = right`
#[derive(Clone, Debug)]
pub struct TypeEquation {
    pub left: TypeExpr,
    pub right: TypeExpr,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct ConstructorDeclaration {
    pub name: Name,
    pub arguments: ConstructorArguments,
    pub result: Option<GeneralizedResult>,
    pub attributes: Attributes,
    /// From the bar before it, if there is one.
    pub span: Span,
}

/// What a GADT constructor says beyond its arguments: `C : 'a 'b. arguments -> type_expr`.
#[derive(Clone, Debug)]
pub struct GeneralizedResult {
    pub variables: Vec<Name>,
    pub type_expr: TypeExpr,
}

#[derive(Clone, Debug)]
pub enum ConstructorArguments {
    /// `of a * b`; empty for a constant constructor.
    Tuple(Vec<TypeExpr>),
    /// `of { f : t }`
    Record(Vec<FieldDeclaration>),
}

#[derive(Clone, Debug)]
pub struct FieldDeclaration {
    pub name: Name,
    pub mutable: bool,
    pub type_expr: TypeExpr,
    pub attributes: Attributes,
    /// With the semicolon after it, if there is one.
    pub span: Span,
}

/// `type parameters name += private A | B`
#[derive(Clone, Debug)]
pub struct TypeExtension {
    pub name: Spanned<LongName>,
    pub parameters: Vec<TypeParameter>,
    pub private: bool,
    pub constructors: Vec<ExtensionConstructor>,
    pub span: Span,
}

/// An exception, or a constructor added to an extensible type.
#[derive(Clone, Debug)]
pub struct ExtensionConstructor {
    pub name: Name,
    pub kind: ExtensionKind,
    pub attributes: Attributes,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExtensionKind {
    /// `E of t`, or `E : t -> exn`
    Declare(ConstructorArguments, Option<GeneralizedResult>),
    /// `E = M.F`
    Rebind(Spanned<LongName>),
}

/// `val name : t`, or `external name : t = "primitive"`.
#[derive(Clone, Debug)]
pub struct ValueDescription {
    pub name: Name,
    pub type_expr: TypeExpr,
    /// The strings after an `external`'s `=`; empty for a `val`.
    pub primitive: Vec<Symbol>,
    pub attributes: Attributes,
    /// The `(** comment *)` beside it, delimiters included.
    pub doc: Option<Span>,
    pub span: Span,
}
