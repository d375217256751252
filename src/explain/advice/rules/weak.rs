//! Errors that the value restriction is behind.

use std::slice;

use super::laws::Failure;
use super::say;
use crate::control::descend;
use crate::explain::cause::{Eta, Origin, Rewrite, eta_expansion, listed};
use crate::syntax::ast::{Expr, ExprKind};
use crate::text::{Doc, Span, doc, shortened};
use crate::types::print::Printer;
use crate::types::{Mismatch, Side, Type};

/// The most characters of a definition that are shown.
const SHOWN: usize = 70;
/// How many of the last names that were used are asked about.
const USES: usize = 32;

/// One of the two types that clashed came in when an earlier phrase fixed a weak variable.
pub fn fixed_earlier(failure: &Failure<'_>) -> Option<Doc> {
    let Failure { context, past, provenance, .. } = *failure;
    let uses = provenance.uses();
    [Side::Expected, Side::Found].into_iter().find_map(|side| {
        let (ty, chain) = provenance.side(failure.clash?, side)?;
        let Origin::Name { span: used, instance, .. } = chain.origin? else { return None };
        let &(_, binder) = uses.iter().find(|it| it.0 == used)?;
        let arrival = past.lives.arrival(context, binder, instance, chain.end?)?;
        let ties = listed(arrival.ties.iter().map(|&tie| context.quote_with_file(tie)));
        let ties = (!ties.is_empty())
            .then(|| doc!(",@ and reached {} through@ {}", context.quote(used), ties));
        let (ty, phrase) = (failure.quoted(ty), context.quote_with_file(arrival.phrase));
        let rule = say(
            "`{}` is not polymorphic: it has a weak variable, which stands for one type.",
            [&failure.brief(used)],
        );
        Some(doc!(
            "{}@ {} came in at@ {}{}.{}",
            rule,
            ty,
            phrase,
            ties,
            polymorphic_version(failure, binder)
        ))
    })
}

/// One use of a name fixed a variable that was not generalised, and another use disagrees.
pub fn not_generalised(failure: &Failure<'_>) -> Option<Doc> {
    let Failure { context, past, provenance, .. } = *failure;
    let (types, uses) = (context.types, provenance.uses());
    let (found, expected) = failure.clash?.innermost()?;
    let is_in_clash = |&variable: &Type| {
        !types.is_var(variable) && [found, expected].iter().any(|&it| types.contains(variable, it))
    };
    let places =
        |binder: Span| uses.iter().filter(|it| it.1 == binder).map(|it| it.0).collect::<Vec<_>>();
    let local = provenance.restricted().into_iter().find(|name| {
        let others = places(name.binder).split_last().map(|it| it.1.to_vec()).unwrap_or_default();
        name.variables.iter().any(is_in_clash)
            && !others.is_empty()
            && moves_without(failure, &others)
    });
    // A variable from an earlier phrase can't be made open again for a trial. It is to blame if its
    // type came in before the last use of its name.
    let earlier = || {
        uses.iter().rev().take(USES).find_map(|&(last, binder)| {
            let variable = past.lives.open_at(binder).into_iter().find(is_in_clash)?;
            let side = if types.contains(variable, found) { Side::Found } else { Side::Expected };
            let origin = provenance.side(failure.clash?, side)?.1.origin?.span();
            let places = places(binder);
            (places.len() > 1 && places.last() == Some(&last) && origin.end <= last.start)
                .then_some(())?;
            let name = past.definition_of(binder)?.names.iter().find(|it| it.span == binder)?;
            Some((binder, name.expansive?))
        })
    };
    let (binder, expansive) = local.map(|it| (it.binder, it.expansive)).or_else(earlier)?;
    let rule = "`{}` was not generalised, because its definition, `{}`, is not a value. So all its uses must agree on one type.";
    Some(doc!(
        "{}{}",
        say(rule, [&failure.brief(binder), &failure.brief(expansive)]),
        polymorphic_version(failure, binder)
    ))
}

/// Whether the error goes away, or elsewhere, once the names at `places` are holes.
fn moves_without(failure: &Failure<'_>, places: &[Span]) -> bool {
    fn hollow(expr: &mut Expr, places: &[Span]) {
        match expr.kind {
            ExprKind::Variable(_) if places.contains(&expr.span) => expr.kind = ExprKind::Hole,
            _ => descend(|| expr.children_mut().into_iter().for_each(|it| hollow(it, places))),
        }
    }
    let mut item = failure.outline.item.clone();
    item.children_mut().into_iter().for_each(|expr| hollow(expr, places));
    let outcome = failure.afresh(|| {
        failure
            .context
            .replay(&failure.definition.env, slice::from_ref(&item), None)
            .map(drop)
            .map_err(|it| it.span)
    });
    outcome != Err(failure.error.span)
}

fn polymorphic_version(failure: &Failure<'_>, binder: Span) -> Doc {
    match failure.afresh(|| eta_expansion(failure.context, failure.past, binder)) {
        Some(Eta::Same(text)) => {
            doc!("@ This would be polymorphic:@ {}", Doc::code(shortened(&text, SHOWN)))
        }
        _ => Doc::new(),
    }
}

/// A weak variable can't become a type that was defined after it, or outside its module.
pub fn too_old(failure: &Failure<'_>) -> Option<Doc> {
    let (context, clash) = (failure.context, failure.error.clash()?);
    let (types, &Mismatch::Escape(path)) = (context.types, clash.trace.first()?) else {
        return None;
    };
    let (found, expected) = clash.innermost()?;
    let (holder, variable, ty) =
        [(found, expected), (expected, found)].into_iter().find_map(|(variable, ty)| {
            Some((failure.past.lives.first_holder(context, variable)?, variable, ty))
        })?;
    let (name, type_name) = (holder.name.as_str(), path.to_string());
    if types.declaration(path)?.span.start > holder.span.start {
        let rule = "`{}` was defined before the type `{}`, so its weak variable can never become that type. Define `{}` first, and then `{}` again.";
        return Some(say(rule, [name, &type_name, &type_name, name]));
    }
    // Inside its module, the type goes by a shorter name.
    let definition = failure.past.definition_of(holder.span)?;
    let annotation = types.probe(|| {
        types.link(variable, ty);
        Printer::new(types, context.env).scheme(holder.ty).to_line()
    });
    let module = type_name.rsplit_once('.').map_or(String::new(), |it| format!("{}.", it.0));
    let rewrite = Rewrite::default()
        .insert(holder.span.end, &format!(" : {}", annotation.replace(&module, "")));
    let text = rewrite.apply(context.sources, definition.span);
    let example = context
        .replay_text(definition, &text)
        .map(|_| doc!(":@ {}", Doc::code(shortened(&text, SHOWN))));
    let rule = "The weak variable of `{}` cannot become `{}` from outside its module. Annotate `{}` where it is defined";
    Some(doc!("{}{}", say(rule, [name, &type_name, name]), example.unwrap_or(".".into())))
}
