//! Address space reserved up front, which costs nothing until it is touched.

use std::ptr::null_mut;

/// A zero-filled range of words that never moves.
pub struct Region {
    start: *mut i64,
    words: usize,
}

/// The unit in which memory goes back to the system, in words: a multiple of any page size.
pub(super) const CHUNK: usize = 1 << 18;

impl Region {
    /// Reserves `words` words, if the system allows it.
    pub fn reserve(words: usize) -> Option<Region> {
        let words = words.checked_next_multiple_of(CHUNK)?;
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let kind = libc::MAP_PRIVATE | libc::MAP_ANON | libc::MAP_NORESERVE;
        // SAFETY: an anonymous mapping at an address of the system's choice aliases nothing.
        let start = unsafe { libc::mmap(null_mut(), words.checked_mul(8)?, access, kind, -1, 0) };
        start.expose_provenance();
        (start != libc::MAP_FAILED).then(|| Region { start: start.cast(), words })
    }

    /// Reserves `size(limit)` words, halving `limit` until the system agrees, as it may not under
    /// `ulimit -v`. Gives the limit that it settled on.
    pub fn reserve_up_to(mut limit: usize, size: impl Fn(usize) -> usize) -> (Region, usize) {
        loop {
            match Region::reserve(size(limit)) {
                Some(region) => return (region, limit),
                None if limit > CHUNK => limit /= 2,
                None => std::alloc::handle_alloc_error(std::alloc::Layout::new::<[i64; CHUNK]>()),
            }
        }
    }

    #[inline(always)]
    pub fn start(&self) -> *mut i64 {
        self.start
    }

    #[inline(always)]
    pub fn end(&self) -> *mut i64 {
        self.start.wrapping_add(self.words)
    }

    /// Gives the whole chunks between two addresses back to the system. Their contents are lost.
    pub fn release(&mut self, from: *mut i64, to: *mut i64) {
        let offset = |address: *mut i64| (address.addr() - self.start.addr()) / 8;
        let (from, to) = (offset(from).next_multiple_of(CHUNK), offset(to).min(self.words));
        if from < to {
            // SAFETY: the range lies inside the mapping, and stays mapped.
            unsafe {
                libc::madvise(self.start.add(from).cast(), (to - from) * 8, libc::MADV_DONTNEED)
            };
        }
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `reserve` made, and its owner is done with it.
        unsafe { libc::munmap(self.start.cast(), self.words * 8) };
    }
}
