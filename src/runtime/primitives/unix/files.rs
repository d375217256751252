//! Files, folders and descriptors.

use std::io::SeekFrom;
use std::rc::Rc;

use super::{answer, duration, path, perform, seconds};
use crate::runtime::primitives::arrays::elements;
use crate::runtime::primitives::channel::Direction;
use crate::runtime::primitives::descriptors::Descriptor;
use crate::runtime::primitives::io::opening;
use crate::runtime::primitives::strings::part;
use crate::runtime::primitives::system::string_array;
use crate::runtime::{Fault, Heap, Runtime, Value};
use crate::system::{self, Access, File, FileAction, Metadata, PathAction, Readiness, path_bytes};

primitives! {
    // The flags are those of `Stdlib`, and `reads` says whether a file that is written is read too.
    "mutop_unix_open" => |runtime, name, flags, reads, permissions| {
        let mut opening = opening(&runtime.heap, flags, permissions)?;
        if reads.as_bool() {
            opening.access = Access::ReadWrite;
        }
        answer(runtime, |runtime| {
            let file = runtime.world.system.open(&path(&runtime.heap, name), opening)?;
            Ok(add(runtime, file.into()))
        })
    },
    "mutop_unix_close" => |runtime, file| perform(runtime, |runtime| find(runtime, file)?.close()),
    "mutop_unix_dup" => |runtime, file| {
        answer(runtime, |runtime| Ok(add(runtime, find(runtime, file)?.file()?)))
    },
    "mutop_unix_dup2" => |runtime, source, target| perform(runtime, |runtime| {
        find(runtime, target)?.redirect(find(runtime, source)?.file()?);
        Ok(())
    }),
    "mutop_unix_pipe" => |runtime, _| answer(runtime, |runtime| {
        let ends = runtime.world.system.posix()?.pipe()?.map(|end| add(runtime, end.into()));
        Ok(runtime.heap.new_block(0, &ends))
    }),
    "mutop_unix_read" => |runtime, file, bytes, start, count| {
        let range = part(&runtime.heap, bytes, start, count)?;
        answer(runtime, |runtime| {
            let count = find(runtime, file)?.read(&mut runtime.heap.bytes_mut(bytes)[range])?;
            Ok(Value::int(count as i64))
        })
    },
    "mutop_unix_write" => |runtime, file, bytes, start, count| {
        let range = part(&runtime.heap, bytes, start, count)?;
        answer(runtime, |runtime| {
            Ok(Value::int(find(runtime, file)?.write(&runtime.heap.bytes(bytes)[range])? as i64))
        })
    },
    "mutop_unix_lseek" => |runtime, file, offset, origin| answer(runtime, |runtime| {
        let target = match (origin.as_int(), offset.as_int()) {
            (0, offset) => SeekFrom::Start(offset.cast_unsigned()),
            (1, offset) => SeekFrom::Current(offset),
            (_, offset) => SeekFrom::End(offset),
        };
        Ok(Value::int(find(runtime, file)?.seek(target)?.cast_signed()))
    }),
    "mutop_unix_isatty" => |runtime, file| {
        Ok(Value::bool(find(runtime, file).is_ok_and(|file| file.is_terminal())))
    },
    "mutop_unix_poll" => |runtime, requests, limit| poll(runtime, requests, limit),
    "mutop_unix_act_on_file" => |runtime, file, action| perform(runtime, |runtime| {
        let action = file_action(&runtime.heap, action);
        runtime.world.system.posix()?.act_on_file(&*find(runtime, file)?, action)
    }),

    "mutop_unix_in_channel" => |runtime, file| channel(runtime, file, Direction::In),
    "mutop_unix_out_channel" => |runtime, file| channel(runtime, file, Direction::Out),
    "mutop_unix_descriptor" => |runtime, channel| {
        Ok(Value::int(runtime.world.channels.get(channel.as_int())?.file.number))
    },

    "mutop_unix_stat" => |runtime, name| answer(runtime, |Runtime { heap, world, .. }| {
        Ok(stats(world.system.metadata(&path(heap, name))?, heap))
    }),
    "mutop_unix_lstat" => |runtime, name| answer(runtime, |Runtime { heap, world, .. }| {
        let metadata = match world.system.posix() {
            Ok(posix) => posix.link_metadata(&path(heap, name)),
            Err(_) => world.system.metadata(&path(heap, name)),
        };
        Ok(stats(metadata?, heap))
    }),
    "mutop_unix_fstat" => |runtime, file| answer(runtime, |runtime| {
        let metadata = runtime.world.system.posix()?.file_metadata(&*find(runtime, file)?)?;
        Ok(stats(metadata, &mut runtime.heap))
    }),
    "mutop_unix_act_on_path" => |runtime, name, action| {
        perform(runtime, |runtime| act_on_path(runtime, name, action))
    },
    "mutop_unix_realpath" => |runtime, name| answer(runtime, |Runtime { heap, world, .. }| {
        Ok(heap.new_string(path_bytes(&world.system.canonical_path(&path(heap, name))?)))
    }),
    "mutop_unix_readlink" => |runtime, name| answer(runtime, |Runtime { heap, world, .. }| {
        Ok(heap.new_string(path_bytes(&world.system.posix()?.read_link(&path(heap, name))?)))
    }),
    "mutop_unix_read_folder" => |runtime, name| answer(runtime, |Runtime { heap, world, .. }| {
        let names = world.system.read_folder(&path(heap, name))?;
        Ok(string_array(heap, names.iter().map(|name| path_bytes(name))))
    }),
    "mutop_unix_umask" => |runtime, mask| answer(runtime, |runtime| {
        Ok(Value::int(runtime.world.system.posix()?.set_creation_mask(mask.as_int() as u32).into()))
    }),
}

