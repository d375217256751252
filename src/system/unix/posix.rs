//! The calls that only a Unix has.

use std::ffi::CStr;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};
use std::ptr::null;
use std::time::Duration;
use std::{fs, io, mem};

use super::files::{self, c_string};
use super::{Unix, checked, processes, signals};
use crate::system::{
    File, FileAction, Identity, Launch, MaskChange, Metadata, PathAction, Posix, ProcessStatus,
    Readiness, Result, Signal, User, UserKey, Waiting, path_bytes,
};

impl Posix for Unix {
    fn spawn(&self, launch: &Launch) -> Result<i32> {
        processes::spawn(launch)
    }

    fn replace_process(&self, launch: &Launch) -> Result<()> {
        processes::replace(launch)
    }

    fn fork(&self) -> Result<i32> {
        // SAFETY: the child goes on with this thread, which is the only one that runs programs.
        checked(unsafe { libc::fork() })
    }

    fn fork_dependent(&self) -> Result<Option<(i32, Box<dyn File>)>> {
        let (mut watched, lifeline) = std::io::pipe()?;
        let process = self.fork()?;
        // Both sides make the group, since either may run first.
        // SAFETY: the call takes only numbers.
        unsafe { libc::setpgid(process, process) };
        if process != 0 {
            return Ok(Some((
                process,
                Box::new(std::fs::File::from(std::os::fd::OwnedFd::from(lifeline))),
            )));
        }
        drop(lifeline);
        // The watching thread is born with every signal blocked, so that the program gets them all.
        let all: Vec<Signal> = (1..32).map(Signal).collect();
        let before = self.mask_signals(MaskChange::Replace, &all)?;
        let watch = std::thread::Builder::new().stack_size(1 << 16).spawn(move || {
            std::io::copy(&mut watched, &mut std::io::sink()).ok();
            // SAFETY: the call takes only numbers.
            unsafe { libc::kill(0, libc::SIGKILL) };
        });
        // Without the thread, the child runs all the same.
        drop(watch);
        self.mask_signals(MaskChange::Replace, &before)?;
        Ok(None)
    }

    fn wait(&self, process: i32, waiting: Waiting) -> Result<Option<(i32, ProcessStatus)>> {
        processes::wait(process, waiting)
    }

    fn exit_at_once(&self, status: i32) -> ! {
        // SAFETY: nothing runs afterwards.
        unsafe { libc::_exit(status) }
    }

    fn identity(&self) -> Identity {
        // SAFETY: these calls only answer a question.
        unsafe {
            Identity {
                process: libc::getpid(),
                parent: libc::getppid(),
                user: libc::getuid(),
                effective_user: libc::geteuid(),
                group: libc::getgid(),
                effective_group: libc::getegid(),
            }
        }
    }

