//! `#step`: a term, its store and its type after each reduction.

use serde_json::{Value, json};

use crate::calculi::evaluation::step::{Configuration, MOST_NODES, Outcome};
use crate::calculi::syntax::Term;
use crate::calculi::system::System;
use crate::calculi::types::Type;
use crate::calculi::wording::brief;
use crate::explain::view::{Excerpt, Row, Table, Text, View, clipped, code, count, formula, prose};
use crate::text::Span;

const MOST_STEPS: usize = 200;

struct Moment {
    configuration: Configuration,
    /// The rule that led here.
    rule: &'static str,
    ty: Option<Type>,
    /// What becomes of it. None if the view stops here.
    outcome: Option<Outcome>,
}

/// `type_of` gives the type of a term with its store, if it has one.
pub fn steps(
    system: System,
    subject: &Excerpt,
    start: Configuration,
    type_of: impl Fn(&Configuration) -> Option<Type>,
) -> View {
    let (mut moments, mut next) = (Vec::new(), Some(("", start)));
    while let Some((rule, configuration)) = next.take() {
        // This comes first, since the step copies what it notes in the term.
        let ty = type_of(&configuration);
        let mut after = configuration.clone();
        let outcome = Some(after.step());
        if let Some(Outcome::Reduced(rule, _)) = outcome
            && moments.len() < MOST_STEPS
            && !after.is_too_large()
        {
            next = Some((rule, after));
        }
        let outcome = outcome.filter(|it| next.is_some() || !matches!(it, Outcome::Reduced(..)));
        moments.push(Moment { configuration, rule, ty, outcome });
    }
    let mut view = View::new(format!("Evaluation in {}", system.name()), subject.clone());
    let has_store = moments.iter().any(|moment| !moment.configuration.store.is_empty());
    let headings = ["", "rule", "term", if has_store { "store" } else { "" }, "type"];
    let row = |number: usize, moment: &Moment| {
        let Configuration { term, store, .. } = &moment.configuration;
        let cells = store.iter().map(|it| format!("{} = {}", it.name, it.contents.text(system)));
        let store = code(clipped(cells.collect::<Vec<_>>().join(", ")));
        let ty = moment.ty.map_or(prose("no type"), |ty| formula(brief(&ty)));
        Row::new(
            Span::NONE,
            [
                (number - 1).to_string().into(),
                prose(moment.rule),
                code(clipped(term.text(system))),
                store,
                ty,
            ],
        )
    };
    view.push(Table::of(&headings, &moments, row));
    let verdicts = verdicts(system, &moments);
    let frames: Vec<Value> = moments.iter().map(|moment| frame(system, moment)).collect();
    let ending: Vec<Value> = verdicts.iter().map(Text::to_json).collect();
    view.picture = Some(json!({"kind": "evaluation", "frames": frames, "ending": ending}));
    view.section("Result");
    verdicts.into_iter().for_each(|verdict| view.push(verdict));
    view
}

/// What the steps show about progress, and about preservation.
fn verdicts(system: System, moments: &[Moment]) -> Vec<Text> {
    let (steps, last) = (moments.len() - 1, &moments[moments.len() - 1]);
    let (after, quote) = (count(steps, "step"), |term: &Term| code(clipped(term.text(system))));
    let progress = match &last.outcome {
        Some(Outcome::Value) => {
            prose(format!("After {after}, the term is the value "))
                + quote(&last.configuration.term)
        }
        Some(Outcome::Raised) => {
            prose(format!("After {after}, nothing catches ")) + quote(&last.configuration.term)
        }
        Some(Outcome::Failed(exception, redex)) => {
            prose(format!("After {after}, ")) + quote(redex) + format!(" raises {exception}.")
        }
        Some(Outcome::Stuck(redex)) => {
            prose(format!("After {after}, evaluation is stuck at "))
                + quote(redex)
                + ": it is not a value, and no rule applies."
        }
        _ if steps == MOST_STEPS => {
            prose(format!("Evaluation goes on. No more than {after} are shown."))
        }
        _ => prose(format!("Evaluation goes on, with a term of more than {MOST_NODES} nodes.")),
    };
    let preservation = match moments.iter().position(|moment| moment.ty.is_none()) {
        Some(0) => "The term has no type, so nothing promised that it would not get stuck.".into(),
        Some(step) => {
            format!("Preservation fails at step {step}: the term had a type, and then has none.")
        }
        None => "The term has a type at every step.".into(),
    };
    vec![progress, prose(preservation)]
}

/// One moment for the page, with the term cut where its next redex starts and ends.
fn frame(system: System, moment: &Moment) -> Value {
    let Configuration { term, store, recursions, .. } = &moment.configuration;
    let (text, redex) = match &moment.outcome {
        Some(Outcome::Reduced(_, redex) | Outcome::Stuck(redex) | Outcome::Failed(_, redex)) => {
            term.text_marking(system, redex)
        }
        _ => (term.text(system), 0..0),
    };
    let cells = store.iter().map(|it| [it.name.to_string(), it.contents.text(system)]);
    let functions =
        recursions.iter().flatten().map(|it| [it.name.to_string(), it.value.text(system)]);
    json!({
        "rule": moment.rule,
        "term": [&text[..redex.start], &text[redex.clone()], &text[redex.end..]],
        "isStuck": matches!(moment.outcome, Some(Outcome::Stuck(_))),
        "store": cells.collect::<Vec<_>>(),
        "functions": functions.collect::<Vec<_>>(),
        "type": moment.ty.map(|ty| brief(&ty)),
    })
}
