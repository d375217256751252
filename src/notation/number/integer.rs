//! Integers to and from text.

/// The decimal digits of `number`, written at the end of `buffer`.
pub fn decimal(number: i64, buffer: &mut [u8; 20]) -> &[u8] {
    let (mut start, mut rest) = (buffer.len(), number.unsigned_abs());
    while rest > 0 || start == buffer.len() {
        start -= 1;
        buffer[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    if number < 0 {
        start -= 1;
        buffer[start] = b'-';
    }
    &buffer[start..]
}

/// Reads an integer of so many `bits`, as `int_of_string` does. With a prefix (`0x`, `0o`, `0b`
/// or `0u`) it may use the sign bit too, and wraps around.
pub fn parse_integer(text: &[u8], bits: u32) -> Option<i64> {
    let (negative, text) = split_sign(text);
    let prefixed = match text {
        [b'0', b'x' | b'X', ..] => Some(16),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'b' | b'B', ..] => Some(2),
        [b'0', b'u' | b'U', ..] => Some(10),
        _ => None,
    };
    let (radix, digits, limit) = match prefixed {
        Some(radix) => (radix, &text[2..], u64::MAX >> (64 - bits)),
        None => (10, text, (1 << (bits - 1)) - u64::from(!negative)),
    };
    digits.first().filter(|&&first| first != b'_')?;
    let magnitude =
        digits.iter().filter(|&&digit| digit != b'_').try_fold(0_u64, |number, &digit| {
            number.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
        })?;
    let number = if negative { magnitude.wrapping_neg() } else { magnitude } as i64;
    (magnitude <= limit).then_some(number << (64 - bits) >> (64 - bits))
}

/// Whether the text starts with a minus, and what follows its sign.
pub(super) fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}
