//! Address space, and how much memory there is to fill it with.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::ptr::{NonNull, null_mut};

use crate::system::Reservation;

/// Linux would otherwise refuse a mapping larger than its memory. The others never count it.
#[cfg(target_os = "linux")]
const UNCOUNTED: libc::c_int = libc::MAP_NORESERVE;
#[cfg(not(target_os = "linux"))]
const UNCOUNTED: libc::c_int = 0;

pub struct Mapping {
    start: NonNull<u8>,
    bytes: usize,
}

impl Mapping {
    pub fn new(bytes: usize) -> Option<Mapping> {
        let access = libc::PROT_READ | libc::PROT_WRITE;
        let kind = libc::MAP_PRIVATE | libc::MAP_ANON | UNCOUNTED;
        // SAFETY: an anonymous mapping at an address of the system's choice aliases nothing.
        let start = unsafe { libc::mmap(null_mut(), bytes, access, kind, -1, 0) };
        let start = NonNull::new(start.cast()).filter(|_| start != libc::MAP_FAILED)?;
        Some(Mapping { start, bytes })
    }
}

// SAFETY: an anonymous private mapping is whole pages of zeros, and stays until it is dropped.
unsafe impl Reservation for Mapping {
    fn start(&self) -> NonNull<u8> {
        self.start
    }

    /// Huge pages spare the processor most of its faults, and of its misses in the page table.
    #[cfg(target_os = "linux")]
    fn expect_use(&mut self, offsets: Range<usize>) {
        assert!(offsets.start <= offsets.end && offsets.end <= self.bytes);
        // SAFETY: the range lies inside the mapping, and the advice changes none of it.
        unsafe {
            libc::madvise(
                self.start.add(offsets.start).as_ptr().cast(),
                offsets.len(),
                libc::MADV_HUGEPAGE,
            )
        };
    }

    fn release(&mut self, offsets: Range<usize>) {
        assert!(offsets.start <= offsets.end && offsets.end <= self.bytes);
        // SAFETY: the range lies inside the mapping, and stays mapped.
        unsafe {
            let start = self.start.add(offsets.start).as_ptr();
            libc::madvise(start.cast(), offsets.len(), libc::MADV_DONTNEED);
        }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and its owner is done with it.
        unsafe { libc::munmap(self.start.as_ptr().cast(), self.bytes) };
    }
}

/// The machine's memory, or less if a control group of Linux bounds this process.
pub fn size() -> u64 {
    // SAFETY: these calls only answer a question.
    let (pages, page_size) =
        unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    let physical = u64::try_from(pages).map_or(u64::MAX, |pages| pages * page_size as u64);
    group_limit().map_or(physical, |limit| limit.min(physical))
}

/// The least limit of this process's control group and those around it, in either version.
fn group_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let limits = groups.lines().filter_map(|line| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let limit = |group| fs::read_to_string(Path::new(root).join(group).join(file)).ok();
        Path::new(group).ancestors().filter_map(|group| limit(group)?.trim().parse().ok()).min()
    });
    limits.min()
}
