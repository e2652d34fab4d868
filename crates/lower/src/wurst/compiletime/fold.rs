//! Puts the results of compile time in their places, and drops the branches that only compile time takes.

use cranelift_entity::SecondaryMap;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use senf_ir::{self as ir, BinaryOp, Const, Expr, StmtKind, UnaryOp, Var};

use crate::builder::{ends, has_effects};

pub(super) fn substitute(program: &mut ir::Program, replacements: &FxHashMap<ir::GlobalId, Expr>) {
    if replacements.is_empty() {
        return;
    }
    let mut by_global = SecondaryMap::new();
    replacements.iter().for_each(|(&global, &expr)| by_global[global] = Some(expr));
    program.functions.values_mut().into_slice().par_iter_mut().with_min_len(256).for_each(|function| {
        let mut has_known_condition = false;
        for expr in function.exprs.values_mut() {
            if let Expr::Read(Var::Global(global)) = *expr
                && let Some(replacement) = by_global[global]
            {
                *expr = replacement;
                has_known_condition |= as_bool(replacement).is_some();
            }
        }
        if has_known_condition {
            function.walk_exprs_mut(&mut fold_condition);
            let body = std::mem::take(&mut function.body);
            function.body = fold_block(function, body);
        }
    });
}

fn as_bool(expr: Expr) -> Option<bool> {
    if let Expr::Const(Const::Bool(value)) = expr { Some(value) } else { None }
}

fn fold_condition(function: &mut ir::Function, id: ir::ExprId) {
    function[id] = match function[id] {
        Expr::Unary { op: UnaryOp::Not, operand } => match as_bool(function[operand]) {
            Some(value) => Expr::Const(Const::Bool(!value)),
            None => return,
        },
        Expr::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
            let decisive = op == BinaryOp::Or;
            match (as_bool(function[left]), as_bool(function[right])) {
                (Some(known), _) => function[if known == decisive { left } else { right }],
                (_, Some(known)) if known != decisive => function[left],
                (_, Some(_)) if !has_effects(function, left) => function[right],
                _ => return,
            }
        }
        _ => return,
    };
}

fn fold_block(function: &ir::Function, block: ir::Block) -> ir::Block {
    let mut folded = ir::Block::with_capacity(block.len());
    for mut stmt in block {
        stmt.blocks_mut().for_each(|inner| *inner = fold_block(function, std::mem::take(inner)));
        match stmt.kind {
            StmtKind::If { condition, then, .. } if as_bool(function[condition]) == Some(true) => folded.extend(then),
            StmtKind::If { condition, otherwise, .. } if as_bool(function[condition]) == Some(false) => {
                folded.extend(otherwise);
            }
            _ => folded.push(stmt),
        }
        if ends(&folded) {
            break;
        }
    }
    folded
}
