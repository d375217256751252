//! The heap: a nursery and an old space, both filled by bumping a pointer.
//!
//! A minor collection copies the nursery's survivors to the end of the old space (`minor`). When
//! the old space has grown enough, a major collection marks it and slides the live blocks together
//! (`major`, `marks`, `compaction`). Both spaces lie in one reserved region, the nursery
//! above, so an address says which generation it belongs to.
//!
//! **The invariant.** Outside the nursery and the machine's stacks, a word that points into the
//! nursery is either listed in `remembered`, or lies in the old space at or after `scanned`.
//!
//! Only the interpreter starts a collection, between two instructions. Any other allocation that
//! finds the nursery full goes to the old space, and asks for a collection soon.

mod access;
mod arrays;
mod block;
mod check;
mod compaction;
mod major;
mod marks;
mod minor;
mod region;
mod remembered;
mod stacks;
mod statistics;
mod survey;
mod weak;

pub use weak::Finalising;

pub(super) use block::Header;
pub(super) use stacks::{Stack, StackId};

use std::cell::Cell;

use rustc_hash::FxHashSet;

use super::{Predefined, Settings, Value, tag};
use region::Region;
use remembered::Remembered;
use stacks::Stacks;

/// A numbered root: the home of a top-level value, or of any value that Rust wants to keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Global(u32);

pub struct Heap {
    /// The nursery's first free word.
    pub(super) next: *mut i64,
    /// Where the nursery ends, or its start when a collection has been asked for.
    pub(super) end: *mut i64,
    nursery: *mut i64,
    /// The size that the nursery gets after a collection, in words.
    nursery_words: usize,
    /// The old space's first free word.
    old_next: *mut i64,
    /// How far the last minor collection scanned the old space.
    scanned: *mut i64,
    pub(super) remembered: Remembered,
    pub(super) stacks: Stacks,
    /// The size of all stacks, in words, that sets off the next major collection.
    stacks_threshold: usize,
    /// Words outside the heap that hold values: the constants in bytecode.
    pinned: Vec<*mut Value>,
    globals: Vec<Option<Value>>,
    /// The globals set since the last minor collection.
    recent_globals: Vec<Global>,
    /// The globals that a survey clears if it finds no code that mentions them.
    weak_globals: FxHashSet<Global>,
    /// The size of the old space, in words, from which a survey is worth its cost.
    survey_threshold: usize,
    /// The size of the old space, in words, that sets off the next major collection.
    major_threshold: usize,
    /// The most words that may be live.
    limit: usize,
    /// How many major collections in a row have found more than that.
    overruns: u32,
    /// Whether the limit has caused an `Out_of_memory` that the user is yet to be told of.
    has_hit_limit: Cell<bool>,
    stress: bool,
    collections: u64,
    counts: statistics::Statistics,
    cells: weak::Cells,
    identities_given: i64,
    region: Region,
}

/// More data is live than the heap's limit allows.
pub(super) enum Exhausted {
    Once,
    /// It has been so for several collections, and the program must not be allowed to carry on.
    Again,
}

/// The nursery's size, in words, at first: small enough to stay in the processor's cache.
const FIRST_NURSERY: usize = 64 << 10;
/// What it grows to while much of it survives, unless one instruction needs more.
const NURSERY: usize = 512 << 10;
/// Blocks of more words than this start life in the old space.
const LARGE: usize = 4 << 10;
/// The least growth of the old space, in words, between two major collections.
const LEAST_GROWTH: usize = 512 << 10;
/// The global that holds `[||]`. Those before it hold the predefined exceptions.
const EMPTY_ARRAY: Global = Global(Predefined::ALL.len() as u32);

impl Heap {
    pub fn new(settings: &Settings) -> Heap {
        // The limit is enforced only by collections, so the old space needs room beyond it: for
        // garbage, for what one primitive allocates, and for the nursery's survivors.
        let old_room = |limit: usize| 2 * limit + limit / 8 + 4 * NURSERY + largest_nursery(limit);
        let size = |limit: usize| old_room(limit) + largest_nursery(limit) + LARGE;
        let (mut region, limit) =
            Region::reserve_up_to(&*settings.system, settings.heap_words(), size);
        let (start, nursery) = (region.start(), region.start().wrapping_add(old_room(limit)));
        region.expect_use(2 * NURSERY..old_room(limit));

        let mut heap = Heap {
            next: nursery,
            end: nursery.wrapping_add(if settings.stress { 0 } else { FIRST_NURSERY }),
            nursery,
            nursery_words: FIRST_NURSERY,
            old_next: start,
            scanned: start,
            remembered: Remembered::new(),
            stacks: Stacks::default(),
            stacks_threshold: LEAST_GROWTH,
            pinned: Vec::new(),
            globals: Vec::new(),
            recent_globals: Vec::new(),
            weak_globals: FxHashSet::default(),
            survey_threshold: 0,
            major_threshold: LEAST_GROWTH.min(limit),
            limit,
            overruns: 0,
            has_hit_limit: Cell::new(false),
            stress: settings.stress,
            collections: 0,
            counts: Default::default(),
            cells: Default::default(),
            identities_given: 0,
            region,
        };
        for (index, (_, name)) in (0..).zip(Predefined::ALL) {
            let name = heap.new_string(name.as_bytes());
            let constructor = heap.new_block(tag::OBJECT, &[name, Value::int(-1 - index)]);
            heap.keep(constructor);
        }
        let empty = heap.new_block(0, &[]);
        heap.keep(empty);
        heap
    }

