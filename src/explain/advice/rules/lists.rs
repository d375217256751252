//! Lists, and the difference between a list and one of its elements.

use super::say;
use crate::explain::advice::fix::Edit;
use crate::explain::advice::spot::{Spot, call, cases, infix, simple_name, subpatterns};
use crate::explain::blame::role;
use crate::explain::cause::Rewrite;
use crate::syntax::ast::{Expr, ExprKind, Literal, Pattern, PatternKind};
use crate::text::Span;

/// The most elements of a list that are changed.
const ELEMENTS: usize = 64;

/// `a[i]`
pub fn indexing(spot: &Spot<'_>) -> Vec<Edit> {
    let Some((function, arguments)) = spot.call() else { return Vec::new() };
    let parts: Vec<&Expr> = [function].into_iter().chain(arguments).collect();
    let is_index = |pair: &&[&Expr]| {
        pair[0].span.end == pair[1].span.start
            && matches!(&pair[1].kind, ExprKind::List(it) if it.len() == 1)
    };
    let mut edits = Vec::new();
    for pair in parts.windows(2).filter(is_index) {
        let (subject, index) = (pair[0].span, spot.text(inside(pair[1].span)));
        let indexed = |text: String| Rewrite::default().replace(pair[1].span, text);
        edits.extend([
            Edit::new(say("an element of an array is `a.(i)`", []), indexed(format!(".({index})"))),
            Edit::new(
                say("a character of a string is `s.[i]`", []),
                indexed(format!(".[{index}]")),
            ),
            Edit::new(
                say("an element of a list is `List.nth l i`", []),
                indexed(format!(" {})", spot.atom(pair[1].children()[0])))
                    .insert(subject.start, "(List.nth "),
            ),
        ]);
    }
    edits
}

/// `[1, 2]` is a list of one pair.
pub fn commas(spot: &Spot<'_>) -> Vec<Edit> {
    let (ExprKind::List(elements) | ExprKind::Array(elements)) = &spot.expr.kind else {
        return Vec::new();
    };
    vec![Edit::new(
        say("elements are separated by `;`, as commas make a tuple", []),
        semicolons(spot, elements),
    )]
}

/// Turns the commas of the tuples that have no parentheses into semicolons.
pub fn semicolons(spot: &Spot<'_>, elements: &[Expr]) -> Rewrite {
    let mut rewrite = Rewrite::default();
    for element in elements.iter().take(ELEMENTS) {
        if let ExprKind::Tuple(parts) = &element.kind
            && parts[0].span.start == element.span.start
        {
            for pair in parts.windows(2).take(ELEMENTS) {
                let gap = Span::new(pair[0].span.end, pair[1].span.start);
                rewrite = rewrite.replace(gap, spot.text(gap).replacen(',', ";", 1));
            }
        }
    }
    rewrite
}

/// The pattern `[h :: t]`
pub fn bracketed_pattern(spot: &Spot<'_>) -> Vec<Edit> {
    let is_cons = |it: &Pattern| matches!(&it.kind, PatternKind::Construct(name, Some(_)) if name.value.last() == "::");
    let patterns = cases(spot.expr).iter().flat_map(|case| subpatterns(&case.pattern));
    let bracketed = patterns.filter(|it| matches!(&it.kind, PatternKind::List(parts) if matches!(&parts[..], [only] if is_cons(only))));
    let unwrap = |rewrite: Rewrite, it: &Pattern| {
        rewrite.replace(it.span, format!("({})", spot.text(inside(it.span))))
    };
    let advice = say("`h :: t` is a list already; in brackets it would be a list of lists", []);
    vec![Edit::new(advice, bracketed.fold(Rewrite::default(), unwrap))]
}

pub fn cons_and_append(spot: &Spot<'_>) -> Vec<Edit> {
    let Some((name, operator, left, right)) = spot.infix() else { return Vec::new() };
    let replaced = |text| Rewrite::default().replace(operator, text);
    let edit = |variant, advice, rewrite| Edit::new(say(advice, []), rewrite).variant(variant);
    match name {
        "@" => vec![
            edit(
                "cons",
                "`@` joins two lists; one element is put in front with `::`",
                replaced("::"),
            ),
            edit(
                "wrap",
                "`@` joins two lists, so a single element needs brackets",
                bracketed(spot, right),
            ),
        ],
        "::" => {
            // What a pattern took off the front of a list is an element, whatever else would check.
            let is_head = |pattern: &Pattern| {
                let PatternKind::Construct(name, Some(pair)) = &pattern.kind else { return false };
                name.value.last() == "::"
                    && pair
                        .children()
                        .first()
                        .is_some_and(|it| spot.text(it.span) == spot.text(right.span))
            };
            let is_accumulated = spot.text(left.span).starts_with("acc");
            let is_element = is_accumulated && simple_name(right).is_some()
                || spot.patterns_in_scope().into_iter().flat_map(subpatterns).any(is_head);
            let advice = "`::` adds one element; two lists are joined with `@`";
            let may_join = !is_element && spot.text(right.span) != "[]";
            let mut edits = Vec::from_iter(may_join.then(|| edit("append", advice, replaced("@"))));
            // The element is on the right. An accumulator grows at its front, and a result at its end.
            if is_accumulated {
                let advice = "`::` takes the element on its left and the list on its right";
                edits.push(edit("swap", advice, spot.swapped(left.span, right.span)));
            } else if let Some(rewrite) = replaced("@").merged(&bracketed(spot, right)) {
                edits.push(edit(
                    "at the end",
                    "`::` only adds in front; at the end, join with `@`",
                    rewrite,
                ));
            }
            edits
        }
        _ => Vec::new(),
    }
}

