//! What is known about an integer's value.

use senf_ir::BinaryOp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i32,
    pub high: i32,
    /// Says more than the bounds can: a checked type id is anything but 0.
    pub is_nonzero: bool,
}

impl Range {
    pub const FULL: Self = Self::new(i32::MIN, i32::MAX);
    pub const NONZERO: Self = Self { is_nonzero: true, ..Self::FULL };

    pub const fn new(low: i32, high: i32) -> Self {
        Self { low, high, is_nonzero: low > 0 || high < 0 }
    }

    /// The full range if a bound does not fit, since the value may then have wrapped around.
    fn from_wide(low: i64, high: i64) -> Self {
        match (i32::try_from(low), i32::try_from(high)) {
            (Ok(low), Ok(high)) => Self::new(low, high),
            _ => Self::FULL,
        }
    }

    pub fn single(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low)
    }

    /// `None` if no value is in both.
    pub fn intersect(self, other: Self) -> Option<Self> {
        let is_nonzero = self.is_nonzero || other.is_nonzero;
        let (low, high) = (self.low.max(other.low), self.high.min(other.high));
        let (low, high) = (low + i32::from(is_nonzero && low == 0), high - i32::from(is_nonzero && high == 0));
        (low <= high).then_some(Self { low, high, is_nonzero: is_nonzero || low > 0 || high < 0 })
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
            is_nonzero: self.is_nonzero && other.is_nonzero,
        }
    }

    /// A range that holds all of this one but `value`, as far as a range can say so.
    pub fn without(self, value: i32) -> Self {
        match value {
            0 => Self::NONZERO,
            _ if value == self.low => Self::new(value.saturating_add(1), i32::MAX),
            _ if value == self.high => Self::new(i32::MIN, value.saturating_sub(1)),
            _ => Self::FULL,
        }
    }

    pub fn of_operation(op: BinaryOp, left: Self, right: Self) -> Self {
        let [a, b, c, d] = [left.low, left.high, right.low, right.high].map(i64::from);
        let spanning = |corners: [i64; 4]| {
            Self::from_wide(corners.into_iter().fold(i64::MAX, i64::min), corners.into_iter().fold(i64::MIN, i64::max))
        };
        match op {
            BinaryOp::Add => Self::from_wide(a + c, b + d),
            BinaryOp::Subtract => Self::from_wide(a - d, b - c),
            BinaryOp::Multiply => spanning([a * c, a * d, b * c, b * d]),
            BinaryOp::Divide if c > 0 => spanning([a / c, a / d, b / c, b / d]),
            BinaryOp::Remainder if c > 0 => Self::from_wide(a.clamp(1 - d, 0), b.clamp(0, d - 1)),
            BinaryOp::Modulo if c > 0 => Self::from_wide(0, d - 1),
            _ => Self::FULL,
        }
    }
}

#[cfg(test)]
mod tests {
    use senf_ir::{Const, arith};

    use super::*;

    #[test]
    fn every_result_lies_in_the_range_of_its_operation() {
        use BinaryOp::{Add, Divide, Modulo, Multiply, Remainder, Subtract};
        let points = [i32::MIN, i32::MIN + 1, -70_000, -7, -1, 0, 1, 3, 8, 70_000, i32::MAX - 1, i32::MAX];
        let spans = || (0..points.len()).flat_map(|first| (first..points.len()).map(move |last| first..=last));
        for op in [Add, Subtract, Multiply, Divide, Remainder, Modulo] {
            for (left, right) in spans().flat_map(|left| spans().map(move |right| (left.clone(), right))) {
                let (left, right) = (&points[left], &points[right]);
                let range_of = |values: &[i32]| Range::new(values[0], values[values.len() - 1]);
                let range = Range::of_operation(op, range_of(left), range_of(right));
                for (a, b) in left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b))) {
                    if let Some(Const::Int(result)) = arith::binary(op, Const::Int(a), Const::Int(b)) {
                        assert!(range.intersect(Range::new(result, result)).is_some(), "{a} {op:?} {b} in {range:?}");
                    }
                }
            }
        }
    }
}
