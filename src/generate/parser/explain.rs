//! Conflicts in words, each with an input that runs into it.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Item};
use super::grammar::{END, Grammar};
use super::table::{Conflict, Step, Table};
use super::warning;
use crate::control::{descend, interrupt};
use crate::text::{Doc, Report, Span, doc};

const MOST_EXPLAINED: usize = 8;
const LONGEST_EXAMPLE: usize = 60;

/// One report for all the conflicts of a kind between the same productions.
pub fn conflicts(grammar: &Grammar, automaton: &Automaton, table: &Table) -> Vec<Report> {
    let (mut groups, mut numbers) = (Vec::<Vec<&Conflict>>::new(), FxHashMap::default());
    for conflict in &table.conflicts {
        // All that may follow a finished sentence have one cause, and one cure.
        let productions =
            if conflict.outcome == Step::Fail { &[] } else { &conflict.productions[..] };
        let number = *numbers.entry((conflict.can_shift, productions)).or_insert(groups.len());
        groups.resize(groups.len().max(number + 1), Vec::new());
        groups[number].push(conflict);
    }
    let explainer = Explainer { grammar, automaton };
    let mut reports =
        Vec::from_iter(groups.iter().take(MOST_EXPLAINED).map(|it| explainer.report(it)));
    if let Some(next) = groups.get(MOST_EXPLAINED) {
        let count = (groups.len() - MOST_EXPLAINED).to_string();
        let span = grammar.productions[next[0].productions[0]].span;
        reports.push(warning(
            span,
            doc!("{} more production(s) have conflicts,@ starting with this one.", count),
        ));
    }
    reports
}

struct Explainer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
}

/// A step of the search for an example.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    state: usize,
    item: Item,
    /// Whether it is still to be shown that the token can follow this item.
    owes_token: bool,
}

