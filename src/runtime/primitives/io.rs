//! Input and output on channels.

use super::channel::{Channel, Direction};
use super::strings::part;
use super::system::on_path;
use crate::runtime::{Fault, Heap, Predefined, Runtime, Value};
use crate::system::{Access, Creation, Error, File, Opening};

primitives! {
    "mutop_open_in" => |runtime, flags, permissions, path| {
        open(runtime, flags, permissions, path, Direction::In)
    },
    "mutop_open_out" => |runtime, flags, permissions, path| {
        open(runtime, flags, permissions, path, Direction::Out)
    },
    "mutop_channel_close" => |runtime, channel| {
        runtime.world.channels.close(channel.as_int())?;
        Ok(Value::UNIT)
    },

    "mutop_output_byte" => |runtime, channel, byte| {
        output(runtime, channel, |channel, _| channel.put(&[byte.as_int() as u8]))?;
        Ok(Value::UNIT)
    },
    // Answers how many of the bytes it took, so that a signal's handler can run between two parts.
    "mutop_output_some" => |runtime, channel, text, start, count| {
        let range = part(&runtime.heap, text, start, count)?;
        if range.is_empty() {
            return Ok(Value::int(0));
        }
        output(runtime, channel, |channel, heap| channel.put(&heap.bytes(text)[range]))
    },
    "mutop_flush" => |runtime, channel| runtime.flush(channel.as_int()).map(|()| Value::UNIT),
    "mutop_flush_all" => |runtime, _| runtime.flush_all().map(|()| Value::UNIT),

    "mutop_input_byte" => |runtime, channel| {
        let mut byte = [0];
        match find(runtime, channel)?.read(&mut byte)? {
            0 => Err(Fault::Predefined(Predefined::EndOfFile)),
            _ => Ok(Value::int(byte[0].into())),
        }
    },
    "mutop_input_range" => |runtime, channel, bytes, start, count| {
        let range = part(&runtime.heap, bytes, start, count)?;
        let channel = runtime.world.channels.get(channel.as_int())?;
        Ok(Value::int(channel.read(&mut runtime.heap.bytes_mut(bytes)[range])? as i64))
    },
    "mutop_input_line" => |runtime, channel| input_line(runtime, channel),

    "mutop_channel_seek" => |runtime, channel, position| {
        runtime.flush(channel.as_int())?;
        find(runtime, channel)?.seek(position.as_int())?;
        Ok(Value::UNIT)
    },
    "mutop_channel_position" => |runtime, channel| Ok(Value::int(find(runtime, channel)?.position())),
    "mutop_channel_length" => |runtime, channel| {
        Ok(Value::int(find(runtime, channel)?.file.length()?.cast_signed()))
    },
    "mutop_channel_is_terminal" => |runtime, channel| {
        Ok(Value::bool(find(runtime, channel).is_ok_and(|channel| channel.file.is_terminal())))
    },
    "mutop_channel_is_buffered" => |runtime, channel| Ok(Value::bool(find(runtime, channel)?.buffered)),
    "mutop_channel_set_buffered" => |runtime, channel, buffered| {
        find(runtime, channel)?.buffered = buffered.as_bool();
        if !buffered.as_bool() {
            runtime.flush(channel.as_int())?;
        }
        Ok(Value::UNIT)
    },
}

/// The longest line that is read. An endless one, as of `/dev/zero`, must not exhaust the machine.
const LINE_LIMIT: usize = 1 << 30;

impl Runtime {
    /// Writes out what a channel holds. A closed one holds nothing.
    pub(super) fn flush(&mut self, channel: i64) -> Result<(), Fault> {
        while let Ok(open) = self.world.channels.get(channel)
            && open.is_unflushed()
        {
            open.write_some()?;
            // A signal that cuts a write short after some bytes makes no error.
            if open.is_unflushed() {
                self.check_stop()?;
            }
        }
        Ok(())
    }

    /// Writes out what every channel holds. Those that can't be written are passed over.
    pub(super) fn flush_all(&mut self) -> Result<(), Fault> {
        for channel in self.world.channels.unflushed() {
            if let Err(Fault::Interrupted) = self.flush(channel) {
                return Err(Fault::Interrupted);
            }
        }
        Ok(())
    }
}

fn find(runtime: &mut Runtime, channel: Value) -> Result<&mut Channel, Fault> {
    Ok(runtime.world.channels.get(channel.as_int())?)
}

fn open(
    runtime: &mut Runtime,
    flags: Value,
    permissions: Value,
    path: Value,
    direction: Direction,
) -> Result<Value, Fault> {
    let opening = opening(&runtime.heap, flags, permissions)?;
    let file = on_path(runtime, path, |system, path| system.open(path, opening))?;
    let file = runtime.world.descriptors.add(file.into());
    Ok(Value::int(runtime.world.channels.add(file, direction)))
}

pub(super) fn opening(heap: &Heap, flags: Value, permissions: Value) -> Result<Opening, Fault> {
    // The constructors of `open_flag` that matter. Text and binary are alike on Unix.
    let flags = super::arrays::elements(heap, flags)?;
    let [writes, appends, creates, truncates, is_exclusive, never_waits] =
        [1, 2, 3, 4, 5, 8].map(|flag| flags.contains(&Value::int(flag)));
    Ok(Opening {
        access: if writes || appends { Access::Write } else { Access::Read },
        creation: match (creates, is_exclusive) {
            (false, _) => Creation::Never,
            (true, false) => Creation::IfMissing,
            (true, true) => Creation::Always,
        },
        permissions: permissions.as_int() as u32,
        appends,
        truncates,
        never_waits,
    })
}

/// Has `put` add to a buffer that has room, and gives its answer.
fn output(
    runtime: &mut Runtime,
    channel: Value,
    put: impl FnOnce(&mut Channel, &Heap) -> usize,
) -> Result<Value, Fault> {
    let mut open = runtime.world.channels.get(channel.as_int())?;
    if open.is_full() {
        runtime.flush(channel.as_int())?;
        open = runtime.world.channels.get(channel.as_int())?;
    }
    let count = put(open, &runtime.heap);
    if !open.buffered {
        match runtime.flush(channel.as_int()) {
            // To fail would have the bytes put again. They go out with the next ones.
            Ok(()) | Err(Fault::Interrupted) => {}
            Err(fault) => return Err(fault),
        }
    }
    Ok(Value::int(count as i64))
}

fn input_line(runtime: &mut Runtime, channel: Value) -> Result<Value, Fault> {
    let Runtime { heap, world, stop, .. } = runtime;
    let channel = world.channels.get(channel.as_int())?;
    let mut line = Vec::new();
    while line.pop_if(|last| *last == b'\n').is_none() {
        let read = match stop.is_raised() {
            true => Err(Error::Interrupted),
            false => channel.read_toward_newline(&mut line),
        };
        match read.inspect_err(|_| channel.unread(&line))? {
            0 if line.is_empty() => return Err(Fault::Predefined(Predefined::EndOfFile)),
            0 => break,
            _ if line.len() > LINE_LIMIT => return Err(Fault::Predefined(Predefined::OutOfMemory)),
            _ => {}
        }
    }
    heap.new_text(&line)
}
