//! Variables that are bound and never used.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, Warning};
use crate::text::Span;
use crate::types::Ident;

#[derive(Default)]
pub(super) struct Usage {
    used: FxHashSet<Ident>,
    /// For each name of a `let rec` that is being checked, the uses within its own group. They
    /// count only if the user is itself used.
    recursive: FxHashMap<Ident, Vec<Ident>>,
    /// The names whose `let rec` is open, each with the member of its group being checked.
    defining: FxHashMap<Ident, Ident>,
}

impl Usage {
    pub fn mark(&mut self, ident: Ident) {
        if let Some(&user) = self.defining.get(&ident) {
            return self.recursive.entry(user).or_default().push(ident);
        }
        let mut pending = vec![];
        let mut next = Some(ident);
        while let Some(ident) = next {
            if self.used.insert(ident) {
                pending.extend(self.recursive.remove(&ident).unwrap_or_default());
            }
            next = pending.pop();
        }
    }

    /// Until the next call, `user` is the member of `group` being checked.
    pub fn define(&mut self, group: &[Ident], user: Option<Ident>) {
        for ident in group {
            match user {
                Some(user) => self.defining.insert(*ident, user),
                None => self.defining.remove(ident),
            };
        }
    }

    pub fn is_recursive(&self, group: &[Ident]) -> bool {
        group.iter().any(|ident| self.recursive.contains_key(ident))
    }
}

impl Checker<'_> {
    /// Warns at the end of the phrase about each of `variables` that is unused. It is `suspicious`
    /// that none of them is used, if they were bound by `let` or `as`.
    pub(super) fn watch_usage(&mut self, variables: Vec<(Ident, Span)>, suspicious: bool) {
        if !(suspicious && self.settings.is_active(26) || self.settings.is_active(27)) {
            return;
        }
        self.delay(move |this| {
            let suspicious =
                suspicious && !variables.iter().any(|it| this.usage.used.contains(&it.0));
            for (ident, span) in variables {
                if !this.usage.used.contains(&ident) && !ident.name.starts_with('_') {
                    this.warn(span, Warning::UnusedVariable { name: ident.name, suspicious });
                }
            }
        });
    }
}
