//! Slips in the spelling of a phrase, most of them habits from other languages.

use super::say;
use crate::explain::advice::fix::Edit;
use crate::explain::advice::words::Words;
use crate::explain::cause::Rewrite;
use crate::syntax::lexer::TokenKind::{self, *};
use crate::text::Span;
use crate::types::Namespace;

/// How many words before a syntax error its cause is looked for.
const BEHIND: usize = 400;
/// How many places a missing separator is tried at.
const PLACES: usize = 5;

const DIRECTIVES: [&str; 9] =
    ["use", "mod_use", "require", "reload", "quit", "help", "trace", "untrace", "typeof"];

/// What was written, what OCaml has for it, the unfinished constructs that it may be in if that
/// matters, and the advice.
const FOREIGN_SIGNS: [(&str, &str, &[TokenKind], &str); 10] = [
    ("and", "&&", &[], "`and` joins definitions; the logical and is `&&`"),
    ("elif", "else if", &[], "OCaml has no `elif`: write `else if`"),
    ("elseif", "else if", &[], "OCaml has no `elseif`: write `else if`"),
    ("=>", "->", &[Fun, Function, With, Bar], "the arrow of a `fun` or of a case is `->`"),
    ("==", "=", &[Let, And], "a definition has a single `=`"),
    (":=", "=", &[Let, And], "a definition has `=`; `:=` only changes a reference"),
    ("->", "=", &[Let, And], "in a `let`, the body comes after `=`"),
    ("=", "->", &[Fun, Function, With, Bar], "in a `fun` or a case, the body comes after `->`"),
    (":", "::", &[Function, With, Bar], "an element is put in front of a list with `::`"),
    (",", ";", &[LeftBrace], "the fields of a record are separated by `;`"),
];

/// `use "f.ml"`
pub fn directive_without_hash(words: &Words<'_>) -> Vec<Edit> {
    let (at, name) = (words.at, words.text(words.at));
    let starts_phrase = at == 0 || words.kind(at - 1) == DoubleSemicolon;
    let is_unbound = words.context.env.value(words.context.types, name.as_str().into()).is_none();
    if !(starts_phrase && is_unbound && DIRECTIVES.contains(&name.as_str())) {
        return Vec::new();
    }
    let advice = say("`#{}` is a directive, and its `#` must be typed", [&name]);
    let hash = Rewrite::default().insert(words.all[at].span.start, "#");
    let both = quoted_file(words, at).and_then(|quotes| hash.merged(&quotes));
    vec![Edit::new(advice, both.unwrap_or(hash))]
}

/// `#use f.ml`
pub fn file_name_without_quotes(words: &Words<'_>) -> Vec<Edit> {
    let name = (1..=words.at).rev().take(BEHIND).find(|&index| words.kind(index - 1) == Hash);
    let advice = || say("the name of a file is a string, in double quotes", []);
    Vec::from_iter(name.and_then(|name| quoted_file(words, name)).map(|it| Edit::new(advice(), it)))
}

/// Double quotes for the rest of the line after the directive at `name`, if that wants a file.
fn quoted_file(words: &Words<'_>, name: usize) -> Option<Rewrite> {
    let takes_file = ["use", "mod_use", "load", "require", "cd", "directory", "export"];
    let first =
        words.all.get(name + 1).filter(|it| ![String, DoubleSemicolon].contains(&it.kind))?;
    takes_file.contains(&words.text(name).as_str()).then_some(())?;
    let line = words.rest_of_line(first.span.start);
    let written = line.split(";;").next()?.trim_end();
    let span = Span::new(first.span.start, first.span.start + written.len() as u32);
    Some(Rewrite::default().replace(span, format!("\"{}\"", written.trim_matches('\''))))
}

