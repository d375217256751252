//! The teaching type systems: `simple`, `subtyping`, `equational` and `constrained`.
//!
//! They share a language ([`syntax`]), its types and its evaluation. The first two are
//! [`checking`], the other two [`inference`]. `docs/calculi.md` has their rules.

mod checking;
mod derivation;
mod error;
mod evaluation;
mod inference;
mod syntax;
mod system;
mod translate;
mod types;
mod views;
mod wording;

use std::rc::Rc;

use rpds::HashTrieMap;
pub use syntax::{Binding, keywords};
pub use system::{Cycles, System};

use self::checking::{Checking, Order};
use self::derivation::Globals;
use self::error::{Error, Fault};
use self::evaluation::Value;
use self::inference::{Constraint, Inference};
use self::types::{BUILT_IN, Scheme, Type};
use self::views::Proof;
use crate::explain::view::{Excerpt, View};
use crate::text::{Doc, Report, Spanned, Symbol};

/// What has been defined in each system, and assumed about base types.
#[derive(Default)]
pub struct Calculi {
    environments: [Environment; System::ALL.len()],
    order: Order,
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

/// What OCaml should be asked, to compare it with the calculi.
pub enum InOcaml {
    /// The phrase is not in the calculi's language, so it may be OCaml as it stands.
    AsWritten,
    Translated(String),
    /// It has this type in it, which OCaml can't write.
    Inexpressible(String),
}

#[derive(Default)]
struct Environment {
    types: Globals,
    values: HashTrieMap<Symbol, Value>,
}

enum Analysis {
    Checked(Checking),
    Inferred(Inference),
}

type Reported<T> = Result<T, Box<Report>>;

/// The definitions of a phrase, each to be [run](Calculi::run) in turn.
pub fn parse(system: System, phrase: &Excerpt) -> Reported<Vec<Binding>> {
    syntax::phrase(phrase).map_err(reported(system))
}

pub fn in_ocaml(phrase: &Excerpt) -> InOcaml {
    match one_binding(phrase).map(|binding| translate::to_ocaml(&binding)) {
        Ok(Ok(expression)) => InOcaml::Translated(expression),
        Ok(Err(written)) => InOcaml::Inexpressible(wording::brief(&written)),
        Err(_) => InOcaml::AsWritten,
    }
}

/// `#unify`, by closing the equations as `equational` does.
pub fn unify(equations: &Excerpt, cycles: Cycles) -> Reported<View> {
    let parsed = syntax::equations(equations).map_err(reported(System::Equational))?;
    let equation = |Spanned { value: (left, right), span }| {
        System::Equational.admit_equation(left, right, span)?;
        Ok(Constraint { left, right, rule: "", span })
    };
    let parsed: Result<Vec<_>, Error> = parsed.into_iter().map(equation).collect();
    Ok(views::unification(equations, &parsed.map_err(reported(System::Equational))?, cycles))
}

impl Calculi {
    /// Types a definition, runs it and keeps it. Answers `val x : t = v`.
    pub fn run(&mut self, mode: Mode, binding: &Binding) -> Result<Doc, Failure> {
        let ty = self
            .type_of(mode, binding)
            .map_err(reported(mode.system))
            .map_err(Failure::Rejected)?;
        let environment = &mut self.environments[mode.system as usize];
        let value = evaluation::evaluate(binding, &environment.values);
        let value = value.map_err(|stop| Failure::Stopped(wording::stop(&stop, ty)))?;
        let answer = wording::answer(binding, ty, &value);
        if !binding.is_anonymous() {
            environment.types.insert(binding.name, Rc::new(Scheme::closed(ty)));
            environment.values.insert_mut(binding.name, value);
        }
        Ok(answer)
    }

    /// The type of a phrase, or a line on where and why it has none.
    pub fn verdict(&self, mode: Mode, phrase: &Excerpt) -> Result<String, String> {
        let ty = one_binding(phrase).and_then(|binding| self.type_of(mode, &binding));
        ty.map(|ty| ty.to_string()).map_err(|error| match error.rule {
            Some(_) => {
                format!("at \"{}\": {}", phrase.quote(error.span), error.sentence(mode.system))
            }
            None => error.sentence(mode.system),
        })
    }

