//! Tokens to types, equations and substitutions, in the notation of any of the texts.

use chumsky::prelude::*;

use super::Binary;
use super::lexer::{Token, capitalised};
use super::parsing::{Production, fields, name, operator, parse, span, word};
use super::tokens::{self, SEPARATOR};
use crate::calculi::error::Error;
use crate::calculi::system::System;
use crate::calculi::types::{BUILT_IN, Shape, Type};
use crate::explain::view::Excerpt;
use crate::text::{Spanned, Symbol};

/// In a fragment of ML, any other name in lower case is a variable.
const BASE_TYPES: [&str; 7] = ["int", "bool", "unit", "string", "char", "float", "exn"];

/// Equations to solve.
pub struct Problem {
    pub equations: Vec<Spanned<(Type, Type)>>,
    /// The `T` of `Eqns[T]`.
    pub goal: Option<Type>,
}

/// Substitutions to apply in turn. Each puts types for its variables, all at once.
pub type Substitutions = Vec<Vec<Spanned<(Type, Type)>>>;

/// Where a type stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// Here a name that follows it is the next parameter or argument, unless that is `list`.
    InTerm,
    Alone,
}

pub fn lone_type(text: &Excerpt, system: System) -> Result<Type, Error> {
    let tokens = tokens::of_types(text, system)?;
    parse(type_expression(system, Place::Alone), &tokens, text)
}

/// `s <: t`
pub fn subtyping(text: &Excerpt) -> Result<Spanned<(Type, Type)>, Error> {
    let system = System::Subtyping;
    let tokens = tokens::of_types(text, system)?;
    parse(related(system, word("<:")), &tokens, text)
}

/// `s = t, …`, perhaps followed by `[t]`, or two types side by side.
pub fn equations(text: &Excerpt, system: System) -> Result<Problem, Error> {
    let tokens = tokens::of_types(text, system)?;
    let goal = type_expression(system, Place::Alone).delimited_by(word("["), word("]"));
    let no_substitution = word("{").then(word("}")).then(word("{").rewind()).or_not();
    let problem = no_substitution.ignore_then(equation_list(system)).then(goal.or_not());
    let side = operand(system, type_expression(system, Place::Alone), Place::InTerm);
    let pair = side.clone().then(side).filter(move |_| system.is_ml());
    let pair =
        pair.map_with(|pair, matched| (vec![Spanned::new(pair, span(matched.span()))], None));
    let either = problem.then_ignore(end()).or(pair);
    parse(either.map(|(equations, goal)| Problem { equations, goal }).boxed(), &tokens, text)
}

/// `[int/a, int/b] {a = b}`. A substitution may also be `[int/a][int/b]` or `{[int/a], [int/b]}`,
/// and `{int / 'a}; {int / 'b}` is a sequence of two.
pub fn unifier_claim(text: &Excerpt, system: System) -> Result<(Substitutions, Problem), Error> {
    let tokens = tokens::of_types(text, system)?;
    let ty = type_expression(system, Place::Alone);
    let binding = ty.clone().then_ignore(operator(Binary::Divide)).then(ty);
    let binding =
        binding.map_with(|(to, from), matched| Spanned::new((from, to), span(matched.span())));
    let list = binding.separated_by(comma()).collect::<Vec<_>>().boxed();
    let square = list.clone().delimited_by(word("["), word("]")).then_ignore(comma().or_not());
    let squares = square.repeated().at_least(1).collect::<Vec<_>>().map(|lists| lists.concat());
    let squares = squares.boxed();
    let one = squares.clone().or(list).delimited_by(word("{"), word("}")).or(squares);
    let sequence = one.separated_by(operator(Binary::Sequence)).at_least(1).collect();
    let problem = equation_list(system).map(|equations| Problem { equations, goal: None });
    parse(sequence.then(problem).boxed(), &tokens, text)
}

/// Each equation may be in brackets, and so may the whole.
fn equation_list<'a>(system: System) -> Production<'a, Vec<Spanned<(Type, Type)>>> {
    let equation = related(system, operator(Binary::Equal).ignored().boxed());
    let equation = equation.clone().or(equation.delimited_by(word("("), word(")")));
    let list = equation.separated_by(comma());
    let braced = list.clone().collect().delimited_by(word("{"), word("}"));
    let list = list.at_least(1).collect().boxed();
    choice((braced, list.clone(), list.delimited_by(word("("), word(")")))).boxed()
}

fn related<'a>(system: System, sign: Production<'a, ()>) -> Production<'a, Spanned<(Type, Type)>> {
    let side = type_expression(system, Place::Alone);
    let pair = side.clone().then_ignore(sign).then(side);
    pair.map_with(|pair, matched| Spanned::new(pair, span(matched.span()))).boxed()
}

