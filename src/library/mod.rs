//! The standard library: OCaml files inside the binary, and their loader.
//!
//! Nothing is paid for until it is used. A file is cut into its definitions without being parsed
//! ([`outline`]). One of an interface is checked when a phrase first looks at it ([`interface`]).
//! One of an implementation is checked, compiled and run when code that needs it is about to run
//! ([`implementation`]). So `List.map` costs one line of `list.mli` and a few of `list.ml`.
//! The built-in [`packages`] are loaded in the same way.
//!
//! The same loader serves the files of a project or of an installed package, as [`units`].

mod catalog;
mod collection;
mod implementation;
mod interface;
mod left_out;
mod outline;
mod packages;
mod units;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use self::collection::{
    Collection, Contents, Flags, Module, ModuleCode, ModuleInterface, Naming, Obstacle, Role,
    SourceFile, module_name,
};
use self::implementation::Implementation;
use self::interface::Interface;
pub use self::packages::Package;
use self::units::Units;
pub use self::units::{Binding, Declared, Health};
use crate::compile::{Globals, LibraryItem, Runner};
use crate::control::interrupt;
use crate::runtime::{Global, Stop, Value};
use crate::syntax::parse::Parsed;
use crate::text::{Geometry, Report, SourceMap, Span, Symbol};
use crate::types::{Namespace, Path, Primitive, Type, Types};
use crate::typing::{self, Checker, Env, Library, Missing, WarningSettings};

/// What has been loaded of the library, for one toplevel.
#[derive(Clone)]
pub struct Loader {
    sources: SourceMap,
    loaded: Rc<Loaded>,
}

#[derive(Default)]
struct Loaded {
    interfaces: RefCell<FxHashMap<Symbol, Rc<Interface>>>,
    implementations: RefCell<FxHashMap<Symbol, Rc<Implementation>>>,
    /// What every file but those of `Stdlib` starts with.
    initial: OnceCell<Env>,
    predefined: Env,
    units: Units,
    /// The packages whose modules a phrase can name.
    required: RefCell<Vec<&'static Package>>,
}

/// Where the library's code is compiled and run.
pub struct Machine<'a> {
    pub types: &'a Types,
    pub globals: &'a mut Globals,
    pub runner: &'a mut Runner,
}

impl Loader {
    /// Loads the interface of `Stdlib`.
    pub fn new(types: &Types, sources: &SourceMap) -> Loader {
        let loaded = Rc::new(Loaded { predefined: Env::predefined(types), ..Loaded::default() });
        let loader = Loader { sources: sources.clone(), loaded };
        let always = packages::ALWAYS_REQUIRED.into_iter().filter_map(Package::named);
        always.for_each(|package| loader.require(package));
        loader.interface(types, catalog::STDLIB);
        loader.loaded.initial.get_or_init(|| Env::initial(types));
        loader
    }

    /// The predefined names and those of `Stdlib`.
    pub fn initial_env(&self) -> Env {
        self.loaded.initial.get().unwrap_or(&self.loaded.predefined).clone()
    }

    /// From now on, a phrase can name the modules of this package.
    pub fn require(&self, package: &'static Package) {
        let mut required = self.loaded.required.borrow_mut();
        if !required.contains(&package) {
            required.push(package);
        }
    }

    /// The modules that a phrase can use.
    pub fn modules(&self) -> impl Iterator<Item = Symbol> {
        let units = catalog::public().filter(|unit| self.is_in_reach(unit.name));
        units.map(|unit| Symbol::new(unit.name))
    }

    fn is_in_reach(&self, module: &str) -> bool {
        Package::holding(module).is_none()
            || self.loaded.required.borrow().iter().any(|package| package.brings(module))
    }

