//! Each mistake in a project gets an error with its file and line.

use super::{assert_says, build_errors, project};
use crate::run::Folder;
use fastrand::Rng;

#[test]
fn a_malformed_dune_file() {
    for (dune, line, message) in [
        ("\n(library (name a)", 2, "This parenthesis is never closed"),
        ("(library (name a)))", 1, "This parenthesis closes nothing"),
        ("(library (name \"a))", 1, "This string is never closed"),
        ("(libary (name a))", 1, "Unknown stanza \"libary\". Hint: Did you mean \"library\"?"),
        ("(library (name a)\n (librarys b))", 2, "Unknown field \"librarys\""),
        ("(library (name a) (name b))", 1, "\"name\" is given twice"),
        ("(executable)", 1, "\"name\" is missing"),
        ("library", 1, "Expected a stanza"),
        ("(library (name my-lib))", 1, "not a valid name"),
        ("(library (name a)\n (modules a b))", 2, "Module \"B\" doesn't exist"),
        ("(executable (name main))", 1, "Module \"Main\" doesn't exist"),
        ("(library (name a) (flags -w))", 1, "\"-w\" lacks"),
        ("(library (name a) (flags %{what}))", 1, "Unknown variable \"what\""),
        ("(library (name a)\n (libraries ounit3))", 2, "Library \"ounit3\" not found"),
        ("(library (name a) (preprocess (pps lwt_ppx)))", 1, "\"lwt_ppx\" is not supported"),
        ("(library (name a) (foreign_stubs (language c)))", 1, "Parts in C are not supported"),
        ("(library (name a))\n(library (name a))", 2, "Library \"a\" is defined twice"),
        ("(library (name a))\n(executable (name a))", 1, "\"A\" is used in several stanzas"),
        ("(rule (write-file a.ml \"\"))", 1, "This makes \"a.ml\""),
        ("(rule (copy x y)) (rule (copy y x))", 1, "is made from itself"),
        ("(include dune)", 1, "is made from itself"),
        ("(library (name b))\n(ocamllex lexer)", 2, "There is no file \"lexer.mll\""),
        (&"(".repeat(100_000), 1, "nested too deeply"),
    ] {
        let errors = build_errors(&project(&[("dune", dune), ("a.ml", "")]));
        assert_says(&errors, &[&format!("File \"dune\", line {line},"), message]);
    }
    let unversioned = Folder::with(&[("dune-project", "(name a)")]);
    assert_says(&build_errors(&unversioned), &["File \"dune-project\", line 1", "(lang dune 3.0)"]);
}

#[test]
fn mistakes_among_modules() {
    type Case<'a> = (&'a [(&'a str, &'a str)], &'a [&'a str]);
    let cases: [Case; 8] = [
        (
            &[("a.ml", "let x = B.y"), ("b.ml", "let y = C.z"), ("c.ml", "\nlet z = A.x")],
            &["File \"c.ml\", line 2", "cycle between modules: \"A\" -> \"B\" -> \"C\" -> \"A\""],
        ),
        (&[("a.ml", "let x = 1 let y = A.x")], &["File \"a.ml\", line 1", "cannot name itself"]),
        (
            &[("a.ml", ""), ("sub/a.ml", "")],
            &["File \"dune\", line 1", "two modules \"A\": \"a.ml\" and \"sub/a.ml\""],
        ),
        (&[("a.mli", "val x : int")], &["File \"dune\", line 1", "no implementation"]),
        (
            &[("a.mli", "val x : int"), ("a.ml", "let x = ()")],
            &["The implementation \"a.ml\" does not match the interface \"a.mli\""],
        ),
        (&[("a.ml", "let r = ref []")], &["File \"a.ml\", line 1", "non-generalizable"]),
        (
            &[("a.ml", "let r = Str.regexp")],
            &["Unbound module \"Str\"", "Add \"str\" to \"libraries\""],
        ),
        (&[("a.ml", "\0\u{1}\u{2}")], &["Cannot read \"a.ml\": it is a binary file"]),
    ];
    for (files, parts) in cases {
        let folder = project(files);
        folder.write("dune", "(include_subdirs unqualified) (library (name all))");
        let errors = build_errors(&folder);
        assert_says(&errors, parts);
        assert_eq!(errors.matches("Error").count(), 1, "{errors}");
    }
}

#[test]
fn libraries_in_a_cycle() {
    let folder = project(&[
        ("a/dune", "(library (name a) (libraries b))"),
        ("b/dune", "(library (name b)\n (libraries a))"),
    ]);
    assert_says(&build_errors(&folder), &["File \"b/dune\", line 2", "\"a\" -> \"b\" -> \"a\""]);
}

#[test]
fn each_independent_error_is_reported_once() {
    let folder = project(&[
        ("dune", "(library (name all))"),
        ("a.mli", "val x : int"),
        ("a.ml", "let x = one"),
        ("b.ml", "let y = A.x + two"),
        ("c.ml", "let z = B.y + follows"),
        ("d.ml", "let w = ("),
    ]);
    let errors = build_errors(&folder);
    assert_says(&errors, &["value \"one\"", "value \"two\"", "Syntax error"]);
    assert_eq!(errors.matches("Error").count(), 3, "{errors}");
}

#[test]
fn a_folder_that_is_no_project() {
    let folder = Folder::with(&[]);
    assert_says(&build_errors(&folder), &["There is no dune project here"]);
    assert_says(
        &folder.run(&["-project", "nowhere"], "").errors,
        &["Cannot open the project nowhere"],
    );
}

#[test]
fn no_mutant_of_a_dune_file_crashes() {
    let dune = "(env (_ (flags (:standard -w +a \\ -g)) (env-vars (A b)))) (dirs * \\ x) (subdir s (copy_files ../*.ml))
        (rule (target t.ml) (deps (:d a.ml) (glob_files *.{ml,x})) (action (with-stdout-to %{target} (cat %{d}))))
        (library (name l) (modules a t) (enabled_if (= %{profile} dev)))
        (test (name m) (modules m) (libraries l) (action (run %{test} \"\\x41\\\n b\" \"\\| c\n)))";
    let folder = project(&[("a.ml", ""), ("m.ml", "")]);
    let mut random = Rng::with_seed(1);
    for _ in 0..60 {
        let mut mutant = dune.as_bytes().to_vec();
        let (from, to) = (random.usize(..mutant.len()), random.usize(..mutant.len()));
        match random.usize(..3) {
            0 => mutant.truncate(from),
            1 => mutant.swap(from, to),
            _ => drop(mutant.drain(from..(from + to % 9).min(dune.len()))),
        }
        folder.write("dune", &mutant);
        let finished = folder.run(&["-test"], "");
        let is_clean =
            matches!(finished.status, Some(0 | 1)) && !finished.errors.contains("panicked");
        assert!(is_clean, "{}\n{finished:#?}", mutant.escape_ascii());
    }
}
