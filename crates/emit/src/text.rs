//! A buffer of script text that knows which white space is optional.

use std::io::Write;

/// Deeper blocks are not indented further, so that text grows linearly with the program.
const MAX_INDENT: usize = 24;

pub struct Text {
    pub bytes: Vec<u8>,
    is_compact: bool,
    depth: usize,
}

impl Text {
    pub fn new(is_compact: bool) -> Self {
        Self { bytes: Vec::new(), is_compact, depth: 0 }
    }

    #[inline]
    pub fn push(&mut self, text: &str) {
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// Writes a name or keyword, apart from whatever it could run into.
    #[inline]
    pub fn word(&mut self, word: &str) {
        self.separate();
        self.push(word);
    }

    /// Call before anything that starts with a letter or digit.
    #[inline]
    pub fn separate(&mut self) {
        if self.bytes.last().is_some_and(|&last| last.is_ascii_alphanumeric() || last == b'_' || last == b'.') {
            self.bytes.push(b' ');
        }
    }

    /// A space that only readers need.
    #[inline]
    pub fn space(&mut self) {
        if !self.is_compact {
            self.bytes.push(b' ');
        }
    }

    /// An operator or keyword between two things.
    #[inline]
    pub fn infix(&mut self, operator: &str) {
        self.space();
        if operator.as_bytes()[0].is_ascii_alphabetic() {
            self.separate();
        }
        self.push(operator);
        self.space();
    }

    pub fn comma(&mut self) {
        self.push(",");
        self.space();
    }

    pub fn number(&mut self, value: u32) {
        self.separate();
        let start = self.bytes.len();
        let prefixes = std::iter::successors(Some(value), |&rest| (rest >= 10).then_some(rest / 10));
        self.bytes.extend(prefixes.map(|prefix| b'0' + (prefix % 10) as u8));
        self.bytes[start..].reverse();
    }

    /// Writes a string in quotes if it needs no escape in any language, as most do not.
    pub fn quote_plain(&mut self, string: &[u8]) -> bool {
        // Without an early exit the test is vectorised.
        let is_plain = |byte| (b' '..=b'~').contains(&byte) & (byte != b'"') & (byte != b'\\');
        let is_all_plain = string.iter().fold(true, |so_far, &byte| so_far & is_plain(byte));
        if is_all_plain {
            self.bytes.push(b'"');
            self.bytes.extend_from_slice(string);
            self.bytes.push(b'"');
        }
        is_all_plain
    }

    pub fn format(&mut self, arguments: std::fmt::Arguments) {
        self.bytes.write_fmt(arguments).expect("a vector takes any bytes");
    }

    #[inline]
    pub fn start_line(&mut self) {
        if !self.is_compact {
            self.bytes.resize(self.bytes.len() + self.depth.min(MAX_INDENT), b'\t');
        }
    }

    #[inline]
    pub fn end_line(&mut self) {
        self.bytes.push(b'\n');
    }

    pub fn line(&mut self, text: &str) {
        self.start_line();
        self.push(text);
        self.end_line();
    }

    /// An empty line that only readers need.
    pub fn gap(&mut self) {
        if !self.is_compact {
            self.end_line();
        }
    }

    pub fn indent(&mut self) {
        self.depth += 1;
    }

    pub fn outdent(&mut self) {
        self.depth -= 1;
    }
}
