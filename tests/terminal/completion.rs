//! The bar of completions, and the keys that use it.

use crate::pty::{CTRL_C, Setup, assert_shows, start};

const ALT_RIGHT: &str = "\x1b[1;3C";
const ALT_LEFT: &str = "\x1b[1;3D";
const ALT_DOWN: &str = "\x1b[1;3B";

#[test]
fn the_bar_follows_each_key_and_describes_the_selection() {
    let mut terminal = start();
    terminal.send("List.ma").expect("│map│map2│mapi│ ");
    terminal.expect("┘\nval map : ('a -> 'b) -> 'a list -> 'b list\n");
    let screen = terminal.text();
    let summary = screen.lines().last().expect("a doc line");
    terminal.send("pi").expect("│mapi│ ").expect("val mapi : ");
    terminal.send(CTRL_C).expect("Interrupted.");
    let screen = terminal.enter("#doc List.map;;");
    assert_shows(&screen, "val map : ('a -> 'b) -> 'a list -> 'b list\n");
    assert_shows(&screen, summary.split(' ').take(4).collect::<Vec<_>>().join(" ").as_str());
}

#[test]
fn tab_completes_and_then_cycles() {
    let mut terminal = start();
    terminal.send("List.ma");
    for (key, name) in
        [("\t", "map"), ("\t", "map2"), ("\t", "mapi"), ("\t", "map"), ("\x1b[Z", "mapi")]
    {
        terminal.send(key).expect_entry(&format!("mutop # List.{name}"));
        terminal.expect("│map│map2│mapi│").expect(&format!("val {name} :"));
    }
}

#[test]
fn alt_keys_select_and_insert() {
    let mut terminal = start();
    terminal.send("List.ma").send(ALT_RIGHT).send(ALT_RIGHT).expect("val mapi :");
    assert!(terminal.cell_of("mapi│").inverse());
    terminal.send(ALT_LEFT).expect("val map2 :").expect_entry("mutop # List.ma");
    terminal.send(ALT_DOWN).expect_entry("mutop # List.map2");
}

#[test]
fn the_bar_scrolls_to_the_selection() {
    let mut terminal = Setup::new().size(24, 24).start();
    terminal.enter("let zebra_one = 1 and zebra_two = 2 and zebra_zero = 0;;");
    terminal.send("zeb").expect("│zebra_one│zebra_two│");
    terminal.send(ALT_LEFT).expect("│zebra_zero│").expect("val zebra_zero : int");
}

#[test]
fn each_context_offers_its_own_kind_of_name() {
    let mut terminal = Setup::new().file("notes/week1.ml", "").size(80, 30).start();
    terminal.enter(
        "type zone = { zip : int } type t = Zero let zest ~zoom ?(zeal = 0) () = zoom + zeal\n\
         module Zoo = struct let zebu = 1 type zinc end module type ZED = sig end;;",
    );
    let cases = [
        ("1 + z", "│zest│ "),
        ("Z", "│Zero│Zoo│ "),
        ("open Z", "│Zoo│ "),
        ("module M : Z", "│ZED│Zoo│ "),
        ("r.z", "│zip│ "),
        ("{ r with z", "│zip│ "),
        ("(x : int * z", "│zone│ "),
        ("type u = z", "│zone│ "),
        ("Zoo.z", "│zebu│ "),
        ("(x : Zoo.z", "│zinc│ "),
        ("zest ~z", "│~zeal:│~zoom:│ "),
        ("zest ~zoom:(1 + 2) ?", "│?zeal:│ "),
        ("whi", "│while│ "),
        ("#print_", "│print_depth│print_length│ "),
        ("#calculus su", "│subtyping│ "),
        ("#use \"no", "│notes/│ "),
        ("#use \"notes/", "│week1.ml│ "),
        ("#typeof \"Zoo.ze", "│zebu│ "),
        ("\"z", "┐\n│  "),
        ("(* z", "┐\n│  "),
    ];
    for (typed, bar) in cases {
        terminal.send(typed).expect_entry(&format!("mutop # {typed}")).expect(bar);
        terminal.send("\x15").expect_entry("mutop # ");
    }
}

#[test]
fn a_users_doc_comment_is_shown() {
    let mut terminal = start();
    terminal.enter("(** Twice as much. *)\nlet double x = 2 * x;;");
    terminal.send("doub").expect("┘\nval double : int -> int\nTwice as much.");
}
