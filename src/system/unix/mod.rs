//! The [`System`] of Linux and macOS.

#[cfg(native)]
mod code;
mod files;
mod memory;
mod posix;
mod processes;
mod signals;

use std::ffi::OsStr;
use std::hash::{BuildHasher, RandomState};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};
use std::{env, fs, io, mem, ptr};

pub use files::Standard;

use super::{
    Countdown, Error, File, Metadata, Opening, Posix, Reaction, Reservation, Result, Signal,
    System, TimeZone, Timer,
};

pub struct Unix;

impl System for Unix {
    fn open(&self, path: &Path, opening: Opening) -> Result<Box<dyn File>> {
        Ok(Box::new(files::set_aside(files::open(path, opening)?)?))
    }

    fn read_file(&self, path: &Path, limit: usize) -> Result<Vec<u8>> {
        files::read(path, limit)
    }

    fn replace_file(&self, path: &Path, contents: &[u8]) -> Result<()> {
        Ok(files::replace(path, contents)?)
    }

    fn metadata(&self, path: &Path) -> Result<Metadata> {
        Ok(files::describe(&fs::metadata(path)?))
    }

    fn canonical_path(&self, path: &Path) -> Result<PathBuf> {
        Ok(fs::canonicalize(path)?)
    }

    fn read_folder(&self, path: &Path) -> Result<Vec<PathBuf>> {
        fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().into())).collect()
    }

    fn make_folder(&self, path: &Path, permissions: u32) -> Result<()> {
        Ok(fs::DirBuilder::new().mode(permissions).create(path)?)
    }

    fn remove_folder(&self, path: &Path) -> Result<()> {
        Ok(fs::remove_dir(path)?)
    }

    fn remove_file(&self, path: &Path) -> Result<()> {
        Ok(fs::remove_file(path)?)
    }

    fn rename(&self, old: &Path, new: &Path) -> Result<()> {
        Ok(fs::rename(old, new)?)
    }

    fn current_folder(&self) -> Result<PathBuf> {
        Ok(env::current_dir()?)
    }

    fn set_current_folder(&self, path: &Path) -> Result<()> {
        Ok(env::set_current_dir(path)?)
    }

    fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        env::var_os(OsStr::from_bytes(name)).map(OsStringExt::into_vec)
    }

    fn set_variable(&self, name: &[u8], value: &[u8]) -> Result<()> {
        if name.is_empty() || name.contains(&b'=') || name.contains(&0) || value.contains(&0) {
            return Err(Error::InvalidArgument);
        }
        // SAFETY: no other thread of mutop reads the environment but through Rust's own lock.
        unsafe { env::set_var(OsStr::from_bytes(name), OsStr::from_bytes(value)) };
        Ok(())
    }

    fn environment(&self) -> Vec<Vec<u8>> {
        env::vars_os()
            .map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes()].concat())
            .collect()
    }

    fn executable(&self) -> PathBuf {
        env::current_exe().unwrap_or_default()
    }

    fn posix(&self) -> Result<&dyn Posix> {
        Ok(self)
    }

    fn react_to(&self, signal: Signal, reaction: Reaction) -> Result<Signal> {
        signals::set_reaction(signal, reaction)
    }

    fn take_signal(&self) -> Option<Signal> {
        signals::take()
    }

    fn timer(&self, timer: Timer, countdown: Option<Countdown>) -> Result<Countdown> {
        signals::set_timer(timer, countdown)
    }

    fn now(&self) -> Duration {
        UNIX_EPOCH.elapsed().unwrap_or_default()
    }

    fn time_zone(&self, seconds_since_1970: i64) -> TimeZone {
        unsafe extern "C" {
            fn tzset();
        }
        // SAFETY: the calls read `TZ` anew, and fill in `local`, which is plain data.
        let local = unsafe {
            let mut local: libc::tm = mem::zeroed();
            tzset();
            libc::localtime_r(&seconds_since_1970, &mut local);
            local
        };
        TimeZone { seconds_east: local.tm_gmtoff, is_summer_time: local.tm_isdst > 0 }
    }

    fn sleep(&self, time: Duration) -> Result<()> {
        let tv_sec = time.as_secs().try_into().unwrap_or(libc::time_t::MAX);
        let time = libc::timespec { tv_sec, tv_nsec: time.subsec_nanos().into() };
        // SAFETY: the call only reads `time`. Rust's own `sleep` would go on after a signal.
        checked(unsafe { libc::nanosleep(&time, ptr::null_mut()) }).map(drop)
    }

    fn processor_time(&self) -> Duration {
        cpu_time::ProcessTime::try_now().map_or(Duration::ZERO, |time| time.as_duration())
    }

    fn entropy(&self) -> u64 {
        // Rust keys each `RandomState` differently, from the system's own entropy.
        RandomState::new().hash_one(0)
    }

    fn reserve(&self, bytes: usize) -> Option<Box<dyn Reservation>> {
        Some(Box::new(memory::Mapping::new(bytes)?))
    }

    #[cfg(native)]
    fn reserve_code(&self, bytes: usize) -> Option<Box<dyn super::CodeSpace>> {
        Some(Box::new(code::Pages::new(bytes)?))
    }

    fn memory_size(&self) -> u64 {
        static SIZE: std::sync::LazyLock<u64> = std::sync::LazyLock::new(memory::size);
        *SIZE
    }

    fn address_space_limit(&self) -> Option<u64> {
        [Limit::AddressSpace, Limit::Data].into_iter().filter_map(Limit::current).min()
    }
}

/// What `ulimit` can bound.
#[derive(Clone, Copy)]
enum Limit {
    AddressSpace,
    /// Linux counts every private mapping that can be written as data.
    Data,
    OpenFiles,
}

impl Limit {
    fn current(self) -> Option<u64> {
        let resource = match self {
            Limit::AddressSpace => libc::RLIMIT_AS,
            Limit::Data => libc::RLIMIT_DATA,
            Limit::OpenFiles => libc::RLIMIT_NOFILE,
        };
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call only fills in `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur)
    }
}

/// The result of a C function that fails with -1 and `errno`.
fn checked(result: libc::c_int) -> Result<libc::c_int> {
    if result == -1 { Err(io::Error::last_os_error().into()) } else { Ok(result) }
}
