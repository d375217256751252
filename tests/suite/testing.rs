//! OUnit and QCheck. The lines that graders read are those of OUnit 2.2 and QCheck 0.20.

use std::io::{Read, Write};
use std::process::Stdio;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::run::{Folder, answers};

/// The output of a test program without its rules, blank lines and time, and its status.
fn run(program: &str, arguments: &[&str]) -> (String, Option<i32>) {
    let folder = Folder::with(&[("test.ml", &format!("#require \"qcheck\";;\n{program}"))]);
    let finished = folder.run(&[&["test.ml"], arguments].concat(), "");
    assert_eq!(finished.errors, "");
    (essence(&finished.output), finished.status)
}

fn essence(output: &str) -> String {
    let is_kept =
        |line: &&str| !line.is_empty() && !line.ends_with("====") && !line.ends_with("----");
    let timeless = |line: &str| format!("{}\n", line.split(" in: ").next().unwrap_or(line));
    output.lines().filter(is_kept).map(timeless).collect()
}

#[test]
fn every_item_loads() {
    let modules =
        "OUnit OUnit2 OUnitTest QCheck QCheck2 QCheck_runner QCheck_base_runner QCheck_ounit";
    let load = |name| format!("let module M = struct include {name} end in ();;\n");
    let phrases: String = modules.split(' ').map(load).collect();
    assert_eq!(answers(format!("#require \"qcheck\";;\n{phrases}")), "- : unit = ()\n".repeat(8));
}

const SUITE: &str = r#"open OUnit2
    let () = run_test_tt_main ("all" >::: [
      "same" >:: (fun ctxt -> assert_command ~ctxt "true" []; assert_raises Exit (fun () -> raise Exit));
      "differs" >:: (fun _ -> assert_equal ~msg:"sum" ~printer:string_of_int 1 2);
      "inner" >::: [ test_case (fun _ -> assert_raises Exit ignore) ];
      "skipped" >:: (fun _ -> skip_if true "later");
      "unwritten" >:: (fun _ -> todo "later") ])"#;

#[test]
fn ounit_reports_each_failure_and_sums_up() {
    let report = ".FFST\nError: all:2:inner:0.\nexpected exception Stdlib.Exit, but no exception was raised.\n\
                  Error: all:1:differs.\nsum\nexpected: 1 but got: 2\nRan: 5 tests\n\
                  FAILED: Cases: 5 Tried: 5 Errors: 0 Failures: 2 Skip:  1 Todo: 1 Timeouts: 0.\n";
    assert_eq!(run(SUITE, &[]), (report.into(), Some(1)));
    assert_eq!(
        run(SUITE, &["-only-test", "all:0:same"]),
        (".\nRan: 1 tests\nOK\n".into(), Some(0))
    );
    assert!(
        run(SUITE, &["-list-test"]).0.starts_with("all:0:same\nall:1:differs\nall:2:inner:0\n")
    );
}

#[test]
fn the_first_interface_of_ounit_works() {
    let program = r#"open OUnit
        let _ = run_test_tt_main ("old" >::: [ "a" >:: ignore; "b" >:: (fun () -> "no" @? false) ])"#;
    let report = ".F\nFailure: old:1:b\nno\nRan: 2 tests\n\
                  FAILED: Cases: 2 Tried: 2 Errors: 0 Failures: 1 Skip:  0 Todo: 0 Timeouts: 0.\n";
    assert_eq!(run(program, &[]), (report.into(), Some(1)));
}

#[test]
fn a_runaway_case_costs_only_itself() {
    let program = r#"open OUnit2
        let rec stubborn () = (try while true do () done with _ -> ()); stubborn ()
        let file = ref ""
        let () = run_test_tt_main ("all" >::: [
          test_case ~length:(OUnitTest.Custom_length 0.1) (fun ctxt ->
            file := fst (bracket_tmpfile ctxt); stubborn ());
          test_case (fun _ -> raise Stack_overflow);
          test_case (fun _ -> assert_bool "torn down" (not (Sys.file_exists !file))) ])"#;
    let (report, status) = run(program, &[]);
    assert!(
        report.starts_with("~E.\n") && report.contains("Error: all:0.\nTimeout after 0.1s\n"),
        "{report}"
    );
    assert!(
        report.ends_with("Errors: 1 Failures: 0 Skip:  0 Todo: 0 Timeouts: 1.\n")
            && status == Some(1)
    );
}

