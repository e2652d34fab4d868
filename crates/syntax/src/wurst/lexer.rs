//! Text to tokens, comments and line ends included.

use memchr::{memchr2, memmem};
use senf_source::{FileId, Range};

use super::report::Report;
use super::token::{Kind, Token};
use super::{Flavour, codes};

pub struct Lexer<'a> {
    pub(super) text: &'a [u8],
    pub(super) at: usize,
    flavour: Flavour,
    pub(super) report: Report,
}

static IS_WORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
        byte += 1;
    }
    table
};

#[inline]
pub fn is_word_byte(byte: u8) -> bool {
    IS_WORD_BYTE[byte as usize]
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        Some(self.token()).filter(|token| token.kind != Kind::Eof)
    }
}

impl<'a> Lexer<'a> {
    pub fn new(file: FileId, text: &'a [u8], flavour: Flavour) -> Self {
        Self { text, at: 0, flavour, report: Report::new(file) }
    }

    /// The next token; `Eof` for ever after the last.
    #[inline(always)]
    pub(super) fn token(&mut self) -> Token {
        loop {
            self.skip_while(|byte| byte == b' ' || byte == b'\t');
            let start = self.at;
            let Some(&byte) = self.text.get(start) else {
                return Token { kind: Kind::Eof, range: self.range_from(start) };
            };
            self.at += 1;
            let kind = match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                    self.skip_while(is_word_byte);
                    Kind::of_word(&self.text[start..self.at])
                }
                b'\n' => Kind::Newline,
                b'\r' => self.either(b'\n', Kind::Newline, Kind::Newline),
                b'(' => Kind::OpenParen,
                b')' => Kind::CloseParen,
                b'[' => Kind::OpenBracket,
                b']' => Kind::CloseBracket,
                b',' => Kind::Comma,
                b'?' => Kind::Question,
                b':' => Kind::Colon,
                b'%' => Kind::Percent,
                b'0'..=b'9' => self.number(byte),
                b'.' if self.peek(0).is_ascii_digit() => self.fraction(),
                b'.' => self.either(b'.', Kind::DotDot, Kind::Dot),
                b'=' => self.either(b'=', Kind::Equal, Kind::Assign),
                b'<' => self.either(b'=', Kind::LessEqual, Kind::Less),
                b'>' => self.either(b'=', Kind::GreaterEqual, Kind::Greater),
                b'*' => self.either(b'=', Kind::StarAssign, Kind::Star),
                b'+' if self.eat(b'+') => Kind::PlusPlus,
                b'+' => self.either(b'=', Kind::PlusAssign, Kind::Plus),
                b'-' if self.eat(b'>') => Kind::Arrow,
                b'-' if self.eat(b'-') => Kind::MinusMinus,
                b'-' => self.either(b'=', Kind::MinusAssign, Kind::Minus),
                b'/' if self.eat(b'/') => {
                    self.at = self.line_end();
                    Kind::LineComment
                }
                b'/' if self.eat(b'*') => self.block_comment(start),
                b'/' => self.either(b'=', Kind::SlashAssign, Kind::Slash),
                b'!' if self.eat(b'=') => Kind::NotEqual,
                b'|' if self.peek(0) != b'|' => Kind::Pipe,
                b'"' => self.string(start),
                b'\'' => self.character_code(start),
                b'$' if self.peek(0).is_ascii_hexdigit() => self.hexadecimal(),
                b'@' if is_word_byte(self.peek(0)) => {
                    self.skip_while(is_word_byte);
                    Kind::Annotation
                }
                _ => match self.stray(start) {
                    Some(kind) => kind,
                    None => continue,
                },
            };
            return Token { kind, range: self.range_from(start) };
        }
    }

    fn number(&mut self, first: u8) -> Kind {
        if first == b'0' && matches!(self.peek(0), b'x' | b'X') && self.peek(1).is_ascii_hexdigit() {
            self.at += 1;
            return self.hexadecimal();
        }
        self.skip_while(|byte| byte.is_ascii_digit());
        // The dot always belongs to the number: `30..seconds()` is a call on the real `30.`
        if self.eat(b'.') { self.fraction() } else { Kind::Integer }
    }

    fn fraction(&mut self) -> Kind {
        self.skip_while(|byte| byte.is_ascii_digit());
        Kind::Real
    }

    fn hexadecimal(&mut self) -> Kind {
        self.skip_while(|byte| byte.is_ascii_hexdigit());
        Kind::Integer
    }

    fn block_comment(&mut self, start: usize) -> Kind {
        let is_doc = self.peek(0) == b'*' && self.peek(1) != b'/';
        if let Some(length) = memmem::find(&self.text[self.at..], b"*/") {
            self.at += length + 2;
        } else {
            self.report.add(&codes::SYNTAX, self.range_from(start), "this comment has no closing `*/`", None);
            self.at = self.text.len();
        }
        if is_doc { Kind::DocComment } else { Kind::BlockComment }
    }

    fn string(&mut self, start: usize) -> Kind {
        let spans_lines = self.flavour == Flavour::Jurst;
        loop {
            self.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'));
            match self.text.get(self.at) {
                Some(b'"') => {
                    self.at += 1;
                    return Kind::String;
                }
                Some(b'\\') => self.at += if matches!(self.peek(1), b'"' | b'\\') { 2 } else { 1 },
                Some(_) if spans_lines => self.at += 1,
                _ => break,
            }
        }
        let hint = self.text[start..self.at].contains(&b'\\').then_some(r"a backslash in a string is written `\\`");
        self.report.add(&codes::LITERAL, self.range_from(start), "this string has no closing `\"`", hint);
        Kind::String
    }

    /// `'a'`, `'\n'` or `'hfoo'`. Quotes and backslashes need no escape: `'''` and `'\'` are codes too.
    fn character_code(&mut self, start: usize) -> Kind {
        let rest = &self.text[self.at..];
        let line = &rest[..rest.iter().take(16).take_while(|&&byte| byte != b'\n' && byte != b'\r').count()];
        let length = match line {
            [b'\\', b'\'', b'\'', ..] => Some(2),
            [_, b'\'', ..] => Some(1),
            [b'\\', _, b'\'', ..] => Some(2),
            [_, _, _, _, b'\'', ..] => Some(4),
            _ => line.iter().position(|&byte| byte == b'\''),
        };
        match length {
            Some(length) => self.at += length + 1,
            None => {
                let end = self.line_end();
                self.at = memchr::memchr(b'\'', &self.text[self.at..end]).map_or(end, |length| self.at + length + 1);
                let message = "single quotes hold one or four characters";
                self.report.add(&codes::LITERAL, self.range_from(start), message, Some("a string has double quotes"));
            }
        }
        Kind::Code
    }

    pub(super) fn line_end(&self) -> usize {
        memchr2(b'\n', b'\r', &self.text[self.at..]).map_or(self.text.len(), |length| self.at + length)
    }

    #[inline(always)]
    pub(super) fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let mut at = self.at;
        while at < self.text.len() && wanted(self.text[at]) {
            at += 1;
        }
        self.at = at;
    }

    fn peek(&self, ahead: usize) -> u8 {
        self.text.get(self.at + ahead).copied().unwrap_or(0)
    }

    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.peek(0) == byte;
        self.at += usize::from(is_there);
        is_there
    }

    fn either(&mut self, second: u8, with: Kind, without: Kind) -> Kind {
        if self.eat(second) { with } else { without }
    }

    pub(super) fn range_from(&self, start: usize) -> Range {
        Range::new(start as u32, self.at as u32)
    }
}
