//! Text to tokens. The two notations become one here: `If` is `if`, and `→` is `->`.

use std::ops::Range;

use super::Binary;
use crate::calculi::system::Construct;
use crate::text::Symbol;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    /// None if it is out of range.
    Int(Option<i64>),
    Name(Symbol),
    /// `#Name`
    Tag(Symbol),
    /// `'a` or `?0`, with its sign.
    TypeVariable(Symbol),
    /// `( + )`, with its brackets.
    Section(Symbol),
    /// A keyword or a sign, as Micro-OCaml spells it.
    Word(&'static str),
    Operator(Binary),
    /// The start of something that only OCaml has.
    Foreign(Construct),
    Comment {
        is_closed: bool,
    },
    Illegal,
}

/// Each may also be written with a capital.
const KEYWORDS: [(&str, Token); 20] = [
    word("let"),
    word("rec"),
    word("letrec"),
    word("in"),
    word("fun"),
    ("function", Token::Word("fun")),
    word("if"),
    word("then"),
    word("else"),
    word("true"),
    word("false"),
    word("not"),
    word("eq0"),
    word("ref"),
    word("raise"),
    word("try"),
    word("with"),
    ("and", Token::Operator(Binary::And)),
    ("or", Token::Operator(Binary::Or)),
    word("match"),
];

/// Each comes before its own prefixes.
const SIGNS: [(&str, Token); 35] = [
    word("->"),
    ("→", Token::Word("->")),
    ("λ", Token::Word("fun")),
    ("\\", Token::Word("fun")),
    word("<:"),
    word(";;"),
    ("::", Token::Operator(Binary::Cons)),
    ("∀", Token::Word("forall")),
    word("["),
    word("]"),
    (":=", Token::Operator(Binary::Set)),
    ("<=", Token::Operator(Binary::LessOrEqual)),
    (">=", Token::Operator(Binary::GreaterOrEqual)),
    ("<>", Token::Operator(Binary::NotEqual)),
    ("!=", Token::Operator(Binary::NotEqual)),
    ("==", Token::Operator(Binary::Equal)),
    ("&&", Token::Operator(Binary::And)),
    ("||", Token::Operator(Binary::Or)),
    ("=", Token::Operator(Binary::Equal)),
    ("<", Token::Operator(Binary::Less)),
    (">", Token::Operator(Binary::Greater)),
    ("+", Token::Operator(Binary::Add)),
    ("-", Token::Operator(Binary::Subtract)),
    ("*", Token::Operator(Binary::Multiply)),
    ("/", Token::Operator(Binary::Divide)),
    (";", Token::Operator(Binary::Sequence)),
    word("|"),
    word("("),
    word(")"),
    word("{"),
    word("}"),
    word(","),
    word(":"),
    word("."),
    word("!"),
];

/// The keywords in both spellings.
pub fn keywords() -> impl Iterator<Item = String> {
    KEYWORDS.iter().flat_map(|(word, _)| [word.to_string(), capitalised(word)])
}

pub fn tokens(text: &[u8]) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = text.len() - text[end..].trim_ascii_start().len();
        let (token, length) = token(&text[start..])?;
        end = start + length;
        Some((token, start..end))
    })
}

pub fn capitalised(word: &str) -> String {
    let (first, rest) = word.split_at_checked(1).unwrap_or(("", word));
    first.to_ascii_uppercase() + rest
}

const fn word(spelling: &'static str) -> (&'static str, Token) {
    (spelling, Token::Word(spelling))
}

/// The token that `text` starts with, and its length.
fn token(text: &[u8]) -> Option<(Token, usize)> {
    let name = |start: usize| {
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte);
        let end = start + text[start..].iter().take_while(is_part).count();
        (String::from_utf8_lossy(&text[start..end]), end)
    };
    Some(match text {
        [] => return None,
        [b'(', b'*', ..] => comment(text),
        [b'"', ..] => (Token::Foreign(Construct::Strings), string_length(text)),
        [b'@', ..] => (Token::Word("@"), 1),
        [b'0'..=b'9', ..] => match name(0) {
            (_, end) if matches!(text[end..], [b'.', b'0'..=b'9', ..]) => {
                (Token::Foreign(Construct::Floats), name(end + 1).1)
            }
            (digits, end) => (integer(&digits), end),
        },
        [b'n', b'u', b'l', b'l', b'?', ..] => (Token::Name(Symbol::new("null?")), 5),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let (spelling, end) = name(0);
            let is_spelt = |keyword: &str| {
                keyword.eq_ignore_ascii_case(&spelling) && keyword[1..] == spelling[1..]
            };
            let keyword = KEYWORDS.iter().find(|(keyword, _)| is_spelt(keyword));
            (keyword.map_or_else(|| Token::Name(Symbol::new(&spelling)), |(_, token)| *token), end)
        }
        [b'#', b'a'..=b'z' | b'A'..=b'Z', ..] => (Token::Tag(Symbol::new(&name(1).0)), name(1).1),
        [sign @ b'\'', b'a'..=b'z' | b'_', ..] | [sign @ b'?', b'0'..=b'9', ..] => {
            let (spelling, end) = name(1);
            (Token::TypeVariable(Symbol::new(&format!("{}{spelling}", char::from(*sign)))), end)
        }
        [_, rest @ ..] => match SIGNS.iter().find(|(sign, _)| text.starts_with(sign.as_bytes())) {
            Some((sign, token)) => (*token, sign.len()),
            // The rest of a UTF-8 sequence belongs to it.
            None => (Token::Illegal, 1 + rest.iter().take_while(|&byte| byte >> 6 == 0b10).count()),
        },
    })
}

/// Integers have OCaml's 63 bits.
fn integer(digits: &str) -> Token {
    if !digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_') {
        return Token::Illegal;
    }
    Token::Int(digits.replace('_', "").parse().ok().filter(|&number| number < 1 << 62))
}

fn comment(text: &[u8]) -> (Token, usize) {
    let (mut depth, mut end) = (0_usize, 0);
    while end < text.len() {
        match text[end..] {
            [b'(', b'*', ..] => (depth, end) = (depth + 1, end + 2),
            [b'*', b')', ..] => (depth, end) = (depth - 1, end + 2),
            _ => end += 1,
        }
        if depth == 0 {
            break;
        }
    }
    (Token::Comment { is_closed: depth == 0 }, end)
}

fn string_length(text: &[u8]) -> usize {
    let mut end = 1;
    while end < text.len() && text[end] != b'"' {
        end += if text[end] == b'\\' { 2 } else { 1 };
    }
    text.len().min(end + 1)
}
