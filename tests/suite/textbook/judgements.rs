//! The judgements and calls that `#explain` prints, read back and checked against their rules, with
//! nothing from mutop itself.

use crate::explain::solver::{Substitution, Type, solve};

type Equation = (Type, Type);

#[derive(Debug)]
struct Line {
    rule: String,
    text: String,
    premises: Vec<Line>,
}

/// The lines that don't follow from those under them. None if the view stops at a failure.
pub fn flaws(system: &str, view: &str) -> Option<Vec<String>> {
    let headings = ["Constraint generation\n", "Pre-typing\n", "Calls\n"];
    let (_, rest) = headings.iter().find_map(|heading| view.split_once(heading))?;
    let outline =
        rest.split("\n\n").next().filter(|it| !it.contains("fails") && !it.contains(" more"))?;
    let mut entries = entries(outline);
    entries.reverse();
    let (mut waiting, mut flaws) = (vec![tree(&mut entries)], Vec::new());
    while let Some(line) = waiting.pop() {
        let follows = match system {
            "w" | "guess" => call_follows(system, &line),
            _ => judgement_follows(system, &line),
        };
        flaws.extend((!follows).then_some(line.text));
        waiting.extend(line.premises);
    }
    Some(flaws)
}

/// A type in the notation of `system`, with a quote put before each variable.
pub fn read_type(system: &str, text: &str) -> Type {
    let mut plain = text.to_string();
    while let (Some(start), "pretype") = (plain.find("t("), system) {
        let end = start + plain[start..].find(')').expect("a closed variable");
        plain = format!("{}t{}{}", &plain[..start], &plain[start + 2..end], &plain[end + 1..]);
    }
    let quoted = |word: &str| match word {
        "(" | ")" | "->" | "*" | "int" | "bool" => word.to_string(),
        _ => format!("'{}", word.trim_start_matches('\'')),
    };
    let spaced = plain.replace('(', " ( ").replace(')', " ) ");
    Type::parse(&spaced.split_whitespace().map(quoted).collect::<Vec<_>>().join(" "))
}

/// The rule, the column and the joined text of each entry.
fn entries(outline: &str) -> Vec<(String, usize, String)> {
    let mut entries: Vec<(String, usize, String)> = Vec::new();
    for line in outline.lines() {
        let (text, has_rules) = (line.trim_start(), outline.starts_with("  ("));
        let starts = ["W(", "unify", "Gen(", "infer (", "v2 : ", "v3 : "];
        if let Some((rule, text)) = line.strip_prefix("  (").and_then(|it| it.split_once(')')) {
            entries.push((rule.into(), line.len() - text.trim_start().len(), text.trim().into()));
        } else if !has_rules
            && starts.iter().any(|start| text.starts_with(start))
            && !continues(&entries)
        {
            entries.push((String::new(), line.len() - text.len(), text.into()));
        } else {
            entries.last_mut().expect("a well-formed outline").2 += &format!(" {text}");
        }
    }
    entries
}

/// Whether the last entry was broken in the middle of an environment.
fn continues(entries: &[(String, usize, String)]) -> bool {
    entries.last().is_some_and(|(.., text)| text.matches('{').count() > text.matches('}').count())
}

fn tree(entries: &mut Vec<(String, usize, String)>) -> Line {
    let (rule, column, text) = entries.pop().expect("a well-formed outline");
    let mut premises = Vec::new();
    while entries.last().is_some_and(|next| next.1 > column) {
        premises.push(tree(entries));
    }
    Line { rule, text, premises }
}

struct Judgement {
    /// Each name with its quantified variables and its type.
    environment: Vec<(String, Vec<String>, Type)>,
    term: String,
    ty: Type,
    constraints: Vec<Equation>,
}

