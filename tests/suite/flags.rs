//! The flags and start-up files of `ocaml` and utop. The expected texts are those of OCaml 5.3.

use crate::run::{Folder, QUIET, finish};

/// All that `ocaml -help` and `utop -help` list and that takes no argument.
const SWITCHES: &str = "-absname -no-absname -labels -alias-deps -no-alias-deps -app-funct \
    -no-app-funct -noassert -noinit -nolabels -prompt -noprompt -nopromptcont -nostdlib -nocwd \
    -nopervasives -principal -no-principal -rectypes -no-rectypes -safe-string -safer-matching \
    -short-paths -no-short-paths -stdin -strict-sequence -no-strict-sequence -strict-formats \
    -no-strict-formats -unboxed-types -no-unboxed-types -unsafe -unsafe-string -version --version \
    -no-version -vnum -warn-help -dno-unique-ids -dunique-ids -dno-locations -dlocations -dsource \
    -dparsetree -dtypedtree -dshape -drawlambda -dlambda -dinstr -help --help -emacs -no-autoload \
    -hide-reserved -show-reserved -implicit-bindings -no-implicit-bindings";

fn answers(flags: &[&str], phrases: &str) -> String {
    let folder = Folder::with(&[("wrong.ml", "x")]);
    let finished = folder.run(&[&QUIET, flags].concat(), format!("{phrases}\n"));
    assert_eq!((finished.errors.as_str(), finished.status), ("", Some(0)));
    finished.output.trim_end().into()
}

#[test]
fn every_flag_is_taken_or_refused_by_name() {
    let folder = Folder::with(&[("none", "")]);
    let others = "-alert +all,-I .,-H .,-init none,-open List,-ppx cat,-keywords 5.3,-w +a,\
                  -warn-error -a,- none,-color never,-error-style short,-args none,-args0 none,-e 1";
    for flag in SWITCHES.split(' ').chain(others.split(',')) {
        let words = Vec::from_iter(flag.split(' '));
        let finished = folder.run(&words, "");
        let refusal = format!("mutop: option '{}' is not supported: ", words[0]);
        let is_refused = finished.status == Some(2) && finished.errors.starts_with(&refusal);
        assert!(finished.status == Some(0) || is_refused, "{flag}: {finished:?}");
    }
}

#[test]
fn modules_are_opened_in_order() {
    assert_eq!(
        answers(&["-open", "Array", "-open", "List"], "length;;"),
        "- : 'a list -> int = <fun>"
    );
    assert_eq!(answers(&["-open", "Float.Array"], "length;;"), "- : Float.Array.t -> int = <fun>");
    let folder = Folder::with(&[]);
    assert_eq!(folder.run(&["-open", "List", "-e", "print_int (length [1])"], "").output, "1");
    let missing = folder.run(&["-open", "Foo"], "1;;\n");
    let error = "File \"command line\", line 1:\nError: Unbound module \"Foo\"\n";
    assert_eq!((&*missing.output, &*missing.errors, missing.status), ("", error, Some(2)));
    assert_eq!(folder.run(&["-open", "List let x = 1"], "").status, Some(2));
}

#[test]
fn a_strict_sequence_needs_unit() {
    let strict = |phrase| answers(&["-strict-sequence"], phrase);
    assert_eq!(strict("fun f -> f (); 1;;"), "- : (unit -> unit) -> int = <fun>");
    for (phrase, place) in [
        ("1; 2;;", "the left-hand side of a sequence"),
        ("while false do 1 done;;", "the body of a while-loop"),
        ("for _ = 1 to 0 do 1 done;;", "the body of a for-loop"),
    ] {
        assert!(strict(phrase).ends_with(&format!("\"unit\"\n       because it is in {place}")));
    }
    let undone = answers(&["-strict-sequence", "-no-strict-sequence"], "fun f -> f (); 1;;");
    assert_eq!(undone, "- : (unit -> 'a) -> int = <fun>");
}

#[test]
fn only_assert_false_survives_noassert() {
    assert_eq!(
        answers(&["-noassert"], "assert (print_string \"a\"; false);;\nassert false;;"),
        "- : unit = ()\nException: Assert_failure (\"//toplevel//\", 1, 0)."
    );
}

