//! Backtraces, in OCaml's format. The expected lines are those of OCaml 5.3.

use crate::run::{Folder, finish};

const FUNCTIONS: &str = r#"let rec down n = if n = 0 then raise Not_found else 1 + down (n - 1)
let passes x = try down x with Failure _ -> 0
let again x = try 1 + passes x with e -> ignore x; raise e
module M = struct
  let outer x = 1 + (fun y -> 2 + again y) x
  let index i = 1 + [| 1 |].(i)
  let partial = function 1 -> 2
  let anew x = try down x with Not_found -> raise Not_found
  let last x = down x
  let saved x = try down x with e ->
    let trace = Printexc.get_raw_backtrace () in
    (try raise Exit with Exit -> ()); Printexc.raise_with_backtrace e trace
  let asserts x = assert (x >
    1); 2
end
let show f x = try ignore (f x) with _ -> Printexc.print_backtrace stdout
"#;

/// What a script prints that ends with `last`, with each file name left out.
fn printed(last: &str, environment: &[(&str, &str)]) -> String {
    let folder = Folder::with(&[("a.ml", &format!("{FUNCTIONS}let () = {last}"))]);
    let mut command = folder.command();
    command.envs(environment.iter().copied()).args(["-w", "-a", "a.ml"]);
    let finished = finish(&mut command, b"");
    (finished.output + &finished.errors).replace(" in file \"./a.ml\"", "")
}

const ON: (&str, &str) = ("OCAMLRUNPARAM", "b");

fn check(last: &str, lines: &[&str]) {
    let expected: String = lines.iter().map(|line| format!("{line}\n")).collect();
    assert_eq!(printed(last, &[ON]), expected);
}

const SHOW: &str = "Called from show, line 16, characters 26-31";
const RAISE: &str = "Raised at down, line 1, characters 31-46";

#[test]
fn every_call_is_there_whether_or_not_it_was_inlined() {
    let down = "Called from down, line 1, characters 56-68";
    let lines = [
        RAISE,
        down,
        down,
        "Called from passes, line 2, characters 19-25",
        "Called from again, line 3, characters 22-30",
        "Re-raised at again, line 3, characters 51-58",
        "Called from M.outer.(fun), line 5, characters 34-41",
        "Called from M.outer, line 5, characters 20-44",
        SHOW,
    ];
    check("show M.outer 2", &lines);
}

#[test]
fn an_operation_that_fails_has_its_place() {
    let index = "Raised by primitive operation at M.index, line 6, characters 20-31";
    check("show M.index 1", &[index, SHOW]);
    check("show M.partial 0", &["Raised at M.partial, line 7, characters 16-31", SHOW]);
    check("show M.asserts 0", &["Raised at M.asserts, lines 13-14, characters 18-6", SHOW]);
}

#[test]
fn a_new_raise_starts_afresh_and_a_tail_call_leaves_nothing() {
    check("show M.anew 0", &["Raised at M.anew, line 8, characters 44-59", SHOW]);
    check("show M.last 0", &[RAISE, SHOW]);
}

#[test]
fn a_saved_backtrace_can_be_raised_again() {
    let called = "Called from M.saved, line 10, characters 20-26";
    check(
        "show M.saved 0",
        &[RAISE, called, "Re-raised at M.saved, line 12, characters 38-75", SHOW],
    );
}

#[test]
fn an_uncaught_exception_shows_its_backtrace_only_if_asked() {
    let called = "Called from <unknown>, line 17, characters 16-24";
    check("ignore (down 0)", &["Exception: Not_found.", RAISE, called]);
    assert_eq!(printed("show down 0; ignore (down 0)", &[]), "Exception: Not_found.\n");
    let switched = printed("Printexc.record_backtrace true; show down 0", &[]);
    assert_eq!(switched, format!("{RAISE}\n{SHOW}\n"));
}

#[test]
fn a_program_can_read_slots_and_the_call_stack() {
    let last = r#"let here () = Some (Printexc.get_callstack 1) in
        match Printexc.backtrace_slots (Option.get (here ())) with
        | Some [| slot |] ->
          let { Printexc.line_number; start_char; end_char } = Option.get (Printexc.Slot.location slot) in
          Printf.printf "%s %d %d %d %b\n" (Option.get (Printexc.Slot.name slot))
            line_number start_char end_char (Printexc.Slot.is_raise slot)"#;
    check(last, &["here 17 28 54 false"]);
}

#[test]
fn a_long_backtrace_is_cut() {
    assert_eq!(printed("show down 5000", &[ON]).lines().count(), 1024);
}