fn judgement(system: &str, text: &str) -> Judgement {
    let split = |text: &'_ str, at: &str| {
        let (before, after) = text.rsplit_once(at).unwrap_or_else(|| panic!("no {at} in {text}"));
        (before.to_string(), after.to_string())
    };
    let (environment, rest) = split(text, " |- ");
    let (term, ty, constraints) = match system {
        "pretype" => {
            let (term, pair) = split(&rest, ") = {");
            let (ty, constraints) = split(&pair, ", {");
            (term.replacen("preType(", "", 1), ty, constraints)
        }
        _ => {
            let (typing, constraints) =
                split(&rest, if system == "annotate" { ", {" } else { " -| " });
            let (term, ty) = split(&typing, " : ");
            (term.split(" ==> ").next().unwrap_or_default().into(), ty, constraints)
        }
    };
    let equation = |text: &str| split(text, " = ");
    let constraints = constraints.trim_matches(['{', '}']).split(", ").filter(|it| !it.is_empty());
    let constraints = constraints
        .map(equation)
        .map(|(left, right)| (read_type(system, &left), read_type(system, &right)));
    Judgement {
        environment: assumptions(system, &environment),
        term,
        ty: read_type(system, &ty),
        constraints: constraints.collect(),
    }
}

/// The names of the random terms start with `v` or `w`, which tells them from quantified variables.
fn assumptions(system: &str, text: &str) -> Vec<(String, Vec<String>, Type)> {
    let marked = format!(", {text}").replace(", v", "|v").replace(", w", "|w");
    let assumption = |text: &str| {
        let (name, scheme) = text.split_once(':').expect("a name and a type");
        let (quantified, ty) = scheme.split_once(". ").unwrap_or(("", scheme));
        let quantified = quantified.split([' ', ',']).filter(|it| !["", "forall"].contains(it));
        (
            name.trim().into(),
            quantified.map(|it| read_type(system, it).name).collect(),
            read_type(system, ty),
        )
    };
    marked.split('|').skip(1).map(assumption).collect()
}

fn judgement_follows(system: &str, line: &Line) -> bool {
    let own = judgement(system, &line.text);
    let premises: Vec<Judgement> =
        line.premises.iter().map(|it| judgement(system, &it.text)).collect();
    let (t, [int, bool]) = (own.ty.clone(), ["int", "bool"].map(Type::parse));
    let types: Vec<Type> = premises.iter().map(|premise| premise.ty.clone()).collect();
    let is_fresh = t.is_variable() && types.iter().all(|ty| !ty.variables().contains(&t.name));
    let (holds, raised) = match (line.rule.as_str(), &types[..]) {
        ("Const", []) => (t == if own.term == "1" { int } else { bool }, vec![]),
        ("Var", []) => (is_instance(&own.environment, &own.term, &t), vec![]),
        ("Fun", [body]) => {
            let added = premises[0].environment.strip_prefix(&own.environment[..]);
            (matches!(added, Some([(.., x)]) if x.is_variable() && t == arrow(x, body)), vec![])
        }
        ("App", [t1, t2]) => (is_fresh, vec![(t1.clone(), arrow(t2, &t))]),
        ("Op", [t1, t2]) => (t == int, vec![(t1.clone(), int.clone()), (t2.clone(), int.clone())]),
        ("If", [t1, t2, t3]) if ["hm", "ocaml"].contains(&system) => {
            (is_fresh, vec![(t1.clone(), bool), (t.clone(), t2.clone()), (t.clone(), t3.clone())])
        }
        ("If", [t1, t2, t3]) => (t == *t2, vec![(t1.clone(), bool), (t2.clone(), t3.clone())]),
        ("Tuple", _) => (t == Type::new("*", types.clone()), vec![]),
        ("Let", [_, t2]) => {
            (t == *t2 && generalises(system, &own, &premises[0], &premises[1]), vec![])
        }
        _ => (false, vec![]),
    };
    let mut expected: Vec<Equation> =
        premises.into_iter().flat_map(|it| it.constraints).chain(raised).collect();
    let is_unordered = system == "pretype";
    expected.retain(|(left, right)| !is_unordered || left != right);
    let covers = |all: &[Equation], some: &[Equation]| {
        some.iter().all(|it| {
            all.contains(it) || is_unordered && all.contains(&(it.1.clone(), it.0.clone()))
        })
    };
    holds && covers(&expected, &own.constraints) && covers(&own.constraints, &expected)
}

