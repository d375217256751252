//! The likeliest cause of an error, when no rule knows better.

use crate::explain::blame::{Candidate, Change, Outcome, SUSPECTS, Search, Source, role};
use crate::explain::cause::Remark;
use crate::text::{Doc, doc};
use crate::types::print::Printer;
use crate::types::{Shape, Type};

/// The longest type, in characters, that a suspect is asked to have.
const LONGEST_TYPE: usize = 40;
/// The first suspect is accused only if the ranker gives it this much of all the probability.
const CONFIDENCE: f64 = 0.4;

/// The first suspect, if that adds to OCaml's message, or else where the two types came from.
pub fn in_brief(search: &Search<'_>, ranked: &[(i32, &Candidate)]) -> Vec<Remark> {
    accusation(search, ranked).map_or_else(|| origins(search), |remark| vec![remark])
}

/// A line for each suspect, and for the best one in an earlier phrase.
pub fn in_full(search: &Search<'_>, ranked: &[(i32, &Candidate)]) -> Vec<Doc> {
    let candidates = || ranked.iter().map(|it| it.1);
    let earlier = candidates()
        .skip(SUSPECTS)
        .find(|it| it.site != 0 && search.kind(it) != "function" && contrast(search, it).is_some());
    let line = |suspect: &Candidate| {
        let phrase = (suspect.site != 0).then(|| doc!(",@ in an earlier definition"));
        let types = contrast(search, suspect).map(|types| doc!(":@ it {}", types));
        doc!("{}{}{}", cited(search, suspect), phrase, types)
    };
    candidates().take(SUSPECTS).chain(earlier).map(line).collect()
}

fn accusation(search: &Search<'_>, ranked: &[(i32, &Candidate)]) -> Option<Remark> {
    let &(best, suspect) = ranked.first()?;
    let odds: f64 = ranked.iter().map(|it| (f64::from(it.0 - best) / 100.0).exp()).sum();
    let span = search.node(suspect).span;
    if 1.0 / odds < CONFIDENCE
        || suspect.removed != Outcome::Passes
        || span.contains(search.facts.span)
    {
        return None;
    }
    let types = contrast(search, suspect)?;
    let title = doc!(
        "@{<hint>Likely cause@}{}",
        (suspect.site != 0).then_some(", in an earlier definition")
    );
    let is_short = search.context.sources.locate(span).is_some_and(|it| it.line == it.end_line);
    Some(match is_short {
        true => Remark { place: Some(span), text: doc!("{}: this {}.", title, types) },
        false => doc!("{}: {} {}.", title, cited(search, suspect), types).into(),
    })
}

/// The origins of the two types that clashed, but for one that is the place of the error itself.
fn origins(search: &Search<'_>) -> Vec<Remark> {
    let error = search.facts.span;
    let line = |(side, article): (&Option<Source>, &str)| {
        let side = side.as_ref().filter(|side| side.origin != error || !side.is_direct)?;
        Some(doc!("{} {} comes from@ {}.", article, &side.head, &side.source).into())
    };
    let sides = &search.facts.sides;
    let is_one_origin =
        matches!(sides, [Some(found), Some(expected)] if found.origin == expected.origin);
    sides.iter().zip(["The", "The expected"]).skip(is_one_origin.into()).filter_map(line).collect()
}

/// The type that the suspect has and the one that it needs, if a person might give it that one.
fn contrast(search: &Search<'_>, suspect: &Candidate) -> Option<Doc> {
    let (types, site) = (search.context.types, &search.sites[suspect.site]);
    if ["callee", "operator"].contains(&role(&site.outline, suspect.node)) || suspect.fits {
        return contrast_at_use(search, suspect);
    }
    let verb = match suspect.removed {
        Outcome::Passes => "the rest of the phrase needs",
        Outcome::FailsAt(_) => "its place calls for",
    };
    let is_function = |ty: Type| matches!(types.head(ty), Shape::Arrow(_));
    search.context.trial(&search.sites[0], site, suspect.node, Change::Detached, |trial| {
        let (own, wanted) = trial.own.zip(trial.wanted)?;
        let mut printer = Printer::new(types, &site.definition.env);
        let [has, needs] = [own, wanted].map(|ty| printer.quoted(ty));
        let is_sensible = needs.to_line().len() <= LONGEST_TYPE
            && needs.to_line() != has.to_line()
            && (is_function(own) || !is_function(wanted))
            && !types.unifiable(types.instance(own), types.instance(wanted));
        is_sensible.then(|| doc!("has type@ {},@ but {}@ {}", has, verb, needs))
    })
}

/// A hole under `let` is generalised and so wants no type. Then the clash itself tells.
fn contrast_at_use(search: &Search<'_>, suspect: &Candidate) -> Option<Doc> {
    let [Some(found), Some(expected)] = &search.facts.sides else { return None };
    let (own, other) = [(found, expected), (expected, found)]
        .into_iter()
        .find(|(own, _)| own.origin == search.node(suspect).span && own.is_whole)?;
    (suspect.fits && own.ty != other.ty && search.facts.kind != "cycle")
        .then(|| doc!("has type@ {},@ but is used as@ {}", &own.ty, &other.ty))
}

/// A variable could be one of several, so it comes with what is around it.
fn cited(search: &Search<'_>, suspect: &Candidate) -> Doc {
    let (context, site, node) = (search.context, &search.sites[suspect.site], search.node(suspect));
    let whole = site.definition.span;
    match site.outline.parent(suspect.node).filter(|_| node.kind == "variable") {
        Some(parent) => {
            let around = context.cite(site.outline.nodes[parent].span, whole);
            doc!("{}@ in {}", context.quote(node.span), around)
        }
        None => context.cite(node.span, whole),
    }
}
