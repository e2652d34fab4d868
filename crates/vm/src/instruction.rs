//! The instruction set. Types are static, so each instruction knows what its registers hold.

use senf_ir::{FunctionId, GlobalId};
use senf_source::Place;

/// Counted from the start of the running function's frame.
pub(crate) type Register = u32;

/// Counted from the instruction after the jump.
pub(crate) type Offset = i32;

/// The game's operations since the last instruction that had a cost.
///
/// Only instructions that others can observe, or that end a straight run, have one. They pay before they act, so a
/// thread dies between the same two effects as in the game, and plain arithmetic counts nothing.
pub(crate) type Cost = u16;

/// A register or global holds 32 bits, or this.
pub(crate) const UNSET: u64 = 1 << 32;

#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub(crate) enum Instruction {
    Constant { to: Register, bits: u32 },
    Move { to: Register, from: Register },
    /// Two moves in turn, to `to` and to the register after it.
    MovePair { to: Register, first: Register, second: Register },
    LoadGlobal { to: Register, global: GlobalId },
    StoreGlobal { global: GlobalId, from: Register, cost: Cost },
    LoadElement { to: Register, array: GlobalId, index: Register },
    StoreElement { array: GlobalId, index: Register, from: Register, cost: Cost },
    StoreElementConstant { array: GlobalId, index: Register, bits: u32, cost: Cost },
    Unset { local: Register },
    /// Dies if the local is unset. Only where that cannot be ruled out.
    RequireSet { local: Register },
    /// Calls the initialiser, with its frame at `base`, unless it has run.
    Initialize { function: FunctionId, base: Register },

    Add { to: Register, left: Register, right: Register },
    AddConstant { to: Register, left: Register, right: i32 },
    Subtract { to: Register, left: Register, right: Register },
    Multiply { to: Register, left: Register, right: Register },
    MultiplyConstant { to: Register, left: Register, right: i32 },
    Divide { to: Register, left: Register, right: Register },
    Remainder { to: Register, left: Register, right: Register },
    Modulo { to: Register, left: Register, right: Register },
    RealAdd { to: Register, left: Register, right: Register },
    RealSubtract { to: Register, left: Register, right: Register },
    RealMultiply { to: Register, left: Register, right: Register },
    RealDivide { to: Register, left: Register, right: Register },
    RealModulo { to: Register, left: Register, right: Register },
    RealNegate { to: Register, from: Register },
    IntToReal { to: Register, from: Register },
    Concat { to: Register, left: Register, right: Register },

    Pay { cost: Cost },
    Jump { by: Offset, cost: Cost },
    /// Like the other conditional jumps, taken if the test comes out as `when`. Also compares booleans and handles.
    JumpEqual { left: Register, right: Register, when: bool, by: Offset, cost: Cost },
    JumpEqualConstant { left: Register, right: u32, when: bool, by: Offset, cost: Cost },
    JumpLess { left: Register, right: Register, when: bool, by: Offset, cost: Cost },
    JumpLessConstant { left: Register, right: i32, when: bool, by: Offset, cost: Cost },
    JumpReal { test: RealTest, left: Register, right: Register, by: Offset, cost: Cost },
    JumpStringEqual { left: Register, right: Register, when: bool, by: Offset, cost: Cost },

    /// The arguments start at `base`, which becomes the callee's frame. The result replaces the first of them.
    Call { function: FunctionId, base: Register, cost: Cost },
    /// A call whose last argument, number `argument`, is still to be set to `from + plus`.
    CallPassing { function: FunctionId, base: Register, argument: u8, from: u16, plus: i16, cost: Cost },
    CallNative { function: FunctionId, base: Register, cost: Cost },
    Return { from: Register, cost: Cost },

    /// The handle in `new` is about to replace the one in the local, global or element.
    RecountLocal { local: Register, new: Register },
    RecountGlobal { global: GlobalId, new: Register },
    RecountElement { array: GlobalId, index: Register, new: Register },
    Retain { local: Register },
    Release { local: Register },

    Rare(Rare),
}

/// Instructions that are run outside the interpreter's loop, to keep that small.
#[derive(Clone, Copy, Debug, PartialEq)]
#[rustfmt::skip]
pub(crate) enum Rare {
    NewArray { local: Register, counted: bool },
    DropArrays { count: u32 },
    /// The element replaces the index.
    LoadLocalElement { array: Register, index: Register },
    /// The value is in the register after the index.
    StoreLocalElement { array: Register, index: Register },
    /// Gives a string the one number that all equal strings have, for good: old maps cast strings to integers.
    InternString { to: Register, from: Register },
    /// Assignment has made the initialiser needless.
    SkipInitializer { function: FunctionId },
    RecordWrite { global: GlobalId, index: Register },
    Assigned { global: GlobalId },
    /// The function returns while this local may hold a handle, and the game never lets go of that.
    Abandon { local: Register },
    Cover { place: Place },
    EnterProfile,
    LeaveProfile,
    Fail { reason: Register },
}

/// Reals may be NaN, so each test has its own negation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RealTest {
    Less,
    NotLess,
    AtMost,
    NotAtMost,
    Close,
    NotClose,
    Same,
    NotSame,
}

