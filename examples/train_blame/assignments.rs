//! Telling which assignment a program answers, so that a whole one can be held out.

use std::collections::{BTreeMap, BTreeSet};

use crate::Program;

/// Two functions belong to one assignment if this many programs define both.
const TOGETHER: usize = 10;

pub fn function_names(text: &str) -> Vec<String> {
    let name = |line: &str| {
        Some(line.strip_prefix("let ")?.split_whitespace().find(|&word| word != "rec")?.to_string())
    };
    text.lines().filter_map(name).collect()
}

/// Groups the programs by the functions that they define, and returns the number of groups. Those
/// with no common function form the first group.
pub fn assign(programs: &mut [Program]) -> usize {
    let mut together: BTreeMap<(String, String), usize> = BTreeMap::new();
    for program in programs.iter() {
        let names: BTreeSet<&String> = program.names.iter().collect();
        for pair in names
            .iter()
            .flat_map(|&one| names.iter().map(move |&other| (one.clone(), other.clone())))
        {
            *together.entry(pair).or_default() += 1;
        }
    }
    together.retain(|_, count| *count >= TOGETHER);
    let mut groups: BTreeMap<&str, usize> = BTreeMap::new();
    let mut count = 1;
    for (start, _) in together.keys() {
        let mut pending = Vec::from_iter((!groups.contains_key(start.as_str())).then_some(start));
        count += pending.len();
        while let Some(name) = pending.pop() {
            if groups.insert(name, count - 1).is_none() {
                pending
                    .extend(together.keys().filter(|(one, _)| one == name).map(|(_, other)| other));
            }
        }
    }
    for program in programs {
        program.assignment = program
            .names
            .iter()
            .rev()
            .find_map(|name| groups.get(name.as_str()).copied())
            .unwrap_or(0);
    }
    count
}
