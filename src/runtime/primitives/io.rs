//! Input and output on channels.

use std::fs::{File, OpenOptions};
use std::io;
use std::os::unix::fs::OpenOptionsExt;

use super::channel::Channel;
use super::strings::part;
use super::system::{failure, on_path};
use crate::runtime::{Fault, Heap, Predefined, Runtime, Value};

primitives! {
    "mutop_open_in" => |runtime, flags, permissions, path| {
        let file = open(&runtime.heap, flags, permissions, path)?;
        Ok(Value::int(runtime.world.channels.add_reader(file)))
    },
    "mutop_open_out" => |runtime, flags, permissions, path| {
        let file = open(&runtime.heap, flags, permissions, path)?;
        Ok(Value::int(runtime.world.channels.add_writer(file)))
    },
    "mutop_channel_close" => |runtime, channel| {
        runtime.world.channels.close(channel.as_int());
        Ok(Value::UNIT)
    },

    "mutop_output_byte" => |runtime, channel, byte| {
        act(runtime, channel, |channel, _| channel.write(&[byte.as_int() as u8]))
    },
    "mutop_output_string" => |runtime, channel, text| {
        act(runtime, channel, |channel, heap| channel.write(heap.bytes(text)))
    },
    "mutop_output_range" => |runtime, channel, text, start, count| {
        let range = part(&runtime.heap, text, start, count)?;
        act(runtime, channel, |channel, heap| channel.write(&heap.bytes(text)[range]))
    },
    // Flushing a closed channel does nothing.
    "mutop_flush" => |runtime, channel| {
        runtime.world.channels.get(channel.as_int()).map_or(Ok(()), Channel::flush).map_err(failure)?;
        Ok(Value::UNIT)
    },
    "mutop_flush_all" => |runtime, _| {
        runtime.world.flush_all();
        Ok(Value::UNIT)
    },

    "mutop_input_byte" => |runtime, channel| {
        let mut byte = [0];
        match ask(runtime, channel, |channel, _| channel.read(&mut byte))? {
            0 => Err(Fault::Predefined(Predefined::EndOfFile)),
            _ => Ok(Value::int(byte[0].into())),
        }
    },
    "mutop_input_range" => |runtime, channel, bytes, start, count| {
        let range = part(&runtime.heap, bytes, start, count)?;
        let read = ask(runtime, channel, |channel, heap| channel.read(&mut heap.bytes_mut(bytes)[range]))?;
        Ok(Value::int(read as i64))
    },
    "mutop_input_line" => |runtime, channel| input_line(runtime, channel),

    "mutop_channel_seek" => |runtime, channel, position| {
        act(runtime, channel, |channel, _| channel.seek(position.as_int()))
    },
    "mutop_channel_position" => |runtime, channel| {
        ask(runtime, channel, |channel, _| Ok(Value::int(channel.position.cast_signed())))
    },
    "mutop_channel_length" => |runtime, channel| {
        ask(runtime, channel, |channel, _| Ok(Value::int(channel.length()?.cast_signed())))
    },
    "mutop_channel_is_terminal" => |runtime, channel| {
        let channel = runtime.world.channels.get(channel.as_int());
        Ok(Value::bool(channel.is_ok_and(|channel| channel.is_terminal())))
    },
    "mutop_channel_is_buffered" => |runtime, channel| {
        ask(runtime, channel, |channel, _| Ok(Value::bool(channel.buffered)))
    },
    "mutop_channel_set_buffered" => |runtime, channel, buffered| act(runtime, channel, |channel, _| {
        channel.buffered = buffered.as_bool();
        channel.write(&[])
    }),
}

/// The longest line that is read. An endless one, as of `/dev/zero`, must not exhaust the machine.
const LINE_LIMIT: usize = 1 << 30;

/// The constructors of `open_flag`, in order. Text and binary are alike on Unix.
const OPEN_FLAGS: [i32; 9] = [
    libc::O_RDONLY,
    libc::O_WRONLY,
    libc::O_APPEND | libc::O_WRONLY,
    libc::O_CREAT,
    libc::O_TRUNC,
    libc::O_EXCL,
    0,
    0,
    libc::O_NONBLOCK,
];

fn open(heap: &Heap, flags: Value, permissions: Value, path: Value) -> Result<File, Fault> {
    let flags = super::arrays::elements(heap, flags)?;
    let flags = flags.iter().fold(0, |all, flag| all | OPEN_FLAGS[flag.as_int() as usize]);
    let writes = flags & libc::O_WRONLY != 0;
    let mut options = OpenOptions::new();
    options.read(!writes).write(writes).custom_flags(flags).mode(permissions.as_int() as u32);
    on_path(heap, path, |path| options.open(path))
}

fn input_line(runtime: &mut Runtime, channel: Value) -> Result<Value, Fault> {
    let mut line = Vec::new();
    while line.pop_if(|last| *last == b'\n').is_none() {
        runtime.check_stop()?;
        match ask(runtime, channel, |channel, _| channel.read_toward_newline(&mut line))? {
            0 if line.is_empty() => return Err(Fault::Predefined(Predefined::EndOfFile)),
            0 => break,
            _ if line.len() > LINE_LIMIT => return Err(Fault::Predefined(Predefined::OutOfMemory)),
            _ => {}
        }
    }
    runtime.heap.new_text(&line)
}

fn ask<T>(
    runtime: &mut Runtime,
    channel: Value,
    question: impl FnOnce(&mut Channel, &mut Heap) -> io::Result<T>,
) -> Result<T, Fault> {
    let channel = runtime.world.channels.get(channel.as_int());
    channel.and_then(|channel| question(channel, &mut runtime.heap)).map_err(failure)
}

fn act(
    runtime: &mut Runtime,
    channel: Value,
    action: impl FnOnce(&mut Channel, &mut Heap) -> io::Result<()>,
) -> Result<Value, Fault> {
    ask(runtime, channel, action).map(|()| Value::UNIT)
}
