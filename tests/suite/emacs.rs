//! The protocol of `utop.el`.

use crate::run::Folder;

const GREETING: &str = "protocol-version:1\nphrase-terminator:;;\nprompt:\n";

/// The replies to `commands`, each of which comes with a text.
fn replies(commands: &[(&str, &str)]) -> String {
    let command = |(command, text): &(&str, &str)| {
        let data: String = text.split('\n').map(|line| format!("data:{line}\n")).collect();
        format!("{command}\n{data}end:\n")
    };
    let input: String = commands.iter().map(command).collect();
    let finished = Folder::with(&[]).run(&["-emacs", "-no-version"], input);
    assert_eq!((finished.errors.as_str(), finished.status), ("", Some(0)));
    finished.output.strip_prefix(GREETING).expect("the greeting").into()
}

#[test]
fn an_unfinished_phrase_is_continued() {
    let input = "input:allow-incomplete,add-to-history";
    let replies = replies(&[(input, "let x ="), (input, "let x =\n  1;;")]);
    assert_eq!(replies, "continue:\naccept:\nstdout:val x : int = 1\nprompt:\n");
}

#[test]
fn output_comes_in_whole_lines() {
    let replies = replies(&[("input:", "let () = prerr_endline \"e\"; print_string \"a\\nb\";;")]);
    assert_eq!(replies, "accept:\nstderr:e\nstdout:a\nstdout:b\nprompt:\n");
}

#[test]
fn a_subprocess_does_not_break_the_protocol() {
    let replies = replies(&[("input:", "Sys.command \"echo hello\";;")]);
    assert_eq!(replies, "accept:\nstdout:hello\nstdout:- : int = 0\nprompt:\n");
}

#[test]
fn an_error_is_placed_by_characters() {
    let replies = replies(&[("input:", "\"é\" ^ x;;")]);
    assert!(replies.starts_with("accept:6,7\nstderr:"), "{replies}");
    assert!(replies.contains("\nstderr:Error: Unbound value \"x\"\n"), "{replies}");
}

#[test]
fn a_region_needs_no_last_terminator() {
    let replies = replies(&[("input-multi:", "1;;\nlet y = 2 (* done *)")]);
    assert_eq!(replies, "accept:\nstdout:- : int = 1\nstdout:val y : int = 2\nprompt:\n");
}

#[test]
fn a_buffer_runs_as_a_file() {
    let buffer = "let a = 1\nlet c = a + \"x\"\nlet d = 2;;\nlet e = 3";
    let replies = replies(&[("input-multi:", buffer), ("input:", "a;;")]);
    let start = "accept:\nstdout:val a : int = 1\naccept:22,25\nstderr:Line 2, characters 12-15:\n";
    assert!(replies.starts_with(start), "{replies}");
    assert!(!replies.contains("val d") && !replies.contains("val e"), "{replies}");
    assert!(replies.ends_with("prompt:\naccept:\nstdout:- : int = 1\nprompt:\n"), "{replies}");
}

#[test]
fn names_are_completed_under_a_local_open() {
    let word = |text| replies(&[("complete:", text)]);
    for text in [
        "List.(fold_righ",
        "let open List in 1 + fold_righ",
        "let open! List in (fold_righ",
        "Float.(Array.[ (1); fold_righ",
        "module M = struct open Seq open List let f = fold_righ",
    ] {
        assert_eq!(word(text), "completion-word:t\n", "{text}");
    }
    assert_eq!(word("Float.(Array.map_from_"), "completion-word:array\n");
    assert_eq!(word("List.(print_endl"), "completion-word:ine\n");
    assert_eq!(word("ListLabels.(fold_left ~in"), "completion-word:it:\n");
    for text in ["List.(1) + (fold_righ", "(let open List in 1) + fold_righ"] {
        assert_eq!(word(text), "completion-start:\ncompletion-stop:\n", "{text}");
    }
}

#[test]
fn methods_and_classes_are_completed() {
    let classes = "class shape = object (self) method area = 1. method itself = self \
                   method private arrange = () end let square = new shape;;";
    let ends = |text, word: &str| {
        let replies = replies(&[("input:", classes), ("complete:", text)]);
        assert!(replies.ends_with(&format!("completion-word:{word}\n")), "{text}: {replies}");
    };
    ends("1. +. square#ar", "ea");
    ends("square#itself#it", "self");
    ends("(new shape)#ar", "ea");
    ends("new sha", "pe");
    ends("fun (x : #sha", "pe");
}

#[test]
fn a_name_is_extended_or_its_candidates_are_listed() {
    let listed =
        "completion-start:\ncompletion:map\ncompletion:map2\ncompletion:mapi\ncompletion-stop:\n";
    assert_eq!(replies(&[("complete:", "List.leng")]), "completion-word:th\n");
    assert_eq!(replies(&[("complete:", "List.map")]), listed);
    assert_eq!(replies(&[("complete-company:", "List.ma")]), listed);
}

#[test]
fn the_history_is_walked_both_ways() {
    let replies = replies(&[
        ("input:add-to-history", "1\n;;"),
        ("history-prev:", "draft"),
        ("history-prev:", "1\n;;"),
        ("history-next:", "1\n;;"),
        ("history-next:", "draft"),
    ]);
    let walk = "history-data:1\nhistory-data:;;\nhistory-end:\nhistory-bound:\n\
                history-data:draft\nhistory-end:\nhistory-bound:\n";
    assert_eq!(replies.split_once("prompt:\n").map(|(_, rest)| rest), Some(walk));
}

#[test]
fn exit_has_its_status() {
    assert_eq!(Folder::with(&[]).run(&["-emacs"], "save-history:\nexit:3\n").status, Some(3));
}
