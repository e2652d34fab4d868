//! A table whose changes can be taken back, so that a pass pays for what a branch changes and not for all it knows.

use smallvec::SmallVec;

pub struct UndoTable<T> {
    values: Vec<T>,
    /// Each changed slot with the value it had before.
    log: Vec<(usize, T)>,
}

#[derive(Clone, Copy)]
pub struct Mark(usize);

/// The slots that a stretch of code changed, in ascending order, with their last values.
pub struct Changes<T>(SmallVec<[(usize, T); 4]>);

impl<T: Copy> UndoTable<T> {
    pub fn new(values: Vec<T>) -> Self {
        Self { values, log: Vec::new() }
    }

    pub fn get(&self, slot: usize) -> T {
        self.values[slot]
    }

    pub fn set(&mut self, slot: usize, value: T) {
        self.log.push((slot, std::mem::replace(&mut self.values[slot], value)));
    }

    /// Adds a slot, for good.
    pub fn push(&mut self, value: T) {
        self.values.push(value);
    }

    pub fn mark(&self) -> Mark {
        Mark(self.log.len())
    }

    pub fn rewind(&mut self, mark: Mark) -> Changes<T> {
        let undone = self.log.drain(mark.0..).rev();
        let mut changes: SmallVec<_> =
            undone.map(|(slot, old)| (slot, std::mem::replace(&mut self.values[slot], old))).collect();
        changes.sort_by_key(|&(slot, _): &(usize, T)| slot);
        changes.dedup_by_key(|&mut (slot, _)| slot);
        Changes(changes)
    }

    pub fn replay(&mut self, changes: &Changes<T>) {
        changes.0.iter().for_each(|&(slot, value)| self.set(slot, value));
    }

    /// What a slot holds after `changes`.
    pub fn get_after(&self, changes: &Changes<T>, slot: usize) -> T {
        changes.get(slot).unwrap_or(self.values[slot])
    }
}

impl<T: Copy> Changes<T> {
    pub fn slots(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|&(slot, _)| slot)
    }

    /// The slots that either changed, each once.
    pub fn slots_with(&self, other: &Self) -> impl Iterator<Item = usize> {
        self.slots().chain(other.slots().filter(|&slot| self.get(slot).is_none()))
    }

    fn get(&self, slot: usize) -> Option<T> {
        self.0.binary_search_by_key(&slot, |&(slot, _)| slot).ok().map(|position| self.0[position].1)
    }
}
