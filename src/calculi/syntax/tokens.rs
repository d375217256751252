//! The tokens of a phrase, with those that depend on their place or on the system told apart.

use std::ops::Range;

use chumsky::span::SimpleSpan;

use super::Binary;
use super::lexer::{self, Token};
use super::parsing::span;
use crate::calculi::error::{Error, Fault};
use crate::calculi::system::System;
use crate::explain::view::Excerpt;
use crate::text::Symbol;

const DEEPEST_BRACKETS: usize = 10_000;
const MOST_TOKENS: usize = 1_000_000;

/// What `;` and `,` become between the fields of a record or the elements of a list.
pub const SEPARATOR: &str = ";";
/// What `{` becomes where it opens a block and no record.
pub const BLOCK: &str = "begin";
/// What `:=` becomes where it assigns to a variable and no cell.
pub const ASSIGN: &str = "<-";

pub type Placed = (Token, SimpleSpan);

/// The tokens of a type, or of equations between types.
pub fn of_types(text: &Excerpt, system: System) -> Result<Vec<Placed>, Error> {
    let mut tokens = read(text)?;
    separate(&mut tokens, system)?;
    Ok(tokens)
}

/// `is_cell` tells whether a name from an earlier phrase has a `ref` type.
pub fn of_terms(
    text: &Excerpt,
    system: System,
    is_cell: &dyn Fn(Symbol) -> bool,
) -> Result<Vec<Placed>, Error> {
    let mut tokens = read(text)?;
    if system.is_ml() {
        tokens = with_sections(tokens);
        mark_ml_words(&mut tokens, text, system);
    }
    if system == System::Pretype {
        mark_assignments(&mut tokens, is_cell);
    }
    separate(&mut tokens, system)?;
    Ok(tokens)
}

fn read(text: &Excerpt) -> Result<Vec<Placed>, Error> {
    let (start, mut tokens) = (text.span().start as usize, Vec::new());
    for (token, Range { start: from, end: to }) in lexer::tokens(text.bytes()) {
        let place = SimpleSpan::from(start + from..start + to);
        let fail = |fault| Err(Error::new(span(place), fault));
        match token {
            Token::Comment { is_closed: true } => {}
            Token::Comment { is_closed: false } => return fail(Fault::OpenComment),
            Token::Int(None) => return fail(Fault::IntegerTooLarge),
            _ if tokens.len() == MOST_TOKENS => {
                return fail(Fault::TooLarge { limit: MOST_TOKENS, of: "tokens" });
            }
            _ => tokens.push((token, place)),
        }
    }
    tokens.pop_if(|(last, _)| *last == Token::Word(";;"));
    Ok(tokens)
}

/// Finds the separators. In the lists of `pretype`, `,` and `::` are separators too.
fn separate(tokens: &mut [Placed], system: System) -> Result<(), Error> {
    let mut brackets = Vec::new();
    for (token, place) in tokens {
        match (*token, brackets.last()) {
            (Token::Word(bracket @ ("(" | "{" | "[" | BLOCK)), _) => brackets.push(bracket),
            (Token::Word(")" | "}" | "]"), _) => drop(brackets.pop()),
            (Token::Operator(Binary::Sequence), Some(&("{" | "[")))
            | (Token::Word(","), Some(&"{")) => *token = Token::Word(SEPARATOR),
            (Token::Word(",") | Token::Operator(Binary::Cons), Some(&"["))
                if system == System::Pretype =>
            {
                *token = Token::Word(SEPARATOR);
            }
            _ => {}
        }
        if brackets.len() > DEEPEST_BRACKETS {
            let fault = Fault::TooLarge { limit: DEEPEST_BRACKETS, of: "nested brackets" };
            return Err(Error::new(span(*place), fault));
        }
    }
    Ok(())
}

/// Makes one token of each operator in brackets.
fn with_sections(tokens: Vec<Placed>) -> Vec<Placed> {
    let mut merged = Vec::new();
    for token in tokens {
        merged.push(token);
        if let [
            ..,
            (Token::Word("("), open),
            (Token::Operator(sign), _),
            (Token::Word(")"), close),
        ] = merged[..]
        {
            let name = Symbol::new(&format!("( {} )", sign.sign()));
            merged.truncate(merged.len() - 3);
            merged.push((Token::Section(name), SimpleSpan::from(open.start..close.end)));
        }
    }
    merged
}

