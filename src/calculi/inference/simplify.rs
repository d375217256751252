//! From `t \ C` to a type that people can read, after Parreaux, "The Simple Essence of Algebraic
//! Subtyping" (ICFP 2020).
//!
//! Where a term gives a value, a variable stands for the union of its lower bounds; where it takes
//! one, for the intersection of its upper bounds. So `Function r -> r.x + 1`, which has the type
//! `'a -> Int \ {'a <: {x : 'b}, 'b <: Int}`, also has `'a & {x : 'b & Int} -> Int`. Then:
//!
//! - A variable that is only taken or only given links nothing, and goes: `{x : Int} -> Int`.
//! - So does one that is beside `Int` wherever it occurs: `'a & Int -> 'a | Int` is `Int -> Int`.
//! - Two that are always taken together, or always given together, become one.
//!
//! The unions and intersections are the states of an automaton, in which the arrows of a state are
//! merged into one, and so are its records.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::bounds::Bounds;
use super::instance::Polarity;
use super::solver::{Knots, Supply};
use crate::calculi::types::{Scheme, Shape, Type};
use crate::control::{descend, interrupt};
use crate::text::Symbol;

/// The variables of `context` are kept, with their own bounds as the scheme's constraints.
pub fn scheme(
    bounds: &Bounds,
    raw: Type,
    context: &[Type],
    first_own: u32,
    supply: &mut Supply,
) -> Scheme {
    let (states, numbers, stand_ins) = Default::default();
    let mut automaton =
        Automaton { bounds, first_own, supply, states, numbers, stand_ins, has_cycle: false };
    let root = automaton.state(vec![raw], Polarity::Given);
    let mut sides = Vec::new();
    for &variable in context {
        let Some(own) = bounds.neighbours(variable) else { continue };
        let above = [&own.variables_above[..], &own.upper_bounds].concat();
        let lower = automaton.state(own.lower_bounds.clone(), Polarity::Given);
        sides.push((lower, variable, automaton.state(above, Polarity::Taken)));
    }
    while reduce(&mut automaton.states, Polarity::Taken)
        | reduce(&mut automaton.states, Polarity::Given)
    {}
    automaton.minimise();
    let mut knots = Knots::new();
    let body = automaton.read(root, &mut knots);
    let mut constraints = Vec::new();
    for (lower, variable, upper) in sides {
        constraints.push((automaton.read(lower, &mut knots), variable));
        constraints.push((variable, automaton.read(upper, &mut knots)));
    }
    constraints
        .retain(|(lower, upper)| *lower.shape() != Shape::Bottom && *upper.shape() != Shape::Top);
    let sides = constraints.iter().flat_map(|&(lower, upper)| [lower, upper]);
    let mut variables = Type::variables(std::iter::once(body).chain(sides));
    variables.retain(|variable| variable.variable() >= Some(first_own));
    Scheme { variables, body, constraints }
}

struct Automaton<'a> {
    bounds: &'a Bounds,
    first_own: u32,
    supply: &'a mut Supply,
    states: Vec<State>,
    numbers: FxHashMap<(Vec<Type>, Polarity), usize>,
    has_cycle: bool,
    /// The first state that is equivalent to each, once that is known.
    stand_ins: Vec<usize>,
}

/// A union if it is given, an intersection if it is taken.
struct State {
    polarity: Polarity,
    variables: Vec<u32>,
    /// Base types, and the variables of the context.
    atoms: Vec<Type>,
    record: Option<Vec<(Symbol, usize)>>,
    arrow: Option<(usize, usize)>,
    /// Whether the states that it leads to have been built.
    is_complete: bool,
}

