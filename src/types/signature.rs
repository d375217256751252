//! The types of modules.

use std::rc::Rc;

use super::{ExtensionDecl, Ident, Path, Type, TypeDecl};
use crate::text::{Span, Symbol};

/// Items in order. Later ones refer to earlier ones by their identifiers.
pub type Signature = Rc<[Item]>;

#[derive(Clone, Debug)]
pub enum ModuleType {
    /// A module type's name.
    Named(Path),
    Signature(Signature),
    /// No parameter makes the functor generative.
    Functor(Option<Rc<FunctorParameter>>, Rc<ModuleType>),
    /// The type of a module that is another name for this one.
    Alias(Path),
}

#[derive(Clone, Debug)]
pub struct FunctorParameter {
    /// `None` for `_`, and in `S -> T`.
    pub ident: Option<Ident>,
    pub ty: ModuleType,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub ident: Ident,
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    Value(ValueDecl),
    Type(Rc<TypeDecl>, Recursion),
    /// `Recursion::Next` marks a constructor that continues the `+=` of the one before.
    Extension(Rc<ExtensionDecl>, Recursion),
    Module(ModuleType),
    /// `None` if abstract.
    ModuleType(Option<ModuleType>),
}

/// The keyword that a declaration is printed with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recursion {
    /// `type nonrec`
    Not,
    /// `type`
    First,
    /// `and`
    Next,
}

#[derive(Clone, Copy, Debug)]
pub struct ValueDecl {
    pub ty: Type,
    /// Set for an `external`.
    pub primitive: Option<Primitive>,
    /// Where the name is bound.
    pub span: Span,
    /// Its doc comment, or `Span::NONE`.
    pub doc: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Primitive {
    pub name: Symbol,
    pub arity: usize,
    /// What follows `=` in the declaration, when that is more than the name in quotes.
    pub spelling: Option<Symbol>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Type,
    Constructor,
    Field,
    Module,
    ModuleType,
}

impl ValueDecl {
    pub fn new(ty: Type, span: Span) -> ValueDecl {
        ValueDecl { ty, primitive: None, span, doc: Span::NONE }
    }
}

impl Item {
    pub fn namespace(&self) -> Namespace {
        match self.kind {
            ItemKind::Value(_) => Namespace::Value,
            ItemKind::Type(..) => Namespace::Type,
            ItemKind::Extension(..) => Namespace::Constructor,
            ItemKind::Module(_) => Namespace::Module,
            ItemKind::ModuleType(_) => Namespace::ModuleType,
        }
    }

    /// Whether the item takes a field in its module's block. Fields are in the signature's order.
    pub fn has_slot(&self) -> bool {
        match &self.kind {
            ItemKind::Value(value) => value.primitive.is_none(),
            ItemKind::Extension(..) | ItemKind::Module(_) => true,
            ItemKind::Type(..) | ItemKind::ModuleType(_) => false,
        }
    }
}
