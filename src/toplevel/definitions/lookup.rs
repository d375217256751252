//! What a name means, as the item of a signature that would declare it.

use std::rc::Rc;

use super::Definitions;
use crate::syntax::ast::LongName;
use crate::text::{Span, Spanned, Symbol};
use crate::types::{
    Builtin, Ident, Immediacy, Item, ItemKind, ModuleType, Namespace, Path, Recursion, Shape, Tag,
    TypeDecl,
};
use crate::typing::{self, Checker};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Value,
    Type,
    Exception,
    Constructor,
    Module,
    ModuleType,
    Class,
    ClassType,
}

const ALL_KINDS: [Kind; 8] = [
    Kind::Value,
    Kind::Type,
    Kind::Exception,
    Kind::Constructor,
    Kind::Module,
    Kind::ModuleType,
    Kind::Class,
    Kind::ClassType,
];

/// Where `#doc` and `#typeof` look, in order.
const NAMESPACES: [Namespace; 6] = [
    Namespace::Value,
    Namespace::Type,
    Namespace::Field,
    Namespace::Module,
    Namespace::ModuleType,
    Namespace::Constructor,
];

type Written = Spanned<LongName>;

impl Definitions {
    /// Everything that has this name.
    pub fn all_items(&self, name: &Written) -> Vec<Item> {
        ALL_KINDS.iter().flat_map(|&kind| self.items(kind, name).unwrap_or_default()).collect()
    }

    /// The likeliest meaning of a name.
    pub fn any_item(&self, name: &Written) -> Option<Item> {
        NAMESPACES.iter().find_map(|&namespace| self.find_item(namespace, name).ok())
    }

    /// What `name` means in `namespace`, as the item that would declare it here.
    pub fn find_item(&self, namespace: Namespace, name: &Written) -> typing::Result<Item> {
        let (env, types) = (&self.env, &self.types);
        let resolver = &mut self.resolver();
        let kind = match namespace {
            Namespace::Value => ItemKind::Value(resolver.lookup_value(env, name)?.1),
            Namespace::Type => {
                return Ok(self.type_item(name.value.last(), resolver.lookup_type(env, name)?.0));
            }
            Namespace::Class | Namespace::ClassType => {
                return Ok(
                    self.type_item(name.value.last(), resolver.lookup_path(env, namespace, name)?)
                );
            }
            Namespace::Constructor => return self.constructor_item(resolver, name),
            Namespace::Field => {
                let owner = resolver.fields(env, name)?.next().map(|field| field.owner);
                let owner = owner.ok_or_else(|| resolver.unbound(env, namespace, name))?;
                return Ok(self.type_item(owner.name(), owner));
            }
            Namespace::Module => {
                let declared = types.module_type(resolver.lookup_module(env, name)?);
                ItemKind::Module(
                    declared.ok_or_else(|| resolver.unbound(env, namespace, name))?,
                    Recursion::Not,
                )
            }
            Namespace::ModuleType => ItemKind::ModuleType(
                types.module_type_definition(resolver.lookup_module_type(env, name)?),
            ),
        };
        Ok(item(name.value.last(), kind))
    }

    /// An alias or a module type's name comes with each step to what it stands for.
    pub fn items(&self, kind: Kind, name: &Written) -> typing::Result<Vec<Item>> {
        let namespace = match kind {
            Kind::Value => Namespace::Value,
            Kind::Type => Namespace::Type,
            Kind::Exception | Kind::Constructor => Namespace::Constructor,
            Kind::Module => Namespace::Module,
            Kind::ModuleType => Namespace::ModuleType,
            Kind::Class => Namespace::Class,
            Kind::ClassType => Namespace::ClassType,
        };
        let first = match (self.find_item(namespace, name)?, kind) {
            (class, Kind::ClassType) => class.as_class_type(),
            (class, Kind::Type) => class.as_object_type(),
            (item, _) => item,
        };
        let is_exception = matches!(first.kind, ItemKind::Extension(_, Recursion::Not));
        if is_exception != (kind == Kind::Exception) {
            return Ok(Vec::new());
        }
        let types = &self.types;
        let next = |previous: &Item| {
            let kind = match previous.kind {
                ItemKind::Module(ModuleType::Alias(path), _) => {
                    ItemKind::Module(types.module_type(path)?, Recursion::Not)
                }
                ItemKind::ModuleType(Some(ModuleType::Named(path))) => {
                    ItemKind::ModuleType(types.module_type_definition(path))
                }
                _ => return None,
            };
            Some(Item { kind, ..*previous })
        };
        Ok(std::iter::successors(Some(first), next).collect())
    }

    fn constructor_item(&self, resolver: &mut Checker<'_>, name: &Written) -> typing::Result<Item> {
        let constructor = resolver.lookup_constructor(&self.env, name)?;
        let extension = match constructor.tag {
            Tag::Extension(path) => self.types.extension(path),
            Tag::Constant(_) | Tag::Block(_) | Tag::Unboxed => None,
        };
        let Some(extension) = extension else {
            let prefix = if is_in_library_module(constructor.owner) { "Stdlib." } else { "" };
            let owner = Symbol::new(&format!("{prefix}{}", constructor.owner));
            return Ok(self.type_item(owner, constructor.owner));
        };
        let is_exception = extension.extended == Builtin::Exn.path();
        let keyword = if is_exception { Recursion::Not } else { Recursion::First };
        Ok(item(constructor.name, ItemKind::Extension(extension, keyword)))
    }

    /// It says `nonrec` if its body names another type of the same name.
    fn type_item(&self, name: Symbol, path: Path) -> Item {
        let types = &self.types;
        let mut declaration = types
            .declaration(path)
            .map_or_else(|| TypeDecl::opaque(Vec::new(), Span::NONE), Rc::unwrap_or_clone);
        // Only an attribute that someone wrote is shown.
        if path.builtin().is_some() {
            declaration.immediate = Immediacy::Unknown;
        }
        // To OCaml, `Queue` is an alias, whose types equal those of the module behind it.
        if declaration.manifest.is_none() && is_in_library_module(path) {
            declaration.manifest =
                Some(types.generic(Shape::Constr(path, declaration.parameters[..].into())));
        }
        let mut recursion = Recursion::First;
        types.walk(&declaration.types(), |_, shape| {
            if matches!(shape, Shape::Constr(other, _) if *other != path && other.as_ident().is_some_and(|it| it.name == name)) {
                recursion = Recursion::Not;
            }
            true
        });
        item(name, ItemKind::Type(Rc::new(declaration), recursion))
    }
}

fn item(name: Symbol, kind: ItemKind) -> Item {
    Item { ident: Ident::new(name), kind, span: Span::NONE }
}

fn is_in_library_module(path: Path) -> bool {
    path.mentions(&|ident| ident.is_library() && ident.name != "Stdlib")
}
