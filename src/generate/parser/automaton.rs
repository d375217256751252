//! The LR automaton of a grammar.
//!
//! A state is a *core*, which is a set of productions each with a dot in it, together with the
//! tokens that may follow each of them. Knuth's LR(1) keeps apart all states whose tokens differ,
//! which makes thousands. yacc's LALR merges all states of one core, which can make a conflict that
//! the grammar doesn't have. menhir merges them where that can make none: Pager, *A practical general
//! method for constructing LR(k) parsers* (1977).

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashMap;

use super::Generator;
use super::grammar::{END, ERROR, Grammar};
use crate::control::interrupt;
use crate::generate::bits::Bits;
use crate::generate::error::{ErrorKind, Result};

const MOST_STATES: usize = 30_000;

pub struct Automaton {
    pub cores: Vec<Core>,
    /// The first are those of the start symbols.
    pub states: Vec<State>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub production: usize,
    pub dot: usize,
}

pub struct Core {
    /// The kernel, and then what its closure adds.
    pub items: Vec<Item>,
    /// What may follow each item. A number `n` past the terminals stands for all that may follow
    /// item `n` of the kernel, so that the closure is computed once for all the states of a core.
    follows: Vec<Bits>,
    pub moves: Vec<Move>,
}

pub struct Move {
    pub symbol: usize,
    core: usize,
    /// The items that become the kernel of that core.
    items: Vec<usize>,
}

#[derive(Clone)]
pub struct State {
    pub core: usize,
    /// For each item of the kernel.
    follows: Vec<Bits>,
    /// For each move of the core.
    pub targets: Vec<usize>,
}

impl Item {
    /// The symbols after the dot.
    pub fn rest(self, grammar: &Grammar) -> &[usize] {
        &grammar.productions[self.production].body[self.dot..]
    }
}

impl Automaton {
    pub fn new(grammar: &Grammar, generator: Generator) -> Result<Automaton> {
        let start =
            |core| State { core, follows: vec![Bits::from_iter([END])], targets: Vec::new() };
        let states = (0..grammar.starts.len()).map(start).collect();
        let mut automaton = Automaton { cores: cores(grammar)?, states };
        automaton.explore(grammar, generator)?;
        automaton.tidy(grammar);
        Ok(automaton)
    }

    /// The tokens that may follow an item of a state.
    pub fn follow(&self, grammar: &Grammar, state: usize, item: usize) -> Bits {
        let (state, mut tokens) = (&self.states[state], Bits::default());
        for number in self.cores[state.core].follows[item].iter() {
            match number.checked_sub(grammar.terminal_count) {
                Some(kernel) => _ = tokens.add(&state.follows[kernel]),
                None => tokens.insert(number),
            }
        }
        tokens
    }

    /// Finds a target for each move, and does so again whenever a merge adds tokens to its source.
    fn explore(&mut self, grammar: &Grammar, generator: Generator) -> Result<()> {
        let mut families = vec![Vec::new(); self.cores.len()];
        let mut pending = VecDeque::from_iter(0..self.states.len());
        while let Some(source) = pending.pop_front() {
            check_size(grammar, self.states.len())?;
            let mut targets = Vec::new();
            for index in 0..self.cores[self.states[source].core].moves.len() {
                let (core, follows) = self.successor(grammar, source, index);
                let fits = |state: &&usize| {
                    !generator.is_menhir() || can_merge(&self.states[**state].follows, &follows)
                };
                let earlier = self.states[source].targets.get(index);
                let target = earlier.into_iter().chain(&families[core]).find(fits).copied();
                let target = target.unwrap_or_else(|| {
                    let follows = vec![Bits::default(); follows.len()];
                    self.states.push(State { core, follows, targets: Vec::new() });
                    families[core].push(self.states.len() - 1);
                    pending.push_back(self.states.len() - 1);
                    self.states.len() - 1
                });
                if self.merge(target, &follows) && !pending.contains(&target) {
                    pending.push_back(target);
                }
                targets.push(target);
            }
            self.states[source].targets = targets;
        }
        Ok(())
    }

    /// A move that changed its target has left tokens in the old one, and may have been the only
    /// way to it. So this keeps the states that can be reached, and finds their tokens afresh.
    fn tidy(&mut self, grammar: &Grammar) {
        let mut order = Vec::from_iter(0..grammar.starts.len());
        let mut numbers = FxHashMap::from_iter(order.iter().map(|&state| (state, state)));
        let mut kept = Vec::new();
        while let Some(&old) = order.get(kept.len()) {
            let mut state = self.states[old].clone();
            for target in &mut state.targets {
                *target = *numbers.entry(*target).or_insert_with(|| {
                    order.push(*target);
                    order.len() - 1
                });
            }
            if old >= grammar.starts.len() {
                state.follows.fill(Bits::default());
            }
            kept.push(state);
        }
        self.states = kept;
        let mut pending = VecDeque::from_iter(0..self.states.len());
        while let Some(source) = pending.pop_front() {
            interrupt::poll();
            for (index, target) in self.states[source].targets.clone().into_iter().enumerate() {
                let (_, follows) = self.successor(grammar, source, index);
                if self.merge(target, &follows) && !pending.contains(&target) {
                    pending.push_back(target);
                }
            }
        }
    }

