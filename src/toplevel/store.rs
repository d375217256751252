//! Everything that was ever defined, whether or not a name for it is still in scope.

use std::cell::RefCell;

use crate::compile::ir::Term;
use crate::compile::{Globals, Lowered, Lowering, Runner};
use crate::library::{Loader, Machine};
use crate::runtime::{Stop, Value};
use crate::syntax::ast::LongName;
use crate::text::{SourceMap, Span, Spanned, Symbol};
use crate::types::{Arrow, Item, ItemKind, Shape, Type, Types};
use crate::typing::tree::Reference;
use crate::typing::{Checker, Env, WarningSettings};

/// Bounds the walk along a function's type, which `-rectypes` can make endless.
const MOST_ARROWS: usize = 64;

/// It is only ever borrowed shared, so values can be printed in the middle of a run.
pub struct Store {
    pub sources: SourceMap,
    pub types: Types,
    pub library: Loader,
    globals: RefCell<Globals>,
}

impl Store {
    pub fn new() -> Store {
        let (sources, types) = (SourceMap::new(), Types::default());
        let library = Loader::new(&types, &sources);
        Store { sources, types, library, globals: RefCell::default() }
    }

    pub fn checker(&self, warnings: WarningSettings) -> Checker<'_> {
        Checker::new(&self.types, &self.library, warnings)
    }

    /// A checker for looking names up.
    pub fn resolver(&self) -> Checker<'_> {
        self.checker(WarningSettings::NONE)
    }

    /// The arrows of a function's type, one for each parameter.
    pub fn arrows(&self, ty: Type) -> impl Iterator<Item = Arrow> {
        let arrow = move |ty| match self.types.head(ty) {
            Shape::Arrow(arrow) => Some(arrow),
            _ => None,
        };
        std::iter::successors(arrow(ty), move |previous| arrow(previous.result)).take(MOST_ARROWS)
    }

    /// Lowers something, and defines the items of the library that it names.
    pub fn link(
        &self,
        runner: &mut Runner,
        lower: impl FnOnce(Lowering<'_>) -> Lowered,
    ) -> Result<Term, Stop> {
        let globals = &mut *self.globals.borrow_mut();
        let heap = &mut runner.runtime_mut().heap;
        let Lowered { term, needs } =
            lower(Lowering::new(&self.types, &self.sources, heap, globals));
        self.library.provide(&mut Machine { types: &self.types, globals, runner }, &needs)?;
        Ok(term)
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

    /// Lets the machine free the values of `before` whose names `items` have taken.
    pub fn retire_shadowed(&self, runner: &mut Runner, before: &Env, items: &[Item]) {
        let values = items.iter().filter(|item| matches!(item.kind, ItemKind::Value(_)));
        let shadowed =
            values.filter_map(|item| match before.value(&self.types, item.ident.name)? {
                (Reference::Bound(ident), _) => self.globals.borrow().get(ident),
                _ => None,
            });
        runner.retire(&shadowed.collect::<Vec<_>>());
    }

    pub fn run_at_exit(&self, runner: &mut Runner) -> Result<(), Stop> {
        let globals = &mut *self.globals.borrow_mut();
        self.library.run_at_exit(&mut Machine { types: &self.types, globals, runner })
    }
}

/// `modules` and then `last`, as a name that is written nowhere.
pub fn unwritten(modules: &[&str], last: &str) -> Spanned<LongName> {
    let mut parts = modules.iter().chain([&last]).map(|part| Symbol::new(part));
    let first = LongName::Simple(parts.next().unwrap_or_else(|| Symbol::new(last)));
    Spanned::new(parts.fold(first, LongName::dot), Span::NONE)
}

/// `M.N.x`, as a name that is written nowhere.
pub fn dotted(name: &str) -> Spanned<LongName> {
    let (mut modules, mut rest) = (Vec::new(), name);
    while let Some((module, after)) =
        rest.split_once('.').filter(|_| rest.starts_with(char::is_uppercase))
    {
        modules.push(module);
        rest = after;
    }
    unwritten(&modules, rest)
}
