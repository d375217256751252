//! The views of OCaml's checker, on seeded random terms, and their exports.

pub mod rules;
pub mod solver;

use std::fs;

use fastrand::Rng;

use self::rules::Judgement;
use self::solver::{Type, solve};
use crate::run::{Folder, answers, each_answer};

#[test]
fn the_printed_constraints_give_the_printed_type() {
    let (mut solved, mut unsolvable) = (0, 0);
    for (term, printed, view) in
        viewed("#explain_ocaml").filter(|(.., view)| !view.contains(" more rows ..."))
    {
        let equations = equations(&view);
        let solution = solve(equations.iter().map(String::as_str));
        // The whole term is the first part, so its variable is the first to be named.
        let found = solution.map(|solution| Type::parse("'a").under(&solution).normal());
        assert_eq!(found, printed, "{term}\n{view}");
        *(if found.is_some() { &mut solved } else { &mut unsolvable }) += 1;
    }
    assert!(solved > 100 && unsolvable > 50, "{solved} solved, {unsolvable} not");
}

#[test]
fn each_derivation_follows_its_rules() {
    let mut checked = 0;
    for (term, printed, view) in viewed("#derive").filter(|(.., view)| is_whole_outline(view)) {
        let derivation = Judgement::parse(&view);
        assert_eq!(derivation.first_flaw(), None, "{term}\n{view}");
        assert_eq!(Some(derivation.ty.normal()), printed, "{term}\n{view}");
        checked += 1;
    }
    assert!(checked > 80, "only {checked} derivations");
}

#[test]
fn the_constraints_of_a_judgement_give_its_type() {
    let mut checked = 0;
    for (term, printed, view) in viewed("#derive_constraints")
        .filter(|(.., view)| is_whole_outline(view) && !view.contains(" fails"))
    {
        let conclusion = &rules::entries(&view)[0].2;
        let (typing, constraints) = conclusion.rsplit_once(" -| ").unwrap();
        let solution = solve(constraints.split(", ").filter(|equation| *equation != "{}"));
        let ty = Type::parse(typing.rsplit_once(" : ").unwrap().1);
        assert_eq!(
            solution.map(|solution| ty.under(&solution).normal()),
            printed,
            "{term}\n{view}"
        );
        checked += 1;
    }
    assert!(checked > 60, "only {checked} derivations");
}

#[test]
fn exports_escape_the_source() {
    let folder = Folder::with(&[]);
    let phrase = r#"#explain fun x_1 -> ("</pre><script>&amp; \\input{a} $%#~^ é☃", x_1);;"#;
    folder.answers(format!("{phrase}\n#export \"v.html\";;\n#export \"v.tex\";;"));
    let read = |name| fs::read_to_string(folder.path(name)).unwrap();
    let (page, latex) = (read("v.html"), read("v.tex"));
    assert!(page.contains("&lt;/pre&gt;&lt;script&gt;&amp;amp;"));
    assert_eq!((page.matches("<script").count(), page.matches("</pre>").count()), (2, 1));
    // The second `x_1` is at these UTF-16 offsets, after two letters of several bytes each.
    assert!(page.contains("\"range\":[55,58]"));
    assert!(latex.contains(r"{\char92}input{\char123}a{\char125}") && latex.contains("[U+2603]"));
    assert!(!latex.contains("x_1") && latex.ends_with("\\end{document}\n"));
}

#[test]
fn long_views_are_folded() {
    let term = format!("fun x -> {}x{}", "(x + ".repeat(2000), ")".repeat(2000));
    for directive in ["#explain", "#explain_ocaml", "#explain_w", "#derive", "#derive_constraints"]
    {
        let view = answers(format!("{directive} {term};;"));
        assert!(view.contains(" more ") && view.contains("int -> int"), "{directive}");
        assert!(view.lines().count() < 2000, "{directive}");
    }
}

#[test]
fn a_doubling_type_is_shown_with_its_sharing() {
    let term = format!("let pair x = (x, x) in {}0{}", "pair (".repeat(60), ")".repeat(60));
    for directive in ["#explain", "#explain_ocaml"] {
        let view = answers(format!("{directive} {term};;"));
        assert!(view.contains("as 'T50)") && view.len() < 1_000_000, "{directive}");
    }
}

