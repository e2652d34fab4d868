//! Strings and conversions. Strings are bytes.

use crate::Game;
use crate::text::Text;

/// More would only be spaces and zeros, and must not exhaust memory.
const MAX_WIDTH: i32 = 4096;

natives! { game;
    read I2S(value: integer) -> string => integer_to_text(value);
    read R2S(value: real) -> string => Text::new(if game.is_run() { fixed(value, 3) } else { shortest(value) });
    read R2SW(value: real, width: integer, precision: integer) -> string => padded(game, value, width, precision);
    read S2I(text: string) -> integer => parse_integer(&text);
    read S2R(text: string) -> real => parse_real(&text);
    read SubString(text: string, start: integer, end: integer) -> string => substring(&text, start, end);
    read StringLength(text: string) -> integer => text.len() as i32;
    read StringCase(text: string, upper: boolean) -> string => match (text.is_null(), upper) {
        (true, _) => Text::NULL,
        (false, true) => Text::new(text.to_ascii_uppercase()),
        (false, false) => Text::new(text.to_ascii_lowercase()),
    };
    read StringHash(text: string) -> integer => hash(&text);
    local GetLocalizedString(text: string) -> string => super::output::localized(game, text);
    local GetLocalizedHotkey(_name: string) -> integer => 0;
}

/// Scripts build most of their text with this, and the general formatting machinery takes twice as long.
fn integer_to_text(value: i32) -> Text {
    let mut digits = [b'-'; 11];
    let (mut rest, mut start) = (value.unsigned_abs(), digits.len());
    loop {
        start -= 1;
        digits[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            return Text::new(&digits[start - usize::from(value < 0)..]);
        }
    }
}

/// Known: the game pads on the left, with at least one decimal. The Java compiler pads on the right.
fn padded(game: &Game<'_>, value: f32, width: i32, precision: i32) -> Text {
    let width = width.clamp(0, MAX_WIDTH) as usize;
    let precision = precision.clamp(game.is_run().into(), MAX_WIDTH) as usize;
    let text = fixed(value, precision);
    Text::new(if game.is_run() { format!("{text:>width$}") } else { format!("{text:<width$}") })
}

/// Halves round away from zero.
fn fixed(value: f32, decimals: usize) -> String {
    // Formatting rounds an exact half to even. The next double is past the half, and too close to move any other digit.
    let value = f64::from(value);
    let is_half = (value * 2f64.powi(decimals.min(200) as i32)).fract().abs() == 0.5;
    let nudged = if is_half { f64::from_bits(value.to_bits() + 1) } else { value };
    format!("{nudged:.decimals$}")
}

/// As Java prints a float: the shortest digits that read back, with an exponent outside 0.001 to 10,000,000.
fn shortest(value: f32) -> String {
    let with_point = |digits: &str| if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") };
    match value.abs() {
        f32::INFINITY => if value < 0.0 { "-Infinity" } else { "Infinity" }.to_owned(),
        size if size == 0.0 || (1e-3..1e7).contains(&size) => with_point(&value.to_string()),
        _ => match format!("{value:e}").split_once('e') {
            Some((digits, exponent)) => format!("{}E{exponent}", with_point(digits)),
            None => "NaN".to_owned(),
        },
    }
}

/// The sign, and what follows it. Assumed: leading spaces are skipped.
fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text.trim_ascii_start() {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    }
}

