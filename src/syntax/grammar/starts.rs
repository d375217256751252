//! Which tokens can start what.

use super::combinators::K;

pub fn literal(kind: K) -> bool {
    matches!(kind, K::Integer | K::Float | K::Char | K::String)
}

/// What can be an argument without parentheses.
pub fn simple_expr(upcoming: &[K]) -> bool {
    use K::*;
    matches!(upcoming, [Begin | Bang | PrefixOperator | New | Object | BraceLess, ..])
        || expr_or_pattern(upcoming)
}

pub fn argument(upcoming: &[K]) -> bool {
    simple_expr(upcoming) || label(upcoming)
}

pub fn expr(upcoming: &[K]) -> bool {
    use K::*;
    simple_expr(upcoming)
        || matches!(upcoming, [Let | LetOperator | Fun | Function | Match | Try | If, ..])
        || matches!(upcoming, [While | For | Assert | Lazy | Underscore, ..])
        || matches!(upcoming, [Minus | MinusDot | Plus | PlusDot, ..])
}

pub fn simple_pattern(upcoming: &[K]) -> bool {
    matches!(upcoming, [K::Underscore | K::Minus | K::Plus | K::Hash, ..])
        || expr_or_pattern(upcoming)
}

pub fn pattern(upcoming: &[K]) -> bool {
    simple_pattern(upcoming) || matches!(upcoming, [K::Lazy | K::Exception | K::Effect, ..])
}

pub fn parameter(upcoming: &[K]) -> bool {
    simple_pattern(upcoming) || label(upcoming)
}

pub fn type_expr(upcoming: &[K]) -> bool {
    use K::*;
    matches!(upcoming, [LowerName | UpperName | Quote | Underscore | LeftParen | Less | Hash, ..])
        || matches!(upcoming, [LeftBracket | BracketLess | BracketGreater | Extension, ..])
        || matches!(upcoming, [Question | OptionalLabel, ..])
}

pub fn module_type(upcoming: &[K]) -> bool {
    use K::*;
    matches!(
        upcoming,
        [Sig | Struct | Functor | Module | LeftParen | UpperName | LowerName | Extension, ..]
    )
}

pub fn name(upcoming: &[K]) -> bool {
    matches!(upcoming, [K::LowerName | K::UpperName, ..])
}

/// The tokens after any `M.N.`
pub fn after_qualifier(mut upcoming: &[K]) -> &[K] {
    while let [K::UpperName, K::Dot, rest @ ..] = upcoming {
        upcoming = rest;
    }
    upcoming
}

fn label(upcoming: &[K]) -> bool {
    matches!(upcoming, [K::Label | K::OptionalLabel | K::Tilde | K::Question, ..])
}

fn expr_or_pattern(upcoming: &[K]) -> bool {
    use K::*;
    matches!(upcoming, [LowerName | UpperName | True | False | Backquote, ..])
        || matches!(upcoming, [LeftParen | LeftBracket | LeftArray | LeftBrace, ..])
        || matches!(upcoming, [Integer | Float | Char | String | Extension | QuotedExtension, ..])
}
