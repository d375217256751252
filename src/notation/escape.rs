//! Bytes written with backslashes, as they would be in a literal.

/// In double quotes, and all in printable ASCII.
pub fn string_literal(text: &[u8]) -> Vec<u8> {
    quote(text, b'"', u8::MAX)
}

/// In double quotes, with the bytes beyond ASCII left as they are.
pub fn readable_string_literal(text: &[u8]) -> Vec<u8> {
    quote(text, b'"', 127)
}

pub fn char_literal(byte: u8) -> Vec<u8> {
    quote(&[byte], b'\'', u8::MAX)
}

fn quote(text: &[u8], delimiter: u8, last_escaped: u8) -> Vec<u8> {
    let mut quoted = Vec::with_capacity(text.len() + 2);
    quoted.push(delimiter);
    for &byte in text {
        match byte {
            b'\n' => quoted.extend(b"\\n"),
            b'\t' => quoted.extend(b"\\t"),
            b'\r' => quoted.extend(b"\\r"),
            8 => quoted.extend(b"\\b"),
            _ if byte == delimiter || byte == b'\\' => quoted.extend([b'\\', byte]),
            _ if (b' '..=b'~').contains(&byte) || byte > last_escaped => quoted.push(byte),
            _ => quoted.extend([b'\\', b'0' + byte / 100, b'0' + byte / 10 % 10, b'0' + byte % 10]),
        }
    }
    quoted.push(delimiter);
    quoted
}
