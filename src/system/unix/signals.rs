//! Signals. A handler only notes that its signal came, and wakes the machine.

use std::mem;
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Once, OnceLock};
use std::time::Duration;

use libc::c_int;

use super::checked;
use crate::control::StopRequest;
use crate::system::{Countdown, Error, MaskChange, Reaction, Result, Signal, Timer};

/// The system's numbers for `Signal(-1)`, `Signal(-2)` and so on.
#[rustfmt::skip]
const NAMED: [c_int; 28] = {
    use libc::*;
    [
        SIGABRT, SIGALRM, SIGFPE, SIGHUP, SIGILL, SIGINT, SIGKILL, SIGPIPE, SIGQUIT, SIGSEGV,
        SIGTERM, SIGUSR1, SIGUSR2, SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU, SIGVTALRM,
        SIGPROF, SIGBUS, SIGIO, SIGSYS, SIGTRAP, SIGURG, SIGXCPU, SIGXFSZ,
    ]
};

const LAST: c_int = 64;

/// A bit for each signal that has come and has not been taken, from 1 up.
static PENDING: AtomicU64 = AtomicU64::new(0);
/// A process has one set of signals, which go to the first request that is given.
static WOKEN: OnceLock<StopRequest> = OnceLock::new();

pub fn number(signal: Signal) -> c_int {
    let index = usize::try_from(-1 - signal.0).ok();
    index.and_then(|index| NAMED.get(index).copied()).unwrap_or(signal.0)
}

pub fn numbered(number: c_int) -> Signal {
    Signal(NAMED.iter().position(|&it| it == number).map_or(number, |index| -1 - index as i32))
}

pub fn set_reaction(signal: Signal, reaction: Reaction) -> Result<Signal> {
    let number = number(signal);
    if !(1..=LAST).contains(&number) {
        return Err(Error::OutOfRange);
    }
    let handler = match reaction {
        // Once caught, Ctrl-C stays so: the runtime decides what becomes of it.
        Reaction::Wake(stop) if number == libc::SIGINT => {
            catch_interrupts(stop);
            return Ok(Signal::INTERRUPT);
        }
        _ if number == libc::SIGINT && INTERRUPTS.is_completed() => return Ok(Signal::INTERRUPT),
        Reaction::Default => libc::SIG_DFL,
        Reaction::Ignore => libc::SIG_IGN,
        Reaction::Wake(stop) => {
            WOKEN.get_or_init(|| stop.clone());
            note as extern "C" fn(c_int) as libc::sighandler_t
        }
    };
    // SAFETY: the handler touches only atomics. With no flags, the signal cuts short any wait.
    checked(unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = handler;
        libc::sigaction(number, &action, null_mut())
    })?;
    Ok(numbered(number))
}

extern "C" fn note(number: c_int) {
    PENDING.fetch_or(1 << (number - 1), Ordering::Relaxed);
    WOKEN.get().inspect(|stop| stop.wake());
}

pub fn take() -> Option<Signal> {
    let index = PENDING.load(Ordering::Relaxed).checked_ilog2()?;
    PENDING.fetch_and(!(1 << index), Ordering::Relaxed);
    Some(numbered(index as c_int + 1))
}

static INTERRUPTS: Once = Once::new();

fn catch_interrupts(stop: &StopRequest) {
    INTERRUPTS.call_once(|| {
        let stop = stop.clone();
        // Through the crate that the line editor uses, so that both are told of the signal. It
        // fails only for signals that can't be caught.
        // SAFETY: the handler only sets two flags.
        let _ = unsafe { signal_hook::low_level::register(libc::SIGINT, move || stop.interrupt()) };
        // The crate has calls start again after the signal, which would leave one waiting for ever.
        // SAFETY: the action is the one in place, with one flag less.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(libc::SIGINT, null(), &mut action);
            action.sa_flags &= !libc::SA_RESTART;
            libc::sigaction(libc::SIGINT, &action, null_mut());
        }
    });
}

pub fn mask(change: MaskChange, signals: &[Signal]) -> Result<Vec<Signal>> {
    let how = match change {
        MaskChange::Replace => libc::SIG_SETMASK,
        MaskChange::Block => libc::SIG_BLOCK,
        MaskChange::Unblock => libc::SIG_UNBLOCK,
    };
    let mut before = set_of(&[]);
    // SAFETY: both sets are initialised.
    checked(unsafe { libc::sigprocmask(how, &set_of(signals), &mut before) })?;
    Ok(members(&before))
}

pub fn blocked_pending() -> Result<Vec<Signal>> {
    let mut pending = set_of(&[]);
    // SAFETY: the call only fills in the set.
    checked(unsafe { libc::sigpending(&mut pending) })?;
    Ok(members(&pending))
}

pub fn suspend(blocked: &[Signal]) -> Result<()> {
    // SAFETY: the set is initialised.
    checked(unsafe { libc::sigsuspend(&set_of(blocked)) }).map(drop)
}

fn set_of(signals: &[Signal]) -> libc::sigset_t {
    // SAFETY: the set is plain data, and a number that is no signal's is refused.
    unsafe {
        let mut set = mem::zeroed();
        libc::sigemptyset(&mut set);
        for &signal in signals {
            libc::sigaddset(&mut set, number(signal));
        }
        set
    }
}

/// From the highest number down, as OCaml lists them.
fn members(set: &libc::sigset_t) -> Vec<Signal> {
    // SAFETY: the set is initialised.
    let is_member = |number: &c_int| unsafe { libc::sigismember(set, *number) } == 1;
    (1..=LAST).rev().filter(is_member).map(numbered).collect()
}

pub fn set_timer(timer: Timer, countdown: Option<Countdown>) -> Result<Countdown> {
    let which = [libc::ITIMER_REAL, libc::ITIMER_VIRTUAL, libc::ITIMER_PROF][timer as usize];
    let value = |Countdown { remaining, period }| libc::itimerval {
        it_value: time_value(remaining),
        it_interval: time_value(period),
    };
    let mut before = value(Countdown::default());
    // SAFETY: the calls read one value, and fill in the other.
    checked(unsafe {
        match countdown {
            Some(countdown) => libc::setitimer(which, &value(countdown), &mut before),
            None => libc::getitimer(which, &mut before),
        }
    })?;
    Ok(Countdown { remaining: duration(before.it_value), period: duration(before.it_interval) })
}

/// Rounds up, so that a short time doesn't become none.
pub fn time_value(time: Duration) -> libc::timeval {
    let micros = time.as_nanos().div_ceil(1000);
    let tv_sec = (micros / 1_000_000).try_into().unwrap_or(libc::time_t::MAX);
    libc::timeval { tv_sec, tv_usec: (micros % 1_000_000) as libc::suseconds_t }
}

pub fn duration(time: libc::timeval) -> Duration {
    Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000)
}