/// `'hello'` and `'ñ'`
pub fn single_quotes(words: &Words<'_>) -> Vec<Edit> {
    let (mut rewrite, mut first, mut done) = (Rewrite::default(), None, 0);
    let start = words.at.saturating_sub(1);
    for word in words.all.iter().skip(start).take(BEHIND).filter(|it| it.kind == Quote) {
        let line = words.rest_of_line(word.span.start);
        let Some((inside, _)) = line[1..].split_once('\'').filter(|_| word.span.start >= done)
        else {
            continue;
        };
        // In `'a list -> 'a`, both quotes start a type variable.
        let is_closed = !line[inside.len() + 2..].starts_with(char::is_alphabetic);
        if is_closed
            && !inside.contains('"')
            && (first.is_some() || word.span.start <= words.error.start)
        {
            done = word.span.start + inside.len() as u32 + 2;
            rewrite = rewrite.replace(Span::new(word.span.start, done), format!("\"{inside}\""));
            first.get_or_insert(inside.to_owned());
        }
    }
    let Some(first) = first.filter(|_| words.is_syntax_error()) else { return Vec::new() };
    let advice = match first.chars().count() {
        1 => say(
            "a `char` is one byte, and `{}` takes {}: make it a string",
            [&first, &first.len().to_string()],
        ),
        _ => say("single quotes hold one character; a string has double quotes", []),
    };
    vec![Edit::new(advice, rewrite)]
}

/// `Seg a b` for `Seg (a, b)`, and `Some f x` for `Some (f x)`.
pub fn curried_constructor(words: &Words<'_>) -> Vec<Edit> {
    let arguments = |constructor: usize| {
        let atom = |start: usize| Some((start, words.end_of_atom(start)?));
        let is_argument = |&(start, _): &(usize, usize)| words.all[start].indentation.is_none();
        std::iter::successors(atom(constructor + 1), |&(_, end)| atom(end + 1))
            .take_while(is_argument)
            .collect::<Vec<_>>()
    };
    // After a name or a bracket, a constructor is itself an argument.
    let is_applied = |&index: &usize| {
        let before = words.kind(index.wrapping_sub(1));
        words.kind(index) == UpperName
            && ![LowerName, UpperName, RightParen, RightBracket, Integer, String, Module]
                .contains(&before)
    };
    let near = words.at.saturating_sub(BEHIND)..words.all.len().min(words.at + BEHIND);
    let calls: Vec<_> =
        near.filter(is_applied).map(|it| (it, arguments(it))).filter(|it| it.1.len() > 1).collect();
    let Some(&(first, _)) =
        calls.iter().find(|it| it.1[1].0 == words.at && words.is_syntax_error())
    else {
        return Vec::new();
    };
    let enclosed = |separator: &str| {
        calls
            .iter()
            .flat_map(|it| {
                it.1.iter().enumerate().map(|(position, atom)| (position, it.1.len(), atom))
            })
            .fold(Rewrite::default(), |rewrite, (position, count, &(start, end))| {
                let rewrite = rewrite
                    .insert(words.all[start].span.start, if position == 0 { "(" } else { "" });
                rewrite.insert(
                    words.all[end].span.end,
                    if position + 1 == count { ")" } else { separator },
                )
            })
    };
    let name = words.text(first);
    let mut edits = vec![
        Edit::new(
            say("a constructor such as `{}` takes its arguments as one tuple", [&name]),
            enclosed(","),
        ),
        Edit::new(say("the argument of `{}` needs parentheses", [&name]), enclosed("")),
    ];
    // `Some (f, x)` always checks, but `Some` is seldom given a pair.
    if ["Some", "Ok", "Error"].contains(&name.as_str()) {
        edits.reverse();
    }
    edits
}

