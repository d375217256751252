//! The tree of a program as it was written.
//!
//! Its shape and its spans follow OCaml's parse tree, because they decide where an error is
//! reported: parentheses belong to the span of what they enclose, and leave no node.

mod class;
mod declaration;
mod expression;
mod module;
mod pattern;
mod type_expr;

use std::fmt;
use std::rc::Rc;

pub use class::*;
pub use declaration::*;
pub use expression::*;
pub use module::*;
pub use pattern::*;
pub use type_expr::*;

use crate::text::{Span, Spanned, Symbol};

/// What the toplevel reads up to a `;;`.
#[derive(Clone, Debug)]
pub enum Phrase {
    Items(Structure),
    Directive(Directive),
}

impl Phrase {
    /// Without the `;;`. An empty phrase is nowhere.
    pub fn span(&self) -> Span {
        match self {
            Phrase::Directive(directive) => directive.span,
            Phrase::Items(items) => {
                let ends = items.first().zip(items.last());
                ends.map_or(Span::NONE, |(first, last)| first.span.to(last.span))
            }
        }
    }
}

/// `#name argument`
#[derive(Clone, Debug)]
pub struct Directive {
    pub name: Name,
    pub argument: Option<Spanned<DirectiveArgument>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum DirectiveArgument {
    String(Rc<[u8]>),
    Integer(Number),
    Name(LongName),
    Bool(bool),
    /// Source text that the directive parses for itself, as in `#explain fun x -> x`.
    Source,
}

/// A name where it was written.
pub type Name = Spanned<Symbol>;

/// A name that may be qualified. Operators are held without their parentheses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum LongName {
    /// `x`
    Simple(Symbol),
    /// `M.x`
    Dot(Rc<LongName>, Symbol),
    /// `F(M)`
    Apply(Rc<LongName>, Rc<LongName>),
}

impl LongName {
    pub fn simple(name: &str) -> LongName {
        LongName::Simple(Symbol::new(name))
    }

    pub fn dot(self, name: Symbol) -> LongName {
        LongName::Dot(Rc::new(self), name)
    }

    /// The rightmost name: `x` in `M.x`, `M` in `F(M)`.
    pub fn last(&self) -> Symbol {
        match self {
            LongName::Simple(name) | LongName::Dot(_, name) => *name,
            LongName::Apply(_, argument) => argument.last(),
        }
    }

    /// The name itself, if nothing qualifies it.
    pub fn as_simple(&self) -> Option<Symbol> {
        match self {
            LongName::Simple(name) => Some(*name),
            LongName::Dot(..) | LongName::Apply(..) => None,
        }
    }
}

impl fmt::Display for LongName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LongName::Simple(name) => name.fmt(out),
            LongName::Dot(prefix, name) => write!(out, "{prefix}.{name}"),
            LongName::Apply(functor, argument) => write!(out, "{functor}({argument})"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Integer(Number),
    Float(Number),
    Char(u8),
    /// With its escapes resolved.
    String(Rc<[u8]>),
}

/// A number as it was written, since overflow and an unknown suffix are type errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    /// With its minus sign, base prefix and underscores, without its suffix.
    pub text: Symbol,
    /// The `L` of `1L`.
    pub suffix: Option<char>,
}

/// Whether the names that a `let` or a `type` defines are in scope in their own definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecFlag {
    Recursive,
    Nonrecursive,
}

impl RecFlag {
    pub fn is_recursive(self) -> bool {
        self == RecFlag::Recursive
    }
}

/// How an argument is passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    None,
    /// `~name`
    Labelled(Symbol),
    /// `?name`
    Optional(Symbol),
}

/// `[@name payload]`, with one, two or three `@`.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// Dots included, as in `ocaml.warning`.
    pub name: Name,
    pub payload: Payload,
    pub span: Span,
}

/// The few payloads that the compiler itself reads.
#[derive(Clone, Debug)]
pub enum Payload {
    Empty,
    /// `"text"`
    Text(Spanned<Rc<str>>),
    /// `name`, `M.C` or `true`, perhaps before a string.
    Name(Spanned<LongName>, Option<Rc<str>>),
    Other,
}

impl Attribute {
    /// The payload, if it is one string literal.
    pub fn text(&self) -> Option<&str> {
        match &self.payload {
            Payload::Text(text) => Some(&text.value),
            _ => None,
        }
    }

    /// Whether this is `[@name]` or `[@ocaml.name]`.
    pub fn is(&self, name: &str) -> bool {
        let written = self.name.value.as_str();
        written.strip_prefix("ocaml.").unwrap_or(written) == name
    }
}

pub type Attributes = Vec<Attribute>;
