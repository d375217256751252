//! A file in memory that a program has opened.

use std::cell::{Cell, RefCell};
use std::io::SeekFrom;
use std::rc::Rc;

use super::tree::Contents;
use crate::system::{Access, Error, File, Opening, Result};

/// A program that writes for ever must not take the tab's memory with it.
const LARGEST_FILE: usize = 64 << 20;

pub struct OpenFile {
    contents: Rc<RefCell<Contents>>,
    opening: Opening,
    offset: Cell<u64>,
}

/// As on Unix, a folder can be opened, and it is the first read that fails.
pub struct OpenFolder;

/// `/dev/null`.
pub struct Null;

impl OpenFile {
    pub fn new(contents: Rc<RefCell<Contents>>, opening: Opening) -> OpenFile {
        if opening.truncates {
            contents.borrow_mut().change().clear();
        }
        OpenFile { contents, opening, offset: Cell::new(0) }
    }
}

impl File for OpenFile {
    fn read(&self, buffer: &mut [u8]) -> Result<usize> {
        if self.opening.access == Access::Write {
            return Err(Error::BadDescriptor);
        }
        let bytes = &self.contents.borrow().bytes;
        let rest = &bytes[self.offset.get().min(bytes.len() as u64) as usize..];
        let count = rest.len().min(buffer.len());
        buffer[..count].copy_from_slice(&rest[..count]);
        self.offset.update(|offset| offset + count as u64);
        Ok(count)
    }

    fn write(&self, new: &[u8]) -> Result<usize> {
        if self.opening.access == Access::Read {
            return Err(Error::BadDescriptor);
        }
        let start = if self.opening.appends { self.length()? } else { self.offset.get() };
        let end = start.saturating_add(new.len() as u64);
        if end > LARGEST_FILE as u64 {
            return Err(Error::FileTooLarge);
        }
        let mut contents = self.contents.borrow_mut();
        let bytes = contents.change();
        bytes.resize(bytes.len().max(end as usize), 0);
        bytes[start as usize..end as usize].copy_from_slice(new);
        self.offset.set(end);
        Ok(new.len())
    }

    fn seek(&self, target: SeekFrom) -> Result<u64> {
        let offset = match target {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::Current(by) => self.offset.get().checked_add_signed(by),
            SeekFrom::End(by) => self.length()?.checked_add_signed(by),
        };
        self.offset.set(offset.ok_or(Error::InvalidArgument)?);
        Ok(self.offset.get())
    }

    fn length(&self) -> Result<u64> {
        Ok(self.contents.borrow().bytes.len() as u64)
    }
}

impl File for OpenFolder {
    fn read(&self, _: &mut [u8]) -> Result<usize> {
        Err(Error::IsFolder)
    }
}

impl File for Null {
    fn read(&self, _: &mut [u8]) -> Result<usize> {
        Ok(0)
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        Ok(bytes.len())
    }

    fn seek(&self, _: SeekFrom) -> Result<u64> {
        Ok(0)
    }
}
