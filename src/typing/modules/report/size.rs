//! When two module types are too large to show in a message.
//!
//! OCaml prints `...` for a pair that takes more than 500 bytes once marshalled. This estimates
//! that size, from what each part was measured to add in OCaml 5.3. Near the limit the two may
//! disagree, since OCaml's count also depends on its internal numbering and sharing.

use rustc_hash::FxHashSet;

use crate::types::{
    Arguments, FieldDecl, Item, ItemKind, ModuleType, Path, PathKind, Shape, TypeKind, Types,
};

const LIMIT: usize = 455;

const VALUE: usize = 32;
const TYPE: usize = 48;
const EXCEPTION: usize = 49;
const MODULE: usize = 39;
const CONSTRUCTOR: usize = 34;
const FIELD: usize = 32;
const FUNCTOR: usize = 12;
const NODE: usize = 9;
const CHILD: usize = 1;
const NAMED_NODE: usize = 7;
const IDENT: usize = 5;

pub fn is_large(types: &Types, pair: &[ModuleType]) -> bool {
    let mut estimate = Estimate { types, bytes: 0, paths: FxHashSet::default() };
    for ty in pair {
        estimate.head(ty);
        ty.for_each_item(&mut |item| estimate.item(item));
    }
    estimate.bytes > LIMIT
}

struct Estimate<'t> {
    types: &'t Types,
    bytes: usize,
    /// A path costs little after its first mention.
    paths: FxHashSet<Path>,
}

impl Estimate<'_> {
    fn head(&mut self, mut ty: &ModuleType) {
        while let ModuleType::Functor(_, result) = ty {
            self.bytes += FUNCTOR;
            ty = result;
        }
        if let ModuleType::Named(path) | ModuleType::Alias(path) = ty {
            self.path(*path);
        }
    }

    fn item(&mut self, item: &Item) {
        if self.bytes > LIMIT {
            return;
        }
        self.paths.insert(item.ident.into());
        item.module_type().inspect(|ty| self.head(ty));
        self.bytes += item.ident.name.len();
        self.bytes += match &item.kind {
            ItemKind::Value(_) => VALUE,
            ItemKind::Extension(extension, _) => EXCEPTION + arguments(&extension.arguments),
            ItemKind::Module(_) | ItemKind::ModuleType(_) => MODULE,
            ItemKind::Type(declaration, _) => match &declaration.kind {
                TypeKind::Abstract | TypeKind::Extensible => TYPE,
                TypeKind::Record(all) => TYPE + fields(all),
                TypeKind::Variant(all) => {
                    TYPE + all
                        .iter()
                        .map(|it| CONSTRUCTOR + it.name.len() + arguments(&it.arguments))
                        .sum::<usize>()
                }
            },
        };
        let types = self.types;
        types.walk(&item.types(), |_, shape| {
            self.bytes += NODE;
            shape.for_each_child(|_| self.bytes += CHILD);
            if let Shape::Constr(path, _) = shape {
                self.bytes += NAMED_NODE;
                self.path(*path);
            }
            self.bytes <= LIMIT
        });
    }

    fn path(&mut self, path: Path) {
        if self.paths.insert(path) {
            self.bytes += path.name().len();
            match path.kind() {
                PathKind::Dot(module, _) | PathKind::Apply(module, _) => self.path(module),
                _ => self.bytes += IDENT,
            }
        }
    }
}

fn arguments(arguments: &Arguments) -> usize {
    match arguments {
        Arguments::Tuple(parts) => parts.len() * CHILD,
        Arguments::Record(all) => fields(all),
    }
}

fn fields(fields: &[FieldDecl]) -> usize {
    fields.iter().map(|field| FIELD + field.name.len()).sum()
}
