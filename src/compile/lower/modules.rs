//! Structures are blocks, functors are functions, and a signature is a reshuffling of fields.
//!
//! A library module has no block until one is asked for: its items are loaded one by one, and
//! `Set.Make (String)` loads only `String.compare`. An alias of one is never read, since its uses
//! go straight to the library, so its slot holds `()`.

use super::{LibraryItem, Lowering, Prelude, Rest, Storage, field, operate, tuple, unavailable};
use crate::compile::ir::{Constant, Operation, Predefined, Term, Variable};
use crate::control::descend;
use crate::text::{Span, Symbol};
use crate::types::{
    Heading, Ident, Item, ModuleType, Namespace, Path, PathKind, predefined_exception,
};
use crate::typing::tree::{
    Coercion, Expr, Extension, ModuleExpr, ModuleExprKind, Slot, StructureItem,
};

impl<'a> Lowering<'a> {
    pub(super) fn structure_item(
        &mut self,
        item: &StructureItem,
        storage: Storage,
        rest: Rest<'_, 'a>,
    ) -> Term {
        match item {
            StructureItem::Eval(expr) => Term::sequence(self.expr(expr), rest(self)),
            StructureItem::Let { rec_flag, bindings } => {
                self.bindings(*rec_flag, bindings, storage, rest)
            }
            StructureItem::Classes(group) => self.classes(group, storage, rest),
            StructureItem::Extension(extension) => {
                let constructor = self.new_extension(extension);
                self.define(extension.ident, constructor, storage, rest)
            }
            StructureItem::Module(None, module) => {
                Term::sequence(self.anonymous_module(module, storage), rest(self))
            }
            // Every use of such an alias goes straight to the library.
            StructureItem::Module(Some(ident), _) if self.in_library((*ident).into()).is_some() => {
                rest(self)
            }
            StructureItem::Module(Some(ident), module) => {
                let module = self.named_module(ident.name, module, storage);
                self.define(*ident, module, storage, rest)
            }
            StructureItem::RecursiveModules(group) => self.recursive_modules(group, storage, rest),
            StructureItem::Include(signature, module) => {
                let mut prelude = Prelude::default();
                let module = prelude.evaluate(self.anonymous_module(module, storage));
                let idents: Vec<_> = slots(signature).map(|item| item.ident).collect();
                for (&ident, index) in idents.iter().zip(0..) {
                    self.locals
                        .insert(ident, prelude.evaluate(field(Term::Variable(module), index)));
                }
                prelude.before(self.store(&idents, storage, rest))
            }
        }
    }

    /// `let module`, `let exception` and `let open`.
    pub(super) fn local_item(&mut self, item: &StructureItem, body: &Expr) -> Term {
        let outer = self.prefix.take();
        let term = self.structure_item(item, Storage::Local, &mut |this| this.expr(body));
        self.prefix = outer;
        term
    }

    /// Moves names from their locals to where they are to be kept.
    pub(super) fn store(&mut self, idents: &[Ident], storage: Storage, rest: Rest<'_, 'a>) -> Term {
        match idents.split_first() {
            Some((&ident, others)) if storage == Storage::Global => descend(|| {
                self.define(ident, self.read(ident), storage, &mut |this| {
                    this.store(others, storage, rest)
                })
            }),
            _ => rest(self),
        }
    }

    pub(super) fn module_expr(&mut self, module: &ModuleExpr, storage: Storage) -> Term {
        descend(|| match &module.kind {
            ModuleExprKind::Path(path) => self.module_at(*path),
            ModuleExprKind::Structure(structure) => {
                self.structure_items(&structure.items, storage, &mut |this| {
                    tuple(slots(&structure.signature).map(|item| this.defined(item)).collect())
                })
            }
            ModuleExprKind::Unpack(expr) => self.expr(expr),
            ModuleExprKind::Functor(parameter, body) => self.functor(*parameter, body),
            ModuleExprKind::Apply(functor, argument) => {
                let argument =
                    argument.as_ref().map_or(Term::UNIT, |it| self.anonymous_module(it, storage));
                Term::apply(self.anonymous_module(functor, storage), vec![argument])
            }
            ModuleExprKind::Coerce(inner, coercion) => match inner.kind {
                ModuleExprKind::Path(path) => self.coerce_path(path, coercion),
                _ => {
                    let inner = self.module_expr(inner, storage);
                    self.coerce(inner, coercion)
                }
            },
        })
    }

