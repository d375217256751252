//! mutop as a process: its start, its standard streams, and the front ends that need them.

use std::io::{self, IsTerminal};
use std::os::fd::AsFd;
use std::process::{self, ExitCode};
use std::sync::Arc;

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use signal_hook::consts::{SIGPIPE, SIGXFSZ};

pub use super::emacs::run as serve_emacs;
use super::options::Options;
use super::streams::Output;
use super::{pipe, terminal};
use crate::system::{System, Unix};

/// Dropping a tree recurses as deep as the tree, and can't grow the stack as the passes do.
/// Only the pages that are touched cost memory.
const STACK: usize = 512 << 20;

/// Runs mutop as the process's command line asks.
pub fn main() -> ExitCode {
    // A write past `ulimit -f` is to fail as on a full disk, and not to end the process.
    let _ = signal_hook::flag::register(SIGXFSZ, Arc::default());
    // Under `ulimit -v`, most of the address space is for the running program.
    let share = Unix.address_space_limit().and_then(|space| usize::try_from(space / 8).ok());
    // Not a new thread, which a signal would not wake from its read.
    let status = stacker::grow(share.map_or(STACK, |share| share.min(STACK)), || {
        super::run(std::env::args_os().collect())
    });
    ExitCode::from(status as u8)
}

/// Reads and answers phrases, in the way that suits the standard streams.
pub fn converse(options: &Options) -> Result<i32, String> {
    let at_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    match at_terminal && !options.wants_plain_prompts() {
        true => terminal::run(options),
        false => pipe::run(options),
    }
}

/// Waits for standard input, and reads some. Gives `None` if a signal comes first.
pub fn read_input(buffer: &mut [u8]) -> io::Result<Option<usize>> {
    // A signal ends a `poll`, while a `read` would start again.
    match wait_for_input(PollTimeout::NONE)? {
        true => Ok(Some(nix::unistd::read(io::stdin(), buffer)?)),
        false => Ok(None),
    }
}

/// Whether a read of standard input would return at once.
pub fn input_is_waiting() -> bool {
    wait_for_input(PollTimeout::ZERO).unwrap_or(false)
}

/// Ends the process quietly if the reader has gone, with the status a shell gives for that.
pub fn write(output: Output, bytes: &[u8]) -> io::Result<usize> {
    let written = match output {
        Output::Standard => nix::unistd::write(io::stdout(), bytes),
        Output::Errors => nix::unistd::write(io::stderr(), bytes),
    };
    if written == Err(nix::Error::EPIPE) {
        process::exit(128 + SIGPIPE);
    }
    Ok(written?)
}

/// False if the time runs out or a signal comes first.
fn wait_for_input(timeout: PollTimeout) -> io::Result<bool> {
    match poll(&mut [PollFd::new(io::stdin().as_fd(), PollFlags::POLLIN)], timeout) {
        Err(nix::Error::EINTR) => Ok(false),
        ready => Ok(ready? > 0),
    }
}
