//! The suspects of a type error as editors get them, and the bound on the search.

use serde_json::{Value, json};

use crate::run::Folder;

fn verdict(program: &str) -> Value {
    let finished = Folder::with(&[("a.ml", program)]).run(&["-check", "-json", "a.ml"], "");
    serde_json::from_str::<Value>(&finished.output).expect("the output is JSON")["error"].take()
}

#[test]
fn the_first_suspect_need_not_be_the_reported_place() {
    let error = verdict(
        "let total l =\n  let step a x = a + x in\n  let start = [] in\n  List.fold_left step start l\n",
    );
    assert_eq!(error["span"], json!([4, 22, 4, 27]));
    assert_eq!(error["suspects"][0], json!([3, 14, 3, 16]));
}

#[test]
fn suspects_are_found_inside_a_module_and_after_a_local_type() {
    let error = verdict(
        "module M = struct\n  type t = A\n  let r = ref []\n  let f () = r := [A]; 1 +. 2.\nend\n",
    );
    assert_eq!(error["suspects"][0], json!([4, 23, 4, 24]));
}

#[test]
fn a_huge_definition_still_gets_its_suspect() {
    let chain: String = (0..5_000).map(|n| format!("  let x{} = x{n} + 1 in\n", n + 1)).collect();
    let error = verdict(&format!("let f x0 =\n{chain}  x5000 + 1.5\n"));
    let suspects = error["suspects"].as_array().expect("suspects are a list");
    assert!(suspects.contains(&json!([5_002, 10, 5_002, 13])), "{suspects:?}");
}

#[test]
fn the_search_leaves_no_trace() {
    let phrases = "let r = ref [];;\nr := [1]; 1.5 + 1.5;;\nr;;\nlet s = ref [];;\n";
    let flags = ["-noinit", "-noprompt", "-no-version", "-explain-errors"];
    let output = Folder::with(&[]).run(&flags, phrases).output;
    assert!(output.contains("Fix: "), "{output}");
    let answers =
        "- : '_weak1 list ref = {contents = []}\nval s : '_weak2 list ref = {contents = []}\n";
    assert!(output.contains(answers), "{output}");
}

#[test]
fn a_check_lists_the_later_errors_that_do_not_follow_from_the_first() {
    let program = "let a = 1 + true\nlet b = a ^ 1\nlet c = 2\nlet d = c ^ \"\"\nlet e = b\n\
                   type t = A of u\nlet f = A 1\nopen Nowhere\nlet g = h\n";
    let finished = Folder::with(&[("a.ml", program)]).run(&["-check", "-json", "a.ml"], "");
    let verdict: Value = serde_json::from_str(&finished.output).expect("the output is JSON");
    let later = verdict["later_errors"].as_array().expect("there are later errors");
    let lines: Vec<&Value> = later.iter().map(|error| &error["span"][0]).collect();
    assert_eq!(verdict["error"]["span"][0], json!(1));
    assert_eq!(json!(lines), json!([4, 6, 8]));
}
