//! Starting programs, and waiting for them.

use std::ffi::OsStr;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};

use super::{checked, signals};
use crate::system::{Error, File, Launch, Lookup, ProcessStatus, Result, Waiting};

pub fn spawn(launch: &Launch) -> Result<i32> {
    Ok(command(launch)?.spawn()?.id().cast_signed())
}

pub fn replace(launch: &Launch) -> Result<()> {
    let own = [copy(0)?, copy(1)?, copy(2)?];
    let error = command(launch)?.exec();
    // Even an attempt that fails has redirected the standard streams, and reset `SIGPIPE`.
    // SAFETY: the descriptors are open, and the signal gets what Rust starts a process with.
    unsafe {
        for (number, stream) in (0..).zip(&own) {
            libc::dup2(stream.as_raw_fd(), number);
        }
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
    }
    Err(error.into())
}

pub fn wait(process: i32, waiting: Waiting) -> Result<Option<(i32, ProcessStatus)>> {
    let flags = (libc::WNOHANG * i32::from(waiting.returns_at_once))
        | (libc::WUNTRACED * i32::from(waiting.reports_stops));
    let mut status = 0;
    // SAFETY: the call only fills in `status`.
    let changed = checked(unsafe { libc::waitpid(process, &mut status, flags) })?;
    let status = ExitStatus::from_raw(status);
    let status = match (status.signal(), status.stopped_signal()) {
        (Some(signal), _) => ProcessStatus::Killed(signals::numbered(signal)),
        (_, Some(signal)) => ProcessStatus::Stopped(signals::numbered(signal)),
        _ => ProcessStatus::Exited(status.code().unwrap_or(0)),
    };
    Ok((changed != 0).then_some((changed, status)))
}

fn command(launch: &Launch) -> Result<Command> {
    let mut command = match launch.lookup {
        Lookup::CurrentFolder => Command::new(Path::new(".").join(launch.program)),
        Lookup::SearchPath => Command::new(launch.program),
    };
    let mut arguments = launch.arguments.iter().map(|argument| OsStr::from_bytes(argument));
    command.arg0(arguments.next().unwrap_or_default()).args(arguments);
    if let Some(environment) = &launch.environment {
        let pairs = environment.iter().filter_map(|binding| {
            let equals = binding.iter().position(|&byte| byte == b'=')?;
            Some((OsStr::from_bytes(&binding[..equals]), OsStr::from_bytes(&binding[equals + 1..])))
        });
        command.env_clear().envs(pairs);
    }
    let [input, output, errors] = launch.streams.map(stream);
    command.stdin(input?).stdout(output?).stderr(errors?);
    Ok(command)
}

fn stream(file: &dyn File) -> Result<Stdio> {
    match file.descriptor() {
        Ok(descriptor) => Ok(copy(descriptor)?.into()),
        Err(Error::BadDescriptor) => Ok(Stdio::null()),
        // One of the front end's own making, which sees to what children print.
        Err(_) => Ok(Stdio::inherit()),
    }
}

fn copy(descriptor: i32) -> io::Result<OwnedFd> {
    // SAFETY: the descriptor is that of an open file, and is only borrowed.
    unsafe { BorrowedFd::borrow_raw(descriptor) }.try_clone_to_owned()
}
