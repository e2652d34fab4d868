//! Characters that are not Wurst: names them, and reads on as if the writer had typed what they meant.

use super::codes;
use super::lexer::{Lexer, is_word_byte};
use super::token::Kind;

const BYTE_ORDER_MARK: char = '\u{feff}';

impl Lexer<'_> {
    /// The first byte, at `start`, is consumed. Gives the token that was probably meant, if any.
    #[cold]
    #[inline(never)]
    pub(super) fn stray(&mut self, start: usize) -> Option<Kind> {
        let byte = self.text[start];
        let (meant, hint) = match byte {
            0x80.. => return self.foreign(start),
            b'&' if self.eat(b'&') => (Some(Kind::And), Some("write `and`")),
            b'|' if self.eat(b'|') => (Some(Kind::Or), Some("write `or`")),
            b'!' => (Some(Kind::Not), Some("write `not`")),
            b';' => (None, Some("a statement ends with its line")),
            b'{' | b'}' => (None, Some("a block is marked by indentation alone")),
            b'#' => (None, Some("a comment starts with `//`")),
            _ => (None, None),
        };
        let message = match byte {
            ..b' ' | 0x7f => format!("unexpected control character U+{byte:04X}"),
            _ => format!("unexpected `{}`", String::from_utf8_lossy(&self.text[start..self.at])),
        };
        self.report.add(&codes::CHARACTER, self.range_from(start), message, hint);
        meant
    }

    fn foreign(&mut self, start: usize) -> Option<Kind> {
        let (character, length) = first_character(&self.text[start..]);
        self.at = start + length;
        if character == BYTE_ORDER_MARK && start == 0 {
            return None;
        }
        let range = self.range_from(start);
        let (name, hint, meant) = match character {
            '\u{a0}' | '\u{202f}' => ("a no-break space", "replace it with a plain space", None),
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | BYTE_ORDER_MARK => {
                ("an invisible character", "delete it", None)
            }
            _ if character.is_whitespace() => ("a typographic space", "replace it with a plain space", None),
            '“' | '”' | '„' | '«' | '»' => {
                self.skip_to_quote(&['“', '”', '«', '»', '"']);
                ("a curly quote", "write a straight `\"`", Some(Kind::String))
            }
            '‘' | '’' | '‚' | '´' => {
                self.skip_to_quote(&['‘', '’', '´', '\'']);
                ("a curly quote", "write a straight `'`", Some(Kind::Code))
            }
            '–' | '—' | '−' => ("a dash", "write a plain `-`", Some(Kind::Minus)),
            '（' => ("a full-width bracket", "write `(`", Some(Kind::OpenParen)),
            '）' => ("a full-width bracket", "write `)`", Some(Kind::CloseParen)),
            '，' => ("a full-width comma", "write `,`", Some(Kind::Comma)),
            _ => {
                self.skip_while(|byte| byte >= 0x80 || is_word_byte(byte));
                let hint = "names consist of ASCII letters, digits and `_`";
                ("a character that is not ASCII", hint, Some(Kind::Identifier))
            }
        };
        let message = format!("{name} (U+{:04X}) cannot stand outside strings and comments", character as u32);
        self.report.add(&codes::CHARACTER, range, message, Some(hint));
        meant
    }

    fn skip_to_quote(&mut self, quotes: &[char]) {
        while !matches!(self.text.get(self.at), None | Some(b'\n' | b'\r')) {
            let (character, length) = first_character(&self.text[self.at..]);
            self.at += length;
            if quotes.contains(&character) {
                return;
            }
        }
    }
}

/// With its length in bytes. A byte that is not UTF-8 is read as Windows-1252, as far as pasted text needs.
fn first_character(text: &[u8]) -> (char, usize) {
    let start = &text[..text.len().min(4)];
    if let Some(character) = start.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        return (character, character.len_utf8());
    }
    let character = match text[0] {
        0x84 => '„',
        0x91 => '‘',
        0x92 => '’',
        0x93 => '“',
        0x94 => '”',
        0x96 => '–',
        0x97 => '—',
        byte => char::from(byte),
    };
    (character, 1)
}
