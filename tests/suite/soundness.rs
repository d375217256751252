//! Random runs that mix all that applies a value outside the checker's sight (printers, `#trace`
//! and `external`) with weak variables and with phrases that fail. `RUNS=1000` makes more.
//!
//! The phrases take values apart at the types that they were given, and so a value of another type
//! is a crash or a wrong number.

use fastrand::Rng;

use crate::run::{Folder, QUIET};

const PRELUDE: &str = r#"
type 'a box = Box of 'a;;
let id x = x;;
let first x _ = x;;
let rec last = function [x] -> x | _ :: rest -> last rest | [] -> raise Not_found;;
module Pick (X : sig type t end) = struct let pick (x : X.t) = [x] end;;
let later = ref ignore;;
let check ok = if not ok then prerr_endline "wrong answer";;
"#;

/// A type, a value of it, and a function that reads all of such a value and gives 3 for this one.
const SAMPLES: [[&str; 3]; 7] = [
    ["int", "3", "(fun n -> n + 0)"],
    ["string", "\"abc\"", "String.length"],
    ["float", "3.5", "int_of_float"],
    ["int list", "[1; 2; 3]", "List.length"],
    ["string box", "(Box \"abc\")", "(fun (Box s) -> String.length s)"],
    ["(int -> int)", "succ", "(fun f -> f 2)"],
    ["(float * string)", "(1., \"ab\")", "(fun (x, s) -> truncate x + String.length s)"],
];

/// `$T`, `$V` and `$R` are the parts of one sample, `$W` is another value, and `$N` a digit.
const PHRASES: [&str; 33] = [
    "let cell$N = ref []",
    "cell$N := [$V]",
    "cell$N := [$V]; failwith \"after the store\"",
    "cell$N := [$V]; 1 + true",
    "List.map $R !cell$N",
    "(cell$N, ref [$V])",
    "let pp$N f x = cell$N := x :: !cell$N; Format.fprintf f \"p\"",
    "let pp$N f x = Format.fprintf f \"%d\" ($R x)",
    "let pp$N f (a, b) = a := !b; Format.fprintf f \"copied\"",
    "let pp$N f x = cell$N := [f]; ignore ($R x)",
    "let pp$N f x = ignore [f; x]; Format.fprintf f \"same\"",
    "let pp$N (_ : Format.formatter -> $T -> unit) f (Box x) = Format.fprintf f \"%d\" ($R x)",
    "let pp$N inner f (Box x) = cell$N := [x]; (inner f x : unit)",
    "let pp$N inner (f : Format.formatter) (Box x) = !later (); later := (fun () -> inner f x)",
    "let pp$N f (x : $T) = failwith \"in a printer\" [@@ocaml.toplevel_printer]",
    "#install_printer pp$N",
    "#install_printer pp$N",
    "#remove_printer pp$N",
    "($V, Box $V, [Box $W])",
    "let f$N : $T -> $T = id",
    "let f$N : $T -> $T = first $V",
    "let f$N : $T list -> $T = last",
    "let f$N = id id",
    "module P = Pick (struct type t = $T end) let f$N = P.pick",
    "module P : sig val pick : $T -> $T end = struct let pick = id end",
    "#trace f$N",
    "#trace P.pick",
    "#untrace_all",
    "check ($R (id $V) + $R (last [$V; $V]) + $R (first $V $W) = 9)",
    "let module Q = Pick (struct type t = $T end) in check (List.map $R (Q.pick $V) = [3])",
    "(f$N $V, P.pick $V)",
    "$R (f$N $V)",
    "type t = $T -> string * $T external place : t = \"%loc_LOC\" let _ = place $V",
];

#[test]
fn no_mix_of_printers_traces_weak_variables_and_failures_breaks_a_type() {
    let runs = std::env::var("RUNS").map_or(8, |count| count.parse().unwrap());
    let folder = Folder::with(&[]);
    for seed in 0..runs {
        let random = &mut Rng::with_seed(seed);
        let phrases: String = (0..250).map(|_| phrase(random) + ";;\n").collect();
        let finished = folder.run(&QUIET, format!("{PRELUDE}{phrases}exit 42;;\n"));
        assert_eq!((finished.status, &*finished.errors), (Some(42), ""), "seed {seed}:\n{phrases}");
        assert!(finished.output.contains("is now traced"), "seed {seed}");
    }
}

fn phrase(random: &mut Rng) -> String {
    let [ty, value, reader] = random.choice(SAMPLES).expect("a choice");
    let [_, other, _] = random.choice(SAMPLES).expect("a choice");
    let digit = random.u8(..2).to_string();
    let holes = [("$T", ty), ("$V", value), ("$R", reader), ("$W", other), ("$N", &digit)];
    let template = random.choice(PHRASES).expect("a choice").to_owned();
    holes.iter().fold(template, |text, (hole, filling)| text.replace(hole, filling))
}
