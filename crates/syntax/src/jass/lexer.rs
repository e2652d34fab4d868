//! Bytes to tokens. The lexer reports nothing: the parser judges what it finds.

use memchr::{memchr, memchr2, memchr3, memmem};
use senf_source::Range;

use super::{Token, TokenKind};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How far a quote is followed past line ends. The game takes no literal over 1023 bytes, and without a bound a file
/// of stray quotes would take quadratic time.
const LONGEST_MULTILINE_LITERAL: usize = 4096;

static MATTERS_IN_QUOTES: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0_u8;
    while byte < 128 {
        table[byte as usize] = matches!(byte, b'"' | b'\'' | b'\\' | b'\n' | b'\r');
        byte += 1;
    }
    table
};

/// Every token of a text, comments and line ends included. Only blanks and byte order marks lie between them.
pub fn tokens(text: &[u8]) -> Vec<Token> {
    Lexer::new(text, 0).collect()
}

/// Whether nothing but blanks or a comment stands between `offset` and a line end.
pub fn ends_line(text: &[u8], offset: u32) -> bool {
    matches!(Lexer::new(text, offset).token().kind, TokenKind::Newline | TokenKind::Comment)
}

#[derive(Clone)]
pub struct Lexer<'a> {
    text: &'a [u8],
    at: usize,
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        Some(self.token()).filter(|token| token.kind != TokenKind::Eof)
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8], offset: u32) -> Self {
        Self { text, at: offset as usize }
    }

    #[inline(always)]
    pub fn token(&mut self) -> Token {
        loop {
            let start = self.at;
            let Some(&byte) = self.text.get(start) else {
                return Token { kind: TokenKind::Eof, range: Range::new(start as u32, start as u32) };
            };
            self.at += 1;
            let kind = match byte {
                b' ' | b'\t' => {
                    self.skip(|byte| byte == b' ' || byte == b'\t');
                    continue;
                }
                b'a'..=b'z' => {
                    self.skip(is_word);
                    TokenKind::of_word(&self.text[start..self.at])
                }
                b'A'..=b'Z' | b'_' => {
                    self.skip(is_word);
                    TokenKind::Name
                }
                b'0'..=b'9' | b'.' | b'$' => self.number(byte),
                b'"' | b'\'' => {
                    let (end, kind) = quoted(self.text, start);
                    self.at = end;
                    kind
                }
                b'\n' => TokenKind::Newline,
                b'\r' => {
                    self.eat(b'\n');
                    TokenKind::Newline
                }
                b'/' if self.eat(b'/') => {
                    self.at = comment_end(self.text, self.at);
                    TokenKind::Comment
                }
                b'=' if self.eat(b'=') => TokenKind::Equal,
                b'!' if self.eat(b'=') => TokenKind::NotEqual,
                b'<' if self.eat(b'=') => TokenKind::LessOrEqual,
                b'>' if self.eat(b'=') => TokenKind::GreaterOrEqual,
                b'(' => TokenKind::OpenParen,
                b')' => TokenKind::CloseParen,
                b'[' => TokenKind::OpenBracket,
                b']' => TokenKind::CloseBracket,
                b',' => TokenKind::Comma,
                b'=' => TokenKind::Assign,
                b'+' => TokenKind::Plus,
                b'-' => TokenKind::Minus,
                b'*' => TokenKind::Star,
                b'/' => TokenKind::Slash,
                b'%' => TokenKind::Percent,
                b'<' => TokenKind::Less,
                b'>' => TokenKind::Greater,
                0xEF if self.text[start..].starts_with(BYTE_ORDER_MARK) => {
                    self.at = start + BYTE_ORDER_MARK.len();
                    continue;
                }
                0x80.. => {
                    self.skip(|byte| matches!(byte, 0x80..0xC0));
                    TokenKind::Unknown
                }
                _ => TokenKind::Unknown,
            };
            return Token { kind, range: Range::new(start as u32, self.at as u32) };
        }
    }

    fn number(&mut self, first: u8) -> TokenKind {
        let digits = match (first, &self.text[self.at..]) {
            (b'$', [digit, ..]) | (b'0', [b'x' | b'X', digit, ..]) if digit.is_ascii_hexdigit() => {
                self.at += 1;
                self.skip(|byte| byte.is_ascii_hexdigit());
                return TokenKind::Integer;
            }
            (b'$', _) => return TokenKind::Unknown,
            _ => self.skip(|byte| byte.is_ascii_digit()),
        };
        match first {
            b'.' if digits == 0 => TokenKind::Unknown,
            b'.' => TokenKind::Real,
            _ if self.eat(b'.') => {
                self.skip(|byte| byte.is_ascii_digit());
                TokenKind::Real
            }
            _ => TokenKind::Integer,
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.text.get(self.at) == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }

    #[inline]
    fn skip(&mut self, wanted: impl Fn(u8) -> bool) -> usize {
        let count = self.text[self.at..].iter().take_while(|&&byte| wanted(byte)).count();
        self.at += count;
        count
    }
}

#[inline(always)]
pub(super) fn is_word(byte: u8) -> bool {
    ((byte | 0x20).wrapping_sub(b'a') < 26) | (byte.wrapping_sub(b'0') < 10) | (byte == b'_')
}

fn comment_end(text: &[u8], from: usize) -> usize {
    match memchr(b'\n', &text[from..]) {
        Some(length) => from + length - usize::from(text[from + length - 1] == b'\r'),
        None => text.len(),
    }
}

