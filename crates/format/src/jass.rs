//! Formats JASS, where a line's first word says all about its depth.

use senf_source::FileId;
use senf_syntax::jass::{Token, TokenKind, syntax_errors, tokens};

use crate::Refusal;
use crate::writer::{CommentPlacer, Position, Writer, margin, trimmed};

struct Line<'a> {
    tokens: &'a [Token],
    end: &'a [u8],
    position: Position,
    opens_block: bool,
}

impl Line<'_> {
    fn has_code(&self) -> bool {
        self.tokens.first().is_some_and(|first| first.kind != TokenKind::Comment)
    }
}

pub fn format(file: FileId, text: &[u8]) -> Result<Vec<u8>, Refusal> {
    crate::refuse_errors(syntax_errors(file, text))?;
    let old = tokens(text);
    let formatted = write(text, &lines(text, &old));
    let is_faithful = formatted == text || {
        let new = tokens(&formatted);
        words(&old, text).eq(words(&new, &formatted))
    };
    is_faithful.then_some(formatted).ok_or(Refusal::Unfaithful)
}

fn is_line_end(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Newline | TokenKind::Eof)
}

/// The text of every token and comment, with whether it starts a line.
fn words<'a>(tokens: &'a [Token], text: &'a [u8]) -> impl Iterator<Item = (bool, &'a [u8])> {
    let words = tokens.split(is_line_end).flat_map(|line| line.iter().enumerate());
    words.map(|(index, token)| (index == 0, token.range.slice(text).trim_ascii_end()))
}

fn lines<'a>(text: &'a [u8], tokens: &'a [Token]) -> Vec<Line<'a>> {
    use TokenKind::*;
    let mut depth = 0u32;
    let line = |line: &'a [Token]| {
        let (tokens, end) = match line {
            [tokens @ .., last] if is_line_end(last) => (tokens, last.range.slice(text)),
            _ => (line, &[][..]),
        };
        let keyword = tokens.iter().map(|token| token.kind).find(|kind| !matches!(kind, Constant | Debug));
        let closes_block = matches!(keyword, Some(EndFunction | EndGlobals | EndIf | EndLoop | Else | ElseIf));
        let opens_block = matches!(keyword, Some(Function | Globals | If | Loop | Else | ElseIf));
        let indent = depth.saturating_sub(closes_block.into());
        depth = indent + u32::from(opens_block);
        let margin = tokens.first().map_or(0, |first| margin(text, first.range.start));
        Line { tokens, end, position: Position { margin, indent }, opens_block }
    };
    tokens.split_inclusive(is_line_end).map(line).collect()
}

fn write(text: &[u8], lines: &[Line]) -> Vec<u8> {
    let mut writer = Writer::new(text.len());
    let mut comments = CommentPlacer::default();
    let mut code = lines.iter().filter(|line| line.has_code()).peekable();
    let mut is_block_empty = false;
    for line in lines {
        let Some(last) = line.tokens.last() else {
            writer.blank_line(line.end);
            continue;
        };
        if line.has_code() {
            code.next();
            comments.note_code(line.position);
            is_block_empty = line.opens_block;
            writer.start_line(line.position.indent);
        } else {
            let below = code.peek().map_or(Position::default(), |below| below.position);
            writer.start_line(comments.indent(line.position.margin, below, is_block_empty));
        }
        for (index, token) in line.tokens.iter().enumerate() {
            writer.token(has_space_between(&line.tokens[..index], token.kind), trimmed(token.range.slice(text)));
        }
        // A bare CR does not end a comment, so the file's last one may hold its line end already.
        if !line.end.is_empty() || !last.range.slice(text).ends_with(b"\r") {
            writer.end_line(line.end);
        }
    }
    writer.finish()
}

fn has_space_between(before: &[Token], next: TokenKind) -> bool {
    use TokenKind::*;
    let [earlier @ .., previous] = before else { return false };
    let ends_operand = |token: &Token| {
        matches!(token.kind, Name | Integer | Real | Rawcode | String | CloseParen | CloseBracket | True | False | Null)
    };
    match (previous.kind, next) {
        (_, Comment) | (Plus | Minus, Plus | Minus) => true,
        (Plus | Minus, _) => earlier.last().is_some_and(ends_operand),
        (OpenParen | OpenBracket, _) | (_, CloseParen | CloseBracket | Comma) | (Name, OpenParen | OpenBracket) => {
            false
        }
        _ => true,
    }
}
