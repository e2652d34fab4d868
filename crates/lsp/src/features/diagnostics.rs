//! Errors and warnings, as the editor wants them.

use senf_check::wurst::codes::{DEPRECATED, UNUSED_IMPORT, UNUSED_VARIABLE};
use senf_driver::Failure;
use senf_source::{Diagnostic, Label};
use serde_json::{Value, json};

use super::View;
use crate::analysis::Analysis;
use crate::client::Client;
use crate::protocol::Range;
use crate::workspace::Documents;

const ERROR: u8 = 1;
const WARNING: u8 = 2;
const TAG_UNNECESSARY: u8 = 1;
const TAG_DEPRECATED: u8 = 2;

/// Each with the URI of its file, if it has one.
pub fn of_program(client: &Client, documents: &Documents, analysis: &Analysis) -> Vec<(Option<String>, Value)> {
    let Some((file, _)) = analysis.session.sources.iter().next() else { return Vec::new() };
    let view = View { client, documents, analysis, file };
    let mut found: Vec<_> = analysis.session.diagnostics.iter().collect();
    found.sort_by_key(|diagnostic| diagnostic.span);
    found.dedup();
    found.into_iter().map(|it| (it.span.map(|span| view.of(span.file).uri()), describe(view, it))).collect()
}

pub fn describe(view: View, diagnostic: &Diagnostic) -> Value {
    let lines = std::iter::once(&diagnostic.message).chain(&diagnostic.notes).chain(&diagnostic.hint);
    let mut described = json!({
        "range": diagnostic.span.map_or(Range::default(), |span| view.of(span.file).range(span.range)),
        "severity": if diagnostic.is_error() { ERROR } else { WARNING },
        "code": diagnostic.code.name,
        "source": "senf",
        "message": lines.map(String::as_str).collect::<Vec<_>>().join("\n"),
    });
    if !diagnostic.labels.is_empty() {
        let related = |label: &Label| json!({ "location": view.location(label.span), "message": label.message });
        described["relatedInformation"] = diagnostic.labels.iter().map(related).collect();
    }
    if [&UNUSED_IMPORT, &UNUSED_VARIABLE].contains(&diagnostic.code) {
        described["tags"] = json!([TAG_UNNECESSARY]);
    } else if *diagnostic.code == DEPRECATED {
        described["tags"] = json!([TAG_DEPRECATED]);
    }
    described
}

pub fn of_failure(failure: &Failure) -> Value {
    let message = failure.hint.iter().fold(failure.message.clone(), |message, hint| format!("{message}\n{hint}"));
    json!({ "range": Range::default(), "severity": ERROR, "source": "senf", "message": message })
}
