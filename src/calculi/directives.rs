//! What the directives ask of a calculus.

use std::rc::Rc;

use super::checking::Relation;
use super::claims::{self, Reply};
use super::derivation::Derivation;
use super::error::{Error, Fault};
use super::evaluation::step::{Configuration, MOST_NODES, made};
use super::inference::{self, Constraint};
use super::syntax::{self, Binary, Binding, Definition, Kind};
use super::textbook::views::Teller;
use super::translate::{self, Inexpressible};
use super::types::{Scheme, Type};
use super::views::{self, Proof};
use super::wording::{brief, constraint};
use super::{Analysis, Calculi, Mode, Reported, System, reported, textbook};
use crate::explain::view::{Excerpt, View};
use crate::text::{Doc, Spanned};

/// What OCaml should be asked, to compare it with the calculi.
pub enum InOcaml {
    /// The phrase is not in the calculi's language, so it may be OCaml as it stands.
    AsWritten,
    Translated(String),
    /// It has this in it, which OCaml can't write.
    Inexpressible(String),
}

pub fn in_ocaml(phrase: &Excerpt) -> InOcaml {
    let readers = [System::Hm, System::Simple, System::Pretype, System::SystemF];
    let reading = |system: System| match &syntax::phrase(phrase, system, &|_| false).ok()?[..] {
        [Definition { binding, .. }] => Some((system.admit(binding).is_ok(), binding.clone())),
        _ => None,
    };
    let admitted = readers.into_iter().filter_map(reading).find(|(is_admitted, _)| *is_admitted);
    let best = admitted.or_else(|| readers.into_iter().find_map(reading));
    match best.map(|(_, binding)| translate::to_ocaml(&binding)) {
        None => InOcaml::AsWritten,
        Some(Ok(expression)) => InOcaml::Translated(expression),
        Some(Err(what)) => InOcaml::Inexpressible(match what {
            Inexpressible::Type(written) => format!("the type {}", brief(&written)),
            Inexpressible::TypeArguments => "a function of a type".into(),
            Inexpressible::Assignment => "an assignment to a variable".into(),
        }),
    }
}

/// `#unify`. A system that solves no equations of its own borrows the way of `equational`, or of
/// `annotate` if its types are those of ML.
pub fn unify(Mode { system, cycles }: Mode, text: &Excerpt) -> Reported<View> {
    if system.is_ml() {
        let problem = syntax::equations(text, system).map_err(reported(system))?;
        let algorithm = system.algorithm().unwrap_or(textbook::Algorithm::Annotate);
        admit_equations(algorithm.system(), &problem.equations)?;
        return Ok(textbook::views::unification(algorithm, text, &problem));
    }
    let system = System::Equational;
    let problem = syntax::equations(text, system).map_err(reported(system))?;
    admit_equations(system, &problem.equations)?;
    let equation =
        |Spanned { value: (left, right), span }| Constraint { left, right, rule: "", span };
    Ok(views::unification(
        text,
        &problem.equations.into_iter().map(equation).collect::<Vec<_>>(),
        cycles,
    ))
}

/// `#is_unifier`. Every system also reads the notations of ML.
pub fn is_unifier(system: System, claim: &Excerpt) -> Reported<Doc> {
    let parsed = syntax::unifier_claim(claim, system);
    let parsed =
        parsed.or_else(|error| syntax::unifier_claim(claim, System::Hm).map_err(|_| error));
    let (substitutions, problem) = parsed.map_err(reported(system))?;
    let reply = claims::is_unifier(&substitutions, &problem.equations).map_err(reported(system))?;
    Ok(reply.lines())
}

impl Calculi {
    /// The type of a phrase, or a line on where and why it has none.
    pub fn verdict(&self, mode: Mode, phrase: &Excerpt) -> Result<String, String> {
        let binding = self.one_binding(mode.system, phrase);
        let ty =
            binding.and_then(|it| self.type_of(mode, &it, &self.environment(mode.system).types));
        ty.map(|ty| ty.to_string()).map_err(|error| match error.rule {
            Some(_) => {
                format!("at \"{}\": {}", phrase.quote(error.span), error.sentence(mode.system))
            }
            None => error.sentence(mode.system),
        })
    }

