//! Constants, spelled so that the game reads exactly the value meant.

use crate::text::Text;

/// A longer literal, counted as it is written, crashes the game when a save is loaded.
const MAX_STRING: usize = 1023;

/// The game reads a real's whole part, its fraction and the fraction's power of ten as 32-bit integers.
const MAX_FRACTION_DIGITS: usize = 9;
const MAX_WHOLE: f32 = 2_147_483_648.0;

/// Writes an integer that is not negative.
pub fn natural(out: &mut Text, value: u32) {
    let bytes = value.to_be_bytes();
    if bytes[0].is_ascii_alphabetic() && bytes.iter().all(u8::is_ascii_alphanumeric) {
        out.push("'");
        out.bytes.extend(bytes);
        out.push("'");
    } else {
        out.number(value);
    }
}

/// Writes the magnitude of a real. One that no literal can hold becomes an exact product, in brackets.
pub fn magnitude(out: &mut Text, value: f32) {
    let value = value.abs();
    if value < MAX_WHOLE {
        let digits = value.to_string();
        let fraction = digits.split_once('.').map(|(_, fraction)| fraction);
        if fraction.is_none_or(|fraction| fraction.len() <= MAX_FRACTION_DIGITS) {
            out.word(&digits);
            out.push(if fraction.is_some() { "" } else { "." });
            return;
        }
    }
    let (mantissa, exponent) = if value.is_finite() { odd_times_power_of_two(value) } else { (1, 128) };
    out.format(format_args!("({mantissa}."));
    let mut left = exponent.unsigned_abs();
    while left > 0 {
        let step = left.min(30);
        out.format(format_args!("{}{}.", if exponent < 0 { '/' } else { '*' }, 1u32 << step));
        left -= step;
    }
    out.push(if value.is_nan() { "*0.)" } else { ")" });
}

fn odd_times_power_of_two(value: f32) -> (u32, i32) {
    let (biased, fraction) = ((value.to_bits() >> 23) as i32, value.to_bits() & 0x7F_FFFF);
    let (mantissa, exponent) = if biased == 0 { (fraction, -149) } else { (fraction | 0x80_0000, biased - 150) };
    (mantissa >> mantissa.trailing_zeros(), exponent + mantissa.trailing_zeros() as i32)
}

/// Returns whether JASS can hold every byte.
#[must_use]
pub fn string(out: &mut Text, bytes: &[u8]) -> bool {
    if out.quote_plain(bytes) {
        return true;
    }
    out.push("\"");
    for &byte in bytes {
        match escape(byte) {
            Some(letter) => out.bytes.extend([b'\\', letter]),
            None => out.bytes.push(byte),
        }
    }
    out.push("\"");
    !bytes.iter().any(|byte| matches!(byte, 0 | 0xFF))
}

fn escape(byte: u8) -> Option<u8> {
    match byte {
        b'"' | b'\\' => Some(byte),
        b'\n' => Some(b'n'),
        b'\r' => Some(b'r'),
        b'\t' => Some(b't'),
        0x08 => Some(b'b'),
        0x0C => Some(b'f'),
        _ => None,
    }
}

pub fn is_too_long(bytes: &[u8]) -> bool {
    bytes.len() > MAX_STRING / 2 && fitting_length(bytes) < bytes.len()
}

/// Cuts a string into literals, between the characters if it is UTF-8.
pub fn pieces(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let longest = fitting_length(bytes);
        let starts_character = |&at: &usize| bytes.get(at).is_none_or(|byte| byte & 0xC0 != 0x80);
        let length = (longest.saturating_sub(3).max(1)..=longest).rev().find(starts_character).unwrap_or(longest);
        bytes.split_off(..length).filter(|piece| !piece.is_empty())
    })
}

fn fitting_length(bytes: &[u8]) -> usize {
    let mut written = 0;
    let fits = |&&byte: &&u8| {
        written += if escape(byte).is_some() { 2 } else { 1 };
        written <= MAX_STRING
    };
    bytes.iter().take_while(fits).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spelled(value: f32) -> String {
        let mut out = Text::new(true);
        magnitude(&mut out, value);
        String::from_utf8(out.bytes).unwrap()
    }

    /// Evaluates a spelling from left to right, and refuses digit groups that overflow.
    fn read(text: &str) -> f32 {
        let (mut value, mut divides) = (1.0, false);
        for term in text.trim_matches(['(', ')']).split_inclusive(['*', '/']) {
            let number = term.trim_end_matches(['*', '/']);
            let (whole, fraction) = number.split_once('.').unwrap();
            assert!(whole.parse::<i32>().is_ok() && fraction.len() <= 9, "{text}");
            let number: f32 = number.parse().unwrap();
            value = if divides { value / number } else { value * number };
            divides = term.ends_with('/');
        }
        value
    }

    #[test]
    fn everyday_reals_stay_plain() {
        assert_eq!([0.0, 1.0, 0.03125, 0.017453292].map(spelled), ["0.", "1.", "0.03125", "0.017453292"]);
    }

    #[test]
    fn every_real_reads_back_exactly() {
        let spread = (0..0x7F80_0000u32).step_by(104_729).map(f32::from_bits);
        for value in spread.chain([f32::MAX, f32::MIN_POSITIVE, f32::from_bits(1), MAX_WHOLE, f32::INFINITY]) {
            assert_eq!(read(&spelled(value)), value);
        }
        assert!(read(&spelled(f32::NAN)).is_nan());
    }

    #[test]
    fn long_strings_are_cut_between_characters() {
        let text = "ä\"€".repeat(700);
        let pieces: Vec<_> = pieces(text.as_bytes()).collect();
        assert_eq!(pieces.concat(), text.as_bytes());
        assert!(pieces.iter().all(|piece| !is_too_long(piece) && str::from_utf8(piece).is_ok()));
        assert!(!is_too_long(&[b'a'; 1023]) && is_too_long(&[b'\n'; 512]));
    }
}