fn count_digits(text: &[u8]) -> usize {
    text.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// Known: reads a decimal prefix. Assumed: it saturates.
fn parse_integer(text: &[u8]) -> i32 {
    let (is_negative, text) = split_sign(text);
    let digits = text[..count_digits(text)].iter().map(|digit| i32::from(digit - b'0'));
    digits.fold(0i32, |value, digit| value.saturating_mul(10).saturating_add(if is_negative { -digit } else { digit }))
}

/// Known: reads a decimal prefix, and gives 0 for none or one out of range.
fn parse_real(text: &[u8]) -> f32 {
    let (is_negative, text) = split_sign(text);
    let mut end = count_digits(text);
    if text.get(end) == Some(&b'.') {
        end += 1 + count_digits(&text[end + 1..]);
    }
    let size = String::from_utf8_lossy(&text[..end]).parse::<f32>().ok().filter(|size| size.is_finite());
    size.map_or(0.0, |size| if is_negative { -size } else { size })
}

/// Known: the end is clamped, and one before the start means all the rest. A start past the end of the text is
/// reported to give null in JASS.
fn substring(text: &Text, start: i32, end: i32) -> Text {
    let Ok(start) = usize::try_from(start) else { return Text::new("") };
    if text.is_null() || start > text.len() {
        return Text::NULL;
    }
    let end = usize::try_from(end).ok().filter(|&end| end >= start).map_or(text.len(), |end| end.min(text.len()));
    Text::new(&text[start..end])
}

/// Known: Bob Jenkins's lookup2 of the text in upper case, with `/` as `\`. Newer patches differ outside ASCII.
fn hash(text: &[u8]) -> i32 {
    let words = |block: &[u8]| {
        let mut words = [0u32; 3];
        for (index, &byte) in block.iter().enumerate() {
            let byte = if byte == b'/' { b'\\' } else { byte.to_ascii_uppercase() };
            words[index / 4] |= u32::from(byte) << (index % 4 * 8);
        }
        words
    };
    let blocks = text.chunks_exact(12);
    let [first, second, third] = words(blocks.remainder());
    let last = [first, second, (third << 8).wrapping_add(text.len() as u32)];
    blocks.map(words).chain([last]).fold([0x9E37_79B9, 0x9E37_79B9, 0], mix)[2] as i32
}

fn mix(state: [u32; 3], block: [u32; 3]) -> [u32; 3] {
    let [mut a, mut b, mut c] = std::array::from_fn(|index| state[index].wrapping_add(block[index]));
    for (first, second, third) in [(13, 8, 13), (12, 16, 5), (3, 10, 15)] {
        a = a.wrapping_sub(b).wrapping_sub(c) ^ (c >> first);
        b = b.wrapping_sub(c).wrapping_sub(a) ^ (a << second);
        c = c.wrapping_sub(a).wrapping_sub(b) ^ (b >> third);
    }
    [a, b, c]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hashes_match_the_published_values() {
        let vectors: [(&[u8], i32); 12] = [
            (b"", -1119235827),
            (b"a", -1587459251),
            (b"A", -1587459251),
            (b"abc", 1043745117),
            (b"case", 1865766789),
            (b"Hello, World!", -387633824),
            (b"a/b", -2092314359),
            (b"a\\b", -2092314359),
            (b"0123456789A", -46562407),
            (b"0123456789AB", 159445330),
            (b"Units\\Human\\Footman\\Footman.mdl", 1124486352),
            (b"\xD1\x8F", -1696602527),
        ];
        for (text, expected) in vectors {
            assert_eq!(hash(text), expected, "{}", String::from_utf8_lossy(text));
        }
    }

    #[test]
    fn integers_survive_the_round_trip() {
        for value in [0, 7, -7, 10, -100, i32::MAX, i32::MIN] {
            assert_eq!(integer_to_text(value).lossy(), value.to_string());
            assert_eq!(parse_integer(&integer_to_text(value)), value);
        }
    }

    #[test]
    fn numbers_are_read_from_a_prefix() {
        assert_eq!([&b"12x"[..], b"x", b"-", b"+3", b"99999999999"].map(parse_integer), [12, 0, 0, 3, i32::MAX]);
        assert_eq!([&b".5"[..], b"1,5", b"-2.", b".", b"1e3"].map(parse_real), [0.5, 1.0, -2.0, 0.0, 1.0]);
    }

    #[test]
    fn halves_round_away_from_zero() {
        assert_eq!(
            [fixed(0.125, 2), fixed(-0.125, 2), fixed(2.5, 0), fixed(31.1235, 3)],
            ["0.13", "-0.13", "3", "31.124"]
        );
    }

    #[test]
    fn compile_time_reals_look_like_javas() {
        assert_eq!([75.0, 0.1, -0.0, 1e7, 1.5e-4].map(shortest), ["75.0", "0.1", "-0.0", "1.0E7", "1.5E-4"]);
    }
}
