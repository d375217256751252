//! Flags, scripts and exit codes. The expected texts are those of OCaml 5.3.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::run::{Finished, Folder};

fn run(arguments: &[&str], input: &str) -> Finished {
    let scripts = [
        ("arguments.ml", "let () = Array.iter print_endline Sys.argv"),
        (
            "wrong.ml",
            "let () = print_string \"a\"\nlet n = 1 + \"ab\"\nlet () = print_string \"b\"",
        ),
        ("typed.ml", "let id x = x\nlet () = print_string \"ran\"\ntype t = A"),
        ("lib/helper.ml", "let help = 1"),
    ];
    Folder::with(&scripts).run(arguments, input)
}

#[track_caller]
fn assert_ends(finished: Finished, output: &str, errors: &str, status: i32) {
    assert_eq!(
        finished,
        Finished { output: output.into(), errors: errors.into(), status: Some(status) }
    );
}

#[test]
fn a_script_gets_the_arguments_after_it() {
    assert_ends(run(&["-noinit", "arguments.ml", "x", "-y"], ""), "arguments.ml\nx\n-y\n", "", 0);
    assert_ends(run(&["-stdin", "a"], "Array.iter print_endline Sys.argv"), "-stdin\na\n", "", 0);
    assert_ends(run(&["-e", "print_int (Array.length Sys.argv)", "-e"], ""), "3", "", 0);
}

#[test]
fn a_script_stops_at_its_first_error() {
    let error = "File \"./wrong.ml\", line 2, characters 12-16:\n2 | let n = 1 + \"ab\"\n                ^^^^\n\
                 Error: This constant has type \"string\" but an expression was expected of type\n         \
                 \"int\"\n";
    assert_ends(run(&["wrong.ml"], ""), "a", error, 2);
    assert_ends(
        run(&["-stdin"], "print_int 1;; failwith \"x\";; print_int 2"),
        "1",
        "Exception: Failure \"x\".\n",
        2,
    );
    assert_ends(run(&["missing.ml"], ""), "", "Cannot find file ./missing.ml.\n", 2);
    assert_ends(run(&["lib"], ""), "", "Cannot read ./lib: it is a folder.\n", 2);
}

#[test]
fn exit_gives_its_status_after_the_output_is_flushed() {
    assert_ends(
        run(&["-e", "at_exit (fun () -> print_int 2); print_int 1; exit 7"], ""),
        "12",
        "",
        7,
    );
}

#[test]
fn a_mistake_in_the_flags_is_named() {
    let mistakes: [(&[&str], &str); 7] = [
        (&["-frobnicate"], "unknown option '-frobnicate'."),
        (&["-init"], "option '-init' needs an argument."),
        (
            &["-color", "red"],
            "wrong argument 'red'; option '-color' expects one of: auto always never.",
        ),
        (&["-stdin=1"], "wrong argument '1'; option '-stdin' expects no argument."),
        (
            &["-heap-limit", "12"],
            "wrong argument '12'; option '-heap-limit' expects a size such as 512M or 2G.",
        ),
        (&["-w", "zz9"], "Ill-formed list of warnings."),
        (&["-json", "typed.ml"], "option '-json' needs '-check', '-build' or '-test'."),
    ];
    for (arguments, complaint) in mistakes {
        let finished = run(arguments, "");
        assert_eq!(finished.errors.lines().next(), Some(&*format!("mutop: {complaint}")));
        assert_eq!((finished.output.as_str(), finished.status), ("", Some(2)));
    }
}

#[test]
fn the_help_lists_the_flags_that_the_manual_does() {
    let manual = include_str!("../../docs/command-line.md");
    let documented =
        manual.lines().filter_map(|row| row.strip_prefix("| `-")?.split([' ', '`']).next());
    let help = run(&["--help"], "").output;
    let listed = help.lines().filter_map(|row| row.strip_prefix("  -")?.split(' ').next());
    assert_eq!(Vec::from_iter(listed), Vec::from_iter(documented));
    assert_ends(run(&["-vnum"], ""), "5.3.0\n", "", 0);
}

#[test]
fn flags_reach_the_toplevel() {
    let cases: [(&[&str], &str, &str); 6] = [
        (&["-rectypes"], "fun x -> x x;;", "- : ('a -> 'b as 'a) -> 'b = <fun>\n"),
        (&["-w=-8"], "fun [] -> 0;;", "- : 'a list -> int = <fun>\n"),
        (&["-I", "lib"], "#use \"helper.ml\";;", "val help : int = 1\n"),
        (&["-implicit-bindings"], "1;;", "val _0 : int = 1\n"),
        (&["-init", "typed.ml"], "A;;", "ran- : t = A\n"),
        (
            &["-heap-limit", "64M"],
            "let rec grow l = grow (0 :: l) in try grow [] with Out_of_memory -> 1;;",
            "- : int = 1\n",
        ),
    ];
    for (flags, phrase, answer) in cases {
        let arguments = [&["-noprompt", "-no-version"], flags].concat();
        assert_ends(run(&arguments, &format!("{phrase}\n")), &format!("{answer}\n"), "", 0);
    }
}

#[test]
fn colour_is_ocamls() {
    let errors = run(&["-color", "always", "-e", "x"], "").errors;
    let expected = "\x1b[1mFile \"(command-line input)\", line 1, characters 0-1\x1b[0m:\n1 | x\n    \
                    \x1b[1;31m^\x1b[0m\n\x1b[1;31mError\x1b[0m: Unbound value \x1b[1mx\x1b[0m\n";
    assert_eq!(errors, expected);
}

#[test]
fn a_check_prints_the_signature_and_runs_nothing() {
    assert_ends(run(&["-check", "typed.ml"], ""), "val id : 'a -> 'a\ntype t = A\n", "", 0);
    let finished = run(&["-check", "wrong.ml"], "");
    assert!(finished.errors.starts_with("File \"wrong.ml\", line 2, characters 12-16:\n"));
    assert_eq!((finished.output.as_str(), finished.status), ("", Some(2)));
}

#[test]
fn a_check_can_answer_in_json() {
    assert_ends(run(&["-check", "-json", "typed.ml"], ""), "{\"error\": null}\n", "", 0);
    let error = |file| {
        let finished = run(&["-check", file, "-json"], "");
        assert_eq!((finished.errors.as_str(), finished.status), ("", Some(2)));
        serde_json::from_str::<Value>(&finished.output).expect("one object")["error"].take()
    };
    let wrong = error("wrong.ml");
    assert_eq!([&wrong["span"], &wrong["suspects"][0]], [&json!([2, 12, 2, 16]); 2]);
    assert!(
        wrong["message"].as_str().is_some_and(|message| message.contains("has type \"string\""))
    );
    let missing =
        json!({"message": "Cannot find file no.ml.", "span": null, "suspects": [], "fix": null});
    assert_eq!(error("no.ml"), missing);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let folder = Folder::with(&[]);
    let mut command = folder.command();
    command.arg("-stdin").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("mutop starts");
    let program = b"while true do print_endline \"y\" done";
    child.stdin.take().expect("a pipe").write_all(program).expect("it reads");
    let first = BufReader::new(child.stdout.take().expect("a pipe")).lines().next();
    assert_eq!(first.and_then(Result::ok).as_deref(), Some("y"));
    let mut errors = String::new();
    child.stderr.take().expect("a pipe").read_to_string(&mut errors).expect("text");
    assert_eq!((errors.as_str(), child.wait().expect("it ends").code()), ("", Some(141)));
}
