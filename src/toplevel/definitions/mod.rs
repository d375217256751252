//! The user's definitions: the names in scope, and all that was ever defined behind them.

mod describe;
mod freeing;
mod lookup;
mod names;
mod stand_ins;

use std::cell::RefCell;

pub use describe::Description;
pub use lookup::Kind;
pub use names::{dotted, shown, unwritten};

use crate::compile::ir::Term;
use crate::compile::{Globals, Lowered, Lowering, Runner};
use crate::explain::Context;
use crate::explain::view::Excerpt;
use crate::library::{Loader, Machine};
use crate::runtime::{Stop, Value};
use crate::text::{Origin, Report, SourceMap, Span, Symbol};
use crate::types::print::Printer;
use crate::types::{Arrow, Ident, Path, Shape, Snapshot, Type, Types};
use crate::typing::tree::Reference;
use crate::typing::{self, Checker, Env, WarningSettings};

/// Bounds the walk along a function's type, which `-rectypes` can make endless.
const MOST_ARROWS: usize = 64;

/// Linking needs only a shared borrow, so values can be printed in the middle of a run.
pub struct Definitions {
    pub sources: SourceMap,
    pub types: Types,
    pub library: Loader,
    globals: RefCell<Globals>,
    /// The names that phrases have given a global, unless they were found to be out of scope.
    bound: RefCell<Vec<Ident>>,
    /// The modules of files that were reloaded, unless they were found to be out of scope.
    superseded: RefCell<Vec<Path>>,
    pub env: Env,
    pub warnings: WarningSettings,
    /// The state of the types before the current phrase, until that phrase is accepted.
    snapshot: Option<Snapshot>,
    /// How many results `-implicit-bindings` has named.
    implicit_names: usize,
}

impl Definitions {
    pub fn new(warnings: WarningSettings) -> Definitions {
        let (sources, types) =
            (SourceMap::new(), Types::new(&crate::typing::modules::SignatureMatching));
        let library = Loader::new(&types, &sources);
        Definitions {
            env: library.initial_env(),
            sources,
            types,
            library,
            globals: RefCell::default(),
            bound: RefCell::default(),
            superseded: RefCell::default(),
            warnings,
            snapshot: None,
            implicit_names: 0,
        }
    }

    /// From now on, what the checker does to types can be taken back. A phrase that runs others,
    /// such as `#use`, is past the checker itself, and so is accepted.
    pub fn begin_phrase(&mut self) {
        self.accept_phrase();
        self.snapshot = Some(self.types.snapshot());
    }

    /// Keeps what the current phrase did to types. Code that starts to run may store a value of
    /// the type that it gave to a weak variable, so that can't be undone even if it fails.
    pub fn accept_phrase(&mut self) {
        if let Some(snapshot) = self.snapshot.take() {
            self.types.commit(snapshot);
        }
    }

    /// Takes back what the current phrase did to types, unless it was accepted.
    pub fn reject_phrase(&mut self) {
        if let Some(snapshot) = self.snapshot.take() {
            self.types.rollback(snapshot);
        }
    }

    /// As [`Self::reject_phrase`], for a phrase whose checking was cut off in the middle.
    pub fn abandon_phrase(&mut self) {
        if let Some(snapshot) = self.snapshot.take() {
            self.types.discard(snapshot);
        }
    }

    /// The name of the next result under `-implicit-bindings`: `_0`, `_1`, and so on.
    pub fn implicit_name(&self) -> Symbol {
        Symbol::new(&format!("_{}", self.implicit_names))
    }

    pub fn use_up_implicit_name(&mut self) {
        self.implicit_names += 1;
    }

    pub fn checker(&self) -> Checker<'_> {
        Checker::new(&self.types, &self.library, self.warnings)
    }

    /// A checker for looking names up.
    pub fn resolver(&self) -> Checker<'_> {
        Checker::new(&self.types, &self.library, WarningSettings::NONE)
    }

    /// Prints types with the names that are in scope.
    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.types, &self.env)
    }

    pub fn report(&self, error: &typing::Error) -> Report {
        error.report(&self.types, &self.sources)
    }

    /// What a view or an explanation may look at.
    pub fn context(&self) -> Context<'_> {
        let Definitions { types, library, env, sources, warnings, .. } = self;
        Context { types, library, env, sources, warnings: *warnings }
    }

    pub fn excerpt(&self, span: Span) -> Excerpt {
        let empty = || self.sources.add(Origin::Phrase, Vec::new());
        Excerpt::new(&self.sources.source(span).unwrap_or_else(empty), span)
    }

    /// The arrows of a function's type, one for each parameter.
    pub fn arrows(&self, ty: Type) -> impl Iterator<Item = Arrow> {
        let arrow = move |ty| match self.types.head(ty) {
            Shape::Arrow(arrow) => Some(arrow),
            _ => None,
        };
        std::iter::successors(arrow(ty), move |previous| arrow(previous.result)).take(MOST_ARROWS)
    }

    /// Lowers something, and runs the files and defines the items of the library that it uses.
    pub fn link(
        &self,
        runner: &mut Runner,
        lower: impl FnOnce(Lowering<'_>) -> Lowered,
    ) -> Result<Term, Stop> {
        let (globals, bound) = (&mut *self.globals.borrow_mut(), &mut *self.bound.borrow_mut());
        let heap = &mut runner.runtime_mut().heap;
        let Lowered { term, needs, units, binds } =
            lower(Lowering::new(&self.types, &self.sources, heap, globals));
        bound.extend(binds);
        let machine = &mut Machine { types: &self.types, globals, runner };
        self.library.run_units(machine, &units, bound)?;
        self.library.provide(machine, &needs)?;
        Ok(term)
    }

    /// Runs the modules of files, and those that they use, unless they have run.
    pub fn run_units(&self, runner: &mut Runner, units: &[Path]) -> Result<(), Stop> {
        let globals = &mut *self.globals.borrow_mut();
        let machine = &mut Machine { types: &self.types, globals, runner };
        self.library.run_units(machine, units, &mut self.bound.borrow_mut())
    }

    /// Forgets all that has run, for a new machine. No phrase may have defined a value.
    pub fn forget_runs(&mut self) {
        (self.globals, self.bound) = Default::default();
        self.library.forget_runs();
    }

    pub fn value(&self, runner: &mut Runner, reference: Reference) -> Result<Value, Stop> {
        if let Reference::Bound(ident) = reference
            && let Some(global) = self.globals.borrow().get(ident)
            && let Some(value) = runner.runtime().heap.global(global)
        {
            return Ok(value);
        }
        let term = self.link(runner, |lowering| lowering.value(reference))?;
        runner.run(&term)
    }

    pub fn run_at_exit(&self, runner: &mut Runner) -> Result<(), Stop> {
        let globals = &mut *self.globals.borrow_mut();
        self.library.run_at_exit(&mut Machine { types: &self.types, globals, runner })
    }
}