    /// A value, an extension constructor or a module, in the module at a path.
    pub(super) fn member(&mut self, module: Path, namespace: Namespace, name: Symbol) -> Term {
        let module = self.in_library(module).unwrap_or(module);
        if let Some(unit) = library_unit(module) {
            return self.library_item(LibraryItem { unit, namespace, name });
        }
        match self.types.components(module).and_then(|it| it.slot(namespace, name)) {
            Some(index) => field(descend(|| self.module_at(module)), index),
            None => unavailable(module.dot(name)),
        }
    }

    pub(super) fn extension_at(&mut self, path: Path) -> Term {
        match path.kind() {
            PathKind::Ident(ident) => match predefined_exception(ident) {
                Some(index) => Term::Constant(Constant::Exception(Predefined::ALL[index].0)),
                None => self.read(ident),
            },
            PathKind::Dot(module, name) => self.member(module, Namespace::Constructor, name),
            _ => unavailable(path),
        }
    }

    fn structure_items(
        &mut self,
        items: &[StructureItem],
        storage: Storage,
        rest: Rest<'_, 'a>,
    ) -> Term {
        let Some((first, others)) = items.split_first() else { return rest(self) };
        let others = &mut |this: &mut Self| this.structure_items(others, storage, rest);
        descend(|| self.structure_item(first, storage, others))
    }

    /// What a structure holds for an alias of the module at `path`.
    pub(super) fn alias_slot(&mut self, path: Path) -> Term {
        if self.in_library(path).is_some() { Term::UNIT } else { self.module_at(path) }
    }

    /// What a structure that is being built has bound for an item of its signature.
    fn defined(&mut self, item: &Item) -> Term {
        match item.namespace() {
            Namespace::Module if self.in_library(item.ident.into()).is_some() => Term::UNIT,
            _ => self.read(item.ident),
        }
    }

    fn new_extension(&mut self, extension: &Extension) -> Term {
        match extension.rebinds {
            Some(path) => self.extension_at(path),
            None => {
                let name = format!(
                    "{}{}",
                    self.prefix.as_deref().unwrap_or_default(),
                    extension.ident.name
                );
                operate(Operation::NewException, [Term::string(name)])
            }
        }
    }

    pub(super) fn named_module(
        &mut self,
        name: Symbol,
        module: &ModuleExpr,
        storage: Storage,
    ) -> Term {
        let prefix = self.prefix.as_ref().map(|outer| format!("{outer}{name}."));
        self.inside(name, |this| this.module_called(prefix, module, storage))
    }

    pub(super) fn anonymous_module(&mut self, module: &ModuleExpr, storage: Storage) -> Term {
        self.module_called(None, module, storage)
    }

    fn module_called(
        &mut self,
        prefix: Option<String>,
        module: &ModuleExpr,
        storage: Storage,
    ) -> Term {
        let outer = std::mem::replace(&mut self.prefix, prefix);
        let term = self.module_expr(module, storage);
        self.prefix = outer;
        term
    }

    fn functor(&mut self, parameter: Option<Ident>, body: &ModuleExpr) -> Term {
        let variable = parameter.map_or_else(Variable::fresh, |ident| self.new_local(ident));
        let functor = self.prefix.as_deref().and_then(|prefix| prefix.strip_suffix('.'));
        let prefix = functor.zip(parameter).map(|(functor, it)| format!("{functor}({}).", it.name));
        Term::function(vec![variable], self.module_called(prefix, body, Storage::Local))
    }

