//! The worked examples of the five texts, typed as they are printed. Each is listed with the steps
//! that its text shows, in order. A comment says where a text is wrong.

use crate::run::each_answer;

/// Each phrase's answer has its steps, in order, whatever its line breaks.
#[track_caller]
fn assert_steps(system: &str, examples: &[(&str, &[&str])]) {
    let phrases: Vec<String> = examples.iter().map(|(phrase, _)| phrase.to_string()).collect();
    let mut missing = Vec::new();
    for ((phrase, steps), answer) in
        examples.iter().zip(each_answer(&format!("#calculus {system};;"), &phrases))
    {
        let words = answer.split_whitespace().collect::<Vec<_>>().join(" ");
        let found = steps.iter().try_fold(words.as_str(), |rest, step| {
            rest.split_once(step).map(|it| it.1).ok_or(step)
        });
        missing.extend(found.err().map(|step| format!("{phrase}\nlacks: {step}\n{answer}")));
    }
    assert!(missing.is_empty(), "{}", missing.join("\n"));
}

#[test]
#[rustfmt::skip]
fn cs3110() {
    assert_steps("hm", &[
        ("fun x -> x + 1", &["int -> int"]),
        ("fun x -> if x then x else 0", &["Error"]),
        ("#explain fun x -> ( + ) 1 x", &["int -> int -> int = int -> 'b", "- : int -> int"]),
        ("#derive if true then 1 else 0", &[": 'a -| bool = bool, 'a = int", "{} |- true : bool -| {}", "{} |- 1 : int -| {}", "{} |- 0 : int -| {}"]),
        ("#explain fun x -> if x then 1 else 0", &[": 'a -> 'b -| 'a = bool, 'b = int", "x : 'a |- if x then 1 else 0 : 'b -| 'a = bool, 'b = int", "x : 'a |- x : 'a -| {}", "- : bool -> int"]),
        ("#explain ( + ) 1", &["I |- ( + ) 1 : 'a -| int -> int -> int = int -> 'a", "I |- ( + ) : int -> int -> int -| {}", "int -> int = 'a", "- : int -> int"]),
        ("#is_unifier {('y -> 'y) / 'x}; {bool / 'y} {'x = bool -> bool}", &["Yes"]),
        ("#is_unifier {int -> int / 'y}; {int / 'x} {'x -> ('x -> int) = int -> 'y}", &["Yes."]),
        ("#is_type fun x -> x : int -> int", &["Yes, but not the most general", "[int/'a]"]),
        ("#explain fun f -> fun x -> f (( + ) x 1)", &[
            "I |- fun f -> fun x -> f (( + ) x 1) : 'a -> 'b -> 'e -| 'a = 'd -> 'e, 'c = int -> 'd, int -> int -> int = 'b -> 'c",
            "I, f : 'a |- fun x -> f (( + ) x 1) : 'b -> 'e",
            "I, f : 'a, x : 'b |- f : 'a -| {}",
            "|- ( + ) x 1 : 'd -| 'c = int -> 'd, int -> int -> int = 'b -> 'c",
            "|- ( + ) x : 'c -| int -> int -> int = 'b -> 'c",
            "unify('a = 'd -> 'e, 'c = int -> 'd, int -> int -> int = 'b -> 'c)",
            "{('d -> 'e) / 'a}; unify('c = int -> 'd, int -> int -> int = 'b -> 'c)",
            "{(int -> 'd) / 'c}; unify(int -> int -> int = 'b -> int -> 'd)",
            "unify(int = 'b, int -> int = int -> 'd)",
            "{int / 'b}; unify(int -> int = int -> 'd)",
            "unify(int = int, int = 'd)",
            "unify(int = 'd)",
            "('a -> 'b -> 'e) {('d -> 'e) / 'a}; {(int -> 'd) / 'c}; {int / 'b}; {int / 'd}",
            "(('d -> 'e) -> 'b -> 'e) {int / 'b}; {int / 'd}",
            "(('d -> 'e) -> int -> 'e) {int / 'd}",
            "(int -> 'e) -> int -> 'e",
        ]),
        // The text has `a : 'b` here, for the `'c` of `id 0`.
        ("#explain let id = fun x -> x in (let a = id 0 in id true)", &[
            ": 'e -| 'b -> 'b = int -> 'c, 'd -> 'd = bool -> 'e",
            "{} |- fun x -> x : 'a -> 'a -| {}",
            "id : 'a . 'a -> 'a |- id 0 : 'c -| 'b -> 'b = int -> 'c",
            "|- id : 'd -> 'd -| {}",
            "generalize({}, {}, id : 'a -> 'a) gives id : 'a . 'a -> 'a",
            "{int / 'b}; {int / 'c}; {bool / 'd}; {bool / 'e}",
        ]),
        ("let f = fun x y -> x", &["'a -> 'b -> 'a"]),
        ("let succ = fun x -> ( + ) 1 x", &["int -> int"]),
        ("let id = fun x -> x", &["'a -> 'a"]),
        ("let r = ref id", &["('_weak1 -> '_weak1) ref"]),
        ("r := succ", &["unit = ()"]),
        ("r", &["(int -> int) ref"]),
        ("!r true", &["Error", "int = bool"]),
        ("let b = true let f0 = fun x -> x + 1 let f = fun x -> if b then f0 else fun y -> x y", &["val f : (int -> int) -> int -> int"]),
        ("#generalize never", &[]),
        ("#explain let x = 42 in x", &["{} |- let x = 42 in x : int -| {}", "x : int |- x : int -| {}"]),
        // The text gives `fun x -> x` the type `'a` in this derivation.
        ("#explain let id = fun x -> x in (let a = id 0 in id true)", &[
            ": 'c -| 'a -> 'a = int -> 'b, 'a -> 'a = bool -> 'c",
            "id : 'a -> 'a, a : 'b |- id true : 'c -| 'a -> 'a = bool -> 'c",
            "int = bool has no solution",
        ]),
        ("#generalize always", &[]),
        ("let r = ref id", &["('a -> 'a) ref"]),
        ("r := succ; !r true", &["stuck at 1 + true"]),
    ]);
}

