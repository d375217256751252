//! Recursive modules (Leroy, *A Proposal for Recursive Modules in Objective Caml*, 2003).
//!
//! The declared module types may mention each other, so they are first read in [`outline`], where
//! every type is abstract, and then in full. The bodies are checked against those. A body's own
//! `t` and the declared `A.t` are one type, which [`Checker::anchor`] tells the checker. At run
//! time, a module that holds only functions can be used before it exists: see [`order`].

mod order;
mod outline;

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Error::{NotIncluded, Recursive};
use super::expression::Context;
use super::inclusion::{Fault, Inclusion, Inequality, Mismatch, Symptom};
use super::strengthen::strengthen_in_full;
use crate::control::descend;
use crate::syntax::ast::{self, ModuleBinding, ModuleDeclaration, ModuleExprKind as Written};
use crate::text::{Span, Symbol};
use crate::types::{
    DeclarationId, Ident, Item, ItemKind, ModuleType, Namespace, Path, Recursion, Shape, Subst,
    Type, TypeDecl, Types,
};
use crate::typing::declarations::check_abbreviations;
use crate::typing::declarations::inclusion::TypeMismatch;
use crate::typing::tree::{ModuleExpr, ModuleExprKind, StructureItem};
use crate::typing::usage::Watched;
use crate::typing::{Checker, Env, Error, Result, WarningSettings};

pub use order::Unsafe;

/// More types than any group of modules declares. Functors that apply each other have no end.
const MOST_TYPES: usize = 10_000;

pub enum RecursiveError {
    NoModuleType,
    /// A module type of the group needs to look inside one of its modules.
    IllegalReference,
    /// A body lacks an item that is declared, or a type has another arity.
    OtherOutline(Mismatch),
    /// Each module needs the next before it can be evaluated, and the last needs the first.
    Cycle(Vec<(Symbol, Unsafe)>),
}

/// One module of a group, as far as its type goes.
struct Declared<'w> {
    ident: Ident,
    is_named: bool,
    written: &'w ast::ModuleType,
    attributes: &'w [ast::Attribute],
    span: Span,
}

