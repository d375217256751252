//! Words for someone who is waiting for an answer that will not come.

use crate::frontend::phrases::{Pending, unterminated};
use crate::syntax::lexer::{FlawKind, Lexer, TokenKind};

/// Whether Enter should hand `text` over, and not add a line to it.
pub fn is_entry(text: &str) -> bool {
    text.trim().is_empty() || on_stray_command(text).is_some() || Pending::of(text).is_finished()
}

/// What `text` lacks to be an entry, unless more than its `;;` is missing.
pub fn missing_terminator(text: &str) -> Option<&'static str> {
    let finishes = |ending: &&str| Pending::of(&format!("{text}{ending}")).is_finished();
    if is_entry(text) { Some("") } else { [";", ";;"].into_iter().find(finishes) }
}

/// For the words that end other programs.
pub fn on_stray_command(text: &str) -> Option<&'static str> {
    let text = text.trim();
    match text.trim_end_matches([';', ' ']) {
        "quit" | "exit" | "quit()" | "exit()" | "quit ()" | "exit ()" | ":q" | ":quit"
        | "#exit" => Some("To quit, type #quit;; or press Ctrl-D."),
        "#quit" if !text.ends_with(";;") => Some("To quit, end #quit with ;; or press Ctrl-D."),
        "help" if !text.ends_with(";;") => Some("For help, type #utop_help;; or #help;;"),
        _ => None,
    }
}

/// For a `;;` that ends nothing, because a string, a comment or a module has swallowed it.
pub fn on_open_text(text: &str) -> Option<String> {
    let token = Lexer::new(text.as_bytes()).last()?;
    if token.kind == TokenKind::DoubleSemicolon && text[token.range.end..].contains('\n') {
        let keyword = Pending::of(text).open_module()?.text()?;
        return Some(format!("A {keyword} is open: the phrase goes on until its end."));
    }
    let (flaw, open) = (unterminated(&token)?, text.get(token.range)?);
    let signs =
        open.strip_prefix('(').and_then(|rest| rest.split_once(')')).map(|(signs, _)| signs);
    let is_operator =
        |signs: &&str| signs.trim_end().bytes().all(|sign| b"!$%&*+-./:<=>?@^|~".contains(&sign));
    if let Some(operator) = signs.filter(is_operator) {
        let operator = operator.trim_end();
        return Some(format!(
            "A comment is open: (* starts one. For the operator, write ( {operator} )."
        ));
    }
    if !open.lines().any(|line| line.trim_end().ends_with(";;")) {
        return None;
    }
    let hint = match flaw {
        FlawKind::UnterminatedComment => "A comment is open: close it with *)",
        FlawKind::UnterminatedString if open.starts_with('{') => {
            "A quoted string is open: close it"
        }
        FlawKind::UnterminatedString if open.contains(['“', '”']) => {
            "A string is open: a curly quote doesn't close it. Type \" instead"
        }
        FlawKind::UnterminatedString => "A string is open: close it with \"",
        _ => "A string is open inside a comment: close it with \"",
    };
    Some(format!("{hint}, or press Ctrl-C to start again."))
}