/// Whether the name that `body` adds has the solved type of `value`, with just those variables
/// quantified that the solved environment lacks.
fn generalises(system: &str, own: &Judgement, value: &Judgement, body: &Judgement) -> bool {
    let Some(((_, quantified, ty), outer)) = body.environment.split_last() else { return false };
    if system == "pretype" {
        return quantified.is_empty() && *ty == value.ty && outer == own.environment;
    }
    let equations: Vec<String> = value
        .constraints
        .iter()
        .map(|(left, right)| format!("{} = {}", text(left), text(right)))
        .collect();
    let Some(solution) = solve(equations.iter().map(String::as_str)) else { return false };
    let whole = |environment: &[(String, Vec<String>, Type)], ty: &Type| {
        Type::new("*", environment.iter().map(|(.., ty)| ty.clone()).chain([ty.clone()]).collect())
    };
    let is_free = |variable: &String| {
        outer
            .iter()
            .any(|(_, own, ty)| ty.variables().contains(variable) && !own.contains(variable))
    };
    whole(&own.environment, &value.ty).under(&solution).normal() == whole(outer, ty).normal()
        && ty.variables().iter().all(|variable| quantified.contains(variable) != is_free(variable))
}

/// A call returns the type that its rule makes of those of its own calls, each with all the later
/// bindings applied. Each `unify` is the one that the rule asks for, and makes its sides equal.
fn call_follows(system: &str, line: &Line) -> bool {
    let Some(own) = returned(system, &line.text) else { return true };
    let (mut types, mut unified): (Vec<Type>, usize) = (Vec::new(), 0);
    for premise in &line.premises {
        let bindings = all_bindings(system, premise);
        types = types
            .iter()
            .map(|ty| bindings.iter().fold(ty.clone(), |ty, each| ty.under(each)))
            .collect();
        types.extend(returned(system, &premise.text));
        unified += usize::from(premise.text.starts_with("unify"));
    }
    let [int, bool] = ["int", "bool"].map(Type::parse);
    let is_let = line
        .premises
        .iter()
        .any(|it| it.text.starts_with("Gen(") || it.text.contains("not generalized"));
    match (&types[..], unified) {
        ([], 0) => true,
        ([_, body], _) if is_let => own == *body,
        ([body], 0) => own.name == "->" && own.parts[1] == *body,
        ([_, _], 0) => own == Type::new("*", types),
        ([function, argument], 1) => *function == arrow(argument, &own),
        ([left, right], 2) => [left, right, &own] == [&int; 3],
        ([condition, then, otherwise], 2) => {
            *condition == bool && *then == own && *otherwise == own
        }
        _ => false,
    }
}

/// The type that a line returns, if it is a call.
fn returned(system: &str, text: &str) -> Option<Type> {
    let ty = match system {
        "w" => text.strip_prefix("W(")?.rsplit_once("], ")?.1.strip_suffix(')')?,
        _ => text.strip_prefix("infer (")?.rsplit_once("} = ")?.1,
    };
    Some(read_type(system, ty))
}

/// The substitution of each `unify` in and under `line`, in order.
fn all_bindings(system: &str, line: &Line) -> Vec<Substitution> {
    let list = match (line.text.starts_with("unify"), system) {
        (false, _) => {
            return line.premises.iter().flat_map(|it| all_bindings(system, it)).collect();
        }
        (true, "w") => line.text.rsplit_once(" = [").map(|(_, list)| list.trim_end_matches(']')),
        (true, _) => line.text.split_once(" sets ").map(|(_, list)| list),
    };
    let binding = |text: &str| {
        let (variable, ty) = text
            .split_once(" := ")
            .or_else(|| text.split_once('/').map(|(ty, variable)| (variable, ty)))?;
        Some((read_type(system, variable).name, read_type(system, ty)))
    };
    vec![list.unwrap_or_default().split(", ").filter_map(binding).collect()]
}

fn is_instance(environment: &[(String, Vec<String>, Type)], name: &str, ty: &Type) -> bool {
    match environment.iter().rfind(|(bound, ..)| bound == name) {
        Some((_, quantified, scheme)) => scheme.matches(ty, quantified, &mut Substitution::new()),
        None => name == "( + )" && *ty == Type::parse("int -> int -> int"),
    }
}

fn arrow(argument: &Type, result: &Type) -> Type {
    Type::new("->", vec![argument.clone(), result.clone()])
}

fn text(ty: &Type) -> String {
    match ty.parts.is_empty() {
        true => ty.name.clone(),
        false => format!(
            "({})",
            ty.parts.iter().map(text).collect::<Vec<_>>().join(&format!(" {} ", ty.name))
        ),
    }
}
