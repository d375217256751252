//! The `#show` family, `#doc` and `#typeof`.

use std::rc::Rc;

use super::printers::shown;
use crate::syntax::ast::LongName;
use crate::text::{Doc, Span, Spanned, Symbol, doc};
use crate::toplevel::phrase::Step;
use crate::toplevel::store::dotted;
use crate::toplevel::{Description, Host, Toplevel};
use crate::types::print::Printer;
use crate::types::{
    Builtin, Ident, Immediacy, Item, ItemKind, ModuleType, Namespace, Path, Recursion, Shape, Tag,
    TypeDecl,
};
use crate::typing::modules::print;
use crate::typing::{self, Checker};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Value,
    Type,
    Exception,
    Constructor,
    Module,
    ModuleType,
}

const ALL_KINDS: [Kind; 6] =
    [Kind::Value, Kind::Type, Kind::Exception, Kind::Constructor, Kind::Module, Kind::ModuleType];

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

impl Toplevel {
    pub(super) fn show_all(&mut self, name: &Written, host: &mut dyn Host) -> Step {
        self.load_modules_in(name, host)?;
        let items = ALL_KINDS.iter().flat_map(|&kind| self.items(kind, name).unwrap_or_default());
        self.show_items(&items.collect::<Vec<_>>(), host)
    }

    pub(super) fn show_one(&mut self, kind: Kind, name: &Written, host: &mut dyn Host) -> Step {
        self.load_modules_in(name, host)?;
        match self.items(kind, name) {
            Ok(items) => self.show_items(&items, host),
            Err(error) => {
                Err(self.reject(host, error.report(&self.store.types, &self.store.sources)))
            }
        }
    }

    pub(super) fn show_doc(&mut self, name: &Written, host: &mut dyn Host) -> Step {
        let item = self.any_item(name, host)?;
        let Description { signature, summary } = self.describe_item(&item);
        let summary =
            summary.map(|text| doc!("@.@[<hov>{}@]", Doc::join(text.split(' '), doc!("@ "))));
        self.show(host, doc!("{}{}", signature, summary))
    }

    pub(super) fn show_type_of(&mut self, name: &str, host: &mut dyn Host) -> Step {
        let name = dotted(name.trim());
        let item = self.any_item(&name, host)?;
        let mut printer = Printer::new(&self.store.types, &self.env);
        let answer = match item.kind {
            ItemKind::Value(value) => {
                doc!("@[<2>val {} :@ {}@]", shown(&name.value), printer.scheme(value.ty))
            }
            _ => print::item(&mut printer, &item),
        };
        self.show(host, answer)
    }

    /// What `name` means in `namespace`, as the item that would declare it here.
    pub(in crate::toplevel) fn find_item(
        &self,
        namespace: Namespace,
        name: &Written,
    ) -> typing::Result<Item> {
        let (env, types) = (&self.env, &self.store.types);
        let resolver = &mut self.store.resolver();
        let kind = match namespace {
            Namespace::Value => ItemKind::Value(resolver.lookup_value(env, name)?.1),
            Namespace::Type => {
                return Ok(self.type_item(name.value.last(), resolver.lookup_type(env, name)?.0));
            }
            Namespace::Constructor => return self.constructor_item(resolver, name),
            Namespace::Field => {
                let owner = resolver.fields(env, name)?.next().map(|field| field.owner);
                let owner = owner.ok_or_else(|| resolver.unbound(env, namespace, name))?;
                return Ok(self.type_item(owner.name(), owner));
            }
            Namespace::Module => {
                let declared = types.module_type(resolver.lookup_module(env, name)?);
                ItemKind::Module(declared.ok_or_else(|| resolver.unbound(env, namespace, name))?)
            }
            Namespace::ModuleType => ItemKind::ModuleType(
                types.module_type_definition(resolver.lookup_module_type(env, name)?),
            ),
        };
        Ok(item(name.value.last(), kind))
    }

    fn any_item(&mut self, name: &Written, host: &mut dyn Host) -> Step<Item> {
        self.load_modules_in(name, host)?;
        let found = NAMESPACES.iter().find_map(|&namespace| self.find_item(namespace, name).ok());
        found.ok_or_else(|| self.refuse(host, doc!("Unknown element.")))
    }

    /// A module may be named here for the first time, and be in a file.
    fn load_modules_in(&mut self, name: &Written, host: &mut dyn Host) -> Step {
        self.with_files_as_modules(host, |this, host| {
            let module = this.store.resolver().lookup_module(&this.env, name);
            module.err().iter().for_each(|error| _ = this.wants_file_as_module(error, host));
            Ok(())
        })
    }

    fn show_items(&mut self, items: &[Item], host: &mut dyn Host) -> Step {
        if items.is_empty() {
            return Err(self.refuse(host, doc!("Unknown element.")));
        }
        let mut printer = Printer::new(&self.store.types, &self.env);
        let lines =
            Doc::join(items.iter().map(|item| print::outline(&mut printer, item)), doc!("@ "));
        self.show(host, doc!("@[<v>{}@]", lines))
    }

    /// An alias or a module type's name comes with each step to what it stands for.
    fn items(&self, kind: Kind, name: &Written) -> typing::Result<Vec<Item>> {
        let namespace = match kind {
            Kind::Value => Namespace::Value,
            Kind::Type => Namespace::Type,
            Kind::Exception | Kind::Constructor => Namespace::Constructor,
            Kind::Module => Namespace::Module,
            Kind::ModuleType => Namespace::ModuleType,
        };
        let first = self.find_item(namespace, name)?;
        let is_exception = matches!(first.kind, ItemKind::Extension(_, Recursion::Not));
        if is_exception != (kind == Kind::Exception) {
            return Ok(Vec::new());
        }
        let types = &self.store.types;
        let next = |previous: &Item| {
            let kind = match previous.kind {
                ItemKind::Module(ModuleType::Alias(path)) => {
                    ItemKind::Module(types.module_type(path)?)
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
            Tag::Extension(path) => self.store.types.extension(path),
            Tag::Constant(_) | Tag::Block(_) => None,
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
        let types = &self.store.types;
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
