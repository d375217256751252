//! `Sys.signal`, and the choice of what a program that was woken is to do.

use std::collections::BTreeMap;

use super::World;
use crate::runtime::{Fault, Global, Interruption, Runtime, Value};
use crate::system::{Countdown, Error, Reaction, Signal, Timer};

primitives! {
    "caml_install_signal_handler" => |runtime, signal, behaviour| install(runtime, signal, behaviour),
}

/// The `Sys.signal_behavior` of each signal that the program has given one.
pub type Behaviours = BTreeMap<Signal, Global>;

const DEFAULT: Value = Value::int(0);
const IGNORE: Value = Value::int(1);

impl Runtime {
    /// What to do now that the request to stop has been raised. `None` carries on.
    pub(in crate::runtime) fn next_interruption(&mut self) -> Option<Interruption> {
        let pressed = self.stop.take_interrupt().then_some(Signal::INTERRUPT);
        let Some(signal) = pressed.or_else(|| self.world.system.take_signal()) else {
            let run_due = self.world.finalising.filter(|_| self.heap.has_due_finaliser())?;
            let handler = self.heap.global(run_due)?;
            return Some(Interruption::Handle { handler, signal: Value::UNIT });
        };
        // There may be more.
        self.stop.wake();
        match self.behaviour(signal) {
            DEFAULT => (signal == Signal::INTERRUPT).then_some(Interruption::Stop),
            IGNORE => None,
            handle => Some(Interruption::Handle {
                handler: self.heap.field(handle, 0),
                signal: Value::int(signal.0.into()),
            }),
        }
    }

    fn behaviour(&self, signal: Signal) -> Value {
        let global = self.world.signals.get(&signal);
        global.and_then(|&global| self.heap.global(global)).unwrap_or(DEFAULT)
    }
}

/// The process may go on to run another program, which must not get this one's signals.
impl Drop for World {
    fn drop(&mut self) {
        for timer in [Timer::Real, Timer::User, Timer::UserAndSystem] {
            let _ = self.system.timer(timer, Some(Countdown::default()));
        }
        for &signal in self.signals.keys() {
            let _ = self.system.react_to(signal, Reaction::Default);
        }
    }
}

fn install(runtime: &mut Runtime, signal: Value, behaviour: Value) -> Result<Value, Fault> {
    let reaction = match behaviour {
        DEFAULT => Reaction::Default,
        IGNORE => Reaction::Ignore,
        _ => Reaction::Wake(&runtime.stop),
    };
    let signal = Signal(signal.as_int().try_into().unwrap_or(0));
    let signal = runtime.world.system.react_to(signal, reaction).map_err(|error| match error {
        Error::OutOfRange => Fault::invalid_argument("Sys.signal: unavailable signal"),
        other => other.into(),
    })?;
    let before = runtime.behaviour(signal);
    let global = runtime.world.signals.entry(signal).or_insert_with(|| runtime.heap.new_global());
    runtime.heap.set_global(*global, behaviour);
    Ok(before)
}
