//! Inlay hints: inferred types, and the names of parameters before bare constants.

use senf_check::wurst::ty::Ty;
use senf_source::Range;
use senf_syntax::wurst::ast::{ExprId, ExprKind, StmtKind};
use serde_json::{Value, json};

use super::View;
use super::signature::callee;
use crate::analysis::{Entity, Occurrence, WordKind};
use crate::protocol::Answer;

const TYPE: u8 = 1;
const PARAMETER: u8 = 2;

pub fn hints(view: View, params: &Value) -> Answer {
    let selection = view.selection(params)?;
    let occurrences = view.analysis.occurrences(view.file);
    let mut hints = types(view, &occurrences, selection);
    hints.extend(parameter_names(view, &occurrences, selection));
    hints.sort_by_key(|&(offset, ..)| offset);
    let describe = |(offset, kind, label)| {
        let position = view.client.encoding.position(view.source(), offset);
        json!({ "position": position, "label": label, "kind": kind, "paddingRight": kind == PARAMETER })
    };
    Ok(hints.into_iter().map(describe).collect())
}

fn entities_at(occurrences: &[Occurrence], range: Range) -> impl Iterator<Item = Entity> {
    let from = &occurrences[occurrences.partition_point(|it| it.range < range)..];
    from.iter().take_while(move |it| it.range == range).map(|it| it.entity)
}

fn types(view: View, occurrences: &[Occurrence], selection: Range) -> Vec<(u32, u8, String)> {
    let Some((model, tree)) = view.analysis.tree(view.file) else { return Vec::new() };
    let is_obvious = |value: ExprId| matches!(tree[value].kind, ExprKind::New { .. } | ExprKind::Cast { .. });
    let in_statements = tree.stmts.values().filter_map(|statement| match statement.kind {
        StmtKind::Local(local) if !local.value.is_some_and(is_obvious) => Some((local.name, local.ty)),
        StmtKind::ForIn { variable, .. } | StmtKind::ForFrom { variable, .. } => Some((variable.name, variable.ty)),
        _ => None,
    });
    let in_lambdas = tree.exprs.values().flat_map(|expr| match expr.kind {
        ExprKind::Lambda { params, .. } => &tree[params],
        _ => &[],
    });
    let variables = tree.variables.values().filter(|it| !it.value.is_some_and(is_obvious)).map(|it| (it.name, it.ty));
    (in_statements.chain(in_lambdas.map(|param| (param.name, param.ty))).chain(variables))
        .filter(|(name, written)| written.is_none() && selection.touches(name.range.end))
        .filter_map(|(name, _)| {
            let Entity::Wurst(entity) = entities_at(occurrences, name.range).next()? else { return None };
            let ty = model.type_of(entity).filter(|&ty| ty != Ty::Error)?;
            Some((name.range.end, TYPE, format!(": {}", model.program.show(ty))))
        })
        .collect()
}

fn parameter_names(view: View, occurrences: &[Occurrence], selection: Range) -> Vec<(u32, u8, String)> {
    let (analysis, words) = (view.analysis, view.analysis.words(view.file));
    let mut hints = Vec::new();
    // For each open bracket: its position, and how many commas have followed it.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (index, word) in words.code.iter().enumerate().take_while(|(_, word)| word.range.start <= selection.end) {
        match (word.kind, open.last_mut()) {
            (WordKind::Open, _) => open.push((index, 0)),
            (WordKind::Close, _) => drop(open.pop()),
            (WordKind::Comma, Some((_, commas))) => *commas += 1,
            (WordKind::Constant | WordKind::String, Some(&mut (bracket, argument)))
                if word.range.start >= selection.start =>
            {
                let starts = matches!(words.code[index - 1].kind, WordKind::Open | WordKind::Comma);
                let ends = words
                    .code
                    .get(index + 1)
                    .is_some_and(|next| matches!(next.kind, WordKind::Close | WordKind::Comma));
                let called = callee(&words.code[..=bracket], view.text()).filter(|_| starts && ends);
                let params = called.and_then(|name| entities_at(occurrences, name).find_map(|it| analysis.params(it)));
                // The name of a function says what its only argument is.
                if let Some(param) = params.as_ref().filter(|params| params.len() > 1).and_then(|it| it.get(argument)) {
                    hints.push((word.range.start, PARAMETER, format!("{}:", param.name)));
                }
            }
            _ => {}
        }
    }
    hints
}
