//! Tracks which locals are surely set, so that reading them needs no check.

use senf_ir::{Function, LocalId};

pub(super) struct Assigned {
    sure: Vec<bool>,
    /// The locals in the order they became sure, so that a branch is undone in time proportional to its size.
    trail: Vec<LocalId>,
    /// The locals that some read had to check.
    doubted: Vec<bool>,
}

impl Assigned {
    pub fn new(function: &Function) -> Self {
        let count = function.locals.len();
        let sure = (0..count).map(|index| index < function.param_count).collect();
        Self { sure, trail: Vec::new(), doubted: vec![false; count] }
    }

    pub fn set(&mut self, local: LocalId) {
        if !std::mem::replace(&mut self.sure[local.as_u32() as usize], true) {
            self.trail.push(local);
        }
    }

    /// Whether a read here needs a check.
    pub fn doubt(&mut self, local: LocalId) -> bool {
        let index = local.as_u32() as usize;
        self.doubted[index] |= !self.sure[index];
        !self.sure[index]
    }

    pub fn is_doubted(&self, local: LocalId) -> bool {
        self.doubted[local.as_u32() as usize]
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what was set since `mark`, and returns it.
    pub fn undo(&mut self, mark: usize) -> Vec<LocalId> {
        let undone = self.trail.split_off(mark);
        undone.iter().for_each(|local| self.sure[local.as_u32() as usize] = false);
        undone
    }

    /// Of what was set since `mark`, keeps what the other branch set too.
    pub fn meet(&mut self, mark: usize, mut other_branch: Vec<LocalId>) {
        other_branch.retain(|local| self.sure[local.as_u32() as usize]);
        self.undo(mark);
        other_branch.into_iter().for_each(|local| self.set(local));
    }
}
