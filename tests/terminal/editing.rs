//! Phrases of many lines, and pastes.

use crate::pty::{CTRL_C, DOWN, Setup, Terminal, UP, assert_shows, start};

/// Types `line` and presses Enter, at a pace that no paste has: each step waits for the screen.
fn type_line(terminal: &mut Terminal, line: &str, shown: &str) {
    // mutop takes keys that come within ten milliseconds of a redraw for a paste.
    std::thread::sleep(std::time::Duration::from_millis(30));
    terminal.send(line).expect_entry(shown).send("\r");
}

#[test]
fn new_lines_are_indented_and_closers_line_up() {
    let lines = [
        ("let total items =", "mutop # let total items =", "  "),
        ("let sum = ref 0 in", "  let sum = ref 0 in", "  "),
        ("for i = 1 to 2 do", "  for i = 1 to 2 do", "    "),
        ("match items with", "    match items with", "    "),
        ("| [] ->", "    | [] ->", "        "),
        ("()", "        ()", "        "),
        ("| _ -> incr sum", "    | _ -> incr sum", "    "),
        ("done;", "  done;", "  "),
    ];
    let mut terminal = start();
    for (typed, shown, indentation) in lines {
        type_line(&mut terminal, typed, shown);
        terminal.expect_entry(indentation);
    }
    assert_shows(&terminal.send("!sum;;").accept(), "val total : 'a list -> int = <fun>");
}

#[test]
fn a_terminator_in_a_string_a_comment_or_a_module_ends_nothing() {
    let mut terminal = start();
    terminal
        .send("\"a;;\r")
        .expect("A string is open")
        .send("b\" (* ;;\r")
        .expect("A comment is open");
    assert_shows(&terminal.send("*);;").accept(), "- : string = \"a;;\\nb\"");
    terminal.send("module M = struct let x = 1;;\r").expect("A struct is open");
    assert_shows(&terminal.send("end;;").accept(), "module M : sig val x : int end");
}

#[test]
fn an_operator_that_opens_a_comment_is_explained() {
    start().send("let (*) a b = a;;\r").expect("A comment is open").expect("( * )");
}

#[test]
fn up_and_down_move_inside_a_phrase() {
    let mut terminal = start();
    terminal.paste("[1;\n2;\n3];;").expect_entry("3];;");
    terminal.send(UP).expect_entry("2;").send(" 20;").send(DOWN).expect_entry("3];;");
    assert_shows(&terminal.send(UP).accept(), "3];;\n- : int list = [1; 2; 20; 3]");
}

#[test]
fn a_phrase_taller_than_the_screen_scrolls_with_the_cursor() {
    let mut terminal = Setup::new().size(40, 12).start();
    let terms: String = (1..=30).map(|term| format!("\n+ {term}")).collect();
    terminal.paste(&format!("0{terms};;")).expect_entry("+ 30;;");
    terminal.send(&UP.repeat(25)).expect_entry("+ 5").send("000").expect("+ 5000\n+ 6\n+ 7");
    assert_shows(&terminal.accept(), "+ 30;;\n- : int = 5460\n");
}

#[test]
fn ctrl_c_drops_the_entry() {
    let mut terminal = start();
    terminal.send("let broken =\r").send(CTRL_C).expect("Interrupted.\n─( ");
    assert_shows(&terminal.enter("1;;"), "mutop # 1;;\n- : int = 1");
    assert_eq!(terminal.text().matches('┌').count(), 1);
}

#[test]
fn every_phrase_of_an_entry_runs_even_after_a_mistake() {
    let screen = start().enter("1;; 2;; ;;\nlet let;;\nunknown;;\nfailwith \"no\";;\n3;;\n");
    for answer in
        ["- : int = 1\n- : int = 2\n", "Syntax error", "Unbound value", "Failure", "= 3\n"]
    {
        assert_shows(&screen, answer);
    }
}

#[test]
fn a_paste_goes_in_whole_with_its_tabs() {
    let definitions: String = (1..=1000).map(|n| format!("let v{n} =\t{n};;\n")).collect();
    let mut terminal = start();
    let screen = terminal.enter(&format!("{definitions}v1 + v1000, \"a\tb\";;"));
    assert_shows(&screen, "val v1000 : int = 1000\n- : int * string = (1001, \"a\\tb\")");
}

#[test]
fn keys_sent_ahead_by_an_editor_are_all_taken() {
    let mut terminal = start();
    terminal.send("let a = 1;; ;;\r\nlet b =\r\n\ta +\t1;;\r\n{|x\r\n\ty|}, b;;\r\n");
    terminal.expect("val a : int = 1").expect("- : string * int = (\"x\\n\\ty\", 2)");
}

#[test]
fn a_stray_quit_gets_a_hint() {
    for word in ["quit", "exit", "quit;;", "exit;;"] {
        assert_shows(&start().enter(word), "To quit, type #quit;; or press Ctrl-D.");
    }
}

#[test]
fn characters_pasted_from_slides_are_named() {
    let screen = start().enter("print_string “hello”;;");
    assert_shows(&screen.to_lowercase(), "curly");
    let screen = start().enter("let\u{a0}x = 1;;");
    assert_shows(&screen.to_lowercase(), "no-break space");
}
