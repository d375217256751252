//! The standard streams, which the front end shares with the programs that it runs.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, SeekFrom, Write};
use std::process;
use std::rc::Rc;
use std::sync::LazyLock;

use super::{FAILURE, files, platform};
use crate::control::StopRequest;
use crate::syntax::source_file;
use crate::system::{self, Native, Reaction, Signal, Standard, System};
use crate::toplevel::Console;

/// The request that SIGINT raises, which goes to the one toplevel on these streams.
pub static STOP: LazyLock<StopRequest> = LazyLock::new(StopRequest::default);

/// Standard input. Its clones share one buffer, so a phrase can read the line that follows it.
#[derive(Clone, Default)]
pub struct Input {
    unread: Rc<RefCell<VecDeque<u8>>>,
}

/// Unbuffered, since programs and answers come in whole pieces and must keep their order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    Standard,
    Errors,
}

/// From now on, Ctrl-C stops what is running and not the process.
pub fn catch_interrupts() {
    // It fails only for signals that can't be caught.
    let _ = Native.react_to(Signal::INTERRUPT, Reaction::Wake(&STOP));
}

/// Forgets a Ctrl-C that nothing has acted on, and tells whether there was one.
pub fn take_interrupt() -> bool {
    STOP.take_interrupt()
}

impl Input {
    pub fn console(&self) -> Console {
        let (output, errors) = (Rc::new(Output::Standard), Rc::new(Output::Errors));
        Console {
            system: Rc::new(Native),
            input: Rc::new(self.clone()),
            output,
            errors,
            stop: STOP.clone(),
        }
    }

    /// Appends the next line to `text`. Without a newline, it is the last one. Ctrl-C fails
    /// with [`ErrorKind::Interrupted`].
    pub fn read_line(&self, text: &mut Vec<u8>) -> io::Result<()> {
        while self.fill(StopRequest::is_interrupted)? {
            let mut unread = self.unread.borrow_mut();
            match unread.iter().position(|&byte| byte == b'\n') {
                Some(end) => {
                    text.extend(unread.drain(..=end));
                    break;
                }
                None => text.extend(unread.drain(..)),
            }
        }
        Ok(())
    }

    /// Drops a byte-order mark, and turns UTF-16 into UTF-8. To be called before any read.
    pub fn decode(&self) -> io::Result<()> {
        self.fill(StopRequest::is_interrupted)?;
        let mut unread = self.unread.take();
        let start = unread.make_contiguous();
        if source_file::utf16_order(start).is_some() {
            unread = files::read_text(unread.chain(self.clone())).map_err(io::Error::other)?.into();
        } else {
            let mark = source_file::mark_length(start);
            unread.drain(..mark);
        }
        self.unread.replace(unread);
        Ok(())
    }

    /// Whether there is anything left to read.
    fn fill(&self, gives_up: fn(&StopRequest) -> bool) -> io::Result<bool> {
        let mut unread = self.unread.borrow_mut();
        while unread.is_empty() {
            if gives_up(&STOP) {
                return Err(ErrorKind::Interrupted.into());
            }
            let mut block = [0; 1 << 14];
            match platform::read_input(&mut block)? {
                Some(0) => return Ok(false),
                count => unread.extend(&block[..count.unwrap_or(0)]),
            }
        }
        Ok(true)
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill(StopRequest::is_interrupted)?;
        self.unread.borrow_mut().read(buffer)
    }
}

impl system::File for Input {
    fn read(&self, buffer: &mut [u8]) -> system::Result<usize> {
        self.fill(StopRequest::is_raised)?;
        Ok(self.unread.borrow_mut().read(buffer)?)
    }

    fn seek(&self, target: SeekFrom) -> system::Result<u64> {
        let unread = self.unread.borrow().len();
        let offset = match target {
            // Only a question, which must not cost what was read ahead.
            SeekFrom::Current(0) => {
                return Ok(Standard::Input.seek(target)?.saturating_sub(unread as u64));
            }
            SeekFrom::Current(by) => Standard::Input.seek(SeekFrom::Current(by - unread as i64))?,
            SeekFrom::Start(_) | SeekFrom::End(_) => Standard::Input.seek(target)?,
        };
        self.unread.borrow_mut().clear();
        Ok(offset)
    }

    fn length(&self) -> system::Result<u64> {
        Standard::Input.length()
    }

    fn is_terminal(&self) -> bool {
        Standard::Input.is_terminal()
    }

    fn descriptor(&self) -> system::Result<i32> {
        Standard::Input.descriptor()
    }
}

impl Output {
    fn stream(self) -> Standard {
        match self {
            Output::Standard => Standard::Output,
            Output::Errors => Standard::Errors,
        }
    }

    /// Writes the front end's own text. If that fails there is no way to go on.
    pub fn print(mut self, text: impl AsRef<[u8]>) {
        if let Err(error) = self.write_all(text.as_ref()) {
            let _ = writeln!(Output::Errors, "mutop: cannot write: {}.", files::worded(error));
            process::exit(FAILURE);
        }
    }
}

impl system::File for Output {
    fn write(&self, bytes: &[u8]) -> system::Result<usize> {
        Ok(Write::write(&mut { *self }, bytes)?)
    }

    fn seek(&self, target: SeekFrom) -> system::Result<u64> {
        self.stream().seek(target)
    }

    fn is_terminal(&self) -> bool {
        self.stream().is_terminal()
    }

    fn descriptor(&self) -> system::Result<i32> {
        self.stream().descriptor()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        platform::write(*self, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