#[test]
#[rustfmt::skip]
fn cs515() {
    assert_steps("simple", &[
        ("#explain let f = fun (x:int) -> x + 1 in f 10", &["Int -> Int", "- : Int"]),
        ("#step true + 3", &["stuck at True + 3"]),
        ("#step true (17)", &["stuck at True 17"]),
    ]);
    assert_steps("annotate", &[
        ("#step let (x,y) = 17 in x", &["stuck at let (x, y) = 17 in x"]),
        // The text lists `b = b' list` twice, and `c = c' list` again with its sides swapped.
        ("#explain let rec map f l = match l with [] -> [] | hd::tl -> f hd :: map f tl", &[
            "{b = b' list, a = a, a = b' -> a', c = c' list, a' = c', d list = c' list, d list = c}",
            "let rec map (f : a) (l : b) : c = match l with [] -> ([] : d list) | (hd : b')::(tl : b' list) ->",
            "[b' list/b], [b' -> c'/a], [c' list/c]",
            "let rec map (f : b' -> c') (l : b' list) : c' list =",
        ]),
        ("#explain rec f(x) = x", &["f : a -> b, x : a |- x ==> x : a, {}", "a = b"]),
        ("#unify {b = b' list, a = (b -> c)}", &["{[b' list/b], [b' list -> c/a]}"]),
        ("#is_unifier [b -> (int -> bool)/a, int -> bool/c, b/b] {a = b -> c, c = int -> bool}", &["Yes."]),
        ("#is_unifier [int->(int->bool) / a, int->bool / c, int / b] {a = b -> c, c = int -> bool}", &["Yes, but not", "[int/b]"]),
        ("#unify {a=int, b=a}", &["({[int/a]}, {b = int})", "({[int/a], [int/b]}, {})"]),
        ("#unify {a=int, b=a, b=bool}", &["{int = bool})", "No unifier"]),
        // The text ends with `[int/p]` twice, for `[int/q]`.
        ("#unify {} { (p → p → q = q → r → int) }", &["({[q/p]}, {q = r, q = int})", "({[r/p], [r/q]}, {r = int})", "({[int/p], [int/q], [int/r]}, {})"]),
        ("#unify (p = q) , (p = r) , (q = int)", &["({[q/p]}, {q = r, q = int})"]),
        ("#explain fun x -> x x", &["fun (x : a) -> x x : a -> b, {a = a -> b}", "a occurs in a -> b"]),
        ("let f g = (g true, g 3)", &["Error", "bool = int"]),
        ("let f = fun x -> let y = x in y", &["val f : a -> a"]),
        ("let g = (fun x -> x) (fun x -> 3)", &["'_weak1 -> int"]),
        ("let a = g 1 in g true", &["Error"]),
        ("let g = fun x -> 3", &["a -> int"]),
        ("let _ = g 1 in g true", &["int = 3"]),
        ("#generalize everything", &[]),
        ("#explain let f = fun x -> let y = x in y", &["y : forall a. a", "val f : a -> b"]),
        ("let f = fun x -> let y = x in y in (f true) + 7", &["stuck at true + 7"]),
    ]);
    assert_steps("w", &[
        ("#explain λx. let f = λy.x in (f 1, f True)", &[
            "u1 -> u1 * u1)",
            "W({x:u1, f:u2}, λy.x) = ([], u3 -> u1)",
            "W({x:u1, f:u2, y:u3}, x) = ([], u1)",
            "unify(u2, u3 -> u1) = [(u3 -> u1)/u2]",
            "Gen({x:u1}, u3 -> u1) = forall u3. u3 -> u1",
            "W({x:u1, f:forall u3. u3 -> u1}, f) = ([], u4 -> u1)",
            "W({x:u1, f:forall u3. u3 -> u1}, 1) = ([], int)",
            "unify(u4 -> u1, int -> u5) = [int/u4, u1/u5]",
        ]),
    ]);
    assert_steps("system_f", &[
        ("let f = fun (g : forall a.a->a) -> (g [bool] true, g [int] 3)", &["(forall a. a -> a) -> bool * int"]),
        ("f (fun [a] (x : a) -> x)", &["(true, 3)"]),
        ("#step match 1 :: [] [int] with _ :: rest -> rest | l -> l", &["the value []", "a type at every step"]),
        ("1 :: [] [int]", &["int list = [1]"]),
        ("f (fun (x : int) -> x + 2)", &["Error"]),
        // The text gives this function the type `forall a. a -> a`.
        ("#is_type fun [a] (x : a) -> 3 : forall a. a -> a", &["No", "forall a. a -> int"]),
    ]);
}

