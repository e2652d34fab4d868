//! From a name to its declaration, its type, its implementations and its uses.

use senf_source::Span;
use serde_json::{Value, json};

use super::View;
use crate::analysis::{Kind, Occurrence};
use crate::protocol::Answer;

/// Where a name stands for two things, the more telling: the constructor rather than the class, and the configured
/// variable rather than the declaration itself.
pub fn target(view: View, offset: u32) -> Option<Occurrence> {
    let analysis = view.analysis;
    analysis.occurrences_at(view.file, offset).into_iter().min_by_key(|it| {
        let is_itself = analysis.declaration(it.entity) == Some(it.range.in_file(view.file));
        (is_itself, analysis.kind(it.entity) != Kind::Constructor)
    })
}

/// What the text at the cursor is the name of, if anything; else what it stands for.
pub fn named(view: View, offset: u32) -> Option<Occurrence> {
    let analysis = view.analysis;
    let found = analysis.occurrences_at(view.file, offset).into_iter();
    found.min_by_key(|&it| (!analysis.is_spelled(view.file, it), analysis.kind(it.entity) == Kind::Constructor))
}

fn locations(view: View, spans: impl IntoIterator<Item = Span>) -> Answer {
    Ok(spans.into_iter().map(|span| view.location(span)).collect())
}

pub fn definition(view: View, params: &Value) -> Answer {
    locations(view, target(view, view.offset(params)?).and_then(|it| view.analysis.declaration(it.entity)))
}

pub fn type_definition(view: View, params: &Value) -> Answer {
    locations(view, target(view, view.offset(params)?).and_then(|it| view.analysis.type_declaration(it.entity)))
}

pub fn implementations(view: View, params: &Value) -> Answer {
    locations(
        view,
        named(view, view.offset(params)?).into_iter().flat_map(|it| view.analysis.implementations(it.entity)),
    )
}

/// A call of an overridden function may reach the override, so the whole family counts.
pub fn references(view: View, params: &Value) -> Answer {
    let Some(Occurrence { entity, .. }) = named(view, view.offset(params)?) else { return Ok(json!([])) };
    let family = view.analysis.family(entity);
    let wants_declarations = params["context"]["includeDeclaration"] == true;
    let found = view.analysis.references(entity, &family).into_iter().map(|(file, it)| it.range.in_file(file));
    locations(view, found.filter(|span| wants_declarations || !family.contains(span)))
}

pub fn highlights(view: View, params: &Value) -> Answer {
    const READ: u8 = 2;
    const WRITE: u8 = 3;
    let analysis = view.analysis;
    let declaration = named(view, view.offset(params)?).and_then(|it| analysis.declaration(it.entity));
    let Some(declaration) = declaration else { return Ok(json!([])) };
    let occurrences = analysis.occurrences(view.file);
    let same = occurrences.iter().filter(|it| analysis.declaration(it.entity) == Some(declaration));
    let highlight = |it: &Occurrence| {
        let is_assigned = match view.text()[it.range.end as usize..].trim_ascii_start() {
            [b'=', b'=', ..] => false,
            [b'=', ..] | [b'+', b'+', ..] | [b'-', b'-', ..] | [b'+' | b'-' | b'*' | b'/', b'=', ..] => true,
            _ => false,
        };
        let is_written = is_assigned || it.range.in_file(view.file) == declaration;
        json!({ "range": view.range(it.range), "kind": if is_written { WRITE } else { READ } })
    };
    Ok(same.map(highlight).collect())
}
