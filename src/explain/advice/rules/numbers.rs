//! Integers, floats and strings, which OCaml never converts by itself.

use super::say;
use crate::control::descend;
use crate::explain::advice::fix::Edit;
use crate::explain::advice::spot::{Spot, call, infix, simple_name};
use crate::explain::cause::Rewrite;
use crate::syntax::ast::{Expr, ExprKind, Literal, Notation};
use crate::text::Span;

/// Each operator on integers, and the one on floats. Integers have no power.
const OPERATORS: [[&str; 2]; 5] =
    [["+", "+."], ["-", "-."], ["*", "*."], ["/", "/."], ["**", "**"]];
const PRINTERS: [(&str, &str); 4] = [
    ("print_string", "string"),
    ("print_int", "int"),
    ("print_float", "float"),
    ("print_char", "char"),
];
/// The most changes to one formula.
const CHANGES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Arithmetic {
    Integer,
    Float,
}

/// `3.14 * r`, `x /. 2`
pub fn float_arithmetic(spot: &Spot<'_>) -> Vec<Edit> {
    let rewrite = converted(spot, spot.expr, Arithmetic::Float, Rewrite::default());
    let advice = match rewrite.texts().all(|text| text == ".") {
        true => "a float is written with a dot, even when it is whole",
        false => "floats have their own operators, which end in a dot",
    };
    vec![Edit::new(say(advice, []), rewrite)]
}

pub fn integer_arithmetic(spot: &Spot<'_>) -> Vec<Edit> {
    let rewrite = converted(spot, spot.expr, Arithmetic::Integer, Rewrite::default());
    vec![Edit::new(say("integers and their operators have no dot", []), rewrite)]
}

/// A whole formula with the operators and the whole numbers of one arithmetic.
fn converted(spot: &Spot<'_>, expr: &Expr, to: Arithmetic, rewrite: Rewrite) -> Rewrite {
    let (written, is_negation) = match &expr.kind {
        ExprKind::Literal(Literal::Integer(number))
            if to == Arithmetic::Float && number.suffix.is_none() =>
        {
            let end =
                expr.span.start + spot.text(expr.span).trim_end_matches([')', ' ']).len() as u32;
            return rewrite.insert(end, ".");
        }
        ExprKind::Literal(Literal::Float(_)) if to == Arithmetic::Integer => {
            let text = spot.text(expr.span);
            let whole = text.trim_end_matches('0').strip_suffix('.');
            return whole.map_or(rewrite.clone(), |whole| rewrite.replace(expr.span, whole));
        }
        ExprKind::Apply { function, notation, .. }
            if rewrite.len() < CHANGES && *notation != Notation::Plain =>
        {
            (function.span, *notation == Notation::Prefix)
        }
        // An operator that is passed on, as in `List.fold_left (+) 0.`
        ExprKind::Variable(_) if spot.is_operand() && expr.span == spot.expr.span => {
            let pair =
                OPERATORS.iter().find(|pair| simple_name(expr) == Some(pair[1 - to as usize]));
            return pair.map_or(rewrite.clone(), |pair| {
                rewrite.replace(expr.span, format!("( {} )", pair[to as usize]))
            });
        }
        _ => return rewrite,
    };
    let operator = spot.text(written);
    let Some(pair) = OPERATORS.iter().find(|pair| pair.contains(&operator.as_str())) else {
        return rewrite;
    };
    let wanted = pair[to as usize];
    let rewrite = if wanted == operator { rewrite } else { rewrite.replace(written, wanted) };
    let operands =
        expr.children().into_iter().enumerate().filter(|it| it.0 != usize::from(!is_negation));
    descend(|| {
        operands.fold(rewrite, |rewrite, (_, operand)| converted(spot, operand, to, rewrite))
    })
}

/// `"a" + s`
pub fn plus_on_strings(spot: &Spot<'_>) -> Vec<Edit> {
    let (mut rewrite, mut rest) = (Rewrite::default(), spot.expr);
    while let Some(("+", operator, left, _)) = infix(rest).filter(|_| rewrite.len() < CHANGES)
        && (rest.span == spot.expr.span || !spot.is_parenthesised(rest))
    {
        (rewrite, rest) = (rewrite.replace(operator, "^"), left);
    }
    let has_string = spot.text(spot.expr.span).contains('"') || spot.found_inside == "string";
    Vec::from_iter(has_string.then(|| Edit::new(say("strings are joined with `^`", []), rewrite)))
}

/// `"sin(" f x ")"`
pub fn missing_caret(spot: &Spot<'_>) -> Vec<Edit> {
    let Some((function, arguments)) = spot.call().filter(|_| spot.may_want("string")) else {
        return Vec::new();
    };
    let parts: Vec<&Expr> = [function].into_iter().chain(arguments).collect();
    let is_string = |expr: &Expr| matches!(expr.kind, ExprKind::Literal(Literal::String(_)));
    let joined = |gaps: Vec<usize>| {
        let rewrite = gaps
            .into_iter()
            .fold(Rewrite::default(), |it, gap| it.insert(parts[gap].span.end, " ^"));
        Edit::new(say("strings side by side must be joined with `^`", []), rewrite)
    };
    let gaps = || 0..(parts.len() - 1).min(CHANGES);
    let beside_strings: Vec<usize> =
        gaps().filter(|&it| is_string(parts[it]) || is_string(parts[it + 1])).collect();
    let single = gaps()
        .filter(|_| !beside_strings.is_empty() || spot.wanted == "string")
        .map(|gap| vec![gap]);
    [joined(beside_strings.clone()).variant("beside strings")]
        .into_iter()
        .chain(single.map(joined))
        .collect()
}

