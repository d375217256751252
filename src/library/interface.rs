//! Loading the declarations of a module's `.mli` file, one at a time.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::Loader;
use super::catalog::{Code, Unit};
use super::outline::{Definition, Kind, Outline, split};
use crate::syntax::parse;
use crate::text::{Origin, Symbol};
use crate::types::{
    Deferred, Heading, Ident, Item, ItemKind, Namespace, Primitive, Signature, Type, Types,
};
use crate::typing::Library;

pub struct Interface {
    unit: &'static Unit,
    pub outline: Outline,
    /// What each definition declares, once it has been checked.
    checked: Vec<OnceCell<Checked>>,
    headings: Rc<[Heading]>,
    /// For each heading, its definition and its place among what that declares.
    places: Vec<(usize, usize)>,
    signature: OnceCell<Signature>,
}

#[derive(Clone)]
struct Checked {
    items: Signature,
    /// The definitions that it mentions, and those that they do.
    context: BTreeSet<usize>,
}

impl Interface {
    pub fn position(&self, namespace: Namespace, name: Symbol) -> Option<usize> {
        self.headings.iter().position(|it| it.name == name && it.namespace == namespace)
    }

    /// The types at which the module declares a primitive, with its arity.
    pub fn external_types(
        &self,
        types: &Types,
        primitive: Primitive,
    ) -> impl Iterator<Item = Type> {
        let components = types.components(Ident::library(self.unit.name.into()).into());
        let externals = self.outline.definitions.iter().filter(|it| it.kind == Kind::External);
        externals.filter_map(move |definition| {
            // `Obj.magic` would allow any cast, to a program that never names `Obj`.
            let name = definition.heading().map(|it| it.name).filter(|name| *name != "magic")?;
            let value = components.as_ref()?.value(types, name)?;
            let declared = value.primitive?;
            (declared.name == primitive.name && declared.arity == primitive.arity)
                .then_some(value.ty)
        })
    }
}

impl Loader {
    /// Defines the module in `types`, unless that was done before.
    pub(super) fn interface(&self, types: &Types, unit: &'static Unit) -> Rc<Interface> {
        let name = Symbol::new(unit.name);
        if let Some(loaded) = self.loaded.interfaces.borrow().get(&name) {
            return loaded.clone();
        }
        let origin = Origin::Library(Symbol::new(&unit.file_name("mli")));
        let definitions =
            split(&self.sources.add(origin, unit.interface.as_bytes()), unit.interface);
        let mut interface = Interface {
            unit,
            checked: vec![OnceCell::new(); definitions.len()],
            outline: Outline::new(definitions, false),
            headings: Rc::new([]),
            places: Vec::new(),
            signature: OnceCell::new(),
        };
        let (mut headings, mut places) = (Vec::new(), Vec::new());
        for (index, definition) in interface.outline.definitions.iter().enumerate() {
            let first = headings.len();
            match definition.heading() {
                Some(heading) => headings.push(heading),
                None => headings
                    .extend(self.declare(types, &interface, index).items.iter().map(Heading::from)),
            }
            places.extend((0..headings.len() - first).map(|place| (index, place)));
        }
        (interface.headings, interface.places) = (headings.into(), places);
        let interface = Rc::new(interface);
        types.define_deferred(
            Ident::library(name),
            Rc::new(OnDemand(self.clone(), interface.clone())),
        );
        self.loaded.interfaces.borrow_mut().insert(name, interface.clone());
        interface
    }

    /// The least part of the signature that makes sense alone and ends in the item at `position`.
    pub(super) fn excerpt(
        &self,
        types: &Types,
        interface: &Interface,
        position: usize,
    ) -> Signature {
        let (index, place) = interface.places[position];
        let Checked { items, context } = self.declare(types, interface, index);
        let context =
            context.iter().flat_map(|&index| self.declare(types, interface, index).items.iter());
        context
            .chain(&items[..place])
            .chain(&items[place + 1..])
            .chain([&items[place]])
            .cloned()
            .collect()
    }

    /// Checks a definition, after those that it mentions, unless that was done before.
    fn declare<'a>(&self, types: &Types, interface: &'a Interface, index: usize) -> &'a Checked {
        interface.checked[index].get_or_init(|| {
            let (mut env, mut context) = (self.env_for(interface.unit), BTreeSet::new());
            for &earlier in interface.outline.mentions(index).range(..index) {
                let mentioned = self.declare(types, interface, earlier);
                mentioned.items.iter().for_each(|item| env.add_item(types, item));
                context.extend(mentioned.context.iter().chain([&earlier]));
            }
            let Definition { source, span, .. } = &interface.outline.definitions[index];
            let written = self.parsed(|| parse::interface(source, *span));
            let items = self.check(types, |checker| checker.signature(&env, &written));
            let items = items.iter().map(|item| self.documented(types, interface.unit, item));
            Checked { items: items.collect(), context }
        })
    }

    /// A value that shares its code with another shares its doc comment too.
    fn documented(&self, types: &Types, unit: &Unit, item: &Item) -> Item {
        let mut item = item.clone();
        if let (Code::SharedWith(plain), ItemKind::Value(value)) =
            (&unit.implementation, &mut item.kind)
            && self.load(types, Symbol::new(plain)).is_ok()
            && let Some(plain) = types.components(Ident::library(Symbol::new(plain)).into())
            && let Some(original) = plain.value(types, item.ident.name)
        {
            value.doc = original.doc;
        }
        item
    }
}

/// An interface as the table of definitions holds it.
struct OnDemand(Loader, Rc<Interface>);

impl Deferred for OnDemand {
    fn headings(&self, _: &Types) -> Rc<[Heading]> {
        self.1.headings.clone()
    }

    fn excerpt(&self, types: &Types, position: usize) -> Signature {
        self.0.excerpt(types, &self.1, position)
    }

    fn signature(&self, types: &Types) -> Signature {
        let OnDemand(loader, interface) = self;
        let items = |index| loader.declare(types, interface, index).items.iter().cloned();
        interface
            .signature
            .get_or_init(|| (0..interface.checked.len()).flat_map(items).collect())
            .clone()
    }
}
