//! Scripts, and the directives whose answers `ocaml` doesn't have.

use std::fs;

use crate::run::{Folder, QUIET, answers};

#[test]
fn even_full_stops_somewhere() {
    let answer = answers("String.make 6_000_000 'a';;\n#full;;");
    assert!((4_000_000..6_000_000).contains(&answer.len()));
    assert!(answer.ends_with("truncated *)\n"));
}

#[test]
fn phrases_on_one_line_are_parsed_together() {
    assert_eq!(answers("1;; 2;;"), "- : int = 1\n- : int = 2\n");
    assert_eq!(answers("raise Exit;; 2;;"), "Exception: Stdlib.Exit.\n- : int = 2\n");
    assert!(answers("1;; unbound;; 2;;").ends_with("Error: Unbound value \"unbound\"\n"));
    assert!(answers("1;; let;;").starts_with("Line 1, characters 7-9:"));
}

#[test]
fn a_script_ends_with_the_status_of_ocaml() {
    let folder = Folder::with(&[("faulty.ml", "let x = 1 + true")]);
    for (script, status) in [
        ("let x = 1", 0),
        ("#quit;; exit 1", 0),
        ("exit 7", 7),
        ("failwith \"stop\"", 2),
        ("let x = unbound", 2),
        ("let let", 2),
        ("#unknown", 2),
        ("#trace unbound", 0),
        ("#use \"faulty.ml\"", 125),
        ("#use \"missing.ml\"", 125),
    ] {
        folder.write("script.ml", script);
        assert_eq!(folder.run(&["script.ml"], "").status, Some(status), "{script}");
    }
}

#[test]
fn a_script_runs_up_to_its_type_error_and_echoes_nothing() {
    let script = "#use \"helper.ml\";;\nprint_int helped;;\nlet wrong = helped ^ \"\"";
    let folder = Folder::with(&[("lab/main.ml", script), ("lab/helper.ml", "let helped = 4")]);
    let finished = folder.run(&["lab/main.ml"], "");
    assert_eq!((finished.output.as_str(), finished.status), ("4", Some(2)));
}

#[test]
fn actions_at_exit_run_last() {
    let finished = Folder::with(&[])
        .run(&QUIET, "let () = at_exit (fun () -> print_string \"bye\");;\n#quit;;\n");
    assert_eq!(finished.output, "bye");
}

#[test]
fn check_prints_a_signature_and_runs_nothing() {
    let program = "type t = A\nlet () = print_string \"ran\"\nlet make () = A\nlet weak = ref []";
    let finished = Folder::with(&[("a.ml", program)]).run(&["-check", "a.ml"], "");
    assert_eq!(finished.output, "type t = A\nval make : unit -> t\nval weak : '_weak1 list ref\n");
}

#[test]
fn files_that_cannot_be_used_are_explained() {
    let folder =
        Folder::with(&[("a.ml", "#use \"b.ml\""), ("b.ml", "#use \"./a.ml\""), ("lab/c.ml", "")]);
    folder.write("program", b"\x7fELF\x02\x01\0\0\0");
    assert_eq!(
        folder.answers("#use \"a.ml\";;\n#use \"lab\";;\n#use \"program\";;"),
        "Cannot use ./a.ml: it uses itself.\n\
         Cannot read lab: it is a folder.\n\
         Cannot read program: it is a binary file, not source text.\n"
    );
}

#[test]
fn folders_are_searched_from_the_last_added() {
    let folder = Folder::with(&[("one/a.ml", "let a = 1"), ("two/a.ml", "let a = 2")]);
    let phrases = "#directory \"one\";; #directory \"two\";; #use \"a.ml\";; #show_dirs;;\n\
                   #remove_directory \"two\";; #use \"a.ml\";; #cd \"two\";; #use \"a.ml\";;";
    assert_eq!(
        folder.answers(phrases),
        "val a : int = 2\ntwo\none\n\nval a : int = 1\nval a : int = 2\n"
    );
}

#[test]
fn reload_reads_the_file_anew() {
    let edit = "let () = Out_channel.with_open_text \"a.ml\" (fun out -> output_string out \"let a = 2\");;";
    let answers = Folder::with(&[("a.ml", "let a = 1")])
        .answers(format!("#reload;;\n#use \"a.ml\";;\n{edit}\n#reload;;"));
    assert_eq!(answers, "No file has been used yet.\nval a : int = 1\nval a : int = 2\n");
}

#[test]
fn a_pipe_loads_no_file_as_a_module() {
    let answer = Folder::with(&[("stack2.ml", "let depth = 1")]).answers("Stack2.depth;;");
    assert!(answer.contains("Error: Unbound module \"Stack2\""), "{answer}");
}

#[test]
fn a_stash_can_be_used_again() {
    let folder = Folder::with(&[]);
    folder.answers(
        "let a = 1;;\nb;;\na + 1;;\n#utop_stash \"stash.ml\";;\n#utop_save \"saved.txt\";;",
    );
    let read = |name| fs::read_to_string(folder.path(name)).unwrap();
    assert_eq!(
        read("stash.ml"),
        "let a = 1;;\n(* val a : int = 1 *)\n(* b;; *)\n(* Error: Unbound value \"b\" *)\na + 1;;\n(* - : int = 2 *)\n"
    );
    assert!(read("saved.txt").starts_with("mutop # let a = 1;;\nval a : int = 1\nmutop # b;;\n"));
    assert_eq!(folder.answers("#use \"stash.ml\";;"), "val a : int = 1\n- : int = 2\n");
}

#[test]
fn implicit_bindings_count_the_results_that_exist() {
    let flags = [&QUIET[..], &["-implicit-bindings"]].concat();
    let finished = Folder::with(&[]).run(&flags, "1 + 1;;\nraise Exit;;\n_0 * 2;;\n");
    assert_eq!(finished.output, "val _0 : int = 2\nException: Stdlib.Exit.\nval _1 : int = 4\n\n");
}

#[test]
fn a_start_up_file_for_utop_costs_one_line() {
    let start_up =
        "#use \"topfind\";;\n#require \"str\";;\nUTop.set_show_box false;;\nlet ready = true;;";
    let flags = ["-init", "init.ml", "-noprompt", "-no-version"];
    let finished = Folder::with(&[("init.ml", start_up)]).run(&flags, "ready;;\n");
    let lines: Vec<&str> = finished.output.trim_end().lines().collect();
    assert!(
        matches!(lines[..], [notice, "- : bool = true"] if notice.contains("Skipped 1 phrase")),
        "{lines:?}"
    );
}

#[test]
fn the_manual_has_every_directive_of_the_help() {
    let pages = crate::transcripts::files("docs".as_ref(), &["md"]);
    let manual: String = pages.iter().map(|page| fs::read_to_string(page).unwrap()).collect();
    let help = answers("#help;;");
    let directives =
        help.lines().filter(|line| line.starts_with('#')).filter_map(|line| line.split(' ').next());
    let is_documented = |name: &&str| {
        [' ', '`', ';'].iter().any(|after| manual.contains(&format!("`{name}{after}")))
    };
    assert_eq!(directives.filter(|name| !is_documented(name)).collect::<Vec<_>>(), [""; 0]);
    assert!(help.contains("#use <str>"));
}
