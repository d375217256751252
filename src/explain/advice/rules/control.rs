//! Branches, cases and constructors.

use super::say;
use crate::explain::advice::fix::Edit;
use crate::explain::advice::spot::{Spot, cases, subpatterns, variables};
use crate::explain::cause::Rewrite;
use crate::syntax::ast::{Expr, ExprKind, Pattern, PatternKind};
use crate::text::{Span, Symbol};
use crate::types::Namespace;

/// The most places at which an inner `match` is tried to end, and the most constructors tried.
const TRIED: usize = 12;

/// A `match` at the end of a case takes all the cases after it.
pub fn inner_match(spot: &Spot<'_>) -> Vec<Edit> {
    let (span, own) = (spot.expr.span, cases(spot.expr));
    let ends_here =
        |around: &&Expr| !spot.is_parenthesised(around) || cases(around).last().is_some();
    let is_last_case = |around: &Expr| {
        cases(around)
            .last()
            .is_some_and(|it| it.body.span.contains(span) && it.body.span.end == span.end)
    };
    let text = spot.text(Span::new(span.start, span.end.min(span.start + 8)));
    let keyword = ["match", "function", "try"].into_iter().find(|it| text.starts_with(it));
    let Some(keyword) =
        keyword.filter(|_| spot.surroundings().take_while(ends_here).any(is_last_case))
    else {
        return Vec::new();
    };
    // The first case that is indented less than those before it is likeliest to be the outer one's.
    let column =
        |index: usize| spot.context.sources.locate(own[index].pattern.span).map(|it| it.column);
    let mut ends: Vec<usize> = (1..own.len()).take(TRIED).collect();
    ends.sort_by_key(|&next| column(next) >= column(next - 1));
    let advice = || {
        say("the inner `{}` takes all the cases after it, unless it is in parentheses", [keyword])
    };
    let enclosed =
        |next: usize| Rewrite::default().wrap(span.to(own[next - 1].body.span), "(", ")");
    ends.into_iter().map(|next| Edit::new(advice(), enclosed(next))).collect()
}

pub fn missing_else(spot: &Spot<'_>) -> Vec<Edit> {
    let ExprKind::If { then_branch, else_branch: None, .. } = &spot.expr.kind else {
        return Vec::new();
    };
    let (value, variant) = match spot.text(then_branch.span).as_str() {
        "true" => ("false", "boolean"),
        "false" => ("true", "boolean"),
        _ => ("failwith \"to do\"", "to do"),
    };
    let advice = say("an `if` that gives a value needs an `else`", []);
    vec![
        Edit::new(
            advice,
            Rewrite::default().insert(then_branch.span.end, &format!(" else {value}")),
        )
        .variant(variant),
    ]
}

/// `Node k -> bump k`, which takes `Node` off and does not put it back.
pub fn matched_constructor(spot: &Spot<'_>) -> Vec<Edit> {
    // As an argument, `Node k` would only be taken apart again, perhaps for ever.
    let is_argument =
        |around: &Expr| matches!(around.kind, ExprKind::Apply { .. } | ExprKind::Field(..));
    if !can_be_wrapped(spot) || spot.parent().is_some_and(is_argument) {
        return Vec::new();
    }
    let text = spot.text(spot.expr.span);
    let is_mentioned = |pattern: &Pattern| {
        let mut words = text.split(|it: char| !it.is_alphanumeric() && !"_'".contains(it));
        let names = variables(pattern);
        words.any(|word| names.iter().any(|name| name.value == word))
    };
    let edit = |pattern: &Pattern| {
        let PatternKind::Construct(name, Some(argument)) = &pattern.kind else { return None };
        let name =
            Some(name.value.to_string()).filter(|it| it != "::" && is_mentioned(argument))?;
        Some(Edit::new(
            say("the pattern took `{}` off, so it must be put back", [&name]),
            spot.applied(&name),
        ))
    };
    spot.patterns_in_scope().into_iter().flat_map(subpatterns).filter_map(edit).collect()
}

/// `x` where `Some x` is wanted.
pub fn missing_constructor(spot: &Spot<'_>) -> Vec<Edit> {
    if !can_be_wrapped(spot) || spot.wanted == "any" {
        return Vec::new();
    }
    let (types, env) = (spot.context.types, &spot.definition.env);
    let takes_one = |name: &Symbol| {
        let owner = env
            .path(Namespace::Constructor, *name)
            .filter(|it| it.builtin().is_none() && !it.mentions(&|it| it.is_library()));
        owner.is_some_and(|it| {
            types.members(it).constructor(*name).is_some_and(|it| !it.arguments.is_empty())
        })
    };
    let mut names: Vec<&str> = env
        .names(Namespace::Constructor)
        .into_iter()
        .filter(takes_one)
        .map(|it| it.as_str())
        .collect();
    names.sort_unstable();
    let edit = |name: &str| {
        let edit = Edit::new(
            say("this value must be wrapped in a constructor, such as `{}`", [name]),
            spot.applied(name),
        );
        edit.variant(if name == "Some" { "option" } else { "declared" })
    };
    ["Some"].into_iter().chain(names).take(TRIED).map(edit).collect()
}

fn can_be_wrapped(spot: &Spot<'_>) -> bool {
    let is_block = matches!(
        spot.expr.kind,
        ExprKind::Function(_) | ExprKind::Let { .. } | ExprKind::Match(..) | ExprKind::If { .. }
    );
    spot.is_operand() && spot.may_want("named") && !is_block
}
