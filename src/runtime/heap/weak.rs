//! Pointers that keep nothing alive: ephemerons (Hayes, *Ephemerons: a new finalization mechanism*,
//! 1997) and finalisers.
//!
//! Both are *cells*: raw blocks of the old space, so marking doesn't look inside, whose slots hold
//! a value or [`EMPTY`]. A minor collection takes them for ordinary remembered fields. A major one
//! marks everything else first, and then decides what becomes of each cell.
//!
//! An ephemeron's slot 0 is its datum, and the others are its keys. It keeps its datum alive for as
//! long as all its keys are, and loses it with the first key that dies. A weak array is an ephemeron
//! with no datum. A finaliser's slots are its function and the value that it waits for.

use std::collections::VecDeque;

use super::marks::Marks;
use super::{Header, Heap};
use crate::control::StopRequest;
use crate::runtime::{Fault, Value, tag};

/// Neither an integer nor the address of a block.
const EMPTY: Value = Value(0);

#[derive(Default)]
pub(super) struct Cells {
    ephemerons: Vec<Value>,
    waiting: Vec<(Value, Finalising)>,
    /// The finalisers whose values have died, in the order in which they are to run.
    due: VecDeque<Value>,
    /// What is woken when one becomes due.
    stop: StopRequest,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Finalising {
    /// The function is given the value, which so comes back to life.
    WithValue,
    /// The function is given `()`, once nothing can bring the value back.
    Last,
}

impl Heap {
    pub fn new_ephemeron(&mut self, keys: usize) -> Result<Value, Fault> {
        self.check_room(1 + keys)?;
        let cell = self.new_cell(1 + keys);
        self.cells.ephemerons.push(cell);
        Ok(cell)
    }

    pub fn weak_slot(&self, cell: Value, index: usize) -> Option<Value> {
        assert!(self.tag(cell) == tag::ABSTRACT && index < self.length(cell));
        // SAFETY: the cell has this slot.
        Some(unsafe { cell.field(index) }).filter(|&value| value != EMPTY)
    }

    pub fn set_weak_slot(&mut self, cell: Value, index: usize, value: Option<Value>) {
        assert!(self.tag(cell) == tag::ABSTRACT && index < self.length(cell));
        // SAFETY: the cell has this slot, and `EMPTY` is no young value.
        unsafe { self.store(cell.slot(index), value.unwrap_or(EMPTY)) }
    }

    /// Has `stop` woken once `action` is due, which is when the block `value` has died.
    pub fn add_finaliser(
        &mut self,
        action: Value,
        value: Value,
        how: Finalising,
        stop: &StopRequest,
    ) {
        let cell = self.new_cell(2);
        self.set_weak_slot(cell, 0, Some(action));
        self.set_weak_slot(cell, 1, Some(value));
        self.cells.waiting.push((cell, how));
        self.cells.stop = stop.clone();
    }

    pub fn has_due_finaliser(&self) -> bool {
        !self.cells.due.is_empty()
    }

    /// A function, and what to apply it to.
    pub fn take_due_finaliser(&mut self) -> Option<[Value; 2]> {
        let cell = self.cells.due.pop_front()?;
        Some([0, 1].map(|index| self.weak_slot(cell, index).unwrap_or(Value::UNIT)))
    }

    fn new_cell(&mut self, slots: usize) -> Value {
        let cell = Value::at(self.allocate_lasting(1 + slots));
        // SAFETY: these words were free.
        unsafe {
            cell.set_header(Header::new(tag::ABSTRACT, slots));
            slots_of(cell).fill(EMPTY);
        }
        cell
    }
}

/// Each method requires an empty nursery, and marks that are this heap's.
impl Cells {
    /// Completes marks that have reached all that the roots do, and empties the slots of the dead.
    pub unsafe fn settle(&mut self, marks: &mut Marks) {
        let due_before = self.due.len();
        // SAFETY: every listed cell lies in the old space, and what it holds has not been freed.
        unsafe {
            for &(cell, _) in &self.waiting {
                marks.mark_from(&[cell, cell.field(0)], |_| {});
            }
            self.mark_data(marks);
            self.release(Finalising::WithValue, marks);
            self.mark_data(marks);
            self.release(Finalising::Last, marks);
            self.ephemerons.retain(|&cell| marks.contains(cell));
            for &cell in &self.ephemerons {
                let (datum, keys) = slots_of(cell).split_at_mut(1);
                for key in keys.iter_mut().filter(|key| !is_alive(**key, marks)) {
                    (*key, datum[0]) = (EMPTY, EMPTY);
                }
            }
        }
        if self.due.len() > due_before {
            self.stop.wake();
        }
    }

    /// Applies `visit` to every value that a cell holds, and then to the cell.
    pub unsafe fn for_each_value(&mut self, mut visit: impl FnMut(&mut Value)) {
        let waiting = self.waiting.iter_mut().map(|(cell, _)| cell);
        for cell in self.ephemerons.iter_mut().chain(waiting).chain(&mut self.due) {
            // SAFETY: every listed cell lies in the old space.
            unsafe { slots_of(*cell) }.iter_mut().filter(|it| **it != EMPTY).for_each(&mut visit);
            visit(cell);
        }
    }

    /// Marks what due finalisers hold, and the datum of each ephemeron that is alive with its keys.
    /// A datum may be what keeps another key alive, so it goes on until nothing is added.
    unsafe fn mark_data(&self, marks: &mut Marks) {
        // SAFETY: the caller's promise.
        unsafe {
            for &cell in &self.due {
                marks.mark_from(&[cell, cell.field(0), cell.field(1)], |_| {});
            }
            let mut undecided = self.ephemerons.clone();
            let mut count = 0;
            while std::mem::replace(&mut count, undecided.len()) != undecided.len() {
                undecided.retain(|&cell| match &*slots_of(cell) {
                    [datum, keys @ ..] if !is_alive(*datum, marks) => {
                        let holds =
                            marks.contains(cell) && keys.iter().all(|&it| is_alive(it, marks));
                        if holds {
                            marks.mark_from(&[*datum], |_| {});
                        }
                        !holds
                    }
                    _ => false,
                });
                // A chain is then followed in one round, in whichever order it was made.
                undecided.reverse();
            }
        }
    }

    /// Makes due the finalisers of one sort whose values are dead, the latest first.
    unsafe fn release(&mut self, sort: Finalising, marks: &Marks) {
        // SAFETY: a finaliser has two slots.
        unsafe {
            let is_due = |&mut (cell, how): &mut (Value, Finalising)| {
                how == sort && !marks.contains(cell.field(1))
            };
            let due: Vec<_> = self.waiting.extract_if(.., is_due).collect();
            for (cell, _) in due.into_iter().rev() {
                if sort == Finalising::Last {
                    *cell.slot(1) = Value::UNIT;
                }
                self.due.push_back(cell);
            }
        }
    }
}

fn is_alive(slot: Value, marks: &Marks) -> bool {
    slot == EMPTY || marks.contains(slot)
}

/// # Safety
/// `cell` must be a cell, and nothing else may refer to its slots meanwhile.
unsafe fn slots_of<'a>(cell: Value) -> &'a mut [Value] {
    // SAFETY: the caller's promise.
    unsafe { std::slice::from_raw_parts_mut(cell.slot(0), cell.header().length()) }
}