#[test]
#[rustfmt::skip]
fn uiuc() {
    let length = "fun x -> let c = 0 in { while(not null?(x)) { x := cdr(x) ; c := c + 1 } ; c }";
    let two_lists = format!("let l = {length} in l [5 :: 3 :: 1] + l [true :: false :: true]");
    let by_itself = "let t f x = if null?(x) then 0 else 1 + f f cdr(x) in let l x = t t x in l [4,7,2,1,9]";
    let applied = "(fun f x -> if null?(x) then 0 else 1 + f f cdr(x))";
    let equations = "{t(0) = t(1) -> t(2), t(0) -> t(1) -> t(2) = (t(3) -> t(3)) -> (t(4) -> t(4)) -> t(5)}";
    assert_steps("pretype", &[
        ("#explain x + y", &["x : int", "y : int"]),
        ("#explain if x then y else z + t", &["Free names x : bool", "y : int", "z : int", "t : int"]),
        ("#explain if x then y else z + x", &["No rule applies to bool = int"]),
        ("#explain f x x", &["Free names f : t(1) -> t(1) -> t(3)"]),
        ("#explain (f x y) + x + let x = y in x", &["Free names f : int -> int -> int"]),
        ("letrec f n = if n == 0 then 1 else n * f(n - 1) in f 5", &["int = 120"]),
        ("fun x y -> x", &["t(0) -> t(1) -> t(0)"]),
        ("fun x y -> x y", &["(t(0) -> t(1)) -> t(0) -> t(1)"]),
        ("#explain fun x y -> if x == x + 1 then x else y", &["{t(0) -> t(1) -> t(0), {int = t(0), t(0) = t(1)}}", "- : int -> int -> int"]),
        ("#explain fun x y -> (x y) + 1", &["{t(0) -> t(1) -> int, {int = t(2), t(0) = t(1) -> t(2)}}", "(t(0) -> int) -> t(0) -> int"]),
        // From the fourth state on, the text splits arrows as if they nested to the left.
        ("#explain (fun x y -> x y) (fun z -> 2 * z * z * 3) 3", &[
            "{t(5), {int = t(3), t(0) = t(1) -> t(2), t(4) = int -> t(5), t(0) -> t(1) -> t(2) = (t(3) -> int) -> t(4)}}",
            "(t(0) = t(1) -> t(2), t(4) = int -> t(5), t(0) -> t(1) -> t(2) = (int -> int) -> t(4))[t(5)]",
            "(t(4) = int -> t(5), (t(1) -> t(2)) -> t(1) -> t(2) = (int -> int) -> t(4))[t(5)]",
            "((t(1) -> t(2)) -> t(1) -> t(2) = (int -> int) -> int -> t(5))[t(5)]",
            "()[int]",
        ]),
        ("#explain let x = fun x -> x in (x x)", &[
            "{t(1), {t(0) -> t(0) = (t(0) -> t(0)) -> t(1)}}",
            "(t(0) = t(0) -> t(0), t(0) = t(1))[t(1)]",
            "(t(1) = t(1) -> t(1))[t(1)]",
        ]),
        // The text's two unifiers leave out `t(5)`.
        (&format!("#is_unifier [(t(4) -> t(4)) -> (t(4) -> t(4))/t(0), t(4) -> t(4)/t(1), t(4) -> t(4)/t(2), t(4) -> t(4)/t(3)] {equations}"), &["No"]),
        (&format!("#unify {equations}"), &["Most general unifier", "t(5) = t(4) -> t(4)"]),
        ("#explain let f = fun x -> x in if f true then f 1 else f 2", &["No rule applies to bool = int"]),
        (length, &["list t(0) -> int"]),
        (&two_lists, &["Error"]),
        (&format!("#explain {applied} {applied} [4,7,2,1,9]"), &["t(6) = t(6) -> list int -> int"]),
        (&format!("#step {by_itself}"), &["the value 5", "no type"]),
        ("#generalize by_substitution", &[]),
        ("let f = fun x -> x in if f true then f 1 else f 2", &["int = 1"]),
        (&two_lists, &["int = 6"]),
        (by_itself, &["Error"]),
    ]);
}