/// `[rest; x]` and `[x; rest]`, where `rest` is a list.
pub fn brackets_for_cons(spot: &Spot<'_>) -> Vec<Edit> {
    let ExprKind::List(elements) = &spot.expr.kind else { return Vec::new() };
    let [first, second] = &elements[..] else { return Vec::new() };
    let operand =
        |expr: &Expr| if call(expr).is_some() { spot.text(expr.span) } else { spot.atom(expr) };
    let advice = || say("brackets hold single elements; `::` and `@` add to a list", []);
    let (one, other) = (operand(first), operand(second));
    vec![
        Edit::new(advice(), spot.replaced(&format!("{one} :: {other}"))).variant("cons"),
        Edit::new(advice(), spot.replaced(&format!("{one} @ [{}]", spot.text(second.span))))
            .variant("at the end"),
    ]
}

/// `x` for `[x]`, and the reverse.
pub fn singleton(spot: &Spot<'_>) -> Vec<Edit> {
    match &spot.expr.kind {
        ExprKind::List(elements) if elements.len() == 1 => {
            let advice =
                say("these brackets make a list where none is wanted, or a list of lists", []);
            let is_tight =
                spot.must_be_atom() || spot.parent().is_some_and(|it| infix(it).is_some());
            let text = if is_tight { spot.atom(&elements[0]) } else { spot.text(elements[0].span) };
            vec![
                Edit::new(advice, Rewrite::default().replace(spot.expr.span, text))
                    .variant("unwrap"),
            ]
        }
        ExprKind::Function(_)
        | ExprKind::Let { .. }
        | ExprKind::Match(..)
        | ExprKind::If { .. } => Vec::new(),
        _ if role(spot.outline, spot.node) == "scrutinee" => Vec::new(),
        _ if spot.may_want("list")
            && spot.is_operand()
            && spot.own != "arrow"
            && spot.text(spot.expr.span) != "[]" =>
        {
            let advice =
                say("a list is needed here, and brackets make one of a single element", []);
            vec![Edit::new(advice, bracketed(spot, spot.expr)).variant("wrap")]
        }
        _ => Vec::new(),
    }
}

/// `l1 ^ l2`, `s1 @ s2`
pub fn other_operator(spot: &Spot<'_>) -> Vec<Edit> {
    let (operator, meant, advice) = match (spot.infix(), spot.found_inside) {
        (Some(("+" | "^", operator, ..)), "list") => (operator, "@", "lists are joined with `@`"),
        (Some(("@", operator, ..)), "string") => (operator, "^", "strings are joined with `^`"),
        _ => return Vec::new(),
    };
    vec![Edit::new(say(advice, []), Rewrite::default().replace(operator, meant)).variant(meant)]
}

/// `[] -> []` in a function that adds numbers up.
pub fn base_case(spot: &Spot<'_>) -> Vec<Edit> {
    if is_branch(spot) { other_empty_values(spot) } else { Vec::new() }
}

/// `[]` where a fold should start from `0`.
pub fn starting_value(spot: &Spot<'_>) -> Vec<Edit> {
    if is_branch(spot) { Vec::new() } else { other_empty_values(spot) }
}

fn is_branch(spot: &Spot<'_>) -> bool {
    ["first case", "then branch"].contains(&role(spot.outline, spot.node))
}

fn other_empty_values(spot: &Spot<'_>) -> Vec<Edit> {
    const EMPTY: [(&str, &str); 5] =
        [("[]", "list"), ("0", "int"), ("\"\"", "string"), ("0.", "float"), ("(0, [])", "tuple")];
    let written = spot.text(spot.expr.span);
    let is_constant = matches!(
        spot.expr.kind,
        ExprKind::Literal(Literal::Integer(_) | Literal::String(_)) | ExprKind::Construct(_, None)
    );
    if !is_constant || !["[]", "0", "\"\"", "()"].contains(&written.as_str()) {
        return Vec::new();
    }
    let edit = |&(empty, head): &(&'static str, &str)| {
        let advice = say("a value of the type of `{}` is needed here, not `{}`", [empty, &written]);
        spot.may_want(head).then(|| {
            Edit::new(advice, Rewrite::default().replace(spot.expr.span, empty)).variant(empty)
        })
    };
    EMPTY.iter().filter(|it| it.0 != written).filter_map(edit).collect()
}

/// `(l1, l2)` where a list of pairs is wanted.
pub fn pair_of_lists(spot: &Spot<'_>) -> Vec<Edit> {
    let ExprKind::Tuple(parts) = &spot.expr.kind else { return Vec::new() };
    let [one, other] = &parts[..] else { return Vec::new() };
    let advice = say("`List.combine` makes a list of pairs out of a pair of lists", []);
    vec![Edit::new(
        advice,
        spot.replaced(&format!("List.combine {} {}", spot.atom(one), spot.atom(other))),
    )]
}

fn bracketed(spot: &Spot<'_>, expr: &Expr) -> Rewrite {
    match spot.is_parenthesised(expr)
        && !matches!(
            expr.kind,
            ExprKind::Tuple(_) | ExprKind::Variable(_) | ExprKind::Constraint(..)
        ) {
        true => {
            Rewrite::default().replace(expr.span, format!("[{}]", spot.text(inside(expr.span))))
        }
        false => Rewrite::default().wrap(expr.span, "[", "]"),
    }
}

/// Without the bracket at each end.
pub fn inside(span: Span) -> Span {
    Span::new(span.start + 1, span.end - 1)
}
