//! `equational` and `constrained`: gather constraints, close them, and look for a contradiction.
//!
//! The two have the same rules. Each constraint points the way that values flow, and is read as
//! `=` by one system and as `<:` by the other. `(Function x -> x) 1` has the type
//! `'b \ {'a -> 'a <: Int -> 'b}`.
//!
//! A `Let` solves the constraints of its definition by themselves. The variables that were made
//! before the definition began belong to the context, so they are not generalised, and what the
//! solution says about them is left over for the enclosing term to solve.

mod bounds;
mod closure;
mod equations;
mod instance;
mod simplify;
mod solver;

use std::rc::Rc;

pub use closure::{Closure, Reason};
pub use equations::solve_equations;

use self::solver::{Solution, Supply};
use super::Mode;
use super::derivation::{Derivation, Globals, Rule, Typed, rule_for};
use super::error::{Error, Fault};
use super::syntax::{Binary, Binding, Kind, Term, Unary};
use super::system::{Construct, Cycles, System};
use super::textbook::Generalization;
use super::types::{Scheme, Shape, Type};
use crate::control::descend;
use crate::text::{Span, Symbol};

/// All that inference found for a definition, as far as it went.
pub struct Inference {
    pub derivation: Derivation,
    pub constraints: Vec<Constraint>,
    pub events: Vec<Event>,
    /// The type before solving, if the whole term was reached.
    pub raw: Option<Typed>,
    pub result: Result<Type, Error>,
}

#[derive(Clone, Copy)]
pub struct Constraint {
    pub left: Type,
    pub right: Type,
    pub rule: Rule,
    pub span: Span,
}

pub enum Event {
    Generalised { name: Symbol, span: Span, raw: Type, scheme: Scheme },
    Instantiated { name: Symbol, span: Span, scheme: Rc<Scheme>, instance: Type },
}

pub fn infer(
    Mode { system, cycles }: Mode,
    rule: Generalization,
    binding: &Binding,
    globals: &Globals,
) -> Inference {
    let (derivation, supply, constraints, unsolved, events) = Default::default();
    let mut gatherer = Gatherer {
        system,
        generalization: rule,
        globals,
        cycles,
        derivation,
        supply,
        constraints,
        unsolved,
        events,
    };
    let raw = gatherer.definition(binding);
    let solution = raw.clone().and_then(|raw| gatherer.solve(raw.ty, 0, 0));
    let Gatherer { derivation, constraints, events, .. } = gatherer;
    let result = solution.map(|solution| solution.scheme.body.renumbered());
    Inference { derivation, constraints, events, raw: raw.ok(), result }
}

struct Gatherer<'a> {
    system: System,
    generalization: Generalization,
    globals: &'a Globals,
    cycles: Cycles,
    derivation: Derivation,
    supply: Supply,
    /// Every one that a rule has raised.
    constraints: Vec<Constraint>,
    /// The same, with those of each finished definition replaced by what it left over.
    unsolved: Vec<Constraint>,
    events: Vec<Event>,
}

