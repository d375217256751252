//! Properties of the teaching type systems, on seeded random terms and types.

mod generator;
mod rules;
mod types;

use std::collections::BTreeSet;

use fastrand::Rng;

use self::generator::Generator;
use self::rules::Step;
use crate::run::{Folder, QUIET, answers, each_answer};

const CHECKING: [&str; 5] = ["simple", "subtyping", "td", "std", "system_f"];

#[test]
fn an_accepted_term_never_gets_stuck() {
    for system in CHECKING.into_iter().chain(["equational", "constrained"]) {
        let mut generator = Generator::new(system);
        let terms: Vec<String> = (0..400).map(|_| generator.program().text()).collect();
        let answers = each_answer(&format!("#calculus {system};;"), &terms);
        let mut accepted = 0;
        for (term, answer) in terms.iter().zip(&answers) {
            let is_result = answer.starts_with("- :") || answer.starts_with("Exception:");
            assert!(is_result || answer.contains("Error: Rule"), "{system}: {term}\n{answer}");
            if let Some(value) = answer.to_lowercase().strip_prefix("- : int = ") {
                assert!(value.trim().parse::<i64>().is_ok(), "{system}: {term}\n{answer}");
            }
            accepted += usize::from(is_result);
        }
        assert!((100..380).contains(&accepted), "{system} accepts {accepted} of 400");
    }
}

#[test]
fn each_printed_judgement_follows_from_its_premises() {
    for system in CHECKING {
        let mut generator = Generator::new(system);
        let terms: Vec<_> = (0..300).map(|_| generator.small_term()).collect();
        let phrases: Vec<String> =
            terms.iter().map(|it| format!("#derive {}", it.text())).collect();
        let mut used = BTreeSet::new();
        for (term, view) in
            terms.iter().zip(each_answer(&format!("#calculus {system};;"), &phrases))
        {
            let Some(derivation) = Step::read(&view) else { continue };
            let flaw = derivation.first_flaw(system, term);
            assert_eq!(flaw, None, "{system}: {}\n{view}", term.text());
            used.extend(derivation.rules());
        }
        let expected = match system {
            "subtyping" => "T-Sub S-Trans S-Arrow S-RcdWidth S-RcdDepth S-RcdPerm Try Set",
            "std" => "Sub Sub-Refl Sub-Function Sub-Record Projection = Try Set",
            "system_f" => "Type-Function Type-Application Tuple List Cons Match Let-Rec",
            _ => "Application If Let Let-Rec Projection = Get Set Raise Try",
        };
        assert!(expected.split(' ').all(|rule| used.contains(rule)), "{system} used only {used:?}");
    }
}

#[test]
fn a_judgement_that_does_not_follow_is_noticed() {
    let mut generator = Generator::new("system_f");
    let terms: Vec<_> = (0..40).map(|_| generator.small_term()).collect();
    let phrases: Vec<String> = terms.iter().map(|it| format!("#derive {}", it.text())).collect();
    let mut noticed = 0;
    for (term, view) in terms.iter().zip(each_answer("#calculus system_f;;", &phrases)) {
        let Some((before, after)) = view.rsplit_once(" : int\n") else { continue };
        if let Some(derivation) = Step::read(&format!("{before} : bool\n{after}")) {
            assert!(derivation.first_flaw("system_f", term).is_some(), "{view}");
            noticed += 1;
        }
    }
    assert!(noticed > 10, "only {noticed}");
}

#[test]
fn stepping_a_checked_term_keeps_its_type() {
    for system in CHECKING {
        let mut generator = Generator::new(system);
        let step = |_| format!("#step {}", generator.small_term().text());
        let phrases: Vec<String> = (0..100).map(step).collect();
        let views = each_answer(&format!("#calculus {system};;"), &phrases);
        for (phrase, view) in phrases.iter().zip(&views) {
            assert!(!view.contains("Preservation fails"), "{system}: {phrase}\n{view}");
        }
        assert!(
            views.iter().filter(|it| it.contains("a type at every step")).count() > 40,
            "{system}"
        );
    }
}

