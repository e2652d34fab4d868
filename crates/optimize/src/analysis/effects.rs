//! What code may read and write, which decides whether it can be moved or dropped.

use std::ops::BitOrAssign;

use cranelift_entity::EntityRef;
use senf_ir::{GlobalId, Var};

/// Globals share this many regions, so that a set of them has a fixed size. Sharing only makes passes more careful.
pub const REGIONS: usize = 256;
/// The region of everything behind the natives.
const WORLD: usize = 0;
const LOCAL_REGIONS: usize = 128;
const GLOBAL_WORDS: usize = REGIONS / 64;

pub fn region(global: GlobalId) -> usize {
    1 + global.index() % (REGIONS - 1)
}

/// A set of regions: first the world's and the globals', then the locals'.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Places([u64; GLOBAL_WORDS + LOCAL_REGIONS / 64]);

impl Places {
    const NONE: Self = Self([0; 6]);
    const WORLD: Self = Self([1 << WORLD, 0, 0, 0, 0, 0]);
    /// All that a call can reach.
    pub const SHARED: Self = Self([!0, !0, !0, !0, 0, 0]);

    pub fn insert(&mut self, var: Var) {
        let bit = match var {
            Var::Global(global) => region(global),
            Var::Local(local) => REGIONS + local.index() % LOCAL_REGIONS,
        };
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    pub fn may_contain(&self, global: GlobalId) -> bool {
        self.0[region(global) / 64] >> (region(global) % 64) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::NONE
    }

    fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).fold(0, |common, (ours, theirs)| common | ours & theirs) != 0
    }

    pub fn without_locals(mut self) -> Self {
        self.0[GLOBAL_WORDS..].fill(0);
        self
    }

    pub fn shared_regions(&self) -> impl Iterator<Item = usize> {
        self.0[..GLOBAL_WORDS].iter().enumerate().flat_map(|(position, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| 64 * position + rest.trailing_zeros() as usize)
        })
    }
}

impl BitOrAssign<&Self> for Places {
    fn bitor_assign(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours |= theirs);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effects {
    pub reads: Places,
    pub writes: Places,
    /// What follows may never run: the thread may end, loop for ever, or jump away.
    pub may_stop: bool,
}

impl Effects {
    pub const NONE: Self = Self { reads: Places::NONE, writes: Places::NONE, may_stop: false };
    pub const READS_WORLD: Self = Self { reads: Places::WORLD, ..Self::NONE };
    pub const CHANGES_WORLD: Self = Self { writes: Places::WORLD, ..Self::READS_WORLD };
    /// Code that never comes back. What it writes cannot matter to the rest of its thread.
    pub const STOPS: Self = Self { may_stop: true, ..Self::NONE };
    /// Code that may run any other, as a native does that fires an event or sleeps.
    pub const UNKNOWN: Self = Self { reads: Places::SHARED, writes: Places::SHARED, may_stop: true };

    /// Whether the code may be left out when its value is not needed.
    pub fn is_droppable(&self) -> bool {
        !self.may_stop && self.writes.is_empty()
    }

    /// Whether the two may run in either order.
    pub fn commutes_with(&self, other: &Self) -> bool {
        !self.disturbs(other) && !other.disturbs(self)
    }

    fn disturbs(&self, other: &Self) -> bool {
        self.writes.meets(&other.reads) || self.writes.meets(&other.writes) || self.may_stop && !other.is_droppable()
    }
}

impl BitOrAssign<&Self> for Effects {
    fn bitor_assign(&mut self, other: &Self) {
        self.reads |= &other.reads;
        self.writes |= &other.writes;
        self.may_stop |= other.may_stop;
    }
}
