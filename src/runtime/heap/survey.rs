//! Finding out which roots are still needed.
//!
//! An ordinary collection takes every global and every constant in bytecode to be live. That would
//! keep each value that the user has since defined anew. So now and then, between runs, a survey
//! marks from the globals that can still be named, following closures into their code, and drops
//! the roots that it didn't reach.

use rustc_hash::FxHashSet;

use super::marks::Marks;
use super::{Global, Heap, LEAST_GROWTH};
use crate::runtime::{Value, View};

/// A survey in progress. The heap must not change while it lasts.
pub struct Survey {
    marks: Marks,
    /// The closures reached whose code is yet to be followed.
    pub closures: Vec<Value>,
}

impl Heap {
    /// Says that nothing but compiled functions will use this global any more.
    pub fn weaken(&mut self, global: Global) {
        self.weak_globals.insert(global);
    }

    /// Whether a survey is worth its time, which is that of a major collection.
    pub fn is_survey_due(&self) -> bool {
        self.has_grown_since_survey() || self.is_crowded() && self.weak_globals_hold_much()
    }

    /// Whether the heap is so full that what a weak global holds could cost a phrase its room.
    pub fn is_crowded(&self) -> bool {
        self.old_words() > self.limit / 4
    }

    pub fn has_grown_since_survey(&self) -> bool {
        self.stress
            || self.old_words() > self.survey_threshold.max(LEAST_GROWTH.min(self.limit / 4))
    }

    /// Whether the weak globals reach enough words to be worth freeing. The walk ends there.
    fn weak_globals_hold_much(&self) -> bool {
        let weak = self.weak_globals.iter().filter_map(|&global| self.global(global));
        let (mut pending, mut seen) = (Vec::from_iter(weak), FxHashSet::default());
        let mut words = 0;
        while let Some(value) = pending.pop() {
            if !value.is_int() && seen.insert(value) {
                words += 1 + self.length(value);
                if words > LEAST_GROWTH.min(self.limit / 16) {
                    return true;
                }
                pending.extend(self.values_in(value));
            }
        }
        false
    }

    /// The fields of a block that are values: none of a string's, and not a closure's code.
    pub fn values_in(&self, block: Value) -> &[Value] {
        match self.view(block) {
            View::Block(_, fields) => fields,
            // SAFETY: the fields of a closure after the first are the values that it captured.
            View::Closure => unsafe {
                std::slice::from_raw_parts(block.slot(1), self.length(block) - 1)
            },
            _ => &[],
        }
    }

    /// Starts a survey from the globals that aren't weak.
    ///
    /// # Safety
    /// As for [`Heap::collect`], with no run in progress.
    pub(in crate::runtime) unsafe fn start_survey(&mut self) -> Survey {
        // SAFETY: the caller's promise.
        unsafe { self.collect_minor() };
        self.reset_nursery(0);
        let mut survey = Survey { marks: Marks::new(self), closures: Vec::new() };
        for (index, value) in (0..).zip(&self.globals) {
            if let Some(value) = value.filter(|_| !self.weak_globals.contains(&Global(index))) {
                // SAFETY: a global is live, and the nursery is empty.
                unsafe { survey.reach(value) };
            }
        }
        // The collection that follows decides on these. Until then, their code may be needed.
        // SAFETY: no cell holds a value that has been freed.
        unsafe { self.cells.for_each_value(|value| survey.reach(*value)) };
        survey
    }

    /// Drops the roots whose values the survey didn't reach, and reclaims those.
    ///
    /// # Safety
    /// As for `start_survey`, and no code may run afterwards whose constants the survey missed.
    pub(in crate::runtime) unsafe fn finish_survey(&mut self, survey: &Survey) {
        self.weak_globals.retain(|global| {
            let value = &mut self.globals[global.0 as usize];
            value.take_if(|value| !survey.marks.contains(*value));
            value.is_some()
        });
        // SAFETY: the promise made to `pin`, and the caller's.
        unsafe {
            self.pinned.retain(|&slot| survey.marks.contains(*slot));
            // If the heap is over its limit even so, the next collection will say.
            self.collect_major().ok();
        }
        self.survey_threshold = self.old_words() + self.old_words() / 2;
    }
}

impl Survey {
    /// Marks all that a value reaches, which must be a root of the heap.
    pub unsafe fn reach(&mut self, root: Value) {
        // SAFETY: the caller's promise.
        unsafe { self.marks.mark_from(&[root], |closure| self.closures.push(closure)) };
    }
}
