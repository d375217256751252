//! Buffered channels. A program knows each by its number, and no number is used twice.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read, Seek, SeekFrom, Write};

use crate::control::interrupt::{self, PIECE};

/// The bytes that a channel gathers before it writes them, as in OCaml.
const BUFFER_SIZE: usize = 1 << 16;

const STDOUT: i64 = 1;

/// The open channels.
pub struct Channels {
    open: BTreeMap<i64, Channel>,
    opened: i64,
}

pub struct Channel {
    stream: Stream,
    /// What has been output and not yet written.
    pending: Vec<u8>,
    /// The offset of the next byte that the program reads or writes.
    pub position: u64,
    pub buffered: bool,
}

enum Stream {
    /// Shared with the reader of phrases, so nothing is taken from it in advance.
    Input(Box<dyn Read>),
    Output(Box<dyn Write>),
    Errors(Box<dyn Write>),
    FileIn(BufReader<File>),
    FileOut(File),
}

impl Default for Channels {
    fn default() -> Channels {
        Channels::standard(Box::new(io::stdin()), Box::new(io::stdout()), Box::new(io::stderr()))
    }
}

impl Channels {
    pub fn standard(
        input: Box<dyn Read>,
        output: Box<dyn Write>,
        errors: Box<dyn Write>,
    ) -> Channels {
        let mut channels = Channels { open: BTreeMap::new(), opened: 0 };
        for stream in [Stream::Input(input), Stream::Output(output), Stream::Errors(errors)] {
            channels.add(stream);
        }
        channels
    }

    pub fn add_reader(&mut self, file: File) -> i64 {
        self.add(Stream::FileIn(BufReader::with_capacity(BUFFER_SIZE, file)))
    }

    pub fn add_writer(&mut self, file: File) -> i64 {
        self.add(Stream::FileOut(file))
    }

    pub fn get(&mut self, number: i64) -> io::Result<&mut Channel> {
        self.open.get_mut(&number).ok_or_else(bad_descriptor)
    }

    pub fn close(&mut self, number: i64) {
        self.open.remove(&number);
    }

    pub fn flush_output(&mut self) {
        self.get(STDOUT).and_then(Channel::flush).ok();
    }

    pub fn flush_all(&mut self) {
        for channel in self.open.values_mut() {
            channel.flush().ok();
        }
    }

    fn add(&mut self, stream: Stream) -> i64 {
        let channel = Channel { stream, pending: Vec::new(), position: 0, buffered: true };
        self.open.insert(self.opened, channel);
        self.opened += 1;
        self.opened - 1
    }
}

impl Channel {
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        for chunk in interrupt::chunks(bytes) {
            self.pending.extend_from_slice(chunk);
            self.position += chunk.len() as u64;
            if self.pending.len() >= BUFFER_SIZE {
                self.flush()?;
            }
        }
        if self.buffered { Ok(()) } else { self.flush() }
    }

    /// What could not be written is dropped, so that a broken channel doesn't grow for ever.
    pub fn flush(&mut self) -> io::Result<()> {
        let writer: &mut dyn Write = match &mut self.stream {
            _ if self.pending.is_empty() => return Ok(()),
            Stream::Output(writer) | Stream::Errors(writer) => writer,
            Stream::FileOut(file) => file,
            Stream::Input(_) | Stream::FileIn(_) => return Err(bad_descriptor()),
        };
        let written = writer.write_all(&self.pending).and_then(|()| writer.flush());
        self.pending.clear();
        written
    }

    /// Reads some bytes, or none at the end.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(PIECE);
        let buffer = &mut buffer[..most];
        let count = match &mut self.stream {
            Stream::Input(reader) => reader.read(buffer),
            Stream::FileIn(reader) => reader.read(buffer),
            _ => Err(bad_descriptor()),
        }?;
        self.position += count as u64;
        Ok(count)
    }

    /// Adds more of the current line to `line`, with its newline if that is reached. Answers how
    /// many bytes it read.
    pub fn read_toward_newline(&mut self, line: &mut Vec<u8>) -> io::Result<usize> {
        if let Stream::FileIn(reader) = &mut self.stream {
            let count = reader.fill_buf()?.read_until(b'\n', line)?;
            reader.consume(count);
            self.position += count as u64;
            return Ok(count);
        }
        let mut byte = [0];
        let count = self.read(&mut byte)?;
        line.extend_from_slice(&byte[..count]);
        Ok(count)
    }

    pub fn seek(&mut self, position: i64) -> io::Result<()> {
        self.flush()?;
        let target = SeekFrom::Start(position.cast_unsigned());
        self.position = match &mut self.stream {
            Stream::FileIn(reader) => reader.seek(target),
            Stream::FileOut(file) => file.seek(target),
            _ => Err(illegal_seek()),
        }?;
        Ok(())
    }

    /// The size of the file, without what is still pending.
    pub fn length(&self) -> io::Result<u64> {
        match &self.stream {
            Stream::FileIn(reader) => Ok(reader.get_ref().metadata()?.len()),
            Stream::FileOut(file) => Ok(file.metadata()?.len()),
            _ => Err(illegal_seek()),
        }
    }

    pub fn is_terminal(&self) -> bool {
        match &self.stream {
            Stream::Input(_) => io::stdin().is_terminal(),
            Stream::Output(_) => io::stdout().is_terminal(),
            Stream::Errors(_) => io::stderr().is_terminal(),
            Stream::FileIn(reader) => reader.get_ref().is_terminal(),
            Stream::FileOut(file) => file.is_terminal(),
        }
    }
}

fn bad_descriptor() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

fn illegal_seek() -> io::Error {
    io::Error::from_raw_os_error(libc::ESPIPE)
}
