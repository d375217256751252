//! Buffered channels. A program knows each by its number, and no number is used twice.
//!
//! A method makes at most one call that can wait. If a signal cuts that short, the channel has lost
//! nothing, and the method can be called again.

use std::collections::BTreeMap;
use std::io::SeekFrom;
use std::rc::Rc;

use super::descriptors::Descriptor;
use crate::system::{Error, File, Result};

/// The bytes that a channel gathers before it writes them, as in OCaml.
const BUFFER_SIZE: usize = 1 << 16;

pub const STDOUT: i64 = 1;
pub const STDERR: i64 = 2;

/// The open channels.
#[derive(Default)]
pub struct Channels {
    open: BTreeMap<i64, Channel>,
    opened: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    In,
    /// Phrases may come from the same file, so nothing is taken from it in advance.
    SharedIn,
    Out,
}

pub struct Channel {
    pub file: Rc<Descriptor>,
    direction: Direction,
    /// What was read ahead, or what has been output and not yet written.
    buffer: Vec<u8>,
    /// How much of what was read ahead the program has taken.
    taken: usize,
    /// The offset of the next byte that the program reads or writes. As in OCaml, it starts at -1
    /// in a file that has no offsets.
    position: i64,
    /// Whether output may wait in the buffer.
    pub buffered: bool,
}

impl Channels {
    pub fn add(&mut self, file: Rc<Descriptor>, direction: Direction) -> i64 {
        let position = file.seek(SeekFrom::Current(0)).map_or(-1, u64::cast_signed);
        let channel =
            Channel { file, direction, buffer: Vec::new(), taken: 0, position, buffered: true };
        self.open.insert(self.opened, channel);
        self.opened += 1;
        self.opened - 1
    }

    pub fn get(&mut self, number: i64) -> Result<&mut Channel> {
        self.open.get_mut(&number).ok_or(Error::BadDescriptor)
    }

    pub fn close(&mut self, number: i64) -> Result<()> {
        self.open.remove(&number).map_or(Ok(()), |channel| channel.file.close())
    }

    /// Those that hold output not yet written.
    pub fn unflushed(&self) -> Vec<i64> {
        self.open.iter().filter(|(_, it)| it.is_unflushed()).map(|(number, _)| *number).collect()
    }
}

/// Output.
impl Channel {
    /// Takes as many of the bytes as the buffer has room for, and tells how many.
    pub fn put(&mut self, bytes: &[u8]) -> usize {
        let count = bytes.len().min(BUFFER_SIZE - self.buffer.len());
        self.buffer.extend_from_slice(&bytes[..count]);
        self.position += count as i64;
        count
    }

    pub fn is_full(&self) -> bool {
        self.buffer.len() == BUFFER_SIZE
    }

    pub fn is_unflushed(&self) -> bool {
        self.direction == Direction::Out && !self.buffer.is_empty()
    }

    /// Writes some of the buffer. As in OCaml, what fails is kept for another attempt, unless no
    /// attempt could ever succeed.
    pub fn write_some(&mut self) -> Result<()> {
        match self.file.write(&self.buffer) {
            Ok(count) => drop(self.buffer.drain(..count)),
            Err(error @ (Error::BadDescriptor | Error::BrokenPipe)) => {
                self.buffer.clear();
                return Err(error);
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

/// Input.
impl Channel {
    /// Reads some bytes, or none at the end.
    pub fn read(&mut self, target: &mut [u8]) -> Result<usize> {
        let available = self.available(target.len())?;
        let count = available.len().min(target.len());
        target[..count].copy_from_slice(&available[..count]);
        self.advance(count);
        Ok(count)
    }

    /// Adds more of the current line to `line`, with its newline if that is reached. Answers how
    /// many bytes it read.
    pub fn read_toward_newline(&mut self, line: &mut Vec<u8>) -> Result<usize> {
        let available = self.available(1)?;
        let count = available.iter().position(|&it| it == b'\n').map_or(available.len(), |n| n + 1);
        line.extend_from_slice(&available[..count]);
        self.advance(count);
        Ok(count)
    }

    /// Gives back the bytes that were read last.
    pub fn unread(&mut self, bytes: &[u8]) {
        self.buffer.splice(..self.taken, bytes.iter().copied());
        self.taken = 0;
        self.position -= bytes.len() as i64;
    }

    /// The next bytes of input, which are none only at the end or if none are `wanted`.
    fn available(&mut self, wanted: usize) -> Result<&[u8]> {
        if self.taken == self.buffer.len() && wanted > 0 {
            let is_shared = self.direction == Direction::SharedIn;
            self.buffer.resize(if is_shared { wanted.min(BUFFER_SIZE) } else { BUFFER_SIZE }, 0);
            let count = self.file.read(&mut self.buffer);
            self.buffer.truncate(count.unwrap_or(0));
            self.taken = 0;
            count?;
        }
        Ok(&self.buffer[self.taken..])
    }

    fn advance(&mut self, count: usize) {
        self.taken += count;
        self.position += count as i64;
    }
}

/// Offsets.
impl Channel {
    pub fn position(&self) -> i64 {
        let unread = (self.buffer.len() - self.taken) as i64;
        match self.direction {
            // The reader of phrases moves it too.
            Direction::SharedIn => self
                .file
                .seek(SeekFrom::Current(0))
                .map_or(self.position, |offset| offset.cast_signed() - unread),
            Direction::In | Direction::Out => self.position,
        }
    }

    /// Output must have been flushed. Within what was read ahead, it works even on a pipe.
    pub fn seek(&mut self, position: i64) -> Result<()> {
        let index = position.saturating_sub(self.position - self.taken as i64);
        if self.direction == Direction::In && (0..=self.buffer.len() as i64).contains(&index) {
            self.taken = index as usize;
        } else {
            self.file.seek(SeekFrom::Start(position.cast_unsigned()))?;
            self.buffer.clear();
            self.taken = 0;
        }
        self.position = position;
        Ok(())
    }
}
