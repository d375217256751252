//! Loading a module's `.mli` file.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::Loader;
use super::catalog::Unit;
use super::outline::{Definition, outline};
use crate::syntax::parse;
use crate::text::{Origin, Source, Span, Symbol};
use crate::types::{Ident, Item, ItemKind, ModuleType, Namespace, Signature, Type, Types};

pub struct Interface {
    unit: &'static Unit,
    source: Rc<Source>,
    signature: Signature,
    outline: OnceCell<Vec<Definition>>,
}

impl Loader {
    /// Defines the module in `types`, unless that was done before.
    pub(super) fn interface(&self, types: &Types, unit: &'static Unit) -> Rc<Interface> {
        let name = Symbol::new(unit.name);
        if let Some(loaded) = self.interfaces.borrow().get(&name) {
            return loaded.clone();
        }
        let origin = Origin::Library(Symbol::new(&unit.file_name("mli")));
        let source = self.sources.add(origin, unit.interface.as_bytes());
        let written = self.parsed(parse::interface(&source, source.span()));
        let env = self.env_for(types, unit);
        let signature = self.check(types, |checker| checker.signature(&env, &written));
        types.define_module(
            Ident::library(name),
            ModuleType::Signature(signature.clone()),
            Span::NONE,
        );
        let interface = Rc::new(Interface { unit, source, signature, outline: OnceCell::new() });
        self.interfaces.borrow_mut().insert(name, interface.clone());
        interface
    }
}

impl Interface {
    pub fn definitions(&self) -> &[Definition] {
        self.outline.get_or_init(|| outline(&self.source, self.unit.interface))
    }

    /// The least part of the signature that ends in this item and makes sense alone.
    pub fn excerpt(&self, namespace: Namespace, name: Symbol) -> Signature {
        let definitions = self.definitions();
        let holder = |item: &Item| {
            definitions.partition_point(|definition| definition.span.start <= item.span.start) - 1
        };
        let is_wanted = |item: &Item| item.namespace() == namespace && item.ident.name == name;
        let Some(last) = self.signature.iter().position(is_wanted) else { return Rc::new([]) };
        let mut pending = vec![holder(&self.signature[last])];
        let mut needed = BTreeSet::new();
        while let Some(index) = pending.pop() {
            if needed.insert(index) {
                pending.extend(definitions[index].needs(definitions[..index].iter().enumerate()));
            }
        }
        self.signature[..=last]
            .iter()
            .filter(|item| needed.contains(&holder(item)))
            .cloned()
            .collect()
    }

    /// The types at which the module declares a primitive.
    pub fn external_types(&self, types: &Types, primitive: Symbol) -> impl Iterator<Item = Type> {
        let components = types.components(Ident::library(self.unit.name.into()).into());
        self.signature.iter().filter_map(move |item| match item.kind {
            ItemKind::Value(value) if value.primitive?.name == primitive => {
                Some(components.as_ref()?.value(types, item.ident.name)?.ty)
            }
            _ => None,
        })
    }
}
