//! The origin of a piece of a type, in words.

use super::{Chain, Origin};
use crate::explain::Context;
use crate::syntax::lexer::{Lexer, TokenKind, is_operator};
use crate::text::{Doc, Span, doc};
use crate::types::Type;
use crate::types::print::Printer;
use crate::typing::{Because, Definition, Reason, Rule};

/// The longest type of a name, in characters, that a short account gives.
const SHORT_TYPE: usize = 36;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// Under an error, where every line counts.
    Short,
    Full,
}

impl Context<'_> {
    /// What completes "`ty` comes from …".
    pub(in crate::explain) fn origin(
        &self,
        ty: Type,
        origin: Origin,
        definition: &Definition,
        detail: Detail,
    ) -> Doc {
        let cited = self.cite(origin.span(), definition.span);
        match origin {
            Origin::Name { name, scheme, .. } => {
                let [scheme, ty] =
                    [scheme, ty].map(|ty| Printer::new(self.types, &definition.env).quoted(ty));
                let is_too_much = is_operator(&name) || scheme.to_line().len() > SHORT_TYPE;
                let is_plain = scheme == ty
                    || matches!(name.as_str(), "[]" | "::")
                    || detail == Detail::Short && is_too_much;
                doc!("{}{}", cited, (!is_plain).then(|| doc!(",@ whose type is@ {}", scheme)))
            }
            Origin::Pattern(_) => doc!("the pattern {}", cited),
            Origin::Rule(Reason { rule: Rule::Function, span, .. }) => {
                doc!("the function {}", self.cite(self.with_name(span), definition.span))
            }
            // Quotes around its own quotes would hide an empty one.
            Origin::Rule(Reason { rule: Rule::Constant, span, .. })
                if self.sources.brief(span).starts_with('"') =>
            {
                doc!(
                    "the string {}{}",
                    self.sources.brief(span),
                    self.line_of(span, definition.span)
                )
            }
            Origin::Rule(Reason { rule, .. }) => {
                let noun = match rule {
                    Rule::Constant => "the constant ",
                    Rule::Tuple => "the tuple ",
                    Rule::List => "the list ",
                    Rule::Array => "the array ",
                    Rule::Annotation => "the annotation in ",
                    Rule::Statement => "the statement ",
                    _ => "",
                };
                doc!("{}{}", noun, cited)
            }
            Origin::Demand(Reason { because: Some(because), .. }) => {
                let role = match because {
                    Because::IfCondition | Because::WhileCondition | Because::AssertCondition => {
                        "a condition"
                    }
                    Because::Guard => "a guard",
                    Because::Sequence | Because::WhileBody | Because::ForBody => "a statement",
                    Because::IfWithoutElse => "the result of an if that has no else",
                    Because::ForStart | Because::ForStop => "a bound of a for loop",
                };
                doc!("the use of {}@ as {}", cited, role)
            }
            Origin::Demand(Reason { rule: Rule::Callee, .. }) => {
                doc!("the use of {}@ as a function", cited)
            }
            Origin::Demand(Reason { rule: Rule::Recursion, .. }) => {
                doc!("the way that {}@ is defined", cited)
            }
            Origin::Demand(_) if self.has_annotation(definition) => {
                doc!("the annotation that covers@ {}", cited)
            }
            Origin::Demand(_) => doc!("the place where@ {}@ stands", cited),
        }
    }

    /// The function of `let f x = e` is at `x = e`, which means little without the `f`.
    fn with_name(&self, function: Span) -> Span {
        let Some(source) = self.sources.source(function) else { return function };
        let range = source.range_of(function);
        let (before, text) =
            (source.bytes()[..range.start].trim_ascii_end(), source.slice(function));
        let keyword = Lexer::new(text).map(|it| it.kind).find(|&it| it != TokenKind::LeftParen);
        let name = before
            .iter()
            .rev()
            .take_while(|it| it.is_ascii_alphanumeric() || b"_'".contains(it))
            .count();
        match keyword {
            Some(TokenKind::Fun | TokenKind::Function | TokenKind::Begin) => function,
            _ => source.span_of(before.len() - name..range.end),
        }
    }

    fn has_annotation(&self, definition: &Definition) -> bool {
        let text = self.sources.text(definition.span);
        Lexer::new(text.as_bytes())
            .any(|it| matches!(it.kind, TokenKind::Colon | TokenKind::ColonGreater))
    }

    /// The origin, and the variable that brought it along.
    pub(in crate::explain) fn source(
        &self,
        ty: Type,
        chain: &Chain,
        definition: &Definition,
        detail: Detail,
    ) -> Option<Doc> {
        let (origin, whole) = (self.origin(ty, chain.origin?, definition, detail), definition.span);
        let variable = chain.passed.iter().rfind(|reason| reason.rule == Rule::Variable);
        let cited =
            |span| if detail == Detail::Full { self.cite(span, whole) } else { self.quote(span) };
        Some(doc!("{}{}", origin, variable.map(|it| doc!(",@ by way of@ {}", cited(it.span)))))
    }
}