pub(super) fn find(runtime: &Runtime, file: Value) -> system::Result<Rc<Descriptor>> {
    runtime.world.descriptors.get(file.as_int()).cloned()
}

fn add(runtime: &mut Runtime, file: Rc<dyn File>) -> Value {
    Value::int(runtime.world.descriptors.add(file).number)
}

fn channel(runtime: &mut Runtime, file: Value, direction: Direction) -> Result<Value, Fault> {
    answer(runtime, |runtime| {
        let file = find(runtime, file)?;
        file.file()?;
        Ok(Value::int(runtime.world.channels.add(file, direction)))
    })
}

/// `requests` pairs descriptors with 0 for reading, 1 for writing or 2. A negative limit is none.
fn poll(runtime: &mut Runtime, requests: Value, limit: Value) -> Result<Value, Fault> {
    let requests = elements(&runtime.heap, requests)?;
    let limit = Some(runtime.heap.float(limit)).filter(|&limit| limit >= 0.0).map(duration);
    answer(runtime, |runtime| {
        let read = |&request: &Value| {
            let kinds = [Readiness::ToRead, Readiness::ToWrite, Readiness::Exceptional];
            let kind = kinds[runtime.heap.field(request, 1).as_int() as usize];
            Ok((find(runtime, runtime.heap.field(request, 0))?, kind))
        };
        let files = requests.iter().map(read).collect::<system::Result<Vec<_>>>()?;
        let files: Vec<_> =
            files.iter().map(|(file, kind)| (&**file as &dyn File, *kind)).collect();
        let is_ready = runtime.world.system.posix()?.poll(&files, limit)?;
        let ready = requests.iter().zip(is_ready).filter_map(|(it, ready)| ready.then_some(*it));
        Ok(runtime.heap.new_list(&ready.collect::<Vec<_>>()))
    })
}

/// Mirrors `file_action` of `unix.ml`.
fn file_action(heap: &Heap, action: Value) -> FileAction {
    if action.is_int() {
        let actions = [FileAction::Synchronise, FileAction::NeverWait, FileAction::WaitAgain];
        return actions[action.as_int() as usize];
    }
    match (heap.tag(action), heap.field(action, 0).as_int()) {
        (0, permissions) => FileAction::SetPermissions(permissions as u32),
        (_, length) => FileAction::Truncate(length),
    }
}

/// Mirrors `path_action` of `unix.ml`.
fn act_on_path(runtime: &Runtime, name: Value, action: Value) -> system::Result<()> {
    let (heap, system) = (&runtime.heap, &*runtime.world.system);
    let name = path(heap, name);
    let on_unix = |action| system.posix()?.act_on_path(&name, action);
    if action.is_int() {
        return match action.as_int() {
            0 => system.remove_file(&name),
            1 => system.remove_folder(&name),
            2 => system.set_current_folder(&name),
            _ => on_unix(PathAction::SetTimes(None)),
        };
    }
    let operand = heap.field(action, 0);
    let number = operand.as_int();
    let other = (!operand.is_int() && heap.tag(action) <= 2).then(|| path(heap, operand));
    match (heap.tag(action), &other) {
        (0, Some(other)) => system.rename(&name, other),
        (1, Some(other)) => on_unix(PathAction::LinkTo(other)),
        (2, Some(other)) => on_unix(PathAction::PointTo(other)),
        (3, _) => system.make_folder(&name, number as u32),
        (4, _) => on_unix(PathAction::MakePipe(number as u32)),
        (5, _) => on_unix(PathAction::SetPermissions(number as u32)),
        (6, _) => on_unix(PathAction::Truncate(number)),
        (7, _) if system.posix().is_err() => system.metadata(&name).map(drop),
        (7, _) => on_unix(PathAction::CheckAccess(number as u32)),
        _ => {
            let times = [0, 1].map(|index| duration(heap.float(heap.field(action, index))));
            on_unix(PathAction::SetTimes(Some(times)))
        }
    }
}

/// A `Unix.stats`.
fn stats(metadata: Metadata, heap: &mut Heap) -> Value {
    let Metadata { device, inode, kind, permissions, links, owner, group, size, .. } = metadata;
    let (permissions, owner, group) = (permissions.into(), owner.into(), group.into());
    let numbers =
        [device, inode, kind as u64, permissions, links, owner, group, metadata.represented, size];
    let times =
        [metadata.accessed, metadata.modified, metadata.changed].map(|it| seconds(heap, it));
    heap.new_block(0, &[&numbers.map(|it| Value::int(it.cast_signed()))[..], &times].concat())
}
