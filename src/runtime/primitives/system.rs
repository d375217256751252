//! `Sys`: files, the environment and the process.

use std::ffi::OsStr;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::DirBuilderExt;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use crate::runtime::{Fault, Heap, Predefined, Runtime, Value};

primitives! {
    "caml_sys_file_exists" => |runtime, path| Ok(Value::bool(as_path(&runtime.heap, path).exists())),
    "caml_sys_is_directory" => |runtime, path| {
        Ok(Value::bool(on_path(&runtime.heap, path, Path::metadata)?.is_dir()))
    },
    "caml_sys_is_regular_file" => |runtime, path| {
        Ok(Value::bool(on_path(&runtime.heap, path, Path::metadata)?.is_file()))
    },
    "caml_sys_remove" => |runtime, path| on_path(&runtime.heap, path, fs::remove_file).map(unit),
    "caml_sys_rmdir" => |runtime, path| on_path(&runtime.heap, path, fs::remove_dir).map(unit),
    "caml_sys_chdir" => |runtime, path| on_path(&runtime.heap, path, env::set_current_dir).map(unit),
    "caml_sys_mkdir" => |runtime, path, permissions| {
        let mode = permissions.as_int() as u32;
        on_path(&runtime.heap, path, |path| fs::DirBuilder::new().mode(mode).create(path)).map(unit)
    },
    "caml_sys_rename" => |runtime, old, new| {
        fs::rename(as_path(&runtime.heap, old), as_path(&runtime.heap, new)).map(unit).map_err(failure)
    },
    "caml_sys_getcwd" => |runtime, _| {
        Ok(runtime.heap.new_string(env::current_dir().map_err(failure)?.as_os_str().as_bytes()))
    },
    "caml_sys_read_directory" => |runtime, path| {
        let names: Vec<Vec<u8>> = on_path(&runtime.heap, path, |path| {
            path.read_dir()?.map(|entry| Ok(entry?.file_name().into_vec())).collect()
        })?;
        Ok(string_array(&mut runtime.heap, &names))
    },

    "%sys_argv" => |runtime, _| Ok(arguments(runtime)),
    "caml_sys_getenv" => |runtime, name| match env::var_os(as_path(&runtime.heap, name)) {
        Some(value) => Ok(runtime.heap.new_string(value.as_bytes())),
        None => Err(Fault::Predefined(Predefined::NotFound)),
    },
    "caml_sys_executable_name" => |runtime, _| {
        Ok(runtime.heap.new_string(env::current_exe().unwrap_or_default().as_os_str().as_bytes()))
    },
    "caml_sys_system_command" => |runtime, command| {
        let run = |command| Command::new("/bin/sh").arg("-c").arg(command).status();
        Ok(Value::int(on_path(&runtime.heap, command, run)?.code().unwrap_or(255).into()))
    },
    "caml_sys_time" => |runtime, _| {
        let spent = cpu_time::ProcessTime::try_now().map_err(failure)?.as_duration();
        Ok(runtime.heap.new_float(spent.as_secs_f64()))
    },
    "mutop_exit" => |_, code| Err(Fault::Exit(code.as_int() as i32)),
    "mutop_sys_interactive" => |runtime, _| Ok(Value::bool(runtime.world.interactive)),
    "mutop_sys_big_endian" => |_, _| Ok(Value::bool(cfg!(target_endian = "big"))),
    "caml_runtime_variant" => |runtime, _| Ok(runtime.heap.new_string(b"")),
    "caml_runtime_parameters" => |runtime, _| Ok(runtime.heap.new_string(b"")),
    "%poll" => |runtime, _| runtime.check_stop().map(unit),
    "caml_install_signal_handler" => |_, _, _| {
        Err(Fault::failure("Sys.signal: signal handlers are not supported"))
    },
}

/// The `Sys_error` that words an error as C does.
pub(super) fn failure(error: io::Error) -> Fault {
    failure_about(b"", &error)
}

/// Acts on the file that a string names. An error mentions the name.
pub(super) fn on_path<'heap, T>(
    heap: &'heap Heap,
    path: Value,
    action: impl FnOnce(&'heap Path) -> io::Result<T>,
) -> Result<T, Fault> {
    let name = heap.bytes(path);
    let outcome = match name.contains(&0) {
        true => Err(io::Error::from_raw_os_error(libc::ENOENT)),
        false => action(as_path(heap, path)),
    };
    outcome.map_err(|error| failure_about(&[name, b": "].concat(), &error))
}

fn failure_about(subject: &[u8], error: &io::Error) -> Fault {
    if error.kind() == io::ErrorKind::Interrupted {
        return Fault::Interrupted;
    }
    let text = error.to_string();
    let reason = text.split_once(" (os error").map_or(&*text, |(reason, _)| reason);
    Fault::sys_error([subject, reason.as_bytes()].concat())
}

fn as_path(heap: &Heap, string: Value) -> &Path {
    Path::new(OsStr::from_bytes(heap.bytes(string)))
}

fn unit((): ()) -> Value {
    Value::UNIT
}

fn string_array(heap: &mut Heap, strings: &[Vec<u8>]) -> Value {
    let strings: Vec<Value> = strings.iter().map(|string| heap.new_string(string)).collect();
    heap.new_array(&strings)
}

/// The same array each time, since a program may change it.
fn arguments(Runtime { heap, world, .. }: &mut Runtime) -> Value {
    world.argument_array.and_then(|array| heap.global(array)).unwrap_or_else(|| {
        let array = string_array(heap, &world.arguments);
        world.argument_array = Some(heap.keep(array));
        array
    })
}
