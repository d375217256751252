//! What the lexer tells apart.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub range: Range<usize>,
    /// A faulty token keeps the kind it was meant to have.
    pub flaw: Option<Flaw>,
}

/// The first thing wrong with a token, and the bytes to blame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    pub kind: FlawKind,
    pub range: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlawKind {
    IllegalCharacter,
    /// A name holds bytes that aren't UTF-8.
    InvalidEncoding,
    /// A name holds a character that isn't a letter of Latin-9.
    InvalidLetter(char),
    /// `12ab`
    InvalidNumber,
    /// `''`
    EmptyCharacter,
    /// `'\q'`
    UnknownEscape,
    /// `\300`
    ByteOutOfRange(u32),
    /// `\u{1234567}`
    TooManyDigits,
    /// `\u{D800}`
    NotAScalarValue(u32),
    /// `~let:`
    KeywordAsLabel,
    CapitalizedLabel,
    CapitalizedRawName,
    CapitalizedDelimiter,
    /// `.~`
    ReservedSequence,
    UnterminatedString,
    UnterminatedComment,
    /// The offset and the length of the string's opening quote.
    UnterminatedStringInComment(usize, usize),
}

/// Something legal that is likely to be a slip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oddity {
    /// `(*)`
    CommentStart,
    /// `*)` outside a comment.
    CommentEnd,
    /// `"\q"`
    UnknownEscape,
    /// A doc comment that belongs to nothing. Only the grammar can tell.
    UnattachedDocComment,
    /// One that touches two items.
    AmbiguousDocComment,
}

macro_rules! token_kinds {
    (
        classes { $($(#[$doc:meta])* $class:ident,)* }
        keywords { $($keyword:ident $word:literal)* }
        signs { $($sign:ident $text:literal)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum TokenKind {
            $($(#[$doc])* $class,)*
            $($keyword,)*
            $($sign,)*
        }

        /// The reserved words, apart from operators like `mod`.
        pub const KEYWORDS: &[&str] = &[$($word),*];

        impl TokenKind {
            /// The one way to write this kind, if it has only one.
            pub fn text(self) -> Option<&'static str> {
                match self {
                    $(TokenKind::$keyword => Some($word),)*
                    $(TokenKind::$sign => Some($text),)*
                    $(TokenKind::$class)|* => None,
                }
            }

            pub fn is_keyword(self) -> bool {
                matches!(self, $(TokenKind::$keyword)|*)
            }

            /// The kind of a word that can't be a name.
            pub fn of_reserved_word(word: &str) -> Option<TokenKind> {
                match word {
                    $($word => Some(TokenKind::$keyword),)*
                    "mod" | "land" | "lor" | "lxor" => Some(TokenKind::ProductOperator),
                    "lsl" | "lsr" | "asr" => Some(TokenKind::PowerOperator),
                    "_" => Some(TokenKind::Underscore),
                    _ => None,
                }
            }

            pub(super) fn of_sign(text: &str) -> Option<TokenKind> {
                match text {
                    $($text => Some(TokenKind::$sign),)*
                    _ => None,
                }
            }
        }
    };
}

token_kinds! {
    classes {
        LowerName,
        UpperName,
        /// `~name:`
        Label,
        /// `?name:`
        OptionalLabel,
        Integer,
        Float,
        Char,
        /// `"text"` or `{id|text|id}`
        String,
        /// `{%extension|text|}`
        QuotedExtension,
        /// `!!`, `~-`
        PrefixOperator,
        /// `<=`, `|>`, `!=`, `$`
        ComparisonOperator,
        /// `@`, `^`
        AppendOperator,
        /// `++`
        SumOperator,
        /// `*.`, `/`, `mod`
        ProductOperator,
        /// `**`, `lsl`
        PowerOperator,
        /// `#+`
        HashOperator,
        /// The `.%` of `t.%(i)`.
        DotOperator,
        /// `let*`
        LetOperator,
        /// `and*`
        AndOperator,
        Comment,
        /// `(** text *)`
        DocComment,
        /// `# 12 "file.ml"`
        LineDirective,
        /// Starts no token.
        Invalid,
        /// Where the text ends. The lexer yields none; the parser adds it.
        EndOfInput,
    }
    keywords {
        And "and" As "as" Assert "assert" Begin "begin" Class "class" Constraint "constraint"
        Do "do" Done "done" Downto "downto" Effect "effect" Else "else" End "end"
        Exception "exception" External "external" False "false" For "for" Fun "fun"
        Function "function" Functor "functor" If "if" In "in" Include "include" Inherit "inherit"
        Initializer "initializer" Lazy "lazy" Let "let" Match "match" Method "method"
        Module "module" Mutable "mutable" New "new" Nonrec "nonrec" Object "object" Of "of"
        Open "open" Or "or" Private "private" Rec "rec" Sig "sig" Struct "struct" Then "then"
        To "to" True "true" Try "try" Type "type" Val "val" Virtual "virtual" When "when"
        While "while" With "with"
    }
    signs {
        LeftParen "(" RightParen ")" LeftBracket "[" RightBracket "]" LeftBrace "{" RightBrace "}"
        LeftArray "[|" RightArray "|]" BracketLess "[<" BracketGreater "[>" GreaterBracket ">]"
        BraceLess "{<" GreaterBrace ">}" Attribute "[@" ItemAttribute "[@@" FloatingAttribute "[@@@"
        Extension "[%" ItemExtension "[%%"
        Ampersand "&" DoubleAmpersand "&&" Arrow "->" Backquote "`" Bang "!" Bar "|" DoubleBar "||"
        Colon ":" DoubleColon "::" ColonEqual ":=" ColonGreater ":>" Comma "," Dot "." DoubleDot ".."
        Equal "=" Greater ">" Hash "#" LeftArrow "<-" Less "<" Minus "-" MinusDot "-." Percent "%"
        Plus "+" PlusDot "+." PlusEqual "+=" Question "?" Quote "'" Semicolon ";"
        DoubleSemicolon ";;" Star "*" Tilde "~" Underscore "_"
    }
}

impl TokenKind {
    /// Whether the grammar never sees it.
    pub fn is_trivia(self) -> bool {
        matches!(self, TokenKind::Comment | TokenKind::DocComment | TokenKind::LineDirective)
    }
}

impl FlawKind {
    /// Whether more text could mend the token.
    pub fn is_unterminated(self) -> bool {
        use FlawKind::*;
        matches!(self, UnterminatedString | UnterminatedComment | UnterminatedStringInComment(..))
    }
}
