//! The teaching type systems.
//!
//! They share a language ([`syntax`]), its types and its evaluation. `simple`, `subtyping`, `td`,
//! `std` and `system_f` are [`checking`]. `equational` and `constrained` are [`inference`] by
//! closure. The other five are the [`textbook`] algorithms, which [`ocaml`] also applies to OCaml.
//! `docs/calculi.md` and `docs/algorithms.md` have their rules.

mod checking;
mod claims;
mod derivation;
mod directives;
mod environment;
mod error;
mod evaluation;
mod inference;
mod lowering;
pub mod ocaml;
mod syntax;
mod system;
mod textbook;
mod translate;
mod types;
mod views;
mod wording;

use std::cell::OnceCell;

pub use directives::{InOcaml, in_ocaml, is_unifier, unify};
pub use syntax::keywords;
pub use system::{Cycles, System};
pub use textbook::{Algorithm, Generalization};

use self::checking::{Checking, Order};
use self::derivation::Globals;
use self::environment::Environment;
use self::error::{Error, Fault};
use self::evaluation::Value;
use self::inference::Inference;
use self::lowering::Surroundings;
use self::syntax::{Binding, Definition};
use self::textbook::{Run, is_weak};
use self::types::{BUILT_IN, Scheme, Type};
use crate::explain::view::Excerpt;
use crate::text::{Doc, Origin, Report, SourceMap, Span, Symbol};

/// What has been defined in each system, and what has been chosen for all of them.
#[derive(Default)]
pub struct Calculi {
    /// Each is made when it is first needed.
    environments: [OnceCell<Environment>; System::ALL.len()],
    order: Order,
    /// Set by `#generalize`. Until then, each system has the rule of its text.
    pub generalization: Option<Generalization>,
}

/// Which system types a phrase, and how.
#[derive(Clone, Copy)]
pub struct Mode {
    pub system: System,
    pub cycles: Cycles,
}

pub enum Failure {
    Rejected(Box<Report>),
    /// It was accepted, but gave no value.
    Stopped(Doc),
}

/// All that a system found out about a definition, as far as it went.
enum Analysis {
    Checked(Checking),
    Inferred(Inference),
    Textbook(Box<Run>, lowering::Facts),
}

type Reported<T> = Result<T, Box<Report>>;

impl Calculi {
    /// The definitions of a phrase, each to be [run](Calculi::run) in turn.
    pub fn parse(&self, system: System, phrase: &Excerpt) -> Reported<Vec<Definition>> {
        self.definitions(system, phrase).map_err(reported(system))
    }

    /// Types a definition, runs it and keeps it. Answers `val x : t = v` for each name.
    pub fn run(&mut self, mode: Mode, definition: &Definition) -> Result<Vec<Doc>, Failure> {
        let Definition { binding, several } = definition;
        let (system, rejected) =
            (mode.system, |error| Failure::Rejected(reported(mode.system)(error)));
        let analysis =
            self.analyse(mode, binding, binding.value.span, &self.environment(system).types);
        let analysis = analysis.map_err(rejected)?;
        let (ty, rule) = (analysis.result().map_err(rejected)?, self.generalization_of(system));
        let Some(environment) = self.environments[system as usize].get_mut() else {
            unreachable!("the analysis has made the environment");
        };
        // Once the term starts to run, it may store a value of the type that it gave to a weak
        // variable. So that holds even if it fails.
        let is_kept = !binding.is_anonymous() || !several.is_empty();
        let ty = analysis.settled(ty, is_kept, environment);
        environment.assigned.extend(binding.value.assigned_names());
        let value = evaluation::evaluate(binding, &environment.values);
        let value = value.map_err(|stop| {
            Failure::Stopped(wording::stop(system, rule, &stop, scheme_of(system, ty).body))
        })?;
        let parts: Vec<(Symbol, Type, Value)> = match several[..] {
            [] => vec![(binding.name, ty, value)],
            [only] => vec![(only, ty, value)],
            _ => {
                let parts = several.iter().zip(ty.shape().parts()).zip(value.parts());
                parts.map(|((&name, ty), value)| (name, ty, value.clone())).collect()
            }
        };
        let allocates = matches!(&analysis, Analysis::Textbook(_, facts) if facts.allocates);
        let define = |(name, ty, value): (Symbol, Type, Value)| {
            let scheme = scheme_of(system, ty);
            let answer = wording::answer(system, name, scheme.body, &value);
            if is_kept {
                environment.allocating.remove(&name);
                environment.allocating.extend(allocates.then_some(name));
                environment.define(name, scheme, value);
            }
            answer
        };
        Ok(parts.into_iter().map(define).collect())
    }

    /// How `system` types `let` now.
    pub fn generalization_of(&self, system: System) -> Generalization {
        self.generalization.filter(|_| system.infers()).unwrap_or(system.generalization())
    }

