//! Packages that are loaded from installed sources.

use super::assert_says;
use crate::run::{Finished, Folder, QUIET, finish};

/// Packages as dune and others install them. Only the names of compiled files matter.
const PACKAGES: [(&str, &str); 14] = [
    (
        "words/META",
        "# a comment\nrequires = \"seq letters\"\narchive(byte) = \"words.cma\"\n\
         package \"loud\" (\n directory = \"loud\"\n requires = \"words\"\n archive(byte) = \"loud.cma\"\n)",
    ),
    ("words/words.ml", "module Count = Words__Count"),
    ("words/words.cmi", ""),
    ("words/words__Count.cmi", ""),
    ("words/count.ml", "let size unused = String.length Letters.all"),
    ("words/count.mli", "val size : unit -> int"),
    ("words/loud/loud.ml", "let size = 10 * Words.Count.size ()"),
    ("letters/META", "archive(byte) = \"letters.cma\""),
    ("letters/letters.ml", "let all = \"abc\""),
    ("native/META", "archive(byte) = \"native.cma\""),
    ("native/libnative_stubs.a", ""),
    ("above/META", "requires = \"native\""),
    ("closed/META", "archive(byte) = \"closed.cma\""),
    ("closed/closed.mli", "val x : int"),
];

fn installed_in(prefix: &str) -> Folder {
    let folder = Folder::with(&[]);
    PACKAGES.iter().for_each(|(name, contents)| folder.write(format!("{prefix}/{name}"), contents));
    folder
}

fn run(folder: &Folder, path: &str, arguments: &[&str], input: &str) -> Finished {
    finish(folder.command().env("OCAMLPATH", path).args(QUIET).args(arguments), input.as_bytes())
}

#[test]
fn a_package_is_found_by_ocamlpath_or_in_the_current_switch() {
    let phrases = "#require \"words.loud\";;\nLoud.size + Words.Count.size ();;\n";
    assert_eq!(run(&installed_in("lib"), "none:lib", &[], phrases).output.trim(), "- : int = 33");
    for switch in ["_opam/lib", ".opam/course/lib"] {
        let folder = installed_in(switch);
        folder.write(".opam/config", "opam-version: \"2.0\"\nswitch: \"course\"\n");
        assert_eq!(run(&folder, "", &[], phrases).output.trim(), "- : int = 33");
    }
}

#[test]
fn a_dune_file_can_name_one() {
    let folder = installed_in("_packages");
    folder.write("dune-project", "(lang dune 3.0)");
    folder.write("dune", "(executable (name main) (libraries words))");
    folder.write("main.ml", "let () = print_int (Words.Count.size ())");
    assert_eq!(run(&folder, "_packages", &["-exec", "./main.exe"], "").output, "3");
}

#[test]
fn one_that_cannot_be_loaded_says_why() {
    let folder = installed_in("lib");
    for (name, reason) in [
        ("above", "Library \"native\" has parts in C"),
        ("closed", "without its sources"),
        ("words.quiet", "Also found: above, closed, letters, native, words."),
    ] {
        assert_says(&run(&folder, "lib", &[], &format!("#require {name:?};;\n")).output, &[reason]);
    }
}
