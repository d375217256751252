//! What kind of name is being typed, judged from the tokens before the cursor.

use crate::frontend::phrases::{closer_of, unterminated};
use crate::syntax::lexer::{FlawKind, Lexer, TokenKind};
use crate::toplevel::Namespace::{
    self, Constructor, Directive, Field, Keyword, Module, ModuleType, Type, Value,
};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Context {
    pub wanted: Wanted,
    /// The path of each module that the phrase has opened around the cursor, outermost first.
    pub opened: Vec<Vec<String>>,
    /// The modules that qualify the name, or the function that takes the label.
    pub path: Vec<String>,
    /// What is typed of the name. It ends at the cursor.
    pub prefix: String,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Wanted {
    Nothing,
    Names(&'static [Namespace]),
    Labels {
        function: String,
    },
    /// A method of what these `calls` give, starting from a value or from `new` of a class.
    Methods {
        receiver: (Namespace, String),
        calls: Vec<String>,
    },
    /// An entry of this folder, which is empty or ends with a slash.
    Files {
        folder: String,
    },
    Calculi,
}

const TERMS: &[Namespace] = &[Value, Constructor, Module, Keyword];
const ANYTHING: &[Namespace] = &[Value, Constructor, Module, Type, ModuleType];

const FILE_DIRECTIVES: &[&str] =
    &["use", "mod_use", "cd", "directory", "remove_directory", "export", "utop_save", "utop_stash"];

type Word<'a> = (TokenKind, &'a str);

impl Context {
    /// The context at the end of `text`.
    pub fn at_end_of(text: &str) -> Context {
        let mut words: Vec<Word> = Vec::new();
        let mut touches = false;
        for token in Lexer::new(text.as_bytes()) {
            let written = text.get(token.range.clone()).unwrap_or_default();
            touches = token.range.end == text.len() && !token.kind.is_trivia();
            match unterminated(&token) {
                Some(FlawKind::UnterminatedString) => return in_string(&words, written),
                Some(_) => return Context::new(Wanted::Nothing, ""),
                None if token.kind == TokenKind::DoubleSemicolon => words.clear(),
                None if token.kind.is_trivia() => {}
                None => words.push((token.kind, written)),
            }
        }
        let prefix = words.pop_if(|word| touches && is_word(word)).map_or("", |word| word.1);
        Context { opened: opened(&words), ..in_code(&words, prefix, text) }
    }

    fn new(wanted: Wanted, prefix: &str) -> Context {
        Context { wanted, opened: Vec::new(), path: Vec::new(), prefix: prefix.into() }
    }
}

fn in_string(before: &[Word], string: &str) -> Context {
    match (before, string.strip_prefix('"')) {
        ([(TokenKind::Hash, _), (_, "typeof")], Some(name)) => Context {
            wanted: Wanted::Names(ANYTHING),
            ..Context::at_end_of(name.trim_matches('"'))
        },
        ([(TokenKind::Hash, _), (_, directive)], Some(path))
            if FILE_DIRECTIVES.contains(directive) =>
        {
            let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
            Context::new(Wanted::Files { folder: folder.into() }, name)
        }
        _ => Context::new(Wanted::Nothing, ""),
    }
}

fn in_code(before: &[Word], prefix: &str, text: &str) -> Context {
    use TokenKind::{Backquote, Hash, Question, Quote, Tilde};
    let (rest, path) = split_path(before);
    let wanted = match before {
        [(Hash, _)] => Wanted::Names(&[Directive]),
        [(Hash, _), (_, "calculus")] => Wanted::Calculi,
        [receiver @ .., (Hash, _)] if !is_in_type(receiver) => return method(receiver, prefix),
        [.., (Backquote | Quote, _)] => Wanted::Nothing,
        [application @ .., (Tilde | Question, sign)]
            if text.ends_with(&[sign, prefix].concat()) =>
        {
            return label(application, &[sign, prefix].concat());
        }
        _ => Wanted::Names(namespaces(rest)),
    };
    Context { path, ..Context::new(wanted, prefix) }
}

fn namespaces(before: &[Word]) -> &'static [Namespace] {
    use TokenKind as Token;
    match before {
        [(Token::Hash, _), (_, directive)] => match *directive {
            "show" | "doc" => ANYTHING,
            "show_type" | "unify" => &[Type, Module],
            "show_class" => &[Namespace::Class, Module],
            "show_class_type" => &[Namespace::ClassType, Module],
            "show_module" => &[Module],
            "show_module_type" => &[ModuleType, Module],
            _ => TERMS,
        },
        [.., (Token::New | Token::Inherit, _)] => &[Namespace::Class, Module],
        [.., (Token::Hash, _)] => &[Namespace::ClassType, Module],
        [.., (Token::Dot, _)] => &[Field, Module],
        [.., (Token::Open | Token::Include, _)] => &[Module],
        [.., (Token::Module, _), _, (Token::Equal, _)] => &[Module, Keyword],
        [
            ..,
            (Token::Module, _) | (Token::LeftParen, _),
            (Token::UpperName, _),
            (Token::Colon, _),
        ] => &[ModuleType, Module, Keyword],
        _ if is_in_type(before) => &[Type, Module],
        [.., (Token::LeftBrace, _)] => &[Field, Value, Module],
        [.., (Token::Semicolon | Token::With, _)]
            if enclosing(before) == Some(Token::LeftBrace) =>
        {
            &[Field, Module]
        }
        _ => TERMS,
    }
}

