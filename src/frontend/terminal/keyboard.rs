//! What stands between the terminal's keyboard and the line editor.
//!
//! rustyline reads standard input by itself, in blocks, and at a byte that isn't UTF-8 it throws
//! away the entry and the rest of the block. So while an entry is edited, standard input is a
//! pseudo-terminal of our own, and a thread copies the keys to it, with such bytes read as Latin-1.

use std::io::{self, PipeReader};
use std::os::fd::{AsFd, OwnedFd};
use std::thread;

use nix::errno::Errno::{EAGAIN, EINTR};
use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use nix::sys::termios::{self, SetArg, Termios};
use nix::unistd::{dup2_stdin, read, write};

use crate::syntax::source_file::latin1_to_utf8;

/// How many milliseconds the rest of a UTF-8 character may lag behind its first byte.
const LAG: u8 = 50;

pub struct Keyboard {
    terminal: OwnedFd,
    /// The end of the pseudo-terminal that the editor reads.
    editors_end: OwnedFd,
    /// Its other end. Closed when the terminal has gone, which ends the editor's input too.
    relays_end: Option<OwnedFd>,
    /// Keys that the pseudo-terminal has had no room for.
    waiting: Vec<u8>,
    /// The last bytes read, if they could be the start of a UTF-8 character.
    partial: Vec<u8>,
}

impl Keyboard {
    pub fn new() -> io::Result<Keyboard> {
        let terminal = io::stdin().as_fd().try_clone_to_owned()?;
        let pair = nix::pty::openpty(None, &raw(&termios::tcgetattr(&terminal)?))?;
        // Unlike the originals, the clones are not inherited by the commands that a program runs.
        let (editors_end, relays_end) = (pair.slave.try_clone()?, pair.master.try_clone()?);
        fcntl(&relays_end, FcntlArg::F_SETFL(OFlag::O_NONBLOCK))?;
        let (waiting, partial) = Default::default();
        Ok(Keyboard { terminal, editors_end, relays_end: Some(relays_end), waiting, partial })
    }

    /// Runs `edit` with each key relayed to standard input as soon as it is pressed.
    pub fn lend<T>(&mut self, edit: impl FnOnce() -> T) -> io::Result<T> {
        let (has_ended, is_editing) = io::pipe()?;
        let usual = termios::tcgetattr(&self.terminal)?;
        termios::tcsetattr(&self.terminal, SetArg::TCSADRAIN, &raw(&usual))?;
        let result = thread::scope(|scope| {
            let _is_editing = is_editing;
            dup2_stdin(&self.editors_end)?;
            thread::Builder::new().spawn_scoped(scope, || {
                super::leave_signals_to_main_thread();
                if self.relay(&has_ended).is_err() {
                    self.relays_end = None;
                }
            })?;
            Ok(edit())
        });
        dup2_stdin(&self.terminal)?;
        termios::tcsetattr(&self.terminal, SetArg::TCSADRAIN, &usual)?;
        result
    }

    /// Copies keys until the other end of `has_ended` is closed. Fails if the terminal has gone.
    fn relay(&mut self, has_ended: &PipeReader) -> nix::Result<()> {
        let Some(relays_end) = &self.relays_end else { return Ok(()) };
        loop {
            let room =
                if self.waiting.is_empty() { PollFlags::empty() } else { PollFlags::POLLOUT };
            let mut watched = [
                PollFd::new(has_ended.as_fd(), PollFlags::POLLIN),
                PollFd::new(self.terminal.as_fd(), PollFlags::POLLIN),
                PollFd::new(relays_end.as_fd(), room),
            ];
            let patience = if self.partial.is_empty() { PollTimeout::NONE } else { LAG.into() };
            match poll(&mut watched, patience) {
                Err(EINTR) => continue,
                outcome => outcome?,
            };
            let whole = match watched.map(|watched| watched.any().unwrap_or(true)) {
                [true, _, _] => return Ok(()),
                [_, true, _] => {
                    let mut block = [0; 1 << 14];
                    match read(&self.terminal, &mut block)? {
                        0 => return Err(nix::Error::EIO),
                        count => self.partial.extend(&block[..count]),
                    }
                    whole_characters(&self.partial)
                }
                [_, _, true] => 0,
                [false, false, false] => self.partial.len(),
            };
            self.waiting.extend(latin1_to_utf8(self.partial.drain(..whole).collect()));
            match write(relays_end, &self.waiting) {
                Err(EAGAIN | EINTR) => {}
                written => drop(self.waiting.drain(..written?)),
            }
        }
    }
}

/// `mode`, but with each key given at once, unechoed and with no meaning to the driver.
fn raw(mode: &Termios) -> Termios {
    let mut raw = mode.clone();
    termios::cfmakeraw(&mut raw);
    raw.output_flags = mode.output_flags;
    raw
}

/// The length of `bytes` without a last character that more bytes could complete.
fn whole_characters(bytes: &[u8]) -> usize {
    let last = bytes.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
    let is_partial = str::from_utf8(last).is_err_and(|error| error.error_len().is_none());
    bytes.len() - if is_partial { last.len() } else { 0 }
}