fn mark_ml_words(tokens: &mut [Placed], text: &Excerpt, system: System) {
    let spelling = |(_, place): &Placed| text.source().slice(span(*place));
    // Whether each `let` that waits for its `in` is recursive.
    let mut open_lets: Vec<bool> = Vec::new();
    for index in 0..tokens.len() {
        // How many names follow, if a lone `=` follows them.
        let names_defined = || {
            let rest = &tokens[index + 1..];
            let names =
                rest.iter().take_while(|(token, _)| matches!(token, Token::Name(_))).count();
            rest.get(names).filter(|next| spelling(next) == b"=").map_or(0, |_| names)
        };
        let starts_a_field_type = || matches!(tokens.get(index + 2), Some((Token::Word(":"), _)));
        tokens[index].0 = match tokens[index].0 {
            Token::Word(word @ ("let" | "letrec")) => {
                let has_rec = matches!(tokens.get(index + 1), Some((Token::Word("rec"), _)));
                open_lets.push(has_rec || word == "letrec");
                continue;
            }
            Token::Word("in") => {
                open_lets.pop();
                continue;
            }
            Token::Operator(Binary::And)
                if spelling(&tokens[index]) == b"and"
                    && let Some(&is_recursive) = open_lets.last()
                    && (names_defined() > 0
                        || is_recursive && starts_a_function(&tokens[index + 1..])) =>
            {
                Token::Word("and")
            }
            Token::Word("{") if names_defined() != 1 && !starts_a_field_type() => {
                Token::Word(BLOCK)
            }
            Token::Operator(Binary::Set) => Token::Operator(Binary::Store),
            Token::Name(name) => match name.as_str() {
                word @ "while" => Token::Word(word),
                word @ ("car" | "cdr" | "cons" | "null?") if system == System::Pretype => {
                    Token::Word(word)
                }
                _ => continue,
            },
            _ => continue,
        };
    }
}

/// Whether the tokens start with a name, parameters of any kind, perhaps a result type, and `=`.
fn starts_a_function(tokens: &[Placed]) -> bool {
    let [(Token::Name(_), _), rest @ ..] = tokens else { return false };
    let (mut depth, mut is_in_type) = (0_usize, false);
    for (token, _) in rest {
        match token {
            Token::Word("(" | "[") => depth += 1,
            Token::Word(")" | "]") if depth > 0 => depth -= 1,
            Token::Operator(Binary::And) => break,
            _ if depth > 0 => {}
            Token::Operator(Binary::Equal) => return true,
            Token::Word(":") => is_in_type = true,
            Token::Word("->" | "." | "forall" | "ref")
            | Token::Operator(Binary::Multiply)
            | Token::TypeVariable(_)
                if is_in_type => {}
            Token::Name(_) => {}
            _ => break,
        }
    }
    false
}

/// `x := e` assigns to the variable, unless `x` is a cell: the phrase has `!x` or `x = ref`, or an
/// earlier phrase gave it a `ref` type.
fn mark_assignments(tokens: &mut [Placed], is_cell: &dyn Fn(Symbol) -> bool) {
    let cell_at = |index: usize| match tokens[index..] {
        [(Token::Word("!"), _), (Token::Name(name), _), ..]
        | [
            (Token::Name(name), _),
            (Token::Operator(Binary::Equal), _),
            (Token::Word("ref"), _),
            ..,
        ] => Some(name),
        _ => None,
    };
    let cells: Vec<Symbol> = (0..tokens.len()).filter_map(cell_at).collect();
    for index in 1..tokens.len() {
        // In `f x := e`, the left side is more than a name.
        let ends_a_term = |(token, _): &Placed| {
            matches!(token, Token::Name(_) | Token::Int(_) | Token::Word("]" | "car"))
        };
        if let (Token::Name(name), Token::Operator(Binary::Store)) =
            (tokens[index - 1].0, tokens[index].0)
            && !(cells.contains(&name) || is_cell(name))
            && !tokens[..index - 1].last().is_some_and(ends_a_term)
        {
            tokens[index].0 = Token::Word(ASSIGN);
        }
    }
}
