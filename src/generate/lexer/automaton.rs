//! The subset construction (Rabin and Scott, 1959): a state is the set of instructions at which the
//! program can be waiting.

use rustc_hash::{FxHashMap, FxHashSet};

use super::program::{Instruction, Program};
use super::syntax::Entry;
use crate::control::interrupt;
use crate::generate::error::{ErrorKind, Result};

const MOST_STATES: usize = 50_000;

/// How many numbers of a row come before its transitions.
const HEADING: usize = 2;

/// A state is known by the offset of its row, so that following a transition takes one addition.
pub struct Automaton {
    /// A row has the number of the case that has matched plus one, or 0; then 1 if more input could
    /// change the outcome; then the next state for each class. The first row is the dead state.
    pub rows: Vec<usize>,
    /// For each entry.
    pub starts: Vec<usize>,
}

struct States<'a> {
    program: &'a Program,
    sets: Vec<Vec<usize>>,
    offsets: FxHashMap<Vec<usize>, usize>,
}

impl Automaton {
    pub fn new(program: &Program, entries: &[Entry]) -> Result<Automaton> {
        let width = HEADING + program.class_count;
        let mut states = States { program, sets: Vec::new(), offsets: FxHashMap::default() };
        let (mut rows, mut starts) = (Vec::new(), Vec::new());
        states.reached_from(Vec::new());
        for (entry, cases) in entries.iter().zip(&program.starts) {
            starts.push(states.reached_from(cases.clone()));
            while let Some(set) = states.sets.get(rows.len() / width).cloned() {
                interrupt::poll();
                if states.sets.len() > MOST_STATES {
                    return Err(ErrorKind::TooLarge("automaton").at(entry.name.span));
                }
                rows.extend(states.row(&set, entry));
            }
        }
        Ok(Automaton { rows, starts })
    }
}

impl States<'_> {
    fn row(&mut self, set: &[usize], entry: &Entry) -> Vec<usize> {
        let (mut targets, mut matched) = (vec![Vec::new(); self.program.class_count], Vec::new());
        for &place in set {
            match &self.program.instructions[place] {
                Instruction::Read(classes, next) => {
                    classes.iter().for_each(|it| targets[it].push(*next))
                }
                Instruction::Accept(case) => matched.push(case + 1),
                Instruction::Fork(..) | Instruction::Mark(..) => {}
            }
        }
        let earliest = matched.into_iter().min();
        if entry.is_shortest && earliest.is_some() {
            targets.fill(Vec::new());
        }
        let heading = [earliest.unwrap_or(0), targets.iter().any(|it| !it.is_empty()).into()];
        heading.into_iter().chain(targets.into_iter().map(|it| self.reached_from(it))).collect()
    }

    /// The state of all that `pending` leads to without reading.
    fn reached_from(&mut self, mut pending: Vec<usize>) -> usize {
        let (mut seen, mut set) = (FxHashSet::default(), Vec::new());
        while let Some(place) = pending.pop() {
            match self.program.instructions[place] {
                _ if !seen.insert(place) => {}
                Instruction::Fork(first, second) => pending.extend([first, second]),
                Instruction::Mark(_, next) => pending.push(next),
                Instruction::Read(..) | Instruction::Accept(_) => set.push(place),
            }
        }
        set.sort_unstable();
        *self.offsets.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            (self.sets.len() - 1) * (HEADING + self.program.class_count)
        })
    }
}