    fn host_name(&self) -> Result<Vec<u8>> {
        let mut name = [0_u8; 256];
        // SAFETY: the call writes no more than it is told to.
        checked(unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len()) })?;
        Ok(name.into_iter().take_while(|&byte| byte != 0).collect())
    }

    fn user(&self, key: UserKey) -> Option<User> {
        // SAFETY: an entry and its strings last until the next such call, and are copied at once.
        unsafe {
            let entry = match key {
                UserKey::Name(name) => libc::getpwnam(c_string(name).ok()?.as_ptr()),
                UserKey::Number(number) => libc::getpwuid(number),
            }
            .as_ref()?;
            let text = |text: *mut libc::c_char| match text.is_null() {
                true => Vec::new(),
                false => CStr::from_ptr(text).to_bytes().to_vec(),
            };
            Some(User {
                name: text(entry.pw_name),
                password: text(entry.pw_passwd),
                number: entry.pw_uid,
                group: entry.pw_gid,
                description: text(entry.pw_gecos),
                home: text(entry.pw_dir),
                shell: text(entry.pw_shell),
            })
        }
    }

    fn process_times(&self) -> [Duration; 4] {
        // SAFETY: the call only fills in `usage`, which is plain data.
        let [own, children] = [libc::RUSAGE_SELF, libc::RUSAGE_CHILDREN].map(|whose| unsafe {
            let mut usage: libc::rusage = mem::zeroed();
            libc::getrusage(whose, &mut usage);
            usage
        });
        [own.ru_utime, own.ru_stime, children.ru_utime, children.ru_stime].map(signals::duration)
    }

    fn send_signal(&self, process: i32, signal: Signal) -> Result<()> {
        // SAFETY: the call touches no memory.
        checked(unsafe { libc::kill(process, signals::number(signal)) }).map(drop)
    }

    fn mask_signals(&self, change: MaskChange, signals: &[Signal]) -> Result<Vec<Signal>> {
        signals::mask(change, signals)
    }

    fn blocked_signals_pending(&self) -> Result<Vec<Signal>> {
        signals::blocked_pending()
    }

    fn await_signal(&self, blocked: &[Signal]) -> Result<()> {
        signals::suspend(blocked)
    }

    fn pipe(&self) -> Result<[Box<dyn File>; 2]> {
        let (reader, writer) = io::pipe()?;
        let end = |end: OwnedFd| files::set_aside(end.into());
        Ok([Box::new(end(reader.into())?), Box::new(end(writer.into())?)])
    }

    fn poll(&self, files: &[(&dyn File, Readiness)], limit: Option<Duration>) -> Result<Vec<bool>> {
        let request = |&(file, readiness): &(&dyn File, Readiness)| {
            let events = [libc::POLLIN, libc::POLLOUT, libc::POLLPRI][readiness as usize];
            Ok(libc::pollfd { fd: file.descriptor()?, events, revents: 0 })
        };
        let mut requests = files.iter().map(request).collect::<Result<Vec<_>>>()?;
        let milliseconds = |limit: Duration| limit.as_micros().div_ceil(1000).try_into().ok();
        let limit = limit.and_then(milliseconds).unwrap_or(-1);
        // SAFETY: the call reads and writes just these requests.
        checked(unsafe { libc::poll(requests.as_mut_ptr(), requests.len() as _, limit) })?;
        // A file that has ended or failed can be read or written without waiting.
        let is_ready = |it: &libc::pollfd| match it.events {
            libc::POLLPRI => it.revents & libc::POLLPRI != 0,
            _ => it.revents != 0,
        };
        Ok(requests.iter().map(is_ready).collect())
    }

    fn file_metadata(&self, file: &dyn File) -> Result<Metadata> {
        Ok(files::describe(&files::borrowed(file.descriptor()?).metadata()?))
    }

    fn link_metadata(&self, path: &Path) -> Result<Metadata> {
        Ok(files::describe(&fs::symlink_metadata(path)?))
    }

    fn read_link(&self, path: &Path) -> Result<PathBuf> {
        Ok(fs::read_link(path)?)
    }

    fn set_creation_mask(&self, mask: u32) -> u32 {
        // SAFETY: the call touches no memory.
        unsafe { libc::umask(mask as libc::mode_t) as _ }
    }

    fn act_on_path(&self, path: &Path, action: PathAction) -> Result<()> {
        let name = c_string(path_bytes(path))?;
        let name = name.as_ptr();
        // SAFETY: the name ends with a zero, and `utimes` reads two values or none.
        let result = unsafe {
            match action {
                PathAction::SetPermissions(mode) => libc::chmod(name, mode as libc::mode_t),
                PathAction::Truncate(length) => libc::truncate(name, length),
                PathAction::CheckAccess(mode) => libc::access(name, mode.cast_signed()),
                PathAction::MakePipe(mode) => libc::mkfifo(name, mode as libc::mode_t),
                PathAction::LinkTo(target) => return Ok(fs::hard_link(target, path)?),
                PathAction::PointTo(target) => {
                    return Ok(std::os::unix::fs::symlink(target, path)?);
                }
                PathAction::SetTimes(None) => libc::utimes(name, null()),
                PathAction::SetTimes(Some(times)) => {
                    libc::utimes(name, times.map(signals::time_value).as_ptr())
                }
            }
        };
        checked(result).map(drop)
    }

    fn act_on_file(&self, file: &dyn File, action: FileAction) -> Result<()> {
        let file = file.descriptor()?;
        // SAFETY: these calls touch no memory.
        let result = unsafe {
            let flags = || libc::fcntl(file, libc::F_GETFL);
            match action {
                FileAction::SetPermissions(mode) => libc::fchmod(file, mode as libc::mode_t),
                FileAction::Truncate(length) => libc::ftruncate(file, length),
                FileAction::Synchronise => libc::fsync(file),
                FileAction::NeverWait => {
                    libc::fcntl(file, libc::F_SETFL, flags() | libc::O_NONBLOCK)
                }
                FileAction::WaitAgain => {
                    libc::fcntl(file, libc::F_SETFL, flags() & !libc::O_NONBLOCK)
                }
            }
        };
        checked(result).map(drop)
    }
}
