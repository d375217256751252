//! What can be wrong with a text, and how that is worded.

use super::ast::Attribute;
use super::lexer::{FlawKind, Oddity, TokenKind};
use crate::text::{Doc, Report, Span, Symbol, doc};

/// How deep expressions, patterns, types and modules may nest. A chain of `let … in`, of `;`, of
/// operators or of cases is flat, however long.
pub const NESTING_LIMIT: usize = 20_000;

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub span: Span,
    /// Whether the text ran out, so that more of it could mend the error.
    pub unfinished: bool,
}

#[derive(Clone, Debug)]
pub enum SyntaxErrorKind {
    /// The first token that can't continue the text, and what could, if one thing stands out.
    Unexpected {
        found: TokenKind,
        wanted: Option<Wanted>,
    },
    /// Like `Unexpected`, at the few places where OCaml's own message says what it wanted.
    Expecting(&'static str),
    NotExpecting(&'static str),
    Unclosed {
        opening: TokenKind,
        opening_span: Span,
        closing: TokenKind,
    },
    /// `type a. 'a`
    ReservedVariable(Symbol),
    /// `s.[i] <- c`
    StringAssignment,
    /// A bad token, with the bytes that its flaw blames.
    Flaw(FlawKind, Vec<u8>),
    /// A comment's unterminated string starts here.
    StringInComment(Span),
    /// An extension node other than an expression or an item, which the checker rejects.
    Extension(Attribute),
    /// Why a module type can't be that of a first-class module.
    InvalidPackage(&'static str),
    TooDeep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Token(TokenKind),
    /// The end of the phrase or of the file.
    End,
    Expression,
    Pattern,
    Type,
    Module,
    ModuleType,
}

#[derive(Clone, Copy, Debug)]
pub struct SyntaxWarning {
    pub oddity: Oddity,
    pub span: Span,
}

impl SyntaxError {
    pub fn report(&self) -> Report {
        let error = |message: Doc| Report::error(self.span, message);
        let quoted = |kind: &TokenKind| Doc::code(kind.text());
        match &self.kind {
            SyntaxErrorKind::Unexpected { found, wanted } => {
                let mut report = error(doc!("Syntax error"));
                report.advice.extend(wanted.and_then(|wanted| advice(*found, wanted)));
                report
            }
            SyntaxErrorKind::Expecting(what) => {
                error(doc!("Syntax error: {} expected.", Doc::code(what)))
            }
            SyntaxErrorKind::NotExpecting(what) => {
                error(doc!("Syntax error: {} not expected.", Doc::code(what)))
            }
            SyntaxErrorKind::Unclosed { opening, opening_span, closing } => {
                error(doc!("Syntax error: {} expected", quoted(closing)))
                    .note(*opening_span, doc!("This {} might be unmatched", quoted(opening)))
            }
            SyntaxErrorKind::ReservedVariable(name) => error(doc!(
                "In this scoped type, variable {} is reserved for the local type {}.",
                Doc::code(format!("'{name}")),
                Doc::code(name)
            )),
            SyntaxErrorKind::StringAssignment => error(doc!(
                "Syntax error: strings are immutable, there is no assignment syntax for them."
            ))
            .hint(doc!(
                "@{<hint>Hint@}: Mutable sequences of bytes are available in the Bytes module."
            ))
            .hint(doc!("@{<hint>Hint@}: Did you mean to use {}?", Doc::code("Bytes.set"))),
            SyntaxErrorKind::Flaw(flaw, text) => flaw_report(self.span, *flaw, text),
            SyntaxErrorKind::StringInComment(string) => {
                error(doc!("This comment contains an unterminated string literal"))
                    .note(*string, "String literal begins here")
            }
            SyntaxErrorKind::Extension(node) => node.uninterpreted(),
            SyntaxErrorKind::InvalidPackage(reason) => {
                error(doc!("Syntax error: invalid package type: {}", *reason))
            }
            SyntaxErrorKind::TooDeep => error(doc!(
                "This is nested more than {} levels deep, which is mutop's limit.",
                NESTING_LIMIT
            )),
        }
    }
}

impl Attribute {
    /// The error for this as an extension node, which only a preprocessor could give a meaning.
    pub fn uninterpreted(&self) -> Report {
        let message = match self.text() {
            Some(text) if self.is("error") => Doc::text(text),
            _ => doc!("Uninterpreted extension '{}'.", self.name.value),
        };
        Report::error(self.name.span, message)
    }
}

impl SyntaxWarning {
    pub fn report(self) -> Report {
        let (number, name, message) = self.wording();
        Report::warning(self.span, number, name, message)
    }

    fn wording(self) -> (u8, &'static str, &'static str) {
        match self.oddity {
            Oddity::CommentStart => (
                1,
                "comment-start",
                "this `(*' is the start of a comment.\n\
                 Hint: Did you forget spaces when writing the infix operator `( * )'?",
            ),
            Oddity::CommentEnd => (2, "comment-not-end", "this is not the end of a comment."),
            Oddity::UnattachedDocComment => {
                (50, "unexpected-docstring", "unattached documentation comment (ignored)")
            }
            Oddity::AmbiguousDocComment => {
                (50, "unexpected-docstring", "ambiguous documentation comment")
            }
            Oddity::UnknownEscape => (
                14,
                "illegal-backslash",
                "illegal backslash escape in string.\n\
                 Hint: Single backslashes \\ are reserved for escape sequences\n\
                 (\\n, \\r, ...). Did you check the list of OCaml escape sequences?\n\
                 To get a backslash character, escape it with a second backslash: \\\\.",
            ),
        }
    }
}

fn advice(found: TokenKind, wanted: Wanted) -> Option<Doc> {
    let is_name = matches!(wanted, Wanted::Pattern | Wanted::Token(TokenKind::LowerName));
    let wanted = match wanted {
        Wanted::Token(TokenKind::LowerName) => doc!("a lowercase name"),
        Wanted::Token(TokenKind::UpperName) => doc!("a capitalized name"),
        Wanted::Token(kind) => Doc::code(kind.text()?),
        Wanted::End => return stray(found),
        Wanted::Expression => doc!("an expression"),
        Wanted::Pattern => doc!("a name or a pattern"),
        Wanted::Type => doc!("a type"),
        Wanted::Module => doc!("a module"),
        Wanted::ModuleType => doc!("a module type"),
    };
    let keyword = (is_name && found.is_keyword())
        .then(|| doc!("@ {} is a keyword, so it can't be a name.", Doc::code(found.text())));
    Some(doc!("Expected {} here.{}", wanted, keyword))
}

/// For a token that comes where the phrase could have ended.
fn stray(found: TokenKind) -> Option<Doc> {
    use TokenKind::*;
    let code = |kind: TokenKind| Doc::code(kind.text());
    let lacks = |partner| doc!("This {} has no {} to belong to.", code(found), code(partner));
    Some(match found {
        RightParen => lacks(LeftParen),
        RightBracket => lacks(LeftBracket),
        RightBrace => lacks(LeftBrace),
        End => lacks(Begin),
        Done => lacks(Do),
        Then => lacks(If),
        Bar => lacks(Match),
        Else => doc!(
            "{}@ If a {} ended it,@ put the branch between {} and {}.",
            lacks(If),
            code(Semicolon),
            code(Begin),
            code(End)
        ),
        In => doc!(
            "{}@ After a definition,@ {} needs {} before it.",
            lacks(Let),
            Doc::code("let ... in"),
            code(DoubleSemicolon)
        ),
        EndOfInput | Let => doc!("Expected {} here.", code(DoubleSemicolon)),
        _ => return None,
    })
}

fn flaw_report(span: Span, flaw: FlawKind, text: &[u8]) -> Report {
    let written = || Doc::text(text);
    let between = |start: usize, end: usize| Doc::code(Doc::text(&text[start..text.len() - end]));
    let escape = |shown: Doc, why: String| {
        doc!("Illegal backslash escape in string or character ({}){}", shown, why)
    };
    let lowercase = "it must start with a lowercase letter";
    let message = match flaw {
        FlawKind::IllegalCharacter => doc!("Illegal character ({})", escaped(text[0])),
        FlawKind::InvalidEncoding => doc!("Invalid encoding of identifier {}.", written()),
        FlawKind::InvalidLetter(letter) => {
            doc!("Invalid character {} in identifier", format!("U+{:X}", u32::from(letter)))
        }
        FlawKind::InvalidNumber => doc!("Invalid literal {}", written()),
        FlawKind::EmptyCharacter => {
            let hint = doc!("@{<hint>Hint@}: Did you mean ' ' or a type variable 'a?");
            return Report::error(span, "Illegal empty character literal ''")
                .note(Span::NONE, hint);
        }
        FlawKind::UnknownEscape => escape(Doc::text(&text[1..]), String::new()),
        FlawKind::ByteOutOfRange(code) => {
            let code = if text.contains(&b'o') {
                format!("o{code:o} (={code})")
            } else {
                code.to_string()
            };
            escape(written(), format!(": {code} is outside the range of legal characters (0-255)."))
        }
        FlawKind::TooManyDigits => {
            escape(written(), ": too many digits, expected 1 to 6 hexadecimal digits".into())
        }
        FlawKind::NotAScalarValue(code) => {
            escape(written(), format!(": {code:X} is not a Unicode scalar value"))
        }
        FlawKind::KeywordAsLabel => {
            doc!("{} is a keyword, it cannot be used as label name", between(1, 1))
        }
        FlawKind::CapitalizedLabel => {
            doc!("{} cannot be used as label name, {}", between(1, 1), lowercase)
        }
        FlawKind::CapitalizedRawName => {
            doc!("{} cannot be used as a raw identifier, {}", between(2, 0), lowercase)
        }
        FlawKind::CapitalizedDelimiter => doc!(
            "{} cannot be used as a quoted string delimiter,@ it must contain only lowercase letters.",
            between(1, 1)
        ),
        FlawKind::ReservedSequence => {
            doc!("Reserved character sequence: .~ is reserved for use in MetaOCaml")
        }
        FlawKind::UnterminatedString | FlawKind::UnterminatedStringInComment(..) => {
            doc!("String literal not terminated")
        }
        FlawKind::UnterminatedComment => doc!("Comment not terminated"),
    };
    let mut report = Report::error(span, message);
    report.hints.extend(match flaw {
        FlawKind::InvalidLetter(letter) => lookalike(letter),
        FlawKind::IllegalCharacter => windows_1252(text[0]).and_then(lookalike),
        _ => None,
    });
    report
}

fn escaped(byte: u8) -> String {
    match byte {
        b'\\' => "\\\\".into(),
        b'\r' => "\\r".into(),
        8 => "\\b".into(),
        _ => format!("\\{byte:03}"),
    }
}

/// What to type in place of a character that slides and word processors put into code.
fn lookalike(character: char) -> Option<Doc> {
    let (name, remedy) = match character {
        '“' | '”' | '„' => ("a curly double quote", "Type a straight one (\") instead"),
        '‘' | '’' | '′' => ("a curly single quote", "Type a straight one (') instead"),
        '\u{a0}' | '\u{202f}' => ("a no-break space", "Type an ordinary space instead"),
        '\u{2000}'..='\u{200a}' | '\u{3000}' => {
            ("a typographic space", "Type an ordinary space instead")
        }
        '\u{200b}' | '\u{2060}' | '\u{feff}' => ("a zero-width space", "Delete it"),
        '–' | '—' | '−' => ("a typographic dash", "Type a hyphen (-) instead"),
        '→' => ("an arrow", "Type -> instead"),
        '×' | '∗' => ("a multiplication sign", "Type * instead"),
        'ˆ' => ("a circumflex accent", "Type ^ instead"),
        _ => return None,
    };
    let code = format!("U+{:04X}", u32::from(character));
    Some(doc!("@{<hint>Hint@}: {} is {}.@ {}.", code, name, remedy))
}

/// The lookalike that a lone byte stands for in a file saved on Windows.
fn windows_1252(byte: u8) -> Option<char> {
    match byte {
        0x91..=0x94 => ['‘', '’', '“', '”'].get(usize::from(byte - 0x91)).copied(),
        0x96 => Some('–'),
        0xa0 => Some('\u{a0}'),
        _ => None,
    }
}
