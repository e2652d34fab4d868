//! Collects the diagnostics of lexer, layout and parser.

use senf_source::{Code, Diagnostic, FileId, Range};

/// A file with more faults than this is not Wurst at all, and further ones help nobody.
const MOST_DIAGNOSTICS: usize = 2000;

pub(super) struct Report {
    file: FileId,
    diagnostics: Vec<Diagnostic>,
}

impl Report {
    pub fn new(file: FileId) -> Self {
        Self { file, diagnostics: Vec::new() }
    }

    #[cold]
    pub fn add(&mut self, code: &'static Code, range: Range, message: impl Into<String>, hint: Option<&str>) {
        // Warnings must never crowd out the first error.
        let room = if code.severity == senf_source::Severity::Error { MOST_DIAGNOSTICS } else { MOST_DIAGNOSTICS / 2 };
        if self.diagnostics.len() < room {
            let mut diagnostic = Diagnostic::new(code, range.in_file(self.file), message);
            diagnostic.hint = hint.map(str::to_owned);
            self.diagnostics.push(diagnostic);
        }
    }

    /// Sorts by place and keeps the first error of each line: the others follow from it.
    pub fn finish(mut self, text: &[u8]) -> Vec<Diagnostic> {
        let start = |diagnostic: &Diagnostic| diagnostic.span.map_or(0, |span| span.range.start as usize);
        self.diagnostics.sort_by_key(start);
        let mut line_end = None;
        self.diagnostics.retain(|diagnostic| {
            if !diagnostic.is_error() {
                return true;
            }
            let at = start(diagnostic);
            if line_end.is_some_and(|end| at <= end) {
                return false;
            }
            line_end = Some(memchr::memchr2(b'\n', b'\r', &text[at..]).map_or(text.len(), |length| at + length));
            true
        });
        self.diagnostics
    }
}
