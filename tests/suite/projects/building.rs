//! `-build` and `-exec` on projects that dune accepts.

use serde_json::{Value, json};

use super::{assert_builds, assert_says, build_errors, execute, project};
use crate::run::{Folder, finish};

const SHAPES: [(&str, &str); 6] = [
    ("lib/dune", "(library (name shapes) (public_name geometry.shapes))"),
    ("lib/circle.mli", "type t\nexception Negative\nval make : int -> t\nval area : t -> int"),
    (
        "lib/circle.ml",
        "type t = int\nexception Negative\nlet make r = if r < 0 then raise Negative else r\n\
         let area r = Constants.pi * r * r",
    ),
    ("lib/constants.ml", "let pi = 3"),
    ("bin/dune", "(executable (name main) (public_name area) (libraries geometry.shapes))"),
    (
        "bin/main.ml",
        "open Shapes\nlet () = print_int Circle.(area (make (int_of_string Sys.argv.(1))))",
    ),
];

#[test]
fn a_program_runs_by_its_path_or_public_name_from_any_folder() {
    let folder = project(&SHAPES);
    assert_builds(&folder);
    for name in ["bin/main.exe", "./bin/main.exe", "bin/main.bc", "area"] {
        assert_eq!(folder.run(&["-exec", name, "2"], "").output, "12");
    }
    let mut inside = folder.command();
    inside.current_dir(folder.path("bin")).args(["-exec", "./main.exe", "--", "3"]);
    assert_eq!(finish(&mut inside, b"").output, "27");
    let path = folder.path("");
    let named = ["-project", path.to_str().expect("a plain path"), "-exec", "bin/main.exe", "1"];
    assert_eq!(Folder::with(&[]).run(&named, "").output, "3");
    let missing = folder.run(&["-exec", "main.exe"], "");
    assert_eq!(missing.status, Some(1));
    assert_says(&missing.errors, &["no program \"main.exe\"", "It has bin/main.exe."]);
}

#[test]
fn a_program_ends_as_a_compiled_one_does() {
    let fatal = project(&SHAPES).run(&["-exec", "area", "-1"], "");
    assert_eq!(fatal.errors, "Fatal error: exception Shapes.Circle.Negative\n");
    assert_eq!(fatal.status, Some(2));
    let main = "exception E let () = at_exit (fun () -> print_string __MODULE__);
                if read_line () = \"exit\" then exit 7 else raise E";
    let folder = project(&[("dune", "(executable (name main))"), ("main.ml", main)]);
    let exited = folder.run(&["-exec", "./main.exe"], "exit\n");
    assert_eq!((exited.output.as_str(), exited.status), ("Dune__exe__Main", Some(7)));
    let raised = folder.run(&["-exec", "./main.exe"], "raise\n");
    assert_eq!(raised.output, "Dune__exe__Main");
    assert_eq!(raised.errors, "Fatal error: exception Dune__exe__Main.E\n");
}

#[test]
fn modules_start_in_the_order_of_linking_and_only_if_they_are_used() {
    let folder = project(&[
        ("lib/dune", "(library (name parts))"),
        ("lib/unused.ml", "let () = print_string \"unused \""),
        ("lib/typed.ml", "type t = int let () = print_string \"typed \""),
        ("lib/used.ml", "let x = print_string \"used \"; 1"),
        ("dune", "(executable (name main) (libraries parts))"),
        ("b.ml", "type t = int let () = print_string \"b \""),
        ("a.ml", "let x = print_string \"a \"; 1"),
        ("stray.ml", "let x = 1 + \"not part of any program\""),
        (
            "main.ml",
            "let () = print_string \"main \" let x : B.t = A.x
             let () = print_int (x + Parts.Used.x : Parts.Typed.t)",
        ),
    ]);
    assert_builds(&folder);
    assert_eq!(execute(&folder, "./main.exe"), "used a b main 2");
}

