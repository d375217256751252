//! What no phrase can name any more is freed, and all that one can is kept.

use crate::run::{Folder, QUIET};

/// An array of 8 MB. Two fit in the heap of [`answers`], and three don't.
const BIG: &str = "Array.make 1_000_000 0";

fn answers(file: &str, phrases: &str) -> String {
    let folder = Folder::with(&[("a.ml", file)]);
    folder.run(&[&QUIET[..], &["-heap-limit", "20M"]].concat(), phrases).output
}

#[test]
fn a_file_can_be_used_again_and_again() {
    for file in [
        format!("module M = struct let a = {BIG} end"),
        format!("module M = struct exception E let a = {BIG} end open M module N = M"),
        format!("module M : sig val f : int -> int end = struct let a = {BIG} let f i = a.(i) end"),
        format!("include struct let a = {BIG} let a = 0 end"),
        format!("module F () = struct let a = {BIG} end module M = F ()"),
        format!("module _ = struct let a = {BIG} end"),
        format!("let a = {BIG} module A = struct let a = a end let a = 0"),
    ] {
        let output = answers(&file, &"#use \"a.ml\";;\n".repeat(16));
        assert!(!output.contains("memory") && !output.contains("Error"), "{file}: {output}");
    }
}

#[test]
fn a_phrase_that_fails_keeps_nothing() {
    let output = answers("", &format!("let a = {BIG} let () = raise Exit;;\n").repeat(16));
    assert_eq!(output.trim_end(), ["Exception: Stdlib.Exit."; 16].join("\n"));
}

#[test]
fn a_value_that_nearly_fills_the_heap_can_be_made_again_once_it_is_shadowed() {
    let huge = "Array.make 2_000_000 0";
    for round in [
        format!("let a = {huge};; let b = 1;; let b = 2;; let a = 0;;"),
        format!("let a = {huge};; let f i = a.(i);; let a = 0;; f 1;; let f = 0;;"),
        format!("let f = let a = {huge} in fun i -> a.(i);; f 1;; let f = 0;;"),
        format!("{huge};;"),
    ] {
        let output = answers("", &format!("{round}\n").repeat(4));
        assert!(!output.contains("memory"), "{round}: {output}");
    }
}

#[test]
fn what_can_still_be_named_is_kept() {
    let phrases = format!(
        "module M = struct let a = [|1|] exception E of int end;; module Alias = M;; open M;;
         module O = struct let b = [|2|] end;; open O;; let hidden = [|3|];;
         module F () = struct let c = hidden.(0) end;;
         type t = ..;; type t += C;; exception C;;
         module M = struct end;; module O = struct end;; let hidden = 0;;
         {}
         let module G = F () in (Alias.a, a, b, G.c, (C : t) = C, try raise (E 4) with E n -> n);;",
        format!("let big = {BIG};;\n").repeat(6)
    );
    let output = answers("", &phrases);
    assert!(output.trim_end().ends_with("([|1|], [|1|], [|2|], 3, true, 4)"), "{output}");
}
