//! Diagnostics for programs to read.

use senf_source::{Diagnostic, Sources, Span};
use serde_json::{Value, json};

pub fn describe(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let labels = diagnostic.labels.iter().map(|label| {
        let mut object = place(sources, Some(label.span));
        object["message"] = json!(label.message);
        object
    });
    let mut object = place(sources, diagnostic.span);
    object["severity"] = json!(diagnostic.severity.as_str());
    object["code"] = json!(diagnostic.code.name);
    object["message"] = json!(diagnostic.message);
    object["hint"] = json!(diagnostic.hint);
    object["notes"] = json!(diagnostic.notes);
    object["labels"] = labels.collect();
    object
}

/// What is neither an error nor a warning, with the keys that every object has.
pub fn information(sources: &Sources, code: &str, message: &str, span: Option<Span>) -> Value {
    let mut object = place(sources, span);
    object["severity"] = json!("info");
    object["code"] = json!(code);
    object["message"] = json!(message);
    object
}

/// Every key is there, and null, for a diagnostic that has no place.
fn place(sources: &Sources, span: Option<Span>) -> Value {
    let start = span.map(|span| sources[span.file].line_column(span.range.start));
    let end = span.map(|span| sources[span.file].line_column(span.range.end));
    json!({
        "file": span.map(|span| sources[span.file].path().to_string_lossy()),
        "line": start.map(|start| start.line),
        "column": start.map(|start| start.column),
        "end_line": end.map(|end| end.line),
        "end_column": end.map(|end| end.column),
    })
}
