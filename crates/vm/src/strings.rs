//! The strings that a machine has made. A register holds a string's number: 0 is null, then come the program's
//! constants, then these. Numbers that no variable holds are reclaimed by marking and sweeping.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::Bytecode;

/// What a string takes beyond its bytes.
const OVERHEAD: usize = 40;
/// Small enough that short-lived strings are reclaimed while their memory is still in the processor's cache.
const MIN_GROWTH: usize = 256 << 10;

#[derive(Clone)]
pub(crate) struct Strings<'c> {
    code: &'c Bytecode<'c>,
    /// The number of `made[0]`.
    first: usize,
    made: Vec<Option<Arc<[u8]>>>,
    free: Vec<u32>,
    interned: FxHashMap<Arc<[u8]>, u32>,
    scratch: Vec<u8>,
    pub bytes: usize,
    collect_at: usize,
}

impl<'c> Strings<'c> {
    pub fn new(code: &'c Bytecode<'c>) -> Self {
        Self {
            code,
            first: 1 + code.constant_count(),
            made: Vec::new(),
            free: Vec::new(),
            interned: FxHashMap::default(),
            scratch: Vec::new(),
            bytes: 0,
            collect_at: MIN_GROWTH,
        }
    }

    /// A cast can make any number a string; one that names none reads as null.
    #[inline]
    pub fn get(&self, number: u32) -> Option<&Arc<[u8]>> {
        match (number as usize).checked_sub(self.first) {
            Some(index) => self.made.get(index)?.as_ref(),
            None => Some(self.code.constant((number as usize).checked_sub(1)?)),
        }
    }

    pub fn add(&mut self, text: Arc<[u8]>) -> u32 {
        self.bytes += text.len() + OVERHEAD;
        let index = self.free.pop().map_or(self.made.len(), |index| index as usize);
        match self.made.get_mut(index) {
            Some(slot) => *slot = Some(text),
            None => self.made.push(Some(text)),
        }
        (self.first + index) as u32
    }

    /// The result and its length. Null is the neutral element, so two nulls give null.
    pub fn concat(&mut self, left: u32, right: u32) -> (u32, usize) {
        let mut joined = std::mem::take(&mut self.scratch);
        let result = match (self.get(left), self.get(right)) {
            (None, _) => (right, 0),
            (Some(_), None) => (left, 0),
            (Some(start), Some(_)) if start.is_empty() => (right, 0),
            (Some(start), Some(end)) => {
                joined.clear();
                joined.extend_from_slice(start);
                joined.extend_from_slice(end);
                (self.add(joined.as_slice().into()), joined.len())
            }
        };
        self.scratch = joined;
        result
    }

    pub fn intern(&mut self, number: u32) -> u32 {
        let Some(text) = self.get(number).cloned() else { return 0 };
        *self.interned.entry(text).or_insert(number)
    }

    #[inline]
    pub fn wants_collection(&self) -> bool {
        self.bytes > self.collect_at
    }

    /// Registers have no tags, so `roots` may hold numbers that only look like strings; those just live longer.
    pub fn collect(&mut self, roots: impl Iterator<Item = u32>) {
        let mut live = vec![false; self.made.len()];
        let mut visited = self.made.len();
        roots.chain(self.interned.values().copied()).for_each(|number| {
            visited += 1;
            if let Some(mark) = live.get_mut((number as usize).wrapping_sub(self.first)) {
                *mark = true;
            }
        });
        for (index, slot) in self.made.iter_mut().enumerate().filter(|&(index, _)| !live[index]) {
            if let Some(text) = slot.take() {
                self.bytes -= text.len() + OVERHEAD;
                self.free.push(index as u32);
            }
        }
        // Waiting in proportion to this collection's work keeps the total linear.
        self.collect_at = self.bytes + MIN_GROWTH.max(self.bytes / 2).max(visited * 8);
    }
}
