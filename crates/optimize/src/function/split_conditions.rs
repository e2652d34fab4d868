//! In loops, tests the halves of `and` and `or` one by one: a branch costs the game less than either operator.

use senf_ir::{BinaryOp, Block, Expr, Stmt, StmtKind};

use super::work::Work;

/// A condition is split into at most this many, since each part of an `if` nests deeper.
const MAX_PARTS: u32 = 6;

pub fn run(work: &mut Work) {
    work.with_body(|work, body| visit(work, body, false));
}

fn visit(work: &Work, block: &mut Block, is_in_loop: bool) {
    for stmt in block.iter_mut() {
        let is_in_loop = is_in_loop || matches!(stmt.kind, StmtKind::Loop(_));
        stmt.blocks_mut().for_each(|inner| visit(work, inner, is_in_loop));
    }
    if is_in_loop {
        std::mem::take(block).into_iter().for_each(|stmt| split(work, stmt, MAX_PARTS, block));
    }
}

fn split(work: &Work, mut stmt: Stmt, parts: u32, out: &mut Block) {
    let place = stmt.place;
    match (stmt.exprs().next().filter(|_| parts > 1).map(|root| work.function[root]), &mut stmt.kind) {
        (Some(Expr::Binary { op: BinaryOp::Or, left, right }), StmtKind::ExitWhen(condition)) => {
            *condition = right;
            split(work, Stmt { kind: StmtKind::ExitWhen(left), place }, parts - 1, out);
            out.push(stmt);
        }
        (Some(Expr::Binary { op: BinaryOp::And, left, right }), StmtKind::If { condition, otherwise, .. })
            if otherwise.is_empty() =>
        {
            *condition = right;
            let kind = StmtKind::If { condition: left, then: vec![stmt], otherwise: Block::new() };
            split(work, Stmt { kind, place }, parts - 1, out);
        }
        _ => out.push(stmt),
    }
}
