//! What only a Unix can do: processes, pipes, links, permissions and users.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{File, Metadata, Result, Signal};

/// Each method is the POSIX call that its comment names, or that its own name suggests.
pub trait Posix {
    /// Starts a program, and gives its process's number.
    fn spawn(&self, launch: &Launch) -> Result<i32>;

    /// `exec`: returns only if it fails.
    fn replace_process(&self, launch: &Launch) -> Result<()>;

    fn fork(&self) -> Result<i32>;

    /// Forks a child that leads a group of its own, so that it gets Ctrl-C only if the parent passes
    /// that on. The parent is given its number and a lifeline: the group is killed once that is
    /// closed, however the parent ends.
    fn fork_dependent(&self) -> Result<Option<(i32, Box<dyn File>)>>;

    /// `waitpid`. Gives nothing if it was not to wait, and no child has changed.
    fn wait(&self, process: i32, waiting: Waiting) -> Result<Option<(i32, ProcessStatus)>>;

    /// `_exit`
    fn exit_at_once(&self, status: i32) -> !;

    fn identity(&self) -> Identity;

    fn host_name(&self) -> Result<Vec<u8>>;

    /// `getpwnam` or `getpwuid`
    fn user(&self, key: UserKey) -> Option<User>;

    /// `times`: the user and system time of this process, and then of its ended children.
    fn process_times(&self) -> [Duration; 4];

    /// `kill`
    fn send_signal(&self, process: i32, signal: Signal) -> Result<()>;

    /// `sigprocmask`: gives the signals that were blocked before.
    fn mask_signals(&self, change: MaskChange, signals: &[Signal]) -> Result<Vec<Signal>>;

    /// `sigpending`
    fn blocked_signals_pending(&self) -> Result<Vec<Signal>>;

    /// `sigsuspend`
    fn await_signal(&self, blocked: &[Signal]) -> Result<()>;

    /// The ends to read from and to write to.
    fn pipe(&self) -> Result<[Box<dyn File>; 2]>;

    /// `poll`: tells for each file whether it is ready.
    fn poll(&self, files: &[(&dyn File, Readiness)], limit: Option<Duration>) -> Result<Vec<bool>>;

    /// `fstat`
    fn file_metadata(&self, file: &dyn File) -> Result<Metadata>;

    /// `lstat`
    fn link_metadata(&self, path: &Path) -> Result<Metadata>;

    fn read_link(&self, path: &Path) -> Result<PathBuf>;

    /// `umask`: gives the mask that it replaces.
    fn set_creation_mask(&self, mask: u32) -> u32;

    fn act_on_path(&self, path: &Path, action: PathAction) -> Result<()>;

    fn act_on_file(&self, file: &dyn File, action: FileAction) -> Result<()>;
}

/// A program to be run. If its name has no slash, `lookup` says where it is.
pub struct Launch<'a> {
    pub program: &'a Path,
    pub lookup: Lookup,
    /// The first is the name that the program is to see as its own.
    pub arguments: Vec<&'a [u8]>,
    /// As `NAME=value`. None passes on that of this process.
    pub environment: Option<Vec<&'a [u8]>>,
    /// Its standard input, output and error.
    pub streams: [&'a dyn File; 3],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookup {
    CurrentFolder,
    SearchPath,
}

#[derive(Clone, Copy, Default)]
pub struct Waiting {
    /// `WNOHANG`
    pub returns_at_once: bool,
    /// `WUNTRACED`
    pub reports_stops: bool,
}

#[derive(Clone, Copy)]
pub enum ProcessStatus {
    Exited(i32),
    Killed(Signal),
    Stopped(Signal),
}

pub struct Identity {
    pub process: i32,
    pub parent: i32,
    pub user: u32,
    pub effective_user: u32,
    pub group: u32,
    pub effective_group: u32,
}

#[derive(Clone, Copy)]
pub enum UserKey<'a> {
    Name(&'a [u8]),
    Number(u32),
}

pub struct User {
    pub name: Vec<u8>,
    pub password: Vec<u8>,
    pub number: u32,
    pub group: u32,
    pub description: Vec<u8>,
    pub home: Vec<u8>,
    pub shell: Vec<u8>,
}

#[derive(Clone, Copy)]
pub enum MaskChange {
    Replace,
    Block,
    Unblock,
}

#[derive(Clone, Copy)]
pub enum Readiness {
    ToRead,
    ToWrite,
    Exceptional,
}

#[derive(Clone, Copy)]
pub enum PathAction<'a> {
    /// `chmod`
    SetPermissions(u32),
    Truncate(i64),
    /// `access`, with 4 for reading, 2 for writing and 1 for running.
    CheckAccess(u32),
    /// `mkfifo`, with these permissions.
    MakePipe(u32),
    /// `link`: the path becomes another name of this file.
    LinkTo(&'a Path),
    /// `symlink`
    PointTo(&'a Path),
    /// `utimes`: when it was last read and written. None is now.
    SetTimes(Option<[Duration; 2]>),
}

#[derive(Clone, Copy)]
pub enum FileAction {
    SetPermissions(u32),
    Truncate(i64),
    /// `fsync`
    Synchronise,
    NeverWait,
    WaitAgain,
}
