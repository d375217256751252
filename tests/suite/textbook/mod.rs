//! The algorithms of the texts: their worked examples, and properties on seeded random terms.

mod examples;
mod judgements;

use std::fs;

use fastrand::Rng;

use crate::explain::solver::{Type, solve};
use crate::run::{Folder, each_answer};

const INFERRING: [&str; 5] = ["hm", "annotate", "w", "pretype", "guess"];

#[test]
fn each_printed_judgement_follows_from_its_premises() {
    for (system, directive) in [
        ("hm", "#explain"),
        ("ocaml", "#explain"),
        ("annotate", "#explain"),
        ("pretype", "#explain"),
        ("w", "#explain"),
        ("guess", "#explain"),
    ] {
        let terms = terms(150, Effects::Without);
        let phrases: Vec<String> = terms.iter().map(|term| format!("{directive} {term}")).collect();
        let mut checked = 0;
        for (term, view) in
            terms.iter().zip(each_answer(&format!("#calculus {system};;"), &phrases))
        {
            if let Some(flaws) = judgements::flaws(system, &view) {
                assert!(flaws.is_empty(), "{system}: {term}\n{flaws:#?}\n{view}");
                checked += 1;
            }
        }
        assert!(checked > 40, "{system}: only {checked} derivations");
    }
}

#[test]
fn the_systems_and_ocaml_agree() {
    let terms = terms(80, Effects::Without);
    let phrases: Vec<String> = terms.iter().map(|term| format!("#compare {term}")).collect();
    for rule in ["values", "by_substitution"] {
        let mut accepted = 0;
        for (term, answer) in
            terms.iter().zip(each_answer(&format!("#generalize {rule};;"), &phrases))
        {
            let verdict = |system: &str| {
                let line = answer.lines().find_map(|line| line.strip_prefix(&format!("{system} ")));
                let line = line.expect("a line for each system");
                (!line.contains("rejected")).then(|| judgements::read_type(system, line).normal())
            };
            for system in INFERRING {
                assert_eq!(verdict(system), verdict("ocaml"), "{system}, {rule}: {term}\n{answer}");
            }
            accepted += usize::from(verdict("ocaml").is_some());
        }
        assert!((15..78).contains(&accepted), "{accepted} of 80 accepted");
    }
}

#[test]
fn the_exported_constraints_give_the_exported_type() {
    let (folder, terms) = (Folder::with(&[]), terms(100, Effects::With));
    let export = |(index, term)| format!("#explain {term};;\n#export \"{index}.json\";;\n");
    folder.answers(format!(
        "#calculus hm;;\n{}",
        terms.iter().enumerate().map(export).collect::<String>()
    ));
    for (index, term) in terms.iter().enumerate() {
        let file = fs::read_to_string(folder.path(format!("{index}.json"))).unwrap();
        let findings: serde_json::Value = serde_json::from_str(&file).unwrap();
        let equation = |sides: &serde_json::Value| {
            format!("{} = {}", sides[0].as_str().unwrap(), sides[1].as_str().unwrap())
        };
        let equations: Vec<String> =
            findings["constraints"].as_array().unwrap().iter().map(equation).collect();
        let solution =
            solve(equations.iter().map(String::as_str)).zip(findings["pretype"].as_str());
        let found =
            solution.map(|(solution, pretype)| Type::parse(pretype).under(&solution).normal());
        assert_eq!(
            found,
            findings["type"].as_str().map(|ty| Type::parse(ty).normal()),
            "{term}\n{file}"
        );
    }
}

#[test]
fn only_an_unsound_rule_lets_a_term_get_stuck() {
    let programs = programs();
    for system in INFERRING {
        for rule in ["never", "by_substitution", "values", "always", "everything"] {
            let answers =
                each_answer(&format!("#calculus {system};;\n#generalize {rule};;"), &programs);
            let stuck = programs.iter().zip(&answers).find(|(_, answer)| answer.contains("stuck"));
            assert_eq!(
                stuck.is_some(),
                ["always", "everything"].contains(&rule),
                "{system}, {rule}: {stuck:?}"
            );
            assert!(
                answers.iter().filter(|answer| answer.starts_with("- :")).count() > 5,
                "{system}, {rule}"
            );
        }
    }
}

#[test]
fn stepping_keeps_a_type_and_ends_where_running_does() {
    let programs = programs();
    let stepped: Vec<String> = programs.iter().map(|program| format!("#step {program}")).collect();
    let views = each_answer("#calculus hm;;", &stepped);
    for (answer, view) in each_answer("#calculus hm;;", &programs).iter().zip(views) {
        if let Some(value) = answer.strip_prefix("- : int = ") {
            assert!(
                view.ends_with(&format!("the value {value}  The term has a type at every step.\n")),
                "{answer}{view}"
            );
        }
    }
}

/// Programs that put a value in a cell or pass it through a `let`, and then use it at some type.
fn programs() -> Vec<String> {
    let mut rng = Rng::with_seed(13);
    let mut one_of = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let values = ["1", "true", "(fun x -> x)", "[2]", "(3, 4)"];
    let uses =
        ["v + 1", "if v then 1 else 2", "v 3", "fst v", "match v with [] -> 0 | h :: _ -> h"];
    let cells = ["ref []", "(fun u -> ref []) 0", "let make u = ref u in make []"];
    let program = |_| {
        let (value, using, cell) = (one_of(&values), one_of(&uses), one_of(&cells));
        match one_of(&["cell", "let"]) {
            "cell" => format!(
                "let r = {cell} in r := [{value}]; match !r with [] -> 0 | v :: _ -> {using}"
            ),
            _ => format!("let f = fun x -> let y = x in y in (fun v -> {using}) (f {value})"),
        }
    };
    (0..70).map(program).collect()
}

#[derive(Clone, Copy)]
enum Effects {
    With,
    Without,
}

fn terms(count: usize, effects: Effects) -> Vec<String> {
    let mut rng = Rng::with_seed(13);
    (0..count).map(|_| format!("fun v0 -> fun v1 -> {}", term(&mut rng, 2, 2, effects))).collect()
}

/// Without effects, a `let` binds only functions, so that every sound rule but `never` agrees.
fn term(rng: &mut Rng, bound: usize, depth: usize, effects: Effects) -> String {
    let forms = if matches!(effects, Effects::With) { 18 } else { 15 };
    let form = if depth == 0 { rng.usize(0..6) } else { rng.usize(5..forms) };
    let variable = format!("v{}", rng.usize(0..bound));
    let mut part = |bound| term(rng, bound, depth - 1, effects);
    let next = bound + 1;
    match form {
        0 => "1".into(),
        1 => "true".into(),
        2..=5 => variable,
        6..=7 => format!("(fun v{bound} -> {})", part(next)),
        8..=9 => format!("({variable} {})", part(bound)),
        10 => format!("({variable} + {})", part(bound)),
        11 => format!("(if {variable} then {} else {})", part(bound), part(bound)),
        12 => format!("({}, {})", part(bound), part(bound)),
        13..=14 => format!(
            "(let v{bound} = fun w -> {} in (v{bound} 1, v{bound} {}))",
            part(bound),
            part(next)
        ),
        15 => format!("(ref {})", part(bound)),
        16 => format!("({variable} := {}; !{variable})", part(bound)),
        _ => format!("(let v{bound} = {} in {} :: [])", part(bound), part(next)),
    }
}
