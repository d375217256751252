//! `Sys`: files, the environment and the process.

use std::path::Path;

use super::unix::processes::run_command;
use crate::runtime::{Fault, Heap, Predefined, Runtime, Value};
use crate::system::{self, Error, FileKind, System, path_bytes, path_from_bytes};

primitives! {
    "caml_sys_file_exists" => |runtime, path| Ok(Value::bool(kind_of(runtime, path).is_ok())),
    "caml_sys_is_directory" => |runtime, path| {
        Ok(Value::bool(kind_of(runtime, path)? == FileKind::Folder))
    },
    "caml_sys_is_regular_file" => |runtime, path| {
        Ok(Value::bool(kind_of(runtime, path)? == FileKind::Regular))
    },
    "caml_sys_remove" => |runtime, path| on_path(runtime, path, |it, path| it.remove_file(path)).map(unit),
    "caml_sys_rmdir" => |runtime, path| on_path(runtime, path, |it, path| it.remove_folder(path)).map(unit),
    "caml_sys_chdir" => |runtime, path| {
        on_path(runtime, path, |system, path| system.set_current_folder(path)).map(unit)
    },
    "caml_sys_mkdir" => |runtime, path, permissions| {
        let permissions = permissions.as_int() as u32;
        on_path(runtime, path, |system, path| system.make_folder(path, permissions)).map(unit)
    },
    "caml_sys_rename" => |runtime, old, new| {
        let [old, new] = [old, new].map(|path| path_from_bytes(runtime.heap.bytes(path)));
        Ok(unit(runtime.world.system.rename(&old, &new)?))
    },
    "caml_sys_getcwd" => |runtime, _| {
        Ok(runtime.heap.new_string(path_bytes(&runtime.world.system.current_folder()?)))
    },
    "caml_sys_read_directory" => |runtime, path| {
        let names = on_path(runtime, path, |system, path| system.read_folder(path))?;
        Ok(string_array(&mut runtime.heap, names.iter().map(|name| path_bytes(name))))
    },

    "%sys_argv" => |runtime, _| Ok(arguments(runtime)),
    "caml_sys_getenv" => |runtime, name| match runtime.world.system.variable(runtime.heap.bytes(name)) {
        Some(value) => Ok(runtime.heap.new_string(&value)),
        None => Err(Fault::Predefined(Predefined::NotFound)),
    },
    "caml_sys_executable_name" => |runtime, _| {
        Ok(runtime.heap.new_string(path_bytes(&runtime.world.system.executable())))
    },
    "caml_sys_system_command" => |runtime, command| {
        let status = on_path(runtime, command, |_, line| run_command(runtime, path_bytes(line)))?;
        Ok(Value::int(status.into()))
    },
    "caml_sys_time" => |runtime, _| {
        Ok(runtime.heap.new_float(runtime.world.system.processor_time().as_secs_f64()))
    },
    "mutop_exit" => |_, code| Err(Fault::Exit(code.as_int() as i32)),
    "mutop_sys_interactive" => |runtime, _| Ok(Value::bool(runtime.world.interactive)),
    "mutop_sys_big_endian" => |_, _| Ok(Value::bool(cfg!(target_endian = "big"))),
    "caml_runtime_variant" => |runtime, _| Ok(runtime.heap.new_string(b"")),
    "caml_runtime_parameters" => |runtime, _| Ok(runtime.heap.new_string(b"")),
    "%poll" => |runtime, _| runtime.check_stop().map(unit),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        failure_about(b"", error)
    }
}

/// Acts on the file that a string names. An error mentions the name.
pub(super) fn on_path<T>(
    runtime: &Runtime,
    path: Value,
    action: impl FnOnce(&dyn System, &Path) -> system::Result<T>,
) -> Result<T, Fault> {
    let name = runtime.heap.bytes(path);
    action(&*runtime.world.system, &path_from_bytes(name))
        .map_err(|error| failure_about(&[name, b": "].concat(), error))
}

fn failure_about(subject: &[u8], error: Error) -> Fault {
    match error {
        Error::Interrupted => Fault::Interrupted,
        Error::TryAgain => Fault::Predefined(Predefined::SysBlockedIo),
        _ => Fault::sys_error([subject, error.to_string().as_bytes()].concat()),
    }
}

fn kind_of(runtime: &Runtime, path: Value) -> Result<FileKind, Fault> {
    Ok(on_path(runtime, path, |system, path| system.metadata(path))?.kind)
}

fn unit((): ()) -> Value {
    Value::UNIT
}

pub(super) fn string_array<'a>(heap: &mut Heap, strings: impl Iterator<Item = &'a [u8]>) -> Value {
    let strings: Vec<Value> = strings.map(|string| heap.new_string(string)).collect();
    heap.new_array(&strings)
}

/// The same array each time, since a program may change it.
fn arguments(Runtime { heap, world, .. }: &mut Runtime) -> Value {
    world.argument_array.and_then(|array| heap.global(array)).unwrap_or_else(|| {
        let array = string_array(heap, world.arguments.iter().map(Vec::as_slice));
        world.argument_array = Some(heap.keep(array));
        array
    })
}
