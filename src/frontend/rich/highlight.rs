//! Colours for source text, from the lexer alone.

use super::{Cell, Ink, inked};
use crate::frontend::phrases::closer_of;
use crate::syntax::lexer::{Lexer, Token, TokenKind};
use crate::text::{Style, Symbol};

/// One cell for each character of `text`. `keywords` are those of the language in use, if it has
/// others than OCaml's. A bracket at `cursor`, or else just before it, is lit with its partner.
pub fn highlight(text: &str, keywords: &[Symbol], cursor: Option<usize>) -> Vec<Cell> {
    let tokens: Vec<Token> = Lexer::new(text.as_bytes()).collect();
    let matched = cursor.and_then(|cursor| matched_brackets(&tokens, cursor));
    let mut inks = vec![Ink::Plain; text.len()];
    for (index, token) in tokens.iter().enumerate() {
        let kind_at = |index: usize| tokens.get(index).map(|token| token.kind);
        let is_keyword = || {
            let word = text.get(token.range.clone());
            keywords.iter().any(|keyword| word == Some(keyword))
        };
        inks[token.range.clone()].fill(match token.kind {
            _ if matched.is_some_and(|pair| pair.contains(&index)) => Ink::MatchedBracket,
            TokenKind::UpperName if kind_at(index + 1) == Some(TokenKind::Dot) => Ink::Module,
            TokenKind::LowerName if kind_at(index.wrapping_sub(1)) == Some(TokenKind::Hash) => {
                Ink::Styled(Style::Keyword)
            }
            TokenKind::LowerName | TokenKind::UpperName if is_keyword() => {
                Ink::Styled(Style::Keyword)
            }
            kind => ink_of(kind),
        });
    }
    let cells = inked(text, Ink::Plain).zip(text.char_indices());
    cells.map(|(cell, (offset, _))| Cell { ink: inks[offset], ..cell }).collect()
}

fn ink_of(kind: TokenKind) -> Ink {
    use TokenKind::*;
    match kind {
        UpperName | True | False | Backquote => Ink::Styled(Style::Constructor),
        Integer | Float => Ink::Styled(Style::Number),
        Char | String | QuotedExtension => Ink::Styled(Style::String),
        Label | OptionalLabel => Ink::Styled(Style::Type),
        LetOperator | AndOperator | Hash => Ink::Styled(Style::Keyword),
        _ if kind.is_keyword() => Ink::Styled(Style::Keyword),
        _ if kind.is_trivia() => Ink::Comment,
        _ => Ink::Plain,
    }
}

/// The indices of the two tokens.
fn matched_brackets(tokens: &[Token], cursor: usize) -> Option<[usize; 2]> {
    let (mut open, mut before_cursor) = (Vec::new(), None);
    for (index, token) in tokens.iter().enumerate() {
        if let Some(closer) = closer_of(token.kind) {
            open.push((index, closer));
        } else if let Some((opener, _)) = open.pop_if(|(_, closer)| *closer == token.kind) {
            let pair = [opener, index];
            if pair.iter().any(|&bracket| tokens[bracket].range.contains(&cursor)) {
                return Some(pair);
            }
            if pair.iter().any(|&bracket| tokens[bracket].range.end == cursor) {
                before_cursor = Some(pair);
            }
        }
    }
    before_cursor
}
