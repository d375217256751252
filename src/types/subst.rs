//! Replacing paths in types and signatures: `t` by `M.t` when a module is seen from outside, a
//! functor's parameter by its argument, a type by what `:=` puts in its place.

use std::rc::Rc;

use rpds::HashTrieMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::instance::SHALLOW;
use super::{
    ExtensionDecl, FunctorParameter, Ident, Item, ItemKind, Level, ModuleType, Object, Package,
    Path, PathKind, Row, Shape, Signature, Type, TypeDecl, Types, ValueDecl,
};
use crate::control::descend;

type PathMap<T> = HashTrieMap<Path, T, archery::RcK, FxBuildHasher>;

/// Cheap to clone. `M.t` may be a type and `M.S` a module type as well as a module, so each has
/// its own map.
#[derive(Clone, Default)]
pub struct Subst {
    types: PathMap<Replacement>,
    /// Extension constructors too.
    modules: PathMap<Path>,
    module_types: PathMap<ModuleType>,
}

/// What a type constructor is replaced by.
#[derive(Clone, Debug)]
pub enum Replacement {
    Path(Path),
    Function { parameters: Vec<Type>, body: Type },
}

impl Replacement {
    /// What an abbreviation stands for. One with constraints must be a mere renaming.
    pub fn of(types: &Types, declaration: &TypeDecl) -> Option<Replacement> {
        let (parameters, body) = (&declaration.parameters, declaration.manifest?);
        match types.shape(body) {
            Shape::Constr(path, arguments)
                if arguments
                    .iter()
                    .map(|&it| types.find(it))
                    .eq(parameters.iter().map(|&it| types.find(it))) =>
            {
                Some(Replacement::Path(path))
            }
            _ => (types.are_distinct_variables(parameters))
                .then(|| Replacement::Function { parameters: parameters.clone(), body }),
        }
    }
}

impl FunctorParameter {
    /// The `result` of the functor, when it is applied to the module at `argument`.
    pub fn applied(&self, types: &Types, result: &ModuleType, argument: Path) -> ModuleType {
        let Some(ident) = self.ident else { return result.clone() };
        let mut subst = Subst::default();
        subst.add_module(ident.into(), argument);
        subst.module_type(types, result, argument.scope())
    }
}

#[derive(Default)]
struct Copies {
    made: FxHashMap<Type, Type>,
    /// Originals, and their copies that have no shape yet.
    postponed: Vec<(Type, Type)>,
}

impl Subst {
    pub fn add_type(&mut self, from: Path, to: Replacement) {
        self.types.insert_mut(from, to);
    }

    pub fn add_module(&mut self, from: Path, to: Path) {
        self.modules.insert_mut(from, to);
    }

    pub fn add_module_type(&mut self, from: Path, to: ModuleType) {
        self.module_types.insert_mut(from, to);
    }

    /// Replaces whatever `item` binds by `to`.
    pub fn add_item(&mut self, item: &Item, to: impl FnOnce() -> Path) {
        match item.kind {
            ItemKind::Value(_) | ItemKind::Extension(..) => {}
            ItemKind::Type(..) => self.add_type(item.ident.into(), Replacement::Path(to())),
            ItemKind::Module(..) => self.add_module(item.ident.into(), to()),
            ItemKind::ModuleType(_) => {
                self.add_module_type(item.ident.into(), ModuleType::Named(to()));
            }
        }
    }

    pub fn module_path(&self, path: Path) -> Path {
        self.modules.get(&path).copied().unwrap_or_else(|| self.prefix(path))
    }

    /// A type that is replaced by a function has no path, and keeps its own.
    pub fn type_path(&self, path: Path) -> Path {
        match self.types.get(&path) {
            Some(Replacement::Path(path)) => *path,
            _ => self.prefix(path),
        }
    }

    fn prefix(&self, path: Path) -> Path {
        let kind = match path.kind() {
            PathKind::Ident(_) => return path,
            PathKind::Dot(module, name) => PathKind::Dot(self.module_path(module), name),
            PathKind::Apply(functor, argument) => {
                PathKind::Apply(self.module_path(functor), self.module_path(argument))
            }
            PathKind::Inline(owner, name) => PathKind::Inline(self.type_path(owner), name),
            PathKind::Payload(constructor) => PathKind::Payload(self.prefix(constructor)),
        };
        if kind == path.kind() { path } else { Path::new(kind) }
    }

    pub fn ty(&self, types: &Types, ty: Type) -> Type {
        self.copy(types, ty, &mut Copies::default())
    }

    pub fn type_decl(&self, types: &Types, declaration: &TypeDecl) -> TypeDecl {
        let mut copies = Copies::default();
        declaration.map(|ty| self.copy(types, ty, &mut copies))
    }

    pub fn extension(&self, types: &Types, extension: &ExtensionDecl) -> ExtensionDecl {
        let mut copies = Copies::default();
        let extended = self.type_path(extension.extended);
        ExtensionDecl { extended, ..extension.map(|ty| self.copy(types, ty, &mut copies)) }
    }

