//! The table of hints, the fix that `-check -json` gives, and the note on a file loaded again.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::run::{Folder, QUIET};
use crate::transcripts::files;

#[test]
fn every_rule_has_a_phrase_in_the_transcripts() {
    let table = fs::read_to_string("src/explain/advice/table.rs").unwrap();
    let transcripts = files(Path::new("tests/transcripts/hints"), &["txt"]);
    let phrases: String = transcripts.iter().map(|it| fs::read_to_string(it).unwrap()).collect();
    let names: Vec<&str> = table.split('"').skip(1).step_by(2).collect();
    let rules = names.iter().filter(|name| table.contains(&format!("\"{name}\", ")));
    let untested: Vec<_> =
        rules.filter(|name| !phrases.contains(&format!("# (* {name} *)"))).collect();
    assert!(names.len() > 50 && untested.is_empty(), "{untested:?}");
}

fn fix_of(program: &str) -> Value {
    let finished = Folder::with(&[("a.ml", program)]).run(&["-check", "-json", "a.ml"], "");
    let mut verdict: Value = serde_json::from_str(&finished.output).expect("JSON");
    verdict["error"]
        .as_object_mut()
        .expect("an error")
        .remove("fix")
        .expect("an error has a fix, or null")
}

#[test]
fn a_fix_is_one_replacement_from_its_first_change_to_its_last() {
    assert_eq!(
        fix_of("let x = 1\nlet area r = 3.14 * r * r\n"),
        json!({ "span": [2, 18, 2, 23], "text": "*. r *." })
    );
    assert_eq!(fix_of("let m = max 0 -1\n"), json!({ "span": [1, 14, 1, 16], "text": "(-1)" }));
}

#[test]
fn a_syntax_error_can_have_a_fix() {
    assert_eq!(fix_of("let s = 'hi'\n"), json!({ "span": [1, 8, 1, 12], "text": "\"hi\"" }));
}

#[test]
fn there_is_no_fix_unless_the_whole_file_then_checks() {
    assert_eq!(fix_of("let half x = x /. 2\nlet s = half \"a\"\n"), Value::Null);
    assert_eq!(fix_of("let s = 'hi'\nlet n = s + 1\n"), Value::Null);
    assert_eq!(fix_of("let n = nothing\n"), Value::Null);
}

#[test]
fn later_definitions_choose_between_fixes() {
    let fix = fix_of("let size x = length x\nlet n = size \"abc\"\n");
    assert_eq!(fix["text"], "String.");
}

/// The answers to loading `first`, and then `second` under the same name.
fn reloaded(first: &str, second: &str) -> String {
    let rewrite =
        format!("Out_channel.with_open_text \"f.ml\" (fun it -> output_string it {second:?})");
    let phrases = format!("#use \"f.ml\";;\n{rewrite};;\n#reload;;\n");
    let flags = [&QUIET[..], &["-explain-errors"]].concat();
    Folder::with(&[("f.ml", first)]).run(&flags, phrases).output
}

#[test]
fn a_reloaded_file_is_told_what_it_no_longer_defines() {
    let cases = [
        ("let helper = 1 let a = helper", "let a = helper", "helper"),
        ("let rec f n = f n", "let f n = f (n + 1)", "f"),
        ("let b = 1 let a = b", "let a = b let b = 1", "b"),
        ("type t = Leaf let a = Leaf", "let a = Leaf", "Leaf"),
        ("type t = int type u = t list", "type u = t list", "t"),
        ("exception Stop let f () = raise Stop", "let f () = raise Stop", "Stop"),
        ("module M = struct let x = 1 end", "let a = M.x", "M"),
        ("let max a b c = a + b + c", "let a = max 1 2 3", "max"),
    ];
    for (first, second, name) in cases {
        let output = reloaded(first, second);
        assert!(output.contains(&format!("f.ml no longer defines \"{name}\"")), "{output}");
    }
}

#[test]
fn a_reloaded_file_that_stands_alone_gets_no_note() {
    let cases = [
        ("let x = 1 let y = x", "let x = 2 let y = x"),
        ("let x = 1", "let f x = x + 1"),
        ("let max a b = a + b", "let a = max 1 2"),
    ];
    for (first, second) in cases {
        let output = reloaded(first, second);
        assert!(!output.contains("no longer"), "{output}");
    }
}

#[test]
fn stories_and_exceptions_name_their_file() {
    let folder =
        Folder::with(&[("f.ml", "let r = ref []\nlet () = r := [1]\nlet top () = List.hd []\n")]);
    let flags = [&QUIET[..], &["-explain-errors"]].concat();
    let output = folder.run(&flags, "#use \"f.ml\";;\n#weak;;\nr := [()];;\ntop ();;\n").output;
    let output = output.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "made by let r = ref [] (f.ml, line 1)",
        "\"int\" came in at \"let () = r := [1]\" (f.ml, line 2)",
        "Raised by \"List.hd\" in \"top\" (f.ml, line 3)",
    ] {
        assert!(output.contains(expected), "{output}");
    }
}

#[test]
fn a_pipe_gets_no_hint_unless_it_asks() {
    let output = crate::run::answers("\"a\" == \"a\";;\nList.hd [];;\nlet r = ref [];;\n'ab';;");
    let expected = "- : bool = false\nException: Failure \"hd\".\nval r : '_weak1 list ref = {contents = []}\nLine 1";
    assert!(output.starts_with(expected) && output.ends_with("Error: Syntax error\n"), "{output}");
}
