//! Files on disk.

use std::ffi::CString;
use std::fs;
use std::io::{self, IsTerminal, Read, Seek, SeekFrom, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::Path;
use std::time::Duration;

use super::{Limit, checked};
use crate::system::{
    Access, Creation, Error, File, FileKind, Metadata, Opening, Result, path_bytes,
};

/// The descriptors below this one are the toplevel's, for its terminal, history and sources.
const FIRST_FOR_PROGRAMS: u64 = 32;

impl File for fs::File {
    fn read(&self, buffer: &mut [u8]) -> Result<usize> {
        Ok(Read::read(&mut &*self, buffer)?)
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        Ok(Write::write(&mut &*self, bytes)?)
    }

    fn seek(&self, target: SeekFrom) -> Result<u64> {
        Ok(Seek::seek(&mut &*self, target)?)
    }

    fn is_terminal(&self) -> bool {
        IsTerminal::is_terminal(self)
    }

    fn descriptor(&self) -> Result<i32> {
        Ok(self.as_raw_fd())
    }
}

/// A stream that the process was started with. It stays open, and nothing buffers it.
#[derive(Clone, Copy)]
pub enum Standard {
    Input = 0,
    Output = 1,
    Errors = 2,
}

impl Standard {
    fn file(self) -> ManuallyDrop<fs::File> {
        borrowed(self as i32)
    }
}

/// The file that an open descriptor stands for, which someone else will close.
pub fn borrowed(descriptor: i32) -> ManuallyDrop<fs::File> {
    // SAFETY: the descriptor is open, and this never closes it.
    ManuallyDrop::new(unsafe { fs::File::from_raw_fd(descriptor) })
}

impl File for Standard {
    fn read(&self, buffer: &mut [u8]) -> Result<usize> {
        File::read(&*self.file(), buffer)
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        File::write(&*self.file(), bytes)
    }

    fn seek(&self, target: SeekFrom) -> Result<u64> {
        File::seek(&*self.file(), target)
    }

    fn is_terminal(&self) -> bool {
        File::is_terminal(&*self.file())
    }

    fn descriptor(&self) -> Result<i32> {
        Ok(*self as i32)
    }
}

/// Rust's own `open` starts again after a signal, so Ctrl-C couldn't end its wait on a FIFO.
pub fn open(path: &Path, opening: Opening) -> Result<fs::File> {
    let access = match opening.access {
        Access::Read => libc::O_RDONLY,
        Access::Write => libc::O_WRONLY,
        Access::ReadWrite => libc::O_RDWR,
    };
    let creation = match opening.creation {
        Creation::Never => 0,
        Creation::IfMissing => libc::O_CREAT,
        Creation::Always => libc::O_CREAT | libc::O_EXCL,
    };
    let options = [
        (opening.appends, libc::O_APPEND),
        (opening.truncates, libc::O_TRUNC),
        (opening.never_waits, libc::O_NONBLOCK),
    ];
    let chosen = options.into_iter().filter(|(is_chosen, _)| *is_chosen);
    let flags = chosen.fold(access | creation | libc::O_CLOEXEC, |all, (_, flag)| all | flag);
    let name = c_string(path_bytes(path))?;
    // SAFETY: the name ends with a zero, and the descriptor is new, so nothing else owns it.
    unsafe {
        let descriptor = checked(libc::open(name.as_ptr(), flags, opening.permissions))?;
        Ok(fs::File::from_raw_fd(descriptor))
    }
}

/// Moves a program's file above the toplevel's descriptors. A program that leaks files then runs
/// out before the toplevel does, and the line editor's `select` never gets a number too high for it.
pub fn set_aside(file: fs::File) -> Result<fs::File> {
    let lowest = FIRST_FOR_PROGRAMS.min(Limit::OpenFiles.current().unwrap_or(u64::MAX) / 2);
    // SAFETY: `file` is open, and the copy of its descriptor is new, so nothing else owns it.
    unsafe {
        let copy = libc::fcntl(file.as_raw_fd(), libc::F_DUPFD_CLOEXEC, lowest as libc::c_int);
        Ok(fs::File::from_raw_fd(checked(copy)?))
    }
}

pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let file = open(path, Opening::default())?;
    let (mut contents, mut block) = (Vec::new(), vec![0; 1 << 16]);
    loop {
        let wanted = block.len().min(limit - contents.len());
        match File::read(&file, &mut block[..wanted])? {
            0 => return Ok(contents),
            count => contents.extend_from_slice(&block[..count]),
        }
    }
}

/// Writes a new file beside `path`, which takes its place only when it is whole.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Through a link, it is the file behind it that is meant.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let existing = fs::metadata(&path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(&path, contents);
    }
    // The crate's own way to create the file would hide the number of an error behind its name.
    let create = |draft: &Path| fs::File::create_new(draft);
    let mut draft = tempfile::Builder::new().make_in(path.parent().unwrap_or(&path), create)?;
    if let Some(metadata) = existing {
        // A rename would go ahead even on a file that is protected from writing.
        fs::File::options().write(true).open(&path)?;
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.as_file_mut().write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}

pub fn describe(metadata: &fs::Metadata) -> Metadata {
    let kind = match metadata.file_type() {
        it if it.is_dir() => FileKind::Folder,
        it if it.is_char_device() => FileKind::CharacterDevice,
        it if it.is_block_device() => FileKind::BlockDevice,
        it if it.is_symlink() => FileKind::SymbolicLink,
        it if it.is_fifo() => FileKind::Pipe,
        it if it.is_socket() => FileKind::Socket,
        _ => FileKind::Regular,
    };
    let time = |seconds: i64, nanos: i64| Duration::new(seconds.max(0) as u64, nanos as u32);
    Metadata {
        kind,
        size: metadata.len(),
        modified: time(metadata.mtime(), metadata.mtime_nsec()),
        accessed: time(metadata.atime(), metadata.atime_nsec()),
        changed: time(metadata.ctime(), metadata.ctime_nsec()),
        permissions: metadata.mode() & 0o7777,
        owner: metadata.uid(),
        group: metadata.gid(),
        links: metadata.nlink(),
        device: metadata.dev(),
        inode: metadata.ino(),
        represented: metadata.rdev(),
    }
}

/// No file has a zero byte in its name.
pub fn c_string(name: &[u8]) -> Result<CString> {
    CString::new(name).map_err(|_| Error::NotFound)
}
