//! Finding out which roots are still needed.
//!
//! An ordinary collection takes every global and every constant in bytecode to be live. That would
//! keep each value that the user has since defined anew. So now and then, between runs, a survey
//! marks from the globals that can still be named, following closures into their code, and drops
//! the roots that it didn't reach.

use super::marks::Marks;
use super::{Global, Heap, LEAST_GROWTH};
use crate::runtime::Value;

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

    /// Whether the heap has grown enough since the last survey for another.
    pub fn is_survey_due(&self) -> bool {
        self.stress
            || self.old_words() > self.survey_threshold.max(LEAST_GROWTH.min(self.limit / 4))
    }

    /// Starts a survey from the globals that aren't weak.
    ///
    /// # Safety
    /// As for [`Heap::collect`], with an empty stack.
    pub(in crate::runtime) unsafe fn start_survey(&mut self) -> Survey {
        // SAFETY: the caller's promise.
        unsafe { self.collect_minor(&mut []) };
        self.reset_nursery(0);
        let mut survey = Survey { marks: Marks::new(self), closures: Vec::new() };
        for (index, value) in (0..).zip(&self.globals) {
            if let Some(value) = value.filter(|_| !self.weak_globals.contains(&Global(index))) {
                // SAFETY: a global is live, and the nursery is empty.
                unsafe { survey.reach(value) };
            }
        }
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
            self.collect_major(&mut []).ok();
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
