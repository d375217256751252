//! Recalling entries, and the file that keeps them.

use crate::pty::{DOWN, Setup, UP, assert_shows, start};

const HISTORY: &str = if cfg!(target_os = "macos") {
    "Library/Application Support/mutop/history"
} else {
    ".local/state/mutop/history"
};

#[test]
fn a_whole_phrase_comes_back() {
    let mut terminal = start();
    terminal.enter("20\n+ 1;;");
    let screen = terminal.send(UP).expect_entry("+ 1;;").accept();
    assert_eq!(screen.matches("mutop # 20\n+ 1;;\n- : int = 21").count(), 2);
}

#[test]
fn ctrl_r_searches() {
    let mut terminal = start();
    terminal.enter("\"needle\" ^ \"s\";;");
    terminal.enter("0;;");
    terminal.send("\x12need").expect("`need': \"needle\" ^ \"s\";;");
    let screen = terminal.accept();
    assert_eq!(screen.matches("mutop # \"needle\" ^ \"s\";;\n- : string = \"needles\"").count(), 2);
}

#[test]
fn leaving_a_search_keeps_an_unfinished_entry() {
    let mut terminal = start();
    terminal.enter("0;;");
    terminal.send("1 +\x12").expect("search").send("\r").expect_entry("mutop # 1 +");
    assert_shows(&terminal.enter(" 2;;"), "- : int = 3");
}

#[test]
fn an_entry_is_saved_before_it_runs_so_a_kill_loses_nothing() {
    let setup = Setup::new();
    let mut terminal = setup.start();
    terminal
        .paste("print_endline (\"\\\\\" ^ \"go\");\nwhile true do () done;;")
        .send("\r")
        .expect("\\go");
    drop(terminal);
    assert_eq!(
        setup.read(HISTORY),
        "print_endline (\"\\\\\\\\\" ^ \"go\");\\nwhile true do () done;;\n"
    );
    setup.start().send(UP).expect("mutop # print_endline (\"\\\\\" ^ \"go\");\nwhile true");
}

#[test]
fn two_toplevels_share_the_file() {
    let setup = Setup::new();
    let (mut first, mut second) = (setup.start(), setup.start());
    first.enter("1;;");
    second.enter("2;;");
    first.enter("3;;");
    drop((first, second));
    assert_eq!(setup.read(HISTORY), "1;;\n2;;\n3;;\n");
}

#[test]
fn utops_history_is_read_once_and_never_written() {
    for name in [".utop-history", ".local/state/utop/utop-history", ".local/state/utop-history"] {
        let setup = Setup::new().file(name, "let old =\\n  1;;\n");
        setup.start().send(UP).expect("mutop # let old =\n  1;;").send("\x03").enter("2;;");
        setup.start().enter("3;;");
        assert_eq!(setup.read(name), "let old =\\n  1;;\n");
        assert_eq!(setup.read(HISTORY), "let old =\\n  1;;\n2;;\n3;;\n");
    }
}

#[test]
fn a_home_that_cannot_be_written_costs_one_warning() {
    // A file where a folder should be stops even the superuser.
    let mut terminal = Setup::new().file(".local", "").file("Library", "").start();
    terminal.enter("1;;");
    let screen = terminal.enter("2;;");
    assert_eq!(screen.matches("History will not be saved").count(), 1);
    terminal.send(UP).expect_entry("mutop # 2;;");
}

#[test]
fn a_damaged_file_costs_one_warning_and_keeps_its_good_lines() {
    let setup = Setup::new().file(HISTORY, b"1;;\n\xff\xfe\n\0\0\0\n2;;");
    let mut terminal = setup.start();
    let screen = terminal.enter("3;;");
    assert_eq!(screen.matches("damaged").count(), 1);
    assert_shows(&terminal.send(&UP.repeat(3)).accept(), "- : int = 1");
    setup.start().send(&UP.repeat(3)).expect_entry("mutop # 2;;");
}

#[test]
fn up_recalls_the_entries_that_start_as_typed() {
    let entries = "let a = 1;;\n2;;\nlet b = 3;;\n4;;\nlet b = 3;;\n5;;\n";
    let mut terminal = Setup::new().file(HISTORY, entries).start();
    terminal.send("let").send(UP).expect_entry("mutop # let b = 3;;");
    terminal.send(UP).expect_entry("mutop # let a = 1;;").send(UP);
    terminal.send(DOWN).expect_entry("mutop # let b = 3;;").send(DOWN).expect_entry("mutop # let");
    terminal.send(" c").send(UP).send("d").expect_entry("mutop # let cd");
    terminal.send("\x1bp").expect_entry("mutop # 5;;");
}

#[test]
fn a_program_that_leaves_many_files_open_stops_neither_the_prompt_nor_the_history() {
    let hoard = "for _ = 1 to 2000 do kept := open_in \"/dev/null\" :: !kept done;;";
    for limit in ["256", "$(ulimit -Hn)"] {
        let setup = Setup::new().script(&format!("ulimit -n {limit}; exec \"$0\""));
        let mut terminal = setup.start();
        terminal.enter("let kept = ref [];;");
        terminal.enter(hoard);
        assert_shows(&terminal.enter("6 * 7;;"), "- : int = 42");
        assert!(setup.read(HISTORY).ends_with("6 * 7;;\n"));
    }
}
