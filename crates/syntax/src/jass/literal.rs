//! The values of literals. Each function takes the whole text of one token of its kind.

/// The digits of an integer literal, and their base.
fn digits(text: &[u8]) -> (&[u8], u32) {
    match text {
        [b'$', digits @ ..] | [b'0', b'x' | b'X', digits @ ..] => (digits, 16),
        [b'0', digits @ ..] => (digits, 8),
        digits => (digits, 10),
    }
}

/// Wraps around at 32 bits. `None` for an octal number that holds an 8 or a 9.
pub fn integer(text: &[u8]) -> Option<i32> {
    let (digits, base) = digits(text);
    let step = |value: u32, &digit| Some(value.wrapping_mul(base).wrapping_add(char::from(digit).to_digit(base)?));
    digits.iter().try_fold(0, step).map(u32::cast_signed)
}

/// The nearest finite single.
pub fn real(text: &[u8]) -> f32 {
    str::from_utf8(text).ok().and_then(|text| text.parse::<f32>().ok()).map_or(0.0, |value| value.min(f32::MAX))
}

/// Whether a number is too large for a reader that keeps an integer, or a real's whole part, fraction and power of
/// ten, in 32 signed bits each.
pub fn overflows(text: &[u8]) -> bool {
    let too_large = |(digits, base): (&[u8], u32)| {
        let step = |value: i32, &digit| {
            value.checked_mul(base as i32)?.checked_add(char::from(digit).to_digit(base).unwrap_or(0) as i32)
        };
        digits.iter().try_fold(0, step).is_none()
    };
    match text.iter().position(|&byte| byte == b'.') {
        Some(point) => {
            let fraction = &text[point + 1..];
            too_large((&text[..point], 10)) || (fraction.len() > 9 && fraction.iter().any(|&digit| digit != b'0'))
        }
        None => too_large(digits(text)),
    }
}

/// The byte that a backslash and `letter` stand for in a string.
pub(super) fn escape(letter: u8) -> Option<u8> {
    Some(match letter {
        b'b' => 0x08,
        b't' => b'\t',
        b'r' => b'\r',
        b'n' => b'\n',
        b'f' => 0x0C,
        b'"' | b'\\' => letter,
        _ => return None,
    })
}

/// The value, or what is wrong with the rawcode.
pub(super) fn rawcode(text: &[u8]) -> Result<i32, &'static str> {
    match text[1..text.len() - 1] {
        [b'\\', letter] => escape(letter).filter(|&byte| byte != b'"').map(i32::from).ok_or("has an unknown escape"),
        ref bytes if bytes.contains(&b'\\') => Err("may hold an escape only as its sole character"),
        [byte] => Ok(byte.into()),
        [a, b, c, d] => Ok(i32::from_be_bytes([a, b, c, d])),
        _ => Err("must hold one or four bytes"),
    }
}

/// The bytes between the quotes, with escapes replaced.
pub fn string(text: &[u8]) -> Vec<u8> {
    let mut bytes = text[1..text.len() - 1].iter().copied();
    let mut value = Vec::with_capacity(text.len());
    while let Some(byte) = bytes.next() {
        value.push(if byte == b'\\' { bytes.next().and_then(escape).unwrap_or(byte) } else { byte });
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_have_three_bases_and_wrap() {
        let values =
            ["0", "16", "016", "0xA15F", "$ff", "0xFFFFFFFF", "2147483648"].map(|text| integer(text.as_bytes()));
        assert_eq!(values, [0, 16, 14, 0xA15F, 255, -1, i32::MIN].map(Some));
        assert_eq!(integer(b"08"), None);
    }

    #[test]
    fn overflow_starts_past_31_bits_or_nine_decimals() {
        for fitting in ["2147483647", "0x7FFFFFFF", "017777777777", "2147483647.5", ".123456789", "1.0000000000"] {
            assert!(!overflows(fitting.as_bytes()), "{fitting}");
        }
        for large in ["2147483648", "$80000000", "020000000000", "2147483648.", "0.0000000001", "1.5000000000"] {
            assert!(overflows(large.as_bytes()), "{large}");
        }
    }
}
