//! A run as the events that a page plays one at a time. `web/src/pictures/view.ts` has their types.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::Teller;
use super::solving::Solved;
use crate::calculi::textbook::run::{Call, Item};
use crate::calculi::textbook::term::{Further, Kind, Term};
use crate::calculi::textbook::unify::{Action, Equation, Step};
use crate::calculi::types::{Shape, Type};
use crate::explain::view::{Excerpt, Text, formula};

/// A larger run would not fit on a screen, and is only told in words.
const MOST_CALLS: usize = 120;
const MOST_STEPS: usize = 400;
const MOST_TYPES: usize = 1_000;

#[derive(Default)]
struct Painter {
    /// Every type that an event mentions, in the order of their numbers.
    types: Vec<Type>,
    numbers: FxHashMap<Type, usize>,
    events: Vec<Value>,
}

pub fn of_run(teller: &Teller<'_>) -> Option<Value> {
    let Teller { run, subject } = *teller;
    let steps = run.constraints.iter().map(|each| each.steps.len()).sum::<usize>();
    if run.calls.len() > MOST_CALLS || steps.max(run.solving.steps.len()) > MOST_STEPS {
        return None;
    }
    let mut painter = Painter::default();
    for &(name, variable) in &run.free_names {
        let ty = painter.number(variable);
        painter
            .events
            .push(json!({"kind": "assume", "node": 0, "name": name.as_str(), "type": ty}));
    }
    painter.call(teller, 0);
    if !run.algorithm.unifies_as_it_goes() {
        painter.solving(&teller.solved());
    }
    let node = |call: &Call| {
        let child = |item: &Item| if let Item::Call(child) = item { Some(*child) } else { None };
        json!({
            "label": label(teller, &call.term),
            "quote": teller.quote(&call.term),
            "rule": call.rule,
            "range": subject.browser_range(call.term.span),
            "children": call.items.iter().filter_map(child).collect::<Vec<_>>(),
        })
    };
    let result = run.result().ok().map(|ty| run.algorithm.renamed(ty).to_string());
    painter.finish(run.calls.iter().map(node).collect(), result)
}

pub fn of_equations(subject: &Excerpt, solved: &Solved<'_>) -> Option<Value> {
    if solved.solving.steps.len() > MOST_STEPS {
        return None;
    }
    let mut painter = Painter::default();
    for &equation in &solved.solving.equations {
        let (equation, range) =
            (painter.equation(equation), subject.browser_range(solved.spans[equation.origin]));
        painter.events.push(json!({"kind": "constraint", "equation": equation, "range": range}));
    }
    painter.solving(solved);
    painter.finish(Vec::new(), None)
}

impl Painter {
    fn call(&mut self, teller: &Teller<'_>, node: usize) {
        let Teller { run, subject } = *teller;
        let call = &run.calls[node];
        // A leaf is entered and typed in one step.
        if !call.items.is_empty() {
            self.events.push(json!({"kind": "enter", "node": node}));
        }
        for &item in &call.items {
            match item {
                Item::Call(child) => self.call(teller, child),
                Item::Assumed(name, ty, span) => {
                    let (name, ty, range) =
                        (name.as_str(), self.number(ty), subject.browser_range(span));
                    self.events.push(json!({"kind": "assume", "node": node, "name": name, "type": ty, "range": range}));
                }
                Item::Constraint(number) => {
                    let constraint = &run.constraints[number];
                    let (equation, range) = (
                        self.equation(constraint.equation),
                        subject.browser_range(constraint.span),
                    );
                    self.events.push(json!({"kind": "constraint", "node": node, "equation": equation, "range": range}));
                    constraint.steps.iter().for_each(|step| self.step(step));
                }
                Item::Generalised(number) => {
                    let each = &run.generalisations[number];
                    let (text, range) =
                        (teller.generalisation(each).to_json(), subject.browser_range(each.span));
                    self.events.push(
                        json!({"kind": "remark", "node": node, "text": text, "range": range}),
                    );
                }
            }
        }
        if let Some(ty) = call.ty {
            let scheme =
                run.uses.iter().find(|it| it.call == node && !it.scheme.variables.is_empty());
            let scheme =
                scheme.map(|it| formula(teller.scheme(&it.scheme))).as_ref().map(Text::to_json);
            let ty = self.number(ty);
            self.events.push(json!({"kind": "typed", "node": node, "type": ty, "scheme": scheme}));
        }
    }

