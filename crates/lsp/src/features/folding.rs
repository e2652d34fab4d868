//! The ranges that can be folded away: blocks, imports and comments.

use senf_source::Range;
use senf_syntax::jass::{self, TokenKind};
use senf_syntax::wurst::ast::{File, StmtKind};
use serde_json::{Value, json};

use super::View;
use crate::protocol::Answer;
use crate::text::indentation;

pub fn ranges(view: View, _params: &Value) -> Answer {
    let tree = view.analysis.tree(view.file).map(|(_, tree)| tree);
    let blocks = tree.map_or_else(|| jass_blocks(view.text()), wurst_blocks);
    let packages = tree.iter().flat_map(|tree| &tree.packages);
    let imports = packages.filter_map(|package| Some(package.imports.first()?.range.to(package.imports.last()?.range)));
    let mut folds: Vec<_> = (blocks.into_iter().map(|range| (range, None)))
        .chain(imports.map(|range| (range, Some("imports"))))
        .chain(comment_runs(view).into_iter().map(|range| (range, Some("comment"))))
        .map(|(range, kind)| (view.source().line(range.start) - 1, view.source().line(range.end) - 1, kind))
        .filter(|(first, last, _)| first < last)
        .collect();
    folds.sort_by_key(|&(first, last, _)| (first, std::cmp::Reverse(last)));
    folds.dedup_by_key(|(first, ..)| *first);
    let describe = |(first, last, kind): (u32, u32, Option<&str>)| match kind {
        Some(kind) => json!({ "startLine": first, "endLine": last, "kind": kind }),
        None => json!({ "startLine": first, "endLine": last }),
    };
    Ok(folds.into_iter().map(describe).collect())
}

fn wurst_blocks(tree: &File) -> Vec<Range> {
    let mut ranges: Vec<_> = (tree.functions.values().map(|it| it.signature.to(it.range)))
        .chain(tree.classes.values().map(|it| it.name.range.to(it.range)))
        .chain(tree.enums.values().map(|it| it.name.range.to(it.range)))
        .chain(tree.instances.values().map(|it| it.range))
        .chain(tree.variables.values().map(|it| it.name.range.to(it.range)))
        .collect();
    for statement in tree.stmts.values() {
        match statement.kind {
            StmtKind::If { arms, otherwise } => {
                ranges.extend(tree[arms].iter().map(|arm| arm.body).chain(otherwise).map(|block| block.range));
            }
            StmtKind::Switch { cases, default, .. } => {
                ranges.push(statement.range);
                ranges.extend(tree[cases].iter().map(|case| case.body).chain(default).map(|block| block.range));
            }
            _ => ranges.push(statement.range),
        }
    }
    ranges
}

/// Each from its first line to the last before the one that closes it.
fn jass_blocks(text: &[u8]) -> Vec<Range> {
    use TokenKind::*;
    let (mut ranges, mut open) = (Vec::new(), Vec::new());
    let mut last_end = 0;
    for line in jass::tokens(text).split(|token| token.kind == Newline) {
        let Some(first) = line.iter().find(|token| !matches!(token.kind, Constant | Debug)) else { continue };
        if matches!(first.kind, EndFunction | EndGlobals | EndIf | EndLoop | Else | ElseIf) {
            ranges.extend(open.pop().map(|start| Range::new(start, last_end)));
        }
        if matches!(first.kind, Function | Globals | If | Loop | Else | ElseIf) {
            open.push(first.range.start);
        }
        last_end = line.last().map_or(last_end, |last| last.range.end);
    }
    ranges
}

/// Comments that start their lines, joined where one follows on the line after another.
fn comment_runs(view: View) -> Vec<Range> {
    let source = view.source();
    let starts_line = |at: u32| source.line_range(source.line(at)).start + indentation(source, at).len() as u32 == at;
    let mut runs: Vec<Range> = Vec::new();
    for &comment in view.analysis.words(view.file).comments.iter().filter(|comment| starts_line(comment.start)) {
        match runs.last_mut() {
            Some(run) if source.line(run.end) + 1 == source.line(comment.start) => *run = run.to(comment),
            _ => runs.push(comment),
        }
    }
    runs
}
