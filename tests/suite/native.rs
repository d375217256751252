//! Native code changes nothing but speed.

use std::path::Path;

use crate::run::{Folder, QUIET, finish};
use crate::transcripts::{Transcript, entries, files};

const ALWAYS: (&str, &str) = ("MUTOP_NATIVE", "always");
const STRESS: (&str, &str) = ("MUTOP_GC_STRESS", "1");

fn replay(area: &Path, variables: &[(&str, &str)]) {
    for path in files(area, &["txt"]) {
        Transcript::from_file(path).replay(variables).unwrap_or_else(|report| panic!("{report}"));
    }
}

#[test]
fn every_answer_is_the_same_when_every_function_is_compiled() {
    entries(Path::new("tests/transcripts")).iter().for_each(|area| replay(area, &[ALWAYS]));
}

#[test]
fn and_when_every_allocation_collects_too() {
    replay(Path::new("tests/transcripts/machine"), &[ALWAYS, STRESS]);
}

/// The answers, which must be the same whether nothing, what is hot or everything is compiled.
fn agreed_answers(parameters: &str, phrases: &str) -> String {
    let [interpreted, mixed, compiled] = ["never", "hot", "always"].map(|when| {
        let folder = Folder::with(&[]);
        let mut command = folder.command();
        command.args(QUIET).env("MUTOP_NATIVE", when).env("OCAMLRUNPARAM", parameters);
        finish(&mut command, format!("{phrases}\n").as_bytes())
    });
    assert_eq!((&mixed, &compiled), (&interpreted, &interpreted));
    assert!(
        interpreted.status == Some(0) && !interpreted.output.contains("Error"),
        "{interpreted:?}"
    );
    interpreted.output
}

#[test]
fn the_stack_overflows_at_the_same_depth() {
    let phrases = "let depth = ref 0;;
        let rec dive x = incr depth; let y = x +. 1. in y +. List.fold_left (fun _ -> dive) 0. [y];;
        (try ignore (dive 0.) with Stack_overflow -> ()); !depth > 100_000, !depth;;";
    assert!(agreed_answers("l=1M", phrases).contains("(true, "));
}

#[test]
fn backtraces_are_the_same() {
    let phrases = "let rec down n = if n = 0 then failwith \"end\" else 1 + down (n - 1);;
        let passes n = try down n with Not_found -> 0;;
        let again n = try 1 + passes n with e -> ignore n; raise e;;
        for i = 1 to 20_000 do try ignore (again 3) with _ ->
          if i mod 10_000 = 0 then Printexc.print_backtrace stdout done;;
        for i = 1 to 300_000 do ignore (1 + [| 1 |].(i / 300_000)) done;;
        again 2;;";
    let answers = agreed_answers("b", phrases);
    assert_eq!(answers.matches("Re-raised at again").count(), 3, "{answers}");
    assert!(answers.contains("Raised by primitive operation"), "{answers}");
}

#[test]
fn a_long_loop_is_entered_inside_its_handlers() {
    let phrases = "let run () =
          let total = ref 0. and kept = ref [] in
          (try
            for i = 1 to 400 do
              try
                for j = 1 to 2000 do
                  total := !total +. float j;
                  if j mod 7 = 0 then kept := [i; j];
                  if i = 399 then raise Exit else if j = 1990 then raise Not_found
                done
              with Not_found -> total := !total +. 0.5
            done
          with Exit -> ());
          (!total, !kept);;
        run ();;";
    assert!(agreed_answers("", phrases).contains("(788456110., [398; 1988])"));
}

#[test]
fn hot_code_performs_effects_and_can_be_traced() {
    let phrases = "type _ Effect.t += Next : int -> int Effect.t;;
        let rec walk n = if n < 2 then Effect.perform (Next n) else walk (n - 1) + walk (n - 2);;
        let run n = match walk n with sum -> sum | effect Next n, k -> Effect.Deep.continue k (n + 1);;
        run 24;;
        #trace walk;;
        run 1;;";
    let answers = agreed_answers("", phrases);
    assert!(answers.contains("- : int = 121393") && answers.contains("walk --> 2"), "{answers}");
}

#[test]
fn a_float_keeps_its_identity() {
    let phrases = "let same a b = a == b;;
        let through_loop x n = let r = ref x in
          for i = 1 to n do if i < 0 then r := !r +. 1.; ignore (Sys.opaque_identity [i]) done;
          !r == x;;
        let copied x = let r = ref (x +. 1.) in let before = !r in
          if x < 0. then r := !r +. 1.;
          List.memq before [!r];;
        let rec doubled a b n = if n = 0 then a == b else let c = a +. b in doubled c c (n - 1);;
        let caught x = let r = ref x in
          try (if x < 0. then r := !r +. 1.); ignore (!r +. 1.); raise Exit with Exit -> !r == x;;
        let apart x = same (x +. 1.) (x +. 1.);;
        let count test = let n = ref 0 in for i = 1 to 100_000 do if test (float i) then incr n done; !n;;
        List.map count [(fun x -> through_loop x 9); copied; (fun x -> doubled x 0. 3); caught; apart];;";
    assert!(agreed_answers("", phrases).contains("[100000; 100000; 100000; 100000; 0]"));
}
