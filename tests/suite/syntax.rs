//! What the grammar does beyond OCaml's own answers, which are in `tests/transcripts/syntax/`.

use crate::run::{Folder, answers};

#[test]
fn a_missing_feature_is_named_and_the_toplevel_goes_on() {
    let answers = answers("#load \"a.cmo\";;\n1;;");
    assert!(answers.starts_with("Error: Compiled files (#load) are not supported by mutop."));
    assert!(answers.ends_with("- : int = 1\n"));
}

#[test]
fn characters_pasted_from_slides_are_named() {
    for (phrase, hint) in [
        ("“text”;;", "U+201C is a curly double quote. Type a straight one (\") instead."),
        ("‘a’;;", "U+2018 is a curly single quote. Type a straight one (') instead."),
        ("let\u{a0}x = 1;;", "U+00A0 is a no-break space. Type an ordinary space instead."),
        ("2 – 1;;", "U+2013 is a typographic dash. Type a hyphen (-) instead."),
    ] {
        let answer = answers(phrase);
        assert!(answer.ends_with(&format!("Hint: {hint}\n")), "{answer}");
    }
}

#[test]
fn an_accent_may_be_a_character_of_its_own() {
    assert_eq!(answers("let caf\u{e9} = 1 in cafe\u{301};;"), "- : int = 1\n");
}

#[test]
fn line_ends_do_not_change_a_string() {
    assert_eq!(
        answers("\"a\r\nb\\\r\n  c\", {|d\r\ne|};;\r"),
        "- : string * string = (\"a\\nbc\", \"d\\ne\")\n"
    );
}

#[test]
fn a_line_directive_renumbers_what_follows() {
    let folder = Folder::with(&[("joined.ml", "let a = 1\n# 40 \"student.ml\"\n\nlet b = c\n")]);
    let errors = folder.run(&["joined.ml"], "").errors;
    assert!(errors.starts_with("File \"student.ml\", line 41, characters 8-9:\n"), "{errors}");
}

#[test]
fn a_chain_is_not_nesting() {
    let chain = "let x = 1 in ignore x; ".repeat(11_000);
    assert_eq!(answers(format!("{chain} 2;;")), "- : int = 2\n");
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth| format!("{}1{};;", "(\n".repeat(depth), ")".repeat(depth));
    assert_eq!(answers(nested(19_990)), "- : int = 1\n");
    let refusal = "Error: This is nested more than 20000 levels deep, which is mutop's limit.\n";
    assert!(answers(nested(20_010)).ends_with(refusal));
}

/// A parser that tried the failed operand again at each level would never finish.
#[test]
fn an_error_deep_inside_is_found_once() {
    let answer = answers(format!("{}\nthen;;", "1 + fun x -> x + (".repeat(200)));
    assert!(answer.starts_with("Line 2, characters 0-4:\n"), "{answer}");
}