/// The end and kind of the literal whose opening quote is at `start`.
///
/// Literals may span lines. One that does, and whose closing quote is followed by something that cannot follow a
/// value, has run into the next literal: it is cut at its first line end, so that the rest of the file stays readable.
fn quoted(text: &[u8], start: usize) -> (usize, TokenKind) {
    let quote = text[start];
    let mut first_line_end = None;
    let mut limit = text.len();
    let is_plain = |&&byte: &&u8| !MATTERS_IN_QUOTES[byte as usize];
    let mut at = start + 1;
    loop {
        at += text.get(at..limit).unwrap_or_default().iter().take_while(is_plain).count();
        if at >= limit {
            break;
        }
        match text[at] {
            byte if byte == quote => {
                if first_line_end.is_some() && !can_follow_value(&text[at + 1..]) {
                    break;
                }
                return (at + 1, if quote == b'"' { TokenKind::String } else { TokenKind::Rawcode });
            }
            b'\\' if !matches!(text.get(at + 1), Some(b'\n' | b'\r')) => at += 1,
            b'\n' | b'\r' if first_line_end.is_none() => {
                first_line_end = Some(at);
                limit = limit.min(at + if quote == b'"' { LONGEST_MULTILINE_LITERAL } else { 5 });
            }
            _ => {}
        }
        at += 1;
    }
    (first_line_end.unwrap_or(text.len()), TokenKind::Unclosed)
}

fn can_follow_value(mut rest: &[u8]) -> bool {
    while let Some(next) = [b" ", b"\t", BYTE_ORDER_MARK].iter().find_map(|blank| rest.strip_prefix(*blank)) {
        rest = next;
    }
    match rest.first() {
        Some(&byte) if is_word(byte) => {
            let word = &rest[..rest.iter().take_while(|&&byte| is_word(byte)).count()];
            matches!(word, b"then" | b"and" | b"or")
        }
        Some(byte) => b"\r\n)],+-*/%=!<>".contains(byte),
        None => true,
    }
}

/// Finds the ends of function bodies without lexing them.
pub(super) struct BodySkipper<'a> {
    text: &'a [u8],
    function: memmem::Finder<'static>,
}

impl<'a> BodySkipper<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, function: memmem::Finder::new(b"function") }
    }

    /// Where the body that starts at `start` ends: after its `endfunction` or, where that is missing, at the start of
    /// the line that opens the next function.
    pub fn end(&self, start: u32) -> u32 {
        let text = self.text;
        let mut at = start as usize;
        'search: while let Some(found) = self.function.find(&text[at..]) {
            let word = at + found;
            while let Some(found) = memchr3(b'"', b'\'', b'/', &text[at..word]) {
                let opening = at + found;
                at = match text[opening..] {
                    [b'/', b'/', ..] => comment_end(text, opening + 2),
                    [b'/', ..] => opening + 1,
                    _ => quoted(text, opening).0,
                };
                if at > word {
                    continue 'search;
                }
            }
            at = word + b"function".len();
            if text.get(at).is_some_and(|&byte| is_word(byte)) {
                continue;
            }
            let before = &text[start as usize..word];
            if before.strip_suffix(b"end").is_some_and(|before| !before.last().is_some_and(|&byte| is_word(byte))) {
                return at as u32;
            }
            let before = trim_blanks(before);
            let before = trim_blanks(before.strip_suffix(b"constant").unwrap_or(before));
            if matches!(before.last(), Some(b'\n' | b'\r')) && self.opens_function(at) {
                return start + before.len() as u32;
            }
        }
        text.len() as u32
    }

    /// Tells a header from a `function f` that a stray line break has moved to the start of a line.
    fn opens_function(&self, after_keyword: usize) -> bool {
        let rest = &self.text[after_keyword..];
        memmem::find(&rest[..memchr2(b'\n', b'\r', rest).unwrap_or(rest.len())], b"takes").is_some()
    }
}

fn trim_blanks(text: &[u8]) -> &[u8] {
    &text[..text.len() - text.iter().rev().take_while(|&&byte| byte == b' ' || byte == b'\t').count()]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn words(text: &str) -> Vec<&str> {
        tokens(text.as_bytes())
            .iter()
            .map(|token| &text[token.range.start as usize..token.range.end as usize])
            .collect()
    }

    #[test]
    fn numbers_need_no_space_around_them() {
        assert_eq!(words("1then 0x1For$ffor.5 1.2.3"), ["1", "then", "0x1F", "or", "$ff", "or", ".5", "1.2", ".3"]);
    }

    #[test]
    fn only_a_line_feed_ends_a_comment() {
        assert_eq!(words("a//b\rc\r\nd\re"), ["a", "//b\rc", "\r\n", "d", "\r", "e"]);
    }

    #[test]
    fn a_string_may_span_lines_but_not_run_into_the_next() {
        assert_eq!(words("(\"a\nb\")"), ["(", "\"a\nb\"", ")"]);
        assert_eq!(words("(\"a)\n(\"b\")"), ["(", "\"a)", "\n", "(", "\"b\"", ")"]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_skipper_ends_a_body_where_the_lexer_does(
            pieces in prop::collection::vec(
                prop::sample::select(&["endfunction", " ", "\n", "\r", "\"", "'", "/", "\\", "x", ")", "function "][..]),
                0..24,
            )
        ) {
            let text = pieces.concat().into_bytes();
            let closing = Lexer::new(&text, 0).find(|token| token.kind == TokenKind::EndFunction);
            prop_assert_eq!(BodySkipper::new(&text).end(0), closing.map_or(text.len() as u32, |token| token.range.end));
        }
    }
}