pub fn type_expression<'a>(system: System, place: Place) -> Production<'a, Type> {
    recursive(|whole| {
        let whole = whole.boxed();
        let variables = variable().then_ignore(comma().or_not()).repeated().at_least(1);
        let forall = word("forall").or(spelt("forall"));
        let head = variables.collect::<Vec<_>>().delimited_by(forall, word("."));
        let quantified = head.then(whole.clone()).map(|(variables, body)| {
            let quantify = |body, name| {
                Type::new(Shape::Forall { variable: Type::new(Shape::Letter(name)), body })
            };
            variables.into_iter().rfold(body, quantify)
        });
        let part = quantified.or(product(system, whole, place)).boxed();
        let rest = word("->").ignore_then(part.clone());
        part.then(rest.repeated().collect()).map(arrows)
    })
    .boxed()
}

/// A type that leaves the last arrow to the function that it annotates.
pub fn type_before_arrow<'a>(system: System) -> Production<'a, Type> {
    let part = product(system, type_expression(system, Place::InTerm), Place::InTerm);
    let rest = word("->").ignore_then(part.clone()).then_ignore(word("->").rewind());
    part.then(rest.repeated().collect()).map(arrows).boxed()
}

/// The name that a `forall` or a `fun [a]` binds.
pub fn variable<'a>() -> Production<'a, Symbol> {
    name().or(select! { Token::TypeVariable(name) => name }).boxed()
}

fn arrows((first, rest): (Type, Vec<Type>)) -> Type {
    let result = rest.into_iter().rev().reduce(|result, argument| Type::arrow(argument, result));
    result.map_or(first, |result| Type::arrow(first, result))
}

fn product<'a>(system: System, whole: Production<'a, Type>, place: Place) -> Production<'a, Type> {
    let factor = operand(system, whole, place);
    if !system.is_ml() && place == Place::InTerm {
        return factor;
    }
    factor.separated_by(operator(Binary::Multiply)).at_least(1).collect().map(Type::tuple).boxed()
}

pub fn operand<'a>(
    system: System,
    whole: Production<'a, Type>,
    place: Place,
) -> Production<'a, Type> {
    let numbered = spelt("t").ignore_then(
        select! { Token::Int(Some(number)) => Type::letter(&format!("t({number})")) }
            .delimited_by(word("("), word(")")),
    );
    let numbered = numbered.filter(move |_| system.is_ml());
    let named = name().filter_map(move |name| named_type(system, name));
    let variable = select! { Token::TypeVariable(name) => name };
    let variable = variable.filter_map(move |name| quoted_variable(system, name));
    let record = fields(word(":").ignore_then(whole.clone()).boxed());
    let record = record.map(|fields| Type::new(Shape::Record(fields)));
    let several = whole.separated_by(word(",")).at_least(1).collect::<Vec<_>>();
    let single = choice((numbered, named, variable, record)).map(|only| vec![only]);
    let closed = single.or(several.delimited_by(word("("), word(")"))).boxed();

    let built_in = word("ref").to(Symbol::new("ref")).or(spelt("list").to(Symbol::new("list")));
    let built_in = built_in.boxed();
    let other = name().filter(move |name| place == Place::Alone && is_constructor(system, name));
    let apply = move |name: Symbol, arguments: Vec<Type>| match arguments[..] {
        [only] => vec![system.apply(&name, only)],
        _ => vec![Type::new(Shape::Named(name, arguments))],
    };
    let before = built_in.clone().repeated().foldr(closed, apply);
    let after =
        before.foldl(built_in.or(other).repeated(), move |arguments, name| apply(name, arguments));
    after.map(Type::tuple).boxed()
}

fn named_type(system: System, name: Symbol) -> Option<Type> {
    let (lower, capital) = (name.to_lowercase(), capitalised(&name));
    Some(match capital.as_str() {
        "Top" => Type::new(Shape::Top),
        "Bottom" => Type::new(Shape::Bottom),
        "None" if system.is_ml() => system.base("unit"),
        _ if system.is_ml() && BASE_TYPES.contains(&lower.as_str()) => system.base(&lower),
        _ if system.is_ml() => Type::letter(&name),
        _ if capital == name.as_str() || BUILT_IN.contains(&capital.as_str()) => {
            Type::base(&capital)
        }
        _ => return None,
    })
}

/// The systems that number their variables read only `'a` to `'z`, then `'a1`, and so on.
fn quoted_variable(system: System, name: Symbol) -> Option<Type> {
    if system.is_ml() {
        return Some(Type::letter(&name));
    }
    let [b'\'', letter @ b'a'..=b'z', ..] = name.as_bytes() else { return None };
    let round = if name.len() == 2 { 0 } else { name[2..].parse::<u16>().ok()? };
    Some(Type::new(Shape::Variable(u32::from(round) * 26 + u32::from(letter - b'a'))))
}

fn is_constructor(system: System, name: &str) -> bool {
    system.is_ml() && !BASE_TYPES.contains(&name.to_lowercase().as_str())
}

fn spelt<'a>(spelling: &'static str) -> Production<'a, ()> {
    name().filter(move |name| *name == spelling).ignored().boxed()
}

fn comma<'a>() -> Production<'a, ()> {
    word(",").or(word(SEPARATOR)).boxed()
}
