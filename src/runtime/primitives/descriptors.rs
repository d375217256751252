//! The files that a program has open, by the numbers that it knows them by.
//!
//! The table is the program's own and not the process's. So a program can close or redirect its
//! standard streams, as tests that capture output do, and the toplevel keeps its own.

use std::cell::RefCell;
use std::io::SeekFrom;
use std::rc::Rc;

use crate::system::{Error, File, Result};

#[derive(Default)]
pub struct Descriptors(Vec<Rc<Descriptor>>);

/// A place in the table. As a file, it is whichever one is in that place now.
pub struct Descriptor {
    pub number: i64,
    file: RefCell<Option<Rc<dyn File>>>,
}

impl Descriptors {
    /// Puts a file in the first free place.
    pub fn add(&mut self, file: Rc<dyn File>) -> Rc<Descriptor> {
        let free = self.0.iter().find(|place| place.file.borrow().is_none()).cloned();
        let place = free.unwrap_or_else(|| {
            let place =
                Rc::new(Descriptor { number: self.0.len() as i64, file: RefCell::default() });
            self.0.push(Rc::clone(&place));
            place
        });
        place.redirect(file);
        place
    }

    pub fn get(&self, number: i64) -> Result<&Rc<Descriptor>> {
        usize::try_from(number).ok().and_then(|index| self.0.get(index)).ok_or(Error::BadDescriptor)
    }
}

impl Descriptor {
    pub fn file(&self) -> Result<Rc<dyn File>> {
        self.file.borrow().clone().ok_or(Error::BadDescriptor)
    }

    pub fn redirect(&self, file: Rc<dyn File>) {
        self.file.replace(Some(file));
    }

    pub fn close(&self) -> Result<()> {
        self.file.take().map(drop).ok_or(Error::BadDescriptor)
    }
}

impl File for Descriptor {
    fn read(&self, buffer: &mut [u8]) -> Result<usize> {
        self.file()?.read(buffer)
    }

    fn write(&self, bytes: &[u8]) -> Result<usize> {
        self.file()?.write(bytes)
    }

    fn seek(&self, target: SeekFrom) -> Result<u64> {
        self.file()?.seek(target)
    }

    fn length(&self) -> Result<u64> {
        self.file()?.length()
    }

    fn is_terminal(&self) -> bool {
        self.file().is_ok_and(|file| file.is_terminal())
    }

    fn descriptor(&self) -> Result<i32> {
        self.file()?.descriptor()
    }
}
