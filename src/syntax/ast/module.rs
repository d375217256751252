//! The module language.

use super::{
    Attribute, Attributes, Binding, ClassDeclaration, Expr, ExtensionConstructor, LongName, Name,
    RecFlag, TypeDeclaration, TypeExtension, ValueDescription,
};
use crate::text::{Span, Spanned, Symbol};

/// What an item is written in, for the items that both can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    Structure,
    Signature,
}

pub type Structure = Vec<StructureItem>;

#[derive(Clone, Debug)]
pub struct StructureItem {
    pub kind: StructureItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StructureItemKind {
    /// An expression on its own.
    Eval(Expr, Attributes),
    Let {
        rec_flag: RecFlag,
        bindings: Vec<Binding>,
    },
    /// An `external`, or a `val`, which the checker rejects outside a signature.
    External(ValueDescription),
    /// Recursive unless it says `nonrec`.
    Type {
        rec_flag: RecFlag,
        declarations: Vec<TypeDeclaration>,
    },
    TypeExtension(TypeExtension),
    Exception(ExtensionConstructor),
    /// `module M (X : S) : T = m`, with the parameters and constraint moved into the expression.
    Module {
        name: ModuleName,
        module: ModuleExpr,
        attributes: Attributes,
    },
    ModuleType(ModuleTypeDeclaration),
    /// Classes, or class types.
    Class(Vec<ClassDeclaration>),
    /// `module rec A : S = a and B : T = b`
    RecursiveModules(Vec<ModuleBinding>),
    /// `[%%name payload]`
    Extension(Attribute),
    Open(Open<ModuleExpr>),
    Include(ModuleExpr),
    /// `[@@@warning "-8"]`
    Attribute(Attribute),
}

pub type Signature = Vec<SignatureItem>;

#[derive(Clone, Debug)]
pub struct SignatureItem {
    pub kind: SignatureItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SignatureItemKind {
    /// `val` and `external`.
    Value(ValueDescription),
    /// Recursive unless it says `nonrec`.
    Type {
        rec_flag: RecFlag,
        declarations: Vec<TypeDeclaration>,
    },
    /// `type t := u`
    TypeSubstitution(Vec<TypeDeclaration>),
    TypeExtension(TypeExtension),
    Exception(ExtensionConstructor),
    /// `module M (X : S) : T`, and `module M = N` with a [`ModuleTypeKind::Alias`].
    Module {
        name: ModuleName,
        module_type: ModuleType,
        attributes: Attributes,
    },
    /// `module rec A : S and B : T`
    RecursiveModules(Vec<ModuleDeclaration>),
    /// `module M := N`
    ModuleSubstitution(Name, Spanned<LongName>),
    ModuleType(ModuleTypeDeclaration),
    /// `module type S := T`
    ModuleTypeSubstitution(Name, ModuleType),
    /// Classes, or class types.
    Class(Vec<ClassDeclaration>),
    Open(Open<Spanned<LongName>>),
    Include(ModuleType),
    Attribute(Attribute),
}

/// One module of a recursive group in a structure.
#[derive(Clone, Debug)]
pub struct ModuleBinding {
    pub name: ModuleName,
    pub module: ModuleExpr,
    pub attributes: Attributes,
    /// From its `module rec` or `and`.
    pub span: Span,
}

/// One module of a recursive group in a signature.
#[derive(Clone, Debug)]
pub struct ModuleDeclaration {
    pub name: ModuleName,
    pub module_type: ModuleType,
    pub attributes: Attributes,
    pub span: Span,
}

/// None for `_`.
pub type ModuleName = Spanned<Option<Symbol>>;

/// `open module`, or `open! module`.
#[derive(Clone, Debug)]
pub struct Open<Module> {
    pub module: Module,
    /// It has a `!`, which says that it is meant to hide names.
    pub overrides: bool,
    pub attributes: Attributes,
    pub span: Span,
}

impl<Module> Open<Module> {
    /// The `M.` of `M.(…)`.
    pub fn implied(module: Module, span: Span) -> Open<Module> {
        Open { module, overrides: false, attributes: Vec::new(), span }
    }
}

/// `module type name = definition`
#[derive(Clone, Debug)]
pub struct ModuleTypeDeclaration {
    pub name: Name,
    pub definition: Option<ModuleType>,
    pub attributes: Attributes,
    pub span: Span,
}

/// Its span leaves out the parentheses around it, except those of a constraint.
#[derive(Clone, Debug)]
pub struct ModuleExpr {
    pub kind: ModuleExprKind,
    pub span: Span,
    pub attributes: Attributes,
}

impl ModuleExpr {
    pub fn new(kind: ModuleExprKind, span: Span) -> ModuleExpr {
        ModuleExpr { kind, span, attributes: Vec::new() }
    }
}

#[derive(Clone, Debug)]
pub enum ModuleExprKind {
    Name(Spanned<LongName>),
    Structure(Structure),
    Functor(FunctorParameter, Box<ModuleExpr>),
    /// `F (M)`, or `F ()` with no argument.
    Apply(Box<ModuleExpr>, Option<Box<ModuleExpr>>),
    /// `(val e)`
    Unpack(Box<Expr>),
    /// `(m : S)`
    Constraint(Box<ModuleExpr>, Box<ModuleType>),
}

#[derive(Clone, Debug)]
pub enum FunctorParameter {
    /// `()`
    Unit,
    /// `(X : S)`. The `S` of `S -> T` has no name.
    Named(ModuleName, Box<ModuleType>),
}

#[derive(Clone, Debug)]
pub struct ModuleType {
    pub kind: ModuleTypeKind,
    pub span: Span,
    pub attributes: Attributes,
}

impl ModuleType {
    pub fn new(kind: ModuleTypeKind, span: Span) -> ModuleType {
        ModuleType { kind, span, attributes: Vec::new() }
    }

    pub fn marked(mut self, attributes: Attributes) -> ModuleType {
        self.attributes.extend(attributes);
        self
    }
}

#[derive(Clone, Debug)]
pub enum ModuleTypeKind {
    Name(Spanned<LongName>),
    Signature(Signature),
    Functor(FunctorParameter, Box<ModuleType>),
    With(Box<ModuleType>, Vec<WithConstraint>),
    /// `module type of m`
    TypeOf(Box<ModuleExpr>),
    /// The right side of `module M = N` in a signature.
    Alias(Spanned<LongName>),
}

/// `with type t = u`, or with `:=`, which is `destructive`.
#[derive(Clone, Debug)]
pub struct WithConstraint {
    pub name: Spanned<LongName>,
    pub destructive: bool,
    pub kind: WithConstraintKind,
}

#[derive(Clone, Debug)]
pub enum WithConstraintKind {
    /// The declaration bears the last part of the constrained name.
    Type(Box<TypeDeclaration>),
    Module(Spanned<LongName>),
    ModuleType(ModuleType),
}
