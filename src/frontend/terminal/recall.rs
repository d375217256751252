//! Walking through the earlier entries that start with what has been typed.

use rustyline::history::{History, SearchDirection};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    StartsAsTyped,
    None,
}

pub struct Recall {
    /// What was there before the walk, and comes back at its end.
    typed: String,
    filter: Filter,
    /// The place of `shown` in the history, or the history's length for `typed`.
    index: usize,
    /// The walk goes on for as long as this is not edited.
    pub shown: String,
}

impl Recall {
    pub fn new(typed: &str, filter: Filter, history: &dyn History) -> Recall {
        Recall { typed: typed.into(), filter, index: history.len(), shown: typed.into() }
    }

    /// Goes to the nearest entry that fits and differs from the one shown, if there is one.
    pub fn step(&mut self, direction: SearchDirection, history: &dyn History) -> Option<&str> {
        let prefix = if self.filter == Filter::None { "" } else { self.typed.trim_start() };
        let fitting = |index| {
            let entry = history.get(index, direction).ok()??.entry;
            let fits = entry.trim_start().starts_with(prefix) && entry != self.shown;
            fits.then(|| (index, entry.into_owned()))
        };
        (self.index, self.shown) = match direction {
            SearchDirection::Reverse => (0..self.index).rev().find_map(fitting)?,
            SearchDirection::Forward => (self.index + 1..history.len())
                .find_map(fitting)
                .unwrap_or_else(|| (history.len(), self.typed.clone())),
        };
        Some(&self.shown)
    }
}