    /// `#explain`
    pub fn explain(&self, mode: Mode, phrase: &Excerpt) -> Reported<View> {
        let (binding, analysis) = self.analyse_phrase(mode, phrase)?;
        let system = mode.system;
        Ok(match &analysis {
            Analysis::Checked(checking) => {
                let proof = Proof::checked(system, phrase, &checking.derivation);
                views::explain_checking(&proof, checking, &binding)
            }
            Analysis::Inferred(inference) => views::explain_inference(
                &proof_of(system, phrase, inference),
                inference,
                &binding,
                mode.cycles,
            ),
            Analysis::Textbook(run, _) => {
                let teller = Teller { run, subject: phrase };
                let mut view =
                    teller.explanation(format!("Type inference in the calculus {}", system.name()));
                teller.add_result(&mut view, &views::subject_of(&binding));
                view
            }
        })
    }

    /// `#derive`
    pub fn derive(&self, mode: Mode, phrase: &Excerpt) -> Reported<View> {
        let (binding, analysis) = self.analyse_phrase(mode, phrase)?;
        let (system, result) = (mode.system, || analysis.result().map_err(reported(mode.system)));
        Ok(match &analysis {
            Analysis::Checked(checking) => {
                let proof = Proof::checked(system, phrase, &checking.derivation);
                proof.view(checking.result.as_ref().map_or(0, |root| root.step), result()?)
            }
            Analysis::Inferred(inference) => proof_of(system, phrase, inference)
                .view(inference.raw.map_or(0, |root| root.step), result()?),
            Analysis::Textbook(run, _) => {
                if !run.has_derivation() {
                    run.result().map_err(reported(system))?;
                }
                let teller = Teller { run, subject: phrase };
                let mut view =
                    teller.derivation(format!("Derivation in the calculus {}", system.name()));
                teller.add_result(&mut view, &views::subject_of(&binding));
                view
            }
        })
    }

    /// `#step`. A term with no type is run too, to show where it gets stuck.
    pub fn step(&self, mode: Mode, phrase: &Excerpt) -> Reported<View> {
        let system = mode.system;
        let (binding, analysis) = self.analyse_phrase(mode, phrase)?;
        if let Err(error @ Error { fault: Fault::Unbound { .. }, .. }) = analysis.result() {
            return Err(reported(system)(error));
        }
        let term = match binding.is_recursive {
            true => made(Kind::Let(binding.clone(), made(Kind::Variable(binding.name)))),
            false => binding.value,
        };
        let environment = self.environment(system);
        let too_large = Fault::TooLarge {
            limit: MOST_NODES,
            of: "nodes in #step, with the values that it uses",
        };
        let start = Configuration::new(term, &environment.values, &environment.assigned);
        let start = start.ok_or_else(|| reported(system)(Error::new(phrase.span(), too_large)))?;
        Ok(views::steps(system, phrase, start, |configuration| {
            self.type_with_store(mode, configuration)
        }))
    }

    /// `#is_type`
    pub fn is_type(&self, mode: Mode, claim: &Excerpt) -> Reported<Doc> {
        let system = mode.system;
        let read = |(term, ty)| {
            Ok((self.one_binding(system, &term)?, syntax::lone_type(&ty, system)?, ty))
        };
        let mut reading = Err(Error::new(claim.span(), Fault::NoClaim));
        for candidate in claims::readings(claim) {
            reading = reading.or_else(|_| read(candidate));
        }
        let (binding, claimed, written) = reading.map_err(reported(system))?;
        system.admit_shapes(claimed, written.span()).map_err(reported(system))?;
        system.admit(&binding).map_err(reported(system))?;
        let reply = match self.type_of(mode, &binding, &self.environment(system).types) {
            Ok(found) => self.compare(system, found, claimed),
            Err(error) => Reply::untyped(&error.sentence(system)),
        };
        Ok(reply.lines())
    }

    /// `#subtype`, by the rules of `std` if that is `current`, and else by those of `subtyping`.
    pub fn subtype(&self, current: Option<System>, claim: &Excerpt) -> Reported<View> {
        let system = current.filter(|&system| system == System::Std).unwrap_or(System::Subtyping);
        Ok(views::subtyping(system, claim, subtyping_claim(system, claim)?.value, &self.order))
    }

    /// `#assume`
    pub fn assume(&mut self, claim: &Excerpt) -> Reported<()> {
        let Spanned { value: (lower, upper), span } = subtyping_claim(System::Subtyping, claim)?;
        let assumed = self.order.assume(lower, upper).map_err(|fault| Error::new(span, fault));
        assumed.map_err(reported(System::Subtyping))
    }

