//! Drops a store to a global or an element that is set again before anything can look at it, as a field's default is.

use senf_ir::{Block, Expr, GlobalId, Stmt, StmtKind, Var};

use super::work::Work;
use crate::analysis::effects::Effects;

/// How many stores are watched at a time. This keeps the pass linear.
const WATCHED: usize = 32;

pub fn run(work: &mut Work) {
    work.with_body(|work, body| sweep(work, body));
}

/// A global, with an index that is a constant or a local.
type Target = (GlobalId, Option<Expr>);

fn sweep(work: &Work, block: &mut Block) {
    block.iter_mut().flat_map(Stmt::blocks_mut).for_each(|inner| sweep(work, inner));
    // Going backwards: what the statements after the one at hand are certain to set first.
    let mut doomed: Vec<Target> = Vec::new();
    block.reverse();
    block.retain(|stmt| {
        let target = target(work, stmt);
        if target.is_some_and(|target| doomed.contains(&target)) && stmt.exprs().all(|root| work.is_droppable(root)) {
            return false;
        }
        if target.is_none() && doomed.is_empty() {
            return true;
        }
        if doomed.len() < WATCHED {
            doomed.extend(target);
        }
        let mut effects = Effects::NONE;
        stmt.exprs().for_each(|root| effects |= &work.effects(root));
        work.add_statement_effects(stmt, &mut effects);
        let is_straight = !effects.may_stop && stmt.blocks().next().is_none();
        let changes = |index| matches!(stmt.kind, StmtKind::Set { var, .. } if index == Some(Expr::Read(var)));
        doomed.retain(|&(global, index)| is_straight && !effects.reads.may_contain(global) && !changes(index));
        true
    });
    block.reverse();
}

fn target(work: &Work, stmt: &Stmt) -> Option<Target> {
    match stmt.kind {
        StmtKind::Set { var: Var::Global(global), .. } if !work.is_watched(global) => Some((global, None)),
        StmtKind::SetElement { array: Var::Global(array), index, .. } => {
            let index = work.function[index];
            matches!(index, Expr::Const(_) | Expr::Read(Var::Local(_))).then_some((array, Some(index)))
        }
        _ => None,
    }
}
