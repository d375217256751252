//! A project at the prompt, `#reload`, and `#require` with its kin.

use super::{answers_in, assert_says, project};
use crate::run::{Folder, QUIET, answers};

const CALC: [(&str, &str); 3] = [
    ("src/dune", "(library (name calc))"),
    ("src/ast.ml", "(** Terms. No more. *)\n\ntype t = Int of int | Neg of t\nexception Bad of t"),
    (
        "src/eval.ml",
        "(** The value of a term. *)\nlet rec eval = function Ast.Int n -> n | Neg t -> - eval t\nlet base = 10",
    ),
];

/// A phrase that gives a file new contents.
fn saving(file: &str, contents: &str) -> String {
    format!(
        "let () = Out_channel.with_open_bin {file:?} (fun it -> output_string it {contents:?});;\n"
    )
}

#[test]
fn the_libraries_are_in_scope() {
    let phrases = "Calc.Ast.(Neg (Int 1));;\nraise Calc.Ast.(Bad (Int 2));;\n#doc Calc.Eval.eval;;\n#doc Calc.Ast;;";
    assert_eq!(
        answers_in(&project(&CALC), phrases),
        "- : Calc.Ast.t = Calc.Ast.Neg (Calc.Ast.Int 1)\nException: Calc.Ast.Bad (Calc.Ast.Int 2).\n\
         val eval : Calc.Ast.t -> int\nThe value of a term.\nmodule Ast\nTerms."
    );
}

#[test]
fn one_broken_library_stops_no_other() {
    let folder = project(&CALC);
    for (name, code) in [
        ("ill", "let x = 1 + ()"),
        ("raising", "let () = raise Exit"),
        ("leaving", "let () = exit 1"),
        ("warned", "let f x = 1"),
    ] {
        folder.write(format!("{name}/dune"), format!("(library (name {name}))"));
        folder.write(format!("{name}/{name}.ml"), code);
    }
    folder.write("malformed/dune", "(library");
    let output = answers_in(&folder, "Calc.Eval.base + Warned.f ();;\nIll.x;;");
    assert_says(
        &output,
        &[
            "ill/ill.ml",
            "Stdlib.Exit",
            "malformed/dune",
            "Warning 27",
            "- : int = 11",
            "\"Ill\" could not be built",
        ],
    );
}

#[test]
fn reloading_follows_opens_and_aliases_and_keeps_what_was_defined() {
    let phrases = [
        "open Calc;; open Eval;; module E = Calc.Eval;; let eval = \"mine\";; let old = base;;\n",
        &saving("src/eval.ml", "let eval = 0 let base = Extra.twenty let fresh = 1"),
        &saving("src/extra.ml", "let twenty = 20"),
        "#reload;;\n(base, E.base, Eval.base, Calc.Extra.twenty, fresh, old, eval);;\n",
        &saving("src/eval.ml", "let base = oops"),
        "#reload;;\n[base; Calc.Eval.base];;\n",
        &saving("src/eval.ml", "let base = 30"),
        "#reload;;\n[base; E.base];;",
    ];
    let output = answers_in(&project(&CALC), &phrases.concat());
    assert_says(
        &output,
        &["(20, 20, 20, 20, 1, 10, \"mine\")", "value \"oops\"", "[20; 20]", "[30; 30]"],
    );
}

#[test]
fn a_start_up_file_that_failed_runs_once_the_library_builds() {
    let folder =
        project(&[("dune", "(library (name a))"), ("a.ml", "let x ="), (".ocamlinit", "open A")]);
    let phrases = saving("a.ml", "let x = 5") + "#reload;;\nx;;\n";
    assert_says(
        &folder.run(&["-project", "."], phrases).output,
        &["could not be built", "- : int = 5"],
    );
}

