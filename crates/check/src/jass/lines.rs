//! Line ends. A bare CR ends a statement, but not everything that a line feed ends.

use memchr::{memchr, memchr_iter};
use senf_source::{FileId, Range, SourceFile};
use senf_syntax::jass::{Lexer, Token, TokenKind};

use super::codes;
use super::finding::{Finding, Line};

/// Warns of the first comment that takes in more than its own line.
pub(super) fn comment_that_runs_on(file: FileId, text: &[u8]) -> Option<Finding> {
    bare_returns(text).next()?;
    Lexer::new(text, 0).filter(|token| token.kind == TokenKind::Comment).find_map(|Token { range, .. }| {
        let length = memchr(b'\r', range.slice(text).trim_ascii_end())?;
        let first_line = Range::new(range.start, range.start + length as u32).in_file(file);
        let message = "this comment takes in the lines after it, since a bare CR does not end a comment";
        let mut finding = Finding::new(&codes::COMMENT_RUNS_ON, first_line, message);
        finding.hint("save the file with LF or CRLF line ends");
        Some(finding)
    })
}

fn bare_returns(text: &[u8]) -> impl Iterator<Item = usize> {
    memchr_iter(b'\r', text).filter(|&at| text.get(at + 1) != Some(&b'\n'))
}

/// Lines as pjass numbers them: a CR ends none inside a comment, or in a run that leads up to a CRLF.
pub(super) struct PjassLines<'a> {
    pub file: &'a SourceFile,
    pub count: u32,
    /// The offsets of those CRs.
    uncounted: Vec<u32>,
}

impl<'a> PjassLines<'a> {
    pub fn of(file: &'a SourceFile) -> Self {
        let text = file.text();
        let bare = bare_returns(text).count();
        let uncounted = if bare > 0 { uncounted_returns(text) } else { Vec::new() };
        Self { file, count: (memchr_iter(b'\n', text).count() + bare - uncounted.len() + 1) as u32, uncounted }
    }

    pub fn number(&self, line: Line) -> u32 {
        let uncounted = self.uncounted.partition_point(|&at| at < line.offset) as u32;
        (self.file.line(line.offset) - uncounted).saturating_add_signed(line.shift).max(1)
    }
}

fn uncounted_returns(text: &[u8]) -> Vec<u32> {
    let mut found = Vec::new();
    // Where the latest run of bare CRs lies.
    let mut run = 0..0;
    for Token { kind, range } in Lexer::new(text, 0) {
        match (kind, range.slice(text)) {
            (TokenKind::Comment, comment) => {
                found.extend(memchr_iter(b'\r', comment).map(|at| range.start + at as u32))
            }
            (TokenKind::Newline, b"\r") => {
                run = if run.end == range.start { run.start } else { range.start }..range.end
            }
            (TokenKind::Newline, _) if run.end == range.start => found.extend(run.clone()),
            _ => {}
        }
    }
    found
}
