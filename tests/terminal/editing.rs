//! Phrases of many lines, and pastes.

use crate::pty::{CTRL_C, DOWN, LEFT, Setup, Terminal, UP, assert_shows, start};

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

#[test]
fn a_paste_with_bytes_that_are_not_utf8_goes_in_whole() {
    let filler = "let skipped = 1;; (* ".to_string() + &"é exit 1;;\r".repeat(600);
    let mut terminal = start();
    terminal.send("\x1b[200~").send(&filler).send_bytes(b"\xe9\xff\xc3 *)\rskipped, \"caf\xe9\";;");
    terminal.send("\x1b[201~").expect_entry("skipped, \"café\";;");
    assert!(!terminal.text().contains("val skipped :"));
    assert_shows(&terminal.accept(), "- : int * string = (1, \"café\")");
    terminal.send_bytes(b"\"\xe9").expect_entry("mutop # \"é");
}

#[test]
fn escape_on_its_own_swallows_nothing() {
    let mut terminal = start();
    terminal.send("1 + \x1b").expect_entry("mutop # 1 + ");
    // Nothing on the screen shows that the wait for the rest of a sequence is over.
    std::thread::sleep(std::time::Duration::from_secs(2));
    terminal.send("let").expect_entry("mutop # 1 + let");
}

#[test]
fn ctrl_o_adds_what_the_entry_lacks_and_runs_it() {
    let mut terminal = start();
    for typed in ["6 * 7", "6 * 7;", "6 * 7;;", &format!("6 * 7{LEFT}{LEFT}")] {
        let screen = terminal.send("\x0c").send(typed).send("\x0f").next_prompt();
        assert_shows(&screen, "mutop # 6 * 7;;\n- : int = 42");
    }
    assert_shows(&terminal.send("\"open\x0f\"\x0f").next_prompt(), "- : string = \"open\"");
    terminal.send(UP).expect_entry("mutop # \"open\";;");
}

#[test]
fn the_entry_can_be_edited_in_the_users_editor() {
    let script = "sed s/old/new/ \"$1\" > edited && echo '+ 1;;' >> edited && cp edited \"$1\"";
    let mut terminal = Setup::new().file("edit", script).variable("EDITOR", "sh edit").start();
    terminal.send("let old_name = 1\x18\x05").expect_entry("+ 1;;");
    let screen = terminal.accept();
    assert_shows(&screen, "mutop # let new_name = 1\n+ 1;;\nval new_name : int = 2");
    assert_eq!(screen.matches("command 0").count(), 1, "{screen}");
}

#[test]
fn an_editor_that_fails_leaves_the_entry() {
    let mut terminal = Setup::new().variable("EDITOR", "false").start();
    terminal.send("1 +\x18\x05").expect("The entry is unchanged: false failed");
    assert_shows(&terminal.expect_entry("mutop # 1 +").enter(" 2;;"), "- : int = 3");
}

#[test]
fn the_keys_can_be_vis() {
    let mut terminal = start();
    terminal.enter("#edit_mode_vi;;");
    terminal.send("10 + 2;;\x1b").expect_entry("mutop # 10 + 2;").send("0xi5");
    assert_shows(&terminal.accept(), "mutop # 50 + 2;;\n- : int = 52");
    terminal.send("5\x1b").expect("mutop # 5\n┌").expect_entry("mutop # ");
    assert_shows(&terminal.send("k0r7").accept(), "- : int = 72");
    terminal.enter("#edit_mode_default;;");
    terminal.send("one two\x1bb").expect_entry("mutop # one ").send("x").expect("one xtwo");
}

#[test]
fn ctrl_z_leaves_a_clean_screen_and_the_entry_comes_back() {
    let script = "set -m; \"$0\"; printf 'shell> '; read line; fg";
    let mut terminal = Setup::new().script(script).start();
    terminal.send("List.ma (* rest *)").send(&LEFT.repeat(11)).expect("│map│");
    terminal.send("\x1a").expect_entry("shell> ");
    assert!(terminal.text().ends_with("shell>") && !terminal.text().contains("│map│"));
    terminal.send("\r").expect_entry("mutop # List.ma").send("p").expect("List.map (* rest *)");
}
