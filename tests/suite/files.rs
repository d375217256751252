//! Files as people save them, and files that can't be read or written.

use std::fs;
use std::process::Command;

use crate::run::{Folder, QUIET, finish};

const CLEAN: &str = "(* été *)\nlet word = \"café\n\";;\nprint_string word;;\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn variants() -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{CLEAN}");
    vec![
        CLEAN.replace('\n', "\r\n").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        [b"(* \xe9t\xe9 *)", CLEAN.as_bytes()].concat(),
        marked.into(),
    ]
}

#[test]
fn every_variant_of_a_file_gives_the_clean_files_result() {
    let folder = Folder::with(&[("a.ml", CLEAN)]);
    let results = || {
        (
            folder.answers("#use \"a.ml\";;"),
            folder.run(&["a.ml"], ""),
            folder.run(&["-check", "a.ml"], ""),
        )
    };
    let clean = results();
    assert_eq!(clean.1.output, "café\n");
    let only_in_files = [format!("#!/usr/bin/env mutop\n{CLEAN}").into(), CLEAN.trim_end().into()];
    for variant in variants().into_iter().chain(only_in_files) {
        folder.write("a.ml", &variant);
        assert_eq!(results(), clean, "{variant:?}");
    }
}

#[test]
fn a_pipe_takes_the_same_variants() {
    let folder = Folder::with(&[]);
    for variant in variants() {
        assert_eq!(folder.run(&QUIET, &variant), folder.run(&QUIET, CLEAN));
        assert_eq!(folder.run(&["-stdin"], &variant).output, "café\n");
    }
}

#[test]
fn a_script_keeps_the_bytes_of_a_latin1_string() {
    let folder = Folder::with(&[]);
    folder.write("a.ml", b"print_int (Char.code \"caf\xe9\".[3])");
    assert_eq!(folder.run(&["a.ml"], "").output, "233");
}

#[test]
fn a_folder_or_a_binary_is_refused_in_plain_words() {
    let folder = Folder::with(&[("lib/a.ml", ""), ("program", "\x7fELF\x02\x01\0\0\0\0")]);
    assert!(folder.answers("#use \"lib\";;").ends_with("it is a folder.\n"));
    assert!(
        folder.answers("#use \"program\";;").ends_with("it is a binary file, not source text.\n")
    );
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_no_other() {
    let folder = Folder::with(&[("out/saved.ml", "old")]);
    // The limit on a file's size stands in for a full disk.
    let mut command = std::process::Command::new("sh");
    command.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1; exec \"$0\" -noinit",
        env!("CARGO_BIN_EXE_mutop"),
    ]);
    let phrases = format!("\"{}\";;\n#utop_save \"saved.ml\";;\n", "long ".repeat(1000));
    let finished = crate::run::finish(command.current_dir(folder.path("out")), phrases.as_bytes());
    assert!(finished.output.contains("it would be too large"), "{finished:?}");
    assert_eq!(fs::read_to_string(folder.path("out/saved.ml")).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path("out")).unwrap().count(), 1);
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_file_and_nothing_else() {
    let folder = Folder::with(&[("view.html", "old")]);
    let mut limited = Command::new("sh");
    limited.args(["-c", r#"ulimit -f 1 && exec "$0" "$@""#, env!("CARGO_BIN_EXE_mutop")]);
    let phrases = b"#unify int = int;;\n#export \"view.html\";;\n1;;\n";
    let finished = finish(limited.args(QUIET).current_dir(folder.path("")), phrases);
    let ending = "Cannot write view.html: it would be too large.\n- : int = 1\n\n";
    assert!(finished.output.ends_with(ending), "{finished:#?}");
    assert_eq!(fs::read_to_string(folder.path("view.html")).expect("the old file"), "old");
    assert_eq!(fs::read_dir(folder.path("")).expect("the folder").count(), 1);
}