#[test]
fn a_library_shows_what_its_wrapping_lets_through() {
    let folder = project(&[
        ("bare/dune", "(library (name bare) (wrapped false))"),
        ("bare/list.ml", "include List let one = [1]"),
        ("own/dune", "(library (name own) (libraries bare))"),
        ("own/own.ml", "module Shown = Inner let two = Hidden.two"),
        ("own/inner.ml", "let size = List.length List.one"),
        ("own/hidden.ml", "let two = 2"),
        ("all/dune", "(library (name all))"),
        ("all/part.ml", "let four = 4"),
        ("dune", "(executable (name main) (libraries own all) (flags :standard -open Own))"),
        (
            "main.ml",
            "module F (X : sig module Part : sig val four : int end end) = X.Part module P = F (All)
             let () = print_int (Shown.size + two + List.hd List.one + P.four)",
        ),
    ]);
    assert_eq!(execute(&folder, "./main.exe"), "8");
    folder.write("main.ml", "let () = print_int Own.Hidden.two");
    assert_says(&build_errors(&folder), &["Unbound module \"Own.Hidden\""]);
}

#[test]
fn subfolders_are_flattened_or_nested() {
    let files = [
        ("top.ml", "let x = 1"),
        ("deep/inner.ml", "let y = Top.x + Other.z"),
        ("deep/other.ml", "let z = 2"),
    ];
    for (mode, name) in [("unqualified", "Inner.y"), ("qualified", "Deep.Inner.y")] {
        let folder = project(&files);
        folder.write("dune", format!("(include_subdirs {mode}) (executable (name main))"));
        folder.write("main.ml", format!("let () = print_int {name}"));
        assert_eq!(execute(&folder, "./main.exe"), "3");
    }
}

#[test]
fn stanzas_share_a_folder_by_their_modules() {
    let folder = project(&[
        (
            "dune",
            "(include more.inc) (library (name core) (modules :standard \\ one two)
               (modules_without_implementation ast)) (dirs :standard \\ old*)
             (subdir a/b (executable (name deep)))",
        ),
        ("more.inc", "(executables (names one two) (modules One two) (libraries core))"),
        ("ast.mli", "type t = Leaf of int module Sub : sig type u = t end"),
        ("eval.ml", "module S = Ast.Sub let run (Ast.Leaf n : S.u) = n"),
        ("one.ml", "let () = print_int Core.(Eval.run (Leaf 1))"),
        ("two.ml", "let () = print_int 2"),
        ("a/b/deep.ml", "let () = print_int 3"),
        ("older/dune", "(not read"),
        ("_build/dune", "(not read"),
    ]);
    assert_builds(&folder);
    assert_eq!(
        ["one.exe", "two.exe", "a/b/deep.exe"].map(|it| execute(&folder, it)),
        ["1", "2", "3"]
    );
}

#[test]
fn lexers_and_parsers_are_modules_with_or_without_dune() {
    let files = [
        (
            "lexer.mll",
            "rule token = parse ['0'-'9']+ as n { Parser.INT (int_of_string n) }
             | '+' { Parser.PLUS } | eof { Parser.EOF }",
        ),
        (
            "parser.mly",
            "%token <int> INT\n%token PLUS EOF\n%start sum\n%type <int> sum\n%%
             sum: INT EOF { $1 } | INT PLUS sum { $1 + $3 };",
        ),
        ("main.ml", "let () = print_int (Parser.sum Lexer.token (Lexing.from_string \"1+20\"))"),
    ];
    assert_eq!(execute(&Folder::with(&files), "main.ml"), "21");
    for parser in ["(ocamlyacc parser)", "(menhir (modules parser))"] {
        let folder = project(&files);
        folder.write("dune", format!("(ocamllex lexer) {parser} (executable (name main))"));
        assert_builds(&folder);
        assert_eq!(execute(&folder, "./main.exe"), "21");
        folder.write("lexer.mll", "rule token = parse\n eof { Parser.END }");
        assert_says(&build_errors(&folder), &["File \"lexer.mll\", line 2", "Parser.END"]);
    }
}

