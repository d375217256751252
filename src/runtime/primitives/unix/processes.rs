//! Processes, their environment and their signals.

use std::path::Path;

use super::files::find;
use super::{answer, path, perform};
use crate::runtime::primitives::arrays::elements;
use crate::runtime::primitives::system::string_array;
use crate::runtime::{Fault, Heap, Predefined, Runtime, Value};
use crate::system::{
    self, Error, File, Launch, Lookup, MaskChange, Posix, ProcessStatus, Signal, UserKey, Waiting,
};

primitives! {
    "mutop_unix_environment" => |runtime, _| {
        let bindings = runtime.world.system.environment();
        Ok(string_array(&mut runtime.heap, bindings.iter().map(Vec::as_slice)))
    },
    "mutop_unix_putenv" => |runtime, name, value| perform(runtime, |Runtime { heap, world, .. }| {
        world.system.set_variable(heap.bytes(name), heap.bytes(value))
    }),

    "mutop_unix_spawn" => |runtime, description| answer(runtime, |runtime| {
        Ok(Value::int(launch(runtime, description, |posix, it| posix.spawn(it))?.into()))
    }),
    "mutop_unix_exec" => |runtime, description| {
        perform(runtime, |runtime| launch(runtime, description, |posix, it| posix.replace_process(it)))
    },
    "mutop_unix_fork" => |runtime, _| {
        answer(runtime, |runtime| Ok(Value::int(runtime.world.system.posix()?.fork()?.into())))
    },
    "mutop_unix_wait" => |runtime, process, returns_at_once, reports_stops| answer(runtime, |runtime| {
        let waiting =
            Waiting { returns_at_once: returns_at_once.as_bool(), reports_stops: reports_stops.as_bool() };
        let changed = runtime.world.system.posix()?.wait(process.as_int() as i32, waiting)?;
        let (process, status) = changed.unwrap_or((0, ProcessStatus::Exited(0)));
        let (tag, number) = match status {
            ProcessStatus::Exited(code) => (0, code),
            ProcessStatus::Killed(Signal(number)) => (1, number),
            ProcessStatus::Stopped(Signal(number)) => (2, number),
        };
        let status = runtime.heap.new_block(tag, &[Value::int(number.into())]);
        Ok(runtime.heap.new_block(0, &[Value::int(process.into()), status]))
    }),
    "mutop_unix_exit" => |runtime, status| match runtime.world.system.posix() {
        Ok(posix) => posix.exit_at_once(status.as_int() as i32),
        Err(_) => Err(Fault::Exit(status.as_int() as i32)),
    },

    // Without processes, there is only the first, of the first user.
    "mutop_unix_identity" => |runtime, _| {
        let numbers = runtime.world.system.posix().map_or([1, 0, 0, 0, 0, 0], |posix| {
            let it = posix.identity();
            let (process, parent) = (it.process.cast_unsigned(), it.parent.cast_unsigned());
            [process, parent, it.user, it.effective_user, it.group, it.effective_group]
        });
        Ok(runtime.heap.new_block(0, &numbers.map(|number| Value::int(number.into()))))
    },
    "mutop_unix_gethostname" => |runtime, _| answer(runtime, |Runtime { heap, world, .. }| {
        Ok(heap.new_string(&world.system.posix()?.host_name()?))
    }),
    "mutop_unix_user" => |runtime, name_or_number| user(runtime, name_or_number),

    "mutop_unix_kill" => |runtime, process, signal| perform(runtime, |runtime| {
        let signal = Signal(signal.as_int() as i32);
        runtime.world.system.posix()?.send_signal(process.as_int() as i32, signal)
    }),
    "mutop_unix_sigprocmask" => |runtime, change, signals| {
        let signals = signals_in(&runtime.heap, signals)?;
        let change = [MaskChange::Replace, MaskChange::Block, MaskChange::Unblock][change.as_int() as usize];
        answer(runtime, |Runtime { heap, world, .. }| {
            Ok(signal_list(&world.system.posix()?.mask_signals(change, &signals)?, heap))
        })
    },
    "mutop_unix_sigpending" => |runtime, _| answer(runtime, |Runtime { heap, world, .. }| {
        Ok(signal_list(&world.system.posix()?.blocked_signals_pending()?, heap))
    }),
    "mutop_unix_sigsuspend" => |runtime, signals| {
        let signals = signals_in(&runtime.heap, signals)?;
        perform(runtime, |runtime| runtime.world.system.posix()?.await_signal(&signals))
    },
}

/// `Sys.command`. As in C, no signal ends the wait.
pub fn run_command(runtime: &Runtime, command: &[u8]) -> system::Result<i32> {
    let posix = runtime.world.system.posix()?;
    let [input, output, errors] = [0, 1, 2].map(|number| find(runtime, Value::int(number)));
    let process = posix.spawn(&Launch {
        program: Path::new("/bin/sh"),
        lookup: Lookup::CurrentFolder,
        arguments: vec![b"sh", b"-c", command],
        environment: None,
        streams: [&*input?, &*output?, &*errors?],
    })?;
    loop {
        match posix.wait(process, Waiting::default()) {
            Ok(Some((_, ProcessStatus::Exited(code)))) => return Ok(code),
            Err(Error::Interrupted) => {}
            other => return other.map(|_| 255),
        }
    }
}

/// `description` mirrors `launch` of `unix.ml`.
fn launch<T>(
    runtime: &Runtime,
    description: Value,
    start: impl FnOnce(&dyn Posix, &Launch) -> system::Result<T>,
) -> system::Result<T> {
    let heap = &runtime.heap;
    let field = |index| heap.field(description, index);
    let strings = |array| heap.fields(array).iter().map(|&string| heap.bytes(string)).collect();
    let [input, output, errors] = [4, 5, 6].map(|index| find(runtime, field(index)));
    let streams = [input?, output?, errors?];
    let launch = Launch {
        program: &path(heap, field(0)),
        lookup: if field(1).as_bool() { Lookup::SearchPath } else { Lookup::CurrentFolder },
        arguments: strings(field(2)),
        environment: (!field(3).is_int()).then(|| strings(heap.field(field(3), 0))),
        streams: streams.each_ref().map(|stream| &**stream as &dyn File),
    };
    start(runtime.world.system.posix()?, &launch)
}

/// A `Unix.passwd_entry`.
fn user(Runtime { heap, world, .. }: &mut Runtime, key: Value) -> Result<Value, Fault> {
    let key = match key.is_int() {
        true => UserKey::Number(key.as_int() as u32),
        false => UserKey::Name(heap.bytes(key)),
    };
    let found = world.system.posix().ok().and_then(|posix| posix.user(key));
    let it = found.ok_or(Fault::Predefined(Predefined::NotFound))?;
    let [name, password, description, home, shell] =
        [it.name, it.password, it.description, it.home, it.shell]
            .map(|text| heap.new_string(&text));
    let [number, group] = [it.number, it.group].map(|number| Value::int(number.into()));
    Ok(heap.new_block(0, &[name, password, number, group, description, home, shell]))
}

fn signals_in(heap: &Heap, list: Value) -> Result<Vec<Signal>, Fault> {
    Ok(elements(heap, list)?.iter().map(|signal| Signal(signal.as_int() as i32)).collect())
}

fn signal_list(signals: &[Signal], heap: &mut Heap) -> Value {
    heap.new_list(&signals.iter().map(|signal| Value::int(signal.0.into())).collect::<Vec<_>>())
}