    /// A global that has no value yet.
    pub fn new_global(&mut self) -> Global {
        self.globals.push(None);
        Global(self.globals.len() as u32 - 1)
    }

    /// A new global that holds `value`.
    pub fn keep(&mut self, value: Value) -> Global {
        let global = self.new_global();
        self.set_global(global, value);
        global
    }

    /// The global's value, if it has been set.
    #[inline]
    pub fn global(&self, global: Global) -> Option<Value> {
        self.globals[global.0 as usize]
    }

    /// Compiled code takes the first value of a global that it mentions to be its last.
    pub fn set_global(&mut self, global: Global, value: Value) {
        let previous = self.globals[global.0 as usize].replace(value);
        if self.is_young(value) && !previous.is_some_and(|previous| self.is_young(previous)) {
            self.recent_globals.push(global);
        }
    }

    /// The constructor of a predefined exception.
    pub fn predefined(&self, exception: Predefined) -> Value {
        self.global(Global(exception as u32)).expect("set when the heap was made")
    }

    /// A new exception constructor, given its name as a string.
    pub fn new_exception(&mut self, name: Value) -> Value {
        let identity = self.new_identity();
        self.new_block(tag::OBJECT, &[name, identity])
    }

    /// A number that no other exception constructor or object has.
    pub fn new_identity(&mut self) -> Value {
        self.identities_given += 1;
        Value::int(self.identities_given)
    }

    /// Completes a `let rec`: gives `placeholder` the contents of `block`, which has its size.
    pub fn patch(&mut self, placeholder: Value, block: Value) {
        if self.tag(placeholder) == tag::LAZY
            && let Some(result) = self.forced(block)
        {
            self.set_field(placeholder, 0, result);
            // SAFETY: a lazy value has one field, whichever its tag.
            return unsafe { placeholder.set_header(Header::new(tag::FORWARD, 1)) };
        }
        let (tag, length) = (self.tag(block), self.length(block));
        assert!(self.fields(placeholder) == vec![Value::UNIT; length] && tag != tag::STRING);
        // SAFETY: the blocks have one size, and no field of the placeholder is remembered.
        unsafe {
            placeholder.set_header(block.header());
            if block.header().holds_values() {
                (0..length)
                    .for_each(|index| self.store(placeholder.slot(index), block.field(index)));
            } else {
                placeholder.slot(0).copy_from(block.slot(0), length);
            }
        }
    }

    fn empty_array(&self) -> Value {
        self.global(EMPTY_ARRAY).expect("set when the heap was made")
    }

    /// Makes a word outside the heap a root.
    ///
    /// # Safety
    /// The word must hold a value, and stay where it is for as long as the heap collects.
    pub(super) unsafe fn pin(&mut self, slot: *mut Value) {
        self.pinned.push(slot);
        self.remembered.push(slot);
    }

    /// Stores into a field, keeping the invariant.
    ///
    /// # Safety
    /// `slot` must be an initialised field of a live block of values.
    #[inline]
    pub(super) unsafe fn store(&mut self, slot: *mut Value, value: Value) {
        // SAFETY: the caller's promise.
        while !unsafe { self.try_store(slot, value) } {
            self.grow_remembered();
        }
    }

    /// As `store`, unless that would take `grow_remembered`.
    #[inline(always)]
    pub(super) unsafe fn try_store(&mut self, slot: *mut Value, value: Value) -> bool {
        // SAFETY: the caller's promise.
        let field = unsafe { &mut *slot };
        // A field that already points into the nursery is already remembered.
        if self.is_young(value)
            && slot.cast() < self.nursery
            && !self.is_young(*field)
            && !self.remembered.try_push(slot)
        {
            return false;
        }
        *field = value;
        true
    }

    /// Asks for a collection too, once the list is long.
    #[cold]
    pub(super) fn grow_remembered(&mut self) {
        if self.remembered.len() >= NURSERY / 4 || self.stress {
            self.request_collection();
        }
        self.remembered.grow();
    }

    /// Every young block is at or above this address, and every old one below it.
    #[cfg(native)]
    pub(super) fn nursery(&self) -> *mut i64 {
        self.nursery
    }

    #[inline(always)]
    fn is_young(&self, value: Value) -> bool {
        !value.is_int() && value.address() >= self.nursery
    }

