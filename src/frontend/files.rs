//! The files and streams that the front end reads for itself.

use std::io::{self, Read};

use crate::syntax::source_file::{self, LARGEST_SOURCE, Unreadable};
use crate::system;

/// All of `stream`, as source text.
pub fn read_text(stream: impl Read) -> Result<Vec<u8>, Unreadable> {
    let mut bytes = Vec::new();
    match stream.take(LARGEST_SOURCE as u64 + 1).read_to_end(&mut bytes) {
        Ok(..=LARGEST_SOURCE) => source_file::decode(bytes),
        Ok(_) => Err(Unreadable::TooLarge),
        Err(error) => Err(Unreadable::System(error.into())),
    }
}

/// The same error, as the end of a sentence.
pub fn worded(error: io::Error) -> io::Error {
    match error.raw_os_error() {
        Some(_) => io::Error::new(error.kind(), system::Error::from(error).in_plain_words()),
        None => error,
    }
}