impl Checker<'_> {
    /// `module rec A : S and B : T` in a signature. Adds the modules to `env`.
    pub(super) fn recursive_declarations(
        &mut self,
        env: &mut Env,
        written: &[ModuleDeclaration],
    ) -> Result<Vec<Item>> {
        let scope = self.types.new_scope();
        let declare = |it| {
            let &ModuleDeclaration { name, ref module_type, ref attributes, span } = it;
            Declared::new(name, scope, module_type, attributes, span)
        };
        let group: Vec<Declared> = written.iter().map(declare).collect();
        let module_types = self.recursive_types(env, &group)?;
        Ok(items(&group, &module_types))
    }

    /// `module rec A : S = a and B : T = b`. Adds the modules to `env`.
    pub(super) fn recursive_modules(
        &mut self,
        env: &mut Env,
        written: &[ModuleBinding],
        context: Context,
    ) -> Result<(StructureItem, Vec<Item>)> {
        let (types, outer) = (self.types, self.types.level());
        let scope = types.new_scope();
        let (mut group, mut bodies) = (Vec::new(), Vec::new());
        for ModuleBinding { name, module, attributes, span } in written {
            let Written::Constraint(body, module_type) = &module.kind else {
                return Err(Error::new(module.span, env, Recursive(RecursiveError::NoModuleType)));
            };
            group.push(Declared::new(*name, scope, module_type, attributes, *span));
            bodies.push(&**body);
        }
        let declared = self.recursive_types(env, &group)?;
        // Such a module can be its own definition, so its signature must promise no primitive that
        // a structure could not.
        declared.iter().try_for_each(|ty| self.check_externals(env, ty))?;
        let mut modules = Vec::new();
        for (member, body) in group.iter().zip(bodies) {
            let context = Context { anchor: Some(member.ident.into()), ..context.inner() };
            modules.push(
                self.with_attributes(member.attributes, |it| it.module_expr(env, body, context))?,
            );
        }
        modules.iter().for_each(|module| self.lower_weak_variables(&module.ty, outer));
        let modules = self.coerce_group(env, &group, modules, &declared)?;
        let idents: Vec<Ident> = group.iter().map(|it| it.ident).collect();
        let ordered = order::arrange(types, &idents, modules).map_err(|(span, cycle)| {
            Error::new(span, env, Recursive(RecursiveError::Cycle(cycle)))
        })?;
        Ok((StructureItem::RecursiveModules(ordered), items(&group, &declared)))
    }

    /// Makes the types that `item` defines, in the body of the recursive module at `anchor`, equal
    /// to those that the module declares. The structure's signature keeps `item` as it is.
    pub(super) fn anchor(&self, item: &Item, anchor: Path) {
        if matches!(item.kind, ItemKind::Type(..) | ItemKind::Module(..)) {
            self.types.redefine(&anchored(self.types, item, anchor));
        }
    }

    fn recursive_types(&mut self, env: &mut Env, group: &[Declared]) -> Result<Vec<ModuleType>> {
        let types = self.types;
        for member in group.iter().filter(|it| it.is_named) {
            env.bind(Namespace::Module, member.ident.name, member.ident.into());
        }
        let define = |module_types: &[ModuleType]| {
            for (member, ty) in group.iter().zip(module_types) {
                let kind = ItemKind::Module(ty.clone(), Recursion::Not);
                types.redefine(&Item { ident: member.ident, kind, span: member.span });
            }
        };
        for Declared { ident, span, attributes, .. } in group.iter().filter(|it| it.is_named) {
            self.declared(Watched::Module, DeclarationId::new(ident.name, *span), attributes);
        }
        let settings = std::mem::replace(&mut self.settings, WarningSettings::NONE);
        let outer = self.unoutlined_modules.len();
        self.unoutlined_modules.extend(group.iter().map(|it| Path::from(it.ident)));
        let outlines =
            group.iter().map(|it| self.outline(env, it.written)).collect::<Result<Vec<_>>>();
        self.unoutlined_modules.truncate(outer);
        let read = |this: &mut Self, outlines: &[ModuleType]| {
            let read_one = |it: &Declared| {
                this.with_attributes(it.attributes, |this| this.module_type(env, it.written))
            };
            let module_types = group.iter().map(read_one).collect::<Result<Vec<_>>>()?;
            define(&module_types);
            // The message mentions these types, and printing must not find them cyclic.
            check_cycles(types, env, group, &module_types).inspect_err(|_| define(outlines))?;
            Ok(module_types)
        };
        // The first reading can't see the constraints and the variance of the types that it uses.
        let outlines = outlines.and_then(|outlines| {
            define(&outlines);
            read(self, &outlines).map(|_| outlines)
        });
        self.settings = settings;
        read(self, &outlines?)
    }

    /// Each body is known only through the declared types of the others, which may hide what one
    /// of them needs to know. So the group is unrolled once for each of its modules, each round
    /// standing on the true types of the last, before the bodies meet their declarations.
    fn coerce_group(
        &mut self,
        env: &Env,
        group: &[Declared],
        modules: Vec<ModuleExpr>,
        declared: &[ModuleType],
    ) -> Result<Vec<ModuleExpr>> {
        let (types, scope) = (self.types, self.types.level());
        let known = |subst: &Subst, member: &Declared, module: &ModuleExpr| {
            let ty = subst.module_type(types, &module.ty, scope);
            strengthen_in_full(types, &ty, subst.module_path(member.ident.into()))
        };
        let mut subst = Subst::default();
        for round in 0..group.len() {
            let mut next = Subst::default();
            for (member, module) in group.iter().zip(&modules) {
                let unrolled = Ident::scoped(member.ident.name, scope);
                let ty = if round == 0 { module.ty.clone() } else { known(&subst, member, module) };
                types.define_module(unrolled, ty, member.span);
                next.add_module(member.ident.into(), unrolled.into());
            }
            subst = next;
        }
        let coerce = |((member, module), ty): ((&Declared, ModuleExpr), &ModuleType)| {
            let (found, expected) =
                (known(&subst, member, &module), subst.module_type(types, ty, scope));
            let coercion = self.include(module.span, &found, &expected).map_err(|mismatch| {
                match Inclusion::new(types).module_type(&module.ty, ty) {
                    Err(plain) if differs_in_outline(&plain) => Error::new(
                        module.span.whole_source(),
                        env,
                        Recursive(RecursiveError::OtherOutline(plain)),
                    ),
                    _ => Error::new(module.span, env, NotIncluded(mismatch)),
                }
            })?;
            let (span, kind) = (module.span, ModuleExprKind::Coerce(Box::new(module), coercion));
            Ok(ModuleExpr { kind, ty: ty.clone(), span })
        };
        group.iter().zip(modules).zip(declared).map(coerce).collect()
    }

    fn check_externals(&mut self, env: &Env, ty: &ModuleType) -> Result<()> {
        let ModuleType::Signature(items) = self.types.expand_module_type(ty.clone()) else {
            return Ok(());
        };
        self.types.enter(&items).iter().try_for_each(|item| match &item.kind {
            ItemKind::Value(value) => self.check_primitive(env, value),
            ItemKind::Module(ty, _) => descend(|| self.check_externals(env, ty)),
            _ => Ok(()),
        })
    }
}

