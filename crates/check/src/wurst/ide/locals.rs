//! Which blocks hold the cursor, and so which locals it sees.

use senf_source::Range;
use senf_syntax::wurst::ast::{Block, ExprKind, File, StmtKind};

use super::Cursor;

impl Cursor<'_> {
    /// Whether the cursor is in a range that ends with its last line, whose inner lines start at `first_line`.
    ///
    /// On an empty line after it, only the indentation tells.
    pub(super) fn is_in(&self, range: Range, first_line: Option<u32>) -> bool {
        let is_indented = |first| self.margin(first) <= self.margin(self.offset);
        range.touches(self.anchor)
            && (self.anchor < range.end || !self.is_on_new_line() || first_line.is_none_or(is_indented))
    }

    pub(super) fn is_on_new_line(&self) -> bool {
        Range::new(self.anchor, self.offset).slice(self.text).iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// The indentation of the line that holds `offset`.
    pub(super) fn margin(&self, offset: u32) -> usize {
        let line = self.text[..offset as usize].rsplit(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
        line.iter().map_while(|byte| [(b'\t', 4), (b' ', 1)].iter().find(|it| it.0 == *byte).map(|it| it.1)).sum()
    }

    fn is_in_block(&self, tree: &File, block: Block) -> bool {
        self.is_in(block.range, tree[block.statements].first().map(|&first| tree[first].range.start))
    }

    /// The names in the declarations of the locals that are in scope, other than the function's parameters.
    pub(super) fn visible_locals(&self, tree: &File, body: Option<Block>) -> Vec<Range> {
        let mut names = Vec::new();
        let mut blocks = Vec::from_iter(body);
        for statement in tree.stmts.values().filter(|statement| statement.range.touches(self.anchor)) {
            match statement.kind {
                StmtKind::If { arms, otherwise } => {
                    blocks.extend(tree[arms].iter().map(|arm| arm.body).chain(otherwise))
                }
                StmtKind::Switch { cases, default, .. } => {
                    blocks.extend(tree[cases].iter().map(|it| it.body).chain(default))
                }
                StmtKind::While { body, .. } | StmtKind::Loop(body) => blocks.push(body),
                StmtKind::ForRange { variable, body, .. }
                | StmtKind::ForIn { variable, body, .. }
                | StmtKind::ForFrom { variable, body, .. } => {
                    names.extend(self.is_in_block(tree, body).then_some(variable.name.range));
                    blocks.push(body);
                }
                _ => {}
            }
        }
        for expr in tree.exprs.values().filter(|expr| expr.range.touches(self.anchor)) {
            match expr.kind {
                ExprKind::Block(block) => blocks.push(block),
                ExprKind::Lambda { params, body } => {
                    let is_inside = match tree[body].kind {
                        ExprKind::Block(block) => self.is_in_block(tree, block),
                        _ => tree[body].range.touches(self.anchor) && !self.is_on_new_line(),
                    };
                    names.extend(tree[params].iter().map(|param| param.name.range).filter(|_| is_inside));
                }
                _ => {}
            }
        }
        for block in blocks.into_iter().filter(|&block| self.is_in_block(tree, block)) {
            for statement in tree[block.statements].iter().map(|&id| &tree[id]) {
                let is_done =
                    statement.range.end < self.anchor || statement.range.end == self.anchor && self.is_on_new_line();
                if let (StmtKind::Local(local), true) = (statement.kind, is_done) {
                    names.push(local.name.range);
                }
            }
        }
        names
    }
}