    /// The line that says what a module is for. It loads nothing.
    pub fn summary(name: &str) -> Option<&'static str> {
        catalog::find(name)?.interface.lines().next()?.strip_prefix("(** ")?.strip_suffix(" *)")
    }

    /// Sets the globals that some lowered code needs.
    pub fn provide(
        &self,
        machine: &mut Machine,
        needs: &[(LibraryItem, Global)],
    ) -> Result<(), Stop> {
        for &(item, global) in needs {
            if machine.runner.runtime().heap.global(global).is_none() {
                let value = self.export(machine, item)?;
                machine.runner.runtime_mut().heap.set_global(global, value);
            }
        }
        Ok(())
    }

    /// Runs the actions that were given to `at_exit`, if any were.
    pub fn run_at_exit(&self, machine: &mut Machine) -> Result<(), Stop> {
        let unit = Symbol::new(catalog::STDLIB.name);
        if self.has_defined(&unit, "at_exit") {
            let item = LibraryItem { unit, namespace: Namespace::Value, name: "do_at_exit".into() };
            let run = self.export(machine, item)?;
            machine.runner.apply(run, &[Value::UNIT])?;
        }
        Ok(())
    }

    /// Whether any code so far has needed this value.
    pub fn has_defined(&self, unit: &str, name: &str) -> bool {
        let implementations = self.loaded.implementations.borrow();
        implementations.get(&Symbol::new(unit)).is_some_and(|it| it.has_defined(name))
    }

    /// Forgets which definitions have run, for a machine on which none has.
    pub fn forget_runs(&self) {
        self.loaded.implementations.take();
    }

    /// Loads a module that is not for the library's own code alone.
    fn load_public(&self, types: &Types, name: Symbol) -> Result<(), Missing> {
        if left_out::is_left_out(&name) {
            Err(Missing::Unsupported)
        } else {
            Insider(self).load(types, name)
        }
    }

    fn env_for(&self, unit: &catalog::Unit) -> Env {
        if unit.name == catalog::STDLIB.name {
            self.loaded.predefined.clone()
        } else {
            self.initial_env()
        }
    }

    /// Checks some of the library's own code, apart from any phrase that is being checked.
    fn check<T>(&self, types: &Types, check: impl FnOnce(&mut Checker) -> typing::Result<T>) -> T {
        let insider = Insider(self);
        let check = || check(&mut Checker::new(types, &insider, WarningSettings::NONE));
        interrupt::shielded(|| types.isolated(check))
            .unwrap_or_else(|error| self.broken(&error.report(types, &self.sources)))
    }

    fn parsed<T>(&self, parse: impl FnOnce() -> Parsed<T>) -> T {
        interrupt::shielded(parse).result.unwrap_or_else(|error| self.broken(&error.report()))
    }

    /// The files are part of the program, and the tests load all of them: an error is a bug.
    fn broken(&self, report: &Report) -> ! {
        let text = report.to_doc(&self.sources).render(Geometry::default());
        panic!("the standard library is broken:\n{}", String::from_utf8_lossy(&text))
    }
}

impl Library for Loader {
    fn sources(&self) -> &SourceMap {
        &self.sources
    }

    fn load(&self, types: &Types, name: Symbol) -> Result<(), Missing> {
        if self.is_in_reach(&name) { self.load_public(types, name) } else { Err(Missing::Unknown) }
    }

    fn prepare(&self, types: &Types, module: Path, span: Span) -> Result<(), Missing> {
        if self.check_outermost(types, module, span) == Health::Broken {
            Err(Missing::Broken)
        } else {
            Ok(())
        }
    }

    fn module_names(&self) -> Vec<Symbol> {
        self.modules().chain(left_out::IN_STDLIB.iter().copied().map(Symbol::new)).collect()
    }

    fn is_in_stdlib(&self, module: Symbol) -> bool {
        let is_it = |unit: &catalog::Unit| module == unit.name && unit.is_in_stdlib();
        catalog::public().any(is_it) || left_out::IN_STDLIB.contains(&module.as_str())
    }

    /// Only what some public `external` already allows. The arrows that are written are part of
    /// that: `%loc_LOC` is a string with none, and a function with one.
    fn allows_external(&self, types: &Types, primitive: Primitive, ty: Type) -> bool {
        let quoted = format!("\"{}\"", primitive.name);
        let units = catalog::public().chain(catalog::find("CamlinternalPrimitives"));
        units.filter(|unit| unit.interface.contains(&quoted)).any(|unit| {
            let interface = self.interface(types, unit);
            interface
                .external_types(types, primitive)
                .any(|declared| types.more_general(declared, ty).is_ok())
        })
    }
}

/// The library as its own code sees it: with every module and every primitive.
struct Insider<'a>(&'a Loader);

impl Library for Insider<'_> {
    fn sources(&self) -> &SourceMap {
        &self.0.sources
    }

    fn load(&self, types: &Types, name: Symbol) -> Result<(), Missing> {
        self.0.interface(types, catalog::find(&name).ok_or(Missing::Unknown)?);
        Ok(())
    }

    fn module_names(&self) -> Vec<Symbol> {
        self.0.module_names()
    }

    fn is_in_stdlib(&self, module: Symbol) -> bool {
        self.0.is_in_stdlib(module)
    }

    fn allows_external(&self, _: &Types, primitive: Primitive, _: Type) -> bool {
        crate::compile::is_primitive(&primitive.name)
    }
}
