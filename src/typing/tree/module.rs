//! The typed tree of modules: only what exists at run time.

use std::rc::Rc;

use super::{Binding, Class, Expr, RecFlag};
use crate::text::Span;
use crate::types::{ExtensionDecl, Ident, ModuleType, Path, Primitive, Signature, Type};

#[derive(Debug)]
pub struct Structure {
    pub items: Vec<StructureItem>,
    /// Without what was shadowed. The module's block holds those of its items that have a slot,
    /// under the identifiers that `items` bind.
    pub signature: Signature,
}

#[derive(Debug)]
pub enum StructureItem {
    Eval(Expr),
    Let {
        rec_flag: RecFlag,
        bindings: Vec<Binding>,
    },
    Extension(Extension),
    Classes(Vec<Class>),
    Module(Option<Ident>, ModuleExpr),
    /// In the order of their evaluation.
    RecursiveModules(Vec<RecursiveModule>),
    /// An `include`, or an `open` of a module that is not a path: binds each item that has a slot.
    Include(Signature, ModuleExpr),
}

#[derive(Debug)]
pub struct RecursiveModule {
    pub ident: Ident,
    pub module: ModuleExpr,
    /// What takes its place until it exists, if anything can.
    pub stand_in: Option<StandIn>,
}

#[derive(Debug)]
pub enum StandIn {
    Function,
    Lazy,
    Class,
    /// One for each slot.
    Structure(Vec<StandIn>),
    /// This module from outside the group, which needs none.
    Alias(Path),
}

/// An exception, or a constructor of an extensible type.
#[derive(Debug)]
pub struct Extension {
    pub ident: Ident,
    pub declaration: Rc<ExtensionDecl>,
    /// The constructor that it is another name for.
    pub rebinds: Option<Path>,
}

#[derive(Debug)]
pub struct ModuleExpr {
    pub kind: ModuleExprKind,
    pub ty: ModuleType,
    pub span: Span,
}

#[derive(Debug)]
pub enum ModuleExprKind {
    Path(Path),
    Structure(Structure),
    Functor(Option<Ident>, Box<ModuleExpr>),
    /// The argument is already coerced to the parameter's type. A generative functor has none.
    Apply(Box<ModuleExpr>, Option<Box<ModuleExpr>>),
    Coerce(Box<ModuleExpr>, Coercion),
    /// `(val e)`
    Unpack(Box<Expr>),
}

/// How to make a module of one type from a module of a richer one.
#[derive(Clone, Debug)]
pub enum Coercion {
    Identity,
    /// Where each slot of the result comes from.
    Structure(Vec<Slot>),
    Functor {
        argument: Box<Coercion>,
        result: Box<Coercion>,
    },
}

#[derive(Clone, Debug)]
pub enum Slot {
    Field(u32, Coercion),
    /// An `external` of this type, which the signature shows as a `val`.
    Primitive(Primitive, Type),
    /// A module of the library, of which the source has only an alias.
    Alias(Path, Coercion),
}