impl<'w> Declared<'w> {
    fn new(
        name: ast::ModuleName,
        scope: u32,
        written: &'w ast::ModuleType,
        attributes: &'w [ast::Attribute],
        span: Span,
    ) -> Declared<'w> {
        let ident = Ident::scoped(name.value.unwrap_or_else(|| Symbol::new("_")), scope);
        Declared { ident, is_named: name.value.is_some(), written, attributes, span }
    }
}

fn items(group: &[Declared], module_types: &[ModuleType]) -> Vec<Item> {
    let keywords = std::iter::once(Recursion::First).chain(std::iter::repeat(Recursion::Next));
    let item = |((member, ty), keyword): ((&Declared, &ModuleType), Recursion)| Item {
        ident: member.ident,
        kind: ItemKind::Module(ty.clone(), keyword),
        span: member.span,
    };
    group.iter().zip(module_types).filter(|(it, _)| it.is_named).zip(keywords).map(item).collect()
}

fn differs_in_outline(mismatch: &Mismatch) -> bool {
    match &*mismatch.symptom {
        Symptom::Result(inner)
        | Symptom::Item {
            fault: Fault::Module(inner) | Fault::ModuleType(Inequality::Incomparable(inner)),
            ..
        } => descend(|| differs_in_outline(inner)),
        Symptom::Parameters(_) => true,
        Symptom::Item { fault: Fault::Type(TypeMismatch::Arity), .. } | Symptom::Missing(_) => true,
        _ => false,
    }
}

fn anchored(types: &Types, item: &Item, anchor: Path) -> Item {
    let path = anchor.dot(item.ident.name);
    let kind = match &item.kind {
        ItemKind::Type(own, recursion)
            if own.manifest.is_none()
                && let Some(declared) = types.declaration(path)
                && declared.parameters.len() == own.parameters.len()
                && let [manifest, itself] = [path, item.ident.into()]
                    .map(|path| types.generic(Shape::Constr(path, own.parameters[..].into())))
                && (declared.is_opaque() || types.may_be_equal(manifest, itself)) =>
        {
            let equal = TypeDecl { manifest: Some(manifest), ..(**own).clone() };
            ItemKind::Type(Rc::new(equal), *recursion)
        }
        ItemKind::Module(ModuleType::Signature(items), recursion) => {
            let items = items.iter().map(|it| descend(|| anchored(types, it, path)));
            ItemKind::Module(ModuleType::Signature(items.collect()), *recursion)
        }
        kind => kind.clone(),
    };
    Item { kind, ..*item }
}

/// The abbreviations of the whole group must be well founded, as those of one `type … and …` are.
fn check_cycles(
    types: &Types,
    env: &Env,
    group: &[Declared],
    module_types: &[ModuleType],
) -> Result<()> {
    let mut declared = Vec::new();
    for (member, ty) in group.iter().zip(module_types) {
        let mut paths = Vec::new();
        type_paths(types, member.ident.into(), ty, &mut paths);
        declared.extend(paths.into_iter().map(|path| (path, member.span)));
    }
    // A type such as `F(A).t` may lead back into the group too.
    let is_member = |ident: Ident| group.iter().any(|it| it.ident == ident);
    let mut involved: FxHashSet<Path> = declared.iter().map(|&(path, _)| path).collect();
    let mut pending: Vec<Path> = involved.iter().copied().collect();
    while let Some(path) = pending.pop() {
        let manifest: Vec<Type> =
            types.declaration(path).and_then(|it| it.manifest).into_iter().collect();
        types.walk(&manifest, |_, shape| {
            if let &Shape::Constr(path, _) = shape
                && path.mentions(&is_member)
                && involved.insert(path)
            {
                pending.push(path);
            }
            true
        });
        if involved.len() > MOST_TYPES {
            return Err(Error::new(
                group[0].span,
                env,
                Recursive(RecursiveError::IllegalReference),
            ));
        }
    }
    check_abbreviations(types, &involved, &declared)
        .map_err(|(span, error)| Error::new(span, env, error))
}

/// The types that the module at `path` declares, at any depth.
fn type_paths(types: &Types, path: Path, ty: &ModuleType, found: &mut Vec<Path>) {
    descend(|| match types.expand_module_type(ty.clone()) {
        ModuleType::Signature(items) => {
            for item in types.enter(&items).iter() {
                match &item.kind {
                    ItemKind::Type(..) => found.push(path.dot(item.ident.name)),
                    ItemKind::Module(ty, _) => {
                        type_paths(types, path.dot(item.ident.name), ty, found)
                    }
                    _ => {}
                }
            }
        }
        ModuleType::Functor(Some(parameter), result) => {
            let argument = types.new_parameter(Symbol::new("X"), parameter.ty.clone()).into();
            type_paths(
                types,
                path.apply(argument),
                &parameter.applied(types, &result, argument),
                found,
            );
        }
        _ => {}
    })
}
