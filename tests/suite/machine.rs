//! The collector, and the machine's limits.

use std::path::Path;

use crate::run::{Folder, QUIET, answers};
use crate::transcripts::{Transcript, files};

const STRESS: (&str, &str) = ("MUTOP_GC_STRESS", "1");

#[test]
fn answers_are_the_same_when_every_allocation_collects() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/transcripts/machine");
    let transcripts = files(&folder, &["txt"]);
    assert!(!transcripts.is_empty());
    for path in transcripts {
        Transcript::from_file(path).replay(&[STRESS]).unwrap_or_else(|report| panic!("{report}"));
    }
}

#[test]
fn recursion_goes_a_million_calls_deep() {
    let phrases = "let rec upto n = if n = 0 then [] else float n :: upto (n - 1) in
        List.hd (upto 1_000_000);;";
    assert_eq!(answers(phrases), "- : float = 1000000.\n");
}

/// The frames are wide so that the stack fills quickly even in a debug build.
fn wide_function(last_call: &str) -> String {
    let parameters: String = (0..200).map(|index| format!(" x{index}")).collect();
    let call = last_call.replace("CALL", &format!("f (n - 1){parameters}"));
    format!(
        "let rec f n{parameters} = if n = 0 then 0 else {call} in f 400_000{}",
        " ()".repeat(200)
    )
}

#[test]
fn a_stack_overflow_is_an_exception_and_a_tail_call_causes_none() {
    let (deep, flat) = (wide_function("1 + CALL"), wide_function("CALL"));
    let phrases =
        format!("let kept = [1];; try {deep} with Stack_overflow -> -1;; {flat};; kept;;");
    assert_eq!(
        answers(phrases.replace(";; ", ";;\n")),
        "val kept : int list = [1]\n- : int = -1\n- : int = 0\n- : int list = [1]\n"
    );
}

#[test]
fn memory_is_reclaimed_after_the_heap_fills() {
    let phrases = r#"let kept = ["kept"];;
        let rec fill blocks = fill (Array.make 1000 0 :: blocks);;
        (try fill [] with Out_of_memory -> "full");;
        (try Array.length (Array.make 100_000_000 0) with Out_of_memory -> -1);;
        List.length (List.init 1000 (fun _ -> Array.make 1000 0));;
        for _ = 1 to 100 do ignore (Array.make 100_000 0) done; kept;;
    "#;
    let finished = Folder::with(&[]).run(&[&QUIET[..], &["-heap-limit", "16M"]].concat(), phrases);
    let answers: Vec<&str> = finished.output.lines().skip(2).take(4).collect();
    assert_eq!(
        answers,
        [
            r#"- : string = "full""#,
            "- : int = -1",
            "- : int = 1000",
            r#"- : string list = ["kept"]"#
        ]
    );
}

#[test]
fn a_deep_recursion_that_fills_the_heap_is_a_stack_overflow() {
    let phrases = "let rec grow list = 1 + grow (0 :: list) in grow [];;\n";
    let finished = Folder::with(&[]).run(&[&QUIET[..], &["-heap-limit", "48M"]].concat(), phrases);
    assert!(finished.output.starts_with("Stack overflow"), "{}", finished.output);
}

#[test]
fn unsafe_accesses_are_checked() {
    for access in ["Array.unsafe_get [| 1 |] 1", "Char.code (String.unsafe_get \"a\" (-1))"] {
        let expected = "Exception: Invalid_argument \"index out of bounds\".\n";
        assert_eq!(answers(format!("{access};;")), expected);
    }
}

#[test]
fn catching_out_of_memory_does_not_lift_the_limit() {
    let phrases = "let kept : int array list ref = ref [];;
        while true do try kept := [| 0 |] :: Array.make 999 0 :: !kept with _ -> () done;;
        kept := []; List.length (List.init 100 (fun _ -> Array.make 1000 0));;
    ";
    let finished = Folder::with(&[]).run(&[&QUIET[..], &["-heap-limit", "4M"]].concat(), phrases);
    let full = "Out of memory during evaluation.";
    assert_eq!(
        finished.output.lines().skip(1).take(2).collect::<Vec<_>>(),
        [full, "- : int = 100"]
    );
}

#[test]
fn a_value_is_freed_once_neither_a_name_nor_a_function_needs_it() {
    let round =
        "let table = Array.make 200_000 1;; let get i = table.(i);; total := !total + get 0;;\n";
    let script = format!("let total = ref 0;;\n{round}let first = get;;\n{}", round.repeat(30));
    let folder = Folder::with(&[("again.ml", &(script + "print_int (!total + first 5)"))]);
    assert_eq!(folder.run(&["-heap-limit", "12M", "again.ml"], "").output, "32");
}

#[test]
fn a_recursion_that_works_at_each_call_overflows_before_the_stack_is_full() {
    let phrases = "let depth = ref 0;;
        let rec dive n = if n = 0 then 0 else
          (incr depth; for _ = 1 to 150 do incr depth; decr depth done; 1 + dive (n - 1));;
        (try dive (-1) with Stack_overflow ->
          Bool.to_int (1_000_000 < !depth && !depth < 1_500_000));;";
    assert!(answers(phrases).ends_with("- : int = 1\n"));
}

#[test]
fn a_deep_stack_keeps_its_young_values() {
    let phrases = "let rec sum n = if n = 0 then 0 else
          let cell = [| n; 1 |] in let rest = sum (n - 1) in
          rest + Array.length (Array.copy cell) * cell.(0)
        in sum 1_000_000;;";
    assert_eq!(answers(phrases), "- : int = 1000001000000\n");
}

#[test]
fn a_text_too_large_for_the_heap_raises() {
    let phrases =
        r#"try String.length (Printf.sprintf "%*d" 50_000_000 1) with Out_of_memory -> -1;;"#;
    let arguments = [&QUIET[..], &["-heap-limit", "4M"]].concat();
    assert_eq!(
        Folder::with(&[]).run(&arguments, format!("{phrases}\n")).output,
        "- : int = -1\n\n"
    );
}

#[test]
fn huge_arrays_are_made_and_moved_whole() {
    let phrases = "let a = Array.make 400_000 (ref 1) in
        let b = Array.append a (Array.init 400_000 ref) in
        Array.blit b 300_000 b 200_000 500_000; Array.fill b 0 150_000 (ref 2);
        Array.fold_left (fun sum cell -> sum + !cell) 0 (Array.sub b 0 700_000);;";
    assert_eq!(answers(phrases), "- : int = 80000250000\n");
}
