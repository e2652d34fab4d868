//! Rewrites one operation, whose operands are folded already, into a cheaper one with the same value and effects.

use senf_ir::{BinaryOp, Const, Expr, ExprId, Ty, UnaryOp};

use super::work::Work;
use crate::Target;

pub fn unary(work: &mut Work, id: ExprId) {
    let Expr::Unary { op, operand } = work.function[id] else { return };
    match (op, work.function[operand]) {
        (UnaryOp::Not, _) if work.negates_freely(operand) => {
            work.negate(operand);
            work.function[id] = work.function[operand];
        }
        (UnaryOp::Negate, Expr::Unary { op: UnaryOp::Negate, operand }) => work.function[id] = work.function[operand],
        _ => {}
    }
}

/// `ty` is the operands' type.
pub fn binary(work: &mut Work, id: ExprId, ty: Ty) {
    let Expr::Binary { op, mut left, mut right } = work.function[id] else { return };
    let is_symmetric = matches!(op, BinaryOp::Add | BinaryOp::Multiply | BinaryOp::Equal | BinaryOp::NotEqual);
    if is_symmetric && matches!(work.function[left], Expr::Const(_)) {
        std::mem::swap(&mut left, &mut right);
        work.function[id] = Expr::Binary { op, left, right };
    }
    let folded = match (work.function[left], work.function[right]) {
        (_, Expr::Const(Const::Int(value))) => with_int(work, op, left, value),
        (_, Expr::Const(Const::Real(value))) => with_real(work, op, left, value.get()),
        (_, Expr::Const(Const::Bool(value))) => with_bool(work, op, left, value),
        (Expr::Const(Const::Bool(value)), other) if value == (op == BinaryOp::And) => Some(other),
        (Expr::Const(Const::Int(0)), _) if op == BinaryOp::Subtract => {
            Some(Expr::Unary { op: UnaryOp::Negate, operand: right })
        }
        (_, Expr::Unary { op: UnaryOp::Negate, operand }) if matches!(ty, Ty::Int | Ty::Real) => {
            with_other_sign(op).map(|op| Expr::Binary { op, left, right: operand })
        }
        _ => None,
    };
    if let Some(folded) = folded {
        work.function[id] = folded;
    }
}

fn with_other_sign(op: BinaryOp) -> Option<BinaryOp> {
    match op {
        BinaryOp::Add => Some(BinaryOp::Subtract),
        BinaryOp::Subtract => Some(BinaryOp::Add),
        _ => None,
    }
}

/// Sums and products wrap around, so they may be regrouped. Orderings may not.
fn with_int(work: &mut Work, op: BinaryOp, left: ExprId, value: i32) -> Option<Expr> {
    let build = |work: &mut Work, op, left, value| Expr::Binary { op, left, right: work.add_const(Const::Int(value)) };
    let (base, offset) = as_sum(work, left);
    match (op, work.function[left]) {
        (BinaryOp::Add | BinaryOp::Subtract, _) => {
            let sum = if op == BinaryOp::Add { offset.wrapping_add(value) } else { offset.wrapping_sub(value) };
            match sum {
                0 => Some(work.function[base]),
                _ if base == left && value > 0 => None,
                // A negative literal costs the game a negation.
                ..0 if sum != i32::MIN => Some(build(work, BinaryOp::Subtract, base, -sum)),
                _ => Some(build(work, BinaryOp::Add, base, sum)),
            }
        }
        (BinaryOp::Multiply | BinaryOp::Divide, operand) if value == 1 => Some(operand),
        (BinaryOp::Multiply, _) if value == -1 => Some(Expr::Unary { op: UnaryOp::Negate, operand: left }),
        (BinaryOp::Multiply, Expr::Binary { op: BinaryOp::Multiply, left, right }) => {
            let Expr::Const(Const::Int(factor)) = work.function[right] else { return None };
            Some(build(work, op, left, factor.wrapping_mul(value)))
        }
        (BinaryOp::Equal | BinaryOp::NotEqual, _) if base != left => {
            Some(build(work, op, base, value.wrapping_sub(offset)))
        }
        (
            BinaryOp::Equal | BinaryOp::NotEqual,
            Expr::Binary { op: BinaryOp::Modulo, left: dividend, right: divisor },
        ) if value == 0 && work.context.options.target == Target::Jass => {
            work.function[left] = Expr::Binary { op: BinaryOp::Remainder, left: dividend, right: divisor };
            None
        }
        _ => None,
    }
}

/// An integer expression as something plus a constant.
fn as_sum(work: &Work, id: ExprId) -> (ExprId, i32) {
    let Expr::Binary { op, left, right } = work.function[id] else { return (id, 0) };
    match (op, work.function[right]) {
        (BinaryOp::Add, Expr::Const(Const::Int(value))) => (left, value),
        (BinaryOp::Subtract, Expr::Const(Const::Int(value))) => (left, value.wrapping_neg()),
        _ => (id, 0),
    }
}

/// Reals round at every step, so nothing is regrouped. Even `x + 0` stays: it turns `-0` into `0`.
fn with_real(work: &mut Work, op: BinaryOp, left: ExprId, value: f32) -> Option<Expr> {
    match op {
        BinaryOp::Multiply | BinaryOp::Divide if value == 1.0 => Some(work.function[left]),
        BinaryOp::Subtract if value.to_bits() == 0 => Some(work.function[left]),
        BinaryOp::Add if value == 0.0 && matches!(work.function[left], Expr::Unary { op: UnaryOp::IntToReal, .. }) => {
            Some(work.function[left])
        }
        _ if value < 0.0 => {
            with_other_sign(op).map(|op| Expr::Binary { op, left, right: work.add_const(Const::real(-value)) })
        }
        _ => None,
    }
}

fn with_bool(work: &mut Work, op: BinaryOp, left: ExprId, value: bool) -> Option<Expr> {
    match (op, value) {
        (BinaryOp::Equal, false) | (BinaryOp::NotEqual, true) => work.negate(left),
        (BinaryOp::And, false) | (BinaryOp::Or, true) => return None,
        _ => {}
    }
    Some(work.function[left])
}
