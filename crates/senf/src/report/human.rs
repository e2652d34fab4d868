//! Diagnostics for people to read. This is the only file that knows the rendering library.

use std::collections::BTreeMap;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use senf_driver::Failure;
use senf_source::{Diagnostic, Severity, SourceFile, Sources, Span, decode};

use crate::terminal::{count, printable};

const ERRORS_SHOWN: usize = 100;
const WARNINGS_SHOWN_PER_CODE: usize = 3;

/// A longer line is generated code, which nobody wants quoted.
const LONGEST_QUOTED_LINE: usize = 4096;

/// Renders sorted diagnostics and a summary. Unless `shows_all`, those that would flood the screen are only counted.
pub fn render_all(sources: &Sources, diagnostics: &[&Diagnostic], shows_all: bool) -> String {
    let mut text = String::new();
    let mut errors = 0;
    let mut warnings: BTreeMap<&str, usize> = BTreeMap::new();
    for diagnostic in diagnostics {
        let (seen, shown) = match diagnostic.severity {
            Severity::Error => (&mut errors, ERRORS_SHOWN),
            Severity::Warning => (warnings.entry(diagnostic.code.name).or_default(), WARNINGS_SHOWN_PER_CODE),
        };
        *seen += 1;
        if shows_all || *seen <= shown {
            text += &render(sources, diagnostic);
            text += "\n\n";
        }
    }

    let more_errors = (errors > ERRORS_SHOWN).then(|| count(errors - ERRORS_SHOWN, "more error"));
    let more_warnings = warnings
        .iter()
        .filter(|&(_, &seen)| seen > WARNINGS_SHOWN_PER_CODE)
        .map(|(code, seen)| count(seen - WARNINGS_SHOWN_PER_CODE, &format!("more `{code}` warning")));
    let hidden: Vec<_> = more_errors.into_iter().chain(more_warnings).collect();
    if !shows_all && !hidden.is_empty() {
        text += &format!("not shown without --all-messages:\n  {}\n", hidden.join("\n  "));
    }
    text + &format!("{}, {}", count(errors, "error"), count(warnings.values().sum(), "warning"))
}

pub fn render(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let primary = diagnostic.span.map(|span| Mark { span, kind: AnnotationKind::Primary, label: "" });
    let context = diagnostic.labels.iter().map(|label| Mark {
        span: label.span,
        kind: AnnotationKind::Context,
        label: &label.message,
    });
    let marks: Vec<_> = primary.into_iter().chain(context).collect();
    let on_one_line =
        |a: &Mark, b: &Mark| a.span.file == b.span.file && sources.line(a.span.place()) == sources.line(b.span.place());

    let group = Group::with_title(level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name))
        .elements(marks.chunk_by(on_one_line).map(|marks| quote(&sources[marks[0].span.file], marks)))
        .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(printable(note))))
        .elements(diagnostic.hint.iter().map(|hint| Level::HELP.message(printable(hint))));
    Renderer::styled().render(&[group])
}

pub fn render_failure(failure: &Failure) -> String {
    let group = Group::with_title(Level::ERROR.primary_title(printable(&failure.message)))
        .elements(failure.hint.iter().map(|hint| Level::HELP.message(printable(hint))));
    Renderer::styled().render(&[group])
}

struct Mark<'a> {
    span: Span,
    kind: AnnotationKind,
    label: &'a str,
}

/// The line on which the marks start. A mark that goes on past it is cut at its end.
fn quote<'a>(file: &SourceFile, marks: &[Mark<'a>]) -> Element<'a> {
    let path = printable(&file.path().to_string_lossy()).into_owned();
    let place = file.line_column(marks[0].span.range.start);
    let line = file.line_range(place.line);
    let bytes = line.slice(file.text());
    if bytes.len() > LONGEST_QUOTED_LINE {
        return Origin::path(path).line(place.line as usize).char_column(place.column as usize).into();
    }

    let decode = decode::decoder_for(bytes);
    let shown = |bytes: &[u8]| printable(&decode(bytes)).into_owned();
    let text = shown(bytes);
    let in_text = |offset: u32| {
        let before = &bytes[..(offset.clamp(line.start, line.end) - line.start) as usize];
        text.floor_char_boundary(shown(before).len())
    };
    let in_line = |mark: &Mark| {
        let (start, end) = (in_text(mark.span.range.start), in_text(mark.span.range.end));
        // A fault at run time knows only where its statement starts, so the word there is marked.
        let word = text[start..].bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        start..if start == end { start + word } else { end }
    };
    let ranges: Vec<Range<usize>> = marks.iter().map(in_line).collect();
    let annotations = marks
        .iter()
        .zip(ranges)
        .map(|(mark, range)| mark.kind.span(range).label((!mark.label.is_empty()).then(|| printable(mark.label))));
    Snippet::source(text + "\n").path(path).line_start(place.line as usize).annotations(annotations).into()
}
