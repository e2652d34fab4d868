//! Positions in source text, as byte offsets.

use crate::FileId;

/// Bytes `start..end` of a file that the context names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Range {
    pub start: u32,
    pub end: u32,
}

impl Range {
    pub const fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// From the start of this range to the end of `last`.
    pub fn to(self, last: Range) -> Self {
        Self { start: self.start, end: last.end.max(self.end) }
    }

    /// Whether a cursor at `offset` is inside or at either end.
    pub fn touches(self, offset: u32) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub fn in_file(self, file: FileId) -> Span {
        Span { file, range: self }
    }

    pub fn slice(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..self.end as usize]
    }
}

/// A range in a given file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub range: Range,
}

impl Span {
    pub fn place(self) -> Place {
        Place { file: self.file, offset: self.range.start }
    }
}

/// A single point in a file: what stack traces and findings need.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub file: FileId,
    pub offset: u32,
}

impl Place {
    pub fn span(self) -> Span {
        Range::new(self.offset, self.offset).in_file(self.file)
    }
}
