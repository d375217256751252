//! The steps of unification, each as its text writes the state after it.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{equation, equations, listed, picture};
use crate::calculi::syntax::Problem;
use crate::calculi::textbook::unify::{Action, Equation, Solving, Step, Substitution, Unifier};
use crate::calculi::textbook::{Algorithm, pretype};
use crate::calculi::types::{Shape, Type};
use crate::calculi::wording::{brief, grading, why_unsolvable};
use crate::explain::view::{Excerpt, Row, Table, View, formula, prose};
use crate::text::Span;

/// Each line of `hm` repeats the substitutions so far, up to this many of the latest.
const LONGEST_SEQUENCE: usize = 8;

pub struct Solved<'a> {
    pub solving: &'a Solving,
    pub substitution: &'a Substitution,
    /// The source of each constraint.
    pub spans: Vec<Span>,
}

/// `#unify`
pub fn unification(algorithm: Algorithm, subject: &Excerpt, problem: &Problem) -> View {
    let sides = problem.equations.iter().map(|it| it.value);
    let given =
        sides.clone().enumerate().map(|(origin, (left, right))| Equation { left, right, origin });
    let mut unifier = Unifier::default();
    let solving = algorithm.solve(&mut unifier, given.collect());
    let (sequence, spans) =
        (&unifier.substitution, problem.equations.iter().map(|it| it.span).collect());
    let solved = Solved { solving: &solving, substitution: sequence, spans };
    let mut view =
        View::new(format!("Unification in {}", algorithm.system().name()), subject.clone());
    view.picture = picture::of_equations(subject, &solved);
    add_steps(&mut view, algorithm, solved, problem.goal);
    let goal = problem.goal.filter(|_| solving.failure().is_none());
    view.grading = Some(grading(problem.goal, sides, goal.map(|ty| sequence.apply(ty))));
    if solving.failure().is_none() {
        view.section("Most general unifier");
        view.push(match sequence.is_empty() {
            true => prose("The empty substitution: the sides are equal already."),
            false => formula(substitution(algorithm, sequence, 0..sequence.len())),
        });
        // A sequence is hard to read off, since each of its substitutions changes the earlier ones.
        if algorithm == Algorithm::Hm && sequence.len() > 1 {
            let solution = |number| sequence.binding(number, sequence.len());
            let each = |number| equation(solution(number).0, solution(number).1);
            view.push(prose("So ") + formula(listed((0..sequence.len()).collect(), each)));
        }
    }
    view
}

/// The section on unification, and then what it makes of `goal`, or why it fails.
pub fn add_steps(view: &mut View, algorithm: Algorithm, solved: Solved<'_>, goal: Option<Type>) {
    let Solved { solving, substitution: sequence, ref spans } = solved;
    let failure = solving.failure();
    view.section("Unification");
    let mut table = Table::new(&["", ""], solving.steps.len() + 1);
    if algorithm == Algorithm::Guess {
        table = Table::of(&["", ""], &solving.steps, |_, step| guess_row(step, sequence, spans));
    } else {
        let state = |moment, remaining| solved.state(algorithm, moment, remaining, goal);
        table.offer(|| {
            Row::new(Span::NONE, [prose(""), formula(state(0, solving.equations.clone()))])
        });
        for step in &solving.steps {
            let sign = if matches!(algorithm, Algorithm::Hm) { "= " } else { "-> " };
            let moment = step.moment + usize::from(matches!(step.action, Action::Bind { .. }));
            let after = || match step.action.is_failure() {
                true => prose("fails"),
                false => {
                    formula(sign) + formula(state(moment, step.remaining.iter().copied().collect()))
                }
            };
            table.offer(|| {
                Row::new(spans[step.equation.origin], [prose(step.action.name()), after()])
            });
        }
    }
    view.push(table);
    if let Some(step) = failure {
        return add_failure(view, algorithm, step, sequence);
    }
    match (algorithm, goal) {
        (_, None) | (Algorithm::Pretype, _) => {}
        (Algorithm::Hm, Some(goal)) => add_application(view, goal, sequence),
        (_, Some(goal)) => {
            view.section("The type, with the solution applied");
            view.push(formula(format!("S({}) = {}", brief(&goal), brief(&sequence.apply(goal)))));
        }
    }
}

