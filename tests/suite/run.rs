//! Running the binary in a folder of its own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, thread};

use tempfile::TempDir;

/// With these, a pipe gets nothing but answers.
pub const QUIET: [&str; 5] = ["-noinit", "-noprompt", "-no-version", "-color", "never"];

/// A temporary folder, which is both the current one and the home of what runs in it.
pub struct Folder(TempDir);

#[derive(Debug, PartialEq, Eq)]
pub struct Finished {
    pub output: String,
    pub errors: String,
    /// None if a signal ended the run.
    pub status: Option<i32>,
}

impl Folder {
    /// `files` are names with their contents.
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().expect("a temporary folder"));
        files.iter().for_each(|(name, contents)| folder.write(name, contents));
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a file is in a folder")).expect("a new folder");
        fs::write(path, contents).expect("a new file");
    }

    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_mutop"));
        command.current_dir(self.0.path()).env("HOME", self.0.path());
        for variable in
            ["OCAMLPATH", "OPAM_SWITCH_PREFIX", "OPAMROOT", "OPAMSWITCH", "DUNE_PROFILE"]
        {
            command.env_remove(variable);
        }
        command.env_remove("XDG_CONFIG_HOME").env_remove("XDG_STATE_HOME");
        // A stack of the usual size takes seconds and gigabytes to overflow.
        command.env("OCAMLRUNPARAM", "l=4M");
        command
    }

    pub fn run(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Finished {
        finish(self.command().args(arguments), input.as_ref())
    }

    /// The answers to `phrases`, without the newline that follows the end of the input.
    pub fn answers(&self, phrases: impl AsRef<[u8]>) -> String {
        let finished = self.run(&QUIET, [phrases.as_ref(), b"\n"].concat());
        assert_eq!(finished.status, Some(0), "{finished:#?}");
        finished.output.strip_suffix('\n').unwrap_or(&finished.output).to_owned()
    }
}

/// The answers of a fresh toplevel to `phrases`.
pub fn answers(phrases: impl AsRef<[u8]>) -> String {
    Folder::with(&[]).answers(phrases)
}

/// The answer to each of `phrases`, which have no `;;`, in one toplevel that starts with `prelude`.
pub fn each_answer(prelude: &str, phrases: &[String]) -> Vec<String> {
    let input: String =
        phrases.iter().map(|phrase| format!("#next_answer;;\n{phrase};;\n")).collect();
    let output = answers(format!("{prelude}\n{input}"));
    let each: Vec<String> =
        output.split("Unknown directive \"next_answer\".\n").skip(1).map(String::from).collect();
    assert_eq!(each.len(), phrases.len());
    each
}

pub fn finish(command: &mut Command, input: &[u8]) -> Finished {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().expect("mutop starts");
    let mut pipe = child.stdin.take().expect("its input is a pipe");
    let ended = thread::scope(|scope| {
        // It may exit before it has read everything.
        scope.spawn(move || pipe.write_all(input).ok());
        child.wait_with_output().expect("mutop ends")
    });
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Finished {
        output: text(&ended.stdout),
        errors: text(&ended.stderr),
        status: ended.status.code(),
    }
}
