//! Five algorithms of type inference, each as its text gives it.
//!
//! | file | text | solves its constraints |
//! |---|---|---|
//! | [`hm`] | Cornell's CS 3110 | afterwards, to a sequence of substitutions |
//! | [`annotate`] | Rutgers' CS 515 | afterwards, by states `(S, q)` |
//! | [`w`] | Rutgers' CS 515 | as it goes |
//! | [`pretype`] | UIUC | afterwards, by rewriting `Eqns[T]` |
//! | [`guess`] | Micro-OCaml | as it goes |
//!
//! They work on one small language of [`term`]s, to which both the calculi and OCaml translate. They
//! share a unifier ([`unify`]), the rules for `let` ([`generalize`]), and rules for what the texts
//! leave out ([`common`]). A [`Run`] records all that they do, and [`views`] tells it.

mod annotate;
mod common;
mod environment;
mod generalize;
mod guess;
mod hm;
mod pretype;
mod run;
pub mod term;
pub mod unify;
pub mod views;
mod w;

use std::rc::Rc;

pub use generalize::{Covariance, Generalization};
pub use run::Run;
use rustc_hash::FxHashSet;

use self::environment::Environment;
use self::generalize::Bound;
use self::run::{Inferred, Unsolvable};
use self::term::{Definition, Term};
use self::unify::{Equation, Solving, Unifier};
use super::system::System;
use super::types::Type;
use crate::text::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Hm,
    Annotate,
    W,
    Pretype,
    Guess,
}

/// A term to be typed, and what surrounds it.
pub struct Subject {
    pub term: Rc<Term>,
    /// The names that nothing binds. Each is given a variable.
    pub free_names: Vec<Symbol>,
    /// The variables that belong to the surroundings, so that no `let` may generalise them: weak
    /// ones, and those that annotations name.
    pub outer_variables: Vec<Type>,
    pub generalization: Generalization,
    /// Given for OCaml, whose value restriction is relaxed.
    pub covariance: Option<Covariance>,
}

impl Algorithm {
    pub fn system(self) -> System {
        match self {
            Algorithm::Hm => System::Hm,
            Algorithm::Annotate => System::Annotate,
            Algorithm::W => System::W,
            Algorithm::Pretype => System::Pretype,
            Algorithm::Guess => System::Guess,
        }
    }

    /// The variable that its text makes after `number` others.
    pub fn variable(self, number: usize) -> Type {
        Type::letter(&match self {
            Algorithm::Hm => hm::variable(number),
            Algorithm::Annotate => annotate::variable(number),
            Algorithm::W => w::variable(number),
            Algorithm::Pretype => pretype::variable(number),
            Algorithm::Guess => guess::variable(number),
        })
    }

    /// `ty` with its variables named afresh in reading order, apart from the weak ones.
    pub fn renamed(self, ty: Type) -> Type {
        let own = Type::variables([ty]).into_iter().filter(|&variable| !is_weak(variable));
        ty.replace(own.zip((0..).map(|number| self.variable(number))))
    }

    /// Solves equations in its own way.
    pub fn solve(self, unifier: &mut Unifier, equations: Vec<Equation>) -> Solving {
        match self {
            Algorithm::Pretype => pretype::rewrite(unifier, equations),
            _ => unifier.solve(equations),
        }
    }

    fn unifies_as_it_goes(self) -> bool {
        matches!(self, Algorithm::W | Algorithm::Guess)
    }

    /// Whether it has rules for operators, where the others take them for functions.
    fn has_operators(self) -> bool {
        !matches!(self, Algorithm::Hm | Algorithm::W)
    }

    fn infer(self, run: &mut Run, environment: &Environment, term: &Term) -> Inferred {
        match self {
            Algorithm::Hm => hm::infer(run, environment, term),
            Algorithm::Annotate => annotate::infer(run, environment, term),
            Algorithm::W => w::infer(run, environment, term),
            Algorithm::Pretype => pretype::infer(run, environment, term),
            Algorithm::Guess => guess::infer(run, environment, term),
        }
    }

    /// Types the right sides of a `let`.
    fn define(
        self,
        run: &mut Run,
        environment: &Environment,
        definition: &Definition,
    ) -> Result<Vec<Bound>, Unsolvable> {
        match self {
            Algorithm::Annotate => annotate::define(run, environment, definition),
            Algorithm::W => w::define(run, environment, definition),
            _ => common::define(run, environment, definition),
        }
    }

    /// Constraints as a set: none comes twice.
    fn as_set(self, mut equations: Vec<Equation>) -> Vec<Equation> {
        if self == Algorithm::Pretype {
            equations = pretype::normal_form(equations);
        }
        let mut seen = FxHashSet::default();
        equations.retain(|equation| seen.insert((equation.left, equation.right)));
        equations
    }
}

/// Whether `variable` is one type that a later phrase may yet fix.
pub fn is_weak(variable: Type) -> bool {
    variable.to_string().starts_with("'_weak")
}
