//! The text of a numeric conversion, before it is padded.

use crate::notation::format::{FloatStyle, IntegerStyle};
use crate::notation::number::format_float;

/// `value` has `bits` bits, which matters when it is shown unsigned.
pub fn write_integer(
    out: &mut Vec<u8>,
    value: i64,
    bits: u32,
    style: usize,
    precision: Option<usize>,
) {
    let (flag, letter) = split(IntegerStyle::ALL[style]);
    let is_signed = matches!(letter, b'd' | b'i');
    let magnitude =
        if is_signed { value.unsigned_abs() } else { value as u64 & u64::MAX >> (64 - bits) };
    let is_marked = flag == Some(b'#');
    match flag {
        _ if is_signed && value < 0 => out.push(b'-'),
        Some(sign @ (b'+' | b' ')) => out.push(sign),
        _ if is_marked && value != 0 && matches!(letter, b'x' | b'X') => out.extend([b'0', letter]),
        _ => {}
    }
    // The digits are written last first.
    let start = out.len();
    match letter {
        b'x' => write_reversed::<16>(out, magnitude, None),
        b'X' => {
            write_reversed::<16>(out, magnitude, None);
            out[start..].make_ascii_uppercase();
        }
        b'o' => {
            write_reversed::<8>(out, magnitude, None);
            out.extend((is_marked && value != 0).then_some(b'0'));
        }
        _ => write_reversed::<10>(out, magnitude, is_marked.then_some(b'_')),
    }
    out.resize(out.len().max(start + precision.unwrap_or(0)), b'0');
    out[start..].reverse();
}

/// `separator` goes between groups of three digits.
fn write_reversed<const BASE: u64>(out: &mut Vec<u8>, mut magnitude: u64, separator: Option<u8>) {
    for written in 1.. {
        out.push(b"0123456789abcdef"[(magnitude % BASE) as usize]);
        magnitude /= BASE;
        if magnitude == 0 {
            break;
        } else if written % 3 == 0 {
            out.extend(separator);
        }
    }
}

/// `sign` is 0, 1 or 2 for nothing, a plus or a space before a float that is not negative.
pub fn write_float(
    out: &mut Vec<u8>,
    value: f64,
    sign: usize,
    style: usize,
    precision: Option<usize>,
) {
    let (flag, letter) = split(FloatStyle::ALL[style]);
    if letter == b'F' && !value.is_finite() {
        let infinity = if value < 0.0 { "neg_infinity" } else { "infinity" };
        return out.extend(if value.is_nan() { "nan" } else { infinity }.bytes());
    }
    out.extend(if value.is_sign_negative() { "-" } else { ["", "+", " "][sign] }.bytes());
    let magnitude = value.abs();
    let text = match letter {
        b'H' => hexadecimal(magnitude, precision).to_ascii_uppercase(),
        b'h' => hexadecimal(magnitude, precision),
        b'F' if flag.is_some() => hexadecimal(magnitude, precision),
        b'F' => {
            let text = format_float(magnitude, b'g', precision.unwrap_or(12));
            if text.contains(['.', 'e']) { text } else { text + "." }
        }
        _ => format_float(magnitude, letter, precision.unwrap_or(6)),
    };
    out.extend_from_slice(text.as_bytes());
}

/// `0x1.8p+3`: exact without a precision, and otherwise rounded to even.
fn hexadecimal(magnitude: f64, precision: Option<usize>) -> String {
    const DIGITS: usize = 13;
    if !magnitude.is_finite() {
        return if magnitude.is_nan() { "nan" } else { "infinity" }.to_owned();
    }
    let (biased, fraction) = (magnitude.to_bits() >> 52, magnitude.to_bits() & ((1 << 52) - 1));
    let (mut mantissa, exponent) = match (biased, fraction) {
        (0, 0) => (0, 0),
        (0, _) => (fraction, -1022),
        _ => (fraction | 1 << 52, biased as i64 - 1023),
    };
    if let Some(kept @ ..DIGITS) = precision {
        let unit = 1_u64 << (4 * (DIGITS - kept));
        let is_odd = mantissa & unit != 0;
        mantissa = (mantissa + unit / 2 - 1 + u64::from(is_odd)) & !(unit - 1);
    }
    let all = format!("{mantissa:014x}");
    let (whole, fraction) = all.split_at(1);
    let fraction = fraction.trim_end_matches('0');
    let zeros = "0".repeat(precision.unwrap_or(0).saturating_sub(fraction.len()));
    let point = if fraction.len() + zeros.len() == 0 { "" } else { "." };
    format!("0x{whole}{point}{fraction}{zeros}p{exponent:+}")
}

/// A style's flag and its letter.
fn split(style: &str) -> (Option<u8>, u8) {
    match *style.as_bytes() {
        [flag, letter] => (Some(flag), letter),
        _ => (None, style.as_bytes()[0]),
    }
}
