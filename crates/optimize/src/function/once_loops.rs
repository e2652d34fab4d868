//! Turns a loop that never repeats into plain branches. Such loops stand for `continue` and for an inlined `return`.

use senf_ir::{Block, Stmt, StmtKind, walk_block};

use super::work::{Work, has_exit};

/// Each exit may nest what follows it one level deeper.
const MAX_EXITS: usize = 16;

/// Whether [`unwrap`] can do without the loop and without copying code.
pub fn can_unwrap(work: &Work, body: &[Stmt]) -> bool {
    let Some((last, rest)) = body.split_last() else { return false };
    if work.falls_through(body) {
        return false;
    }
    let mut exits = 0;
    walk_block(body, &mut |stmt| exits += usize::from(matches!(stmt.kind, StmtKind::ExitWhen(_))));
    exits <= MAX_EXITS && fits(work, if is_break(work, last) { rest } else { body }, false)
}

fn is_break(work: &Work, stmt: &Stmt) -> bool {
    matches!(stmt.kind, StmtKind::ExitWhen(condition) if work.truth(condition) == Some(true))
}

/// What follows an exit must have exactly one place to go: the end of the one branch that continues.
fn fits(work: &Work, block: &[Stmt], is_followed: bool) -> bool {
    block.iter().enumerate().filter(|(_, stmt)| has_exit(stmt)).all(|(position, stmt)| {
        let is_followed = is_followed || position + 1 < block.len();
        let continuing = stmt.blocks().filter(|inner| work.falls_through(inner)).count();
        !(is_followed && continuing == 2)
            && stmt.blocks().all(|inner| fits(work, inner, is_followed && work.falls_through(inner)))
    })
}

pub fn unwrap(work: &mut Work, mut body: Block) -> Block {
    body.pop_if(|last| is_break(work, last));
    nest(work, body)
}

fn nest(work: &mut Work, mut block: Block) -> Block {
    let Some(position) = block.iter().position(has_exit) else { return block };
    let rest = block.split_off(position + 1);
    if block.pop_if(|last| is_break(work, last)).is_some() {
        return block;
    }
    let stmt = &mut block[position];
    if let StmtKind::ExitWhen(condition) = stmt.kind {
        work.negate(condition);
        stmt.kind = StmtKind::If { condition, then: Block::new(), otherwise: Block::new() };
    }
    if let Some(continuing) = stmt.blocks_mut().find(|inner| work.falls_through(inner)) {
        continuing.extend(rest);
    }
    stmt.blocks_mut().for_each(|inner| *inner = nest(work, std::mem::take(inner)));
    block
}