impl Solved<'_> {
    fn state(
        &self,
        algorithm: Algorithm,
        moment: usize,
        remaining: Vec<Equation>,
        goal: Option<Type>,
    ) -> String {
        let mut then = self.substitution.at(moment);
        let remaining = equations(remaining, &mut then);
        let so_far = || substitution(algorithm, self.substitution, 0..moment);
        match algorithm {
            Algorithm::Hm => {
                let earlier = moment.saturating_sub(LONGEST_SEQUENCE);
                let mut parts = vec![substitution(algorithm, self.substitution, earlier..moment)];
                parts.retain(|_| moment > 0);
                parts.splice(0..0, (earlier > 0).then(|| format!("... {earlier} more")));
                parts.extend((!remaining.is_empty()).then(|| format!("unify({remaining})")));
                if parts.is_empty() { "{}".into() } else { parts.join("; ") }
            }
            Algorithm::Pretype => {
                let goal = goal.map_or(String::new(), |goal| format!("[{}]", brief(&then(goal))));
                format!("({remaining}){goal}")
            }
            Algorithm::W => format!(
                "({}, {{{remaining}}})",
                substitution(Algorithm::Annotate, self.substitution, 0..moment)
            ),
            _ => format!("({}, {{{remaining}}})", so_far()),
        }
    }
}

fn guess_row(step: &Step, sequence: &Substitution, spans: &[Span]) -> Row {
    let [left, right] = [step.equation.left, step.equation.right].map(sequence.at(step.moment));
    let outcome = match step.action {
        Action::Bind { .. } => {
            formula(substitution(Algorithm::Guess, sequence, step.moment..step.moment + 1))
        }
        Action::Drop => prose("nothing to do"),
        Action::Decompose => prose("unify the parts"),
        Action::Clash | Action::Occurs => prose("fails"),
    };
    Row::new(
        spans[step.equation.origin],
        [formula(format!("unify {} {}", operand(left), operand(right))), outcome],
    )
}

fn add_failure(view: &mut View, algorithm: Algorithm, step: &Step, sequence: &Substitution) {
    let mut then = sequence.at(step.moment);
    let sides = (then(step.equation.left), then(step.equation.right));
    view.section("No unifier");
    if algorithm == Algorithm::Pretype {
        let solved = |it: &Equation| Equation { left: then(it.left), right: then(it.right), ..*it };
        let mut left_over = pretype::normal_form(step.remaining.iter().map(solved).collect());
        let mut seen = FxHashSet::default();
        left_over.retain(|it| seen.insert((it.left, it.right)));
        view.push(prose("No rule applies to ") + formula(equations(left_over, |ty| ty)));
    }
    view.push(
        formula(equation(sides.0, sides.1))
            + format!(" has no solution: {}.", why_unsolvable(sides)),
    );
}

/// `t S`, one substitution at a time.
fn add_application(view: &mut View, goal: Type, sequence: &Substitution) {
    view.section("The type, with the substitutions applied");
    let moments: Vec<usize> = (0..=sequence.len()).collect();
    let row = |_, &moment: &usize| {
        let (ty, sign) = (sequence.at(moment)(goal), if moment > 0 { "= " } else { "" });
        let end = sequence.len().min(moment + LONGEST_SEQUENCE);
        let more = if end < sequence.len() { "; ..." } else { "" };
        let line = match moment < end {
            true => format!(
                "{sign}{} {}{more}",
                operand(ty),
                substitution(Algorithm::Hm, sequence, moment..end)
            ),
            false => format!("{sign}{}", brief(&ty)),
        };
        Row::new(Span::NONE, [formula(line)])
    };
    view.push(Table::of(&[""], &moments, row));
}

/// The bindings of `stretch`. In `hm` they are a sequence, each as it was made. The other texts
/// apply each binding to the earlier ones.
pub fn substitution(
    algorithm: Algorithm,
    sequence: &Substitution,
    stretch: Range<usize>,
) -> String {
    let binding = |number| {
        let moment = if algorithm == Algorithm::Hm { number } else { stretch.end };
        let (variable, to) = sequence.binding(number, moment);
        match algorithm {
            Algorithm::Hm => format!("{{{} / {variable}}}", operand(to)),
            Algorithm::Annotate => format!("[{}/{variable}]", brief(&to)),
            Algorithm::W => format!("{}/{variable}", operand(to)),
            Algorithm::Pretype => equation(variable, to),
            Algorithm::Guess => format!("{variable} := {}", brief(&to)),
        }
    };
    let list = listed(stretch.clone().collect(), binding);
    match algorithm {
        Algorithm::Hm => list.replace("}, ", "}; "),
        Algorithm::Annotate => format!("{{{list}}}"),
        Algorithm::W => format!("[{list}]"),
        Algorithm::Pretype | Algorithm::Guess => list,
    }
}

/// A type in brackets, unless it is one word.
pub fn operand(ty: Type) -> String {
    match ty.shape() {
        Shape::Base(_) | Shape::Letter(_) => ty.to_string(),
        _ => format!("({})", brief(&ty)),
    }
}
