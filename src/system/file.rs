//! Open files, and what is known about a file.

use std::io::SeekFrom;
use std::time::Duration;

use super::{Error, Result};

/// An open file, pipe or terminal, with no buffer of its own. Dropping it closes it.
///
/// The defaults are those of a stream that can be neither read nor written.
pub trait File {
    /// Reads some bytes, or none at the end.
    fn read(&self, _buffer: &mut [u8]) -> Result<usize> {
        Err(Error::BadDescriptor)
    }

    /// Writes some of the bytes, and tells how many.
    fn write(&self, _bytes: &[u8]) -> Result<usize> {
        Err(Error::BadDescriptor)
    }

    /// Gives the new offset from the start.
    fn seek(&self, _target: SeekFrom) -> Result<u64> {
        Err(Error::IllegalSeek)
    }

    /// The size in bytes, if the file has offsets.
    fn length(&self) -> Result<u64> {
        let offset = self.seek(SeekFrom::Current(0))?;
        let length = self.seek(SeekFrom::End(0))?;
        self.seek(SeekFrom::Start(offset))?;
        Ok(length)
    }

    fn is_terminal(&self) -> bool {
        false
    }

    /// The system's own number for it, if it is more than the front end's invention.
    fn descriptor(&self) -> Result<i32> {
        Err(Error::NotSupported)
    }
}

/// How a file is to be opened.
#[derive(Clone, Copy, Debug, Default)]
pub struct Opening {
    pub access: Access,
    pub creation: Creation,
    /// Those of a file that is created, before the umask.
    pub permissions: u32,
    /// Every write goes to the end.
    pub appends: bool,
    /// The file is emptied.
    pub truncates: bool,
    /// A call that would wait fails with [`Error::TryAgain`].
    pub never_waits: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    #[default]
    Read,
    Write,
    ReadWrite,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Creation {
    /// The file must exist.
    #[default]
    Never,
    IfMissing,
    /// The file must not exist.
    Always,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Metadata {
    pub kind: FileKind,
    /// In bytes.
    pub size: u64,
    /// When its contents were last written, since the start of 1970.
    pub modified: Duration,
    pub accessed: Duration,
    /// When anything about it last changed.
    pub changed: Duration,
    pub permissions: u32,
    pub owner: u32,
    pub group: u32,
    /// How many names it has.
    pub links: u64,
    /// These two tell it from every other file.
    pub device: u64,
    pub inode: u64,
    /// The device that it stands for, if it is one.
    pub represented: u64,
}

/// In the order of `Unix.file_kind`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FileKind {
    #[default]
    Regular,
    Folder,
    CharacterDevice,
    BlockDevice,
    SymbolicLink,
    Pipe,
    Socket,
}
