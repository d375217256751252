//! Signals, timers and time zones.

use std::time::Duration;

use crate::control::StopRequest;

/// A signal as OCaml numbers it: those that `Sys` names are negative, and the same on every system.
/// Any other has the system's own number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Signal(pub i32);

impl Signal {
    /// Ctrl-C
    pub const INTERRUPT: Signal = Signal(-6);
}

/// What is to happen when a signal comes.
#[derive(Clone, Copy)]
pub enum Reaction<'a> {
    Default,
    Ignore,
    /// It is kept for `System::take_signal`, and this request is woken.
    Wake(&'a StopRequest),
}

/// What a timer counts, in the order of `Unix.interval_timer`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timer {
    /// It sends `SIGALRM`, which is `Signal(-2)`.
    Real,
    User,
    UserAndSystem,
}

/// A timer is off if nothing remains, and sends one signal only if it has no period.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Countdown {
    pub remaining: Duration,
    pub period: Duration,
}

/// How local time relates to UTC at some moment.
#[derive(Clone, Copy, Debug, Default)]
pub struct TimeZone {
    pub seconds_east: i64,
    pub is_summer_time: bool,
}
