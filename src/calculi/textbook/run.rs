//! One run of an algorithm: its supply of variables, its constraints, and the record of its calls.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::{Environment, Meaning};
use super::generalize::{Covariance, Generalised, Generalization};
use super::term::Term;
use super::unify::{Equation, Preference, Solving, Step, Unifier};
use super::{Algorithm, Subject};
use crate::calculi::error::{Error, Fault};
use crate::calculi::types::{Scheme, Type};
use crate::control::descend;
use crate::control::interrupt::{self, Abandoned};
use crate::text::{Span, Symbol};

/// Nested `let`s can make types of doubly exponential size, and copies of exponential size. A run
/// may make this many calls and nodes of instances.
const MOST_NODES: usize = 1_000_000;

/// Some constraints have no solution. The run has the record of which.
pub struct Unsolvable;

pub type Inferred = Result<Type, Unsolvable>;

pub struct Run {
    pub(super) algorithm: Algorithm,
    pub(super) generalization: Generalization,
    pub(super) covariance: Option<Covariance>,
    /// Each free name, with its variable.
    pub(super) free_names: Vec<(Symbol, Type)>,
    /// In the order in which they began. The first is on the whole term.
    pub(super) calls: Vec<Call>,
    pub(super) constraints: Vec<Constraint>,
    pub(super) generalisations: Vec<Generalised>,
    /// Each use of a name from the initial environment or of a scheme.
    pub(super) uses: Vec<Use>,
    /// What `annotate` writes into the term.
    pub(super) annotations: Vec<Annotation>,
    /// For `annotate`: the number of parameters of each recursive function, by its type.
    pub(super) arities: FxHashMap<Type, usize>,
    /// An algorithm that unifies as it goes fills this as it goes.
    pub(super) unifier: Unifier,
    /// The unification that ended the run: that of all the constraints, or the one that failed.
    pub(super) solving: Solving,
    pub(super) current: usize,
    variables_made: usize,
    taken: FxHashSet<Type>,
    nodes: usize,
}

/// One judgement, or one call of the algorithm on a subterm.
pub struct Call {
    pub term: Rc<Term>,
    pub environment: Environment,
    pub rule: &'static str,
    /// None if it failed.
    pub ty: Option<Type>,
    /// What happened directly inside it, in order.
    pub items: Vec<Item>,
    /// A constraint of its own that is listed before those of its premises.
    leading: Option<usize>,
    /// The moments at which it began and ended.
    pub moments: Range<usize>,
    /// Its number of calls, itself included.
    pub size: usize,
}

#[derive(Clone, Copy)]
pub enum Item {
    Call(usize),
    Constraint(usize),
    Generalised(usize),
    /// A parameter or a pattern at this place gave a name this type.
    Assumed(Symbol, Type, Span),
}

pub struct Constraint {
    pub equation: Equation,
    /// The call that raised it.
    pub call: usize,
    pub span: Span,
    /// How it was solved, in an algorithm that unifies as it goes.
    pub steps: Vec<Step>,
    pub moments: Range<usize>,
}

pub struct Use {
    pub name: Symbol,
    pub call: usize,
    pub scheme: Rc<Scheme>,
    pub instance: Type,
}

pub enum Annotation {
    /// `(x : t)`
    Around(Span, Type),
    /// `: t`, for the result of a recursive function, after its last parameter.
    After(Span, Type),
}

impl Run {
    /// Types `subject`, as far as that goes.
    pub fn of(algorithm: Algorithm, subject: Subject) -> Run {
        let mut run = Run {
            algorithm,
            generalization: subject.generalization,
            covariance: subject.covariance,
            free_names: Vec::new(),
            calls: Vec::new(),
            constraints: Vec::new(),
            generalisations: Vec::new(),
            uses: Vec::new(),
            annotations: Vec::new(),
            arities: FxHashMap::default(),
            unifier: Unifier::default(),
            solving: Solving::default(),
            current: 0,
            variables_made: 0,
            taken: subject.outer_variables.iter().copied().collect(),
            nodes: 0,
        };
        if algorithm == Algorithm::W {
            run.unifier.preference = Preference::Newer;
        }
        let mut environment = Environment::default();
        for &variable in &subject.outer_variables {
            run.unifier.introduce(variable);
            environment = environment.with_type(None, variable);
        }
        for &name in &subject.free_names {
            let variable = run.fresh();
            run.free_names.push((name, variable));
            environment = environment.with_type(Some(name), variable);
        }
        if run.infer(&environment, &subject.term).is_ok() && !algorithm.unifies_as_it_goes() {
            let constraints = run.constraints_of(0);
            run.solving = algorithm.solve(&mut run.unifier, constraints);
        }
        run
    }

    /// The type of the term with the solution applied, or why it has none.
    pub fn result(&self) -> Result<Type, Error> {
        let Some(Step { equation, moment, .. }) = self.solving.failure() else {
            return Ok(self.solved(self.calls[0].ty.unwrap_or_else(|| self.base("unit"))));
        };
        let constraint = &self.constraints[equation.origin];
        let sides = |Equation { left, right, .. }, moment| {
            let mut then = self.unifier.substitution.at(moment);
            (then(left), then(right))
        };
        let (raised, clash) =
            (sides(constraint.equation, constraint.moments.start), sides(*equation, *moment));
        // `pretype` may have swapped the sides.
        let clash = if (clash.1, clash.0) == raised { raised } else { clash };
        let fault = match clash.0.is_variable() || clash.1.is_variable() {
            true => Fault::Occurs { raised, clash },
            false => Fault::Inconsistent { raised, clash },
        };
        Err(Error::new(constraint.span, fault).by(self.calls[constraint.call].rule))
    }

