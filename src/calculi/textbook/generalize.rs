//! How `let` gives its names their types.
//!
//! To generalise `x : t1`, solve the constraints of its definition alone, and apply the solution to
//! `t1` and to the environment. Then quantify the variables of the one that are not in the other.
//! `#generalize` chooses when that is done, and can break the rule to show why it is there.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::environment::{Environment, Meaning};
use super::run::{Item, Run, Unsolvable};
use super::term::{Binding, Definition};
use super::unify::{Equation, Substitution, Unifier};
use crate::calculi::types::{Scheme, Shape, Type};
use crate::text::{Span, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Generalization {
    Never,
    BySubstitution,
    Values,
    Always,
    Everything,
}

/// The parameters of named types, by name and position, that a value can be read from but not
/// stored in. OCaml generalises a variable that occurs only there, even for what is no value.
pub type Covariance = FxHashSet<(Symbol, usize)>;

/// A name that a definition binds, with the type that was found for it.
pub struct Bound {
    pub name: Symbol,
    pub ty: Type,
    /// Which of the definition's bindings it is from.
    pub binding: usize,
}

/// The record of one name's generalisation.
pub struct Generalised {
    pub name: Symbol,
    pub span: Span,
    pub environment: Environment,
    pub ty: Type,
    /// The constraints of the definition and their solution, if they were solved just for this.
    pub solved: Option<(Vec<Equation>, Substitution)>,
    pub moment: usize,
    pub outcome: Outcome,
}

pub enum Outcome {
    /// With the variables that were kept back because the environment has them.
    Scheme(Rc<Scheme>, Vec<Type>),
    Copied,
    NotGeneralised(Reason),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Never,
    NotAValue,
    /// Each copy would be typed as if it had a cell of its own, though they share one.
    Allocates,
    Assigned,
}

impl Generalization {
    pub const ALL: [Generalization; 5] = {
        use Generalization::*;
        [Never, BySubstitution, Values, Always, Everything]
    };

    pub fn name(self) -> &'static str {
        match self {
            Generalization::Never => "never",
            Generalization::BySubstitution => "by_substitution",
            Generalization::Values => "values",
            Generalization::Always => "always",
            Generalization::Everything => "everything",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Generalization::Never => "let generalises nothing",
            Generalization::BySubstitution => "a copy of the definition is typed at each use",
            Generalization::Values => "let generalises under the value restriction",
            Generalization::Always => "let generalises any expression, which is unsound with refs",
            Generalization::Everything => {
                "let generalises even the environment's variables, which is unsound"
            }
        }
    }

    pub fn is_sound(self) -> bool {
        !matches!(self, Generalization::Always | Generalization::Everything)
    }

    /// Why the names of `binding` must each keep one type, if they must.
    pub fn objection(self, binding: &Binding) -> Option<Reason> {
        match self {
            Generalization::Always | Generalization::Everything => None,
            Generalization::Never => Some(Reason::Never),
            _ if binding.pattern.is_assigned() => Some(Reason::Assigned),
            _ if binding.value.is_value => None,
            Generalization::BySubstitution => binding.allocates.then_some(Reason::Allocates),
            Generalization::Values => Some(Reason::NotAValue),
        }
    }
}

/// The environment for the body of a `let`, whose definition gave its names the types in `bound`.
pub fn generalize(
    run: &mut Run,
    environment: &Environment,
    definition: &Definition,
    bound: Vec<Bound>,
) -> Result<Environment, Unsolvable> {
    let mut extended = environment.clone();
    for Bound { name, ty, binding } in bound {
        let binding = &definition.bindings[binding];
        let (span, moment) = (binding.value.span, run.moment());
        let (mut solved, objection) = (None, run.generalization.objection(binding));
        // A name that is recursive, or one of several in a pattern, has no term of its own to copy.
        // A scheme gives it the types that copies would have.
        let is_copied = run.generalization == Generalization::BySubstitution
            && !definition.is_recursive
            && binding.pattern.name().is_some();
        let outcome = match objection {
            None if is_copied => Outcome::Copied,
            Some(reason) if run.covariance.is_none() => Outcome::NotGeneralised(reason),
            _ => {
                solved = solve_definition(run)?;
                let solution = solved.as_ref().map_or(&run.unifier.substitution, |(_, it)| it);
                let (scheme, kept) = scheme_for(run, environment, solution, ty, objection);
                match objection {
                    Some(reason) if scheme.variables.is_empty() => Outcome::NotGeneralised(reason),
                    _ => Outcome::Scheme(Rc::new(scheme), kept),
                }
            }
        };
        extended = match (&outcome, &solved) {
            (Outcome::NotGeneralised(_), _) => extended.with_type(Some(name), ty),
            (Outcome::Copied, _) => extended
                .with(Some(name), Meaning::Copy(Rc::clone(&binding.value), environment.clone())),
            (Outcome::Scheme(scheme, _), solved) => {
                if let Some((_, solution)) = solved {
                    extended = extended.substituted(solution.at(solution.len()));
                }
                extended.with(Some(name), Meaning::Scheme(Rc::clone(scheme)))
            }
        };
        run.note(Item::Generalised(run.generalisations.len()));
        let environment = environment.clone();
        run.generalisations.push(Generalised {
            name,
            span,
            environment,
            ty,
            solved,
            moment,
            outcome,
        });
    }
    Ok(extended)
}

/// Solves the constraints that the current `let` has so far, unless they are solved already.
fn solve_definition(run: &mut Run) -> Result<Option<(Vec<Equation>, Substitution)>, Unsolvable> {
    if run.algorithm.unifies_as_it_goes() {
        return Ok(None);
    }
    let mut unifier = Unifier::default();
    let solving = run.algorithm.solve(&mut unifier, run.constraints_of(run.current));
    if solving.failure().is_some() {
        (run.unifier, run.solving) = (unifier, solving);
        return Err(Unsolvable);
    }
    Ok(Some((solving.equations, unifier.substitution)))
}

/// `Gen(S(G), S(t))`, and the variables that it keeps back because `S(G)` has them.
fn scheme_for(
    run: &Run,
    environment: &Environment,
    solution: &Substitution,
    ty: Type,
    objection: Option<Reason>,
) -> (Scheme, Vec<Type>) {
    let mut solved = solution.at(solution.len());
    let body = solved(ty);
    let mut variables = Type::variables([body]);
    let mut kept = Vec::new();
    if run.generalization != Generalization::Everything && !variables.is_empty() {
        let in_environment = Type::variables(environment.free_variables().map(solved));
        let in_environment: FxHashSet<Type> = in_environment.into_iter().collect();
        (kept, variables) = variables.into_iter().partition(|it| in_environment.contains(it));
    }
    if let (Some(_), Some(covariance)) = (objection, &run.covariance) {
        let stored = storable_variables(body, covariance);
        variables.retain(|variable| !stored.contains(variable));
    }
    (Scheme { variables, ..Scheme::monomorphic(body) }, kept)
}

/// The variables of `ty` that are left of an arrow, or in a parameter that is not covariant.
fn storable_variables(ty: Type, covariance: &Covariance) -> FxHashSet<Type> {
    let storable = |node: Type| match node.shape() {
        Shape::Arrow(argument, _) => vec![*argument],
        Shape::Named(name, arguments) => {
            let places = arguments.iter().enumerate();
            places
                .filter(|(at, _)| !covariance.contains(&(*name, *at)))
                .map(|(_, it)| *it)
                .collect()
        }
        _ => Vec::new(),
    };
    Type::variables(Type::nodes([ty]).into_iter().flat_map(storable)).into_iter().collect()
}
