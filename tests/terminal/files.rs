//! The user's own files, at the prompt.

use crate::pty::{Setup, assert_shows};

#[test]
fn an_edited_file_is_used_again_or_reloaded() {
    let mut terminal = Setup::new().file("work.ml", "let version = 1").start();
    assert_shows(&terminal.enter("#use \"work.ml\";;"), "val version : int = 1");
    terminal.setup.write("work.ml", "let version = 2");
    assert_shows(&terminal.enter("#use \"work.ml\";;"), "val version : int = 2");
    terminal.setup.write("work.ml", "let version = 3");
    assert_shows(&terminal.enter("#reload;;"), "val version : int = 3");
}

#[test]
fn naming_a_module_loads_its_file_and_says_so() {
    let setup = Setup::new().file("shapes.ml", "let secret = 2 let sides = secret * Base.two");
    let setup = setup.file("shapes.mli", "val sides : int").file("lib/base.ml", "let two = 2");
    let mut terminal = setup.start();
    let screen = terminal.enter("#directory \"lib\";; Shapes.sides;;");
    for text in ["base.ml", "shapes.ml", "- : int = 4"] {
        assert_shows(&screen, text);
    }
    assert_shows(&terminal.enter("Shapes.secret;;"), "Unbound value Shapes.secret");
}

#[test]
fn a_module_that_was_only_named_is_reloaded_too() {
    let mut terminal = Setup::new().file("work.ml", "let version = 1").start();
    assert_shows(&terminal.enter("Work.version;;"), "- : int = 1");
    terminal.setup.write("work.ml", "let version = 2");
    assert_shows(&terminal.enter("#reload;; Work.version;;"), "- : int = 2");
}

#[test]
fn a_file_must_match_its_interface() {
    let setup = Setup::new().file("odd.ml", "let one = 1").file("odd.mli", "val one : string");
    let screen = setup.start().enter("Odd.one;;");
    assert_shows(&screen, "odd.mli");
    assert!(!screen.contains("- : "));
}

#[test]
fn the_phrases_so_far_can_be_written_to_a_file() {
    let mut terminal = Setup::new().start();
    terminal.enter("let x = 20;; x + 1;;");
    terminal.enter("#utop_stash \"stash.ml\";; #utop_save \"save.txt\";;");
    assert_shows(&terminal.setup.read("save.txt"), "# x + 1;;\n- : int = 21\n");
    assert_shows(
        &terminal.setup.start().enter("#use \"stash.ml\";;"),
        "val x : int = 20\n- : int = 21",
    );
}

#[test]
fn the_first_start_up_file_is_the_one_that_runs() {
    let mut setup = Setup::new().variable("XDG_CONFIG_HOME", "relative, so ignored");
    for (name, origin) in [(".ocamlinit", "home"), (".config/utop/init.ml", "config")] {
        setup = setup.file(name, format!("let origin = \"{origin}\""));
        assert_shows(&setup.start().enter("origin;;"), &format!("= \"{origin}\""));
    }
    setup = setup.file("own.ml", "let origin = \"flag\"").arguments(&["-init", "own.ml"]);
    assert_shows(&setup.start().enter("origin;;"), "= \"flag\"");
    assert_shows(&setup.arguments(&["-noinit"]).start().enter("origin;;"), "Unbound value");
}

#[test]
fn a_start_up_file_for_utop_costs_one_line() {
    let init = "#use \"topfind\";;\n#require \"core\";;\nUTop.set_show_box false;;\n\
                let () = UTop.set_profile UTop.Light\nlet mine = 5";
    let setup = Setup::new().file(".ocamlinit", init).size(200, 30).arguments(&["-no-version"]);
    let screen = setup.start().enter("mine;;");
    let rows: Vec<&str> = screen.lines().collect();
    assert_shows(rows[0], "Skipped 3 phrases in ");
    assert_shows(rows[1], "< command 0 >");
    assert_eq!(rows[3], "- : int = 5");
}

#[test]
fn a_latin1_file_reads_as_its_utf8_twin() {
    let setup = Setup::new().file("menu.ml", b"(* \xe9t\xe9 *)\r\nlet drink = \"caf\xe9\"");
    assert_shows(&setup.start().enter("#use \"menu.ml\";;"), "val drink : string = \"café\"");
}

#[test]
fn a_file_finds_the_modules_beside_it() {
    let setup =
        Setup::new().file("src/eval.ml", "let x = Ast.one + 1").file("src/ast.ml", "let one = 1");
    assert_shows(&setup.start().enter("#use \"src/eval.ml\";;"), "val x : int = 2");
}

#[test]
fn the_prompt_opens_the_dune_project_that_it_starts_in() {
    let setup = Setup::new()
        .file("dune-project", "(lang dune 3.0)")
        .file("src/dune", "(library (name calc))")
        .file("src/eval.ml", "(** Ten. *)\nlet threshold = 10")
        .file("old/dune", "(library (name old))")
        .file("old/old.ml", "let x = y")
        .file(".ocamlinit", "open Calc")
        .size(120, 40);
    let mut terminal = setup.start();
    let screen = terminal.send("Eval.thr\t").enter(";;");
    assert_shows(&screen, "with the libraries old (not loaded), calc.");
    assert_shows(&screen, "- : int = 10");
    terminal.setup.write("src/eval.ml", "let threshold = 11");
    assert_shows(&terminal.enter("#reload;; Eval.threshold;;"), "- : int = 11");
}