/// `type t = leaf | node`, `let Double x`, `module m`, `list.map`, `True`
pub fn capitals(words: &Words<'_>) -> Vec<Edit> {
    let (at, before) = (words.at, words.kind(words.at.wrapping_sub(1)));
    let everywhere = |names: &[std::string::String], advice: &str| {
        let places = (0..words.all.len()).filter(|&index| {
            let is_definition = [Type, Let].contains(&words.kind(index.wrapping_sub(1)))
                && words.kind(index) == LowerName;
            names.contains(&words.text(index)) && !is_definition
        });
        let flipped = |rewrite: Rewrite, index: usize| {
            rewrite.replace(words.all[index].span, other_case(&words.text(index)))
        };
        vec![Edit::new(say(advice, []), places.fold(Rewrite::default(), flipped))]
    };
    let name = [words.text(at)];
    match (before, words.kind(at), words.kind(at + 1)) {
        (_, Bar | Of | LowerName, _)
            if words.is_syntax_error()
                && let Some(names) = small_constructors(words) =>
        {
            everywhere(&names, "a constructor starts with a capital letter")
        }
        (Module | Open | Include, LowerName, _) => {
            everywhere(&name, "the name of a module starts with a capital letter")
        }
        (Exception, LowerName, _) => {
            everywhere(&name, "the name of an exception starts with a capital letter")
        }
        (UpperName, Equal, _) if words.kind(at.wrapping_sub(2)) == Type => {
            everywhere(&[words.text(at - 1)], "the name of a type starts with a small letter")
        }
        (Type, UpperName, _) => everywhere(&name, "the name of a type starts with a small letter"),
        (Let | Rec, UpperName, _) => {
            everywhere(&name, "the name of a value starts with a small letter")
        }
        (_, UpperName, _) if ["True", "False"].contains(&name[0].as_str()) => everywhere(
            &["True".into(), "False".into()],
            "the booleans are `true` and `false`, with small letters",
        ),
        (_, LowerName, Dot) if !words.is_syntax_error() => {
            only_at(words, at, "the name of a module starts with a capital letter")
        }
        (_, LowerName, _)
            if !words.is_syntax_error()
                && words.all[at].span == words.error
                && is_constructor(words, &other_case(&name[0])) =>
        {
            only_at(words, at, "a constructor starts with a capital letter")
        }
        _ => Vec::new(),
    }
}

fn only_at(words: &Words<'_>, index: usize, advice: &str) -> Vec<Edit> {
    let name = words.text(index);
    let is_unbound = words.context.env.value(words.context.types, name.as_str().into()).is_none();
    let rewrite = Rewrite::default().replace(words.all[index].span, other_case(&name));
    Vec::from_iter(is_unbound.then(|| Edit::new(say(advice, []), rewrite)))
}

fn is_constructor(words: &Words<'_>, name: &str) -> bool {
    words.context.env.path(Namespace::Constructor, name.into()).is_some()
}

/// The lowercase names that stand where constructors do in the `type` that has the error.
fn small_constructors(words: &Words<'_>) -> Option<Vec<std::string::String>> {
    let ends_it = |kind: TokenKind| {
        [Let, Type, Module, Exception, DoubleSemicolon, EndOfInput, Match, Function].contains(&kind)
    };
    let start = (0..words.at).rev().take(BEHIND).find(|&index| ends_it(words.kind(index)))?;
    let inside =
        (start + 1..).take_while(|&index| words.kind(start) == Type && !ends_it(words.kind(index)));
    let is_constructor = |&index: &usize| {
        let (before, after) = (words.kind(index - 1), words.kind(index + 1));
        words.kind(index) == LowerName
            && (before == Bar || before == Equal && [Bar, Of].contains(&after))
    };
    Some(inside.filter(is_constructor).map(|index| words.text(index)).collect::<Vec<_>>())
        .filter(|it| !it.is_empty())
}

/// The name with its first letter in the other case.
fn other_case(name: &str) -> std::string::String {
    let flipped = |first: char| {
        if first.is_uppercase() { first.to_ascii_lowercase() } else { first.to_ascii_uppercase() }
    };
    name.chars().take(1).map(flipped).chain(name.chars().skip(1)).collect()
}