#[test]
fn reloading_leaves_an_unchanged_library_as_it_is() {
    let folder = project(&CALC);
    folder.write("other/dune", "(library (name other) (libraries calc))");
    folder.write("other/other.ml", "let term = Calc.Ast.Int 1");
    let edit = saving("other/other.ml", "let term = Calc.Ast.Int 2");
    let output = answers_in(
        &folder,
        &format!("let one = Other.term;;\n{edit}#reload;;\none < Other.term;;"),
    );
    assert!(output.ends_with("- : bool = true"), "{output}");
}

#[test]
fn what_a_reload_has_replaced_is_freed() {
    let folder = project(&[("dune", "(library (name big))"), ("big.ml", "")]);
    let round = |n| {
        saving("big.ml", &format!("let a = Array.make 1_000_000 {n}")) + "#reload;;\nBig.a.(0);;\n"
    };
    let arguments = [&QUIET[..], &["-heap-limit", "20M", "-project", "."]].concat();
    let output = folder.run(&arguments, (0..8).map(round).collect::<String>()).output;
    assert!(!output.contains("memory") && output.contains("int = 7"), "{output}");
}

#[test]
fn a_file_that_is_used_or_checked_sees_its_siblings() {
    let folder = project(&CALC);
    let edit = saving("src/ast.ml", "type t = Int of int | Neg of t let one = Int 1");
    let phrases = format!(
        "#use \"src/eval.ml\";;\neval (Calc.Ast.Int 4);;\n{edit}#use \"src/eval.ml\";;\neval Ast.one;;"
    );
    assert_says(&answers_in(&folder, &phrases), &["- : int = 4", "- : int = 1"]);
    let checked = folder.run(&["-project", ".", "-check", "src/eval.ml"], "");
    assert_says(&checked.output, &["val eval : Calc.Ast.t -> int"]);
}

#[test]
fn in_a_plain_folder_a_module_runs_when_it_is_first_needed() {
    let folder = Folder::with(&[
        ("a.ml", "let x = print_string \"a \"; B.y + 1"),
        ("b.ml", "let y = 1"),
        ("main.ml", "let () = print_string \"main\""),
        ("wrong.ml", "let x = 1 + ()"),
        ("scripts/s.ml", "let () = print_int A.x"),
    ]);
    assert_eq!(answers_in(&folder, "A.x;;\nA.x;;"), "a - : int = 2\n- : int = 2");
    assert_says(&answers_in(&folder, "Wrong.x;;"), &["File \"wrong.ml\", line 1"]);
    assert_eq!(folder.run(&["-project", ".", "scripts/s.ml"], "").output, "a 2");
    assert_eq!(folder.run(&["-build"], "").status, Some(1));
}

#[test]
fn a_pipe_has_no_project_unless_it_asks() {
    let folder = project(&CALC);
    assert_says(&folder.answers("Calc.Eval.base;;"), &["Unbound module \"Calc\""]);
    assert_eq!(folder.answers("#use_output \"dune top\";;\nCalc.Eval.base;;"), "- : int = 10\n");
}

#[test]
fn a_package_can_be_asked_for_in_each_usual_way() {
    let phrase = "Str.(split (regexp \",\")) \"a,b\";;";
    let answer = "- : string list = [\"a\"; \"b\"]\n";
    for first in [
        "#use \"topfind\";;\n#require \"str, unix\";;",
        "#directory \"+str\";;\n#load \"str.cma\";;",
    ] {
        assert_eq!(answers(format!("{first}\n{phrase}")), answer);
    }
    for flags in [&["-require", "str"][..], &["-I", "+str", "str.cma"]] {
        let finished = Folder::with(&[]).run(&[&QUIET[..], flags].concat(), format!("{phrase}\n"));
        assert_eq!(finished.output.trim_end(), answer.trim_end());
    }
    let refused = answers("#require \"lwt\";;\n1;;");
    assert_says(
        &refused,
        &["Library \"lwt\" not found", "str, unix, ounit2, qcheck", "- : int = 1"],
    );
    assert_says(&answers("open OUnit2;;"), &["Unbound module \"OUnit2\"", "#require \"ounit2\";;"]);
    assert_eq!(Folder::with(&[]).run(&["-require", "lwt"], "").status, Some(2));
}
