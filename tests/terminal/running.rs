//! Running phrases: stopping them, their input and output, and their results.

use crate::pty::{CTRL_C, Setup, assert_shows, start};

#[test]
fn ctrl_c_stops_a_phrase_and_keeps_every_binding() {
    let mut terminal = start();
    terminal.enter("let kept = 42;;");
    for endless in
        ["let rec l = 1 :: l in l = l", "while true do () done; true", "read_line () = \"\""]
    {
        terminal.send("\x0c").paste(&format!("print_endline (\"be\" ^ \"gun\"); {endless};; 7;;"));
        terminal.wait("a clear screen", |screen| !screen.contents().contains("begun"));
        let screen = terminal.send("\r").expect("begun").send(CTRL_C).next_prompt();
        assert_shows(&screen, "Interrupted.\n─( ");
    }
    assert_shows(&terminal.enter("kept;;"), "- : int = 42");
}

#[test]
fn a_fatal_warning_ends_only_its_phrase() {
    let screen = start().enter("#warn_error \"+8\";;\nlet f (Some x) = x;;\n1;;");
    assert_shows(&screen, "Error (warning 8 [partial-match])");
    assert_shows(&screen, "- : int = 1");
}

#[test]
fn ctrl_d_quits_and_exit_has_its_status() {
    for (keys, status) in [("\x04", 0), ("#quit;;\r", 0), ("exit 3;;\r", 3)] {
        let mut terminal = start();
        terminal.send(keys);
        assert_eq!(terminal.status(), status);
    }
}

#[test]
fn a_program_can_read_a_line() {
    let mut terminal = start();
    terminal
        .paste("print_string (\"name\" ^ \"? \"); read_line ();;")
        .send("\r")
        .expect_entry("name? ");
    assert_shows(&terminal.send("Ada").accept(), "name? Ada\n- : string = \"Ada\"");
}

#[test]
fn output_without_a_newline_is_not_erased() {
    assert_shows(&start().enter("let () = print_int 42;;"), ";;\n42\n─( ");
}

#[test]
fn results_can_be_named() {
    let mut terminal = Setup::new().arguments(&["-implicit-bindings"]).start();
    assert_shows(&terminal.enter("1 + 1;; _0 * 5;;"), "val _0 : int = 2\nval _1 : int = 10");
}

#[test]
fn names_that_start_with_an_underscore_are_not_echoed() {
    assert_shows(&start().enter("let _quiet = 1;; _quiet;;"), ";;\n- : int = 1");
}

#[test]
fn a_long_value_can_be_seen_in_full() {
    let mut terminal = start();
    assert!(!terminal.enter("List.init 400 succ;;").contains("399"));
    assert_shows(&terminal.enter("#full;;"), "400]");
}

#[test]
fn a_weak_variable_and_a_redefined_type_get_a_plain_word() {
    assert_shows(&start().enter("let r = ref [];;"), "{contents = []}\n'_weak1 ");
    let screen = start().enter("type t = A;; let a = A;; type t = B;; a;;");
    assert_shows(screen.split_once("- : t/2 = A\n").map_or("", |(_, note)| note), "t/2");
}

#[test]
fn a_slow_phrase_shows_its_time_and_how_to_stop_it() {
    let mut terminal = start();
    let phrase = "print_string \"half\"; flush stdout;\n\
        while not (Sys.file_exists \"go\") do () done; print_string \" a line\\n\";;";
    terminal
        .paste(phrase)
        .send("\r")
        .expect(";;\nhalf\nRunning for ")
        .expect(" s. Ctrl-C stops it.");
    terminal.setup.write("go", "");
    assert_shows(&terminal.next_prompt(), ";;\nhalf a line\n- : unit = ()\n─( ");
    terminal.paste("while true do () done;;").send("\r").expect("Running for ");
    assert!(!terminal.send(CTRL_C).next_prompt().contains("Running"));
}

#[test]
fn a_program_that_waits_for_a_line_is_not_called_slow() {
    let mut terminal = start();
    terminal.paste("print_string \"? \"; read_line ();;").send("\r").expect_entry("? ");
    std::thread::sleep(std::time::Duration::from_millis(2500));
    terminal.send("\r").next_prompt();
    assert!(!String::from_utf8_lossy(&terminal.received).contains("Running"));
}
