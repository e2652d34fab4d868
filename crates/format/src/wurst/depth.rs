//! How deep in blocks each statement and declaration lies.

use senf_source::Range;
use senf_syntax::wurst::Flavour;
use senf_syntax::wurst::ast::{Block, ExprKind, File, StmtKind};
use senf_syntax::wurst::token::{Kind, Token};

/// A line as the parser sees it, with the lines that continue it.
pub struct StatementLine<'a> {
    pub tokens: &'a [Token],
    pub depth: u32,
}

pub fn statement_lines<'a>(tokens: &'a [Token], tree: &File, flavour: Flavour) -> Vec<StatementLine<'a>> {
    let mut keyword_blocks = None;
    let mut lines: Vec<StatementLine> = Vec::new();
    // For each open `Indent`, the depth inside it.
    let mut depths = Vec::new();
    let (mut is_in_package, mut is_in_globals) = (false, false);
    for mut line in tokens.split(|token| token.kind == Kind::Newline) {
        while let [layout, rest @ ..] = line
            && layout.kind.is_layout()
        {
            if layout.kind == Kind::Indent {
                // A package's body is not indented, though it may have been.
                let is_package_body =
                    lines.last().is_some_and(|above| matches!(above.tokens[0].kind, Kind::Package | Kind::Import));
                depths.push(depths.last().unwrap_or(&0) + u32::from(!is_package_body));
            } else {
                depths.pop();
            }
            line = rest;
        }
        let Some(first) = line.first() else { continue };
        if matches!(first.kind, Kind::Package | Kind::EndPackage) {
            is_in_package = first.kind == Kind::Package;
        }
        let depth = if is_in_package && flavour == Flavour::Wurst {
            depths.last().copied().unwrap_or(0)
        } else {
            is_in_globals &= !matches!(first.kind, Kind::EndGlobals | Kind::End);
            let depth = keyword_blocks.get_or_insert_with(|| KeywordBlocks::of(tree)).depth(first.range);
            let depth = depth + u32::from(is_in_globals);
            is_in_globals |= first.kind == Kind::Globals && line.len() == 1;
            depth
        };
        lines.push(StatementLine { tokens: line, depth });
    }
    lines
}

/// Where blocks close with keywords, only the tree knows them. Both lists are sorted.
struct KeywordBlocks {
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl KeywordBlocks {
    fn of(tree: &File) -> Self {
        // From the end of a header up to, but without, the closing keyword.
        let inside = |header: Range, whole: Range| Range::new(header.end, whole.end.saturating_sub(1).max(header.end));
        let mut ranges: Vec<Range> = (tree.classes.values().map(|class| inside(class.name.range, class.range)))
            .chain(tree.enums.values().map(|it| inside(it.name.range, it.range)))
            .chain(tree.instances.values().map(|it| inside(tree[it.interface].range, it.range)))
            .collect();
        let mut blocks: Vec<Block> = tree.functions.values().filter_map(|function| function.body).collect();
        for statement in tree.stmts.values() {
            match statement.kind {
                StmtKind::If { arms, otherwise } => {
                    blocks.extend(tree[arms].iter().map(|arm| arm.body).chain(otherwise))
                }
                StmtKind::Switch { subject, cases, default } => {
                    ranges.push(inside(tree[subject].range, statement.range));
                    blocks.extend(tree[cases].iter().map(|case| case.body).chain(default));
                }
                StmtKind::While { body, .. }
                | StmtKind::ForRange { body, .. }
                | StmtKind::ForIn { body, .. }
                | StmtKind::ForFrom { body, .. }
                | StmtKind::Loop(body) => blocks.push(body),
                _ => {}
            }
        }
        for expr in tree.exprs.values() {
            if let ExprKind::Block(block) = expr.kind {
                blocks.push(block);
            }
        }
        ranges.extend(blocks.iter().map(|block| block.range));
        let (mut starts, mut ends): (Vec<_>, Vec<_>) = ranges.iter().map(|range| (range.start, range.end)).unzip();
        starts.sort_unstable();
        ends.sort_unstable();
        Self { starts, ends }
    }

    /// How many blocks hold this token, the first of its line.
    fn depth(&self, token: Range) -> u32 {
        let opened = self.starts.partition_point(|&start| start < token.start);
        opened.saturating_sub(self.ends.partition_point(|&end| end < token.end)) as u32
    }
}
