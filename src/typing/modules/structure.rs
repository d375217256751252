//! Structures: a phrase of the toplevel, a file, or `struct … end`.

use super::Error::{CannotAlias, NotAStructure};
use super::exports::Exports;
use super::expression::Context;
use super::strengthen::unfold;
use crate::control::interrupt;
use crate::syntax::ast::{self, Container, LongName, ModuleExprKind, StructureItemKind};
use crate::text::{Span, Spanned};
use crate::types::{
    Ident, Item, ItemKind, Level, ModuleType, Namespace, Recursion, Signature, Subst,
};
use crate::typing::tree::{ModuleExpr, Structure, StructureItem};
use crate::typing::usage::Watched;
use crate::typing::{Checker, Env, Error, ErrorKind, Result};

/// A structure as far as it has been checked.
struct Builder {
    context: Context,
    opened: Opened,
    items: Vec<StructureItem>,
    exports: Exports,
}

/// What becomes of the items that `open struct … end` brings in.
#[derive(Clone, Copy)]
enum Opened {
    /// They are left out of the structure's signature.
    Hidden,
    /// They stay in it, since the toplevel shows them among a phrase's definitions.
    Shown,
}

impl Checker<'_> {
    /// A phrase of the toplevel. Adds what it defines to `env`.
    pub fn structure(
        &mut self,
        env: &mut Env,
        written: &[ast::StructureItem],
    ) -> Result<Structure> {
        let structure = self.structure_items(env, written, Context::OUTERMOST, Opened::Shown)?;
        structure.signature.iter().try_for_each(|item| self.check_aliases(env, item))?;
        self.export_all(&ModuleType::Signature(structure.signature.clone()));
        self.excuse_opens(env);
        Ok(structure)
    }

    /// The contents of a file.
    pub fn implementation(
        &mut self,
        env: &Env,
        written: &[ast::StructureItem],
    ) -> Result<Structure> {
        self.nested_structure(env, written, Context::OUTERMOST)
    }

    /// `let module M = m in`: adds the module to `env`, in a new scope.
    pub(in crate::typing) fn local_module(
        &mut self,
        env: &mut Env,
        name: &ast::ModuleName,
        module: &ast::ModuleExpr,
    ) -> Result<StructureItem> {
        let (made, defined) =
            self.module_binding(env, name, module, Context::OUTERMOST, name.span)?;
        defined.inspect(|item| self.declared(Watched::Module, item.id(), &[]));
        Ok(made)
    }

    /// `let open m in`: opens the module in `env`. A path needs no item.
    pub(in crate::typing) fn local_open(
        &mut self,
        env: &mut Env,
        open: &ast::Open<ast::ModuleExpr>,
    ) -> Result<Option<StructureItem>> {
        Ok(self
            .open(env, open, Context::OUTERMOST)?
            .map(|(items, module)| StructureItem::Include(items, module)))
    }

    pub(super) fn nested_structure(
        &mut self,
        env: &Env,
        written: &[ast::StructureItem],
        context: Context,
    ) -> Result<Structure> {
        self.with_attributes(&[], |this| {
            this.structure_items(&mut env.clone(), written, context, Opened::Hidden)
        })
    }

    pub(in crate::typing) fn open_path<M>(
        &mut self,
        env: &mut Env,
        name: &Spanned<LongName>,
        written: &ast::Open<M>,
    ) -> Result<()> {
        let path =
            self.with_attributes(&written.attributes, |this| this.lookup_module(env, name))?;
        let components = self.types.components(path).ok_or_else(|| {
            Error::new(name.span, env, NotAStructure(unfold(self.types, &self.declared_type(path))))
        })?;
        self.with_settings_of(&written.attributes, |this| {
            this.open_components(env, &components, written)
        });
        if self.types.normalize_module(path) == Ident::library("Stdlib".into()).into() {
            self.uncover_library(env);
        }
        Ok(())
    }

    /// The library's modules are parts of `Stdlib`, so opening it hides any others of their names.
    fn uncover_library(&self, env: &mut Env) {
        for name in self.library.module_names() {
            if env.path(Namespace::Module, name).is_some()
                && self.library.load(self.types, name).is_ok()
            {
                env.bind(Namespace::Module, name, Ident::library(name).into());
            }
        }
    }

    /// Adds the items to `env` under new identifiers.
    pub(super) fn adopt(&self, env: &mut Env, items: &[Item]) -> Signature {
        let items = Subst::default().signature(self.types, items, self.types.new_scope());
        items.iter().for_each(|item| env.add_item(self.types, item));
        items
    }

    fn structure_items(
        &mut self,
        env: &mut Env,
        written: &[ast::StructureItem],
        context: Context,
        opened: Opened,
    ) -> Result<Structure> {
        let mut builder =
            Builder { context, opened, items: Vec::new(), exports: Exports::default() };
        self.log_structure(written);
        for item in written {
            interrupt::poll();
            for item in [item].into_iter().chain(&self.derived_definitions(env, item)?) {
                for defined in self.structure_item(env, item, &mut builder)? {
                    context.anchor.inspect(|&anchor| self.anchor(&defined, anchor));
                    builder.exports.define(env, defined)?;
                }
            }
            self.log_item(item.span);
        }
        Ok(Structure { items: builder.items, signature: builder.exports.finish(self.types, env)? })
    }

    /// Returns what the item itself defines.
    fn structure_item(
        &mut self,
        env: &mut Env,
        written: &ast::StructureItem,
        builder: &mut Builder,
    ) -> Result<Vec<Item>> {
        let Builder { context, items, exports, .. } = builder;
        match &written.kind {
            StructureItemKind::Eval(expression, attributes) => {
                items.push(StructureItem::Eval(self.with_attributes(attributes, |this| {
                    this.toplevel_expression(env, expression)
                })?));
            }
            StructureItemKind::Let { rec_flag, bindings } => {
                let (bindings, values) = self.toplevel_let(env, *rec_flag, bindings)?;
                items.push(StructureItem::Let { rec_flag: *rec_flag, bindings });
                return Ok(values);
            }
            StructureItemKind::External(description) => {
                return Ok(vec![self.external(env, description)?]);
            }
            StructureItemKind::Type { rec_flag, declarations } => {
                return self.type_declarations(env, *rec_flag, declarations);
            }
            StructureItemKind::TypeExtension(extension) => {
                let (defined, made): (Vec<_>, Vec<_>) =
                    self.type_extension(env, extension, Container::Structure)?.into_iter().unzip();
                items.extend(made.into_iter().map(StructureItem::Extension));
                return Ok(defined);
            }
            StructureItemKind::Exception(exception) => {
                let (defined, made) = self.exception(env, exception)?;
                items.push(StructureItem::Extension(made));
                return Ok(vec![defined]);
            }
            StructureItemKind::Module { name, module, attributes } => {
                let (made, defined) = self.with_attributes(attributes, |this| {
                    this.module_binding(env, name, module, *context, written.span)
                })?;
                items.push(made);
                defined.iter().for_each(|it| self.declared(Watched::Module, it.id(), attributes));
                return Ok(Vec::from_iter(defined));
            }
            StructureItemKind::RecursiveModules(group) => {
                let (made, defined) = self.recursive_modules(env, group, *context)?;
                items.push(made);
                return Ok(defined);
            }
            StructureItemKind::Extension(node) => {
                return Err(Error::new(node.name.span, env, ErrorKind::Extension(node.clone())));
            }
            StructureItemKind::ModuleType(declaration) => {
                return Ok(vec![self.module_type_declaration(env, declaration)?]);
            }
            StructureItemKind::Class(written) => {
                let (defined, classes) = self.classes(env, written)?;
                exports.define_classes(env, defined, written)?;
                items.extend((!classes.is_empty()).then_some(StructureItem::Classes(classes)));
            }
            StructureItemKind::Open(open) => {
                if let Some((opened, module)) = self.open(env, open, *context)? {
                    match builder.opened {
                        Opened::Shown => exports.include(env, &opened, open.span)?,
                        Opened::Hidden => exports.open(&opened, open.span),
                    }
                    items.push(StructureItem::Include(opened, module));
                }
            }
            StructureItemKind::Include(module) => {
                let (included, module) = self.contents(env, module, *context)?;
                exports.include(env, &included, written.span)?;
                items.push(StructureItem::Include(included, module));
            }
            StructureItemKind::Attribute(attribute) => self.obey(attribute),
        }
        Ok(Vec::new())
    }

    fn module_binding(
        &mut self,
        env: &mut Env,
        name: &ast::ModuleName,
        written: &ast::ModuleExpr,
        context: Context,
        span: Span,
    ) -> Result<(StructureItem, Option<Item>)> {
        let outer = self.types.level();
        let scope = self.types.new_scope();
        let anchor = context.anchor.zip(name.value).map(|(outer, name)| outer.dot(name));
        let module =
            self.module_expr(env, written, Context { may_alias: true, anchor, ..context })?;
        self.lower_weak_variables(&module.ty, outer);
        let ident = name.value.map(|name| Ident::scoped(name, scope));
        let item = ident.map(|ident| Item {
            ident,
            kind: ItemKind::Module(module.ty.clone(), Recursion::Not),
            span,
        });
        item.iter().for_each(|item| env.add_item(self.types, item));
        Ok((StructureItem::Module(ident, module), item))
    }

    /// A `:=` may have turned an alias into one that no module could satisfy.
    fn check_aliases(&self, env: &Env, item: &Item) -> Result<()> {
        let mut outcome = Ok(());
        let mut check = |inner: &Item| match inner.kind {
            ItemKind::Module(ModuleType::Alias(path), _) if !self.types.can_alias(path) => {
                outcome = Err(Error::new(item.span, env, CannotAlias(path)));
            }
            _ => {}
        };
        item.module_type().inspect(|ty| ty.for_each_item(&mut check));
        outcome
    }

    /// From outside a module, its weak variables are older than all the types that it declares.
    pub(super) fn lower_weak_variables(&self, ty: &ModuleType, level: Level) {
        ty.for_each_item(&mut |item| {
            if let ItemKind::Value(value) = &item.kind {
                // Lowering fails only for a type constructor that would escape, never for a variable.
                self.types
                    .weak_variables(value.ty)
                    .into_iter()
                    .for_each(|it| drop(self.types.lower(it, level)));
            }
        });
    }

    fn open(
        &mut self,
        env: &mut Env,
        written: &ast::Open<ast::ModuleExpr>,
        context: Context,
    ) -> Result<Option<(Signature, ModuleExpr)>> {
        match &written.module.kind {
            ModuleExprKind::Name(name) => self.open_path(env, name, written).map(|()| None),
            _ => self.with_attributes(&written.attributes, |this| {
                this.contents(env, &written.module, context).map(Some)
            }),
        }
    }

    /// Adds the items of a module to `env`.
    fn contents(
        &mut self,
        env: &mut Env,
        written: &ast::ModuleExpr,
        context: Context,
    ) -> Result<(Signature, ModuleExpr)> {
        let module = self.module_expr(env, written, context.inner())?;
        match unfold(self.types, &module.ty) {
            ModuleType::Signature(items) => Ok((self.adopt(env, &items), module)),
            other => Err(Error::new(written.span, env, NotAStructure(other))),
        }
    }
}
