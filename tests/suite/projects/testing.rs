//! `-test`.

use serde_json::{Value, json};

use super::{assert_says, project};
use crate::run::{Folder, finish};

fn results(folder: &Folder, flags: &[&str]) -> Vec<Value> {
    let finished = folder.run(&[&["-test", "-json"], flags].concat(), "");
    let verdict: Value = serde_json::from_str(&finished.output).expect("nothing but JSON");
    assert_eq!(verdict["ok"], json!(finished.status == Some(0)));
    verdict["tests"].as_array().expect("a list of tests").clone()
}

fn verdicts(results: &[Value]) -> Vec<&str> {
    results.iter().map(|test| test["verdict"].as_str().expect("a verdict")).collect()
}

#[test]
fn each_test_starts_afresh_in_a_folder_of_its_own() {
    let test = "let () = incr State.count;
        Printf.printf \"%d %s %b %b %s %s\\n\" !State.count (input_line (open_in \"data/in.txt\"))
          (Sys.file_exists \"written\") (Sys.file_exists \"undeclared.txt\") (Sys.getenv \"MODE\")
          (input_line (open_in \"../../../test/undeclared.txt\"));
        close_out (open_out \"written\")";
    let folder = project(&[
        ("lib/dune", "(library (name state))"),
        ("lib/state.ml", "let count = ref 0"),
        (
            "test/dune",
            "(env (_ (env-vars (MODE on))))
             (tests (names a b) (libraries state) (deps (glob_files data/*.txt)))",
        ),
        ("test/data/in.txt", "data"),
        ("test/undeclared.txt", "source"),
        ("test/a.ml", test),
        ("test/b.ml", test),
        ("temporary/.keep", ""),
    ]);
    let finished =
        finish(folder.command().env("TMPDIR", folder.path("temporary")).arg("-test"), b"");
    assert_eq!(finished.output, "1 data false false on source\n".repeat(2), "{}", finished.errors);
    assert_eq!(finished.status, Some(0));
    assert!(!folder.path("test/written").exists() && !folder.path("_build").exists());
    assert_eq!(std::fs::read_dir(folder.path("temporary")).expect("it is still there").count(), 1);
}

#[test]
fn however_a_test_fails_the_rest_are_reported() {
    let tests = [
        ("raising", "let () = failwith \"no\"", "failed"),
        ("exiting", "let () = exit 3", "failed"),
        ("overflowing", "let rec f n = 1 + f (n + 1) let () = print_int (f 0)", "failed"),
        ("killed", "let () = Unix.kill (Unix.getpid ()) Sys.sigkill", "failed"),
        ("ill_typed", "let () = 1", "not_run"),
        ("passing", "let () = print_string \"fine\"", "passed"),
    ];
    let folder = project(&[(
        "dune",
        &format!("(tests (names {}) (libraries unix))", tests.map(|it| it.0).join(" ")),
    )]);
    tests.iter().for_each(|(name, code, _)| folder.write(format!("{name}.ml"), code));
    let results = results(&folder, &[]);
    assert_eq!(verdicts(&results), tests.map(|it| it.2));
    assert_eq!(results[0]["output"], "Fatal error: exception Failure(\"no\")\n");
    assert_eq!((&results[1]["exit_code"], &results[5]["output"]), (&json!(3), &json!("fine")));
    let plain = folder.run(&["-test"], "");
    assert_eq!((plain.output.as_str(), plain.status), ("fine", Some(1)));
    assert_says(
        &plain.errors,
        &["File \"dune\", line 1", "Test \"exiting\" exited with code 3", "Stack_overflow"],
    );
}

#[test]
fn a_test_that_loops_is_stopped_by_its_limit_or_by_ctrl_c() {
    let folder = project(&[
        ("dune", "(tests (names looping after) (libraries unix))"),
        ("looping.ml", "let () = while true do () done"),
        ("after.ml", ""),
    ]);
    assert_eq!(verdicts(&results(&folder, &["-timeout", "2"])), ["stopped", "passed"]);
    folder.write(
        "looping.ml",
        "let () = Unix.kill (Unix.getppid ()) Sys.sigint; while true do () done",
    );
    assert_eq!(verdicts(&results(&folder, &[])), ["stopped", "passed"]);
}

#[test]
fn a_grader_gets_each_case() {
    let suite = "open OUnit2 let rec forever () = forever ()
        let () = run_test_tt_main (\"all\" >::: [
          \"loops\" >:: (fun _ -> Unix.kill (Unix.getppid ()) Sys.sigint; forever ());
          \"fails\" >:: (fun _ -> assert_equal ~printer:string_of_int 1 2);
          \"passes\" >:: ignore ])";
    let folder = project(&[("dune", "(test (name a) (libraries oUnit))"), ("a.ml", suite)]);
    let results = results(&folder, &[]);
    let cases = results[0]["cases"].as_array().expect("a list of cases");
    assert_eq!(verdicts(cases), ["interrupted", "failed", "passed"]);
    assert_eq!(cases[1]["name"], "all:1:fails");
    assert_says(results[0]["output"].as_str().expect("its output"), &["Ran: 3 tests", "FAILED"]);
}

#[test]
fn output_is_compared_with_an_expected_file() {
    let folder = project(&[
        ("dune", "(test (name a) (action (run %{test} word)))"),
        ("a.ml", "let () = print_endline \"first\"; print_endline Sys.argv.(1)"),
        ("a.expected", "first\r\nword\r\n"),
    ]);
    let passed = folder.run(&["-test"], "");
    assert_eq!((passed.output.as_str(), passed.status), ("", Some(0)));
    folder.write("a.expected", "first\nother\n");
    assert_says(
        &folder.run(&["-test"], "").errors,
        &["at line 2", "Expected: \"other\" Found: \"word\""],
    );
}

#[test]
fn the_alias_runtest_may_run_only_the_projects_own_programs() {
    let folder = project(&[
        (
            "dune",
            "(executable (name check))
             (alias (name runtest) (deps (:x check.exe)) (action (run %{x} old)))
             (rule (alias runtest) (action (with-stdin-from in.txt (run ./check.exe new))))
             (rule (alias runtest) (action (run touch ran)))
             (rule (alias runtest) (action (diff in.txt in.txt)))",
        ),
        ("check.ml", "let () = print_string (Sys.argv.(1) ^ In_channel.input_all stdin)"),
        ("in.txt", " input"),
    ]);
    let results = results(&folder, &[]);
    assert_eq!(verdicts(&results), ["passed", "passed", "not_run", "passed"]);
    assert_eq!([&results[0]["output"], &results[1]["output"]], ["old", "new input"]);
}

#[test]
fn only_the_tests_under_the_current_folder_run() {
    let folder = project(&[
        ("a/dune", "(test (name a))"),
        ("a/a.ml", "let () = print_string \"a\""),
        ("b/dune", "(test (name b))"),
        ("b/b.ml", "let () = print_string \"b\""),
    ]);
    assert_eq!(
        finish(folder.command().current_dir(folder.path("b")).arg("-test"), b"").output,
        "b"
    );
}

#[test]
fn a_plain_folder_has_its_tests_by_their_names() {
    let folder = Folder::with(&[("sum.ml", "let x = 1")]);
    assert_eq!(folder.run(&["-test"], "").status, Some(1));
    folder.write("sum_test.ml", "let () = print_int Sum.x");
    assert_eq!(folder.run(&["-test"], "").output, "1");
}
