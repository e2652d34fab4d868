//! Finding a function's parameters and locals by name.

use senf_source::Name;

const BUCKETS: usize = 1024;

/// A chained hash table that is emptied in the time it took to fill. Names are dense numbers, so they need no hashing.
pub(super) struct Slots {
    /// The latest slot in each bucket.
    latest: [Option<u32>; BUCKETS],
    /// For each slot, its name and the slot before it in its bucket.
    chains: Vec<(Name, Option<u32>)>,
}

impl Default for Slots {
    fn default() -> Self {
        Self { latest: [None; _], chains: Vec::new() }
    }
}

impl Slots {
    #[inline(always)]
    pub fn get(&self, name: Name) -> Option<u32> {
        let mut slot = self.latest[name.index() % BUCKETS]?;
        loop {
            let (found, earlier) = self.chains[slot as usize];
            if found == name {
                return Some(slot);
            }
            slot = earlier?;
        }
    }

    /// Gives `name` the next slot, and returns the one that it had.
    pub fn push(&mut self, name: Name) -> Option<u32> {
        let had = self.get(name);
        let earlier = self.latest[name.index() % BUCKETS].replace(self.chains.len() as u32);
        self.chains.push((name, earlier));
        had
    }

    pub fn clear(&mut self) {
        for (name, _) in self.chains.drain(..) {
            self.latest[name.index() % BUCKETS] = None;
        }
    }
}