    /// `#explain`
    pub fn explain(&self, mode: Mode, phrase: &Excerpt) -> Reported<View> {
        let binding = one_binding(phrase).map_err(reported(mode.system))?;
        let analysis = self.analyse(mode, &binding).map_err(reported(mode.system))?;
        let proof = analysis.proof(mode.system, phrase);
        Ok(match &analysis {
            Analysis::Checked(checking) => views::explain_checking(&proof, checking, &binding),
            Analysis::Inferred(inference) => {
                views::explain_inference(&proof, inference, &binding, mode.cycles)
            }
        })
    }

    /// `#derive`
    pub fn derive(&self, mode: Mode, phrase: &Excerpt) -> Reported<View> {
        let derive = || {
            let binding = one_binding(phrase)?;
            let analysis = self.analyse(mode, &binding)?;
            let (ty, proof) = (analysis.result()?, analysis.proof(mode.system, phrase));
            let root = match &analysis {
                Analysis::Checked(checking) => checking.result.as_ref().ok(),
                Analysis::Inferred(inference) => inference.raw.as_ref(),
            };
            Ok(proof.view(root.map_or(0, |root| root.step), ty))
        };
        derive().map_err(reported(mode.system))
    }

    /// `#subtype`
    pub fn subtype(&self, claim: &Excerpt) -> Reported<View> {
        let (lower, upper) = subtyping_claim(claim)?.value;
        Ok(views::subtyping(claim, lower, upper, &self.order))
    }

    /// `#assume`
    pub fn assume(&mut self, claim: &Excerpt) -> Reported<()> {
        let Spanned { value: (lower, upper), span } = subtyping_claim(claim)?;
        let assumed = self.order.assume(lower, upper).map_err(|fault| Error::new(span, fault));
        assumed.map_err(reported(System::Subtyping))
    }

    pub fn value_names(&self, system: System) -> impl Iterator<Item = Symbol> {
        self.environments[system as usize].types.keys().copied()
    }

    pub fn type_names(&self) -> impl Iterator<Item = Symbol> {
        BUILT_IN.into_iter().chain(["Top"]).map(Symbol::new).chain(self.order.names())
    }

    /// The type of a defined name.
    pub fn type_of_name(&self, system: System, name: Symbol) -> Option<String> {
        self.environments[system as usize]
            .types
            .get(&name)
            .map(|scheme| wording::brief(&scheme.body))
    }

    fn type_of(&self, mode: Mode, binding: &Binding) -> Result<Type, Error> {
        self.analyse(mode, binding)?.result()
    }

    fn analyse(&self, Mode { system, cycles }: Mode, binding: &Binding) -> Result<Analysis, Error> {
        system.admit(binding)?;
        let globals = &self.environments[system as usize].types;
        Ok(match system.infers() {
            true => Analysis::Inferred(inference::infer(system, binding, globals, cycles)),
            false => Analysis::Checked(checking::check(system, binding, globals, &self.order)),
        })
    }
}

impl Analysis {
    fn result(&self) -> Result<Type, Error> {
        match self {
            Analysis::Checked(checking) => checking.result.clone().map(|typed| typed.ty),
            Analysis::Inferred(inference) => inference.result.clone(),
        }
    }

    fn proof<'a>(&'a self, system: System, subject: &'a Excerpt) -> Proof<'a> {
        let (derivation, constraints) = match self {
            Analysis::Checked(checking) => (&checking.derivation, &[][..]),
            Analysis::Inferred(inference) => (&inference.derivation, &inference.constraints[..]),
        };
        Proof { system, subject, derivation, constraints }
    }
}

fn one_binding(phrase: &Excerpt) -> Result<Binding, Error> {
    let only = <[Binding; 1]>::try_from(syntax::phrase(phrase)?);
    only.map(|[binding]| binding).map_err(|_| Error::new(phrase.span(), Fault::NotOneDefinition))
}

fn subtyping_claim(claim: &Excerpt) -> Reported<Spanned<(Type, Type)>> {
    let system = System::Subtyping;
    let claim = syntax::subtyping(claim).map_err(reported(system))?;
    let (lower, upper) = claim.value;
    system.admit_type(Type::arrow(lower, upper), claim.span).map_err(reported(system))?;
    Ok(claim)
}

fn reported(system: System) -> impl Fn(Error) -> Box<Report> {
    move |error| Box::new(error.report(system))
}