/// `a and b`, `elif`, `fun x => x`, `h : t`
pub fn foreign_sign(words: &Words<'_>) -> Vec<Edit> {
    let is_word = |written: &str| written.starts_with("el");
    let mut edits = Vec::new();
    let landmarks = [Let, And, Fun, Function, With, Bar, LeftBrace, RightBrace, Equal, Arrow];
    let mut before = (0..words.at).rev().take(BEHIND).map(|index| words.kind(index));
    let landmark = before.find(|kind| landmarks.contains(kind)).unwrap_or(EndOfInput);
    let may_be_here = |inside: &[TokenKind]| {
        words.is_syntax_error() && (inside.is_empty() || inside.contains(&landmark))
    };
    for (written, meant, _, advice) in FOREIGN_SIGNS.into_iter().filter(|it| may_be_here(it.2)) {
        // A word is taken for a name, and so the error comes later. Any other sign stops the parser.
        let first = if is_word(written) { words.at.saturating_sub(BEHIND) } else { words.at };
        let places: Vec<usize> = (first..words.all.len())
            .take(2 * BEHIND)
            .filter(|&it| words.text(it) == written)
            .collect();
        let replaced = |places: &[usize]| {
            let rewrite = places
                .iter()
                .fold(Rewrite::default(), |it, &place| it.replace(words.all[place].span, meant));
            Edit::new(say(advice, []), rewrite)
        };
        if places.first().is_some_and(|&place| place <= words.at) {
            edits.push(replaced(&places[..1]));
            edits.extend((places.len() > 1).then(|| replaced(&places)));
        }
    }
    edits
}

/// `// a comment`
pub fn foreign_comment(words: &Words<'_>) -> Vec<Edit> {
    let near = words.at.saturating_sub(BEHIND)..words.all.len().min(words.at + BEHIND);
    let comment = |rewrite: Rewrite, index: usize| {
        let start = words.all[index].span.start;
        let line = words.rest_of_line(start);
        let text = line.split(";;").next().unwrap_or_default().trim_end();
        let span = Span::new(start, start + text.len() as u32);
        rewrite
            .clone()
            .merged(&Rewrite::default().replace(span, format!("(* {} *)", text[2..].trim())))
            .unwrap_or(rewrite)
    };
    let is_unbound = words.context.env.value(words.context.types, "//".into()).is_none();
    let is_defined = |index: usize| words.kind(index.wrapping_sub(1)) == LeftParen;
    let slashes: Vec<usize> = near.filter(|&index| words.text(index) == "//").collect();
    // Between two operands, it is Python's division.
    let starts_sentence = |&index: &usize| {
        words.all[index].indentation.is_some() || words.end_of_atom(index + 2).is_some()
    };
    if !is_unbound
        || slashes.iter().any(|&it| is_defined(it))
        || !slashes.iter().any(starts_sentence)
    {
        return Vec::new();
    }
    vec![Edit::new(
        say("a comment stands between `(*` and `*)`", []),
        slashes.into_iter().fold(Rewrite::default(), comment),
    )]
}

/// `if c then a; b else d`
pub fn sequence_before_else(words: &Words<'_>) -> Vec<Edit> {
    if !words.is_syntax_error() || words.kind(words.at) != Else || words.at == 0 {
        return Vec::new();
    }
    let last = words.all[words.at - 1];
    let dropped = (last.kind == Semicolon).then(|| {
        Edit::new(
            say("a `;` ends the `if`, so none may come before `else`", []),
            Rewrite::default().replace(last.span, ""),
        )
    });
    let thens = (0..words.at).rev().take(BEHIND).filter(|&index| words.kind(index) == Then);
    let enclosed = thens.take(2).map(|then| {
        let branch = words.all[then + 1].span.to(last.span);
        let advice = say("a `;` ends the `if`, unless the branch is between `begin` and `end`", []);
        Edit::new(advice, Rewrite::default().wrap(branch, "begin ", " end"))
    });
    dropped.into_iter().chain(enclosed).collect()
}

/// A line that is read as more of the line before it, for want of `;;`, `in` or `;`.
pub fn missing_separator(words: &Words<'_>) -> Vec<Edit> {
    let is_break = |&index: &usize| {
        let (word, before) = (words.all[index], words.kind(index - 1));
        let is_inside =
            words.rejected.is_none_or(|it| it.start < word.span.start && word.span.end <= it.end);
        let starts_value = words.end_of_atom(index).is_some()
            || [Let, If, Match, For, While, Begin, Try, Bang].contains(&word.kind);
        is_inside
            && starts_value
            && word.indentation.is_some()
            && (ends_value(before) || before == Semicolon && word.kind == Let)
    };
    let near = words.at.saturating_sub(BEHIND).max(1)..words.all.len().min(words.at + BEHIND);
    let mut breaks: Vec<usize> = near.filter(is_break).collect();
    breaks.sort_by_key(|index| index.abs_diff(words.at));
    let mut all: Vec<(Span, Separator)> =
        breaks.into_iter().filter_map(|it| separator(words, it)).take(2 * PLACES).collect();
    let edit = |places: &[(Span, Separator)]| {
        let rewrite = places
            .iter()
            .fold(Rewrite::default(), |it, (span, kind)| it.replace(*span, kind.text()));
        Edit::new(say(places[0].1.advice(), []), rewrite)
    };
    let mut edits: Vec<Edit> = all.chunks(1).take(PLACES).map(edit).collect();
    all.sort_by_key(|it| it.0);
    edits.extend((all.len() > 1).then(|| edit(&all)));
    edits
}

