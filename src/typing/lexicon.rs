//! Finding the names closest to a misspelt one, without looking at every name in scope.
//!
//! The names are kept in a trie. A search follows the written name down it, and each time that
//! leads to no name, allows one more edit anywhere on the way. It sees only the prefixes within
//! three edits of the written one, so its cost does not grow with what a session has defined.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::text::{Symbol, tolerated_edits};
use crate::types::Namespace;

/// Every name that some environment has bound, whether or not it is still in scope.
#[derive(Default)]
pub(super) struct Lexicon {
    /// Most programs misspell nothing, so a name enters its trie only when a search needs it.
    pending: FxHashSet<(Namespace, Symbol)>,
    tries: FxHashMap<Namespace, Trie>,
}

/// The root is the first node.
struct Trie(Vec<Node>);

#[derive(Default)]
struct Node {
    name: Option<Symbol>,
    children: Vec<(char, usize)>,
}

/// A node of the trie, and how many characters of the written name were used to get there.
type Progress = (usize, usize);

impl Lexicon {
    pub fn add(&mut self, namespace: Namespace, name: Symbol) {
        self.pending.insert((namespace, name));
    }

    /// Of the names that are `wanted`, those at the least edit distance, if that is small.
    pub fn closest(
        &mut self,
        namespace: Namespace,
        written: &str,
        wanted: impl Fn(Symbol) -> bool,
    ) -> Vec<Symbol> {
        for (namespace, name) in std::mem::take(&mut self.pending) {
            self.tries.entry(namespace).or_insert_with(|| Trie(vec![Node::default()])).insert(name);
        }
        self.tries.get(&namespace).map_or_else(Vec::new, |trie| trie.closest(written, wanted))
    }
}

impl Trie {
    fn insert(&mut self, name: Symbol) {
        let mut node = 0;
        for letter in name.chars() {
            node = self.child(node, letter).unwrap_or_else(|| {
                let child = self.0.len();
                self.0.push(Node::default());
                self.0[node].children.push((letter, child));
                child
            });
        }
        self.0[node].name = Some(name);
    }

    fn child(&self, node: usize, letter: char) -> Option<usize> {
        self.0[node].children.iter().find(|child| child.0 == letter).map(|child| child.1)
    }

    fn closest(&self, written: &str, wanted: impl Fn(Symbol) -> bool) -> Vec<Symbol> {
        let letters: Vec<char> = written.chars().collect();
        let (mut seen, mut starts) = (FxHashSet::default(), vec![(0, 0)]);
        for edits_left in (0..=tolerated_edits(written)).rev() {
            let mut reached = Vec::new();
            for start in std::mem::take(&mut starts) {
                let unedited = std::iter::successors(Some(start), |&(node, used)| {
                    Some((self.child(node, *letters.get(used)?)?, used + 1))
                });
                reached.extend(unedited.take_while(|&progress| seen.insert(progress)));
            }
            let ends = reached.iter().filter(|(_, used)| *used == letters.len());
            let names = ends.filter_map(|&(node, _)| self.0[node].name);
            let names: Vec<Symbol> = names.filter(|&name| wanted(name)).collect();
            if !names.is_empty() || edits_left == 0 {
                return names;
            }
            reached.into_iter().for_each(|progress| self.edit(progress, &letters, &mut starts));
        }
        Vec::new()
    }

    /// Adds to `next` where one insertion, deletion, substitution or exchange leads.
    fn edit(&self, (node, used): Progress, letters: &[char], next: &mut Vec<Progress>) {
        let children = self.0[node].children.iter().map(|child| child.1);
        next.extend(children.clone().map(|child| (child, used)));
        if used < letters.len() {
            next.extend(children.chain([node]).map(|reached| (reached, used + 1)));
        }
        if let [first, second, ..] = letters[used..] {
            let exchanged = self.child(node, second).and_then(|child| self.child(child, first));
            next.extend(exchanged.map(|reached| (reached, used + 2)));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::text::closest_names;

    fn lexicon_of(names: &[Symbol]) -> Lexicon {
        let mut lexicon = Lexicon::default();
        names.iter().for_each(|&name| lexicon.add(Namespace::Value, name));
        lexicon
    }

    #[test]
    fn it_finds_what_comparing_every_name_finds() {
        let word = |number: usize| {
            Symbol::new(&format!("{:o}", (number * 7919 % 3_000_017) >> (number % 16)))
        };
        let names: Vec<Symbol> = (0..150).map(word).collect();
        let mut lexicon = lexicon_of(&names);
        for written in (100..400).map(word) {
            let mut found = lexicon.closest(Namespace::Value, &written, |_| true);
            found.sort_by_key(|name| name.as_str());
            assert_eq!(found, closest_names(&written, names.iter().copied()), "{written}");
        }
    }

    #[test]
    fn it_looks_at_few_of_many_names() {
        let names: Vec<Symbol> = (0..20_000).map(|it| Symbol::new(&format!("item{it}"))).collect();
        let looked_at = Cell::new(0);
        let found = lexicon_of(&names).closest(Namespace::Value, "itme12345", |_| {
            looked_at.set(looked_at.get() + 1);
            true
        });
        assert_eq!((found, looked_at.get()), (vec![Symbol::new("item12345")], 1));
    }
}