    /// The path of the library's module that `path` is, through any aliases.
    fn in_library(&self, path: Path) -> Option<Path> {
        let path = self.types.normalize_module(path);
        let mut root = path;
        while let PathKind::Dot(parent, _) = root.kind() {
            root = parent;
        }
        library_unit(root).map(|_| path)
    }

    fn module_at(&mut self, path: Path) -> Term {
        if self.types.is_unit(path) {
            self.units.push(path);
            return Term::Global(self.globals.unit(path, self.heap));
        }
        let path = self.in_library(path).unwrap_or(path);
        match path.kind() {
            PathKind::Ident(unit) if unit.is_library() => {
                let items = self.unit_slots(path);
                tuple(
                    items
                        .iter()
                        .map(|item| self.unit_field(path, item, &Coercion::Identity))
                        .collect(),
                )
            }
            PathKind::Ident(ident) => self.read(ident),
            PathKind::Dot(parent, name) => self.member(parent, Namespace::Module, name),
            _ => unavailable(path),
        }
    }

    fn unit_slots(&self, unit: Path) -> Vec<Heading> {
        let components = self.types.components(unit);
        components
            .iter()
            .flat_map(|it| it.headings.iter())
            .filter(|it| it.has_slot)
            .cloned()
            .collect()
    }

    fn unit_field(&mut self, unit: Path, item: &Heading, coercion: &Coercion) -> Term {
        match item.namespace {
            Namespace::Module => match self.types.module_type(unit.dot(item.name)) {
                Some(ModuleType::Alias(_)) => Term::UNIT,
                _ => self.coerce_path(unit.dot(item.name), coercion),
            },
            namespace => self.member(unit, namespace, item.name),
        }
    }

    fn coerce_path(&mut self, path: Path, coercion: &Coercion) -> Term {
        let unit = self.in_library(path).filter(|&path| library_unit(path).is_some());
        if let (Some(unit), Coercion::Structure(wanted)) = (unit, coercion) {
            let items = self.unit_slots(unit);
            return self.reshuffle(wanted, |this, index, coercion| {
                this.unit_field(unit, &items[index as usize], coercion)
            });
        }
        let module = self.module_at(path);
        self.coerce(module, coercion)
    }

    fn coerce(&mut self, module: Term, coercion: &Coercion) -> Term {
        let source = Variable::fresh();
        let coerced = match coercion {
            Coercion::Identity => return module,
            Coercion::Structure(wanted) => self.reshuffle(wanted, |this, index, coercion| {
                descend(|| this.coerce(field(Term::Variable(source), index), coercion))
            }),
            Coercion::Functor { argument, result } => descend(|| {
                let parameter = Variable::fresh();
                let argument = self.coerce(Term::Variable(parameter), argument);
                let applied = Term::apply(Term::Variable(source), vec![argument]);
                Term::function(vec![parameter], self.coerce(applied, result))
            }),
        };
        Term::bind(source, module, coerced)
    }

    fn reshuffle(
        &mut self,
        wanted: &[Slot],
        mut fetch: impl FnMut(&mut Self, u32, &Coercion) -> Term,
    ) -> Term {
        let fields = wanted.iter().map(|slot| match slot {
            Slot::Field(index, coercion) => fetch(self, *index, coercion),
            Slot::Alias(path, coercion) => self.coerce_path(*path, coercion),
            Slot::Primitive(primitive, ty) => self.primitive_value(*primitive, *ty, Span::NONE),
        });
        tuple(fields.collect())
    }
}

fn slots(signature: &[Item]) -> impl Iterator<Item = &Item> {
    signature.iter().filter(|item| item.has_slot())
}

fn library_unit(path: Path) -> Option<Symbol> {
    path.as_ident().filter(|ident| ident.is_library()).map(|ident| ident.name)
}
