//! Memory for machine code. No page of it is ever writable and executable at once.

use std::ptr::{NonNull, null_mut};

use super::checked;
use crate::system::{CodeSpace, Error, Result};

pub struct Pages {
    start: NonNull<u8>,
    bytes: usize,
}

#[cfg(target_arch = "aarch64")]
unsafe extern "C" {
    /// Makes the processor fetch these instructions anew. The compiler's runtime provides it.
    fn __clear_cache(start: *mut u8, end: *mut u8);
}

impl Pages {
    pub fn new(bytes: usize) -> Option<Pages> {
        let kind = libc::MAP_PRIVATE | libc::MAP_ANON;
        // SAFETY: an anonymous mapping at an address of the system's choice aliases nothing.
        let start = unsafe { libc::mmap(null_mut(), bytes, libc::PROT_NONE, kind, -1, 0) };
        let start = NonNull::new(start.cast()).filter(|_| start != libc::MAP_FAILED)?;
        Some(Pages { start, bytes })
    }
}

impl CodeSpace for Pages {
    fn start(&self) -> NonNull<u8> {
        self.start
    }

    fn write(&mut self, offset: usize, code: &[u8]) -> Result<()> {
        let end = offset + code.len();
        if end > self.bytes {
            return Err(Error::NotImplemented);
        }
        // SAFETY: the pages lie inside the mapping, and the caller is running none of their code.
        unsafe {
            let first = offset - offset % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let allow = |access| {
                checked(libc::mprotect(self.start.add(first).as_ptr().cast(), end - first, access))
            };
            let to = self.start.add(offset).as_ptr();
            allow(libc::PROT_READ | libc::PROT_WRITE)?;
            to.copy_from_nonoverlapping(code.as_ptr(), code.len());
            #[cfg(target_arch = "aarch64")]
            __clear_cache(to, to.add(code.len()));
            allow(libc::PROT_READ | libc::PROT_EXEC)?;
        }
        Ok(())
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and its owner is done with it.
        unsafe { libc::munmap(self.start.as_ptr().cast(), self.bytes) };
    }
}
