//! What the operators compute. Folding and the VM both come here, so they cannot disagree.
//!
//! A result of `None` means a zero divisor, which ends the thread.

use crate::{BinaryOp, Const, UnaryOp};

/// Reals closer than this are [`BinaryOp::Equal`].
pub const REAL_TOLERANCE: f32 = 0.001;

#[inline]
pub fn int_divide(left: i32, right: i32) -> Option<i32> {
    (right != 0).then(|| left.wrapping_div(right))
}

#[inline]
pub fn int_remainder(left: i32, right: i32) -> Option<i32> {
    (right != 0).then(|| left.wrapping_rem(right))
}

#[inline]
pub fn int_modulo(left: i32, right: i32) -> Option<i32> {
    int_remainder(left, right).map(|rest| if rest < 0 { rest.wrapping_add(right) } else { rest })
}

#[inline]
pub fn real_divide(left: f32, right: f32) -> Option<f32> {
    (right != 0.0).then(|| left / right)
}

/// `left - I2R(R2I(left / right)) * right`, plus `right` if that is negative: what a script can compute.
#[inline]
pub fn real_modulo(left: f32, right: f32) -> Option<f32> {
    let rest = left - real_to_int(real_divide(left, right)?) as f32 * right;
    Some(if rest < 0.0 { rest + right } else { rest })
}

/// Rounds toward zero and saturates, as `R2I` does.
#[inline]
pub fn real_to_int(value: f32) -> i32 {
    value as i32
}

#[inline]
pub fn real_equal(left: f32, right: f32) -> bool {
    left == right || (left - right).abs() < REAL_TOLERANCE
}

/// `None` where the result is not a constant that can be known here.
pub fn unary(op: UnaryOp, operand: Const) -> Option<Const> {
    match (op, operand) {
        (UnaryOp::Negate, Const::Int(value)) => Some(Const::Int(value.wrapping_neg())),
        (UnaryOp::Negate, Const::Real(value)) => Some(Const::real(-value.get())),
        (UnaryOp::Not, Const::Bool(value)) => Some(Const::Bool(!value)),
        (UnaryOp::IntToReal, Const::Int(value)) => Some(Const::real(value as f32)),
        _ => None,
    }
}

/// `None` for a zero divisor, and for [`BinaryOp::Concat`], which needs the string table.
pub fn binary(op: BinaryOp, left: Const, right: Const) -> Option<Const> {
    match (op, left, right) {
        (_, Const::Int(left), Const::Int(right)) => on_ints(op, left, right),
        (_, Const::Real(left), Const::Real(right)) => on_reals(op, left.get(), right.get()),
        (BinaryOp::And, Const::Bool(left), Const::Bool(right)) => Some(Const::Bool(left && right)),
        (BinaryOp::Or, Const::Bool(left), Const::Bool(right)) => Some(Const::Bool(left || right)),
        (BinaryOp::Equal | BinaryOp::NotEqual, _, _) => {
            let same = left == right || matches!((left, right), (Const::Null(_), Const::Null(_)));
            Some(Const::Bool(same == (op == BinaryOp::Equal)))
        }
        _ => None,
    }
}

fn on_ints(op: BinaryOp, left: i32, right: i32) -> Option<Const> {
    match op {
        BinaryOp::Add => Some(Const::Int(left.wrapping_add(right))),
        BinaryOp::Subtract => Some(Const::Int(left.wrapping_sub(right))),
        BinaryOp::Multiply => Some(Const::Int(left.wrapping_mul(right))),
        BinaryOp::Divide => int_divide(left, right).map(Const::Int),
        BinaryOp::Remainder => int_remainder(left, right).map(Const::Int),
        BinaryOp::Modulo => int_modulo(left, right).map(Const::Int),
        _ => compare(op, left, right),
    }
}

fn on_reals(op: BinaryOp, left: f32, right: f32) -> Option<Const> {
    match op {
        BinaryOp::Add => Some(Const::real(left + right)),
        BinaryOp::Subtract => Some(Const::real(left - right)),
        BinaryOp::Multiply => Some(Const::real(left * right)),
        BinaryOp::Divide => real_divide(left, right).map(Const::real),
        BinaryOp::Modulo => real_modulo(left, right).map(Const::real),
        BinaryOp::Equal => Some(Const::Bool(real_equal(left, right))),
        _ => compare(op, left, right),
    }
}

fn compare<T: PartialOrd>(op: BinaryOp, left: T, right: T) -> Option<Const> {
    Some(Const::Bool(match op {
        BinaryOp::Equal => left == right,
        BinaryOp::NotEqual => left != right,
        BinaryOp::Less => left < right,
        BinaryOp::LessOrEqual => left <= right,
        BinaryOp::Greater => left > right,
        BinaryOp::GreaterOrEqual => left >= right,
        _ => return None,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_wrap_and_truncate() {
        assert_eq!(binary(BinaryOp::Subtract, Const::Int(i32::MIN), Const::Int(1)), Some(Const::Int(i32::MAX)));
        assert_eq!(int_divide(-7, 2), Some(-3));
        assert_eq!(int_divide(i32::MIN, -1), Some(i32::MIN));
        assert_eq!((int_remainder(-7, -3), int_modulo(-7, -3), int_modulo(-7, 3)), (Some(-1), Some(-4), Some(2)));
    }

    #[test]
    fn a_zero_divisor_has_no_result() {
        for op in [BinaryOp::Divide, BinaryOp::Modulo] {
            assert_eq!(binary(op, Const::Int(1), Const::Int(0)), None);
            assert_eq!(binary(op, Const::real(1.0), Const::real(-0.0)), None);
        }
    }

    #[test]
    fn close_reals_are_both_equal_and_unequal() {
        for op in [BinaryOp::Equal, BinaryOp::NotEqual] {
            assert_eq!(binary(op, Const::real(0.0), Const::real(0.0009)), Some(Const::Bool(true)));
        }
        assert!(!real_equal(0.0, 0.001));
    }
}
