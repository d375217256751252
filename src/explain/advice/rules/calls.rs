//! Calls and parameters: how many, in what order, and inside which parentheses.

use super::lists::inside;
use super::say;
use crate::explain::advice::fix::Edit;
use crate::explain::advice::spot::{Spot, call, parameters, simple_name};
use crate::explain::blame::head;
use crate::explain::cause::Rewrite;
use crate::syntax::ast::{Expr, ExprKind, FunctionBody, Pattern, PatternKind};
use crate::text::Span;

/// Calls with more arguments than this get no swaps or parentheses tried.
const ARGUMENTS: usize = 5;
/// How the names that people give to an accumulator start.
const ACCUMULATORS: [&str; 6] = ["acc", "sum", "total", "res", "count", "sofar"];

/// `max 0 -1`
pub fn negative_argument(spot: &Spot<'_>) -> Vec<Edit> {
    let Some(("-" | "-.", minus, left, right)) = spot.infix() else { return Vec::new() };
    // In `f -1 2`, what follows the sign is read as a call of `1`.
    let number = call(right).filter(|_| !spot.is_parenthesised(right)).map_or(right, |it| it.0);
    let is_prefix = left.span.end < minus.start && minus.end == number.span.start;
    let advice = say("a negative argument needs parentheses, or its `-` subtracts", []);
    Vec::from_iter(
        is_prefix
            .then(|| Edit::new(advice, Rewrite::default().wrap(minus.to(number.span), "(", ")"))),
    )
}

/// `read_line` for `read_line ()`
pub fn missing_unit(spot: &Spot<'_>) -> Vec<Edit> {
    let is_name = matches!(spot.expr.kind, ExprKind::Variable(_) | ExprKind::Field(..))
        || spot.call().is_some();
    let (types, env) = (spot.context.types, &spot.definition.env);
    let declared = simple_name(spot.expr).and_then(|name| env.value(types, name.into()));
    let own =
        if spot.own == "unknown" { head(types, declared.map(|it| it.1.ty)) } else { spot.own };
    if !is_name || !spot.is_operand() || own != "thunk" {
        return Vec::new();
    }
    let (open, close) = if spot.must_be_atom() { ("(", " ())") } else { ("", " ()") };
    let advice = say("this function runs only when it is given `()`", []);
    vec![Edit::new(advice, Rewrite::default().wrap(spot.expr.span, open, close))]
}

/// `List.fold_left (fun x acc -> …)`
pub fn accumulator_first(spot: &Spot<'_>) -> Vec<Edit> {
    let [one, other] = curried_parameters(spot.expr)[..] else { return Vec::new() };
    let is_accumulator =
        |it: &Pattern| ACCUMULATORS.iter().any(|start| spot.text(it.span).starts_with(start));
    // A function that has a name is taken for a fold's only if it has an accumulator.
    let named = || {
        fold_in(&spot.text(spot.definition.span))
            .filter(|_| is_accumulator(one) || is_accumulator(other))
    };
    let given = spot.parent().and_then(call).filter(|it| it.1[0].span == spot.expr.span);
    let Some((fold, wanted)) = given.map_or_else(named, |it| fold_in(&spot.text(it.0.span))) else {
        return Vec::new();
    };
    let advice = match wanted {
        0 => "`{}` passes the accumulator first: swap the parameters",
        _ => "`{}` passes the accumulator last: swap the parameters",
    };
    let is_misplaced = !is_accumulator([one, other][wanted]);
    Vec::from_iter(
        is_misplaced.then(|| Edit::new(say(advice, [fold]), spot.swapped(one.span, other.span))),
    )
}

/// The fold that `text` names, and which parameter that passes the accumulator as.
pub fn fold_in(text: &str) -> Option<(&'static str, usize)> {
    [("fold_left", 0), ("fold_right", 1)].into_iter().find(|it| text.contains(it.0))
}

pub fn order_of_parameters(spot: &Spot<'_>) -> Vec<Edit> {
    let all = curried_parameters(spot.expr);
    // The function that it is given to decides their order. The rule for folds knows better.
    let is_given =
        spot.parent().and_then(call).is_some_and(|it| fold_in(&spot.text(it.0.span)).is_none());
    let pairs = all.windows(2).filter(|_| is_given && all.len() <= ARGUMENTS);
    let edit = |pair: &[&Pattern]| {
        let [one, other] = [0, 1].map(|it| spot.context.sources.brief(pair[it].span));
        Edit::new(
            say("swap the parameters `{}` and `{}`", [&one, &other]),
            spot.swapped(pair[0].span, pair[1].span),
        )
    };
    pairs.map(edit).collect()
}

/// `fun a b ->` where a pair is passed, and the reverse.
pub fn tuple_of_parameters(spot: &Spot<'_>) -> Vec<Edit> {
    let all = parameters(spot.expr);
    let mut edits = Vec::new();
    for pattern in all.iter().take(ARGUMENTS) {
        if let PatternKind::Tuple(parts) = &pattern.kind
            && parts.iter().all(|it| matches!(it.kind, PatternKind::Variable(_) | PatternKind::Any))
        {
            let names: Vec<String> = parts.iter().map(|it| spot.text(it.span)).collect();
            let advice = say("this function is given its arguments one by one, not as a tuple", []);
            let rewrite = Rewrite::default().replace(
                pattern.span,
                format!("{}{}", blank_before(spot, pattern.span), names.join(" ")),
            );
            edits.push(Edit::new(advice, rewrite).variant("apart"));
        }
    }
    for run in (2..=all.len().min(ARGUMENTS)).map(|count| &all[all.len() - count..]) {
        let names: Vec<String> = run.iter().map(|it| spot.text(it.span)).collect();
        let rewrite = Rewrite::default()
            .replace(run[0].span.to(run[run.len() - 1].span), format!("({})", names.join(", ")));
        edits.push(
            Edit::new(say("this function is given one tuple, not separate arguments", []), rewrite)
                .variant("together"),
        );
    }
    edits
}

