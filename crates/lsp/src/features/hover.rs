//! The declaration and the docs of the name under the pointer.

use serde_json::{Value, json};

use super::{View, markdown, navigation};
use crate::analysis::{Entity, Kind};
use crate::protocol::Answer;

const LONGEST_VALUE: u32 = 100;

pub fn hover(view: View, params: &Value) -> Answer {
    let analysis = view.analysis;
    let Some(occurrence) = navigation::target(view, view.offset(params)?) else { return Ok(Value::Null) };
    let entity = occurrence.entity;
    let mut signature = analysis.signature(entity);
    if let (Entity::Wurst(entity), Some(model)) = (entity, &analysis.wurst)
        && let Some(value) =
            model.written_value(entity).filter(|span| span.range.end - span.range.start <= LONGEST_VALUE)
    {
        signature += &format!(" = {}", view.of(value.file).string(value.range));
    }
    // A longer fence than any run of backticks in a string keeps the user's text inside it.
    let fence = "`".repeat(3 + signature.matches('`').count());
    let mut text = format!("{fence}{}\n{signature}\n{fence}", view.language());
    if let Some(doc) = analysis.doc(entity) {
        text += &format!("\n\n{doc}");
    }
    let elsewhere =
        analysis.declaration(entity).filter(|span| span.file != view.file && analysis.kind(entity) != Kind::Package);
    if let Some(name) = elsewhere.and_then(|span| analysis.source(span.file).path().file_name()) {
        text += &format!("\n\nDeclared in `{}`", name.to_string_lossy());
    }
    Ok(json!({ "contents": markdown(text), "range": view.range(occurrence.range) }))
}