impl Explainer<'_> {
    fn report(&self, group: &[&Conflict]) -> Report {
        let (grammar, conflict) = (self.grammar, group[0]);
        let Conflict { state, token, can_shift, ref productions, outcome } = *conflict;
        let finished = |production: usize| Item {
            production,
            dot: grammar.productions[production].body.len(),
        };
        let prefix = self.prefix(state, finished(productions[0]), token);
        let mut example = Vec::new();
        prefix.iter().for_each(|&symbol| self.add_sentence(symbol, &mut example));
        let (symbols, example) = (self.words(&prefix), self.words(&example));
        let situation = match prefix.is_empty() {
            true => doc!("At the start,"),
            false if prefix.iter().all(|&it| grammar.is_terminal(it)) => {
                doc!("After@;<1 2>@[<hov>{}@]", symbols)
            }
            false => {
                doc!("After@;<1 2>@[<hov>{}@]@,for example@;<1 2>@[<hov>{}@]", symbols, example)
            }
        };
        let span = grammar.productions[productions[0]].span;
        if token == END && outcome == Step::Fail {
            let message = doc!("end-of-stream conflict.");
            let cure = "the input may be over or may go on. The parser will always ask for more, so it\n\
                        never succeeds there. End the start symbol with a token such as EOF.";
            return warning(span, message).hint(doc!("@[<v>{}@,{}@]", situation, lines(cure)));
        }
        let mut tokens = Vec::from_iter(group.iter().map(|conflict| conflict.token));
        tokens.sort_unstable();
        tokens.dedup();
        let kind = if can_shift { "shift/reduce" } else { "reduce/reduce" };
        let tokens = Doc::join(tokens.iter().map(|&token| grammar.name(token)), doc!(",@ "));
        let items = &self.automaton.cores[self.automaton.states[state].core].items;
        let shifted =
            items.iter().find(|item| can_shift && item.rest(grammar).first() == Some(&token));
        let reductions = productions.iter().map(|&it| ("reduce", finished(it), Step::Reduce(it)));
        let choices =
            shifted.map(|&item| ("shift ", item, Step::Shift)).into_iter().chain(reductions);
        let choices = choices.map(|(verb, item, step)| {
            doc!(
                "@;<1 2>{} @[<hov 2>{}{}@]",
                verb,
                self.item(item),
                (step == outcome).then_some("   (chosen)")
            )
        });
        let cure = match can_shift {
            true => doc!(
                "To choose, give both {} and this production a precedence.",
                grammar.name(token)
            ),
            false => doc!("No precedence can settle this: the rules must not overlap."),
        };
        let (next, choices) = (grammar.name(token), choices.collect::<Doc>());
        let report = warning(span, doc!("@[<hov>{} conflict on {}.@]", kind, tokens)).hint(doc!(
            "@[<v>{}@,with {} next, the parser could{}@,{}@]",
            situation,
            next,
            choices,
            cure
        ));
        let others =
            productions[1..].iter().map(|&production| grammar.productions[production].span);
        others
            .filter(|&it| it != span && it != Span::NONE)
            .fold(report, |report, other| report.note(other, "The other production"))
    }

    /// Symbols that lead to `state` in such a way that `token` can really follow `item`. The search
    /// goes backwards, from an item to those that brought it there, as far as a start symbol.
    fn prefix(&self, state: usize, item: Item, token: usize) -> Vec<usize> {
        let mut sources = vec![Vec::new(); self.automaton.states.len()];
        for (source, state) in self.automaton.states.iter().enumerate() {
            state.targets.iter().for_each(|&target| sources[target].push(source));
        }
        let goal = Place { state, item, owes_token: true };
        let (mut later, mut pending) =
            (FxHashMap::from_iter([(goal, None)]), VecDeque::from([goal]));
        while let Some(place) = pending.pop_front() {
            interrupt::poll();
            let Item { production, dot } = place.item;
            if dot == 0
                && self.grammar.productions[production].head == END
                && (!place.owes_token || token == END)
            {
                let path = std::iter::successors(Some(place), |place| later[place]);
                let shifts = path.filter(|place| place.item.dot > 0).map(|place| place.item);
                return shifts
                    .map(|item| self.grammar.productions[item.production].body[item.dot - 1])
                    .collect();
            }
            for earlier in self.before(place, &sources[place.state], token) {
                if let Entry::Vacant(entry) = later.entry(earlier) {
                    entry.insert(Some(place));
                    pending.push_back(earlier);
                }
            }
        }
        self.grammar.productions[item.production].body.clone()
    }

    fn before(&self, place: Place, sources: &[usize], token: usize) -> Vec<Place> {
        let Item { production, dot } = place.item;
        if dot > 0 {
            let item = Item { production, dot: dot - 1 };
            return sources.iter().map(|&state| Place { state, item, ..place }).collect();
        }
        let head = self.grammar.productions[production].head;
        let items = &self.automaton.cores[self.automaton.states[place.state].core].items;
        let opener = |&item: &Item| {
            let (first, is_nullable) =
                self.grammar.first(item.rest(self.grammar).strip_prefix(&[head])?);
            let owes_token = place.owes_token && !first.contains(token);
            (!owes_token || is_nullable).then_some(Place { item, owes_token, ..place })
        };
        items.iter().filter_map(opener).collect()
    }

    /// Adds the shortest sequence of tokens that `symbol` matches, or the symbol if that is long.
    fn add_sentence(&self, symbol: usize, sentence: &mut Vec<usize>) {
        match self.grammar.symbols[symbol].shortest {
            Some((0, _)) => {}
            Some((length, production))
                if !self.grammar.is_terminal(symbol) && length < LONGEST_EXAMPLE =>
            {
                let body = &self.grammar.productions[production].body;
                descend(|| body.iter().for_each(|&part| self.add_sentence(part, sentence)));
            }
            _ => sentence.push(symbol),
        }
    }

    fn item(&self, Item { production, dot }: Item) -> Doc {
        let production = &self.grammar.productions[production];
        let head =
            if production.head == END { "%start" } else { self.grammar.name(production.head) };
        let mut words = Vec::from_iter(production.body.iter().map(|&it| self.grammar.name(it)));
        words.insert(dot, ".");
        doc!("{}:@ {}", head, Doc::join(words, doc!("@ ")))
    }

    fn words(&self, symbols: &[usize]) -> Doc {
        Doc::join(symbols.iter().map(|&symbol| self.grammar.name(symbol)), doc!("@ "))
    }
}

fn lines(text: &str) -> Doc {
    Doc::join(text.lines(), doc!("@,"))
}
