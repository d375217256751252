//! The collector, and the machine's limits.

use std::path::Path;
use std::process::Command;

use crate::run::{Folder, QUIET, answers, finish};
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
fn a_full_heap_is_no_stack_overflow_and_names_its_flag() {
    let phrases = "let rec grow list = 1 + grow (Array.make 20 0 :: list) in grow [];;
        raise Out_of_memory;;\n";
    let finished = Folder::with(&[]).run(&[&QUIET[..], &["-heap-limit", "16M"]].concat(), phrases);
    assert_eq!(
        finished.output,
        "Out of memory during evaluation.\n\
         The heap's limit is 16 MB. Start mutop with -heap-limit to change it.\n\
         Out of memory during evaluation.\n\n"
    );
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
    let lines: Vec<&str> = finished.output.lines().collect();
    assert_eq!([lines[1], lines[3]], [full, "- : int = 100"]);
}

#[test]
fn a_value_is_freed_once_neither_a_name_nor_a_function_needs_it() {
    let round =
        "let table = Array.make 200_000 1;; let get i = table.(i);; total := !total + get 0;;\n";
    let script = format!("let total = ref 0;;\n{round}let first = get;;\n{}", round.repeat(30));
    let folder = Folder::with(&[("again.ml", &(script + "print_int (!total + first 5)"))]);
    assert_eq!(folder.run(&["-heap-limit", "12M", "again.ml"], "").output, "32");
}

/// The output of a script, with the stack that `ocaml` has by default and these shell commands first.
fn output_after(commands: &str, script: &str, input: &str) -> String {
    let folder = Folder::with(&[("script.ml", script)]);
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{commands} exec \"$0\" script.ml"), env!("CARGO_BIN_EXE_mutop")]);
    shell.current_dir(folder.path("")).env_remove("OCAMLRUNPARAM");
    let finished = finish(&mut shell, input.as_bytes());
    assert_eq!((finished.status, &*finished.errors), (Some(0), ""));
    finished.output
}

#[test]
#[cfg_attr(not(optimised), ignore = "takes minutes unoptimised")]
fn a_recursion_that_works_at_each_call_does_not_overflow() {
    let script = r#"let rec read () = match Scanf.scanf " %d %d %d" (fun a b c -> a + b + c) with
          | x -> x :: read ()
          | exception _ -> []
        let () = print_int (List.length (read ()))"#;
    assert_eq!(output_after("", script, &"10 20 30\n".repeat(1_200_000)), "1200000");
}

#[test]
fn the_default_limits_hold_what_ocaml_holds() {
    let range = "let rec range a b = if a > b then [] else a :: range (a + 1) b
        let () = print_int (List.hd (range 1 10_000_000))";
    assert_eq!(output_after("", range, ""), "1");
}

#[test]
#[cfg_attr(not(optimised), ignore = "takes long unoptimised")]
fn the_default_heap_holds_more_than_a_gigabyte() {
    let matrix = "let () = print_int (Array.make_matrix 12_000 12_000 7).(11_999).(11_999)";
    assert_eq!(output_after("", matrix, ""), "7");
}

#[test]
#[cfg(target_os = "linux")]
fn limits_follow_the_address_space() {
    let script = "let rec depth n = if n = 0 then 0 else 1 + depth (n - 1)
        let rec fill kept = fill (Array.make 100_000 0 :: kept)
        let () = print_int (depth 1_000_000 + Array.length (Array.make 5_000_000 0))
        let () = try fill [] with Out_of_memory -> print_string \" full\"";
    for megabytes in [400, 520, 640, 800] {
        let limit = format!("ulimit -v {};", megabytes * 1024);
        assert_eq!(output_after(&limit, script, ""), "6000000 full");
    }
}

#[test]
fn a_forced_lazy_value_equals_its_result() {
    let phrases = r#"let l = lazy (print_string ""; None) and eq a b = a = b in
        ignore (Lazy.force l);
        [l = lazy None; lazy None = l; eq l (lazy None); l <= lazy None; not (l <> lazy None)];;"#;
    assert_eq!(answers(phrases), "- : bool list = [true; true; true; true; true]\n");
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
