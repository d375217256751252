//! The stacks of effect handlers. `tests/transcripts/machine/effects.txt` has their meaning.

use crate::run::{Folder, QUIET, answers};

const PRELUDE: &str = "open Effect open Effect.Deep type _ Effect.t += Yield : unit Effect.t;;\n";

fn last_line(output: &str) -> &str {
    output.trim_end().lines().last().unwrap_or_default()
}

#[test]
#[cfg_attr(not(optimised), ignore = "takes long unoptimised")]
fn a_million_continuations_can_be_live() {
    let phrases = "let waiting = ref [] and total = ref 0 in
        for i = 1 to 1_000_000 do
          try let cell = ref i in perform Yield; total := !total + !(Sys.opaque_identity cell)
          with effect Yield, k -> waiting := (k : (unit, unit) continuation) :: !waiting
        done;
        List.iter (fun k -> continue k ()) !waiting; !total;;";
    assert_eq!(last_line(&answers(format!("{PRELUDE}{phrases}"))), "- : int = 500000500000");
}

fn with_a_small_heap(phrases: &str) -> String {
    let arguments = [&QUIET[..], &["-heap-limit", "8M"]].concat();
    Folder::with(&[]).run(&arguments, format!("{PRELUDE}{phrases}\n")).output
}

#[test]
fn a_continuation_that_is_never_resumed_is_freed() {
    let phrases = "let rec deep n = if n = 0 then (perform Yield; 0) else 1 + deep (n - 1) in
        for _ = 1 to 3000 do try ignore (deep 300) with effect Yield, _ -> () done;;";
    assert_eq!(last_line(&with_a_small_heap(phrases)), "- : unit = ()");
}

#[test]
fn endless_handlers_fill_the_heap() {
    let phrases = "let rec nest () = try 1 + nest () with effect Yield, _ -> 0 in
        try nest () with Out_of_memory -> -1;;";
    assert_eq!(last_line(&with_a_small_heap(phrases)), "- : int = -1");
}

#[test]
fn a_handler_has_a_stack_that_can_overflow() {
    let phrases = "let rec endless () = 1 + endless () in
        match endless () with n -> n | exception Stack_overflow -> -1 | effect Yield, _ -> 0;;";
    assert_eq!(last_line(&answers(format!("{PRELUDE}{phrases}"))), "- : int = -1");
}

#[test]
fn a_continuation_tells_its_calls() {
    let phrases = "let rec deep n = if n = 0 then (perform Yield; 0) else 1 + deep (n - 1) in
        try deep 5 with effect Yield, k -> Printexc.raw_backtrace_length (get_callstack k 100);;";
    assert_eq!(last_line(&answers(format!("{PRELUDE}{phrases}"))), "- : int = 6");
}