/// `f g x` for `f (g x)`, and `f n - 1` for `f (n - 1)`.
pub fn missing_parentheses(spot: &Spot<'_>) -> Vec<Edit> {
    let enclosed =
        |span, advice| Edit::new(say(advice, []), Rewrite::default().wrap(span, "(", ")"));
    let mut edits = Vec::new();
    if let Some((_, arguments)) = short_call(spot) {
        for (index, first) in
            arguments.iter().enumerate().filter(|it| !matches!(it.1.kind, ExprKind::Literal(_)))
        {
            let advice = "a call that is an argument needs parentheses";
            edits.extend(
                arguments[index + 1..]
                    .iter()
                    .map(|last| enclosed(first.span.to(last.span), advice).variant("call")),
            );
        }
    }
    if let Some((_, _, left, right)) = spot.infix() {
        let last = match &left.kind {
            ExprKind::Construct(_, Some(argument)) if left.span.end == argument.span.end => {
                Some(&**argument)
            }
            _ => call(left).and_then(|it| it.1.last().copied()),
        };
        // In `f n - 1 acc`, what follows the sign is read as a call of `1`.
        let ends = [right]
            .into_iter()
            .chain(call(right).filter(|_| !spot.is_parenthesised(right)).map(|it| it.0));
        let advice = "a call binds tighter than an operator, so this argument needs parentheses";
        edits.extend(ends.filter_map(|end| {
            let mut edit = enclosed(last?.span.to(end.span), advice).variant("operator");
            if spot.is_parenthesised(left) {
                let (Span { start, end }, within) = (left.span, inside(left.span));
                edit.rewrite = edit
                    .rewrite
                    .replace(Span::new(start, within.start), "")
                    .replace(Span::new(within.end, end), "");
            }
            Some(edit)
        }));
    }
    edits
}

/// `f (a b)` for `f a b`.
pub fn extra_parentheses(spot: &Spot<'_>) -> Vec<Edit> {
    let Some((_, arguments)) = short_call(spot) else { return Vec::new() };
    let edit = |argument: &Expr| {
        let text =
            format!("{}{}", blank_before(spot, argument.span), spot.text(inside(argument.span)));
        let advice = say("these parentheses make one argument out of several", []);
        Edit::new(advice, Rewrite::default().replace(argument.span, text))
    };
    arguments
        .into_iter()
        .filter(|it| call(it).is_some() && spot.is_parenthesised(it))
        .map(edit)
        .collect()
}

/// `f (a, b)` for `f a b`, and the reverse.
pub fn tuple_of_arguments(spot: &Spot<'_>) -> Vec<Edit> {
    let Some((function, arguments)) = short_call(spot) else { return Vec::new() };
    let name = spot.context.sources.brief(function.span);
    let mut edits = Vec::new();
    for argument in &arguments {
        if let ExprKind::Tuple(parts) = &argument.kind {
            let parts: Vec<String> = parts.iter().map(|part| spot.atom(part)).collect();
            let text = format!("{}{}", blank_before(spot, argument.span), parts.join(" "));
            let advice = say("`{}` takes its arguments one by one, with no commas", [&name]);
            edits.push(
                Edit::new(advice, Rewrite::default().replace(argument.span, text)).variant("apart"),
            );
        }
    }
    if let [first, .., last] = arguments[..] {
        let texts: Vec<String> = arguments.iter().map(|it| spot.text(it.span)).collect();
        let rewrite =
            Rewrite::default().replace(first.span.to(last.span), format!("({})", texts.join(", ")));
        edits.push(
            Edit::new(say("`{}` takes its arguments as one tuple", [&name]), rewrite)
                .variant("together"),
        );
    }
    edits
}

pub fn order_of_arguments(spot: &Spot<'_>) -> Vec<Edit> {
    let Some((function, arguments)) = short_call(spot) else { return Vec::new() };
    let advice = || {
        say(
            "`{}` takes these arguments in the other order",
            [&spot.context.sources.brief(function.span)],
        )
    };
    let mut edits = Vec::new();
    // Nobody means to fold over `[]`.
    let is_start =
        |it: &Expr| spot.text(it.span) == "[]" && spot.text(function.span).ends_with("fold_left");
    for (index, one) in arguments.iter().enumerate().filter(|it| !is_start(it.1)) {
        edits.extend(
            arguments[index + 1..]
                .iter()
                .map(|other| Edit::new(advice(), spot.swapped(one.span, other.span))),
        );
    }
    edits
}

fn short_call<'a>(spot: &Spot<'a>) -> Option<(&'a Expr, Vec<&'a Expr>)> {
    spot.call().filter(|it| it.1.len() <= ARGUMENTS)
}

/// Those of `fun a b -> fun c -> …`
fn curried_parameters(mut expr: &Expr) -> Vec<&Pattern> {
    let mut all = Vec::new();
    while let ExprKind::Function(function) = &expr.kind {
        all.extend(parameters(expr));
        let FunctionBody::Expr(body) = &function.body else { break };
        expr = body;
    }
    all
}

/// What keeps `f(a, b)` from becoming `fa b`.
fn blank_before(spot: &Spot<'_>, span: Span) -> &'static str {
    if spot.text(Span::new(span.start - 1, span.start)).trim().is_empty() { "" } else { " " }
}
