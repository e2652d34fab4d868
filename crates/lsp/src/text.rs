//! Between byte offsets and the editor's lines and columns.

use senf_source::{Range, SourceFile, decode};

use crate::protocol::{self, Position};

/// What the editor counts as one column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
        }
    }

    pub fn position(self, file: &SourceFile, offset: u32) -> Position {
        let line = file.line(offset);
        let range = file.line_range(line);
        let before = Range::new(range.start, offset.min(range.end)).slice(file.text());
        Position { line: line - 1, character: self.width(before) }
    }

    pub fn range(self, file: &SourceFile, range: Range) -> protocol::Range {
        protocol::Range { start: self.position(file, range.start), end: self.position(file, range.end) }
    }

    /// The columns of a piece of a line. The editor will decode a file on disk much as senf does.
    pub fn width(self, bytes: &[u8]) -> u32 {
        if bytes.is_ascii() {
            return bytes.len() as u32;
        }
        decode::to_utf8(bytes).chars().map(|character| self.columns(character)).sum()
    }

    /// A position past the end of its line or of the file means that end.
    pub fn offset(self, file: &SourceFile, position: Position) -> u32 {
        if position.line >= file.line_count() {
            return file.text().len() as u32;
        }
        let line = file.line_range(position.line + 1);
        let Ok(text) = str::from_utf8(line.slice(file.text())) else {
            return line.start.saturating_add(position.character).min(line.end);
        };
        let mut column = 0;
        let reached = text.char_indices().find(|&(_, character)| {
            column += self.columns(character);
            column > position.character
        });
        reached.map_or(line.end, |(at, _)| line.start + at as u32)
    }

    pub fn offsets(self, file: &SourceFile, range: protocol::Range) -> Range {
        let (start, end) = (self.offset(file, range.start), self.offset(file, range.end));
        Range::new(start.min(end), start.max(end))
    }

    fn columns(self, character: char) -> u32 {
        (if self == Self::Utf8 { character.len_utf8() } else { character.len_utf16() }) as u32
    }
}

/// The whole line that holds `offset`, with its line end.
pub fn whole_line(file: &SourceFile, offset: u32) -> Range {
    let line = file.line(offset);
    let end = if line < file.line_count() { file.line_range(line + 1).start } else { file.text().len() as u32 };
    Range::new(file.line_range(line).start, end)
}

/// The white space at the start of the line that holds `offset`.
pub fn indentation(file: &SourceFile, offset: u32) -> String {
    let line = file.line_range(file.line(offset)).slice(file.text());
    line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).map(|&byte| char::from(byte)).collect()
}

/// How the file ends its first line.
pub fn line_end(file: &SourceFile) -> &'static str {
    match file.text()[file.line_range(1).end as usize..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_lead_back_to_their_offsets() {
        let text = "a\r\nä😀b\rc";
        let file = SourceFile::new("a", text.into());
        let b = text.find('b').unwrap() as u32;
        for (encoding, character) in [(Encoding::Utf16, 3), (Encoding::Utf8, 6)] {
            assert_eq!(encoding.position(&file, b), Position { line: 1, character });
            assert_eq!(encoding.offset(&file, Position { line: 1, character }), b);
            assert_eq!(encoding.offset(&file, Position { line: 1, character: 99 }), b + 1);
            assert_eq!(encoding.offset(&file, Position { line: 9, character: 0 }), text.len() as u32);
        }
    }
}
