//! Drops stores that nothing reads, and calls that do nothing.

use senf_ir::{Block, Expr, ExprId, GlobalId, Stmt, StmtKind, Ty, Var};

use super::work::Work;

/// Returns whether anything was dropped.
pub fn run(work: &mut Work) -> bool {
    work.with_body(sweep)
}

/// Goes backwards, so that a store which only fed a dead one is found dead in the same sweep.
fn sweep(work: &mut Work, block: &mut Block) -> bool {
    let mut replacements = Vec::new();
    let mut is_changed = false;
    for (position, stmt) in block.iter_mut().enumerate().rev() {
        stmt.blocks_mut().for_each(|inner| is_changed |= sweep(work, inner));
        if !is_dead(work, stmt) {
            continue;
        }
        let mut remains = Block::new();
        for root in stmt.exprs() {
            if work.is_droppable(root) {
                forget_reads(work, root);
            } else {
                work.discard(root, stmt.place, &mut remains);
            }
        }
        replacements.push((position, remains));
    }
    if replacements.is_empty() {
        return is_changed;
    }
    for (position, stmt) in std::mem::take(block).into_iter().enumerate() {
        match replacements.pop_if(|(dead, _)| *dead == position) {
            Some((_, remains)) => block.extend(remains),
            None => block.push(stmt),
        }
    }
    true
}

fn is_dead(work: &Work, stmt: &Stmt) -> bool {
    match stmt.kind {
        StmtKind::Set { var: Var::Local(local), value } => {
            let uses = work.uses[local];
            // A division that may end the thread needs some statement to stand in.
            let needs_store =
                !matches!(work.function[value], Expr::Call { .. }) && work.has_own_effect(work.function[value]);
            uses.reads == 0 && !uses.is_fixed && !needs_store
        }
        StmtKind::Set { var: Var::Global(global), value }
        | StmtKind::SetElement { array: Var::Global(global), value, .. } => is_needless(work, global, value),
        StmtKind::Call(call) => work.is_droppable(call),
        StmtKind::If { ref then, ref otherwise, condition } => {
            then.is_empty() && otherwise.is_empty() && work.is_droppable(condition)
        }
        _ => false,
    }
}

fn is_needless(work: &Work, global: GlobalId, value: ExprId) -> bool {
    let usage = work.context.facts.census.globals[global];
    // A handle in a global keeps its id taken, unless it is one of the game's constants.
    let holds_object =
        || matches!(work.context.program.globals[global].ty, Ty::Handle(_)) && !work.effects(value).reads.is_empty();
    !usage.is_exposed && usage.reads == 0 && !holds_object()
}

fn forget_reads(work: &mut Work, root: ExprId) {
    work.function.walk_expr(root, &mut |_, expr| {
        if let Expr::Read(Var::Local(local)) = expr {
            work.uses[local].reads -= 1;
        }
    });
}
