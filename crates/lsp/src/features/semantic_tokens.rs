//! Colours names by what they stand for. Keywords, literals and comments are left to the editor's grammar.

use senf_check::jass::Origin;
use serde_json::{Value, json};

use super::View;
use crate::analysis::Kind;
use crate::protocol::{Answer, Position};

const TYPES: [(&str, &[Kind]); 14] = [
    ("namespace", &[Kind::Package]),
    ("class", &[Kind::Class, Kind::Module]),
    ("interface", &[Kind::Interface]),
    ("struct", &[Kind::Tuple]),
    ("enum", &[Kind::Enum]),
    ("type", &[Kind::Handle]),
    ("typeParameter", &[Kind::TypeParam]),
    ("function", &[Kind::Function]),
    ("method", &[Kind::Method]),
    ("decorator", &[Kind::Annotation]),
    ("variable", &[Kind::Global, Kind::Local]),
    ("property", &[Kind::Field]),
    ("parameter", &[Kind::Param]),
    ("enumMember", &[Kind::EnumMember]),
];

pub fn legend() -> Value {
    let modifiers = ["declaration", "readonly", "deprecated", "defaultLibrary"];
    json!({ "tokenTypes": TYPES.map(|(name, _)| name), "tokenModifiers": modifiers })
}

pub fn tokens(view: View, params: &Value) -> Answer {
    let (analysis, selection) = (view.analysis, view.selection(params)?);
    let is_game = |file| analysis.session.jass_files.iter().any(|&(id, origin)| id == file && Origin::is_game(origin));
    let mut data = Vec::new();
    let (mut last, mut last_end) = (Position::default(), selection.start);
    for &found in analysis.occurrences(view.file).iter().take_while(|it| it.range.start < selection.end) {
        let kind = TYPES.iter().position(|(_, kinds)| kinds.contains(&analysis.kind(found.entity)));
        let is_keyword = matches!(found.range.slice(view.text()), b"init" | b"construct" | b"ondestroy");
        let is_due = found.range.start >= last_end && analysis.is_spelled(view.file, found) && !is_keyword;
        let Some(kind) = kind.filter(|_| is_due) else { continue };
        let declaration = analysis.declaration(found.entity);
        let modifiers = [
            declaration == Some(found.range.in_file(view.file)),
            analysis.is_constant(found.entity),
            analysis.is_deprecated(found.entity),
            declaration.is_some_and(|span| is_game(span.file)),
        ];
        let modifiers = modifiers.iter().rev().fold(0, |bits, &is_set| bits << 1 | u32::from(is_set));
        let at = view.client.encoding.position(view.source(), found.range.start);
        let column = if at.line == last.line { at.character.saturating_sub(last.character) } else { at.character };
        data.extend([at.line - last.line, column, found.range.end - found.range.start, kind as u32, modifiers]);
        (last, last_end) = (at, found.range.end);
    }
    Ok(json!({ "data": data }))
}
