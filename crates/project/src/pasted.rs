//! What forums and word processors make of YAML. Most of it is still valid, but means something else.

use senf_source::{Diagnostic, FileId, Range};

use crate::codes::{BAD_YAML, CURLY_QUOTES};

const NO_BREAK_SPACE: char = '\u{a0}';

pub fn check(text: &str, file: FileId) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        let span =
            |at: usize, c: char| Range::new((start + at) as u32, (start + at + c.len_utf8()) as u32).in_file(file);
        if let Some(value) = value_of(line) {
            let at = line.len() - value.len();
            if let Some(space) = line[..at].find(NO_BREAK_SPACE) {
                let message = "a no-break space (U+00A0) does not count as a space in YAML";
                let error = Diagnostic::new(&BAD_YAML, span(space, NO_BREAK_SPACE), message);
                diagnostics.push(error.with_hint("replace it with a plain space"));
            } else if let Some(quote @ ('“' | '„' | '‘')) = value.chars().next()
                && value.trim_end().ends_with(['”', '“', '’'])
            {
                let message = format!("these curly quotes (U+{:04X}) become part of the value", quote as u32);
                let warning = Diagnostic::new(&CURLY_QUOTES, span(at, quote), message);
                diagnostics
                    .push(warning.with_hint("write straight quotes; to keep these, put straight ones around them"));
            }
        }
        start += line.len();
    }
    diagnostics
}

/// What follows the `- ` or `key: ` that a line starts with. `None` for other lines, such as those of a long text.
fn value_of(line: &str) -> Option<&str> {
    let content = line.trim_start();
    let item = content.strip_prefix('-').and_then(after_blanks);
    let entry = item.unwrap_or(content);
    let is_key =
        |key: &str| key.starts_with(|c: char| c.is_ascii_lowercase()) && key.chars().all(|c| c.is_ascii_alphanumeric());
    let value = entry.split_once(':').filter(|(key, _)| is_key(key)).and_then(|(_, rest)| after_blanks(rest));
    value.or(item)
}

/// `None` if there is text and no blank before it.
fn after_blanks(text: &str) -> Option<&str> {
    let is_parted = text.chars().next().is_none_or(char::is_whitespace);
    // After a plain space, a no-break one is the value's own.
    is_parted.then(|| if text.starts_with(' ') { text.trim_start_matches(' ') } else { text.trim_start() })
}