#[test]
fn rules_copy_and_write_text_and_nothing_reaches_the_project() {
    let folder = project(&[
        (
            "dune",
            "(copy_files shared/*.{ml,mli})
             (rule (write-file a.ml \"let x = \\\"%{read:version}\\\"\"))
             (rule (targets b.ml) (deps (:from b.txt))
               (action (with-stdout-to %{targets} (progn (echo \"let y = \") (cat %{from})))))
             (rule (copy c.txt c.ml))
             (executable (name main))",
        ),
        ("version", "1.0"),
        ("b.txt", "\"b\""),
        ("c.txt", "let z = \"c\""),
        ("shared/d.ml", "let w = \"d\""),
        ("main.ml", "let () = print_string (A.x ^ B.y ^ C.z ^ D.w)"),
    ]);
    assert_builds(&folder);
    assert_eq!(execute(&folder, "./main.exe"), "1.0bcd");
    assert_eq!(std::fs::read_dir(folder.path("")).expect("the project").count(), 7);
}

#[test]
fn a_rule_that_runs_a_program_is_named_and_fails_only_what_needs_it() {
    let rule = "(rule (with-stdout-to made.ml (run touch ran)))\n(executable (name main))";
    let folder = project(&[("dune", rule), ("main.ml", "let () = print_int 1")]);
    let built = folder.run(&["-build"], "");
    assert_eq!(built.status, Some(0));
    assert_says(&built.errors, &["File \"dune\", line 1", "This rule runs \"touch\""]);
    folder.write("main.ml", "let () = print_int Made.x");
    assert_says(&build_errors(&folder), &["\"made.ml\" cannot be made"]);
    assert!(!folder.path("ran").exists());
}

#[test]
fn warnings_follow_the_profile_and_the_flags() {
    let folder = project(&[("lib/dune", "(library (name a))"), ("lib/a.ml", "let f x = 1")]);
    assert_says(&build_errors(&folder), &["Error (warning 27 [unused-var-strict])"]);
    folder.write("dune", "(env (release (flags -w +a)) (dev (flags (:standard -warn-error -A))))");
    let warned = folder.run(&["-build"], "");
    assert!(warned.errors.contains("Warning 27") && warned.status == Some(0), "{warned:#?}");
    folder.write("lib/dune", "(library (name a) (flags :standard -w -27))");
    assert_builds(&folder);
    folder.write("dune", "");
    folder.write("lib/dune", "(library (name a))");
    folder.write("dune-workspace", "(lang dune 3.7) (profile release)");
    assert_builds(&folder);
}

#[test]
fn a_library_that_templates_list_is_missed_only_where_it_is_used() {
    let folder = project(&[("dune", "(executable (name main) (libraries base))"), ("main.ml", "")]);
    let built = folder.run(&["-build"], "");
    assert_says(&built.errors, &["Alert", "Library \"base\" is not available"]);
    assert_eq!(built.status, Some(0));
    folder.write("main.ml", "open Base");
    assert_says(&build_errors(&folder), &["Unbound module \"Base\""]);
}

#[test]
fn a_message_names_a_sibling_as_the_file_does() {
    let folder = project(&SHAPES);
    folder.write("lib/ring.ml", "let x : Circle.t = 1");
    assert_says(&build_errors(&folder), &["expected of type \"Circle.t\""]);
}

#[test]
fn files_may_be_saved_in_any_way() {
    let folder = Folder::with(&[
        ("my work/dune-project", "\u{feff}(lang dune 3.0)\r\n"),
        ("my work/the lib/dune", "\u{feff}; é\r(library\r\n (name a))\r\n"),
        ("my work/the lib/a.ml", "\u{feff}let x =\r\n 4\r\n"),
        ("my work/main.ml", "let () = print_int A.x\r\n"),
    ]);
    let dune = "\u{feff}(executable (name main) (libraries a))\r\n".encode_utf16();
    folder.write("my work/dune", dune.flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!(folder.run(&["-project", "my work", "-exec", "main.exe"], "").output, "4");
}

#[test]
fn a_grader_gets_json() {
    let folder = project(&[("lib/dune", "(library (name a))"), ("lib/a.ml", "let x : int = ()")]);
    let finished = folder.run(&["-build", "-json"], "");
    let verdict: Value = serde_json::from_str(&finished.output).expect("JSON");
    assert_eq!(
        (&verdict["ok"], &verdict["warnings"], finished.status),
        (&json!(false), &json!([]), Some(1))
    );
    let error = &verdict["errors"][0];
    assert_eq!((&error["file"], &error["span"]), (&json!("lib/a.ml"), &json!([1, 14, 1, 16])));
}

#[test]
fn what_no_interface_shows_must_be_used() {
    let folder = project(&[
        ("dune", "(executable (name main))"),
        ("part.mli", "val shown : int"),
        ("part.ml", "let hidden = 1 let shown = 2"),
        ("main.ml", "let idle = 1 let () = print_int Part.shown"),
    ]);
    assert_says(&build_errors(&folder), &["unused value hidden", "unused value idle"]);
    // Before dune 3, a main module exported all that it defined.
    folder.write("dune-project", "(lang dune 2.9)");
    assert!(!build_errors(&folder).contains("idle"));
}
