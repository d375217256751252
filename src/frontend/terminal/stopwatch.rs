//! The line that says how long a phrase has run, and how to stop it.
//!
//! A thread draws it on the row under the cursor, and it is erased before anything else is
//! written. So it never mixes with a program's output, even with a line that is half printed.

use std::io;
use std::rc::Rc;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use nix::unistd::{getpgrp, tcgetpgrp};

use super::canvas::{self, Size};
use crate::frontend::rich::{Ink, Palette, clip, inked};
use crate::frontend::streams::Output;
use crate::system::{self, File};

/// The line comes when a phrase has run this long, and is redrawn each second after that.
const DELAY: Duration = Duration::from_secs(2);

/// Its clones are one stopwatch.
#[derive(Clone, Default)]
pub struct Stopwatch(Arc<(Mutex<Option<Run>>, Condvar)>);

struct Run {
    started: Instant,
    next_drawing: Instant,
    palette: Palette,
    is_shown: bool,
    /// The program is waiting for the user, and not the other way round.
    is_paused: bool,
}

/// One of a program's standard channels, which keeps the line out of the program's way.
struct Watched {
    channel: Rc<dyn File>,
    stopwatch: Stopwatch,
}

impl Stopwatch {
    /// Until this is called, the stopwatch shows nothing.
    pub fn start_drawing(&self) {
        let stopwatch = self.clone();
        // Without the thread, phrases run all the same.
        let _ = thread::Builder::new().spawn(move || stopwatch.draw_for_ever());
    }

    pub fn time<T>(&self, palette: Palette, phrase: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let next_drawing = started + DELAY;
        *self.run() =
            Some(Run { started, next_drawing, palette, is_shown: false, is_paused: false });
        self.0.1.notify_one();
        let result = phrase();
        *self.erased() = None;
        result
    }

    /// Has the screen free of the line while `write` runs.
    pub fn aside<T>(&self, write: impl FnOnce() -> T) -> T {
        let _run = self.erased();
        write()
    }

    /// Shows nothing while `wait` runs, and leaves its time out of the count.
    pub fn pause<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.erased().iter_mut().for_each(|run| run.is_paused = true);
        let paused = Instant::now();
        let result = wait();
        if let Some(run) = self.run().as_mut() {
            run.started += paused.elapsed();
            run.next_drawing = run.next_drawing.max(run.started + DELAY);
            run.is_paused = false;
        }
        result
    }

    pub fn watch(&self, channel: Rc<dyn File>) -> Rc<dyn File> {
        Rc::new(Watched { channel, stopwatch: self.clone() })
    }

    fn run(&self) -> MutexGuard<'_, Option<Run>> {
        self.0.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn erased(&self) -> MutexGuard<'_, Option<Run>> {
        let mut run = self.run();
        if run.as_mut().is_some_and(|run| std::mem::take(&mut run.is_shown)) {
            Output::Standard.print(canvas::CLEAR_AFTER_CURSOR);
        }
        run
    }

    fn draw_for_ever(&self) {
        super::leave_signals_to_main_thread();
        let mut run = self.run();
        loop {
            let wait = run.as_mut().map_or(Duration::MAX, Run::draw_if_due);
            run = self.0.1.wait_timeout(run, wait).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

impl Run {
    /// Gives the time until the next drawing.
    fn draw_if_due(&mut self) -> Duration {
        let now = Instant::now();
        if now >= self.next_drawing {
            let seconds = (now - self.started).as_secs();
            self.next_drawing = self.started + Duration::from_secs(seconds + 1);
            // After Ctrl-Z and `bg`, the screen is the shell's.
            if !self.is_paused && tcgetpgrp(io::stdout()) == Ok(getpgrp()) {
                let text = format!("Running for {}. Ctrl-C stops it.", duration(seconds));
                let line = clip(inked(&text, Ink::Frame).collect(), Size::now().columns);
                Output::Standard.print(canvas::under_cursor(&self.palette.paint(&line)));
                self.is_shown = true;
            }
        }
        self.next_drawing - now
    }
}

impl File for Watched {
    fn read(&self, buffer: &mut [u8]) -> system::Result<usize> {
        self.stopwatch.pause(|| self.channel.read(buffer))
    }

    fn write(&self, bytes: &[u8]) -> system::Result<usize> {
        let mut run = self.stopwatch.erased();
        // A program that sends escape codes lays out the screen itself, and is left alone.
        run.take_if(|_| bytes.contains(&0x1b));
        self.channel.write(bytes)
    }

    fn is_terminal(&self) -> bool {
        self.channel.is_terminal()
    }

    fn descriptor(&self) -> system::Result<i32> {
        self.channel.descriptor()
    }
}

fn duration(seconds: u64) -> String {
    match seconds / 60 {
        0 => format!("{seconds} s"),
        minutes => format!("{minutes} min {} s", seconds % 60),
    }
}
