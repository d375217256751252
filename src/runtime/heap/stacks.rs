//! The machine's stacks, as the collector sees them.
//!
//! Each run has a stack, and so has each effect handler, whose stack's parent is the one that
//! installed it (Sivaramakrishnan et al., *Retrofitting effect handlers onto OCaml*, 2021). The
//! chains that are running are roots. Any other chain belongs to a continuation, and is freed when
//! that is. Nothing in a stack points into it, so it grows by being reallocated.

use std::alloc::{self, Layout};
use std::ops::{Index, IndexMut};
use std::ptr::NonNull;

use crate::runtime::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StackId(u32);

/// Offsets count words from `base`. They are out of date while the stack runs.
pub struct Stack {
    pub base: *mut Value,
    /// Its size in words, which is 0 if it has no memory.
    pub capacity: usize,
    pub parent: Option<StackId>,
    /// What its handler does with a result, an exception and an effect.
    pub handlers: [Value; 3],
    /// The offset of its innermost frame.
    pub frame: usize,
    /// The offset of its innermost `try`.
    pub trap: usize,
    /// The words below this offset are values.
    pub used: usize,
    /// The words below this offset are as the last collection left them.
    pub unchanged: usize,
    is_changed: bool,
}

#[derive(Default)]
pub struct Stacks {
    all: Vec<Stack>,
    free: Vec<StackId>,
    /// The innermost stack of each run in progress.
    pub running: Vec<StackId>,
    /// The stacks that may point into the nursery.
    changed: Vec<StackId>,
    /// The sum of all capacities.
    pub(super) words: usize,
}

/// The size of a new stack, in words.
const FIRST_SIZE: usize = 48;
/// A stack that has grown beyond this many words gives its memory back as soon as it is done.
const LARGEST_KEPT: usize = 16 << 10;

impl Stacks {
    /// An empty stack, unless memory has run out.
    #[inline]
    pub fn take(&mut self) -> Option<StackId> {
        let id = self.free.pop().unwrap_or_else(|| {
            self.all.push(Stack::EMPTY);
            StackId(self.all.len() as u32 - 1)
        });
        (self[id].capacity > 0 || self.grow(id, FIRST_SIZE)).then_some(id)
    }

    #[inline]
    pub fn give_back(&mut self, id: StackId) {
        let stack = &mut self[id];
        (stack.parent, stack.handlers) = (None, Stack::EMPTY.handlers);
        (stack.frame, stack.used) = (0, 0);
        if stack.capacity > LARGEST_KEPT {
            self.words -= stack.deallocate();
        }
        self.free.push(id);
    }

    /// Gives a stack a greater capacity, which may move it. Tells whether there was the memory.
    pub fn grow(&mut self, id: StackId, capacity: usize) -> bool {
        let Ok(layout) = Layout::array::<Value>(capacity) else { return false };
        let stack = &mut self[id];
        // SAFETY: the size is not 0, and a stack with a capacity was allocated with its layout.
        let base = unsafe {
            match stack.capacity {
                0 => alloc::alloc(layout),
                _ => alloc::realloc(stack.base.cast(), stack.layout(), layout.size()),
            }
        };
        if !base.is_null() {
            stack.base = base.cast();
            self.words += capacity - std::mem::replace(&mut stack.capacity, capacity);
        }
        !base.is_null()
    }

    /// The stack, which the next minor collection will read.
    #[inline]
    pub fn change(&mut self, id: StackId) -> &mut Stack {
        if !std::mem::replace(&mut self[id].is_changed, true) {
            self.changed.push(id);
        }
        &mut self[id]
    }

    /// Has `measure` say how much of each changed stack is unchanged.
    pub fn measure_changes(&mut self, measure: impl Fn(&Stack) -> usize) {
        for id in &self.changed {
            let stack = &mut self.all[id.0 as usize];
            stack.unchanged = measure(stack);
        }
    }