impl Automaton<'_> {
    fn state(&mut self, types: Vec<Type>, polarity: Polarity) -> usize {
        descend(|| self.state_here(types, polarity))
    }

    fn state_here(&mut self, types: Vec<Type>, polarity: Polarity) -> usize {
        let members = self.with_bounds(types, polarity);
        let mut key = members.clone();
        key.sort_by_key(|member| member.address());
        let number = self.states.len();
        match self.numbers.entry((key, polarity)) {
            Entry::Occupied(known) => {
                self.has_cycle |= !self.states[*known.get()].is_complete;
                return *known.get();
            }
            Entry::Vacant(unknown) => unknown.insert(number),
        };
        let (mut variables, mut atoms, mut records) = (Vec::new(), Vec::new(), Vec::new());
        let (mut arguments, mut results) = (Vec::new(), Vec::new());
        for member in members {
            match member.shape() {
                Shape::Variable(own) if *own >= self.first_own => variables.push(*own),
                Shape::Record(fields) => records.push(&fields[..]),
                Shape::Arrow(argument, result) => {
                    arguments.push(*argument);
                    results.push(*result);
                }
                Shape::Top | Shape::Bottom => {}
                _ => atoms.push(member),
            }
        }
        if !variables.is_empty() {
            self.supply.spend();
        }
        self.states.push(State {
            polarity,
            variables,
            atoms,
            record: None,
            arrow: None,
            is_complete: false,
        });
        if !arguments.is_empty() {
            let arrow = (self.state(arguments, polarity.opposite()), self.state(results, polarity));
            self.states[number].arrow = Some(arrow);
        }
        if !records.is_empty() {
            self.states[number].record = Some(self.record(&records, polarity));
        }
        self.states[number].is_complete = true;
        number
    }

    /// `types` and, after each variable of the definition's own, its bounds.
    fn with_bounds(&self, mut types: Vec<Type>, polarity: Polarity) -> Vec<Type> {
        let (mut members, mut seen) = (Vec::new(), FxHashSet::default());
        types.reverse();
        while let Some(member) = types.pop() {
            if !seen.insert(member) {
                continue;
            }
            members.push(member);
            let is_own = member.variable() >= Some(self.first_own);
            // A constraint between variables needs to show on one side only.
            match (self.bounds.neighbours(member).filter(|_| is_own), polarity) {
                (Some(own), Polarity::Given) => types.extend(own.lower_bounds.iter().rev()),
                (Some(own), Polarity::Taken) => {
                    types.extend(own.upper_bounds.iter().chain(&own.variables_above).rev());
                }
                (None, _) => {}
            }
        }
        members
    }

    /// A union of records has the fields that all have; an intersection, those that any has.
    fn record(
        &mut self,
        records: &[&[(Symbol, Type)]],
        polarity: Polarity,
    ) -> Vec<(Symbol, usize)> {
        let mut types: FxHashMap<Symbol, Vec<Type>> = FxHashMap::default();
        for &(label, field) in records.iter().copied().flatten() {
            types.entry(label).or_default().push(field);
        }
        let field = |(label, _): &(Symbol, Type)| {
            let types = types.remove(label)?;
            let is_kept = polarity == Polarity::Taken || types.len() == records.len();
            is_kept.then(|| (*label, self.state(types, polarity)))
        };
        records.iter().copied().flatten().filter_map(field).collect()
    }

    /// Rolls up each cycle as tightly as it goes, by Moore's refinement. With no cycle there is
    /// nothing to do, since equal types are one node.
    fn minimise(&mut self) {
        let mut classes = vec![0; self.states.len()];
        while self.has_cycle && classes != self.stand_ins {
            interrupt::poll();
            self.stand_ins = classes;
            let mut firsts = FxHashMap::default();
            let class = |(number, state): (usize, &State)| {
                let fields = |fields: &Vec<(Symbol, usize)>| -> BTreeMap<Symbol, usize> {
                    fields.iter().map(|&(label, field)| (label, self.stand_ins[field])).collect()
                };
                let arrow = state
                    .arrow
                    .map(|(takes, gives)| (self.stand_ins[takes], self.stand_ins[gives]));
                let head = (state.polarity, state.variables.clone(), state.atoms.clone());
                *firsts.entry((head, state.record.as_ref().map(fields), arrow)).or_insert(number)
            };
            classes = self.states.iter().enumerate().map(class).collect();
        }
    }

    fn read(&mut self, number: usize, knots: &mut Knots<usize>) -> Type {
        let number = self.stand_ins.get(number).copied().unwrap_or(number);
        if let Some(known) = knots.meet(number, self.supply) {
            return known;
        }
        let State { polarity, variables, atoms, record, arrow, .. } = &self.states[number];
        let (polarity, record, arrow) = (*polarity, record.clone(), *arrow);
        let mut parts: Vec<Type> =
            variables.iter().map(|&own| Type::new(Shape::Variable(own))).collect();
        parts.extend(atoms);
        let mut read = |state| descend(|| self.read(state, knots));
        if let Some(fields) = record {
            let fields = fields.into_iter().map(|(label, field)| (label, read(field)));
            parts.push(Type::new(Shape::Record(fields.collect())));
        }
        parts.extend(arrow.map(|(argument, result)| Type::arrow(read(argument), read(result))));
        let whole = match (&parts[..], polarity) {
            ([only], _) => *only,
            ([], Polarity::Given) => Type::new(Shape::Bottom),
            ([], Polarity::Taken) => Type::new(Shape::Top),
            (_, Polarity::Given) => Type::new(Shape::Union(parts)),
            (_, Polarity::Taken) => Type::new(Shape::Intersection(parts)),
        };
        knots.tie(number, whole)
    }
}

/// Drops the needless variables, and merges those that occur in the same states of `polarity`.
/// Says whether anything changed.
fn reduce(states: &mut [State], polarity: Polarity) -> bool {
    let mut occurrences: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (number, state) in states.iter().enumerate() {
        state.variables.iter().for_each(|&own| occurrences.entry(own).or_default().push(number));
    }
    let mut by_company: FxHashMap<Vec<usize>, u32> = FxHashMap::default();
    let mut survivors: FxHashMap<u32, u32> = FxHashMap::default();
    for (&own, places) in &occurrences {
        interrupt::poll();
        let is_everywhere = |atom| places.iter().all(|&place| states[place].atoms.contains(atom));
        let mut company = places.clone();
        company.retain(|&place| states[place].polarity == polarity);
        let links = !company.is_empty() && company.len() < places.len();
        if links && !states[places[0]].atoms.iter().any(is_everywhere) {
            survivors.insert(own, *by_company.entry(company).or_insert(own));
        }
    }
    for state in states {
        state.variables =
            state.variables.iter().filter_map(|own| survivors.get(own).copied()).collect();
        state.variables.sort_unstable();
        state.variables.dedup();
    }
    by_company.len() < occurrences.len()
}
