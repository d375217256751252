//! The banner, the prompt, colours, and every width.

use vt100::Color;

use crate::pty::{LEFT, Setup, assert_shows, cell_of, rows, start};

fn has_colour(bytes: &[u8]) -> bool {
    let ends_in_m =
        |code: &[u8]| code[1..].iter().find(|byte| byte.is_ascii_alphabetic()) == Some(&b'm');
    bytes.split(|&byte| byte == 0x1b).skip(1).any(ends_in_m)
}

#[test]
fn the_first_screen_has_a_banner_a_rule_a_prompt_and_a_bar() {
    let screen = start().text();
    let rows: Vec<&str> = screen.lines().collect();
    assert_shows(rows[1], "│ Welcome to mutop");
    let rule: String = rows[6].chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    assert_eq!(rule, format!("{:─<80}", "─( 00:00:00 )─< command 0 >"));
    assert_eq!(rows[7], "mutop #");
    assert!(rows[8].starts_with('┌') && rows[9].contains("│Array│") && rows[10].ends_with('┘'));
}

#[test]
fn an_answer_replaces_the_bar_and_the_commands_are_counted() {
    let screen = start().enter("1 + 1;;");
    assert_shows(&screen, "mutop # 1 + 1;;\n- : int = 2\n─( ");
    assert_shows(&screen, "< command 1 >");
    assert_eq!(screen.matches('┌').count(), 1);
}

#[test]
fn input_and_answers_are_coloured() {
    let mut terminal = start();
    terminal.enter("let word = \"text\" ^ \"s\";;");
    let colours = ["let", "word", "\"text\""].map(|text| terminal.cell_of(text).fgcolor());
    assert_eq!(colours, [Color::Idx(5), Color::Default, Color::Idx(2)]);
    assert_eq!(terminal.cell_of("val word").fgcolor(), Color::Idx(5));
    assert_eq!(terminal.cell_of("\"texts\"").fgcolor(), Color::Idx(2));
}

#[test]
fn the_bracket_at_the_cursor_is_lit_with_its_partner() {
    let mut terminal = start();
    terminal.send("f (1, [2; \")\"])").expect_entry("mutop # f (1, [2; \")\"])");
    assert!(terminal.cell_of("(1").inverse() && !terminal.cell_of("[2").inverse());
    terminal
        .send(LEFT)
        .send(LEFT)
        .wait("the other pair", |screen| cell_of(screen, "[2").is_some_and(|cell| cell.inverse()));
    assert!(!terminal.cell_of("(1").inverse());
}

#[test]
fn an_error_is_underlined_where_it_was_typed() {
    let mut terminal = start();
    let screen = terminal.enter("let n =\n  1 + true + 3;;");
    assert_shows(&screen, "mutop # let n =\n  1 + true + 3;;\nLine 2, characters 6-10:\n");
    assert_shows(&screen, "2 |   1 + true + 3;;\n          ^^^^\nError: ");
    let underlined = ["1 + true", "true", "+ 3"].map(|text| terminal.cell_of(text).underline());
    assert_eq!(underlined, [false, true, false]);
}

#[test]
fn carets_line_up_after_wide_characters() {
    let screen = start().enter("\"日本語\" ^ 42;;");
    assert_shows(&screen, "1 | \"日本語\" ^ 42;;\n               ^^\n");
}

#[test]
fn a_syntax_error_says_what_was_expected() {
    for (phrase, expected) in [("1 + let x = 1;;", "in"), ("if true;;", "then"), ("(1 + 2;;", ")")]
    {
        let screen = Setup::new().variable("NO_COLOR", "1").start().enter(phrase);
        assert_shows(&screen, "Syntax error");
        assert_shows(&screen, &format!("\"{expected}\""));
    }
}

#[test]
fn colour_can_be_declined_and_insisted_on() {
    let cases = [
        (Setup::new(), true),
        (Setup::new().variable("NO_COLOR", "1"), false),
        (Setup::new().arguments(&["-color", "never"]), false),
        (Setup::new().variable("NO_COLOR", "1").arguments(&["-color", "always"]), true),
    ];
    for (setup, is_coloured) in cases {
        let mut terminal = setup.start();
        assert_shows(&terminal.enter("(1 + true);;"), "^^^^");
        assert_eq!(has_colour(&terminal.received), is_coloured);
    }
}

#[test]
fn a_dumb_terminal_gets_no_escape_sequence() {
    let mut terminal = Setup::new().variable("TERM", "dumb").start();
    terminal.send("let x =\r").expect_entry("  ").send("1 + true;; 2;;\r");
    terminal.expect("^^^^\nError: ").expect("- : int = 2\nmutop #");
    assert!(!terminal.received.contains(&0x1b));
}

