//! A browser's tab as a system: files in memory, the worker's clocks, and no processes.

mod clock;
mod open_file;
mod tree;

use std::arch::wasm32::memory_grow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::ptr::{NonNull, with_exposed_provenance_mut};
use std::time::Duration;

use self::open_file::{Null, OpenFile, OpenFolder};
pub use self::tree::HOME;
use self::tree::TREE;
use super::{
    Access, Countdown, Creation, Error, File, Metadata, Opening, Reaction, Reservation, Result,
    Signal, System, TimeZone, Timer,
};

/// WebAssembly has 4 GiB of addresses. The heap reserves a little more than this, the stack a
/// third of it, and the rest is for the checker and the files.
const MEMORY: u64 = 1536 << 20;

const PAGE: usize = 64 << 10;

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    safe fn random_bits() -> u32;
}

thread_local! {
    /// The environment, which starts empty.
    static VARIABLES: RefCell<BTreeMap<Vec<u8>, Vec<u8>>> = const { RefCell::new(BTreeMap::new()) };
}

pub struct Browser;

/// The standard streams have no position and no terminal. The front end moves their bytes.
#[derive(Clone, Copy)]
pub enum Standard {
    Input,
    Output,
    Errors,
}

impl File for Standard {}

/// Pages of the WebAssembly memory, which can't be given back.
struct Pages(NonNull<u8>);

// SAFETY: the pages have just been added to the memory, so they are zero and nobody else's.
unsafe impl Reservation for Pages {
    fn start(&self) -> NonNull<u8> {
        self.0
    }
}

impl System for Browser {
    fn open(&self, path: &Path, opening: Opening) -> Result<Box<dyn File>> {
        if path == "/dev/null" {
            return Ok(Box::new(Null));
        }
        match TREE.with_borrow_mut(|tree| tree.file(path, opening.creation)) {
            Err(Error::IsFolder) if opening.access == Access::Read => Ok(Box::new(OpenFolder)),
            contents => Ok(Box::new(OpenFile::new(contents?, opening))),
        }
    }

    fn read_file(&self, path: &Path, limit: usize) -> Result<Vec<u8>> {
        let contents = TREE.with_borrow_mut(|tree| tree.file(path, Creation::Never))?;
        let bytes = &contents.borrow().bytes;
        Ok(bytes[..limit.min(bytes.len())].to_vec())
    }

    fn replace_file(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        let contents = TREE.with_borrow_mut(|tree| tree.file(path, Creation::IfMissing))?;
        *contents.borrow_mut().change() = bytes.to_vec();
        Ok(())
    }

    fn metadata(&self, path: &Path) -> Result<Metadata> {
        TREE.with_borrow(|tree| tree.metadata(path))
    }

    fn canonical_path(&self, path: &Path) -> Result<PathBuf> {
        TREE.with_borrow(|tree| tree.metadata(path).and(tree.resolve(path)))
    }

    fn read_folder(&self, path: &Path) -> Result<Vec<PathBuf>> {
        TREE.with_borrow(|tree| tree.names_in(path))
    }

    fn make_folder(&self, path: &Path, _permissions: u32) -> Result<()> {
        TREE.with_borrow_mut(|tree| tree.make_folder(path))
    }

    fn remove_folder(&self, path: &Path) -> Result<()> {
        TREE.with_borrow_mut(|tree| tree.remove_folder(path))
    }

    fn remove_file(&self, path: &Path) -> Result<()> {
        TREE.with_borrow_mut(|tree| tree.remove_file(path))
    }

    fn rename(&self, old: &Path, new: &Path) -> Result<()> {
        TREE.with_borrow_mut(|tree| tree.rename(old, new))
    }

    fn current_folder(&self) -> Result<PathBuf> {
        self.canonical_path(Path::new(".")).or(Err(Error::NotFound))
    }

    fn set_current_folder(&self, path: &Path) -> Result<()> {
        TREE.with_borrow_mut(|tree| tree.enter(path))
    }

    fn variable(&self, name: &[u8]) -> Option<Vec<u8>> {
        VARIABLES.with_borrow(|variables| variables.get(name).cloned())
    }

    fn set_variable(&self, name: &[u8], value: &[u8]) -> Result<()> {
        VARIABLES.with_borrow_mut(|variables| variables.insert(name.into(), value.into()));
        Ok(())
    }

    fn environment(&self) -> Vec<Vec<u8>> {
        let binding = |(name, value): (&Vec<u8>, &Vec<u8>)| [name, &b"="[..], value].concat();
        VARIABLES.with_borrow(|variables| variables.iter().map(binding).collect())
    }

    fn react_to(&self, signal: Signal, reaction: Reaction) -> Result<Signal> {
        if let Reaction::Wake(request) = reaction {
            clock::SLEEPER.set(request.clone());
        }
        Ok(signal)
    }

    fn take_signal(&self) -> Option<Signal> {
        clock::take_signal()
    }

    fn timer(&self, timer: Timer, countdown: Option<Countdown>) -> Result<Countdown> {
        if timer == Timer::Real { Ok(clock::timer(countdown)) } else { Err(Error::NotImplemented) }
    }

    fn now(&self) -> Duration {
        clock::now()
    }

    fn time_zone(&self, seconds_since_1970: i64) -> TimeZone {
        clock::time_zone(seconds_since_1970)
    }

    fn sleep(&self, time: Duration) -> Result<()> {
        clock::sleep(time)
    }

    fn processor_time(&self) -> Duration {
        clock::processor_time()
    }

    fn entropy(&self) -> u64 {
        u64::from(random_bits()) << 32 | u64::from(random_bits())
    }

    fn reserve(&self, bytes: usize) -> Option<Box<dyn Reservation>> {
        let first_page = Some(memory_grow::<0>(bytes / PAGE)).filter(|&page| page != usize::MAX)?;
        Some(Box::new(Pages(NonNull::new(with_exposed_provenance_mut(first_page * PAGE))?)))
    }

    fn memory_size(&self) -> u64 {
        MEMORY
    }
}
