//! The edge: all that mutop asks of an operating system.
//!
//! The front end supplies a [`System`], and no layer above this one reaches files, clocks, the
//! environment, processes or address space in any other way. So the same engine runs on Unix and
//! in a browser, where the files are in memory and much else is missing. A method with a default
//! is one that such a system may leave out.

#[cfg(target_family = "wasm")]
#[expect(unsafe_code, reason = "it calls the page's worker, and grows the memory")]
mod browser;
mod error;
mod file;
mod posix;
mod time;
#[cfg(unix)]
#[expect(unsafe_code, reason = "it calls the C library")]
mod unix;

use std::borrow::Cow;
use std::ffi::OsStr;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::ptr::NonNull;
use std::time::Duration;

#[cfg(target_family = "wasm")]
pub use browser::{Browser as Native, HOME, Standard};
pub use error::{Error, Result};
pub use file::{Access, Creation, File, FileKind, Metadata, Opening};
pub use posix::{
    FileAction, Identity, Launch, Lookup, MaskChange, PathAction, Posix, ProcessStatus, Readiness,
    User, UserKey, Waiting,
};
pub use time::{Countdown, Reaction, Signal, TimeZone, Timer};
#[cfg(unix)]
pub use unix::{Standard, Unix as Native, Unix};

/// An operating system. A call that waits fails with [`Error::Interrupted`] when a signal comes.
pub trait System {
    /// Opens a file for a program. However many it opens, the toplevel can still open its own.
    fn open(&self, path: &Path, opening: Opening) -> Result<Box<dyn File>>;

    /// The first `limit` bytes of a file, for the toplevel's own use.
    fn read_file(&self, path: &Path, limit: usize) -> Result<Vec<u8>>;

    /// Gives a file these contents, or fails and leaves it as it was.
    fn replace_file(&self, path: &Path, contents: &[u8]) -> Result<()>;

    /// Follows symbolic links.
    fn metadata(&self, path: &Path) -> Result<Metadata>;

    /// The one absolute name of an existing file.
    fn canonical_path(&self, path: &Path) -> Result<PathBuf>;

    /// The names in a folder, but for `.` and `..`, in no particular order.
    fn read_folder(&self, path: &Path) -> Result<Vec<PathBuf>>;

    fn make_folder(&self, path: &Path, permissions: u32) -> Result<()>;

    fn remove_folder(&self, path: &Path) -> Result<()>;

    fn remove_file(&self, path: &Path) -> Result<()>;

    fn rename(&self, old: &Path, new: &Path) -> Result<()>;

    fn current_folder(&self) -> Result<PathBuf>;

    fn set_current_folder(&self, path: &Path) -> Result<()>;

    /// A variable of the environment.
    fn variable(&self, _name: &[u8]) -> Option<Vec<u8>> {
        None
    }

    fn set_variable(&self, _name: &[u8], _value: &[u8]) -> Result<()> {
        Err(Error::NotImplemented)
    }

    /// Every variable, as `NAME=value`.
    fn environment(&self) -> Vec<Vec<u8>> {
        Vec::new()
    }

    /// The file that this process runs.
    fn executable(&self) -> PathBuf {
        PathBuf::from("mutop")
    }

    /// Processes, pipes and the rest of what only a Unix has.
    fn posix(&self) -> Result<&dyn Posix> {
        Err(Error::NotImplemented)
    }

    /// Gives the signal by its negative number if it has one, or fails with `OutOfRange` if there
    /// is no such signal. Ctrl-C interrupts the request that it is to wake, and is never taken.
    fn react_to(&self, signal: Signal, _reaction: Reaction) -> Result<Signal> {
        Ok(signal)
    }

    /// A signal that has come since this was last asked.
    fn take_signal(&self) -> Option<Signal> {
        None
    }

    /// Gives the state of a timer, and then sets it if there is a `countdown`.
    fn timer(&self, _timer: Timer, _countdown: Option<Countdown>) -> Result<Countdown> {
        Err(Error::NotImplemented)
    }

    /// The time since the start of 1970.
    fn now(&self) -> Duration {
        self.processor_time()
    }

    fn time_zone(&self, _seconds_since_1970: i64) -> TimeZone {
        TimeZone::default()
    }

    fn sleep(&self, _time: Duration) -> Result<()> {
        Err(Error::NotImplemented)
    }

    /// The time for which this process has computed.
    fn processor_time(&self) -> Duration;

    /// Bits that differ from one call and one process to the next.
    fn entropy(&self) -> u64;

    /// Sets aside address space, if there is that much. `bytes` is a multiple of 64 KiB.
    fn reserve(&self, bytes: usize) -> Option<Box<dyn Reservation>>;

    /// Sets aside address space for machine code, if the system allows a program to make any.
    #[cfg(native)]
    fn reserve_code(&self, _bytes: usize) -> Option<Box<dyn CodeSpace>> {
        None
    }

    /// The bytes of memory that this process can fill: the machine's, or its container's share.
    fn memory_size(&self) -> u64;

    /// The bytes of address space that this process may have in all, as set by `ulimit -v`.
    fn address_space_limit(&self) -> Option<u64> {
        None
    }
}

/// Address space that costs no memory until it is touched, and goes back when it is dropped.
///
/// # Safety
/// All the bytes asked of [`System::reserve`] can be read and written from `start`, which is
/// aligned for a word and never changes. They are zero at first, and nothing else uses them.
#[expect(unsafe_code, reason = "the heap relies on what an implementation promises")]
pub unsafe trait Reservation {
    fn start(&self) -> NonNull<u8>;

    /// Says that the contents at these offsets, which are multiples of 64 KiB, are no longer
    /// needed. The range stays usable, and holds anything afterwards.
    fn release(&mut self, _offsets: Range<usize>) {}

    /// Says that these offsets, which are multiples of 64 KiB, will be used without gaps.
    fn expect_use(&mut self, _offsets: Range<usize>) {}
}

/// Address space for machine code, which goes back when it is dropped.
#[cfg(native)]
pub trait CodeSpace {
    fn start(&self) -> NonNull<u8>;

    /// Puts code at an offset and makes it executable. None of the space's code may be running.
    fn write(&mut self, offset: usize, code: &[u8]) -> Result<()>;
}

/// The path that an OCaml string names. Only on Unix can it be other than UTF-8.
pub fn path_from_bytes(bytes: &[u8]) -> Cow<'_, Path> {
    #[cfg(unix)]
    return Cow::Borrowed(Path::new(<OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes)));
    #[cfg(not(unix))]
    return Cow::Owned(PathBuf::from(String::from_utf8_lossy(bytes).into_owned()));
}

/// A path as an OCaml string.
pub fn path_bytes(path: &Path) -> &[u8] {
    OsStr::as_encoded_bytes(path.as_os_str())
}
