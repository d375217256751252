//! What a student writes down about OCaml's types: equations, a unifier, the type of a term.

use super::types::{Converter, resolve};
use crate::calculi::claims::{self, Reply};
use crate::calculi::error::{Error, Fault};
use crate::calculi::textbook::Algorithm;
use crate::calculi::textbook::views::unification;
use crate::calculi::types::Type;
use crate::calculi::{Reported, System, reported, syntax};
use crate::explain::view::{Excerpt, View};
use crate::explain::{Context, sentence};
use crate::syntax::parse;
use crate::text::{Doc, Report, Spanned};
use crate::types::print::Printer;
use crate::types::{self as ocaml, Shape, Types};
use crate::typing::TypeVariables;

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
        Ok::<_, Box<Report>>(is_instance_by_checker(context, found, claimed))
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
            match resolve(context, *side) {
                Some(resolved) => *side = resolved,
                None => all_known = None,
            }
        }
    }
    all_known
}

/// For types that the textbook lacks: those with labels, variants, objects or modules.
fn is_instance_by_checker(
    context: &Context<'_>,
    found: ocaml::Type,
    claimed: ocaml::Type,
) -> Reply {
    let types = context.types;
    let [mut of_term, mut of_claim] = [(); 2].map(|()| Printer::new(types, context.env));
    let general = of_term.scheme(found).to_line();
    let open = open_parts(types, found);
    let written: Vec<String> = open.iter().map(|&it| of_term.shared_scheme(it).to_line()).collect();
    let is_renaming = types.probe(|| types.more_general(claimed, found).is_ok());
    match types.instantiation(found, &open, claimed) {
        Ok(_) if is_renaming => Reply::Yes,
        Ok(images) => {
            let images = images.into_iter().map(|it| {
                of_claim.forget_aliases();
                of_claim.prepare(&[it]);
                of_claim.prepared_atom(it).to_line()
            });
            let changed = images.zip(written).filter(|(image, part)| image != part);
            Reply::instance(&general, &claims::substitution(changed.collect()))
        }
        Err(clash) => {
            let parts = clash.innermost().unwrap_or((found, claimed));
            of_claim.reserve_names(&[parts.1]);
            let [has, yours] = [parts.0, parts.1].map(|it| of_claim.ty(it).to_line());
            Reply::no_instance(&general, &claims::difference(&has, &yours, types.is_var(parts.1)))
        }
    }
}

/// The parts of `ty` that an instance may change: its variables, and its variant and object types
/// that can grow or shrink. Those stand for their row variables, which are not printed.
fn open_parts(types: &Types, ty: ocaml::Type) -> Vec<ocaml::Type> {
    let (mut parts, mut rows) = (Vec::new(), Vec::new());
    types.walk(&[ty], |node, shape| {
        let row = match shape {
            Shape::Variant(row) => Some(row.rest),
            Shape::Object(object) => types.flatten(object).rest,
            _ => None,
        };
        match row.map(|row| types.find(row)) {
            Some(row) if !rows.contains(&row) => {
                rows.push(row);
                let is_static = matches!(shape, Shape::Variant(row) if row.is_static());
                parts.extend((!is_static).then_some(node));
            }
            _ => parts.extend(types.is_var(node).then_some(node)),
        }
        true
    });
    parts.retain(|part| !rows.contains(part));
    parts
}
