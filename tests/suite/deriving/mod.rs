//! `[@@deriving]`.

use crate::run::{self, Folder};

fn answers(phrases: impl AsRef<str>) -> String {
    run::answers(format!("#require \"ppx_deriving.std\";;\n{}", phrases.as_ref()))
}

#[test]
fn nothing_is_derived_until_the_package_is_required() {
    assert_eq!(
        run::answers("type t = A of Buffer.t [@@deriving show];;"),
        "type t = A of Buffer.t\n"
    );
}

/// `shapes.txt` is what the program prints when it is built with ppx_deriving 5.2.
#[test]
fn derived_functions_do_what_those_of_ppx_deriving_do() {
    let folder = Folder::with(&[("shapes.ml", include_str!("shapes.ml"))]);
    let finished = folder.run(&["-require", "ppx_deriving.std", "-w", "+27+39", "shapes.ml"], "");
    assert_eq!((&*finished.errors, &*finished.output), ("", include_str!("shapes.txt")));
}

#[test]
fn the_prompt_shows_what_is_derived() {
    assert_eq!(
        answers(
            "module M = struct type t = A [@@deriving eq, other] end;;\ntype u = B of M.t [@@deriving eq];;"
        ),
        "module M : sig type t = A val equal : t -> t -> bool end\n\
         type u = B of M.t\nval equal_u : u -> u -> bool = <fun>\n"
    );
}

#[test]
fn errors_point_at_the_type() {
    for (phrase, place, message) in [
        ("type t = A of Buffer.t [@@deriving show]", "14-22", "Unbound value \"Buffer.pp\""),
        ("type t = { f : int -> int } [@@deriving eq]", "15-25", "can't be derived for a function"),
        ("type t [@@deriving ord]", "0-23", "can't be derived for an abstract"),
        ("type t = A of (int [@printer 1 + true]) [@@deriving show]", "33-37", "has type \"bool\""),
        ("type t = A [@@deriving map]", "23-26", "not supported"),
    ] {
        let answer = answers(format!("{phrase};;"));
        assert!(
            answer.starts_with(&format!("Line 1, characters {place}:\n1 | {phrase}")),
            "{answer}"
        );
        assert!(answer.contains(message), "{answer}");
    }
}

#[test]
fn no_hint_quotes_derived_code() {
    let phrase = "type t = A of (int [@printer Format.pp_print_string]) [@@deriving show]";
    let errors = Folder::with(&[])
        .run(&["-require", "ppx_deriving.show", "-explain-errors", "-e", phrase], "")
        .errors;
    assert!(errors.contains("has type \"int\"") && !errors.contains("ocaml.warning"), "{errors}");
}
