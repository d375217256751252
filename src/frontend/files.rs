//! Files on disk: source text as people save it, and writes that leave no half of a file.

use std::fs::{self, File, Permissions};
use std::io::{self, Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::syntax::lexer::{Lexer, TokenKind};

/// Keeps a device that never ends, like `/dev/zero`, from filling the memory.
const LARGEST_SOURCE: u64 = 256 << 20;

const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

pub fn read_source(path: &Path) -> io::Result<Vec<u8>> {
    File::open(path).and_then(read_text).map_err(worded)
}

pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    File::open(path).and_then(read_all).map_err(worded)
}

/// All of `stream`, with no byte-order mark, and in UTF-8 if it was in UTF-16.
pub fn read_text(stream: impl Read) -> io::Result<Vec<u8>> {
    let bytes = read_all(stream)?;
    let mut text = match utf16_order(&bytes) {
        Some(unit) => from_utf16(&bytes, unit).ok_or_else(not_text)?,
        None => bytes,
    };
    text.drain(..mark_length(&text));
    // A string or a comment may hold a zero byte, so that alone proves nothing.
    if text.contains(&0) && Lexer::new(&text).any(|token| token.kind == TokenKind::Invalid) {
        return Err(not_text());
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

/// Writes a new file beside `path`, which takes its place only when it is whole.
pub fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let attempt = || {
        // Through a link, it is the file behind it that is meant.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let existing = fs::metadata(&path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return fs::write(&path, contents);
        }
        let mut draft = tempfile::Builder::new()
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(path.parent().unwrap_or(&path))?;
        if let Some(metadata) = existing {
            // A rename would go ahead even on a file that is protected from writing.
            File::options().write(true).open(&path)?;
            draft.as_file().set_permissions(metadata.permissions())?;
        }
        draft.write_all(contents)?;
        draft.as_file().sync_all()?;
        draft.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    attempt().map_err(worded)
}

/// The same error, as the end of a sentence.
pub fn worded(error: io::Error) -> io::Error {
    use io::ErrorKind::*;
    let reason = match error.kind() {
        NotFound => "there is no such file or folder",
        IsADirectory => "it is a folder",
        NotADirectory => "a part of its path is not a folder",
        PermissionDenied => "permission is denied",
        ReadOnlyFilesystem => "the disk is read-only",
        StorageFull | QuotaExceeded => "the disk is full",
        FileTooLarge => "it would be too large",
        _ => return error,
    };
    io::Error::new(error.kind(), reason)
}

fn read_all(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if stream.take(LARGEST_SOURCE + 1).read_to_end(&mut bytes)? as u64 > LARGEST_SOURCE {
        return Err(io::Error::other(format!("it is larger than {} MB", LARGEST_SOURCE >> 20)));
    }
    Ok(bytes)
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok().map(String::into_bytes)
}

fn not_text() -> io::Error {
    io::Error::other("it is a binary file, not source text")
}