    /// Whether the rules gave the whole term a judgement, though its constraints may be unsolvable.
    pub fn has_derivation(&self) -> bool {
        self.calls[0].ty.is_some()
    }

    /// `ty` with all that has been solved so far applied to it.
    pub fn solved(&self, ty: Type) -> Type {
        self.unifier.substitution.apply(ty)
    }

    /// One call of the algorithm, which is a premise of the current one.
    pub(super) fn infer(&mut self, environment: &Environment, term: &Rc<Term>) -> Inferred {
        let (caller, call, moment) = (self.current, self.calls.len(), self.moment());
        self.spend(1);
        self.note(Item::Call(call));
        self.calls.push(Call {
            term: Rc::clone(term),
            environment: environment.clone(),
            rule: term.rule(),
            ty: None,
            items: Vec::new(),
            leading: None,
            moments: moment..moment,
            size: 1,
        });
        self.current = call;
        let inferred = descend(|| self.algorithm.infer(self, environment, term));
        self.calls[call].ty = inferred.as_ref().ok().copied();
        self.calls[call].moments.end = self.moment();
        self.calls[call].size = self.calls.len() - call;
        self.current = caller;
        inferred
    }

    /// Names the rule of the current call.
    pub(super) fn call_rule(&mut self, rule: &'static str) {
        self.calls[self.current].rule = rule;
    }

    pub(super) fn note(&mut self, item: Item) {
        if let Some(call) = self.calls.get_mut(self.current) {
            call.items.push(item);
        }
    }

    pub(super) fn base(&self, name: &str) -> Type {
        self.algorithm.system().base(name)
    }

    pub(super) fn fresh(&mut self) -> Type {
        loop {
            self.variables_made += 1;
            if let Some(variable) = self.claim(self.algorithm.variable(self.variables_made - 1)) {
                return variable;
            }
        }
    }

    /// Takes a variable of this name, unless it is in use.
    pub(super) fn claim(&mut self, variable: Type) -> Option<Type> {
        self.unifier.introduce(variable);
        self.taken.insert(variable).then_some(variable)
    }

    /// Raises `left = right`, because of the source at `span`. An algorithm that unifies as it goes
    /// solves it now.
    pub(super) fn equate(&mut self, left: Type, right: Type, span: Span) -> Result<(), Unsolvable> {
        let (equation, start) =
            (Equation { left, right, origin: self.constraints.len() }, self.moment());
        let solving = match self.algorithm.unifies_as_it_goes() {
            true => self.unifier.solve(vec![equation]),
            false => Solving::default(),
        };
        self.note(Item::Constraint(equation.origin));
        let (call, steps, moments) = (self.current, solving.steps.clone(), start..self.moment());
        self.constraints.push(Constraint { equation, call, span, steps, moments });
        if solving.failure().is_some() {
            self.solving = solving;
            return Err(Unsolvable);
        }
        Ok(())
    }

    /// Lists the constraint that was last raised before all the others of the current call.
    pub(super) fn put_first(&mut self) {
        self.calls[self.current].leading = self.constraints.len().checked_sub(1);
    }

    /// The type of a use of `name`: its scheme with fresh variables, or the type of a copy.
    pub(super) fn look_up(&mut self, environment: &Environment, name: Symbol) -> Inferred {
        match environment.get(name) {
            Some(Meaning::Scheme(scheme)) if scheme.variables.is_empty() => Ok(scheme.body),
            Some(Meaning::Scheme(scheme)) => Ok(self.instantiate(name, scheme)),
            Some(Meaning::Copy(term, its_environment)) => {
                self.call_rule("Copy");
                self.infer(its_environment, term)
            }
            None => unreachable!("a name that nothing binds is one of the subject's free names"),
        }
    }

    pub(super) fn instantiate(&mut self, name: Symbol, scheme: &Rc<Scheme>) -> Type {
        let fresh: Vec<(Type, Type)> =
            scheme.variables.iter().map(|&it| (it, self.fresh())).collect();
        let instance = scheme.body.replace(fresh);
        if instance != scheme.body {
            self.spend(Type::nodes([instance]).len());
        }
        self.uses.push(Use { name, call: self.current, scheme: Rc::clone(scheme), instance });
        instance
    }

    /// The constraints of a call and its premises, as a set.
    pub(super) fn constraints_of(&self, call: usize) -> Vec<Equation> {
        let (mut waiting, mut equations) = (vec![Item::Call(call)], Vec::new());
        while let Some(item) = waiting.pop() {
            match item {
                Item::Call(call) => {
                    waiting.extend(self.calls[call].items.iter().rev());
                    // It comes up again in its own place, and the set drops that one.
                    waiting.extend(self.calls[call].leading.map(Item::Constraint));
                }
                Item::Constraint(number) => equations.push(self.constraints[number].equation),
                Item::Generalised(_) | Item::Assumed(..) => {}
            }
        }
        self.algorithm.as_set(equations)
    }

    /// How many variables have been bound so far.
    pub(super) fn moment(&self) -> usize {
        self.unifier.substitution.len()
    }

    fn spend(&mut self, nodes: usize) {
        self.nodes += nodes;
        if self.nodes > MOST_NODES {
            interrupt::abandon(Abandoned::TypesTooLarge);
        }
    }
}
