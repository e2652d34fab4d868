//! Which rules hold in a file or function.

use senf_source::{Dialect, Patch};

use super::Ty;
use super::pjass::{Flag, Flags};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub patch: Patch,
    pub dialect: Dialect,
    /// The game never reads the files of a Wurst program as they stand, so their layout is free.
    pub is_beside_wurst: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    pub patch: Patch,
    pub dialect: Dialect,
    /// From pjass's command line and from `//#` annotations.
    pub flags: Flags,
    /// Whether to give pjass's verdict where senf's own differs.
    pub is_pjass: bool,
    /// Whether natives and `globals` blocks may stand anywhere.
    pub has_free_layout: bool,
}

/// The `return`s of a function whose types are checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CheckedReturns {
    All,
    /// The last in the text, as the game did before 1.24.
    Last,
    /// One that no statement follows: pjass's model of that.
    Final,
}

impl Rules {
    pub fn senf(options: Options) -> Self {
        let Options { patch, dialect, is_beside_wurst } = options;
        Self { patch, dialect, flags: Flags::default(), is_pjass: false, has_free_layout: is_beside_wurst }
    }

    pub fn pjass(flags: Flags) -> Self {
        Self { flags, is_pjass: true, ..Self::senf(Options::default()) }
    }

    pub fn has(self, flag: Flag) -> bool {
        self.flags.has(flag)
    }

    pub fn checked_returns(self) -> CheckedReturns {
        if self.has(Flag::ReturnBug) {
            CheckedReturns::Final
        } else if self.patch.has_return_bug() {
            CheckedReturns::Last
        } else {
            CheckedReturns::All
        }
    }

    pub fn is_manual(self) -> bool {
        self.dialect == Dialect::Manual
    }

    pub fn compares_null_with(self, ty: Ty) -> bool {
        !self.is_manual() || !(ty.is_number() || ty == Ty::Boolean)
    }

    /// Whether `<` and its kin take two operands that are not both numbers.
    pub fn orders_loosely(self, left: Ty, right: Ty) -> bool {
        let passes = |ty: Ty| ty.is_number() || ty == Ty::Null || (ty == Ty::Nothing && self.is_pjass);
        !self.is_manual() && passes(left) && passes(right) && (left, right) != (Ty::Null, Ty::Null)
    }

    pub fn returns_any_handle(self) -> bool {
        self.is_manual() || self.patch.has_return_bug()
    }

    pub fn has_modulo_operator(self) -> bool {
        self.patch.has_modulo_operator() && !self.has(Flag::NoModuloOperator)
    }

    pub fn max_name_length(self) -> Option<usize> {
        if self.has(Flag::CheckLongNames) { Patch::new(1, 26, 0) } else { self.patch }.max_name_length()
    }
}