#[test]
#[rustfmt::skip]
fn micro_ocaml() {
    assert_steps("guess", &[
        ("3 + 4*2", &["int = 11"]),
        ("3 = 4*2", &["bool = false"]),
        ("if true then 3 else 4", &["int = 3"]),
        ("let x = 1 in 10 + x", &["int = 11"]),
        ("let f = fun x -> 3 + x in f 4", &["int = 7"]),
        ("#explain fun x -> fun y -> if x then y else false", &["?0 := bool", "?1 := bool", "(bool->(bool->bool))"]),
        ("#explain fun x -> fun y -> if x then true else y", &["unify bool ?1", "(bool->(bool->bool))"]),
        ("#explain fun x -> x", &["(?0->?0)"]),
        ("#explain let f = fun x->x in f ( (f 1) = 5)", &["?0 := int", "fails", "int equal to bool"]),
        ("#explain fun x → 2 + x", &["unify int int", "unify ?0 int sets ?0 := int", "- : int -> int"]),
        ("#explain fun f → f 2", &["infer (f) {f : ?0} = ?0", "unify ?0 (int -> ?1) sets ?0 := int -> ?1", "((int->?1)->?1)"]),
        ("#explain fun f → f (f 3)", &["?0 := int -> ?1", "?1 := int", "(int -> int) -> int"]),
        ("#explain (fun f -> f 2) (fun x -> x + x)", &["?2 := int", "?1 := int, ?3 := int", "- : int"]),
        ("let apply (f:('a->'b)) (x:'a):'b = f x in apply", &["(?0 -> ?1) -> ?0 -> ?1"]),
        ("#unify (y * x) (Int * (Bool * Bool))", &["y := int, x := bool * bool"]),
        ("#unify (Int * Int) (Int * Bool)", &["int = bool has no solution"]),
        ("#unify (a → Int) (Bool → b)", &["a := bool, b := int"]),
        ("#unify a (a → Int)", &["a occurs in a -> int"]),
        ("let square = fun z → z * z in fun f → fun x → fun y → if (f x y) then (f (square x) y) else (f x (f x y))", &["(int -> bool -> bool) -> int -> bool -> bool"]),
        ("#is_type let rec map f lst = match lst with [] -> [] | hd :: tl -> f hd :: (map f tl) : (int -> int) -> int list -> int list", &["Yes, but not"]),
    ]);
}

/// The other examples of this text are in `tests/transcripts/calculi`.
#[test]
#[rustfmt::skip]
fn jhu() {
    assert_steps("td", &[
        ("True = False", &["Error"]),
        ("(Function x:Int -> (Function y:Bool -> If y Then x Else x+1)) 5 True", &["Int = 5"]),
        ("#step (Function x:Int -> x) + 4", &["stuck"]),
    ]);
    assert_steps("std", &[
        ("#subtype {pt:{x:Int; y:Int}; clr:Int} <: {pt:{x:Int}; clr:Int}", &["Sub-Record"]),
        ("#subtype {x:Int} -> Int <: {x:Int; y:Int} -> Int", &["Sub-Function"]),
        ("#derive (Function x:{l:Int} -> x.l + 1) {l = 4; m = 6}", &["(Sub)", "(Sub-Record)"]),
        ("If True Then 3 Else False", &["Error"]),
    ]);
}
