//! What checks, but is seldom what a beginner means.

use std::cell::Cell;
use std::slice;

use super::lists::semicolons;
use super::say;
use super::state::{is_statement, read_reference};
use crate::explain::advice::attempt::{Attempt, spine};
use crate::explain::advice::spot::{Spot, cases, infix, parameters, simple_name, variables};
use crate::syntax::ast::{Case, ExprKind, Name, Notation};
use crate::text::{Doc, Origin, Span, doc, shortened};
use crate::types::{Builtin, Shape, Step, Type, Types, Watcher};
use crate::typing::{Event, Observer};

const UNUSED_CASE: u8 = 11;
/// The most characters of a rewritten expression that are shown.
const SHOWN: usize = 30;

/// `"a" == "a"`
pub fn physical_equality(spot: &Spot<'_>, _: &[(u8, Span)]) -> Option<Doc> {
    let (sign @ ("==" | "!="), operator, left, right) = spot.infix()? else { return None };
    // `l == []` is right, as a constant constructor is its own address.
    if [left, right].iter().any(|it| matches!(it.kind, ExprKind::Construct(_, None))) {
        return None;
    }
    let (context, definition, watch) =
        (spot.context, spot.definition, Operand { operator, ty: Cell::new(None) });
    let is_structural = context.before(definition, || {
        context.replay(&definition.env, slice::from_ref(&spot.outline.item), Some(&watch)).ok()?;
        let operand = *spine(context.types, watch.ty.get()?).0.first()?;
        let by_contents = [Builtin::String, Builtin::Float, Builtin::List, Builtin::Option];
        Some(
            matches!(context.types.head(operand), Shape::Tuple(_))
                || by_contents.contains(&context.types.as_builtin(operand)?),
        )
    })?;
    let meant = if sign == "==" { "=" } else { "<>" };
    is_structural.then(|| {
        note(say("`{}` compares addresses in memory; `{}` compares contents.", [sign, meant]))
    })
}

/// Finds the type of an operator.
struct Operand {
    operator: Span,
    ty: Cell<Option<Type>>,
}

impl Watcher for Operand {
    fn step(&self, _: &Types, _: Step) {}
}

impl Observer for Operand {
    fn event(&self, _: &Types, event: Event<'_>) {
        if let Event::Instantiate { span, instance, .. } = event
            && span == self.operator
        {
            self.ty.set(Some(instance));
        }
    }
}

/// `[1, 2, 3]`
pub fn list_of_one_tuple(spot: &Spot<'_>, _: &[(u8, Span)]) -> Option<Doc> {
    let (ExprKind::List(elements) | ExprKind::Array(elements)) = &spot.expr.kind else {
        return None;
    };
    let rewrite =
        Some(semicolons(spot, elements)).filter(|it| !it.is_empty() && elements.len() == 1)?;
    let meant = rewrite.apply(spot.context.sources, spot.expr.span);
    // `["a", 1]` is the usual way to start an association list.
    let is_list = matches!(
        spot.context
            .attempt(spot.definition, &rewrite.apply(spot.context.sources, spot.definition.span)),
        Attempt::Passed(_)
    );
    is_list.then(|| {
        note(say(
            "commas make one tuple; separate elements with `;`: `{}`",
            [&shortened(&meant, SHOWN)],
        ))
    })
}

/// `x = x + 1;`
pub fn comparison_as_statement(spot: &Spot<'_>, _: &[(u8, Span)]) -> Option<Doc> {
    let ("=", _, left, right) = spot.infix()? else { return None };
    let words = |name: &str| {
        spot.text(right.span)
            .split(|it: char| !it.is_alphanumeric() && it != '_')
            .any(|it| it == name)
    };
    // On its own, `x = x + 1` is as surely meant to change `x`.
    let is_lone = spot.parent().is_none()
        && spot.definition.span == spot.expr.span
        && simple_name(left).is_some_and(words)
        && infix(right).is_some_and(|it| "+-".contains(it.0));
    if !is_statement(spot) && !is_lone {
        return None;
    }
    Some(note(match &left.kind {
        ExprKind::Field(..) | ExprKind::Apply { notation: Notation::Index, .. } => {
            say("`=` only compares; to change this, use `<-`.", [])
        }
        _ if read_reference(spot, left).is_some() => {
            say("`=` only compares; a reference is changed with `r := ...`.", [])
        }
        _ => say(
            "`=` only compares; to change `{}`, make it a `ref` and use `:=`.",
            [simple_name(left)?],
        ),
    }))
}

/// `match l with target :: _ -> true`, where `target` is a parameter.
pub fn pattern_hides_name(spot: &Spot<'_>, warnings: &[(u8, Span)]) -> Option<Doc> {
    let all = cases(spot.expr);
    let subject = match &spot.expr.kind {
        ExprKind::Match(subject, _) => spot.text(subject.span),
        _ => String::new(),
    };
    let mentions = |text: &str, name: &Name| {
        text.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it))
            .any(|it| name.value == it)
    };
    let is_unused = |case: &Case| {
        warnings
            .iter()
            .any(|&(number, span)| number == UNUSED_CASE && case.pattern.span.contains(span))
    };
    let mut scope = None;
    for (index, case) in all.iter().enumerate().filter(|it| it.1.guard.is_none()) {
        for name in variables(&case.pattern).into_iter().filter(|it| !mentions(&subject, it)) {
            let own = parameters(spot.expr).into_iter().flat_map(variables);
            let scope =
                scope.get_or_insert_with(|| own.chain(spot.names_in_scope()).collect::<Vec<_>>());
            let local = scope.iter().find(|it| it.value == name.value);
            let hides_later_case = || {
                all[index + 1..].iter().any(is_unused) && (local.is_some() || is_users(spot, name))
            };
            let wastes_parameter = || local.is_some_and(|it| !spot.is_used(*it));
            if hides_later_case() || wastes_parameter() {
                let advice = "in a pattern, `{}` is a new variable that matches anything; to compare, write `v when v = {}`.";
                return Some(note(say(advice, [&name.value, &name.value])));
            }
        }
    }
    None
}

/// Whether the user has defined a value of this name at the top.
fn is_users(spot: &Spot<'_>, name: Name) -> bool {
    let value = spot.definition.env.value(spot.context.types, name.value);
    let source = value.and_then(|it| spot.context.sources.source(it.1.span));
    source.is_some_and(|source| !matches!(source.origin(), Origin::Library(_)))
}

fn note(line: Doc) -> Doc {
    doc!("@{<hint>Note@}: {}", line)
}