    fn successor(&self, grammar: &Grammar, state: usize, index: usize) -> (usize, Vec<Bits>) {
        let Move { core, items, .. } = &self.cores[self.states[state].core].moves[index];
        (*core, items.iter().map(|&item| self.follow(grammar, state, item)).collect())
    }

    /// Tells whether the state gained anything.
    fn merge(&mut self, state: usize, follows: &[Bits]) -> bool {
        let pairs = self.states[state].follows.iter_mut().zip(follows);
        pairs.fold(false, |has_grown, (old, new)| old.add(new) | has_grown)
    }
}

/// Pager's weak compatibility: no two items come to share a token, unless they share one already.
/// menhir also keeps apart states that differ on whether to read on, or on what to do at an error.
fn can_merge(one: &[Bits], other: &[Bits]) -> bool {
    let only_ends = |tokens: &Bits| tokens.iter().eq([END]);
    (0..one.len()).all(|i| {
        let stays_apart = |j: usize| {
            !one[i].meets(&other[j]) && !one[j].meets(&other[i])
                || one[i].meets(&one[j])
                || other[i].meets(&other[j])
        };
        (0..i).all(stays_apart)
            && one[i].contains(ERROR) == other[i].contains(ERROR)
            && (one[i].contains(END) == other[i].contains(END)
                || !only_ends(&one[i]) && !only_ends(&other[i]))
    })
}

/// The LR(0) automaton.
fn cores(grammar: &Grammar) -> Result<Vec<Core>> {
    let start = |&(_, production): &(_, usize)| vec![Item { production, dot: 0 }];
    let mut kernels = Vec::from_iter(grammar.starts.iter().map(start));
    let (mut numbers, mut cores) = (FxHashMap::default(), Vec::new());
    while let Some(kernel) = kernels.get(cores.len()) {
        check_size(grammar, kernels.len())?;
        let (items, follows) = closure(grammar, kernel);
        let mut by_symbol = BTreeMap::<usize, Vec<usize>>::new();
        for (index, item) in items.iter().enumerate() {
            item.rest(grammar)
                .first()
                .inspect(|&&next| by_symbol.entry(next).or_default().push(index));
        }
        let moves = by_symbol.into_iter().map(|(symbol, mut moving)| {
            moving.sort_by_key(|&index| items[index]);
            let advanced = |&index: &usize| Item { dot: items[index].dot + 1, ..items[index] };
            let core = *numbers
                .entry(Vec::from_iter(moving.iter().map(advanced)))
                .or_insert_with_key(|kernel| {
                    kernels.push(kernel.clone());
                    kernels.len() - 1
                });
            Move { symbol, core, items: moving }
        });
        cores.push(Core { moves: moves.collect(), items, follows });
    }
    Ok(cores)
}

fn closure(grammar: &Grammar, kernel: &[Item]) -> (Vec<Item>, Vec<Bits>) {
    let variable = |index| Bits::from_iter([grammar.terminal_count + index]);
    let opening = |symbol: usize| {
        grammar.symbols[symbol].productions.iter().map(|&production| Item { production, dot: 0 })
    };
    let mut pending =
        Vec::from_iter(kernel.iter().enumerate().map(|(index, &it)| (it, variable(index))));
    let (mut items, mut follows): (Vec<Item>, Vec<Bits>) = pending.iter().cloned().unzip();
    // All the items of one nonterminal are followed by the same.
    let mut after = BTreeMap::<usize, Bits>::new();
    while let Some((item, follow)) = pending.pop() {
        let Some((&next, rest)) = item.rest(grammar).split_first() else { continue };
        if !grammar.is_terminal(next) {
            let (mut tokens, is_nullable) = grammar.first(rest);
            if is_nullable {
                tokens.add(&follow);
            }
            let is_new = !after.contains_key(&next);
            if after.entry(next).or_default().add(&tokens) || is_new {
                pending.extend(opening(next).map(|item| (item, tokens.clone())));
            }
        }
    }
    for (symbol, follow) in after {
        items.extend(opening(symbol));
        follows.resize(items.len(), follow);
    }
    (items, follows)
}

fn check_size(grammar: &Grammar, states: usize) -> Result<()> {
    interrupt::poll();
    match grammar.starts.first() {
        Some((start, _)) if states > MOST_STATES => {
            Err(ErrorKind::TooLarge("automaton").at(start.span))
        }
        _ => Ok(()),
    }
}