impl RealTest {
    #[inline]
    pub fn holds(self, left: f32, right: f32) -> bool {
        let (less, at_most) = (left < right, left <= right);
        match self {
            Self::Less => less,
            Self::NotLess => !less,
            Self::AtMost => at_most,
            Self::NotAtMost => !at_most,
            Self::Close => senf_ir::arith::real_equal(left, right),
            Self::NotClose => !senf_ir::arith::real_equal(left, right),
            Self::Same => left == right,
            Self::NotSame => left != right,
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::NotLess,
            Self::NotLess => Self::Less,
            Self::AtMost => Self::NotAtMost,
            Self::NotAtMost => Self::AtMost,
            Self::Close => Self::NotClose,
            Self::NotClose => Self::Close,
            Self::Same => Self::NotSame,
            Self::NotSame => Self::Same,
        }
    }
}

impl Instruction {
    /// The highest register that the interpreter's loop reaches for this instruction.
    pub fn highest_register(self) -> Register {
        match self {
            Self::Pay { .. } | Self::Jump { .. } | Self::Rare(_) => 0,
            Self::Constant { to: only, .. }
            | Self::LoadGlobal { to: only, .. }
            | Self::StoreGlobal { from: only, .. }
            | Self::StoreElementConstant { index: only, .. }
            | Self::Unset { local: only }
            | Self::RequireSet { local: only }
            | Self::Initialize { base: only, .. }
            | Self::JumpEqualConstant { left: only, .. }
            | Self::JumpLessConstant { left: only, .. }
            | Self::Call { base: only, .. }
            | Self::CallNative { base: only, .. }
            | Self::Return { from: only, .. }
            | Self::RecountGlobal { new: only, .. }
            | Self::Retain { local: only }
            | Self::Release { local: only } => only,
            Self::Move { to: one, from: other }
            | Self::LoadElement { to: one, index: other, .. }
            | Self::StoreElement { index: one, from: other, .. }
            | Self::AddConstant { to: one, left: other, .. }
            | Self::MultiplyConstant { to: one, left: other, .. }
            | Self::RealNegate { to: one, from: other }
            | Self::IntToReal { to: one, from: other }
            | Self::JumpEqual { left: one, right: other, .. }
            | Self::JumpLess { left: one, right: other, .. }
            | Self::JumpReal { left: one, right: other, .. }
            | Self::JumpStringEqual { left: one, right: other, .. }
            | Self::RecountLocal { local: one, new: other }
            | Self::RecountElement { index: one, new: other, .. } => one.max(other),
            Self::MovePair { to, first, second } => (to + 1).max(first).max(second),
            Self::CallPassing { base, argument, from, .. } => (base + u32::from(argument)).max(from.into()),
            Self::Add { to, left, right }
            | Self::Subtract { to, left, right }
            | Self::Multiply { to, left, right }
            | Self::Divide { to, left, right }
            | Self::Remainder { to, left, right }
            | Self::Modulo { to, left, right }
            | Self::RealAdd { to, left, right }
            | Self::RealSubtract { to, left, right }
            | Self::RealMultiply { to, left, right }
            | Self::RealDivide { to, left, right }
            | Self::RealModulo { to, left, right }
            | Self::Concat { to, left, right } => to.max(left).max(right),
        }
    }

    /// One instruction that does this and then `next`. Finding the next instruction costs more than most do.
    pub fn fused_with(self, next: Self) -> Option<Self> {
        let (to, from, plus) = match self {
            Self::Move { to, from } => (to, from, 0),
            Self::AddConstant { to, left, right } => (to, left, right),
            _ => return None,
        };
        match next {
            Self::Move { to: after, from: second } if plus == 0 && after == to + 1 => {
                Some(Self::MovePair { to, first: from, second })
            }
            Self::Call { function, base, cost } => Some(Self::CallPassing {
                function,
                base,
                argument: to.checked_sub(base)?.try_into().ok()?,
                from: from.try_into().ok()?,
                plus: plus.try_into().ok()?,
                cost,
            }),
            _ => None,
        }
    }

    pub fn callee(self) -> Option<FunctionId> {
        match self {
            Self::Call { function, .. } | Self::CallPassing { function, .. } | Self::Initialize { function, .. } => {
                Some(function)
            }
            _ => None,
        }
    }

    /// The offset and cost of a jump.
    pub fn jump_mut(&mut self) -> Option<(&mut Offset, &mut Cost)> {
        match self {
            Self::Jump { by, cost }
            | Self::JumpEqual { by, cost, .. }
            | Self::JumpEqualConstant { by, cost, .. }
            | Self::JumpLess { by, cost, .. }
            | Self::JumpLessConstant { by, cost, .. }
            | Self::JumpReal { by, cost, .. }
            | Self::JumpStringEqual { by, cost, .. } => Some((by, cost)),
            _ => None,
        }
    }

    /// The conditional jump that is taken exactly when this one is not.
    pub fn inverted(mut self) -> Option<Self> {
        match &mut self {
            Self::JumpEqual { when, .. }
            | Self::JumpEqualConstant { when, .. }
            | Self::JumpLess { when, .. }
            | Self::JumpLessConstant { when, .. }
            | Self::JumpStringEqual { when, .. } => *when = !*when,
            Self::JumpReal { test, .. } => *test = test.negated(),
            _ => return None,
        }
        Some(self)
    }
}

const _: () = assert!(size_of::<Instruction>() == 16);
