//! Time, sleep, and the one signal that a tab has besides Stop: the alarm.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use crate::control::{StopRequest, browser::News};
use crate::system::{Countdown, Error, Result, Signal, TimeZone};

const ALARM: Signal = Signal(-2);

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Since the start of 1970.
    safe fn milliseconds_now() -> f64;
    /// The time for which the engine has run, and not waited.
    safe fn milliseconds_busy() -> f64;
    safe fn minutes_east(milliseconds_since_1970: f64) -> i32;
    /// From this time on, the worker has the alarm as its news, once.
    safe fn set_alarm(milliseconds_since_1970: f64);
    /// Waits this long, or until there is news.
    safe fn sleep_for(milliseconds: f64) -> News;
}

thread_local! {
    /// When the alarm is next due, and its period.
    static TIMER: Cell<Option<(Duration, Duration)>> = const { Cell::new(None) };
    /// Whom to tell of news that comes during a sleep.
    pub static SLEEPER: RefCell<StopRequest> = RefCell::default();
}

pub fn now() -> Duration {
    duration(milliseconds_now())
}

pub fn processor_time() -> Duration {
    duration(milliseconds_busy())
}

/// A browser doesn't tell whether it is summer time.
pub fn time_zone(seconds_since_1970: i64) -> TimeZone {
    let minutes = minutes_east(seconds_since_1970 as f64 * 1e3);
    TimeZone { seconds_east: i64::from(minutes) * 60, is_summer_time: false }
}

pub fn sleep(time: Duration) -> Result<()> {
    let news = sleep_for(milliseconds(time));
    SLEEPER.with_borrow(|request| news.pass_to(request));
    if news == News::NONE { Ok(()) } else { Err(Error::Interrupted) }
}

pub fn timer(countdown: Option<Countdown>) -> Countdown {
    let left =
        |(due, period): (Duration, _)| Countdown { remaining: due.saturating_sub(now()), period };
    let before = TIMER.get().map(left).unwrap_or_default();
    if let Some(Countdown { remaining, period }) = countdown {
        TIMER.set((!remaining.is_zero()).then(|| (now().saturating_add(remaining), period)));
        set_alarm(TIMER.get().map_or(f64::INFINITY, |(due, _)| milliseconds(due)));
    }
    before
}

pub fn take_signal() -> Option<Signal> {
    let (_, period) = TIMER.get().filter(|&(due, _)| milliseconds(due) <= milliseconds_now())?;
    timer(Some(Countdown { remaining: period, period }));
    Some(ALARM)
}

fn duration(milliseconds: f64) -> Duration {
    Duration::from_secs_f64(milliseconds.max(0.0) / 1e3)
}

fn milliseconds(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}
