//! The old words that point into the nursery.

use std::ptr::null_mut;

use crate::runtime::Value;

/// A list whose end native code can append to.
pub struct Remembered {
    pub next: *mut *mut Value,
    pub end: *mut *mut Value,
    /// It is as long as the list may grow. Only the entries before `next` mean anything.
    slots: Vec<*mut Value>,
}

impl Remembered {
    pub fn new() -> Remembered {
        let mut slots = Vec::new();
        Remembered { next: slots.as_mut_ptr(), end: slots.as_mut_ptr(), slots }
    }

    pub fn len(&self) -> usize {
        (self.next.addr() - self.slots.as_ptr().addr()) / size_of::<*mut Value>()
    }

    /// Tells whether there was room.
    #[inline(always)]
    pub fn try_push(&mut self, slot: *mut Value) -> bool {
        if self.next == self.end {
            return false;
        }
        // SAFETY: `next` lies inside `slots`.
        unsafe { *self.next = slot };
        self.next = self.next.wrapping_add(1);
        true
    }

    pub fn push(&mut self, slot: *mut Value) {
        while !self.try_push(slot) {
            self.grow();
        }
    }

    pub fn grow(&mut self) {
        self.set_room(2 * self.len() + 1024);
    }

    /// Lets the list hold so many entries, which must be no fewer than it has.
    pub fn set_room(&mut self, room: usize) {
        let length = self.len();
        self.slots.resize(room, null_mut());
        self.slots.shrink_to_fit();
        self.next = self.slots.as_mut_ptr().wrapping_add(length);
        self.end = self.slots.as_mut_ptr().wrapping_add(room);
    }

    pub fn room(&self) -> usize {
        self.slots.len()
    }

    pub fn drain(&mut self) -> &[*mut Value] {
        let length = self.len();
        self.next = self.slots.as_mut_ptr();
        &self.slots[..length]
    }
}
