//! Source text as people save it: in UTF-8, UTF-16 or Latin-1, with a byte-order mark or none.

use std::fmt;
use std::path::Path;

use super::lexer::{Lexer, TokenKind};
use crate::system::{self, System};

/// Keeps a device that never ends, like `/dev/zero`, from filling the memory.
pub const LARGEST_SOURCE: usize = 256 << 20;

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Displays as the end of a sentence, such as `it is a folder`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unreadable {
    System(system::Error),
    TooLarge,
    Binary,
}

impl Unreadable {
    pub fn is_missing(self) -> bool {
        matches!(self, Unreadable::System(system::Error::NotFound | system::Error::NotFolder))
    }
}

impl std::error::Error for Unreadable {}

impl fmt::Display for Unreadable {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Unreadable::System(error) => out.write_str(&error.in_plain_words()),
            Unreadable::TooLarge => write!(out, "it is larger than {} MB", LARGEST_SOURCE >> 20),
            Unreadable::Binary => out.write_str("it is a binary file, not source text"),
        }
    }
}

pub fn read(system: &dyn System, path: &Path) -> Result<Vec<u8>, Unreadable> {
    decode(read_bytes(system, path)?)
}

/// The file as it is.
pub fn read_bytes(system: &dyn System, path: &Path) -> Result<Vec<u8>, Unreadable> {
    let bytes = system.read_file(path, LARGEST_SOURCE + 1).map_err(Unreadable::System)?;
    if bytes.len() > LARGEST_SOURCE { Err(Unreadable::TooLarge) } else { Ok(bytes) }
}

/// The text with no byte-order mark, and in UTF-8 if it was in UTF-16.
pub fn decode(bytes: Vec<u8>) -> Result<Vec<u8>, Unreadable> {
    let mut text = match utf16_order(&bytes) {
        Some(unit) => from_utf16(&bytes, unit).ok_or(Unreadable::Binary)?,
        None => bytes,
    };
    text.drain(..mark_length(&text));
    // A string or a comment may hold a zero byte, so that alone proves nothing.
    if text.contains(&0) && Lexer::new(&text).any(|token| token.kind == TokenKind::Invalid) {
        return Err(Unreadable::Binary);
    }
    Ok(text)
}

/// The length of the UTF-8 byte-order mark at the start of `text`.
pub fn mark_length(text: &[u8]) -> usize {
    if text.starts_with(UTF8_MARK) { UTF8_MARK.len() } else { 0 }
}

/// How to join two bytes, if `start` looks like UTF-16: by its mark, or by two ASCII characters.
pub fn utf16_order(start: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match start {
        [0xff, 0xfe, ..] | [1..0x80, 0, 1..0x80, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..0x80, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

/// Reads each byte that isn't part of a UTF-8 character as Latin-1.
pub fn latin1_to_utf8(text: Vec<u8>) -> Vec<u8> {
    let mut converted = String::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        converted.push_str(chunk.valid());
        converted.extend(chunk.invalid().iter().copied().map(char::from));
    }
    converted.into_bytes()
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok().map(String::into_bytes)
}