    /// A stack and its ancestors.
    pub fn chain(&self, innermost: Option<StackId>) -> impl Iterator<Item = StackId> {
        std::iter::successors(innermost, |&id| self[id].parent)
    }

    /// Visits the words that may point into the nursery, and then forgets them.
    pub(super) fn drain_changes(&mut self, mut visit: impl FnMut(&mut Value)) {
        for id in self.changed.drain(..) {
            let stack = &mut self.all[id.0 as usize];
            stack.is_changed = false;
            let unchanged = std::mem::take(&mut stack.unchanged);
            stack.for_each_value(unchanged, &mut visit);
        }
    }

    pub(super) fn for_each_value(&mut self, mut visit: impl FnMut(&mut Value)) {
        self.all.iter_mut().for_each(|stack| stack.for_each_value(0, &mut visit));
    }

    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    /// Frees every stack that was not reached.
    pub(super) fn sweep(&mut self, is_reached: &[bool]) {
        self.free.clear();
        for (index, stack) in self.all.iter_mut().enumerate().rev() {
            if !is_reached[index] {
                self.words -= stack.deallocate();
                *stack = Stack::EMPTY;
                self.free.push(StackId(index as u32));
            }
        }
    }

    /// The words that count against the heap's limit. One deep recursion has a limit of its own.
    pub(super) fn charged_words(&self) -> usize {
        self.words - self.all.iter().map(|stack| stack.capacity).max().unwrap_or(0)
    }
}

impl Stack {
    const EMPTY: Stack = Stack {
        base: NonNull::dangling().as_ptr(),
        capacity: 0,
        parent: None,
        handlers: [Value::UNIT; 3],
        frame: 0,
        trap: 0,
        used: 0,
        unchanged: 0,
        is_changed: false,
    };

    #[inline(always)]
    pub fn at(&self, offset: usize) -> *mut Value {
        self.base.wrapping_add(offset)
    }

    pub(super) fn values(&self) -> [&[Value]; 2] {
        // SAFETY: the words below `used` are values.
        [&self.handlers, unsafe { std::slice::from_raw_parts(self.base, self.used) }]
    }

    fn for_each_value(&mut self, from: usize, visit: impl FnMut(&mut Value)) {
        // SAFETY: the words below `used` are values.
        let words = unsafe { std::slice::from_raw_parts_mut(self.base, self.used) };
        self.handlers.iter_mut().chain(&mut words[from..]).for_each(visit);
    }

    fn layout(&self) -> Layout {
        Layout::array::<Value>(self.capacity).expect("it was allocated with this layout")
    }

    /// Gives the number of words freed.
    fn deallocate(&mut self) -> usize {
        if self.capacity > 0 {
            // SAFETY: `grow` allocated it with this layout.
            unsafe { alloc::dealloc(self.base.cast(), self.layout()) };
        }
        self.base = Stack::EMPTY.base;
        std::mem::take(&mut self.capacity)
    }
}

impl Drop for Stacks {
    fn drop(&mut self) {
        self.sweep(&vec![false; self.all.len()]);
    }
}

/// A continuation's fields are its innermost stack, which it loses when it is resumed, and its
/// outermost.
impl StackId {
    pub const NONE: Value = Value::int(-1);

    #[inline(always)]
    pub fn from_field(field: Value) -> Option<StackId> {
        u32::try_from(field.as_int()).ok().map(StackId)
    }

    #[inline(always)]
    pub fn as_field(self) -> Value {
        Value::int(self.0.into())
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Index<StackId> for Stacks {
    type Output = Stack;

    #[inline(always)]
    fn index(&self, id: StackId) -> &Stack {
        &self.all[id.index()]
    }
}

impl IndexMut<StackId> for Stacks {
    #[inline(always)]
    fn index_mut(&mut self, id: StackId) -> &mut Stack {
        &mut self.all[id.index()]
    }
}
