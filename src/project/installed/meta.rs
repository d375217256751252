//! Findlib's `META` files, as far as they say what a package needs and where it is.

#[derive(Clone, Default)]
pub struct Meta {
    pub requires: Vec<String>,
    /// From the folder of the package around it.
    pub directory: Option<String>,
    /// Without one, the package is only a name for those that it requires.
    pub has_archive: bool,
    pub parts: Vec<(String, Meta)>,
}

/// Deeper parts than this are passed over.
const DEEPEST: usize = 20;

/// What can't be understood is passed over: findlib's own tools wrote these files.
pub fn parse(text: &str) -> Meta {
    entries(&mut tokens(text).into_iter().peekable(), 0)
}

#[derive(PartialEq)]
enum Token<'a> {
    Word(&'a str),
    Quoted(String),
    Mark(char),
}

type Tokens<'a> = std::iter::Peekable<std::vec::IntoIter<Token<'a>>>;

/// Up to the end, or to the parenthesis that closes a `package "name" (`.
fn entries(tokens: &mut Tokens, depth: usize) -> Meta {
    let mut meta = Meta::default();
    while let Some(token) = tokens.next().filter(|token| *token != Token::Mark(')')) {
        let Token::Word(variable) = token else { continue };
        if variable == "package" && depth < DEEPEST {
            if let (Some(Token::Quoted(name)), Some(Token::Mark('('))) =
                (tokens.next(), tokens.next())
            {
                meta.parts.push((name, entries(tokens, depth + 1)));
            }
            continue;
        }
        let mut applies = true;
        if tokens.next_if_eq(&Token::Mark('(')).is_some() {
            for predicate in tokens.by_ref().take_while(|token| *token != Token::Mark(')')) {
                // mutop loads as `ocaml` does, which is bytecode at a toplevel.
                let holds = |name| matches!(name, "byte" | "toploop");
                if let Token::Word(name) = predicate {
                    applies &= name.strip_prefix('-').map_or(holds(name), |name| !holds(name));
                }
            }
        }
        let adds = tokens.next_if_eq(&Token::Mark('+')).is_some();
        let (Some(Token::Mark('=')), Some(Token::Quoted(value))) = (tokens.next(), tokens.next())
        else {
            continue;
        };
        match variable {
            "archive" => meta.has_archive |= !value.trim().is_empty(),
            "directory" if applies => meta.directory = Some(value),
            "requires" if applies => {
                meta.requires.retain(|_| adds);
                let names = value.split(|it: char| it.is_whitespace() || it == ',');
                meta.requires.extend(names.filter(|name| !name.is_empty()).map(String::from));
            }
            _ => {}
        }
    }
    meta
}

fn tokens(mut text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let is_in_word = |it: char| it.is_alphanumeric() || "_.-".contains(it);
    while let Some(first) = text.chars().next() {
        let mut length = first.len_utf8();
        match first {
            '#' => length = text.find('\n').unwrap_or(text.len()),
            '"' => {
                let (mut rest, mut value) = (text[1..].chars(), String::new());
                while let Some(next) = rest.next().filter(|&next| next != '"') {
                    value.extend(if next == '\\' { rest.next() } else { Some(next) });
                }
                length = text.len() - rest.as_str().len();
                tokens.push(Token::Quoted(value));
            }
            _ if is_in_word(first) => {
                length = text.find(|it| !is_in_word(it)).unwrap_or(text.len());
                tokens.push(Token::Word(&text[..length]));
            }
            _ if first.is_whitespace() => {}
            _ => tokens.push(Token::Mark(first)),
        }
        text = &text[length..];
    }
    tokens
}
