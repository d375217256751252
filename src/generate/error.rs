//! What can be wrong with a lexer or a grammar, and its wording.

use crate::text::{Doc, Report, Span, Symbol, doc};

pub type Result<T> = std::result::Result<T, Error>;

pub struct Error {
    pub span: Span,
    pub kind: ErrorKind,
}

pub enum ErrorKind {
    Expected(&'static str),
    ExpectedSign(&'static str),
    Unclosed(&'static str),
    BadLiteral,
    /// What has outgrown its limit.
    TooLarge(&'static str),
    /// The feature, in the plural.
    Unsupported(&'static str),
    /// What kind of thing, its name, and those that exist.
    Undefined(&'static str, Symbol, Vec<Symbol>),
    /// What the name has twice.
    Repeated(Symbol, &'static str),
    NotACharacterSet,
    /// Syntax of menhir's, in the plural, in a grammar for ocamlyacc.
    NeedsMenhir(&'static str),
    NoStart,
    UntypedStart(Symbol),
    /// A start symbol that matches no input.
    EmptyLanguage(Symbol),
    TokenWithRule(Symbol),
    Arity {
        name: Symbol,
        expected: usize,
        found: usize,
    },
    EndlessExpansion(Symbol),
    RecursiveInline(Symbol),
    InlineStart(Symbol),
    MisplacedInlinePrecedence,
    /// A symbol that derives itself without reading anything.
    Cyclic(Symbol),
    HiddenLeftRecursion(Symbol),
    /// A `$…` that names no symbol of its production.
    NoSuchSymbol,
    TokenWithoutValue(Symbol),
    /// `$1`, where the symbol has this name.
    NamedValue(Symbol),
    /// The function that was asked for, and what it can't be derived for.
    Underivable(&'static str, &'static str),
}

impl ErrorKind {
    pub fn at(self, span: Span) -> Error {
        Error { span, kind: self }
    }
}

impl Error {
    pub fn report(&self) -> Report {
        use ErrorKind::*;
        let code = |name: Symbol| Doc::code(name.as_str());
        let message = match self.kind {
            Expected(what) => doc!("Syntax error: {} expected", what),
            ExpectedSign(sign) => doc!("Syntax error: {} expected", Doc::code(sign)),
            Unclosed(opening) => doc!("This {} is never closed", Doc::code(opening)),
            BadLiteral => doc!("Illegal escape or character in a literal"),
            TooLarge(what) => doc!("The {} here is larger than mutop allows", what),
            Unsupported(features) => return Report::unsupported(self.span, features),
            Undefined(what, name, ref known) => {
                let report = Report::error(self.span, doc!("Unbound {} {}", what, code(name)));
                return report.did_you_mean(&name, known.iter().map(|known| known.as_str()));
            }
            Repeated(name, what) => doc!("{} already has {}", code(name), what),
            NotACharacterSet => doc!("Both sides of {} must be sets of characters", Doc::code("#")),
            NeedsMenhir(features) => {
                doc!("{} are menhir's,@ and this grammar is given to ocamlyacc", features)
            }
            NoStart => doc!("This grammar has no {} symbol", Doc::code("%start")),
            UntypedStart(name) => {
                doc!("The start symbol {} needs a {} declaration", code(name), Doc::code("%type"))
            }
            EmptyLanguage(name) => {
                doc!(
                    "No input matches {}:@ each of its productions needs an endless one",
                    code(name)
                )
            }
            TokenWithRule(name) => doc!("{} is a token, so it can't be a rule", code(name)),
            Arity { name, expected, found } => doc!(
                "{} expects {} argument(s),@ but is here applied to {} argument(s)",
                code(name),
                expected.to_string(),
                found.to_string()
            ),
            EndlessExpansion(name) => {
                doc!("{} applies itself to ever larger arguments", code(name))
            }
            RecursiveInline(name) => doc!("{} is recursive, so it can't be inlined", code(name)),
            InlineStart(name) => doc!("{} is a start symbol, so it can't be inlined", code(name)),
            MisplacedInlinePrecedence => doc!(
                "A production with {} can only be inlined@ at the end of one that has none",
                Doc::code("%prec")
            ),
            Cyclic(name) => {
                doc!("The grammar is cyclic:@ {} can expand to itself and nothing else", code(name))
            }
            HiddenLeftRecursion(name) => doc!(
                "{} can begin with itself,@ after symbols that may match nothing.@ \
                 No LR parser can tell how many of those there are",
                code(name)
            ),
            NoSuchSymbol => doc!("This names no symbol of its production"),
            TokenWithoutValue(name) => doc!("This is the token {}, which has no value", code(name)),
            Underivable(function, what) => {
                doc!("{} can't be derived for {}", Doc::code(function), what)
            }
            NamedValue(name) => doc!("This value has a name: write {}", code(name)),
        };
        Report::error(self.span, message)
    }
}