#[test]
fn subtyping_is_reflexive_and_transitive() {
    let mut generator = Generator::new("subtyping");
    let mut types = Vec::new();
    for _ in 0..6 {
        let mut ty = generator.ty(3);
        for _ in 0..6 {
            types.push(ty.to_string());
            ty = generator.related(&ty, true);
        }
    }
    let claim = |lower| types.iter().map(move |upper| format!("#subtype {lower} <: {upper}"));
    let claims: Vec<String> = types.iter().flat_map(claim).collect();
    let answers = each_answer("#assume Cat <: Pet;; #assume Pet <: Animal;;", &claims);
    let holds = |lower: usize, upper: usize| answers[lower * types.len() + upper].contains("(S-");
    let mut chains = 0;
    for middle in 0..types.len() {
        assert!(holds(middle, middle), "{}", types[middle]);
        for lower in (0..types.len()).filter(|&lower| holds(lower, middle)) {
            for upper in (0..types.len()).filter(|&upper| holds(middle, upper)) {
                assert!(holds(lower, upper), "{:?}", [lower, middle, upper].map(|at| &types[at]));
                chains += usize::from(!holds(middle, lower) && !holds(upper, middle));
            }
        }
    }
    assert!(chains > 20, "only {chains} strict chains");
}

/// `constrained` has more types than `equational`, so it must accept all that that does.
#[test]
fn equational_agrees_with_ocaml() {
    let mut rng = Rng::with_seed(6);
    let comparison = |_| format!("#compare fun v0 v1 -> {}", shared_term(&mut rng, 2, 4));
    let phrases: Vec<String> = (0..240).map(comparison).collect();
    let mut accepted = 0;
    for (phrase, answer) in phrases.iter().zip(each_answer("", &phrases)) {
        let verdict = |system: &str| {
            let line = answer.lines().find_map(|line| line.strip_prefix(system)).unwrap();
            (!line.contains("rejected")).then(|| line.trim().to_lowercase())
        };
        assert_eq!(verdict("equational"), verdict("ocaml"), "{phrase}\n{answer}");
        assert!(verdict("equational").is_none() || verdict("constrained").is_some(), "{phrase}");
        accepted += usize::from(verdict("ocaml").is_some());
    }
    assert!((30..200).contains(&accepted), "{accepted} of 240 accepted");
}

#[test]
fn the_flag_and_use_read_the_calculus() {
    let file = "Let one = 1\nLet next = Function x → x + one;;\n(* then *) next 2";
    let folder = Folder::with(&[("terms.d", file)]);
    let arguments = [&QUIET[..], &["-calculus", "equational"]].concat();
    let output = folder.run(&arguments, "#use \"terms.d\";;\n").output;
    assert_eq!(output.trim_end(), "val one : Int = 1\nval next : Int -> Int = <fun>\n- : Int = 3");
}

#[test]
fn deep_terms_go_through_every_pass() {
    let term = format!("{}1{}", "(if true then 0 else 1 + ".repeat(2000), ")".repeat(2000));
    for system in ["simple", "subtyping", "equational", "constrained"] {
        let answer =
            answers(format!("#calculus {system};;\n#explain {term};;\n#derive {term};;\n{term};;"));
        assert!(
            answer.contains(" more rows ...") && answer.contains(" more steps ..."),
            "{system}"
        );
        assert!(answer.ends_with("- : Int = 0\n"), "{system}");
    }
}

#[test]
fn a_doubling_type_is_shown_with_its_sharing() {
    let term =
        format!("let a = 1 in {} fun u:Unit -> a;;", "let a = {l = a; r = a} in ".repeat(80));
    let answer = answers(format!("#calculus subtyping;;\n{term}"));
    assert!(answer.contains("as 'T70)") && answer.len() < 5000, "{answer}");
}

/// A term that OCaml and `equational` type by the same rules: no comparison, and `let` of a value.
fn shared_term(rng: &mut Rng, bound: usize, depth: usize) -> String {
    let form = if depth == 0 { rng.usize(0..6) } else { rng.usize(3..18) };
    let variable = rng.usize(0..bound);
    let mut part = |bound| shared_term(rng, bound, depth - 1);
    let next = bound + 1;
    match form {
        0 => "1".into(),
        1 => "true".into(),
        2..=5 => format!("v{variable}"),
        6..=8 => format!("(fun v{bound} -> {})", part(next)),
        9..=10 => format!("(v{variable} {})", part(bound)),
        11 => format!("({} {})", part(bound), part(bound)),
        12 => format!("(v{variable} + {})", part(bound)),
        13 => format!("(if eq0 1 then {} else {})", part(bound), part(bound)),
        14 => format!("({}; {})", part(bound), part(bound)),
        15 => format!("(let rec v{bound} v{next} = {} in {})", part(next + 1), part(next)),
        _ => format!("(let v{bound} v{bound} = {} in {})", part(next), part(next)),
    }
}
