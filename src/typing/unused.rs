//! Variables that are bound and never used.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pattern::Variable;
use super::{Checker, Warning};
use crate::types::Ident;

/// What bound a variable. To leave all the names of a `let` or an `as` unused is suspicious
/// (warning 26). Any other unused variable is innocuous (warning 27).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binder {
    LetOrAs,
    Pattern,
    /// `(module M)`, which binds no value.
    Unpack,
}

#[derive(Default)]
pub(super) struct Usage {
    used: FxHashSet<Ident>,
    /// For each name of a `let rec`, its uses of its own group. They count only if it is used.
    recursive: FxHashMap<Ident, Vec<Ident>>,
    /// The names whose `let rec` is being checked, each with the number of its group.
    groups: FxHashMap<Ident, usize>,
    /// For each such group, the name whose definition is being checked.
    defining: Vec<Option<Ident>>,
}

impl Usage {
    pub fn mark(&mut self, ident: Ident) {
        if let Some(user) = self.groups.get(&ident).and_then(|&group| self.defining[group]) {
            return self.recursive.entry(user).or_default().push(ident);
        }
        let (mut next, mut pending) = (Some(ident), Vec::new());
        while let Some(ident) = next {
            if self.used.insert(ident) {
                pending.extend(self.recursive.remove(&ident).unwrap_or_default());
            }
            next = pending.pop();
        }
    }

    /// Starts a `let rec`, and returns its number.
    pub fn open_group(&mut self, names: &[Ident]) -> usize {
        let group = self.defining.len();
        self.defining.push(None);
        self.groups.extend(names.iter().map(|&name| (name, group)));
        group
    }

    pub fn define(&mut self, group: usize, name: Option<Ident>) {
        self.defining[group] = name;
    }

    /// Ends the innermost `let rec`, and tells whether it was recursive.
    pub fn close_group(&mut self, names: &[Ident]) -> bool {
        self.defining.pop();
        names.iter().for_each(|name| _ = self.groups.remove(name));
        names.iter().any(|name| self.recursive.contains_key(name))
    }
}

impl Checker<'_> {
    /// Warns at the end of the phrase about each of `variables` that is unused.
    pub(super) fn watch_usage(&mut self, variables: &[Variable], binder: Binder) {
        if binder == Binder::Unpack
            || !(binder == Binder::LetOrAs && self.settings.is_active(26)
                || self.settings.is_active(27))
        {
            return;
        }
        let variables =
            variables.iter().filter(|it| it.binder != Binder::Unpack).copied().collect::<Vec<_>>();
        self.delay(move |this| this.warn_unused(&variables, binder));
    }

    fn warn_unused(&mut self, variables: &[Variable], binder: Binder) {
        let unused = variables.iter().filter(|it| !self.usage.used.contains(&it.ident));
        let unused: Vec<Variable> = unused.copied().collect();
        let suspicious = binder == Binder::LetOrAs && unused.len() == variables.len();
        for Variable { ident, span, .. } in unused {
            if !ident.name.starts_with('_') {
                self.warn(span, Warning::UnusedVariable { name: ident.name, suspicious });
            }
        }
    }
}
