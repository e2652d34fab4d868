//! The cursor that the parsers of declarations, statements and expressions share.
//!
//! JASS has one statement a line, so recovery is simple: the first error ends the line, and the next starts afresh.

use senf_source::{Code, Diagnostic, Dialect, FileId, Name, Range, name};

use super::lexer::Lexer;
use super::stream::{Memory, Stream};
use super::{Exprs, Ident, Token, TokenKind, Variable, codes};

/// An error has been reported, and the rest of the line is to be skipped.
pub(super) struct Failed;

pub(super) type Parsed<T> = Result<T, Failed>;

pub(super) struct Parser<'a> {
    pub file: FileId,
    pub text: &'a [u8],
    pub dialect: Dialect,
    stream: Stream<'a>,
    /// Never a comment.
    pub token: Token,
    /// The token's, if it is a name.
    name: Name,
    pub previous_end: u32,
    /// The latest run of `//#` comments on neighbouring lines.
    annotations: Option<Range>,
    pub exprs: &'a mut Exprs,

    pub depth: u32,
    pub skipped: &'a mut Vec<Name>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Parser<'a> {
    /// Reads `text[start..]`.
    pub fn new(
        file: FileId,
        text: &'a [u8],
        start: u32,
        dialect: Dialect,
        output: (&'a mut Exprs, &'a mut Vec<Name>),
        memory: &'a mut Memory,
    ) -> Self {
        let (exprs, skipped) = output;
        let mut parser = Self {
            file,
            text,
            dialect,
            stream: Stream::new(text, start, memory),
            token: Token { kind: TokenKind::Newline, range: Range::new(start, start) },
            name: name!(""),
            previous_end: 0,
            annotations: None,
            exprs,

            depth: 0,
            skipped,
            errors: Vec::new(),
        };
        parser.advance();
        parser
    }

    /// Goes on with the first token at or after `offset`.
    pub fn seek(&mut self, offset: u32) {
        self.stream.seek(offset);
        self.token.range = Range::new(offset, offset);
        self.advance();
    }

    /// Moves to the next token, and returns the range of the one that it leaves.
    #[inline(always)]
    pub fn advance(&mut self) -> Range {
        let left = self.token.range;
        self.previous_end = left.end;
        (self.token, self.name) = self.stream.next();
        if self.token.kind == TokenKind::Comment {
            self.comment();
        }
        left
    }

    /// Passes a comment. No other can follow it directly.
    #[cold]
    fn comment(&mut self) {
        let range = self.token.range;
        (self.token, self.name) = self.stream.next();
        self.refuse_end_of_file_bytes(range, "comment");
        if range.slice(self.text).starts_with(b"//#") {
            self.annotations = Some(self.annotations_above(range.start).map_or(range, |earlier| earlier.to(range)));
        }
    }

    /// The `//#` comments that end on the line above the one that `offset` starts.
    pub fn annotations_above(&self, offset: u32) -> Option<Range> {
        self.annotations.filter(|annotations| {
            let gap = self.text.get(annotations.end as usize..offset as usize).unwrap_or_default();
            let mut signs = gap.iter().filter(|byte| !b" \t\r".contains(byte));
            signs.next() == Some(&b'\n') && signs.next().is_none()
        })
    }

    pub fn refuse_end_of_file_bytes(&mut self, range: Range, what: &str) {
        let bytes = range.slice(self.text);
        if let Some(found) = memchr::memchr2(0, 0xFF, bytes) {
            let at = range.start + found as u32;
            let message = format!("a {what} cannot hold the byte 0x{:02X}", bytes[found]);
            self.error(&codes::CHARACTER, Range::new(at, at + 1), message);
        }
    }

    #[inline]
    pub fn at(&self, kind: TokenKind) -> bool {
        self.token.kind == kind
    }

    pub fn at_line_end(&self) -> bool {
        self.at(TokenKind::Newline) || self.at(TokenKind::Eof)
    }

    pub fn peek(&self) -> TokenKind {
        Lexer::new(self.text, self.token.range.end).token().kind
    }

    #[inline(always)]
    pub fn eat(&mut self, kind: TokenKind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.advance();
        }
        is_there
    }

    #[inline(always)]
    pub fn expect(&mut self, kind: TokenKind, expected: &str) -> Parsed<Range> {
        if self.at(kind) { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    pub fn expect_line_end(&mut self) -> Parsed<()> {
        if self.at_line_end() { Ok(()) } else { Err(self.unexpected("the end of the line")) }
    }

    #[inline(always)]
    pub fn ident(&mut self, expected: &str) -> Parsed<Ident> {
        let name = self.name;
        Ok(Ident { name, range: self.expect(TokenKind::Name, expected)? })
    }

    /// A name that is being declared. Judging names only here keeps to one error for each.
    pub fn new_name(&mut self) -> Parsed<Ident> {
        let word = self.token.range.slice(self.text);
        let fault = match word {
            _ if self.token.kind.is_keyword() => "is a keyword, so it cannot be a name",
            _ if !self.at(TokenKind::Name) => return Err(self.unexpected("a name")),
            b"alias" => "is reserved, so it cannot be a name",
            [b'_', ..] => "is not a valid name: it must start with a letter",
            [.., b'_'] => "is not a valid name: it must not end with an underscore",
            _ => return self.ident("a name"),
        };
        self.error(&codes::NAME, self.token.range, format!("{} {fault}", self.found()));
        if self.at(TokenKind::Name) { self.ident("a name") } else { Err(Failed) }
    }

    /// `integer array a` or `integer a = 1`. The variable is declared even if the rest of its line fails.
    pub fn variable(&mut self, is_constant: bool) -> Parsed<(Variable, Parsed<()>)> {
        let ty = self.ident("a type")?;
        let is_array = self.eat(TokenKind::Array);
        let name = self.new_name()?;
        let mut variable = Variable { is_constant, is_array, ty, name, value: None };
        let mut rest = Ok(());
        if self.eat(TokenKind::Assign) {
            let value;
            (value, rest) = self.tree();
            variable.value = Some(value);
            if is_array && rest.is_ok() {
                let range = self.exprs[value.root].range;
                let error = self.diagnostic(&codes::INITIALIZER, range, "an array cannot have an initial value");
                self.errors.push(error.with_hint("set its elements one by one"));
            }
        } else if !self.at_line_end() {
            rest = Err(self.unexpected(if is_array { "the end of the line" } else { "`=` or the end of the line" }));
        } else if is_constant {
            let fault =
                if is_array { "is an array, so it cannot be constant" } else { "is constant and needs a value" };
            self.error(&codes::INITIALIZER, name.range, format!("`{}` {fault}", name.name));
        }
        Ok((variable, rest.and_then(|()| self.expect_line_end())))
    }

    /// Skips to the line end, and notes the names from `start` on as ones that may have been declared.
    pub fn skip_line(&mut self, start: u32) {
        while !self.at_line_end() {
            self.advance();
        }
        let line = Lexer::new(&self.text[..self.token.range.start as usize], start);
        let names = line.filter(|token| token.kind == TokenKind::Name);
        self.skipped.extend(names.map(|token| Name::from_bytes(token.range.slice(self.text))));
    }

    pub fn diagnostic(&self, code: &'static Code, range: Range, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(code, range.in_file(self.file), message)
    }

    #[cold]
    pub fn error(&mut self, code: &'static Code, range: Range, message: impl Into<String>) -> Failed {
        self.fail(self.diagnostic(code, range, message))
    }

    #[cold]
    pub fn fail(&mut self, error: Diagnostic) -> Failed {
        self.errors.push(error);
        Failed
    }

    /// Reports the current token, which is not what the grammar needs here.
    #[cold]
    pub fn unexpected(&mut self, expected: &str) -> Failed {
        let Token { kind, mut range } = self.token;
        let rest = &self.text[range.start as usize..];
        if kind == TokenKind::Unknown {
            let error = self.diagnostic(&codes::CHARACTER, range, format!("{} has no meaning in JASS", self.found()));
            return self.fail(Diagnostic { hint: character_hint(range.slice(self.text)).map(String::from), ..error });
        }
        if kind == TokenKind::Unclosed {
            let what = if rest.starts_with(b"\"") { "string" } else { "rawcode" };
            return self.error(&codes::LITERAL, range, format!("this {what} lacks its closing quote"));
        }
        if self.at_line_end() {
            range = Range::new(self.previous_end, self.previous_end);
        }
        let hint = match (kind, rest) {
            (_, [b'/', b'*', ..]) | (TokenKind::Star, [b'*', b'/', ..]) => Some("JASS has only `//` comments"),
            (TokenKind::Star, _) if self.text[..range.start as usize].ends_with(b"/") => {
                Some("JASS has only `//` comments")
            }
            (TokenKind::Assign, _) if !expected.contains("name") => Some("to compare, write `==`"),
            (TokenKind::Return, _) if expected.contains("`returns`") => Some("a header says `returns`, with an s"),
            _ => None,
        };
        let error = self.diagnostic(&codes::SYNTAX, range, format!("expected {expected}, found {}", self.found()));
        self.fail(Diagnostic { hint: hint.map(String::from), ..error })
    }

    /// The current token in words.
    pub fn found(&self) -> String {
        let bytes = self.token.range.slice(self.text);
        match self.token.kind {
            TokenKind::Newline => "the end of the line".into(),
            TokenKind::Eof => "the end of the file".into(),
            TokenKind::String => "a string".into(),
            TokenKind::Rawcode => "a rawcode".into(),
            TokenKind::Unknown => describe_character(bytes),
            _ => format!("`{}`", String::from_utf8_lossy(bytes)),
        }
    }
}

fn describe_character(bytes: &[u8]) -> String {
    let Some(character) = str::from_utf8(bytes).ok().and_then(|text| text.chars().next()) else {
        return format!("the byte 0x{:02X}", bytes[0]);
    };
    let number = u32::from(character);
    match character {
        '!'..='~' => format!("`{character}`"),
        '\u{A0}' | '\u{202F}' => format!("a no-break space (U+{number:04X})"),
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{AD}' => format!("an invisible character (U+{number:04X})"),
        '‘'..='‟' => format!("the curly quote {character} (U+{number:04X})"),
        '‐'..='―' | '−' => format!("the dash {character} (U+{number:04X})"),
        _ if character.is_control() => format!("a control character (U+{number:04X})"),
        _ if character.is_whitespace() => format!("a special space (U+{number:04X})"),
        _ if character.is_alphanumeric() => format!("the character {character} (U+{number:04X})"),
        _ => format!("the character U+{number:04X}"),
    }
}

fn character_hint(bytes: &[u8]) -> Option<&'static str> {
    Some(match str::from_utf8(bytes).ok()?.chars().next()? {
        '!' => "write `not`",
        '&' => "write `and`",
        '|' => "write `or`",
        ';' => "a statement ends with its line",
        '‘'..='‟' => "use straight quotes",
        '‐'..='―' | '−' => "write `-`",
        character if character.is_whitespace() => "use a plain space",
        _ => return None,
    })
}
