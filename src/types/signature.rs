//! The types of modules.

use std::rc::Rc;

use super::{ClassDecl, ClassKind, ExtensionDecl, Ident, Path, Type, TypeDecl};
use crate::control::descend;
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
    /// `Recursion::Not` marks an `exception`, and `Next` a constructor that continues the `+=` of
    /// the one before.
    Extension(Rc<ExtensionDecl>, Recursion),
    /// `Recursion::First` and `Next` mark a `module rec` and its `and`s.
    Module(ModuleType, Recursion),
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
    /// It is marked `[@@ocaml.toplevel_printer]`.
    pub is_printer: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Primitive {
    pub name: Symbol,
    pub arity: usize,
    /// The words after `=` in the declaration, one a line, if there are more than the name.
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
    Class,
    ClassType,
}

impl ModuleType {
    /// Whether the two are one value, and not merely alike.
    pub(super) fn is(&self, other: &ModuleType) -> bool {
        match (self, other) {
            (ModuleType::Named(one), ModuleType::Named(other))
            | (ModuleType::Alias(one), ModuleType::Alias(other)) => one == other,
            (ModuleType::Signature(one), ModuleType::Signature(other)) => Rc::ptr_eq(one, other),
            (ModuleType::Functor(one, result), ModuleType::Functor(other, same)) => {
                one.as_ref().map(Rc::as_ptr) == other.as_ref().map(Rc::as_ptr)
                    && Rc::ptr_eq(result, same)
            }
            _ => false,
        }
    }

    /// Visits every item that is spelt out in this type, at any depth. Names are not expanded.
    pub fn for_each_item(&self, visit: &mut impl FnMut(&Item)) {
        descend(|| match self {
            ModuleType::Named(_) | ModuleType::Alias(_) => {}
            ModuleType::Functor(parameter, result) => {
                parameter.iter().for_each(|parameter| parameter.ty.for_each_item(visit));
                result.for_each_item(visit);
            }
            ModuleType::Signature(items) => items.iter().for_each(|item| {
                visit(item);
                item.module_type().inspect(|ty| ty.for_each_item(visit));
            }),
        });
    }
}

impl ValueDecl {
    pub fn new(ty: Type, span: Span) -> ValueDecl {
        ValueDecl { ty, primitive: None, span, doc: Span::NONE, is_printer: false }
    }
}

impl Item {
    pub fn namespace(&self) -> Namespace {
        match self.kind {
            ItemKind::Value(_) => Namespace::Value,
            ItemKind::Type(..) => Namespace::Type,
            ItemKind::Extension(..) => Namespace::Constructor,
            ItemKind::Module(..) => Namespace::Module,
            ItemKind::ModuleType(_) => Namespace::ModuleType,
        }
    }

    /// The type of a module, or the definition of a module type.
    pub fn module_type(&self) -> Option<&ModuleType> {
        match &self.kind {
            ItemKind::Module(ty, _) | ItemKind::ModuleType(Some(ty)) => Some(ty),
            _ => None,
        }
    }

    /// Every namespace in which it binds its name. A class is a class type and a type too.
    pub fn namespaces(&self) -> impl Iterator<Item = Namespace> {
        self.class().into_iter().flat_map(ClassDecl::namespaces).copied().chain([self.namespace()])
    }

    /// The class or class type that this item declares along with a type.
    pub fn class(&self) -> Option<&ClassDecl> {
        match &self.kind {
            ItemKind::Type(declaration, _) => declaration.class.as_deref(),
            _ => None,
        }
    }

    /// The types in a value, a type or an extension constructor.
    pub fn types(&self) -> Vec<Type> {
        match &self.kind {
            ItemKind::Value(value) => vec![value.ty],
            ItemKind::Type(declaration, _) => declaration.types(),
            ItemKind::Extension(extension, _) => extension.as_constructor(self.ident.name).types(),
            ItemKind::Module(..) | ItemKind::ModuleType(_) => Vec::new(),
        }
    }

    /// Whether the two give their identifiers the very same meaning.
    pub(super) fn is(&self, other: &Item) -> bool {
        match (&self.kind, &other.kind) {
            (ItemKind::Type(one, _), ItemKind::Type(other, _)) => Rc::ptr_eq(one, other),
            (ItemKind::Extension(one, _), ItemKind::Extension(other, _)) => Rc::ptr_eq(one, other),
            _ => match (self.module_type(), other.module_type()) {
                (Some(one), Some(other)) => one.is(other),
                (one, other) => one.is_none() && other.is_none(),
            },
        }
    }

    /// Whether the item takes a field in its module's block. Fields are in the signature's order.
    pub fn has_slot(&self) -> bool {
        match &self.kind {
            ItemKind::Value(value) => value.primitive.is_none(),
            ItemKind::Extension(..) | ItemKind::Module(..) => true,
            ItemKind::Type(..) => self.class().is_some_and(|class| class.kind == ClassKind::Class),
            ItemKind::ModuleType(_) => false,
        }
    }
}
