//! Inputs that are wide or deep enough to take the paths that keep large ones fast.

use crate::run::answers;

pub fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

/// A function whose type is `2^count` levels deep.
pub fn nested_pairs(count: usize) -> String {
    let chain = joined(count, " ", |i| format!("let f{} x = f{i} (f{i} x) in", i + 1));
    format!("let f0 x = (x, x) in {chain} f{count}")
}

fn nested(depth: usize, open: &str, inside: &str, close: &str) -> String {
    [&open.repeat(depth), inside, &close.repeat(depth)].concat()
}

#[track_caller]
fn assert_ends(phrases: &str, last: &str) {
    let output = answers(phrases);
    let words = output.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words.ends_with(last), "{}", &words[words.len().saturating_sub(400)..]);
}

#[test]
fn a_variant_may_have_thousands_of_tags() {
    let tags = joined(3000, " | ", |i| format!("`T{i}"));
    let cases = joined(3000, " | ", |i| format!("`T{i} -> {i}"));
    let both = format!("type t = [ {tags} ];;\nlet f : t -> int = function {cases};;\n");
    assert_ends(&format!("{both}let g = function {cases} in f `T7 + g `T2999;;"), "= 3006");
    assert_ends(&format!("{both}f `Other;;"), "does not allow tag(s) \"`Other\"");
}

#[test]
fn a_wide_variant_keeps_its_name_and_can_be_widened() {
    let tags = joined(100, " | ", |i| format!("`T{i} of int list"));
    let phrases = format!(
        "type t = [ {tags} ];;\nlet x : t = `T5 [1];;
        let widen x = (x : t :> [ t | `More ]);;
        (x, match widen x with `T5 l -> l | _ -> []);;"
    );
    assert_ends(&phrases, "- : t * int list = (`T5 [1], [1])");
}

#[test]
fn a_cycle_is_found_through_a_type_that_was_searched_before() {
    let deep = nested(200, "ref (", "y", ")");
    let start = format!("fun x y -> let r = {deep} in ignore (Some r); y := x; ignore (Some r);");
    assert!(answers(format!("{start} x = r;;")).contains("occurs inside"));
    assert!(answers(format!("{start} x = 1;;")).ends_with("- : int -> int ref -> bool = <fun>\n"));
}

#[test]
fn a_type_escapes_from_any_depth_unless_an_abbreviation_drops_it() {
    let deep = nested(300, "[", "M.A", "]");
    let local = "let module M = struct type t = A end in";
    assert!(answers(format!("{local} {deep};;")).contains("escape"));
    let phantom = "type 'a tagged = int;;\nlet tag (_ : 'a) : 'a tagged = 1;;\n";
    assert_ends(&format!("{phantom}{local} (tag {deep}, 'c');;"), "- : int * char = (1, 'c')");
}

#[test]
fn a_functor_substitutes_in_a_deep_type() {
    let (ty, value) = (" option".repeat(300), nested(300, "Some (", "5", ")"));
    let pattern = nested(300, "Some (", "x", ")");
    let phrases = format!(
        "module F (X : sig type t end) = struct
          let get : X.t{ty} -> X.t list = function {pattern} -> [x] | _ -> []
        end
        module M = F (struct type t = int end);;\nM.get ({value});;"
    );
    assert_ends(&phrases, "- : int list = [5]");
}

#[test]
fn a_chain_of_functor_applications_keeps_its_type() {
    let chain = joined(500, "\n", |i| format!("module M{} = F (M{i})", i + 1));
    let phrases = format!(
        "module F (X : sig type t val x : t end) = struct type t = X.t let x = X.x end
        module M0 = struct type t = int let x = 1 end {chain};;\nM500.x + M250.x;;"
    );
    assert_ends(&phrases, "- : int = 2");
}

#[test]
fn each_of_many_weak_variables_keeps_its_name() {
    let cells = joined(500, "\n", |i| format!("let r{i} = ref [];;"));
    assert_ends(
        &format!("{cells}\nr3 := [1]; r7 := !r499; (!r3, !r7, !r498);;"),
        "- : int list * '_weak8 list * '_weak499 list = ([1], [], [])",
    );
}

#[test]
fn a_long_comment_or_string_in_a_pipe_ends_where_it_should() {
    let lines = joined(500, "\n", |i| format!("{i};; (* \"*)\n\" {{x|*)\n|x}} '\"' *)"));
    assert_eq!(answers(format!("(* {lines} *) 1;;")), "- : int = 1\n");
    let lines = "\\\";;\n".repeat(500);
    assert_eq!(answers(format!("String.length \"{lines}\";;")), "- : int = 2000\n");
}

#[test]
fn a_long_answer_is_printed_whole() {
    let output =
        answers("#print_length 1000000;;\n(List.init 20000 succ, String.make 300000 'a');;");
    let printed: String = output.split_whitespace().collect();
    let (list, text) = (joined(20000, ";", |i| (i + 1).to_string()), "a".repeat(300000));
    assert!(printed == format!("-:intlist*string=([{list}],\"{text}\")"));
}

#[test]
fn a_type_too_deep_to_read_is_cut_short() {
    let output = answers(format!("{};;", nested_pairs(16).replace("(x, x)", "[x]")));
    assert!(output.contains("... list") && output.trim_end().ends_with("<fun>"));
}

#[test]
fn a_calculus_lives_on_after_its_types_grow_too_large() {
    let pairs = nested_pairs(30).replace("(x, x)", "fun k -> k x x");
    assert_eq!(
        answers(format!("#calculus equational;;\nlet id x = x;;\n{pairs};;\nid id 1;;")),
        "val id : 'a -> 'a = <fun>\n\
         Error: The types in this phrase grow too large to be checked.\n\
         - : Int = 1\n"
    );
}

#[test]
fn a_misspelt_name_is_found_among_thousands() {
    let phrases = joined(2000, "", |i| format!("let item{i} = {i};;\nitme{i};;\n"));
    assert_ends(&phrases, "Unbound value \"itme1999\" Hint: Did you mean \"item1999\"?");
}
