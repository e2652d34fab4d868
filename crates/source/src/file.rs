//! Source files. Their text is bytes: strings must reach the output in the encoding they came in.

use std::fmt::Debug;
use std::ops::Index;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use cranelift_entity::PrimaryMap;

use crate::{Place, Range, Span};

crate::id! {
    pub struct FileId;
}

/// Whatever holds a file's bytes.
pub trait Bytes: AsRef<[u8]> + Debug + Send + Sync {}

impl<T: AsRef<[u8]> + Debug + Send + Sync> Bytes for T {}

#[derive(Debug)]
pub struct SourceFile {
    path: PathBuf,
    text: Box<dyn Bytes>,
    /// Most files are never asked for a line number.
    line_starts: OnceLock<Vec<u32>>,
}

/// Both count from 1. The column counts characters, or bytes where the line is not UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

impl SourceFile {
    pub fn new(path: impl Into<PathBuf>, text: Vec<u8>) -> Self {
        Self::holding(path, Box::new(text))
    }

    pub fn holding(path: impl Into<PathBuf>, text: Box<dyn Bytes>) -> Self {
        Self { path: path.into(), text, line_starts: OnceLock::new() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn text(&self) -> &[u8] {
        (*self.text).as_ref()
    }

    /// The line, counted from 1, that holds `offset`. LF, CRLF and a bare CR each end a line.
    pub fn line(&self, offset: u32) -> u32 {
        self.line_starts().partition_point(|&start| start <= offset) as u32
    }

    pub fn line_count(&self) -> u32 {
        self.line_starts().len() as u32
    }

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_range(&self, line: u32) -> Range {
        let starts = self.line_starts();
        let start = starts[line as usize - 1];
        let mut end = starts.get(line as usize).copied().unwrap_or(self.text().len() as u32);
        while end > start && matches!(self.text()[end as usize - 1], b'\n' | b'\r') {
            end -= 1;
        }
        Range::new(start, end)
    }

    pub fn line_column(&self, offset: u32) -> LineColumn {
        let offset = offset.min(self.text().len() as u32);
        let line = self.line(offset);
        let before = Range::new(self.line_range(line).start, offset).slice(self.text());
        let width = str::from_utf8(before).map_or(before.len(), |text| text.chars().count());
        LineColumn { line, column: width as u32 + 1 }
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let ends = memchr::memchr2_iter(b'\n', b'\r', self.text())
                .filter(|&at| self.text()[at] == b'\n' || self.text().get(at + 1) != Some(&b'\n'));
            std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect()
        })
    }
}

/// Every file of one program. Cloning shares the text.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: PrimaryMap<FileId, Arc<SourceFile>>,
}

impl Sources {
    pub fn add(&mut self, file: impl Into<Arc<SourceFile>>) -> FileId {
        self.files.push(file.into())
    }

    pub fn replace(&mut self, id: FileId, file: impl Into<Arc<SourceFile>>) {
        self.files[id] = file.into();
    }

    /// The id that the next added file will get.
    pub fn next_id(&self) -> FileId {
        self.files.next_key()
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.iter().map(|(id, file)| (id, &**file))
    }

    pub fn text(&self, span: Span) -> &[u8] {
        span.range.slice(self[span.file].text())
    }

    pub fn line(&self, place: Place) -> u32 {
        self[place.file].line(place.offset)
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, id: FileId) -> &SourceFile {
        &self.files[id]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_line_end_counts_once() {
        let file = SourceFile::new("a", b"a\nb\r\nc\rd".to_vec());
        assert_eq!([0, 2, 5, 7].map(|offset| file.line(offset)), [1, 2, 3, 4]);
        assert_eq!(file.line_range(2).slice(file.text()), b"b");
    }

    #[test]
    fn columns_count_characters() {
        let file = SourceFile::new("a", "\n\"ä\" x".into());
        assert_eq!(file.line_column(6), LineColumn { line: 2, column: 5 });
    }
}
