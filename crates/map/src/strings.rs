//! `war3map.wts`: the texts that other files name as `TRIGSTR_n`. senf never writes it.

use rustc_hash::FxHashMap;
use senf_source::decode;

use crate::Text;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Strings {
    texts: FxHashMap<u32, Text>,
}

impl Strings {
    /// Like the game, skips whatever is not an entry, and keeps the first entry of a number.
    pub fn parse(bytes: Vec<u8>) -> Self {
        let file = to_utf8(decode::source(bytes));
        let mut lines = lines(&file);
        let mut texts = FxHashMap::default();
        while let Some(line) = lines.next() {
            let Some(number) = line.trim_ascii().strip_prefix(b"STRING").and_then(leading_number) else { continue };
            lines.find(|line| line.trim_ascii_start().starts_with(b"{"));
            let mut text = Vec::new();
            for line in lines.by_ref().take_while(|line| line.trim_ascii() != b"}") {
                text.extend_from_slice(line);
                text.push(b'\n');
            }
            text.pop();
            texts.entry(number).or_insert_with(|| Text::new(text));
        }
        Self { texts }
    }

    /// The text that `reference` stands for, if it is a `TRIGSTR_n` with an entry.
    pub fn get(&self, reference: &[u8]) -> Option<&Text> {
        self.texts.get(&reference.strip_prefix(b"TRIGSTR_").and_then(leading_number)?)
    }

    pub fn resolve<'a>(&'a self, text: &'a [u8]) -> &'a [u8] {
        self.get(text).map_or(text, |resolved| resolved)
    }
}

/// The editor cuts long texts inside a character, and those bytes stay as they are.
fn to_utf8(file: Vec<u8>) -> Vec<u8> {
    if decode::is_damaged_utf8(&file) { file } else { decode::to_utf8(&file).into_owned().into_bytes() }
}

/// LF, CRLF and a bare CR each end a line.
fn lines(file: &[u8]) -> impl Iterator<Item = &[u8]> {
    let lines = file.split(|&byte| byte == b'\n');
    lines.flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'))
}

fn leading_number(text: &[u8]) -> Option<u32> {
    let digits = text.trim_ascii_start().split(|byte| !byte.is_ascii_digit()).next()?;
    str::from_utf8(digits).ok()?.parse().ok()
}