impl Gatherer<'_> {
    fn definition(&mut self, binding: &Binding) -> Result<Typed, Error> {
        if !binding.is_recursive {
            return self.term(&binding.value);
        }
        let itself = self.supply.fresh();
        self.derivation.assume(binding.name, Scheme::monomorphic(itself));
        let value = self.term(&binding.value)?;
        self.derivation.discharge();
        self.flow(value, itself, "Let-Rec");
        Ok(value)
    }

    fn term(&mut self, term: &Rc<Term>) -> Result<Typed, Error> {
        let (first, mut rule) = (self.constraints.len(), rule_for(&term.kind));
        let (ty, premises) = descend(|| self.form(term, &mut rule))?;
        Ok(self.derivation.conclude(rule, (term, ty), first..self.constraints.len(), &premises))
    }

    fn form(&mut self, term: &Term, rule: &mut Rule) -> Result<(Type, Vec<Typed>), Error> {
        Ok(match &term.kind {
            Kind::Variable(name) => (self.variable(*name, term.span, rule)?, Vec::new()),
            Kind::Function(parameter, body) => {
                let argument = self.supply.fresh();
                self.derivation.assume(parameter.name, Scheme::monomorphic(argument));
                let body = self.term(body)?;
                self.derivation.discharge();
                (Type::arrow(argument, body.ty), vec![body])
            }
            Kind::Let(binding, body) => {
                let value = self.generalise(binding)?;
                let body = self.term(body)?;
                self.derivation.discharge();
                (body.ty, vec![value, body])
            }
            _ => {
                let parts = term.children().into_iter().map(|child| self.term(child));
                let parts: Vec<Typed> = parts.collect::<Result<_, _>>()?;
                (self.combine(term, &parts, rule)?, parts)
            }
        })
    }

    /// The rules that bind no name.
    fn combine(&mut self, term: &Term, parts: &[Typed], rule: Rule) -> Result<Type, Error> {
        let signature = match (&term.kind, parts) {
            (Kind::Int(_), _) => return Ok(Type::int()),
            (Kind::Bool(_), _) => return Ok(Type::bool()),
            (Kind::Unit, _) => return Ok(Type::base("Unit")),
            (Kind::Binary(Binary::Sequence, ..), [_, last]) => return Ok(last.ty),
            (Kind::Record(fields), _) => {
                let fields = fields.iter().zip(parts).map(|((label, _), field)| (*label, field.ty));
                return Ok(Type::new(Shape::Record(fields.collect())));
            }
            (Kind::If { .. }, &[condition, then, otherwise]) => {
                let result = self.supply.fresh();
                self.flow(condition, Type::bool(), rule);
                self.flow(then, result, rule);
                self.flow(otherwise, result, rule);
                return Ok(result);
            }
            (Kind::Binary(Binary::Apply, ..), &[function, argument]) => {
                let result = self.supply.fresh();
                let needed = Type::arrow(argument.ty, result);
                self.flow(Typed { span: term.span, ..function }, needed, rule);
                return Ok(result);
            }
            (Kind::Unary(Unary::Project(label), _), &[record]) => {
                let result = self.supply.fresh();
                let needed = Type::new(Shape::Record(vec![(*label, result)]));
                self.flow(Typed { span: term.span, ..record }, needed, rule);
                return Ok(result);
            }
            (Kind::Unary(operator, _), _) => operator.signature(),
            (Kind::Binary(operator, ..), _) => operator.signature(),
            _ => None,
        };
        // What has no signature is an effect, and `System::admit` has refused those already.
        let (operands, result) =
            signature.ok_or(Error::new(term.span, Fault::Lacks(Construct::Refs)))?;
        parts.iter().for_each(|&operand| self.flow(operand, operands, rule));
        Ok(result)
    }

    fn variable(&mut self, name: Symbol, span: Span, rule: &mut Rule) -> Result<Type, Error> {
        let scheme = self.derivation.look_up(name, span, self.globals)?;
        let (instance, constraints) = instance::of(&scheme, &mut self.supply);
        if instance != scheme.body || !scheme.variables.is_empty() || !constraints.is_empty() {
            *rule = "Let-Inst";
            self.events.push(Event::Instantiated { name, span, scheme, instance });
        }
        for (left, right) in constraints {
            self.raise(Constraint { left, right, rule, span });
        }
        Ok(instance)
    }

    /// Types a definition, and assumes its scheme.
    fn generalise(&mut self, binding: &Binding) -> Result<Typed, Error> {
        let (first_constraint, first_variable) = (self.unsolved.len(), self.supply.next());
        let value = self.definition(binding)?;
        if !self.generalises(&binding.value) {
            self.derivation.assume(binding.name, Scheme::monomorphic(value.ty));
            return Ok(value);
        }
        let Solution { mut scheme, left_over } =
            self.solve(value.ty, first_constraint, first_variable)?;
        if self.generalization == Generalization::Everything {
            scheme.variables.extend(scheme.free_variables());
        }
        let (name, span) = (binding.name, value.span);
        let left_over = instance::expand(&left_over, &mut self.supply).into_iter();
        self.unsolved.extend(left_over.map(|(left, right)| Constraint {
            left,
            right,
            rule: "Let",
            span,
        }));
        self.events.push(Event::Generalised { name, span, raw: value.ty, scheme: scheme.clone() });
        self.derivation.assume(name, scheme);
        Ok(value)
    }

    /// These systems have no effects, so a scheme gives the types that a copy at each use would.
    fn generalises(&self, value: &Term) -> bool {
        fn is_value(term: &Term) -> bool {
            match term.kind {
                Kind::Function(..) => true,
                Kind::Unary(..) | Kind::Binary(..) => false,
                _ => descend(|| term.children().into_iter().all(|child| is_value(child))),
            }
        }
        match self.generalization {
            Generalization::Never => false,
            Generalization::Values => is_value(value),
            _ => true,
        }
    }

    fn solve(
        &mut self,
        raw: Type,
        first_constraint: usize,
        first_variable: u32,
    ) -> Result<Solution, Error> {
        let own = self.unsolved.split_off(first_constraint);
        let solve = match self.system {
            System::Constrained => solver::solve::<bounds::Bounds>,
            _ => solver::solve::<equations::Classes>,
        };
        let mut solve = |constraints: &[Constraint]| {
            solve(constraints, self.cycles, raw, first_variable, &mut self.supply)
        };
        // A constraint that an inner `Let` left over has only the span of that whole definition. To
        // find the exact place of an error, solve again with the constraints as they were raised.
        solve(&own).map_err(|error| solve(&self.constraints).err().unwrap_or(error))
    }

    fn flow(&mut self, from: Typed, to: Type, rule: Rule) {
        self.raise(Constraint { left: from.ty, right: to, rule, span: from.span });
    }

    fn raise(&mut self, constraint: Constraint) {
        self.constraints.push(constraint);
        self.unsolved.push(constraint);
    }
}

/// Whether a term of the type `scheme` may be used at `claimed` in `constrained`. The variables of
/// `claimed` must be letters, which stand for themselves.
pub fn subsumes(scheme: &Scheme, claimed: Type) -> Result<(), (Type, Type)> {
    let (instance, constraints) = instance::of(scheme, &mut Supply::default());
    let mut bounds = bounds::Bounds::default();
    let mut all = constraints.into_iter().chain([(instance, claimed)]);
    all.try_for_each(|(lower, upper)| solver::Solver::add(&mut bounds, lower, upper))
}
