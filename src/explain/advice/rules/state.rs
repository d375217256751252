//! References and mutable fields.

use super::say;
use crate::explain::advice::fix::Edit;
use crate::explain::advice::spot::{Spot, simple_name};
use crate::explain::cause::Rewrite;
use crate::syntax::ast::{Expr, ExprKind, Notation};
use crate::text::Span;

/// `c = !c + 1`, `c <- 1`, `!c := 1`, `p.x := 1`, `c += 1`
pub fn assignment(spot: &Spot<'_>) -> Vec<Edit> {
    let edit = |advice, rewrite| vec![Edit::new(say(advice, []), rewrite)];
    let changed = |span, sign| Rewrite::default().replace(span, sign);
    if let ExprKind::SetInstanceVariable(name, value) = &spot.expr.kind {
        let gap = Span::new(name.span.end, value.span.start);
        return edit(
            "a reference is changed with `:=`; `<-` is for fields and arrays",
            Rewrite::default().replace(gap, " := "),
        );
    }
    let Some((sign, operator, left, right)) = spot.infix() else { return Vec::new() };
    let is_slot = matches!(
        left.kind,
        ExprKind::Field(..) | ExprKind::Apply { notation: Notation::Index, .. }
    );
    match (sign, read_reference(spot, left)) {
        ("=", _) if !is_statement(spot) => Vec::new(),
        ("=" | ":=", Some(bang)) => edit(
            "`:=` changes the reference itself, so it has no `!` on its left",
            changed(operator, ":=").replace(bang, ""),
        ),
        ("=" | ":=", None) if is_slot => {
            edit("a field or an element of an array is changed with `<-`", changed(operator, "<-"))
        }
        ("=", None) => {
            edit("`=` only compares; a reference is changed with `:=`", changed(operator, ":="))
        }
        ("+=" | "-=" | "*=", None) => {
            let text = format!(":= !{} {} {}", spot.atom(left), &sign[..1], spot.atom(right));
            edit(
                "OCaml has no such operator: read with `!`, and write with `:=`",
                Rewrite::default().replace(operator.to(right.span), text),
            )
        }
        _ => Vec::new(),
    }
}

/// Whether its value is thrown away, or must be `()`.
pub fn is_statement(spot: &Spot<'_>) -> bool {
    let mut inner = spot.expr.span;
    for around in spot.surroundings() {
        match &around.kind {
            ExprKind::Sequence(first, _) if first.span == inner => return true,
            ExprKind::While { body, .. } | ExprKind::For { body, .. } => return body.span == inner,
            ExprKind::If { condition, .. } if condition.span == inner => return false,
            ExprKind::If { else_branch: None, .. } => return true,
            ExprKind::Sequence(..) | ExprKind::If { .. } => {}
            ExprKind::Let { body, .. } if body.span == inner => {}
            ExprKind::Match(subject, _) if subject.span != inner => {}
            _ => break,
        }
        inner = around.span;
    }
    // `c = !c + 1` can only be meant as an assignment, wherever it stands.
    let reads_itself = |(_, _, left, right): (_, _, &Expr, &Expr)| {
        simple_name(left).is_some_and(|name| spot.text(right.span).contains(&format!("!{name}")))
    };
    spot.wanted == "unit" || spot.infix().is_some_and(reads_itself)
}

/// The place of the `!` of `!r`.
pub fn read_reference(spot: &Spot<'_>, expr: &Expr) -> Option<Span> {
    let ExprKind::Apply { function, notation: Notation::Prefix, .. } = &expr.kind else {
        return None;
    };
    (spot.text(function.span) == "!").then_some(function.span)
}

/// `count + 1`
pub fn dereference(spot: &Spot<'_>) -> Vec<Edit> {
    let Some(name) = simple_name(spot.expr).filter(|_| spot.is_operand()) else {
        return Vec::new();
    };
    let statement = spot.outline.parent(spot.node).map(|node| Spot {
        node,
        expr: spot.outline.expr(node),
        wanted: "unknown",
        ..*spot
    });
    let is_assigned = statement.is_some_and(|it| {
        it.infix().is_some_and(|(sign, _, left, _)| sign == "=" && left.span == spot.expr.span)
            && is_statement(&it)
    });
    let advice = say("`{}` is a reference, and `!{}` is what it holds", [name, name]);
    let applies = ["reference", "unknown"].contains(&spot.own) && !is_assigned;
    Vec::from_iter(
        applies.then(|| Edit::new(advice, Rewrite::default().insert(spot.expr.span.start, "!"))),
    )
}

/// `!true`
pub fn bang_for_not(spot: &Spot<'_>) -> Vec<Edit> {
    let Some(bang) = read_reference(spot, spot.expr) else { return Vec::new() };
    let needs_parentheses = spot.must_be_atom() && !spot.is_parenthesised(spot.expr);
    let (open, close) = if needs_parentheses { ("(not ", ")") } else { ("not ", "") };
    let rewrite = Rewrite::default().replace(bang, open).insert(spot.expr.span.end, close);
    vec![Edit::new(say("`!` reads a reference; the negation of a boolean is `not`", []), rewrite)]
}

/// `let c = 0 in c := 1`
pub fn missing_ref(spot: &Spot<'_>) -> Vec<Edit> {
    let Some(ExprKind::Let { bindings, body, .. }) = spot.parent().map(|it| &it.kind) else {
        return Vec::new();
    };
    let binding = bindings.iter().find(|it| it.value.span == spot.expr.span);
    let is_assigned = binding.is_some_and(|it| {
        spot.text(body.span).contains(&format!("{} :=", spot.text(it.pattern.span)))
    });
    let advice = say("only a reference can be changed, and `ref` makes one", []);
    Vec::from_iter(is_assigned.then(|| Edit::new(advice, spot.applied("ref"))))
}
