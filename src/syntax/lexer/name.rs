//! Names, keywords and labels. A name's letters are those of Latin-9, in UTF-8.

use std::borrow::Cow;

use super::{FlawKind, Lexer, TokenKind, ascii, is_dot_sign};

/// Each combining accent, the letters that take it, and what they become.
const ACCENTS: [(char, &str, &str); 8] = [
    ('\u{300}', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
    ('\u{301}', "AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
    ('\u{302}', "AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
    ('\u{303}', "ANOano", "ÃÑÕãñõ"),
    ('\u{308}', "AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"),
    ('\u{30a}', "Aa", "Åå"),
    ('\u{30c}', "SZsz", "ŠŽšž"),
    ('\u{327}', "Cc", "Çç"),
];

/// The name that `written` stands for, with its accents joined to their letters. A raw name keeps
/// its `\#` only if it would be a keyword without it, so every name prints as it must be typed.
pub fn spelling(written: &[u8]) -> Cow<'_, str> {
    let is_keyword =
        |word: &[u8]| TokenKind::of_reserved_word(ascii(word)).is_some_and(TokenKind::is_keyword);
    let bare =
        written.strip_prefix(b"\\#").filter(|word| !is_keyword(word) || is_operator(ascii(word)));
    let written = String::from_utf8_lossy(bare.unwrap_or(written));
    if written.is_ascii() {
        return written;
    }
    let mut composed = String::new();
    for character in written.chars() {
        match composed.chars().next_back().and_then(|letter| compose(letter, character)) {
            Some(accented) => {
                composed.pop();
                composed.push(accented);
            }
            None => composed.push(character),
        }
    }
    Cow::Owned(composed)
}

/// Whether a value's name needs parentheses around it, like `+`, `mod` and `let*`.
pub fn is_operator(name: &str) -> bool {
    use TokenKind::{Or, PowerOperator, ProductOperator};
    matches!(TokenKind::of_reserved_word(name), Some(Or | PowerOperator | ProductOperator))
        || !name.trim_start_matches("\\#").bytes().all(|byte| !byte.is_ascii() || is_part(byte))
}

pub(super) fn is_start(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'_' || byte >= 0xc0
}

pub(super) fn is_part(byte: u8) -> bool {
    is_start(byte) || byte.is_ascii_digit() || byte == b'\''
}

impl<'text> Lexer<'text> {
    pub(super) fn word(&mut self) -> TokenKind {
        let start = self.position;
        let raw = self.eat("\\#");
        let word = self.skip_name();
        let capitalized = self.check_name(word, start);
        if capitalized && raw {
            self.blame(FlawKind::CapitalizedRawName, start);
        }
        match TokenKind::of_reserved_word(ascii(word)).filter(|_| !raw) {
            Some(TokenKind::Let) if self.skip_binding_signs() => TokenKind::LetOperator,
            Some(TokenKind::And) if self.skip_binding_signs() => TokenKind::AndOperator,
            Some(reserved) => reserved,
            None if capitalized => TokenKind::UpperName,
            None => TokenKind::LowerName,
        }
    }

    /// `~name:` or `?name:`
    pub(super) fn label(&mut self) -> Option<TokenKind> {
        let start = self.position;
        let kind = if self.peek(0) == b'~' { TokenKind::Label } else { TokenKind::OptionalLabel };
        self.position += 1;
        let raw = self.eat("\\#");
        let name = if is_start(self.peek(0)) { self.skip_name() } else { &[] };
        if name.is_empty() || !self.eat(":") {
            self.position = start;
            return None;
        }
        if self.check_name(name, start) {
            self.blame(FlawKind::CapitalizedLabel, start);
        } else if !raw && name != b"_" && TokenKind::of_reserved_word(ascii(name)).is_some() {
            self.blame(FlawKind::KeywordAsLabel, start);
        }
        Some(kind)
    }

    pub(super) fn at_raw_name(&self) -> bool {
        self.rest().starts_with(b"\\#") && is_start(self.peek(2))
    }

    /// Takes any byte that could belong to a letter, so that a foreign word is one flaw.
    pub(super) fn skip_name(&mut self) -> &'text [u8] {
        let start = self.position;
        loop {
            match self.eat_while(is_part).last() {
                Some(0xc0..) if !self.eat_while(|byte| matches!(byte, 0x80..0xc0)).is_empty() => {}
                _ => return &self.text[start..self.position],
            }
        }
    }

    /// Blames the token from `start` if `name` isn't valid, and tells whether it is capitalized.
    pub(super) fn check_name(&mut self, name: &[u8], start: usize) -> bool {
        if name.is_ascii() {
            return name.first().is_some_and(u8::is_ascii_uppercase);
        }
        let spelling = spelling(name);
        if str::from_utf8(name).is_err() {
            self.blame(FlawKind::InvalidEncoding, start);
        } else if let Some(stranger) = spelling.chars().find(|&letter| !is_latin9(letter)) {
            self.blame(FlawKind::InvalidLetter(stranger), start);
        }
        spelling.starts_with(char::is_uppercase)
    }

    /// The `*` of `let*`.
    fn skip_binding_signs(&mut self) -> bool {
        let found = b"$&*+-/<=>@^|".contains(&self.peek(0));
        if found {
            self.position += 1;
            self.eat_while(is_dot_sign);
        }
        found
    }
}

fn is_latin9(letter: char) -> bool {
    letter.is_ascii()
        || matches!(letter, 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ÿ')
        || "ŒœŠšŸŽžẞ".contains(letter)
}

fn compose(letter: char, accent: char) -> Option<char> {
    let (_, plain, accented) = ACCENTS.iter().find(|(mark, ..)| *mark == accent)?;
    accented.chars().nth(plain.find(letter)?)
}
