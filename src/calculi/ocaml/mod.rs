//! The [`textbook`](super::textbook) algorithms applied to OCaml, in the live environment.
//!
//! The checker also types the phrase, and has the last word. Where the textbook's rules don't reach
//! its type, the view says so, and shows the checker's own steps.

mod claims;
mod lowering;
mod types;

pub use claims::{is_type, is_unifier, unify};

use self::types::Converter;
use super::Reported;
use super::textbook::views::Teller;
use super::textbook::{Algorithm, Run};
use super::types::{Shape, Type};
use crate::explain::view::{Excerpt, View, clipped_to, formula, prose};
use crate::explain::{Context, Results, Telling, add_rejection};

/// Up to this many nodes as a tree, a result is printed as OCaml prints it.
const LARGEST_PLAIN: usize = 200;

/// What the textbook's rules don't cover, as the object of "They have no rule for".
struct Beyond(&'static str);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// `#explain` and `#explain_w`
    Steps,
    /// `#derive_constraints`
    Derivation,
}

pub fn explain(
    context: &Context<'_>,
    algorithm: Algorithm,
    depth: Depth,
    phrase: &Excerpt,
) -> Reported<View> {
    let item = context.parse(phrase)?;
    let attempt = context.tentatively(|| {
        // This comes first, since checking may fix weak variables.
        let lowered = lowering::lower(context, phrase, &item);
        let checked = context.types_of(&item);
        let (subject, doubt) =
            lowered.map_err(|Beyond(what)| format!("The textbook has no rule for {what}."))?;
        let has_free_names = !subject.free_names.is_empty();
        let run = Run::of(algorithm, subject);
        let lines = match (&checked, run.result()) {
            (Ok(results), found) => {
                found.ok().and_then(|found| agreed(context, results, found)).ok_or_else(|| {
                    format!(
                        "The textbook's rules can't reach OCaml's type{}.",
                        doubt.map_or(String::new(), |it| format!(": {it}"))
                    )
                })?
            }
            (Err(_), Ok(_)) if !has_free_names => {
                return Err(
                    "OCaml rejects this for a reason that is not in the textbook's rules.".into()
                );
            }
            (Err(_), _) => Vec::new(),
        };
        let teller = Teller { run: &run, subject: phrase };
        let mut view = match (depth, algorithm) {
            (Depth::Derivation, _) => {
                teller.derivation("Typing derivation, with constraints".into())
            }
            (Depth::Steps, Algorithm::W) => teller.explanation("Algorithm W".into()),
            (Depth::Steps, _) => teller.explanation("Type inference".into()),
        };
        view.section("Result");
        lines.into_iter().for_each(|line| view.push(formula(line)));
        if let Err(report) = checked {
            add_rejection(&mut view, phrase, &report);
        }
        Ok::<View, String>(view)
    });
    attempt.or_else(|reason| {
        let mut view = context.explain(Telling::Phases, phrase)?;
        view.prepend(prose(format!(
            "{reason} These are the steps of OCaml's own checker, as #explain_ocaml shows them."
        )));
        Ok(view)
    })
}

/// The lines of the result, if `found` is the type that the checker gave, but for the names of its
/// variables. Where a definition binds several names, `found` is the tuple of their types.
fn agreed(
    context: &Context<'_>,
    results: &Results<crate::types::Type>,
    found: Type,
) -> Option<Vec<String>> {
    let parts = match found.shape() {
        Shape::Tuple(parts) if results.len() > 1 => parts.clone(),
        _ => vec![found],
    };
    let line = |(&(name, ty), part): (&(Option<_>, _), &Type)| {
        let converted = Converter::new(context).convert(ty).ok()?;
        let text = match converted.size() <= LARGEST_PLAIN {
            true => context.scheme(ty),
            false => clipped_to(converted.to_string(), 4_000),
        };
        let subject = name.map_or("-".into(), |name| format!("val {name}"));
        (converted.renumbered() == part.renumbered()).then(|| format!("{subject} : {text}"))
    };
    results
        .iter()
        .zip(&parts)
        .map(line)
        .collect::<Option<_>>()
        .filter(|_| results.len() == parts.len())
}