    pub fn value_names(&self, system: System) -> impl Iterator<Item = Symbol> {
        self.environment(system).types.keys().copied().filter(|name| !name.starts_with('('))
    }

    pub fn type_names(&self) -> impl Iterator<Item = Symbol> {
        BUILT_IN.into_iter().chain(["Top"]).map(Symbol::new).chain(self.order.names())
    }

    /// The type of a defined name.
    pub fn type_of_name(&self, system: System, name: Symbol) -> Option<String> {
        self.environment(system).types.get(&name).map(|scheme| wording::brief(&scheme.body))
    }

    fn environment(&self, system: System) -> &Environment {
        self.environments[system as usize].get_or_init(|| initial_environment(system))
    }

    fn definitions(&self, system: System, phrase: &Excerpt) -> Result<Vec<Definition>, Error> {
        syntax::phrase(phrase, system, &|name| self.environment(system).is_cell(name))
    }

    fn one_binding(&self, system: System, phrase: &Excerpt) -> Result<Binding, Error> {
        let only = <[Definition; 1]>::try_from(self.definitions(system, phrase)?);
        only.map(|[definition]| definition.binding)
            .map_err(|_| Error::new(phrase.span(), Fault::NotOneDefinition))
    }

    /// The type of a definition, with its variables named from the first.
    fn type_of(&self, mode: Mode, binding: &Binding, globals: &Globals) -> Result<Type, Error> {
        let ty = self.analyse(mode, binding, binding.value.span, globals)?.result()?;
        Ok(mode.system.algorithm().map_or(ty, |algorithm| algorithm.renamed(ty)))
    }

    /// `whole` is the span that a view quotes for a recursive definition.
    fn analyse(
        &self,
        mode: Mode,
        binding: &Binding,
        whole: Span,
        globals: &Globals,
    ) -> Result<Analysis, Error> {
        let (system, generalization) = (mode.system, self.generalization_of(mode.system));
        system.admit(binding)?;
        Ok(match system.algorithm() {
            Some(algorithm) => {
                let allocating = &self.environment(system).allocating;
                let surroundings = Surroundings { types: globals, allocating, generalization };
                let (subject, facts) = lowering::lower(system, binding, whole, &surroundings)?;
                Analysis::Textbook(Box::new(Run::of(algorithm, subject)), facts)
            }
            None if system.infers() => {
                Analysis::Inferred(inference::infer(mode, generalization, binding, globals))
            }
            None => Analysis::Checked(checking::check(system, binding, globals, &self.order)),
        })
    }
}

impl Analysis {
    fn result(&self) -> Result<Type, Error> {
        match self {
            Analysis::Checked(checking) => checking.result.clone().map(|typed| typed.ty),
            Analysis::Inferred(inference) => inference.result.clone(),
            Analysis::Textbook(run, facts) => {
                facts.unbound.clone().map_or_else(|| run.result(), Err)
            }
        }
    }

    /// The type `ty` of a definition, with weak variables if it `is_kept` and not generalised. What
    /// it found out about earlier ones goes into `environment`.
    fn settled(&self, ty: Type, is_kept: bool, environment: &mut Environment) -> Type {
        let Analysis::Textbook(run, facts) = self else { return ty };
        environment.settle(
            |ty| run.solved(ty),
            ty,
            (is_kept && !facts.is_generalised).then_some(ty),
        )
    }
}

/// The scheme of a name that is defined at the prompt.
fn scheme_of(system: System, ty: Type) -> Scheme {
    match system.algorithm() {
        Some(algorithm) => {
            let mut scheme = Scheme::closed(algorithm.renamed(ty));
            scheme.variables.retain(|&variable| !is_weak(variable));
            scheme
        }
        None if system.infers() => Scheme::closed(ty),
        None => Scheme::monomorphic(ty),
    }
}

/// Runs the prelude of `system` in a toplevel of its own.
fn initial_environment(system: System) -> Environment {
    let mut calculi =
        Calculi { generalization: Some(Generalization::Values), ..Calculi::default() };
    calculi.environments[system as usize] = OnceCell::from(Environment::default());
    let (sources, mode) = (SourceMap::new(), Mode { system, cycles: Cycles::Forbidden });
    for (name, text) in environment::prelude(system) {
        let source = sources.add(Origin::Phrase, text.into_bytes());
        let parsed = calculi.one_binding(system, &Excerpt::new(&source, source.span()));
        let named = parsed.map(|it| Binding { name: Symbol::new(&name), ..it });
        let definition = named.map(|binding| Definition { binding, several: Vec::new() });
        let is_defined = definition.is_ok_and(|it| calculi.run(mode, &it).is_ok());
        debug_assert!(is_defined, "{name} is defined in {}", system.name());
    }
    calculi.environments[system as usize].take().unwrap_or_default()
}

fn reported(system: System) -> impl Fn(Error) -> Box<Report> {
    move |error| Box::new(error.report(system))
}