#[test]
fn paths_and_reserved_names_are_printed_as_asked() {
    assert_eq!(answers(&["-short-paths"], "(\"a\" : String.t);;"), "- : string = \"a\"");
    assert_eq!(answers(&["-hide-reserved"], "let _a = 1;;"), "");
    let input = "input:\ndata:let _a : String.t = \"a\";;\nend:\n";
    let flags = ["-emacs", "-no-short-paths", "-show-reserved"];
    assert!(Folder::with(&[]).run(&flags, input).output.contains("val _a : String.t = \"a\""));
}

#[test]
fn a_short_error_quotes_no_source() {
    let short = "Line 1, characters 0-1:\nError: Unbound value \"x\"";
    assert_eq!(answers(&["-error-style", "short"], "x;;"), short);
    let folder = Folder::with(&[]);
    let inheriting = |flags: &[&str]| {
        finish(folder.command().args(QUIET).args(flags).env("OCAML_ERROR_STYLE", "short"), b"x;;\n")
    };
    assert_eq!(inheriting(&[]).output.trim_end(), short);
    assert!(inheriting(&["-error-style", "contextual"]).output.contains("1 | x;;"));
}

#[test]
fn files_are_found_and_named_as_asked() {
    assert!(answers(&["-absname"], "#use \"wrong.ml\";;").starts_with("File \"/"));
    assert_eq!(answers(&["-nocwd"], "#use \"wrong.ml\";;"), "Cannot find file wrong.ml.");
    assert_eq!(answers(&[], "#cd \"/\";;\n#pwd;;"), "/");
}

#[test]
fn an_alert_can_be_silenced_or_made_an_error() {
    let phrase = "module type S = sig type t = A end with type t = private t;;";
    let phrase = format!("type t = A;;\n{phrase}");
    assert!(answers(&[], &phrase).contains("Alert deprecated"));
    assert!(!answers(&["-alert", "-deprecated"], &phrase).contains("lert"));
    assert!(answers(&["-alert", "++all"], &phrase).contains("Error (alert deprecated)"));
}

#[test]
fn arguments_come_from_files() {
    let folder = Folder::with(&[
        ("lines", "-open\r\nList\r\n-args0\r\nzeros\r\n"),
        ("zeros", "-open\0Fun\0"),
        ("endless", "-args\nendless"),
    ]);
    assert_eq!(folder.run(&["-args", "lines", "-e", "print_int (id length [1])"], "").output, "1");
    for file in ["endless", "missing"] {
        let finished = folder.run(&["-args", file], "");
        assert!(finished.errors.contains(file) && finished.status == Some(2), "{finished:?}");
    }
}

#[test]
fn the_warnings_are_listed() {
    let list = Folder::with(&[]).run(&["-warn-help"], "").output;
    assert!(list.contains("\n  8 [partial-match] ") && list.contains("\n  U warnings 11, 12.\n"));
}

#[test]
fn start_up_files_are_found_as_utop_and_ocaml_find_them() {
    let chosen = |files: &[&str], folder: &str| {
        let home = Folder::with(&[("work/empty", "")]);
        files.iter().for_each(|file| home.write(file, format!("print_endline \"<{file}>\";;")));
        ["-emacs", "-no-version"].map(|flag| {
            let mut command = home.command();
            command
                .arg(flag)
                .current_dir(home.path(folder))
                .env("XDG_CONFIG_DIRS", home.path("etc"));
            finish(&mut command, b"").output.split(['<', '>']).nth(1).unwrap_or_default().to_owned()
        })
    };
    let (utop, ocaml, home) = (".config/utop/init.ml", ".config/ocaml/init.ml", ".ocamlinit");
    assert_eq!(chosen(&[utop, ocaml, home], "work"), [utop, ocaml]);
    assert_eq!(chosen(&[utop, ocaml, home], "."), [utop, home]);
    assert_eq!(chosen(&[utop, ocaml, "work/.ocamlinit"], "work"), ["work/.ocamlinit"; 2]);
    assert_eq!(chosen(&["etc/ocaml/init.ml", home], "work"), [home, "etc/ocaml/init.ml"]);
    assert_eq!(chosen(&[utop], "work"), [utop; 2]);
}
