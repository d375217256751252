//! Loading the definitions of a module's `.ml` file, one at a time.
//!
//! Each is checked and run much as a phrase is, among just the definitions that it needs. An item
//! leaves its file through the same inclusion check and coercion as a whole module would, applied
//! to an excerpt of the interface.

use std::cell::OnceCell;
use std::rc::Rc;

use super::catalog::{self, Code, Unit};
use super::outline::{Definition, Kind, Outline, split};
use super::{Loader, Machine};
use crate::compile::{LibraryItem, Lowered, Lowering};
use crate::control::descend;
use crate::runtime::{Predefined, Stop, Value};
use crate::syntax::parse;
use crate::text::{Origin, Report, Span, Symbol, doc};
use crate::types::{Item, ModuleType, Signature, Types};
use crate::typing::Env;
use crate::typing::tree::{ModuleExpr, ModuleExprKind, Structure};

pub struct Implementation {
    unit: &'static Unit,
    env: Env,
    /// The externals and module types of the interface, and then the file's own definitions.
    outline: Outline,
    inherited: usize,
    /// What each definition binds, once it has run.
    items: Vec<OnceCell<Signature>>,
}

impl Implementation {
    pub fn has_defined(&self, name: &str) -> bool {
        self.outline.binders(name).iter().any(|&index| self.items[index].get().is_some())
    }

    /// What comes from the interface may mention any of the file's types.
    fn needs(&self, index: usize) -> impl Iterator<Item = usize> {
        self.outline.mentions(index).into_iter().filter(move |&other| {
            other < index
                || index < self.inherited && self.outline.definitions[other].kind == Kind::Type
        })
    }
}

impl Loader {
    /// The value of an item of an interface.
    pub(super) fn export(&self, machine: &mut Machine, item: LibraryItem) -> Result<Value, Stop> {
        let LibraryItem { unit, namespace, name } = item;
        if let Some(exception) = Predefined::named(&format!("{unit}.{name}")) {
            return Ok(machine.runner.runtime().heap.predefined(exception));
        }
        let unit = catalog::find(&unit).unwrap_or_else(|| self.lacks(unit));
        let code = match unit.implementation {
            Code::Own(text) => self.implementation(machine.types, unit, text),
            Code::SharedWith(plain) => {
                return self.export(machine, LibraryItem { unit: plain.into(), ..item });
            }
        };
        let interface = self.interface(machine.types, unit);
        let position = interface.position(namespace, name).unwrap_or_else(|| self.lacks(name));
        let expected = self.excerpt(machine.types, &interface, position);
        let found = expected.iter().map(|item| self.counterpart(machine, &code, item));
        let found: Signature = found.collect::<Result<_, _>>()?;

        let module = |kind, signature: &Signature| ModuleExpr {
            kind,
            ty: ModuleType::Signature(signature.clone()),
            span: Span::NONE,
        };
        let structure = Structure { items: Vec::new(), signature: found.clone() };
        let inside = module(ModuleExprKind::Structure(structure), &found);
        let coercion = self.check(machine.types, |checker| {
            let expected = ModuleType::Signature(expected.clone());
            checker.coercion(&code.env, Span::NONE, &inside.ty, &expected)
        });
        let outside = module(ModuleExprKind::Coerce(Box::new(inside), coercion), &expected);
        let block = self.run(machine, |lowering| lowering.module(&outside))?;
        let fields = machine.runner.runtime().heap.fields(block);
        Ok(fields.last().copied().unwrap_or_else(|| self.lacks(name)))
    }

    fn implementation(
        &self,
        types: &Types,
        unit: &'static Unit,
        text: &'static str,
    ) -> Rc<Implementation> {
        let name = Symbol::new(unit.name);
        if let Some(known) = self.loaded.implementations.borrow().get(&name) {
            return known.clone();
        }
        let interface = self.interface(types, unit);
        let is_inherited = |it: &&Definition| matches!(it.kind, Kind::External | Kind::ModuleType);
        let mut definitions: Vec<_> =
            interface.outline.definitions.iter().filter(is_inherited).cloned().collect();
        let inherited = definitions.len();
        let origin = Origin::Library(Symbol::new(&unit.file_name("ml")));
        definitions.extend(split(&self.sources.add(origin, text.as_bytes()), text));
        let items = vec![OnceCell::new(); definitions.len()];
        let env = self.env_for(unit);
        let code = Rc::new(Implementation {
            unit,
            env,
            outline: Outline::new(definitions, true),
            inherited,
            items,
        });
        self.loaded.implementations.borrow_mut().insert(name, code.clone());
        code
    }

    /// What the implementation binds for an item of the interface.
    fn counterpart(
        &self,
        machine: &mut Machine,
        code: &Implementation,
        wanted: &Item,
    ) -> Result<Item, Stop> {
        let name = wanted.ident.name;
        let matches =
            |item: &&Item| item.ident.name == name && item.namespace() == wanted.namespace();
        for &index in code.outline.binders(&name).iter().rev() {
            if let Some(item) = self.define(machine, code, index)?.iter().find(matches) {
                return Ok(item.clone());
            }
        }
        self.lacks(name)
    }

    /// Checks and runs a definition, after those that it needs, unless that was done before.
    fn define(
        &self,
        machine: &mut Machine,
        code: &Implementation,
        index: usize,
    ) -> Result<Signature, Stop> {
        if let Some(items) = code.items[index].get() {
            return Ok(items.clone());
        }
        let mut env = code.env.clone();
        for needed in code.needs(index) {
            let items = descend(|| self.define(machine, code, needed))?;
            items.iter().for_each(|item| env.add_item(machine.types, item));
        }
        let Definition { source, span, .. } = &code.outline.definitions[index];
        let written = self.parsed(|| parse::implementation(source, *span));
        let structure = self.check(machine.types, |checker| checker.structure(&mut env, &written));
        let module_name = code.unit.full_name();
        for item in &structure.items {
            self.run(machine, |lowering| lowering.within(&module_name).item(item))?;
        }
        Ok(code.items[index].get_or_init(|| structure.signature).clone())
    }

    fn run(
        &self,
        machine: &mut Machine,
        lower: impl FnOnce(Lowering) -> Lowered,
    ) -> Result<Value, Stop> {
        let heap = &mut machine.runner.runtime_mut().heap;
        let Lowered { term, needs, .. } =
            lower(Lowering::new(machine.types, &self.sources, heap, machine.globals));
        self.provide(machine, &needs)?;
        machine.runner.run(&term)
    }

    fn lacks(&self, name: Symbol) -> ! {
        self.broken(&Report::error(Span::NONE, doc!("Nothing defines {}", name.as_str())))
    }
}
