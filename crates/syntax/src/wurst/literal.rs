//! The values of literals and the prose of doc comments.

/// `None` if it does not fit. A decimal must fit an `i32`; other notations may fill all 32 bits.
pub(super) fn integer(text: &[u8]) -> Option<i32> {
    let (digits, radix) = match text {
        [b'$', digits @ ..] | [b'0', b'x' | b'X', digits @ ..] => (digits, 16),
        [b'0', digits @ ..] => (digits, 8),
        _ => (text, 10),
    };
    let value = digits
        .iter()
        .try_fold(0u32, |value, &digit| value.checked_mul(radix)?.checked_add(char::from(digit).to_digit(radix)?))?;
    if radix == 10 { i32::try_from(value).ok() } else { Some(value as i32) }
}

/// What is too large becomes the largest real: the standard library's `REAL_MAX` is just past it.
pub(super) fn real(text: &[u8]) -> f32 {
    str::from_utf8(text).ok().and_then(|text| text.parse().ok()).unwrap_or(0f32).min(f32::MAX)
}

/// The value of `'a'` or `'hfoo'`, given with its quotes.
pub(super) fn character_code(text: &[u8]) -> Option<i32> {
    match *text.strip_prefix(b"'")?.strip_suffix(b"'")? {
        [byte] => Some(byte.into()),
        [b'\\', letter] => escape(letter).map(i32::from),
        [a, b, c, d] => Some(i32::from_be_bytes([a, b, c, d])),
        _ => None,
    }
}

/// Resolves the escapes in what stands between a string's quotes. The error is the offset of an unknown escape.
pub(super) fn unescape(mut text: &[u8], value: &mut Vec<u8>) -> Result<(), usize> {
    let length = text.len();
    while let Some(at) = memchr::memchr(b'\\', text) {
        value.extend_from_slice(&text[..at]);
        match text.get(at + 1) {
            // As in Lua, from where it comes: it drops the white space that follows.
            Some(b'z') => text = text[at + 2..].trim_ascii_start(),
            letter => {
                value.push(letter.copied().and_then(escape).ok_or(length - text.len() + at)?);
                text = &text[at + 2..];
            }
        }
    }
    value.extend_from_slice(text);
    Ok(())
}

fn escape(letter: u8) -> Option<u8> {
    Some(match letter {
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0b,
        b'f' => 0x0c,
        b'r' => b'\r',
        b'"' | b'\'' | b'\\' => letter,
        _ => return None,
    })
}

/// The prose of a `/** */` comment: without the markers, the margin and a column of stars.
pub fn doc_text(comment: &[u8]) -> String {
    let comment = senf_source::decode::text(comment).replace("\r\n", "\n").replace('\r', "\n");
    let inner = comment.trim_start_matches('/').trim_end_matches('/').trim_matches('*');
    let mut lines = inner.lines();
    let first = lines.next().unwrap_or_default().trim();
    let mut rest: Vec<&str> = lines.map(str::trim_end).collect();
    if rest.iter().all(|line| line.is_empty() || line.trim_start().starts_with('*')) {
        rest.iter_mut().for_each(|line| *line = line.trim_start().trim_start_matches('*'));
    }
    let margin_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin = rest.iter().filter(|line| !line.is_empty()).map(|line| margin_of(line)).min().unwrap_or(0);
    let lines = std::iter::once(first).chain(rest.iter().map(|line| line.get(margin..).unwrap_or_default()));
    lines.collect::<Vec<_>>().join("\n").trim().to_owned()
}
