//! Unification one step at a time, as `#explain_ocaml` and `#unify` show it.

use super::narrator::Narrator;
use super::trace::{Action, Moment, Step};
use super::view::{Row, Table, Text, View, formula, prose};

/// Beyond this many characters, the oldest bindings of a substitution are only counted.
const LONGEST_SUBSTITUTION: usize = 110;

impl Narrator<'_> {
    pub fn add_steps(&self, view: &mut View) {
        let steps = &self.trace.steps;
        if steps.is_empty() {
            return;
        }
        view.section("Unification");
        let headings = ["step", "of", "equation", "action", "substitution so far"];
        let mut table = Table::new(&headings, steps.len());
        let mut bindings = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            bindings.extend((step.action == Action::Bind).then_some(step));
            table.offer(|| self.step_row(index, &bindings));
        }
        view.push(table);
    }

    /// Each variable that was bound, with what it came to. None if there is none.
    pub fn solution(&self) -> Option<Table> {
        let bindings: Vec<&Step> =
            self.trace.steps.iter().filter(|step| step.action == Action::Bind).collect();
        let row = |_, step: &&Step| {
            Row::new(
                self.trace.constraints[step.constraint].span,
                [formula(self.binding(step, Moment::END))],
            )
        };
        (!bindings.is_empty()).then(|| Table::of(&[""], &bindings, row))
    }

    /// Whether the table of steps ends without showing the whole substitution.
    pub fn is_solution_abridged(&self) -> bool {
        let bindings = self.trace.steps.iter().filter(|step| step.action == Action::Bind);
        let mut lengths = bindings.map(|step| self.binding(step, Moment::END).len() + ", ".len());
        lengths.try_fold(LONGEST_SUBSTITUTION, usize::checked_sub).is_none()
    }

    fn step_row(&self, index: usize, bindings: &[&Step]) -> Row {
        let Step { action, left, right, constraint } = self.trace.steps[index];
        let equation = formula(self.equation(left, right, Moment::after(index)));
        let substitution = match action {
            Action::Bind => self.substitution(bindings, Moment::after(index + 1)),
            _ => Text::default(),
        };
        let action = prose(match action {
            Action::Drop => "drop",
            Action::Bind => "bind",
            Action::Decompose => "decompose",
            Action::Expand => "expand",
            Action::Clash => "clash",
            Action::Occurs => "occurs",
        });
        let (step, of) = (prose((index + 1).to_string()), prose(format!("C{}", constraint + 1)));
        Row::new(
            self.trace.constraints[constraint].span,
            [step, of, equation, action, substitution],
        )
    }

    fn substitution(&self, bindings: &[&Step], moment: Moment) -> Text {
        let (mut shown, mut length) = (Vec::new(), 0);
        for step in bindings.iter().rev() {
            let binding = self.binding(step, moment);
            length += binding.len() + ", ".len();
            if length > LONGEST_SUBSTITUTION && !shown.is_empty() {
                shown.push(format!("({} earlier)", bindings.len() - shown.len()));
                break;
            }
            shown.push(binding);
        }
        shown.reverse();
        formula(shown.join(", "))
    }

    fn binding(&self, step: &Step, moment: Moment) -> String {
        format!(
            "{} := {}",
            self.notation.ty(step.left, Moment::RAISED),
            self.notation.ty(step.right, moment)
        )
    }
}