    #[inline(always)]
    fn contains(&self, block: Value) -> bool {
        (self.region.start()..self.region.end()).contains(&block.address())
    }

    /// A block with this header, whose contents the caller must fill in.
    #[inline]
    fn allocate(&mut self, header: Header) -> Value {
        let words = header.words();
        let mut block = self.next;
        if words <= LARGE && block.wrapping_add(words) <= self.end {
            self.next = block.wrapping_add(words);
        } else {
            block = self.allocate_old(words);
        }
        // SAFETY: these words were free.
        unsafe { *block = header.0 };
        Value::at(block)
    }

    #[cold]
    fn allocate_old(&mut self, words: usize) -> *mut i64 {
        // A small block is here only because the nursery is full.
        if words <= LARGE {
            self.request_collection();
        }
        self.allocate_lasting(words)
    }

    fn allocate_lasting(&mut self, words: usize) -> *mut i64 {
        self.counts.direct += words;
        assert!(words <= self.old_room(), "a primitive allocated far beyond the heap's limit");
        let block = self.old_next;
        self.old_next = block.wrapping_add(words);
        let unscanned = distance(self.scanned, self.old_next);
        if unscanned > NURSERY || self.old_words() > self.major_threshold {
            self.request_collection();
        }
        block
    }

    fn has_room_for(&self, words: usize) -> bool {
        words <= LARGE || (words < self.limit && words + 2 * NURSERY < self.old_room())
    }

    /// The heap's limit in bytes, if it has caused an `Out_of_memory` since this was last asked.
    pub fn take_exceeded_limit(&self) -> Option<usize> {
        self.has_hit_limit.take().then_some(self.limit * 8)
    }

    /// The free words of the old space, less those kept for the nursery's survivors.
    fn old_room(&self) -> usize {
        distance(self.old_next, self.nursery)
            .saturating_sub(distance(self.nursery, self.region.end()))
    }

    fn old_words(&self) -> usize {
        distance(self.region.start(), self.old_next)
    }

    #[inline(always)]
    pub(super) fn wants_collection(&self) -> bool {
        self.end == self.nursery
    }

    /// Whether a collection is due to free the stacks of continuations that are out of reach.
    #[inline(always)]
    pub(super) fn has_many_stacks(&self) -> bool {
        self.stacks.words > self.stacks_threshold
    }

    /// Makes the next collection a major one.
    pub(super) fn request_major(&mut self) {
        self.major_threshold = 0;
    }

    fn request_collection(&mut self) {
        self.end = self.nursery;
    }

    /// Empties the nursery, leaving room in it for `wanted` words, and collects the old space if
    /// that is due.
    ///
    /// # Safety
    /// The offsets of every stack must be up to date. No value may be used afterwards unless it is
    /// read anew from a root.
    pub(super) unsafe fn collect(&mut self, wanted: usize) -> Result<(), Exhausted> {
        self.collections += 1;
        // SAFETY: the caller's promise.
        unsafe { self.collect_minor() };
        self.reset_nursery(wanted);
        if self.old_words() <= self.major_threshold
            && !self.has_many_stacks()
            && !self.stress_wants_major()
        {
            return Ok(());
        }
        // SAFETY: the caller's promise, and the nursery is empty.
        let outcome = unsafe { self.collect_major() };
        if self.stress {
            self.check();
        }
        outcome
    }

    /// Under stress, every few collections are major ones: fewer as they get more costly.
    fn stress_wants_major(&self) -> bool {
        let cost = (self.old_words() + self.stacks.words) as u64;
        self.stress && self.collections.is_multiple_of(2 + cost / 256)
    }

    fn reset_nursery(&mut self, wanted: usize) {
        let room = distance(self.nursery, self.region.end()) - LARGE;
        let words = if self.stress { wanted } else { wanted.clamp(self.nursery_words, room) };
        if self.stress {
            self.poison_nursery();
        }
        // Under stress, the next store that needs remembering will collect as well.
        if self.stress || self.remembered.room() > NURSERY {
            self.remembered.set_room(0);
        }
        self.next = self.nursery;
        self.end = self.nursery.wrapping_add(words);
    }

    /// Applies `visit` to every root of a major collection but the stacks.
    fn for_each_root(&mut self, mut visit: impl FnMut(&mut Value)) {
        self.globals.iter_mut().flatten().for_each(&mut visit);
        // SAFETY: the promise made to `pin`.
        self.pinned.iter().for_each(|&slot| visit(unsafe { &mut *slot }));
    }
}

/// One instruction can make a block as long as a literal, and the nursery then grows to hold it.
fn largest_nursery(limit: usize) -> usize {
    NURSERY + (limit / 32).min(super::MAX_REGISTERS as usize)
}

/// The number of words from one address up to another.
#[inline(always)]
pub(super) fn distance<T>(from: *mut T, to: *mut T) -> usize {
    (to.addr() - from.addr()) / 8
}
