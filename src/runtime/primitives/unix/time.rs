//! Clocks and timers. The calendar is the library's own work.

use std::time::Duration;

use super::{answer, duration, perform, seconds};
use crate::runtime::{Runtime, Value};
use crate::system::{Countdown, Timer};

primitives! {
    "mutop_unix_gettimeofday" => |runtime, _| Ok(seconds(&mut runtime.heap, runtime.world.system.now())),
    "mutop_unix_time_zone" => |runtime, moment| {
        let zone = runtime.world.system.time_zone(moment.as_int());
        Ok(runtime.heap.new_block(0, &[Value::int(zone.seconds_east), Value::bool(zone.is_summer_time)]))
    },
    "mutop_unix_sleep" => |runtime, time| {
        perform(runtime, |Runtime { heap, world, .. }| world.system.sleep(duration(heap.float(time))))
    },
    "mutop_unix_times" => |runtime, _| {
        let times = match runtime.world.system.posix() {
            Ok(posix) => posix.process_times(),
            Err(_) => [runtime.world.system.processor_time(), Duration::ZERO, Duration::ZERO, Duration::ZERO],
        };
        let times = times.map(|time| seconds(&mut runtime.heap, time));
        Ok(runtime.heap.new_block(0, &times))
    },
    // The setting is an optional pair of the period and the time that remains, as is the answer.
    "mutop_unix_timer" => |runtime, timer, setting| answer(runtime, |Runtime { heap, world, .. }| {
        let timer = [Timer::Real, Timer::User, Timer::UserAndSystem][timer.as_int() as usize];
        let time = |index| duration(heap.float(heap.field(heap.field(setting, 0), index)));
        let setting = (!setting.is_int()).then(|| Countdown { period: time(0), remaining: time(1) });
        let before = world.system.timer(timer, setting)?;
        let pair = [before.period, before.remaining].map(|time| seconds(heap, time));
        Ok(heap.new_block(0, &pair))
    }),
}