/// `s.[0] = "a"`, `"a" ^ 'b'`
pub fn kind_of_quotes(spot: &Spot<'_>) -> Vec<Edit> {
    let text = spot.text(spot.expr.span);
    let inside = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
    let (advice, text) = match &spot.expr.kind {
        ExprKind::Literal(Literal::String(bytes)) if bytes.len() == 1 && text.starts_with('"') => {
            ("a `char` has single quotes", format!("'{inside}'"))
        }
        ExprKind::Literal(Literal::Char(_)) if text.starts_with('\'') => {
            ("a string has double quotes, even if it holds one character", format!("\"{inside}\""))
        }
        _ => return Vec::new(),
    };
    vec![Edit::new(say(advice, []), Rewrite::default().replace(spot.expr.span, text))]
}

/// `print_string 3`
pub fn printing_function(spot: &Spot<'_>) -> Vec<Edit> {
    let name = spot.call().and_then(|(function, _)| Some((simple_name(function)?, function.span)));
    let Some((name, span)) = name.filter(|it| PRINTERS.iter().any(|printer| printer.0 == it.0))
    else {
        return Vec::new();
    };
    let edit = |&(printer, ty): &(&str, &str)| {
        Edit::new(
            say("values of type `{}` are printed with `{}`", [ty, printer]),
            Rewrite::default().replace(span, printer),
        )
    };
    PRINTERS.iter().filter(|it| it.0 != name).map(edit).collect()
}

/// The conversions that lose nothing, where the operator or the function beside shows the need.
pub fn missing_conversion(spot: &Spot<'_>) -> Vec<Edit> {
    let Some(parent) = spot.parent().filter(|_| spot.is_operand()) else { return Vec::new() };
    let user =
        infix(parent).map(|it| it.0).or_else(|| simple_name(call(parent)?.0)).unwrap_or_default();
    // `x ^ 2` is a power.
    let is_joined =
        ["^", "+"].contains(&user) && !spot.text(spot.expr.span).starts_with(char::is_numeric);
    let wants_text = is_joined || user.starts_with("print_") || user == "failwith";
    let is_constant = matches!(spot.expr.kind, ExprKind::Literal(_));
    let conversions = [
        ("int", "float", "float_of_int", !is_constant),
        ("int", "string", "string_of_int", wants_text),
        ("float", "string", "string_of_float", wants_text),
        ("bool", "string", "string_of_bool", wants_text),
        ("char", "string", "String.make 1", wants_text && !is_constant),
    ];
    conversions
        .into_iter()
        .filter(|it| it.3)
        .filter_map(|(from, to, function, _)| conversion(spot, from, to, function))
        .collect()
}

/// The conversions that may lose something, or that nothing nearby asks for.
pub fn lossy_conversion(spot: &Spot<'_>) -> Vec<Edit> {
    let conversions = [
        ("float", "int", "int_of_float"),
        ("int", "string", "string_of_int"),
        ("char", "int", "Char.code"),
    ];
    let applies = |from: &str| {
        spot.own == from && spot.is_operand() && !matches!(spot.expr.kind, ExprKind::Literal(_))
    };
    conversions
        .into_iter()
        .filter(|it| applies(it.0))
        .filter_map(|(from, to, function)| conversion(spot, from, to, function))
        .collect()
}

fn conversion(spot: &Spot<'_>, from: &str, to: &str, function: &'static str) -> Option<Edit> {
    let advice = || say("convert the `{}` with `{}`", [from, function]);
    spot.turns(from, to).then(|| Edit::new(advice(), spot.applied(function)).variant(function))
}

/// `x ^ 2`, and `n ** 2` for an integer.
pub fn power(spot: &Spot<'_>) -> Vec<Edit> {
    let Some(("^" | "**", operator, base, exponent)) = spot.infix() else { return Vec::new() };
    let advice = match spot.text(operator).as_str() {
        "^" => "`^` joins strings; a square is a product",
        _ => "`**` is for floats only; a square is a product",
    };
    // In `x ^ 2 + 1`, the sum is read as the exponent.
    let exponent =
        infix(exponent).filter(|_| !spot.is_parenthesised(exponent)).map_or(exponent, |it| it.2);
    let square = |times| {
        let rest = Span::new(operator.start, exponent.span.end);
        Edit::new(
            say(advice, []),
            Rewrite::default().replace(rest, format!("{times} {}", spot.atom(base))),
        )
    };
    let is_square =
        spot.text(exponent.span).trim_end_matches(['.', '0']) == "2" && spot.is_atom(base);
    ["*", "*."]
        .into_iter()
        .filter(|_| is_square && spot.text(exponent.span) != "20")
        .map(square)
        .collect()
}
