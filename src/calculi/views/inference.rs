//! The views of `equational` and `constrained`: one section for each phase.

use super::Proof;
use crate::calculi::error::{Error, Fault};
use crate::calculi::inference::{Closure, Constraint, Event, Inference, Reason, solve_equations};
use crate::calculi::syntax::Binding;
use crate::calculi::system::{Cycles, System};
use crate::calculi::types::Type;
use crate::calculi::wording::{brief, constraint};
use crate::explain::view::{Excerpt, Row, Table, Text, View, code, formula, prose};
use crate::text::Span;

pub fn explain_inference(
    proof: &Proof<'_>,
    inference: &Inference,
    binding: &Binding,
    cycles: Cycles,
) -> View {
    let Proof { system, subject, constraints, .. } = *proof;
    let mut view = proof.start("Type inference");
    if !inference.derivation.steps.is_empty() {
        view.section("Types, from the parts to the whole");
        view.push(proof.parts());
    }
    view.section(if system == System::Equational { "Equations" } else { "Constraints" });
    if !constraints.is_empty() {
        let row = |number: usize, &Constraint { left, right, rule, span }: &Constraint| {
            let claim = formula(constraint(system, left, right));
            Row::new(
                span,
                [number.to_string().into(), claim, prose(rule), code(subject.quote(span))],
            )
        };
        view.push(Table::of(&["", "", "rule", "from"], constraints, row));
    }
    if let Some(raw) = inference.raw {
        let typed = format!("{} \\ {}", brief(&raw.ty), proof.set(constraints));
        view.push(prose("The term has the type ") + formula(typed));
    }
    if !inference.events.is_empty() {
        view.section("Schemes");
        view.push(Table::of(&["", ""], &inference.events, |_, each| event(each)));
    }
    let error = inference.result.as_ref().err();
    if !constraints.is_empty()
        && error.is_none_or(|error| !matches!(error.fault, Fault::Unbound { .. }))
    {
        phases(&mut view, system, constraints, error, cycles);
    }
    if let (Some(raw), None) = (inference.raw, error) {
        if system == System::Equational {
            solution(&mut view, &solve_equations(constraints, cycles).unwrap_or_default());
        } else {
            view.section("Simplification");
            view.push(
                prose("In ") + formula(brief(&raw.ty))
                    + ", each variable is joined with its lower bounds where the term gives a value, and \
                       met with its upper bounds where it takes one. Variables that link nothing are dropped.",
            );
        }
    }
    proof.finish(
        &mut view,
        binding,
        inference.raw.map(|raw| raw.ty),
        inference.result.as_ref().copied(),
    );
    view
}

/// The phases of `equational` on equations that the user wrote.
pub fn unification(subject: &Excerpt, equations: &[Constraint], cycles: Cycles) -> View {
    let system = System::Equational;
    let mut view = View::new("Solving equations", subject.clone());
    view.section("Equations");
    view.push(Table::of(&["", ""], equations, |number, each| {
        Row::new(
            each.span,
            [number.to_string().into(), formula(constraint(system, each.left, each.right))],
        )
    }));
    let solved = solve_equations(equations, cycles);
    phases(&mut view, system, equations, solved.as_ref().err(), cycles);
    match solved {
        Ok(solved) => solution(&mut view, &solved),
        Err(_) => view.push(prose("There is no solution.")),
    }
    view
}

fn phases(
    view: &mut View,
    system: System,
    constraints: &[Constraint],
    error: Option<&Error>,
    cycles: Cycles,
) {
    let closure = Closure::of(constraints, system);
    let derived = &closure.facts[constraints.len()..];
    view.section("Closure");
    if derived.is_empty() {
        view.push(prose("Nothing is added."));
    } else {
        let table = Table::of(&["", "", ""], derived, |number, fact| {
            let reason = match fact.reason {
                Reason::Given => String::new(),
                Reason::Parts(whole) => format!("the parts of {}", whole + 1),
                Reason::Transitivity(first, second) => {
                    format!("{} and {}, by transitivity", first + 1, second + 1)
                }
            };
            let claim = formula(constraint(system, fact.left, fact.right));
            Row::new(
                fact.span,
                [(constraints.len() + number).to_string().into(), claim, reason.into()],
            )
        });
        view.push(table);
    }
    if closure.is_cut_short {
        view.push(prose("The closure goes on."));
    }
    view.section("Consistency and cycles");
    let list = |pairs: &[(Type, Type)]| {
        let pairs: Vec<String> =
            pairs.iter().map(|&(left, right)| constraint(system, left, right)).collect();
        formula(brief(&pairs.join(", ")))
    };
    let falsehood = closure.facts.iter().zip(1..).find(|(fact, _)| fact.is_false);
    view.push(match (falsehood, error.map(|error| &error.fault)) {
        (Some((fact, number)), _) => {
            prose(format!("Inconsistent, by {number}: ")) + list(&[(fact.left, fact.right)])
        }
        (_, Some(Fault::Inconsistent { clash, .. })) => prose("Inconsistent: ") + list(&[*clash]),
        (_, Some(Fault::Cycle(links))) => prose("Consistent, but there is a cycle: ") + list(links),
        _ if cycles == Cycles::Allowed => prose("Consistent, and cycles are allowed."),
        _ => prose("Consistent, with no cycle."),
    });
}

fn solution(view: &mut View, solved: &[(Type, Type)]) {
    view.section("Solution");
    if solved.is_empty() {
        return view.push(prose("Every variable stays free."));
    }
    view.push(Table::of(&[""], solved, |_, &(variable, solution)| {
        Row::new(Span::NONE, [formula(constraint(System::Equational, variable, solution))])
    }));
}

fn event(event: &Event) -> Row {
    match event {
        Event::Generalised { name, span, raw, scheme } => {
            let mut text: Text =
                formula(brief(raw)) + " is solved and generalised to " + formula(brief(scheme));
            let mut kept = Type::variables([scheme.body]);
            kept.retain(|variable| !scheme.variables.contains(variable));
            if !kept.is_empty() {
                let kept: Vec<String> = kept.iter().map(Type::to_string).collect();
                text += prose("; the context keeps ") + formula(brief(&kept.join(", ")));
            }
            Row::new(*span, [prose("Let ") + code(name.as_str()), text])
        }
        Event::Instantiated { name, span, scheme, instance } => {
            let text = formula(brief(scheme)) + " is used as " + formula(brief(instance));
            Row::new(*span, [prose("Let-Inst ") + code(name.as_str()), text])
        }
    }
}
