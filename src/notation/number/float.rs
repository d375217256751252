//! Floats to and from text, as C writes and reads them.

use std::num::IntErrorKind;

use super::integer::split_sign;

/// No float has more significant digits, or more digits after the point, than this.
const EXACT_DIGITS: usize = 1100;

/// C's `%.{precision}{conversion}`, for a conversion among `e`, `f` and `g` in either case.
pub fn format_float(value: f64, conversion: u8, precision: usize) -> String {
    let magnitude = value.abs();
    let mut text = match conversion.to_ascii_lowercase() {
        _ if value.is_nan() => "nan".to_owned(),
        _ if value.is_infinite() => "inf".to_owned(),
        b'e' => {
            let (digits, exponent) = scientific(magnitude, precision);
            digits + &format!("e{exponent:+03}")
        }
        b'f' => fixed(magnitude, precision),
        _ => general(magnitude, precision.clamp(1, EXACT_DIGITS)),
    };
    if conversion.is_ascii_uppercase() {
        text.make_ascii_uppercase();
    }
    if value.is_sign_negative() {
        text.insert(0, '-');
    }
    text
}

/// `string_of_float`
pub fn string_of_float(value: f64) -> String {
    let mut text = format_float(value, b'g', 12);
    if text.bytes().all(|byte| byte == b'-' || byte.is_ascii_digit()) {
        text.push('.');
    }
    text
}

/// `float_of_string`
pub fn parse_float(text: &[u8]) -> Option<f64> {
    let text: Vec<u8> = text.iter().copied().filter(|&byte| byte != b'_').collect();
    let text = text.trim_ascii_start();
    match split_sign(text) {
        (negative, [b'0', b'x' | b'X', digits @ ..]) => {
            let magnitude = parse_hexadecimal(str::from_utf8(digits).ok()?)?;
            Some(if negative { -magnitude } else { magnitude })
        }
        (negative, [b'n' | b'N', b'a' | b'A', b'n' | b'N', b'(', payload @ .., b')']) => {
            Some(if negative { -nan_with(payload)? } else { nan_with(payload)? })
        }
        _ => str::from_utf8(text).ok()?.parse().ok(),
    }
}

/// C's `nan(123)`. A word that is no number gives the usual NaN.
fn nan_with(payload: &[u8]) -> Option<f64> {
    let payload = str::from_utf8(payload).ok()?.to_ascii_lowercase();
    let (radix, digits) = match payload.strip_prefix("0x") {
        Some(digits) => (16, digits),
        None => (if payload.starts_with('0') { 8 } else { 10 }, &payload[..]),
    };
    let bits = u64::from_str_radix(digits, radix).unwrap_or_else(|error| match error.kind() {
        IntErrorKind::PosOverflow => u64::MAX,
        _ => 0,
    });
    let is_word = payload.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_word.then(|| f64::from_bits(f64::NAN.to_bits() | bits & ((1 << 51) - 1)))
}

fn fixed(value: f64, precision: usize) -> String {
    let exact = precision.min(EXACT_DIGITS);
    with_zeros(format!("{value:.exact$}"), precision - exact)
}

fn with_zeros(digits: String, count: usize) -> String {
    digits + &"0".repeat(count)
}

/// The digits `d.ddd`, and the power of ten.
fn scientific(value: f64, precision: usize) -> (String, i32) {
    let exact = precision.min(EXACT_DIGITS);
    let text = format!("{value:.exact$e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (with_zeros(digits.to_owned(), precision - exact), exponent.parse().unwrap_or(0))
}

fn general(value: f64, significant: usize) -> String {
    let trim = |digits: &str| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits.to_owned(),
    };
    let (digits, exponent) = scientific(value, significant - 1);
    match usize::try_from(significant as i32 - 1 - exponent) {
        Ok(decimals) if exponent >= -4 => trim(&fixed(value, decimals)),
        _ => format!("{}e{exponent:+03}", trim(&digits)),
    }
}

/// Reads `1.8p3`, rounding to nearest.
fn parse_hexadecimal(text: &str) -> Option<f64> {
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let (negative, exponent) = split_sign(exponent.as_bytes());
    if whole.len() + fraction.len() == 0 || exponent.is_empty() {
        return None;
    }
    let power = exponent.iter().try_fold(0_i64, |power, &digit| {
        Some((10 * power + i64::from(char::from(digit).to_digit(10)?)).min(1 << 40))
    })?;
    let mut power = if negative { -power } else { power } - 4 * fraction.len() as i64;
    let mut mantissa = 0_u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits past the sixteenth matter only for breaking a tie.
            mantissa |= u64::from(digit != 0);
            power += 4;
        }
    }
    Some(libm::ldexp(mantissa as f64, power.clamp(-5000, 5000) as i32))
}
