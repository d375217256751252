//! Phrases and directives.

use super::combinators::*;
use super::items::{self, Items};
use super::names;
use crate::syntax::ast::*;
use crate::text::Spanned;

/// Each phrase is a directive, one expression, or any number of definitions.
pub fn typed(items: &Items) -> Rule<Vec<Phrase>> {
    let (opening, definitions) = (items.opening.clone(), many(items.definition.clone()));
    let structure = move |input: &mut Input<'_>| {
        let Ok(first) = input.parse(&opening) else { return Ok(Phrase::Items(Vec::new())) };
        let is_expression = matches!(first.kind, StructureItemKind::Eval(..));
        let mut items = vec![first];
        if !is_expression {
            items.extend(input.parse(&definitions)?);
        }
        Ok(Phrase::Items(items))
    };
    let phrase = directive().or(documented(Owner::Sequence, custom(structure).boxed()));
    let end = token(K::DoubleSemicolon).or(missing(Wanted::End));
    many(
        lookahead(|upcoming| !matches!(upcoming, [] | [K::EndOfInput]))
            .ignore_then(phrase)
            .then_ignore(end),
    )
}

pub fn script(items: &Items) -> Rule<Vec<Phrase>> {
    let directive = directive();
    let phrase = |item: &Rule<StructureItem>| {
        directive.clone().or(item.clone().map(|item| Phrase::Items(vec![item]))).boxed()
    };
    items::separated_by_double_semicolons(phrase(&items.opening), phrase(&items.definition))
}

fn directive() -> Rule<Phrase> {
    let literal = ahead!([K::String | K::Integer, ..]).ignore_then(names::literal());
    let is_name = ahead!([K::UpperName | K::LowerName | K::LeftParen, ..]);
    let name = is_name.ignore_then(names::path_ending(names::module_path(), names::value()));
    let value = any_of([
        literal
            .map(|literal| match literal {
                Literal::String(text) => DirectiveArgument::String(text),
                Literal::Integer(number) | Literal::Float(number) => {
                    DirectiveArgument::Integer(number)
                }
                Literal::Char(byte) => DirectiveArgument::String([byte].into()),
            })
            .boxed(),
        name.map(|path| DirectiveArgument::Name(path.value)).boxed(),
        token(K::True).to(DirectiveArgument::Bool(true)).boxed(),
        token(K::False).to(DirectiveArgument::Bool(false)).boxed(),
    ]);
    let (head, value) = (token(K::Hash).ignore_then(names::any_case()), value.located().or_not());
    let directive = move |input: &mut Input<'_>| {
        let start = position(input);
        let name = input.parse(&head)?;
        let takes_source = (input.state().takes_source)(&name.value);
        let argument = if takes_source { source_argument(input) } else { input.parse(&value)? };
        Ok(Phrase::Directive(Directive { name, argument, span: span_from(input, start) }))
    };
    documented(Owner::Statement, custom(directive).boxed())
}

/// Everything up to the next `;;`, tokens of other languages included.
fn source_argument(input: &mut Input<'_>) -> Option<Spanned<DirectiveArgument>> {
    let start = position(input);
    while !matches!(upcoming(input), [] | [K::DoubleSemicolon | K::EndOfInput, ..]) {
        advance(input);
    }
    (position(input) > start)
        .then(|| Spanned::new(DirectiveArgument::Source, span_from(input, start)))
}
