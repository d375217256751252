//! What `#utop_help` and `#utop_bindings` print.

use crate::text::{Doc, Style, doc};
use crate::toplevel::Request;

const INTRODUCTION: &str = "\
End a phrase with ;; and press Enter to run it. Until then, Enter adds a line.
The bar under the prompt shows the names that fit; Tab completes, and then cycles.";

const FIRST_STEPS: &[(&str, &str)] = &[
    ("#use \"a.ml\";;", "runs a file, and #reload;; runs it again"),
    ("#doc List.map;;", "shows a name's type and what it is for"),
    ("#explain e;;", "shows how the type of e is inferred"),
    ("#full;;", "prints the last value uncut"),
    ("#help;;", "lists every directive"),
    ("#utop_bindings;;", "lists the keys"),
    ("#quit;;", "quits, as does Ctrl-D"),
];

const KEYS: &[(&str, &str)] = &[
    ("Enter", "run the entry if it ends with ;; or else add a line"),
    ("Ctrl-O", "add ;; and run the entry"),
    ("Alt-Enter", "add a line"),
    ("Tab, Shift-Tab", "complete, then cycle forward or back"),
    ("Alt-Left, Alt-Right", "select a name in the bar"),
    ("Alt-Down, Alt-Tab", "insert the selected name"),
    ("Up, Down", "move by a line, then through the entries that start as this one"),
    ("Alt-P, Alt-N", "recall the previous or the next entry"),
    ("Ctrl-R", "search the history"),
    ("Ctrl-A, Ctrl-E", "go to the start or the end of the line"),
    ("Alt-B, Alt-F", "move by a word"),
    ("Ctrl-K, Ctrl-U", "cut to the end or the start of the line"),
    ("Ctrl-W, Ctrl-Y", "cut a word; paste what was cut"),
    ("Ctrl-X Ctrl-E", "edit the entry in $VISUAL or $EDITOR"),
    ("Ctrl-_", "undo"),
    ("Ctrl-L", "clear the screen"),
    ("Ctrl-C", "drop the entry, or stop the running phrase"),
    ("Ctrl-Z", "suspend mutop, until the shell's fg"),
    ("Ctrl-D", "quit, on an empty entry"),
];

/// The text that `request` asks for, if it asks for one.
pub fn help(request: Request) -> Option<Doc> {
    match request {
        Request::Help => {
            let lines = Doc::join(INTRODUCTION.lines(), doc!("@."));
            Some(doc!("{}@.@.{}", lines, table(FIRST_STEPS)))
        }
        Request::KeyBindings => Some(table(KEYS)),
        Request::Prompt(_) | Request::ViKeys | Request::DefaultKeys => None,
    }
}

fn table(rows: &[(&str, &str)]) -> Doc {
    let width = rows.iter().map(|(term, _)| term.len()).max().unwrap_or(0);
    let row = |(term, meaning): &(&str, &str)| {
        doc!("{}  {}@.", Doc::styled(Style::Name, format!("{term:width$}")), meaning)
    };
    rows.iter().map(row).collect()
}