#[test]
fn ctrl_c_stops_one_case() {
    let folder = Folder::with(&[]);
    let mut child = folder
        .command()
        .arg("-stdin")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let program = r#"#require "ounit2";; open OUnit2
        let spin _ = print_endline "spinning"; while true do () done
        let () = run_test_tt_main ("all" >::: [ test_case spin; test_case ignore ])"#;
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    let (mut output, mut rest) = (child.stdout.take().unwrap(), String::new());
    output.read_exact(&mut [0; "spinning\n".len()]).unwrap();
    kill(Pid::from_raw(child.id().cast_signed()), Signal::SIGINT).unwrap();
    output.read_to_string(&mut rest).unwrap();
    assert!(essence(&rest).starts_with("~.\nError: all:0.\nInterrupted\nRan: 2 tests\n"), "{rest}");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn qcheck_shrinks_to_the_least_counter_example() {
    let program = r#"open QCheck
        type tree = Leaf | Node of tree * tree
        let rec size = function Leaf -> 0 | Node (a, b) -> size a + 1 + size b
        let trees = QCheck2.Gen.(sized_size (int_bound 30) @@ fix (fun self n ->
          if n = 0 then pure Leaf else map2 (fun a b -> Node (a, b)) (self (n / 2)) (self (n / 2))))
        let () = exit (QCheck_runner.run_tests ~colors:false ~rand:(Random.State.make [| 1 |]) [
          Test.make ~name:"holds" (list small_int) (fun l -> List.rev (List.rev l) = l);
          Test.make ~name:"short" (list int) (fun l -> List.length l < 3);
          Test.make ~name:"raises" (pair (int_range 5 100) string) (fun (n, _) -> n < 7 || raise Exit);
          Test.make ~name:"odd" ~count:1000 small_signed_int (fun n -> n mod 2 <> 0 ==> (n > -10));
          Test.make ~name:"constant" (fun1 Observable.unit small_nat) (fun (Fun (_, f)) -> f () < 50);
          Test.make_neg ~name:"refuted" bool Fun.id;
          QCheck2.Test.make ~name:"trees" ~print:(fun t -> string_of_int (size t)) trees (fun t -> size t < 3) ])"#;
    let (report, status) = run(program, &[]);
    let steps = |line: &str| {
        format!(
            "{}\n",
            line.split(" (").next().filter(|_| line.starts_with("Test")).unwrap_or(line)
        )
    };
    let report: String = report.lines().map(steps).collect();
    let start = "Test short failed\n[0; 0; 0]\nTest raises errored on\n(7, \"\")\nexception Stdlib.Exit\nTest odd failed\n-";
    assert!(report.starts_with(start) && report.contains("-> 50"), "{report}");
    assert!(
        report.ends_with(
            "Test trees failed\n3\nfailure (4 tests failed, 1 tests errored, ran 7 tests)\n"
        ),
        "{report}"
    );
    assert_eq!(status, Some(1));
}

#[test]
fn qcheck_runs_under_ounit() {
    let program = r#"let small = QCheck.(Test.make ~name:"small" small_nat (fun n -> n < 5))
        let () = OUnit2.(run_test_tt_main ("laws" >::: [ QCheck_runner.to_ounit2_test small ]))"#;
    let (report, status) = run(program, &[]);
    assert!(
        report.starts_with("F\nError: laws:0:small.\ntest `small` failed on ≥ 1 cases: 5"),
        "{report}"
    );
    assert_eq!(status, Some(1));
}
