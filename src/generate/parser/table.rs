//! What a parser does in each state for each token, once its conflicts are settled.

use std::cmp::Ordering;

use super::Generator;
use super::automaton::Automaton;
use super::grammar::{END, ERROR, Grammar};
use super::syntax::Associativity;
use crate::control::interrupt;

/// How many numbers of a row come before those of the symbols.
const HEADING: usize = 2;

/// A state is known by the offset of its row.
pub struct Table {
    /// A row has the number plus one of a production to reduce whatever the token, or 0; then 1 if
    /// a token must be read first; then for each terminal 0 to fail, `2s + 1` to shift to state `s`,
    /// or `2p + 2` to reduce production `p`; then for each nonterminal the state that follows it.
    pub rows: Vec<usize>,
    pub width: usize,
    /// Those that no precedence settles.
    pub conflicts: Vec<Conflict>,
}

pub struct Conflict {
    pub state: usize,
    pub token: usize,
    pub can_shift: bool,
    /// In order.
    pub productions: Vec<usize>,
    pub outcome: Step,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Fail,
    Shift,
    Reduce(usize),
}

/// A step, and whether there was a conflict that precedence could not settle.
type Verdict = (Step, bool);

impl Table {
    pub fn new(grammar: &Grammar, automaton: &Automaton, generator: Generator) -> Table {
        let mut table = Table {
            rows: Vec::new(),
            width: HEADING + grammar.symbols.len(),
            conflicts: Vec::new(),
        };
        for state in 0..automaton.states.len() {
            interrupt::poll();
            table.add_row(grammar, automaton, state, generator);
        }
        table
    }

    fn add_row(
        &mut self,
        grammar: &Grammar,
        automaton: &Automaton,
        state: usize,
        generator: Generator,
    ) {
        let core = &automaton.cores[automaton.states[state].core];
        let mut cells = vec![0; grammar.symbols.len()];
        for (step, target) in core.moves.iter().zip(&automaton.states[state].targets) {
            cells[step.symbol] = target * self.width;
        }
        let mut reductions = vec![Vec::new(); grammar.terminal_count];
        for (index, item) in
            core.items.iter().enumerate().filter(|it| it.1.rest(grammar).is_empty())
        {
            let tokens = automaton.follow(grammar, state, index);
            tokens.iter().for_each(|token| reductions[token].push(item.production));
        }
        let (mut steps, mut forbids_a_token) = (Vec::new(), false);
        for (token, mut productions) in reductions.into_iter().enumerate() {
            productions.sort_unstable();
            let can_shift = cells[token] > 0;
            let (outcome, is_conflict) = match productions[..] {
                [] => (if can_shift { Step::Shift } else { Step::Fail }, false),
                [first, ..] if !can_shift => (Step::Reduce(first), productions.len() > 1),
                _ if generator.is_menhir() => settle_as_menhir(grammar, token, &productions),
                _ => settle_as_yacc(grammar, token, &productions),
            };
            forbids_a_token |= can_shift && outcome == Step::Fail;
            self.conflicts.extend(is_conflict.then_some(Conflict {
                state,
                token,
                can_shift,
                productions,
                outcome,
            }));
            steps.push(outcome);
        }
        let heading = match generator {
            Generator::Menhir(_) => {
                self.drop_end_if_reading(state, &mut steps);
                let default = sole_reduction(&steps).filter(|_| !forbids_a_token);
                [default.map_or(0, |it| it + 1), (steps[END] == Step::Fail).into()]
            }
            Generator::Ocamlyacc | Generator::Either => {
                let is_for_error_only =
                    steps.iter().enumerate().all(|(token, &it)| token == ERROR || it == Step::Fail);
                let default = sole_reduction(&steps).filter(|_| !is_for_error_only);
                end_at_eof(grammar, &mut steps);
                [default.map_or(0, |it| it + 1), default.is_none().into()]
            }
        };
        for (cell, step) in cells.iter_mut().zip(steps) {
            *cell = match step {
                Step::Shift => 2 * *cell + 1,
                Step::Reduce(production) if heading[0] == 0 => 2 * production + 2,
                Step::Reduce(_) | Step::Fail => 0,
            };
        }
        self.rows.extend(heading.into_iter().chain(cells));
    }

    /// A parser that may have finished, and may also go on, can't ask for a token and not ask.
    fn drop_end_if_reading(&mut self, state: usize, steps: &mut [Step]) {
        if let Step::Reduce(production) = steps[END]
            && steps[END + 1..].iter().any(|&step| step != Step::Fail)
        {
            steps[END] = Step::Fail;
            let (productions, outcome) = (vec![production], Step::Fail);
            self.conflicts.push(Conflict {
                state,
                token: END,
                can_shift: false,
                productions,
                outcome,
            });
        }
    }
}

/// What the declarations say of reducing `production` against shifting `token`.
fn by_precedence(grammar: &Grammar, token: usize, production: usize) -> Option<Step> {
    let (ahead, behind) =
        (grammar.symbols[token].precedence?, grammar.productions[production].precedence?);
    Some(match (behind.level.cmp(&ahead.level), ahead.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Step::Reduce(production),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Step::Shift,
        (Ordering::Equal, Associativity::Neither) => Step::Fail,
    })
}

/// Precedence counts only if it says the same of every production.
fn settle_as_menhir(grammar: &Grammar, token: usize, productions: &[usize]) -> Verdict {
    let verdicts = productions.iter().map(|&production| by_precedence(grammar, token, production));
    let agreed = verdicts.reduce(|one, other| one.filter(|_| one == other)).flatten();
    (agreed.unwrap_or(Step::Shift), agreed.is_none())
}

/// The shift meets each production in turn, until one beats it.
fn settle_as_yacc(grammar: &Grammar, token: usize, productions: &[usize]) -> Verdict {
    productions.iter().fold((Step::Shift, false), |(step, is_conflict), &production| {
        match (step, by_precedence(grammar, token, production)) {
            (Step::Reduce(_), _) | (_, None) => (step, true),
            (_, Some(Step::Shift)) => (step, is_conflict),
            (_, Some(other)) => (other, is_conflict),
        }
    })
}

/// The production that a state reduces, if it does nothing else.
fn sole_reduction(steps: &[Step]) -> Option<usize> {
    let mut possible = steps.iter().filter(|&&step| step != Step::Fail);
    let first @ Step::Reduce(production) = possible.next()? else { return None };
    possible.all(|step| step == first).then_some(*production)
}

/// To ocamlyacc, a token named `EOF` is also the end of the input.
fn end_at_eof(grammar: &Grammar, steps: &mut [Step]) {
    let eof = (0..grammar.token_count).find(|&token| grammar.name(token) == "EOF");
    if let Some(eof) = eof.filter(|&eof| steps[eof] == Step::Fail) {
        steps[eof] = steps[END];
    }
}
