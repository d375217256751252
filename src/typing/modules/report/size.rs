//! When two module types are too large to show in a message.
//!
//! OCaml prints `...` for a pair that takes more than 500 bytes once marshalled. This estimates
//! that size, from what each part was measured to add in OCaml 5.3. Near the limit the two may
//! disagree, since OCaml's count also depends on its internal numbering and sharing.

use rustc_hash::FxHashSet;

use crate::types::{
    Arguments, FieldDecl, Item, ItemKind, ModuleType, Path, PathKind, Shape, Type, TypeKind, Types,
};

/// OCaml's limit falls near 440 of these units in a new toplevel, and near 400 in a long-used one.
const LIMIT: usize = 430;

const VALUE: usize = 31;
const TYPE: usize = 49;
const CLASS: usize = 260;
const CLASS_TYPE: usize = 200;
const EXCEPTION: usize = 49;
const MODULE: usize = 37;
const CONSTRUCTOR: usize = 35;
const FIELD: usize = 35;
const FUNCTOR: usize = 14;
const NODE: usize = 10;
const CHILD: usize = 2;
const TYPE_NAME: usize = 6;
const VARIABLE_NAME: usize = 9;
/// Inference leaves links between the nodes of a type.
const LINK: usize = 6;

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
            ItemKind::Type(..) if item.has_slot() => CLASS,
            ItemKind::Type(..) if item.class().is_some() => CLASS_TYPE,
            ItemKind::Extension(extension, _) => EXCEPTION + arguments(&extension.arguments),
            ItemKind::Module(..) | ItemKind::ModuleType(_) => MODULE,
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
        // The place of an inferred value is just its name.
        let is_inferred = matches!(item.kind, ItemKind::Value(_))
            && item.span.end - item.span.start <= item.ident.name.len() as u32 + 4;
        let mut seen = FxHashSet::default();
        item.types()
            .into_iter()
            .for_each(|ty| self.ty(ty, if is_inferred { LINK } else { 0 }, &mut seen));
    }

    fn ty(&mut self, ty: Type, link: usize, seen: &mut FxHashSet<Type>) {
        let shape = self.types.shape(ty);
        let is_constant = matches!(&shape, Shape::Constr(_, arguments) if arguments.is_empty());
        if self.bytes > LIMIT || !(seen.insert(self.types.find(ty)) || is_constant) {
            return;
        }
        self.bytes += NODE + link;
        match shape {
            Shape::Var(Some(_)) => self.bytes += VARIABLE_NAME,
            Shape::Constr(path, _) => {
                self.bytes += TYPE_NAME;
                self.path(path);
            }
            _ => {}
        }
        shape.for_each_child(|child| {
            self.bytes += CHILD;
            self.ty(child, link, seen);
        });
    }

    fn path(&mut self, path: Path) {
        if self.paths.insert(path) {
            self.bytes += path.name().len() + 1;
            if let PathKind::Dot(module, _) | PathKind::Apply(module, _) = path.kind() {
                self.path(module);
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