/// Whether what comes before is the start of a type, after a `:`, an `of` or `type t =`.
fn is_in_type(before: &[Word]) -> bool {
    use TokenKind::*;
    let could_be_in_type = |kind: &TokenKind| {
        matches!(
            kind,
            LowerName | UpperName | Dot | Quote | Star | Arrow | Comma | LeftParen | Underscore
        )
    };
    let mut others = outermost(before).map(|word| word.0).filter(|kind| !could_be_in_type(kind));
    match others.next() {
        Some(Colon | ColonGreater | Of) => true,
        Some(Equal) => others.next() == Some(TokenKind::Type),
        _ => false,
    }
}

/// `receiver` ends with `M.x#a#b`, or with `(new M.c)#a#b`.
fn method(mut receiver: &[Word], prefix: &str) -> Context {
    use TokenKind::{Hash, LowerName, New, RightParen};
    let mut calls = Vec::new();
    while let [before @ .., (Hash, _), (LowerName, call)] = receiver {
        calls.insert(0, call.to_string());
        receiver = before;
    }
    let (before, name, namespace) = match receiver {
        [before @ .., (LowerName, name)] => (before, name, Value),
        [before @ .., (LowerName, name), (RightParen, _)]
            if matches!(split_path(before).0, [.., (New, _)]) =>
        {
            (before, name, Namespace::Class)
        }
        _ => return Context::new(Wanted::Nothing, ""),
    };
    let wanted = Wanted::Methods { receiver: (namespace, name.to_string()), calls };
    Context { path: split_path(before).1, ..Context::new(wanted, prefix) }
}

/// The function of an application is the first of the simple words that end `application`.
fn label(application: &[Word], prefix: &str) -> Context {
    use TokenKind::*;
    let is_simple = |word: &&Word| {
        matches!(word.0, LowerName | UpperName | Dot | Integer | Float | Char | String)
            || matches!(word.0, True | False | Label | OptionalLabel | Tilde | Question | Bang)
    };
    let mut words: Vec<Word> = outermost(application).take_while(is_simple).copied().collect();
    words.reverse();
    let Some(function) = words.iter().position(|word| word.0 == LowerName) else {
        return Context::new(Wanted::Nothing, "");
    };
    let wanted = Wanted::Labels { function: words[function].1.into() };
    Context { path: split_path(&words[..function]).1, ..Context::new(wanted, prefix) }
}

/// The modules that `open M`, `let open M in` and `M.(` have opened, in brackets that are still open.
fn opened(words: &[Word]) -> Vec<Vec<String>> {
    use TokenKind::{Bang, Dot, Open, UpperName};
    let mut modules = Vec::new();
    // For each open bracket, how many modules were open before it.
    let mut brackets = Vec::new();
    for (index, &(kind, name)) in words.iter().enumerate() {
        let (before, mut path) = split_path(&words[..index]);
        let is_followed = words.get(index + 1).is_some_and(|next| next.0 != Dot);
        if closer_of(kind).is_some() {
            brackets.push(modules.len());
            modules.extend((!path.is_empty()).then_some(path));
        } else if is_closer(kind) {
            modules.truncate(brackets.pop().unwrap_or(modules.len()));
        } else if kind == UpperName
            && matches!(before, [.., (Open, _)] | [.., (Open, _), (Bang, _)])
            && is_followed
        {
            path.push(name.into());
            modules.push(path);
        }
    }
    modules
}

fn is_closer(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(kind, RightParen | RightBracket | RightBrace | RightArray | End | Done)
}

/// Takes `A.B.` off the end.
fn split_path<'a, 'b>(mut words: &'a [Word<'b>]) -> (&'a [Word<'b>], Vec<String>) {
    let mut path = Vec::new();
    while let [rest @ .., (TokenKind::UpperName, module), (TokenKind::Dot, _)] = words {
        path.push(module.to_string());
        words = rest;
    }
    path.reverse();
    (words, path)
}

/// The innermost bracket that is still open.
fn enclosing(words: &[Word]) -> Option<TokenKind> {
    outermost(words).map(|word| word.0).find(|&kind| closer_of(kind).is_some())
}

/// The words from the last to the first, without those in closed brackets.
fn outermost<'a, 'b>(words: &'a [Word<'b>]) -> impl Iterator<Item = &'a Word<'b>> {
    let mut depth = 0_usize;
    words.iter().rev().filter(move |word| {
        depth += usize::from(is_closer(word.0));
        let is_outside = depth == 0;
        depth = depth.saturating_sub(usize::from(closer_of(word.0).is_some()));
        is_outside
    })
}

/// Keywords and operators like `mod` may be the start of a longer name.
fn is_word(word: &Word) -> bool {
    word.1.starts_with(|first: char| first.is_alphabetic() || first == '_')
}