    /// Every identifier bound inside the result is new, and has the given scope. No identifier
    /// is ever given two meanings, which is why [`Types`] can keep one table of them all.
    pub fn module_type(&self, types: &Types, ty: &ModuleType, scope: Level) -> ModuleType {
        descend(|| match ty {
            ModuleType::Named(path) => (self.module_types.get(path).cloned())
                .unwrap_or_else(|| ModuleType::Named(self.prefix(*path))),
            ModuleType::Alias(path) => ModuleType::Alias(self.module_path(*path)),
            ModuleType::Signature(items) => {
                ModuleType::Signature(self.signature(types, items, scope))
            }
            ModuleType::Functor(parameter, result) => {
                let mut inner = self.clone();
                let parameter = parameter.as_ref().map(|parameter| {
                    let ident = parameter.ident.map(|old| {
                        let new = Ident::scoped(old.name, scope);
                        inner.add_module(old.into(), new.into());
                        new
                    });
                    let ty = self.module_type(types, &parameter.ty, scope);
                    Rc::new(FunctorParameter { ident, ty })
                });
                ModuleType::Functor(parameter, Rc::new(inner.module_type(types, result, scope)))
            }
        })
    }

    /// Renames what the signature binds, as [`Subst::module_type`] does.
    pub fn signature(&self, types: &Types, items: &[Item], scope: Level) -> Signature {
        let mut inner = self.clone();
        let rename = |item: &Item| {
            let ident = Ident::scoped(item.ident.name, scope);
            inner.add_item(item, || ident.into());
            ident
        };
        let idents: Vec<Ident> = items.iter().map(rename).collect();
        let renamed = |(item, ident)| Item { ident, ..inner.item(types, item, scope) };
        items.iter().zip(idents).map(renamed).collect()
    }

    /// The item keeps its own identifier.
    pub fn item(&self, types: &Types, item: &Item, scope: Level) -> Item {
        let kind = match &item.kind {
            ItemKind::Value(value) => {
                ItemKind::Value(ValueDecl { ty: self.ty(types, value.ty), ..*value })
            }
            ItemKind::Type(declaration, recursion) => {
                ItemKind::Type(Rc::new(self.type_decl(types, declaration)), *recursion)
            }
            ItemKind::Extension(extension, recursion) => {
                ItemKind::Extension(Rc::new(self.extension(types, extension)), *recursion)
            }
            ItemKind::Module(ty, recursion) => {
                ItemKind::Module(self.module_type(types, ty, scope), *recursion)
            }
            ItemKind::ModuleType(ty) => {
                ItemKind::ModuleType(ty.as_ref().map(|ty| self.module_type(types, ty, scope)))
            }
        };
        Item { kind, ..*item }
    }

    /// Variables are shared with the original, so a weak one stays the same variable.
    fn copy(&self, types: &Types, ty: Type, copies: &mut Copies) -> Type {
        let copy = self.copy_at(types, ty, copies, 0);
        while let Some((original, copy)) = copies.postponed.pop() {
            self.fill(types, original, copy, copies, 0);
        }
        copy
    }

    fn copy_at(&self, types: &Types, ty: Type, copies: &mut Copies, depth: usize) -> Type {
        let node = types.node(ty);
        let is_weak_row = node.shape.is_variable() && !types.is_generic(ty);
        if is_weak_row || matches!(node.shape, Shape::Var(_) | Shape::Universal(_)) {
            return ty;
        }
        if let Some(&copy) = copies.made.get(&node.id) {
            return copy;
        }
        let copy = types.make_at(node.level, Shape::Var(None));
        copies.made.insert(node.id, copy);
        match depth {
            SHALLOW => copies.postponed.push((ty, copy)),
            _ => self.fill(types, ty, copy, copies, depth + 1),
        }
        copy
    }

    /// The name of a variant or an object type is lost if that type is replaced by a function.
    fn row_name(&self, name: Option<(Path, Rc<[Type]>)>) -> Option<(Path, Rc<[Type]>)> {
        name.filter(|(path, _)| !matches!(self.types.get(path), Some(Replacement::Function { .. })))
            .map(|(path, arguments)| (self.type_path(path), arguments))
    }

    fn fill(&self, types: &Types, original: Type, copy: Type, copies: &mut Copies, depth: usize) {
        let node = types.node(original);
        match descend(|| node.shape.map(|child| self.copy_at(types, child, copies, depth))) {
            Shape::Constr(path, arguments) => {
                let applied = match self.types.get(&path) {
                    Some(Replacement::Function { parameters, body }) => {
                        types.at_level(node.level, || types.apply(parameters, *body, &arguments))
                    }
                    _ => None,
                };
                match applied {
                    Some(applied) => types.link(copy, applied),
                    None => types.set_shape(copy, Shape::Constr(self.type_path(path), arguments)),
                }
            }
            Shape::Variant(row) => {
                let name = self.row_name(row.name.clone());
                types.set_shape(copy, Shape::Variant(Rc::new(Row { name, ..(*row).clone() })));
            }
            Shape::Object(object) => {
                let name = self.row_name(object.name.clone());
                types.set_shape(copy, Object { name, ..(*object).clone() }.into());
            }
            Shape::Package(package) => {
                // No package type is of a module type that `:=` replaces by one without a name.
                let path = match self.module_type(types, &ModuleType::Named(package.path), 0) {
                    ModuleType::Named(path) => path,
                    _ => package.path,
                };
                types.set_shape(
                    copy,
                    Shape::Package(Rc::new(Package { path, ..(*package).clone() })),
                );
            }
            shape => types.set_shape(copy, shape),
        }
    }
}