#[test]
fn tuareg_gets_the_prompts_of_ocaml() {
    let setup = Setup::new().variable("TERM", "dumb").arguments(&["-nopromptcont"]);
    let mut terminal = setup.start_with_prompt("# ");
    terminal.send("let x =\r1;;\r").expect("# let x =\n1;;\nval x : int = 1\n#");
    assert!(terminal.text().starts_with("OCaml version 5.3.0"));
}

#[test]
fn everything_fits_from_twenty_columns_up() {
    for columns in [20, 21, 27, 40, 133] {
        let mut terminal = Setup::new().size(columns, 80).start();
        let screen = terminal.enter("List.length [1; 2; 3] + true;;");
        assert_shows(&screen, "^^^^");
        terminal.send("List.fold_le").expect("│fold_left│").expect("val fold_left");
        let screen = terminal.text();
        let frames = screen.lines().filter(|row| row.starts_with(['─', '┌', '└']));
        let widths: Vec<usize> = frames.map(|row| row.chars().count()).collect();
        assert_eq!(widths, [usize::from(columns); 5], "{screen}");
    }
}

#[test]
fn wide_characters_wrap_whole_and_the_cursor_follows() {
    let mut terminal = Setup::new().size(20, 24).start();
    terminal
        .send("\"日本語の文字列\"")
        .expect("mutop # \"日本語の文\n字列\"\n┌")
        .expect_entry("字列\"");
    terminal.send("\x7f\x7f\x7f").expect("mutop # \"日本語の文\n┌");
    assert_eq!(terminal.text().matches("mutop #").count(), 1);
}

#[test]
fn a_line_that_just_fills_its_row_is_drawn_once() {
    let mut terminal = Setup::new().size(20, 24).start();
    terminal.send("1 + 2 + 3000").expect_entry("").send(";").expect_entry(";").send(";");
    assert_shows(&terminal.accept(), "quit.\n\n─( ");
    assert_shows(&terminal.text(), "\nmutop # 1 + 2 + 3000\n;;\n- : int = 3003\n");
}

#[test]
fn a_resize_redraws_the_one_prompt() {
    let mut terminal = start();
    terminal.enter("6 * 7;;");
    // No drawing at the old width may still be on its way when the width changes.
    terminal.send("List.m").expect("│mem│").send("a").expect("│map│map2│mapi│  ");
    for columns in [40, 100, 25] {
        terminal.resize(columns);
        terminal.wait("a bar of the new width", |screen| {
            rows(screen).iter().any(|row| {
                row.ends_with('┘') && row.starts_with('└') && row.chars().count() == columns.into()
            })
        });
        let screen = terminal.text();
        assert_eq!(
            (screen.matches("mutop # List.ma").count(), screen.matches(" 1 >").count()),
            (1, 1),
            "at {columns} columns:\n{screen}"
        );
        assert_shows(&screen, "- : int = 42\n─( ");
    }
}

#[test]
fn utops_other_prompts_can_be_chosen() {
    let mut terminal = start();
    terminal.send("#utop_prompt_simple;;\r").expect_entry("mutop [1]: ");
    terminal.send("#utop_prompt_dummy;;\r").expect_entry("# ");
    terminal.send("#utop_prompt_fancy_light;;\r").expect("< command 3 >").expect_entry("mutop # ");
}

#[test]
fn a_calculus_is_named_in_the_rule_and_has_its_own_keywords() {
    let mut terminal = start();
    assert_shows(&terminal.enter("#calculus equational;;"), "─{ equational }─\nmutop #");
    terminal.send("Funct").expect("│Function│ ").send("\t").expect_entry("mutop # Function");
    assert_eq!(terminal.cell_of("Function").fgcolor(), Color::Idx(5));
}

#[test]
fn help_names_the_directives_and_the_keys() {
    let mut terminal = Setup::new().size(100, 200).start();
    let screen = terminal.enter("#help;; #utop_help;; #utop_bindings;;");
    for text in ["#reload", "#full", "#doc", "#utop_stash", "#typeof", "Ctrl-R", "quits"] {
        assert_shows(&screen, text);
    }
}

#[test]
fn a_view_breaks_its_own_lines_in_a_narrow_window() {
    let mut terminal = Setup::new().size(20, 60).start();
    let table = terminal.enter("#unify int list = 'a;;");
    assert_shows(&table, "  1  C1\n    'a = int list\n    bind\n    'a := int list");
    let outline = terminal.enter("#derive fun x -> x + 1;;");
    assert_shows(&outline, "\n  (Const) x : int\n    |- 1 : int");
    assert_shows(&terminal.enter("#calculus;;"), "checks\n  annotated terms,\n");
}