    fn analyse_phrase(&self, mode: Mode, phrase: &Excerpt) -> Reported<(Binding, Analysis)> {
        let binding = self.one_binding(mode.system, phrase).map_err(reported(mode.system))?;
        let analysis =
            self.analyse(mode, &binding, phrase.span(), &self.environment(mode.system).types);
        Ok((binding, analysis.map_err(reported(mode.system))?))
    }

    /// Whether a term whose best type is `found` also has the type `claimed`.
    fn compare(&self, system: System, found: Type, claimed: Type) -> Reply {
        let best = format!("The most general type is {}", brief(&found));
        let by_subsumption = || {
            Reply::NotMostGeneral(format!(
                "{best}, and {}.",
                constraint(System::Subtyping, found, claimed)
            ))
        };
        match system {
            System::SystemF if found.is_alike(claimed) => Reply::Yes,
            System::SystemF => Reply::No(format!("the term has the type {}.", brief(&found))),
            System::Constrained
                if found.canonical().renumbered() == claimed.canonical().renumbered() =>
            {
                Reply::Yes
            }
            System::Constrained => {
                let letters = Type::variables([claimed])
                    .into_iter()
                    .map(|it| (it, Type::letter(&it.to_string())));
                match inference::subsumes(&Scheme::closed(found), claimed.replace(letters)) {
                    Ok(()) => Reply::NotMostGeneral(format!(
                        "{best}, and an instance of that is a subtype of yours."
                    )),
                    Err((lower, upper)) => Reply::No(format!(
                        "that would need {}.\n{best}.",
                        constraint(system, lower, upper)
                    )),
                }
            }
            _ if system.infers() => claims::is_instance(found, claimed),
            _ => {
                let prove = |lower, upper| {
                    Relation::new(system, &self.order).prove(
                        lower,
                        upper,
                        &mut Derivation::default(),
                    )
                };
                match (prove(found, claimed), prove(claimed, found)) {
                    (Ok(_), Ok(_)) => Reply::Yes,
                    (Ok(_), Err(_)) => by_subsumption(),
                    (Err(obstacle), _) if system.has_subtyping() => {
                        Reply::No(format!("{}.\n{best}.", obstacle.clause()))
                    }
                    (Err(_), _) => Reply::No(format!("the term has the type {}.", brief(&found))),
                }
            }
        }
    }

    /// The type of a term together with its store: each cell must have one type, which suits both
    /// its contents and all its uses. That is the type of `let rec … in l1 := v1; …; term`.
    fn type_with_store(&self, mode: Mode, configuration: &Configuration) -> Option<Type> {
        let (system, mut term) = (mode.system, Rc::clone(&configuration.term));
        let mut globals = self.environment(system).types.clone();
        let set = if system.is_ml() { Binary::Store } else { Binary::Set };
        for location in &configuration.store {
            let holds =
                location.holds.unwrap_or_else(|| Type::letter(&format!("'_{}", location.name)));
            globals.insert(location.name, Rc::new(Scheme::monomorphic(system.apply("ref", holds))));
            let cell = made(Kind::Variable(location.name));
            let filling = made(Kind::Binary(set, cell, Rc::clone(&location.contents)));
            term = made(Kind::Binary(Binary::Sequence, filling, term));
        }
        for group in configuration.recursions.iter().rev() {
            term = made(match &group[..] {
                [only] => Kind::Let(only.clone(), term),
                _ => Kind::Recursion(group.clone(), term),
            });
        }
        self.type_of(
            mode,
            &Binding { name: "_".into(), is_recursive: false, value: term },
            &globals,
        )
        .ok()
    }
}

fn proof_of<'a>(
    system: System,
    subject: &'a Excerpt,
    inference: &'a inference::Inference,
) -> Proof<'a> {
    Proof {
        system,
        subject,
        derivation: &inference.derivation,
        constraints: &inference.constraints,
    }
}

fn admit_equations(system: System, equations: &[Spanned<(Type, Type)>]) -> Reported<()> {
    let admit = |it: &Spanned<(Type, Type)>| {
        system.admit_shapes(Type::arrow(it.value.0, it.value.1), it.span)
    };
    equations.iter().try_for_each(admit).map_err(reported(system))
}

fn subtyping_claim(system: System, claim: &Excerpt) -> Reported<Spanned<(Type, Type)>> {
    let claim = syntax::subtyping(claim).map_err(reported(system))?;
    let (lower, upper) = claim.value;
    system.admit_type(Type::arrow(lower, upper), claim.span).map_err(reported(system))?;
    Ok(claim)
}