    fn solving(&mut self, solved: &Solved<'_>) {
        let equations: Vec<Value> =
            solved.solving.equations.iter().map(|&it| self.equation(it)).collect();
        self.events.push(json!({"kind": "solve", "equations": equations}));
        solved.solving.steps.iter().for_each(|step| self.step(step));
    }

    fn step(&mut self, step: &Step) {
        let remaining: Vec<Value> = step.remaining.iter().map(|&it| self.equation(it)).collect();
        let binding = match step.action {
            Action::Bind { variable, to } => Some([self.number(variable), self.number(to)]),
            _ => None,
        };
        let (action, equation) = (step.action.name(), self.equation(step.equation));
        self.events.push(json!({
            "kind": "step", "action": action, "equation": equation, "binding": binding, "remaining": remaining,
        }));
    }

    fn equation(&mut self, Equation { left, right, origin }: Equation) -> Value {
        json!({"left": self.number(left), "right": self.number(right), "origin": origin})
    }

    fn number(&mut self, ty: Type) -> usize {
        *self.numbers.entry(ty).or_insert_with(|| {
            self.types.push(ty);
            self.types.len() - 1
        })
    }

    fn finish(mut self, nodes: Vec<Value>, result: Option<String>) -> Option<Value> {
        let mut types = Vec::new();
        while let Some(&ty) = self.types.get(types.len()) {
            let (form, name) = match ty.shape() {
                Shape::Letter(name) => ("variable", name.as_str()),
                Shape::Arrow(..) => ("arrow", "→"),
                Shape::Tuple(_) => ("tuple", "*"),
                Shape::Prefixed(name, _) => ("prefix", name.as_str()),
                Shape::Base(name) | Shape::Named(name, _) => ("postfix", name.as_str()),
                _ => return None,
            };
            let parts: Vec<usize> =
                ty.shape().parts().into_iter().map(|part| self.number(part)).collect();
            types.push(json!({"form": form, "name": name, "parts": parts}));
            if types.len() > MOST_TYPES {
                return None;
            }
        }
        Some(
            json!({"kind": "inference", "nodes": nodes, "types": types, "events": self.events, "result": result}),
        )
    }
}

/// What a node of the syntax tree says.
fn label(teller: &Teller<'_>, term: &Term) -> String {
    match &term.kind {
        Kind::Constant(_) | Kind::Name(_) | Kind::Given(..) => teller.quote(term),
        Kind::Fun(parameter, _) => match parameter.name() {
            Some(name) => format!("fun {name}"),
            None => format!("fun {}", teller.subject.quote(parameter.span)),
        },
        Kind::Operator(operation) if teller.run.algorithm.has_operators() => {
            operation.name.trim_matches(['(', ' ', ')']).into()
        }
        Kind::Apply(..) | Kind::Operator(_) => "apply".into(),
        Kind::Let(definition, _) | Kind::Further(Further::Definition(definition)) => {
            let names: Vec<_> =
                definition.bindings.iter().filter_map(|it| it.pattern.name()).collect();
            let names: Vec<&str> = names.iter().map(|name| name.as_str()).collect();
            format!("let {}{}", if definition.is_recursive { "rec " } else { "" }, names.join(", "))
        }
        Kind::Further(Further::Construct(operation)) => match operation.name.as_str() {
            _ if operation.operands.is_empty() => teller.quote(term),
            "Cons" => "::".into(),
            "Seq" => ";".into(),
            "Assign" => ":=".into(),
            rule => rule.to_lowercase(),
        },
        _ => term.rule().to_lowercase(),
    }
}
