//! `#explain_ocaml`: variables, constraints, unification, generalisation, instantiation.

use super::narrator::Narrator;
use super::trace::{Constraint, Generalisation, Instantiation, Moment, Term};
use super::view::{Row, Table, Text, View, clipped, code, formula, prose};

/// The parts of a term are indented by their depth, up to this.
const DEEPEST_INDENT: usize = 10;
/// A generalisation gives the reason for this many variables that the environment holds.
const MOST_REASONS: usize = 8;

impl Narrator<'_> {
    pub fn add_phases(&self, view: &mut View) {
        let trace = self.trace;
        view.section("A type for each part");
        view.push(self.parts());
        if trace.parts.iter().any(|part| !trace.terms.is_variable(part.expected)) {
            view.push(prose("(A part needs no variable if its context already gives it a type.)"));
        }
        view.section("Constraints");
        match trace.constraints.len() {
            0 => view.push(prose("None.")),
            count => view.push(self.constraints(&(0..count).collect::<Vec<_>>())),
        }
        self.add_steps(view);
        if trace.failure().is_none()
            && self.is_solution_abridged()
            && let Some(solution) = self.solution()
        {
            view.section("Solution");
            view.push(solution);
        }
        if !trace.generalisations.is_empty() {
            view.section("Generalisation");
            view.push(Table::of(&["", ""], &trace.generalisations, |_, each| {
                self.generalisation(each)
            }));
        }
        if !trace.instantiations.is_empty() {
            view.section("Instantiation");
            let headings = ["name", "scheme", "instance", ""];
            view.push(Table::of(&headings, &trace.instantiations, |_, each| {
                self.instantiation(each)
            }));
        }
    }

    /// Why unification failed, if it did, with the constraints that led there.
    pub fn add_failure(&self, view: &mut View) {
        let Some(step) = self.trace.failure() else { return };
        view.section("No solution");
        let failure = self.failure(step, Moment::END);
        view.push(
            prose(format!("At step {}, ", step + 1)) + failure + ". These constraints led there:",
        );
        view.push(self.constraints(&self.trace.causes(self.trace.steps[step].constraint)));
    }

    fn parts(&self) -> Table {
        let parts: Vec<usize> = (1..self.trace.parts.len()).collect();
        Table::of(&["", ""], &parts, |_, &index| {
            let part = &self.trace.parts[index];
            let indent = "  ".repeat((part.depth - 1).min(DEEPEST_INDENT));
            let ty = formula(": ") + self.ty(part.expected, Moment::RAISED);
            Row::new(part.form.span, [code(indent + &self.quote(index)), ty])
        })
    }

    fn constraints(&self, indices: &[usize]) -> Table {
        Table::of(&["", "equation", "rule", "from"], indices, |_, &index| {
            let each: &Constraint = &self.trace.constraints[index];
            let number = prose(format!("C{}", index + 1));
            Row::new(
                each.span,
                [number, self.constraint(each), prose(self.rule(each)), self.origin(each)],
            )
        })
    }

    fn generalisation(&self, each: &Generalisation) -> Row {
        let Generalisation { quantified, in_environment, restricted, steps_before, .. } = each;
        let moment = Moment::after(*steps_before);
        let mut text = match each.pattern {
            None if each.part == 0 => formula("-"),
            pattern => code(self.subject.quote(pattern.unwrap_or(each.span))),
        };
        text += formula(format!(" : {}", self.notation.scheme(quantified, each.ty, moment)));
        let names = |variables: &[Term]| formula(self.notation.list(variables));
        let not_a_value = |span| code(self.subject.quote(span)) + " is not a value";
        let mut remarks: Vec<Text> = Vec::new();
        for &variable in in_environment.iter().take(MOST_REASONS) {
            remarks.push(names(&[variable]) + " is kept back: " + self.holder(variable, each));
        }
        if let Some(others) = in_environment.get(MOST_REASONS..).filter(|others| !others.is_empty())
        {
            remarks.push(prose("the environment also holds ") + names(others));
        }
        match (each.expansive, &restricted[..]) {
            (Some(span), [_, others @ ..]) => {
                let verb = if others.is_empty() { " is" } else { " are" };
                remarks.push(names(restricted) + verb + " kept back: " + not_a_value(span));
            }
            (Some(span), []) if !quantified.is_empty() => {
                remarks.push(
                    not_a_value(span)
                        + ", but it can't store anything of type "
                        + names(quantified),
                );
            }
            _ if quantified.is_empty() && in_environment.is_empty() => {
                remarks.push(prose("nothing to generalise"))
            }
            _ => {}
        }
        let text = remarks.into_iter().fold(text, |text, remark| text + "; " + remark);
        Row::new(each.span, [prose(format!("after step {steps_before}")), text])
    }

    /// What in the environment holds `variable`.
    fn holder(&self, variable: Term, each: &Generalisation) -> Text {
        let moment = Moment::after(each.steps_before);
        let mut outer = self.trace.environment(each.part);
        match outer.find(|binder| self.trace.terms.variables(binder.ty, moment).contains(&variable))
        {
            Some(binder) => prose("it is in the type of ") + code(binder.name.as_str()),
            None => prose("it is free in the environment"),
        }
    }

    fn instantiation(&self, each: &Instantiation) -> Row {
        let Instantiation { name, span, scheme, instance, variables, steps_before } = each;
        let terms = &self.trace.terms;
        let quantified: Vec<Term> =
            variables.iter().map(|&(variable, _)| terms.resolve(variable, Moment::END)).collect();
        let copies: Vec<Term> = variables.iter().map(|&(_, copy)| copy).collect();
        // A scheme from outside the phrase names its variables from `'a`, apart from the phrase's.
        let scheme = match quantified
            .iter()
            .any(|&variable| terms.node(variable).generalised_before.is_some())
        {
            true => self.notation.scheme(&quantified, *scheme, Moment::after(*steps_before)),
            false => clipped(self.notation.scheme_apart(&quantified, *scheme)),
        };
        let fresh = prose("fresh ") + formula(self.notation.list(&copies));
        Row::new(
            *span,
            [code(name.as_str()), formula(scheme), self.ty(*instance, Moment::RAISED), fresh],
        )
    }
}
