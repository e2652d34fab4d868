//! The parameters of the call that the cursor is in.

use senf_source::Range;
use serde_json::{Value, json};

use super::completion::namesakes;
use super::{View, markdown};
use crate::analysis::{Entity, Word, WordKind};
use crate::protocol::Answer;

pub fn help(view: View, params: &Value) -> Answer {
    let (analysis, offset) = (view.analysis, view.offset(params)?);
    let Some((name, argument)) = open_call(analysis.words(view.file).before(offset), view.text()) else {
        return Ok(Value::Null);
    };
    let chosen: Vec<_> = analysis.occurrences_at(view.file, name.start).iter().map(|it| it.entity).collect();
    let named = Some(namesakes(view, name)).filter(|found| !found.is_empty()).unwrap_or_else(|| chosen.clone());
    let mut callees: Vec<_> = (named.into_iter().flat_map(|entity| analysis.callees(entity)))
        .filter_map(|entity| Some((entity, analysis.params(entity)?)))
        .collect();
    callees.sort_by_key(|&(entity, ref params)| (params.len(), analysis.declaration(entity)));
    callees.dedup_by_key(|(entity, _)| analysis.declaration(*entity));
    if callees.is_empty() {
        return Ok(Value::Null);
    }

    let is_chosen =
        |entity: Entity| chosen.iter().any(|&own| analysis.declaration(own) == analysis.declaration(entity));
    let active = (0..callees.len()).min_by_key(|&index| {
        let (entity, params) = &callees[index];
        let has_room = argument < params.len().max(1) || analysis.is_vararg(*entity);
        (!has_room, !is_chosen(*entity))
    });
    let signatures = callees.iter().map(|&(entity, ref params)| {
        let last = if analysis.is_vararg(entity) { params.len().saturating_sub(1) } else { usize::MAX };
        let mut signature = json!({
            "label": analysis.signature(entity),
            "parameters": params.iter().map(|param| json!({ "label": param.label })).collect::<Value>(),
            "activeParameter": argument.min(last),
        });
        if let Some(doc) = analysis.doc(entity) {
            signature["documentation"] = markdown(doc);
        }
        signature
    });
    Ok(json!({ "signatures": signatures.collect::<Value>(), "activeSignature": active, "activeParameter": argument }))
}

/// The name of the innermost call that is still open after `words`, and how many arguments it has before the last.
fn open_call(words: &[Word], text: &[u8]) -> Option<(Range, usize)> {
    let (mut closed, mut commas) = (0, 0);
    for (index, word) in words.iter().enumerate().rev() {
        match word.kind {
            WordKind::End if closed == 0 => return None,
            WordKind::Close => closed += 1,
            WordKind::Comma if closed == 0 => commas += 1,
            WordKind::Open if closed > 0 => closed -= 1,
            WordKind::Open => match callee(&words[..=index], text) {
                Some(name) => return Some((name, commas)),
                None => commas = 0,
            },
            _ => {}
        }
    }
    None
}

/// The name that is called, if the last of `words` opens the arguments of a call.
pub fn callee(words: &[Word], text: &[u8]) -> Option<Range> {
    let (_, before) = words.split_last().filter(|(open, _)| open.range.slice(text) == b"(")?;
    let mut type_lists = 0;
    for word in before.iter().rev() {
        match (word.range.slice(text), word.kind) {
            (b">", _) => type_lists += 1,
            (b"<", _) if type_lists > 0 => type_lists -= 1,
            (_, WordKind::Name) | (b"super" | b"this", _) if type_lists == 0 => return Some(word.range),
            (_, WordKind::Name | WordKind::Dot) | (b"," | b"thistype", _) if type_lists > 0 => {}
            _ => return None,
        }
    }
    None
}