#[derive(Clone, Copy)]
enum Separator {
    Phrase,
    In,
    Statement,
}

impl Separator {
    fn text(self) -> &'static str {
        match self {
            Separator::Phrase => ";;",
            Separator::In => " in",
            Separator::Statement => ";",
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Separator::Phrase => "a new line does not end a `let`: add `;;`, `in` or `let () =`",
            Separator::In => "a `let` inside an expression needs `in`",
            Separator::Statement => "a new line does not end a call: put `;` between the two",
        }
    }
}

/// What the indentation says should come before the line that starts at `index`, and where.
fn separator(words: &Words<'_>, index: usize) -> Option<(Span, Separator)> {
    let (column, last) = (words.all[index].indentation?, words.all[index - 1]);
    let above = (0..index)
        .rev()
        .take(BEHIND)
        .find(|&it| words.all[it].indentation.is_some_and(|it| it <= column))?;
    let (first, is_aligned) = (words.all[above], words.all[above].indentation == Some(column));
    let count = |kind| (above..index).filter(|&it| words.kind(it) == kind).count();
    let place =
        if last.kind == Semicolon { last.span } else { Span::new(last.span.end, last.span.end) };
    let is_definition =
        [Let, And].contains(&first.kind) && count(In) < count(Let) + usize::from(first.kind == And);
    let is_outermost = column == 0 || above == 0 || words.kind(above - 1) == DoubleSemicolon;
    // Lines that are indented under a function are its arguments.
    let is_argument = || {
        let mut lines =
            (0..=above).rev().take(BEHIND).filter(|&it| words.all[it].indentation.is_some());
        let less = lines.find(|&it| words.all[it].indentation < Some(column));
        let first = less
            .and_then(|less| (less + 1..=above).find(|&it| words.all[it].indentation.is_some()));
        first.is_some_and(|first| ends_value(words.kind(first - 1)))
    };
    let needs_nothing = words.kind(index) == Let && last.kind != Semicolon;
    Some((
        place,
        match () {
            () if !is_aligned => return None,
            () if is_definition && is_outermost && !needs_nothing => Separator::Phrase,
            () if is_definition && !is_outermost => Separator::In,
            () if !is_definition && last.kind != Semicolon && !is_argument() => {
                Separator::Statement
            }
            () => return None,
        },
    ))
}

/// `x = 5;;` for a new `x`.
pub fn missing_let(words: &Words<'_>) -> Vec<Edit> {
    let Some(word) =
        words.all.get(words.at).filter(|it| it.kind == LowerName && it.span == words.error)
    else {
        return Vec::new();
    };
    let is_first = words.rejected.is_some_and(|definition| definition.start == word.span.start);
    let is_unbound = words
        .context
        .env
        .value(words.context.types, words.text(words.at).as_str().into())
        .is_none();
    let has_equal =
        (words.at..).map(|it| words.kind(it)).find(|&it| it != LowerName) == Some(Equal);
    let rewrite = Rewrite::default().insert(word.span.start, "let ");
    Vec::from_iter(
        (is_first && is_unbound && has_equal)
            .then(|| Edit::new(say("a definition starts with `let`", []), rewrite)),
    )
}

fn ends_value(kind: TokenKind) -> bool {
    [
        LowerName,
        UpperName,
        Integer,
        Float,
        Char,
        String,
        True,
        False,
        RightParen,
        RightBracket,
        RightBrace,
        RightArray,
        End,
        Done,
    ]
    .contains(&kind)
}