/// Random terms, each with the type that the toplevel gives it and with its view.
fn viewed(directive: &str) -> impl Iterator<Item = (String, Option<Type>, String)> {
    let mut rng = Rng::with_seed(5);
    let terms: Vec<String> =
        (0..400).map(|_| format!("fun v0 -> fun v1 -> {}", term(&mut rng, 2, 3))).collect();
    let types = each_answer("", &terms).into_iter().map(|answer| {
        let (_, typed) = answer.split_once("- :")?;
        Some(Type::parse(typed.split_once('=')?.0).normal())
    });
    let views = each_answer(
        "",
        &terms.iter().map(|term| format!("{directive} {term}")).collect::<Vec<_>>(),
    );
    terms.into_iter().zip(types).zip(views).map(|((term, ty), view)| (term, ty, view))
}

fn term(rng: &mut Rng, bound: usize, depth: usize) -> String {
    let form = if depth == 0 { rng.usize(0..8) } else { rng.usize(5..27) };
    let variable = format!("v{}", rng.usize(0..bound));
    let mut part = |bound| term(rng, bound, depth - 1);
    let next = bound + 1;
    match form {
        0 => "1".into(),
        1 => "true".into(),
        2 => "[]".into(),
        3..=7 => variable,
        8..=9 => format!("(fun v{bound} -> {})", part(next)),
        10..=11 => format!("({variable} {})", part(bound)),
        12 => format!("({variable} + {})", part(bound)),
        13 => {
            format!("(if {variable} = {} then {} else {})", part(bound), part(bound), part(bound))
        }
        14 => format!("({}, {})", part(bound), part(bound)),
        15 => format!("({} :: {variable})", part(bound)),
        16 => format!("[{}; {variable}]", part(bound)),
        17 => format!(
            "(match {} with [] -> {} | v{bound} :: v{next} -> {})",
            part(bound),
            part(bound),
            part(next + 1)
        ),
        18 => format!("(ref {})", part(bound)),
        19 => format!("({variable} := {}; !{variable})", part(bound)),
        20 => format!("(while {} do () done; {})", part(bound), part(bound)),
        21 => format!("(try {} with _ -> raise Exit)", part(bound)),
        22 => format!("(let rec v{bound} = fun v{next} -> {} in {})", part(next + 1), part(next)),
        23 => format!(
            "(let v{bound} = fun v{bound} -> {} in (v{bound} 1, v{bound} {}))",
            part(next),
            part(next)
        ),
        _ => format!("(let v{bound} = {} in {})", part(bound), part(next)),
    }
}

/// The column of equations under "Constraints", with the lines of each row joined.
fn equations(view: &str) -> Vec<String> {
    let mut lines = view.split_once("\nConstraints\n").expect("a well-formed view").1.lines();
    let headings = lines.next().expect("a well-formed view");
    let (start, end) = (
        headings.find("equation").expect("a well-formed view"),
        headings.find("rule").expect("a well-formed view"),
    );
    let mut equations: Vec<String> = Vec::new();
    for line in lines.take_while(|line| !line.is_empty()) {
        let cell = line[start..end.min(line.len())].trim();
        match equations.last_mut() {
            Some(last) if line[..start].trim().is_empty() => *last += &format!(" {cell}"),
            _ => equations.push(cell.into()),
        }
    }
    equations
}

/// Whether it is an outline with nothing left out but the middles of terms.
fn is_whole_outline(view: &str) -> bool {
    view.starts_with('(') && !view.contains(" more") && !view.contains("...,")
}

#[test]
fn a_result_whose_parts_all_differ_is_cut_short() {
    let view =
        answers(format!("#explain let x = fun y -> y in {}x;;", "let x = x, x in ".repeat(10)));
    let (_, result) = view.split_once("\nResult\n").expect("a result");
    assert!(result.len() < 5_000 && result.ends_with("...\n"), "{result}");
}
