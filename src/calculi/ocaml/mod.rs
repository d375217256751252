//! The [`textbook`](super::textbook) algorithms applied to OCaml, in the live environment.
//!
//! The checker also types the phrase, and has the last word. Where the textbook's rules don't reach
//! its type, the view says so, and shows the checker's own steps.

mod lowering;
mod types;

use self::types::Converter;
use super::claims::{self, Reply};
use super::error::{Error, Fault};
use super::textbook::views::{Teller, unification};
use super::textbook::{Algorithm, Run};
use super::types::{Shape, Type};
use super::{Reported, System, reported, syntax};
use crate::explain::view::{Excerpt, View, clipped_to, formula, prose};
use crate::explain::{Context, Results, Telling, add_rejection, sentence};
use crate::syntax::parse;
use crate::text::{Doc, Report, Spanned};
use crate::types::print::Printer;
use crate::typing::TypeVariables;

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

/// `#unify` on equations that are not OCaml's but a textbook's, such as `p -> p = q -> int`.
pub fn unify(context: &Context<'_>, text: &Excerpt) -> Option<View> {
    let mut problem = syntax::equations(text, System::Hm).ok()?;
    context.tentatively(|| resolve_all(context, &mut problem.equations))?;
    Some(unification(Algorithm::Hm, text, &problem))
}

/// `#is_type`
pub fn is_type(context: &Context<'_>, claim: &Excerpt) -> Reported<Doc> {
    let read = |(term, ty): (Excerpt, Excerpt)| {
        let item = context.parse(&term)?;
        let written = parse::type_expr(ty.source(), ty.span()).result;
        Ok::<_, Box<Report>>((item, written.map_err(|error| error.report())?))
    };
    let mut reading = Err(reported(System::Hm)(Error::new(claim.span(), Fault::NoClaim)));
    for candidate in claims::readings(claim) {
        reading = reading.or_else(|_| read(candidate));
    }
    let (item, written) = reading?;
    let reply = context.tentatively(|| {
        let (types, mut checker) = (context.types, context.resolver());
        let translated = checker.deeper(|checker| {
            let mut variables = TypeVariables::open(types.level());
            let ty = checker.translate(context.env, &written, &mut variables)?;
            Ok((types.open_poly(ty).1, variables))
        });
        let (claimed, variables) = translated.map_err(|error: Box<_>| context.report(&error))?;
        types.generalize(claimed);
        let found = match context.types_of(&item) {
            Ok(results) => results.last().map_or(claimed, |&(_, ty)| ty),
            Err(report) => return Ok(Reply::untyped(&sentence(&report))),
        };
        let (mut of_term, mut of_claim) = (Converter::new(context), Converter::new(context));
        variables.named.iter().for_each(|(name, &variable)| of_claim.call(variable, name));
        if let (Ok(found), Ok(claimed)) = (of_term.convert(found), of_claim.convert(claimed)) {
            return Ok(claims::is_instance(found, claimed));
        }
        // Labels, variants and objects are compared by the checker, which names no substitution.
        let best = format!(
            "The most general type is {}.",
            Printer::new(types, context.env).scheme(found).to_line()
        );
        let is_more_general =
            |general, specific| types.probe(|| types.more_general(general, specific).is_ok());
        Ok::<_, Box<Report>>(
            match (is_more_general(found, claimed), is_more_general(claimed, found)) {
                (true, true) => Reply::Yes,
                (true, false) => Reply::NotMostGeneral(best),
                (false, _) => {
                    Reply::No(format!("yours is not an instance of the term's type.\n{best}"))
                }
            },
        )
    })?;
    Ok(reply.lines())
}

/// `#is_unifier`
pub fn is_unifier(context: &Context<'_>, claim: &Excerpt) -> Reported<Doc> {
    let report = reported(System::Hm);
    let (mut substitutions, mut problem) =
        syntax::unifier_claim(claim, System::Hm).map_err(&report)?;
    let lists = substitutions.iter_mut().chain([&mut problem.equations]);
    context.tentatively(|| {
        lists.for_each(|list| {
            resolve_all(context, list);
        })
    });
    Ok(claims::is_unifier(&substitutions, &problem.equations).map_err(report)?.lines())
}

/// Gives the names in some types the meanings that they have in OCaml, if any. None if one has no
/// meaning there and does not look like a variable either.
fn resolve_all(context: &Context<'_>, pairs: &mut [Spanned<(Type, Type)>]) -> Option<()> {
    let mut all_known = Some(());
    for Spanned { value: (left, right), .. } in pairs {
        for side in [left, right] {
            match types::resolve(context, *side) {
                Some(resolved) => *side = resolved,
                None => all_known = None,
            }
        }
    }
    all_known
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
