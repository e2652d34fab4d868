//! Text as people save it: with a byte order mark, as UTF-16, or in a Windows code page.

use std::borrow::Cow;

use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252};

/// How a file was stored, so that a tool can write it back the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// UTF-8 or a code page, without a byte order mark.
    Plain,
    Utf8WithMark,
    Utf16 {
        big_endian: bool,
        marked: bool,
    },
}

impl Form {
    pub fn of(bytes: &[u8]) -> Self {
        match Encoding::for_bom(bytes) {
            Some((encoding, _)) if encoding == UTF_8 => Self::Utf8WithMark,
            Some((encoding, _)) => Self::Utf16 { big_endian: encoding == UTF_16BE, marked: true },
            None => Self::of_unmarked(bytes),
        }
    }

    /// Source text is mostly ASCII, so UTF-16 shows as a zero in every other byte.
    fn of_unmarked(bytes: &[u8]) -> Self {
        let sample = &bytes[..bytes.len().min(512)];
        let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        let (even, odd) = (zeros(0), zeros(1));
        let is_utf16 =
            bytes.len().is_multiple_of(2) && even.max(odd) * 8 > sample.len() && even.min(odd) * 8 < even.max(odd);
        if is_utf16 { Self::Utf16 { big_endian: even > odd, marked: false } } else { Self::Plain }
    }

    /// The inverse of [`source`].
    pub fn encode(self, text: &[u8]) -> Vec<u8> {
        match self {
            Self::Plain => text.to_vec(),
            Self::Utf8WithMark => [UTF_8_MARK, text].concat(),
            Self::Utf16 { big_endian, marked } => {
                let text = String::from_utf8_lossy(text);
                let units = marked.then_some(0xFEFF).into_iter().chain(text.encode_utf16());
                units.flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect()
            }
        }
    }
}

const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A script's text for the lexers: no byte order mark, and UTF-16 as UTF-8. Code pages and line ends stay as they
/// are, since strings must reach the output unchanged.
pub fn source(mut bytes: Vec<u8>) -> Vec<u8> {
    match Form::of(&bytes) {
        Form::Plain => bytes,
        Form::Utf8WithMark => {
            bytes.drain(..UTF_8_MARK.len());
            bytes
        }
        Form::Utf16 { big_endian, .. } => {
            let encoding = if big_endian { UTF_16BE } else { UTF_16LE };
            encoding.decode_with_bom_removal(&bytes).0.into_owned().into_bytes()
        }
    }
}

/// A settings file's text: UTF-8 whatever it was saved as, with LF for every line end.
pub fn text(bytes: &[u8]) -> String {
    let text = to_utf8(&source(bytes.to_vec())).into_owned();
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text }
}

/// Reads bytes as UTF-8, or else in the likeliest Windows code page.
pub fn to_utf8(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => likely_code_page(bytes).decode_without_bom_handling(bytes).0,
    }
}

/// What [`to_utf8`] reads `bytes` as, unless they are valid UTF-8.
pub fn guessed_code_page(bytes: &[u8]) -> Option<&'static str> {
    str::from_utf8(bytes).is_err().then(|| likely_code_page(bytes).name())
}

/// Whether text that is not valid UTF-8 is still meant as such: a few bad bytes among good ones are no code page.
pub fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    bad * 4 <= good
}

/// Reads any part of `bytes` the way that [`to_utf8`] reads the whole.
pub fn decoder_for(bytes: &[u8]) -> impl Fn(&[u8]) -> Cow<'_, str> + use<> {
    let encoding = if str::from_utf8(bytes).is_ok() { UTF_8 } else { likely_code_page(bytes) };
    move |part| encoding.decode_without_bom_handling(part).0
}

/// Accented Latin letters stand alone among ASCII ones, while Cyrillic and Chinese come in runs. Of those two, only
/// Chinese has runs of even length throughout, and only it makes much use of the bytes below Cyrillic's letters.
fn likely_code_page(bytes: &[u8]) -> &'static Encoding {
    if is_damaged_utf8(bytes) {
        return UTF_8;
    }
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let high: usize = runs().map(<[u8]>::len).sum();
    let touching_letters = bytes.windows(2).filter(|pair| !pair.is_ascii() && pair.iter().any(u8::is_ascii_alphabetic));
    if high <= touching_letters.count() * 2 || high < runs().count() * 2 {
        return WINDOWS_1252;
    }
    let not_cyrillic = runs().flatten().filter(|&&byte| byte < 0xC0 && !matches!(byte, 0xA8 | 0xB8)).count();
    let is_gbk = not_cyrillic * 8 >= high && GBK.decode_without_bom_handling_and_without_replacement(bytes).is_some();
    if is_gbk { GBK } else { WINDOWS_1251 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_reads_alike_and_is_written_back() {
        let clean = "name: Größe\n".as_bytes();
        let utf16 = [false, true]
            .into_iter()
            .flat_map(|big_endian| [false, true].map(|marked| Form::Utf16 { big_endian, marked }));
        for form in [Form::Plain, Form::Utf8WithMark].into_iter().chain(utf16) {
            let saved = form.encode(clean);
            assert_eq!(Form::of(&saved), form);
            assert_eq!(source(saved), clean);
        }
    }

    #[test]
    fn code_pages_are_told_apart() {
        for (encoding, clean) in
            [(WINDOWS_1252, "name: Größe"), (WINDOWS_1251, "name: Остров троллей"), (GBK, "name: 巨魔部落")]
        {
            let saved = encoding.encode(clean).0;
            assert_eq!(text(&saved), clean);
            assert_eq!(source(saved.to_vec()), *saved);
        }
    }

    #[test]
    fn one_bad_byte_does_not_spoil_the_rest() {
        assert_eq!(text(b"Gr\xC3\xB6\xC3\x9Fe caf\xE9"), "Größe caf\u{FFFD}");
    }

    #[test]
    fn settings_get_one_kind_of_line_end() {
        assert_eq!(text(b"a\r\nb\rc\n"), "a\nb\nc\n");
    }

    #[test]
    fn a_stray_zero_is_not_utf16() {
        assert_eq!(Form::of(b"// a\0 comment\n"), Form::Plain);
    }
}
